"""Commands about whole families (d, n)."""

from itertools import chain, islice
from typing import Annotated, cast

import typer

import catalog
from catalog.algebra.gpm import checked_limit
from catalog.algebra.names import class_names
from catalog.cli.console import label_advice, note, progress_shown
from catalog.cli.options import (
    Columns,
    Database,
    Dimensions,
    Jobs,
    Limit,
    Sizes,
    Start,
    Style,
    note_unused,
)
from catalog.cli.table import Table
from catalog.formats.ranges import parse_range
from catalog.generate.choosing import chosen_families
from catalog.output.tables import Format
from catalog.progress import tracked
from catalog.records import Answer


def classes(
    d: Dimensions,
    n: Sizes,
    relation: Annotated[
        str, typer.Option("--relation", metavar="<u|clifford>", help="The equivalence.")
    ] = "u",
    split: Annotated[
        bool, typer.Option("--split", help="Only U classes of several Clifford classes.")
    ] = False,
    one_way: Annotated[
        Answer | None,
        typer.Option("--one-way", help="Only classes with this verdict for one message."),
    ] = None,
    locc: Annotated[
        Answer | None, typer.Option("--locc", help="Only those with this one for any number.")
    ] = None,
    start: Start = 1,
    limit: Limit = None,
    style: Style = Format.table,
    columns: Columns = None,
    db: Database = None,
) -> None:
    """List the classes of families, stored or computed.

    \b
    Example:
      catalog classes --d 6 --n 4
    """
    library = catalog.Catalog(db)
    families = chosen_families(parse_range(d, "--d"), parse_range(n, "--n"))
    table = Table.of(catalog.ClassRecord, style, columns)
    named = ["name"] if any(class_names(*family) for family in families) else []
    brief = ["label", *named, "representative", "size", "clifford_class_count", "one_way", "locc"]
    brief.append("source")
    with progress_shown(streaming=True) as progress:
        lists = [
            library.classes(
                *family,
                relation=cast(catalog.Relation, relation),
                split=split,
                one_way=one_way,
                locc=locc,
                start=start,
                limit=limit,
                progress=progress,
            )
            for family in families
        ]
        table.show(islice(chain(*lists), checked_limit(limit)), brief)
    note_unusable_labels(library, families)


def note_unusable_labels(library: "catalog.Catalog", families: list[tuple[int, int]]) -> None:
    """Say so if labels were shown for a family that has none in the file."""
    if advice := next(filter(None, (label_advice(library, *family) for family in families)), None):
        note(f"Other commands cannot use these labels yet; {advice}.")


def count(
    context: typer.Context,
    d: Dimensions,
    n: Sizes,
    jobs: Jobs = None,
    style: Style = Format.table,
    columns: Columns = None,
    db: Database = None,
) -> None:
    """Count the classes of families, storing nothing.

    Clifford classes are counted exactly. The U count is left empty where it is not known. No
    catalogue is read, so this is a check on any.

    \b
    Example:
      catalog count --d 16 --n 2-6
    """
    families = chosen_families(parse_range(d, "--d"), parse_range(n, "--n"), max_n=None)
    table = Table.of(catalog.Count, style, columns)
    note_unused(context, "--db", because="counting reads no catalogue")
    with progress_shown() as progress:
        each = tracked(families, "families", len(families), progress)
        counts = [catalog.count(*family, jobs=jobs, progress=progress) for family in each]
    table.show(counts)
    if any(found.u_class_count is None for found in counts):
        note("Where u_class_count is empty it is not known: too many classes might merge.")
