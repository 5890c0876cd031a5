"""`Problem`: what a solver is given, and how it has a smaller set decided."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from catalog.algebra.canonical import canonical
from catalog.algebra.gpm import GpmSet
from catalog.locc.class_verdicts import ClassVerdict
from catalog.locc.limits import LIMITS, Effort, Limits
from catalog.locc.maps import pulled_back
from catalog.locc.methods import Evidence, Method

Methods = tuple[Method, ...]


@dataclass(frozen=True)
class Problem:
    """A set to decide, at some effort."""

    gpms: GpmSet
    effort: Effort
    run_methods: "Callable[[Problem, Methods], ClassVerdict]"
    """The loop of `decide.py`, for the methods that rest on subsets or parts of the set."""
    ppt_factors: Any = field(default=None, compare=False)
    """The dual solution of the PPT program, if that has been solved and its value is below 1."""

    @property
    def limits(self) -> Limits:
        return LIMITS[self.effort]

    def about(self, gpms: GpmSet, effort: Effort | None = None) -> "Problem":
        """Return the problem for another set, at the same effort unless another is given."""
        return Problem(gpms, self.effort if effort is None else effort, self.run_methods)


@lru_cache(maxsize=8192)
def cached_verdict(problem: Problem, methods: Methods) -> ClassVerdict:
    """Decide a small class, which many larger sets share. Callers must not change the evidence."""
    return problem.run_methods(problem, methods)


def evidence_through_class(problem: Problem, methods: Methods) -> Evidence | None:
    """Decide the class of a set, and return that evidence with the map from the set itself."""
    found = canonical(problem.gpms)
    evidence = cached_verdict(problem.about(found.representative), methods).evidence
    return evidence and pulled_back(evidence, found.map)
