"""Printed equations and vectors are read back, as a reader would, and tried on dense matrices."""

import re
from collections import Counter
from itertools import combinations, product
from random import Random

import numpy as np
import pytest
from scipy.optimize import linprog

from catalog import Catalog, GpmSet
from catalog.locc.decide import decide_by, decide_one_way
from catalog.locc.limits import Effort
from catalog.locc.methods import ONE_WAY, TWO_WAY, methods_for
from catalog.locc.verdicts import proof_in_words, whole_proof
from tests import oracle
from tests.helpers import SHIPPED, moved, script_holds, sql
from tests.locc.reading import GPM, any_eigenvector, matrices, number, point, read_phi

EQUATION = re.compile(
    r"For H = ⟨(.*?)⟩, \|H\| = (\d+), H⊥ = .*? and Y = (\S+): (.*?) = (.*?)\.( |$)"
)


def labels(condition):
    return [label for (label,) in sql(SHIPPED, f"SELECT label FROM classes WHERE {condition}")]


def said(verdict, question=ONE_WAY):
    return [" ".join(text.split()) for _, text in proof_in_words(verdict, question)]


def value(side, f):
    """A printed sum of multiples of f(W)."""
    return number(re.sub(rf"f\(({GPM})\)", lambda term: f"({f(point(term[1])):.15f})", side))


def check_equations(verdict):
    """Each equation holds for a random φ, but for the terms at differences. No f meets them all."""
    d, delta = verdict.d, oracle.differences(verdict.set, verdict.d)
    phi = np.random.default_rng(0).normal(size=(d, 2)) @ [1, 1j]
    phi /= np.linalg.norm(phi)
    dense = {v: oracle.gpm(v, d) for v in product(range(d), repeat=2)}
    f = {v: abs(np.vdot(phi, w @ phi)) ** 2 for v, w in dense.items()}

    def commutator(u, v):
        return np.vdot(dense[v] @ dense[u], dense[u] @ dense[v]) / d

    equations = EQUATION.findall("\n".join(said(verdict)).replace("\n", " "))
    assert equations
    unknowns, rows = sorted(set(dense) - delta), []
    for generators, size, y, left, right, _ in equations:
        g, h = [*map(point, generators.split(", ")), (0, 0)][:2]
        group = {((i * g[0] + j * h[0]) % d, (i * g[1] + j * h[1]) % d) for i, j in dense}
        assert len(group) == int(size)
        coset = {((s + point(y)[0]) % d, (t + point(y)[1]) % d) for s, t in group}
        commuting = [u for u in dense if np.allclose([commutator(u, g), commutator(u, h)], 1)]
        terms = {u: len(group) / d * commutator(u, point(y)).real * f[u] for u in commuting}
        assert np.isclose(sum(f[v] for v in coset), sum(terms.values()))
        assert np.isclose(value(left, f.get), sum(f[v] for v in coset - delta))
        assert np.isclose(value(right, f.get), sum(terms[u] for u in terms.keys() - delta))
        gap = f"{right} − ({left})"
        constant = value(gap, lambda v: 0)
        slopes = [value(gap, lambda v, u=u: v == u) - constant for u in unknowns[1:]]
        rows.append([constant, *slopes])
    table = np.array(rows, float)
    found = linprog(
        np.zeros(len(unknowns) - 1), A_eq=table[:, 1:], b_eq=-table[:, 0], bounds=(0, 1)
    )
    assert found.status == 2  # infeasible
    if combination := re.search(
        r"Then (.*?) gives 0 = (.*?)(?:, to \d+ decimals)?\. As", said(verdict)[-1]
    ):
        total = sum(
            number(re.sub(r"E(\d+)", lambda e, k=k: f"({int(int(e[1]) == k)})", combination[1]))
            * row
            for k, row in enumerate(table, 1)
        )
        least = number(re.search(r"at least (\S+)\. So", said(verdict)[-1])[1])
        assert 0 < least <= total[0] + total[1:].clip(max=0).sum() + 1e-9
        assert np.isclose(value(combination[2], f.get), total @ [f[v] for v in unknowns], atol=0.03)
    return len(equations)


