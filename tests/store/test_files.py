import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial

import pytest

import catalog
from catalog import Catalog
from catalog.store import package_files, transactions
from catalog.store.connection import connect
from tests.helpers import SHIPPED, WINDOWS, sql

LOOKUP = ("lookup", "I,Z,X", "--d", 5)
BUILD = ("build", "--d", 7, "--n", 3)


@pytest.fixture
def small(db):
    Catalog(db).build(5, 3)
    return db


def foreign(path, *statements):
    path.unlink()
    for statement in ("CREATE TABLE notes AS SELECT 'mine'", *statements):
        sql(path, statement)


def overwritten(path):
    data = path.read_bytes()
    path.write_bytes(data[:4096] + b"\xff" * (len(data) - 4096))


SPOILERS = {
    "some other SQLite": foreign,
    "not a GPM catalogue": lambda path: foreign(path, "PRAGMA journal_mode = WAL"),
    "not a SQLite database": lambda path: path.write_text("I,Z,X\n" * 100),
    "is damaged": lambda path: path.write_bytes(path.read_bytes()[:10_000]),
    "malformed": overwritten,
    "no such table": lambda path: [sql(path, f"DROP TABLE {t}") for t in ("families", "u_classes")],
    "newer": lambda path: sql(path, "UPDATE alembic_version SET version_num = '9999'"),
    "not a file": lambda path: (path.unlink(), path.mkdir()),
}


@pytest.mark.parametrize("command", [LOOKUP, BUILD, ("info",)])
@pytest.mark.parametrize("cause", SPOILERS)
def test_a_bad_file_is_refused_untouched(small, refused, command, cause):
    SPOILERS[cause](small)
    assert cause in refused(*command, "--db", small)


def test_a_build_finds_damage_in_pages_that_it_would_not_read(small, refused):
    ((page,),) = sql(small, "SELECT rootpage FROM sqlite_master WHERE name = 'named_sets'")
    with small.open("r+b") as file:
        file.seek((page - 1) * 4096)
        file.write(b"\xff" * 4096)
    assert "damaged" in refused(*BUILD, "--db", small)


def test_reading_never_creates_a_file(db, refused):
    assert "does not exist" in refused(*LOOKUP, "--db", db)
    assert "does not exist" in refused(*BUILD, "--db", db / "deeper" / "file")


def test_a_read_only_file_can_be_read_but_not_built(small, refused, records):
    small.chmod(0o444)
    assert "read-only" in refused(*BUILD, "--db", small)
    assert records(*LOOKUP, "--db", small)[0]["source"] == "catalog"


def test_a_read_only_folder_stops_a_build_except_on_windows(tmp_path, cli):
    """On Windows this sets the ReadOnly attribute, which folders such as Documents have."""
    folder = tmp_path / "Documents"
    folder.mkdir()
    folder.chmod(0o555)
    outcome = cli(*BUILD, "--db", folder / "x.sqlite")
    folder.chmod(0o755)
    assert (outcome.status, "is read-only" in outcome.err) == ((0, False) if WINDOWS else (2, True))


def test_a_file_locked_for_writing_can_be_read_but_not_built(small, refused, records, monkeypatch):
    monkeypatch.setattr(transactions, "WAIT_SECONDS", 0.2)
    with closing(sqlite3.connect(small, isolation_level=None)) as other:
        other.execute("BEGIN IMMEDIATE")
        assert "locked" in refused(*BUILD, "--db", small)
        assert records(*LOOKUP, "--db", small)[0]["source"] == "catalog"


@pytest.mark.slow
def test_an_exclusive_lock_is_reported_to_readers(small, refused, monkeypatch):
    monkeypatch.setattr("catalog.store.reader.connect", partial(connect, wait=0.2))
    with closing(sqlite3.connect(small, isolation_level=None)) as other:
        other.execute("BEGIN EXCLUSIVE")
        assert "locked" in refused(*LOOKUP, "--db", small)


def test_a_build_never_writes_inside_the_package(refused):
    assert "inside the installed package" in refused(
        *BUILD, "--db", package_files.PACKAGE / "x.sqlite"
    )


def test_which_file(small, tmp_path, monkeypatch):
    assert Catalog().path == SHIPPED
    local = small.rename(tmp_path / "catalog.sqlite")
    assert Catalog().path == local
    monkeypatch.setenv("CATALOG_DB", "named")
    assert Catalog().path == tmp_path / "named"
    assert Catalog("given").path == tmp_path / "given"


def test_awkward_names_and_empty_files(tmp_path):
    path = tmp_path / ("a b&mode=ro#%41[é].sqlite" if WINDOWS else "a b?mode=ro#%41[é].sqlite")
    path.touch()
    Catalog(path).build(5, 3)
    assert Catalog(path).lookup("I,Z,X", 5).source == "catalog"
    assert list(tmp_path.iterdir()) == [path]


def test_one_catalogue_serves_many_threads():
    library = catalog.Catalog()
    with ThreadPoolExecutor(4) as pool:
        labels = list(pool.map(lambda i: library.lookup(f"S{i}").u_label, range(1, 32)))
    assert labels == [f"6.4.{i}" for i in range(1, 32)]
