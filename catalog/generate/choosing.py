"""Choosing several families at once."""

from collections.abc import Iterable

from catalog.algebra.gpm import MAX_N, checked_dimension, checked_family, whole_number
from catalog.errors import InputError
from catalog.progress import notes

MAX_FAMILIES = 10_000

Numbers = int | Iterable[int]


def _numbers(value: Numbers, what: str) -> list[int]:
    is_scalar = getattr(value, "ndim", None) == 0
    values = value if isinstance(value, Iterable) and not is_scalar else [value]
    numbers = list(dict.fromkeys(whole_number(number, what) for number in values))
    if not numbers:
        raise InputError(f"no value of {what} was given")
    return numbers


def chosen_dimensions(d: Numbers) -> list[int]:
    """Check one or several d."""
    return list(map(checked_dimension, _numbers(d, "d")))


def chosen_families(d: Numbers, n: Numbers, max_n: int | None = MAX_N) -> list[tuple[int, int]]:
    """Check every d and n, then return each pair that has sets: n ≤ d²."""
    dimensions, sizes = chosen_dimensions(d), _numbers(n, "n")
    if len(dimensions) * len(sizes) > MAX_FAMILIES:
        raise InputError(f"choose at most {MAX_FAMILIES:,} families at once")
    for size in sizes:
        if size <= max(dimensions) ** 2 or size == min(sizes):
            checked_family(max(dimensions), size, max_n)
    if max(sizes) > min(dimensions) ** 2:
        notes.info("Leaving out each (d, n) with n > d^2, which has no sets.")
    return [(d, n) for d in dimensions for n in sizes if n <= d * d]
