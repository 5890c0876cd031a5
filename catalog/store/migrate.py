"""Creating and upgrading files, which only the Alembic migrations do."""

from sqlalchemy import Connection, NullPool, column, create_engine, select, table

from catalog.store.package_files import bundled
from catalog.system.forks import fork_safe_lock

_master = table("sqlite_master", *map(column, ("type", "name", "tbl_name", "sql"))).c

_ALEMBIC = fork_safe_lock()
"""Alembic keeps the running migration in module globals, so only one thread may run it."""


def upgrade(connection: Connection, revision: str = "head") -> None:
    """Run the missing migrations inside the connection's transaction."""
    with _ALEMBIC:
        from alembic import command
        from alembic.config import Config

        config = Config(attributes={"connection": connection})
        config.set_main_option("script_location", str(bundled("migrations")).replace("%", "%%"))
        command.upgrade(config, revision)


def definitions(connection: Connection) -> dict[str, str]:
    """Return the SQL that defines each table, index and view of a file, apart from Alembic's."""
    query = select(_master.name, _master.sql).where(_master.tbl_name != "alembic_version")
    return {row.name: row.sql for row in connection.execute(query)}


def table_definitions(connection: Connection) -> dict[str, str]:
    """Return the SQL that defines each table and view of a file."""
    query = select(_master.name, _master.sql).where(_master.type.in_(("table", "view")))
    return {row.name: row.sql for row in connection.execute(query)}


def expected_definitions(revision: str) -> dict[str, str]:
    """Return the `definitions` that the migrations give a file of a format version."""
    with create_engine("sqlite://", poolclass=NullPool).begin() as connection:
        upgrade(connection, revision)
        return definitions(connection)
