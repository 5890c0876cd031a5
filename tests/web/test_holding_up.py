"""The server's limits, a file that changes, and whole exports."""

import csv
import io
import pickle
import sqlite3
import subprocess
import sys
import time
from contextlib import closing

import pytest

from catalog import Catalog
from catalog.cli.console import notes_shown
from catalog.web.sql_worker import ConsoleQuery, query_rows
from tests import published
from tests.helpers import needs_posix
from tests.web.browsing import client_of, words

ENDLESS = "ltrim(printf('%.*c', 1900000, 'x'), printf('%.*c', 150000, 'y') || 'x')"


def counting(last):
    return f"WITH RECURSIVE x(k) AS (SELECT 1 UNION ALL SELECT k + 1 FROM x WHERE k < {last}) "


def table(response):
    assert response.status_code == 200, response.text
    return list(csv.reader(io.StringIO(response.text)))


def value(get, sql):
    return get("/catalog.json", sql=sql).json()["rows"][0][0]


@pytest.fixture
def small(tmp_path):
    library = Catalog(tmp_path / "small.sqlite")
    library.build(4, 3)
    return library


@pytest.mark.parametrize("path", ["/robots.txt", "/a/b", "/a/b/c.json", "/catalog/nothing", "/-/x"])
def test_a_missing_page_prints_no_traceback(get, capsys, path):
    page = get(path)
    assert (page.status_code, "Database not found" in page.text) == (404, False)
    assert tuple(capsys.readouterr()) == ("", "")


def test_a_missing_page_does_not_read_the_file(get, monkeypatch):
    monkeypatch.setattr(get.app.get_database("catalog"), "execute_fn", None)
    assert get("/robots.txt").status_code == 404


@pytest.mark.parametrize(
    "path",
    [
        "/family/720720/3?start=99999999",
        "/family/720720/3",
        "/family/50/5?start=3000000",
        "/family/50/5.csv",
        "/family/30/7?locc=no",
        "/family/30/4.csv?one_way=no",
    ],
)
def test_costly_families_are_refused_before_any_listing(small, monkeypatch, path):
    monkeypatch.setattr(Catalog, "classes", None)
    assert client_of(small)(path).status_code == 422


def test_a_page_starts_no_step_after_its_time(get, monkeypatch):
    monkeypatch.setattr("catalog.web.page_types.PAGE_SECONDS", 0)
    late = ["/lookup?set=I,Z&d=2-9", "/family/6/4", "/family/6/4.csv", "/catalog/u_classes.csv"]
    assert [get(path).status_code for path in late] == [422] * 4
    assert "subsets are left out" in words(get("/class/6.4.3"))


def test_the_home_page_checks_the_thresholds_once_for_each_state_of_the_file(small, monkeypatch):
    calls, get = [], client_of(small)
    monkeypatch.setattr(Catalog, "thresholds", lambda self: calls.append(1) or [])
    before = [get("/").text, get("/").text]
    assert len(calls) == 1
    Catalog(small.path).build(5, 3)
    assert (get("/").text not in before, len(calls)) == (True, 2)


def test_the_console_stops_between_calls_of_a_function(get, monkeypatch):
    calls = []
    monkeypatch.setattr(
        "catalog.query.user_sql.checked_family", lambda *_: calls.append(time.sleep(0.05))
    )
    sql = "SELECT " + " || ".join(f"normalize_set('I,Z', {d})" for d in range(2, 60))
    served = get.app.served
    with pytest.raises(TimeoutError):
        query_rows(served, ConsoleQuery(served.library.path, sql, {}, 0.03, None))
    assert len(calls) < 58


@pytest.mark.slow
def test_the_console_stops_one_step_that_would_take_hours(get, monkeypatch):
    monkeypatch.setattr(get.app, "sql_time_limit_ms", 300)
    assert "took too long" in words(get("/catalog", sql=f"SELECT {ENDLESS}"))
    assert "took too long" in words(get("/catalog/families", _where=ENDLESS))
    assert value(get, 'SELECT 1 AS "a""b"') == 1


def test_a_worker_ends_with_its_server_even_within_one_step(small):
    """However the server ends, all that the worker sees is that its input closes."""
    program = "from catalog.web.sql_worker import answer_queries; answer_queries()"
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([sys.executable, "-c", program], **pipes) as worker:
        try:
            pickle.dump(ConsoleQuery(small.path, f"SELECT {ENDLESS}", {}, 600, None), worker.stdin)
            worker.stdin.flush()
            assert pickle.load(worker.stdout) is None  # the query has begun
            time.sleep(0.3)
            assert worker.communicate(timeout=20) == (b"", b"")
        finally:
            worker.kill()


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux limits a process's data")
@pytest.mark.parametrize("setup", ["", "worker.limit_memory = lambda _: False; "])
def test_a_worker_limits_its_memory_even_if_sqlite_cannot(small, setup):
    program = f"import catalog.web.sql_worker as worker; {setup}worker.answer_queries()"
    blobs = "randomblob(1900000), " * 100  # 190 MB, all held while the last argument is computed
    queries = [
        f"SELECT length(max({blobs} max({blobs} max({blobs} 0))))",
        f"SELECT length(max({blobs} 0))",
        "SELECT u_representative('I,X', 2)",
    ]
    pipes = dict.fromkeys(("stdin", "stdout"), subprocess.PIPE)
    answers = []
    with subprocess.Popen([sys.executable, "-c", program], **pipes) as worker:
        for sql in queries:
            pickle.dump(ConsoleQuery(small.path, sql, {}, 60, None), worker.stdin)
            worker.stdin.flush()
            assert pickle.load(worker.stdout) is None
            answers.append(pickle.load(worker.stdout))
    assert str(answers[0]) == "the query needs too much memory"
    assert [rows for _, rows, _ in answers[1:]] == [[(1900000,)], [("I,Z",)]]


