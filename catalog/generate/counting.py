"""Numbers of classes, with nothing stored."""

from catalog.algebra.gpm import MAX_N, checked_family
from catalog.algebra.invariants import least_twisted_content
from catalog.errors import InputError
from catalog.generate.burnside import MAX_PRIME_POWER, burnside_seconds, clifford_class_count
from catalog.generate.estimates import CROWDED_N, enumeration_seconds, estimated_classes, spoken
from catalog.progress import Progress, silent
from catalog.records import Count
from catalog.system.runners import checked_jobs, local_runner

ANY_N_UP_TO_D = 64
# Both limits are in estimated seconds, not measured ones, so every machine gives the same answers.
_ENUMERATION_REACH = 600
_MERGE_REACH = 20


def count(d: int, n: int, *, jobs: int | None = None, progress: Progress = silent) -> Count:
    """Return the numbers of Clifford and U classes. The latter is None where it is out of reach.

    >>> found = count(12, 8)
    >>> found.u_class_count, found.method
    (23456887, 'burnside')
    """
    d, n = checked_family(d, n, max_n=None)
    jobs = checked_jobs(jobs)
    if n > MAX_N and d > ANY_N_UP_TO_D:
        raise InputError(f"n must be at most {MAX_N} when d is above {ANY_N_UP_TO_D}, not {n}")
    cost = enumeration_seconds(d, n)
    cheaper = cost < min(burnside_seconds(d), _ENUMERATION_REACH)
    if not cheaper and (clifford := clifford_class_count(d, n)) is not None:
        merges = _merges(d, n, jobs, progress)
        return Count(d, n, None if merges is None else clifford - merges, clifford, "burnside")
    if cost > _ENUMERATION_REACH:
        raise InputError(
            f"({d}, {n}) is out of reach: about {spoken(estimated_classes(d, n))} classes are too "
            f"many to list, and Burnside's lemma needs a d with few prime powers, none above "
            f"{MAX_PRIME_POWER:,}"
        )
    clifford, u = _enumerated(d, n, 1, jobs, progress) if n > 1 else (1, 1)
    return Count(d, n, u, clifford, "enumeration")


def classes_before(d: int, n: int, power: int, progress: Progress) -> int | None:
    """Return how many U classes come before I, Z^power, if that is known without listing them.

    No set before that place may have twists, so that each Clifford class there is a U class.
    """
    if not 3 <= n <= CROWDED_N or (total := clifford_class_count(d, n)) is None:
        return None
    return total - _enumerated(d, n, power, checked_jobs(None), progress)[0]


def _merges(d: int, n: int, jobs: int, progress: Progress) -> int | None:
    """Return how many fewer U classes there are than Clifford classes, if that can be listed."""
    b = least_twisted_content(d)
    if b is None or not 3 <= n <= (d // b) ** 2:
        return 0
    if enumeration_seconds(d, n, b) > _MERGE_REACH:
        return None
    clifford, u = _enumerated(d, n, b, jobs, progress)
    return clifford - u


def _enumerated(d: int, n: int, power: int, jobs: int, progress: Progress) -> tuple[int, int]:
    """Count the Clifford and U classes whose representatives start I, Z^power or later."""
    from catalog.generate.orderly import count_task, tasks

    clifford = u = 0
    expected = estimated_classes(d // power, n)
    with local_runner(jobs) as runner:
        for found, kept in runner.map(count_task, tasks(d, n, (0, power))):
            clifford, u = clifford + found, u + kept
            progress(f"classes of ({d}, {n})", clifford, max(expected, clifford + clifford // 20))
    return clifford, u
