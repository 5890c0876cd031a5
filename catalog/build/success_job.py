"""The job that stores intervals for the chance of success, for classes that have their verdicts.

Each end is checked when it is made, and its evidence is dropped. A class takes some seconds, so
each is committed as it comes, and an interrupted build goes on from there.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

from sqlalchemy import Connection

from catalog.algebra.gpm import GpmSet, stored_set
from catalog.build.class_jobs import FurtherJob
from catalog.build.jobs import Workplace
from catalog.build.plans import Plan
from catalog.build.verdict_job import VerdictBuffer, VerdictJob
from catalog.locc.decide import BothVerdicts
from catalog.locc.limits import Effort
from catalog.locc.maps import mirror_class, shared_with_mirror
from catalog.locc.methods import Question
from catalog.locc.skips import skipped_text
from catalog.locc.success import NUMERICAL_YES, End, Intervals, success_intervals
from catalog.progress import Progress, notes, tracked
from catalog.query.stored_intervals import (
    are_numbers,
    ends_in,
    ends_problem,
    intervals_problem,
    mirror_problem,
)
from catalog.query.stored_results import stored_both
from catalog.store import verdict_rows
from catalog.store.reader import Reader
from catalog.system.extras import require


class _Due(NamedTuple):
    """A class whose intervals are missing, damaged, or open to more effort."""

    verdicts: BothVerdicts
    is_damaged: bool


class _Found(NamedTuple):
    due: _Due
    intervals: Intervals
    improved: BothVerdicts | None
    """The class's verdicts, if the search has turned its two-way unknown into a numerical yes."""


def _narrowed(effort: Effort, pair: list[_Due]) -> list[_Found]:
    """Find the intervals of a class and its mirror image, which share the work."""
    require("locc", "a worker that finds intervals")  # so that every worker gives the same result
    found, cache = [], dict[GpmSet, Intervals]()
    for due in pair:
        intervals, two_way = success_intervals(due.verdicts, effort, mirror_cache=cache)
        improved = due.verdicts._replace(two_way=two_way)
        intervals.evidence.clear()
        found.append(_Found(due, intervals, None if improved == due.verdicts else improved))
    return found


def _borrowed(ends: dict[End, float]) -> dict[End, float]:
    """Return ends for the mirror image. Only a class's own verdict can show that it reaches 1."""
    return {end: min(v, NUMERICAL_YES) if "success" in end else v for end, v in ends.items()}


def _store(effort: Effort, found: _Found, file: Connection) -> None:
    """Store the best of the new ends, the class's own and its mirror image's, for both classes."""
    (u, *_), is_damaged = found.due
    mirror, best = mirror_class(u), found.intervals
    rows = verdict_rows.rows_of_classes(file, "success_intervals", [u, mirror])
    own, theirs = rows.get((u.d, str(u))), rows.get((u.d, str(mirror)))
    thorough, skipped = effort == Effort.THOROUGH, skipped_text(best.skips)
    for row in () if is_damaged else filter(None, (own, theirs)):
        if are_numbers(row) and not ends_problem(_borrowed(ends_in(row)), found.due.verdicts):
            best.narrow(_borrowed(ends_in(row)))
            if row.thorough and not thorough:
                thorough, skipped = True, row.skipped
    written = {mirror: _borrowed(best.four_ends())} if theirs else {}
    written[u] = best.four_ends()
    shared = {"d": u.d, "n": u.n, "thorough": thorough, "skipped": skipped}
    new = [dict(ends.items(), u_representative=str(v), **shared) for v, ends in written.items()]
    verdict_rows.replace_rows(file, "success_intervals", new)


class SuccessJob(FurtherJob):
    """Stores the intervals of each class that is not a proved one-way yes."""

    needs_solvers = True

    def __init__(self, verdicts: VerdictJob) -> None:
        super().__init__(verdicts)
        self.effort = verdicts.effort

    def _due(self, reader: Reader, plan: Plan) -> Iterator[_Due]:
        scope = verdict_rows.VerdictScope(plan.d, plan.n, plan.representative)
        for u in (stored_set(plan.d, text) for text in scope.without_proved_yes(reader)):
            if not (verdicts := stored_both(reader, u)):
                continue
            if not (row := verdict_rows.intervals_row(reader, u)):
                yield _Due(verdicts, False)
            elif intervals_problem(row, verdicts) or mirror_problem(reader, row, u):
                yield _Due(verdicts, True)
            elif self.effort > Effort.chosen(row.thorough) and any(
                map(Intervals(ends_in(row)).is_open, Question)
            ):
                yield _Due(verdicts, False)

    def plan(self, held: Reader | None, path: Path, progress: Progress) -> bool:
        if self.before.plan(held, path, progress) or not held:
            return True
        return any(any(self._due(held, plan)) for plan in self.plans)

    def run(self, place: Workplace) -> None:
        self.before.run(place)
        for plan in self.plans:
            pairs = defaultdict[GpmSet, list[_Due]](list)
            for due in self._due(place.reader, plan):
                pairs[shared_with_mirror(due.verdicts.gpms)[0]].append(due)
            if pairs:
                self.changed.add(plan)
                self._fill(place, f"({plan.d}, {plan.n})", list(pairs.values()))

    def _fill(self, place: Workplace, family: str, pairs: list[list[_Due]]) -> None:
        notes.info(
            "Finding the intervals of %s classes of %s.", f"{sum(map(len, pairs)):,}", family
        )
        results = place.workers.deciding.map(partial(_narrowed, self.effort), pairs)
        verdicts = VerdictBuffer(place.writer, set())
        for pair in tracked(results, f"intervals of {family}", len(pairs), place.progress):
            verdicts.add([found.improved for found in pair if found.improved])
            verdicts.commit()
            for found in pair:
                place.writer.change(partial(_store, self.effort, found))
