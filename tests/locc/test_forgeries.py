"""Each guard in the two checkers has a case here that it alone refuses."""

import json

import numpy as np
import pytest

from catalog import Catalog, parse_set
from catalog.locc.evidence import proves
from catalog.locc.methods import VERDICTS
from tests import published
from tests.helpers import script_holds

RELEASED = json.loads((published.DATA / "certificates_0002.json").read_text())
S12, S30 = "I,Z,Z^3,X^3", "I,Z^2,X^2,X^2Z^2"
HALF = 0.5**0.5
FIELDS = ("subgroup", "phi", "y", "factors", "terms", "coefficients")


def released(method):
    return next(each for each in RELEASED if each["method"] == method)


def evidence_of(method, **changes):
    return {key: value for key, value in released(method).items() if key in FIELDS} | changes


def certificate(text, d, method, evidence):
    head = {"d": d, "set": [list(p) for p in parse_set(text, d)], "matrix": [[1, 0], [0, 1]]}
    return head | {"one_way": VERDICTS[method][0], "method": method} | evidence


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


# What each guard protects against: (set, d, method, evidence).
FORGERIES = {
    "too few states": ("I,Z", 2, "dimension", {}),
    "a vector of norm 0": ("I,Z", 2, "search", {"phi": real(0, 0)}),
    "an overlap of 1e-9": ("I,X", 2, "search", {"phi": real(1, 5e-10)}),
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
    "an identity of endless degree": ("I,Z", 2, "polynomial", identity(([0, 1] + [0] * 80, 1))),
}


@pytest.mark.parametrize("name", FORGERIES)
def test_both_checkers_refuse(name):
    text, d, method, evidence = FORGERIES[name]
    assert not proves(method, parse_set(text, d), evidence)
    assert not script_holds(certificate(text, d, method, evidence))


@pytest.mark.parametrize(
    ("text", "d", "method", "evidence"),
    [
        ("I,Z", 2, "search", {"phi": real(HALF, HALF)}),
        (S30, 6, "linear_bound", evidence_of("linear_bound")),
        (S12, 6, "polynomial", evidence_of("polynomial")),
    ],
)
def test_both_accept_what_the_forgeries_were_made_from(text, d, method, evidence):
    assert proves(method, parse_set(text, d), evidence)
    assert script_holds(certificate(text, d, method, evidence))
    assert not proves(method, parse_set(text, d), evidence | {"one_way": "yes"})


@pytest.mark.parametrize(
    ("text", "d", "subgroup"),
    [
        ("I,Z", 4, [[4, 0], [0, 1]]),  # it holds a difference
        ("I,Z", 4, [[4, 0], [0, 4]]),  # it is not maximal
        ("I,Z", 4, [[1, 0], [1, 4]]),
        ("I,Z", 4, [[-1, 0], [0, -4]]),
        ("I,X,Y,Z", 2, [[1, 0.5], [0, 2]]),
    ],
)
def test_a_false_detector(text, d, subgroup):
    assert not proves("detector", parse_set(text, d), {"subgroup": subgroup})


def test_differences_that_do_not_commute():
    assert not proves("commuting", parse_set("I,X,Y,Z", 2), {})


@pytest.mark.parametrize("found", RELEASED, ids=lambda found: found["method"])
def test_certificates_of_version_0_1_still_check(found):
    assert script_holds(found)
    assert not script_holds(found | {"one_way": {"yes": "no", "no": "yes"}[found["one_way"]]})


def test_the_script_checks_the_set_and_the_map():
    assert not script_holds(
        certificate("I,Z", 2, "dimension", {}) | {"set": [[0, 0], [0, 1], [0, 3]]}
    )
    assert not script_holds(
        certificate("I,Z", 2, "dimension", {}) | {"d": 1, "set": [[0, 0.5], [0, 1]]}
    )
    true = certificate(S30, 6, "linear_bound", evidence_of("linear_bound"))
    # Both maps permute the differences. No unitary realises the first; the second is singular.
    assert not script_holds(true | {"matrix": [[0, 1], [1, 0]]})
    assert not script_holds(true | {"matrix": [[4, 0], [0, 4]]})


def test_a_certificates_own_fields_come_from_the_verdict():
    verdict = Catalog().distinguish("S30")
    verdict._evidence.update(one_way="yes", set=[[0, 0]], phi=real(1, 0, 0, 0, 0, 0))
    with pytest.raises(Exception, match="does not check"):
        verdict.certificate()
