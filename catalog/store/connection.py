"""Opening a file, and making sure that it is a catalogue.

Files are inspected and locked through bare sqlite3 connections, before SQLAlchemy opens them, so
the few statements here are plain SQL.
"""

import sqlite3
from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path
from typing import cast

from sqlalchemy import Connection, NullPool, create_engine, event

from catalog.errors import StoreError
from catalog.store.failures import SurroundingsError, damaged, error_code, lacks_locks
from catalog.store.package_files import is_shipped
from catalog.store.schema import APPLICATION_ID, REVISIONS
from catalog.system.sqlite_files import SIDECARS, ForkSafeConnection, peek, uri

LEAST_SQLITE = (3, 26)
"""The oldest SQLite that the package works with. All of its SQL must run there."""
WAIT_SECONDS = 5.0
_PAGES_AT_ONCE = 4096


def raw_connection(
    path: Path,
    mode: str,
    wait: float = WAIT_SECONDS,
    kind: type[ForkSafeConnection] = ForkSafeConnection,
) -> sqlite3.Connection:
    """Open a plain sqlite3 connection, in mode ro, rw or rwc, with no implicit transactions."""
    _refuse_old_sqlite()
    if mode == "ro" and is_shipped(path) and _must_go_unlocked(path):
        return _opened(path, "ro&immutable=1", wait, kind)
    return _opened(path, mode, wait, kind)


def _refuse_old_sqlite() -> None:
    if sqlite3.sqlite_version_info < LEAST_SQLITE:
        least, own = (".".join(map(str, v)) for v in (LEAST_SQLITE, sqlite3.sqlite_version_info))
        raise SurroundingsError(
            f"gpm-catalog needs SQLite {least} or later, and this Python has SQLite {own}; use a "
            "Python that comes with its own, such as one from conda"
        )


def _must_go_unlocked(shipped: Path) -> bool:
    """Say whether the shipped file cannot be locked, and is whole without a journal or a WAL.

    It is then safe to read without locks. No build writes inside an installed package, and a build
    in a clone needs locks too.
    """
    try:
        with closing(_opened(shipped, "ro", wait=0)) as connection:
            pragma(connection, "schema_version")
    except sqlite3.Error as error:
        return not _has_sidecar(shipped) and lacks_locks(shipped, error)
    return False


def _has_sidecar(path: Path) -> bool:
    return any(Path(f"{path}{ending}").exists() for ending in SIDECARS)


def _opened(
    path: Path, mode: str, wait: float, kind: type[ForkSafeConnection] = ForkSafeConnection
) -> sqlite3.Connection:
    # Each connection serves one thread, but any thread may be the one that closes it.
    return sqlite3.connect(
        uri(path, mode),
        timeout=wait,
        isolation_level=None,
        check_same_thread=False,
        uri=True,
        factory=kind,
    )


def connect(
    path: Path, mode: str, wait: float = WAIT_SECONDS, lock: str = "IMMEDIATE"
) -> Connection:
    """Open the file. Unless it is read-only, every transaction takes the `lock` at once."""
    engine = create_engine(
        "sqlite://", creator=lambda: raw_connection(path, mode, wait), poolclass=NullPool
    )
    if mode != "ro":
        event.listen(engine, "begin", lambda opened: opened.exec_driver_sql(f"BEGIN {lock}"))
    return engine.connect()


def driver(connection: Connection) -> sqlite3.Connection:
    """Return the sqlite3 connection underneath."""
    return cast(sqlite3.Connection, connection.connection.driver_connection)


def pragma(connection: sqlite3.Connection, text: str) -> object:
    """Run a PRAGMA, and return its value if it has one."""
    rows = connection.execute(f"PRAGMA {text}").fetchall()
    return rows[0][0] if rows else None


def recover(path: Path) -> None:
    """Roll back the journal that a killed writer left, which takes a writable connection."""
    with closing(raw_connection(path, "rw")) as recovering:
        pragma(recovering, "schema_version")


