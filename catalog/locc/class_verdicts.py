"""`ClassVerdict`: what deciding either question gives, and how two of them combine."""

from collections.abc import Mapping
from typing import NamedTuple

from catalog.locc.limits import Effort
from catalog.locc.methods import Evidence, Method, Question, method_of, record_name
from catalog.locc.skips import LONGER, Reason, Skip, skipped_text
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
        is_current = skip.reason != Reason.UNRECOGNISED
        is_news = skip.what not in skips or other.effort >= best.effort
        if is_current and is_news and _effort_on(other, skip) >= _effort_on(best, skip):
            skips[skip.what] = skip
    return best._replace(skips=tuple(skips.values()), tried=tried)


def stronger(old: ClassVerdict | None, new: ClassVerdict) -> ClassVerdict:
    """Return the stronger verdict on one question. A tie keeps `old`."""
    if old is None:
        return new
    best, other = (new, old) if _strength(new) > _strength(old) else (old, new)
    return _with_history(best, other)
