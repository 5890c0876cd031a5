"""Finding `weights`."""

from collections.abc import Iterator

from catalog.locc.methods import Evidence
from catalog.locc.problems import Problem


def solve(problem: Problem) -> Iterator[Evidence]:
    yield from ()
