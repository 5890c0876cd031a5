"""The arguments and options that commands share, and a warning when one is typed but not used."""

from collections.abc import Callable
from contextlib import suppress
from typing import Annotated

import typer

from catalog.algebra.invariants import Relation
from catalog.cli.console import note
from catalog.errors import CatalogError
from catalog.formats.ranges import parse_range, without_thousands
from catalog.output.cells import Notation
from catalog.output.tables import Format

SET_HELP = (
    'A set such as "I,Z,X^2Z", "(0,0),(0,1)" or "I,Z,...,Z^{d-1}", a label such as 6.4.3, or a '
    "name such as S3."
)


def one_number(option: str) -> Callable[[str], int]:
    """Return the parser for an option that takes a range in other commands, but not in this one."""

    def parse(text: str) -> int:
        with suppress(ValueError):
            return int(without_thousands(text))
        given = repr(text[:40])
        with suppress(ValueError):
            first, *others = parse_range(text, option)
            if not others:
                return first
            given = "several"
        # An InputError is a ValueError, whose message Typer would replace with its own.
        raise CatalogError(f"{option} takes one number in this command, not {given}")

    return parse


Set = Annotated[str, typer.Argument(metavar="SET", help=SET_HELP)]
Dimension = Annotated[
    int | None,
    typer.Option(
        "--d",
        metavar="D",
        parser=one_number("--d"),
        help="The dimension. A label or name has its own.",
    ),
]
OneDimension = Annotated[
    int, typer.Option("--d", metavar="D", parser=one_number("--d"), help="The dimension.")
]
Dimensions = Annotated[
    str, typer.Option("--d", metavar="D", help="The dimension, or several: 2-12,16.")
]
AnyDimensions = Annotated[
    str | None,
    typer.Option("--d", metavar="D", help="The dimension, or several: 2-12. A label has its own."),
]
Sizes = Annotated[
    str, typer.Option("--n", metavar="N", help="The number of elements, or several: 2-4.")
]
Related = Annotated[Relation, typer.Option("--relation", help="The equivalence.")]
Limit = Annotated[int | None, typer.Option("--limit", metavar="K", help="Stop after K rows.")]
Style = Annotated[Format, typer.Option("--format", case_sensitive=False, help="The output format.")]
Columns = Annotated[
    str | None,
    typer.Option(
        "--columns",
        metavar="A,B,C",
        help="Show these columns, in this order. LaTeX then prints sets in braces.",
    ),
]
Written = Annotated[
    Notation, typer.Option("--notation", help="Print sets as GPMs, or as pairs (s,t).")
]
Database = Annotated[
    str | None,
    typer.Option(
        "--db",
        metavar="FILE",
        help="The catalogue. Default: $CATALOG_DB, else ./catalog.sqlite, else the shipped one.",
    ),
]
Jobs = Annotated[
    int | None, typer.Option("--jobs", metavar="J", help="Cores to use. Default: all of them.")
]
Thorough = Annotated[
    bool, typer.Option("--thorough", help="Also run the methods that may take minutes.")
]
Scheduler = Annotated[
    str | None,
    typer.Option(metavar="ADDRESS", help="Run on this Dask cluster, such as tcp://head:8786."),
]
Start = Annotated[int, typer.Option("--start", metavar="RANK", help="Begin at this rank.")]


def note_unused(context: typer.Context, *options: str, because: str) -> None:
    """Warn about each of `options` that was typed. A flag's name also covers its --no- form."""
    typed = []
    for parameter in context.command.params:
        name = parameter.name or ""
        source = context.get_parameter_source(name)
        if parameter.opts[0] in options and source and source.name == "COMMANDLINE":
            switched_off = context.params[name] is False
            typed.append((parameter.secondary_opts if switched_off else parameter.opts)[0])
    if typed:
        note(f"Not used: {' and '.join(typed)}, as {because}.")


def note_jobs_on_a_cluster(context: typer.Context) -> None:
    """Say that --jobs does nothing beside --scheduler, if both were given."""
    if context.params["scheduler"] is not None:
        note_unused(context, "--jobs", because="the cluster has its own workers")
