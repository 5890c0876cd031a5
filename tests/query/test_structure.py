"""Differences, detectors and containment, against brute force."""

import logging
from functools import cache
from itertools import combinations, islice
from random import Random

import pytest
from hypothesis import given, settings

import catalog
from catalog import Catalog, GpmSet, InputError
from catalog.algebra.classes import describe
from tests import oracle
from tests.helpers import SHIPPED, gpm_sets, sql


@settings(max_examples=150)
@given(gpm_sets([2, 3, 4, 6, 8, 9, 12, 16, 18]))
def test_the_structure_of_a_set_is_that_of_brute_force(gpms):
    d = gpms.d
    assert list(catalog.differences(gpms)) == sorted(oracle.differences(gpms, d))
    groups = [oracle.generated(each, d) for each in catalog.detectors(gpms)]
    assert (set(groups), len(groups)) == (oracle.detectors(gpms, d), len(set(groups)))
    for generators, group in zip(catalog.detectors(gpms), groups, strict=True):
        is_cyclic = any(oracle.generated([v], d) == group for v in group)
        assert len(generators) == 2 - is_cyclic
    assert list(catalog.discriminant_set(gpms)) == oracle.discriminant(gpms, d)
    for v, w in zip(
        sorted(gpms, key=lambda v: (v.s, -v.t % d)), catalog.mirror_image(gpms), strict=True
    ):
        assert oracle.proportional(oracle.gpm(v, d).conj(), oracle.gpm(w, d))


def test_only_one_class_of_six_four_is_a_yes_with_no_detector():
    """arXiv:2504.11747, its abstract."""
    yeses = Catalog().classes(6, 4, one_way="yes")
    assert sum(not any(catalog.detectors(each.representative)) for each in yeses) == 1
    query = "SELECT count(*) FROM classes WHERE d = 6 AND n = 4 AND one_way = 'yes'"
    assert sql(SHIPPED, f"{query} AND detector_count = 0") == [(1,)]


def test_the_counts_are_the_same_throughout_a_class_that_splits():
    query = "SELECT d, representative, difference_count, detector_count FROM classes"
    rows = sql(SHIPPED, f"{query} WHERE clifford_class_count > 1")
    assert len(rows) > 50
    for d, text, *counts in rows:
        for gpms in describe(catalog.parse_set(text, d))[0]:
            assert [len(catalog.differences(gpms)), len([*catalog.detectors(gpms)])] == counts


def test_the_largest_dimension_streams():
    d = 10**6
    first = list(islice(catalog.detectors("I,Z,X", d), 3))
    assert len(set(first)) == 3
    for generators in first:  # each difference fails to commute with some generator
        for x, y in ((0, 1), (1, 0), (1, -1)):
            assert any((s * y - t * x) % d for s, t in generators)
    for s, t in islice(catalog.discriminant_set("I,Z,X^{d/2}", d), 5):
        assert s % 2 == t % 2 == 1 or (s and t % 2)
    every_line = "I,Z^{d/2},X^{d/2}"  # each point commutes with one of its differences
    assert list(catalog.discriminant_set(every_line, d)) == []
    assert list(catalog.detectors(every_line, d)) == []


@cache
def least(points, d):
    return min(oracle.orbit(points, d))


def subclasses(gpms, size):
    return {least(points, gpms.d) for points in combinations(map(tuple, gpms), size)}


@pytest.fixture(params=["stored", "computed"])
def library(request, db):
    if request.param == "computed":
        Catalog(db).build(2, 1)
    return Catalog(db if request.param == "computed" else None)


@pytest.mark.parametrize(
    ("d", "n", "size"), [(6, 4, 3), (6, 5, 2), (4, 6, 4), (5, 4, 4), (4, 3, 4)]
)
def test_contains_and_inside(library, d, n, size):
    records, random = list(library.classes(d, n)), Random(n)
    for other in random.sample(list(library.classes(d, size)), 2):
        key = least(tuple(map(tuple, other.representative)), d)
        expected = [r.label for r in records if key in subclasses(r.representative, size)]
        assert [r.label for r in library.classes(d, n, contains=other.label)] == expected
    for larger in random.sample(records, 2):
        inside = subclasses(larger.representative, size)
        found = library.classes(d, size, inside=larger.representative)
        assert sorted(least(tuple(map(tuple, r.representative)), d) for r in found) == sorted(
            inside
        )


def test_a_twist_of_the_smaller_set_counts():
    """With d = 9 and d = 16 some triples split, and their Clifford classes extend differently."""
    library = Catalog()
    for d in (9, 16):
        for inner in library.classes(d, 3, split=True):
            query = "SELECT label FROM subclasses WHERE subclass_label = ?"
            found = {r.label for r in library.classes(d, 4, contains=inner.representative)}
            assert found == {label for (label,) in sql(SHIPPED, query, inner.label)}


def test_an_indexed_family_is_not_generated_for_a_few_classes():
    library, gpms = Catalog(), GpmSet(22, [(0, 0), (0, 1), (1, 0), (3, 5), (7, 9), (8, 1), (9, 4)])
    expected = {library.lookup(set(gpms) - {each}, 22).u_label for each in gpms}
    assert {record.label for record in library.classes(22, 6, inside=gpms)} == expected
    with pytest.raises(InputError, match="at most 10,000,000 are classified"):
        library.classes(200, 5, inside="I,Z,...,Z^{d-1}")


@pytest.mark.parametrize(("d", "n"), [(2, 3), (3, 5), (4, 5), (5, 5), (6, 4), (8, 4)])
def test_minimal_classes(library, d, n):
    shipped = Catalog()

    def is_minimal(gpms):
        sizes = range(1, n)
        subsets = (points for size in sizes for points in combinations(gpms, size))
        return all(shipped.lookup(points, d).one_way == "yes" for points in subsets)

    expected = [
        r.label for r in shipped.classes(d, n, one_way="no") if is_minimal(r.representative)
    ]
    assert [record.label for record in library.classes(d, n, minimal=True)] == expected
    query = "SELECT label FROM classes WHERE d = ? AND n = ? AND minimal ORDER BY rank"
    assert [label for (label,) in sql(SHIPPED, query, d, n)] == expected


def test_a_subset_with_no_verdict_is_reported_and_not_taken_for_a_yes(db, limit, caplog):
    Catalog(db).build(2, 1)
    limit(bounds_d=0, cubic_d=0, quartic_d=0, coset_subgroups=0, starts=0, alphabets_d=0)
    real = [record.label for record in Catalog().classes(5, 5, minimal=True)]
    with caplog.at_level(logging.INFO, "catalog"):
        found = [record.label for record in Catalog(db).classes(5, 5, minimal=True)]
    assert set(found) <= set(real)
    assert "Not listed, as a subset's verdict is unknown" in caplog.text
