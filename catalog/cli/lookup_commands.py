"""Commands about the class of one set."""

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Annotated, Any, NamedTuple

import typer

import catalog
from catalog.algebra.gpm import checked_limit, trusted_set
from catalog.cli.class_tables import ClassTable
from catalog.cli.console import label_advice, note, progress_shown, say
from catalog.cli.file_rows import SEVERAL, Encoding, File, GoodRows, chosen_source
from catalog.cli.options import (
    SET_HELP,
    AnyDimensions,
    Columns,
    Database,
    Dimension,
    Limit,
    Related,
    Set,
    Style,
    Written,
)
from catalog.cli.table import Table
from catalog.formats.ranges import parse_range
from catalog.formats.references import is_reference
from catalog.generate.choosing import chosen_dimensions
from catalog.locc.subgroups import detector_count
from catalog.output.cells import Generators, Notation
from catalog.output.html_files import Document
from catalog.output.summaries import GRID_LIMIT, counted, detector_summary, grid, lookup_summary
from catalog.output.tables import Format
from catalog.progress import tracked
from catalog.query.lookups import in_each_dimension

_MAIN = ("d", "set", "u_label", "name", "u_representative", "u_size")
_BRIEF = {
    Format.table: (*_MAIN, "one_way", "locc", "source"),
    Format.latex: (*_MAIN, "clifford_class_count", "one_way", "locc", "source"),
}
_BRIEF[Format.html] = _BRIEF[Format.latex]


class _DetectorRow(NamedTuple):
    d: int
    n: int
    set: catalog.GpmSet
    detector: Generators
    cyclic: bool
    detector_count: int
    difference_count: int
    differences: catalog.GpmSet


def lookup(
    context: typer.Context,
    text: Annotated[str | None, typer.Argument(metavar="SET", help=SET_HELP)] = None,
    d: AnyDimensions = None,
    file: File = None,
    encoding: Encoding = None,
    group: Annotated[
        bool, typer.Option("--group", help="Give one row for each class in the file, with its ids.")
    ] = False,
    style: Style = Format.table,
    columns: Columns = None,
    db: Database = None,
    notation: Written = Notation.gpm,
) -> None:
    """Find the U class and Clifford class of a set.

    The answer comes from the catalogue, or is computed for a set that is not stored. Without --d
    there is a row for each of the ten smallest catalogued dimensions above every written
    exponent.

    \b
    Example:
      catalog lookup "I,Z,Z^2,X" --d 6
    """
    library = catalog.Catalog(db)
    dimensions = None if d is None else parse_range(d, "--d")
    if (source := chosen_source(context, text, file)) is not None:
        kind = catalog.Group if group else catalog.Lookup
        table = ClassTable(kind, style, columns, notation, has_ids=not group)
        rows = GoodRows(library.lookup_file(source, dimensions, encoding=encoding))
        if group:
            brief = ("d", "u_label", "u_representative", "one_way", "locc", "count", "ids")
            _show(library, table, ((each, None) for each in catalog.group_by_class(rows)), brief)
        else:
            _show(library, table, rows.answers("lookup"), _BRIEF.get(style))
        rows.finish()
        return
    if group or text is None:
        raise catalog.InputError("--group sorts the sets of a --file into classes")
    table = ClassTable(catalog.Lookup, style, columns, notation)
    if len(dimensions) == 1 if dimensions else is_reference(text):
        _show_class(library, library.lookup(text, dimensions[0] if dimensions else None), table)
    else:
        found = library.lookup_dimensions(text, dimensions)
        _show(library, table, ((each, None) for each in found), _BRIEF.get(style))
        if not dimensions:
            note(SEVERAL)


def _show(
    library: catalog.Catalog, table: ClassTable, rows: Iterable[Any], brief: Sequence[str] | None
) -> None:
    with progress_shown(streaming=True) as progress:
        table.show_classes(library, rows, brief, progress)


def _show_class(library: catalog.Catalog, found: catalog.Lookup, table: ClassTable) -> None:
    advice = None if found.u_label else label_advice(library, found.d, found.n)
    if not table.allows_prose:
        _show(library, table, [(found, None)], _BRIEF.get(table.style))
        if advice:
            note(f"It has no label; {advice}.")
        return
    say(lookup_summary(found, advice, table.notation))
    if found.d <= GRID_LIMIT:
        say(["", *grid(found.set)])


def detectors(
    text: Set,
    d: AnyDimensions = None,
    limit: Limit = None,
    style: Style = Format.table,
    columns: Columns = None,
    db: Database = None,
    notation: Written = Notation.gpm,
) -> None:
    """Show a set's differences, and list its detectors.

    A detector is a maximal commuting subgroup that holds no difference. Each one gives a protocol
    with one message. There is a row for each, with its one or two generators.

    \b
    Example:
      catalog detectors "I,Z,X" --d 4
    """
    table = Table(_DetectorRow._fields, style, columns, notation)
    library, limit = catalog.Catalog(db), checked_limit(limit)
    dimensions = [] if d is None else chosen_dimensions(parse_range(d, "--d"))
    sets = in_each_dimension(dimensions, lambda each: library.resolve(text, each))
    sets = sets or [library.resolve(text)]
    facts = [
        (gpms, trusted_set(gpms.d, catalog.differences(gpms)), detector_count(gpms))
        for gpms in sets
    ]
    summaries = [list(detector_summary(*each, notation)) for each in facts]
    rows = (
        _DetectorRow(
            gpms.d, gpms.n, gpms, Generators.of(found), len(found) == 1, count, each.n, each
        )
        for gpms, each, count in facts
        for found in catalog.detectors(gpms)
    )
    if table.allows_prose:
        say(line for summary in summaries for line in summary)
    else:
        lines = [line.strip() for summary in summaries for line in summary if line]
        table.document = Document("Detectors", remarks=lines)
        for line in lines if style != Format.html else ():
            note(line)
    if any(count for *_, count in facts) or not table.allows_prose:
        brief = ("d", "detector", "cyclic")[len(sets) == 1 :]
        table.show(islice(rows, limit), brief)


def members(
    text: Set,
    d: Dimension = None,
    relation: Related = "u",
    limit: Limit = None,
    style: Style = Format.table,
    columns: Columns = None,
    db: Database = None,
    notation: Written = Notation.gpm,
) -> None:
    """Stream the sets of a class (Procedure 1).

    For u and clifford these are the standard sets, which contain I. For uc they are all the
    conjugates of the set.

    \b
    Example:
      catalog members S1 --relation uc --limit 5
    """
    table = Table(("d", "n", "set"), style, columns, notation)
    gpms = catalog.Catalog(db).resolve(text, d)
    limit = checked_limit(limit)
    size = catalog.classify(gpms, relation=relation).size
    note(f"The {relation} class of {gpms} with d = {gpms.d} has {counted(size, 'set')}.")
    found = islice(catalog.members(gpms, relation=relation), limit)
    with progress_shown(streaming=True) as progress:
        rows = (
            (m.d, m.n, m) for m in tracked(found, "members", min(size, limit or size), progress)
        )
        table.show_rows(rows)
