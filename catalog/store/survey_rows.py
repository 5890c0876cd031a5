"""Reading and writing the index, the censuses and the thresholds.

Nothing here is checked. Answers read these through `query/stored_results.py`.
"""

import zlib
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any

from sqlalchemy import Connection, Table, column, func, select, table

from catalog.records import Census, IndexedFamily
from catalog.store.class_rows import PAGE, matching, whole_numbers
from catalog.store.reader import Reader
from catalog.store.schema import census_classes, censuses, checkpoints, indexed_families, thresholds

Checkpoint = tuple[int, str]
"""A rank and its representative."""

CensusRows = list[tuple[Any, ...]]

_i, _p, _k = indexed_families.c, checkpoints.c, census_classes.c

_INDEX = select(indexed_families).where(*matching(indexed_families, "d", "n"))
_CHECKPOINTS = select(_p.rank, _p.representative).where(*matching(checkpoints, "d", "n"))

_TALLIES = {
    "yes": ["yes_count", "numerical_count"],
    "no": ["no_count"],
    "unknown": ["unknown_count"],
}
"""The columns of `censuses` that count a kept class, by its verdict."""

_progress = table("progress", column("survey"))
"""The table in which a draft keeps the state of its survey. No catalogue has it."""


def checksum(family: IndexedFamily, checkpoints: Sequence[Checkpoint]) -> int:
    """Return the CRC-32 of a family's counts and checkpoints."""
    lines = [f"{family.d} {family.n} {family.u_class_count} {family.clifford_class_count}"]
    lines += [f"{rank} {text}" for rank, text in checkpoints]
    return zlib.crc32("\n".join(lines).encode(errors="replace"))


def unchecked_indexes(reader: Reader, **equal: int) -> list[IndexedFamily]:
    """Return the indexed families, in order, with the given d or n."""
    rows = reader.rows(select(indexed_families).filter_by(**equal).order_by("d", "n"))
    return [IndexedFamily(*row[:4]) for row in whole_numbers(reader, "indexed_families", rows)]


def index_row(reader: Reader, d: int, n: int) -> Any:
    """Return a family's row of `indexed_families`, or None."""
    return reader.first(_INDEX, d=d, n=n)


def checkpoints_of(d: int, n: int, connection: Connection) -> list[Checkpoint]:
    """Return a family's checkpoints in order."""
    rows = connection.execute(_CHECKPOINTS.order_by(_p.rank), {"d": d, "n": n})
    return [(rank, text) for rank, text in rows.all()]


def checkpoint_before(reader: Reader, d: int, n: int, rank: int) -> Checkpoint | None:
    """Return the last checkpoint that has at most this rank."""
    query = _CHECKPOINTS.where(_p.rank <= min(rank, 2**63 - 1)).order_by(_p.rank.desc())
    row = reader.first(query.limit(1), d=d, n=n)
    return (row.rank, row.representative) if row else None


def checkpoint_counts(reader: Reader) -> dict[tuple[int, int], int]:
    """Return the number of checkpoints in each family."""
    rows = reader.rows(select(_p.d, _p.n, func.count()).group_by(_p.d, _p.n))
    return {(d, n): count for d, n, count in rows}


def census_in(row: Sequence[Any]) -> Census:
    """Return the record for a row of `censuses`."""
    d, n, count, yes, numerical, no, unknown, thorough = row
    return Census(d, n, count, yes, numerical, no, unknown, bool(thorough), "catalog")


def unchecked_censuses(reader: Reader) -> list[Census]:
    """Return the censuses in order."""
    rows = reader.rows(select(censuses).order_by("d", "n"))
    return list(map(census_in, whole_numbers(reader, "censuses", rows)))


def census_families(reader: Reader, d: int | None) -> Sequence[Any]:
    """Return (d, n) for every census, or for those of one dimension, in order."""
    query = select(censuses.c.d, censuses.c.n).order_by("d", "n")
    rows = reader.rows(query if d is None else query.filter_by(d=d))
    return whole_numbers(reader, "censuses", rows)


_CENSUS_BY_METHOD = (
    select(censuses, _i.u_class_count, _k.one_way, _k.method, _k.exact, func.count(_k.rank))
    .select_from(censuses.outerjoin(indexed_families).outerjoin(census_classes))
    .where(*matching(censuses, "d", "n"))
    .group_by(_k.one_way, _k.method, _k.exact)
)


def census_by_method(d: int, n: int, connection: Connection) -> Sequence[Any]:
    """Return a census with its kept classes counted by method, or no rows if there is none.

    Each row is that of `censuses`, then the index's number of U classes, and then (one_way, method,
    exact, count). It is one statement, so that a build cannot replace the census between two reads.
    """
    return connection.execute(_CENSUS_BY_METHOD, {"d": d, "n": n}).all()


