"""Deciding a set: running the methods in order, until the evidence from one of them checks.

A solver only proposes evidence. A verdict is given when `check` accepts it.
"""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from catalog.algebra.canonical import canonical
from catalog.algebra.gpm import GpmSet
from catalog.locc.check import check
from catalog.locc.class_verdicts import ClassVerdict, stronger
from catalog.locc.integer_checks import named_subset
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
from catalog.locc.numerics import is_numerical_failure
from catalog.locc.ppt_value import NO_PPT_VALUE, PptValue, ppt_is_due, ppt_value
from catalog.locc.problems import Methods, Problem, cached_verdict
from catalog.locc.skips import LONGER, Reason, Skip
from catalog.progress import Progress, silent
from catalog.system.extras import installed

MirrorCache = dict[tuple[GpmSet, Methods], ClassVerdict]
"""The two-way searches so far, by the lesser of a class and its mirror image, which share them."""


def proposals(method: Method, problem: Problem) -> Iterable[Evidence]:
    """Return the evidence that a method's solver proposes. None of it has been checked."""
    return method.solver()(problem) if method.solver else [{"method": method.name}]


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


def _best_from(
    method: Method, problem: Problem, numerical: ClassVerdict | None
) -> ClassVerdict | None:
    """Return the first proof among one solver's proposals, or else any numerical yes so far."""
    for evidence in proposals(method, problem):
        if numerical and not (method_of(method.question, evidence) or method).exact:
            continue
        if (verdict := check(method.question, evidence, problem.gpms)) and verdict.exact:
            return verdict
        numerical = numerical or verdict
        if numerical and not method.exact:
            break
    return numerical


def run_methods(
    problem: Problem,
    methods: Methods,
    progress: Progress = silent,
    numerical: ClassVerdict | None = None,
) -> ClassVerdict:
    """Return the first proof that the methods find, or else a numerical yes, or else "unknown".

    `numerical` is a yes that is known already, and that only a proof can improve.
    """
    gpms, effort, found = problem.gpms, problem.effort, numerical
    skips, longer, tried = [], [], {}
    for done, method in enumerate(methods):
        if not method.can_improve(gpms, "yes" if found else "unknown"):
            continue
        if reason := _why_skipped(method, problem):
            skips.append(Skip(method.key, reason))
            continue
        if not (method.in_integers or method.instant):
            progress(f"trying {method.title}", done, len(methods))
        try:
            found = _best_from(method, problem, found)
        except ValueError as error:
            if not is_numerical_failure(error):
                raise
            skips.append(Skip(method.key, Reason.SOLVER_FAILED))
        if found and found.exact:
            return found
        tried[method.tried_as] = effort
        if method.longer_search and effort < Effort.THOROUGH:
            longer.append(Skip(method.key + LONGER, Reason.NEEDS_THOROUGH))
    found = found or ClassVerdict(methods[0].question)
    return with_useful_skips(
        gpms, found._replace(effort=effort, skips=(*skips, *longer), tried=tried)
    )


def with_useful_skips(gpms: GpmSet, verdict: ClassVerdict) -> ClassVerdict:
    """Drop the mention of each method that could not improve a verdict, even if it were run."""
    if not verdict.skips:
        return verdict
    methods = methods_for(verdict.question)
    useless = {method.key for method in methods if not method.can_improve(gpms, verdict.answer)}
    skips = (skip for skip in verdict.skips if skip.what.removesuffix(LONGER) not in useless)
    return verdict._replace(skips=tuple(skips))


def _untried(
    gpms: GpmSet, question: Question, stored: ClassVerdict | None, effort: Effort
) -> Methods:
    """Return the methods that might improve a stored verdict, and that it has not had so far."""
    if stored is None:
        return methods_for(question, decides=True)
    if not stored.exact:
        useful = (m for m in methods_for(question) if m.decides)
        useful = (m for m in useful if m.can_improve(gpms, stored.answer))
    elif question == ONE_WAY and not stored.is_by_hand:
        useful = (m for m in methods_for(question) if m.shortens and m.answer == stored.answer)
    else:
        return ()
    return tuple(m for m in useful if m.applies(gpms) and not stored.has_had(m, effort))


