"""Commands about the class of one set."""

import sys
from itertools import islice
from typing import Annotated

import typer

import catalog
from catalog.algebra.gpm import checked_limit
from catalog.cli.console import note, progress_shown, say, show, tracked
from catalog.cli.options import SET_HELP, Database, Dimension, Limit, Related, Set, Style
from catalog.formats.summaries import GRID_LIMIT, counted, grid, lookup_summary
from catalog.formats.tables import Format, write_rows
from catalog.store.lookups import is_reference

_BRIEF = (
    "d",
    "set",
    "u_label",
    "name",
    "u_representative",
    "u_size",
    "clifford_class_count",
    "source",
)


def lookup(
    text: Annotated[str, typer.Argument(metavar="SET", help=SET_HELP)],
    d: Dimension = None,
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
    if d is None and not is_reference(text):
        show(library.lookup_dimensions(text), catalog.Lookup, style, _BRIEF)
        note("The class depends on the dimension; --d picks one.")
        return
    found = library.lookup(text, d)
    if style != Format.table:
        show([found], catalog.Lookup, style, _BRIEF)
        return
    say(lookup_summary(found))
    if found.d <= GRID_LIMIT:
        say(["", *grid(found.set)])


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
