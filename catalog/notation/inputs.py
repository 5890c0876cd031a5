"""Everything that the Python API takes as a set. Other libraries are known by protocol alone."""

import re
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any

from catalog.algebra.gpm import MAX_N, Gpm, GpmSet, checked_dimension
from catalog.algebra.linear import Matrix
from catalog.errors import InputError
from catalog.notation.named import frame_rows, is_frame, named_pair
from catalog.notation.text import read
from catalog.progress import notes

SetLike = GpmSet | str | Iterable[Any]

NEEDS_D = "the dimension is missing: give it with --d, or d= in Python"
_OPERATOR_METHODS = ("full", "_unitary_", "to_matrix")
_ARRAY_METHODS = ("__array__", "__array_interface__", "toarray")


def parse_set(gpms: SetLike, d: int | None = None) -> GpmSet:
    """Return the set that text, (s, t) pairs, matrices or Bell states describe.

    They may come in a list, an array, a frame or a series. A GpmSet, matrices and states carry
    their own d, which must agree with `d` if that is given too.

    >>> parse_set("{X, Z^-1, I}", d=6) == parse_set([(0, 0), (0, 5), (1, 0)], d=6)
    True
    >>> parse_set([[1, 0, 0, 1], [0, 1, 1, 0]])
    parse_set('I,X', d=2)
    """
    if isinstance(gpms, GpmSet):
        _agreed(d, gpms.d, "the set")
        return gpms
    if isinstance(gpms, str):
        written = read(gpms)
        if d is None:
            raise InputError(NEEDS_D)
        return written.in_dimension(d)
    d = None if d is None else checked_dimension(d)
    if isinstance(gpms, list | tuple):
        return _of_items(gpms, d)
    if is_frame(gpms) and (rows := frame_rows(gpms)) is not None:
        return _of_items(rows, d)
    if any(hasattr(gpms, method) for method in _OPERATOR_METHODS):
        raise InputError("this is one operator or state, not a set; put the elements in a list")
    if any(hasattr(gpms, method) for method in _ARRAY_METHODS):
        return _of_array(gpms, d)
    if isinstance(gpms, Mapping) or hasattr(gpms, "keys"):
        raise InputError(
            f"a set is not {type(gpms).__name__}, whose keys are no elements; give its values"
        )
    return _of_items(gpms, d)


def sets_in_array(value: Any, d: int | None) -> dict[GpmSet, str]:
    """Return the set that each reading of an array gives, likeliest first, with that reading."""
    from catalog.notation.arrays import readings
    from catalog.notation.matrices import as_array

    found: dict[GpmSet, str] = {}
    problems = []
    for meaning, items in readings(as_array(value, "the array"), d):
        try:
            found.setdefault(_of_items(items, d), meaning)
        except InputError as problem:
            problems.append(problem)
    if not found:
        raise problems[0]
    return found


def _of_array(value: Any, d: int | None) -> GpmSet:
    """Only a d × d × d stack can be two sets. In NumPy it is defined to be a list of matrices."""
    (gpms, meaning), *others = sets_in_array(value, d).items()
    for other, way in others:
        notes.info("The array is read as %s, with %s. With %s it is %s.", gpms, meaning, way, other)
    return gpms


def _of_items(gpms: Any, d: int | None) -> GpmSet:
    try:
        items = list(islice(None if isinstance(gpms, bytes) else gpms, MAX_N + 1))  # type: ignore[arg-type]
    except TypeError:
        raise InputError(f"a set is text, pairs or matrices, not {type(gpms).__name__}") from None
    for place, item in enumerate(items, 1):
        items[place - 1], own = _element(item, place)
        if own is not None:
            d = _agreed(d, own, f"element {place}")
    if d is None:
        raise InputError(NEEDS_D)
    return GpmSet(d, [parse_gpm(item, d) if isinstance(item, str) else item for item in items])


def _element(item: Any, place: int) -> tuple[Any, int | None]:
    """Return an item as text or as a pair, and its d if it has one."""
    is_list = isinstance(item, list | tuple)
    if isinstance(item, str | Gpm):
        return item, None
    if (
        type(item) not in (list, tuple)
        and not hasattr(item, "toarray")
        and (pair := named_pair(item))
    ):
        return pair
    if is_list and len(item) < 4 and not any(hasattr(part, "__len__") for part in item):
        return item, None
    if not (is_list or any(hasattr(item, method) for method in _OPERATOR_METHODS + _ARRAY_METHODS)):
        return item, None
    from catalog.notation.matrices import as_array, recognise

    array = as_array(item, f"element {place}")
    if array.size == 1:  # MATLAB's text comes in an array; anything else is refused later
        return array.item(), None
    if array.size == 2:
        return array.ravel().tolist(), None
    d, gpm = recognise(array, place)
    return gpm, d


def parse_gpm(text: str, d: int) -> tuple[int, int]:
    """Return the one GPM that a text names."""
    gpms = read(text).in_dimension(d)
    if gpms.n != 1:
        raise InputError(f"one GPM is needed here, and {gpms} is {gpms.n} of them")
    return gpms.elements[0]


def parse_matrix(text: str) -> Matrix:
    """Return the 2 × 2 matrix whose rows a text lists."""
    rows = read(text).elements if re.fullmatch(r"[\W\d]*[(\[{;][\W\d]*", text[:200]) else []
    if len(rows) != 2:
        raise InputError(
            f"a matrix is two rows of two numbers, as in [[1,0],[1,1]], not {text:.40}"
        )
    return rows[0][:2], rows[1][:2]


def _agreed(d: int | None, own: int, what: str) -> int:
    if d is not None and checked_dimension(d) != own:
        raise InputError(f"{what} has d = {own}, not {d}")
    return own