@pytest.mark.parametrize("label", labels("n = 4 AND d >= 4 AND one_way = 'no'"))
def test_a_linear_no_of_four_states_has_at_most_three_equations(label):
    library = Catalog()
    for gpms in (least := library.resolve(label), moved(least, least.d, Random(label))):
        verdict = library.distinguish(gpms)
        if label in ("5.4.7", "6.4.12"):  # these have no linear proof
            assert verdict.reason.startswith("by computer")
            assert "This proof is by computer" in " ".join(said(verdict))
        else:
            assert check_equations(verdict) <= 3


@pytest.mark.slow
def test_the_equations_for_five_states():
    library, counts = Catalog(), Counter()
    for label in labels("n = 5 AND one_way_method = 'cosets'"):
        verdict = library.distinguish(moved(least := library.resolve(label), least.d, Random(0)))
        if "by computer" not in verdict.reason:
            counts[check_equations(verdict) <= 3] += 1
    assert counts[True] > 10 * counts[False] > 0


def test_the_proofs_of_two_lines():
    """The reasons for S27 and S30 are one coset and one subgroup."""
    library = Catalog()
    assert library.distinguish("S27").reason == "the sum of f over the coset X^3·⟨Z⟩"
    assert library.distinguish("S30").reason == "the sum of f over the subgroup ⟨X^2, Z^2⟩"


def check_vector(verdict, random):
    phi, d = read_phi(verdict.reason.removeprefix("φ ∝ "), verdict.d, random), verdict.d
    images = [oracle.gpm(gpm, d) @ phi for gpm in verdict.set]
    assert np.isclose(np.linalg.norm(phi), 1)
    assert max(abs(np.vdot(a, b)) for a, b in combinations(images, 2)) < 1e-9, verdict.reason


@pytest.mark.parametrize("part", range(3))
def test_each_printed_vector_solves_its_set(part):
    library, random, read = Catalog(), Random(part), 0
    for label in labels("one_way_method = 'weights'")[part::6]:
        least = library.resolve(label)
        verdict = library.distinguish(moved(least, least.d, random) if part else least)
        if verdict.reason.startswith("φ ∝"):
            check_vector(verdict, random)
            read += 1
    assert read > 20


def test_a_detector_is_not_necessary_for_prime_d():
    verdict = Catalog().distinguish("I,Z,X,XZ,X^2Z^5,X^7Z^9", 11, ppt=False)
    assert (verdict.u_label, verdict.method, verdict.exact) == ("11.6.20940", "weights", True)
    assert oracle.detectors(verdict.set, 11) == set()
    assert script_holds(verdict.certificate())


def test_a_printed_detector_tells_the_states_apart():
    library, random = Catalog(), Random(0)
    for label in labels("d IN (8, 9, 12) AND n = 4 AND one_way_method = 'detector'")[::12]:
        verdict = library.distinguish(moved(least := library.resolve(label), least.d, random))
        generators = matrices(verdict.reason.removeprefix("the detector"), least.d)
        e = any_eigenvector(generators, np.eye(least.d), random)
        overlaps = [
            np.vdot(e, oracle.gpm(v, least.d) @ e)
            for v in oracle.differences(verdict.set, verdict.d)
        ]
        assert np.allclose(overlaps, 0)


@pytest.mark.parametrize("label", labels("d <= 6 AND locc_method = 'first_move'")[::25])
def test_the_sums_of_a_first_move(label):
    least = Catalog().resolve(label)
    verdict = Catalog().distinguish(moved(least, least.d, Random(1)))
    d, seen = verdict.d, set()
    pattern = rf"For V = ({GPM}) the sum is (.*?), of absolute value"
    for name, total in re.findall(pattern, " ".join(said(verdict, TWO_WAY))):
        v = oracle.gpm(point(name), d)
        phases = [np.vdot(w @ v, v @ w) / d for w in (oracle.gpm(m, d) for m in verdict.set)]
        printed = number(re.sub(r"ω\^?(\d*)", lambda k: f"exp({2 * int(k[1] or 1)}πi/{d})", total))
        assert abs(printed) > 1e-9
        assert np.isclose(printed, sum(phases)) or np.isclose(printed, np.conj(sum(phases)))
        seen |= {point(name), tuple(-k % d for k in point(name))}
    assert seen | oracle.differences(verdict.set, verdict.d) | {(0, 0)} == set(
        product(range(d), repeat=2)
    )


