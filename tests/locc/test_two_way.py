"""The verdict on LOCC in any number of rounds: its proofs, its protocols and its words."""

import json
import re
from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import product
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings

from catalog import Catalog, GpmSet, InputError, invariants, parse_set
from catalog.locc.check import check
from catalog.locc.decide import decide_in_integers
from catalog.locc.methods import ONE_WAY, TWO_WAY, method_of, methods_for
from catalog.locc.narration import _first_stage, _is_of_gpms
from catalog.locc.two_way import product_vectors, separable
from tests import oracle
from tests.checker.test_alterations import ALTERATIONS, STORED, altered, wrong_forms
from tests.helpers import (
    SHIPPED,
    first_verdict,
    gpm_sets,
    limited,
    moved,
    script_holds,
    sql,
    without_methods,
)
from tests.locc.test_verdicts import verdicts_from

EXAMPLES = {
    "reduction": ("I,Z,Z^4,X^6,X^6Z^7", 12),
    "exact_reply": ("S12", 6),
    "pair_reply": ("S30", 6),
    "reply": ("I,Z^2,X^2,X^6Z^6", 8),
    "protocol": ("I,Z^2,X^2,X^6Z^6", 8),
    "dimension": ("I,Z,Z^2,X", 3),
    "first_move": ("5.5.17", 5),
    "ppt": ("I,Z,Z^2,Z^3,Z^4,X^2", 6),
    "separable": ("I,Z,X^2,X^3Z,X^3Z^4", 6),
    "subset": ("I,Z,X^2,X^3Z,X^3Z^4,X^5", 6),
}
NUMERICAL = ("reply", "protocol")
ONE_WAY_YES_METHODS = {method.name for method in methods_for(ONE_WAY, answer="yes")}
ONE_WAY_YESES = [example for example in STORED if example[0] in ONE_WAY_YES_METHODS]


@pytest.fixture(scope="module")
def empty(tmp_path_factory):
    library = Catalog(tmp_path_factory.mktemp("two_way") / "empty.sqlite")
    library.build(97, 1)
    return library


def disguised(text, d):
    gpms = Catalog().resolve(text, d)
    return moved(gpms, invariants(gpms).commutator_order, Random(str(text)))


@cache
def computed(library, method):
    if method == "reply":  # only stored rows have this form
        library = Catalog()
    # At d = 6, the first move settles every set that `subset` does.
    with without_methods(*["first_move"] * (method == "subset")):
        return library.distinguish(disguised(*EXAMPLES[method]), ppt=method == "ppt")


def proof_of(verdict):
    return verdict.certificate().get("locc_proof", {"method": "dimension"})


def test_there_is_an_example_of_every_method():
    assert set(EXAMPLES) == {method.name for method in methods_for(TWO_WAY)}
    assert {method for method, _, _ in ONE_WAY_YESES} == ONE_WAY_YES_METHODS


@pytest.mark.parametrize("method", EXAMPLES)
def test_each_method_is_found_and_checked_for_the_users_own_set(empty, method):
    verdict = computed(empty, method)
    answer = method_of(TWO_WAY, {"method": method}).answer
    assert (verdict.locc, verdict.locc_method) == (
        answer,
        "reply" if answer == "yes" and method != "reduction" else method,
    )
    assert (verdict.locc_exact, proof_of(verdict)["method"]) == (method not in NUMERICAL, method)
    certificate = json.loads(json.dumps(verdict.certificate()))
    assert certificate["set"] == [list(gpm) for gpm in verdict.set]
    assert script_holds(certificate)
    if verdict.locc == "yes":
        success = oracle.play(verdict.protocol(), verdict.set.elements, verdict.d, Random(0))
        assert success > 1 - 1e-12 - (verdict.locc_error or 0)
    else:
        with pytest.raises(InputError, match="only a yes"):
            verdict.protocol()


@pytest.mark.parametrize("ending", ["npz", "mat"])
@pytest.mark.parametrize("method", EXAMPLES)
def test_each_method_survives_each_format(empty, method, ending, cli, tmp_path):
    from catalog.cli.certificates import write_certificate

    verdict = computed(empty, method)
    write_certificate(verdict, tmp_path / f"c.{ending}")
    outcome = cli("verify", f"c.{ending}")
    assert (outcome.status, f"two-way LOCC: {verdict.locc}" in outcome.out) == (0, True), outcome


