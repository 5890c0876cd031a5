"""Checking the evidence for a verdict, with NumPy alone and no trust in how it was found."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from catalog.algebra.gpm import GpmSet
from catalog.algebra.invariants import set_invariants
from catalog.locc.forms import (
    Monomial,
    all_differences,
    blocks,
    fourier,
    indicator,
    norm_power,
    times_expectation,
)
from catalog.locc.stabilisers import half_differences
from catalog.operators.dense import Array, apply_gpm

RESIDUAL = 1e-12
_MOST_MONOMIALS = 10**6

_ROUNDING = 1e-9
"""A bound on rounding error for each unit of a certificate's size.

A margin adds up d² sums of about d² terms, so its relative error is below 4·d⁴·2⁻⁵³. This is more
than ten times that for d ≤ 16.
"""

Evidence = Mapping[str, Any]


def complex_array(pairs: Any) -> Array:
    """Return the complex numbers that [real, imaginary] pairs stand for."""
    return np.asarray(np.asarray(pairs, float) @ [1, 1j])


def _detector(gpms: GpmSet, evidence: Evidence) -> bool:
    (a, c), (zero, height) = evidence["subgroup"]
    if (
        not all(type(x) is int for x in (a, c, height))
        or a < 1
        or (zero, a * height) != (0, gpms.d)
    ):
        return False
    return all(s % a or (t - s // a * c) % height for s, t in half_differences(gpms))


def _vector(gpms: GpmSet, evidence: Evidence) -> bool:
    phi = complex_array(evidence["phi"]).reshape(gpms.d)
    overlaps = [abs(np.vdot(phi, apply_gpm(gap, phi))) for gap in half_differences(gpms)]
    return bool(abs(np.vdot(phi, phi) - 1) < RESIDUAL and np.max(overlaps, initial=0) < RESIDUAL)


def _bound(gpms: GpmSet, evidence: Evidence) -> bool:
    """Check that the sum of f over the differences is positive for every φ.

    Taking multiples of the constraints from the sum leaves Σ_v r(v)·f(v), which is no more. As
    f(0) = 1 and 0 ≤ f ≤ 1, that is at least r(0) plus the negative values of r.
    """
    d = gpms.d
    y = np.asarray(evidence["y"], float).reshape(d * d)
    r, size = indicator(gpms) - y + fourier(d) @ y, 1 + np.abs(y).sum()
    for block, pairs in zip(blocks(d), evidence["factors"], strict=False):
        factor = complex_array(pairs)
        r -= np.einsum("kj,jkv->v", factor @ factor.conj().T, block).real
        size += np.sum(np.abs(factor) ** 2)
    return bool(r[0] + r[1:].clip(max=0).sum() > _ROUNDING * size)


def _identity(gpms: GpmSet, evidence: Evidence) -> bool:
    """Check that Σ_v <φ|W_v|φ>·q_v is within 1 of <φ|φ>^k, where no monomial exceeds 1."""
    d, gaps = gpms.d, set(all_differences(gpms))
    degree, coefficients = len(evidence["terms"][0]) // 2, complex_array(evidence["coefficients"])
    if d**degree > _MOST_MONOMIALS:
        return False
    error: dict[Monomial, complex] = defaultdict(
        complex, dict[Monomial, complex](norm_power(d, degree))
    )
    for (s, t, *indices), coefficient in zip(evidence["terms"], coefficients.tolist(), strict=True):
        if (s, t) not in gaps or not set(indices) <= set(range(d)):
            return False
        monomial = tuple(indices[: degree - 1]), tuple(indices[degree - 1 :])
        for term, phase in times_expectation((s, t), monomial, d):
            error[term] -= coefficient * phase
    rounding = _ROUNDING * (d**degree + np.abs(coefficients).sum())
    return bool(sum(map(abs, error.values())) + rounding < 1)


_CHECKS: dict[str, Callable[[GpmSet, Evidence], bool]] = {
    "dimension": lambda gpms, _: gpms.n > gpms.d,
    "detector": _detector,
    "commuting": lambda gpms, _: set_invariants(gpms).commutator_order == 1,
    "linear_bound": _bound,
    "semidefinite_bound": _bound,
    "search": _vector,
    "polynomial": _identity,
}

_FIELDS = {
    "detector": {"subgroup"},
    "linear_bound": {"y", "factors"},
    "semidefinite_bound": {"y", "factors"},
    "search": {"phi"},
    "polynomial": {"terms", "coefficients"},
}
"""Evidence has exactly these, so that it cannot bring other fields into a certificate."""


def proves(method: str, gpms: GpmSet, evidence: Evidence) -> bool:
    """Say whether the evidence establishes the method's verdict for the set."""
    if type(evidence) is not dict or set(evidence) != _FIELDS.get(method, set()):
        return False
    try:
        with np.errstate(all="ignore"):
            return _CHECKS[method](gpms, evidence)
    except (LookupError, TypeError, ValueError, OverflowError):  # it is malformed
        return False
