"""A process that runs the console's queries, within limits on time and memory.

SQLite can be interrupted only between steps, and one call of `instr` or `printf` can take minutes.
So queries run where the server can kill them. Pickles come on standard input. For each, the worker
writes None when its clock starts, and then the rows or an exception.
"""

import os
import pickle
import re
import sqlite3
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, nullcontext, suppress
from functools import lru_cache, partial
from pathlib import Path
from queue import SimpleQueue
from typing import Any, NamedTuple

from catalog.errors import CatalogError
from catalog.library import Catalog
from catalog.query.user_sql import Function, sql_functions
from catalog.store.failures import error_code, is_file_error, reading_explanation
from catalog.store.user_connections import limit_memory, needs_upgrade, query_only_connection
from catalog.web.page_types import MAX_PAGE_N, without_backticks
from catalog.web.served import ServedFile

MAX_SQLITE_BYTES = 256_000_000
MAX_VALUE_BYTES = 8_000_000
"""Above the largest evidence that a build writes, which is for the separable bound of level 3."""
MAX_RESULT_BYTES = 32_000_000
_CELL_BYTES = 32
"""Roughly what Python adds to each value."""
_LIMITS = {
    sqlite3.SQLITE_LIMIT_ATTACHED: 0,
    sqlite3.SQLITE_LIMIT_COLUMN: 64,
    sqlite3.SQLITE_LIMIT_LENGTH: MAX_VALUE_BYTES,
    sqlite3.SQLITE_LIMIT_LIKE_PATTERN_LENGTH: 200,
}
_CALLS_FUNCTION = re.compile(r"(_label|_representative|_set)\W*\(", re.I)


class ConsoleQuery(NamedTuple):
    """A query, and its limits."""

    path: Path
    sql: str
    parameters: Any
    seconds: float
    max_rows: int | None


def console_connection(served: ServedFile) -> sqlite3.Connection:
    """Open the file as it is now, as the rest of the package does, and never for writing."""
    served.refresh()
    connection = query_only_connection(served.reader)
    for limit, value in _LIMITS.items():
        connection.setlimit(limit, value)
    connection.set_authorizer(_hide_path)
    connection.text_factory = partial(str, encoding="utf-8", errors="replace")
    return connection


def _hide_path(action: int, name: str | None, *_: str | None) -> int:
    shows_path = action == sqlite3.SQLITE_PRAGMA and str(name).lower() == "database_list"
    return sqlite3.SQLITE_DENY if shows_path else sqlite3.SQLITE_OK


@contextmanager
def _time_limit(connection: sqlite3.Connection, seconds: float) -> Iterator[threading.Event]:
    """Interrupt a query after a time, and set the event. A progress handler only counts steps."""
    late, done = threading.Event(), threading.Event()

    def watch() -> None:
        while not done.wait(0.01 if late.is_set() else seconds):
            late.set()
            connection.interrupt()  # repeated, as it does nothing before the statement starts

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield late
    finally:
        done.set()
        watcher.join()


def _fetched(cursor: sqlite3.Cursor, max_rows: int | None) -> tuple[list[Any], bool]:
    """Return the rows up to a limit, and whether there are more. Refuse too many bytes."""
    rows: list[Any] = []
    size = 0
    for row in cursor:
        if len(rows) == max_rows:
            return rows, True
        size += sum(_CELL_BYTES + (len(v) if isinstance(v, str | bytes) else 0) for v in row)
        if size > MAX_RESULT_BYTES:
            raise sqlite3.OperationalError(
                f"the result is over {MAX_RESULT_BYTES // 10**6} MB; select less, or use the "
                "command catalog sql"
            )
        rows.append(row)
    return rows, False


