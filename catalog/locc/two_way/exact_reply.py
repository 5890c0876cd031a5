"""`exact_reply`: a reply that is made of the joint eigenvectors of a maximal commuting subgroup K.

The eigenvectors |x> correspond to the cosets of K. Alice keeps the span of those in `cosets`. Each
row q of `bob_weights` stands for Σ_y √q_y·|y> and its orbit under K, with a column for each coset y
in order. Each of Bob's vectors lives on a maximal set of eigenvectors that do not clash, and its
weights come from a linear program. This extends the one-way method `weights`.

The method is this project's own: see "Reply" in docs/two-way.md.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, islice
from typing import NamedTuple

import numpy as np

from catalog.algebra.gpm import GpmSet, Point
from catalog.algebra.linear import bracket
from catalog.locc.methods import Evidence
from catalog.locc.numerics.arrays import eigenvector, omega
from catalog.locc.numerics.supports import maximal_cliques, whole_multiples
from catalog.locc.phrases import (
    ALICE_ENDS,
    Setting,
    alice_begins,
    eigenvector_in_words,
    ket,
    listed,
    unbroken,
)
from catalog.locc.problems import Problem
from catalog.locc.subgroups import Commuting, Part, commuting_subgroups
from catalog.locc.turns import Turn, reply_protocol
from catalog.operators.dense import apply_gpm

_SMALL = 1e-9
_MAX_SUPPORTS = 40


class Conditions(NamedTuple):
    """What each of Bob's vectors must satisfy, if it is to leave Alice's states orthogonal."""

    clashes: set[tuple[int, int]]
    """Pairs of columns that may not both be used."""
    sums: list[list[tuple[int, int]]]
    """Lists of (column y, exponent e), for each of which Σ q_y·ω^e must be 0."""


def conditions(gpms: GpmSet, subgroup: Commuting, kept: Sequence[Point]) -> Conditions:
    """Return the conditions on Bob's vectors when Alice keeps these cosets."""

    def columns(point: Point) -> Iterator[int]:
        for x in kept:
            s, t = subgroup.coset((x[0] + point[0], x[1] + point[1]))
            yield s * subgroup.height + t

    reached = {point: list(columns(point)) for point in gpms}
    found = Conditions(set(), [])
    for one, other in combinations(gpms, 2):
        difference = other[0] - one[0], other[1] - one[1]
        if subgroup.coset(difference) == (0, 0):
            exponents = [bracket(x, difference) % gpms.d for x in kept]
            found.sums.append(list(zip(reached[one], exponents, strict=True)))
        else:
            found.clashes.update(zip(reached[one], reached[other], strict=True))
    return found


