"""The least number of Bell states that one-way LOCC can fail to distinguish, as proved bounds."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from catalog.algebra.gpm import GpmSet
from catalog.algebra.labels import Label
from catalog.generate.estimates import estimated_classes, refuse_endless
from catalog.locc.class_verdicts import ClassVerdict
from catalog.locc.limits import Effort
from catalog.locc.threshold_bounds import bound_by_argument
from catalog.progress import Progress
from catalog.records import Census, Threshold
from catalog.surveys.survey import Survey, SurveyBatch
from catalog.surveys.tallies import KeptClass
from catalog.surveys.witness_search import searched_witness

USUAL_N = 6
USUAL_CLASSES = 10**8
"""Unless a largest n is given, the search stops after USUAL_N, or before a larger family."""


class ThresholdWithVerdict(NamedTuple):
    """A threshold, and the verdict on its failing set."""

    threshold: Threshold
    verdict: ClassVerdict | None


def first_no(batches: Iterable[SurveyBatch]) -> KeptClass | None:
    """Run a census as far as its first "no"."""
    kept = (each for batch in batches for each in batch.kept)
    return next((each for each in kept if each.verdict.answer == "no"), None)


def usual_largest_n(d: int) -> int:
    """Return how far the search goes by default."""
    sizes = range(2, min(USUAL_N, d + 1) + 1)
    return max(n for n in sizes if n == 2 or estimated_classes(d, n) <= USUAL_CLASSES)


@dataclass(frozen=True)
class ThresholdSearch:
    """The threshold search for one d. The caller supplies how to read and to run a census."""

    d: int
    effort: Effort
    stored_census: Callable[[int], Census | None]
    """Given n, returns the family's checked census, if there is one."""
    run_census: Callable[[Survey], Census | KeptClass]
    """Runs a census as far as its first "no", or returns its tally if there is none."""
    progress: Progress

    def run(self, first_n: int, largest_n: int | None) -> ThresholdWithVerdict:
        """Examine each family in turn, as far as the first failing set, or else search for one."""
        d, examined = self.d, first_n - 1
        at_least, basis = bound_by_argument(d)
        witness: GpmSet | None
        verdict: ClassVerdict | None
        for examined in range(first_n, (largest_n or usual_largest_n(d)) + 1):
            outcome = self._examined(examined)
            if isinstance(outcome, KeptClass):
                rank, witness, verdict = outcome
                label = str(Label(d, examined, rank))
                break
            # A subset of a yes is a yes, so a family of proved yeses covers every smaller n.
            if not (outcome.numerical_count or outcome.unknown_count) and examined + 1 >= at_least:
                at_least, basis = examined + 1, "census"
        else:
            searched = searched_witness(d, at_least, self.effort, self.progress)
            (witness, verdict), label = searched or (None, None), None
        at_most, method = (witness.n, verdict.method) if witness and verdict else (None, None)
        found = Threshold(d, at_least, at_most, witness, label, method, basis, examined, "computed")
        return ThresholdWithVerdict(found, verdict)

    def _examined(self, n: int) -> Census | KeptClass:
        known = self.stored_census(n)
        if known and self.effort.is_met_by(known) and not known.no_count:
            return known
        refuse_endless(self.d, n)
        return self.run_census(Survey(self.d, n, self.effort))
