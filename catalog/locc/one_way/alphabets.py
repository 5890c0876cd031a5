"""Finding `weights` whose entries come from a small alphabet, such as 0 and ±1, by tabu search.

A step changes the one entry that makes Σ_v |<φ|W_v|φ>|² / <φ|φ>² least, and that entry may then not
change for a few steps. Many seeded starts take their steps together. Each has its own Clifford
image of the set, since a vector that is simple in one basis is seldom simple in another.
"""

from collections.abc import Iterator
from fractions import Fraction
from random import Random

import numpy as np

from catalog.algebra.gpm import GpmSet
from catalog.algebra.linear import IDENTITY, Matrix, inverse, product, transform
from catalog.locc.methods import Evidence
from catalog.locc.numerics.arrays import omega
from catalog.locc.one_way.exact_vectors import ExactVector
from catalog.locc.problems import Problem
from catalog.locc.subgroups import Commuting, half_differences

_STEPS = 40
_TABU_STEPS = 3
_OWN_STARTS = 64
_STARTS = 256
"""How many starts take their steps together."""
_DECIMALS = 10
"""Costs are rounded, so that a tie is broken in the same way on every machine."""

Letter = tuple[int, Fraction]
"""An entry of φ, by its weight and its phase as a share of a whole turn."""


def _alphabets(d: int) -> Iterator[list[Letter]]:
    """Yield the alphabets, simplest first. Each begins with 0."""
    for weights, order in dict.fromkeys([((1,), 2), ((1,), 4), ((1, 2), 4), ((1,), 2 * d)]):
        yield [(0, Fraction(0)), *((p, Fraction(k, order)) for p in weights for k in range(order))]


def _random_frame(d: int, random: Random) -> Matrix:
    return product(d, *(((int(random.random() * d), 1), (-1, 0)) for _ in range(4)))


def _search(
    gpms: GpmSet, alphabet: list[Letter], frames: list[Matrix], random: Random
) -> Iterator[tuple[list[int], Matrix]]:
    """Search from one start in each frame. Yield each solution's letters, with its frame."""
    d, j, starts = gpms.d, np.arange(gpms.d), np.arange(len(frames))
    values = np.array([p**0.5 * np.exp(2j * np.pi * float(turn)) for p, turn in alphabet])
    points = np.array([transform(frame, half_differences(gpms), d) for frame in frames])
    # The axes are the start, the entry, and then the difference or the letter.
    s, t = points[:, None, :, 0], points[:, None, :, 1]
    ahead, behind = (j[:, None] + s) % d, (j[:, None] - s) % d
    phases, phases_behind = omega(d, t * j[:, None]), omega(d, t * behind)
    letters = np.array([[int(random.random() * len(values)) for _ in j] for _ in frames])
    letters[:, 0] = 1
    free_from = np.zeros(letters.shape, int)
    for step in range(_STEPS):
        phi = values[letters]
        forward = phi[starts[:, None, None], ahead].conj() * phases
        backward = phi[starts[:, None, None], behind] * phases_behind
        overlaps = np.broadcast_to(phi[:, None] @ forward, forward.shape)
        # If an entry grows by δ, the overlaps are these four terms times 1, δ, conj(δ) and |δ|².
        terms = np.stack([overlaps, forward, backward, phases * (s == 0)], axis=2)
        change = values - phi[:, :, None]
        factors = np.stack([np.ones_like(change), change, change.conj(), abs(change) ** 2], axis=3)
        after = (factors @ terms).view(float)
        sizes = abs(phi) ** 2
        norms = (sizes.sum(axis=1, keepdims=True) - sizes)[:, :, None] + abs(values) ** 2
        costs = np.einsum("...v,...v", after, after) / norms.clip(0.5) ** 2
        is_tabu = (free_from > step)[:, :, None] & (costs > 10**-_DECIMALS)
        costs[is_tabu | (norms < 0.5) | (change == 0)] = np.inf
        # The small term keeps a fraction such as 1/2048 from lying just where rounding turns.
        costs = (costs.reshape(len(frames), -1) + 10**-_DECIMALS / 7).round(_DECIMALS)
        entries, chosen = np.divmod(costs.argmin(axis=1), len(values))
        letters[starts, entries], free_from[starts, entries] = chosen, step + 1 + _TABU_STEPS
        for start in np.flatnonzero(costs.min(axis=1) == 0):
            yield letters[start].tolist(), frames[start]


def _vector(word: list[Letter]) -> ExactVector:
    """Return the vector with these entries."""
    terms = [(j, p, turn) for j, (p, turn) in enumerate(word) if p]
    least, first = min(p for _, p, _ in terms), terms[0][2]
    return ExactVector(
        Commuting(len(word), 0, 1),
        [(j, 0) for j, _, _ in terms],
        [[p // least] for _, p, _ in terms],
        phases=[(turn - first) % 1 for _, _, turn in terms],
    )


def solve(problem: Problem) -> Iterator[Evidence]:
    """Yield what each alphabet finds: in the set's own frame first, and shortest first."""
    gpms, d, random = problem.gpms, problem.gpms.d, Random(0)
    if gpms.n == 1:
        return
    for alphabet in _alphabets(d):
        # A step has about as much work for each difference as eight more letters would add.
        start_work = _STEPS * d * (len(alphabet) + 8) * len(half_differences(gpms))
        starts = problem.limits.alphabet_work // start_work
        for first in (-1, *range(0, starts, _STARTS)):
            if first < 0:
                frames = [IDENTITY] * max(1, min(_OWN_STARTS, starts))
            else:
                frames = [_random_frame(d, random) for _ in range(min(_STARTS, starts - first))]
            found = _search(gpms, alphabet, frames, random)
            for letters, frame in sorted(found, key=lambda each: -each[0].count(0)):
                yield _vector([alphabet[k] for k in letters]).moved(inverse(frame, d)).evidence()