def _choices(d: int) -> Iterator[tuple[Commuting, list[Point]]]:
    """Yield each subgroup with each set of its cosets up to translation, the smaller sets first."""
    for size in range(2, d // 2 + 1):
        for subgroup in commuting_subgroups(d):
            origin, *others = subgroup.cosets()
            for rest in combinations(others, size - 1):
                kept = [origin, *rest]
                moved = (sorted(subgroup.coset((s - x, t - y)) for s, t in kept) for x, y in rest)
                if all(kept <= each for each in moved):
                    yield subgroup, kept


def _bob_weights(gpms: GpmSet, subgroup: Commuting, kept: list[Point]) -> list[list[int]] | None:
    """Return a row of weights for each of Bob's vectors, if the linear program is feasible."""
    from scipy.optimize import nnls  # in the locc extra

    d, (clashes, sums) = gpms.d, conditions(gpms, subgroup, kept)
    neighbours = [(1 << d) - 1 - (1 << y) for y in range(d)]
    for y, z in clashes:
        neighbours[y] &= ~(1 << z)
        neighbours[z] &= ~(1 << y)
    supports = list(
        islice(maximal_cliques(neighbours.__getitem__, [], (1 << d) - 1), _MAX_SUPPORTS)
    )
    phases = np.zeros((len(sums), d), complex)
    for row, terms in zip(phases, sums, strict=True):
        columns, exponents = np.array(terms).T
        row[columns] = omega(d, exponents)
    # There is an unknown for each column of each support.
    owners = np.array([k for k, support in enumerate(supports) for _ in support])
    columns = np.concatenate(supports)
    own = owners == np.arange(len(supports))[:, None, None]
    vanishing = (own * np.vstack([phases.real, phases.imag])[:, columns]).reshape(-1, len(columns))
    equations = np.vstack(
        [np.eye(d)[:, columns], vanishing[np.abs(vanishing).max(axis=1) > _SMALL]]
    )
    try:
        q, residual = nnls(equations, np.arange(len(equations)) < d)
    except (RuntimeError, np.linalg.LinAlgError):  # it did not converge
        return None
    if residual > _SMALL:
        return None
    rows = [[0] * d for _ in supports]
    for owner, column, weight in zip(owners, columns, whole_multiples(q), strict=True):
        rows[owner][column] = weight
    return [row for row in rows if any(row)]


def solve(problem: Problem) -> Iterator[Evidence]:
    """Yield the replies that a bounded number of small linear programs find."""
    gpms = problem.gpms
    for subgroup, kept in islice(_choices(gpms.d), problem.limits.reply_programs):
        if rows := _bob_weights(gpms, subgroup, kept):
            head = {"method": "exact_reply", "subgroup": subgroup.generators}
            yield head | {"cosets": [list(x) for x in kept], "bob_weights": rows}


def protocol(evidence: Evidence, d: int, states: Part) -> Turn:
    """Return the first turn. Bob's vectors are W_k·Σ_y √(q_y / (d·Σ q))·|y>, for each k in K."""
    subgroup = Commuting.generated_by(evidence["subgroup"])
    first, weights = eigenvector(subgroup), np.array(evidence["bob_weights"], float)
    kept, basis = (
        np.array([apply_gpm(x, first) for x in cosets]).T
        for cosets in (evidence["cosets"], subgroup.cosets())
    )
    bob = basis @ np.sqrt(weights / weights.sum(axis=0) / d).T
    return reply_protocol(kept, np.hstack([apply_gpm(k, bob) for k in subgroup.points()]), states)


def words(evidence: Evidence, setting: Setting) -> list[str]:
    """Return the protocol in words.

    The weights are rational, so their sums still vanish if a map multiplies every bracket by a
    unit. The phases of the eigenvectors do not matter.
    """
    d, (x, y), rows = setting.gpms.d, setting.move.shift, evidence["bob_weights"]
    subgroup, total = Commuting.generated_by(evidence["subgroup"]), sum(row[0] for row in rows)
    kept = [ket(gpm) for gpm in setting.own(evidence["cosets"])]
    basis = setting.own((s - x, t - y) for s, t in subgroup.cosets())
    generators = [gpm for gpm in setting.own(subgroup.generators) if any(gpm)]

    def vector(row: list[int]) -> str:
        terms = (
            (f"√({Fraction(q, total)}) " if q != total else "") + ket(gpm)
            for gpm, q in zip(basis, row, strict=True)
            if q
        )
        return " + ".join(map(unbroken, terms))

    return [
        f"{eigenvector_in_words(generators)} Let R have the columns {listed(kept)}. "
        f"{alice_begins(d, len(kept), len(kept))}",
        f"Bob measures with the vectors {unbroken(f'b = Gu/√{d}')}, and tells Alice b. Here G is "
        f"each of the {d} GPMs generated by {listed(generators)}, and u is each of these: "
        f"{'; '.join(vector(row) for row in rows if any(row))}.",
        ALICE_ENDS,
    ]


def reason(evidence: Evidence, setting: Setting) -> str:
    """Give the subgroup, and how much Alice keeps."""
    gpms = Commuting.spanned_by(setting.own(evidence["subgroup"]), setting.gpms.d).gpms()
    return f"Alice keeps {len(evidence['cosets'])} eigenvectors of {listed(gpms)}, and Bob replies"
