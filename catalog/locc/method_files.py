"""What a method's file offers. mypy holds each file to this where `methods.py` names the file.

Nothing here is needed at run time, so a lookup imports no solver and no NumPy for it.
"""

from collections.abc import Callable, Iterable
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import TYPE_CHECKING, Any, Protocol

from catalog.algebra.gpm import GpmSet

if TYPE_CHECKING:
    from catalog.locc.phrases import Setting
    from catalog.locc.problems import Problem
    from catalog.locc.subgroups import Part
    from catalog.locc.turns import Turn
    from catalog.operators.dense import Array

Evidence = dict[str, Any]

Solver = Callable[["Problem"], Iterable[Evidence]]
"""Yields evidence about `problem.gpms`, which is then checked."""

Words = Callable[[Evidence, "Setting"], list[str]]
"""Returns paragraphs about the reader's own set."""


class _File(Protocol):
    def reason(self, evidence: Evidence, setting: "Setting") -> str:
        """Return one line about the reader's own set, which fits a cell of a table."""


class OneWayYesFile(_File, Protocol):
    """The file of a method that shows one message to be enough."""

    def vector(self, evidence: Evidence, gpms: GpmSet) -> "Array":
        """Return φ for the set that the evidence is about."""

    @property
    def words(self) -> Words | None:
        """The protocol in words, or None if it measures GPMs, which `narration.py` tells."""


class TwoWayYesFile(_File, Protocol):
    """The file of a method that shows some number of messages to be enough."""

    def protocol(self, evidence: Evidence, d: int, states: "Part") -> "Turn":
        """Return the first turn of the protocol for the states that the evidence is about."""

    @property
    def words(self) -> Words | None:
        """The protocol in words, or None if it measures GPMs, which `narration.py` tells."""


class NoFile(_File, Protocol):
    """The file of a method of no, for either question."""

    def proof(self, evidence: Evidence, setting: "Setting") -> list[str]:
        """Return the proof as paragraphs. One that is by computer says what was checked."""


MethodFile = OneWayYesFile | TwoWayYesFile | NoFile


def importer(package: str) -> Callable[[str], ModuleType]:
    """Return a `__getattr__` that makes a package import each of its files on first use."""

    def imported(name: str) -> ModuleType:
        if not find_spec(f"{package}.{name}"):
            raise AttributeError(f"{package} has no file {name}.py")
        return import_module(f"{package}.{name}")

    return imported
