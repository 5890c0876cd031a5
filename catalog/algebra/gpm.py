"""Generalized Pauli matrices as points of Z_d², and sets of them."""

import operator
import sys
from collections.abc import Iterable, Iterator, Sequence, ValuesView
from contextlib import suppress
from dataclasses import dataclass, fields, is_dataclass
from functools import lru_cache, partial
from math import gcd
from typing import Any, NamedTuple

from catalog.algebra.libraries import matrix_method
from catalog.algebra.residues import modulus
from catalog.errors import InputError

MAX_D = 10**6
MAX_N = 256

Point = tuple[int, int]

# Attributes that identify the operators and states of Cirq, Qiskit and Stim.
_OPERATOR_MARKS = ("_unitary_", "pauli_int_dict", "qubits", "num_qubits")
# Attributes that identify arrays, and SymPy's tuples and points.
_ORDER_MARKS = ("__array__", "__array_interface__", "tolist", "_length_", "tuple_count", "is_Point")


class Gpm(NamedTuple):
    """The matrix X^s Z^t, up to phase.

    >>> print(Gpm(3, 1))
    X^3Z
    """

    s: int
    t: int

    def __str__(self) -> str:
        return point_text(self)


@lru_cache(maxsize=1 << 14)
def point_text(point: Point) -> str:
    """Write a point the way the catalogue does: no spaces, and no exponent 1."""
    s, t = point
    x, z = {0: "", 1: "X"}.get(s, f"X^{s}"), {0: "", 1: "Z"}.get(t, f"Z^{t}")
    return x + z or "I"


def whole_number(value: Any, what: str) -> int:
    """Convert an integer, an integral float, or an array of one such element to a Python int."""
    if type(value) is int:
        return value
    number = value.item() if getattr(value, "size", None) == 1 and hasattr(value, "item") else value
    if not isinstance(number, bool | str | bytes):
        with suppress(TypeError):
            return operator.index(number)
        with suppress(TypeError, ValueError, OverflowError):
            # From 2^53 on, a float may not be the number that was meant.
            if complex(number) == (whole := int(complex(number).real)) and abs(whole) < 2**53:
                return whole
    raise InputError(f"{what} must be a whole number, not {value!r:.40}")


def checked_dimension(d: int) -> int:
    """Return d if it is within the limits."""
    d = whole_number(d, "d")
    if not 2 <= d <= MAX_D:
        raise InputError(f"d must be from 2 to {MAX_D:,}, not {d}")
    return d


def checked_family(d: int, n: int, max_n: int | None = MAX_N) -> tuple[int, int]:
    """Return d and n if sets of n GPMs exist in dimension d and are within the limits."""
    d, n = checked_dimension(d), whole_number(n, "n")
    if n < 1:
        raise InputError(f"a set needs at least one element: n must be 1 or more, not {n}")
    if n > d * d:
        raise InputError(f"n = {n} is more than the d^2 = {d * d} GPMs that exist for d = {d}")
    if max_n is not None and n > max_n:
        raise InputError(f"n must be at most {max_n}, not {n}")
    return d, n


def checked_limit(limit: int | None) -> int | None:
    """Return a limit on the length of a stream, in the form that `islice` takes."""
    if limit is None:
        return None
    if (limit := whole_number(limit, "the limit")) < 0:
        raise InputError(f"the limit must be 0 or more, not {limit}")
    return min(limit, sys.maxsize)


def is_operator(value: Any) -> bool:
    """Say whether a value is another library's operator or state."""
    return not isinstance(value, type) and (
        any(hasattr(value, mark) for mark in _OPERATOR_MARKS) or matrix_method(value) is not None
    )


def is_ordered(value: Any) -> bool:
    """Say whether iterating a value is known to give its entries in order, not bytes or keys."""
    if isinstance(value, memoryview):
        return value.format not in "Bbc"
    if isinstance(value, str | bytes | bytearray | type) or is_operator(value):
        return False
    if isinstance(value, Sequence | ValuesView):
        return True
    kind = type(value)
    if isinstance(value, Iterator) and kind.__module__ in ("builtins", "itertools"):
        return not kind.__name__.startswith(("set", "dict_key", "byte"))
    if is_dataclass(value):
        return [field.name for field in fields(value)] in (["s", "t"], ["x", "z"])
    return not hasattr(kind, "columns") and any(
        getattr(value, m, False) is not False for m in _ORDER_MARKS
    )


def _names_z_first(element: Any) -> bool:
    """Say whether a named tuple, or a frame's row, has its exponents in the order t, s."""
    names = element.keys() if hasattr(element, "keys") else getattr(element, "_fields", ())
    return [str(name).lower() for name in names] in (["z", "x"], ["t", "s"])


