import sqlite3
import threading
from contextlib import closing

import pytest

from catalog import Catalog, CatalogError, StoreError
from catalog.build import plans, verdict_job
from catalog.locc.decide import StoredVerdicts
from catalog.locc.limits import Effort
from catalog.store import migrate, transactions
from tests import published
from tests.helpers import SHIPPED, contents, script_holds, sql

pytestmark = pytest.mark.usefixtures("short_searches")

SCHEMA = "SELECT name, sql FROM sqlite_master ORDER BY name"


@pytest.fixture
def old(db):
    with closing(sqlite3.connect(db)) as connection:
        connection.executescript((published.DATA / "format_0001.sql").read_text())
    return db


def test_an_older_file_is_read_as_it_is(old, records):
    before = old.read_bytes()
    (found,) = records("lookup", "S3", "--db", old)
    assert (found["u_label"], found["one_way"]) == ("6.4.3", "yes")  # by an integer method
    assert records("distinguish", "S3", "--db", old)[0]["source"] == "computed"
    assert records("info", "--db", old)[0]["format_version"] == "0001"
    assert len(records("classes", "--d", 6, "--n", 4, "--db", old)) == 31
    assert all(check["passed"] for check in records("verify", "--db", old))
    assert old.read_bytes() == before


@pytest.mark.parametrize("in_memory_bytes", [0, 10**9])
def test_the_next_write_upgrades_it_whole(old, monkeypatch, in_memory_bytes):
    monkeypatch.setattr(plans, "IN_MEMORY_BYTES", in_memory_bytes)
    before, watching = contents(old), Catalog(old)
    assert watching.distinguish("I,Z,X", 3).source == "computed"
    Catalog(old).build([2, 3], 3, distinguish=True)
    assert sql(old, SCHEMA) == sql(SHIPPED, SCHEMA)
    assert all(before[table] <= rows for table, rows in contents(old).items())
    assert watching.distinguish("I,Z,X", 3).source == "catalog"


def test_verdicts_can_be_the_first_write_to_an_older_file(old):
    (built,) = Catalog(old).build(3, 4, distinguish=True)
    assert built.changed
    assert sql(old, "SELECT one_way, count(*) FROM verdicts") == [("no", 2)]


def test_a_failed_upgrade_changes_nothing(old, monkeypatch):
    def failing(connection):
        migrate.upgrade(connection)
        raise StoreError("after the migration")

    before = old.read_bytes()
    monkeypatch.setattr(transactions, "upgrade", failing)
    with pytest.raises(StoreError):
        Catalog(old).build(2, 2)
    assert old.read_bytes() == before


@pytest.mark.slow
def test_filling_resumes_and_gives_the_same_rows_in_workers(tmp_path, monkeypatch, cli):
    whole, broken = Catalog(tmp_path / "whole"), Catalog(tmp_path / "broken")
    whole.build(5, 5, members=False, distinguish=True, jobs=1)

    def interrupt(what, done, total):
        if what.startswith("verdicts") and done == 8:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        broken.build(5, 5, members=False, distinguish=True, progress=interrupt)
    assert sql(broken.path, "SELECT count(*) FROM verdicts") == [(8,)]
    monkeypatch.setattr("catalog.system.workers.INLINE_SECONDS", 0)
    command = ("build", "--d", 5, "--n", 5, "--no-members", "--distinguish", "--db", broken.path)
    said = cli(*command, "--jobs", 2).err
    assert "with 8 verdicts stored" in said
    assert "Verdicts: 9 yes (0 numerical), 12 no, 0 unknown." in said
    assert contents(broken.path, ["verdicts"]) == contents(whole.path, ["verdicts"])
    assert "Nothing to add" in cli(*command).err
    assert all(check.passed for check in whole.verify())  # its subsets' family is not stored


@pytest.fixture
def released(db):
    """A file that version 0.1 built, with unknown, numerical and polynomial verdicts."""
    with closing(sqlite3.connect(db)) as connection:
        connection.executescript((published.DATA / "format_0002.sql").read_text())
    return db


def test_the_verdicts_of_version_0_1_check_and_are_improved(released):
    library, before = Catalog(released), contents(released)
    assert all(check.passed for check in library.verify())
    assert library.distinguish("S12").method == "polynomial"
    assert library.distinguish("I,X,Y,Z", 2).ppt_bound == pytest.approx(0.5, abs=1e-5)
    assert library.lookup("I,Z^9,X^9", 18).one_way == "yes"
    assert library.distinguish("I,Z^9,X^9", 18).exact
    assert sql(released, "SELECT method FROM verdicts WHERE NOT exact") == [("search",), ("none",)]
    library.build_class("I,Z^9,X^9", 18, members=False, distinguish=True)
    assert all(b.changed for b in library.build([2, 6], 4, members=False, distinguish=True))
    assert sql(released, "SELECT * FROM verdicts WHERE NOT exact") == []
    assert contents(released) == before
    assert sql(released, SCHEMA) == sql(SHIPPED, SCHEMA)
    assert all(check.passed for check in library.verify())


def test_ppt_values_can_be_left_for_later(db):
    library = Catalog(db)
    library.build(4, 4, members=False, distinguish=True, ppt=False)
    query = "SELECT u_representative FROM verdicts WHERE ppt_success IS NULL"
    left = sql(db, query)
    assert len(left) == 3
    asked = library.distinguish(left[0][0], 4)
    assert (asked.ppt_success > 0, asked.skipped) == (True, None)
    assert library.build(4, 4, members=False, distinguish=True)[0].changed
    assert sql(db, query) == []