def keep_lock(connection: sqlite3.Connection) -> None:
    """Take the exclusive lock, and hold it between transactions until the connection closes."""
    connection.execute("BEGIN EXCLUSIVE")
    pragma(connection, "locking_mode = EXCLUSIVE")
    connection.execute("ROLLBACK")


def copy_pages(
    source: sqlite3.Connection,
    target: sqlite3.Connection,
    report: Callable[[int, int], None] = lambda done, total: None,
) -> None:
    """Make the target equal to the source, in one transaction, with SQLite's backup API."""

    def stepped(status: int, left: int, total: int) -> None:
        if status == sqlite3.SQLITE_BUSY:  # the driver would try again for ever
            error = sqlite3.OperationalError("database is locked")
            error.sqlite_errorcode = status
            raise error
        report(total - left, total)

    source.execute("BEGIN")
    try:
        pragma(source, "schema_version")  # takes the read lock, so the source cannot change
        source.backup(target, pages=_PAGES_AT_ONCE, progress=stepped)
    finally:
        source.rollback()


def _open_to_inspect(path: Path) -> sqlite3.Connection:
    """Open a file that may belong to another program, without changing the file or its folder."""
    if not _has_sidecar(path):
        return peek(path)
    # A journal or WAL holds part of the database's state, which `peek` would ignore.
    try:
        with closing(raw_connection(path, "ro", wait=0)) as connection:
            pragma(connection, "schema_version")
    except sqlite3.Error as error:
        if error_code(error) == sqlite3.SQLITE_READONLY_ROLLBACK:
            recover(path)
    return raw_connection(path, "ro", wait=0)


def holds_nothing(connection: sqlite3.Connection) -> bool:
    """Say whether a database has an empty schema and no application ID."""
    definitions = connection.execute("SELECT count(*) FROM sqlite_master").fetchone()[0]
    return not definitions and not pragma(connection, "application_id")


def is_blank(path: Path) -> bool:
    """Say whether a catalogue can be started at this path without losing anything."""
    if not path.exists():  # asked first, because another build may create the file at any moment
        return True
    if not path.is_file():
        return False
    with suppress(sqlite3.Error), closing(_open_to_inspect(path)) as connection:
        return path.stat().st_size != 1 and holds_nothing(connection)  # SQLite ignores one byte
    return path.stat().st_size == 0


def refuse_foreign(path: Path) -> None:
    """Refuse what is plainly not a catalogue, before an ordinary open can touch it."""
    if not path.exists():
        raise StoreError(f"{path} does not exist")
    if not path.is_file():
        raise StoreError(f"{path} is not a file")
    # This check may fail on a file that is being written. The ordinary open then repeats it.
    with suppress(sqlite3.Error), closing(_open_to_inspect(path)) as connection:
        _check_owner(path, connection)


def _check_owner(path: Path, connection: sqlite3.Connection) -> None:
    if pragma(connection, "application_id") == APPLICATION_ID:
        return
    if holds_nothing(connection):
        raise StoreError(f"{path} is empty; a build can start a catalogue in it")
    raise StoreError(f"{path} is some other SQLite database, not a GPM catalogue")


def format_version(path: Path, connection: sqlite3.Connection) -> str:
    """Return the file's format version, if it is a catalogue that this release can read."""
    _check_owner(path, connection)
    rows = connection.execute("SELECT version_num FROM alembic_version").fetchall()
    if not rows:
        raise damaged(path, "it has no format version")
    if (version := rows[0][0]) not in REVISIONS:
        raise StoreError(
            f"{path} has format version {version!s:.20}, newer than this release's "
            f"{REVISIONS[-1]}; upgrade gpm-catalog"
        )
    return str(version)


def refuse_damaged(path: Path, connection: sqlite3.Connection) -> None:
    """Read every page, and refuse the file if its structure is broken."""
    if (problem := str(pragma(connection, "quick_check(1)"))) != "ok":
        raise damaged(path, problem.splitlines()[-1])
