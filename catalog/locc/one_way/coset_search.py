"""`cosets`: sums of f(v) = |<φ|W_v|φ>|² over the cosets of a maximal commuting subgroup K.

By Poisson summation, the sum of f over y + K is Σ_(u in K) f(u)·cos(2π[u, y]/d). That sum is never
negative, and it is 0 if differences fill the coset. The evidence is a combination of such sums that
would have to be negative: a Farkas certificate of a linear program in the f(u).

Any other subgroup has such equations too. `few_equations.py` seeks a short proof among all of them.

The method is this project's own: see "Cosets" in docs/distinguishability.md.
"""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from catalog.algebra.gpm import GpmSet, Point
from catalog.locc.limits import Limits
from catalog.locc.methods import Evidence
from catalog.locc.problems import Problem
from catalog.locc.subgroups import Commuting, all_differences, subgroups_with_a_coset_in

_DECIMALS = (3, 6, 12)
"""Evidence is offered coarsely rounded first, because it is stored."""


def _evidence(subgroup: Commuting, cosets: Any, multipliers: list[float]) -> Evidence:
    head = {"method": "cosets", "subgroup": subgroup.generators}
    return head | {"cosets": [list(coset) for coset in cosets], "multipliers": multipliers}


def solve_in_integers(problem: Problem) -> Iterator[Evidence]:
    """Yield each subgroup that the differences fill together with another of its cosets."""
    return _filled_twice(problem.gpms)


def _filled_twice(gpms: GpmSet) -> Iterator[Evidence]:
    d, n = gpms.d, gpms.n
    if n * (n - 1) >= 2 * d - 1:  # or else there are too few differences
        differences = all_differences(gpms)
        for subgroup in subgroups_with_a_coset_in(differences | {(0, 0)}, d, own=True):
            for coset in subgroup.filled_cosets(differences)[:1]:
                yield _evidence(subgroup, [coset], [-1])


def solve_by_program(problem: Problem) -> Iterator[Evidence]:
    """Yield the dual solution for each subgroup that has a coset made of differences."""
    return _by_programs(problem.gpms, problem.limits)


def _by_programs(gpms: GpmSet, limits: Limits) -> Iterator[Evidence]:
    d, differences = gpms.d, all_differences(gpms)
    subgroups = subgroups_with_a_coset_in(differences, d, own=False)
    for subgroup in islice(subgroups, limits.coset_subgroups):
        yield from _dual_solutions(subgroup, differences, d, limits.coset_unknowns)


def _dual_solutions(
    subgroup: Commuting, differences: set[Point], d: int, max_unknowns: int
) -> Iterator[Evidence]:
    """Yield a dual solution of one subgroup's linear program, if the program is infeasible.

    The unknowns are f(u) = f(−u), for the points u of the subgroup that are not differences.
    """
    import numpy as np  # a lookup, which runs only `solve_in_integers`, does without NumPy

    from catalog.locc.numerics.arrays import brackets, omega
    from catalog.locc.numerics.conic import Solutions, refutation

    free = [u for u in subgroup.points() if u not in differences and u <= (-u[0] % d, -u[1] % d)]
    filled = subgroup.filled_cosets(differences)
    if len(free) > max_unknowns:  # too large for the program, but one coset alone may be enough
        yield from (_evidence(subgroup, [coset], [-1]) for coset in filled[:4])
        return
    # Every coset's sum is nonnegative, but a large program keeps only the sums that must be 0.
    is_small = len(free) * d <= 4 * max_unknowns**2
    others = sorted(set(subgroup.cosets()) - set(filled)) if is_small else []
    cosets = np.array(filled + others, np.int64)
    sums = omega(d, brackets(free, filled + others).T).real  # sums[y, u] = cos(2π[u, y]/d)
    solutions, unit = Solutions(sums[: len(filled)]), np.eye(len(free))
    numbers = np.vstack([sums[len(filled) :], unit])
    if found := refutation(solutions, unit[0], numbers):
        negative = -solutions.multipliers(unit[0] + found.weights @ numbers)
        for decimals in _DECIMALS:
            rounded = np.concatenate([negative, found.weights[: len(others)]]).round(decimals)
            yield _evidence(subgroup, cosets[rounded != 0].tolist(), rounded[rounded != 0].tolist())


def solve_with_few_equations(problem: Problem) -> Iterator[Evidence]:
    """Yield a proof in a few equations, for the cosets of any subgroups, if one is found."""
    return _in_few_equations(problem.gpms)


def _in_few_equations(gpms: GpmSet) -> Iterator[Evidence]:
    from catalog.locc.one_way.few_equations import short_proofs  # it imports NumPy

    return short_proofs(gpms)


def fresh_proposals(gpms: GpmSet, limits: Limits) -> Iterator[Evidence]:
    """Yield what every stage proposes for a set, with the shorter proofs first."""
    yield from _filled_twice(gpms)
    if gpms.d <= limits.equations_d:
        yield from _in_few_equations(gpms)
    yield from _by_programs(gpms, limits)
