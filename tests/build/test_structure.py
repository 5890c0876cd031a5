"""A build stores the structure and the chances of its classes, and the audit checks them."""

import json
import shutil
from collections import Counter
from itertools import combinations

import pytest

from catalog import Catalog, StoreError, parse_set
from catalog.build import structure_job, success_job
from tests import oracle
from tests.helpers import SHIPPED, limited, script_holds, sql

STRUCTURE = "label, difference_count, detector_count, detector, mirror_label"
ENDS = "one_way_success, one_way_bound, locc_success, locc_bound"
QUICKLY = {"success_work": (10**8, 10**8, 10**8)}


def failures(db, *checks):
    return [(c.check, c.labels) for c in Catalog(db).verify(checks, intervals=None) if not c.passed]


def test_a_plain_build_fills_the_columns_and_the_subclasses(db):
    library, shipped = Catalog(db), Catalog()
    library.build(6, 4, members=False)
    rows = sql(db, f"SELECT representative, {STRUCTURE} FROM classes")
    assert len(rows) == 31
    for text, label, differences, detectors, first, mirror in rows:
        gpms = parse_set(text, 6)
        groups = oracle.detectors(gpms, 6)
        assert (differences, detectors) == (len(oracle.differences(gpms, 6)), len(groups))
        assert oracle.generated(parse_set(first, 6), 6) in groups if groups else first is None
        assert mirror == shipped.lookup([(s, -t) for s, t in gpms], 6).u_label
        counts = Counter(shipped.lookup(each, 6).u_label for each in combinations(gpms, 3))
        query = "SELECT subclass_label, subsets FROM subclasses WHERE label = ?"
        assert dict(sql(db, query, label)) == counts
    assert not library.build(6, 4, members=False)[0].changed


def test_minimal_is_null_until_the_file_can_tell(db, no_two_way_searches):
    library, query = Catalog(db), "SELECT label, minimal FROM classes WHERE d = 5 AND n = 5"
    truth = dict(sql(SHIPPED, query))
    library.build(5, 5, members=False, distinguish=True, ppt=False, jobs=1)
    first = dict(sql(db, query))
    assert all(first[label] in (None, truth[label]) for label in truth)
    sql(db, "UPDATE class_structures SET minimal = NULL")
    library.build(5, 4, members=False, distinguish=True, ppt=False, jobs=1)
    assert dict(sql(db, query)) == truth


def test_a_large_family_gets_its_structure_with_its_verdicts(db, monkeypatch):
    monkeypatch.setattr(structure_job, "SMALL_WORK", 0)
    monkeypatch.setattr("catalog.query.family_view.is_cheap", lambda d, n: False)
    query = f"SELECT {STRUCTURE}, minimal FROM classes WHERE d = 7 AND n = 4"
    Catalog(db).build(7, 4, members=False)
    assert {row[1:] for row in sql(db, query)} == {(None,) * 5}
    Catalog(db).build(7, 4, members=False, distinguish=True, jobs=1)
    assert sql(db, query) == sql(SHIPPED, query)
    below = "SELECT * FROM subclasses WHERE label LIKE '7.4.%' ORDER BY 1, 2"
    assert sql(db, below) == sql(SHIPPED, below)  # although (7, 3) has no labels in this file


def test_a_single_class_gains_its_labels_with_its_family(db):
    library, query = Catalog(db), f"SELECT {STRUCTURE} FROM classes WHERE name = 'S3'"
    library.build_class("S3", members=False)
    assert sql(db, query) == [(None, *sql(SHIPPED, query)[0][1:4], None)]
    library.build(6, 4, members=False)
    assert sql(db, query) == sql(SHIPPED, query)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    path = tmp_path_factory.mktemp("chances") / "built.sqlite"
    with limited(**QUICKLY):
        Catalog(path).build(4, [3, 4], members=False, success=True, jobs=1)
    return path


@pytest.fixture
def copy(built, db, limit):
    limit(**QUICKLY)
    return shutil.copy(built, db)


def test_stored_intervals_are_shown_at_once_and_said_to_be_read(copy, cli):
    library = Catalog(copy)
    stored, fresh = library.distinguish("4.4.3"), library.distinguish("4.4.3", success=True)
    names = ENDS.split(", ")
    ends = tuple(getattr(stored, name) for name in names)
    assert ends == tuple(getattr(fresh, name) for name in names)
    assert sql(copy, f"SELECT {ENDS} FROM classes WHERE label = '4.4.3'") == [ends]
    assert ends[0] == pytest.approx((6 + 2**0.5) / 8, abs=2e-6)
    assert (stored.success_source, fresh.success_source) == ("catalog", "computed")
    assert "one_way_success" not in stored.certificate()
    assert script_holds(fresh.certificate())
    assert "one_way_bound_proof" in fresh.certificate()
    assert "read from the file" in cli("distinguish", "4.4.3", "--db", copy).out
    assert "Read from the file" in cli("distinguish", "4.4.3", "--format", "csv", "--db", copy).err
    assert sql(copy, f"SELECT {ENDS} FROM classes WHERE label = '4.4.1'") == [(1, 1, 1, None)]


