"""The values in a table's cells, as text. Only the catalogue's own values are ever typeset."""

from collections.abc import Iterable
from enum import StrEnum
from typing import Any

from catalog.algebra.gpm import Gpm, GpmSet


class Notation(StrEnum):
    """How sets are printed."""

    gpm = "gpm"
    pairs = "pairs"

    def of(self, gpms: Iterable[Gpm]) -> str:
        """Write some GPMs.

        >>> [notation.of([Gpm(0, 0), Gpm(2, 1)]) for notation in Notation]
        ['I,X^2Z', '(0,0),(2,1)']
        """
        return ",".join(f"({g.s},{g.t})" if self == Notation.pairs else str(g) for g in gpms)


class Prose(str):
    """The catalogue's own words, with mathematics among them, such as a reason."""


class Pairs(str):
    """Some GPMs, written as pairs."""


class BracedSet:
    """A cell that LaTeX and HTML show as a set in braces, with its elements in the order given."""

    def __init__(self, elements: Iterable[Gpm | str]) -> None:
        self.elements = list(elements)

    def __str__(self) -> str:
        return "{" + ", ".join(map(str, self.elements)) + "}"


def is_set(value: Any) -> bool:
    """Say whether a value is a set, or some GPMs in order."""
    listed = type(value) is tuple and all(isinstance(item, Gpm) for item in value)
    return listed or isinstance(value, GpmSet)


def in_pairs(value: Any) -> Any:
    """Return a cell with any set in it written as pairs."""
    if isinstance(value, BracedSet):
        return BracedSet(
            Notation.pairs.of([g]) if isinstance(g, Gpm) else g for g in value.elements
        )
    if isinstance(value, Generators):
        return Pairs(Notation.pairs.of(value.gpms))
    return Pairs(Notation.pairs.of(value)) if is_set(value) else value


class Generators(str):
    """The one or two GPMs that generate a subgroup."""

    gpms: tuple[Gpm, ...]

    @classmethod
    def of(cls, gpms: Iterable[Gpm]) -> "Generators":
        found = cls(Notation.gpm.of(own := tuple(gpms)))
        found.gpms = own
        return found


def text_of(value: Any) -> str:
    """Write a value as a person reads it, and as the command line reads it back."""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, bytes):
        return value.hex()
    if type(value) is list:
        return "; ".join(map(str, value))
    if type(value) is tuple:
        return f"[{','.join(map(text_of, value))}]"
    return "" if value is None else str(value)


def is_number(value: Any) -> bool:
    """Say whether a cell is set flush right."""
    return type(value) in (int, float)
