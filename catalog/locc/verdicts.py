"""`Verdict`: the record that gives both of a class's verdicts as they apply to a user's own set."""

from collections.abc import Iterable
from copy import deepcopy
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, get_args

from catalog.algebra.canonical import canonical
from catalog.algebra.gpm import GpmSet
from catalog.algebra.names import class_name
from catalog.compatibility import reads_old_pickles, with_nested_evidence
from catalog.errors import InputError, StoreError
from catalog.formats.markup import card_html, proof_html
from catalog.locc.check import check
from catalog.locc.maps import map_of, pulled_back
from catalog.locc.methods import ONE_WAY, TWO_WAY, Evidence, Question, method_of
from catalog.locc.narration import (
    Argument,
    Paragraph,
    narrated,
    narrated_lower_end,
    reason_of,
    refuted,
)
from catalog.locc.phrases import Setting
from catalog.locc.ppt_value import PptValue, factors_found_again
from catalog.locc.success import ENDS, MEETING, End, ends_meet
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
    _subset_labels: dict[GpmSet, str] | None = field(default=None, repr=False, compare=False)
    success_source: Source | None = field(default=None, metadata=LAST_COLUMN)
    """`catalog` if the intervals were read from the file, and `computed` after `success=True`."""
    _ppt_was_read: bool = field(default=False, repr=False, compare=False)
    _LAST_PROPERTIES: ClassVar = ("reason", "locc_reason")

    @property
    def ppt_bound(self) -> float | None:
        """A proved bound below 1 on `ppt_success`, so that no LOCC protocol is perfect; or None."""
        value = PptValue(self.ppt_success, self._evidence.get("ppt"), self._ppt_was_read)
        return value.bound(self.u_representative)

    @property
    def reason(self) -> str | None:
        """Why `one_way` holds for this very set, in one line; None if it is unknown.

        >>> from catalog import Catalog
        >>> Catalog().distinguish("I,Z,X", d=3).reason
        'the detector ⟨XZ⟩'
        """
        if self.method == "two_way":
            return f"no number of messages is enough: {self.locc_reason}"
        return reason_of(self._argument(ONE_WAY), self.exact)

    @property
    def locc_reason(self) -> str | None:
        """Why `locc` holds for this very set, in one line; None if it is unknown."""
        if self.locc_method == "one_way":
            return "one message is enough" + ("" if self.locc_exact else " (numerical)")
        return reason_of(self._argument(TWO_WAY), bool(self.locc_exact))

    def certificate(self) -> dict[str, Any]:
        """Return the checked evidence for each yes or no, about this very set, ready for JSON.

        After `success=True` it also has the ends of both intervals, with their evidence. Ends that
        were only read from the file are left out.
        """
        if not has_certificate(self):
            raise InputError('an "unknown" has no certificate')
        found = self._one_way_certificate(with_ppt=True)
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

    def _one_way_certificate(self, with_ppt: bool = False) -> dict[str, Any]:
        from catalog.locc.certificates import certificate  # it imports NumPy

        if not method_of(ONE_WAY, evidence := self._one_way_evidence()):  # `none` or `two_way`
            points = [list(gpm) for gpm in self.set]
            return {"d": self.d, "set": points, "one_way": self.one_way, "method": self.method}
        factors = deepcopy(self._evidence.get("ppt"))
        if with_ppt and self._ppt_was_read:
            factors = factors_found_again(self.u_representative)
        return certificate(self.set, evidence, factors)

    def _for_own_set(self, evidence: Evidence) -> Evidence:
        """Return a copy of evidence about the representative, with the map from this set."""
        return pulled_back(deepcopy(evidence), canonical(self.set).map)

    def _own_evidence(self) -> Evidence:
        """Return the evidence for the two-way verdict, about this set."""
        return self._for_own_set(self._locc_evidence or self._one_way_evidence())

    def _argument(self, question: Question) -> Argument | None:
        """Return the evidence that a question has of its own, with the map from this set."""
        evidence = self._one_way_evidence() if question == ONE_WAY else self._locc_evidence
        if not (evidence and method_of(question, evidence)):
            return None
        move = map_of(pulled_back(evidence, canonical(self.set).map), self.d)
        setting = Setting(self.set, move, labels=self._subset_labels or {})
        return Argument(question, evidence, setting)

    def _checked_own_evidence(self) -> Evidence:
        if not check(TWO_WAY, evidence := self._own_evidence(), self.set):
            raise StoreError(f"the evidence for {self.set} does not check")
        return evidence

    def _repr_html_(self) -> str:
        name = class_name(self.u_representative)
        label = f"{self.u_label} ({name})" if name and self.u_label else self.u_label
        facts = [("U class", label or self.u_representative), *verdict_facts(self)]
        return f"<div>{card_html(self.set, facts)}{proof_html(whole_proof(self))}</div>"


