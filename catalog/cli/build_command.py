"""The command that writes to a catalogue."""

from typing import Annotated, Any

import typer

import catalog
from catalog.cli.census_commands import show_thresholds
from catalog.cli.console import note, progress_shown
from catalog.cli.options import (
    SET_HELP,
    Columns,
    Database,
    Jobs,
    Scheduler,
    Style,
    Thorough,
    note_jobs_on_a_cluster,
    note_unused,
)
from catalog.cli.table import Table
from catalog.formats.ranges import parse_range
from catalog.output.tables import Format


def _flag(name: str, meaning: str) -> Any:
    return typer.Option(name, help=meaning)


def _one(numbers: list[int] | None, refusal: str) -> int | None:
    if numbers and len(numbers) > 1:
        raise catalog.InputError(refusal)
    return numbers[0] if numbers else None


def _note_unused_options(context: typer.Context) -> None:
    """Name the options that this kind of build ignores."""
    given = context.params
    decides = given["distinguish"] or given["success"]
    if not (decides or given["census"] or given["threshold"]):
        reason = "only --distinguish, --census and --threshold compute verdicts"
        note_unused(context, "--thorough", because=reason)
    if not decides:
        note_unused(context, "--ppt", because="only --distinguish stores PPT values")
    if not given["members"] and (given["index"] or given["census"] or given["threshold"]):
        note_unused(context, "--members", because="this build stores no classes")
    if given["threshold"]:
        note_unused(context, "--census", because="--threshold chooses the censuses that it needs")
    if given["text"] is None:
        note_jobs_on_a_cluster(context)
    else:
        note_unused(
            context, "--jobs", "--scheduler", because="one class is built here, on one core"
        )


def build(
    context: typer.Context,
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
        _flag(
            "--members/--no-members",
            "Store every standard set. Default: for --set, and up to a million sets.",
        ),
    ] = None,
    distinguish: Annotated[
        bool, _flag("--distinguish", "Also store each class's one-way and two-way verdicts.")
    ] = False,
    success: Annotated[
        bool,
        _flag("--success", "Also store the verdicts, and intervals for the chance of success."),
    ] = False,
    ppt: Annotated[
        bool, _flag("--ppt/--no-ppt", "Store PPT values with the verdicts. They are slow.")
    ] = True,
    index: Annotated[
        bool, _flag("--index", "Store only counts and checkpoints, which give labels.")
    ] = False,
    census: Annotated[
        bool, _flag("--census", "Store the index, the tally of verdicts, and all but proved yeses.")
    ] = False,
    threshold: Annotated[
        bool,
        _flag("--threshold", "Store each d's threshold and its censuses, searching up to --n."),
    ] = False,
    thorough: Thorough = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    style: Style = Format.table,
    columns: Columns = None,
    db: Database = None,
) -> None:
    """Store a family, its index or census, a threshold, or one class.

    Each appears whole or not at all. After an interruption, the same command resumes.

    \b
    Example:
      catalog build --d 12 --n 3
    """
    library = catalog.Catalog(db)
    dimensions = None if d is None else parse_range(d, "--d")
    sizes = None if n is None else parse_range(n, "--n")
    table = Table.of(catalog.Threshold if threshold else catalog.Built, style, columns)
    _note_unused_options(context)
    where: dict[str, Any] = {"jobs": jobs, "scheduler": scheduler}
    with progress_shown() as progress:
        how: dict[str, Any] = {"thorough": thorough, "progress": progress}
        verdicts: dict[str, Any] = {"distinguish": distinguish, "ppt": ppt, "success": success}
        if threshold:
            if not dimensions or text or index or members or distinguish or success:
                raise catalog.InputError("--threshold takes --d, and stores no classes")
            largest = _one(sizes, "--threshold takes one --n, the largest to search")
            found = library.build_thresholds(dimensions, largest_n=largest, **where, **how)
        elif text is not None and not (sizes or index or census):
            one = _one(dimensions, "--set takes one dimension, not several")
            built = [
                library.build_class(text, one, members=members is not False, **verdicts, **how)
            ]
        elif text is None and dimensions and sizes:
            built = library.build(
                dimensions,
                sizes,
                members=members,
                index=index,
                census=census,
                **verdicts,
                **where,
                **how,
            )
        else:
            raise catalog.InputError("give --d and --n for a family, or --d and --set for a class")
    if threshold:
        show_thresholds(found, table)
        note(f"Stored in {library.path}.")
        return
    brief = [name for name in table.names if text or name != "representative"]
    table.show(built, brief)
    for tally in (library.census(record.d, record.n) for record in built if census):
        note(
            f"({tally.d}, {tally.n}): {tally.yes_count:,} yes ({tally.numerical_count:,} "
            f"numerical), {tally.no_count:,} no, {tally.unknown_count:,} unknown."
        )
    changed = any(record.changed for record in built)
    note(f"{'Stored in' if changed else 'Nothing to add: all of it is in'} {library.path}.")
