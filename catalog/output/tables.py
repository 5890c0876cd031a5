"""Writing rows in each output format. Every format streams."""

import csv
import json
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import fields
from enum import StrEnum
from functools import lru_cache
from itertools import chain, islice
from math import isfinite
from operator import attrgetter
from typing import Any, TextIO

from catalog.algebra.gpm import Gpm, GpmSet
from catalog.output.escaping import for_latex, for_spreadsheet, for_terminal
from catalog.output.terminal import table_lines, terminal_width
from catalog.records import marked_success, marked_verdict

Row = Sequence[Any]

_STORED_SET = re.compile(r"(?:[IXZ](?:\^[0-9]+)?,?)+")
MEASURED_ROWS = 500
"""A table takes its column widths from this many rows, and streams the rest."""


class Format(StrEnum):
    """The output formats."""

    table = "table"
    json = "json"
    jsonl = "jsonl"
    csv = "csv"
    latex = "latex"

    @property
    def is_for_people(self) -> bool:
        """Whether the format shows only a record's main fields, with verdicts marked in words."""
        return self in (Format.table, Format.latex)


MARKED_COLUMNS: dict[str, Callable[[Any], Any]] = {
    "one_way": lambda record: marked_verdict(record.one_way, record.exact),
    "locc": lambda record: marked_verdict(record.locc, record.locc_exact),
    "ppt_success": lambda record: marked_success(record.ppt_success, record.one_way, record.exact),
    "locc_bound": lambda record: record.locc_bound or 1.0,
}
"""A table for people has no `exact` column, so these cells say what is not proved. Nor should
an interval have an empty end."""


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


def write_rows(rows: Iterable[Row], columns: Sequence[str], style: Format, out: TextIO) -> None:
    """Write rows under their column names. Nothing is written until the first row has come."""
    rest = iter(rows)
    _WRITERS[style](chain(list(islice(rest, 1)), rest), columns, out)


def text_of(value: Any) -> str:
    """Write a value as a person reads it, and as the command line reads it back."""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, bytes):
        return value.hex()
    if type(value) is list:
        return "; ".join(map(str, value))
    if type(value) is tuple:
        return f"[{','.join(map(text_of, value))}]"
    return "" if value is None else str(value)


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


def _is_number(value: Any) -> bool:
    return type(value) in (int, float)


def _numeric_columns(rows: Sequence[Row], count: int) -> list[bool]:
    return [any(_is_number(row[place]) for row in rows) for place in range(count)]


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


def latex_math(gpms: GpmSet | Gpm | str) -> str:
    """Write a set or a GPM as LaTeX mathematics."""
    return "$" + re.sub(r"\^(\d+)", r"^{\1}", str(gpms)) + "$"


class BracedSet:
    """A cell that LaTeX shows as a set in braces, with its elements in the order given."""

    def __init__(self, elements: Iterable[Gpm | str]) -> None:
        self.latex = latex_math(rf"\{{{', '.join(map(str, elements))}\}}")


def _latex_cell(value: Any, column: str) -> str:
    if isinstance(value, BracedSet):
        return value.latex
    if type(value) is tuple and all(isinstance(item, Gpm) for item in value):
        return latex_math(",".join(map(str, value)))
    if type(value) is tuple:
        rows = r" \\ ".join(" & ".join(map(str, row)) for row in value)
        return rf"$\left[\begin{{array}}{{cc}}{rows}\end{{array}}\right]$"
    if isinstance(value, str) and column.endswith(("representative", "elements")):
        return latex_math(value) if _STORED_SET.fullmatch(value) else for_latex(value)
    return latex_math(value) if isinstance(value, GpmSet | Gpm) else for_latex(text_of(value))


def _write_latex(rows: Iterable[Row], columns: Sequence[str], out: TextIO) -> None:
    head = list(islice(rows, MEASURED_ROWS))
    alignment = "".join("r" if numeric else "l" for numeric in _numeric_columns(head, len(columns)))
    titles = " & ".join(for_latex(name.replace("_", " ")) for name in columns)
    out.write(f"\\begin{{tabular}}{{{alignment}}}\n\\toprule\n{titles} \\\\\n\\midrule\n")
    for row in chain(head, rows):
        line = " & ".join(map(_latex_cell, row, columns))
        # booktabs would take a leading bracket for an argument of the rule above.
        out.write(f"{'{}' if line.startswith('(') else ''}{line} \\\\\n")
    out.write("\\bottomrule\n\\end{tabular}\n")


_WRITERS: dict[Format, Callable[[Iterable[Row], Sequence[str], TextIO], None]] = {
    Format.table: _write_table,
    Format.json: _write_json,
    Format.jsonl: _write_jsonl,
    Format.csv: _write_csv,
    Format.latex: _write_latex,
}
