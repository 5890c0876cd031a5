"""Reading and writing the rows of verdicts, and of intervals for the chance of success.

Nothing here is checked. Answers read these rows through `query/stored_results.py`.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from sqlalchemy import (
    Connection,
    bindparam,
    case,
    column,
    func,
    literal,
    not_,
    null,
    select,
    union,
    union_all,
)

from catalog.algebra.gpm import GpmSet
from catalog.store.class_rows import matching, scoped_rows, whole_numbers
from catalog.store.reader import Reader
from catalog.store.schema import (
    census_classes,
    censuses,
    distinguishability,
    locc_verdicts,
    metadata,
    success_intervals,
    thresholds,
    u_classes,
    verdicts,
)

_u, _v, _k, _t = u_classes.c, verdicts.c, census_classes.c, thresholds.c

_KEY = "u_representative", "d"
_TWO_WAY_ROW = select(locc_verdicts).where(*matching(locc_verdicts, *_KEY))
_INTERVALS_ROW = select(success_intervals).where(*matching(success_intervals, *_KEY))
_DELETE_TWO_WAY = locc_verdicts.delete().where(*matching(locc_verdicts, *_KEY))

_ONE_WAY_ROWS = union_all(
    select(
        *(_v.one_way, _v.method, _v.exact, _v.ppt_success, _v.skipped, _v.evidence),
        *(literal("verdicts").label("origin"), literal(1).label("preference")),
    ).where(*matching(verdicts, *_KEY)),
    select(
        *(_k.one_way, _k.method, _k.exact, null(), _k.skipped, _k.evidence),
        *(literal("census_classes"), literal(2)),
    ).where(*matching(census_classes, *_KEY)),
    select(
        *(literal("no"), _t.method, literal(1), null(), null(), _t.evidence),
        *(literal("thresholds"), literal(3)),
    ).where(_t.witness == bindparam("u_representative"), _t.d == bindparam("d")),
).order_by(column("exact").desc(), column("one_way").desc(), "preference")
"""Proofs come first, and a numerical "yes" sorts before "unknown"."""


_SIZES_OF_NOES = union(
    *(
        select(size).where(*matching(size.table, "d"), size < bindparam("below"), has_no)
        for size, has_no in (
            (_v.n, _v.one_way == "no"),
            (censuses.c.n, censuses.c.no_count > 0),
            (_t.at_most, _t.at_most.is_not(None)),
        )
    )
)


def _key(representative: GpmSet) -> dict[str, Any]:
    return {"u_representative": str(representative), "d": representative.d}


def one_way_rows(reader: Reader, representative: GpmSet) -> Sequence[Any]:
    """Return the one-way verdict of each table on a U representative, with the best first.

    A row's `origin` is the name of its table.
    """
    return reader.rows(_ONE_WAY_ROWS, **_key(representative))


def verdict_row(reader: Reader, representative: GpmSet) -> Any:
    """Return the first of `one_way_rows`, or None."""
    return reader.first(_ONE_WAY_ROWS, **_key(representative))


def two_way_row(reader: Reader, representative: GpmSet) -> Any:
    """Return a U representative's row of `locc_verdicts`, or None."""
    return reader.first(_TWO_WAY_ROW, **_key(representative))


def intervals_row(reader: Reader, representative: GpmSet) -> Any:
    """Return a U representative's row of `success_intervals`, or None."""
    return reader.first(_INTERVALS_ROW, **_key(representative))


def sizes_of_noes(reader: Reader, d: int, below: int) -> set[int]:
    """Return each n under a limit for which a verdict, a census or the threshold has a "no"."""
    rows = reader.rows(_SIZES_OF_NOES, d=d, below=below)
    return {n for (n,) in whole_numbers(reader, "verdicts", rows)}


def counts_by_method(reader: Reader, d: int, n: int) -> Sequence[Any]:
    """Group a family's one-way verdicts by `one_way`, `method` and `exact`.

    Each group has its number of `classes`, an `example`, and the least `effort` spent on one.
    """
    group = _v.one_way, _v.method, _v.exact
    has_effort = not_(_v.exact) & func.json_valid(_v.evidence)
    effort = func.coalesce(func.json_extract(_v.evidence, "$.effort"), 0)
    query = select(
        *group,
        func.count().label("classes"),
        func.min(_v.u_representative).label("example"),
        func.min(case((has_effort, effort), else_=0)).label("effort"),
    )
    return reader.rows(query.where(_v.d == d, _v.n == n).group_by(*group))


