"""The job that stores classes and then both of their verdicts.

It adds the verdicts that are missing, replaces damaged ones, and tries again on those that more
work might improve. Each verdict stands alone, so they are committed as they come, with no draft.
"""

import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import Any

from sqlalchemy import Connection

from catalog.algebra.gpm import GpmSet, stored_set
from catalog.build.class_jobs import ClassesJob, FurtherJob
from catalog.build.jobs import Workplace
from catalog.build.plans import Plan, refuse_verdicts_past_disk_space
from catalog.build.strays import delete_strays, has_strays, stray_verdicts
from catalog.locc.class_verdicts import ClassVerdict, stronger
from catalog.locc.decide import (
    BothVerdicts,
    MirrorCache,
    StoredVerdicts,
    decide,
    decide_in_integers,
    decide_two_way,
    implies_two_way,
    is_improvable,
)
from catalog.locc.limits import Effort
from catalog.locc.maps import shared_with_mirror
from catalog.locc.methods import ONE_WAY, TWO_WAY, Question
from catalog.locc.ppt_value import NO_PPT_VALUE, PptValue, ppt_value
from catalog.locc.stored import UnsoundVerdict, as_columns, claimed_ppt, claimed_verdict
from catalog.progress import Progress, notes, tracked
from catalog.query.stored_results import checked_row
from catalog.records import Built
from catalog.store import verdict_rows
from catalog.store.reader import Reader
from catalog.store.transactions import Writer
from catalog.system.extras import require

COMMIT_SECONDS = 1.0
CLASSES_PER_TASK = 8
_PAIRED_AT_ONCE = 8192

DamagedRows = set[tuple[Any, ...]]
"""Rows that failed their check, as they were read. One that has changed since is a rival's."""


class VerdictBuffer:
    """Collects results, and commits them about once in COMMIT_SECONDS."""

    def __init__(self, writer: Writer, damaged: DamagedRows) -> None:
        self._writer, self._damaged = writer, damaged
        self._waiting: list[BothVerdicts] = []
        self._committed_at = time.monotonic()

    def add(self, results: list[BothVerdicts]) -> None:
        self._waiting += results
        if time.monotonic() - self._committed_at > COMMIT_SECONDS:
            self.commit()

    def commit(self) -> None:
        ready, self._waiting = self._waiting, []
        if ready:
            self._writer.change(partial(self._merge, ready))
        self._committed_at = time.monotonic()

    def _stronger(self, row: Any, new: ClassVerdict) -> ClassVerdict:
        if row is not None and tuple(row) not in self._damaged:
            with suppress(UnsoundVerdict):
                return stronger(claimed_verdict(new.question, row), new)
        return new

    def _better_ppt(self, row: Any, new: PptValue, one_way: ClassVerdict) -> PptValue:
        if row is not None and tuple(row) not in self._damaged and row.one_way != "yes":
            with suppress(UnsoundVerdict):
                return claimed_ppt(row).combined(new, one_way.answer)
        return NO_PPT_VALUE.combined(new, one_way.answer)

    def _merge(self, results: list[BothVerdicts], file: Connection) -> None:
        """Store the stronger of each result and the file's, which a rival may have written."""
        one_way_rows, two_way_rows, implied = [], [], []
        sets = [each.gpms for each in results]
        old_one_way = verdict_rows.rows_of_classes(file, "verdicts", sets)
        old_two_way = verdict_rows.rows_of_classes(file, "locc_verdicts", sets)
        for gpms, one_way, two_way, ppt in results:
            key = {"d": gpms.d, "n": gpms.n, "u_representative": (text := str(gpms))}
            one_way = self._stronger(old := old_one_way.get((gpms.d, text)), one_way)
            one_way_rows.append(key | as_columns(one_way, self._better_ppt(old, ppt, one_way)))
            if implies_two_way(gpms, one_way):
                implied.append(gpms)
            else:
                two_way = self._stronger(old_two_way.get((gpms.d, text)), two_way)
                two_way_rows.append(key | as_columns(two_way))
        verdict_rows.delete_two_way(file, implied)
        verdict_rows.replace_rows(file, "verdicts", one_way_rows)
        verdict_rows.replace_rows(file, "locc_verdicts", two_way_rows)