def is_due(gpms: GpmSet, stored: ClassVerdict, effort: Effort) -> bool:
    """Say whether this effort would run a method that might improve a verdict, and is new to it."""
    untried = _untried(gpms, stored.question, stored, effort)
    return any(method.fits(gpms, LIMITS[effort]) for method in untried)


def decide_by(
    methods: Methods, gpms: GpmSet, effort: Effort = Effort.DEFAULT, progress: Progress = silent
) -> ClassVerdict:
    """Return the verdict that some of the methods for one question give."""
    return run_methods(Problem(gpms, effort, run_methods), methods, progress)


def decide_in_integers(question: Question, gpms: GpmSet) -> ClassVerdict | None:
    """Return what the integer methods prove, if anything. They are fast in any dimension."""
    verdict = decide_by(methods_for(question, in_integers=True), gpms)
    return verdict if verdict.exact else None


def proved_one_way(
    gpms: GpmSet,
    effort: Effort = Effort.DEFAULT,
    progress: Progress = silent,
    stored: ClassVerdict | None = None,
) -> ClassVerdict:
    """Return the one-way verdict with the first proof that is found, which is all a census needs.

    A `stored` verdict gets only the methods that it has not had.
    """
    if stored and (stored.exact or not is_due(gpms, stored, effort)):
        return stored
    methods = _untried(gpms, ONE_WAY, stored, effort)
    numerical = stored if stored and stored.evidence else None
    found = run_methods(Problem(gpms, effort, run_methods), methods, progress, numerical)
    return stronger(stored, found)


def shortened(
    gpms: GpmSet, verdict: ClassVerdict, effort: Effort, progress: Progress = silent
) -> ClassVerdict:
    """Return a one-way verdict with a proof that a person can check, if this effort finds one."""
    if not (verdict.exact and verdict.evidence and is_due(gpms, verdict, effort)):
        return verdict
    methods = _untried(gpms, ONE_WAY, verdict, effort)
    if verdict.method == "subset":  # many sets share the search on its smaller class
        smaller = canonical(named_subset(verdict.evidence, gpms)).representative
        if proof := cached_verdict(Problem(smaller, effort, run_methods), methods).evidence:
            tried = dict.fromkeys((method.tried_as for method in methods), effort)
            return verdict._replace(evidence=verdict.evidence | {"proof": proof}, tried=tried)
    found = decide_by(methods, gpms, effort, progress)
    if found.exact:
        return stronger(verdict, found)
    return verdict._replace(tried={**verdict.tried, **found.tried})


def decide_one_way(
    gpms: GpmSet,
    effort: Effort = Effort.DEFAULT,
    progress: Progress = silent,
    stored: ClassVerdict | None = None,
) -> ClassVerdict:
    """Return the one-way verdict, with the proof that is easiest to check by hand.

    Pass a U representative, so that a whole class agrees.
    """
    return shortened(gpms, proved_one_way(gpms, effort, progress, stored), effort, progress)


def cached_one_way(gpms: GpmSet) -> ClassVerdict:
    """Decide a small U representative at the default effort. Callers must not change the result."""
    problem = Problem(gpms, Effort.DEFAULT, run_methods)
    found = cached_verdict(problem, methods_for(ONE_WAY, decides=True))
    if found.answer != "no" or found.is_by_hand:
        return found
    return stronger(found, cached_verdict(problem, _untried(gpms, ONE_WAY, found, Effort.DEFAULT)))


