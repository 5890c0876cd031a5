"""Numbers that bring their own modulus: those of galois, SymPy, FLINT, Sage and the like."""

from typing import Any

from catalog.errors import InputError

PLAIN_TYPES = frozenset((int, float, complex, str))


def _whole(owner: Any, name: str) -> int | None:
    """Return an attribute, or what the method of that name gives, if it is a whole number."""
    value: Any = getattr(owner, name, None)
    try:
        value = value() if callable(value) else value
        return int(value) if hasattr(type(value), "__index__") else None
    except (TypeError, ValueError, NotImplementedError):
        return None


def modulus(value: Any, what: str) -> int | None:
    """Return m for a number modulo m or an array of them. Refuse a field that is not prime."""
    if type(value) in PLAIN_TYPES:
        return None
    # galois describes the field in the class, and Sage in a number's parent.
    has_parent = all(callable(getattr(type(value), name, None)) for name in ("parent", "base_ring"))
    for field in (type(value), *([value.parent()] if has_parent else [])):
        if prime := _whole(field, "characteristic"):
            if (order := _whole(field, "order") or prime) != prime:
                raise InputError(
                    f"{what} is over GF({order}), which describes several qudits of dimension "
                    f"{prime}, and does not add as exponents modulo {order} do. For one qudit, "
                    "give plain integers"
                )
            return prime
    if hasattr(value, "__len__"):  # pandas has a method `mod`, and columns as attributes
        return None
    return _whole(value, "modulus") or _whole(value, "mod")
