"""Telling which library an object is from, without importing any.

A method's name does not say what it does. Qiskit's `to_matrix` gives an operator's own matrix, but
Sage's gives that of multiplying by it. So a method is called only on an object that is known by its
class, or by a second attribute that goes with the method.
"""

from typing import Any

# Each method that gives an operator's matrix, its library, and the attributes that go with it.
_MATRIX_METHODS = {
    "full": ("qutip", ["isket"]),
    "to_unitary_matrix": ("stim", []),
    "to_matrix": ("qiskit", ["num_qubits", "qubit_count"]),  # the second is Braket's
}


def is_from(value: Any, library: str) -> bool:
    """Say whether a value's class, or one that it extends, belongs to a library."""
    return any(str(kind.__module__).partition(".")[0] == library for kind in type(value).__mro__)


def matrix_method(value: Any) -> str | None:
    """Return the name of the method that is known to give an operator's matrix, if there is one."""
    for method, (library, marks) in _MATRIX_METHODS.items():
        if hasattr(value, method) and (
            is_from(value, library) or any(hasattr(value, mark) for mark in marks)
        ):
            return method
    return "_unitary_" if hasattr(value, "_unitary_") else None  # Cirq's protocol


def is_sparse_matrix(value: Any) -> bool:
    """Say whether a value is one of SciPy's sparse matrices."""
    return hasattr(value, "toarray") and hasattr(value, "nnz")


def is_sage_vector(value: Any) -> bool:
    """Say whether a value is one of Sage's vectors, which yields its entries in order."""
    return hasattr(value, "dot_product") and is_from(value, "sage")
