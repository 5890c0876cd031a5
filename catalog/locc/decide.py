"""Deciding a set: running the methods in order, until the evidence from one of them checks.

A solver only proposes evidence. A verdict is given when `check` accepts it.
"""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from catalog.algebra.gpm import GpmSet
from catalog.locc.check import check
from catalog.locc.limits import LIMITS, Effort, Limits
from catalog.locc.maps import pulled_back, shared_with_mirror
from catalog.locc.methods import (
    ONE_WAY,
    TWO_WAY,
    Evidence,
    Method,
    Question,
    method_of,
    methods_for,
)
from catalog.locc.ppt_value import ppt_is_due, with_ppt
from catalog.locc.problems import Methods, Problem, cached_verdict
from catalog.locc.results import ClassVerdict, stronger
from catalog.locc.skips import Reason, Skip
from catalog.progress import Progress, silent
from catalog.system.extras import installed

_INSTANT_TWO_WAY = methods_for(TWO_WAY, decides=True, title="")
_TWO_WAY_SEARCHES = tuple(method for method in methods_for(TWO_WAY) if method.title)

MirrorCache = dict[GpmSet, ClassVerdict]
"""The two-way searches so far, by the lesser of a class and its mirror image, which share one."""


def proposals(method: Method, problem: Problem) -> Iterable[Evidence]:
    """Return the evidence that a method's solver proposes. None of it has been checked."""
    if not (function := method.solver.partition(":")[2]):
        return [{"method": method.name}]
    found: Iterable[Evidence] = getattr(method.module, function)(problem)
    return found


def past_limit(fits: Callable[[Limits], bool], effort: Effort) -> Reason | None:
    """Return why something is past its limit at this effort, or None if it is not."""
    if fits(LIMITS[effort]):
        return None
    if not fits(LIMITS[Effort.THOROUGH]):
        return Reason.TOO_LARGE
    return Reason.QUICK_ONLY if effort == Effort.QUICK else Reason.NEEDS_THOROUGH


def _why_skipped(method: Method, problem: Problem) -> Reason | None:
    if reason := past_limit(lambda limits: method.fits(problem.gpms, limits), problem.effort):
        return reason
    return Reason.NO_EXTRA if method.needs_extra and not installed("locc") else None


def run_methods(
    problem: Problem,
    methods: Methods,
    progress: Progress = silent,
    numerical: ClassVerdict | None = None,
) -> ClassVerdict:
    """Return the first proof that the methods find, or else a numerical yes, or else "unknown".

    `numerical` is a yes that is known already, and that only a proof can improve.
    """
    gpms, question, skips, longer = problem.gpms, methods[0].question, [], []
    for done, method in enumerate(methods):
        if not method.can_improve(gpms, "yes" if numerical else "unknown"):
            continue
        if reason := _why_skipped(method, problem):
            skips.append(Skip(method.title, reason))
            continue
        if method.title:
            progress(f"trying {method.title}", done, len(methods))
        if method.longer_search and problem.effort < Effort.THOROUGH:
            longer.append(Skip(method.longer_search, Reason.NEEDS_THOROUGH))
        for evidence in proposals(method, problem):
            if numerical and not (method_of(question, evidence) or method).exact:
                continue
            if (verdict := check(question, evidence, gpms)) and verdict.exact:
                return verdict
            numerical = numerical or verdict
            if numerical and not method.exact:
                break
    found = numerical or ClassVerdict(question)
    return with_useful_skips(gpms, found._replace(effort=problem.effort, skips=(*skips, *longer)))


def with_useful_skips(gpms: GpmSet, verdict: ClassVerdict) -> ClassVerdict:
    """Drop the mention of each method that could not improve a verdict, even if it were run."""
    if not verdict.skips:
        return verdict
    useful: dict[str, bool] = {}
    for method in methods_for(verdict.question):
        for title in (method.title, method.longer_search):
            useful[title] = useful.get(title, False) or method.can_improve(gpms, verdict.answer)
    return verdict._replace(skips=tuple(s for s in verdict.skips if useful.get(s.title, True)))


def decide_by(
    methods: Methods, gpms: GpmSet, effort: Effort = Effort.DEFAULT, progress: Progress = silent
) -> ClassVerdict:
    """Return the verdict that some of the methods for one question give."""
    return run_methods(Problem(gpms, effort, run_methods), methods, progress)


def decide_in_integers(question: Question, gpms: GpmSet) -> ClassVerdict | None:
    """Return what the integer methods prove, if anything. They are fast in any dimension."""
    verdict = decide_by(methods_for(question, in_integers=True), gpms)
    return verdict if verdict.exact else None


