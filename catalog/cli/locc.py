"""The command about local distinguishability."""

from pathlib import Path
from typing import Annotated

import typer

import catalog
from catalog.cli.console import note, progress_shown, say, show, shown_fields
from catalog.cli.files import Encoding, File, GoodRows, chosen_source
from catalog.cli.options import SET_HELP, Database, Style, Thorough
from catalog.output.summaries import verdict_summary
from catalog.output.tables import Format
from catalog.ranges import parse_range
from catalog.saving import saved
from catalog.sqlite_files import is_database

CertificateFile = Annotated[
    Path | None,
    typer.Option(
        "--certificate", metavar="FILE", help="Write the certificate: .json, .npz or .mat."
    ),
]

_BRIEF = ("d", "set", "one_way", "method", "ppt_success")


def check_ending(path: Path | None) -> None:
    """Refuse the name of a format that is not written, before any work is done."""
    if path and not is_database(path):  # saving refuses a database, with the better reason
        from catalog.value_files import kind_of

        kind_of(path, "json")


def write_certificate(verdict: catalog.Verdict, path: Path) -> None:
    """Write a verdict's certificate, if it has one."""
    from catalog.value_files import kind_of, write_values

    if verdict.one_way == "unknown":
        note('No certificate was written, as an "unknown" has none.')
        return
    with saved(path) as file:
        write_values(verdict.certificate(), file, kind_of(path, "json"))
    note(f"Wrote the certificate to {path}.")


def distinguish(
    text: Annotated[str | None, typer.Argument(metavar="SET", help=SET_HELP)] = None,
    d: Annotated[
        str | None,
        typer.Option("--d", metavar="D", help="The dimension; with --file, maybe several: 2-12."),
    ] = None,
    file: File = None,
    encoding: Encoding = None,
    certificate: CertificateFile = None,
    thorough: Thorough = False,
    ppt: Annotated[
        bool, typer.Option("--ppt/--no-ppt", help="Compute a PPT value that is not stored.")
    ] = True,
    style: Style = Format.table,
    db: Database = None,
) -> None:
    """Say whether one-way LOCC distinguishes a set's Bell states.

    The answer is yes, no or unknown, with the best PPT success probability. In a file, each class
    is decided once.

    \b
    Example:
      catalog distinguish "I,XZ,XZ^2,X^3Z,X^3Z^2" --d 5 --certificate proof.json
    """
    library = catalog.Catalog(db)
    dimensions = None if d is None else parse_range(d, "--d")
    if (source := chosen_source(text, file)) is not None:
        if certificate:
            raise catalog.InputError("--certificate takes one SET, not a file of them")
        with progress_shown(streaming=True) as progress:
            rows = GoodRows(
                library.distinguish_file(
                    source,
                    dimensions,
                    encoding=encoding,
                    thorough=thorough,
                    ppt=ppt,
                    progress=progress,
                )
            )
            brief = ("d", "set", "u_label", "one_way", "method", "ppt_success")
            rows.write("verdict", shown_fields(catalog.Verdict, style, brief), style)
        rows.finish()
        return
    check_ending(certificate)
    if dimensions and len(dimensions) > 1:
        raise catalog.InputError("one SET takes one dimension here; `lookup` takes several")
    one = dimensions[0] if dimensions else None
    with progress_shown() as progress:
        verdict = library.distinguish(
            text or "", one, thorough=thorough, ppt=ppt, progress=progress
        )
    if style == Format.table:
        say(verdict_summary(verdict))
    else:
        show([verdict], catalog.Verdict, style, _BRIEF)
        if verdict.skipped:
            note(f"Skipped {verdict.skipped}.")
    if certificate:
        write_certificate(verdict, certificate)
