"""`Verdict`: the record that gives both of a class's verdicts as they apply to a user's own set."""

from copy import deepcopy
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, get_args

from catalog.algebra.canonical import canonical
from catalog.algebra.gpm import GpmSet
from catalog.compatibility import reads_old_pickles, with_nested_evidence
from catalog.errors import InputError, StoreError
from catalog.formats.markup import card_html
from catalog.locc.check import check
from catalog.locc.maps import pulled_back
from catalog.locc.methods import ONE_WAY, TWO_WAY, Evidence, method_of
from catalog.locc.narration import Paragraph, narrated, narrated_lower_end
from catalog.locc.ppt_value import ppt_bound
from catalog.locc.success import MEETING, End, ends_meet
from catalog.records import (
    LAST_COLUMN,
    Answer,
    Source,
    marked_success,
    marked_verdict,
)

if TYPE_CHECKING:
    from catalog.locc.turns import Turn
    from catalog.operators.dense import Array


@reads_old_pickles
@dataclass(frozen=True, slots=True)
class Verdict:
    """Whether a set's Bell states are perfectly distinguishable by LOCC, one-way or two-way."""

    d: int
    n: int
    set: GpmSet
    u_label: str | None
    u_representative: GpmSet
    one_way: Answer
    method: str
    """The method that decided `one_way`. It is `two_way` if only the proof for `locc` did."""
    exact: bool
    """True for a proof. A "yes" from the search holds only to within 1e-12."""
    ppt_success: float | None
    """The best success probability of a PPT measurement with equal priors, to within 1e-6."""
    skipped: str | None
    """What was not run, and why."""
    source: Source
    """Whether the one-way verdict was stored, which it may be for a class that has no row."""
    _evidence: dict[str, Any] = field(repr=False, compare=False)
    locc: Answer | None = None
    """The verdict on LOCC in any finite number of rounds. Only an old pickle has None."""
    locc_exact: bool | None = None
    """Whether `locc` is proved."""
    locc_method: str | None = None
    """one_way, reduction, reply, dimension, first_move, ppt, separable, subset or none."""
    locc_bound: float | None = None
    """The least proved bound on LOCC's chance of success with equal priors, if it is below 1."""
    locc_error: float | None = None
    """For a numerical yes, a proved bound on the chance that its protocol names the wrong state."""
    locc_skipped: str | None = None
    """Which two-way methods were not run, and why."""
    _locc_evidence: dict[str, Any] | None = field(default=None, repr=False, compare=False)
    locc_source: Source | None = field(default=None, metadata=LAST_COLUMN)
    """Whether the two-way verdict was stored, or follows from a one-way verdict that was."""
    _is_exhausted: bool = field(default=False, repr=False, compare=False)
    one_way_success: float | None = field(default=None, metadata=LAST_COLUMN)
    """A proved lower bound on the chance of success with one message, with equal priors."""
    one_way_bound: float | None = field(default=None, metadata=LAST_COLUMN)
    """A proved upper bound on the same. With `success=True` it is 1 if nothing less is proved."""
    locc_success: float | None = field(default=None, metadata=LAST_COLUMN)
    """A proved lower bound on the chance of success with any number of messages."""
    success_skipped: str | None = field(default=None, metadata=LAST_COLUMN)
    """Which searches and bounds `success=True` left out, and why."""
    _success_evidence: dict[End, Evidence] | None = field(default=None, repr=False, compare=False)

    @property
    def ppt_bound(self) -> float | None:
        """A proved bound below 1 on `ppt_success`, so that no LOCC protocol is perfect; or None."""
        return ppt_bound(self.u_representative, self._evidence.get("ppt"))

    def certificate(self) -> dict[str, Any]:
        """Return the checked evidence for each yes or no, about this very set, ready for JSON.

        After `success=True` it also has the ends of both intervals, with their evidence.
        """
        if not has_certificate(self):
            raise InputError('an "unknown" has no certificate')
        found = self._one_way_certificate()
        if self.locc in ("yes", "no"):
            found |= {"locc": self.locc, "locc_method": self.locc_method}
            if self.locc_method not in ("one_way", "dimension"):
                found["locc_proof"] = self._checked_own_evidence()
        if self._success_evidence is not None:
            found |= {end: value for end in get_args(End) if (value := getattr(self, end))}
            found |= {
                f"{end}_proof": self._for_own_set(e) for end, e in self._success_evidence.items()
            }
        return found

    def measurement(self) -> "Array":
        """Return Alice's measurement for a one-way yes: d² rows a, whose |a><a| add up to I."""
        from catalog.locc.certificates import measurement

        return measurement(self._one_way_certificate())

    def protocol(self) -> "Turn":
        """Return the first turn of a protocol for this very set, for any yes with d ≤ 32.

        After `success=True`, a no or an unknown has one too: the one that reaches `locc_success`.

        >>> from catalog import Catalog
        >>> Catalog().distinguish("I,Z,Z^4,X^6,X^6Z^7", d=12).protocol().party
        'bob'
        """
        from catalog.locc.turns import first_turn

        if "yes" in (self.one_way, self.locc):
            return first_turn(self._checked_own_evidence(), self.set)
        if not self._success_evidence:
            raise InputError(
                f"only a yes has a protocol, and this is {self.locc or self.one_way}; "
                "with success=True, `distinguish` finds the best protocol that it can"
            )
        return first_turn(self._lower_end_evidence(), self.set)

    def _lower_end_evidence(self) -> Evidence:
        """Return the evidence for `locc_success`, about this set, if the verdict is not a yes."""
        ends = self._success_evidence or {}
        return self._for_own_set(ends.get("locc_success") or ends["one_way_success"])

    def _one_way_evidence(self) -> Evidence:
        """Return a copy of the evidence about the representative, which other verdicts share."""
        fields = {name: value for name, value in self._evidence.items() if name != "ppt"}
        return deepcopy(with_nested_evidence({"method": self.method, **fields}))

    def _one_way_certificate(self) -> dict[str, Any]:
        from catalog.locc.certificates import certificate  # it imports NumPy

        if not method_of(ONE_WAY, evidence := self._one_way_evidence()):  # `none` or `two_way`
            points = [list(gpm) for gpm in self.set]
            return {"d": self.d, "set": points, "one_way": self.one_way, "method": self.method}
        return certificate(self.set, evidence, deepcopy(self._evidence.get("ppt")))

    def _for_own_set(self, evidence: Evidence) -> Evidence:
        """Return a copy of evidence about the representative, with the map from this set."""
        return pulled_back(deepcopy(evidence), canonical(self.set).map)

    def _own_evidence(self) -> Evidence:
        """Return the evidence for the two-way verdict, about this set."""
        return self._for_own_set(self._locc_evidence or self._one_way_evidence())

    def _checked_own_evidence(self) -> Evidence:
        if not check(TWO_WAY, evidence := self._own_evidence(), self.set):
            raise StoreError(f"the evidence for {self.set} does not check")
        return evidence

    def _repr_html_(self) -> str:
        return card_html(
            self.set, [("U class", self.u_label or self.u_representative), *verdict_facts(self)]
        )


