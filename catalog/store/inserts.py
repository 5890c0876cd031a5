"""Inserting many rows quickly."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

from sqlalchemy import Connection, Table

KEEP_EXISTING = "ON CONFLICT DO NOTHING"

_ROWS_AT_ONCE = 50


@lru_cache(maxsize=32)
def _statement(table: str, names: tuple[str, ...], rows: int, on_conflict: str) -> str:
    """Write the INSERT. OR FAIL spares SQLite a journal for it; any error undoes everything."""
    row = f"({', '.join('?' for _ in names)})"
    values = ", ".join(row for _ in range(rows))
    return f"INSERT OR FAIL INTO {table} ({', '.join(names)}) VALUES {values} {on_conflict}"


def insert_columns(
    connection: Connection,
    table: Table,
    columns: Mapping[str, Sequence[Any]],
    on_conflict: str = "",
) -> None:
    """Insert the rows that these equally long columns make up.

    Many rows go into each statement, because the driver gives up the GIL around every one, and
    has to win it back from the threads that are generating.
    """
    width, count = len(columns), len(next(iter(columns.values())))
    values: list[Any] = [None] * (width * count)  # row after row
    for place, column in enumerate(columns.values()):
        values[place::width] = column
    in_bulk = count - count % _ROWS_AT_ONCE
    for rows, start, stop in ((_ROWS_AT_ONCE, 0, in_bulk), (1, in_bulk, count)):
        if start < stop:
            connection.exec_driver_sql(
                _statement(table.name, tuple(columns), rows, on_conflict),
                [tuple(values[k * width : (k + rows) * width]) for k in range(start, stop, rows)],
            )
