"""`floor` and `regexp`, which SQLAlchemy's expressions need, and which SQLite may lack.

SQLAlchemy adds its own to each connection, but they fail on NULL and on a value of another type.
"""

import math
import re
from collections.abc import Callable

from catalog.errors import InputError

Value = int | float | str | bytes | None


def floor(value: Value) -> int | float | None:
    """Round down. As in SQLite, anything that is not a number gives NULL.

    >>> floor(-0.5), floor("2.5"), floor(1e300), floor("yes"), floor(None)
    (-1, 2, 1e+300, None, None)
    """
    if isinstance(value, str) and re.fullmatch(
        r"\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*", value, re.I | re.A
    ):
        value = float(value)
    if isinstance(value, float):
        return math.floor(value) if abs(value) < 2**63 else value
    return value if isinstance(value, int) else None


def regexp(pattern: Value, value: Value) -> bool | None:
    """Say whether Python's regular expression matches part of a value. NULL gives NULL.

    >>> regexp("^1", 12), regexp("^1", "S1"), regexp(None, "S1")
    (True, False, None)
    """
    if pattern is None or value is None:
        return None
    try:
        return re.search(_text(pattern), _text(value)) is not None
    except (re.error, OverflowError) as error:
        raise InputError(f"{_text(pattern)[:60]!r} is not a regular expression: {error}") from error


def _text(value: Value) -> str:
    return value.decode(errors="replace") if isinstance(value, bytes) else str(value)


CORE_FUNCTIONS: dict[str, tuple[int, Callable[..., object]]] = {
    "floor": (1, floor),
    "regexp": (2, regexp),
}
"""Each function by name, with its number of arguments."""
