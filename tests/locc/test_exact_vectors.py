"""Vectors in closed form, real roots, and the theorem on five states."""

import json
import subprocess
import sys
from fractions import Fraction
from itertools import product
from math import gcd
from random import Random

import numpy as np
import pytest

from catalog import Catalog, GpmSet, checker
from catalog.algebra.linear import product as matrix_product
from catalog.algebra.linear import transform
from catalog.locc.check import check
from catalog.locc.decide import decide_by, decide_one_way
from catalog.locc.methods import ONE_WAY, methods_for
from catalog.locc.one_way import weights
from catalog.locc.one_way.exact_vectors import ExactVector
from catalog.locc.one_way.root import _involutions, _real_structures, _symmetry
from catalog.locc.subgroups import commuting_subgroups, detector
from tests import oracle
from tests.checker import evidence_oracle
from tests.helpers import moved, script_holds


def random_vector(d, random):
    subgroup = random.choice(commuting_subgroups(d))
    cosets = random.sample(subgroup.cosets(), random.randint(2, d))
    cosets = [evidence_oracle.add(x, random.choice(subgroup.points()), d) for x in cosets]
    order = random.choice([2, 2, 4, 2 * d])
    phases = [Fraction(random.randrange(order), order) for _ in cosets]
    return ExactVector(subgroup, cosets, [[random.choice([1, 1, 1, 2])] for _ in cosets], 1, phases)


def overlaps(exact):
    """The size of each overlap, on dense matrices."""
    d, evidence = exact.d, exact.evidence()
    e = evidence_oracle.standard_eigenvector(evidence, d)
    terms = zip(exact.cosets, exact.weights, exact.phases, strict=True)
    phi = sum(p**0.5 * np.exp(2j * np.pi * k) * oracle.gpm(x, d) @ e for x, (p,), k in terms)
    assert np.allclose(weights.vector(evidence, GpmSet(d, [(0, 0)])), phi / np.linalg.norm(phi))
    return {v: abs(np.vdot(phi, oracle.gpm(v, d) @ phi)) / len(e[e != 0]) for v in grid(d)}


def grid(d):
    return product(range(d), repeat=2)


@pytest.mark.parametrize("d", [2, 3, 4, 5, 6, 8, 9, 12])
def test_the_checker_accepts_only_overlaps_that_are_zero(d):
    random, accepted, zeros = Random(d), 0, 0
    for _ in range(12):
        exact = random_vector(d, random)
        for v, size in list(overlaps(exact).items())[1:]:
            holds = bool(check(ONE_WAY, exact.evidence(), GpmSet(d, [(0, 0), v])))
            assert not holds or size < 1e-9
            assert holds == (size < 1e-9) or len({w for (w,) in exact.weights}) > 1
            accepted, zeros = accepted + holds, zeros + (size < 1e-9)
    assert accepted > zeros / 2 > 0


@pytest.mark.parametrize("d", [2, 3, 4, 5, 6, 8, 9, 12])
def test_a_moved_vector_solves_the_moved_equations(d):
    random = Random(d)
    for u in [u for u in range(d) if gcd(u, d) == 1] * 6:
        exact = random_vector(d, random)
        turns = [((random.randrange(d), 1), (-1, 0)) for _ in range(4)]
        matrix = matrix_product(d, *turns[:2], ((u, 0), (0, 1)), *turns[2:])
        if u not in (1, d - 1):  # a twist keeps the overlaps that are 0, if the sums are cyclotomic
            exact = exact._replace(weights=[[1]] * len(exact.cosets))
        before, after = overlaps(exact), overlaps(exact.moved(matrix))
        for v, image in zip(before, transform(matrix, before, d), strict=True):
            assert (before[v] < 1e-9) == (after[image] < 1e-9)
            assert u not in (1, d - 1) or before[v] == pytest.approx(after[image])


def test_the_real_root_of_a_class_with_no_regular_root():
    gpms = Catalog().resolve("10.5.155")
    found = decide_by(methods_for(ONE_WAY, key="even_root/real"), gpms)
    assert (found.answer, found.exact) == ("yes", True)
    assert evidence_oracle.one_way(found.evidence, gpms.elements, 10) == "yes"
    assert not check(ONE_WAY, {"method": "root", "phi": found.evidence["even_phi"]}, gpms)
    for row, place, change in product(range(2), range(3), (1, 2, 10)):
        symmetry = json.loads(json.dumps(found.evidence["symmetry"]))
        symmetry[row][place] = (symmetry[row][place] + change) % 20
        assert not check(ONE_WAY, found.evidence | {"symmetry": symmetry}, gpms)


