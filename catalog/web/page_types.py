"""What every page takes and returns, and how it refuses work that is past its limits."""

import re
import time
from dataclasses import dataclass, field
from typing import Any, NamedTuple
from urllib.parse import urlencode

from catalog.algebra.gpm import GpmSet
from catalog.errors import CatalogError, InputError
from catalog.formats.ranges import parse_range, without_thousands
from catalog.system.shell import quoted

MAX_PAGE_N = 24
PAGE_SECONDS = 10.0
COMMAND_IN_MESSAGE = re.compile(r"`(catalog (?:[^`']|'[^']*')*)`")
"""A backtick of the visitor's own stands in quotes within a command, and stays."""


class TooMuchWork(CatalogError):
    """A request that is sound, but past what a page may do."""


@dataclass(frozen=True)
class Query:
    """The values in a request's path and query string. Its clock starts when it is made."""

    values: dict[str, str]
    ending: str = ""
    """The format that the path ends in, such as json. It is empty for HTML."""
    started: float = field(default_factory=time.monotonic)

    @property
    def wants_json(self) -> bool:
        return self.ending == "json"

    def is_late(self) -> bool:
        """Say whether the page has used up its time, and must start no further step."""
        return time.monotonic() - self.started >= PAGE_SECONDS

    def text(self, name: str) -> str:
        """Return a value, which is empty if it was not given."""
        return self.values.get(name, "").strip()

    def number(self, name: str, default: str = "") -> int:
        """Return a value that must be one whole number."""
        first, *others = parse_range(without_thousands(self.text(name) or default), name)
        if others:
            raise InputError(f"{name} takes one number here")
        return first


@dataclass
class Page:
    """A template's values, and the records that stand for them in JSON."""

    template: str
    values: dict[str, Any]
    records: list[Any] = field(default_factory=list)
    next: str | None = None


class Download(NamedTuple):
    """A whole file, whose name gives its type."""

    name: str
    text: str


def class_url(label: str | None, gpms: GpmSet) -> str:
    """Return the address of a class: by its label if it has one, and otherwise by a set."""
    return f"/class/{label}" if label else "/lookup?" + urlencode({"set": gpms, "d": gpms.d})


def visitor_command(name: str, *arguments: object) -> str:
    """Return a command for a visitor's own machine, so it names no file of the server's."""
    return " ".join(["catalog", name, *(quoted(str(argument)) for argument in arguments)])


def too_much(reason: str, command: str) -> TooMuchWork:
    """Return the refusal that gives the command to run."""
    return TooMuchWork(f"{reason}, so run this instead: `{command}`")


def without_backticks(message: str) -> str:
    """Return a message as plain text.

    >>> without_backticks("run `catalog lookup 'a`b'` first")
    "run catalog lookup 'a`b' first"
    """
    return COMMAND_IN_MESSAGE.sub(r"\1", message)