@pytest.mark.filterwarnings("ignore:coroutine .* was never awaited")
@pytest.mark.parametrize(
    "path",
    [
        "/catalog.json?sql=select+1&_timelimit=x",
        "/catalog.json?sql=select+1&_timelimit=-5",
        "/catalog.csv?sql=select+1&_timelimit=1.5",
        "/catalog.json?sql=select+1&_ttl=²",
        "/catalog/families?_timelimit=x",
        "/catalog/families.json?_through=1",
        "/catalog/families.json?_through=x",
        "/catalog/families.json?_json_infinity=x",
        "/catalog/families.json?d__gt=²",
    ],
)
def test_a_parameter_that_cannot_be_read_is_bad_input(get, path):
    page = get(path)
    assert page.status_code == 400
    assert "cannot be" in page.text


def test_a_huge_time_limit_is_cut_to_the_servers(get):
    assert get("/catalog.json", sql="SELECT 7", _timelimit="9" * 400).json()["rows"] == [[7]]


def failing_page(get, monkeypatch, error):
    def refresh():
        raise error

    monkeypatch.setattr(get.app.served, "refresh", refresh)
    with notes_shown():  # as under `catalog serve`
        return get("/glossary")


def test_a_failure_of_the_server_logs_its_traceback(get, monkeypatch, capsys):
    assert failing_page(get, monkeypatch, ValueError("the cause")).status_code == 500
    log = capsys.readouterr().err
    assert all(part in log for part in ("Traceback", "in refresh", "ValueError: the cause"))


def test_a_server_that_is_out_of_memory_says_so(get, monkeypatch, capsys):
    page = failing_page(get, monkeypatch, MemoryError())
    assert (page.status_code, "out of memory" in page.text) == (503, True)
    (line,) = capsys.readouterr().err.splitlines()
    assert "out of memory" in line


@pytest.mark.parametrize(
    ("sql", "cause"),
    [
        ("SELECT length(zeroblob(9000000) || 'x')", "too big"),
        (counting(40) + "SELECT zeroblob(1000000) FROM x", "over 32 MB"),
        ("SELECT u_label('I,Q', 6)", "u_label: "),
    ],
)
def test_the_console_says_why_it_refuses(get, sql, cause):
    answer = get("/catalog.json", sql=sql)
    assert (answer.status_code, cause in answer.json()["error"]) == (400, True)


@pytest.mark.slow
def test_the_console_sees_an_index_that_was_built_meanwhile(small):
    get, sql = client_of(small), "SELECT u_label('I,Z,Z^2,Z^3,Z^4,Z^5', 14)"
    assert {value(get, sql) for _ in range(10)} == {None}
    Catalog(small.path).build(14, 6, index=True)
    assert {value(get, sql) for _ in range(10)} == {"14.6.1"}


@needs_posix("way to replace a file that is open")
def test_the_console_follows_a_replaced_file_even_of_an_older_format(small, tmp_path):
    get, sql = client_of(small), "SELECT count(*) FROM distinguishability WHERE d = 6 AND n = 4"
    assert {value(get, sql) for _ in range(10)} == {0}
    with closing(sqlite3.connect(tmp_path / "old")) as connection:
        connection.executescript((published.DATA / "format_0001.sql").read_text())
    (tmp_path / "old").replace(small.path)
    assert {value(get, sql) for _ in range(10)} == {31}
    assert get("/catalog").status_code == get("/family/6/4").status_code == 200


def test_the_console_recovers_from_a_killed_writer(small):
    get, sql = client_of(small), "SELECT count(*) FROM families"
    assert {value(get, sql) for _ in range(10)} == {1}
    writer = """import os, sqlite3, sys
db = sqlite3.connect(sys.argv[1], isolation_level=None)
db.executescript('''PRAGMA cache_size = 1; BEGIN; DELETE FROM families;
    CREATE TABLE big AS SELECT randomblob(3000000)''')
os._exit(0)"""
    subprocess.run([sys.executable, "-c", writer, small.path], check=True)
    assert small.path.with_name("small.sqlite-journal").exists()
    assert value(get, sql) == 1


def test_csv_keeps_text_as_text_and_numbers_as_numbers(get):
    found = table(get("/catalog.csv", sql="SELECT '=1+1' AS '@a', -1 AS b, '-1' AS c, NULL AS d"))
    assert found == [["'@a", "b", "c", "d"], ["'=1+1", "-1", "'-1", ""]]


def test_exports_have_every_row(get):
    sql = counting(2500) + "SELECT k FROM x"
    assert len(table(get("/catalog.csv", sql=sql, _header="off"))) == 2500
    assert len(get("/catalog.json", sql=sql, _shape="array").json()) == 2500
    assert len(table(get("/catalog/u_classes.csv", d=7, n=7, _size="max"))) - 1 == value(
        get, "SELECT u_class_count FROM families WHERE d = 7 AND n = 7"
    )
    assert len(table(get("/catalog/families.csv", _size=3, _labels="on"))) == 4
    assert len(table(get("/catalog/families/6,4.csv"))) == 2
    assert len(table(get("/catalog/class_counts.csv"))) == 5
    assert get("/catalog.csv", sql="SELECT nothing_such").status_code == 400
    assert get("/catalog/families.csv", _sort="nothing_such").status_code == 400


def test_the_console_is_of_this_site_and_opens_on_a_useful_query(get):
    page = get("/catalog")
    opening = page.text.partition('name="sql"')[2].partition(">")[2].partition("</textarea>")[0]
    assert len(get("/catalog.json", sql=opening).json()["rows"]) == 31
    assert all('href="/glossary"' in each.text for each in (page, get("/catalog/families")))
