"""Commands about the file itself."""

import re
from pathlib import Path
from typing import Annotated

import typer

import catalog
from catalog.cli.console import note, progress_shown, say
from catalog.cli.options import Columns, Database, Style, note_unused
from catalog.cli.table import Table
from catalog.output.columns import chosen_names
from catalog.output.summaries import COVERAGE_COLUMNS, aligned, coverage
from catalog.output.tables import Format
from catalog.store.class_rows import row_count
from catalog.store.draft_files import drafts, is_running
from catalog.store.reader import Reader
from catalog.store.user_connections import without_rows
from catalog.system.shell import matching_files
from catalog.system.statuses import NO


def info(
    context: typer.Context,
    families: Annotated[
        bool, typer.Option("--families", help="List each stored family, with its counts.")
    ] = False,
    path: Annotated[
        bool, typer.Option("--path", help="Print only the file's path, to give to sqlite3.")
    ] = False,
    style: Style = Format.table,
    columns: Columns = None,
    db: Database = None,
) -> None:
    """Show which file is in use and what it covers.

    \b
    Example:
      catalog info
    """
    library = catalog.Catalog(db)
    if path:
        unused = "--families", "--format", "--columns"
        note_unused(context, *unused, because="--path prints only the path")
        print(library.info().path)
        return
    table = Table.of(catalog.Family if families else catalog.Info, style, columns)
    for draft in drafts(library.path):
        if is_running(draft):
            note(f"A build is running, in {draft.name}; its rows appear when it ends.")
        else:
            note(f"{draft.name} is an unfinished build; run it again to resume, or delete it.")
    if families:
        table.show(library.families())
        return
    found = library.info()
    if not table.allows_prose:
        table.show([found])
        return
    indexed, censuses = library.indexed_families(), library.censuses()
    threshold_count = row_count(Reader(library.path), "thresholds")
    facts = [
        ("format version", found.format_version),
        ("size", f"{found.bytes / 10**6:,.1f} MB"),
        ("families", f"{found.family_count:,}"),
        ("U classes", f"{found.u_class_count:,}"),
        ("Clifford classes", f"{found.clifford_class_count:,}"),
        ("members", f"{found.member_count:,}"),
        ("verdicts", f"{found.verdict_count:,}"),
        ("indexed families", f"{len(indexed):,}"),
        ("their U classes", f"{sum(family.u_class_count for family in indexed):,}"),
        ("censuses", f"{len(censuses):,}"),
        ("thresholds", f"{threshold_count:,}"),
    ]
    say([str(found.path), "", *aligned(facts), ""])
    Table(COVERAGE_COLUMNS, style, None).show_rows(coverage(library.families(), indexed, censuses))


def verify(
    context: typer.Context,
    files: Annotated[
        list[str] | None,
        typer.Argument(metavar="[FILE]...", help="Certificates, witnesses, or folders of them."),
    ] = None,
    checks: Annotated[
        list[str] | None,
        typer.Option("--check", metavar="NAME", help="Run only this check. May be repeated."),
    ] = None,
    intervals: Annotated[
        int, typer.Option(metavar="K", help="Recount a seeded sample of the index's intervals.")
    ] = 100,
    everything: Annotated[
        bool, typer.Option("--all", help="Recount every interval. It takes as long as indexing.")
    ] = False,
    style: Style = Format.table,
    columns: Columns = None,
    db: Database = None,
) -> None:
    """Check certificates and witnesses, or audit a catalogue file.

    Each FILE goes to the standalone checker, which says what it proves or why it proves nothing.
    It may be .json, .npz or .mat; a pattern, such as *.json; or a folder, as --certificates writes
    one. With no FILE the catalogue is audited, and each check names the labels that it finds wrong.
    The exit status is 1 if anything fails.

    \b
    Example:
      catalog verify --check sizes --check counts
    """
    if files:
        audit_options = "--check", "--intervals", "--all", "--db"
        note_unused(context, *audit_options, because="a FILE is checked without the catalogue")
        passed = _check_files(files, Table(("file", "passed", "detail"), style, columns))
    else:
        table = Table.of(catalog.Check, style, columns)
        if everything:
            note_unused(context, "--intervals", because="--all recounts every interval")
        with progress_shown() as progress:
            results = catalog.Catalog(db).verify(
                checks or None, intervals=None if everything else intervals, progress=progress
            )
        table.show(results)
        passed = all(result.passed for result in results)
    if not passed:
        raise typer.Exit(NO)


def _check_files(patterns: list[str], table: Table) -> bool:
    """Say what each file proves, and return whether all of them hold."""
    from catalog.verify.files import check_files, tally

    names = [name for pattern in patterns for name in matching_files(pattern)]
    reports = [found for name in names for found in check_files(name)]
    if table.allows_prose:
        say(f"{name}: {line}" for name, _, lines in reports for line in lines)
    else:
        table.show_rows((name, held, "; ".join(lines)) for name, held, lines in reports)
    outcomes = [held for _, held, _ in reports]
    if any(Path(name).is_dir() for name in names):
        note(tally(outcomes))
    return all(outcomes)


def sql(
    query: Annotated[str, typer.Argument(metavar="QUERY", help="One SELECT statement.")],
    timeout: Annotated[
        float, typer.Option(metavar="SECONDS", help="Stop if no row comes for so long; 0: never.")
    ] = 60,
    style: Style = Format.table,
    columns: Columns = None,
    db: Database = None,
) -> None:
    """Run a read-only SQL query.

    Start from the view `classes`, which has a row for each stored class. A query can use
    labelled_set(label), and these functions of (text, d): normalize_set, u_label, clifford_label,
    u_representative, clifford_representative and uc_representative.

    \b
    Example:
      catalog sql "SELECT label, size, one_way, locc FROM classes WHERE name = 'S3'"
    """
    library = catalog.Catalog(db)
    if columns is not None:
        _check_columns_early(library, query, columns, timeout)
    result = library.sql(query, timeout=timeout)
    Table(result.columns, style, columns).show_rows(result.rows, from_query=True)


def _check_columns_early(
    library: catalog.Catalog, query: str, columns: str, timeout: float
) -> None:
    """Refuse a wrong --columns without waiting for the query's first row, which may be slow."""
    statement = query.rstrip("; \t\r\n")
    try:
        empty = library.sql(without_rows(statement), timeout=timeout)
    except catalog.InputError:
        return  # a PRAGMA cannot be a subquery, and a faulty query gets its own error later
    list(empty.rows)  # which closes the connection
    # A subquery renames a second d to d:1, and a column named true or false to column1.
    if not any(re.search(r":|^column\d+$", name) for name in empty.columns):
        chosen_names(columns, empty.columns)
