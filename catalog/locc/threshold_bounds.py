"""What a threshold's bounds can rest on, and how two results for one dimension combine."""

from collections.abc import Iterable
from dataclasses import replace
from math import inf, isqrt

from catalog.algebra.modular import prime_powers
from catalog.records import Basis, Census, Threshold


def _bounds_by_argument(d: int) -> list[tuple[int, Basis]]:
    """Return each lower bound that needs no new census.

    Let p be d's least prime. Each difference has a multiple of some prime order q, which lies on
    one of q + 1 lines. So p differences or fewer leave a line free for every q, and a cyclic
    subgroup over the free lines is a detector. For prime d this is the bound of Fan,
    arXiv:quant-ph/0311026; the extension to other d is this project's.

    Three states are always a yes for d ≥ 3. Wang, Li, Fei and Zheng, arXiv:1703.08773, prove LOCC
    distinguishability for d ≥ 4; docs/distinguishability.md has the one-way argument. It also has
    the theorem that five states are a yes for d = 11 and d ≥ 13, and four for d = 7 and d ≥ 9.
    """
    p = prime_powers(d)[0][0]
    counted = (1 + isqrt(1 + 8 * p)) // 2 + 1  # the least n with n(n − 1)/2 > p
    bounds: list[tuple[int, Basis]] = [(counted, "counting")]
    if d >= 3:
        bounds.append((4, "triples"))
    if d >= 9:
        bounds.append((6 if d >= 13 else 5, "five_states"))
    return bounds


def bound_by_argument(d: int) -> tuple[int, Basis]:
    """Return the best lower bound that needs no new census, with its simplest argument."""
    return max(_bounds_by_argument(d), key=lambda bound: bound[0])


def with_best_argument(threshold: Threshold) -> Threshold:
    """Raise the lower bound of a threshold that was stored before a better argument was known."""
    at_least, basis = bound_by_argument(threshold.d)
    is_better = at_least > threshold.at_least
    return replace(threshold, at_least=at_least, basis=basis) if is_better else threshold


def bounds_problem(threshold: Threshold, censuses: Iterable[Census]) -> str | None:
    """Say what is wrong with a stored threshold's numbers, given its dimension's censuses."""
    proved = [c.n + 1 for c in censuses if c.yes_count - c.numerical_count == c.u_class_count]
    supported = [*_bounds_by_argument(threshold.d), *((n, "census") for n in proved)]
    if (threshold.at_least, threshold.basis) not in supported:
        return f"nothing shows that every set of fewer than {threshold.at_least} states is a yes"
    return None


def merged(old: Threshold, new: Threshold) -> Threshold:
    """Return the better of each bound, or `old` itself if `new` adds nothing.

    Between equal bounds, a census is preferred, and so is a failing set that has a label.
    """
    lower = max(old, new, key=lambda found: (found.at_least, found.basis == "census"))
    upper = min(old, new, key=lambda found: (found.at_most or inf, found.witness_label is None))
    examined = max(old.examined, new.examined)
    best = replace(upper, at_least=lower.at_least, basis=lower.basis, examined=examined)
    return old if best == old else replace(best, source=new.source)
