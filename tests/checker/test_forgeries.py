"""Each guard has a case here that it alone refuses, both as evidence and in a certificate."""

import json

import numpy as np
import pytest

from catalog import Catalog, parse_set
from catalog.locc.check import check
from catalog.locc.methods import ONE_WAY, method_of
from catalog.locc.ppt_value import ppt_bound
from catalog.locc.two_way.ppt import ppt_solution
from tests import published
from tests.helpers import first_proof, script_holds

RELEASED = json.loads((published.DATA / "certificates_0002.json").read_text())
S12, S30 = "I,Z,Z^3,X^3", "I,Z^2,X^2,X^2Z^2"
EVEN, SINGULAR = "I,Z,Z^4,X^3Z,X^6Z^4", "I,Z,Z^3,X^3,X^6"
HALF, TINY = 0.5**0.5, 2e-13
FIELDS = ("subgroup", "phi", "y", "factors", "terms", "coefficients")


def proves(method, gpms, evidence):
    return bool(check(ONE_WAY, {"method": method} | evidence, gpms))


def released(method):
    return next(each for each in RELEASED if each["method"] == method)


def evidence_of(method, **changes):
    return {key: value for key, value in released(method).items() if key in FIELDS} | changes


def certificate(text, d, method, evidence):
    """A certificate whose φ is true where possible, so that only the proof is in question."""
    found = {"d": d, "set": [list(p) for p in parse_set(text, d)]}
    answer = method_of(ONE_WAY, {"method": method}).answer
    found |= {"one_way": answer, "method": method} | evidence
    if "phi" not in found and answer == "yes":
        found["phi"] = Catalog().distinguish(text, d).certificate()["phi"]
    return found


def real(*values):
    return [[value, 0] for value in values]


def identity(*terms):
    return {"terms": [t for t, _ in terms], "coefficients": real(*(c for _, c in terms))}


def swamped():
    """A true dual plus a huge function that the Fourier transform fixes, and so cancels."""
    y = np.array(released("linear_bound")["y"])
    y[0] += 2.0**38
    return evidence_of("linear_bound", y=y.tolist())


def drowned():
    """A true identity plus two huge terms that cancel exactly."""
    found = evidence_of("polynomial")
    terms, coefficients = found["terms"], found["coefficients"]
    return {
        "terms": terms[:1] * 2 + terms,
        "coefficients": real(2.0**40, -(2.0**40)) + coefficients,
    }


def found_for(text, d, **changes):
    evidence = first_proof(parse_set(text, d)).evidence
    return {name: evidence[name] for name in evidence.keys() - {"method"}} | changes


def weights(cosets, values, subgroup=((2, 0), (0, 1))):
    """For {I, Z} at d = 2, equal weights on |0> and |1> are a proof."""
    return {"subgroup": subgroup, "cosets": cosets, "weights": values}


def cosets(points, multipliers, subgroup=((2, 0), (0, 1))):
    return {"subgroup": subgroup, "cosets": points, "multipliers": multipliers}


def unevenly():
    evidence = found_for(EVEN, 12)
    evidence["even_phi"][1][0] += 1e-15
    return evidence


def square(*factors):
    return [{"conjugated": 0, "monomials": [[0, 0, 0]], "factors": [real(*factors)]}]


TURN = [real(0, 1), real(-1, 0)]
"""With an axis too many, its product with its conjugate is broadcast, and comes to −I."""