@pytest.mark.parametrize(("method", "text", "d"), ONE_WAY_YESES)
def test_each_one_way_protocol_plays(method, text, d):
    verdict = first_verdict(disguised(text, d))
    assert (verdict.method, verdict.locc) == (method, "yes")
    assert (verdict.locc_method == "one_way") == verdict.exact  # a reply proves the numerical one
    verdict = replace(verdict, _locc_evidence=None)
    assert oracle.play(verdict.protocol(), verdict.set.elements, d, Random(0)) > 1 - 1e-10


@pytest.mark.parametrize("name", ["S12", "S29", "S30"])
def test_three_of_the_papers_four_are_proved_with_every_outcome_played(name):
    verdict = Catalog().distinguish(name)
    assert (verdict.one_way, verdict.locc, verdict.locc_exact) == ("no", "yes", True)
    assert oracle.play(verdict.protocol(), verdict.set.elements, 6) > 1 - 1e-12


@pytest.mark.parametrize(("d", "n", "step"), [(6, 6, 7), (8, 6, 29), (9, 6, 31), (10, 5, 4)])
@pytest.mark.slow
def test_stored_protocols_play(d, n, step):
    """These include mirror images, twists, and reductions to each kind of part."""
    for record in list(Catalog().classes(d, n, one_way="no", locc="yes"))[::step]:
        verdict = Catalog().distinguish(disguised(record.label, d), ppt=False)
        assert script_holds(verdict.certificate())
        assert oracle.play(verdict.protocol(), verdict.set.elements, d, Random(0)) > 1 - 1e-8


def test_a_reduction_can_end_in_a_reply(empty):
    """The points with even s are S30 in dimension 6."""
    gpms = parse_set("I,Z^8,XZ^5,X^4,X^4Z^2,X^7Z^8,X^11Z^5", 12)
    verdict = empty.distinguish(gpms, ppt=False)
    assert {part["method"] for part in proof_of(verdict)["parts"]} == {"detector", "pair_reply"}
    assert script_holds(verdict.certificate())
    assert oracle.play(verdict.protocol(), gpms.elements, 12, Random(0)) > 1 - 1e-12


def check_stage(stage, states, d, earlier=()):
    for measured in stage.gpms:
        assert all((measured.s * g.t - measured.t * g.s) % d == 0 for g in (*earlier, *stage.gpms))
    assert sorted(m for left, _ in stage.branches.values() for m in left) == sorted(states)
    for outcome, (left, after) in stage.branches.items():
        for state in left:
            assert outcome == tuple(oracle.eigenvalue_ratio(state, g, d) for g in stage.gpms)
        if after:
            check_stage(after, left, d, (*earlier, *stage.gpms))
        else:
            assert len(left) == 1


@settings(max_examples=150)
@given(gpm_sets([4, 6, 8, 9, 12, 16, 18], (2, 9)))
def test_a_protocol_in_words_names_the_right_states(gpms):
    verdict = decide_in_integers(TWO_WAY, gpms)
    found = Catalog().lookup(gpms)
    proof = verdict.evidence if verdict and verdict.answer == "yes" else None
    if not proof and found.one_way == "yes":
        proof = Catalog().distinguish(gpms)._own_evidence()
    if proof and gpms.n > 1 and _is_of_gpms(stage := _first_stage(proof, gpms)):
        check_stage(stage, gpms.elements, gpms.d)
    assert not verdict or found.locc == verdict.answer


def test_distinguish_says_both_verdicts_the_protocol_and_what_is_open(cli):
    said = " ".join(cli("distinguish", "12.5.1948").out.split())
    assert "one-way: no; two-way: yes " in said
    (first,) = re.findall(r"Bob measures (\S+) and Alice its transpose", said)
    (measured,) = parse_set(first, 12)
    for k, states in re.findall(r"If k = (\d+), the state is (.*?)\. ", said):
        for state in parse_set(states.replace(" or", ","), 12):
            assert oracle.eigenvalue_ratio(state, measured, 12) == int(k)
    assert said.count(" names ") == 5
    said = cli("distinguish", "S27").out
    assert "two-way: unknown" in said
    assert "whether any number of messages is enough" in said


