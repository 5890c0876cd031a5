"""`ClassVerdict`: what deciding either question gives, and how two of them combine."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from catalog.locc.limits import Effort
from catalog.locc.methods import Evidence, Method, Question, method_of, record_name
from catalog.locc.skips import LONGER, PPT_PROGRAM, Reason, Skip, skipped_text
from catalog.records import Answer


class ClassVerdict(NamedTuple):
    """The verdict on one question about a U representative. With no evidence it is "unknown"."""

    question: Question
    evidence: Evidence | None = None
    exact: bool = False
    """Whether the evidence is a proof."""
    error: float | None = None
    """For a numerical yes, the checker's bound on the chance that its protocol errs."""
    bound: float | None = None
    """For a no, the checker's bound below 1 on the chance of success, if the evidence gives one."""
    effort: Effort = Effort.DEFAULT
    skips: tuple[Skip, ...] = ()
    ppt_success: float | None = None
    """The PPT value, which is kept with the one-way verdict."""
    ppt_factors: Any = None
    """The dual solution that proves a `ppt_success` below 1."""
    tried: Mapping[str, Effort] = {}
    """Unless it is proved by hand, the methods that it has had, each with the greatest effort."""

    def has_had(self, method: Method, effort: Effort = Effort.QUICK) -> bool:
        """Say whether a method has been run for this verdict, at this effort or more."""
        return method.tried_as in self.tried and self.tried[method.tried_as] >= effort

    @property
    def answer(self) -> Answer:
        method = method_of(self.question, self.evidence)
        return method.answer if method else "unknown"

    @property
    def method(self) -> str:
        """The method's name, as records and the `method` columns have it."""
        return record_name(self.question, method_of(self.question, self.evidence))

    @property
    def skipped(self) -> str | None:
        """What was not run, and why, in words."""
        return skipped_text(self.skips)

    @property
    def is_proved_yes(self) -> bool:
        return self.exact and self.answer == "yes"

    @property
    def is_by_hand(self) -> bool:
        """Whether it has a one-way proof that a person can check. A subset's is that of its own."""
        evidence = self.evidence
        while evidence and evidence["method"] == "subset":
            evidence = evidence.get("proof")
        method = method_of(self.question, evidence)
        return method is not None and method.by_hand

    @property
    def has_ppt(self) -> bool:
        """Whether there is a PPT value, with its evidence if it is below 1."""
        return self.ppt_success == 1 or self.ppt_factors is not None

    def with_ppt_value(self, success: float | None, factors: Any) -> "ClassVerdict":
        """Return a copy that has this PPT value."""
        skips = tuple(skip for skip in self.skips if skip.what != PPT_PROGRAM)
        return self._replace(skips=skips, ppt_success=success, ppt_factors=factors)

    def without_ppt(self, reason: Reason) -> "ClassVerdict":
        """Return a copy that says why the PPT program gave no value."""
        cleared = self.with_ppt_value(self.ppt_success, self.ppt_factors)
        return cleared._replace(skips=(*cleared.skips, Skip(PPT_PROGRAM, reason)))


def _strength(verdict: ClassVerdict) -> tuple[bool, bool, int]:
    """Rank a proof by hand first, then any proof, a numerical yes, and the greater effort."""
    if verdict.exact:
        return True, verdict.is_by_hand, 0
    return False, verdict.evidence is not None, verdict.effort


def _effort_on(verdict: ClassVerdict, skip: Skip) -> int:
    """Return the effort that a verdict has given to the method of a skip; very low if none."""
    key = skip.what.removesuffix(LONGER)
    efforts = (effort for name, effort in verdict.tried.items() if name.partition("+")[0] == key)
    return max(efforts, default=Effort.QUICK - 1)


def _with_history(best: ClassVerdict, other: ClassVerdict) -> ClassVerdict:
    """Add to a verdict what was tried for another, and keep the skips that still hold."""
    tried = dict(sorted([*best.tried.items(), *other.tried.items()]))  # the greater effort is last
    if best.exact:  # of what was tried, only the search for a shorter proof still matters
        return best._replace(tried=tried) if other.exact else best
    skips = {s.what: s for s in best.skips if _effort_on(best, s) >= _effort_on(other, s)}
    for skip in other.skips if other.answer == best.answer else ():
        is_current = skip.what != PPT_PROGRAM and skip.reason != Reason.UNRECOGNISED
        is_news = skip.what not in skips or other.effort >= best.effort
        if is_current and is_news and _effort_on(other, skip) >= _effort_on(best, skip):
            skips[skip.what] = skip
    return best._replace(skips=tuple(skips.values()), tried=tried)


def stronger(old: ClassVerdict | None, new: ClassVerdict) -> ClassVerdict:
    """Return the stronger verdict on one question, with the better PPT value. A tie keeps `old`."""
    if old is None:
        return new
    best, other = (new, old) if _strength(new) > _strength(old) else (old, new)
    best = _with_history(best, other)
    if best.answer == "yes" or best.has_ppt:
        return best
    if other.has_ppt and other.answer != "yes":
        return best.with_ppt_value(other.ppt_success, other.ppt_factors)
    failures = [skip.reason for skip in new.skips if skip.what == PPT_PROGRAM]
    return best.without_ppt(failures[0]) if failures else best
