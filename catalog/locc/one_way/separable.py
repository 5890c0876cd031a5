"""`one_way_separable`: a bound on the chance of success with one message.

It is the separable program of `two_way/separable.py`, with more equations. With one message, Bob's
effects add up to I for each vector of Alice's. That says two things about Σ_i H_i, whose rows and
columns are the pairs {j, k}:

- the entry at {j, k}, {j′, k′} is 0 unless j + k ≡ j′ + k′ (mod d);
- adding 1 to all four indices changes no entry.

So Σ_i H_i is fixed by the projection P that clears the first entries, and averages the others over
the shifts. The dual gains a matrix M, as tr((M − P(M))·Σ_i H_i) = 0. See docs/success.md.
"""

from collections.abc import Iterator

import numpy as np

from catalog.locc.methods import Evidence
from catalog.locc.numerics.arrays import Reals, as_pairs
from catalog.locc.phrases import Setting, by_computer, computer_proof
from catalog.locc.problems import Problem
from catalog.locc.two_way.separable import (
    FOR_SUCCESS,
    MomentLayout,
    SeparableProgram,
    moment_layout,
)

_DECIMALS = 10


def _projection(layout: MomentLayout) -> Reals:
    """Return P, as a matrix on the flattened entries of H."""
    d, size, pairs = layout.d, layout.size, np.array(layout.monomials)
    charges = pairs.sum(axis=1) % d
    rows, columns = np.nonzero(charges[:, None] == charges)
    projection = np.zeros((size * size, size * size))
    for shift in range(d):
        shifted = np.sort((pairs + shift) % d).tolist()
        moved = np.array([layout.monomials.index(tuple(pair)) for pair in shifted])
        projection[moved[rows] * size + moved[columns], rows * size + columns] += 1 / d
    return projection


def solve(problem: Problem) -> Iterator[Evidence]:
    """Yield the dual solution, unless the program's value is 1."""
    layout = moment_layout(problem.gpms.d, 2)
    values, vectors = np.linalg.eigh(_projection(layout))
    # Given that (I − P)·Σ_i H_i = 0, the equation Σ_i p_i(v) = 1 for v = 0 implies the others.
    gap, _, margin = FOR_SUCCESS
    program = SeparableProgram(problem.gpms, layout, 1, margin, vectors[:, values < 0.5].T)
    success, best = program.maximise(gap, enough=1 - 2 * gap)
    if success <= 1 - 2 * gap:
        y, factors, coupling = best.solution
        yield {
            "method": "one_way_separable",
            "y": y.tolist(),
            "separable_factors": [[as_pairs(g, _DECIMALS) for g in own] for own in factors],
            "coupling": as_pairs(coupling, _DECIMALS),
        }


def reason(evidence: Evidence, setting: Setting) -> str:
    return by_computer(evidence)


def proof(evidence: Evidence, setting: Setting) -> list[str]:
    """Say what was checked."""
    return [
        computer_proof(
            "The evidence is a feasible solution of the dual of a semidefinite program, whose "
            "value bounds the chance of success with one message. That value is below 1."
        )
    ]
