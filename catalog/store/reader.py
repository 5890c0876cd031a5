"""A read-only view of a catalogue file that stays usable while builds come and go."""

import os
import sqlite3
import threading
import weakref
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from sqlalchemy import Connection, Executable

from catalog.errors import LockedError
from catalog.progress import notes
from catalog.store.connection import connect, driver, format_version, recover, refuse_foreign
from catalog.store.draft_files import drafts, is_running
from catalog.store.failures import FAILURES, error_code, is_busy, reading_explanation
from catalog.store.schema import ADDED_IN, REVISIONS, SHORTER_VIEWS, VIEWS_ADDED_IN

Result = TypeVar("Result")


def fill_in_tables(connection: sqlite3.Connection, version: str) -> None:
    """Make an older file read as a current one would after its migrations, without changing it."""
    for later in REVISIONS[REVISIONS.index(version) + 1 :]:
        for table in ADDED_IN[later]:
            connection.execute(f"CREATE TEMP TABLE {table.name} ({', '.join(table.c.keys())})")
        for name, query in VIEWS_ADDED_IN.get(later, {}).items():
            connection.execute(f"CREATE TEMP VIEW {name} AS {query}")
    if version in SHORTER_VIEWS:
        view, count = SHORTER_VIEWS[version]
        empty = ", ".join(f"NULL AS {name}" for name in view.c.keys()[count:])
        connection.execute(
            f"CREATE TEMP VIEW {view.name} AS SELECT *, {empty} FROM main.{view.name}"
        )


def _close_if_ours(connection: Connection, process: int) -> None:
    """Close a connection, unless a fork copied it from a thread that may have been using it."""
    if process == os.getpid():
        connection.close()


class _Opened:
    """One thread's connection, which closes when the thread ends."""

    def __init__(self, path: Path) -> None:
        refuse_foreign(path)
        self.inode, self.process = path.stat().st_ino, os.getpid()
        self.connection = connect(path, "ro")
        weakref.finalize(self, _close_if_ours, self.connection, self.process)
        self.version = format_version(path, driver(self.connection))
        fill_in_tables(driver(self.connection), self.version)

    def is_stale(self, path: Path) -> bool:
        """Say whether the file has since been replaced or upgraded, or the process has forked."""
        if self.inode != path.stat().st_ino or self.process != os.getpid():
            return True
        return self.version != REVISIONS[-1] and self.version != format_version(
            path, driver(self.connection)
        )


class Reader:
    """Runs short reads, each in its own transaction, so that no lock outlives a call."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._threads = threading.local()

    def close(self) -> None:
        """Close every thread's connection. The next read opens a new one."""
        self._threads = threading.local()

    def is_older(self) -> bool:
        """Say whether a build would have to upgrade the file."""
        return self.version() != REVISIONS[-1]

    def version(self) -> str:
        """Return the file's format version."""
        return self.read(lambda _: self._opened().version)

    def rows(self, statement: Executable, **values: Any) -> Sequence[Any]:
        """Return all the rows of a query."""
        return self.read(lambda connection: connection.execute(statement, values).all())

    def first(self, statement: Executable, **values: Any) -> Any:
        """Return the first row of a query, or None."""
        return next(iter(self.rows(statement, **values)), None)

    def plain(self, statement: str, *values: Any) -> list[Any]:
        """Return the rows of plain SQL as tuples, for a pragma or a query on a hot path."""
        return self.read(
            lambda connection: driver(connection).execute(statement, values).fetchall()
        )

    def read(self, action: Callable[[Connection], Result]) -> Result:
        """Return what the action reads. It must fetch all that it asks for."""
        recovered = announced = building = False
        while True:
            try:
                opened = self._opened()  # held here, so that another thread's `close` must wait
                return action(opened.connection)
            except FAILURES as error:
                if error_code(error) == sqlite3.SQLITE_READONLY_ROLLBACK and not recovered:
                    recovered = True
                    with suppress(sqlite3.Error):  # the next try says why it could not be done
                        recover(self.path)
                    continue
                # A build that has only just ended may have held the lock, so it earns one more try.
                was_building = building
                building = is_busy(error) and any(map(is_running, drafts(self.path)))
                cause = reading_explanation(self.path, error)
                if not ((building or was_building) and isinstance(cause, LockedError)):
                    raise cause from error
                if not announced:  # a very large build takes this long to publish
                    announced = True
                    notes.info("Waiting for %s, which is locked while a build runs.", self.path)

    def _opened(self) -> _Opened:
        """Return this thread's connection, opened again if the file is no longer the same."""
        opened: _Opened | None = getattr(self._threads, "opened", None)
        if opened is None or opened.is_stale(self.path):
            opened = self._threads.opened = _Opened(self.path)
        return opened
