"""Genuine certificates and evidence, altered at random. Whatever a checker accepts must be true.

The truth is the shipped verdict of the set that the altered certificate is about.
ALTERATIONS=5000 runs a long version.
"""

import json
import os
from copy import deepcopy
from functools import cache
from random import Random

import pytest

from catalog import Catalog, GpmSet
from catalog.locc.check import check
from catalog.locc.decide import decide_one_way
from catalog.locc.methods import ONE_WAY, methods_for
from catalog.locc.ppt_value import ppt_bound
from tests import published
from tests.helpers import first_proof, first_verdict, script_holds

ALTERATIONS = int(os.environ.get("ALTERATIONS", "150"))
STORED = [
    ("dimension", "I,Z,X,XZ", 2),
    ("detector", "I,Z,Z^2,X", 6),
    ("commuting", "I,Z^2,X^2,X^2Z^2", 4),
    ("small_group", "I,Z^9,X^9", 18),
    ("cosets", "I,Z,Z^2,Z^3,X,XZ^3", 6),
    ("subset", "I,XZ,XZ^2,X^3Z,X^3Z^2", 5),
    ("root", "I,Z,Z^4,X^4", 8),
    ("even_root", "I,Z,Z^4,X^3Z,X^6Z^4", 12),
    ("linear_bound", "I,Z^2,X^2,X^2Z^2", 6),
    ("weights", "I,Z,X^3,X^3Z,X^6Z^3", 9),
    ("semidefinite_bound", "I,Z,X,X^3Z^4", 5),
    ("moments", "I,Z,Z^3,X^3", 6),
    ("search", "I,Z,Z^3,X^3,X^6", 9),
]
ODD_VALUES = [None, True, "1", "", [], {}, [[]], float("nan"), float("inf"), -float("inf")]
ODD_VALUES += [1e308, 10**400, [1], [[0, 0]], {"d": 2}]
NUMBERS = [0, 1, -1, 2, 0.5, 5e-324, -1e-300, 1e-17, 2**31, 2**53, 2**63, -(2**63), 2**64, 1e25]


def places(value, path=()):
    """The path to every part of a JSON value, but to only the ends of a long list."""
    yield path
    if isinstance(value, dict):
        for key in value:
            yield from places(value[key], (*path, key))
    elif isinstance(value, list):
        for key in sorted({0, len(value) - 1} if value else ()):
            yield from places(value[key], (*path, key))


def changed_at(value, path, change):
    if not path:
        return change(deepcopy(value))
    copy = value.copy()
    copy[path[0]] = changed_at(value[path[0]], path[1:], change)
    return copy


def scaled(value, factor):
    if isinstance(value, list):
        return [scaled(item, factor) for item in value]
    return value * factor if type(value) in (int, float) and abs(value) < 1e300 else value


def altered(value, random):
    """Alter a random part of a JSON value."""

    def change(part):
        ways = [
            random.choice(ODD_VALUES),
            random.choice(NUMBERS),
            [part],
            [part] * random.randrange(2, 6),
            scaled(part, random.choice(NUMBERS)),
            scaled(part, random.choice([-1, 1.0, 1.001, 1e-160, 1e15])),
        ]
        if isinstance(part, list) and part:
            ways += [part[0], part[1:], part[:1], part[::-1], part + part[:1], part * 2]
            if all(isinstance(row, list) for row in part):
                ways.append([entry for row in part for entry in row])
                ways.append([list(column) for column in zip(*part, strict=False)])
        if isinstance(part, dict) and part:
            lost = random.choice(sorted(part))
            extra = random.choice(["matrix", "shift", "phi", "squares", "ppt_bound", "note"])
            ways = [{k: v for k, v in part.items() if k != lost}, part | {extra: part[lost]}, *ways]
        return random.choice(ways)

    return changed_at(value, random.choice(list(places(value))), change)


@cache
def stored_verdict(gpms):
    return Catalog().lookup(gpms)


@cache
def rivals(d, n, one_way):
    """Sets of this dimension, of about this size, whose stored verdict is the opposite."""
    opposite = {"yes": "no", "no": "yes"}[one_way]
    stored = {(family.d, family.n) for family in Catalog().families()}
    found = [
        record.representative
        for size in (2, n, n + 1)
        if (d, size) in stored
        for record in Catalog().classes(d, size, one_way=opposite, limit=6)
    ]
    return found or [GpmSet(d, [(0, t) for t in range(d)] + [(1, 0)])]


