"""`subset`: a "no" inside the set. A φ for a set would also serve each of its subsets.

Whatever method proves a subset's "no" would prove the set's too. So this only saves time and
evidence, and is tried only where many sets share a few smaller classes.
"""

from collections.abc import Iterator

from catalog.algebra.canonical import Classification, canonical
from catalog.algebra.gpm import Point, trusted_set
from catalog.algebra.linear import inverse, transform
from catalog.locc.limits import Effort
from catalog.locc.methods import ONE_WAY, Evidence, methods_for
from catalog.locc.phrases import Setting
from catalog.locc.problems import Problem, cached_verdict
from catalog.locc.subsets import FailingSubset

_SIZES = range(5, 9)


def _moved_back(found: Classification, points: list[list[int]]) -> list[Point]:
    """Return the points of a set that correspond to some points of its representative."""
    d, (x, y) = found.representative.d, found.map.shift
    return transform(inverse(found.map.matrix, d), [(s - x, t - y) for s, t in points], d)


def evidence_from(points: list[Point], found: Classification, inner: Evidence) -> Evidence:
    """Return the evidence for a superset, given a subset's class and the "no" for that class."""
    if inner["method"] == "subset":  # name the smaller subset that it rests on instead
        points, inner = _moved_back(found, inner["subset"]), inner["proof"]
    return {"method": "subset", "subset": sorted(map(list, points)), "proof": inner}


def solve(problem: Problem) -> Iterator[Evidence]:
    """Yield evidence from each subset of n − 1 points that is a "no"."""
    gpms = problem.gpms
    if gpms.n not in _SIZES or gpms.d > problem.limits.subsets_d:
        return
    for left_out in reversed(gpms.elements):
        points: list[Point] = [point for point in gpms if point != left_out]
        found = canonical(trusted_set(gpms.d, points))
        smaller = problem.about(found.representative, Effort.DEFAULT)
        verdict = cached_verdict(smaller, methods_for(ONE_WAY, decides=True))
        if verdict.evidence and verdict.answer == "no":
            yield evidence_from(points, found, verdict.evidence)


def reason(evidence: Evidence, setting: Setting) -> str:
    return FailingSubset.named_in(ONE_WAY, evidence, setting).reason()


def proof(evidence: Evidence, setting: Setting) -> list[str]:
    return FailingSubset.named_in(ONE_WAY, evidence, setting).proof()
