"""The view `classes`, and the manual's query for any set, say what the package says."""

from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog import Catalog, GpmSet, schema
from tests.helpers import SHIPPED, moved, sql
from tests.store.cookbook import any_set_query

COLUMNS = """label d n rank name representative size clifford_class_count symmetries
    commutator_order one_way one_way_exact one_way_method ppt_success locc locc_exact locc_method
    locc_bound difference_count detector_count detector mirror_label minimal one_way_success
    one_way_bound locc_success""".split()  # noqa: SIM905
ANSWERS = "one_way, one_way_exact, locc, locc_exact"


def rows(path, rest=""):
    found = sql(path, f"SELECT * FROM classes {rest}")
    return [dict(zip(COLUMNS, row, strict=True)) for row in found]


def assert_agrees_with_lookup(library, row):
    found = library.lookup(row["representative"], row["d"])
    expected = {
        "label": found.u_label,
        "name": found.name,
        "size": found.u_size,
        "clifford_class_count": found.clifford_class_count,
        "one_way": found.one_way,
        "one_way_exact": found.exact,
        "locc": found.locc,
        "locc_exact": found.locc_exact,
    }
    assert {name: row[name] for name in expected} == expected


def assert_agrees_with_verdict(library, row):
    verdict = library.distinguish(row["representative"], row["d"], quick=True, ppt=False)
    expected = {"one_way_exact": verdict.exact, "one_way_method": verdict.method}
    for name in ("one_way", "ppt_success", "locc", "locc_exact", "locc_method"):
        expected[name] = getattr(verdict, name)
    for name in ("one_way_success", "locc_success"):
        expected[name] = getattr(verdict, name)
    assert {name: row[name] for name in expected} == expected, row["label"]
    assert (row["one_way_bound"] or 1) == pytest.approx(verdict.one_way_bound or 1, abs=1.001e-6)
    if verdict.locc_bound is None or row["n"] > row["d"] or verdict.ppt_bound is None:
        assert row["locc_bound"] == pytest.approx(verdict.locc_bound, abs=1e-9), row["label"]
    else:  # the view's bound is then the PPT value plus 1e-6, and must not be below the proved one
        assert -1e-9 <= (row["locc_bound"] or 1) - verdict.locc_bound <= 1.001e-6, row["label"]


def test_the_columns_and_one_row_for_each_class():
    assert [row[1] for row in sql(SHIPPED, "PRAGMA table_info(classes)")] == COLUMNS
    shared = ", ".join(name for name in COLUMNS if name in schema.u_classes.c)
    listed = [sorted(sql(SHIPPED, f"SELECT {shared} FROM {t}")) for t in ("classes", "u_classes")]
    assert listed[0] == listed[1]
    ranked = "SELECT label FROM distinguishability WHERE d = 6 AND n = 4 ORDER BY rank"
    assert sql(SHIPPED, ranked) == [(f"6.4.{rank}",) for rank in range(1, 32)]


@pytest.mark.slow
def test_every_kind_of_shipped_row_agrees_with_lookup_and_distinguish():
    kinds, library, random = {}, Catalog(SHIPPED), Random(5)
    for row in rows(SHIPPED, "ORDER BY d, n, rank"):
        verdicts = [
            row[name] for name in COLUMNS[10:18] if name not in ("ppt_success", "locc_bound")
        ]
        numbers = row["ppt_success"] is None, row["ppt_success"] == 1, row["locc_bound"] is None
        kinds.setdefault((*verdicts, *numbers, row["name"] is None), []).append(row)
    assert len(kinds) > 20
    for alike in kinds.values():
        for row in random.sample(alike, min(len(alike), 4)):
            assert_agrees_with_lookup(library, row)
            assert_agrees_with_verdict(library, row)


def test_without_stored_verdicts_only_too_many_states_is_an_answer(db):
    library = Catalog(db)
    library.build(3, [3, 7], members=False)
    assert set(sql(db, f"SELECT {ANSWERS}, locc_bound FROM classes WHERE n = 3")) == {(None,) * 5}
    assert {row["locc_bound"] for row in rows(db, "WHERE n = 7")} == {0.428572}  # 3/7, rounded up
    for row in rows(db, "WHERE n = 7"):
        assert_agrees_with_lookup(library, row)
        assert_agrees_with_verdict(library, row)


@pytest.mark.parametrize(
    "change",
    [
        "DELETE FROM verdicts WHERE one_way = 'no'",
        "UPDATE verdicts SET one_way = 'unknown', method = 'none', exact = 0 WHERE one_way = 'no'",
    ],
)
def test_a_two_way_no_settles_the_one_way_question(db, change):
    Catalog(db).build(4, 4, members=False, distinguish=True, ppt=False, jobs=1)
    sql(db, change)
    query = f"SELECT {ANSWERS}, one_way_method FROM classes WHERE one_way <> 'yes'"
    assert sql(db, query) == [("no", 1, "no", 1, "two_way")] * 3


