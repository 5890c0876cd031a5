"""Reading the operators and states of other libraries, which may have several qubits or qudits."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import accumulate
from math import prod
from operator import mul
from typing import Any

import numpy as np

from catalog.algebra.gpm import MAX_D, Gpm
from catalog.algebra.libraries import matrix_method
from catalog.errors import InputError
from catalog.formats.matrices import MAX_ENTRIES, TENSOR_PRODUCTS, TOLERANCE, as_array, recognise
from catalog.progress import notes


def read_operator(item: Any, place: int) -> tuple[Gpm, int]:
    """Return the GPM that an operator's whole matrix or a Bell state is, and its d."""
    what = f"element {place}"
    if hasattr(item, "matrix_iter") and hasattr(item, "to_labels"):
        raise InputError(f"{what} is a list of operators; give it as the set itself")
    if (string := _pauli_string(item)) is not None:
        return _of_pauli_string(*string, what)
    sizes = _sizes(item)
    several = f"{what} acts on {len(sizes)} {'qubits' if set(sizes) == {2} else 'qudits'}"
    if not (matrix_method(item) or hasattr(item, "__array__")):
        start = f"{several} and" if len(sizes) > 1 else what
        raise InputError(
            f"{start} is a {type(item).__name__}, which gives no matrix; give its matrix"
        )
    is_state = _is_state(item)
    # A state's size is checked as an array's is. An operator's matrix may not exist yet.
    if not is_state and any(size**2 > MAX_ENTRIES for size in accumulate(sizes, mul)):
        start = f"{several}, and its matrix" if len(sizes) > 1 else what
        raise InputError(f"{start} has more than {MAX_ENTRIES:,} entries")
    try:
        if not (array := as_array(item, what)).ndim:
            raise InputError(f"{what} gives no unitary matrix")
        d, gpm = recognise(array, place)
    except InputError:
        if len(sizes) < 2 or is_state:
            raise
        raise InputError(f"{several}, and is not a GPM: {TENSOR_PRODUCTS}") from None
    if len(sizes) > 1 and d != prod(sizes) and d not in accumulate(sizes, mul):
        raise InputError(f"{what} has parties of unequal dimensions {sizes}")
    return gpm, d


def check_same_qubits(operators: dict[int, Any]) -> None:
    """Refuse operators, given by their places, unless those that name qubits name the same."""
    named = [(place, qubits) for place, item in operators.items() if (qubits := _qubits(item))]
    for place, qubits in named[1:]:
        if qubits != named[0][1]:
            first, own = (", ".join(map(str, names)) for names in (named[0][1], qubits))
            raise InputError(
                f"elements {named[0][0]} and {place} act on different qubits or qudits, "
                f"({first:.60}) and ({own:.60}); all must act on the same, in the same order"
            )


def note_dropped_identities(operators: dict[int, Any]) -> None:
    """Say so if every operator is a product that may have been written with further qubits."""
    strings = [item for item in operators.values() if _is_sparse_string(item)]
    # A lone X(q) is a string too, and is told from a product by its `pauli`.
    if len(strings) == len(operators) and not all(hasattr(item, "pauli") for item in strings):
        notes.info(
            "Cirq's PauliString drops identities, so the set is read on %.60s alone. "
            "To keep other qubits, use DensePauliString.",
            ", ".join(map(str, _qubits(strings[0]))),
        )


def _is_sparse_string(item: Any) -> bool:
    return hasattr(item, "coefficient") and hasattr(item, "keys") and hasattr(item, "values")


def _qubits(item: Any) -> tuple[Any, ...]:
    """Return the qubits that one of Cirq's operators names, in the order of its matrix."""
    if _is_sparse_string(item):
        return tuple(item.keys())
    qubits = item.all_qubits() if hasattr(item, "all_qubits") else getattr(item, "qubits", ())
    if not isinstance(qubits, tuple | frozenset):
        return ()
    return qubits if isinstance(qubits, tuple) else tuple(sorted(qubits))


def _is_state(item: Any) -> bool:
    """Say whether a value is one of QuTiP's kets or Qiskit's states."""
    if hasattr(item, "isket"):
        return bool(item.isket or item.isbra or item.isoperket)
    return hasattr(item, "purity")


def _sizes(item: Any) -> list[int]:
    """Return the dimension of each qubit or qudit, or nothing if they are not known."""
    if matrix_method(item) == "full":  # QuTiP
        return [int(size) for size in np.ravel(item.dims[1 if item.isbra else 0])]
    if qubits := _qubits(item):
        return [getattr(qubit, "dimension", 2) for qubit in qubits]
    for method in ("_qid_shape_", "output_dims", "dims"):  # Cirq, Qiskit's operators and states
        with suppress(AttributeError, TypeError):
            return list(getattr(item, method)())
    if hasattr(item, "to_unitary_matrix") and hasattr(item, "__len__"):  # Stim
        return [2] * len(item)
    count = getattr(item, "num_qubits", None)
    return [2] * count if isinstance(count, int) else []


def _pauli_string(item: Any) -> tuple[Sequence[str], Any] | None:
    """Return a Pauli string's letters, leftmost factor first, and its coefficient up to phase."""
    if hasattr(item, "to_pauli_string") and hasattr(item, "to_unitary_matrix"):  # Stim's tableau
        with suppress(ValueError):
            item = item.to_pauli_string()
    if hasattr(item, "to_unitary_matrix") and hasattr(item, "sign"):  # Stim
        return ["IXYZ"[code] for code in item], 1
    if hasattr(item, "pauli_mask"):  # Cirq
        return ["IXYZ"[code] for code in item.pauli_mask], item.coefficient
    if _is_sparse_string(item):
        return [str(gate) for gate in item.values()], item.coefficient
    coefficient = 1
    if hasattr(item, "paulis") and len(getattr(item, "coeffs", ())) == 1:  # Qiskit's sum of one
        item, coefficient = item.paulis[0], item.coeffs[0]
    if all(hasattr(item, name) for name in ("to_label", "x", "z")):  # Qiskit
        return item.to_label().lstrip("+-i"), coefficient
    return None


def _of_pauli_string(letters: Sequence[str], coefficient: Any, what: str) -> tuple[Gpm, int]:
    """On n qubits, X on the first is X^(d/2) and Z on the last is Z^(d/2), for d = 2^n.

    No other string is a GPM, as a string's square is a phase. So no matrix is needed.
    """
    if not letters:
        raise InputError(
            f"{what} names no qubits, so its dimension is not known; give an identity gate"
        )
    several = f"{what} acts on {len(letters)} qubits"
    if set(letters[1:]) - {"I", "Z"} or set(letters[:-1]) - {"I", "X"}:
        raise InputError(f"{several}, and is not a GPM: {TENSOR_PRODUCTS}")
    if (d := 1 << len(letters)) > MAX_D:
        raise InputError(f"{several}, so its d is more than {MAX_D:,}")
    with suppress(TypeError):  # a symbol
        if abs(abs(complex(coefficient)) - 1) < TOLERANCE:
            return Gpm(d // 2 * (letters[0] in "XY"), d // 2 * (letters[-1] in "ZY")), d
    raise InputError(f"{what} is not a GPM times a phase: its coefficient is {coefficient}")
