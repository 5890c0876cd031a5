"""Binding the parameters of a user's query as the values that they stand for.

sqlite3 binds any object that has a buffer as a BLOB, which equals no number and no text. NumPy's
scalars and arrays all have one. It also takes names only from a dict, not from other mappings.
"""

import sys
from collections.abc import Mapping
from numbers import Integral
from typing import Any

from catalog.errors import InputError

_NATIVE = (type(None), int, float, str, bytes, bytearray, memoryview)
_NUMBERS_TEXT_AND_OBJECTS = "biufUO"
"""As NumPy's `dtype.kind` names them."""


class NamedParameters(dict[str, Any]):
    """A mapping as sqlite3 needs it. Only the names that a query uses are read from the mapping."""

    def __init__(self, given: Mapping[str, Any]) -> None:
        self._given = given

    def __getitem__(self, name: str) -> Any:
        return _plain(self._given[name])

    def __repr__(self) -> str:
        return repr(self._given)


def bindable(parameters: Any) -> Any:
    """Return a mapping or a sequence of parameters with Python's own values."""
    if isinstance(parameters, Mapping):
        return NamedParameters(parameters)
    return tuple(map(_plain, parameters)) if hasattr(parameters, "__getitem__") else parameters


def _plain(value: Any) -> Any:
    if isinstance(value, _NATIVE):
        return value
    numpy = sys.modules.get("numpy")
    if numpy and isinstance(value, numpy.generic | numpy.ndarray):
        if value.ndim or value.dtype.kind not in _NUMBERS_TEXT_AND_OBJECTS:
            raise _refusal(value)
        item = value.tolist()  # which is None if the value is masked
        return float(item) if isinstance(item, numpy.floating) else _plain(item)
    if isinstance(value, Integral):
        return int(value)
    try:
        memoryview(value).release()
    except TypeError:
        return value  # sqlite3 has an adapter for it, or refuses it
    raise _refusal(value)


def _refusal(value: Any) -> InputError:
    return InputError(
        f"a parameter of a query must be one real number, text or None, not {type(value).__name__}"
        "; for several values, give each a ? of its own, or use SQLAlchemy's in_()"
    )
