import sqlite3
from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest

from catalog import Catalog, InputError, StoreError, parse_set
from catalog.build import plans
from catalog.generate import batches
from tests import oracle
from tests.helpers import SHIPPED, contents, needs_posix, sql


@pytest.fixture(params=["in memory", "in a draft"])
def either_way(request, monkeypatch):
    if request.param == "in a draft":
        monkeypatch.setattr(plans, "IN_MEMORY_BYTES", 0)


def test_a_family_with_its_members(db, either_way):
    (built,) = Catalog(db).build(np.int64(12), np.int64(3))
    assert (built.u_class_count, built.set_count, built.members_stored) == (27, 10153, True)
    assert sql(db, "SELECT count(*), count(DISTINCT u_label) FROM members") == [(10153, 27)]
    assert sql(db, "PRAGMA journal_mode") == [("delete",)]
    assert list(db.parent.iterdir()) == [db]


def test_stored_members_are_the_orbits(db):
    Catalog(db).build_class("I,Z^2,X^6", 16)
    classes = sql(db, "SELECT representative FROM clifford_classes ORDER BY rank")
    assert classes == [("I,Z^2,X^2",), ("I,Z^2,X^6",)]
    for (text,) in classes:
        stored = sql(db, "SELECT elements FROM members WHERE clifford_representative = ?", text)
        orbit = oracle.orbit(parse_set(text, 16).elements, 16, "clifford")
        assert sorted(parse_set(member, 16).elements for (member,) in stored) == orbit


def test_building_again_changes_nothing(db):
    library = Catalog(db)
    first = [*library.build([4, 5], 3), library.build_class("I,Z^2,X^2", 16)]
    before = db.read_bytes()
    again = [*library.build([4, 5], 3), library.build_class("I,Z^2,X^6", 16)]
    assert again == [replace(built, changed=False) for built in first]
    assert db.read_bytes() == before


@pytest.mark.parametrize("members", [False, True])
@pytest.mark.parametrize(("text", "d", "n"), [("I,Z^2,X^6", 16, 3), ("S3", 6, 4)])
def test_a_class_then_its_family_equals_the_reverse(tmp_path, text, d, n, members, either_way):
    one, other = Catalog(tmp_path / "one"), Catalog(tmp_path / "other")
    one.build_class(text, d)
    assert one.lookup(text, d).source == "catalog"
    assert sql(one.path, "SELECT label FROM u_classes") == [(None,)]
    assert one.families() == []
    one.build(d, n, members=members)
    other.build(d, n, members=members)
    other.build_class(text, d)
    assert contents(one.path) == contents(other.path)


def test_members_can_be_added_later(tmp_path, either_way):
    late, early = Catalog(tmp_path / "late"), Catalog(tmp_path / "early")
    assert not late.build(5, 4, members=False)[0].members_stored
    assert sql(late.path, "SELECT count(*) FROM gpm_sets") == [(0,)]
    assert late.build(5, 4, members=True) == early.build(5, 4)
    assert contents(late.path) == contents(early.path)


def test_members_are_left_out_past_a_million(db):
    assert not Catalog(db).build(40, 3)[0].members_stored


def test_a_family_whose_sizes_fall_short_is_not_stored(db, monkeypatch, either_way):
    Catalog(db).build(4, 3)
    before, run_task = db.read_bytes(), batches.run_task

    def lossy(task):
        batch = run_task(task)
        return batches.Batch(batch.representatives[:-1], batch.facts[:-1], {})

    monkeypatch.setattr(batches, "run_task", lossy)
    with pytest.raises(StoreError, match="not 6,545"):
        Catalog(db).build(6, 4)
    assert db.read_bytes() == before
    assert list(db.parent.iterdir()) == [db]


@needs_posix("permission bits, and its symbolic links need a privilege")
def test_a_draft_keeps_links_permissions_and_users_tables(db, either_way):
    Catalog(db).build(4, 3)
    sql(db, "CREATE TABLE mine AS SELECT 42")
    sql(db, "PRAGMA journal_mode = WAL")
    db.chmod(0o640)
    link = db.with_name("link")
    link.symlink_to(db)
    reader = Catalog(db)
    assert reader.lookup("I,Z,X", 5).source == "computed"
    reader.close()
    Catalog(link).build(5, 3)
    assert reader.lookup("I,Z,X", 5).source == "catalog"
    Catalog(link).build(6, 3)
    assert reader.lookup("I,Z,X", 6).source == "catalog"
    assert link.is_symlink()
    assert (db.stat().st_mode & 0o777, sql(db, "SELECT * FROM mine")) == (0o640, [(42,)])
    assert sql(db, "PRAGMA journal_mode") == [("delete",)]


def test_with_no_file_a_build_starts_from_the_shipped_one(cli, tmp_path):
    before = SHIPPED.stat().st_mtime_ns
    assert "copy of the shipped" in cli("build", "--d", 101, "--n", 2).err
    assert sql(tmp_path / "catalog.sqlite", "SELECT max(d), min(d) FROM families") == [(101, 2)]
    assert SHIPPED.stat().st_mtime_ns == before


def test_the_expected_size_is_near_the_real_one(db, monkeypatch):
    monkeypatch.setattr("catalog.build.structure_job.SMALL_WORK", 0)  # as for a large family
    for d, n, members in [(13, 5, False), (8, 7, False), (1000, 3, False), (8, 4, True)]:
        Catalog(db).build(d, n, members=members)
        assert 0.7 < plans.family_plan(None, d, n, members).bytes / db.stat().st_size < 1.5
        db.unlink()


def test_ranges_leave_out_families_with_no_sets(db):
    built = Catalog(db).build(range(2, 4), [4, 5])
    assert [(b.d, b.n) for b in built] == [(2, 4), (3, 4), (3, 5)]


def test_a_size_past_64_bits_is_refused(db):
    text = ",".join(f"X^{k}Z^{k**3}" for k in range(20))
    with pytest.raises(InputError, match="64-bit"):
        Catalog(db).build_class(text, 999983, members=False)
    assert not db.exists()


def test_a_deleted_files_journal_does_not_spoil_a_new_one(db):
    sql(db, "CREATE TABLE t AS SELECT zeroblob(500000)")
    with closing(sqlite3.connect(db, isolation_level=None)) as writer:
        writer.executescript("PRAGMA cache_size = 1; BEGIN; DELETE FROM t; DROP TABLE t;")
        writer.execute("CREATE TABLE u AS SELECT zeroblob(900000)")
        hot = db.with_name(f"{db.name}-journal").read_bytes()
    db.unlink()
    db.with_name(f"{db.name}-journal").write_bytes(hot)
    Catalog(db).build(3, 3)
    assert all(check.passed for check in Catalog(db).verify())


def test_a_draft_counts_as_disk_space_already_taken(db, monkeypatch):
    Catalog(db).build(3, 3)
    plan = plans.family_plan(None, 12, 6, False)
    monkeypatch.setattr(plans, "_free_bytes", lambda path: plan.bytes * 3 // 2)
    with pytest.raises(InputError, match="too large"):
        plans.within_disk_space(db, [plan])
    with db.with_name(f"{db.name}.{plan.draft_name}.0.partial").open("wb") as draft:
        draft.truncate(plan.bytes * 3 // 4)
    assert plans.within_disk_space(db, [plan]) == [plan]