@pytest.mark.parametrize("d", [4, 5, 6, 8, 9])
def test_the_equations_that_a_symmetry_drops_follow_from_the_others(d):
    """On the fixed vectors, the kept equations must span all of them, and be independent."""
    random, seen = np.random.RandomState(d), 0
    for _ in range(6):
        points = np.unique(random.randint(d, size=(3, 2)), axis=0)
        gpms = GpmSet(d, points.tolist())
        for matrix in list(_involutions(gpms))[:3]:
            for unitary in _real_structures(matrix, d):
                given = {"symmetry": _symmetry(matrix, unitary)}
                budget = checker.Budget(given)
                symmetry = checker.Symmetry(checker.Fields(given, "it", budget), d)
                kept, every = [], []
                for x in random.standard_normal((20, 2 * d)).view(complex):
                    phi = (x + unitary @ x.conj()) / 2
                    assert symmetry.distance(phi, budget) < 1e-10 < symmetry.distance(x, budget)
                    residuals, jacobian = symmetry.equations_at(phi, points, budget)
                    rows = jacobian.view(complex)
                    assert np.allclose(rows.conj() @ unitary.T, rows)
                    kept.append(residuals[1:])
                    forms = evidence_oracle.hermitian_forms(gpms.elements, d)
                    every.append([np.vdot(phi, form @ phi).real for form in forms])
                ranks = [np.linalg.matrix_rank(m, 1e-8) for m in (every, np.hstack([kept, every]))]
                assert ranks == [len(kept[0])] * 2
                seen += 1
    assert seen > 5


def awkward(random, d, n=5):
    """A set with many differences of small order."""
    orders = [k for k in (2, 2, 2, 3, 3, 4, 4, 5, 6, 7, 8, 9, 10, 12, 16, 25) if d % k == 0] or [d]
    points, order = [(0, 0)], random.choice(orders)
    while len(set(points)) < n:
        order = random.choice([order] * 3 + [random.choice(orders), d])
        (s, t), step = random.choice(points), d // order
        points.append(((s + step * random.randrange(d)) % d, (t + step * random.randrange(d)) % d))
    return GpmSet(d, set(points))


def awkward_sets(seed, count, dimensions):
    random = Random(seed)
    sets = (
        awkward(random, random.choice(dimensions), random.choice([4, 5, 5, 5]))
        for _ in range(count)
    )
    return [gpms for gpms in sets if not detector(gpms)]


def test_awkward_sets_are_solved_on_dense_matrices():
    dimensions = [d for d in range(33, 76) if gcd(d, 30) > 1 and d not in (35, 55)]
    sets = awkward_sets(0, 900, dimensions)
    assert len(sets) > 60
    for gpms in sets:
        found = decide_by(methods_for(ONE_WAY, key="weights/five_states"), gpms)
        assert (found.answer, found.exact) == ("yes", True), gpms
        checker.check_evidence(found.evidence, "one_way", "yes", gpms.d, gpms.elements)
        phi = weights.vector(found.evidence, gpms)
        assert evidence_oracle.largest_overlap(phi, gpms.elements, gpms.d) < 1e-9
    evidence_oracle.gpm.cache_clear()


def test_five_states_get_a_proved_yes_and_a_small_certificate_in_any_dimension():
    dimensions = [*range(14, 57, 2), 15, 21, 27, 35, 49, 55, 1024, 2**19, 3**12, 5**8, 7**7]
    dimensions += [720_720, 999_999, 10**6, 2 * 499_979, 9 * 111_109]
    sets = awkward_sets(1, 700, dimensions)
    assert len(sets) > 60
    for gpms in sets:
        verdict = Catalog().distinguish(gpms)
        assert (verdict.one_way, verdict.exact) == ("yes", True), gpms
        text = json.dumps(verdict.certificate())
        assert len(text) < 100_000
        assert script_holds(json.loads(text))


@pytest.mark.parametrize("text", ["I,Z,X,X^500000,Z^500000", "I,Z,X^500000,Z^500000"])
def test_two_terms_prove_the_awkward_sets_at_the_largest_dimension(text):
    verdict = Catalog().distinguish(text, 10**6)
    certificate = verdict.certificate()
    assert (verdict.method, len(certificate["cosets"])) == ("weights", 2)
    assert len(json.dumps(certificate)) < 1000
    assert script_holds(certificate)


def test_a_lookup_has_the_theorem_without_numpy():
    script = """if True:
        import sys, catalog
        found = catalog.Catalog().lookup("I,Z,X,X^500000,Z^500000", 10**6)
        print(found.one_way, found.exact, "numpy" in sys.modules)
    """
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout.split() == ["yes", "True", "False"], done.stderr


@pytest.mark.parametrize(("d", "names"), [(14, ["phi", "alice"]), (1500, ["phi"])])
def test_a_small_certificate_still_gives_its_long_arrays_in_python(d, names):
    gpms = moved(GpmSet(d, [(0, 0), (0, 1), (1, 0), (d // 2, 0), (0, d // 2)]), d, Random(d))
    certificate = Catalog().distinguish(gpms).certificate()
    assert names[-1] not in certificate
    assert script_holds({**certificate, **{name: certificate[name] for name in names}})
    with pytest.raises(KeyError):
        certificate["locc_proof"]


def test_a_long_proof_is_replaced_by_a_short_one():
    gpms = GpmSet(40, [(0, 0), (0, 1), (0, 20), (1, 0), (20, 0)])
    long = decide_by(methods_for(ONE_WAY, name="root"), gpms)
    assert (long.method, decide_one_way(gpms, stored=long).method) == ("root", "weights")
