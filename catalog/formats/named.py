"""Exponents that come with names: the columns of a frame or a query, or the fields of a row."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from typing import Any

from catalog.algebra.gpm import MAX_N, whole_number
from catalog.errors import InputError

_NAME = re.compile(r"(?:exp(?:onent)?|pow(?:er)?)?(?:of)?([xszt])(?:exp(?:onent)?|pow(?:er)?)?")
_ROLES = {"x": "X", "s": "X", "z": "Z", "t": "Z"}
_SUGGESTIONS = {
    "X": re.compile(r"(?<![a-z])(?:s|[a-z]?x|x[a-z])(?![a-z])|shift"),
    "Z": re.compile(r"(?<![a-z])(?:t|[a-z]?z|z[a-z])(?![a-z])|clock|phase|boost"),
}
_ROW_NUMBERS = ("index", "unnamed0", "position")
ADVICE = "name them x and z, for the exponents of X and of Z"


def _plain(name: object) -> str:
    return re.sub(r"[\W_]", "", str(name)).lower()


def _role(name: object) -> str | None:
    found = _NAME.fullmatch(_plain(name))
    return _ROLES[found[1]] if found else "d" if _plain(name) == "d" else None


def _suggests(name: object, matrix: str) -> bool:
    words = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", str(name)).lower()
    return bool(_SUGGESTIONS[matrix].search(words))


def names_matter(names: Sequence[object]) -> bool:
    """Say whether values with these names must not simply be taken in the order s, t.

    That is so if a name is an exponent's, or suggests the other order, as in (clock, shift).
    """
    backwards = len(names) == 2 and (_suggests(names[0], "Z") or _suggests(names[1], "X"))
    return backwards or any(_role(name) in ("X", "Z") for name in names)


def field_names(item: Any) -> list[object]:
    """Return the names in a dict, named tuple, record or series, or nothing if it has none."""
    for attribute in ("_fields", "__fields__"):  # named tuples, Spark's rows
        if isinstance(item, Sequence) and hasattr(item, attribute):
            return list(getattr(item, attribute))
    if isinstance(item, Mapping) or (hasattr(item, "keys") and hasattr(item, "__getitem__")):
        return list(item.keys())
    return list(getattr(getattr(item, "dtype", None), "names", None) or [])


def _places(names: Sequence[object]) -> dict[str | None, int]:
    """Return where X's exponent, Z's and maybe d stand. Any other name could change the meaning."""
    used = {k: _role(name) for k, name in enumerate(names) if _plain(name) not in _ROW_NUMBERS}
    if sorted(map(str, used.values())) not in (["X", "Z"], ["X", "Z", "d"]):
        listed = ", ".join(map(str, names))
        raise InputError(f"it is not clear what {listed:.80} are; keep two, and {ADVICE}")
    return {role: place for place, role in used.items()}


def named_pair(item: Any) -> tuple[tuple[Any, Any], int | None] | None:
    """Return the pair, and any d, in a dict, named tuple, record or series with such names."""
    if _is_labelled_array(item) and item.ndim == 1:
        item = item.to_pandas()
    elif _is_typed_column(item) and len(item) == 1:
        (item,) = _values(item)
    elif _is_frame(item) and names_matter(_column_names(item)):
        item, *others = _frame_rows(item) or [None]
        if others or item is None:
            raise InputError("an element is one row of a frame; give a whole frame as the set")
    if not names_matter(names := field_names(item)):
        return None
    if isinstance(item, Mapping):
        if hasattr(item, "__truediv__"):  # a linear combination, whose values are coefficients
            return None
        item = list(item.values())
    if getattr(getattr(item, "dtype", None), "names", None):
        if item.size != 1:
            raise InputError(f"an element is one record, not an array of {item.size} records")
        item = item.ravel()[0] if hasattr(item, "ravel") else item
    places, values = _places(names), list(item)
    d = whole_number(values[places["d"]], "d") if "d" in places else None
    return (values[places["X"]], values[places["Z"]]), d


def named_rows(value: Any) -> list[Any] | None:
    """Return the elements in a frame, a column or a query's result, with their names.

    Return None for anything else, and for a frame without names, which is just an array.
    """
    kind = type(value)
    if hasattr(kind, "collect") and hasattr(kind, "columns"):  # Polars, Spark
        raise InputError(f"this {kind.__name__} has not been computed; give its .collect()")
    if hasattr(kind, "fetchall") and getattr(value, "description", None):
        return _query_rows(value)
    if _is_frame(value):
        return _frame_rows(value)
    if hasattr(kind, "levels") and names_matter(value.names):  # pandas's MultiIndex
        return _named(list(value.names), value)
    if _is_labelled_array(value) and value.ndim == 2:
        frame = value.to_pandas()
        is_named = names_matter(list(frame.columns)) or names_matter(list(frame.index))
        return _frame_rows(frame) if is_named else None
    return list(_values(value)) if _is_typed_column(value) else None


def _is_typed_column(value: Any) -> bool:
    """Say whether a value is a column of Arrow or Polars, whose structs NumPy strips of names."""
    is_polars = hasattr(getattr(value, "dtype", None), "is_nested")
    return is_polars or (hasattr(type(value), "to_pylist") and not _is_frame(value))


def _is_labelled_array(value: Any) -> bool:
    """Say whether a value is one of xarray's arrays."""
    return all(hasattr(type(value), name) for name in ("coords", "to_pandas", "ndim"))


def _is_frame(value: Any) -> bool:
    """Say whether iterating over a value would give its columns, and not its rows."""
    columns = getattr(value, "columns", None)  # of a Sage matrix, this is a method
    return isinstance(columns, Iterable) and hasattr(value, "__getitem__")


def _column_names(frame: Any) -> list[Any]:
    return list(frame.column_names if hasattr(type(frame), "column_names") else frame.columns)


def _values(column: Any) -> Any:
    """Return a column's values as Python's own, which Arrow and Polars give on request."""
    for method in ("to_pylist", "to_list"):
        if hasattr(type(column), method):
            return getattr(column, method)()
    if not hasattr(type(column), "__iter__"):
        raise InputError(f"a column of the type {type(column).__name__} cannot be read; give lists")
    return column


def _named(names: list[Any], rows: Iterable[Any]) -> list[Any]:
    """Return the rows as elements: dicts, or the values themselves if there is one column."""
    if len(names) != 1:
        _places(names)
        return [dict(zip(names, row, strict=True)) for row in islice(rows, MAX_N + 1)]
    if _plain(names[0]) in ("set", "sets") or _plain(names[0]).endswith("representative"):
        raise InputError(f"the column {names[0]} holds several sets; give one of them")
    return [row[0] for row in islice(rows, MAX_N + 1)]


def _frame_rows(frame: Any) -> list[Any] | None:
    names = _column_names(frame)
    if names == list(range(len(names))):
        transposed = hasattr(frame, "iloc") and names_matter(list(frame.index))
        return _frame_rows(frame.T) if transposed else None
    if len(names) != 1:
        _places(names)  # before a column is fetched by a name that two of them may share
    return _named(names, zip(*(_values(frame[name]) for name in names), strict=True))


def _query_rows(result: Any) -> list[Any] | None:
    """Read a DuckDB relation as a frame, and a database's cursor as a list of named tuples."""
    names = [column[0] for column in result.description]
    if hasattr(type(result), "limit"):  # fetching from the relation itself would use it up
        return _named(names, result.limit(MAX_N + 1).fetchall())
    if not names_matter(names):
        return None
    rows = result.fetchmany(MAX_N + 1)
    return _named(names, (row.values() if isinstance(row, Mapping) else row for row in rows))
