import re
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import inspect

from catalog.store.connection import connect
from catalog.store.schema import REVISIONS, metadata
from catalog.store.transactions import Writer
from tests.helpers import ROOT, SHIPPED, sql

SCHEMA = "SELECT type, name, sql FROM sqlite_master ORDER BY name"


def test_the_migrations_give_the_metadata_and_the_shipped_schema(db):
    Writer(db).create()
    with connect(db, "ro") as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []
        for table in metadata.tables.values():
            key = inspect(connection).get_pk_constraint(table.name)["constrained_columns"]
            assert key == table.primary_key.columns.keys()
    assert sql(db, SCHEMA) == sql(SHIPPED, SCHEMA)


def test_the_known_format_versions_are_the_migrations():
    scripts = ScriptDirectory(str(ROOT / "migrations")).walk_revisions()
    assert tuple(script.revision for script in scripts)[::-1] == REVISIONS


def test_every_column_has_a_comment():
    shown = [(name, text) for kind, name, text in sql(SHIPPED, SCHEMA) if kind != "index"]
    for name, text in shown:
        for _, column, *_ in sql(SHIPPED, f"PRAGMA table_info({name})"):
            pattern = rf"(^\s*{column}\b|AS {column}\b).*-- \S"
            assert name == "alembic_version" or re.search(pattern, text, re.M), (name, column)


@pytest.mark.parametrize(
    "source",
    [
        "classes WHERE label = '6.4.3'",
        "classes WHERE d = 6 AND n = 4 ORDER BY rank",
        "classes JOIN members ON u_label = label WHERE label = '6.4.3'",
        "u_classes WHERE label = '6.4.3'",
        "u_classes WHERE representative = 'I,Z'",
        "u_classes WHERE d = 6 AND n = 4 ORDER BY rank",
        "clifford_classes WHERE label = '6.4.3.1'",
        "clifford_classes WHERE d = 6 AND representative = 'I,Z'",
        "gpm_sets WHERE elements = 'I,Z'",
        "members WHERE d = 6 AND elements = 'I,Z'",
        "members WHERE u_label = '6.4.3'",
        "members WHERE clifford_label = '6.4.3.1'",
        "members WHERE d = 81 AND u_representative = 'I,Z^3,X^3'",
        "members WHERE d = 81 AND clifford_representative = 'I,Z^3,X^3'",
    ],
)
def test_finding_a_row_uses_an_index(source):
    steps = [row[3] for row in sql(SHIPPED, f"EXPLAIN QUERY PLAN SELECT * FROM {source}")]
    steps = [step for step in steps if not step.startswith("CORRELATED")]  # its search follows
    assert all(step.startswith("SEARCH") and "AUTOMATIC" not in step for step in steps), steps


def alembic(*arguments):
    command = [sys.executable, "-m", "alembic", *arguments]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True)


@pytest.mark.slow
def test_alembics_own_command_line(db, tmp_path):
    assert alembic("-x", f"db={db}", "upgrade", "head").returncode == 0
    assert sql(db, SCHEMA) == sql(SHIPPED, SCHEMA)
    sql(db, "CREATE TABLE mine (x)")
    assert alembic("-x", f"db={db}", "check").returncode == 0
    sql(db, "DROP INDEX gpm_sets_by_class")
    assert "gpm_sets_by_class" in alembic("-x", f"db={db}", "check").stdout
    script = alembic("upgrade", "head", "--sql").stdout
    if sqlite3.sqlite_version_info < (3, 35):  # Alembic cannot know which SQLite will run it
        script = script.replace(" RETURNING version_num", "")
    with closing(sqlite3.connect(tmp_path / "scripted")) as connection:
        connection.executescript(script)
    assert sql(tmp_path / "scripted", SCHEMA)[1:] == sql(SHIPPED, SCHEMA)[1:]  # after Alembic's own
