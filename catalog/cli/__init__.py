"""The `catalog` command. Each command is a thin call to the Python API."""

import gc
import sys
from collections.abc import Callable, Sequence
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from catalog.cli import (
    build_command,
    census_commands,
    database_commands,
    distinguish_command,
    family_commands,
    lookup_commands,
    matrix_commands,
    operator_commands,
    viewing_commands,
)
from catalog.cli.console import complain, notes_shown
from catalog.cli.parsing import Command
from catalog.errors import CatalogError
from catalog.system.process import run_as_process
from catalog.system.shell import quoting_advice
from catalog.system.statuses import FAILED, INTERRUPTED
from catalog.version import __version__

TASKS: dict[str, list[Callable[..., None]]] = {
    "Ask about a set": [
        lookup_commands.lookup,
        distinguish_command.distinguish,
        lookup_commands.detectors,
        operator_commands.equivalent,
        database_commands.verify,
        lookup_commands.members,
    ],
    "Ask about a whole family": [
        family_commands.classes,
        family_commands.count,
        census_commands.census,
        census_commands.threshold,
    ],
    "Look around": [
        viewing_commands.serve,
        viewing_commands.plot,
        database_commands.sql,
    ],
    "Work with a catalogue file": [database_commands.info, build_command.build],
    "Work with the paper's operators": [
        operator_commands.explain,
        operator_commands.operators,
        matrix_commands.clifford,
        matrix_commands.local,
    ],
}
"""The commands as the help groups them, the common ones first."""
COMMANDS = [command for commands in TASKS.values() for command in commands]


class _ByTask(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        width = max(len(command.__name__) for command in COMMANDS)
        for task, commands in TASKS.items():
            rows = [
                (name.ljust(width), self.commands[name].get_short_help_str(limit=100))
                for name in (command.__name__ for command in commands)
            ]
            with formatter.section(task):
                formatter.write_dl(rows)


app = typer.Typer(
    cls=_ByTask, add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False
)
for _command in COMMANDS:
    app.command(cls=Command)(_command)


@app.callback(invoke_without_command=True)
def catalog(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Show the version.")] = False,
) -> None:
    """Sets of generalized Bell states: their classes, and whether LOCC tells them apart.

    \b
    Exit status:
      0    the command finished, and all of its results were written
      1    a negative answer from equivalent, local or verify
      2    bad input, a file or stream that cannot be used, or no more memory,
           file descriptors, processes or threads; the message names the cause
      70   a bug, with its traceback
      130  interrupted
      141  the reader of the results left early, as head does; a build is still
           stored, and a certificate, witness or plot is still written

    \b
    Example:
      catalog lookup "I,Z,Z^2,X" --d 6
      catalog distinguish "I,Z,Z^2,X" --d 6
    """
    if version:
        print(f"gpm-catalog {__version__}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        print(context.get_help())


def run(arguments: Sequence[str]) -> int:
    """Run one command and return its exit status."""
    command = typer.main.get_command(app)
    if list(arguments[:1]) == ["-h"]:
        arguments = ["--help"]
    try:
        with notes_shown(), command.make_context("catalog", list(arguments)) as context:
            command.invoke(context)
    except typer.Exit as stop:
        return stop.exit_code
    except typer.TyperException as error:
        cause = error.format_message().rstrip(".")
        hint = f"; {quoting_advice()}" if "extra argument" in cause else ""
        complain(f"{cause}{hint} (see --help)")
        return FAILED
    except CatalogError as error:
        complain(str(error))
        return FAILED
    except KeyboardInterrupt:
        complain("interrupted")
        return INTERRUPTED
    return 0


def run_command_line() -> int:
    """Run the command in sys.argv, as the last thing that this process does."""
    status = run(sys.argv[1:])
    gc.freeze()  # all that the command loaded lives until exit, so need not be collected then
    return status


def main() -> None:
    """Run the command line. An installed script may name this as its entry point."""
    run_as_process(run_command_line)
