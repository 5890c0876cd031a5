import json
from collections import Counter
from dataclasses import replace
from math import comb
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings

from catalog import Catalog, GpmSet, InputError, StoreError, invariants, parse_set
from catalog.locc import decide, least_squares, programs
from catalog.locc.evidence import proves
from catalog.locc.methods import VERDICTS
from tests import oracle
from tests.helpers import SHIPPED, gpm_sets, moved, sql


@pytest.fixture(scope="module")
def empty(tmp_path_factory):
    library = Catalog(tmp_path_factory.mktemp("locc") / "empty.sqlite")
    library.build(97, 1)
    return library


@pytest.mark.parametrize(
    ("d", "points", "success"),
    [  # A. Cosentino, PhD thesis, 2015. It prints 0.9898 for the first, which is 0.989931.
        (5, [(0, 0), (1, 1), (1, 2), (3, 1), (3, 2)], 0.9899),
        (6, [(0, 0), (1, 1), (0, 2), (0, 3), (0, 4), (3, 0)], 0.9905),
        (2, [(0, 0), (0, 1), (1, 0), (1, 1)], 0.5),
    ],
)
def test_published_ppt_probabilities(empty, d, points, success):
    for library in (empty, Catalog()):
        verdict = library.distinguish(points, d)
        assert (verdict.one_way, verdict.ppt_success) == ("no", pytest.approx(success, abs=5e-5))


def test_published_verdicts(empty):
    assert empty.distinguish("(0,0),(0,2),(2,0),(2,2)", 6).one_way == "no"  # arXiv:2503.23073
    for d in range(4, 17):  # arXiv:1703.08773
        assert {empty.distinguish(c.representative).one_way for c in Catalog().classes(d, 3)} == {
            "yes"
        }
    for d, n in [(3, 3), (7, 4), (11, 5), (13, 5)]:  # Fan, 2004
        assert comb(n, 2) <= d
        assert {empty.distinguish(c.representative).one_way for c in Catalog().classes(d, n)} == {
            "yes"
        }


@pytest.mark.parametrize(
    ("d", "n", "yes", "no"),
    [(4, 4, 7, 3), (5, 4, 6, 2), (5, 5, 9, 12), (6, 4, 27, 3), (6, 5, 75, 36), (7, 4, 19, 0)],
)
def test_at_least_what_an_independent_prototype_decided(d, n, yes, no):
    found = Counter(record.one_way for record in Catalog().classes(d, n))
    assert found["yes"] >= yes
    assert found["no"] >= no


def test_a_no_beyond_the_semidefinite_bound(empty):
    """By hand: |φ_j|² = 1/6, and then three terms ±1/6 would have to add up to 0."""
    verdict = empty.distinguish("I,Z,Z^3,X^3", 6)
    assert (verdict.one_way, verdict.method, verdict.exact) == ("no", "polynomial", True)


@pytest.mark.parametrize(("d", "n"), [(3, 4), (4, 4), (5, 4), (6, 4)])
def test_no_class_is_both_yes_and_no_when_every_test_runs(d, n, monkeypatch):
    monkeypatch.setattr(least_squares, "STARTS", 3)
    monkeypatch.setattr(decide, "MAX_DEGREE", 4)
    for record in Catalog().classes(d, n):
        gpms = record.representative
        attempts = [*decide.exact_attempts(gpms), *decide.numerical_attempts(gpms)]
        shown = {
            VERDICTS[method][0] for method, evidence in attempts if proves(method, gpms, evidence)
        }
        assert shown == {record.one_way}
        assert record.one_way == "no" or programs.ppt_success(gpms) == pytest.approx(1, abs=1e-6)


