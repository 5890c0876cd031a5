"""Real processes, stopped at chosen moments."""

import re
import signal
import subprocess
import sys
from contextlib import contextmanager

import pytest

from catalog import Catalog
from catalog.store import inserts
from tests.helpers import COMMAND, TABLES, WINDOWS, contents, needs_posix, sql

EVERYTHING = (*TABLES, "members", "split_classes")
CLASSES = ("--d", "8", "--n", "7")
MEMBERS = ("--d", "8", "--n", "4")
ONE_CLASS = ("--d", "27", "--set", "I,Z,X,XZ^3")

# The command line, made to draft and commit eagerly, and to wait for a line half way through.
PAUSING = """
import signal, sys
from catalog.cli import console, main
from catalog.generate import orderly
from catalog.store import drafts
from catalog.build import plans
from catalog.build import rows

orderly._TASK_WORK, drafts.SAVE_SECONDS = 10**6, 0
rows._CHUNK_ELEMENTS, drafts._WORK_PER_COMMIT = 20_000, 0
plans.IN_MEMORY_BYTES, phase = int(sys.argv.pop(1)), sys.argv.pop(1)

def pause(self, what, done, total):
    if what.startswith(phase) and done > total // 2:
        console._Meter.__call__ = lambda *_: None
        print("paused", flush=True)
        sys.stdin.readline()

console._Meter.__call__ = pause
signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job inherits "ignore"
main()
"""


@contextmanager
def paused(db, options, draft=True):
    phase = "classes" if options == CLASSES else "members"
    command = [sys.executable, "-c", PAUSING, "0" if draft else "9" * 12, phase, "build", *options]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*command, "--db", db], text=True, **pipes) as process:
        try:
            assert process.stdout.readline() == "paused\n"
            yield process
        finally:
            process.kill()


@pytest.fixture
def before(db, monkeypatch):
    monkeypatch.setattr("catalog.build.plans.IN_MEMORY_BYTES", 0)
    Catalog(db).build(6, 3)
    return contents(db, EVERYTHING)


CLEAN = {}
"""What each list of builds stores when nothing stops it."""


def assert_finished_like_a_clean_build(cli, db, *builds):
    assert [path.name for path in db.parent.iterdir()] == [db.name]
    if builds not in CLEAN:
        clean = db.with_name("clean")
        for options in (("--d", 6, "--n", 3), *builds):
            assert cli("build", *options, "--db", clean).status == 0
        assert sorted(path.name for path in db.parent.iterdir()) == ["clean", db.name]
        CLEAN[builds] = contents(clean)
    assert contents(db) == CLEAN[builds]


@pytest.mark.parametrize(
    "stop",
    ["SIGKILL", pytest.param("SIGINT", marks=needs_posix("way to send Ctrl-C to one process"))],
)
@pytest.mark.parametrize("draft", [True, False])
@pytest.mark.slow
def test_a_stopped_build_shows_nothing_and_then_finishes(db, before, cli, stop, draft):
    with paused(db, CLASSES, draft) as process:
        assert Catalog(db).lookup("I,Z,X", 6).source == "catalog"
        assert contents(db, EVERYTHING) == before
        if stop == "SIGKILL":
            process.kill()
        else:
            process.send_signal(signal.SIGINT)
        errors = process.communicate()[1]
    assert process.returncode == {"SIGKILL": 1 if WINDOWS else -9, "SIGINT": 130}[stop]
    assert "Traceback" not in errors
    assert Catalog(db).lookup("I,Z,X", 6).source == "catalog"
    assert contents(db, EVERYTHING) == before
    resumed = re.search(r"Resuming \(8, 7\) after ([\d,]+)", cli("build", *CLASSES, "--db", db).err)
    assert (bool(resumed) and int(resumed[1].replace(",", "")) > 10_000) == draft
    assert_finished_like_a_clean_build(cli, db, CLASSES)


