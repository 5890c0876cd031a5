"""How long work reports on itself. Notes go to the `catalog` logger."""

import logging
from collections.abc import Callable

Progress = Callable[[str, int, int], None]
"""Called with what is being done, how much of it is done, and how much there is."""

notes = logging.getLogger("catalog")


def silent(what: str, done: int, total: int) -> None:
    """Report nothing."""
