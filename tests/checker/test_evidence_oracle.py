"""The checker of certificates against an oracle of each kind of evidence, written separately."""

import json
from functools import cache
from itertools import product
from random import Random

import numpy as np
import pytest

from catalog import Catalog, checker
from catalog.locc.check import check
from catalog.locc.decide import decide_by
from catalog.locc.methods import METHODS, Question, methods_for
from tests import oracle
from tests.checker import evidence_oracle
from tests.helpers import ROOT, first_verdict, limited, moved, script_holds

RELEASED = [
    certificate
    for path in sorted((ROOT / "tests" / "data").glob("certificates_000*.json"))
    for certificate in json.loads(path.read_text())
]
ONE_WAY = {
    "dimension": ("I,Z,Z^2,X", 3),
    "detector": ("I,Z,Z^2,X", 6),
    "commuting": ("I,Z^2,X^2,X^2Z^2", 4),
    "small_group": ("I,Z^9,X^9", 18),
    "cosets": ("I,Z,Z^2,Z^3,X,XZ^3", 6),
    "subset": ("I,XZ,XZ^2,X^3Z,X^3Z^2", 5),
    "root": ("I,Z,Z^4,X^4", 8),
    "even_root": ("I,Z,Z^4,X^3Z,X^6Z^4", 12),
    "weights": ("I,Z,X^3,X^3Z,X^6Z^3", 9),
    "search": ("I,Z,Z^3,X^3,X^6", 9),
    "linear_bound": ("I,Z^2,X^2,X^2Z^2", 6),
    "semidefinite_bound": ("I,Z,X,X^3Z^4", 5),
    "moments": ("I,Z,Z^3,X^3", 6),
}
TWO_WAY = {
    "two-way reduction": ("I,Z,Z^2,Z^3,X,XZ^3", 6),
    "two-way exact_reply": ("S12", 6),
    "two-way pair_reply": ("S30", 6),
    "two-way reply": ("I,Z^2,X^2,X^6Z^6", 8),
    "two-way dimension": ("I,Z,Z^2,X", 3),
    "two-way first_move": ("5.5.17", 5),
    "two-way ppt": ("I,Z,Z^2,Z^3,Z^4,X^2", 6),
    "two-way separable": ("I,Z,X^2,X^3Z,X^3Z^4", 6),
    "two-way level 3": ("5.4.6", 5),
}
SHORT = {
    "phased weights": ("11.6.20940", 11),
    "several cosets": ("5.4.6", 5),
    "real even_root": ("10.5.155", 10),
}
EXAMPLES = ONE_WAY | SHORT | TWO_WAY | {"ppt_bound": ("5.5.17", 5)}
KINDS = [*EXAMPLES, "polynomial", "two-way subset", "two-way root in a reduction"]
KINDS += ["one_way_separable", "two-way protocol"]
LOCC_FIELDS = {"locc", "locc_method", "locc_proof"}
PPT_FIELDS = {"ppt_bound", "ppt_factors"}
# These certificates are large, so each check of them costs more.
FEWER_TRIES = {"two-way separable": 2, "two-way subset": 1, "two-way level 3": 1, "small_group": 2}


def slow_at_level_3(kinds):
    return [pytest.param(k, marks=pytest.mark.slow) if k.endswith("level 3") else k for k in kinds]


@cache
def verdict(kind):
    return (first_verdict if kind in ONE_WAY else Catalog().distinguish)(*EXAMPLES[kind])


def without(fields, names):
    return {name: value for name, value in fields.items() if name not in names}


def two_way_certificate(d, points, locc, locc_method, proof):
    """A certificate that claims nothing but the two-way verdict."""
    one_way, method = {"yes": ("unknown", "none"), "no": ("no", "two_way")}[locc]
    head = {"d": d, "set": sorted(points), "one_way": one_way, "method": method}
    head |= {"locc": locc, "locc_method": locc_method}
    return head | ({"locc_proof": proof} if proof else {})