def _add_functions(
    connection: sqlite3.Connection, served: ServedFile, is_late: Callable[[], bool]
) -> list[str]:
    """Add the functions, and return the list that gets their errors, which SQLite drops."""
    reasons: list[str] = []

    def call(name: str, function: Function, *arguments: Any) -> str | None:
        try:
            return function(*arguments)
        except CatalogError as error:
            reasons.append(f"{name}: {without_backticks(served.for_visitor(error))}")
            raise

    for name, (count, function) in sql_functions(served.reader, MAX_PAGE_N, is_late).items():
        connection.create_function(name, count, partial(call, name, function), deterministic=True)
    return reasons


def query_rows(served: ServedFile, query: ConsoleQuery) -> tuple[list[str], list[Any], bool]:
    """Return the columns, the rows, and whether there are more; or raise TimeoutError."""
    with (
        closing(console_connection(served)) as connection,
        _time_limit(connection, query.seconds) as late,
    ):
        reasons = _add_functions(connection, served, late.is_set)
        try:
            cursor = connection.execute(query.sql, query.parameters)
            columns = [column[0] for column in cursor.description or ()]
            return columns, *_fetched(cursor, query.max_rows)
        except MemoryError:
            raise sqlite3.OperationalError("the query needs too much memory") from None
        except (sqlite3.Error, ValueError, OverflowError) as error:
            if is_file_error(error):
                raise reading_explanation(query.path, error) from error
            if late.is_set():
                raise TimeoutError from error
            if error_code(error) == sqlite3.SQLITE_TOOBIG:
                reasons.append(f"{error}: the limit is {MAX_VALUE_BYTES:,} bytes")
            if outdated := needs_upgrade(served.reader, error, query.sql):
                reasons.append(without_backticks(served.for_visitor(outdated)))
            raise sqlite3.OperationalError(reasons[0] if reasons else str(error)) from error


@lru_cache(maxsize=1)
def _served(path: Path) -> ServedFile:
    return ServedFile(Catalog(path))


def _reply(value: object) -> None:
    pickle.dump(value, sys.stdout.buffer)
    sys.stdout.buffer.flush()


def _incoming_queries() -> SimpleQueue[ConsoleQuery]:
    """Read the queries in a thread, which ends this process as soon as the pipe closes.

    The pipe closes however the server ends, and the thread runs even while SQLite is in a step.
    """
    # On Windows, loading a library can hang while another thread waits on standard input itself.
    pipe = os.fdopen(os.dup(0), "rb")
    with Path(os.devnull).open("rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    queries: SimpleQueue[ConsoleQuery] = SimpleQueue()

    def read() -> None:
        try:
            while True:
                queries.put(pickle.load(pipe))
        finally:
            os._exit(0)

    threading.Thread(target=read, daemon=True).start()
    return queries


@contextmanager
def _process_memory_limit() -> Iterator[None]:
    """On Linux, let this process's data grow by no more than SQLite and a result may take."""
    sizes = Path("/proc/self/statm")  # in pages; the sixth is of the data and the stack
    if sys.platform != "linux" or not sizes.exists():
        yield
        return
    import resource  # Windows has no such module

    used = int(sizes.read_text().split()[5]) * resource.getpagesize()
    limit = used + MAX_SQLITE_BYTES + MAX_RESULT_BYTES
    soft, hard = resource.getrlimit(resource.RLIMIT_DATA)
    if soft != resource.RLIM_INFINITY:
        limit = min(limit, soft)
    resource.setrlimit(resource.RLIMIT_DATA, (limit, hard))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_DATA, (soft, hard))


def answer_queries() -> None:
    """Answer until the server closes the pipe, or ends."""
    queries = _incoming_queries()
    memory_limit = nullcontext if limit_memory(MAX_SQLITE_BYTES) else _process_memory_limit
    with suppress(BrokenPipeError):
        while True:
            query = queries.get()
            served = _served(query.path)
            if _CALLS_FUNCTION.search(query.sql):  # so that this is not charged to the query
                served.load_kernels()
            _reply(None)
            try:
                with memory_limit():
                    answer = query_rows(served, query)
                _reply(answer)
            except (CatalogError, sqlite3.Error, TimeoutError) as error:
                _reply(error)
