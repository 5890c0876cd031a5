"""Commands about whole families (d, n)."""

from itertools import chain, islice
from typing import Annotated, cast

import typer

import catalog
from catalog.algebra.gpm import checked_limit
from catalog.algebra.names import class_names
from catalog.cli.certificates import CertificateFolder
from catalog.cli.class_tables import ClassTable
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
    Written,
    note_unused,
)
from catalog.cli.table import Table
from catalog.formats.ranges import parse_range, range_text
from catalog.generate.choosing import chosen_families
from catalog.output.cells import Notation
from catalog.output.tables import Format
from catalog.progress import tracked
from catalog.query.lookups import in_each_dimension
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
    minimal: Annotated[
        bool, typer.Option("--minimal", help="Only one-way noes whose proper subsets are yeses.")
    ] = False,
    contains: Annotated[
        str | None, typer.Option(metavar="SET", help="Only those that contain a set of its class.")
    ] = None,
    inside: Annotated[
        str | None, typer.Option(metavar="SET", help="Only those that lie in a set of its class.")
    ] = None,
    certificates: CertificateFolder = None,
    notation: Written = Notation.gpm,
) -> None:
    """List the classes of families, stored or computed.

    --columns also takes every column of the view `classes`, and differences, reason and
    locc_reason. They are computed where they are not stored. --format html writes one file with
    each class's proof.

    \b
    Example:
      catalog classes --d 6 --n 4
    """
    library = catalog.Catalog(db)
    families = chosen_families(parse_range(d, "--d"), parse_range(n, "--n"))
    table = ClassTable(catalog.ClassRecord, style, columns, notation, certificates=certificates)
    if given := [text for text in (contains, inside) if text is not None]:
        usable = in_each_dimension(
            list(dict.fromkeys(each for each, _ in families)),
            lambda each: max(library.resolve(text, each).d for text in given),
        )
        families = [family for family in families if family[0] in usable]
    named = ["name"] if any(class_names(*family) for family in families) else []
    brief = ["label", *named, "representative", "size", "clifford_class_count", "one_way", "locc"]
    brief.append("source")
    if style == Format.html:
        brief = ["label", *named, "representative", "one_way", "reason", "locc"]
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
                minimal=minimal,
                contains=contains,
                inside=inside,
                progress=progress,
            )
            for family in families
        ]
        rows = ((record, None) for record in islice(chain(*lists), checked_limit(limit)))
        dimensions, sizes = (range_text(sorted(set(each))) for each in zip(*families, strict=True))
        filters = {
            "one-way ": one_way,
            "two-way ": locc,
            "containing ": contains,
            "inside ": inside,
        }
        said = [f"{name}{value}" for name, value in filters.items() if value]
        said += ["minimal"] * minimal + ["split"] * split
        title = f"Classes of {sizes} Bell states with d = {dimensions}"
        title += f" ({'; '.join(said)})" if said else ""
        table.show_classes(library, rows, brief, progress, title)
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
