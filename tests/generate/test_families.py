from itertools import chain, pairwise
from math import comb

import pytest

from catalog import Catalog, classify, parse_set
from catalog.generate import orderly
from catalog.generate.batches import family_batches
from catalog.system.runners import local_runner
from tests import oracle, published
from tests.helpers import without_verdicts


def generated(d, n, after=None, jobs=2):
    """Each U class's Clifford representatives and facts."""
    with local_runner(jobs) as runner:
        return [
            ([first, *batch.splits.get(place, [])], batch.facts[place])
            for batch in family_batches(d, n, runner, after)
            for place, first in enumerate(batch.representatives)
        ]


def test_table_one_in_order():
    assert [texts for texts, _ in generated(6, 4)] == [[text] for text in published.TABLE_I]


@pytest.mark.parametrize(
    ("d", "n"), [key for key, (c, _) in published.COUNTS.items() if c < 600_000]
)
@pytest.mark.slow
def test_class_counts_and_sizes(d, n):
    classes = generated(d, n)
    assert (sum(len(texts) for texts, _ in classes), len(classes)) == published.COUNTS[d, n]
    assert sum(facts.size for _, facts in classes) == comb(d * d - 1, n - 1)


@pytest.mark.parametrize("p", [3, 5, 7, 11, 13])
def test_triples_in_prime_squares_follow_the_formula_of_arxiv_1711_06026(p):
    assert len(generated(p * p, 3)) == 5 * p * p // 6 + (p - 2 + (-1) ** (p // 3) * 2 * p) // 6 + 3


@pytest.mark.parametrize(("d", "divisors"), [(2, 2), (12, 6), (97, 2), (10**6, 49)])
def test_pairs_have_a_class_for_each_proper_divisor(d, divisors):
    assert len(generated(d, 2)) == divisors - 1


@pytest.mark.parametrize(("d", "n"), [(5, 1), (2, 4), (3, 8), (4, 5), (4, 13), (6, 4), (16, 3)])
def test_families_match_brute_force(d, n):
    classes = generated(d, n)
    u = [(parse_set(texts[0], d).elements, facts.size) for texts, facts in classes]
    clifford = [
        (parse_set(text, d).elements, facts.clifford_size)
        for texts, facts in classes
        for text in texts
    ]
    assert u == oracle.family(d, n, "u")
    assert sorted(clifford) == oracle.family(d, n, "clifford")


@pytest.mark.parametrize(("d", "n"), [(30, 3), (30, 4), (210, 3), (900, 3), (8, 6)])
@pytest.mark.slow
def test_the_kernels_agree_with_the_search(d, n):
    classes = generated(d, n)
    assert sum(facts.size for _, facts in classes) == comb(d * d - 1, n - 1)
    for (first, *_), facts in classes:
        found = classify(first, d)
        assert (str(found.representative), found.size) == (first, facts.size)
        assert (found.invariants.a, found.invariants.b) == (facts.a, facts.b)


@pytest.mark.parametrize("gaps", [0, 1, 3, 4])
def test_nearly_full_sets_have_as_many_classes_as_their_complements(gaps):
    classes = generated(7, 49 - gaps)
    assert len(classes) == published.COUNTS.get((7, gaps), (1, 1))[1]
    assert sum(facts.size for _, facts in classes) == comb(48, gaps)


@pytest.mark.parametrize(("d", "n"), [(8, 6), (16, 4), (30, 3), (4, 12)])
def test_the_cut_into_tasks_and_chunks_changes_nothing(d, n, monkeypatch):
    whole = generated(d, n, jobs=1)
    monkeypatch.setattr(orderly, "_TASK_WORK", 40 * n**3)
    monkeypatch.setattr(orderly, "_CHUNK_ROWS", 3)
    tasks = list(orderly.tasks(d, n))
    assert len(tasks) > 5
    assert all(first.stop == second.start for first, second in pairwise(tasks))
    assert generated(d, n, jobs=3) == whole
    for cut in chain(range(0, len(whole), len(whole) // 4), [len(whole) - 1]):
        assert generated(d, n, after=parse_set(whole[cut][0][0], d)) == whole[cut + 1 :]


@pytest.mark.parametrize("relation", ["u", "clifford"])
@pytest.mark.parametrize("split", [False, True])
@pytest.mark.parametrize(("d", "n"), [(6, 4), (81, 3), (8, 6)])
def test_stored_and_computed_lists_agree(d, n, relation, split, db):
    empty = Catalog(db)
    empty.build(2, 1)
    lists = [list(c.classes(d, n, relation=relation, split=split)) for c in (Catalog(), empty)]
    for stored, computed in zip(*lists, strict=True):
        assert (stored.source, computed.source) == ("catalog", "computed")
        assert without_verdicts(stored) == without_verdicts(computed)
        assert computed.one_way in (None, stored.one_way)
    clifford, u = published.COUNTS[d, n]
    assert bool(lists[0]) == (not split or clifford > u)
