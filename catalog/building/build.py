"""A build, from top to bottom: plan, generate, write, check, publish."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from sqlalchemy import Connection

from catalog.building import classes, rows, verdicts
from catalog.building.plans import Plan, Request, outcome, planned
from catalog.building.room import within_room
from catalog.extras import require
from catalog.generate.runners import Runner, checked_jobs
from catalog.generate.workers import chosen_runner
from catalog.progress import Progress, notes
from catalog.records import Built
from catalog.store.connection import is_blank
from catalog.store.drafts import discard_drafts, drafted
from catalog.store.failures import explained
from catalog.store.reader import Reader
from catalog.store.transactions import Writer, refuse_unwritable


def build(request: Request, path: Path, template: Path | None) -> list[Built]:
    """Store what the file lacks. A blank file starts as a copy of the template, if there is one."""
    # Plan. Whatever can be refused is refused here, before a file is created or changed.
    checked_jobs(request.jobs)
    if request.distinguish and not request.scheduler:
        require("locc", "storing verdicts")
    with explained(path):
        refuse_unwritable(path)
        blank = is_blank(path)
        source = template if blank else path
        plans = within_room(path, planned(request, Reader(source) if source else None))

    writer, reader = Writer(path), Reader(path)
    if lacking := [plan for plan in plans if plan.bytes]:
        with chosen_runner(request.jobs, request.scheduler) as runner:
            if blank:
                writer.create(template)
            if blank and template:
                notes.info("Started %s as a copy of the shipped catalogue.", path)
            for plan in lacking:
                _carry_out(plan, writer, runner, request.progress)
    elif blank:
        writer.create(template)
    discard_drafts(writer, {plan.job for plan in plans})  # one can be killed after it publishes

    built = [outcome(reader, plan) for plan in plans]
    decided = verdicts.add_missing(request, built, reader, writer) if request.distinguish else []
    return [replace(record, changed=record.changed or record in decided) for record in built]


def _carry_out(plan: Plan, writer: Writer, runner: Runner, progress: Progress) -> None:
    """Prepare a plan's rows and publish them. For a small plan, its commit is its publication."""
    if not plan.in_draft:
        writer.change(partial(_prepare, plan, runner, progress, classes.never_saved))
        return
    notes.info("Building: %s.", plan)
    with drafted(writer, plan.job) as draft:
        _prepare(plan, runner, progress, draft.save, draft.connection)
        draft.publish(partial(rows.copy_family, plan.d, plan.n), progress)


def _prepare(
    plan: Plan, runner: Runner, progress: Progress, save: classes.Save, connection: Connection
) -> None:
    """Generate, write and check the rows that the connection does not have yet."""
    d, n = plan.d, plan.n
    if plan.representative:
        classes.write_one_class(connection, plan.representative)
    elif not rows.has_family(connection, d, n):
        classes.write_family(connection, d, n, runner, save, progress)
        rows.check_and_add_family(connection, d, n)
    if plan.members:
        classes.write_members(connection, plan, save, progress)
    rows.update_names_and_flags(connection, d, n)
