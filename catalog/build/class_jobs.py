"""The jobs that store classes and members: for whole families, or for one U class.

The rows are generated and checked apart from the file, in memory or in a draft, and then published
in one transaction. So the file is never locked while anything is computed.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from sqlalchemy import Connection

from catalog.algebra.classes import describe, standard_set_count
from catalog.algebra.gpm import GpmSet
from catalog.build import rows
from catalog.build.jobs import BuildJob, Workplace
from catalog.build.plans import Plan, class_plan, family_plan, within_disk_space
from catalog.generate.batches import batch_of, family_batches
from catalog.progress import Progress, notes, tracked
from catalog.records import Built
from catalog.store import inserts
from catalog.store.class_rows import (
    class_sizes,
    has_family,
    last_ranked,
    stored_families,
    stored_u_class,
    totals,
)
from catalog.store.drafts import drafted
from catalog.store.reader import Reader
from catalog.system.runners import Runner

Save = Callable[[], None]
"""Marks a point that a build can resume from."""
MakePlans = Callable[[Reader | None, Progress], Iterable[Plan]]
"""Gives a plan for each thing that was asked for, from what the file holds."""


class ClassesJob(BuildJob[Built]):
    """Stores whatever its plans find missing."""

    def __init__(self, make_plans: MakePlans) -> None:
        self._make_plans = make_plans
        self.plans: Sequence[Plan] = ()

    def plan(self, held: Reader | None, path: Path, progress: Progress) -> bool:
        self.plans = within_disk_space(path, self._make_plans(held, progress))
        return any(plan.bytes for plan in self.plans)

    def run(self, place: Workplace) -> None:
        for plan in self.plans:
            if plan.bytes:
                (_build_in_draft if plan.in_draft else _build_in_memory)(plan, place)

    def outcome(self, reader: Reader) -> list[Built]:
        return [_built(reader, plan) for plan in self.plans]

    def draft_names(self) -> set[str]:
        return {plan.draft_name for plan in self.plans}


class FurtherJob(BuildJob[Built]):
    """Runs a job that stores classes, and then stores something more about those classes."""

    def __init__(self, before: "ClassesJob | FurtherJob") -> None:
        self.before = before
        self.changed: set[Plan] = set()
        """The plans for which this job has written anything."""

    @property
    def plans(self) -> Sequence[Plan]:
        return self.before.plans

    def outcome(self, reader: Reader) -> list[Built]:
        built = zip(self.plans, self.before.outcome(reader), strict=True)
        return [replace(b, changed=True) if plan in self.changed else b for plan, b in built]

    def draft_names(self) -> set[str]:
        return self.before.draft_names()


def families_job(families: Sequence[tuple[int, int]], members: bool | None) -> ClassesJob:
    """Return the job that stores whole families. With `members` None, their size decides."""

    def plans(held: Reader | None, progress: Progress) -> Iterator[Plan]:
        for d, n in tracked(families, "planning", len(families), progress):
            yield family_plan(held, d, n, members)

    return ClassesJob(plans)


def one_class_job(gpms: GpmSet, members: bool) -> ClassesJob:
    """Return the job that stores the U class of a set."""
    return ClassesJob(lambda held, _: [class_plan(held, gpms, members)])


def _built(reader: Reader, plan: Plan) -> Built:
    """Return what the file holds once a plan is carried out."""
    if plan.representative:
        row = stored_u_class(reader, plan.representative)
        counts = 1, row.clifford_class_count, row.size, bool(row.members_stored)
    else:
        (family,) = stored_families(reader, d=plan.d, n=plan.n)
        sets = standard_set_count(plan.d, plan.n)
        counts = family.u_class_count, family.clifford_class_count, sets, family.members_stored
    return Built(plan.d, plan.n, plan.representative, *counts, changed=plan.bytes > 0)


def _build_in_memory(plan: Plan, place: Workplace) -> None:
    with inserts.class_tables_in_memory() as scratch:
        _prepare(plan, place, scratch, save=lambda: None)
        place.writer.change(partial(inserts.copy_family, plan.d, plan.n, scratch))


def _build_in_draft(plan: Plan, place: Workplace) -> None:
    notes.info("Building: %s.", plan)
    with drafted(place.writer, plan.draft_name) as draft:
        _prepare(plan, place, draft.connection, draft.save)
        draft.publish(partial(inserts.copy_family, plan.d, plan.n), place.progress)


def _prepare(plan: Plan, place: Workplace, connection: Connection, save: Save) -> None:
    """Generate, write and check the rows that the connection does not have yet."""
    d, n = plan.d, plan.n
    if plan.representative:
        rows.add_classes(connection, d, n, batch_of([describe(plan.representative)]), None)
    elif not has_family(connection, d, n):
        _write_family(connection, d, n, place.workers.generating, save, place.progress)
        rows.check_and_add_family(connection, d, n)
    if plan.members:
        _write_members(connection, plan, save, place.progress)
    inserts.update_names_and_flags(connection, d, n)


def _write_family(
    connection: Connection, d: int, n: int, runner: Runner, save: Save, progress: Progress
) -> None:
    """Write a family's classes, after the last one that an interrupted build saved."""
    rank, last = last_ranked(connection, d, n)
    if last:
        notes.info("Resuming (%d, %d) after %s classes.", d, n, f"{rank:,}")
    what, total = f"classes of ({d}, {n})", standard_set_count(d, n)
    done = totals(connection, d, n).sets
    progress(what, done, total)
    for batch in family_batches(d, n, runner, last, progress):
        rows.add_classes(connection, d, n, batch, rank + 1)
        rank += len(batch.facts)
        done += batch.set_count
        save()
        progress(what, done, total)


def _write_members(connection: Connection, plan: Plan, save: Save, progress: Progress) -> None:
    """Write the standard sets of each of the plan's classes that lacks them."""
    d, n, done = plan.d, plan.n, 0
    for text, size, stored in class_sizes(connection, d, n, plan.representative):
        for count in [size] if stored else rows.add_members(connection, d, n, text):
            done += count
            save()
            progress(f"members of ({d}, {n})", done, plan.members)
