from collections import Counter
from dataclasses import replace
from random import Random

import numpy as np
import pytest

from catalog import Catalog, GpmSet, StoreError
from catalog.generate.orderly import whole_family
from catalog.generate.places import set_at
from catalog.locc.subgroups import detector
from catalog.locc.threshold_bounds import bound_by_argument
from catalog.surveys import summaries
from tests.helpers import contents, script_holds, sql

CENSUS = ("indexed_families", "checkpoints", "censuses", "census_classes")


@pytest.fixture
def empty(db):
    Catalog(db).build(2, 1)
    return Catalog(db)


@pytest.mark.parametrize(("d", "n"), [(6, 5), (8, 5), (12, 5), (18, 4), (36, 4), (60, 3)])
def test_the_kernels_detector_is_the_plain_one(d, n):
    rows = whole_family(d, n)
    plain = [k for k, row in enumerate(rows) if not detector(set_at(d, row))]
    assert (
        summaries.undetected_places(summaries.kernel_detectors(d, n, np.array(rows))) == plain != []
    )


def test_a_census_that_loses_classes_fails_its_own_check(empty, monkeypatch):
    monkeypatch.setattr(summaries, "undetected_places", lambda *_: [])
    with pytest.raises(StoreError, match="verdicts, not 544"):
        empty.census(9, 5)


def test_a_false_detector_fails_the_census(empty, monkeypatch):
    monkeypatch.setattr(summaries, "kernel_detectors", lambda d, n, rows: np.zeros(len(rows), int))
    with pytest.raises(StoreError, match="does not check"):
        empty.build(9, 5, census=True)
    assert empty.censuses() == []


@pytest.mark.parametrize(("d", "n"), [(2, 4), (4, 1), (4, 5), (6, 5), (9, 5), (16, 4)])
@pytest.mark.slow
def test_a_census_equals_the_stored_verdicts(empty, d, n, no_two_way_searches):
    shipped = list(Catalog().classes(d, n))
    tally = Counter(record.one_way for record in shipped)
    computed = empty.census(d, n)
    assert (computed.yes_count, computed.no_count, computed.unknown_count) == (
        tally["yes"],
        tally["no"],
        0,
    )
    assert (computed.numerical_count, computed.source) == (0, "computed")
    empty.build(d, n, census=True)
    assert empty.census(d, n) == replace(computed, source="catalog")
    for verdict in (None, "yes", "no", "unknown"):
        listed = [(r.label, r.size, r.one_way) for r in empty.classes(d, n, one_way=verdict)]
        assert listed == [
            (r.label, r.size, r.one_way) for r in shipped if verdict in (None, r.one_way)
        ]
    for record in shipped[::5]:
        assert empty.lookup(record.label).one_way == record.one_way
    for record in empty.classes(d, n, one_way="no", limit=2):
        verdict = empty.distinguish(record.label, ppt=False)
        assert verdict.source == "catalog" or verdict.method == "cosets"  # a shorter proof
    assert all(check.passed for check in empty.verify(intervals=None))


def test_a_census_resumes(tmp_path, monkeypatch, cli):
    monkeypatch.setattr("catalog.generate.orderly._TASK_WORK", 10**5)
    monkeypatch.setattr("catalog.store.drafts.SAVE_SECONDS", 0)
    monkeypatch.setattr("catalog.store.drafts._WORK_PER_COMMIT", 0)
    whole, broken = Catalog(tmp_path / "whole"), Catalog(tmp_path / "broken")
    whole.build(6, 6, census=True)

    def interrupt(what, done, total):
        if what.startswith("census") and done > total // 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        broken.build(6, 6, census=True, progress=interrupt)
    said = cli("build", "--d", 6, "--n", 6, "--census", "--db", broken.path).err
    assert "Resuming (6, 6)" in said
    assert "108 yes (0 numerical), 381 no, 0 unknown" in said
    assert contents(broken.path, CENSUS) == contents(whole.path, CENSUS)


@pytest.mark.parametrize("d", range(2, 9))
def test_thresholds_computed_built_and_shipped(empty, d):
    computed, shipped = empty.threshold(d), Catalog().threshold(d)
    assert computed.at_least == computed.at_most == computed.witness.n == shipped.at_least
    assert (computed.witness, computed.witness_label) == (shipped.witness, shipped.witness_label)
    assert empty.build_thresholds(d) == [shipped]
    assert [census.n for census in empty.censuses()] == list(range(2, shipped.at_least))
    assert all(check.passed for check in empty.verify())


@pytest.mark.slow
def test_the_shipped_thresholds(records, no_two_way_searches):
    rows = {row["d"]: row for row in records("threshold", "--d", "2-32")}
    # Three states are a yes (arXiv:1703.08773), and four can fail at d = 5 (arXiv:1805.09211) and
    # at d = 6 (arXiv:2503.23073).
    assert rows[5]["at_most"] == rows[6]["at_most"] == 4
    assert all(rows[d]["at_least"] == rows[d]["at_most"] for d in [*range(2, 19), 20])
    for d, row in rows.items():
        assert row["source"] == "catalog"
        assert row["examined"] >= min(6, row["at_most"])
        assert script_holds(Catalog().distinguish(row["witness"], d, ppt=False).certificate())


def test_a_short_search_leaves_bounds_and_a_longer_one_closes_them(
    empty, cli, tmp_path, short_searches
):
    (found,) = empty.build_thresholds(7, largest_n=3)
    assert (found.at_least, found.basis, found.witness_label) == (5, "counting", None)
    assert found.at_most >= 5
    assert empty.build_thresholds(7, largest_n=5)[0].at_most == 5
    assert cli("threshold", "--d", 7, "--db", empty.path, "--certificate", "c.json").status == 0
    assert '"no"' in (tmp_path / "c.json").read_text()
    assert sql(empty.path, "SELECT count(*) FROM thresholds") == [(1,)]


def test_a_threshold_in_a_large_dimension(empty, short_searches):
    found = empty.threshold(1009)
    assert (found.at_least, found.basis) == (46, "counting")  # Fan, 2004: 45·44/2 ≤ 1009
    assert found.at_most <= 3 * 32 - 1  # arXiv:1501.06100
    assert script_holds(empty.distinguish(found.witness, quick=True).certificate())


@pytest.mark.parametrize("d", [3, 7, 11, 35, 49, 77, 143])
def test_the_counting_bound_holds_on_random_sets(d):
    random, p = Random(d), next(k for k in range(2, d + 1) if d % k == 0)
    n = max(k for k in range(d + 1) if k * (k - 1) // 2 <= p)
    assert bound_by_argument(d)[0] > n
    for scale in [k for k in range(1, d) if d % k == 0] * 200:
        codes = random.sample(range((d // scale) ** 2), n)
        assert detector(GpmSet(d, [(k // (d // scale) * scale, k * scale) for k in codes]))


def test_a_census_that_has_lost_a_class_gives_no_yes(empty, refused):
    empty.build(5, 4, census=True)
    sql(empty.path, "DELETE FROM census_classes")
    for command in ("lookup 5.4.6", "classes --d 5 --n 4", "census --d 5 --n 4"):
        assert "does not match" in refused(*command.split(), "--db", empty.path)


@pytest.mark.parametrize(
    "change",
    ["at_least = 9", "witness = NULL, at_most = 3", "witness = 'I,Z,Z^2,X'", "witness = 7"],
)
def test_a_damaged_threshold_is_not_given(empty, refused, change):
    empty.build_thresholds(5)
    sql(empty.path, f"UPDATE thresholds SET {change}")
    assert "damaged" in refused("threshold", "--d", 5, "--db", empty.path)