@cache
def genuine(kind):
    """A certificate with one kind of evidence, so that no other kind can be why it is refused."""
    if kind == "polynomial":
        return next(each for each in RELEASED if each["method"] == kind)
    if kind == "two-way subset":
        part = genuine("two-way separable")
        proof = {"method": "subset", "subset": part["set"], "proof": part["locc_proof"]}
        return two_way_certificate(6, [*part["set"], [5, 0]], "no", "subset", proof)
    if kind == "two-way root in a reduction":  # with s doubled, the one part is the set itself
        part = genuine("root")
        proof = {"method": "reduction", "prime": 2, "line": [0, 1]}
        proof["parts"] = [{"method": "root", "phi": part["phi"]}]
        points = [[2 * s, t] for s, t in part["set"]]
        return two_way_certificate(16, points, "yes", "reduction", proof)
    if kind == "one_way_separable":
        gpms = Catalog().resolve("4.4.3")
        found = decide_by(methods_for(Question.ONE_WAY, name=kind), gpms).evidence
        return {"d": 4, "set": list(map(list, gpms)), "one_way": "no", **found}
    if kind == "two-way protocol":
        gpms = Catalog().resolve(*TWO_WAY["two-way reply"])
        proof = decide_by(methods_for(Question.TWO_WAY, key="protocol/2"), gpms).evidence
        return two_way_certificate(8, list(map(list, gpms)), "yes", "reply", proof)
    whole = json.loads(json.dumps(verdict(kind).certificate()))
    if kind in TWO_WAY:
        fields = ("d", "set", "locc", "locc_method", "locc_proof")
        return two_way_certificate(*map(whole.get, fields))
    return without(whole, LOCC_FIELDS | (PPT_FIELDS if kind in ONE_WAY | SHORT else set()))


def points_of(certificate):
    return sorted(map(tuple, certificate["set"]))


def evidence_of(kind):
    return genuine(kind).get("locc_proof", {"method": "dimension"} if kind in TWO_WAY else None)


@pytest.mark.parametrize("kind", slow_at_level_3(KINDS))
def test_both_accept_a_genuine_certificate(kind):
    certificate = genuine(kind)
    method = {"two-way level 3": "separable", "ppt_bound": "cosets"}.get(kind, kind.split()[-1])
    assert (evidence_of(kind) or certificate)["method"] == method
    assert script_holds(certificate)
    assert evidence_oracle.holds(certificate)


@pytest.mark.parametrize("method", METHODS, ids=lambda method: f"{method.question} {method.key}")
def test_every_kind_of_evidence_has_a_part_in_the_oracle_and_an_example_here(method):
    parts = {
        ("one_way", "yes"): evidence_oracle.ONE_WAY_YES,
        ("one_way", "no"): evidence_oracle.ONE_WAY_NO,
        ("locc", "yes"): evidence_oracle.TWO_WAY_YES,
        ("locc", "no"): evidence_oracle.TWO_WAY_NO | evidence_oracle.BOUNDS,
    }
    assert method.name in parts[method.question, method.answer]
    assert ("two-way " if method.question == "locc" else "") + method.name in KINDS


def test_the_checker_reads_no_kind_of_evidence_that_the_table_lacks():
    read = {("one_way", name) for name in checker.YES | checker.NO}
    read |= {("locc", name) for checks in checker.TWO_WAY.values() for name in checks}
    assert read == {(method.question, method.name) for method in METHODS}


@pytest.mark.parametrize("label", ["4.4.3", "3.4.1"])
def test_the_ends_of_the_intervals_are_the_same(label):
    with limited(success_work=(10**7,) * 3):
        certificate = Catalog().distinguish(label, success=True).certificate()
    assert evidence_oracle.holds(certificate)
    ends = [name.removesuffix("_proof") for name in certificate if name.endswith("_proof")]
    assert len(ends) > 2 or label == "3.4.1"
    for end in set(ends) - {"locc"}:
        better = certificate[end] + (2e-6 if "success" in end else -2e-6)
        assert not evidence_oracle.holds(certificate | {end: better}), end


def test_the_oracle_accepts_every_released_certificate():
    assert {evidence_oracle.holds(certificate) for certificate in RELEASED} == {True}


@pytest.mark.parametrize("kind", sorted(EXAMPLES.keys() - {"two-way level 3"}))
def test_the_oracle_accepts_a_whole_certificate_for_an_equivalent_set(kind):
    gpms = verdict(kind).set
    other = moved(gpms, oracle.commutator_order(gpms.elements, gpms.d), Random(kind))
    assert evidence_oracle.holds(Catalog().distinguish(other).certificate())


