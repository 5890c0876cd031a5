"""Reaching a file through SQLite alone.

On POSIX systems, closing any descriptor of a file drops every lock that the process holds on it
(sqlite.org/howtocorrupt.html). SQLite works round that for its own descriptors. So a file that may
be a database is never given to `open()`, not even to read its header.
"""

import os
import sqlite3
from contextlib import closing
from pathlib import Path, PurePath
from typing import Any
from urllib.parse import quote

from catalog.system.forks import delays_forks

SIDECARS = ("-journal", "-wal", "-shm")
"""The suffixes of the auxiliary files that SQLite keeps beside a database."""


class ForkSafeCursor(sqlite3.Cursor):
    """A cursor whose calls into SQLite no fork cuts short."""

    execute = delays_forks(sqlite3.Cursor.execute)
    executemany = delays_forks(sqlite3.Cursor.executemany)
    fetchone = delays_forks(sqlite3.Cursor.fetchone)
    fetchmany = delays_forks(sqlite3.Cursor.fetchmany)
    fetchall = delays_forks(sqlite3.Cursor.fetchall)
    __next__ = delays_forks(sqlite3.Cursor.__next__)
    close = delays_forks(sqlite3.Cursor.close)


class ForkSafeConnection(sqlite3.Connection):
    """A connection whose calls into SQLite no fork cuts short."""

    cursor_type: type[ForkSafeCursor] = ForkSafeCursor

    @delays_forks
    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)

    backup = delays_forks(sqlite3.Connection.backup)
    commit = delays_forks(sqlite3.Connection.commit)
    rollback = delays_forks(sqlite3.Connection.rollback)
    close = delays_forks(sqlite3.Connection.close)

    def cursor(self, factory: Any = None) -> Any:
        return super().cursor(factory or self.cursor_type)

    def execute(self, query: str, parameters: Any = (), /) -> Any:
        return self.cursor().execute(query, parameters)

    def executemany(self, query: str, parameters: Any, /) -> Any:
        return self.cursor().executemany(query, parameters)


def uri(path: PurePath, mode: str) -> str:
    r"""Return the URI of an absolute path.

    SQLite refuses a URI with a host, so a UNC path's server name goes in the URI's path.

    >>> from pathlib import PureWindowsPath
    >>> uri(PureWindowsPath(r"\\server\share\a b.sqlite"), "ro")
    'file:////server/share/a%20b.sqlite?mode=ro'
    """
    written = quote(os.fsencode(path.as_posix()), safe="/:")
    root = "" if written.startswith("/") else "/"  # before a drive letter
    return f"file://{root}{written}?mode={mode}"


def peek(path: Path) -> sqlite3.Connection:
    """Open a file without locking it, recovering it, or creating anything beside it."""
    return sqlite3.connect(
        uri(path.absolute(), "ro&immutable=1"), uri=True, factory=ForkSafeConnection
    )


def is_database(path: Path) -> bool:
    """Say whether a file is a SQLite database, even a damaged one."""
    if not path.is_file():
        return False
    try:
        with closing(peek(path)) as connection:
            return bool(connection.execute("PRAGMA page_count").fetchone()[0])
    except sqlite3.Error as error:
        return error.sqlite_errorcode & 0xFF == sqlite3.SQLITE_CORRUPT


def is_sidecar(path: Path) -> bool:
    """Say whether a name is that of a database's journal, which may not exist just now."""
    return any(
        path.name.endswith(ending) and is_database(Path(str(path).removesuffix(ending)))
        for ending in SIDECARS
    )
