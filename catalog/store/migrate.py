"""Creating and upgrading files, which only the Alembic migrations do."""

import os
import shutil
from contextlib import suppress
from pathlib import Path
from uuid import uuid4

from sqlalchemy import Connection, NullPool, create_engine

from catalog.store.connection import connect, explained
from catalog.store.location import bundled, is_new

DEFINITIONS = "SELECT name, sql FROM sqlite_master WHERE tbl_name != 'alembic_version'"


def upgrade(connection: Connection, revision: str = "head") -> None:
    """Run the missing migrations inside the connection's transaction."""
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(bundled("migrations")).replace("%", "%%"))
    command.upgrade(config, revision)


def definitions(revision: str) -> dict[str, str]:
    """Return the SQL that defines each table, index and view of a format version."""
    with create_engine("sqlite://", poolclass=NullPool).begin() as connection:
        upgrade(connection, revision)
        return {row.name: row.sql for row in connection.exec_driver_sql(DEFINITIONS)}


def create(path: Path, template: Path | None = None) -> None:
    """Start a catalogue, empty or as a copy. It appears whole, and a rival's file is kept."""
    scratch = path.with_name(f"{path.name}.{uuid4().hex}.partial")
    with explained(path):
        try:
            if template:
                shutil.copyfile(template, scratch)
            else:
                _fill(scratch)
            _claim(scratch, path)
        finally:
            with suppress(OSError):
                scratch.unlink()


def _fill(path: Path) -> None:
    with connect(path, "rwc") as connection, connection.begin():
        upgrade(connection)


def _claim(scratch: Path, path: Path) -> None:
    if is_new(path):  # SQLite would play a deleted file's journal back into this one
        for ending in ("-journal", "-wal", "-shm"):
            Path(f"{path}{ending}").unlink(missing_ok=True)
    try:
        os.link(scratch, path)
    except OSError:  # the name is taken, or the file system has no hard links
        if is_new(path):
            scratch.replace(path)
