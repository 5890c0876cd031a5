"""The `catalog` command. Each command is a thin call to the Python API."""

import gc
import os
import sys
from collections.abc import Callable, Sequence
from typing import Annotated

import typer

from catalog.algebra.errors import CatalogError
from catalog.cli import database, families, locc, lookup, matrices, operators, plot
from catalog.cli.console import complain, notes_shown
from catalog.cli.options import BAD_INPUT
from catalog.version import __version__

INTERRUPTED = 130

COMMANDS: list[Callable[..., None]] = [
    lookup.lookup,
    families.classes,
    lookup.members,
    operators.equivalent,
    operators.explain,
    operators.operators,
    matrices.clifford,
    matrices.local,
    locc.distinguish,
    families.count,
    families.build,
    database.info,
    database.verify,
    database.sql,
    plot.plot,
]

app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)
for _command in COMMANDS:
    # A set may start with a minus sign, which must not be taken for an option.
    app.command(context_settings={"ignore_unknown_options": True})(_command)


@app.callback(invoke_without_command=True)
def catalog(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Show the version.")] = False,
) -> None:
    """Sets of generalized Pauli matrices, up to local unitary equivalence.

    \b
    Example:
      catalog lookup "I,Z,Z^2,X" --d 6
    """
    if version:
        print(f"gpm-catalog {__version__}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        print(context.get_help())


def run(arguments: Sequence[str]) -> int:
    """Run one command and return its exit status."""
    command = typer.main.get_command(app)
    try:
        with notes_shown(), command.make_context("catalog", list(arguments)) as context:
            command.invoke(context)
    except typer.Exit as stop:
        return stop.exit_code
    except typer.TyperException as error:
        cause = error.format_message().rstrip(".")
        hint = (
            "; put a set in quotes, and see --help"
            if "extra argument" in cause
            else " (see --help)"
        )
        complain(cause + hint)
        return BAD_INPUT
    except CatalogError as error:
        complain(str(error))
        return BAD_INPUT
    except KeyboardInterrupt:
        complain("interrupted")
        return INTERRUPTED
    return 0


def main() -> None:
    """Run the command line, and end quietly if whoever reads the output has gone."""
    gc.freeze()  # what is imported lives to the end; scanning it again only slows the exit
    if hasattr(sys.stdout, "reconfigure"):
        # Files and pipes get UTF-8 whatever the locale, as that is how files are read back.
        encoding = sys.stdout.encoding if sys.stdout.isatty() else "utf-8"
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")
    status = 0
    try:
        status = run(sys.argv[1:])
        sys.stdout.flush()
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            complain(f"{error.filename or 'the output'}: {error.strerror}")
            status = BAD_INPUT
    sys.exit(status)
