import sqlite3
from itertools import count
from types import SimpleNamespace

import pytest

from catalog import Catalog, InputError
from catalog.query import user_sql

HAS_VACUUM_INTO = sqlite3.sqlite_version_info >= (3, 27)


def test_the_functions(records):
    query = """SELECT normalize_set('{ X, Z², I }', 6) AS plain,
        u_representative('I,Z^2,X^6', 16) AS u, clifford_representative('I,Z^2,X^6', 16) AS c,
        uc_representative('X,X^2', 5) AS uc, u_representative(NULL, 6) AS none"""
    expected = {"plain": "I,Z^2,X", "u": "I,Z^2,X^2", "c": "I,Z^2,X^6", "uc": "Z,Z^2", "none": None}
    assert records("sql", query) == [expected]


def test_every_value_fits_every_format(cli, records):
    query = "SELECT 1 AS a, -2.5 AS a, x'00ff' AS b, 1e999 AS c, NULL AS e, '=x' AS '=y'"
    assert records("sql", query) == [
        {"a": 1, "a:2": -2.5, "b": "00ff", "c": "inf", "e": None, "=y": "=x"}
    ]
    assert cli("sql", query, "--format", "csv").out == "a,a:2,b,c,e,'=y\n1,-2.5,00ff,inf,,'=x\n"
    query = "SELECT representative FROM u_classes WHERE label = '6.4.3'"
    assert "$I,Z,Z^{2},X$" in cli("sql", query, "--format", "latex").out
    assert cli("sql", "SELECT 1 AS a WHERE 0").out == "a\n-\n"


def test_views_and_descriptions_can_be_read(records):
    assert len(records("sql", "SELECT * FROM representative_elements WHERE d = 2 AND n = 4")) == 4
    assert records("sql", "PRAGMA table_info(families)")[0]["name"] == "d"


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("DELETE FROM u_classes", "only queries that read"),
        ("WITH x AS (SELECT 1) INSERT INTO families SELECT 9, 9, 9, 9, 9 FROM x", "only queries"),
        ("CREATE TEMP TABLE t (x)", "only queries"),
        ("ATTACH 'other.sqlite' AS other", "only queries"),
        ("VACUUM INTO 'copy.sqlite'", "only queries" if HAS_VACUUM_INTO else "syntax error"),
        ("PRAGMA query_only = OFF", "only queries"),
        ("PRAGMA journal_mode = WAL", "only queries"),
        ("BEGIN EXCLUSIVE", "only queries"),
        ("UPDATE sqlite_master SET sql = ''", "sqlite_master"),
        ("SELECT load_extension('x')", "not authorized"),
        ("SELECT 1; DROP TABLE families", "one statement"),
        ("SELEC 1", "syntax error"),
        ("SELECT * FROM nowhere", "no such table"),
        ("", "SELECT"),
        ("SELECT u_representative('I,W', 6)", ">>W<<"),
        ("SELECT u_representative('I,Z', 'six')", "whole number"),
    ],
)
def test_refusals_change_nothing(db, refused, query, cause):
    Catalog(db).build(2, 2)
    assert cause in refused("sql", query, "--db", db)


def test_an_endless_query_is_stopped(refused):
    endless = "WITH RECURSIVE r(x) AS (SELECT 1 UNION ALL SELECT x + 1 FROM r) SELECT max(x) FROM r"
    assert "--timeout" in refused("sql", endless, "--timeout", 0.1)


@pytest.mark.parametrize("call", ["labelled_set('6.4.' || x)", "u_label('I,Z^' || x, 31)"])
def test_no_function_is_called_after_the_timeout(call, refused, monkeypatch):
    """Each call takes a second, on a clock of the test's own."""
    calls, resolve = [], user_sql.resolve
    monkeypatch.setattr(user_sql, "resolve", lambda *a: calls.append(a) or resolve(*a))
    monkeypatch.setattr(user_sql, "time", SimpleNamespace(monotonic=lambda: len(calls)))
    numbers = "WITH RECURSIVE r(x) AS (SELECT 1 UNION ALL SELECT x + 1 FROM r WHERE x < 30)"
    message = refused("sql", f"{numbers} SELECT max({call}) FROM r", "--timeout", 2)
    assert "error: the query gave no row for 2 s" in message
    assert len(calls) == 3
    assert len(list(Catalog().sql(f"{numbers} SELECT {call} FROM r", timeout=2).rows)) == 30


def test_a_query_of_few_steps_is_stopped_too(monkeypatch):
    """One step can be slow, as with a large `randomblob`."""
    monkeypatch.setattr(user_sql, "time", SimpleNamespace(monotonic=count(step=3).__next__))
    numbers = "WITH RECURSIVE r(x) AS (SELECT 1 UNION ALL SELECT x + 1 FROM r WHERE x < 200)"
    with pytest.raises(InputError, match="no row for 2 s"):
        Catalog().sql(f"{numbers} SELECT max(randomblob(x)) FROM r", timeout=2)
