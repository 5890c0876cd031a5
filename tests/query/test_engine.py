"""`Catalog.engine` and `catalog.schema`."""

import _thread
import signal
import sqlite3
from array import array
from collections import ChainMap, UserDict, defaultdict
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from types import MappingProxyType

import numpy
import pandas
import pytest
from sqlalchemy import MetaData, func, inspect, select, text
from sqlalchemy.exc import OperationalError

from catalog import Catalog, InputError, StoreError, schema
from tests.helpers import SHIPPED, needs_posix, sql

WRITES = [
    "DELETE FROM families",
    "INSERT INTO families VALUES (9, 9, 9, 9, 9)",
    "DROP VIEW classes",
    "CREATE TEMP TABLE mine (x)",
    "ATTACH 'other.sqlite' AS other",
    "VACUUM",
    "VACUUM INTO 'copy.sqlite'",
    "ANALYZE",
    "PRAGMA query_only = OFF",
    "PRAGMA writable_schema = ON",
    "PRAGMA journal_mode = WAL",
    "PRAGMA user_version = 7",
    "BEGIN EXCLUSIVE",
]


def scalar(engine, query):
    with engine.connect() as connection:
        return connection.exec_driver_sql(query).scalar()


def test_the_schema_has_every_table_and_view_with_its_columns():
    query = "SELECT name FROM sqlite_master WHERE type <> 'index' AND name <> 'alembic_version'"
    assert {name for (name,) in sql(SHIPPED, query)} == set(schema.metadata.tables)
    reflected = MetaData()
    reflected.reflect(Catalog().engine, views=True)
    with Catalog().engine.connect() as connection:
        for name, table in schema.metadata.tables.items():
            assert getattr(schema, name) is table
            assert table.c.keys() == reflected.tables[name].c.keys()
            for column, value in zip(
                table.c, connection.execute(select(table)).first(), strict=True
            ):
                assert value is None or type(value) is column.type.python_type, column
    assert inspect(Catalog().engine).get_schema_names() == ["main"]


def test_the_functions_and_a_join_on_labels():
    classes, members = schema.classes, schema.members
    query = select(func.count()).join_from(classes, members, classes.c.label == members.c.u_label)
    query = query.where(classes.c.label == func.u_label("X^3, X, I, X^2", 6))
    assert pandas.read_sql(query, Catalog().engine).iloc[0, 0] == 48  # the size of S1


def test_numpy_integers_are_numbers():
    engine, six = Catalog().engine, numpy.int64(6)
    query = "SELECT label FROM classes WHERE n = 4 AND d = "
    assert len(pandas.read_sql(query + "?", engine, params=(six,))) == 31
    assert len(pandas.read_sql(query + ":d", engine, params={"d": six})) == 31
    assert len(pandas.read_sql(text(query + ":d"), engine, params={"d": six})) == 31


@pytest.mark.parametrize(
    ("given", "stored"),
    [
        (numpy.True_, (1, "integer")),
        (numpy.False_, (0, "integer")),
        (numpy.uint8(200), (200, "integer")),
        (numpy.float16(0.5), (0.5, "real")),
        (numpy.float32(0.25), (0.25, "real")),
        (numpy.longdouble(0.75), (0.75, "real")),
        (numpy.array(6), (6, "integer")),
        (numpy.array("S3"), ("S3", "text")),
        (numpy.array(numpy.True_, object), (1, "integer")),
        (numpy.ma.masked, (None, "null")),
        (b"S3", (b"S3", "blob")),
    ],
    ids=repr,
)
def test_a_scalar_binds_as_its_value(given, stored):
    query = "SELECT :x, typeof(:x)"
    with Catalog().engine.connect() as connection:
        assert connection.exec_driver_sql("SELECT ?, typeof(?)", (given, given)).one() == stored
        assert connection.execute(text(query), {"x": given}).one() == stored
        assert connection.connection.cursor().execute(query, {"x": given}).fetchall() == [stored]


@pytest.mark.parametrize(
    "given",
    [
        numpy.array([4, 6]),
        numpy.array([6]),
        numpy.complex64(6),
        numpy.datetime64("2020"),
        array("i"),
    ],
    ids=repr,
)
def test_what_would_bind_as_a_blob_is_refused(given):
    with Catalog().engine.connect() as connection, pytest.raises(InputError, match="one real"):
        connection.exec_driver_sql("SELECT * FROM classes WHERE d = ?", (given,))


@pytest.mark.parametrize("kind", [ChainMap, UserDict, MappingProxyType, dict])
def test_any_mapping_binds_by_name(kind):
    query = "SELECT label FROM classes WHERE d = :d AND n = :n"
    given = kind({"n": 4, "unused": numpy.eye(2), "d": numpy.int8(6)})
    for statement in (query, text(query)):
        assert len(pandas.read_sql(statement, Catalog().engine, params=given)) == 31


def test_a_mapping_gives_its_default():
    given = defaultdict(lambda: numpy.int8(6), n=4)
    assert pandas.read_sql("SELECT :d * :n", Catalog().engine, params=given).iloc[0, 0] == 24


