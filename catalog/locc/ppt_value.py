"""`PptValue`: the best chance of success of a PPT measurement, which is one of a class's bounds.

Every LOCC measurement has a positive partial transpose (PPT), so this value bounds LOCC in any
number of rounds. `two_way/ppt.py` has the program; this file says when it is solved.
"""

from typing import Any, NamedTuple

from catalog.algebra.gpm import GpmSet
from catalog.locc.check import check
from catalog.locc.limits import LIMITS, Effort
from catalog.locc.methods import TWO_WAY
from catalog.locc.skips import PPT_PROGRAM, Reason, Skip, title_of
from catalog.progress import Progress, silent
from catalog.records import Answer
from catalog.system.extras import installed

_FAILURES = Reason.SOLVER_FAILED, Reason.UNPROVED
_UNKEPT_FROM_D = 7
"""From this d on, with n ≥ d, nearly every class has a value below 1 and some KB of evidence."""


def ppt_bound(gpms: GpmSet, factors: Any) -> float | None:
    """Return the bound below 1 that a dual solution proves, or None if it proves none."""
    verdict = factors and check(TWO_WAY, {"method": "ppt", "ppt_factors": factors}, gpms)
    return verdict.bound if verdict else None


def just_above(success: float) -> float:
    """Return a PPT value plus its accuracy."""
    return round(success + 1e-6, 6)


class PptValue(NamedTuple):
    """The PPT value of a U representative, or the reason why it has none."""

    success: float | None = None
    factors: Any = None
    """The dual solution that proves a value below 1."""
    was_checked: bool = False
    """Whether such a solution proved the bound `just_above` the value, and was then dropped."""
    missing: Reason | None = None

    @property
    def is_known(self) -> bool:
        return self.success == 1 or self.factors is not None or self.was_checked

    @property
    def skips(self) -> tuple[Skip, ...]:
        return (Skip(PPT_PROGRAM, self.missing),) if self.missing else ()

    def bound(self, gpms: GpmSet) -> float | None:
        """Return the bound below 1 on the chance of success of any LOCC, if there is one."""
        if self.was_checked and self.success:
            return just_above(self.success)
        return ppt_bound(gpms, self.factors)

    def as_kept(self, gpms: GpmSet) -> "PptValue":
        """Return what a file keeps, which for the larger families is the checked value alone."""
        if not (self.success and self.factors and gpms.n >= gpms.d >= _UNKEPT_FROM_D):
            return self
        is_proved = (self.bound(gpms) or 1) <= just_above(self.success) < 1
        return PptValue(self.success, was_checked=True) if is_proved else self

    def combined(self, new: "PptValue", one_way: Answer) -> "PptValue":
        """Return the better of a stored value and a new one, given the class's one-way answer."""
        if one_way == "yes":
            return PptValue(1.0)
        if self.is_known or not (new.is_known or new.missing):
            return self
        return new if new.is_known else self._replace(missing=new.missing)


NO_PPT_VALUE = PptValue()


def _past_limit(gpms: GpmSet, effort: Effort) -> Reason | None:
    """Return why the program is too large at this effort, or None if it is not."""
    unknowns = gpms.n * gpms.d**2
    if unknowns > LIMITS[Effort.THOROUGH].ppt_unknowns:
        return Reason.TOO_MANY_UNKNOWNS
    if unknowns > LIMITS[max(effort, Effort.DEFAULT)].ppt_unknowns:
        return Reason.NEEDS_THOROUGH
    return Reason.NOT_REQUESTED if unknowns > LIMITS[effort].ppt_unknowns else None


def ppt_is_due(gpms: GpmSet, one_way: Answer, stored: PptValue, effort: Effort) -> bool:
    """Say whether the program is needed, within this effort's limit, and has not failed before."""
    is_settled = one_way == "yes" or stored.is_known or stored.missing in _FAILURES
    return not (is_settled or _past_limit(gpms, effort))


def _solved(gpms: GpmSet, progress: Progress) -> PptValue:
    if not installed("locc"):
        return PptValue(missing=Reason.NO_EXTRA)
    from numpy.linalg import LinAlgError  # a lookup does without NumPy

    from catalog.locc.two_way.ppt import ppt_solution

    progress(f"solving {title_of(PPT_PROGRAM)}", 0, 1)
    try:
        solution = ppt_solution(gpms)
    except LinAlgError:
        solution = None
    if not solution:
        return PptValue(missing=Reason.SOLVER_FAILED)
    success, factors = solution
    bound = ppt_bound(gpms, factors)
    if success < 1 and not (bound and bound - success <= 1e-4):
        return PptValue(missing=Reason.UNPROVED)
    return PptValue(success, factors if success < 1 else None)


def ppt_value(
    gpms: GpmSet,
    one_way: Answer,
    stored: PptValue,
    effort: Effort = Effort.DEFAULT,
    solve: bool = True,
    progress: Progress = silent,
) -> PptValue:
    """Return the stored value, or else a new one, or else the reason why there is none."""
    if one_way == "yes" or stored.is_known:
        new = stored
    elif reason := _past_limit(gpms, effort) or (None if solve else Reason.NOT_REQUESTED):
        new = PptValue(missing=reason)
    else:
        new = _solved(gpms, progress)
    return stored.combined(new, one_way)


def factors_found_again(gpms: GpmSet) -> Any:
    """Solve the program for a class whose file does not keep the evidence. None if that fails."""
    return _solved(gpms, silent).factors
