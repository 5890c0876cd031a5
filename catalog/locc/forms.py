"""The linear maps behind the numerical tests. A function on Z_d² is a vector indexed by s·d + t."""

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from itertools import product

import numpy as np
from numpy.typing import NDArray

from catalog.algebra.gpm import GpmSet, Point
from catalog.locc.stabilisers import half_differences
from catalog.operators.dense import Array

Reals = NDArray[np.float64]
Indices = tuple[int, ...]
Monomial = tuple[Indices, Indices]
"""The product of conj(φ_j) over the first indices and φ_j over the second, each sorted."""


def root(d: int, exponents: NDArray[np.int64] | int) -> Array:
    """Return powers of exp(2πi/d)."""
    return np.asarray(np.exp(2j * np.pi * (exponents % d) / d))


def all_differences(gpms: GpmSet) -> list[Point]:
    """Return every nonzero difference, in order."""
    half = half_differences(gpms)
    return sorted({*half, *((-s % gpms.d, -t % gpms.d) for s, t in half)})


def indicator(gpms: GpmSet) -> Reals:
    """Return the function that is 1 on the nonzero differences."""
    values = np.zeros(gpms.d**2)
    values[[s * gpms.d + t for s, t in all_differences(gpms)]] = 1
    return values


@lru_cache(maxsize=4)
def fourier(d: int) -> Reals:
    """Return the matrix cos(2π[v, x]/d) / d, which fixes f(v) = |<φ|W_v|φ>|² for every φ."""
    s, t = np.divmod(np.arange(d * d), d)
    return root(d, np.outer(s, t) - np.outer(t, s)).real / d


@lru_cache(maxsize=4)
def blocks(d: int) -> Array:
    """Return B[c, j, k, v]: the blocks of a Bell-diagonal operator's partial transpose.

    Every block is unitarily equivalent to that of c = 0 or, for even d, of c = 1.
    """
    c, j, k, s, t = np.ogrid[: 2 - d % 2, :d, :d, :d, :d]
    return np.asarray(((c - j - k - s) % d == 0) * root(d, t * (k - j)) / d).reshape(
        -1, d, d, d * d
    )


@lru_cache(maxsize=1 << 16)
def _shifts(indices: Indices, d: int) -> list[Indices]:
    return [tuple(sorted((j + k) % d for j in indices)) for k in range(d)]


def averaged(left: Indices, right: Indices, d: int) -> Monomial:
    """Return the name of a monomial's average over φ, Xφ, X²φ, …: the least of its shifts.

    If φ is a solution then so is Xφ, so identities need only hold for these averages.
    """
    return min(zip(_shifts(left, d), _shifts(right, d), strict=True))


def times_expectation(gap: Point, monomial: Monomial, d: int) -> Iterator[tuple[Monomial, complex]]:
    """Yield the averaged terms of <φ|W_gap|φ> times a monomial."""
    (s, t), (left, right) = gap, monomial
    for j, phase in enumerate(root(d, t * np.arange(d)).tolist()):
        yield averaged((*left, (j + s) % d), (*right, j), d), phase


def norm_power(d: int, degree: int) -> Counter[Monomial]:
    """Return the averaged terms of <φ|φ>^degree."""
    return Counter(averaged(indices, indices, d) for indices in product(range(d), repeat=degree))
