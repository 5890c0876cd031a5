"""Other programs read the file. SQLITE3_SHELL can name another shell, such as that of 3.26."""

import os
import shutil
import subprocess
from collections import Counter
from pathlib import Path

import pandas
import pytest

from catalog import Catalog, schema
from tests.helpers import SHIPPED, sql
from tests.store.cookbook import EXAMPLES, PAGE

NAMES = sorted(schema.metadata.tables)

pytestmark = pytest.mark.slow


@pytest.fixture
def shell():
    if not (program := os.environ.get("SQLITE3_SHELL") or shutil.which("sqlite3")):
        pytest.skip("the sqlite3 shell is not installed")

    def run(query):
        command = [program, "-init", os.devnull, "-batch", "-readonly", "-header", SHIPPED]
        done = subprocess.run(command, input=query, capture_output=True, encoding="utf-8")
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout

    return run


@pytest.mark.parametrize("name", NAMES)
def test_the_shell_reads_every_table_and_view(shell, name):
    header, *rows = shell(f"SELECT * FROM {name};").splitlines()
    assert header.split("|") == schema.metadata.tables[name].c.keys()
    assert [(len(rows),)] == sql(SHIPPED, f"SELECT count(*) FROM {name}")


def test_the_shell_prints_what_the_manual_shows(shell):
    assert len(EXAMPLES) == PAGE.count("```sql")
    for query, result in EXAMPLES:
        assert shell(query) == result


@pytest.fixture
def duck():
    """DuckDB with the file attached, as in the manual."""
    duckdb = pytest.importorskip("duckdb")
    package = pytest.importorskip("duckdb_extension_sqlite_scanner")
    (extension,) = Path(package.__file__).parent.rglob("*.duckdb_extension")
    example = PAGE.partition("### DuckDB")[2].split("```")[1].removeprefix("text\n")
    with duckdb.connect(config={"autoinstall_known_extensions": False}) as connection:
        connection.load_extension(str(extension))
        shown = connection.execute(example.replace("catalog.sqlite", str(SHIPPED))).fetchall()
        assert shown == [("6.4.3", 576, "yes")]
        yield connection


def test_duckdb_gets_the_same_values_from_every_table_and_view(duck):
    listed = {name for (name,) in duck.execute("SHOW TABLES").fetchall()}
    assert listed == {*NAMES, "alembic_version"}
    for name in NAMES:
        query = f"SELECT * FROM {name}"
        same = Counter(duck.execute(query).fetchall()) == Counter(sql(SHIPPED, query))
        assert same, name


@pytest.mark.parametrize("name", NAMES)
def test_pandas_reads_every_table_and_view(name):
    frame = pandas.read_sql(name, Catalog(SHIPPED).engine)
    assert list(frame.columns) == schema.metadata.tables[name].c.keys()
    number = next(column for column in ("d", "id", "subsets") if column in frame)
    query = f"SELECT count(*), sum({number}) FROM {name}"
    assert [(len(frame), frame[number].sum())] == sql(SHIPPED, query)
