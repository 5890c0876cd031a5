"""Writing classes and members into an open transaction.

Rows are keyed by their sets, so a class has the same rows whichever way it came to be stored. The
bulk statements are plain SQL, and say OR FAIL to spare SQLite a journal for each statement: any
error rolls the whole transaction back.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice
from typing import TYPE_CHECKING, Any

from sqlalchemy import Connection, func, select

from catalog.algebra.classes import standard_set_count
from catalog.algebra.gpm import GpmSet, point_text, stored_set
from catalog.algebra.names import NAMED_SETS, SOURCE, class_names
from catalog.algebra.orbits import class_members
from catalog.errors import UnsoundError
from catalog.store.schema import clifford_classes, families, gpm_sets, u_classes

if TYPE_CHECKING:
    from catalog.generate.families import Batch

_CHUNK_ELEMENTS = 2_000_000
"""Members are sorted a chunk at a time, so that each page of an index is visited less often."""
_ROWS_AT_ONCE = 50

_u, _c, _s = u_classes.c, clifford_classes.c, gpm_sets.c

_KEEP_U = """ON CONFLICT (representative, d) DO UPDATE SET
    rank = coalesce(excluded.rank, rank), label = coalesce(excluded.label, label),
    members_stored = max(excluded.members_stored, members_stored)"""
_KEEP_CLIFFORD = """ON CONFLICT (representative, d) DO UPDATE SET
    u_rank = coalesce(excluded.u_rank, u_rank), label = coalesce(excluded.label, label)"""


def _insert(
    connection: Connection, table: str, row: str, columns: Sequence[Sequence[Any]], clause: str = ""
) -> None:
    """Insert columns of values, which fill the numbered braces of `row`, many rows to a statement.

    The driver gives up the GIL around every statement, and has to win it back from the threads
    that are generating.
    """
    width, count = len(columns), len(columns[0])
    values: list[Any] = [None] * (width * count)
    for place, column in enumerate(columns):
        values[place::width] = column
    bulk = count - count % _ROWS_AT_ONCE
    for rows, start, stop in ((_ROWS_AT_ONCE, 0, bulk), (1, bulk, count)):
        if start < stop:
            step = rows * width
            connection.exec_driver_sql(
                f"INSERT OR FAIL INTO {table} VALUES {_repeated(row, width, rows)} {clause}",
                [tuple(values[k : k + step]) for k in range(start * width, stop * width, step)],
            )


@lru_cache(maxsize=16)
def _repeated(row: str, width: int, rows: int) -> str:
    return ",".join(
        row.format(*(f"?{i * width + k + 1}" for k in range(width))) for i in range(rows)
    )


def add_classes(connection: Connection, d: int, n: int, batch: "Batch", first: int | None) -> None:
    """Store a batch whose ranks count from `first`, or a single class that has no rank."""
    count = len(batch.facts)
    if not count:
        return
    ranks: Sequence[int | None] = range(first, first + count) if first else [None]
    row = f"({d}, {n}, {{0}}, '{d}.{n}.' || {{0}}, " + "{1}, {2}, {3}, {4}, {5}, {6}, {7}, {8}, 0)"
    columns = [ranks, batch.representatives, *zip(*batch.facts, strict=True)]
    _insert(connection, "u_classes", row, columns, _KEEP_U)
    # A U representative is also the representative of the first Clifford class inside.
    copy = """INSERT OR FAIL INTO clifford_classes
        SELECT d, n, rank, representative, {0}, label || '.' || {0}, {1},
            size / clifford_class_count, symmetries * clifford_class_count / twists
        FROM u_classes WHERE {2} """
    others = [
        (rank, text, batch.representatives[place])
        for place, texts in batch.splits.items()
        for rank, text in enumerate(texts, 2)
    ]
    if first:
        where = f"d = {d} AND n = {n} AND rank >= {first}"
        connection.exec_driver_sql(copy.format(1, "representative", where) + _KEEP_CLIFFORD)
    else:
        others.insert(0, (1, batch.representatives[0], batch.representatives[0]))
    if others:
        where = f"d = {d} AND representative = ?3"
        connection.exec_driver_sql(copy.format("?1", "?2", where) + _KEEP_CLIFFORD, others)


def last_ranked(connection: Connection, d: int, n: int) -> tuple[int, GpmSet | None]:
    """Return the highest rank stored in a family, and its representative."""
    query = select(_u.rank, _u.representative).where(_u.d == d, _u.n == n, _u.rank > 0)
    row = connection.execute(query.order_by(_u.rank.desc()).limit(1)).first()
    return (row[0], stored_set(d, row[1])) if row else (0, None)


def totals(connection: Connection, d: int, n: int) -> tuple[int, int, int]:
    """Return the numbers of U classes, Clifford classes and standard sets in a family's ranks."""
    # The sizes are added in halves, because their sum may not fit in 64 bits.
    count, clifford, high, low = connection.exec_driver_sql(
        """SELECT count(*), sum(clifford_class_count), sum(size >> 32), sum(size & 0xFFFFFFFF)
        FROM u_classes WHERE d = ? AND n = ? AND rank > 0""",
        (d, n),
    ).one()
    return count, clifford or 0, ((high or 0) << 32) + (low or 0)


