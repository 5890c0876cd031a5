"""A read-only view of a catalogue file that stays usable while builds come and go."""

import sqlite3
import threading
import weakref
from collections.abc import Callable, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any, TypeVar

from sqlalchemy import Connection, Executable
from sqlalchemy.exc import DBAPIError

from catalog.store.connection import (
    connect,
    driver,
    error_code,
    explanation,
    format_version,
    raw_connection,
    refuse_foreign,
)
from catalog.store.schema import REVISIONS, verdicts

Result = TypeVar("Result")


def fill_in_tables(connection: sqlite3.Connection, version: str) -> None:
    """Make an older file read as a current one would after its migrations, without changing it."""
    if version == "0001":
        connection.execute(f"CREATE TEMP TABLE verdicts ({', '.join(verdicts.c.keys())})")


class _Opened:
    """One thread's connection, which closes when the thread ends."""

    def __init__(self, path: Path) -> None:
        refuse_foreign(path)
        self.inode = path.stat().st_ino
        self.connection = connect(path, "ro")
        weakref.finalize(self, self.connection.close)
        self.version = format_version(path, self.connection)
        fill_in_tables(driver(self.connection), self.version)

    def is_stale(self, path: Path) -> bool:
        """Say whether a build has since replaced the file, or upgraded it."""
        if self.inode != path.stat().st_ino:
            return True
        return self.version != REVISIONS[-1] and self.version != format_version(
            path, self.connection
        )


class Reader:
    """Runs short reads, each in its own transaction, so that no lock outlives a call."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._threads = threading.local()

    def close(self) -> None:
        """Close every thread's connection. The next read opens a new one."""
        self._threads = threading.local()

    def version(self) -> str:
        """Return the file's format version."""
        return self.read(lambda _: self._opened().version)

    def rows(self, statement: Executable, **values: Any) -> Sequence[Any]:
        """Return all the rows of a query."""
        return self.read(lambda connection: connection.execute(statement, values).all())

    def plain(self, statement: str, *values: Any) -> list[Any]:
        """Return the rows of plain SQL as tuples, for a query that runs too often for Core."""
        return self.read(
            lambda connection: driver(connection).execute(statement, values).fetchall()
        )

    def read(self, action: Callable[[Connection], Result]) -> Result:
        """Return what the action reads. It must fetch all that it asks for."""
        try:
            try:
                return action(self._opened().connection)
            except (DBAPIError, sqlite3.Error) as error:
                if error_code(error) != sqlite3.SQLITE_READONLY_ROLLBACK:
                    raise
            # A killed writer left a journal, which only a writable connection can roll back.
            with closing(raw_connection(self.path, "rw")) as recovering:
                recovering.execute("PRAGMA schema_version")
            return action(self._opened().connection)
        except (DBAPIError, sqlite3.Error, OSError) as error:
            raise explanation(self.path, error) from error

    def _opened(self) -> _Opened:
        """Return this thread's connection, opened again if the file is no longer the same."""
        opened: _Opened | None = getattr(self._threads, "opened", None)
        if opened is None or opened.is_stale(self.path):
            opened = self._threads.opened = _Opened(self.path)
        return opened