def test_an_interrupted_build_keeps_its_intervals_and_resumes(copy, monkeypatch):
    query, real, calls = "SELECT * FROM success_intervals ORDER BY 3", success_job._narrowed, []
    whole = sql(copy, query)
    sql(copy, "DELETE FROM success_intervals")

    def second_fails(*arguments):
        calls.append(arguments)
        if len(calls) == 2:
            raise KeyboardInterrupt
        return real(*arguments)

    monkeypatch.setattr(success_job, "_narrowed", second_fails)
    with pytest.raises(KeyboardInterrupt):
        Catalog(copy).build(4, 4, members=False, success=True, jobs=1)
    assert len(sql(copy, query)) == 1
    assert Catalog(copy).build(4, 4, members=False, success=True, jobs=1)[0].changed
    assert (sql(copy, query), len(calls)) == (whole, 4)
    assert not Catalog(copy).build(4, 4, members=False, success=True, jobs=1)[0].changed


OWN = "WHERE u_representative = 'I,Z,Z^2,X^2'"
ITS_ID = "(SELECT id FROM class_labels WHERE label = '4.4.3')"


@pytest.mark.parametrize(
    "damage",
    [
        f"UPDATE class_structures SET difference_count = 8 {OWN}",
        f"UPDATE class_structures SET detector_count = 1 {OWN}",
        f"UPDATE class_structures SET detector = 'X' {OWN}",
        f"UPDATE class_structures SET mirror_rank = 4 {OWN}",
        f"UPDATE class_structures SET minimal = 0 {OWN}",
        f"UPDATE subclass_counts SET subsets = 4 WHERE class_id = {ITS_ID}",
        f"DELETE FROM subclass_counts WHERE class_id = {ITS_ID}",
    ],
)
def test_the_audit_finds_a_wrong_structure_and_a_build_mends_it(copy, damage):
    sql(copy, damage)
    assert failures(copy, "structure") == [("structure", "4.4.3")]
    Catalog(copy).build(4, 4, members=False, distinguish=True, jobs=1)
    assert failures(copy, "structure") == []


@pytest.mark.parametrize(
    "change",
    [
        "one_way_success = 'high'",
        "one_way_success = 0.1",
        "one_way_bound = 0.9",
        "locc_success = 1, locc_bound = 1",
        "locc_success = 0.9999, locc_bound = 1",
    ],
)
def test_impossible_intervals_are_never_shown_and_a_build_mends_them(copy, change):
    sql(copy, f"UPDATE success_intervals SET {change} {OWN}")
    (check,) = Catalog(copy).verify(["success"], intervals=0)
    assert check.labels == "4.4.3"
    with pytest.raises(StoreError, match="chance of success.*--success"):
        Catalog(copy).distinguish("4.4.3")
    Catalog(copy).build_class("4.4.3", members=False, success=True)
    assert Catalog(copy).distinguish("4.4.3").one_way_bound < 0.93


@pytest.mark.slow
@pytest.mark.parametrize("change", ["locc_success = 0.95", "locc_bound = 0.93"])
def test_the_audit_computes_intervals_again(copy, change):
    sql(copy, f"UPDATE success_intervals SET {change} {OWN}")
    assert failures(copy, "success") == [("success", "4.4.3")]


def test_the_audit_holds_a_class_to_its_mirror_image(db):
    query = "SELECT label, mirror_label, representative FROM classes WHERE label = '5.5.7'"
    ((label, mirror, text),) = sql(SHIPPED, query)
    shutil.copy(SHIPPED, db)
    sql(db, "DELETE FROM success_intervals WHERE d <> 5")
    change = "UPDATE success_intervals SET one_way_success = one_way_success - 0.01"
    sql(db, f"{change} WHERE u_representative = ?", text)
    (check,) = Catalog(db).verify(["success"], intervals=0)
    assert set(check.labels.split("; ")) == {label, mirror} != {label}


def test_a_ppt_value_without_its_evidence_is_marked_and_proved_again_for_a_certificate(db, cli):
    ((label,),) = sql(
        SHIPPED, "SELECT min(label) FROM classes WHERE d = 7 AND n = 7 AND locc = 'no'"
    )
    Catalog(db).build_class(Catalog().resolve(label), members=False, distinguish=True)
    ((success, evidence),) = sql(db, "SELECT ppt_success, evidence FROM verdicts")
    assert (json.loads(evidence)["ppt_checked"], "ppt" in json.loads(evidence)) == (True, False)
    verdict = Catalog(db).distinguish(Catalog().resolve(label))
    assert success < verdict.ppt_bound == verdict.locc_bound < success + 2e-6
    assert sql(db, "SELECT locc_bound FROM classes") == [(verdict.locc_bound,)]
    certificate = verdict.certificate()
    assert script_holds(certificate)
    assert certificate["ppt_bound"] <= verdict.ppt_bound
    assert "the PPT value, which --success" in cli("distinguish", label).out


def test_the_shipped_file_has_its_chances_and_ppt_values():
    noes = "one_way = 'no' AND n <= d AND (d <= 6 OR n <= 5)"
    assert sql(SHIPPED, f"SELECT count(*), count(one_way_success) FROM classes WHERE {noes}") == [
        (546, 546)
    ]
    assert sql(SHIPPED, "SELECT count(*) FROM classes WHERE n <= d AND ppt_success IS NULL") == [
        (0,)
    ]
    lacking = "difference_count IS NULL OR minimal IS NULL OR mirror_label IS NULL"
    assert sql(SHIPPED, f"SELECT count(*) FROM classes WHERE {lacking}") == [(0,)]
    assert sql(SHIPPED, "SELECT sum(subsets) FROM subclasses") == sql(
        SHIPPED, "SELECT sum(n) FROM classes WHERE n > 1"
    )
