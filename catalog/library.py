"""`Catalog`: everything that involves a catalogue file.

Methods import what only they need, so that a lookup starts without NumPy, Numba or Alembic.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Self

from catalog.algebra.errors import InputError
from catalog.algebra.gpm import GpmSet, checked_family, checked_limit
from catalog.algebra.invariants import Relation, checked_relation
from catalog.formats.inputs import SetLike
from catalog.generate.ranges import Numbers, chosen_families
from catalog.progress import Progress, silent
from catalog.records import Built, Check, ClassRecord, Family, Info, Lookup
from catalog.store import lookups, queries
from catalog.store.location import FILE_NAME, PathLike, bundled, chosen_path, is_new
from catalog.store.reader import Reader

if TYPE_CHECKING:
    from catalog.store.plans import Plan


class Catalog:
    """A catalogue file: `path`, else $CATALOG_DB, else ./catalog.sqlite, else the shipped one.

    Only `build` and `build_class` write. One object can serve several threads.

    >>> with Catalog() as catalogue:
    ...     found = catalogue.lookup("I,Z,Z^2,X", d=6)
    >>> found.u_label, found.name, found.u_size
    ('6.4.3', 'S3', 576)
    """

    def __init__(self, path: PathLike | None = None) -> None:
        chosen = chosen_path(path)
        self._shipped = chosen is None
        self._reader = Reader(chosen or bundled(FILE_NAME))

    @property
    def path(self) -> Path:
        """The file that is read."""
        return self._reader.path

    def close(self) -> None:
        """Let go of the file. Using the catalogue again opens it again."""
        self._reader.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def resolve(self, gpms: SetLike, d: int | None = None) -> GpmSet:
        """Return the set as `parse_set` does, also for a label (`6.4.3`) or a name (`S3`)."""
        return lookups.resolve(self._reader, gpms, d)

    def lookup(self, gpms: SetLike, d: int | None = None) -> Lookup:
        """Return the U class and the Clifford class of a set, computing them on a miss."""
        return lookups.lookup(self._reader, self.resolve(gpms, d))

    def lookup_dimensions(self, text: str) -> list[Lookup]:
        """Look a set up in the ten smallest catalogued dimensions above its written exponents."""
        return lookups.lookup_dimensions(self._reader, text)

    def classes(
        self,
        d: int,
        n: int,
        *,
        relation: Relation = "u",
        split: bool = False,
        limit: int | None = None,
        progress: Progress = silent,
    ) -> Iterator[ClassRecord]:
        """Stream a family's U or Clifford classes by label, generating them if they are not stored.

        `split` keeps only the U classes that hold several Clifford classes.
        """
        from catalog.store import listings

        d, n = checked_family(d, n)
        if checked_relation(relation) == "uc":
            raise InputError("families are listed by u or clifford class; `members` takes uc")
        clifford = relation == "clifford"
        if stored := queries.stored_families(self._reader, d=d, n=n):
            records = listings.stored_classes(self._reader, stored[0], clifford, split)
        else:
            if limit is None or split:
                listings.refuse_endless(d, n)
            records = listings.computed_classes(d, n, clifford, split, progress)
        return islice(records, checked_limit(limit))

    def families(self) -> list[Family]:
        """Return each (d, n) whose classes are all stored."""
        return queries.stored_families(self._reader)

    def info(self) -> Info:
        """Return the file's place, format version, size and row counts."""
        return queries.file_info(self._reader)

    def verify(
        self, checks: Iterable[str] | None = None, *, progress: Progress = silent
    ) -> list[Check]:
        """Audit the file with the named checks, or with all of them."""
        from catalog.store.verify import verify

        return verify(self._reader, checks, progress)

    def build(
        self,
        d: Numbers,
        n: Numbers,
        *,
        members: bool | None = None,
        jobs: int | None = None,
        scheduler: str | None = None,
        progress: Progress = silent,
    ) -> list[Built]:
        """Store the family (d, n), or one for each of several d and n. Each appears whole.

        By default a family's members are stored if there are at most a million. The work runs on
        `jobs` cores, or on the Dask cluster at the address `scheduler`. If it is interrupted, the
        same call resumes it.
        """
        from catalog.store.plans import family_plan

        families = chosen_families(d, n)
        return self._store(
            lambda reader: (family_plan(reader, *family, members) for family in families),
            jobs,
            scheduler,
            progress,
        )

    def build_class(
        self,
        gpms: SetLike,
        d: int | None = None,
        *,
        members: bool = True,
        progress: Progress = silent,
    ) -> Built:
        """Store one set's U class, with its Clifford classes and its members."""
        from catalog.store.plans import class_plan

        parsed = self.resolve(gpms, d)
        (built,) = self._store(
            lambda reader: [class_plan(reader, parsed, members)], 1, None, progress
        )
        return built

    def _store(
        self,
        planner: Callable[[Reader | None], Iterable["Plan"]],
        jobs: int | None,
        scheduler: str | None,
        progress: Progress,
    ) -> list[Built]:
        """Check the whole request, and only then create or change a file."""
        from catalog.generate.runners import checked_jobs, chosen_runner
        from catalog.store.connection import explained
        from catalog.store.plans import outcome, within_room
        from catalog.store.transactions import refuse_unwritable

        checked_jobs(jobs)
        template = self.path if self._shipped else None
        path = Path(FILE_NAME).resolve() if template else self.path
        with explained(path):
            refuse_unwritable(path)
            new = is_new(path)
            source = template if new else path
            plans = within_room(path, planner(Reader(source) if source else None))
        self.close()
        if new or any(plan.bytes for plan in plans):
            from catalog.store.build import run_plans

            with chosen_runner(jobs, scheduler) as runner:
                run_plans(path, template, plans, runner, progress)
        self._shipped, self._reader = False, Reader(path)
        return [outcome(self._reader, plan) for plan in plans]
