"""Turning SQLite and file-system errors into messages for the user.

SQLite reports a file system without locks as "database is locked", and a process without free file
descriptors as "unable to open database file". Python cannot read the errno behind either, so the
functions at the end of this file ask the operating system.
"""

import os
import sqlite3
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import cast

from sqlalchemy.exc import DBAPIError

from catalog.errors import LockedError, StoreError
from catalog.system.shortages import shortage_behind

FAILURES = (DBAPIError, sqlite3.Error, OSError)

_DAMAGE = (sqlite3.SQLITE_CONSTRAINT, sqlite3.SQLITE_CORRUPT)
_CAUSES = {
    sqlite3.SQLITE_CANTOPEN: "cannot be opened; check its folder and permissions",
    sqlite3.SQLITE_FULL: "cannot grow: the disk is full; free some space and run this again",
    sqlite3.SQLITE_IOERR: "hit a disk error ({name}); if the disk or a quota is full, free some "
    "space and run this again",
    sqlite3.SQLITE_NOTADB: "is not a SQLite database, or its header is damaged",
    sqlite3.SQLITE_READONLY: "is read-only, or its folder is",
    sqlite3.SQLITE_READONLY_DBMOVED: "or its draft was moved or deleted while it was being "
    "written; run this again",
}
_FILE_ERRORS = (
    sqlite3.SQLITE_BUSY,
    sqlite3.SQLITE_CANTOPEN,
    sqlite3.SQLITE_CORRUPT,
    sqlite3.SQLITE_IOERR,
    sqlite3.SQLITE_NOTADB,
)
_LOCK_FAILURES = (
    sqlite3.SQLITE_IOERR_CHECKRESERVEDLOCK,
    sqlite3.SQLITE_IOERR_LOCK,
    sqlite3.SQLITE_IOERR_RDLOCK,
    sqlite3.SQLITE_IOERR_SHMLOCK,
    sqlite3.SQLITE_IOERR_UNLOCK,
)


class SurroundingsError(StoreError):
    """A lack in the machine, such as of locks or descriptors. It says nothing against the file."""


def error_code(error: BaseException) -> int:
    """Return SQLite's extended result code behind an error, or 0."""
    return cast(int, getattr(getattr(error, "orig", error), "sqlite_errorcode", 0))


def is_file_error(error: BaseException) -> bool:
    """Say whether a query failed because of the file, and not because of what it asked."""
    return error_code(error) & 0xFF in _FILE_ERRORS


def is_busy(error: BaseException) -> bool:
    """Say whether an error means that a lock was refused, as when someone else holds one."""
    return error_code(error) & 0xFF == sqlite3.SQLITE_BUSY


def lacks_locks(path: Path, error: BaseException) -> bool:
    """Say whether an error means that the file system cannot lock the file at all."""
    if error_code(error) in _LOCK_FAILURES:
        return True
    return error_code(error) in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_PERM) and refuses_locks(path)


def _shortage(error: Exception) -> str | None:
    """Say what has run out, such as memory or file descriptors, if that caused an error."""
    if isinstance(error, OSError):
        return shortage_behind(error)
    if error_code(error) == sqlite3.SQLITE_IOERR_NOMEM:  # SQLITE_NOMEM is a MemoryError already
        return shortage_behind(MemoryError())
    if error_code(error) & 0xFF == sqlite3.SQLITE_CANTOPEN:
        return shortage_behind(descriptor_failure())
    return None


def damaged(path: Path, problem: object) -> StoreError:
    """Return the error for a file whose contents are broken."""
    return StoreError(f"{path} is damaged ({problem}); restore it from a copy or build it again")


