"""A file of each older format is read as it is, and upgrades whole."""

import re
import sqlite3
from contextlib import closing

import pandas
import pytest
from sqlalchemy import select

from catalog import Catalog, InputError, StoreError, schema
from catalog.store.schema import REVISIONS
from tests import published
from tests.helpers import SHIPPED, shell_words, sql

SCHEMA = "SELECT name, sql FROM sqlite_master ORDER BY name"


@pytest.fixture(params=REVISIONS[:-1])
def version(request, db):
    with closing(sqlite3.connect(db)) as connection:
        connection.executescript((published.DATA / f"format_{request.param}.sql").read_text())
    return request.param


before_the_view = pytest.mark.parametrize("version", REVISIONS[:4], indirect=True)


def test_a_file_of_0005_shows_the_new_columns_as_empty_and_upgrades_whole(db):
    with closing(sqlite3.connect(db)) as connection:
        connection.executescript((published.DATA / "format_0005.sql").read_text())
    query = "SELECT * FROM classes ORDER BY d, n, representative"
    old, before = sql(db, query), db.read_bytes()
    shown = Catalog(db).sql(query)
    assert list(shown.columns) == schema.classes.c.keys()
    assert [(tuple(row[:18]), row[18]) for row in shown.rows] == [(row, None) for row in old]
    assert db.read_bytes() == before
    Catalog(db).build(9, 1)
    assert sql(db, SCHEMA) == sql(SHIPPED, SCHEMA)
    assert [row[:18] for row in sql(db, query) if row[0] != "9.1.1"] == old
    assert all(check.passed for check in Catalog(db).verify())


def test_an_older_file_is_read_as_it_is(db, version):
    library, before = Catalog(db), db.read_bytes()
    for name in schema.metadata.tables.keys() - {"classes"}:
        query = f"SELECT * FROM {name}"
        assert len(pandas.read_sql(query, library.engine)) == len(list(library.sql(query).rows))
    ((count,),) = sql(db, "SELECT count(*) FROM u_classes")
    assert len(pandas.read_sql("SELECT locc FROM distinguishability", library.engine)) == count
    assert all(check.passed for check in library.verify())
    assert (db.read_bytes(), library.info().format_version) == (before, version)


@before_the_view
def test_what_an_older_file_lacks_is_explained(db, version):
    library, cause = Catalog(db), f"format version {version}, and the .* needs 0005.*catalog build"
    texts = "SELECT * FROM main.Classes", "SELECT label FROM distinguishability ORDER BY rank"
    for query in (*texts, select(schema.classes), select(schema.distinguishability)):
        with pytest.raises(StoreError, match=cause):
            pandas.read_sql(query, library.engine)
    for query in texts:
        with pytest.raises(StoreError, match=cause):
            library.sql(query)
    with pytest.raises(InputError, match="no such column: rank"):
        library.sql("SELECT rank FROM families")


@before_the_view
def test_pandas_reads_an_older_file_by_the_names_of_its_tables(db, version):
    engine = Catalog(db).engine
    for read in (pandas.read_sql_table, pandas.read_sql):
        with pytest.raises(StoreError, match="view classes needs 0005.*catalog build"):
            read("classes", engine)
    for name in ("locc_verdicts", "distinguishability"):
        by_query = pandas.read_sql(f"SELECT * FROM {name}", engine)
        assert pandas.read_sql_table(name, engine).shape == by_query.shape
    with pytest.raises(ValueError, match="nowhere not found"):
        pandas.read_sql_table("nowhere", engine)


def test_a_connection_that_is_held_during_an_upgrade_shows_no_old_rows(db, version):
    engine, query = Catalog(db).engine, "SELECT count(*) FROM locc_verdicts"
    with engine.connect() as held:
        held.exec_driver_sql(query).all()
        Catalog(db).build(9, 1, distinguish=True, jobs=1)
        for execute in (held.exec_driver_sql, held.connection.cursor().execute):
            with pytest.raises(StoreError, match="upgraded.*connect again"):
                execute(query)
    with engine.connect() as fresh:
        assert fresh.exec_driver_sql(query).all() == sql(db, query)


@before_the_view
def test_the_advised_command_upgrades_and_keeps_every_row(db, version, cli, refused):
    queries = {}
    for (name,) in sql(db, "SELECT name FROM sqlite_master WHERE type <> 'index'"):
        columns = [row[1] for row in sql(db, f"PRAGMA table_info({name})")]
        if "d" in columns:  # the command adds a family with n = 1
            others = "WHERE n > 1" if "n" in columns else ""
            query = f"SELECT {', '.join(columns)} FROM {name} {others}"
            queries[name] = columns, query, sorted(map(repr, sql(db, query)))
    (advice,) = re.findall("`catalog (.*)`", refused("sql", "SELECT * FROM classes", "--db", db))
    assert cli(*shell_words(advice)).status == 0
    assert sql(db, SCHEMA) == sql(SHIPPED, SCHEMA)
    for name, (columns, query, rows) in queries.items():
        assert schema.metadata.tables[name].c.keys()[: len(columns)] == columns
        assert sorted(map(repr, sql(db, query))) == rows
    assert sql(db, "SELECT count(*) FROM classes") == sql(db, "SELECT count(*) FROM u_classes")
    assert all(check.passed for check in Catalog(db).verify())


@before_the_view
def test_a_table_of_ones_own_named_classes_is_not_lost(db, version):
    sql(db, "CREATE TABLE classes AS SELECT 7 AS mine")
    before = sql(db, SCHEMA)
    with pytest.raises(StoreError, match="cannot be upgraded: .*classes.* rename"):
        Catalog(db).build(9, 1)
    assert (sql(db, SCHEMA), list(Catalog(db).sql("SELECT * FROM classes").rows)) == (
        before,
        [(7,)],
    )
