"""Reading families and classes.

A function that takes a `Reader` makes short reads of its own. One that takes a `Connection` works
inside its caller's transaction.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Connection, Table, bindparam, func, select, union

from catalog.algebra.gpm import MAX_D, GpmSet, stored_set
from catalog.errors import StoreError
from catalog.records import Family, Info
from catalog.store.reader import Reader
from catalog.store.schema import (
    classes,
    clifford_classes,
    families,
    gpm_sets,
    indexed_families,
    locc_verdicts,
    metadata,
    u_classes,
    verdicts,
)

PAGE = 4096
VIEW_COLUMNS = tuple(classes.c.keys())
"""The columns of the view `classes`, in order."""

_u, _c = u_classes.c, clifford_classes.c

# Plain SQL, because a file of sets runs it for every line. It takes 24 µs this way and 72 µs
# through Core, and a whole lookup of a small set takes 190 µs.
_LOOKUP = """
    SELECT u.rank, c.rank, v.one_way, v.method, v.exact, v.ppt_success,
        l.locc, l.method, l.exact
    FROM clifford_classes AS c
    JOIN u_classes AS u ON u.representative = c.u_representative AND u.d = c.d
    LEFT JOIN verdicts AS v ON v.u_representative = u.representative AND v.d = u.d
    LEFT JOIN locc_verdicts AS l ON l.u_representative = u.representative AND l.d = u.d
    WHERE c.representative = ? AND c.d = ?
"""


def matching(table: Table, *names: str) -> list[ColumnElement[bool]]:
    """Return the conditions that these columns equal the parameters of the same names.

    A query that runs often is built once with these, since building it takes longer than a read.
    """
    return [table.c[name] == bindparam(name) for name in names]


class StoredClass(NamedTuple):
    """The rows of a Clifford class, its U class and its verdicts, which may be missing."""

    rank: int | None
    clifford_rank: int
    one_way: Any
    method: Any
    exact: Any
    ppt_success: float | None
    locc: Any
    locc_method: Any
    locc_exact: Any


def stored_class(reader: Reader, clifford_representative: GpmSet) -> StoredClass | None:
    """Return what is stored about a Clifford class and its U class."""
    rows = reader.plain(_LOOKUP, str(clifford_representative), clifford_representative.d)
    return StoredClass(*rows[0]) if rows else None


class Holdings(NamedTuple):
    """What a file has of one family."""

    whole: bool
    """A row for every class."""
    any_class: bool
    census: bool
    witness: bool
    """A threshold's failing set."""


def holdings(reader: Reader, d: int, n: int) -> Holdings:
    """Return what the file has of a family."""
    # Plain SQL, because every call of `lookup` runs it: 23 µs this way, and 69 µs through Core.
    query = """SELECT EXISTS (SELECT 1 FROM families WHERE d = ? AND n = ?),
        EXISTS (SELECT 1 FROM u_classes WHERE d = ? AND n = ?),
        EXISTS (SELECT 1 FROM censuses WHERE d = ? AND n = ?),
        EXISTS (SELECT 1 FROM thresholds WHERE d = ? AND at_most = ?)"""
    return Holdings(*map(bool, reader.plain(query, *(d, n) * 4)[0]))


def whole_numbers(reader: Reader, table: str, rows: Sequence[Any]) -> Sequence[Any]:
    """Return rows that must hold nothing but integers."""
    if not all(type(value) is int for row in rows for value in row):
        raise StoreError(f"{reader.path} is damaged: `{table}` holds something that is no number")
    return rows


_AT_RANK = select(_u.representative).where(*matching(u_classes, "d", "n", "rank"))


def representative_at(reader: Reader, d: int, n: int, rank: int) -> GpmSet | None:
    """Return the U representative with a rank, if it has a row."""
    row = reader.first(_AT_RANK, d=d, n=n, rank=rank)
    return stored_set(d, row.representative) if row else None


def stored_families(reader: Reader, **equal: int) -> list[Family]:
    """Return the whole families in the file, in order, with the given d or n."""
    f, v = families.c, verdicts.c
    decided = select(func.count()).where(v.d == f.d, v.n == f.n).scalar_subquery()
    rows = reader.rows(select(families, decided).filter_by(**equal).order_by(f.d, f.n))
    return [
        Family(d, n, u, clifford, bool(members), count == u)
        for d, n, u, clifford, members, count in whole_numbers(reader, "families", rows)
    ]


def stored_u_class(reader: Reader, representative: GpmSet) -> Any:
    """Return the row of `u_classes` with this representative, or None."""
    key = {"d": representative.d, "representative": str(representative)}
    return reader.first(select(u_classes).filter_by(**key))


def has_family(connection: Connection, d: int, n: int) -> bool:
    """Say whether a family is recorded as complete."""
    return bool(connection.execute(select(families).filter_by(d=d, n=n)).first())


def last_ranked(connection: Connection, d: int, n: int) -> tuple[int, GpmSet | None]:
    """Return the highest rank stored in a family, and its representative."""
    query = select(_u.rank, _u.representative).where(_u.d == d, _u.n == n, _u.rank > 0)
    row = connection.execute(query.order_by(_u.rank.desc()).limit(1)).first()
    return (row[0], stored_set(d, row[1])) if row else (0, None)