def test_a_numerical_one_way_yes_is_a_numerical_two_way_yes(db):
    Catalog(db).build(2, 2, distinguish=True, jobs=1)
    sql(db, "UPDATE verdicts SET exact = 0, method = 'search'")
    query = f"SELECT {ANSWERS}, locc_method FROM classes"
    assert sql(db, query) == [("yes", 0, "yes", 0, "one_way")]


def test_the_verdicts_of_a_census_and_of_a_witness_are_shown(db, short_searches):
    library = Catalog(db)
    library.build(6, 4, members=False)
    library.build_thresholds(6, jobs=1)
    library.build(6, 4, census=True, jobs=1)
    assert len(rows(db, "WHERE one_way = 'yes' AND locc = 'yes'")) == 27
    noes = "SELECT name FROM classes WHERE one_way = 'no' AND one_way_exact ORDER BY rank"
    assert sql(db, noes) == [("S12",), ("S27",), ("S29",), ("S30",)]
    for row in rows(db):
        found = library.lookup(row["label"])
        assert (row["one_way"], row["one_way_exact"]) == (found.one_way, found.exact)
    for table in ("census_classes", "censuses"):
        sql(db, f"DELETE FROM {table}")
    assert sql(db, noes) == [("S12",)]


def test_a_second_name_does_not_repeat_a_class(db):
    Catalog(db).build_class("S1", members=False)
    sql(db, "INSERT INTO named_sets SELECT 'T', 'me', d, n, elements, elements FROM named_sets")
    assert sql(db, "SELECT name, label FROM classes") == [("S1", None)]


def assert_finds_the_class(gpms, random):
    d = gpms.d
    written = [(d, s + d * random.randint(-3, 3), t + d * random.randint(-3, 3)) for s, t in gpms]
    random.shuffle(written)
    found = Catalog(SHIPPED).lookup(gpms)
    expected = found.u_label, found.clifford_label, str(found.u_representative), None
    assert sql(SHIPPED, any_set_query(written)) == [expected]


@settings(max_examples=150)
@given(st.randoms(use_true_random=True))
def test_the_query_for_any_set_agrees_with_lookup(random):
    families = sql(SHIPPED, "SELECT d, n FROM families ORDER BY d, n")
    size = random.choice([2, 3, 3, 4, 4, 4, 5, 5, 6, 6, 7, random.randint(1, 16)])
    d, n = random.choice([family for family in families if family[1] == size])
    step = random.choice([k for k in range(1, d + 1) if d % k == 0 and (d // k) ** 2 >= n])
    grid = [(s, t) for s in range(0, d, step) for t in range(0, d, random.choice([1, step]))]
    assert_finds_the_class(moved(GpmSet(d, random.sample(grid, n)), d, random), random)


def test_the_query_for_any_set_finds_each_part_of_a_class_that_splits():
    random = Random(5)
    parts = sql(SHIPPED, "SELECT label FROM clifford_classes WHERE rank > 1 ORDER BY label")
    for (label,) in [("81.3.94.2",), ("81.3.94.3",), *random.sample(parts, 25)]:
        gpms = Catalog(SHIPPED).resolve(label)
        assert_finds_the_class(moved(gpms, gpms.d, random), random)


@pytest.mark.parametrize(
    ("elements", "problem"),
    [
        ([(6, 0, 0), (6, 0, 1), (6, 0, 1)], "repeated"),
        ([(6, 0, 0), (6, 0, 1), (6, -6, 7)], "repeated"),
        ([(6, 0, 0), (5, 0, 1)], "same d"),
        ([(0, 0, 0), (0, 0, 1)], "2 or more"),
        ([(6, 0, 0), (6, 0, 1.5)], "integers"),
        ([(6, 0, 0), (6, 0, "Z")], "integers"),
        ([(10**6, 0, 0), (10**6, 0, 1)], "not stored"),
    ],
)
def test_the_query_for_any_set_says_why_it_has_no_answer(elements, problem):
    ((*answer, said),) = sql(SHIPPED, any_set_query(elements))
    assert answer == [None] * 3
    assert problem in said


def test_the_query_for_any_set_where_one_class_of_a_family_is_stored(db):
    Catalog(db).build_class("I,Z^2", 6, members=False)
    ((label, _, representative, said),) = sql(db, any_set_query([(6, 1, 1), (6, 3, 1)]))
    assert (label, representative) == (None, "I,Z^2")
    assert "without a label" in said
    assert "not stored" in sql(db, any_set_query([(6, 1, 1), (6, 2, 1)]))[0][-1]
