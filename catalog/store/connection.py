"""Opening a file, making sure that it is a catalogue, and explaining what SQLite refuses."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import cast

from sqlalchemy import Connection, NullPool, create_engine, event
from sqlalchemy.exc import DBAPIError

from catalog.algebra.errors import LockedError, StoreError
from catalog.store.schema import APPLICATION_ID, REVISIONS

WAIT_SECONDS = 5.0

_DAMAGED = "is damaged ({error}); restore it from a copy or build it again"
_CAUSES = {
    sqlite3.SQLITE_BUSY: "is locked by another process; try again when that has finished",
    sqlite3.SQLITE_CANTOPEN: "cannot be opened; check its folder and permissions",
    sqlite3.SQLITE_CONSTRAINT: _DAMAGED,
    sqlite3.SQLITE_CORRUPT: _DAMAGED,
    sqlite3.SQLITE_ERROR: _DAMAGED,
    sqlite3.SQLITE_FULL: "cannot grow: the disk is full; free some space and run this again",
    sqlite3.SQLITE_IOERR: "hit a disk error ({error}); if the disk or a quota is full, free some "
    "space and run this again",
    sqlite3.SQLITE_NOTADB: "is not a SQLite database, or its header is damaged",
    sqlite3.SQLITE_READONLY: "is read-only, or its folder is",
}


def error_code(error: BaseException) -> int:
    """Return SQLite's extended result code behind an error, or 0."""
    return cast(int, getattr(getattr(error, "orig", error), "sqlite_errorcode", 0))


def explanation(path: Path, error: Exception) -> StoreError:
    """Return the error that tells a user what is wrong with the file."""
    if isinstance(error, OSError):
        return StoreError(f"{path} cannot be used: {error.strerror}")
    cause = _CAUSES.get(error_code(error) & 0xFF, "cannot be used: {error}")
    kind = LockedError if error_code(error) & 0xFF == sqlite3.SQLITE_BUSY else StoreError
    return kind(f"{path} {cause.format(error=getattr(error, 'orig', error))}")


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """Turn the errors of SQLite and the file system into a StoreError about `path`."""
    try:
        yield
    except (DBAPIError, sqlite3.Error, OSError) as error:
        raise explanation(path, error) from error


def raw_connection(path: Path, mode: str, wait: float = WAIT_SECONDS) -> sqlite3.Connection:
    """Open the file with the driver alone, in mode ro, rw or rwc. It begins no transactions."""
    uri = f"{path.as_uri()}?mode={mode}"
    # Each connection serves one thread, but any thread may be the one that closes it.
    return sqlite3.connect(
        uri, timeout=wait, isolation_level=None, check_same_thread=False, uri=True
    )


def connect(path: Path, mode: str, wait: float = WAIT_SECONDS) -> Connection:
    """Open the file. Unless it is read-only, every transaction takes the write lock at once."""
    engine = create_engine(
        "sqlite://", creator=lambda: raw_connection(path, mode, wait), poolclass=NullPool
    )
    if mode != "ro":
        event.listen(engine, "begin", lambda opened: opened.exec_driver_sql("BEGIN IMMEDIATE"))
    return engine.connect()


def driver(connection: Connection) -> sqlite3.Connection:
    """Return the sqlite3 connection underneath."""
    return cast(sqlite3.Connection, connection.connection.driver_connection)


def refuse_foreign(path: Path) -> None:
    """Refuse what is plainly not a catalogue, before an ordinary open can recover or touch it."""
    if not path.is_file():
        raise StoreError(f"{path} {'is not a file' if path.exists() else 'does not exist'}")
    if path.stat().st_size == 0:
        raise StoreError(f"{path} is empty; `catalog build` can start a catalogue in it")
    # This look ignores locks and journals, so it may fail on a file that is being written.
    with suppress(sqlite3.Error), closing(raw_connection(path, "ro&immutable=1")) as peek:
        _check_owner(path, peek)


def _check_owner(path: Path, connection: sqlite3.Connection) -> None:
    if connection.execute("PRAGMA application_id").fetchone() != (APPLICATION_ID,):
        raise StoreError(f"{path} is some other SQLite database, not a GPM catalogue")


def format_version(path: Path, connection: Connection) -> str:
    """Return the file's format version, if it is a catalogue that this release can read."""
    _check_owner(path, driver(connection))
    version = connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalar()
    if version is None:
        raise StoreError(f"{path} {_DAMAGED.format(error='it has no format version')}")
    if version not in REVISIONS:
        raise StoreError(
            f"{path} has format version {version!s:.20}, newer than this release's "
            f"{REVISIONS[-1]}; upgrade gpm-catalog"
        )
    return str(version)


def refuse_damaged(path: Path, connection: Connection) -> None:
    """Read every page, and refuse the file if its structure is broken."""
    finding = str(connection.exec_driver_sql("PRAGMA quick_check(1)").scalar())
    if finding != "ok":
        raise StoreError(f"{path} {_DAMAGED.format(error=finding.splitlines()[-1])}")
