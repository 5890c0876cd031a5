import runpy
from math import comb

import pytest

from catalog import InputError, count
from catalog.generate import counting
from catalog.generate.burnside import clifford_class_count
from tests import oracle, published
from tests.helpers import ROOT


@pytest.mark.parametrize(("d", "n"), published.COUNTS)
def test_every_reference_count(d, n):
    found = count(d, n)
    assert (found.clifford_class_count, found.u_class_count) == published.COUNTS[d, n]


@pytest.mark.parametrize("d", [2, 3, 4])
def test_burnside_matches_brute_force_for_every_n(d):
    for n in range(1, d * d + 1):
        assert clifford_class_count(d, n) == len(oracle.family(d, n, "clifford"))


@pytest.mark.parametrize(
    ("d", "n"), [(18, 5), (24, 4), (27, 4), (30, 4), (32, 4), (36, 4), (180, 3)]
)
def test_the_two_methods_agree(d, n, monkeypatch):
    by_lemma = count(d, n)
    monkeypatch.setattr(counting, "burnside_seconds", lambda d: 10**9)
    listed = count(d, n)
    assert (by_lemma.method, listed.method) == ("burnside", "enumeration")
    assert by_lemma.clifford_class_count == listed.clifford_class_count
    assert by_lemma.u_class_count == listed.u_class_count


def test_any_n_up_to_dimension_32():
    """Few large sets have a symmetry, so the count is just above the sets over the group."""
    free = comb(1024, 512) // (1024 * len(oracle.matrices(32, 32)))
    assert 0 < count(32, 512).clifford_class_count - free < free // 10**60


def test_large_dimensions_are_enumerated():
    assert (count(10**6, 2).u_class_count, count(10**6, 2).method) == (48, "enumeration")
    assert count(10**6, 1).u_class_count == 1


def test_what_is_out_of_reach_is_never_guessed(cli, records):
    (row,) = records("count", "--d", 32, "--n", 10)
    assert row["u_class_count"] is None
    assert row["clifford_class_count"] > 0
    assert "not known" in cli("count", "--d", 32, "--n", 10).err
    for d, n in [(999983, 5), (30030, 256)]:
        with pytest.raises(InputError, match="out of reach"):
            count(d, n)


def test_the_reference_counts_can_be_made_again():
    script = runpy.run_path(str(ROOT / "scripts" / "reference_counts.py"))
    lines = script["lines"](9)
    assert "8,6,3672,3670" in lines
    assert lines == (published.DATA / "counts.csv").read_text().splitlines()[: len(lines)]
