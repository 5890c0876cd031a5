"""The command about local distinguishability."""

from typing import Annotated, Any, get_args

import typer

import catalog
from catalog.cli.certificates import CertificateFile, check_output_file, write_certificate
from catalog.cli.console import note, progress_shown, say
from catalog.cli.file_rows import Encoding, File, GoodRows, chosen_source, table_with_ids
from catalog.cli.options import SET_HELP, AnyDimensions, Columns, Database, Style, Thorough
from catalog.cli.table import Table
from catalog.formats.ranges import parse_range, range_text
from catalog.locc.success import End
from catalog.locc.verdicts import what_was_read
from catalog.output.summaries import verdict_summary
from catalog.output.tables import Format

_BRIEF = ("d", "set", "one_way", "method", "ppt_success", "locc", "locc_method")
_BRIEF_WITH_SUCCESS = ("d", "set", "one_way", "locc", *get_args(End))


def distinguish(
    context: typer.Context,
    text: Annotated[str | None, typer.Argument(metavar="SET", help=SET_HELP)] = None,
    d: AnyDimensions = None,
    file: File = None,
    encoding: Encoding = None,
    certificate: CertificateFile = None,
    thorough: Thorough = False,
    ppt: Annotated[
        bool, typer.Option("--ppt/--no-ppt", help="Compute a PPT value that is not stored.")
    ] = True,
    style: Style = Format.table,
    columns: Columns = None,
    db: Database = None,
    success: Annotated[
        bool,
        typer.Option("--success", help="Also prove intervals for the best chance of success."),
    ] = False,
) -> None:
    """Say whether LOCC distinguishes a set's Bell states.

    There are two verdicts, each yes, no or unknown. The one-way verdict allows one message, and the
    two-way verdict any number. In tables, their columns are one_way and locc. In a file, each class
    is decided once. With several d there is a row for each in which SET is a set, and --certificate
    is refused.

    --success says how often the states can be told apart, if each is equally likely. It gives a
    lower and an upper end for one message, and the same for any number. It takes some seconds.
    Without it, intervals that the catalogue has stored are shown at once.
    With --thorough it searches ten times as long, which sometimes raises a lower end.

    \b
    Example:
      catalog distinguish "I,XZ,XZ^2,X^3Z,X^3Z^2" --d 5 --certificate proof.json
    """
    library = catalog.Catalog(db)
    dimensions = None if d is None else parse_range(d, "--d")
    how: dict[str, Any] = {"thorough": thorough, "ppt": ppt, "success": success}
    brief = _BRIEF_WITH_SUCCESS if success else _BRIEF
    if (source := chosen_source(context, text, file)) is not None:
        if certificate:
            raise catalog.InputError("--certificate takes one SET, not a file of them")
        table = table_with_ids(catalog.Verdict, style, columns)
        _note_empty_columns(table, success)
        with progress_shown(streaming=True) as progress:
            rows = GoodRows(
                library.distinguish_file(
                    source, dimensions, encoding=encoding, progress=progress, **how
                )
            )
            rows.write(catalog.Verdict, table, (*brief[:2], "u_label", *brief[2:]))
        rows.finish()
        return
    table = Table.of(catalog.Verdict, style, columns)
    _note_empty_columns(table, success)
    check_output_file("--certificate", certificate, dimensions or [])
    if dimensions:
        sets = [found.set for found in library.lookup_dimensions(text or "", dimensions)]
    else:
        sets = [library.resolve(text or "")]
    with progress_shown() as progress:
        verdicts = [library.distinguish(gpms, progress=progress, **how) for gpms in sets]
    if table.allows_prose and len(dimensions or []) < 2:
        say(verdict_summary(verdicts[0]))
    else:
        table.show(verdicts, brief)
        _note_skipped(verdicts)
        for read in dict.fromkeys(filter(None, map(what_was_read, verdicts))):
            note(f"Read from the file: {read}.")
    if certificate:
        write_certificate(verdicts[0], certificate)


def _note_empty_columns(table: Table, success: bool) -> None:
    """Say so if columns were chosen that only --success fills."""
    if table.chosen and not success:
        ends = set(get_args(End)) - {"locc_bound"}  # the proof of a two-way no gives this one
        if empty := [name for name in table.chosen.names if name in ends]:
            note(f"Add --success to compute {' and '.join(empty)}, where none is stored.")


def _note_skipped(verdicts: list[catalog.Verdict]) -> None:
    """Say which methods were left out, once for all the dimensions that share a reason."""
    dimensions: dict[str, set[int]] = {}
    for verdict in verdicts:
        for skipped in filter(
            None, (verdict.skipped, verdict.locc_skipped, verdict.success_skipped)
        ):
            dimensions.setdefault(skipped, set()).add(verdict.d)
    for skipped, own in dimensions.items():
        where = f", for d = {range_text(sorted(own))}," if len(verdicts) > 1 else ""
        note(f"Skipped{where} {skipped}.")