def explanation(path: Path, error: Exception) -> StoreError:
    """Return the error that tells a user what is wrong with the file."""
    if shortage := _shortage(error):
        return SurroundingsError(shortage)
    if lacks_locks(path, error):
        return SurroundingsError(
            f"{path} cannot be used: its file system does not support file locks, which SQLite "
            "needs; use a file on another file system, such as a local disk"
        )
    if isinstance(error, OSError):
        return StoreError(f"{path} cannot be used: {error.strerror}")
    if is_busy(error):
        return LockedError(
            f"{path} is locked: another connection has a transaction or an unfinished query open "
            "on it; when that has ended, run this again"
        )
    code, said = error_code(error), str(getattr(error, "orig", error))
    if said.startswith(("no such function: json_", "no such table: main.json_")):
        return SurroundingsError(
            "this Python's SQLite was built without the JSON functions; use another Python"
        )
    if said.endswith(" already exists"):  # a migration wants a name that the file's owner has used
        return StoreError(
            f"{path} cannot be upgraded: its {said}, and the new format needs that name; rename "
            "yours and run this again"
        )
    if code & 0xFF in _DAMAGE or said.startswith(("no such table", "no such column")):
        return damaged(path, said)
    cause = _CAUSES.get(code) or _CAUSES.get(code & 0xFF, "cannot be used: {error}")
    name = getattr(getattr(error, "orig", error), "sqlite_errorname", said)
    return StoreError(f"{path} {cause.format(error=said, name=name)}")


def reading_explanation(path: Path, error: Exception) -> StoreError:
    """Return the error for a failed read. SQLITE_READONLY then means a hot journal or WAL mode."""
    if error_code(error) & 0xFF != sqlite3.SQLITE_READONLY:
        return explanation(path, error)
    if Path(f"{path}-journal").exists():
        return StoreError(
            f"{path} has an unfinished transaction from a writer that was killed, and you lack "
            "write access to roll it back; any read by a user with write access repairs it"
        )
    return StoreError(
        f"{path} is in WAL mode, which cannot be read in a read-only folder; copy it to a folder "
        "of your own, or have its owner run PRAGMA journal_mode = DELETE on it"
    )


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """Turn the errors of SQLite and the file system into a StoreError about `path`."""
    try:
        yield
    except FAILURES as error:
        raise explanation(path, error) from error


_BUILD_DESCRIPTORS = 8
"""How many a build may need at once: for the file, a draft, their journals and their folder."""

_LOCK_REFUSED = 3
_TRY_LOCK = f"""
import errno, fcntl, sys
with open(sys.argv[1], "rb") as file:
    try:
        fcntl.lockf(file, fcntl.LOCK_SH | fcntl.LOCK_NB, 1)
    except OSError as error:
        sys.exit(0 if error.errno in (errno.EACCES, errno.EAGAIN) else {_LOCK_REFUSED})
"""
"""Locks the first byte. SQLite locks only bytes past the first gigabyte, so this hinders nobody."""


def refuses_locks(path: Path) -> bool:
    """Say whether a lock on the file fails even though nobody else holds one.

    Another process tries it, because closing the file here would drop this process's locks on it.
    """
    if os.name != "posix" or not sys.executable:
        return False
    command = [sys.executable, "-I", "-S", "-c", _TRY_LOCK, str(path)]
    try:
        tried = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=False)
    except OSError:
        return False
    return tried.returncode == _LOCK_REFUSED


def descriptor_failure() -> OSError | None:
    """Open as many file descriptors as a build needs, and return the error if that fails."""
    try:
        with ExitStack() as stack:
            for _ in range(_BUILD_DESCRIPTORS):
                stack.callback(os.close, os.open(os.devnull, os.O_RDONLY))
    except OSError as error:
        return error
    return None


def exceeds_size_limit(path: Path) -> bool:
    """Say whether a file is larger than this process may write, as `ulimit -f` sets."""
    if sys.platform == "win32":
        return False
    import resource

    limit = resource.getrlimit(resource.RLIMIT_FSIZE)[0]
    return limit != resource.RLIM_INFINITY and path.stat().st_size > limit