# What each guard protects against: (set, d, method, evidence).
FORGERIES = {
    "too few states": ("I,Z", 2, "dimension", {}),
    "a vector of norm 0": ("I,Z", 2, "search", {"phi": real(0, 0)}),
    "an overlap of 1e-9": ("I,X", 2, "search", {"phi": real(1, 5e-10)}),
    "an overlap of 4e-12": ("I,X", 2, "search", {"phi": real(1, 2e-12)}),
    "a vector of another dimension": ("I,Z", 3, "search", {"phi": real(HALF, HALF)}),
    "a vector that is no number": ("I,Z", 2, "search", {"phi": real(np.nan, np.nan)}),
    "a bound for another set": ("I,Z,X", 6, "linear_bound", evidence_of("linear_bound")),
    "a bound within its rounding error": (S30, 6, "linear_bound", swamped()),
    "an identity that fails": ("I,Z", 2, "polynomial", identity(([0, 1], 1))),
    "an identity for another set": ("I,Z,X", 6, "polynomial", evidence_of("polynomial")),
    "an identity within its rounding error": (S12, 6, "polynomial", drowned()),
    "an identity made of rounding error": (
        "I,Z",
        2,
        "polynomial",
        identity(([0, 1], 1e20), ([0, 1], -1e20)),
    ),
    "an identity that uses v = 0": ("I,Z", 2, "polynomial", identity(([0, 0], 1))),
    "a square with a large error": (S12, 6, "moments", found_for(S12, 6, squares=square(9))),
    "a detector that holds a difference": ("I,Z", 4, "detector", {"subgroup": [[4, 0], [0, 1]]}),
    "a subgroup that is not maximal": ("I,Z", 4, "detector", {"subgroup": [[4, 0], [0, 4]]}),
    "a subgroup of another shape": ("I,Z", 4, "detector", {"subgroup": [[1, 0], [1, 4]]}),
    "a negative subgroup": ("I,Z", 4, "detector", {"subgroup": [[-1, 0], [0, -4]]}),
    "a fractional subgroup": ("I,Z", 4, "detector", {"subgroup": [[1, 0.5], [0, 4]]}),
    "differences that do not commute": ("I,Z,X", 3, "commuting", {}),
    "a group that is too large": ("I,Z,X", 3, "small_group", {}),
    "a singular root": (SINGULAR, 9, "root", found_for(SINGULAR, 9)),
    "a root that is no number": ("I,Z", 2, "root", {"phi": real(np.nan, np.nan)}),
    "an even root that is no number": ("I,Z", 2, "even_root", {"even_phi": real(np.inf, np.inf)}),
    "a regular point that is no root": ("I,Z", 2, "root", {"phi": real(0.71, 0.70)}),
    "an even root that is not even": (EVEN, 12, "even_root", unevenly()),
    "weights that nearly cancel": (
        "I,Z",
        2,
        "weights",
        weights([[0, 0], [1, 0]], [[10**9], [10**9 + 1]]),
    ),
    "an even vector that is no root": ("I,Z", 2, "even_root", {"even_phi": real(1, 0)}),
    "a root within its rounding error": (
        "I,Z",
        4,
        "root",
        {"phi": real(*[HALF - TINY, (2 * TINY * HALF) ** 0.5] * 2)},
    ),
    "weights that overflow": ("I,Z", 2, "weights", weights([[0, 0]], [[2**62, -(2**62)]])),
    "a square that is not positive": (
        "I,Z",
        2,
        "moments",
        identity(([0, 1], 0))
        | {"squares": [{"monomials": [[0], [1]], "conjugated": 0, "factors": [TURN]}]},
    ),
    "a block that is not positive": (
        "I,Z",
        2,
        "semidefinite_bound",
        {"y": [[0, 0]] * 2, "factors": [[TURN]] * 2},
    ),
    "cosets made of underflow": (
        "I,Z,Z^2,X,X^2",
        5,
        "cosets",
        cosets([[0, 2]] * 11, [-5.4e-323] + [5e-324] * 10, [[1, 1], [0, 5]]),
    ),
    "negative weights": ("I,Z", 2, "weights", weights([[0, 0], [1, 0]], [[-1], [-1]])),
    "weights that round to positive": (
        "I,Z^2",
        4,
        "weights",
        weights([[0, 0], [1, 0]], [[0, 1], [0, 1]], [[4, 0], [0, 1]]),
    ),
    "fractional weights": ("I,Z", 2, "weights", weights([[0, 0], [1, 0]], [[0.5], [0.5]])),
    "no weights": ("I,Z", 2, "weights", weights([], [], [[1, 0], [0, 2]])),
    "a coset twice": ("I,Z", 2, "weights", weights([[0, 0], [1, 0], [1, 1]], [[2], [1], [1]])),
    "cosets a difference apart": ("I,X", 2, "weights", weights([[0, 0], [1, 0]], [[1], [1]])),
    "fractional cosets": ("I,Z", 2, "weights", weights([[0, 0], [1, 0.5]], [[1], [1]])),
    "a coset that is not filled": ("I,Z", 2, "cosets", cosets([[1, 0]], [-1])),
    "a sum that can be 0": (
        "I,Z,Z^2,X,XZ^3,XZ^6",
        9,
        "cosets",
        cosets([[1, 0]], [-1], [[9, 0], [0, 1]]),
    ),
    "cosets within their rounding error": (
        "I,Z,X",
        2,
        "cosets",
        cosets([[1, 0], [1, 0], [1, 0]], [2.0**48, -(2.0**48), -1]),
    ),
    "an identity of endless degree": ("I,Z", 2, "polynomial", identity(([0, 1] + [0] * 80, 1))),
}


@pytest.mark.parametrize("name", FORGERIES)
def test_a_forgery_is_refused(name):
    text, d, method, evidence = FORGERIES[name]
    assert not proves(method, parse_set(text, d), evidence)
    assert not script_holds(certificate(text, d, method, evidence))


