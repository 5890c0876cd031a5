"""Writing rows in each output format. Every format streams."""

import csv
import json
from collections.abc import Callable, Iterable, Sequence
from dataclasses import fields
from enum import StrEnum
from functools import lru_cache
from itertools import chain, islice
from math import isfinite
from operator import attrgetter
from typing import Any, TextIO

from catalog.algebra.gpm import GpmSet
from catalog.output.cells import Prose, is_number, text_of
from catalog.output.escaping import for_spreadsheet, for_terminal
from catalog.output.html_files import Document, write_html
from catalog.output.latex import write_latex
from catalog.output.terminal import table_lines, terminal_width
from catalog.records import marked_success, marked_verdict

Row = Sequence[Any]

MEASURED_ROWS = 500
"""A table takes its column widths from this many rows, and streams the rest."""


class Format(StrEnum):
    """The output formats."""

    table = "table"
    json = "json"
    jsonl = "jsonl"
    csv = "csv"
    latex = "latex"
    html = "html"

    @property
    def is_for_people(self) -> bool:
        """Whether the format shows only a record's main fields, with verdicts marked in words."""
        return self in (Format.table, Format.latex, Format.html)

    @property
    def is_typeset(self) -> bool:
        return self in (Format.latex, Format.html)


def _as_prose(record: Any, reason: str | None) -> str | None:
    """Mark a verdict's reason for typesetting. That of an equivalence is plain words."""
    return Prose(reason) if reason and hasattr(record, "one_way") else reason


MARKED_COLUMNS: dict[str, Callable[[Any], Any]] = {
    "one_way": lambda record: marked_verdict(record.one_way, record.exact),
    "locc": lambda record: marked_verdict(record.locc, record.locc_exact),
    "ppt_success": lambda record: marked_success(record.ppt_success, record.one_way, record.exact),
    "reason": lambda record: _as_prose(record, record.reason),
    "locc_reason": lambda record: _as_prose(record, record.locc_reason),
    "locc_bound": lambda record: record.locc_bound or 1.0,
}
"""A table for people has no `exact` column, so these cells say what is not proved. Nor should
an interval have an empty end. A reason is typeset."""


def last_columns(record_type: Any) -> list[str]:
    """Return a record class's fields that are marked LAST_COLUMN, and then its last properties."""
    names = [field.name for field in fields(record_type) if field.metadata.get("last")]
    return [*names, *getattr(record_type, "_LAST_PROPERTIES", ())]


def field_names(record_type: Any) -> list[str]:
    """Return the columns of a record class, in order: its fields, its properties, the last ones."""
    names = [field.name for field in fields(record_type) if not field.name.startswith("_")]
    names += [name for name, value in vars(record_type).items() if type(value) is property]
    return sorted(names, key=last_columns(record_type).__contains__)


def row_getter(columns: Sequence[str], style: Format) -> Callable[[Any], Row]:
    """Return the function that gives a record's cells in two or more columns."""
    if not style.is_for_people:
        return attrgetter(*columns)
    getters = [MARKED_COLUMNS.get(name) or attrgetter(name) for name in columns]
    return lambda record: [getter(record) for getter in getters]


def write_rows(
    rows: Iterable[Row],
    columns: Sequence[str],
    style: Format,
    out: TextIO,
    document: Document | None = None,
) -> None:
    """Write rows under their column names. Nothing is written until the first row has come."""
    rest = iter(rows)
    rows = chain(list(islice(rest, 1)), rest)
    if style == Format.html:
        write_html(rows, columns, document or Document(), out)
    else:
        _WRITERS[style](rows, columns, out)


def _converted(row: Row, convert: Callable[[Any], Any]) -> list[Any]:
    """Convert each value but the commonest kinds, which every format takes as they are."""
    return [value if value is None or type(value) is int else convert(value) for value in row]


def _json_value(value: Any) -> Any:
    if type(value) is GpmSet:
        return str(value)
    as_it_is = type(value) in (str, bool, list) or (type(value) is float and isfinite(value))
    return value if as_it_is else text_of(value)


def _json_lines(rows: Iterable[Row], columns: Sequence[str]) -> Iterable[str]:
    encode = json.JSONEncoder(check_circular=False).encode
    return (encode(dict(zip(columns, _converted(row, _json_value), strict=True))) for row in rows)


def _write_json(rows: Iterable[Row], columns: Sequence[str], out: TextIO) -> None:
    before = "[\n"
    for line in _json_lines(rows, columns):
        out.write(before + line)
        before = ",\n"
    out.write("[]\n" if before == "[\n" else "\n]\n")


def _write_jsonl(rows: Iterable[Row], columns: Sequence[str], out: TextIO) -> None:
    for line in _json_lines(rows, columns):
        out.write(line + "\n")


_csv_text = lru_cache(maxsize=256)(for_spreadsheet)


def _csv_cell(value: Any) -> Any:
    return value if type(value) in (float, GpmSet) else _csv_text(text_of(value))


def _write_csv(rows: Iterable[Row], columns: Sequence[str], out: TextIO) -> None:
    csv.writer(out, lineterminator="\n").writerows(
        _converted(row, _csv_cell) for row in chain([columns], rows)
    )


def _numeric_columns(rows: Sequence[Row], count: int) -> list[bool]:
    return [any(is_number(row[place]) for row in rows) for place in range(count)]


def _shown(value: Any) -> str:
    return "-" if value is None else for_terminal(text_of(value))


def _write_table(rows: Iterable[Row], columns: Sequence[str], out: TextIO) -> None:
    head = list(islice(rows, MEASURED_ROWS))
    lines = table_lines(
        [for_terminal(name) for name in columns],
        [list(map(_shown, row)) for row in head],
        (list(map(_shown, row)) for row in rows),
        _numeric_columns(head, len(columns)),
        terminal_width(out),
    )
    for line in lines:
        out.write(line + "\n")


def _write_latex(rows: Iterable[Row], columns: Sequence[str], out: TextIO) -> None:
    head = list(islice(rows, MEASURED_ROWS))
    write_latex(head, rows, columns, _numeric_columns(head, len(columns)), out)


_WRITERS: dict[Format, Callable[[Iterable[Row], Sequence[str], TextIO], None]] = {
    Format.table: _write_table,
    Format.json: _write_json,
    Format.jsonl: _write_jsonl,
    Format.csv: _write_csv,
    Format.latex: _write_latex,
}
