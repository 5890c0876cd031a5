"""Recognising a GPM in a dense matrix, or in its Bell state."""

from math import isqrt
from typing import Any

import numpy as np

from catalog.algebra.gpm import Gpm
from catalog.algebra.libraries import is_from, is_sparse_matrix, matrix_method
from catalog.errors import InputError
from catalog.formats.tokens import SEVERAL_QUDITS

TOLERANCE = 1e-6
MAX_ENTRIES = 5 * 10**7
TENSOR_PRODUCTS = (
    f"{SEVERAL_QUDITS}, so a tensor product is read only if its whole matrix is one X^s Z^t"
)


def as_array(value: Any, what: str) -> Any:
    """Return the NumPy array behind any library's array, operator or state."""
    if isinstance(value, np.ndarray):
        if np.ma.is_masked(value):
            raise InputError(f"{what} has masked entries")
        return np.asarray(value)
    shape = getattr(value, "shape", ())
    if isinstance(shape, tuple) and np.prod(shape, dtype=float) > MAX_ENTRIES:
        raise InputError(f"{what} has more than {MAX_ENTRIES:,} entries")
    try:
        method = matrix_method(value)
        if method == "full":
            return (value.dag() if value.isbra else value).full()
        if method == "to_unitary_matrix":
            return value.to_unitary_matrix(endian="big")
        if method:
            return np.asarray(getattr(value, method)())
        array = np.asarray(value.toarray() if is_sparse_matrix(value) else value)
        # Like SymPy's, a Sage matrix of integers is no likelier to be pairs than an operator.
        return array.astype(object) if is_from(value, "sage") else array
    except InputError:
        raise
    except (TypeError, ValueError, RuntimeError):
        raise InputError(f"{what} is not a pair (s, t), a matrix or a state") from None


def _gpm_in(matrix: Any) -> Gpm | None:
    """Return the GPM that a square matrix equals up to phase, if there is one.

    Column j of phase·X^s Z^t has one entry, phase·exp(2πitj/d), in row j + s. So column 0 gives s
    and the phase, and column 1 gives t.
    """
    d = len(matrix)
    columns = np.arange(d, dtype=np.int64)
    s = int(np.argmax(np.abs(matrix[:, 0])))
    phase = matrix[s, 0]
    if not abs(abs(phase) - 1) < TOLERANCE:
        return None
    t = round((np.angle(matrix[(s + 1) % d, 1]) - np.angle(phase)) * d / (2 * np.pi)) % d
    rest = matrix.copy()
    rest[(columns + s) % d, columns] -= phase * np.exp(2j * np.pi * (t * columns % d) / d)
    return Gpm(s, t) if np.abs(rest).max() < TOLERANCE else None


def _scaled(array: Any, size: float) -> Any:
    """Divide the parts one by one, as complex division by a denormal number overflows."""
    return array.real / size + 1j * (array.imag / size)


def _gpm_of_ket(ket: Any) -> Gpm | None:
    """Entry j·d + k of a Bell state, for Alice's |j> and Bob's |k>, is its GPM's entry (k, j)."""
    d, largest = isqrt(len(ket)), np.abs(ket).max()
    return _gpm_in(_scaled(ket, largest).reshape(d, d).T) if largest else None


def _gpm_of_density(matrix: Any) -> Gpm | None:
    """If ρ = |ψ><ψ|, then column p of ρ / ρ_pp is |ψ> / ψ_p, whose outer product is ρ / ρ_pp."""
    place = int(np.argmax(np.abs(matrix.diagonal())))
    if not matrix[place, place]:
        return None
    scaled = _scaled(matrix, abs(matrix[place, place]))
    scaled /= scaled[place, place]
    ket = scaled[:, place]
    return (
        _gpm_of_ket(ket) if np.abs(scaled - np.outer(ket, ket.conj())).max() < TOLERANCE else None
    )


def is_state_length(length: int) -> bool:
    """Say whether a ket of this length could be shared by two qudits."""
    return length >= 4 and isqrt(length) ** 2 == length


def _is_composite(number: int) -> bool:
    return any(number % factor == 0 for factor in range(2, isqrt(number) + 1))


def _could_be_lattice_state(ket: Any) -> bool:
    """A product of Bell states has d terms of one size, in whatever order its qudits are."""
    d, sizes = isqrt(ket.size), np.abs(ket) / np.abs(ket).max()
    terms = sizes[sizes > TOLERANCE]
    return _is_composite(d) and len(terms) == d and bool(terms.min() > 1 - TOLERANCE)


def recognise(array: Any, place: int) -> tuple[int, Gpm]:
    """Return d and the GPM of a matrix up to phase, or of a state up to phase and norm."""
    with np.errstate(all="ignore"):
        return _recognise(array, place)


def _recognise(array: Any, place: int) -> tuple[int, Gpm]:
    try:
        array = np.asarray(array, complex)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"element {place} has entries that are not numbers") from None
    if not np.isfinite(array).all():
        raise InputError(f"element {place} is not a GPM: some of its entries are not finite")
    size = max(array.shape, default=0)
    if array.ndim <= 2 and array.size == size and is_state_length(size):
        if gpm := _gpm_of_ket(array.ravel()):
            return isqrt(size), gpm
        raise InputError(
            f"element {place} is not a Bell state, to within {TOLERANCE:g}"
            + (f"; {SEVERAL_QUDITS}" if _could_be_lattice_state(array) else "")
        )
    if array.shape != (size, size) or size < 2:
        raise InputError(
            f"element {place} is neither a pair (s, t), a square matrix, nor a ket of length d^2"
        )
    if gpm := _gpm_in(array):
        return size, gpm
    if is_state_length(size) and (gpm := _gpm_of_density(array)):
        return isqrt(size), gpm
    state = " or the density matrix of a Bell state" if is_state_length(size) else ""
    raise InputError(
        f"element {place} is not a GPM times a phase{state}, to within {TOLERANCE:g}"
        + (f"; {TENSOR_PRODUCTS}" if _is_composite(size) else "")
    )