def class_sizes(connection: Connection, d: int, n: int, only: GpmSet | None) -> Iterator[Any]:
    """Yield (representative, size, members_stored) for a family's U classes, or for `only` one.

    They are read a page at a time, so that no query is open during a commit.
    """
    query = select(_u.representative, _u.size, _u.members_stored).filter_by(d=d, n=n)
    if only:
        pages = [query.filter_by(representative=str(only))]
    else:
        pages = list(rank_pages(query.order_by(_u.rank), last_ranked(connection, d, n)[0]))
    for page in pages:
        yield from connection.execute(page).all()


def member_counts(connection: Connection, d: int, u_representative: str) -> Sequence[Any]:
    """Return (representative, size, members stored) for each Clifford class in a U class."""
    s = gpm_sets.c
    stored = select(func.count()).where(s.d == _c.d, s.clifford_representative == _c.representative)
    query = select(_c.representative, _c.size, stored.scalar_subquery())
    return connection.execute(query.where(_c.d == d, _c.u_representative == u_representative)).all()


class Totals(NamedTuple):
    """The numbers of classes and standard sets that are stored for a family."""

    u_classes: int
    clifford_classes: int
    sets: int


def totals(connection: Connection, d: int, n: int) -> Totals:
    """Add up the classes of a family that have ranks."""
    # The sizes are added in halves, because their sum may not fit in 64 bits.
    halves = _u.size.bitwise_rshift(32), _u.size.bitwise_and(0xFFFFFFFF)
    query = select(func.count(), *map(func.sum, (_u.clifford_class_count, *halves)))
    ranked = query.where(_u.d == d, _u.n == n, _u.rank > 0)
    count, clifford, high, low = connection.execute(ranked).one()
    return Totals(count, clifford or 0, ((high or 0) << 32) + (low or 0))


_DIMENSIONS_ABOVE = union(
    *(
        select(table.c.d).where(*matching(table, "n"), table.c.d > bindparam("above"))
        for table in (families, indexed_families)
    )
).order_by("d")


def dimensions_above(reader: Reader, exponent: int, n: int) -> list[int]:
    """Return, in order, the d > exponent for which the family (d, n) is stored or indexed."""
    rows = reader.rows(_DIMENSIONS_ABOVE, n=n, above=min(exponent, MAX_D))
    return [d for (d,) in whole_numbers(reader, "families", rows)]


def rank_pages(query: Any, last: int, start: int = 1) -> Iterator[Any]:
    """Yield a query on U classes once for each page of the ranks from `start` to `last`."""
    for first in range(start, last + 1, PAGE):
        yield query.where(_u.rank.between(first, first + PAGE - 1))


def scoped_rows(reader: Reader, query: Any, d: int, n: int, only: GpmSet | None) -> Iterator[Any]:
    """Yield a query's rows for a family's U classes by rank, or for `only` one class.

    Each page is read in its own transaction, so that commits can come between.
    """
    family = _u.d == d, _u.n == n
    if only:
        yield from reader.rows(query.where(*family, _u.representative == str(only)))
        return
    last = reader.first(select(func.max(_u.rank)).where(*family))[0] or 0
    for page in rank_pages(query.where(*family).order_by(_u.rank), last):
        yield from reader.rows(page)


def family_rows(
    reader: Reader, family: Family, start: int, *, clifford: bool, split: bool, proved_yeses: bool
) -> Iterator[Any]:
    """Yield a family's U or Clifford classes with their verdicts, from the rank `start` on.

    `split` keeps only the U classes that hold several Clifford classes. With `proved_yeses` false,
    the proved one-way yeses are left out. Each page of rows is read in its own transaction.
    """
    own, v, two_way = _c if clifford else _u, verdicts.c, locc_verdicts.c
    query = select(
        *(own.label, own.representative, own.size, _u.clifford_class_count, own.symmetries),
        _u.representative.label("u_representative"),
        *(v.one_way, v.method, v.exact, two_way.locc),
        *(two_way.method.label("locc_method"), two_way.exact.label("locc_exact")),
    )
    query = query.select_from(u_classes).where(_u.d == family.d, _u.n == family.n)
    query = query.outerjoin_from(u_classes, verdicts).outerjoin_from(u_classes, locc_verdicts)
    query = query.order_by(_u.rank)
    if clifford:
        query = query.join_from(u_classes, clifford_classes).order_by(_c.rank)
    if split:
        query = query.where(_u.clifford_class_count > 1)
    if not proved_yeses:
        query = query.where(v.one_way.is_distinct_from("yes") | (v.exact != 1))
    for page in rank_pages(query, family.u_class_count, start):
        yield from reader.rows(page)


def row_count(reader: Reader, table: str) -> int:
    """Return the number of rows in a table."""
    return int(reader.first(select(func.count()).select_from(metadata.tables[table]))[0])


def file_info(reader: Reader) -> Info:
    """Return the file's size and the number of rows in its main tables."""
    tables = "families", "u_classes", "clifford_classes", "gpm_sets", "verdicts"
    counts = [row_count(reader, table) for table in tables]
    return Info(reader.path, reader.version(), reader.path.stat().st_size, *counts)
