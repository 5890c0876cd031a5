"""A build never weakens a result, and holds the write lock only to write."""

import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest

from catalog import Catalog
from catalog.build import rows
from tests.helpers import sql

pytestmark = pytest.mark.usefixtures("short_searches")


@pytest.fixture
def weak_default(limit):
    """Without moments, the default effort leaves S12 unknown, and the thorough one does not."""
    limit(cubic_d=0, quartic_d=0)


def once(phase, action):
    """Return a progress callback that runs the action at the first report of a phase."""
    waiting = [action]
    return lambda what, *_: what.startswith(phase) and waiting and waiting.pop()()


def test_a_weaker_census_that_ends_later_is_dropped(db, weak_default):
    def rival():
        Catalog(db).build(6, 4, census=True, thorough=True, jobs=1)

    Catalog(db).build(6, 4, census=True, jobs=1, progress=once("census", rival))
    (census,) = Catalog(db).censuses()
    assert (census.no_count, census.unknown_count, census.thorough) == (4, 0, True)
    assert all(check.passed for check in Catalog(db).verify())


def test_a_thorough_census_replaces_a_weaker_one(db, weak_default):
    library = Catalog(db)
    library.build(6, 4, census=True, jobs=1)
    assert library.census(6, 4).unknown_count > 0
    assert library.build(6, 4, census=True, thorough=True, jobs=1)[0].changed
    assert (library.census(6, 4).yes_count, library.census(6, 4).no_count) == (27, 4)


def test_a_verdict_that_ends_later_keeps_a_rivals_ppt_value(db):
    def build(**options):
        Catalog(db).build(4, 4, members=False, distinguish=True, jobs=1, **options)

    def rival_after_the_last_class(what, done, total):
        if what.startswith("verdicts") and done == total:
            build()

    build(ppt=False, progress=rival_after_the_last_class)
    assert Catalog(db).distinguish("I,Z,Z^2,X^2", 4, ppt=False).ppt_bound < 1
    assert sql(db, "SELECT skipped FROM verdicts WHERE skipped NOT NULL") == []


def test_each_bound_of_a_threshold_is_merged_by_itself(db):
    library = Catalog(db)
    (full,) = library.build_thresholds(9)
    # Keep the good witness, and forget how good the lower bound is.
    sql(db, "UPDATE thresholds SET at_least = 4, basis = 'counting', examined = 3")
    assert library.threshold(9, largest_n=4).at_least == 5
    assert library.build_thresholds(9, largest_n=4) == [replace(full, examined=4)]


def test_examined_never_falls(db):
    library = Catalog(db)
    library.build_thresholds(23, largest_n=4)
    assert library.threshold(23, largest_n=2, thorough=True).examined >= 4
    assert library.build_thresholds(23, largest_n=2, thorough=True)[0].examined == 4


@pytest.mark.parametrize("step", ["add_classes", "add_members"])
def test_a_small_build_generates_without_the_write_lock(db, monkeypatch, step):
    Catalog(db).build(2, 1)
    real, calls = getattr(rows, step), []

    def with_another_writer(*arguments):
        with closing(sqlite3.connect(db, timeout=0)) as other:
            calls.append(other.execute("BEGIN IMMEDIATE"))
        return real(*arguments)

    monkeypatch.setattr(rows, step, with_another_writer)
    assert Catalog(db).build(4, 3)[0].members_stored
    assert calls


def test_the_draft_of_a_file_with_a_longer_name_stays(db, cli):
    def interrupt(*_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        Catalog(f"{db}.v2").build(7, 4, index=True, progress=interrupt)
    (draft,) = db.parent.glob("*.partial")
    Catalog(db).build(7, 4, index=True)
    assert draft.exists()
    assert "unfinished" not in cli("info", "--db", db).err


@pytest.mark.parametrize("options", [{}, {"census": True}, {"distinguish": True}])
def test_a_build_with_nothing_to_add_does_not_connect(db, monkeypatch, options):
    Catalog(db).build(3, 3, **options)
    monkeypatch.setattr("catalog.system.workers.cluster_runner", pytest.fail)
    assert not Catalog(db).build(3, 3, scheduler="never used", **options)[0].changed
