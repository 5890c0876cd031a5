"""Searching for a small "no" in any dimension, from fixed seeds and within limits on work."""

from itertools import islice
from typing import NamedTuple

from catalog.algebra.canonical import canonical
from catalog.algebra.gpm import GpmSet
from catalog.algebra.linear import transform
from catalog.locc.check import check
from catalog.locc.class_verdicts import ClassVerdict
from catalog.locc.decide import decide_by
from catalog.locc.limits import LIMITS, Effort
from catalog.locc.methods import ONE_WAY, methods_for
from catalog.locc.subgroups import commuting_subgroup_through
from catalog.progress import Progress
from catalog.surveys.coset_witnesses import coset_witness
from catalog.surveys.subgroup_witnesses import SubgroupAnnealer, small_subgroups

_CANDIDATES_PER_ROUND = 8
_BOUNDS = ("linear_bound", "semidefinite_bound")
_ROUNDS_WITH_MOMENTS = 3
"""In so many rounds, the best candidate also gets `moments`, which is much slower."""


class ProvedNo(NamedTuple):
    """A U representative, and the verdict that one-way LOCC cannot distinguish it."""

    representative: GpmSet
    verdict: ClassVerdict


def _from_cosets(d: int, work: int) -> ProvedNo | None:
    """Anneal for a filled coset, and move its evidence to the representative."""
    if not (found := coset_witness(d, work)):
        return None
    gpms, evidence = found
    least = canonical(gpms)
    line, coset = transform(least.map.matrix, [(0, 1), *evidence["cosets"]], d)
    moved = {"subgroup": commuting_subgroup_through(line, d).generators, "cosets": [list(coset)]}
    verdict = check(ONE_WAY, evidence | moved, least.representative)
    return ProvedNo(least.representative, verdict) if verdict else None


def _from_subgroups(d: int, n: int, effort: Effort, progress: Progress) -> ProvedNo | None:
    """Give the bounds the best few candidates of n states from each round in each subgroup."""
    annealers = [SubgroupAnnealer(d, a, b) for a, b in small_subgroups(d)]
    rounds, tried = LIMITS[effort].witness_rounds, set[GpmSet]()
    bounds = tuple(method for name in _BOUNDS for method in methods_for(ONE_WAY, name=name))
    moments = methods_for(ONE_WAY, key="moments/3")
    for done in range(rounds):
        progress(f"seeking a failing set of {n} states for d = {d}", done, rounds)
        candidates = annealers[done % len(annealers)].candidates(n)
        fresh = (gpms for gpms in islice(candidates, 200) if gpms not in tried)
        for place, gpms in enumerate(islice(fresh, _CANDIDATES_PER_ROUND)):
            tried.add(gpms)
            slow = moments if place == 0 and done < _ROUNDS_WITH_MOMENTS else ()
            if (verdict := decide_by((*bounds, *slow), gpms, effort)).answer == "no":
                return ProvedNo(gpms, verdict)
    return None


def searched_witness(d: int, least_n: int, effort: Effort, progress: Progress) -> ProvedNo | None:
    """Return the smallest "no" that the searches find. None has fewer than `least_n` states."""
    limits = LIMITS[effort]
    progress(f"seeking a failing set for d = {d}", 0, 1)
    best = _from_cosets(d, limits.witness_work)
    while best and best.representative.n > least_n and d <= limits.bounds_d:
        if not (smaller := _from_subgroups(d, best.representative.n - 1, effort, progress)):
            break
        best = smaller
    return best
