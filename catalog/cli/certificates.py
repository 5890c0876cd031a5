"""What the commands that write a certificate or a witness share."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

import catalog
from catalog.cli.console import note
from catalog.locc.verdicts import has_certificate
from catalog.output.summaries import verify_command
from catalog.system.saving import saved
from catalog.system.sqlite_files import is_database

CertificateFile = Annotated[
    Path | None,
    typer.Option(
        "--certificate", metavar="FILE", help="Write the certificate: .json, .npz or .mat."
    ),
]
CertificateFolder = Annotated[
    Path | None,
    typer.Option(
        "--certificates",
        metavar="FOLDER",
        help="Write a new folder with each row's certificate, an index and the checker.",
    ),
]


def check_output_file(option: str, path: Path | None, dimensions: Sequence[int]) -> None:
    """Refuse several dimensions, or a format that is not written, before any work is done."""
    if path and len(dimensions) > 1:
        raise catalog.InputError(f"{option} takes one dimension, not several")
    if path and not is_database(path):  # saving refuses a database, with the better reason
        from catalog.system.value_files import kind_of

        kind_of(path, "json")


def write_certificate(verdict: catalog.Verdict, path: Path) -> None:
    """Write a verdict's certificate, if it has one."""
    from catalog.system.value_files import kind_of, write_values

    if not has_certificate(verdict):
        note('No certificate was written, as an "unknown" has none.')
        return
    with saved(path) as file:
        write_values(verdict.certificate(), file, kind_of(path, "json"))
    note(f"Wrote the certificate to {path}; `{verify_command(str(path))}` checks it.")
    if verdict.one_way == "yes" and not verdict.exact:
        note("It is numerical evidence, and not a proof.")
    elif verdict.locc == "yes" and not verdict.locc_exact:
        note("Its two-way yes is numerical evidence, and not a proof.")


def write_witness(found: catalog.Equivalence, path: Path) -> None:
    """Write the unitaries that take one set to the other, if there are any."""
    if not found:
        note("No witness was written, as there is none.")
        return
    try:
        catalog.witness(found).save(path)
    except catalog.InputError as error:
        raise catalog.InputError(
            f"the answer stands, but no witness was written: {error}"
        ) from error
    note(
        f"Checked U and V, and wrote them to {path}; `{verify_command(str(path))}` checks the file."
    )
