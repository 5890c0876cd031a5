"""One writer at a time, whose change appears whole or not at all.

A small change is one transaction on the file. A large one would lock readers out for as long as
it ran and lose everything to a crash, so it is made in a draft: a copy beside the file, committed
as it goes and renamed over the file at the end.
"""

import os
import shutil
import sqlite3
import threading
import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from sqlalchemy import Connection
from sqlalchemy.exc import DBAPIError

from catalog.algebra.errors import LockedError, StoreError
from catalog.progress import notes
from catalog.store.connection import (
    WAIT_SECONDS,
    connect,
    driver,
    error_code,
    explained,
    format_version,
    raw_connection,
    refuse_damaged,
    refuse_foreign,
)
from catalog.store.location import PACKAGE, drafts
from catalog.store.migrate import upgrade
from catalog.store.schema import REVISIONS

CHECKPOINT_SECONDS = 0.5
_WORK_PER_COMMIT = 20
_CACHE_KIB = 64 * 1024
_REMIND_SECONDS = 60
_THREAD_LOCKS: dict[Path, threading.Lock] = {}


def refuse_unwritable(path: Path) -> None:
    """Refuse a place where a build must not or cannot write. The mode bits bind root too."""
    if path.is_relative_to(PACKAGE):
        raise StoreError(f"{path} is inside the installed package; choose another file with --db")
    if not path.parent.is_dir():
        raise StoreError(f"the folder {path.parent} does not exist")
    for place in (path, path.parent):
        if place.exists() and not (os.access(place, os.W_OK) and place.stat().st_mode & 0o222):
            raise StoreError(f"{place} is read-only")


@dataclass
class Change:
    """An open transaction, on the file itself or on a draft."""

    connection: Connection
    is_draft: bool = False
    _saved: float = 0.0

    def checkpoint(self) -> None:
        """Mark a point that a build can resume from. A draft commits there now and then."""
        if self.is_draft and (start := time.monotonic()) - self._saved > CHECKPOINT_SECONDS:
            self.connection.commit()
            # Scattered rows make a commit rewrite many pages, so a slow one puts off the next.
            now = time.monotonic()
            self._saved = now + _WORK_PER_COMMIT * (now - start)


