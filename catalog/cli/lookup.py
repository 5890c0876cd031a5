"""Commands about the class of one set."""

import sys
from collections.abc import Iterable, Iterator
from itertools import islice
from operator import attrgetter
from typing import Annotated, Any

import typer

import catalog
from catalog.advice import quoted
from catalog.algebra.gpm import checked_limit
from catalog.answers.lookups import is_reference
from catalog.cli.console import (
    complain,
    label_advice,
    note,
    progress_shown,
    say,
    show,
    shown_fields,
)
from catalog.cli.options import BAD_INPUT, SET_HELP, Database, Dimension, Limit, Related, Set, Style
from catalog.output.summaries import GRID_LIMIT, counted, grid, lookup_summary
from catalog.output.tables import Format, write_rows
from catalog.progress import tracked

_SEVERAL = "The class depends on the dimension; --d picks one."
_FILE_ENDINGS = (".csv", ".tsv", ".txt", ".json", ".jsonl")
_MAIN = ("d", "set", "u_label", "name", "u_representative", "u_size")
_BRIEF = {
    Format.table: (*_MAIN, "one_way", "source"),
    Format.latex: (*_MAIN, "clifford_class_count", "source"),
}
_MOST_LINES_NAMED = 10


def lookup(
    text: Annotated[str | None, typer.Argument(metavar="SET", help=SET_HELP)] = None,
    d: Dimension = None,
    file: Annotated[
        str | None,
        typer.Option(metavar="F", help="A file of sets: lines, CSV, TSV or JSON. - is the input."),
    ] = None,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="The file's code page, such as cp1252.")
    ] = None,
    style: Style = Format.table,
    db: Database = None,
) -> None:
    """Find the U class and Clifford class of a set.

    The answer comes from the catalogue, or is computed on a miss. Without --d there is a row for
    each of the ten smallest catalogued dimensions above every written exponent.

    \b
    Example:
      catalog lookup "I,Z,Z^2,X" --d 6
    """
    library = catalog.Catalog(db)
    if text is None and file is not None:
        _lookup_file(
            library.lookup_file(sys.stdin.buffer if file == "-" else file, d, encoding=encoding),
            style,
        )
        return
    if text is None or file is not None:
        raise catalog.InputError("give either a SET or --file")
    if text == "-" or (text.lower().endswith(_FILE_ENDINGS)):
        raise catalog.InputError(f"to read sets from there, write --file {quoted(text)}")
    if d is None and not is_reference(text):
        show(library.lookup_dimensions(text), catalog.Lookup, style, _BRIEF.get(style))
        note(_SEVERAL)
        return
    found = library.lookup(text, d)
    advice = None if found.u_label else label_advice(library, found.d, found.n)
    if style != Format.table:
        show([found], catalog.Lookup, style, _BRIEF.get(style))
        if advice:
            note(f"It has no label; {advice}.")
        return
    say(lookup_summary(found, advice))
    if found.d <= GRID_LIMIT:
        say(["", *grid(found.set)])


def _lookup_file(rows: Iterable[catalog.FileRow], style: Format) -> None:
    """Write the answers as they come, and report each bad row by its line."""
    names = shown_fields(catalog.Lookup, style, _BRIEF.get(style))
    fields = attrgetter(*names)
    bad = 0

    def answers() -> Iterator[tuple[Any, ...]]:
        nonlocal bad
        last, named, without_d = None, [], 0
        for row in rows:
            if row.lookup:
                yield *fields(row.lookup), row.id
                if row.one_of_several and not (last and last.line == row.line):
                    without_d += 1
                    if without_d <= _MOST_LINES_NAMED:
                        named.append(row.line)
            else:
                bad += 1
                complain(f"line {row.line}: {row.error}")
            last = row
        if last is None:
            note("The file has no sets.")
        if without_d:
            more = f" and {without_d - len(named):,} more" if without_d > len(named) else ""
            lines = ", ".join(f"line {line}" for line in named)
            note(f"There is no d on {lines}{more}. {_SEVERAL}")

    write_rows(answers(), [*names, "id"], style, sys.stdout)
    if bad:
        raise typer.Exit(BAD_INPUT)


def members(
    text: Set,
    d: Dimension = None,
    relation: Related = "u",
    limit: Limit = None,
    style: Style = Format.table,
    db: Database = None,
) -> None:
    """Stream the sets of a class (Procedure 1).

    For u and clifford these are the standard sets, which contain I. For uc they are all the
    conjugates of the set.

    \b
    Example:
      catalog members S1 --relation uc --limit 5
    """
    gpms = catalog.Catalog(db).resolve(text, d)
    limit = checked_limit(limit)
    size = catalog.classify(gpms, relation=relation).size
    note(f"The {relation} class of {gpms} with d = {gpms.d} has {counted(size, 'set')}.")
    found = islice(catalog.members(gpms, relation=relation), limit)
    with progress_shown(streaming=True) as progress:
        rows = (
            (m.d, m.n, m) for m in tracked(found, "members", min(size, limit or size), progress)
        )
        write_rows(rows, ("d", "n", "set"), style, sys.stdout)
