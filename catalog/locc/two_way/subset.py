"""`subset`: a two-way "no" among d − 1 of d states. A protocol for a set serves its subsets.

The subset's separable bound is cheaper than the set's own, and many sets share it.
"""

from collections.abc import Iterator

from catalog.algebra.gpm import trusted_set
from catalog.locc.methods import ONE_WAY, TWO_WAY, Evidence, methods_for
from catalog.locc.phrases import Setting
from catalog.locc.problems import Problem, evidence_through_class
from catalog.locc.subsets import FailingSubset


def solve(problem: Problem) -> Iterator[Evidence]:
    """Yield evidence from each subset of n − 1 points whose separable bound is below 1."""
    gpms, level_2 = problem.gpms, methods_for(TWO_WAY, key="separable/2")
    for left_out in gpms:
        points = [point for point in gpms if point != left_out]
        smaller = problem.about(trusted_set(gpms.d, points))
        if problem.run_methods(smaller, methods_for(ONE_WAY, in_integers=True)).answer == "yes":
            continue
        if inner := evidence_through_class(smaller, level_2):
            yield {"method": "subset", "subset": list(map(list, points)), "proof": inner}


def reason(evidence: Evidence, setting: Setting) -> str:
    return FailingSubset.named_in(TWO_WAY, evidence, setting).reason()


def proof(evidence: Evidence, setting: Setting) -> list[str]:
    return FailingSubset.named_in(TWO_WAY, evidence, setting).proof()