def decide_pending(effort: Effort, ppt: bool, classes: list[StoredVerdicts]) -> list[BothVerdicts]:
    """Decide classes. The extra is required, so that every worker gives the same result."""
    require("locc", "a worker that decides classes")
    mirror_cache: MirrorCache = {}
    found = (decide(stored, effort, ppt, mirror_cache=mirror_cache) for stored in classes)
    return [both._replace(ppt=both.ppt.as_kept(both.gpms)) for both in found]


def _tasks(pending: Iterator[StoredVerdicts]) -> Iterator[list[StoredVerdicts]]:
    """Group classes into tasks. Mirror images go together, as they share their slowest search."""
    while page := list(islice(pending, _PAIRED_AT_ONCE)):
        pairs = defaultdict[GpmSet, list[StoredVerdicts]](list)
        for each in page:
            pairs[shared_with_mirror(each.gpms)[0]].append(each)
        task: list[StoredVerdicts] = []
        for pair in pairs.values():
            task += pair
            if len(task) >= CLASSES_PER_TASK:
                yield task
                task = []
        if task:
            yield task


@dataclass
class _Backlog:
    """The verdicts to work on in one family or class."""

    plan: Plan
    again: list[StoredVerdicts] = field(default_factory=list)
    """The classes whose stored verdicts are damaged or might be improved."""
    damaged: DamagedRows = field(default_factory=set)

    @property
    def scope(self) -> verdict_rows.VerdictScope:
        return verdict_rows.VerdictScope(self.plan.d, self.plan.n, self.plan.representative)

    def missing(self, reader: Reader) -> Iterator[GpmSet]:
        """Yield the classes that have no verdict now."""
        return (stored_set(self.plan.d, text) for text in self.scope.undecided(reader))

    def counts(self, reader: Reader) -> tuple[int, int]:
        """Return the number of classes, and how many of them need work."""
        classes, decided = self.scope.counts(reader)
        return classes, classes - decided + len(self.again)


