"""The queries that look for damage, for `verify` and for the builds that mend a file.

They assume nothing about the values that they read. A table is given by its name.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from sqlalchemy import Connection, Table, case, func, literal_column, select, tuple_

from catalog.store.class_rows import PAGE, matching
from catalog.store.reader import Reader
from catalog.store.schema import (
    WITHOUT_ROWID,
    clifford_classes,
    families,
    gpm_sets,
    metadata,
    named_sets,
    u_classes,
)

_f, _u, _c, _s = families.c, u_classes.c, clifford_classes.c, gpm_sets.c

_ROWID: Any = literal_column("rowid")
_CLIFFORD_CLASSES_INSIDE = (
    select(_c.n, _c.u_rank, _c.rank, _c.label, _c.representative, _c.size, _c.symmetries)
    .where(*matching(clifford_classes, "u_representative", "d"))
    .order_by(_c.rank)
)


def integrity_problems(reader: Reader) -> list[str]:
    """Return what SQLite finds wrong with the file's pages and indexes."""
    return [said for (said,) in reader.plain("PRAGMA integrity_check") if said != "ok"]


def every_row(reader: Reader, name: str) -> Iterator[Any]:
    """Yield every row of a table, reading each page of rows in its own transaction."""
    table = metadata.tables[name]
    keys: list[Any] = [*table.primary_key] if table in WITHOUT_ROWID else [_ROWID]
    query = select(table, *(key.label(None) for key in keys)).order_by(*keys).limit(PAGE)
    page = reader.rows(query)
    while page:
        yield from page
        page = reader.rows(query.where(tuple_(*keys) > tuple(page[-1][-len(keys) :])))


def label_of(reader: Reader, name: str, d: Any, representative: Any) -> Any:
    """Return the label in a class's row of `u_classes` or `clifford_classes`, or None."""
    query = select(metadata.tables[name].c.label).filter_by(d=d, representative=representative)
    row = reader.first(query)
    return row.label if row else None


def _select_orphans(table: Table, *columns: Any) -> Any:
    """Select columns of the rows whose foreign key, of which a table has one, leads to no row."""
    (key,) = table.foreign_key_constraints
    joined = table.outerjoin(key.referred_table)
    return select(*columns).select_from(joined).where(key.referred_table.c.d.is_(None))


def broken_references(reader: Reader) -> Iterator[tuple[str, Any, tuple[Any, ...]]]:
    """Yield (table, label or name, foreign key) for the rows whose class or family is missing."""
    for table in metadata.sorted_tables:
        for key in table.foreign_key_constraints:
            name = next(table.c[n] for n in ("label", "name", *key.column_keys) if n in table.c)
            for label, *owner in reader.rows(_select_orphans(table, name, *key.columns).distinct()):
                yield table.name, label, tuple(owner)


def orphans(connection: Connection, name: str) -> Sequence[Any]:
    """Return the rowid, as `id`, and the keys of the rows whose class, or census, is missing."""
    table = metadata.tables[name]
    keys = [table.c[n] for n in ("d", "n", "rank", "label", "u_representative") if n in table.c]
    rowid: Any = literal_column(f"{name}.rowid")
    return connection.execute(_select_orphans(table, rowid.label("id"), *keys)).all()


def delete_row(connection: Connection, name: str, rowid: int) -> None:
    """Delete one row of a table."""
    connection.execute(metadata.tables[name].delete().where(rowid == _ROWID))


def class_counts(reader: Reader, d: int, n: int) -> list[int]:
    """Count a family's rows of U classes, and of the Clifford classes inside those."""
    count = select(func.count()).select_from(u_classes).where(_u.d == d, _u.n == n)
    return [reader.first(query)[0] for query in (count, count.join(clifford_classes))]


def clifford_classes_inside(reader: Reader, d: int, u_representative: str) -> Sequence[Any]:
    """Return (n, u_rank, rank, label, representative, size, symmetries) for each, in order."""
    return reader.rows(_CLIFFORD_CLASSES_INSIDE, d=d, u_representative=u_representative)


def ranked_classes(reader: Reader, d: int, n: int) -> Iterator[Any]:
    """Yield in order (rank, label, representative) for the U classes with a proper rank."""
    query = select(_u.rank, _u.label, _u.representative).filter_by(d=d, n=n)
    query = query.where(func.typeof(_u.rank) == "integer").order_by(_u.rank).limit(PAGE)
    last = 0
    while page := reader.rows(query.where(_u.rank > last)):
        yield from page
        last = page[-1].rank


def wrongly_ranked_classes(reader: Reader) -> Sequence[Any]:
    """Return the U classes that have a rank without a stored family, or the other way round."""
    is_wrong = case(
        (_f.d.is_(None), func.coalesce(_u.rank, _u.label).is_not(None)),
        else_=(func.typeof(_u.rank) != "integer") | (_u.rank < 1),
    )
    query = select(u_classes).outerjoin(families, (_f.d == _u.d) & (_f.n == _u.n))
    return reader.rows(query.where(is_wrong))


def miscounted_classes(reader: Reader) -> Sequence[Any]:
    """Return the Clifford classes whose stored members do not match `members_stored`."""
    members = select(func.count()).where(
        _s.clifford_representative == _c.representative, _s.d == _c.d
    )
    is_miscounted = _c.size * _u.members_stored != members.scalar_subquery()
    query = select(clifford_classes).join(u_classes)
    return reader.rows(query.where(_u.members_stored.not_in((0, 1)) | is_miscounted))


def wrongly_flagged_families(reader: Reader) -> Sequence[Any]:
    """Return (d, n) for the families whose `members_stored` disagrees with their classes'."""
    least = select(func.min(_u.members_stored)).where(_u.d == _f.d, _u.n == _f.n)
    return reader.rows(select(_f.d, _f.n).where(_f.members_stored != least.scalar_subquery()))


def stored_names(reader: Reader) -> set[Any]:
    """Return the names in `named_sets`."""
    return {name for (name,) in reader.rows(select(named_sets.c.name))}