@pytest.mark.parametrize(
    ("text", "d", "method", "evidence"),
    [
        ("I,Z", 2, "search", {"phi": real(HALF, HALF)}),
        ("I,Z", 2, "root", {"phi": real(HALF, HALF)}),
        ("I,Z", 2, "weights", weights([[0, 0], [1, 0]], [[1], [1]])),
        ("I,Z,X", 2, "cosets", cosets([[1, 0]], [-1])),
        (EVEN, 12, "even_root", found_for(EVEN, 12)),
        (S12, 6, "moments", found_for(S12, 6)),
        (S30, 6, "linear_bound", evidence_of("linear_bound")),
        (S12, 6, "polynomial", evidence_of("polynomial")),
    ],
)
def test_what_the_forgeries_were_made_from_is_accepted(text, d, method, evidence):
    assert proves(method, parse_set(text, d), evidence)
    assert script_holds(certificate(text, d, method, evidence))
    assert not proves(method, parse_set(text, d), evidence | {"one_way": "yes"})


def test_forged_subsets():
    def accepted(text, subset, method, evidence):
        points = [list(point) for point in parse_set(subset, 6)]
        fields = {"subset": points, "proof": {"method": method} | evidence}
        ours = proves("subset", parse_set(text, 6), fields)
        inner = certificate(subset, 6, method, evidence)
        return ours, script_holds(certificate(text, 6, "subset", {"proof": inner}))

    true = evidence_of("linear_bound")
    assert accepted(f"{S30},X", S30, "linear_bound", true) == (True, True)
    assert accepted("I,Z,X", S30, "linear_bound", true) == (False, False)
    assert accepted("I,Z,X", "I,Z", "dimension", {}) == (False, False)
    assert accepted("I,Z,X", "I,Z", "commuting", {}) == (False, False)
    assert not check(ONE_WAY, None, parse_set("I,Z,X", 2))
    smaller_d = certificate("I,Z,X", 2, "dimension", {})
    assert not script_holds(certificate("I,Z,X", 6, "subset", {"proof": smaller_d}))


def test_forged_ppt_bounds():
    gpms = parse_set("I,Z,X", 2)
    success, factors = ppt_solution(gpms)

    def accepted(factors, bound=0.67):
        claim = {"matrix": [[1, 0], [0, 1]], "shift": [0, 0], "ppt_bound": bound}
        forged = certificate("I,Z,X", 2, "dimension", claim | {"ppt_factors": factors})
        return (ppt_bound(gpms, factors) or 1) <= bound, script_holds(forged)

    assert accepted(factors) == (True, True)
    assert accepted(factors, success - 1e-5) == (False, False)
    assert accepted([[[TURN]] * 2] * 3) == (False, False)
    assert accepted(factors[:2]) == (False, False)
    assert accepted([[[real(0), real(0)]]] * 3) == (False, False)
    assert accepted([[[real(np.nan), real(0)]]] * 3) == (False, False)
    assert ppt_bound(gpms, [[[real(0), real(0)]]] * 3) is None
    assert not accepted([[[real(0), real(0)]]] * 3, 1.0)[1]  # it leaves no room for rounding


@pytest.mark.parametrize("found", RELEASED, ids=lambda found: found["method"])
def test_certificates_of_version_0_1_still_check(found):
    assert script_holds(found)
    assert not script_holds(found | {"one_way": {"yes": "no", "no": "yes"}[found["one_way"]]})


def test_the_script_checks_the_set_and_the_map():
    assert not script_holds(certificate("I", 2, "dimension", {}) | {"d": -1})
    assert not script_holds(
        certificate("I,Z", 2, "dimension", {}) | {"set": [[0, 0], [0, 1], [0, 3]]}
    )
    assert not script_holds(
        certificate("I,Z", 2, "dimension", {}) | {"d": 1, "set": [[0, 0.5], [0, 1]]}
    )
    true = certificate(S30, 6, "linear_bound", evidence_of("linear_bound")) | {"shift": [0, 0]}
    assert script_holds(true | {"matrix": [[0, 5], [1, 0]]})
    assert not script_holds(released("linear_bound") | {"representative": [[9, 9]]})
    yes = Catalog().distinguish("S3").certificate()
    assert not script_holds(yes | {"alice": yes["alice"][::-1]})
    assert not script_holds(yes | {"phi": real(1, 0, 0, 0, 0, 0), "alice": None})
    # Both maps permute the differences. No unitary realises the first; the second is singular.
    assert not script_holds(true | {"matrix": [[0, 1], [1, 0]]})
    assert not script_holds(true | {"matrix": [[4, 0], [0, 4]]})


def test_a_certificates_own_fields_come_from_the_verdict():
    verdict = Catalog().distinguish("S30")
    verdict._evidence.update(one_way="yes", set=[[0, 0]], phi=real(1, 0, 0, 0, 0, 0))
    with pytest.raises(Exception, match="does not check"):
        verdict.certificate()