@pytest.mark.parametrize(("d", "size"), [(6 * 5**7, 6), (2**19, 8), (2 * 3**11, 6)])
def test_a_lookup_finds_reductions_in_large_dimensions(empty, d, size):
    """Points of small order leave no detector, and one other point makes the group large."""
    random, step, found = Random(0), d // size, 0
    for _ in range(12):
        points = [(c // size * step, c % size * step) for c in random.sample(range(size**2), 7)]
        gpms = GpmSet(d, [*points, (random.randrange(d), random.randrange(d))])
        if (looked_up := empty.lookup(gpms)).one_way is None and looked_up.locc == "yes":
            found += 1
            like = computed(empty, "reduction")
            assert script_holds(
                forged_certificate(gpms, like, decide_in_integers(TWO_WAY, gpms).evidence)
            )
    assert found


def test_the_first_move_settles_a_large_prime_at_once(empty):
    random = Random(0)
    gpms = GpmSet(53, [divmod(code, 53) for code in random.sample(range(53**2), 53)])
    with without_methods("linear_bound"):
        found, verdict = empty.lookup(gpms), empty.distinguish(gpms, quick=True)
    assert (found.one_way, found.locc, found.locc_exact) == ("no", "no", True)
    assert (verdict.one_way, verdict.method, verdict.locc_method) == ("no", "two_way", "first_move")
    assert script_holds(verdict.certificate())


def test_a_two_way_yes_has_a_certificate_when_one_way_is_unknown(empty, limit):
    limit(cubic_d=0, quartic_d=0)
    certificate = empty.distinguish("S12", ppt=False).certificate()
    assert (certificate["one_way"], certificate["locc"]) == ("unknown", "yes")
    assert script_holds(certificate)
    assert not script_holds(certificate | {"one_way": "no", "method": "two_way"})


def test_in_six_six_the_reductions_are_the_classes_with_ppt_value_one():
    query = """SELECT l.method = 'reduction', v.ppt_success > 1 - 1e-5, count(*)
        FROM locc_verdicts AS l JOIN verdicts AS v USING (u_representative, d)
        WHERE d = 6 AND l.n = 6 GROUP BY 1, 2"""
    assert [row[:2] for row in sql(SHIPPED, query)] == [(0, 0), (1, 1)]


def test_the_shipped_file_has_both_verdicts_for_every_class():
    query = "SELECT d, n, locc, locc_exact FROM distinguishability"
    rows = sql(SHIPPED, query)
    unknown = Counter(n for _, n, locc, _ in rows if locc == "unknown")
    assert all(locc for _, _, locc, _ in rows)
    assert all(exact for d, n, _, exact in rows if d == n)
    assert unknown.total() <= 1500
    assert sum(count for n, count in unknown.items() if n <= 5) <= 40


def test_the_separable_bound_is_d_over_n_when_that_is_reached():
    """Three of these four are a yes, so 3/4 is reached; no PPT measurement beats d/n."""
    gpms = parse_set("I,Z,Z^2,X", 3)
    (proof,) = separable.dual_solutions(gpms)
    assert 0.75 <= check(TWO_WAY, proof, gpms).bound < 0.7502


@pytest.mark.slow
def test_level_three_agrees_with_a_known_value_and_settles_four_states():
    gpms = parse_set("I,Z,Z^2,X", 3)
    (proof,) = separable.dual_solutions(gpms, level=3)
    assert 0.75 <= check(TWO_WAY, proof, gpms).bound < 0.7502
    assert list(separable.dual_solutions(parse_set("I,Z,X", 3), level=3)) == []
    verdict = Catalog().distinguish(disguised("5.4.6", 5))
    assert (verdict.locc, proof_of(verdict)["level"]) == ("no", 3)
    assert script_holds(verdict.certificate())


@pytest.mark.parametrize(("d", "level"), [(3, 2), (4, 2), (6, 2), (3, 3), (5, 3)])
def test_a_product_vector_satisfies_the_separable_programs_constraints(d, level):
    """If a real measurement broke one, the bound could be false."""
    random, layout = np.random.default_rng(d), separable.moment_layout(d, level)
    a, b = random.normal(size=(2, d)) + 1j * random.normal(size=(2, d))
    a, moments = a / np.linalg.norm(a), 0
    for shift in range(d):
        x, y = np.roll(a, shift), np.roll(b, shift)
        m = np.array([x[list(j)].prod() * y[sum(j) % d].conj() for j in layout.monomials])
        moments = moments + np.outer(m, m.conj())
    for places in layout.blocks:
        assert np.linalg.eigvalsh(moments.ravel()[places])[0] > -1e-12
    for v in product(range(d), repeat=2):
        weight = abs(b.conj() @ oracle.gpm(v, d) @ a) ** 2
        assert np.trace(layout.weighing[v] @ moments) == pytest.approx(weight)


def test_the_least_bound_is_given(empty):
    assert computed(empty, "dimension").locc_bound == 0.75
    thesis = Catalog().resolve("5.5.17")
    with limited(separable_d=0):
        assert empty.distinguish(thesis).locc_bound == pytest.approx(0.989931, abs=3e-6)
    part, whole = (computed(empty, method).locc_bound for method in ("separable", "subset"))
    assert 1 / 5 < part < whole < 1
    assert Catalog().distinguish("S30").locc_bound is None


@pytest.mark.slow
@pytest.mark.parametrize(("d", "n", "step"), [(4, 4, 1), (5, 5, 5), (6, 5, 16), (6, 6, 60)])
def test_no_method_contradicts_a_stored_verdict(d, n, step, monkeypatch, limit):
    """Each method of "no" runs on yeses, and each method of "yes" on noes, with no shortcut."""
    limit(reply_work=10**9)
    monkeypatch.setattr(product_vectors, "_STARTS", 0)
    records = [r for r in Catalog().classes(d, n) if r.locc != "unknown"]
    for record in records[::step] + [r for r in records if r.locc == "no"][:2]:
        gpms = record.representative
        methods = [
            m for m in methods_for(TWO_WAY) if m.answer != record.locc and m.name != "subset"
        ]
        assert not any(verdicts_from(methods, gpms))


def rivals(verdict):
    """Sets of the same size, or else nearly, whose stored verdict is the opposite."""
    d, n, opposite = verdict.d, verdict.n, {"yes": "no", "no": "yes"}[verdict.locc]
    stored = {(family.d, family.n) for family in Catalog().families()}
    found = [
        record.representative
        for size in (n, n + 1, n - 1)
        if (d, size) in stored
        for record in Catalog().classes(d, size, locc=opposite, limit=8)
    ]
    return found or [GpmSet(d, [(0, t) for t in range(d)] + [(1, 0)])]


def forged_certificate(gpms, verdict, proof):
    """A certificate that claims nothing but the two-way verdict."""
    one_way = {"yes": ("unknown", "none"), "no": ("no", "two_way")}[verdict.locc]
    head = {"d": gpms.d, "set": [list(gpm) for gpm in gpms]}
    head |= dict(zip(("one_way", "method"), one_way, strict=True))
    return head | {"locc": verdict.locc, "locc_method": verdict.locc_method, "locc_proof": proof}


@pytest.mark.parametrize("method", EXAMPLES)
def test_no_alteration_proves_the_opposite(empty, method):
    verdict, random = computed(empty, method), Random(method)
    genuine, others = proof_of(verdict), rivals(verdict)
    assert script_holds(forged_certificate(verdict.set, verdict, genuine))
    for trial in range(ALTERATIONS // (5 if method in ("separable", "subset") else 1)):
        proof, gpms = altered(genuine, random) if trial else genuine, random.choice(others)
        assert not script_holds(forged_certificate(gpms, verdict, proof))
        assert (found := check(TWO_WAY, proof, gpms)) is None or found.answer != verdict.locc


@pytest.mark.parametrize("method", sorted(EXAMPLES.keys() - {"subset"}))
def test_the_checks_refuse_every_field_in_a_wrong_form(empty, method):
    verdict = computed(empty, method)
    for proof in wrong_forms(proof_of(verdict)):
        assert check(TWO_WAY, proof, verdict.set) is None
        assert not script_holds(forged_certificate(verdict.set, verdict, proof))


def scaled(values, factor):
    return [scaled(v, factor) for v in values] if isinstance(values, list) else values * factor


FORGERIES = [
    ("reduction", lambda p: {"line": [1, (p["line"][1] + 1) % p["prime"]], "parts": []}),
    ("reduction", lambda p: {"prime": 6}),
    ("reduction", lambda p: {"parts": [{"method": "dimension"}] * len(p["parts"])}),
    ("reduction", lambda p: {"matrix": [[5, 0], [0, 1]]}),
    ("exact_reply", lambda p: {"bob_weights": p["bob_weights"][1:]}),
    ("exact_reply", lambda p: {"bob_weights": [[1] * 6]}),
    ("exact_reply", lambda p: {"bob_weights": [[0] * 6]}),
    ("exact_reply", lambda p: {"cosets": []}),
    ("pair_reply", lambda p: {"effects": scaled(p["effects"], -1)}),
    ("pair_reply", lambda p: {"effects": scaled(p["effects"], 0)}),
    ("pair_reply", lambda p: {"kept_exactly": scaled(p["kept_exactly"], 0)}),
    ("pair_reply", lambda p: {"effects": p["effects"][1:], "kernels": p["kernels"][1:]}),
    ("pair_reply", lambda p: {"kernels": scaled(p["kernels"], 0)}),
    ("reply", lambda p: {"bob": scaled(p["bob"], 0.999)}),
    ("reply", lambda p: {"bob": scaled(p["bob"], 0)}),
    ("reply", lambda p: {"kept": scaled(p["kept"], 1e-200)}),
    ("reply", lambda p: {"kept": p["kept"][::-1]}),
    ("protocol", lambda p: {"turns": p["turns"][:1]}),
    ("protocol", lambda p: {"turns": p["turns"][1:]}),
    ("protocol", lambda p: {"kept": p["kept"][::-1]}),
    ("protocol", lambda p: {"kept": scaled(p["kept"], 1e-200)}),
    ("protocol", lambda p: {"turns": [p["turns"][0] | {"outcomes": 1}, *p["turns"][1:]]}),
    ("ppt", lambda p: {"ppt_factors": scaled(p["ppt_factors"], 0)}),
    ("separable", lambda p: {"y": scaled(p["y"], 0.99)}),
    ("separable", lambda p: {"y": scaled(p["y"], 2)}),
    ("separable", lambda p: {"separable_factors": scaled(p["separable_factors"], 0)}),
    ("subset", lambda p: {"proof": {"method": "first_move"}}),
    (
        "subset",
        lambda p: {
            "subset": [[0, k] for k in range(6)] + [[1, 0]],
            "proof": {"method": "dimension"},
        },
    ),
]


@pytest.mark.parametrize(("method", "change"), FORGERIES)
def test_the_checks_refuse_a_forgery(empty, method, change):
    verdict = computed(empty, method)
    proof = proof_of(verdict) | change(proof_of(verdict))
    assert check(TWO_WAY, proof, verdict.set) is None
    assert not script_holds(forged_certificate(verdict.set, verdict, proof))


def test_a_reply_with_one_vector_in_a_huge_dimension_is_refused_at_once(empty):
    d, like = 200_000, computed(empty, "reply")
    unit = [[1, 0]] + [[0, 0]] * (d - 1)
    proof = {"method": "reply", "kept": [[x] for x in unit], "bob": [unit], "orbit": [0, 0]}
    gpms = parse_set("I,X", d)
    assert check(TWO_WAY, proof, gpms) is None
    assert not script_holds(forged_certificate(gpms, like, proof))


def test_a_class_that_has_needed_three_messages():
    verdict = Catalog().distinguish(disguised("7.5.113", 7))
    assert (verdict.locc, verdict.locc_exact, len(proof_of(verdict)["turns"])) == ("yes", False, 3)
    assert oracle.play(verdict.protocol(), verdict.set.elements, 7, Random(0)) > 1 - 1e-8