@pytest.mark.parametrize("kind", slow_at_level_3(["dimension", "ppt", "separable", "level 3"]))
def test_the_bound_on_success_is_the_same(kind):
    kind = f"two-way {kind}"
    found = verdict(kind)
    bound = evidence_oracle.success_bound(evidence_of(kind), points_of(genuine(kind)), found.d)
    quoted = check(Question.TWO_WAY, evidence_of(kind), found.set).bound
    assert bound - 1e-12 <= quoted < bound + 2e-6  # it has six places, and is rounded up
    assert found.locc_bound <= quoted


def test_a_subset_passes_on_its_share_of_the_failure():
    whole, kind = genuine("two-way subset"), "two-way separable"
    part = check(Question.TWO_WAY, evidence_of(kind), verdict(kind).set)
    bound = evidence_oracle.success_bound(whole["locc_proof"], points_of(whole), 6)
    assert 1 - bound == pytest.approx((1 - part.bound) * 5 / 6, abs=2e-6)


def test_the_least_ppt_bound_that_holds_is_the_same():
    certificate = genuine("ppt_bound")
    least = float(evidence_oracle.ppt_bound(certificate, points_of(certificate), 5))
    for holds in (script_holds, evidence_oracle.holds):
        assert holds(certificate | {"ppt_bound": least + 1e-9})
        assert not holds(certificate | {"ppt_bound": least - 1e-12})


def test_the_error_of_a_numerical_reply_is_the_same():
    certificate = genuine("two-way reply")
    proof = certificate["locc_proof"]
    points = evidence_oracle.image(proof, points_of(certificate), 8)
    error = evidence_oracle.reply_error(proof, points, 8)
    assert error <= verdict("two-way reply").locc_error < 10 * error


def rivals(d, n, **opposite):
    """Stored sets with the opposite verdict, of this size if there are any."""
    stored = {(family.d, family.n) for family in Catalog().families()}
    for size in (n, n + 1, n - 1):
        if (d, size) in stored and (found := list(Catalog().classes(d, size, limit=6, **opposite))):
            return [list(map(tuple, record.representative)) for record in found]
    return [[(0, t) for t in range(d)] + [(1, 0)]]  # more than d states are a no


@pytest.mark.parametrize("kind", slow_at_level_3(KINDS))
def test_the_oracle_refuses_the_evidence_for_a_set_with_the_opposite_verdict(kind):
    certificate, proof = genuine(kind), evidence_of(kind)
    d, n = certificate["d"], len(certificate["set"])
    field = "locc" if proof else "one_way"
    for points in rivals(d, n, **{field: {"yes": "no", "no": "yes"}[certificate[field]]}):
        if proof:
            assert evidence_oracle.two_way(proof, points, d) is None
        elif kind == "ppt_bound":
            assert evidence_oracle.ppt_bound(certificate, points, d) >= 1
        else:
            assert evidence_oracle.one_way(certificate, points, d) is None


def test_a_numerical_yes_has_overlaps_as_small_as_the_manual_says():
    certificate = genuine("search")
    phi = evidence_oracle.complex_array(certificate["phi"])
    assert evidence_oracle.largest_overlap(phi, points_of(certificate), 9) < 1e-12


def test_a_vector_at_a_singular_root_proves_nothing():
    relabelled = genuine("search") | {"method": "root"}
    assert not evidence_oracle.holds(relabelled)
    assert not script_holds(relabelled)


@pytest.mark.parametrize(("kind", "d"), [("5.5.17", 5), ("I,Z,X^2,X^2Z^2", 4)])
def test_both_allow_the_same_maps(kind, d):
    """The first move settles every image of these sets, so only the map can be at fault."""
    points = [list(gpm) for gpm in Catalog().resolve(kind, d)]
    outcomes = set()
    for a, b in product(range(d), repeat=2):
        proof = {"method": "first_move", "matrix": [[a, b], [1, 1]], "shift": [b, 1]}
        certificate = two_way_certificate(d, points, "no", "first_move", proof)
        outcomes.add((script_holds(certificate), evidence_oracle.holds(certificate)))
    assert outcomes == {(True, True), (False, False)}


def numeric_fields(value, path=()):
    """The path to each field of numbers in the evidence, however deeply proofs are nested."""
    if isinstance(value, list) and value and isinstance(value[0], dict):
        value = dict(enumerate(value))
    if isinstance(value, dict):
        for key in without(value, {"d", "set", "representative", "level"}):
            yield from numeric_fields(value[key], (*path, key))
    elif not isinstance(value, str) and value != []:
        yield path


