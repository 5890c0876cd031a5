"""How long work reports on itself. Notes go to the `catalog` logger."""

import logging
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

Item = TypeVar("Item")

Progress = Callable[[str, int, int], None]
"""Called with what is being done, how much of it is done, and how much there is."""

notes = logging.getLogger("catalog")


def silent(what: str, done: int, total: int) -> None:
    """Report nothing."""


def about(name: str, progress: Progress) -> Progress:
    """Return a callback that says which set or class the work is on."""
    return lambda what, done, total: progress(f"{name}: {what}", done, total)


def tracked(items: Iterable[Item], what: str, total: int, progress: Progress) -> Iterator[Item]:
    """Pass a stream through, reporting how far it has got."""
    for done, item in enumerate(items):
        progress(what, done, total)
        yield item