def whole_census(d: int, n: int, connection: Connection) -> CensusRows:
    """Return every row of a census, so that a later transaction can tell if it is the same."""
    queries = (select(each).filter_by(d=d, n=n) for each in (censuses, census_classes))
    return [tuple(row) for query in queries for row in connection.execute(query)]


def kept_between(reader: Reader, d: int, n: int, first: int, last: int) -> dict[Any, Any]:
    """Return by rank the representatives that a census keeps, from one rank to another."""
    query = select(_k.rank, _k.u_representative).filter_by(d=d, n=n)
    return dict(map(tuple, reader.rows(query.where(_k.rank.between(first, last)))))


def census_rows(reader: Reader, d: int, n: int, start: int = 1) -> Iterator[Any]:
    """Yield the rows of a census's classes that are not proved yeses, from a rank on."""
    rank = census_classes.c.rank
    query = select(census_classes).filter_by(d=d, n=n).order_by(rank)
    page = reader.rows((query.where(rank >= start) if start > 1 else query).limit(PAGE))
    while page:
        yield from page
        page = reader.rows(query.where(rank > page[-1].rank).limit(PAGE))


def threshold_row(d: int, connection: Connection) -> Any:
    """Return a dimension's row of `thresholds`, or None."""
    return connection.execute(select(thresholds).filter_by(d=d)).first()


def threshold_dimensions(reader: Reader) -> list[int]:
    """Return, in order, the dimensions that have a threshold."""
    rows = reader.rows(select(thresholds.c.d).order_by("d"))
    return [d for (d,) in whole_numbers(reader, "thresholds", rows)]


def saved_state(draft: Connection) -> str | None:
    """Return the JSON that a draft saved of its survey. A new draft gets a table to hold it."""
    draft.exec_driver_sql("CREATE TABLE IF NOT EXISTS progress (survey TEXT)")
    saved: str | None = draft.execute(select(_progress)).scalar()
    if not saved:
        draft.execute(_progress.insert().values(survey=None))
    return saved


def save_state(draft: Connection, state: str) -> None:
    """Keep the JSON of a survey's state in its draft."""
    draft.execute(_progress.update().values(survey=state))


def _own_columns(into: Table, values: dict[str, Any]) -> dict[str, Any]:
    """Return the values that the table has columns for."""
    return {name: value for name, value in values.items() if name in into.c}


def add_checkpoints(draft: Connection, d: int, n: int, added: Sequence[Checkpoint]) -> None:
    """Add checkpoints to a family's index."""
    if rows := [{"d": d, "n": n, "rank": rank, "representative": text} for rank, text in added]:
        draft.execute(checkpoints.insert(), rows)


def add_kept_class(draft: Connection, values: dict[str, Any]) -> None:
    """Add a row to `census_classes`."""
    draft.execute(census_classes.insert(), _own_columns(census_classes, values))


def replace_kept_class(file: Connection, old: dict[str, Any], new: dict[str, Any] | None) -> None:
    """Give a census's open class a better verdict, and move it in the tally.

    `new` is None for a proved yes, which is not kept. A row that a rival has changed is left alone.
    """
    if not file.execute(census_classes.delete().filter_by(**old)).rowcount:
        return
    if new:
        add_kept_class(file, old | new)
    changes = Counter(_TALLIES[new["one_way"]] if new else ["yes_count"])
    changes.subtract(_TALLIES[old["one_way"]])
    counts = {name: censuses.c[name] + change for name, change in changes.items()}
    file.execute(censuses.update().filter_by(d=old["d"], n=old["n"]).values(counts))


def replace_index(draft: Connection, file: Connection, family: IndexedFamily) -> None:
    """Replace a family's index in the file by the one in the draft."""
    row = asdict(family) | {"checksum": checksum(family, checkpoints_of(family.d, family.n, draft))}
    _replace(draft, file, indexed_families, row, checkpoints)


def replace_census(draft: Connection, file: Connection, census: Census) -> None:
    """Replace a family's census in the file by this tally and the classes in the draft."""
    _replace(draft, file, censuses, _own_columns(censuses, asdict(census)), census_classes)


def _replace(
    source: Connection, file: Connection, head: Table, row: dict[str, Any], body: Table
) -> None:
    """Replace a family's row in `head`, and its rows in `body` by those of the source."""
    for part in (body, head):
        file.execute(part.delete().filter_by(d=row["d"], n=row["n"]))
    file.execute(head.insert(), row)
    # A class whose n was damaged lies in another census, where its set still takes the unique key.
    for page in source.execute(select(body)).mappings().partitions(10_000):
        file.execute(body.insert().prefix_with("OR REPLACE"), [dict(each) for each in page])


def replace_threshold(file: Connection, values: dict[str, Any]) -> None:
    """Write a dimension's row of `thresholds`."""
    file.execute(thresholds.insert().prefix_with("OR REPLACE"), _own_columns(thresholds, values))