def field_at(value, path):
    return field_at(value[path[0]], path[1:]) if path else value


def replaced(value, path, new):
    if not path:
        return new
    copy = value.copy()
    copy[path[0]] = replaced(value[path[0]], path[1:], new)
    return copy


def numbers_in(value):
    return [x for item in value for x in numbers_in(item)] if isinstance(value, list) else [value]


def with_numbers(certificate, path, numbers):
    """The certificate with other numbers in one field, which keeps its shape."""
    supply = iter(np.asarray(numbers).tolist())

    def refill(value):
        return [refill(item) for item in value] if isinstance(value, list) else next(supply)

    return replaced(certificate, path, refill(field_at(certificate, path)))


def with_a_point_moved(certificate, random):
    """The same evidence for a set that differs in one point."""
    d, points = certificate["d"], certificate["set"]
    new = random.choice([list(v) for v in product(range(d), repeat=2) if list(v) not in points])
    points = sorted([*random.sample(points, len(points) - 1), new])
    if "representative" in certificate:
        image = evidence_oracle.image(certificate, points, d) or points
        certificate = certificate | {"representative": [list(v) for v in image]}
    return certificate | {"set": points}


def whole_changes(certificate, path, random, tries):
    """A field of whole numbers doubled, and with one number changed."""
    numbers = np.array(numbers_in(field_at(certificate, path)))
    yield with_numbers(certificate, path, 2 * numbers)
    for _ in range(tries):
        changed, k = numbers.copy(), random.randrange(len(numbers))
        changed[k] += random.choice([1, -1, random.randrange(certificate["d"]) - numbers[k]])
        yield with_numbers(certificate, path, changed)


def noise(size, random):
    return np.random.default_rng(random.randrange(2**32)).normal(size=size)


def real_changes(certificate, path, random, tries):
    """A real field with noise, and shrunk, each by about the most that the checker accepts.

    A checker that is only a little too lenient differs from the oracle only near that limit.
    """
    numbers = np.array(numbers_in(field_at(certificate, path)))
    for direction in (noise(len(numbers), random), -numbers)[:tries]:
        low, high = -16, 0
        for _ in range(2 * tries):
            middle = (low + high) / 2
            changed = with_numbers(certificate, path, numbers + 10**middle * direction)
            low, high = (middle, high) if script_holds(changed) else (low, middle)
        yield with_numbers(certificate, path, numbers + 10**low * direction)


def is_real(certificate, path):
    return any(isinstance(x, float) for x in numbers_in(field_at(certificate, path)))


def small_changes(certificate, random, tries):
    if certificate.get("locc_method") == "dimension":  # it has no other number that matters
        yield certificate | {"d": certificate["d"] + 1}
    for _ in range(tries):
        yield with_a_point_moved(certificate, random)
    for path in numeric_fields(certificate):
        changes = real_changes if is_real(certificate, path) else whole_changes
        yield from changes(certificate, path, random, tries)


@pytest.mark.parametrize("kind", slow_at_level_3(KINDS))
def test_what_the_checker_accepts_after_a_small_change_the_oracle_accepts(kind):
    certificate, accepted, refused = genuine(kind), [], []
    for changed in small_changes(certificate, Random(kind), FEWER_TRIES.get(kind, 4)):
        if changed != certificate:
            (accepted if script_holds(changed) else refused).append(changed)
    assert accepted
    assert [k for k, changed in enumerate(accepted) if not evidence_oracle.holds(changed)] == []
    assert not all(map(evidence_oracle.holds, refused))


WITH_REALS = [
    "real even_root",
    "root",
    "even_root",
    "search",
    "linear_bound",
    "semidefinite_bound",
    "moments",
]
WITH_REALS += ["polynomial", "ppt_bound", "two-way reply", "two-way ppt", "two-way separable"]


@pytest.mark.parametrize("kind", WITH_REALS)
def test_the_oracle_reads_every_real_field(kind):
    certificate, random = genuine(kind), Random(kind)
    paths = [path for path in numeric_fields(certificate) if is_real(certificate, path)]
    assert paths
    for path in paths:
        spoilt = -abs(noise(len(numbers_in(field_at(certificate, path))), random))
        assert not evidence_oracle.holds(with_numbers(certificate, path, spoilt)), path
