"""Two searches by least squares: for φ itself, and for a polynomial identity that rules it out."""

from collections.abc import Iterator
from itertools import combinations_with_replacement, product
from typing import Any

import numpy as np
from scipy import sparse
from scipy.optimize import least_squares
from scipy.sparse.linalg import lsqr

from catalog.algebra.gpm import GpmSet
from catalog.locc.forms import Reals, all_differences, averaged, norm_power, times_expectation
from catalog.locc.stabilisers import half_differences
from catalog.operators.dense import gpm_matrix

STARTS = 40
_SEED = 0


def candidate_vectors(gpms: GpmSet) -> Iterator[dict[str, Any]]:
    """Yield the φ that each of a fixed sequence of random starts converges to."""
    d = gpms.d
    # With φ = x[:d] + i·x[d:], each real equation is a quadratic form in x.
    operators = np.array([gpm_matrix(gap, d) for gap in half_differences(gpms)])
    operators = np.concatenate([[np.eye(d)], operators, 1j * operators])
    forms = np.block([[operators.real, -operators.imag], [operators.imag, operators.real]])
    gradients = forms + forms.transpose(0, 2, 1)
    target = np.eye(1, len(forms))[0]

    def residuals(x: Reals) -> Reals:
        return np.asarray(forms @ x @ x - target)

    random = np.random.RandomState(_SEED)  # unlike Generator's, its stream is fixed for ever
    for _ in range(STARTS):
        start = random.standard_normal(2 * d) / np.sqrt(2 * d)
        x = least_squares(
            residuals,
            start,
            lambda x: gradients @ x,
            ftol=1e-6,
            xtol=1e-15,
            gtol=None,
            max_nfev=200,
        ).x
        yield {"phi": (x / np.linalg.norm(x)).reshape(2, d).T.tolist()}


def identity_terms(gpms: GpmSet, degree: int) -> dict[str, Any]:
    """Fit polynomials q_v with Σ_v <φ|W_v|φ>·q_v = <φ|φ>^degree, which no solution φ allows.

    The right side is unchanged by φ → Zφ, so q_v needs only the monomials that undo W_v's phase.
    """
    d, target = gpms.d, norm_power(gpms.d, degree)
    halves = list(combinations_with_replacement(range(d), degree - 1))
    unknowns = [
        (gap, (left, right))
        for gap, left, right in product(all_differences(gpms), halves, halves)
        if (sum(right) - sum(left) - gap[0]) % d == 0 and averaged(left, right, d) == (left, right)
    ]
    equations = {monomial: place for place, monomial in enumerate(target)}
    values, rows, columns = [], [], []
    for column, (gap, monomial) in enumerate(unknowns):
        for term, phase in times_expectation(gap, monomial, d):
            values.append(phase)
            rows.append(equations.setdefault(term, len(equations)))
            columns.append(column)
    wanted = np.zeros(len(equations), complex)
    wanted[: len(target)] = list(target.values())
    matrix = sparse.csr_matrix((values, (rows, columns)), shape=(len(equations), len(unknowns)))
    solution = lsqr(matrix, wanted, atol=1e-10, btol=1e-10, iter_lim=2000)[0].round(6)
    kept = np.flatnonzero(solution).tolist()
    return {
        "terms": [[*gap, *left, *right] for gap, (left, right) in (unknowns[k] for k in kept)],
        "coefficients": [[solution[k].real.item(), solution[k].imag.item()] for k in kept],
    }