@pytest.mark.parametrize("options", [CLASSES, MEMBERS, ONE_CLASS])
@pytest.mark.slow
def test_work_survives_another_build_in_between(db, before, cli, options, monkeypatch):
    with paused(db, options) as process:
        process.kill()
    other = ("--d", 8, "--set", "I,Z,X,XZ")
    assert cli("build", *other, "--db", db).status == 0
    (draft,) = db.parent.glob("*.partial")
    table = "u_classes" if options == CLASSES else "gpm_sets"
    kept = sql(draft, f"SELECT count(*) FROM {table} WHERE d > 6")[0][0]
    generated, insert = [], inserts.insert_columns

    def counting(connection, into, columns, *rest):
        in_draft = connection.exec_driver_sql("PRAGMA database_list").one().file != str(db)
        generated.append(len(columns["d"]) if into == table and in_draft else 0)
        insert(connection, into, columns, *rest)

    monkeypatch.setattr(inserts, "insert_columns", counting)
    assert cli("build", *options, "--db", db).status == 0
    total = sql(db, f"SELECT count(*) FROM {table} WHERE d > 6")[0][0]
    assert sum(generated) <= total - kept < total * 0.6
    assert_finished_like_a_clean_build(cli, db, other, options)


@needs_posix("limit on the size of files")
@pytest.mark.parametrize("limit", [50_000, 6_000_000])
@pytest.mark.slow
def test_a_full_disk(db, before, cli, limit):
    """A cap on file size fails writes as a full disk does: in the copy, or later."""
    import resource

    options = ("--d", "9", "--n", "7")

    def capped():
        resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))

    command = [*COMMAND, "build", *options, "--db", db]
    failed = subprocess.run(command, preexec_fn=capped, capture_output=True, text=True)
    assert failed.returncode == 2
    assert "free some space" in failed.stderr.splitlines()[-1]
    assert contents(db, EVERYTHING) == before
    assert cli("build", *options, "--db", db).status == 0
    assert_finished_like_a_clean_build(cli, db, options)


def test_a_lookup_recovers_from_a_writer_killed_while_committing(db, before):
    half_written = """if True:
        import os, sqlite3, sys
        connection = sqlite3.connect(sys.argv[1], isolation_level=None)
        connection.executescript("PRAGMA cache_size = 1; BEGIN; DELETE FROM u_classes;"
            "UPDATE gpm_sets SET n = 0; CREATE TABLE filler AS SELECT zeroblob(1000000);")
        os.kill(os.getpid(), 9)
    """
    untouched = db.read_bytes()
    subprocess.run([sys.executable, "-c", half_written, db])
    assert db.read_bytes() != untouched
    assert Catalog(db).lookup("I,Z,X", 6).source == "catalog"
    assert contents(db, EVERYTHING) == before


@pytest.mark.slow
def test_other_builds_go_on_during_a_large_one_but_not_the_same(db, before, cli, monkeypatch):
    monkeypatch.setattr("catalog.store.transactions.WAIT_SECONDS", 0.2)
    second = ("--d", "5", "--n", "4")
    with paused(db, CLASSES) as first:
        assert "A build is running" in cli("info", "--db", db).err
        assert "delete" not in cli("info", "--db", db).err
        refused = cli("build", *CLASSES, "--db", db)
        assert (refused.status, "another build" in refused.err) == (2, True)
        assert cli("build", *second, "--db", db).status == 0
        assert first.communicate("go on\n")[1].endswith(f"Stored in {db}.\n")
    assert_finished_like_a_clean_build(cli, db, CLASSES, second)


@pytest.mark.slow
def test_a_resumed_build_still_publishes_by_pages(db, before, cli, monkeypatch):
    with paused(db, CLASSES) as process:
        process.kill()
        process.wait()
    assert "unfinished build" in cli("info", "--db", db).err
    monkeypatch.setattr(inserts, "copy_family", lambda *_: pytest.fail("it copied rows"))
    assert cli("build", *CLASSES, "--db", db).status == 0
    assert_finished_like_a_clean_build(cli, db, CLASSES)
