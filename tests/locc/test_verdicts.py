from functools import cache
from itertools import islice
from math import comb
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings

from catalog import Catalog, GpmSet, InputError, invariants, parse_set
from catalog.locc.check import check
from catalog.locc.decide import decide_in_integers, decide_one_way, proposals, run_methods
from catalog.locc.known import one_way_in_integers
from catalog.locc.limits import Effort
from catalog.locc.methods import ONE_WAY, methods_for
from catalog.locc.problems import Problem
from tests import oracle
from tests.helpers import gpm_sets, moved, script_holds, with_first_proofs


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
    for d, n in [(3, 3), (7, 4), (11, 5)]:  # Fan, 2004
        assert comb(n, 2) <= d
        assert {verdict.answer for verdict in decided(d, n).values()} == {"yes"}


def test_every_triple_is_a_proved_yes(empty):
    """arXiv:1703.08773. Random triples nearly all have a detector, so these lie in subgroups."""
    random = Random(0)
    for d in [*range(3, 40), 10**6, 2**19, *(random.randrange(2, 500_000) * 2 for _ in range(60))]:
        for size in [k for k in (2, 3, 4, 6, 8, d) if d % k == 0] * 3:
            codes = random.sample(range(size * size), 3)
            gpms = GpmSet(d, [(k // size * (d // size), k % size * (d // size)) for k in codes])
            verdict = empty.distinguish(gpms)
            assert (verdict.one_way, verdict.exact) == ("yes", True)
            assert empty.lookup(gpms).one_way == "yes"


@cache
def decided(d, n):
    return {c.representative: decide_one_way(c.representative) for c in Catalog().classes(d, n)}


@pytest.mark.parametrize(("d", "n"), [(4, 4), (5, 5), (6, 6), (9, 5), (16, 5)])
@pytest.mark.slow
def test_a_fresh_verdict_agrees_with_the_stored_one(d, n):
    for record in Catalog().classes(d, n):
        verdict = decided(d, n)[record.representative]
        assert (verdict.answer, verdict.exact) == (record.one_way, record.exact)


@pytest.mark.parametrize(("d", "n"), [(4, 4), (5, 5), (6, 5)])
def test_the_checker_accepts_every_verdict_of_a_family(d, n):
    for record in Catalog().classes(d, n):
        certificate = Catalog().distinguish(record.label, ppt=False).certificate()
        assert (script_holds(certificate), certificate["one_way"]) == (True, record.one_way)


COSETS = "I,Z,Z^2,Z^3,Z^4,Z^5,Z^10,Z^15,Z^20,X,XZ^5,XZ^10,XZ^15,XZ^20"
EXAMPLES = [
    ("dimension", "I,X,Y,Z", 2),
    ("detector", "I,Z,Z^2,X", 6),
    ("commuting", "I,Z^2,X^2,X^2Z^2", 4),
    ("small_group", "I,Z^9,X^9", 18),
    ("cosets", COSETS, 25),
    ("subset", "I,Z,Z^2,Z^4,X^2", 6),
    ("root", "I,Z,Z^500,X,X^3Z^7,X^500", 1000),
    ("root", "I,Z,Z^12,X,X^3Z^7,X^12", 24),
    ("even_root", "I,Z,Z^4,X^3Z,X^6Z^4", 12),
    ("linear_bound", "I,Z^4,Z^8,X^4,X^8Z^4,X^12Z^12", 20),
    ("weights", "I,Z,Z^3,X^7,X^7Z^7", 14),
    ("weights", "I,Z,Z^4,X^6,X^6Z^6", 12),
    ("weights", "I,Z,X^3,X^3Z,X^6Z^3", 9),  # these are not fractions
    ("semidefinite_bound", "I,Z,X,X^3Z^4", 5),
    ("moments", "I,Z,Z^5,X^2Z,X^8Z^3", 10),
    ("moments", "I,Z,Z^3,X^3", 6),  # by hand: |φ_j|² = 1/6, and three terms ±1/6 cannot cancel
    ("search", "I,Z,Z^3,X^3,X^6", 9),
]


def test_there_is_an_example_of_every_method():
    assert {example[0] for example in EXAMPLES} == {m.name for m in methods_for(ONE_WAY)} - {
        "polynomial",
        "one_way_separable",
    }


@pytest.mark.parametrize(("method", "text", "d"), EXAMPLES)
def test_each_method_has_a_certificate_for_the_users_own_set(
    empty, method, text, d, short_searches
):
    gpms = parse_set(text, d)
    own = moved(gpms, invariants(gpms).commutator_order, Random(1))
    with with_first_proofs():
        verdict = empty.distinguish(own)
    assert (verdict.method, verdict.exact) == (method, method != "search")
    certificate = verdict.certificate()
    assert certificate["set"] == [list(gpm) for gpm in own]
    assert script_holds(certificate)
    if verdict.one_way == "yes" and d <= 32:
        assert oracle.distinguishes(verdict.measurement(), own.elements, d)
    other = [[0, t] for t in range(d)] + [[1, 0]] if verdict.one_way == "yes" else [[0, 0], [0, 1]]
    assert not script_holds(certificate | {"set": other})


def test_a_ppt_value_below_one_is_explained(cli, records, empty):
    command = ("distinguish", "(0,0),(1,1),(1,2),(3,1),(3,2)", "--d", 5, "--db", empty.path)
    assert "any number of rounds" in cli(*command).out
    assert records(*command)[0]["ppt_bound"] == pytest.approx(0.989931, abs=3e-6)
    assert records("distinguish", "S30")[0]["ppt_bound"] is None


def verdicts_from(methods, gpms):
    """Every verdict that these methods give, with none left out because another came first."""
    problem = Problem(gpms, Effort.DEFAULT, run_methods)
    usable = [m for m in methods if m.decides and m.applies(gpms) and m.fits(gpms, problem.limits)]
    first = ((m, each) for m in usable for each in islice(proposals(m, problem), 3))
    found = (check(m.question, each, gpms) for m, each in first)
    return filter(None, found)


def shown_by_every_method(gpms):
    methods = [m for m in methods_for(ONE_WAY) if m.key != "moments/4"]
    return {verdict.answer for verdict in verdicts_from(methods, gpms)}


@pytest.mark.parametrize(
    ("d", "n", "step"), [(4, 4, 1), (5, 4, 1), (6, 4, 1), (6, 6, 24), (8, 5, 15)]
)
@pytest.mark.slow
def test_no_class_is_both_yes_and_no_when_every_method_runs(d, n, step, limit):
    classes = list(decided(d, n).items())
    limit(starts=4, alphabet_work=10**6, phased_supports=100)
    hard = [row for row in classes if row[1].method in ("root", "weights", "moments")]
    for gpms, verdict in classes[::step] + hard[::3]:
        assert shown_by_every_method(gpms) == {verdict.answer}


@settings(max_examples=25)
@given(gpm_sets([18, 20, 24], (1, 4)))
def test_small_sets_in_larger_dimensions_are_distinguished(empty, gpms):
    assert oracle.distinguishes(empty.distinguish(gpms).measurement(), gpms.elements, gpms.d)


def test_a_root_and_a_coset_in_large_dimensions(empty):
    assert empty.distinguish("I,Z,Z^50000,X,X^3Z^7,X^50000", 10**5).method == "root"
    d, k = 7001, 84  # the size that arXiv:1501.06100 gives
    points = {(0, i) for i in range(k)} | {(0, j * k % d) for j in range(1, k + 1)}
    gpms = GpmSet(d, points | {(1, j * k) for j in range(k)})
    assert decide_in_integers(ONE_WAY, moved(gpms, d, Random(2))).method == "cosets"


def test_cosets_by_a_linear_program():
    """Where no subgroup is filled, the integer method fails but the program can succeed."""
    found = 0
    for gpms, verdict in decided(6, 6).items():
        proved = any(verdicts_from(methods_for(ONE_WAY, key="cosets/program"), gpms))
        assert not proved or verdict.answer == "no"
        found += proved and verdict.method != "cosets"
    assert found


@pytest.mark.slow
def test_the_bounds_reach_dimension_32(no_two_way_searches):
    text = (
        "X^2Z^8,X^6,X^8Z^12,X^12Z^28,X^16,X^16Z^8,X^18,X^18Z^20,X^22Z^12,X^24Z^8,X^24Z^28,"
        "X^26Z^12,X^30Z^8,X^30Z^16"
    )
    verdict = Catalog().distinguish(text, 32)
    assert (verdict.method, script_holds(verdict.certificate())) == ("linear_bound", True)


def test_an_unknown_says_what_was_left_out(empty, cli, limit):
    limit(cubic_d=0, quartic_d=0, reply_d=0, three_messages_d=0)
    verdict = empty.distinguish("S12")
    assert (verdict.one_way, verdict.exact) == ("unknown", False)
    assert verdict.skipped.startswith("moments, ")
    with pytest.raises(InputError, match="no certificate"):
        verdict.certificate()
    outcome = cli("distinguish", "S12", "--db", empty.path, "--certificate", "c.json")
    assert (outcome.status, "No certificate" in outcome.err) == (0, True)
    assert "--thorough" in outcome.out
    steps = []
    assert empty.distinguish("S12", thorough=True, progress=lambda *s: steps.append(s)).exact
    assert "trying moments" in [what for what, _, _ in steps]


def test_a_failed_solver_gives_no_value(empty, monkeypatch):
    failed = 0.9, (np.nan, None)
    monkeypatch.setattr("catalog.locc.two_way.ppt._Program.maximise", lambda *_: failed)
    verdict = empty.distinguish("S30")
    assert (verdict.ppt_success, verdict.skipped) == (None, "the PPT program, as its solver failed")


def test_without_the_extra(empty, monkeypatch, refused, db):
    monkeypatch.setattr("catalog.system.extras.find_spec", lambda name: None)
    assert Catalog().distinguish("S12").certificate()["one_way"] == "no"
    assert empty.distinguish("I,Z^9,X^9", 18).one_way == "yes"
    assert empty.distinguish("S30").one_way == "no"
    assert empty.distinguish("S12").one_way == "unknown"
    assert "pip install scipy" in empty.distinguish("S12").skipped
    assert ".[locc]" in refused("build", "--d", 4, "--n", 4, "--distinguish", "--db", db)


def test_a_lookups_shortcut_agrees_with_the_checked_methods():
    for gpms, verdict in (decided(6, 6) | decided(8, 5)).items():
        proof = decide_in_integers(ONE_WAY, gpms)
        assert one_way_in_integers(gpms) == (verdict.answer if proof else None)
