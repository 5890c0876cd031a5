"""The entries among the named arrays of a MATLAB or NumPy file."""

from collections.abc import Iterator
from itertools import count
from typing import Any

import numpy as np

from catalog.algebra.gpm import GpmSet, checked_dimension
from catalog.errors import InputError
from catalog.notation.arrays import is_whole
from catalog.notation.inputs import sets_in_array
from catalog.progress import notes
from catalog.setfiles.entries import Entry, is_dimension_name

_MOST_DEPTH = 4


def _as_one_set(array: Any, d: int | None) -> dict[GpmSet, str]:
    try:
        return sets_in_array(array, d)
    except InputError:
        return {}


def _is_more_than_an_element(cell: Any) -> bool:
    """Say whether a cell could only be meant as a whole set."""
    cell = np.asarray(cell)
    if cell.dtype.kind == "U":
        return cell.size > 1 or any(sign in str(cell) for sign in ",;.S")
    if cell.ndim == 2 and cell.dtype.kind != "O":
        return len(cell) > 1 and cell.shape[1] == 2 and is_whole(cell)
    return bool(cell.ndim > 1)


def _parts(array: Any, matlab: bool) -> list[Any] | None:
    """Return the sets in an array that is not one set, if it looks like several."""
    if array.dtype.kind in "OU":
        cells = list(array.ravel(order="F" if matlab else "C"))
        return cells if any(map(_is_more_than_an_element, cells)) else None
    if array.ndim == 3 and is_whole(array):
        first, last = array.shape[2] == 2, array.shape[1] == 2 and matlab
        if first and last and len(array) > 1:
            raise InputError("either end of this array could number its sets; use a cell array")
        return list(array if first else np.moveaxis(array, 2, 0)) if first or last else None
    return list(np.moveaxis(array, 3, 0) if matlab else array) if array.ndim == 4 else None


def _sets(
    name: str, value: Any, d: int | None, matlab: bool, depth: int = 0
) -> Iterator[tuple[str, Any]]:
    """Yield each set in a variable, or the error that stands for it, with its name."""
    if isinstance(value, np.ndarray) and value.dtype.kind == "U" and value.size == 1:
        value = value.item()
    parts = None
    if isinstance(value, np.ndarray) and depth < _MOST_DEPTH:
        found = _as_one_set(value, d)
        try:
            if matlab and len(found) > 1:  # SciPy writes MAT-files too, in NumPy's order
                ways = " or ".join(f"{gpms} (with {meaning})" for gpms, meaning in found.items())
                raise InputError(f"this array could be {ways}; save its matrices as a cell array")
            parts = None if found else _parts(value, matlab)
        except InputError as problem:
            value = problem
    if parts is None:
        yield name, value
    for place, part in enumerate(parts or []):
        index = f"{{{place + 1}}}" if matlab else f"[{place}]"
        yield from _sets(name + index, part, d, matlab, depth + 1)


def entries(variables: dict[str, Any], default: int | None, matlab: bool) -> Iterator[Entry]:
    """Yield an entry for each set, numbered from 1, with its variable's name as its id.

    A value that is an InputError is a variable that could not be read.
    """
    dimensions = [value for name, value in variables.items() if is_dimension_name(name)]
    if len({checked_dimension(value) for value in dimensions}) > 1:
        raise InputError("two variables both give d; keep one")
    d, numbers = checked_dimension(dimensions[0]) if dimensions else None, count(1)
    for name, value in variables.items():
        if is_dimension_name(name):
            continue
        if isinstance(value, np.ndarray) and value.size == 1 and value.dtype.kind in "biufc":
            notes.info("The variable %.60s is a single number, and is not used.", name)
            continue
        for own, found in _sets(name, value, d or default, matlab):
            if isinstance(found, InputError):
                yield Entry(next(numbers), id=own or None, error=str(found))
            else:
                yield Entry(next(numbers), found, d, own or None)