def decide_two_way(
    gpms: GpmSet,
    one_way: ClassVerdict,
    effort: Effort = Effort.DEFAULT,
    progress: Progress = silent,
    mirror_cache: MirrorCache | None = None,
    stored: ClassVerdict | None = None,
    ppt: PptValue = NO_PPT_VALUE,
) -> ClassVerdict:
    """Return the two-way verdict on a U representative, given its one-way verdict and PPT value.

    Of the searches, a `stored` verdict gets only those that it has not had.
    """
    if one_way.answer == "yes":
        implied = ClassVerdict(TWO_WAY, one_way.evidence, one_way.exact, one_way.error)
        stored = stronger(stored, implied if implied.exact else implied._replace(effort=effort))
    if stored and stored.exact:
        return stored
    problem = Problem(gpms, effort, run_methods, ppt.factors)
    instant = tuple(m for m in methods_for(TWO_WAY, decides=True) if m.in_integers or m.instant)
    searches = tuple(m for m in _untried(gpms, TWO_WAY, stored, effort) if m not in instant)
    known = stronger(stored, run_methods(problem, instant))
    if known.exact or not searches:
        return known
    if known.evidence:
        return stronger(known, run_methods(problem, searches, progress, known))
    cache = {} if mirror_cache is None else mirror_cache
    return stronger(known, _shared_search(problem, searches, progress, cache))


def _shared_search(
    problem: Problem, searches: Methods, progress: Progress, cache: MirrorCache
) -> ClassVerdict:
    """Search on the lesser of a class and its mirror image, unless the other has done so."""
    lesser, to_lesser = shared_with_mirror(problem.gpms)
    if (lesser, searches) not in cache:
        cache[lesser, searches] = decide_by(searches, lesser, problem.effort, progress)
    shared = cache[lesser, searches]
    if not (shared.evidence and to_lesser):
        return shared
    own = check(TWO_WAY, pulled_back(shared.evidence, to_lesser), problem.gpms)
    own = own or ClassVerdict(TWO_WAY)
    return own._replace(effort=shared.effort, skips=shared.skips, tried=shared.tried)


def implies_two_way(gpms: GpmSet, one_way: ClassVerdict) -> bool:
    """Say whether the one-way verdict settles the two-way one, which then needs no row."""
    return gpms.n > gpms.d or one_way.is_proved_yes


class BothVerdicts(NamedTuple):
    """A U representative and its two verdicts, with its PPT value."""

    gpms: GpmSet
    one_way: ClassVerdict
    two_way: ClassVerdict
    ppt: PptValue


class StoredVerdicts(NamedTuple):
    """A U representative, and those of its verdicts that are stored and have been checked."""

    gpms: GpmSet
    one_way: ClassVerdict | None = None
    two_way: ClassVerdict | None = None
    ppt: PptValue = NO_PPT_VALUE


def _two_way_is_due(verdicts: BothVerdicts, effort: Effort) -> bool:
    """Say whether a two-way verdict is due, or the one-way verdict or PPT has overtaken it."""
    gpms, one_way, stored, ppt = verdicts
    if stored.exact:
        return False
    is_overtaken = one_way.answer == "yes" and (one_way.exact or not stored.evidence)
    return is_overtaken or ppt.factors is not None or is_due(gpms, stored, effort)


def is_improvable(stored: StoredVerdicts, effort: Effort, ppt: bool) -> bool:
    """Say whether `decide` would run anything that has not been run on this class."""
    gpms, one_way, two_way, value = stored
    if not one_way or is_due(gpms, one_way, effort):
        return True
    if ppt and ppt_is_due(gpms, one_way.answer, value, effort):
        return True
    if two_way is None:
        return not implies_two_way(gpms, one_way)
    return _two_way_is_due(BothVerdicts(gpms, one_way, two_way, value), effort)


def decide(
    stored: StoredVerdicts,
    effort: Effort,
    ppt: bool,
    progress: Progress = silent,
    mirror_cache: MirrorCache | None = None,
    two_way_effort: Effort | None = None,
) -> BothVerdicts:
    """Return the better of each stored verdict and this effort's, with the PPT value if `ppt`."""
    gpms, one_way, two_way, value = stored
    one_way = decide_one_way(gpms, effort, progress, one_way)
    value = ppt_value(gpms, one_way.answer, value, effort, ppt, progress)
    effort = effort if two_way_effort is None else two_way_effort
    if not two_way or _two_way_is_due(BothVerdicts(gpms, one_way, two_way, value), effort):
        two_way = decide_two_way(gpms, one_way, effort, progress, mirror_cache, two_way, value)
    return BothVerdicts(gpms, one_way, two_way, value)