def counts_by_answer(reader: Reader, d: int, n: int, only: GpmSet | None = None) -> Sequence[Any]:
    """Return (one_way, exact, locc, locc_exact, classes) for a family, or for `only` one class."""
    view = distinguishability.c
    answers = view.one_way, view.exact, view.locc, view.locc_exact
    query = select(*answers, func.count()).where(view.d == d, view.n == n)
    if only:
        query = query.where(view.representative == str(only))
    return reader.rows(query.group_by(*answers))


def two_way_count(reader: Reader, d: int, n: int) -> int:
    """Return how many of a family's two-way verdicts are not merely its one-way yeses."""
    two_way = locc_verdicts.c
    query = select(func.count()).where(two_way.d == d, two_way.n == n, two_way.method != "one_way")
    return int(reader.first(query)[0])


class VerdictScope:
    """The U classes of a family, or `only` one of them, with the verdicts that they have."""

    def __init__(self, d: int, n: int, only: GpmSet | None) -> None:
        self._d, self._n, self._only = d, n, only

    def counts(self, reader: Reader) -> tuple[int, int]:
        """Return the number of classes, and how many of them have a one-way verdict."""
        classes, decided = reader.first(self._select(func.count(), func.count(_v.d)))
        return classes, decided

    def undecided(self, reader: Reader) -> Iterator[str]:
        """Yield the representatives that have no one-way verdict."""
        query = self._select(_u.representative).where(_v.one_way.is_(None))
        return (text for (text,) in self._paged(reader, query))

    def one_way_rows(self, reader: Reader) -> Iterator[Any]:
        """Yield the rows of `verdicts`."""
        return self._paged(reader, self._select(verdicts).where(_v.d.is_not(None)))

    def lone_two_way_rows(self, reader: Reader) -> Iterator[Any]:
        """Yield the rows of `locc_verdicts` whose classes have no one-way verdict."""
        query = self._select(locc_verdicts).join_from(u_classes, locc_verdicts)
        return self._paged(reader, query.where(_v.d.is_(None)))

    def _select(self, *columns: Any) -> Any:
        query = select(*columns).select_from(u_classes).where(_u.d == self._d, _u.n == self._n)
        if self._only:
            query = query.where(_u.representative == str(self._only))
        return query.outerjoin_from(u_classes, verdicts)

    def without_proved_yes(self, reader: Reader) -> Iterator[str]:
        """Yield the representatives whose one-way verdict is stored, and is not a proved yes."""
        query = self._select(_u.representative).where((_v.one_way != "yes") | (_v.exact != 1))
        return (text for (text,) in self._paged(reader, query))

    def _paged(self, reader: Reader, query: Any) -> Iterator[Any]:
        return scoped_rows(reader, query, self._d, self._n, self._only)


def rows_of_classes(connection: Connection, name: str, sets: list[GpmSet]) -> dict[Any, Any]:
    """Return some classes' rows of a table of verdicts, unchecked, by (d, representative)."""
    table, texts = metadata.tables[name], list(map(str, sets))
    query = select(table).where(table.c.d.in_({gpms.d for gpms in sets}))
    rows = (
        row
        for start in range(0, len(texts), 500)  # SQLite 3.26 takes at most 999 parameters
        for row in connection.execute(
            query.where(table.c.u_representative.in_(texts[start : start + 500]))
        )
    )
    return {(row.d, row.u_representative): row for row in rows}


def replace_rows(connection: Connection, name: str, rows: list[dict[str, Any]]) -> None:
    """Write rows into a table of verdicts or of intervals, over those of the same classes."""
    if rows:
        connection.execute(metadata.tables[name].insert().prefix_with("OR REPLACE"), rows)


def delete_two_way(connection: Connection, representatives: list[GpmSet]) -> None:
    """Delete the two-way verdicts that these classes have."""
    if representatives:
        connection.execute(_DELETE_TWO_WAY, list(map(_key, representatives)))
