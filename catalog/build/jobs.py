"""What every kind of build has in common: it is planned, run, and asked for its outcome."""

from abc import ABC, abstractmethod
from contextlib import ExitStack
from pathlib import Path
from typing import Generic, NamedTuple, TypeVar

from catalog.progress import Progress, notes
from catalog.store.connection import is_blank
from catalog.store.drafts import discard_drafts
from catalog.store.failures import explained
from catalog.store.journals import rolled_back_on_failure
from catalog.store.package_files import FILE_NAME
from catalog.store.reader import Reader
from catalog.store.transactions import Writer, refuse_unwritable
from catalog.system.extras import require
from catalog.system.runners import checked_jobs
from catalog.system.workers import Workers, chosen_workers

Outcome = TypeVar("Outcome")


class Workplace(NamedTuple):
    """What a job works with."""

    reader: Reader
    writer: Writer
    workers: Workers
    progress: Progress


class BuildJob(ABC, Generic[Outcome]):
    """One kind of build. `build` calls `plan`, then `run` if there is work, and then `outcome`."""

    needs_solvers = False
    """Whether the work decides classes, and so needs the locc extra."""

    @abstractmethod
    def plan(self, held: Reader | None, path: Path, progress: Progress) -> bool:
        """Work out what the file at `path` lacks, and say if there is any. Refuse what cannot be.

        `held` reads what the file holds, or will start with; None means nothing.
        """

    @abstractmethod
    def run(self, place: Workplace) -> None:
        """Generate, check and publish what the plan found lacking."""

    @abstractmethod
    def outcome(self, reader: Reader) -> list[Outcome]:
        """Return what the file now holds of each thing that was asked for."""

    def draft_names(self) -> set[str]:
        """Return the names of the drafts that are obsolete once this job is done."""
        return set()


def _note_if_tracked(path: Path) -> None:
    """Warn before a change to the catalogue that lies beside this project's source."""
    beside = ("pyproject.toml", "catalog/library.py")
    if path.name == FILE_NAME and all((path.parent / name).exists() for name in beside):
        notes.info(
            "This build will change %s, the tracked file of this clone; --db FILE builds in a file "
            "of your own.",
            path,
        )


def build(
    job: BuildJob[Outcome],
    path: Path,
    template: Path | None,
    cores: int | None,
    scheduler: str | None,
    progress: Progress,
) -> list[Outcome]:
    """Store what the file lacks. A blank file starts as a copy of the template, if there is one."""
    # Whatever can be refused is refused first, before a file is created or changed.
    checked_jobs(cores)
    with explained(path):
        refuse_unwritable(path)
        blank = is_blank(path)
        known = template if blank else path
        held = Reader(known) if known else None
        has_work = job.plan(held, path, progress)
        if held:
            held.close()  # an open connection would keep the file in WAL mode
    if has_work and job.needs_solvers and not scheduler:
        require("locc", "storing verdicts")
    if has_work:
        _note_if_tracked(path)

    reader, writer = Reader(path), Writer(path)
    with rolled_back_on_failure(path), ExitStack() as stack:
        workers = stack.enter_context(chosen_workers(cores, scheduler)) if has_work else None
        if blank:
            writer.create(template)
        if blank and template:
            notes.info("Started %s as a copy of the shipped catalogue.", path)
        if workers:
            job.run(Workplace(reader, writer, workers, progress))

    # An earlier run may have been killed after it published, and before it deleted its draft.
    discard_drafts(writer, job.draft_names())
    return job.outcome(reader)
