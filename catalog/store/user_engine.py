"""The SQLAlchemy engine for a user's own queries."""

import sqlite3
from collections.abc import Callable, Mapping
from typing import Any
from weakref import WeakSet

from sqlalchemy import URL, Connection, Engine, NullPool, create_engine, event, inspect
from sqlalchemy.dialects import registry
from sqlalchemy.dialects.sqlite.pysqlite import SQLiteDialect_pysqlite
from sqlalchemy.engine import ExceptionContext

from catalog.store.reader import Reader
from catalog.store.user_connections import UserConnection, missing_view, query_only_connection
from catalog.system.forks import at_fork

Explain = Callable[[BaseException, str], BaseException | None]
"""Given an error of sqlite3 and the query, returns the error to raise in its place, or None."""

_engines: WeakSet[Engine] = WeakSet()


class _TupleUnlessMapping(tuple[Any, ...]):
    """What SQLAlchemy converts parameters to. Its own choice, `tuple`, keeps a mapping's keys."""

    def __new__(cls, given: Any = ()) -> Any:
        return given if isinstance(given, Mapping) else tuple(given)


class _Dialect(SQLiteDialect_pysqlite):
    """SQLite's dialect, which also knows what an older file lacks, and what stands in for that."""

    supports_statement_cache = True
    execute_sequence_format = _TupleUnlessMapping

    def has_table(
        self, connection: Connection, table_name: str, schema: str | None = None, **options: Any
    ) -> bool:
        """Raise for a view that an upgrade would add, since pandas would only say "not found"."""
        if super().has_table(connection, table_name, schema, **options):  # type: ignore[no-untyped-call]
            return True
        opened = connection.connection.driver_connection
        if isinstance(opened, UserConnection) and (
            error := missing_view(opened.reader, table_name)
        ):
            raise error
        return False

    def get_table_names(
        self, connection: Connection, schema: str | None = None, *more: Any, **options: Any
    ) -> list[str]:
        """Add the temporary tables that stand in for those of a later format."""
        stored = super().get_table_names(connection, schema, *more, **options)  # type: ignore[no-untyped-call]
        return sorted({*stored, *([] if schema else inspect(connection).get_temp_table_names())})

    def get_view_names(
        self, connection: Connection, schema: str | None = None, *more: Any, **options: Any
    ) -> list[str]:
        """Do the same for views."""
        stored = super().get_view_names(connection, schema, *more, **options)  # type: ignore[no-untyped-call]
        return sorted({*stored, *([] if schema else inspect(connection).get_temp_view_names())})


registry.register("sqlite.gpm_catalog", __name__, _Dialect.__name__)


def query_only_engine(reader: Reader, prepare: Callable[[UserConnection], Explain]) -> Engine:
    """Return an engine whose connections are each opened afresh, and then given to `prepare`.

    There is no pool, so threads share nothing, and an idle engine does not hold the file open.
    """
    engine = create_engine(
        URL.create("sqlite+gpm_catalog", database=str(reader.path)),
        creator=lambda: query_only_connection(reader),
        poolclass=NullPool,
    )
    engine.url = engine.url.set(drivername="sqlite")  # other programs are given this URL

    def on_connect(connection: UserConnection, record: Any) -> None:
        record.info["explain"] = prepare(connection)

    def on_error(context: ExceptionContext) -> BaseException | None:
        error, connection = context.original_exception, context.connection
        if not isinstance(error, sqlite3.Error) or connection is None or connection.invalidated:
            return None
        explain: Explain = connection.info["explain"]
        return explain(error, context.statement or "")

    event.listen(engine, "connect", on_connect)
    event.listen(engine, "handle_error", on_error, retval=True)
    _engines.add(engine)
    return engine


def _renew_engines() -> None:
    """Replace each pool, whose lock a thread of the parent may hold for its first connection."""
    for engine in list(_engines):
        engine.dispose(close=False)


at_fork(after_in_child=_renew_engines)
