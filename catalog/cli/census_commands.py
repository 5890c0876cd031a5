"""Commands about the verdicts of whole families."""

from typing import Annotated

import typer

import catalog
from catalog.cli.certificates import CertificateFile, check_output_file, write_certificate
from catalog.cli.console import note, progress_shown
from catalog.cli.options import (
    Columns,
    Database,
    Dimensions,
    Jobs,
    Scheduler,
    Sizes,
    Style,
    Thorough,
    Written,
    note_jobs_on_a_cluster,
    one_number,
)
from catalog.cli.table import Table
from catalog.formats.ranges import parse_range
from catalog.generate.choosing import chosen_dimensions, chosen_families
from catalog.output.cells import Notation
from catalog.output.tables import Format


def census(
    context: typer.Context,
    d: Dimensions,
    n: Sizes,
    thorough: Thorough = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    style: Style = Format.table,
    columns: Columns = None,
    db: Database = None,
) -> None:
    """Tally a family's verdicts on one-way LOCC, storing nothing.

    The numerical yeses, which are not proofs, are counted among the yeses.

    \b
    Example:
      catalog census --d 6 --n 4
    """
    library = catalog.Catalog(db)
    families = chosen_families(parse_range(d, "--d"), parse_range(n, "--n"))
    table = Table.of(catalog.Census, style, columns)
    note_jobs_on_a_cluster(context)
    with progress_shown() as progress:
        found = [
            library.census(
                *family, thorough=thorough, jobs=jobs, scheduler=scheduler, progress=progress
            )
            for family in families
        ]
    table.show(found, [name for name in table.names if name != "thorough"])


def show_thresholds(found: list[catalog.Threshold], table: Table) -> None:
    """Write thresholds, with their main fields in tables for people."""
    brief = ("d", "at_least", "at_most", "witness", "witness_label", "basis")
    table.show(found, brief)


def threshold(
    d: Dimensions,
    n: Annotated[
        int | None,
        typer.Option(
            "--n",
            metavar="N",
            parser=one_number("--n"),
            help="Search families up to this n. Default: 6 at most.",
        ),
    ] = None,
    certificate: CertificateFile = None,
    thorough: Thorough = False,
    jobs: Jobs = None,
    style: Style = Format.table,
    columns: Columns = None,
    db: Database = None,
    notation: Written = Notation.gpm,
) -> None:
    """Bound the least number of Bell states that one-way LOCC can fail to distinguish.

    Every set of fewer than at_least states is proved distinguishable. The failing set, in the
    column witness, has at_most states and is proved not to be distinguishable.

    \b
    Example:
      catalog threshold --d 2-20
    """
    library, dimensions = catalog.Catalog(db), chosen_dimensions(parse_range(d, "--d"))
    table = Table.of(catalog.Threshold, style, columns, notation)
    check_output_file("--certificate", certificate, dimensions)
    with progress_shown() as progress:
        found = [
            library.threshold(each, largest_n=n, thorough=thorough, jobs=jobs, progress=progress)
            for each in dimensions
        ]
    show_thresholds(found, table)
    if certificate and (witness := found[0].witness):
        write_certificate(library.distinguish(witness, thorough=thorough, ppt=False), certificate)
    elif certificate:
        note("No certificate was written, as no failing set is known.")
