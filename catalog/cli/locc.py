"""The command about local distinguishability."""

from pathlib import Path
from typing import Annotated

import typer

import catalog
from catalog.cli.console import note, progress_shown, say, show
from catalog.cli.options import Database, Dimension, Set, Style, Thorough
from catalog.output.summaries import verdict_summary
from catalog.output.tables import Format


def distinguish(
    text: Set,
    d: Dimension = None,
    certificate: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write the certificate: JSON, or .npz by that ending."),
    ] = None,
    thorough: Thorough = False,
    style: Style = Format.table,
    db: Database = None,
) -> None:
    """Say whether one-way LOCC distinguishes a set's Bell states.

    The answer is yes, no or unknown, with the best PPT success probability.

    \b
    Example:
      catalog distinguish "I,XZ,XZ^2,X^3Z,X^3Z^2" --d 5 --certificate proof.json
    """
    with progress_shown() as progress:
        verdict = catalog.Catalog(db).distinguish(text, d, thorough=thorough, progress=progress)
    if style == Format.table:
        say(verdict_summary(verdict))
    else:
        show([verdict], catalog.Verdict, style, ("d", "set", "one_way", "method", "ppt_success"))
        if verdict.skipped:
            note(f"Skipped {verdict.skipped}.")
    if certificate and verdict.one_way == "unknown":
        note('No certificate was written, as an "unknown" has none.')
    elif certificate:
        from catalog.output.arrays import save_values

        save_values(verdict.certificate(), certificate)
        note(f"Wrote the certificate to {certificate}.")
