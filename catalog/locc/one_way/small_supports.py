"""Finding `weights` with three or four terms, each of weight 1 or 2, by trying every support.

Each maximal commuting subgroup K is first moved to <X^a, Z^(d/a)>, whose cosets are the group
Z_a × Z_(d/a). A support then has three tests, of which the first two leave very few.

1. No difference may join exactly one pair of its cosets, since a single term cannot cancel.
2. Some weights must cancel for each difference in K.
3. If a difference joins any of its cosets, some phases must make those terms cancel.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import combinations, islice, product
from typing import NamedTuple

import numpy as np

from catalog.algebra.gpm import GpmSet, Point
from catalog.algebra.linear import IDENTITY, Matrix, diagonalizer, inverse, transform
from catalog.locc.methods import Evidence
from catalog.locc.numerics.arrays import Ints, brackets, omega
from catalog.locc.one_way.exact_vectors import ExactVector, overlap
from catalog.locc.problems import Problem
from catalog.locc.subgroups import Commuting, commuting_subgroups, half_differences
from catalog.operators.dense import Array

_SMALL = 1e-9


class _Frame(NamedTuple):
    """A subgroup and the differences, after a Clifford operator that makes it diagonal."""

    subgroup: Commuting
    differences: list[Point]
    back: Matrix
    """The matrix that undoes the operator."""


def _frames(gpms: GpmSet) -> Iterator[_Frame]:
    """Yield a frame for each subgroup, with that of Z first."""
    d = gpms.d
    for subgroup in commuting_subgroups(d):
        matrix = diagonalizer(subgroup.gpms(), d) if subgroup.c else IDENTITY
        diagonal = Commuting.spanned_by(transform(matrix, subgroup.gpms(), d), d)
        yield _Frame(diagonal, transform(matrix, half_differences(gpms), d), inverse(matrix, d))


@lru_cache(maxsize=32)
def _supports(subgroup: Commuting, size: int) -> tuple[Ints, Ints]:
    """Return the supports up to translation, and the steps that join exactly one pair of each.

    A coset is given by its place in `subgroup.cosets()`. The rows of steps are padded with 0.
    """
    a, _, height = subgroup
    s, t = np.divmod(np.arange(a * height), height)
    minus = (s[:, None] - s) % a * height + (t[:, None] - t) % height
    rows = [(0, *rest) for rest in combinations(range(1, a * height), size - 1)]
    supports = np.array(rows, np.int64).reshape(-1, size)
    steps = minus[supports[:, None, :], supports[:, :, None]]  # each row is a translate
    codes = np.sort(steps) @ (a * height) ** np.arange(size)[::-1]
    is_least = codes[:, 0] == codes.min(axis=1)
    steps = steps[is_least].reshape(-1, size * size)
    is_single = (steps[:, :, None] == steps[:, None, :]).sum(axis=2) == 1
    return supports[is_least], steps * is_single


def _weighted_supports(frame: _Frame, size: int) -> Iterator[tuple[ExactVector, bool]]:
    """Yield each vector that passes the first two tests, and whether it needs phases."""
    subgroup, cosets = frame.subgroup, np.array(frame.subgroup.cosets())
    d, (supports, single_steps) = len(cosets), _supports(subgroup, size)
    held = {subgroup.coset((k * s, k * t)) for s, t in frame.differences for k in (1, -1)}
    held.discard((0, 0))
    is_held = np.array([x in held for x in subgroup.cosets()])
    supports = supports[~is_held[single_steps].any(axis=1)]
    weights = np.array(list(product((1, 2), repeat=size))[:-1])
    cancels = np.ones((len(supports), len(weights)), bool)
    for v in frame.differences:
        if len(supports) and subgroup.coset(v) == (0, 0):
            (phases,) = omega(d, brackets([v], subgroup.cosets()))
            cancels &= abs(phases[supports] @ weights.T) < _SMALL
            is_left = cancels.any(axis=1)
            supports, cancels = supports[is_left], cancels[is_left]
    for support, row in zip(supports, cancels, strict=True):
        points = [(s, t) for s, t in cosets[support].tolist()]
        steps = (subgroup.coset((x - s, y - t)) for (s, t), (x, y) in combinations(points, 2))
        needs_phases = not held.isdisjoint(steps)
        for chosen in weights[row].tolist():
            yield ExactVector(subgroup, points, [[p] for p in chosen]), needs_phases


@lru_cache(maxsize=4)
def _phase_choices(d: int, size: int) -> tuple[Ints, Array]:
    """Return rows of phases, simplest first: as exponents of a 4d-th root of 1, and as numbers.

    The first phase is 1, one other is any 4d-th root of 1, and the rest are powers of i.
    """
    rows = {
        (0, *rest[:place], k, *rest[place:])
        for rest in product(range(0, 4 * d, d), repeat=size - 2)
        for place in range(size - 1)
        for k in range(4 * d)
    }
    exponents = np.array(sorted(rows))
    exponents = exponents[np.argsort(-np.gcd.reduce(exponents, 1, initial=4 * d), kind="stable")]
    return exponents, omega(4 * d, exponents)


def _with_phases(vector: ExactVector, differences: list[Point]) -> ExactVector | None:
    """Give a vector the simplest phases for which every overlap is 0, if there are any."""
    d, subgroup = vector.d, vector.subgroup
    exponents, entries = _phase_choices(d, len(vector.cosets))
    places = {x: i for i, x in enumerate(vector.cosets)}
    for v in differences:
        terms = []
        for x, i in places.items():
            y = subgroup.coset((x[0] + v[0], x[1] + v[1]))
            if y != x and (j := places.get(y)) is not None:
                size = (vector.weights[i][0] * vector.weights[j][0]) ** 0.5
                factor = size * np.exp(1j * np.pi * (overlap(subgroup, y, v, x) % (2 * d)) / d)
                terms.append(factor * entries[:, i] * entries[:, j].conj())
        if terms:
            cancels = abs(np.sum(terms, axis=0)) < _SMALL
            if not cancels.any():
                return None
            exponents, entries = exponents[cancels], entries[cancels]
    return vector._replace(phases=[Fraction(k, 4 * d) for k in exponents[0].tolist()])


def solve(problem: Problem) -> Iterator[Evidence]:
    """Yield the vectors of three terms and then those of four, simplest first."""
    frames = list(_frames(problem.gpms))
    for size in (3, 4):
        waiting = []
        for frame in frames:
            for vector, needs_phases in _weighted_supports(frame, size):
                if needs_phases:
                    waiting.append((vector, frame))
                else:
                    yield vector.moved(frame.back).evidence()
        tried = islice(waiting, problem.limits.phased_supports)
        phased = ((_with_phases(vector, frame.differences), frame) for vector, frame in tried)
        found = [(vector, frame.back) for vector, frame in phased if vector]
        for vector, back in sorted(found, key=lambda each: each[0].complexity()):
            yield vector.moved(back).evidence()