class VerdictJob(FurtherJob):
    """Decides the classes."""

    needs_solvers = True

    def __init__(self, classes: ClassesJob, effort: Effort, ppt: bool) -> None:
        super().__init__(classes)
        self.effort, self.ppt = effort, ppt
        self._backlogs: list[_Backlog] = []
        self._has_strays = False

    def plan(self, held: Reader | None, path: Path, progress: Progress) -> bool:
        lacks_classes = self.before.plan(held, path, progress)
        self._backlogs = [_Backlog(plan) for plan in self.plans]
        if not held:
            return True
        for backlog in self._backlogs:
            self._review(held, backlog, progress)
        self._has_strays = has_strays(held, stray_verdicts)
        lacks_verdicts = any(backlog.counts(held)[1] for backlog in self._backlogs)
        return lacks_classes or lacks_verdicts or self._has_strays

    def _review(self, reader: Reader, backlog: _Backlog, progress: Progress) -> None:
        """Check each stored verdict, and note those that must be decided again."""
        plan = backlog.plan
        rows = backlog.scope.one_way_rows(reader)
        what, total = f"stored verdicts of ({plan.d}, {plan.n})", backlog.counts(reader)[0]
        for row in tracked(rows, what, total, progress):
            gpms = stored_set(plan.d, row.u_representative)
            second_row = verdict_rows.two_way_row(reader, gpms)
            one_way = _sound(reader, ONE_WAY, row, backlog.damaged)
            two_way = _sound(reader, TWO_WAY, second_row, backlog.damaged)
            ppt = claimed_ppt(row) if one_way else NO_PPT_VALUE
            stored = StoredVerdicts(gpms, one_way, two_way, ppt)
            if (second_row and not two_way) or is_improvable(stored, self.effort, self.ppt):
                backlog.again.append(stored)
        # A class that lacks its one-way verdict is decided anyway, but may have a two-way one.
        for row in backlog.scope.lone_two_way_rows(reader):
            _sound(reader, TWO_WAY, row, backlog.damaged)

    def run(self, place: Workplace) -> None:
        if self._has_strays:  # first, so that no new class takes one for its own verdict
            delete_strays(place.writer, stray_verdicts)
            self.changed.update(self.plans)
        self.before.run(place)
        counts = [backlog.counts(place.reader) for backlog in self._backlogs]
        if total := sum(wanted for _, wanted in counts):
            refuse_verdicts_past_disk_space(place.writer.path, total)
            notes.info("Deciding %s classes.", f"{total:,}")
        for backlog, (classes, wanted) in zip(self._backlogs, counts, strict=True):
            if wanted:
                self.changed.add(backlog.plan)
                self._fill(place, backlog, classes - wanted, classes)

    def _fill(self, place: Workplace, backlog: _Backlog, done: int, total: int) -> None:
        """Run the integer methods in this process, and then the other methods on the workers."""
        d, n = backlog.plan.d, backlog.plan.n
        if done:
            notes.info("Resuming (%d, %d) with %s verdicts stored.", d, n, f"{done:,}")
        buffer = VerdictBuffer(place.writer, backlog.damaged)
        for stage in (self._integer_results, self._other_results):
            try:
                for results in stage(place, backlog):
                    buffer.add(results)
                    done += len(results)
                    place.progress(f"verdicts of ({d}, {n})", done, total)
            finally:
                buffer.commit()

    def _integer_results(self, place: Workplace, backlog: _Backlog) -> Iterator[list[BothVerdicts]]:
        for gpms in backlog.missing(place.reader):
            if not (one_way := decide_in_integers(ONE_WAY, gpms)):
                continue
            ppt, two_way = ppt_value(gpms, one_way.answer, NO_PPT_VALUE, solve=False), None
            if not implies_two_way(gpms, one_way):
                two_way = decide_in_integers(TWO_WAY, gpms)
            found = StoredVerdicts(gpms, one_way, two_way, ppt)
            if not is_improvable(found, self.effort, self.ppt):
                yield [BothVerdicts(gpms, one_way, two_way or decide_two_way(gpms, one_way), ppt)]

    def _other_results(self, place: Workplace, backlog: _Backlog) -> Iterator[list[BothVerdicts]]:
        tasks = _tasks(chain(backlog.again, map(StoredVerdicts, backlog.missing(place.reader))))
        return place.workers.deciding.map(partial(decide_pending, self.effort, self.ppt), tasks)

    def outcome(self, reader: Reader) -> list[Built]:
        _note_tallies(reader, [backlog.plan for backlog in self._backlogs])
        return super().outcome(reader)


def _sound(
    reader: Reader, question: Question, row: Any, damaged: DamagedRows
) -> ClassVerdict | None:
    """Return what a row holds if it checks. If it does not, add it to the damaged rows."""
    try:
        return checked_row(reader, question, row) if row else None
    except UnsoundVerdict:
        damaged.add(tuple(row))
        return None


def _note_tallies(reader: Reader, plans: list[Plan]) -> None:
    one_way, two_way = Counter[tuple[str, int]](), Counter[tuple[str, int]]()
    for plan in plans:
        counts = verdict_rows.counts_by_answer(reader, plan.d, plan.n, plan.representative)
        for verdict, exact, locc, locc_exact, count in counts:
            one_way[verdict, exact] += count
            two_way[locc, locc_exact] += count
    for title, tally in (("Verdicts", one_way), ("Two-way verdicts", two_way)):
        numerical = tally["yes", 0]
        totals = tally["yes", 1] + numerical, numerical, tally["no", 1], tally["unknown", 0]
        written = (f"{count:,}" for count in totals)
        notes.info("%s: %s yes (%s numerical), %s no, %s unknown.", title, *written)
