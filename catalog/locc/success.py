"""Proved intervals for the chance of success, with one message and with any number.

A protocol reaches the lower end of an interval, and a dual solution proves the upper end. Every
number here comes from the checker, with six decimals, rounded outward. See docs/success.md.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, get_args

from catalog.algebra.gpm import GpmSet
from catalog.locc.check import check, checked_success
from catalog.locc.class_verdicts import ClassVerdict
from catalog.locc.decide import BothVerdicts, decide_by, past_limit
from catalog.locc.limits import LIMITS, Effort
from catalog.locc.maps import pulled_back, shared_with_mirror
from catalog.locc.methods import ONE_WAY, TWO_WAY, Evidence, Question, methods_for
from catalog.locc.skips import BEST_PROTOCOL, Reason, Skip
from catalog.locc.subgroups import Commuting, commuting_subgroups
from catalog.progress import Progress, silent

MEETING = 1e-5
"""Two ends that are this close are said to meet. The programs are solved to about 1e-6."""
_SUBGROUPS = 256

End = Literal["one_way_success", "one_way_bound", "locc_success", "locc_bound"]
ENDS: tuple[End, ...] = get_args(End)
NUMERICAL_YES = 0.999999
"""The lower end that a numerical yes proves, as it errs less often than 1e-6."""


@dataclass
class Intervals:
    """The ends that are known for a U representative, by their names in records."""

    ends: dict[End, float] = field(default_factory=dict)
    evidence: dict[End, Evidence] = field(default_factory=dict)
    """The evidence for each end that follows neither from the verdicts nor from another end."""
    skips: list[Skip] = field(default_factory=list)

    def raise_lower(self, question: Question, value: float, evidence: Evidence | None) -> None:
        """Take a lower end if it is better. One for one message serves any number too."""
        end: End = "one_way_success" if question == ONE_WAY else "locc_success"
        if value > self.ends.get(end, 0):
            self._take(end, value, evidence)
            if question == ONE_WAY:
                self.raise_lower(TWO_WAY, value, None)

    def lower_upper(self, question: Question, value: float, evidence: Evidence | None) -> None:
        """Take an upper end if it is better. One for any number of messages serves one too."""
        end: End = "one_way_bound" if question == ONE_WAY else "locc_bound"
        if value < self.ends.get(end, 1):
            self._take(end, value, evidence)
            if question == TWO_WAY:
                self.lower_upper(ONE_WAY, value, None)

    def narrow(self, ends: Mapping[End, float], evidence: Mapping[End, Evidence] = {}) -> None:
        """Take each of some ends that is better, with its evidence if it has any."""
        self.raise_lower(ONE_WAY, ends.get("one_way_success", 0), evidence.get("one_way_success"))
        self.raise_lower(TWO_WAY, ends.get("locc_success", 0), evidence.get("locc_success"))
        self.lower_upper(TWO_WAY, ends.get("locc_bound", 1), evidence.get("locc_bound"))
        self.lower_upper(ONE_WAY, ends.get("one_way_bound", 1), evidence.get("one_way_bound"))

    def four_ends(self) -> dict[End, float]:
        """Return every end, with 0 or 1 for one that is not known."""
        return dict(zip(ENDS, (*self.of(ONE_WAY), *self.of(TWO_WAY)), strict=True))

    def _take(self, end: End, value: float, evidence: Evidence | None) -> None:
        self.ends[end] = value
        self.evidence.pop(end, None)
        if evidence:
            self.evidence[end] = evidence

    def of(self, question: Question) -> tuple[float, float]:
        """Return the lower and the upper end for a question."""
        if question == ONE_WAY:
            return self.ends.get("one_way_success", 0), self.ends.get("one_way_bound", 1)
        return self.ends.get("locc_success", 0), self.ends.get("locc_bound", 1)

    def is_open(self, question: Question) -> bool:
        lower, upper = self.of(question)
        return not ends_meet(lower, upper)


def ends_meet(lower: float, upper: float) -> bool:
    """Say whether an interval is too narrow for a search or a program to improve."""
    return round(upper - lower, 6) <= MEETING


def implied_intervals(verdicts: BothVerdicts) -> Intervals:
    """Return the ends that the verdicts give by themselves."""
    gpms, one_way, two_way, ppt = verdicts
    found = Intervals()
    for verdict in (one_way, two_way):
        if verdict.answer == "yes":
            found.raise_lower(verdict.question, 1.0 if verdict.exact else NUMERICAL_YES, None)
    if one_way.is_proved_yes:
        found.ends["one_way_bound"] = 1.0
    for bound in filter(None, (two_way.bound, ppt.bound(gpms))):
        found.lower_upper(TWO_WAY, bound, None)
    return found


def _largest_detected_subset(gpms: GpmSet) -> Evidence:
    """Return a large subset with a detector. Telling k of the n states apart succeeds k/n times.

    This needs no matrices, so it gives a lower end in any dimension.
    """
    d = gpms.d
    lines = [Commuting(d, 0, 1), *(Commuting(1, c, d) for c in range(min(d, _SUBGROUPS)))]
    subgroups = commuting_subgroups(d) if d <= _SUBGROUPS else lines
    best = max(subgroups, key=lambda subgroup: len(set(map(subgroup.coset, gpms))))
    subset = sorted({best.coset(point): list(point) for point in gpms}.values())
    detector = {"method": "detector", "subgroup": best.generators}
    return {"method": "subset", "subset": subset, "proof": detector}


def _search(
    found: Intervals, gpms: GpmSet, messages: int, effort: Effort, progress: Progress
) -> None:
    """Search for a better protocol with so many messages, unless the interval has closed."""
    from catalog.locc.two_way.protocol import best_protocol  # it imports NumPy

    question = ONE_WAY if messages == 1 else TWO_WAY
    if not found.is_open(question):
        return
    if reason := past_limit(lambda limits: gpms.d <= limits.protocol_d(messages), effort):
        found.skips.append(Skip(BEST_PROTOCOL[messages], reason))
        return
    work, enough = LIMITS[effort].success_work[messages - 1], found.of(question)[1]
    if not (best := best_protocol(gpms, messages, work, enough, progress)):
        found.skips.append(Skip(BEST_PROTOCOL[messages], Reason.SOLVER_FAILED))
        return
    evidence = best.evidence()
    found.raise_lower(question, checked_success(question, evidence, gpms), evidence)


def _bound(
    found: Intervals, gpms: GpmSet, question: Question, effort: Effort, progress: Progress
) -> None:
    """Solve each level of the separable program for a question, until the interval closes."""
    for method in methods_for(question, bounds_success=True):
        if found.is_open(question):
            verdict = decide_by((method,), gpms, effort, progress)
            found.lower_upper(question, verdict.bound or 1, verdict.evidence)
            found.skips += verdict.skips


def _searched(
    verdicts: BothVerdicts, gpms: GpmSet, effort: Effort, progress: Progress
) -> Intervals:
    """Narrow what some verdicts imply, by searches and programs on their class or its mirror."""
    found, two_way = implied_intervals(verdicts), verdicts.two_way
    if found.is_open(ONE_WAY) and (subset := _largest_detected_subset(gpms)):
        found.raise_lower(ONE_WAY, checked_success(ONE_WAY, subset, gpms), subset)
    for messages in (1, 2, 3):
        _search(found, gpms, messages, effort, progress)
    # An unproved two-way verdict may have had the separable bound already, and found it to be 1.
    if two_way.exact or two_way.effort < effort:
        _bound(found, gpms, TWO_WAY, effort, progress)
    elif two_way.answer == "unknown":
        levels = {method.key for method in methods_for(TWO_WAY, name="separable")}
        found.skips += (skip for skip in two_way.skips if skip.what in levels)
    _bound(found, gpms, ONE_WAY, effort, progress)
    return found


def success_intervals(
    verdicts: BothVerdicts,
    effort: Effort,
    progress: Progress = silent,
    mirror_cache: dict[GpmSet, Intervals] | None = None,
) -> tuple[Intervals, ClassVerdict]:
    """Return the narrowest intervals within the limits, and the two-way verdict.

    That verdict is the one given, unless it was "unknown" and the search has found a yes. A class
    and its mirror image have the same chances, so the work is done on the lesser of the two.
    """
    gpms, _, two_way, _ = verdicts
    lesser, to_lesser = shared_with_mirror(gpms)
    cache = {} if mirror_cache is None else mirror_cache
    if lesser not in cache:
        cache[lesser] = _searched(verdicts, lesser, effort, progress)
    found, shared = implied_intervals(verdicts), cache[lesser]
    evidence = {
        end: pulled_back(proof, to_lesser) if to_lesser else proof
        for end, proof in shared.evidence.items()
    }
    found.narrow({end: shared.ends[end] for end in evidence}, evidence)
    found.skips = list(shared.skips)
    found.ends.setdefault("one_way_bound", 1.0)
    if two_way.answer == "unknown" and found.of(TWO_WAY)[0] > 1 - MEETING:
        yes = check(TWO_WAY, found.evidence.get("locc_success"), gpms)
        two_way = yes._replace(effort=effort) if yes else two_way
    return found, two_way
