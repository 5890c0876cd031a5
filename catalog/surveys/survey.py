"""A survey: one pass through a family, which makes its index and, if asked, its census.

It can stop after any task of the generator, and go on from there.
"""

from collections import deque
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from catalog.algebra.classes import standard_set_count
from catalog.errors import UnsoundError
from catalog.generate.burnside import clifford_class_count
from catalog.generate.places import Codes, set_at
from catalog.locc.class_verdicts import ClassVerdict
from catalog.locc.limits import Effort
from catalog.progress import Progress
from catalog.records import Census, Source
from catalog.surveys import summaries
from catalog.surveys.summaries import TaskSummary
from catalog.surveys.tallies import KeptClass, Ranked, Tally, decide_classes
from catalog.system.workers import Workers

_CLASSES_PER_TASK = 16


class SurveyBatch(NamedTuple):
    """The checkpoints and the kept classes among some consecutive classes."""

    checkpoints: list[Ranked]
    kept: list[KeptClass]
    resumable: bool
    """Whether the batch ends a task, so that the survey's state can be saved and resumed here."""


@dataclass
class Survey:
    """The state of a survey. A draft saves it as JSON, so these names are a stored format."""

    d: int
    n: int
    effort: int | None
    """The effort of a census, or None if only the index is wanted."""
    start: Codes = (0,)
    u_classes: int = 0
    clifford_classes: int = 0
    sets: int = 0
    proved: int = 0
    """The proved yeses. This count and the next three are disjoint, and must sum to `u_classes`."""
    numerical: int = 0
    no: int = 0
    unknown: int = 0
    steps: int = 0
    """The kernel steps since the last checkpoint."""
    last: Codes = ()
    """The last class so far, unless it is a checkpoint."""

    def run(self, workers: Workers, progress: Progress) -> Generator[SurveyBatch, None, None]:
        """Yield batches from `start` to the end of the family, and then check the totals."""
        d, n = self.d, self.n
        what = f"{'index' if self.effort is None else 'census'} of ({d}, {n})"
        for summary, (proved, kept) in self._tallied(workers):
            self.proved += proved
            for each in kept:
                self._count(each.verdict)
            yield SurveyBatch(self._advance(summary) if summary else [], kept, summary is not None)
            progress(what, self.sets, standard_set_count(d, n))
        self._check()
        closing, self.last = [Ranked(self.u_classes, set_at(d, self.last))] if self.last else [], ()
        yield SurveyBatch(closing, [], True)

    def census(self, source: Source) -> Census:
        """Return the tally of a finished pass."""
        yes = self.proved + self.numerical
        counts = self.u_classes, yes, self.numerical, self.no, self.unknown
        return Census(self.d, self.n, *counts, self.effort == Effort.THOROUGH, source)

    def _tallied(self, workers: Workers) -> Iterator[tuple[TaskSummary | None, Tally]]:
        """Yield (summary, tally) in order. A task may give several; its last has the summary."""
        census = self.effort is not None
        in_order = summaries.task_summaries(
            self.d, self.n, tuple(self.start), census, workers.generating
        )
        if self.effort is None:
            yield from ((summary, Tally(0, [])) for summary in in_order)
            return
        ends: deque[TaskSummary | None] = deque()
        size = 1 if self.effort == Effort.THOROUGH else _CLASSES_PER_TASK

        def jobs(before: int) -> Iterator[list[Ranked]]:
            for summary in in_order:
                hard = [Ranked(before + k + 1, set_at(self.d, c)) for k, c in summary.undetected]
                before += summary.u_classes
                for first in range(0, max(1, len(hard)), size):
                    ends.append(summary if first + size >= len(hard) else None)
                    yield hard[first : first + size]

        deciding = partial(decide_classes, Effort(self.effort))
        for tally in workers.deciding.map(deciding, jobs(self.u_classes)):
            yield ends.popleft(), tally

    def _count(self, verdict: ClassVerdict) -> None:
        if verdict.answer == "yes":
            self.numerical += 1
        elif verdict.answer == "no":
            self.no += 1
        else:
            self.unknown += 1

    def _advance(self, summary: TaskSummary) -> list[Ranked]:
        """Add a task to the totals, and return the checkpoints that fall due in it."""
        checkpoints = []
        for place, codes, steps in summary.candidates:
            rank = self.u_classes + place + 1
            self.steps, self.last = self.steps + steps, codes
            if rank == 1 or self.steps >= summaries.CHECKPOINT_STEPS:
                checkpoints.append(Ranked(rank, set_at(self.d, codes)))
                self.steps, self.last = 0, ()
        self.start = summary.stop
        self.u_classes += summary.u_classes
        self.clifford_classes += summary.clifford_classes
        self.sets += summary.sets
        self.proved += summary.detected
        return checkpoints

    def _check(self) -> None:
        """Compare the totals with the binomial, with Burnside's lemma, and with each other."""
        d, n = self.d, self.n
        verdicts = self.proved + self.numerical + self.no + self.unknown
        for what, found, right in (
            ("standard sets", self.sets, standard_set_count(d, n)),
            ("Clifford classes", self.clifford_classes, clifford_class_count(d, n)),
            ("verdicts", verdicts, None if self.effort is None else self.u_classes),
        ):
            if right not in (None, found):
                raise UnsoundError(
                    f"({d}, {n}) came out with {found:,} {what}, not {right:,}, so nothing was "
                    "kept; please report this"
                )
