"""The polar factors of many small matrices, on which the search for a protocol spends its time.

LAPACK's singular value decomposition is mostly overhead for a 4 × 4 matrix. So a kernel rotates
pairs of rows until all are orthogonal, which is the one-sided Jacobi method (Hestenes, 1958).
"""

import numpy as np
from numpy.typing import NDArray

from catalog.operators.dense import Array
from catalog.system.jit import COMPILES, inner, kernel

_MAX_SIDE = 8
"""If a matrix has more rows and more columns than this, LAPACK is as fast."""
_MAX_SWEEPS = 30


@inner
def _squared_length(row: Array, width: int) -> float:
    total = 0.0
    for x in range(width):
        total += row[x].real ** 2 + row[x].imag ** 2
    return total


@inner
def _sweep(work: Array, squares: NDArray[np.float64], width: int) -> float:
    """Rotate each pair of rows to be orthogonal. Return the largest squared cosine before that."""
    worst = 0.0
    for i in range(len(work)):
        for j in range(i + 1, len(work)):
            product = 0j
            for x in range(width):
                product += work[i, x] * work[j, x].conjugate()
            size = product.real**2 + product.imag**2
            if size <= 1e-30 * squares[i] * squares[j]:
                continue
            worst = max(worst, size / (squares[i] * squares[j]))
            half = (squares[i] - squares[j]) / 2
            ratio = 1 / (half + np.copysign(np.sqrt(half * half + size), half))
            cosine = 1 / np.sqrt(1 + size * ratio * ratio)
            sine = product * (ratio * cosine)
            for x in range(work.shape[1]):
                a, b = work[i, x], work[j, x]
                work[i, x] = complex(cosine * a.real, cosine * a.imag) + sine * b
                work[j, x] = complex(cosine * b.real, cosine * b.imag) - sine.conjugate() * a
            squares[i] += size * ratio
            squares[j] -= size * ratio
    return worst


@kernel("void(complex128[:, :, ::1], complex128[:, :, ::1], boolean[::1])", "the protocol search")
def _wide_factors(matrices: Array, factors: Array, is_done: NDArray[np.bool_]) -> None:
    """Add each wide matrix's polar factor to `factors`, and mark it done unless it is singular."""
    count, height, width = matrices.shape
    # The rotations J act on the matrix and on an identity beside it. The factor is J†·(unit rows).
    work, squares = np.empty((height, width + height), np.complex128), np.empty(height)
    for k in range(count):
        for i in range(height):
            for x in range(width + height):
                work[i, x] = matrices[k, i, x] if x < width else x == width + i
        worst = 1.0
        for _ in range(_MAX_SWEEPS):
            for i in range(height):
                squares[i] = _squared_length(work[i], width)
            if worst < 1e-15:  # the last sweep has squared the cosines
                is_done[k] = squares.min() > 1e-20 * squares.max()
                break
            worst = _sweep(work, squares, width)
        for i in range(height):
            scale = 1 / np.sqrt(squares[i])
            for j in range(height):
                share = work[i, width + j].conjugate() * scale
                for x in range(width):
                    factors[k, j, x] += share * work[i, x]


def _by_lapack(matrices: Array) -> Array:
    left, _, right = np.linalg.svd(matrices, full_matrices=False)
    return np.asarray(left @ right)


def polar(matrices: Array) -> Array:
    """Return U·V† for each matrix U·Σ·V†. It is the isometry that is nearest to the matrix."""
    rows, columns = matrices.shape[-2:]
    if min(rows, columns) > _MAX_SIDE or not COMPILES:
        return _by_lapack(matrices)
    if rows > columns:
        return polar(matrices.swapaxes(-1, -2)).swapaxes(-1, -2)
    stack = np.ascontiguousarray(matrices, complex).reshape(-1, rows, columns)
    factors, is_done = np.zeros_like(stack), np.zeros(len(stack), bool)
    _wide_factors(stack, factors, is_done)
    if not is_done.all():
        factors[~is_done] = _by_lapack(stack[~is_done])
    return factors.reshape(matrices.shape)