def decide_one_way(
    gpms: GpmSet, effort: Effort = Effort.DEFAULT, progress: Progress = silent
) -> ClassVerdict:
    """Return the one-way verdict. Pass a U representative, so that a whole class agrees."""
    return decide_by(methods_for(ONE_WAY, decides=True), gpms, effort, progress)


def cached_one_way(gpms: GpmSet) -> ClassVerdict:
    """Return the default one-way verdict on a small class, which many larger sets rest on."""
    problem = Problem(gpms, Effort.DEFAULT, run_methods)
    return cached_verdict(problem, methods_for(ONE_WAY, decides=True))


def decide_two_way(
    gpms: GpmSet,
    one_way: ClassVerdict,
    effort: Effort = Effort.DEFAULT,
    progress: Progress = silent,
    mirror_cache: MirrorCache | None = None,
) -> ClassVerdict:
    """Return the two-way verdict on a U representative, given its one-way verdict."""
    implied = None
    if one_way.answer == "yes":
        implied = ClassVerdict(TWO_WAY, one_way.evidence, one_way.exact, one_way.error)
        if implied.exact:
            return implied
    problem = Problem(gpms, effort, run_methods, one_way.ppt_factors)
    if (instant := run_methods(problem, _INSTANT_TWO_WAY)).exact:
        return instant
    if implied:
        return run_methods(problem, _TWO_WAY_SEARCHES, progress, implied)
    lesser, to_lesser = shared_with_mirror(gpms)
    cache = {} if mirror_cache is None else mirror_cache
    if lesser not in cache:
        cache[lesser] = decide_by(_TWO_WAY_SEARCHES, lesser, effort, progress)
    shared = cache[lesser]
    if not (shared.evidence and to_lesser):
        return shared
    own = check(TWO_WAY, pulled_back(shared.evidence, to_lesser), gpms) or ClassVerdict(TWO_WAY)
    return own._replace(effort=shared.effort, skips=shared.skips)


def implies_two_way(gpms: GpmSet, one_way: ClassVerdict) -> bool:
    """Say whether the one-way verdict settles the two-way one, which then needs no row."""
    return gpms.n > gpms.d or one_way.is_proved_yes


class BothVerdicts(NamedTuple):
    """A U representative and its two verdicts."""

    gpms: GpmSet
    one_way: ClassVerdict
    two_way: ClassVerdict


class StoredVerdicts(NamedTuple):
    """A U representative, and those of its verdicts that are stored and have been checked."""

    gpms: GpmSet
    one_way: ClassVerdict | None = None
    two_way: ClassVerdict | None = None


def _is_due(stored: ClassVerdict, effort: Effort) -> bool:
    """Say whether a verdict is not proved and has had less than this effort."""
    return not stored.exact and stored.effort < effort


def _two_way_is_due(stored: ClassVerdict, one_way: ClassVerdict, effort: Effort) -> bool:
    """Say the same of a two-way verdict, or that the one-way verdict has overtaken it."""
    if stored.exact:
        return False
    is_overtaken = one_way.answer == "yes" and (one_way.exact or not stored.evidence)
    return is_overtaken or one_way.ppt_factors is not None or _is_due(stored, effort)


def is_improvable(stored: StoredVerdicts, effort: Effort, ppt: bool) -> bool:
    """Say whether `decide` would run anything that has not been run on this class."""
    gpms, one_way, two_way = stored
    if not one_way or _is_due(one_way, effort) or (ppt and ppt_is_due(gpms, one_way, effort)):
        return True
    if two_way is None:
        return not implies_two_way(gpms, one_way)
    return _two_way_is_due(two_way, one_way, effort)


def decide(
    stored: StoredVerdicts,
    effort: Effort,
    ppt: bool,
    progress: Progress = silent,
    mirror_cache: MirrorCache | None = None,
) -> BothVerdicts:
    """Return the better of each stored verdict and this effort's, with the PPT value if `ppt`."""
    gpms, one_way, two_way = stored
    if not one_way or _is_due(one_way, effort):
        one_way = stronger(one_way, decide_one_way(gpms, effort, progress))
    one_way = with_ppt(gpms, one_way, effort, ppt, progress)
    if not two_way or _two_way_is_due(two_way, one_way, effort):
        two_way = stronger(two_way, decide_two_way(gpms, one_way, effort, progress, mirror_cache))
    return BothVerdicts(gpms, one_way, two_way)
