"""Finding `weights` with two terms, or with three whose weights are −2·cos θ, 1 and 1.

Both live on a few cosets of a maximal commuting subgroup K, around one coset x. A difference v in
K has the overlap 1 + ω^[x, v] on the cosets 0 and x, and a² + 2·cos(2π[x, v]/d) on 0, x and −x.
A difference outside K has no overlap if it joins no two of the cosets. If it joins two pairs, then
the phase of the last term can make them cancel. See "Three terms" in docs/distinguishability.md.

A census runs this on every class with no detector, so it uses whole numbers only, and works with
the n points and not with their differences. Other short vectors are in `small_supports.py`.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import combinations
from math import gcd
from typing import NamedTuple

from catalog.algebra.gpm import GpmSet, Point
from catalog.algebra.invariants import set_invariants
from catalog.locc.methods import Evidence
from catalog.locc.one_way.exact_vectors import ExactVector, overlap
from catalog.locc.problems import Problem
from catalog.locc.subgroups import Commuting, commuting_subgroups

_subgroups = lru_cache(maxsize=4)(commuting_subgroups)


class _Split(NamedTuple):
    """The points of a set, by their cosets of one subgroup."""

    subgroup: Commuting
    cosets: dict[Point, list[Point]]
    inside: list[Point]
    """The differences in the subgroup, up to sign."""

    def differences_in(self, x: Point) -> Iterator[Point]:
        """Yield the differences in the coset of x."""
        for (s, t), starts in self.cosets.items():
            for end in self.cosets.get(self.subgroup.coset((s + x[0], t + x[1])), ()):
                for start in starts:
                    yield end[0] - start[0], end[1] - start[1]


def _splits(gpms: GpmSet) -> Iterator[_Split]:
    """Split the set by each subgroup that holds a difference, with that of Z first.

    Three terms cannot make four states of one coset orthogonal, so such a split is left out.
    """
    for subgroup in _subgroups(gpms.d):
        a, c, height = subgroup
        cosets: dict[Point, list[Point]] = {}
        for point in gpms.elements:
            s, t = point
            cosets.setdefault((s % a, (t - s // a * c) % height), []).append(point)
        crowded = [points for points in cosets.values() if len(points) > 1]
        if crowded and max(map(len, crowded)) <= 3:
            pairs = (pair for points in crowded for pair in combinations(points, 2))
            yield _Split(subgroup, cosets, [(x - s, y - t) for (s, t), (x, y) in pairs])


def _obtuse_cosets(split: _Split, d: int) -> Iterator[tuple[Point, int]]:
    """Yield each x and k with [x, v] = ±k for all differences v in K, and d/4 < k ≤ d/2."""
    (first_s, first_t), *others = split.inside
    for s in range(split.subgroup.a):
        for t in range(split.subgroup.height):
            k = (s * first_t - t * first_s) % d
            if d < 4 * k < 3 * d:
                for x, y in others:
                    if (s * y - t * x) % d not in (k, d - k):
                        break
                else:
                    yield (s, t), min(k, d - k)


def _cancelling_phase(split: _Split, x: Point, last: Point) -> Fraction | None:
    """Return a phase for the term at `last`, which is the coset −x, or None if there is none.

    A difference in the coset x takes 0 to x, and −x to 0. Those two terms must cancel.
    """
    subgroup, needed = split.subgroup, set()
    d = subgroup.a * subgroup.height
    for v in split.differences_in(x):
        needed.add(
            (d + overlap(subgroup, x, v, (0, 0)) - overlap(subgroup, (0, 0), v, last)) % (2 * d)
        )
        if len(needed) > 1:
            return None
    return Fraction(needed.pop(), 4 * d if x == last else 2 * d)  # if x = −x, it counts twice


def _three_weights(k: int, d: int) -> tuple[list[list[int]], int]:
    """Return the weights −2·cos(2πk/d), 1 and 1, and their period."""
    j, period = k // gcd(k, d), d // gcd(k, d)
    if period <= 3:
        return [[2 if period == 2 else 1], [1], [1]], 1
    return [[0] * j + [-2], [1] + [0] * j, [1] + [0] * j], period


def _vector(split: _Split, x: Point, k: int, d: int) -> ExactVector | None:
    """Return the shortest vector around the coset x, if there is one."""
    subgroup = split.subgroup
    if (last := subgroup.coset((-x[0], -x[1]))) < x:  # the coset −x has had its turn
        return None
    is_free = not any(split.differences_in(x))
    if is_free and 2 * k == d:
        return ExactVector.uniform(subgroup, [(0, 0), x])
    if last == x:
        found = ExactVector.uniform(subgroup, [(0, 0), x])
    elif any(split.differences_in((2 * x[0], 2 * x[1]))):
        return None
    else:
        found = ExactVector(subgroup, [(0, 0), x, last], *_three_weights(k, d))
    if is_free:
        return found
    if (phase := _cancelling_phase(split, x, last)) is None:
        return None
    return found._replace(phases=[*found.turns[1:], phase])


def solve(problem: Problem) -> Iterator[Evidence]:
    """Yield the vectors of these two forms, simplest first."""
    gpms, others = problem.gpms, []
    for split in _splits(gpms):
        for x, k in _obtuse_cosets(split, gpms.d):
            if found := _vector(split, x, k, gpms.d):
                if len(found.cosets) == 2 and found.phases is None:  # nothing is simpler
                    yield found.evidence()
                else:
                    others.append(found)
    for found in sorted(others, key=ExactVector.complexity):
        # Irrational weights with phases cannot be carried through a twist.
        is_portable = found.phases is None or found.period == 1
        if is_portable or set_invariants(gpms).commutator_order == gpms.d:
            yield found.evidence()
