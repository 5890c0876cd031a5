"""Adding to a one-way verdict the best chance of success of a PPT measurement.

Every LOCC measurement has a positive partial transpose (PPT), so this value bounds LOCC in any
number of rounds. `two_way/ppt.py` has the program; this file says when it is solved.
"""

from typing import Any

from catalog.algebra.gpm import GpmSet
from catalog.locc.check import check
from catalog.locc.class_verdicts import ClassVerdict
from catalog.locc.limits import LIMITS, Effort
from catalog.locc.methods import TWO_WAY
from catalog.locc.skips import PPT_PROGRAM, Reason, Skip, title_of
from catalog.progress import Progress, silent
from catalog.system.extras import installed

_FAILURES = {Skip(PPT_PROGRAM, Reason.SOLVER_FAILED), Skip(PPT_PROGRAM, Reason.UNPROVED)}


def ppt_bound(gpms: GpmSet, factors: Any) -> float | None:
    """Return the bound below 1 that a dual solution proves, or None if it proves none."""
    verdict = factors and check(TWO_WAY, {"method": "ppt", "ppt_factors": factors}, gpms)
    return verdict.bound if verdict else None


def _past_limit(gpms: GpmSet, effort: Effort) -> Reason | None:
    """Return why the program is too large at this effort, or None if it is not."""
    unknowns = gpms.n * gpms.d**2
    if unknowns > LIMITS[Effort.THOROUGH].ppt_unknowns:
        return Reason.TOO_MANY_UNKNOWNS
    if unknowns > LIMITS[max(effort, Effort.DEFAULT)].ppt_unknowns:
        return Reason.NEEDS_THOROUGH
    return Reason.NOT_REQUESTED if unknowns > LIMITS[effort].ppt_unknowns else None


def ppt_is_due(gpms: GpmSet, verdict: ClassVerdict, effort: Effort) -> bool:
    """Say whether the program is needed, within this effort's limit, and has not failed before."""
    settled = verdict.answer == "yes" or verdict.has_ppt
    return not (settled or _past_limit(gpms, effort) or _FAILURES & set(verdict.skips))


def with_ppt(
    gpms: GpmSet,
    verdict: ClassVerdict,
    effort: Effort = Effort.DEFAULT,
    solve: bool = True,
    progress: Progress = silent,
) -> ClassVerdict:
    """Return the verdict with its PPT value, or with the reason why it has none."""
    if verdict.answer == "yes":
        return verdict.with_ppt_value(1.0, None)
    if verdict.has_ppt:
        return verdict
    if reason := _past_limit(gpms, effort):
        return verdict.without_ppt(reason)
    if not solve:
        return verdict.without_ppt(Reason.NOT_REQUESTED)
    if not installed("locc"):
        return verdict.without_ppt(Reason.NO_EXTRA)
    from numpy.linalg import LinAlgError  # a lookup does without NumPy

    from catalog.locc.two_way.ppt import ppt_solution

    progress(f"solving {title_of(PPT_PROGRAM)}", 0, 1)
    try:
        solution = ppt_solution(gpms)
    except LinAlgError:
        solution = None
    if not solution:
        return verdict.without_ppt(Reason.SOLVER_FAILED)
    success, factors = solution
    bound = ppt_bound(gpms, factors)
    if success < 1 and not (bound and bound - success <= 1e-4):
        return verdict.without_ppt(Reason.UNPROVED)
    return verdict.with_ppt_value(success, factors if success < 1 else None)
