"""Running a user's own query, which can only read, and the functions that it can call."""

import sqlite3
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing
from functools import lru_cache, partial
from numbers import Real
from typing import Any, Protocol

from sqlalchemy import Engine

from catalog.algebra.canonical import canonical
from catalog.algebra.gpm import MAX_N, checked_family
from catalog.errors import CatalogError, InputError
from catalog.output.streams import Stream
from catalog.query.core_functions import CORE_FUNCTIONS
from catalog.query.family_view import FileView
from catalog.query.lookups import lookup, resolve
from catalog.records import QueryResult
from catalog.store.failures import SurroundingsError, explained, explanation, is_file_error
from catalog.store.reader import Reader
from catalog.store.user_connections import UserConnection, needs_upgrade, query_only_connection
from catalog.store.user_engine import query_only_engine
from catalog.system.forks import let_forks_pass


class Function(Protocol):
    """A function for queries, which remembers its latest results."""

    def __call__(self, *arguments: Any) -> str | None: ...

    def cache_clear(self) -> None: ...


def sql_functions(
    reader: Reader, max_n: int = MAX_N, is_late: Callable[[], bool] = lambda: False
) -> dict[str, tuple[int, Function]]:
    """Return each function by name, with its number of arguments. NULL gives NULL.

    SQLite counts a call as one step, however slow, so its own checks of a deadline come too seldom.
    Each function therefore asks `is_late` before it starts any work, and fails if so.
    """
    of_set: dict[str, Callable[[Any], object]] = {
        "normalize_set": lambda gpms: gpms,
        "u_representative": lambda gpms: canonical(gpms, "u").representative,
        "clifford_representative": lambda gpms: canonical(gpms, "clifford").representative,
        "uc_representative": lambda gpms: canonical(gpms, "uc").representative,
        "u_label": lambda gpms: lookup(FileView(reader), gpms).u_label,
        "clifford_label": lambda gpms: lookup(FileView(reader), gpms).clifford_label,
    }

    def on_text(answer: Callable[[Any], object]) -> Function:
        @lru_cache(maxsize=1024, typed=True)
        def call(text: Any, *d: Any) -> str | None:
            if text is None or None in d:
                return None
            if is_late():
                raise CatalogError("the query ran out of time")
            gpms = resolve(FileView(reader), text, *(d or [None]))
            checked_family(gpms.d, gpms.n, max_n)
            found = answer(gpms)
            return None if found is None else str(found)

        return call

    functions = {name: (2, on_text(answer)) for name, answer in of_set.items()}
    return functions | {"labelled_set": (1, on_text(of_set["normalize_set"]))}


_READING = {
    sqlite3.SQLITE_SELECT,
    sqlite3.SQLITE_READ,
    sqlite3.SQLITE_FUNCTION,
    sqlite3.SQLITE_RECURSIVE,
}
_PRAGMAS = {
    "table_info",
    "table_xinfo",
    "table_list",
    "index_info",
    "index_xinfo",
    "index_list",
    "foreign_key_list",
    "database_list",
    "read_uncommitted",  # SQLAlchemy uses it. Without a shared cache, it has no effect.
}
_STEPS_BETWEEN_TIMEOUT_CHECKS = 1000