def genuine_certificates():
    released = json.loads((published.DATA / "certificates_0002.json").read_text())
    return [first_verdict(text, d).certificate() for _, text, d in STORED] + released


CERTIFICATES = genuine_certificates()


def test_there_is_a_certificate_of_every_method():
    assert {each["method"] for each in CERTIFICATES} == {m.name for m in methods_for(ONE_WAY)} - {
        "one_way_separable"
    }
    assert all(map(script_holds, CERTIFICATES))


@pytest.mark.parametrize("genuine", CERTIFICATES, ids=lambda each: each["method"])
def test_an_altered_certificate_is_refused_or_true(genuine):
    random = Random(str(genuine["set"]))
    others = rivals(genuine["d"], len(genuine["set"]), genuine["one_way"])
    for _ in range(ALTERATIONS):
        forged = genuine
        if random.random() < 0.5:
            forged = forged | {"set": [list(gpm) for gpm in random.choice(others)]}
            forged.pop("representative", None)
        for _ in range(random.choice([1, 1, 2, 3])):
            forged = altered(forged, random)
        if script_holds(forged):
            truth = stored_verdict(GpmSet(forged["d"], forged["set"]))
            assert truth.one_way == forged["one_way"], forged
            assert forged.get("ppt_bound", 1) >= (truth.ppt_success or 0) - 1e-6, forged


@pytest.mark.parametrize(("method", "text", "d"), STORED)
def test_altered_evidence_is_refused_or_true(method, text, d):
    random, gpms = Random(text), Catalog().lookup(text, d).u_representative
    verdict = first_proof(gpms)
    assert verdict.method == method
    others = rivals(d, gpms.n, verdict.answer)
    for _ in range(ALTERATIONS):
        evidence = altered(verdict.evidence, random)
        evidence = altered(evidence, random) if random.random() < 0.3 else evidence
        assert not check(ONE_WAY, evidence, random.choice(others)), evidence


def wrong_forms(value):
    """Every part of a value in turn: nested once more, and with each number as another type."""
    for path in places(value):
        yield changed_at(value, path, lambda part: [part])
        part = value
        for key in path:
            part = part[key]
        if type(part) in (int, float):
            forms = [str(part), bool(part), float("nan"), 10**400]
            yield from (changed_at(value, path, lambda _, form=form: form) for form in forms)
        if isinstance(part, dict):
            yield changed_at(value, path, lambda fields: fields | {"note": 0})


@pytest.mark.parametrize("genuine", CERTIFICATES, ids=lambda each: each["method"])
def test_the_script_refuses_every_field_in_a_wrong_form(genuine):
    assert [forged for forged in wrong_forms(genuine) if script_holds(forged)] == []


@pytest.mark.parametrize(("method", "text", "d"), STORED)
def test_the_package_refuses_every_field_in_a_wrong_form(method, text, d):
    gpms = Catalog().lookup(text, d).u_representative
    forms = wrong_forms(first_proof(gpms).evidence)
    assert [forged for forged in forms if check(ONE_WAY, forged, gpms)] == []


@pytest.mark.parametrize("label", ["5.4.6", "S30", "8.4.23", "9.5.299", "10.5.155", "11.6.20940"])
def test_altered_short_proofs_and_real_roots_are_refused_or_true(label):
    random, gpms = Random(label), Catalog().resolve(label)
    verdict = decide_one_way(gpms)
    others = rivals(gpms.d, gpms.n, verdict.answer)
    for _ in range(ALTERATIONS):
        evidence = altered(verdict.evidence, random)
        assert not check(ONE_WAY, evidence, random.choice(others)), evidence


def test_altered_ppt_factors_never_bound_below_the_stored_value():
    verdict, random = Catalog().distinguish("5.5.17"), Random(0)
    gpms, factors = verdict.u_representative, verdict.certificate()["ppt_factors"]
    assert not any(ppt_bound(gpms, forged) for forged in wrong_forms(factors))
    for _ in range(ALTERATIONS):
        assert (ppt_bound(gpms, altered(factors, random)) or 1) >= verdict.ppt_success - 1e-6


def test_a_shift_cannot_move_each_point_by_itself():
    """Four powers of Z are a yes. A shift for each point would take them to the witness."""
    genuine = Catalog().distinguish(Catalog().threshold(5).witness).certificate()
    shifts = [[s, t - k] for k, (s, t) in enumerate(genuine["representative"])]
    forged = {"set": [[0, k] for k in range(4)], "matrix": [[1, 0], [0, 1]], "shift": shifts}
    assert not script_holds(genuine | forged)
