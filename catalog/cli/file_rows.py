"""What the commands that read a file of sets share."""

import sys
from collections.abc import Iterable, Iterator
from typing import Annotated, Any, BinaryIO, Generic, TypeVar

import typer

import catalog
from catalog.cli.console import complain, note
from catalog.cli.options import note_unused
from catalog.system.shell import quoted
from catalog.system.statuses import FAILED

SEVERAL = "The class depends on the dimension; --d picks one."
_ENDINGS = (".csv", ".tsv", ".txt", ".json", ".jsonl", ".xlsx", ".mat", ".npy", ".npz")
_MAX_LINES_NAMED = 10

Row = TypeVar("Row", catalog.FileRow, catalog.VerdictRow)

File = Annotated[
    str | None,
    typer.Option(
        "--file",
        metavar="F",
        help="A file of sets: lines, CSV, TSV, JSON, .xlsx, .mat, .npy or .npz. - is the input.",
    ),
]
Encoding = Annotated[
    str | None, typer.Option(metavar="NAME", help="The file's code page, such as cp1252.")
]


def chosen_source(
    context: typer.Context, text: str | None, file: str | None
) -> str | BinaryIO | None:
    """Return the file to read, or None if a set was given instead."""
    if (text is None) == (file is None):
        raise catalog.InputError("give either a SET or --file")
    if text is not None and (text == "-" or text.lower().endswith(_ENDINGS)):
        raise catalog.InputError(f"to read sets from there, write --file {quoted(text)}")
    if file is None:
        note_unused(context, "--encoding", because="no --file is read")
    return sys.stdin.buffer if file == "-" else file


class GoodRows(Generic[Row]):
    """Passes on the rows that have answers, and reports the others by their lines."""

    def __init__(self, rows: Iterable[Row]) -> None:
        self._rows: Iterable[Row] = rows
        self._bad = 0

    def __iter__(self) -> Iterator[Row]:
        last, named, without_d = None, [], 0
        for row in self._rows:
            if row.error is not None:
                self._bad += 1
                complain(f"line {row.line}{f' ({row.id:.60})' if row.id else ''}: {row.error}")
            else:
                yield row
                if row.one_of_several and (row.line, row.id) != last:
                    without_d += 1
                    if without_d <= _MAX_LINES_NAMED:
                        named.append(f"line {row.line}")
            last = row.line, row.id
        if last is None:
            note("The file has no sets.")
        if without_d:
            more = f" and {without_d - len(named):,} more" if without_d > len(named) else ""
            note(f"There is no d on {', '.join(named)}{more}. {SEVERAL}")

    def answers(self, field: str) -> Iterator[tuple[Any, str | None]]:
        """Yield each row's `lookup` or `verdict`, with the row's id."""
        return ((getattr(row, field), row.id) for row in self)

    def finish(self) -> None:
        """End with the status for bad input if any row was bad."""
        if self._bad:
            raise typer.Exit(FAILED)