def verdict_facts(verdict: Verdict) -> list[tuple[str, str]]:
    """Return what to tell a person about both verdicts: how each was reached, and what is open."""
    v = verdict
    success = marked_success(v.ppt_success, v.one_way, v.exact)
    bound = v.locc_bound or v.ppt_bound
    facts = {
        "one-way LOCC": marked_verdict(v.one_way, v.exact),
        "method": _method(v.method, v.exact),
        "reason": v.reason,
        "two-way LOCC": marked_verdict(v.locc, v.locc_exact),
        "two-way method": v.locc_method != "one_way" and _method(v.locc_method, v.locc_exact),
        "two-way reason": v.locc_method != "one_way" and v.locc_reason,
        "chance of error": v.locc_error and f"at most {v.locc_error:g}, for the protocol found",
        "PPT success": success if isinstance(success, str | None) else f"{success:g}",
        "any LOCC": bound and f"in any number of rounds, success is at most {bound:g}",
        **({"any LOCC": None, **success_facts(v)} if has_intervals(v) else {}),
        "read from the file": what_was_read(v),
        "open": _what_is_open(v),
        "skipped": v.skipped,
        "two-way skipped": v.locc_skipped,
        "success skipped": v.success_skipped,
    }
    return [(name, value) for name, value in facts.items() if isinstance(value, str)]


def what_was_read(v: Verdict, shown: Iterable[str] = ENDS) -> str | None:
    """Name the numbers that a file gave without their evidence, given the columns that show."""
    has_ends = v.success_source == "catalog" and not set(shown).isdisjoint(ENDS)
    read = ["the PPT value"] * v._ppt_was_read + ["the intervals"] * has_ends
    return f"{' and '.join(read)}, which --success proves afresh" if read else None


def _interval(lower: float | None, upper: float | None, answer: Answer | None) -> str:
    lower, upper = lower or 0, upper or 1
    if answer == "no" and upper == 1:
        return f"at least {lower:g}, and below 1, though the proof of no gives no number"
    if lower == upper:
        return f"exactly {lower:g}; the two ends meet"
    meeting = f"; the two ends meet, to within {MEETING:.5f}" if ends_meet(lower, upper) else ""
    return f"from {lower:g} to {upper:g}{meeting}"


def has_intervals(v: Verdict) -> bool:
    """Say whether intervals were read or searched for, and do not only follow from the verdicts."""
    return bool(v.success_source) or v._success_evidence is not None


def success_facts(v: Verdict) -> dict[str, str | None]:
    """Return the two intervals in words, and whether they show that a reply helps."""
    helps = None
    if (v.locc_success or 0) > (v.one_way_bound or 1):
        helps = f"proved to help, as {v.locc_success:g} is more than {v.one_way_bound:g}"
    elif v.one_way == "no" and v.locc_success == 1:
        helps = "proved to help, as one message cannot reach 1"
    return {
        "success, one message": _interval(v.one_way_success, v.one_way_bound, v.one_way),
        "success, any number": _interval(v.locc_success, v.locc_bound, v.locc),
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


def proof_in_words(verdict: Verdict, question: Question) -> list[Paragraph]:
    """Return the proof of a no, if the question has one of its own."""
    return refuted(verdict._argument(question))


class Section(NamedTuple):
    """A part of the whole proof of both verdicts."""

    title: str
    paragraphs: list[Paragraph]


def whole_proof(verdict: Verdict) -> list[Section]:
    """Return the proof of each no, and then any protocol. Every kind of output shows these."""
    sections = [
        Section("Why one message is not enough", proof_in_words(verdict, ONE_WAY)),
        Section("Why no number of messages is enough", proof_in_words(verdict, TWO_WAY)),
        Section("The protocol", protocol_in_words(verdict)),
    ]
    return [section for section in sections if section.paragraphs]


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
