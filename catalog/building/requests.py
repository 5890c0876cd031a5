"""A whole build: check all of it, and only then create or change a file."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from catalog.answers import verdicts
from catalog.building.plans import Plan, outcome, refuse_verdicts_without_room, within_room
from catalog.extras import require
from catalog.generate.runners import checked_jobs, chosen_runner
from catalog.progress import Progress, notes
from catalog.records import Built
from catalog.store.connection import is_blank
from catalog.store.draft_files import discard, drafts, is_running, job_of
from catalog.store.failures import explained
from catalog.store.reader import Reader
from catalog.store.transactions import Writer, refuse_unwritable


@dataclass(frozen=True)
class Request:
    """What to store, and where the work should run."""

    planner: Callable[[Reader | None], Iterable[Plan]]
    """Says what is missing from a file, or from none."""
    distinguish: bool
    jobs: int | None
    scheduler: str | None
    progress: Progress

    def carry_out(self, path: Path, template: Path | None) -> list[Built]:
        """Store what is missing. A file that is new starts as a copy of any template."""
        checked_jobs(self.jobs)
        if self.distinguish and not self.scheduler:
            require("locc", "storing verdicts")
        with explained(path):
            refuse_unwritable(path)
            new = is_blank(path)
            source = template if new else path
            plans = within_room(path, self.planner(Reader(source) if source else None))
        writer = Writer(path)
        if new or any(plan.bytes for plan in plans):
            self._store_classes(writer, new, template, plans)
        finished = {plan.job for plan in plans}
        for draft in drafts(path):  # a build can be killed after it has published
            if job_of(draft) in finished and not is_running(draft):
                discard(draft)
        reader = Reader(path)
        built = [outcome(reader, plan) for plan in plans]
        return self._store_verdicts(reader, writer, built) if self.distinguish else built

    def _store_classes(
        self, writer: Writer, new: bool, template: Path | None, plans: list[Plan]
    ) -> None:
        from catalog.building.build import carry_out

        with chosen_runner(self.jobs, self.scheduler) as runner:
            if new:
                writer.create(template)
            if new and template:
                notes.info("Started %s as a copy of the shipped catalogue.", writer.path)
            for plan in plans:
                if plan.bytes:
                    carry_out(plan, writer, runner, self.progress)

    def _store_verdicts(self, reader: Reader, writer: Writer, built: list[Built]) -> list[Built]:
        missing = {record: verdicts.missing_count(reader, record) for record in built}
        lacking = {record: count for record, count in missing.items() if count}
        if lacking:
            count = sum(lacking.values())
            refuse_verdicts_without_room(writer.path, count)
            notes.info("Deciding %s classes.", f"{count:,}")
            with chosen_runner(self.jobs, self.scheduler, processes=True) as runner:
                for record, absent in lacking.items():
                    verdicts.fill(reader, writer, record, absent, runner, self.progress)
        return [replace(record, changed=record.changed or record in lacking) for record in built]
