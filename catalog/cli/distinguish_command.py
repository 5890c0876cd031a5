"""The command about local distinguishability."""

from typing import Annotated, Any

import typer

import catalog
from catalog.cli.certificates import (
    CertificateFile,
    CertificateFolder,
    check_output_file,
    write_certificate,
)
from catalog.cli.class_tables import ClassTable
from catalog.cli.console import note, progress_shown, say
from catalog.cli.file_rows import Encoding, File, GoodRows, chosen_source
from catalog.cli.options import SET_HELP, AnyDimensions, Columns, Database, Style, Thorough, Written
from catalog.formats.ranges import parse_range, range_text
from catalog.locc.success import ENDS
from catalog.output.cells import Notation
from catalog.output.summaries import verdict_summary
from catalog.output.tables import Format
from catalog.progress import about

_BRIEF = ("d", "set", "one_way", "method", "ppt_success", "locc", "locc_method")
_BRIEF_WITH_SUCCESS = ("d", "set", "one_way", "locc", *ENDS)
_BRIEF_FOR_READERS = ("d", "set", "u_label", "one_way", "reason", "locc")
_TITLE = "Can local measurements tell these Bell states apart?"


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
    certificates: CertificateFolder = None,
    notation: Written = Notation.gpm,
) -> None:
    """Say whether LOCC distinguishes a set's Bell states.

    There are two verdicts, each yes, no or unknown. The one-way verdict allows one message, and the
    two-way verdict any number. In tables, their columns are one_way and locc. In a file, each class
    is decided once. With several d there is a row for each in which SET is a set, and SET may
    depend on d, as in "I,Z,X^{d/2}". --certificates then writes a certificate for each row.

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
    brief: tuple[str, ...] = _BRIEF_WITH_SUCCESS if success else _BRIEF
    source = chosen_source(context, text, file)
    has_ids = source is not None
    table = ClassTable(
        catalog.Verdict, style, columns, notation, has_ids=has_ids, certificates=certificates
    )
    if style == Format.html:
        brief = (*_BRIEF_FOR_READERS, *(ENDS if success else ()))
    if source is not None:
        if certificate:
            raise catalog.InputError("--certificate takes one SET; --certificates takes a file")
        brief = brief if "u_label" in brief else (*brief[:2], "u_label", *brief[2:])
        with progress_shown(streaming=style != Format.table) as progress:
            rows = GoodRows(
                library.distinguish_file(
                    source, dimensions, encoding=encoding, progress=progress, **how
                )
            )
            table.show_classes(library, rows.answers("verdict"), brief, progress, _TITLE)
        rows.finish()
        return
    check_output_file("--certificate", certificate, dimensions or [])
    if dimensions:
        sets = [found.set for found in library.lookup_dimensions(text or "", dimensions)]
    else:
        sets = [library.resolve(text or "")]
    verdicts = []
    with progress_shown() as progress:
        for count, gpms in enumerate(sets, 1):
            named = about(f"set {count} of {len(sets)} (d = {gpms.d})", progress)
            verdicts.append(
                library.distinguish(gpms, progress=named if sets[1:] else progress, **how)
            )
    if table.allows_prose and len(dimensions or []) < 2 and not certificates:
        say(verdict_summary(verdicts[0], notation))
    else:
        table.show_classes(library, ((each, None) for each in verdicts), brief, title=_TITLE)
        _note_skipped(verdicts)
    if certificate:
        write_certificate(verdicts[0], certificate)


def _note_skipped(verdicts: list[catalog.Verdict]) -> None:
    """Say which methods were left out, once for all the dimensions that share a reason."""
    dimensions: dict[str, set[int]] = {}
    for verdict in verdicts:
        sought = verdict.success_skipped if verdict.success_source == "computed" else None
        for skipped in filter(None, (verdict.skipped, verdict.locc_skipped, sought)):
            dimensions.setdefault(skipped, set()).add(verdict.d)
    for skipped, own in dimensions.items():
        where = f", for d = {range_text(sorted(own))}," if len(verdicts) > 1 else ""
        note(f"Skipped{where} {skipped}.")
