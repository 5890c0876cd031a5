"""The exact tests, which take plain integers and work for every d."""

from itertools import combinations
from math import gcd

from catalog.algebra.gpm import GpmSet, Point
from catalog.algebra.modular import divisors


def half_differences(gpms: GpmSet) -> list[Point]:
    """Return the lesser of v and −v for each nonzero difference v, in order."""
    d = gpms.d
    gaps = ((p.s - q.s, p.t - q.t) for p, q in combinations(gpms, 2))
    return sorted({min((s % d, t % d), (-s % d, -t % d)) for s, t in gaps})


def detector(gpms: GpmSet) -> tuple[Point, Point] | None:
    """Return generators of a maximal commuting subgroup that holds no difference, if there is one.

    Those subgroups are <(a, c), (0, d/a)> for a | d and c < d/a (arXiv:2504.11747 calls such a one
    a detector). Each difference rules out one residue class of c, so the rest are sieved.
    """
    d, gaps = gpms.d, half_differences(gpms)
    for a in reversed(divisors(d)):
        height = d // a
        allowed = bytearray([1]) * height
        for first, step in {_ruled_out(s // a, t, height) for s, t in gaps if s % a == 0}:
            allowed[first::step] = bytes(len(range(first, height, step)))
        if (c := allowed.find(1)) >= 0:
            return (a, c), (0, height)
    return None


def _ruled_out(k: int, t: int, height: int) -> tuple[int, int]:
    """Return the first c with k·c ≡ t (mod height) and the step to the next; `height` if none."""
    common = gcd(k, height)
    step = height // common
    return (height if t % common else t // common * pow(k // common, -1, step) % step), step
