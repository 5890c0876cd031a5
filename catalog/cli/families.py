"""Commands about whole families (d, n)."""

from typing import Annotated, cast

import typer

import catalog
from catalog.algebra.names import class_names
from catalog.cli.console import note, progress_shown, show
from catalog.cli.options import (
    SET_HELP,
    Database,
    Dimensions,
    Jobs,
    Limit,
    OneDimension,
    Sizes,
    Style,
    Thorough,
)
from catalog.generate.choosing import chosen_families
from catalog.output.tables import Format, field_names
from catalog.progress import tracked
from catalog.ranges import parse_range
from catalog.records import OneWay
from catalog.store.location import command_for


def classes(
    d: OneDimension,
    n: Annotated[int, typer.Option("--n", metavar="N", help="The number of elements.")],
    relation: Annotated[
        str, typer.Option("--relation", metavar="<u|clifford>", help="The equivalence.")
    ] = "u",
    split: Annotated[
        bool, typer.Option("--split", help="Only U classes of several Clifford classes.")
    ] = False,
    one_way: Annotated[
        OneWay | None, typer.Option("--one-way", help="Only classes with this stored verdict.")
    ] = None,
    limit: Limit = None,
    style: Style = Format.table,
    db: Database = None,
) -> None:
    """List the classes of a family, stored or computed.

    \b
    Example:
      catalog classes --d 6 --n 4
    """
    library = catalog.Catalog(db)
    with progress_shown(streaming=True) as progress:
        records = library.classes(
            d,
            n,
            relation=cast(catalog.Relation, relation),
            split=split,
            one_way=one_way,
            limit=limit,
            progress=progress,
        )
        named = ["name"] if class_names(d, n) else []
        brief = ["label", *named, "representative", "size"]
        if style == Format.table:
            brief += ["clifford_class_count", "one_way", "source"]
        show(records, catalog.ClassRecord, style, brief)
    if not any((family.d, family.n) == (d, n) for family in library.families()):
        command = command_for(library.path, f"build --d {d} --n {n}")
        note(f"({d}, {n}) is not stored; {command} lets other commands use these labels.")


def count(
    d: Dimensions, n: Sizes, jobs: Jobs = None, style: Style = Format.table, db: Database = None
) -> None:
    """Count the classes of families, storing nothing.

    Clifford classes are counted exactly. The U count is left empty where it is not known. No
    catalogue is read, so this is a check on any.

    \b
    Example:
      catalog count --d 16 --n 2-6
    """
    families = chosen_families(parse_range(d, "--d"), parse_range(n, "--n"), most=None)
    with progress_shown() as progress:
        each = tracked(families, "families", len(families), progress)
        counts = [catalog.count(*family, jobs=jobs, progress=progress) for family in each]
    show(counts, catalog.Count, style)
    if any(found.u_class_count is None for found in counts):
        note("Where u_class_count is empty it is not known: too many classes might merge.")


def build(
    d: Annotated[
        str | None, typer.Option("--d", metavar="D", help="The dimension, or several: 2-12,16.")
    ] = None,
    n: Annotated[
        str | None, typer.Option("--n", metavar="N", help="The number of elements, or several.")
    ] = None,
    text: Annotated[
        str | None, typer.Option("--set", metavar="SET", help=f"Store one U class. {SET_HELP}")
    ] = None,
    members: Annotated[
        bool | None,
        typer.Option(
            "--members/--no-members",
            help="Store every standard set. Default: for --set, and up to a million sets.",
        ),
    ] = None,
    distinguish: Annotated[
        bool, typer.Option("--distinguish", help="Also store a verdict on one-way LOCC per class.")
    ] = False,
    thorough: Thorough = False,
    ppt: Annotated[
        bool, typer.Option("--ppt/--no-ppt", help="Store PPT values with verdicts. They are slow.")
    ] = True,
    jobs: Jobs = None,
    scheduler: Annotated[
        str | None,
        typer.Option(metavar="ADDRESS", help="Run on this Dask cluster, such as tcp://head:8786."),
    ] = None,
    style: Style = Format.table,
    db: Database = None,
) -> None:
    """Store a family, or one class.

    A family appears whole or not at all. After an interruption, the same command resumes.

    \b
    Example:
      catalog build --d 12 --n 3
    """
    library = catalog.Catalog(db)
    dimensions = None if d is None else parse_range(d, "--d")
    with progress_shown() as progress:
        if text is not None and n is None:
            if dimensions and len(dimensions) > 1:
                raise catalog.InputError("--set takes one dimension, not several")
            if scheduler is not None or jobs not in (None, 1):
                note("One class is built here, on one core.")
            one = dimensions[0] if dimensions else None
            built = [
                library.build_class(
                    text,
                    one,
                    members=members is not False,
                    distinguish=distinguish,
                    thorough=thorough,
                    ppt=ppt,
                    progress=progress,
                )
            ]
        elif text is None and dimensions and n is not None:
            sizes = parse_range(n, "--n")
            built = library.build(
                dimensions,
                sizes,
                members=members,
                distinguish=distinguish,
                thorough=thorough,
                ppt=ppt,
                jobs=jobs,
                scheduler=scheduler,
                progress=progress,
            )
        else:
            raise catalog.InputError("give --d and --n for a family, or --d and --set for a class")
    brief = [name for name in field_names(catalog.Built) if text or name != "representative"]
    show(built, catalog.Built, style, brief)
    changed = any(record.changed for record in built)
    note(f"{'Stored in' if changed else 'Nothing to add: all of it is in'} {library.path}.")
