"""The searches for a threshold's witness, and stored noes inside larger sets."""

from itertools import combinations
from random import Random

import pytest

from catalog import Catalog, GpmSet, classify
from catalog.locc.limits import Effort
from catalog.progress import silent
from catalog.surveys.coset_witnesses import coset_witness
from catalog.surveys.witness_search import searched_witness
from tests.helpers import moved, script_holds, sql


@pytest.fixture
def empty(db):
    Catalog(db).build(2, 1)
    return Catalog(db)


def certificate(gpms, method, **evidence):
    head = {"d": gpms.d, "set": [list(gpm) for gpm in gpms], "one_way": "no", "method": method}
    return head | evidence


@pytest.mark.parametrize("d", [2, 3, 4, 5, 9, 15, 16, 25, 35, 49, 101, 1000, 3003])
def test_a_coset_witness_is_seeded_and_checks(d):
    gpms, evidence = coset_witness(d, 10**6)
    assert script_holds(certificate(gpms, **evidence))
    assert coset_witness(d, 10**6)[0] == gpms


def test_more_work_is_never_worse_and_a_huge_d_has_no_witness(empty):
    sizes = [coset_witness(60, work)[0].n for work in (0, 10**6, 10**7)]
    assert sizes == sorted(sizes, reverse=True) != sizes[::-1]
    assert empty.threshold(10**6, largest_n=2).witness is None


@pytest.mark.slow
@pytest.mark.parametrize(("d", "most"), [(50, 12), (100, 19)])
def test_a_default_call_has_a_small_witness_with_a_certificate(empty, cli, records, d, most):
    command = ("threshold", "--d", d, "--n", 3, "--certificate", "c.json", "--db", empty.path)
    (found,) = records(*command)
    assert "one-way LOCC: no, proved" in cli("verify", "c.json").out
    assert found["at_most"] <= most


def test_a_small_subgroup_beats_the_cosets(limit):
    limit(witness_work=10**7)
    gpms, verdict = searched_witness(24, 7, Effort.DEFAULT, silent)
    assert gpms.n == 7
    assert script_holds(certificate(gpms, **verdict.evidence))


def test_the_shipped_witnesses_are_small():
    found = {threshold.d: threshold for threshold in Catalog().thresholds()}
    assert [(found[d].at_least, found[d].at_most) for d in (21, 24, 30)] == [(7, 7)] * 3
    assert all(found[d].at_most <= most for d, most in {22: 8, 26: 8, 28: 8, 32: 9}.items())


@pytest.mark.parametrize(
    ("text", "d"), [("I,Z,Z^2,X,X^2Z^3,X^3Z^7,X^16Z^12,X^5", 17), ("11.7.64233", 11)]
)
def test_a_set_that_holds_a_stored_no_is_a_no(text, d):
    verdict = Catalog().distinguish(text, d, quick=True)
    assert (Catalog().lookup(text, d).one_way, verdict.one_way) == ("no", "no")
    assert (verdict.method, script_holds(verdict.certificate())) == ("subset", True)


@pytest.mark.parametrize("stored", ["verdicts", "census", "threshold"])
@pytest.mark.slow
def test_each_table_of_noes_is_searched(db, stored, short_searches, no_two_way_searches):
    library = Catalog(db)
    if stored == "threshold":
        library.build_thresholds(7)
    else:
        library.build(7, 5, jobs=1, **{"distinguish" if stored == "verdicts" else "census": True})
    noes = {record.representative for record in Catalog().classes(7, 5, one_way="no")}
    known = {Catalog().threshold(7).witness} if stored == "threshold" else noes
    found = 0
    for record in list(Catalog().classes(7, 6))[::9]:
        gpms = moved(record.representative, 7, Random(0))
        inside = {classify(GpmSet(7, points)).representative for points in combinations(gpms, 5)}
        looked_up = library.lookup(gpms).one_way
        assert looked_up in (None, record.one_way)
        assert looked_up == "no" or not inside & known
        found += bool(inside & known)
    assert found


def test_a_damaged_no_proves_nothing_about_a_larger_set(db, refused):
    witness = Catalog(db).build_thresholds(7)[0].witness
    sql(db, "UPDATE thresholds SET evidence = '{}'")
    larger = GpmSet(7, [*witness, (6, 6)])
    assert "damaged threshold" in refused("distinguish", larger, "--d", 7, "--db", db)
