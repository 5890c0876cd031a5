"""Everything that the Python API takes as a set."""

import re
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any

from catalog.algebra.gpm import MAX_N, GpmSet, checked_dimension
from catalog.algebra.linear import Matrix
from catalog.errors import InputError
from catalog.notation.text import read

SetLike = GpmSet | str | Iterable[Any]

NEEDS_D = "the dimension is missing: give it with --d, or d= in Python"


def parse_set(gpms: SetLike, d: int | None = None) -> GpmSet:
    """Return the set that text, (s, t) pairs, an n × 2 integer array or d × d matrices describe.

    A GpmSet and matrices carry their own d, which must agree with `d` if that is given too.

    >>> parse_set("{X, Z^-1, I}", d=6) == parse_set([(0, 0), (0, 5), (1, 0)], d=6)
    True
    """
    if isinstance(gpms, GpmSet):
        _agreed(d, gpms.d, "the set")
        return gpms
    if isinstance(gpms, str):
        written = read(gpms)
        if d is None:
            raise InputError(NEEDS_D)
        return written.in_dimension(d)
    try:
        items = list(islice(None if isinstance(gpms, Mapping | bytes) else gpms, MAX_N + 1))  # type: ignore[arg-type]
    except TypeError:
        raise InputError(f"a set is text, pairs or matrices, not {type(gpms).__name__}") from None
    for place, item in enumerate(items):
        if _is_matrix(item):
            from catalog.notation.matrices import recognise

            size, items[place] = recognise(item, place + 1)
            d = _agreed(d, size, f"element {place + 1}")
    if d is None:
        raise InputError(NEEDS_D)
    pairs: list[Any] = [parse_gpm(item, d) if isinstance(item, str) else item for item in items]
    return GpmSet(d, pairs)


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


def _is_matrix(item: Any) -> bool:
    if hasattr(item, "ndim"):
        return bool(item.ndim >= 2)
    rows = isinstance(item, list | tuple) and len(item) > 0
    return rows and all(hasattr(row, "__len__") and not isinstance(row, str) for row in item)


def _agreed(d: int | None, own: int, what: str) -> int:
    if d is not None and checked_dimension(d) != own:
        raise InputError(f"{what} has d = {own}, not {d}")
    return own