def sample(method, count=3):
    query = "SELECT u_representative, d FROM verdicts WHERE method = ? AND n > 1 ORDER BY d, 1"
    rows = sql(SHIPPED, query, method)
    return [parse_set(*row) for row in rows[:: -max(1, len(rows) // count)]]


@pytest.mark.parametrize("method", sorted(set(VERDICTS) - {"none"}))
def test_equivalent_sets_get_equal_answers_stored_or_computed(empty, method):
    for gpms in sample(method, 2):
        other = moved(gpms, invariants(gpms).commutator_order, Random(1))
        stored, computed = Catalog().distinguish(gpms), empty.distinguish(other)
        assert (stored.source, computed.source, computed.method) == ("catalog", "computed", method)
        assert computed.ppt_success == pytest.approx(stored.ppt_success, abs=2e-6)
    assert empty.distinguish(other).certificate() == computed.certificate()


@pytest.mark.parametrize("method", ["detector", "commuting", "search"])
def test_alices_measurement_works_on_the_users_own_states(method):
    random = Random(2)
    for gpms in sample(method, 25):
        other = moved(gpms, invariants(gpms).commutator_order, random)
        assert oracle.distinguishes(
            Catalog().distinguish(other).measurement(), other.elements, other.d
        )


@settings(max_examples=40)
@given(gpm_sets([18, 20, 24, 27], (1, 9)))
def test_past_the_limit_only_the_exact_tests_run(empty, gpms):
    verdict = empty.distinguish(gpms)
    if verdict.one_way == "yes":
        assert oracle.distinguishes(verdict.measurement(), gpms.elements, gpms.d)
    else:
        assert (verdict.one_way, verdict.ppt_success) == ("unknown", None)
        assert "d is above 16" in verdict.skipped


def test_exact_tests_at_the_largest_dimension(empty):
    assert empty.distinguish("I,Z,X,X^5Z^7", 10**6).method == "detector"
    crowded = empty.distinguish(GpmSet(17, [(k % 17, k // 17) for k in range(18)]))
    assert (crowded.one_way, crowded.skipped) == ("no", "the PPT program, as d is above 16")


def test_failed_solvers_and_searches_give_unknown(empty, monkeypatch, cli):
    solve = programs._solve

    def failing(*arguments):
        size = len(solve(*arguments).z)
        return type("Failed", (), {"z": np.full(size, np.nan), "status": None})

    monkeypatch.setattr(programs, "_solve", failing)
    monkeypatch.setattr(decide, "MAX_DEGREE", 0)
    verdict = empty.distinguish("S30")
    assert (verdict.one_way, verdict.exact, verdict.ppt_success) == ("unknown", False, None)
    with pytest.raises(InputError, match="no certificate"):
        verdict.certificate()
    outcome = cli("distinguish", "S30", "--db", empty.path, "--certificate", "c.json")
    assert (outcome.status, "No certificate" in outcome.err) == (0, True)


def test_without_the_extra(empty, monkeypatch, refused, db):
    monkeypatch.setattr("catalog.extras.find_spec", lambda name: None)
    assert Catalog().distinguish("S30").certificate()["one_way"] == "no"
    assert empty.distinguish("S3").one_way == "yes"
    assert empty.distinguish("I,X,Y,Z", 2).one_way == "no"
    assert empty.distinguish("S30").one_way == "unknown"
    assert ".[locc]" in empty.distinguish("S30").skipped
    assert ".[locc]" in refused("build", "--d", 4, "--n", 4, "--distinguish", "--db", db)


def test_evidence_for_another_set_is_not_accepted():
    for method in ("linear_bound", "semidefinite_bound", "polynomial"):
        for gpms in sample(method):
            key = (str(gpms), gpms.d)
            query = "SELECT evidence FROM verdicts WHERE u_representative = ? AND d = ?"
            evidence = json.loads(sql(SHIPPED, query, *key)[0][0])
            assert proves(method, gpms, evidence)
            assert not proves(method, parse_set("I,Z,X", gpms.d), evidence)
    with pytest.raises(StoreError, match="does not check"):
        replace(Catalog().distinguish("S30"), _evidence={}).certificate()