def test_a_failing_subset_is_named_with_its_label_and_its_own_proof():
    library = Catalog()
    label = next(each for each in labels("d = 8 AND n = 5 AND one_way_method = 'subset'"))
    verdict = library.distinguish(moved(library.resolve(label), 8, Random(0)))
    text, inner = re.match(r"it contains \{(.*?)\} of class ([\d.]+\d)", verdict.reason).groups()
    subset = library.distinguish(text, 8)
    assert set(subset.set) < set(verdict.set)
    assert (subset.u_label, subset.one_way) == (inner, "no")
    assert said(verdict)[1:] == said(subset)


def test_every_verdict_has_one_line_and_an_unknown_has_none():
    library = Catalog()
    query = "SELECT min(label) FROM classes GROUP BY one_way_method, locc_method, locc_exact"
    for (label,) in sql(SHIPPED, query):
        verdict = library.distinguish(label, ppt=False)
        assert 0 < len(verdict.reason) <= 100
        assert (verdict.locc_reason is None) == (verdict.locc == "unknown")
        is_numerical = verdict.locc == "yes" and not verdict.locc_exact
        assert ("numerical" in (verdict.locc_reason or "")) == is_numerical


def test_few_stored_yeses_need_decimals_and_none_is_numerical():
    assert len(labels("one_way_method IN ('root', 'even_root', 'search')")) <= 8
    assert labels("NOT one_way_exact") == []
    assert sql(SHIPPED, "SELECT sum(numerical_count) FROM censuses") == [(0,)]
    assert [len(labels(f"n = {n} AND one_way = 'no'")) for n in (4, 5)] == [13, 169]


@pytest.mark.parametrize("d", [11, 13, 35, 1001, 10**6])
def test_the_threshold_is_above_five_at_once(d, db, short_searches):
    library = Catalog(db)
    library.build(2, 1)
    assert library.threshold(d, largest_n=2).at_least >= 6


@pytest.mark.parametrize(
    ("d", "n", "step", "effort"),
    [
        (36, 22, 1, Effort.DEFAULT),
        (256, 154, 1, Effort.DEFAULT),
        pytest.param(1024, 256, 8, Effort.THOROUGH, marks=pytest.mark.slow),
    ],
)
def test_the_linear_bound_comes_before_any_slow_search(d, n, step, effort):
    side, tried = d // step, []
    codes = Random(d).sample(range(side * side), n)
    gpms = GpmSet(d, [(code // side * step, code % side * step) for code in codes])
    if step == 1:
        verdict = decide_one_way(gpms, effort, lambda what, *_: tried.append(what))
        assert tried == ["trying short vectors", "trying the linear bound"]
    else:
        verdict = decide_by(methods_for(ONE_WAY, stage="projections"), gpms, effort)
    assert (verdict.answer, verdict.method) == ("no", "linear_bound")


@pytest.mark.parametrize("label", ["S31", "8.4.62", "8.4.68", "8.4.69", "9.4.51", "9.5.544"])
def test_a_small_group_is_named_by_its_generators(label):
    verdict = Catalog().distinguish(moved(gpms := Catalog().resolve(label), gpms.d, Random(0)))
    named = re.search(r"generate the group ⟨(.*?), (.*?)⟩", printed_text(verdict)).groups()
    delta = oracle.differences(verdict.set, gpms.d)
    group = {(0, 0)}
    for _ in range(2 * gpms.d):
        group |= {((s + x) % gpms.d, (t + y) % gpms.d) for s, t in group for x, y in delta}
    assert oracle.generated(map(point, named), gpms.d) == group


def printed_text(verdict):
    return " ".join(
        " ".join(t for each in whole_proof(verdict) for _, t in each.paragraphs).split()
    )


def test_a_vector_comes_with_what_each_difference_does_to_it():
    """Z^4 commutes with X^2Z, and anticommutes with X. No other difference commutes with X^2Z."""
    text = printed_text(Catalog().distinguish("8.4.23"))
    assert "For Z^4, the terms are eigenvectors too" in text
    assert "(1, −1) for Z^4" in text
    assert "For Z, Z^3, X^4, X^4Z and X^4Z^4, every term goes" in text
    assert "products cancel" not in text
    assert "products cancel" in printed_text(Catalog().distinguish("11.6.20940"))
    assert "Z, Z^3, X^3, X^3Z," in printed_text(Catalog().distinguish("S27"))