def test_not_computed_and_unknown_stay_distinct(db, records, limit):
    limit(cubic_d=0, quartic_d=0)
    Catalog(db).build_class("S12", members=False)
    assert records("lookup", "S12", "--db", db)[0]["one_way"] is None
    Catalog(db).build_class("S12", members=False, distinguish=True)
    assert records("lookup", "S12", "--db", db)[0]["one_way"] == "unknown"
    assert not Catalog(db).build_class("S12", members=False, distinguish=True).changed
    Catalog(db).build_class("S12", members=False, distinguish=True, thorough=True)
    assert records("lookup", "S12", "--db", db)[0]["one_way"] == "no"


def test_classes_are_filtered_by_verdict(records):
    rows = records("classes", "--d", 6, "--n", 4, "--one-way", "no")
    assert {row["one_way"] for row in rows} == {"no"}
    assert {"S12", "S30"} <= {row["name"] for row in rows}
    assert records("classes", "--d", 7, "--n", 4, "--one-way", "no") == []


def test_a_worker_without_the_extra_stores_nothing(monkeypatch):
    monkeypatch.setattr("catalog.system.extras.find_spec", lambda name: None)
    with pytest.raises(CatalogError, match="locc"):
        verdict_job.decide_pending(Effort.DEFAULT, True, [StoredVerdicts(Catalog().resolve("S12"))])


def test_a_build_that_has_begun_waits_for_another_writer(db, monkeypatch, caplog):
    monkeypatch.setattr(transactions, "WAIT_SECONDS", 0.1)
    monkeypatch.setattr(verdict_job, "COMMIT_SECONDS", 0)
    rivals = []

    def lock_briefly(what, done, total):
        if what.startswith("verdicts") and not rivals:
            rivals.append(sqlite3.connect(db, isolation_level=None, check_same_thread=False))
            rivals[0].execute("BEGIN IMMEDIATE")
            threading.Timer(1.5, rivals[0].close).start()

    with caplog.at_level("INFO", "catalog"):
        Catalog(db).build(7, 4, members=False, distinguish=True, jobs=1, progress=lock_briefly)
    assert "Waiting for another process" in caplog.text
    assert Catalog(db).families()[0].verdicts_stored


@pytest.mark.parametrize(
    ("name", "change"),
    [
        (
            "6.4.30",
            """evidence = json_set(evidence, '$.one_way', 'yes', '$.phi', json('[[1,0]]'))""",
        ),
        ("4.5.1", "evidence = 'null'"),
        ("4.4.1", "one_way = 'no', method = 'dimension', evidence = '{}'"),
        ("4.4.1", "ppt_success = 0.5"),
        ("6.4.30", "exact = 0"),
        ("6.4.30", "method = 'subset', evidence = '{\"subset\": [[0, 0], [0, 2]]}'"),
        (
            "6.4.30",
            "method = 'subset', evidence = '{\"subset\": [[0, 0], [0, 1], [0, 3], [3, 0]]}'",
        ),
        ("6.4.30", "method = 'none', one_way = 'unknown', exact = 0"),
        ("6.4.30", "ppt_success = 0.9, evidence = json_set(evidence, '$.ppt', json('[]'))"),
    ],
)
def test_a_forged_row_is_never_given_as_a_verdict(db, refused, cli, name, change):
    gpms = Catalog().resolve(name)
    Catalog(db).build_class(gpms, members=False)
    query = "SELECT * FROM verdicts WHERE d = ? AND u_representative = ?"
    (row,) = sql(SHIPPED, query, gpms.d, str(gpms))
    sql(db, f"INSERT INTO verdicts VALUES ({','.join('?' * len(row))})", *row)
    assert Catalog(db).distinguish(gpms).source == "catalog"
    sql(db, f"UPDATE verdicts SET {change}")
    with pytest.raises(StoreError, match="damaged verdict"):
        Catalog(db).distinguish(gpms)
    command = ("distinguish", gpms, "--d", gpms.d, "--db", db, "--certificate", "c.json")
    assert f"--db {db}" in refused(*command)
    assert cli("verify", "--check", "verdicts", "--db", db).status == 1


def test_a_list_by_verdict_tells_of_undecided_classes(db, cli):
    Catalog(db).build(4, 4, members=False, distinguish=True, jobs=1)
    assert "Undecided" not in cli("classes", "--d", 4, "--n", 4, "--one-way", "no", "--db", db).err
    undone = "one_way = 'unknown', method = 'none', exact = 0"
    sql(db, f"UPDATE verdicts SET {undone} WHERE one_way = 'no'")
    listed = cli("classes", "--d", 4, "--n", 4, "--one-way", "no", "--db", db)
    assert "Undecided, and so not listed: 3 of" in listed.err


def test_a_subset_may_rest_on_a_row_that_is_a_subset_too(db):
    """A build names the smallest subset that it knows, but another build may replace that row."""
    library, six, five = Catalog(db), "I,Z,Z^2,Z^3,Z^4,X^2", "I,Z,Z^2,Z^4,X^2"
    for text in (five, six):
        library.build_class(text, 6, members=False, distinguish=True, ppt=False)
    assert sql(db, "SELECT method FROM verdicts WHERE n = 5") == [("subset",)]
    evidence = '{"subset": [[0, 0], [0, 1], [0, 2], [0, 4], [2, 0]]}'
    sql(db, "UPDATE verdicts SET method = 'subset', evidence = ? WHERE n = 6", evidence)
    certificate = library.distinguish(six, 6, ppt=False).certificate()
    assert (len(certificate["proof"]["proof"]["set"]), script_holds(certificate)) == (4, True)