class Writer:
    """Makes changes to one existing catalogue file.

    It is refused if another writer keeps it from its first change. After that it waits its turn.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self._checked = self._started = False

    @contextmanager
    def in_place(self) -> Iterator[Change]:
        """Make a small change in one transaction."""
        with explained(self.path), self._alone_in_process(), self._locked() as connection:
            self._upgrade(connection)
            yield Change(connection)
            connection.commit()

    @contextmanager
    def in_draft(self, job: str, salvage: Callable[[Connection, Path], None]) -> Iterator[Change]:
        """Make a large change, starting from whatever an interrupted run of the same job left.

        A draft's name says which state of the file it copies. If the file has changed since,
        `salvage` moves the old draft's work into a new one.
        """
        path = self.path
        with explained(path), ExitStack() as stack:
            # Closing any descriptor of a file drops all the process's locks on it. So this one
            # closes last, and no other thread gets as far as opening one.
            stack.enter_context(self._alone_in_process())
            header = stack.enter_context(path.open("rb", buffering=0))
            original = stack.enter_context(self._locked())
            status, state = path.stat(), _state(path, header)
            draft = path.with_name(f"{path.name}.{job}.{REVISIONS[-1]}-{state:08x}.partial")
            self._start_draft(draft)
            with connect(draft, "rw") as connection:
                driver(connection).execute(f"PRAGMA cache_size = -{_CACHE_KIB}")
                self._upgrade(connection)
                connection.commit()
                for earlier in drafts(path, job):
                    if earlier != draft:
                        if f".{REVISIONS[-1]}-" in earlier.name and _is_whole(earlier):
                            salvage(connection, earlier)
                        _discard(earlier)
                try:
                    yield Change(connection, is_draft=True, _saved=time.monotonic())
                except StoreError:  # its rows failed a check, so there is nothing to resume
                    connection.close()
                    _discard(draft)
                    raise
                connection.commit()
            if _state(path, header) != state:  # the caller's own code can still drop the lock
                raise StoreError(f"{path} changed during the build; the same command resumes")
            # Under our lock, any journal is one that a killed writer never got to use.
            Path(f"{path}-journal").unlink(missing_ok=True)
            shutil.copymode(path, draft)
            with suppress(OSError, AttributeError):  # only root may give a file away
                os.chown(draft, status.st_uid, status.st_gid)
            if os.name == "nt":  # Windows cannot replace a file that is open
                original.close()
                header.close()
            draft.replace(path)

    def _start_draft(self, draft: Path) -> None:
        if draft.exists() and _is_whole(draft):
            return
        _discard(draft)
        with (
            closing(raw_connection(self.path, "ro")) as source,
            closing(raw_connection(draft, "rwc")) as copy,
        ):
            source.backup(copy)

    def _upgrade(self, connection: Connection) -> None:
        if format_version(self.path, connection) != REVISIONS[-1]:
            notes.info("Upgrading %s to format version %s.", self.path, REVISIONS[-1])
            upgrade(connection)

    @contextmanager
    def _alone_in_process(self) -> Iterator[None]:
        lock = _THREAD_LOCKS.setdefault(self.path, threading.Lock())
        if not lock.acquire(timeout=-1 if self._started else WAIT_SECONDS):
            raise LockedError(f"{self.path} is locked by another build in this process")
        try:
            yield
        finally:
            lock.release()

    @contextmanager
    def _locked(self) -> Iterator[Connection]:
        """Hold the write lock, which leaves readers free, waiting a little for another writer."""
        refuse_foreign(self.path)
        refuse_unwritable(self.path)
        deadline = time.monotonic() + WAIT_SECONDS
        while True:
            # Each try opens the file afresh, because the other writer may have replaced it.
            inode = self.path.stat().st_ino
            with connect(self.path, "rw", wait=0) as connection:
                if self._take_lock(connection, deadline) and self.path.stat().st_ino == inode:
                    self._started = True
                    yield connection
                    return
            if self._started and time.monotonic() > deadline:
                notes.info("Waiting for another process to finish with %s.", self.path)
                deadline = time.monotonic() + _REMIND_SECONDS
            time.sleep(0.05)

    def _take_lock(self, connection: Connection, deadline: float) -> bool:
        raw = driver(connection)
        try:
            # Pages stay in memory until the commit, so readers wait for nothing but that.
            raw.execute("PRAGMA cache_spill = OFF")
            format_version(self.path, connection)
            if not self._checked:
                refuse_damaged(self.path, connection)
                self._checked = True
            if raw.execute("PRAGMA journal_mode").fetchone() == ("wal",):
                connection.rollback()
                raw.execute("PRAGMA journal_mode = DELETE")
                connection.begin()
        except (DBAPIError, sqlite3.Error) as error:
            patient = self._started or time.monotonic() <= deadline
            if error_code(error) & 0xFF != sqlite3.SQLITE_BUSY or not patient:
                raise
            return False
        raw.execute(f"PRAGMA busy_timeout = {int(WAIT_SECONDS * 1000)}")
        return True


def _state(path: Path, opened: BinaryIO) -> int:
    """Return a number that any commit changes, as the header counts commits."""
    opened.seek(0)
    return zlib.crc32(opened.read(100) + b"%d" % path.stat().st_mtime_ns)


def _is_whole(draft: Path) -> bool:
    """Roll a draft back to its last checkpoint, and say whether it is then a sound catalogue."""
    try:
        with connect(draft, "rw") as connection:
            format_version(draft, connection)
            refuse_damaged(draft, connection)
    except StoreError:
        return False
    except (DBAPIError, sqlite3.Error) as error:
        if error_code(error) & 0xFF not in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
            raise
        return False
    return True


def _discard(draft: Path) -> None:
    draft.unlink(missing_ok=True)
    Path(f"{draft}-journal").unlink(missing_ok=True)