def test_floor_and_regexp_take_any_value():
    engine, classes = Catalog().engine, schema.classes
    floors = "floor(NULL), floor(-2.5), floor('7.5'), floor('S3'), floor(1e30), floor(9e999)"
    matches = "'S3' REGEXP '^S', 12 REGEXP '^2', 'S3' REGEXP NULL, NULL REGEXP 'S'"
    with engine.connect() as connection:
        row = connection.exec_driver_sql(f"SELECT {floors}, {matches}").one()
        assert row == (None, -3, 7, None, 1e30, float("inf"), 1, 0, None, None)
        bounds = connection.execute(
            select(classes.c.locc_bound, classes.c.locc_bound // 0.25)
        ).all()
        assert {bound is None for bound, _ in bounds} == {True, False}
        assert all(quarters == (bound and int(4 * bound)) for bound, quarters in bounds)
        with pytest.raises(InputError, match="regexp: '\\(' is not a regular expression"):
            connection.exec_driver_sql("SELECT name REGEXP '(' FROM named_sets").all()


ENDLESS = "WITH RECURSIVE k(x) AS (SELECT 1 UNION ALL SELECT x + 1 FROM k) SELECT max({}) FROM k"


@pytest.mark.parametrize("value", ["mine(1 / 0)", "u_label(CAST(x'ff' AS TEXT), 6)", "stop()"])
def test_a_failed_function_is_not_taken_for_ctrl_c(value):
    with Catalog().engine.connect() as connection:
        driver = connection.connection.driver_connection
        driver.create_function("mine", 1, abs)
        driver.create_function("stop", 0, driver.interrupt)
        with pytest.raises(BaseException, match="user-defined|interrupted") as raised:
            connection.exec_driver_sql(ENDLESS.format(value))
        assert raised.type is OperationalError


@pytest.mark.parametrize("value", ["press()", "floor(press())", "u_label(press(), 6)"])
def test_ctrl_c_inside_sqlite_is_ctrl_c(value, request):
    before = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
    request.addfinalizer(partial(signal.signal, signal.SIGINT, before))
    with Catalog().engine.connect() as connection:
        presses = map(_thread.interrupt_main, [signal.SIGINT])  # no Python code runs in `press`
        connection.connection.create_function("press", 0, partial(next, presses, None))
        with pytest.raises(KeyboardInterrupt):
            connection.exec_driver_sql(ENDLESS.format(value))


def test_a_held_connection_sees_what_a_build_adds(db, monkeypatch):
    monkeypatch.setattr("catalog.generate.estimates._CHEAP_D", 1)  # only stored classes get labels
    Catalog(db).build(2, 2)
    query = "SELECT count(*), u_label('I,Z,Z^2,Z^3', 4) FROM families"
    with Catalog(db).engine.connect() as connection:
        assert connection.exec_driver_sql(query).one() == (1, None)
        Catalog(db).build(4, 4)
        assert connection.exec_driver_sql(query).one() == (2, "4.4.1")


@needs_posix("way to delete a file that is open")
def test_a_held_connection_refuses_a_file_that_was_replaced(db):
    Catalog(db).build(2, 2)
    engine = Catalog(db).engine
    with engine.connect() as connection:
        db.unlink()
        Catalog(db).build(3, 2)
        with pytest.raises(StoreError, match="replaced.*connect again"):
            connection.exec_driver_sql("SELECT d FROM families")
    assert scalar(engine, "SELECT d FROM families") == 3


def test_nothing_can_be_written(db, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Catalog(db).build(2, 2)
    engine, before = Catalog(db).engine, (db.read_bytes(), set(tmp_path.iterdir()))
    for isolation in ({}, {"isolation_level": "AUTOCOMMIT"}):
        with engine.execution_options(**isolation).begin() as connection:
            for statement in WRITES:
                # An old SQLite has no VACUUM INTO.
                with pytest.raises((InputError, OperationalError), match="only queries|INTO.*syn"):
                    connection.exec_driver_sql(statement)
                with pytest.raises(sqlite3.DatabaseError):
                    connection.connection.driver_connection.executescript(statement)
    with pytest.raises(InputError, match="only queries that read"):
        pandas.DataFrame({"x": [1]}).to_sql("mine", engine)
    assert (db.read_bytes(), set(tmp_path.iterdir())) == before


def test_an_error_has_its_own_cause_and_the_connection_goes_on():
    with Catalog().engine.connect() as connection:
        with pytest.raises(InputError, match="u_label: .*W"):
            connection.exec_driver_sql("SELECT u_label('I,W', 6)").all()
        with pytest.raises(OperationalError, match="no such table: nowhere"):
            connection.exec_driver_sql("SELECT * FROM nowhere")
        late = "SELECT u_label(column1, 6) FROM (VALUES ('I'), ('I,Z'), ('I,X'), ('I,W'))"
        with pytest.raises(InputError, match="u_label: .*W"):
            connection.exec_driver_sql(late).all()
        assert connection.exec_driver_sql("SELECT u_label('I,X', 6)").scalar() == "6.2.1"


def test_threads_share_an_engine():
    engine = Catalog().engine
    query = "SELECT name FROM classes WHERE label = u_label(labelled_set('6.4.{}'), 6)"
    with ThreadPoolExecutor(8) as pool:
        names = list(pool.map(lambda rank: scalar(engine, query.format(rank)), range(1, 32)))
    assert names == [f"S{rank}" for rank in range(1, 32)]


def test_a_missing_file_is_named_and_not_created(db):
    library = Catalog(db)
    with pytest.raises(StoreError, match="does not exist"):
        library.engine.connect()
    assert not db.exists()
    engine = library.engine
    library.build(2, 2)
    assert scalar(engine, "SELECT label FROM classes") == "2.2.1"


def test_the_engine_follows_a_build_to_its_copy_of_the_shipped_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    library, query = Catalog(), "SELECT count(*) FROM classes WHERE d = 9 AND n = 1"
    earlier = library.engine
    assert scalar(earlier, query) == 0
    library.build(9, 1)
    assert (scalar(library.engine, query), scalar(earlier, query)) == (1, 1)
