"""How many classes have each verdict, for a family's page and for the home page."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from catalog.locc.known import KnownAnswers
from catalog.records import Census
from catalog.store.reader import Reader
from catalog.store.verdict_rows import counts_by_answer

Tally = Counter[str | None]
"""The classes that are yes, numerical, no, unknown or, under None, not computed."""


def _kind(answer: str | None, exact: bool | None) -> str | None:
    return "numerical" if answer == "yes" and not exact else answer


@dataclass
class StoredTallies:
    """The verdicts that have rows in the file."""

    one_way: Tally = field(default_factory=Tally)
    locc: Tally = field(default_factory=Tally)
    beyond_one_way: Tally = field(default_factory=Tally)
    """The two-way verdicts of the classes with n ≤ d for which one message is not enough."""


def stored_tallies(reader: Reader, families: Iterable[tuple[int, int]]) -> StoredTallies:
    """Count the rows of verdicts in some families, each given as (d, n)."""
    tallies = StoredTallies()
    for d, n in families:
        for *answers, classes in counts_by_answer(reader, d, n):
            one_way, exact, locc, locc_exact = KnownAnswers(*answers).with_implied()
            tallies.one_way[_kind(one_way, exact)] += classes
            tallies.locc[_kind(locc, locc_exact)] += classes
            if one_way == "no" and n <= d:
                tallies.beyond_one_way[_kind(locc, locc_exact)] += classes
    return tallies


def census_tally(census: Census) -> Tally:
    """Count the one-way verdicts of a census."""
    return Tally(
        {
            "yes": census.yes_count - census.numerical_count,
            "numerical": census.numerical_count,
            "no": census.no_count,
            "unknown": census.unknown_count,
        }
    )