def add_family(connection: Connection, d: int, n: int) -> None:
    """Declare a family whole, provided that the sizes really stored add up."""
    count, clifford, sets = totals(connection, d, n)
    if sets != standard_set_count(d, n):
        raise UnsoundError(
            f"the classes of ({d}, {n}) hold {sets:,} standard sets, not "
            f"{standard_set_count(d, n):,}, so the family was not stored; please report this"
        )
    connection.exec_driver_sql(
        "INSERT INTO families VALUES (?, ?, ?, ?, 0)", (d, n, count, clifford)
    )


def add_members(connection: Connection, d: int, n: int, u_representative: str) -> Iterator[int]:
    """Store a U class's members, pausing after each chunk to yield the number of sets in it.

    Members always come in the same order, so those that a draft already holds are skipped.
    """
    inside = select(_c.representative, _c.size).filter_by(d=d, u_representative=u_representative)
    for text, size in connection.execute(inside).all():
        present = select(func.count()).where(_s.d == d, _s.clifford_representative == text)
        count = connection.execute(present).scalar_one()
        yield count
        members = islice(class_members(stored_set(d, text), "clifford"), count, None)
        while chunk := [
            ",".join(map(point_text, m)) for m in islice(members, _CHUNK_ELEMENTS // n)
        ]:
            columns = [sorted(chunk), [text] * len(chunk)]
            _insert(connection, "gpm_sets", f"({{0}}, {d}, {n}, {{1}})", columns)
            count += len(chunk)
            yield len(chunk)
        if count != size:
            raise UnsoundError(
                f"the class of {text} has {count:,} members, but its size is {size:,}"
            )
    whole = u_classes.update().filter_by(d=d, representative=u_representative)
    connection.execute(whole.values(members_stored=1))


def finish(connection: Connection, d: int, n: int) -> None:
    """Bring the names and the family's `members_stored` into line with the classes."""
    for representative, name in class_names(d, n).items():
        connection.exec_driver_sql(
            """INSERT OR IGNORE INTO named_sets SELECT ?, ?, d, n, ?, representative
            FROM u_classes WHERE d = ? AND representative = ?""",
            (name, SOURCE, str(NAMED_SETS[name]), d, str(representative)),
        )
    connection.exec_driver_sql(
        """UPDATE families SET members_stored = 1 WHERE d = ?1 AND n = ?2 AND NOT EXISTS
        (SELECT 1 FROM u_classes WHERE d = ?1 AND n = ?2 AND NOT members_stored)""",
        (d, n),
    )


def copy_family(d: int, n: int, source: Connection, target: Connection) -> None:
    """Add to the target whatever the source has of a family."""
    keep = {u_classes: _KEEP_U, clifford_classes: _KEEP_CLIFFORD}
    for table in (u_classes, clifford_classes, gpm_sets, families):
        names = table.c.keys()
        row = f"({', '.join(f'{{{k}}}' for k in range(len(names)))})"
        for page in source.execute(select(table).filter_by(d=d, n=n)).partitions(10_000):
            columns = list(zip(*page, strict=True))
            _insert(target, table.name, row, columns, keep.get(table, "ON CONFLICT DO NOTHING"))
    finish(target, d, n)
