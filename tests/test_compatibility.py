"""Certificates and pickles that version 0.3 wrote."""

import json
import pickle

import pytest

from catalog import Catalog, classify
from tests import oracle
from tests.helpers import script_holds
from tests.published import DATA

CERTIFICATES = json.loads((DATA / "certificates_0004.json").read_text())


@pytest.mark.parametrize("certificate", CERTIFICATES, ids=lambda each: each["locc_method"])
def test_a_certificate_with_a_two_way_verdict_still_checks(certificate):
    assert script_holds(certificate)
    assert not script_holds(certificate | {"locc": {"yes": "no", "no": "yes"}[certificate["locc"]]})


def test_a_pickled_verdict_still_gives_its_certificate_and_protocol():
    by_subset, by_reduction, found = pickle.loads((DATA / "records_0_3.pickle").read_bytes())
    old, new = by_subset.certificate(), Catalog().distinguish("5.5.17").certificate()
    assert script_holds(old)
    assert all(old[name] == new[name] for name in ("set", "one_way", "locc", "ppt_bound"))
    assert (by_subset.method, by_subset.locc_source, by_subset.locc_success) == (
        "subset",
        None,
        None,
    )
    assert oracle.play(by_reduction.protocol(), by_reduction.set.elements, 6) > 1 - 1e-12
    assert found.map == classify("I,Z,X^2", 6).map