def verdict_facts(verdict: Verdict) -> list[tuple[str, str]]:
    """Return what to tell a person about both verdicts: how each was reached, and what is open."""
    v = verdict
    success = marked_success(v.ppt_success, v.one_way, v.exact)
    bound = v.locc_bound or v.ppt_bound
    facts = {
        "one-way LOCC": marked_verdict(v.one_way, v.exact),
        "method": _method(v.method, v.exact),
        "two-way LOCC": marked_verdict(v.locc, v.locc_exact),
        "two-way method": v.locc_method != "one_way" and _method(v.locc_method, v.locc_exact),
        "chance of error": v.locc_error and f"at most {v.locc_error:g}, for the protocol found",
        "PPT success": success if isinstance(success, str | None) else f"{success:g}",
        "any LOCC": bound and f"in any number of rounds, success is at most {bound:g}",
        **(_success_facts(v) if v._success_evidence is not None else {}),
        "open": _what_is_open(v),
        "skipped": v.skipped,
        "two-way skipped": v.locc_skipped,
        "success skipped": v.success_skipped,
    }
    return [(name, value) for name, value in facts.items() if isinstance(value, str)]


def _interval(lower: float | None, upper: float | None) -> str:
    lower, upper = lower or 0, upper or 1
    if lower == upper:
        return f"exactly {lower:g}; the two ends meet"
    meeting = f"; the two ends meet, to within {MEETING:.5f}" if ends_meet(lower, upper) else ""
    return f"from {lower:g} to {upper:g}{meeting}"


def _success_facts(v: Verdict) -> dict[str, str | None]:
    """Return the two intervals in words, and whether they show that a reply helps."""
    helps = None
    if (v.locc_success or 0) > (v.one_way_bound or 1):
        helps = f"proved to help, as {v.locc_success:g} is more than {v.one_way_bound:g}"
    elif v.one_way == "no" and v.locc_success == 1:
        helps = "proved to help, as one message cannot reach 1"
    return {
        "any LOCC": None,  # the interval has this bound
        "success, one message": _interval(v.one_way_success, v.one_way_bound),
        "success, any number": _interval(v.locc_success, v.locc_bound),
        "a reply": helps,
    }


def has_certificate(verdict: Verdict) -> bool:
    """Say whether a verdict has anything to certify: a yes, a no, or the intervals."""
    is_unknown = verdict.one_way == "unknown" and verdict.locc in (None, "unknown")
    return not is_unknown or verdict._success_evidence is not None


def has_more_to_try(verdict: Verdict) -> bool:
    """Say whether --thorough would run anything that might improve either verdict."""
    return not verdict._is_exhausted


def _method(method: str | None, exact: bool | None) -> str | None:
    return None if method in (None, "none") else f"{method} ({'exact' if exact else 'numerical'})"


def _what_is_open(v: Verdict) -> str | None:
    questions = []
    if not v.exact:
        proof = "a proof that one message is enough"
        questions.append("whether one message is enough" if v.one_way == "unknown" else proof)
    if v.locc == "unknown":
        questions.append("whether any number of messages is enough")
    elif v.locc and not v.locc_exact and v.locc_method != "one_way":
        questions.append("a proof that the chance of error can be exactly 0")
    return "; ".join(questions) or None


def protocol_in_words(verdict: Verdict) -> list[Paragraph]:
    """Return a yes's protocol, or else the one that reaches `locc_success`, if that was sought."""
    if verdict.locc == "yes":
        return narrated(verdict._own_evidence(), verdict.set)
    if verdict._success_evidence and verdict.locc_success:
        return narrated_lower_end(verdict._lower_end_evidence(), verdict.set, verdict.locc_success)
    return []


@reads_old_pickles
@dataclass(frozen=True, slots=True)
class VerdictRow:
    """The verdict for a row of a file, or the reason why the row has none."""

    line: int
    id: str | None
    verdict: Verdict | None
    error: str | None
    one_of_several: bool = False
    """Whether the row has no d, and so has a verdict for each of several dimensions."""