class _Guard:
    """Keeps a connection to reading, and gives it our functions and a time limit.

    SQLite does not say why a callback aborted a query, so the guard does. `reason` says what is
    wrong with the query. `failure` is any other exception in a callback.

    A Ctrl-C that comes while SQLite runs is raised as the next callback starts, before any `try`
    of ours, and sqlite3 drops it. It shows as a callback that started and did not end. The starts
    are counted by an `lru_cache` that caches nothing, because its wrapper is written in C.
    """

    def __init__(
        self,
        connection: UserConnection,
        timeout: float | None,
        more_functions: Mapping[str, tuple[int, Callable[..., Any]]] = {},
    ) -> None:
        self.reader, self.timeout = connection.reader, timeout
        self.reason: str | None = None
        self.failure: BaseException | None = None
        self.counted, self.ended = lru_cache(maxsize=0)(self.call), 0
        self.functions = sql_functions(self.reader, is_late=self.is_late)
        self.restart()
        for name, (arguments, function) in {**self.functions, **more_functions}.items():
            call = partial(self.counted, name, function)
            connection.create_function(name, arguments, call, deterministic=True)
        connection.setlimit(sqlite3.SQLITE_LIMIT_ATTACHED, 0)
        connection.set_authorizer(partial(self.counted, "authorizer", self.authorize))
        connection.set_progress_handler(
            partial(self.counted, "timeout", self.is_late), _STEPS_BETWEEN_TIMEOUT_CHECKS
        )
        connection.before_query = self.forget

    def forget(self) -> None:
        """Drop the last query's errors, and its labels, which a build may since have added to."""
        self.reason = self.failure = None
        self.ended = self.counted.cache_info().misses
        for _, function in self.functions.values():
            function.cache_clear()

    def restart(self) -> None:
        self.since = time.monotonic()

    def authorize(self, action: int, name: str | None, *_: str | None) -> int:
        describes = action == sqlite3.SQLITE_PRAGMA and str(name).lower() in _PRAGMAS
        # SQLite asks for this to set up virtual tables like json_each. The file is open read-only.
        internal = action == sqlite3.SQLITE_UPDATE and name == "sqlite_master"
        if action in _READING or describes or internal:
            return sqlite3.SQLITE_OK
        self.reason = "only queries that read are allowed: no writing, ATTACH or settings"
        return sqlite3.SQLITE_DENY

    def is_late(self) -> bool:
        if self.timeout and time.monotonic() - self.since > self.timeout:
            self.reason = f"the query gave no row for {self.timeout:g} s; raise --timeout"
            return True
        return False

    def call(self, name: str, function: Callable[..., Any], *arguments: Any) -> Any:
        try:
            let_forks_pass()
            return function(*arguments)
        except BaseException as error:
            if isinstance(error, CatalogError) and not isinstance(error, SurroundingsError):
                self.reason = self.reason or f"{name}: {error}"
            else:
                self.failure = error
            raise
        finally:
            self.ended += 1

    def explain(self, error: BaseException, query: str) -> BaseException | None:
        """Return the cause of a query's error, or None if SQLite's own message is the cause."""
        reason, failure = self.reason, self.failure
        was_interrupted = self.counted.cache_info().misses > self.ended
        self.forget()  # the connection may have other queries under way
        if was_interrupted:
            return KeyboardInterrupt()
        if failure and not reason:
            return failure
        if is_file_error(error) and isinstance(error, sqlite3.Error):
            return explanation(self.reader.path, error)
        if reason:
            return InputError(reason)
        return needs_upgrade(self.reader, error, query)


def guarded_engine(reader: Reader) -> Engine:
    """Return an engine that allows what `run_query` does, with no time limit."""
    return query_only_engine(reader, lambda opened: _Guard(opened, None, CORE_FUNCTIONS).explain)


def _distinct(names: list[str]) -> list[str]:
    """Number repeated column names, as in d, d:2, so that no JSON field hides another."""
    taken: dict[str, None] = {}
    for name in names:
        choices = (name if k == 1 else f"{name}:{k}" for k in range(1, len(names) + 2))
        taken[next(choice for choice in choices if choice not in taken)] = None
    return list(taken)


def run_query(reader: Reader, query: str, timeout: float | None) -> QueryResult:
    """Start a query on a connection of its own, which closes when the rows run out."""
    if not isinstance(query, str):
        raise InputError(f"a query is text, not {type(query).__name__}")
    if timeout is not None and not (isinstance(timeout, Real) and timeout >= 0):
        raise InputError(f"the timeout must be 0 or more, not {timeout}")
    stream = _stream(reader, query, timeout)
    columns = _distinct(list(next(stream)))
    return QueryResult(columns, Stream(stream, columns))


def _stream(reader: Reader, query: str, timeout: float | None) -> Iterator[tuple[Any, ...]]:
    """Yield the column names, and then the rows."""
    with explained(reader.path), closing(query_only_connection(reader)) as connection:
        guard = _Guard(connection, timeout)
        try:
            cursor = connection.execute(query)
            if cursor.description is None:
                raise InputError("the query has no columns; give one SELECT")
            yield tuple(column[0] for column in cursor.description)
            guard.restart()
            for row in cursor:
                yield row
                guard.restart()
        except (sqlite3.Error, ValueError) as error:
            raise guard.explain(error, query) or InputError(f"SQL: {error}") from error
