"""Numerical tools that several methods share. Whatever they find still goes to the checker."""


def is_numerical_failure(error: ValueError) -> bool:
    """Say whether an error is a factorisation that failed, and not a mistake in the code."""
    from numpy.linalg import LinAlgError  # a lookup imports this package, and does without NumPy

    return isinstance(error, LinAlgError)
