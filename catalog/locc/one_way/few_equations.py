"""The search for a linear no in a few equations, among those for the cosets of every subgroup.

Each equation, as its right side minus its left, is a row of coefficients of f. Multipliers μ prove
a no if the sum μ·rows has a positive *margin*: its constant, plus its negative coefficients.

Single equations and pairs are listed. Beyond that, a linear program minimises a weighted sum of the
|μ|. Weighting each by the inverse of its last value drives most of them to 0.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import product

import numpy as np

from catalog.algebra.gpm import GpmSet
from catalog.algebra.lattice import all_subgroups
from catalog.locc.methods import Evidence
from catalog.locc.numerics.arrays import Ints, Reals
from catalog.locc.one_way.coset_equations import Equation, evidence_for
from catalog.locc.subgroups import half_differences
from catalog.system.extras import installed

MAX_EQUATIONS = 8
"""A proof with more equations than this is left to the computer."""
_ZERO = 1e-7
_RATIOS = (1, 2, 1 / 2, 3, 1 / 3, 3 / 2, 2 / 3, 4, 1 / 4)
_PAIR_WORK = 4 * 10**6
"""Coefficients that the listing of pairs may compute for each ratio."""
_STARTS, _REWEIGHTINGS = 6, 4
_PROGRAM_WORK = 10**5
"""Entries of the table, over all the starts together. There is always one start."""


@lru_cache(maxsize=4)
def _table(d: int) -> tuple[list[Equation], Reals, Ints]:
    """Return the equations, their rows, and the code s·d + t of the point of each column."""
    equations = [
        Equation(subgroup, y)
        for subgroup in sorted(all_subgroups(d), key=lambda h: (h.size != d, -h.size))
        for y in product(range(subgroup.s), range(subgroup.height))
        if y <= subgroup.coset((-y[0] % d, -y[1] % d))  # −y has the same equation
    ]
    s, t = np.divmod(np.arange(d * d), d)
    codes, column = np.unique(np.minimum(s * d + t, -s % d * d + -t % d), return_inverse=True)
    rows = np.zeros((len(equations), len(codes)))
    for row, (subgroup, (x, y)) in zip(rows, equations, strict=True):
        s, t = np.array(subgroup.points()).T
        np.subtract.at(row, column[(s + x) % d * d + (t + y) % d], 1)
        s, t = np.array(subgroup.commutant().points()).T
        cosines = np.cos(2 * np.pi * ((s * y - t * x) % d) / d)
        np.add.at(row, column[s * d + t], subgroup.size / d * cosines)
    return equations, rows, codes


def _margins(sums: Reals) -> Reals:
    return np.asarray(sums[..., 0] + np.minimum(sums[..., 1:], 0).sum(axis=-1))


def _term_counts(rows: Reals) -> Ints:
    return np.asarray((abs(rows) > _ZERO).sum(axis=-1))


def _distinct_equations(gpms: GpmSet) -> tuple[list[Equation], Reals]:
    """Return one of each set of proportional equations, simplest first, with f = 0 on Δ put in."""
    d = gpms.d
    equations, rows, codes = _table(d)
    rows = rows[:, ~np.isin(codes, [s * d + t for s, t in half_differences(gpms)])]
    is_irrational = (abs(rows * d - (rows * d).round()) > _ZERO).any(axis=1)
    order = np.lexsort((_term_counts(rows), is_irrational))
    order = order[_term_counts(rows)[order] > 0]
    leading = rows[order, (abs(rows[order]) > _ZERO).argmax(axis=1)]
    first: dict[bytes, int] = {}
    for k, row in zip(order, (rows[order] / leading[:, None]).round(6) + 0.0, strict=True):
        first.setdefault(row.tobytes(), k)
    kept = list(first.values())
    return [equations[k] for k in kept], rows[kept]


def _single(rows: Reals) -> Ints | None:
    proves = np.maximum(_margins(rows), _margins(-rows)) > _ZERO
    return np.flatnonzero(proves)[:1] if proves.any() else None


def _pair(rows: Reals) -> Ints | None:
    """Return two equations that prove a no with multipliers in a simple ratio."""
    signed = np.concatenate([rows, -rows])
    # One of the two has a positive constant. Those that come nearest to a proof are tried.
    firsts = np.flatnonzero(signed[:, 0] > _ZERO)
    nearest = np.argsort((-_margins(signed[firsts]) / signed[firsts, 0]).round(6), kind="stable")
    firsts = firsts[nearest[: max(1, _PAIR_WORK // signed.size)]]
    columns = np.ascontiguousarray(signed.T, np.float32)
    for ratio in _RATIOS:
        margins = columns[0, firsts, None] + ratio * columns[0]
        for column in columns[1:]:
            margins += np.minimum(column[firsts, None] + ratio * column, 0)
        one, other = np.nonzero(margins > 1e-3)
        if len(one):
            pairs = np.stack([firsts[one], other], axis=1) % len(rows)
            return np.sort(pairs[_term_counts(rows)[pairs].sum(axis=1).argmin()])
    return None


def _least_multipliers(rows: Reals, weights: Reals) -> Reals | None:
    """Return the μ with a margin of 1 and the least Σ weight·|μ|, or None if there is none."""
    from scipy.optimize import Bounds, LinearConstraint, milp

    # The unknowns are the two parts of μ, and the size of each negative coefficient.
    count, width = rows.shape
    negatives = np.vstack([-np.ones(width - 1), np.eye(width - 1)])
    constraint = LinearConstraint(np.hstack([rows.T, -rows.T, negatives]), np.eye(width)[0])
    costs = np.concatenate([weights, weights, np.zeros(width - 1)])
    found = milp(costs, constraints=constraint, bounds=Bounds(0), options={"presolve": False})
    return np.asarray(found.x[:count] - found.x[count : 2 * count]) if found.success else None


def _pruned(rows: Reals, multipliers: Reals) -> Ints:
    """Return the equations with a multiplier, less each one that the others can do without."""
    kept = np.flatnonzero(abs(multipliers) > _ZERO)
    if len(kept) <= MAX_EQUATIONS + 4:
        for k in kept[np.argsort(abs(multipliers[kept]).round(6), kind="stable")]:
            rest = kept[kept != k]
            if len(rest) > 1 and _least_multipliers(rows[rest], np.ones(len(rest))) is not None:
                kept = rest
    return kept


def _reweighted(rows: Reals) -> Iterator[Ints]:
    """Yield the equations of a short proof from each start; nothing if there is no linear proof."""
    random, sizes = np.random.RandomState(0), np.linalg.norm(rows, axis=1)
    for start in range(min(_STARTS, max(1, _PROGRAM_WORK // rows.size))):
        costs = sizes ** (start % 2) * (1 + (0.5 if start > 1 else 0.01) * random.rand(len(rows)))
        weights, used = costs, None
        for _ in range(_REWEIGHTINGS):
            if (multipliers := _least_multipliers(rows, weights)) is None:
                return
            shares = abs(multipliers) * costs
            if used == (used := np.flatnonzero(shares > _ZERO).tolist()):
                break
            weights = costs / (shares / shares.max() + 0.1)
        assert multipliers is not None
        yield _pruned(rows, multipliers)


def _fewest(rows: Reals) -> Ints | None:
    """Return the fewest equations that the searches find to prove a no."""
    if (best := _single(rows)) is not None:
        return best
    if not installed("locc"):
        return _pair(rows)
    if _least_multipliers(rows, np.ones(len(rows))) is None:
        return None
    if (best := _pair(rows)) is not None:
        return best
    for found in _reweighted(rows):
        if best is None or len(found) < len(best):
            best = found
        if not 3 < len(best) <= 2 * MAX_EQUATIONS:  # it is as short as is likely, or hopeless
            break
    return best if best is not None and len(best) <= MAX_EQUATIONS else None


def _simple_multipliers(rows: Reals) -> Iterator[Reals]:
    """Yield tables of multipliers to try, with the simplest first."""
    count = len(rows)
    for largest in range(1, {1: 1, 2: 4, 3: 6, 4: 4, 5: 3, 6: 2}.get(count, 1) + 1):
        values = [sign * k for k in range(1, largest + 1) for sign in (1, -1)]
        yield np.array(list(product(values, repeat=count)), float)
    if (best := _least_multipliers(rows, np.linalg.norm(rows, axis=1))) is not None:
        best /= abs(best).max()
        yield from ((largest * best).round()[None] for largest in range(2, 100))
        yield from (best.round(decimals)[None] for decimals in range(2, 7))


def short_proofs(gpms: GpmSet) -> Iterator[Evidence]:
    """Yield evidence with the fewest equations that were found, and their simplest multipliers."""
    equations, rows = _distinct_equations(gpms)
    if not len(rows) or (chosen := _fewest(rows)) is None:
        return
    for table in _simple_multipliers(rows[chosen]):
        sums = table @ rows[chosen]
        if len(proving := np.flatnonzero((_margins(sums) > 1e-4) & table.all(axis=1))):
            cost = _term_counts(sums[proving]) + abs(table[proving]).sum(axis=1)
            # The checker wants the combination with a negative sum.
            simplest = (-table[proving[cost.argmin()]]).tolist()
            multipliers = [int(m) if m.is_integer() else m for m in simplest]
            yield evidence_for([equations[k] for k in chosen], multipliers)
