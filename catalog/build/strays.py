"""Deleting verdicts whose keys are damaged, so that they belong to no class.

Deciding a class again replaces the row that has the class's key. It cannot reach a row whose key
was changed, and the audit would go on finding that row.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from sqlalchemy import Connection

from catalog.algebra.canonical import canonical
from catalog.algebra.gpm import well_formed
from catalog.algebra.labels import Label
from catalog.progress import notes
from catalog.store.audit_rows import delete_row, orphans
from catalog.store.class_rows import has_family
from catalog.store.reader import Reader
from catalog.store.transactions import Writer


class Stray(NamedTuple):
    """A row to delete."""

    table: str
    rowid: int


FindStrays = Callable[[Connection], list[Stray]]


def _lost_its_class(connection: Connection, row: Any) -> bool:
    """Say whether a verdict has a sound key: that of a class which a whole family lacks."""
    gpms = well_formed(row.d, row.n, row.u_representative)
    whole = has_family(connection, row.d, row.n)
    return bool(gpms and whole and canonical(gpms).representative == gpms)


def stray_verdicts(connection: Connection) -> list[Stray]:
    """Return the verdicts and intervals that belong to no class."""
    return [
        Stray(table, row.id)
        for table in ("verdicts", "locc_verdicts", "success_intervals")
        for row in orphans(connection, table)
        if not _lost_its_class(connection, row)
    ]


def stray_census_classes(connection: Connection) -> list[Stray]:
    """Return the kept classes that belong to no census, and whose keys are not their labels."""
    return [
        Stray("census_classes", row.id)
        for row in orphans(connection, "census_classes")
        if row.label != str(Label(row.d, row.n, row.rank))
    ]


def has_strays(held: Reader | None, find: FindStrays) -> bool:
    """Say whether a file, if there is one, has any such rows."""
    return bool(held and held.read(find))


def delete_strays(writer: Writer, find: FindStrays) -> None:
    """Delete such rows. They are found again in the transaction, as a rival may have written."""
    strays: list[Stray] = []

    def delete(file: Connection) -> None:
        strays[:] = find(file)
        for table, rowid in strays:
            delete_row(file, table, rowid)

    writer.change(delete)
    notes.info("Deleted damaged verdicts that belong to no stored class: %s.", f"{len(strays):,}")