def reduced(element: Iterable[int], d: int) -> Gpm:
    """Return an ordered pair of whole numbers, modulo d."""
    is_known = type(element) in (tuple, Gpm, list)
    if not is_known and (is_known := is_ordered(element)) and _names_z_first(element):
        raise InputError("this element names Z's exponent first; parse_set reads it by its names")
    if not is_known and is_operator(element):
        raise InputError(
            f"a pair (s, t) is needed here, and {type(element).__name__} is an operator or state; "
            "parse_set reads those, but a tensor product only if its whole matrix is a GPM"
        )
    try:
        s, t = element if is_known else ()
    except (TypeError, ValueError):
        raise InputError(
            f"an element must be an ordered pair (s, t), not {element!r:.40}"
        ) from None
    if type(s) is not int or type(t) is not int:
        for size in {modulus(s, "an exponent"), modulus(t, "an exponent")} - {None, d}:
            raise InputError(f"numbers modulo {size} are exponents only for d = {size}, not {d}")
    return Gpm(whole_number(s, "an exponent") % d, whole_number(t, "an exponent") % d)


@dataclass(frozen=True, slots=True, init=False, repr=False)
class GpmSet:
    """A set of distinct GPMs in dimension d, sorted by (s, t). Equal sets have equal d.

    >>> print(GpmSet(6, [(1, 0), (0, 0), (0, -1)]))
    I,Z^5,X
    """

    d: int
    elements: tuple[Gpm, ...]

    def __init__(self, d: int, elements: Iterable[Iterable[int]]) -> None:
        d = checked_dimension(d)
        seen: dict[Gpm, int] = {}
        try:
            numbered = enumerate(elements, 1)
        except TypeError:
            raise InputError(f"the elements are a list of pairs, not {elements!r:.40}") from None
        for place, element in numbered:
            gpm = reduced(element, d)
            if seen.setdefault(gpm, place) != place:
                raise InputError(f"elements {seen[gpm]} and {place} are both {gpm} for d = {d}")
            if place > MAX_N:
                raise InputError(f"a set has at most {MAX_N} elements")
        checked_family(d, len(seen))
        object.__setattr__(self, "d", d)
        object.__setattr__(self, "elements", tuple(sorted(seen)))

    @property
    def n(self) -> int:
        """The number of elements."""
        return len(self.elements)

    def __len__(self) -> int:
        return len(self.elements)

    def __iter__(self) -> Iterator[Gpm]:
        return iter(self.elements)

    def __str__(self) -> str:
        return ",".join(map(point_text, self.elements))

    def __repr__(self) -> str:
        return f"parse_set('{self}', d={self.d})"


_as_gpm = partial(tuple.__new__, Gpm)


def trusted_set(d: int, points: Iterable[Point]) -> GpmSet:
    """Wrap points that are already reduced, distinct and sorted, without checking them again."""
    gpms = object.__new__(GpmSet)
    object.__setattr__(gpms, "d", d)
    object.__setattr__(gpms, "elements", tuple(map(_as_gpm, points)))
    return gpms


@lru_cache(maxsize=1 << 14)
def _stored_point(text: str) -> Point:
    x_part, z, z_power = text.partition("Z")
    return (int(x_part[2:] or 1) if x_part[:1] == "X" else 0), (int(z_power[1:] or 1) if z else 0)


def stored_set(d: int, text: str) -> GpmSet:
    """Parse the output of `str` on a set, without validation. User input goes to `parse_set`."""
    return trusted_set(d, map(_stored_point, text.split(",")))


def differences(points: Iterable[Point], origin: Point, d: int) -> list[Point]:
    """Return the points translated so that `origin` becomes I."""
    s0, t0 = origin
    return [((s - s0) % d, (t - t0) % d) for s, t in points]


def essential_order(gpm: Point, d: int) -> int:
    """Return the least k > 0 with gpm^k proportional to I (arXiv:2303.13304v3, Definition 2).

    >>> essential_order(Gpm(4, 0), d=6)
    3
    """
    d = checked_dimension(d)
    return d // gcd(*reduced(gpm, d), d)


def essential_power(gpm: Point, d: int) -> int:
    """Return d over the essential order, or 0 for I itself (arXiv:2303.13304v3, Definition 2).

    >>> essential_power(Gpm(4, 0), d=6)
    2
    """
    d = checked_dimension(d)
    return d // essential_order(gpm, d) % d


def well_formed(d: Any, n: Any, written: Any) -> GpmSet | None:
    """Return the set, if the text is exactly how the catalogue writes n GPMs in dimension d."""
    try:
        gpms = GpmSet(d, stored_set(d, written))
    except (ValueError, TypeError, AttributeError):
        return None
    return gpms if (str(gpms), gpms.n) == (written, n) else None
