"""Giving a user's file or folder to the checker."""

from collections.abc import Iterator
from pathlib import Path

from catalog.checker import Report, report, reports
from catalog.checker import tally as tally
from catalog.system.sqlite_files import is_database, is_sidecar


def check_file(name: str) -> tuple[bool, list[str]]:
    """Return whether a certificate or a witness holds, and what it proves or why it does not."""
    if is_database(Path(name)) or is_sidecar(Path(name)):  # opening it would drop SQLite's locks
        return False, ["REFUSED: it is a database; `catalog verify --db FILE` audits one"]
    return report(name)


def check_files(name: str) -> Iterator[Report]:
    """Check a file, or each file of a folder."""
    return reports(name, check_file)
