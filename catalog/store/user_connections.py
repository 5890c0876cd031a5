"""Connections for running a user's own SQL, which the package does not write."""

import re
import sqlite3
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from itertools import count
from typing import Any, Self, cast

from sqlalchemy import Table, select

from catalog.errors import StoreError
from catalog.store.connection import pragma, raw_connection
from catalog.store.failures import explained
from catalog.store.location import command_for
from catalog.store.parameters import bindable
from catalog.store.reader import Reader, fill_in_tables
from catalog.store.schema import NEEDS_UPGRADE, REVISIONS, families
from catalog.system.sqlite_files import ForkSafeConnection, ForkSafeCursor

_MISSING = re.compile(r"no such (table|column): (?:\w+\.)*(\w+)$")


class _UserCursor(ForkSafeCursor):
    def execute(self, query: str, parameters: Any = (), /) -> Self:
        connection = cast(UserConnection, self.connection)
        connection.before_query()
        connection.refuse_if_outdated()
        super().execute(query, bindable(parameters))
        connection.refuse_if_outdated()  # the query may have waited for the upgrade's own lock
        return self


class UserConnection(ForkSafeConnection):
    """A connection that a user may hold for long, and that never shows the file's former rows."""

    cursor_type = _UserCursor
    reader: Reader
    before_query: Callable[[], None] = staticmethod(lambda: None)
    _opened_on: tuple[int, str] | None = None
    """The file's inode and format version, once the connection is ready for the user."""

    def prepare(self, reader: Reader, inode: int) -> None:
        """Show the file in the current format, and never write."""
        self.reader, version = reader, reader.version()
        fill_in_tables(self, version)
        pragma(self, "query_only = ON")
        self._opened_on = inode, version

    def refuse_if_outdated(self) -> None:
        """Raise if the file is another one now, or has tables that the empty stand-ins hide."""
        if self._opened_on is None:
            return
        (inode, version), path = self._opened_on, self.reader.path
        with explained(path):
            is_same_file = path.stat().st_ino == inode
        if is_same_file and (version == REVISIONS[-1] or self._has_version(version)):
            return
        raise StoreError(
            f"{path} has been {'upgraded' if is_same_file else 'replaced'} since this connection "
            "was opened; close the connection and connect again"
        )

    def _has_version(self, version: str) -> bool:
        rows = ForkSafeCursor(self).execute(
            "SELECT version_num FROM alembic_version WHERE version_num = ?", (version,)
        )
        return bool(rows.fetchall())


def query_only_connection(reader: Reader) -> UserConnection:
    """Open the reader's file again, in the current format and never for writing."""
    reader.plain("PRAGMA schema_version")  # rolls back any journal that a killed writer left
    with explained(reader.path):
        inode = reader.path.stat().st_ino
        connection = cast(UserConnection, raw_connection(reader.path, "ro", kind=UserConnection))
        try:
            connection.prepare(reader, inode)
        except BaseException:
            connection.close()
            raise
    return connection


def needs_upgrade(reader: Reader, error: BaseException, query: str) -> StoreError | None:
    """Return the error for a query that failed only because the file has an older format."""
    if missing := _MISSING.match(str(error).lower()):
        return _lack(reader, missing[1], missing[2], query.lower())
    return missing_view(reader, query)  # pandas.read_sql runs a name that it cannot find as SQL


def missing_view(reader: Reader, name: str) -> StoreError | None:
    """Return the error for a view of this name, if the file lacks it until it is upgraded."""
    return _lack(reader, "table", name.lower(), name.lower())


def _lack(reader: Reader, missing_kind: str, missing_name: str, query: str) -> StoreError | None:
    for since, additions in NEEDS_UPGRADE.items():
        for added in additions:
            if isinstance(added, Table):
                kind, view, what = "table", added.name, f"the view {added.name}"
            else:
                kind, view = "column", added.table.name
                what = f"the column {added.name} of {view}"
            is_meant = (missing_kind, missing_name) == (kind, added.name) and view in query
            if is_meant and (version := reader.version()) < since:
                return StoreError(
                    f"{reader.path} has format version {version}, and {what} needs {since}; any "
                    f"build that adds to the file upgrades it, such as {_least_build(reader)}"
                )
    return None


def _least_build(reader: Reader) -> str:
    """Return a command that adds one class to the file: the sets of one element, in a new d."""
    stored = {d for (d,) in reader.rows(select(families.c.d).where(families.c.n == 1))}
    d = next(d for d in count(2) if d not in stored)
    return command_for(reader.path, f"build --d {d} --n 1")


def without_rows(statement: str) -> str:
    """Return a query that has the columns of a user's query, and does none of its work."""
    return f"SELECT * FROM ({statement}\n) LIMIT 0"


def limit_memory(max_bytes: int) -> bool:
    """Limit SQLite's memory in this process. Return False before SQLite 3.31, which cannot."""
    with closing(sqlite3.connect(":memory:")) as connection:
        return bool(pragma(connection, f"hard_heap_limit = {max_bytes}"))


def named_rows(columns: Sequence[str], rows: Iterable[Any]) -> tuple[list[sqlite3.Row], Any]:
    """Return the rows as sqlite3.Row, and the `description` of a cursor with these columns.

    A sqlite3.Row can take its names only from a cursor, so one is made by a query of constants.
    """
    names = ", ".join('0 AS "{}"'.format(name.replace('"', '""')) for name in columns)
    with closing(sqlite3.connect(":memory:")) as connection:
        cursor = connection.execute(f"SELECT {names or 0}")
        return [sqlite3.Row(cursor, row) for row in rows], cursor.description
