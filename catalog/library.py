"""`Catalog`: everything that involves a catalogue file.

Builds, audits and the readers of files are imported by the methods that use them, so that a lookup
starts without those or NumPy, Numba and Alembic.
"""

from collections.abc import Iterable, Iterator
from functools import cached_property, partial
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, Self

from sqlalchemy import Engine

from catalog.algebra.gpm import (
    MAX_D,
    GpmSet,
    checked_dimension,
    checked_family,
    checked_limit,
    whole_number,
)
from catalog.algebra.invariants import Relation, checked_relation
from catalog.errors import InputError
from catalog.formats.inputs import SetLike
from catalog.generate.choosing import Numbers, chosen_dimensions, chosen_families
from catalog.locc.limits import Effort
from catalog.locc.verdicts import Verdict, VerdictRow
from catalog.output.streams import file_stream, record_stream
from catalog.progress import Progress, silent
from catalog.query import censuses, lookups, stored_results
from catalog.query.family_view import FileView
from catalog.query.listings import Listing
from catalog.query.user_sql import guarded_engine, run_query
from catalog.query.verdicts import as_verdict, class_verdicts, row_verdicts
from catalog.records import (
    Answer,
    Built,
    Census,
    Check,
    ClassRecord,
    Family,
    FileRow,
    IndexedFamily,
    Info,
    Lookup,
    QueryResult,
    Threshold,
    checked_verdict,
)
from catalog.store import class_rows
from catalog.store.location import PathLike, chosen_path
from catalog.store.package_files import FILE_NAME, bundled
from catalog.store.reader import Reader

if TYPE_CHECKING:
    from catalog.build.class_jobs import ClassesJob
    from catalog.build.jobs import BuildJob, Outcome


def _dimensions(d: Numbers | None) -> list[int]:
    return [] if d is None else chosen_dimensions(d)


def _checked_size(n: int | None) -> int | None:
    return None if n is None else checked_family(MAX_D, n)[1]


def _class_job(
    classes: "ClassesJob", distinguish: bool, thorough: bool, ppt: bool, success: bool
) -> "BuildJob[Built]":
    """Return the job that stores classes, and then all that was asked for about them."""
    from catalog.build.structure_job import StructureJob

    if not (distinguish or success):
        return StructureJob(classes)
    from catalog.build.success_job import SuccessJob
    from catalog.build.verdict_job import VerdictJob

    verdicts = VerdictJob(classes, Effort.chosen(thorough), ppt)
    return StructureJob(SuccessJob(verdicts) if success else verdicts)


class Catalog:
    """A catalogue file: `path`, else $CATALOG_DB, else ./catalog.sqlite, else the shipped one.

    Only the methods whose names start with `build` write. One object can serve several threads.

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
        """The file that is read.

        >>> Catalog().path.name
        'catalog.sqlite'
        """
        return self._reader.path

    def close(self) -> None:
        """Let go of the file. Using the catalogue again opens it again.

        >>> catalogue = Catalog()
        >>> catalogue.close()
        >>> catalogue.lookup("S3").u_label
        '6.4.3'
        """
        self._reader.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def resolve(self, gpms: SetLike, d: int | None = None) -> GpmSet:
        """Return the set as `parse_set` does, also for a label (`6.4.3`) or a name (`S3`).

        >>> print(Catalog().resolve("6.4.3"))
        I,Z,Z^2,X
        """
        return lookups.resolve(FileView(self._reader), gpms, d)

    def lookup(self, gpms: SetLike, d: int | None = None) -> Lookup:
        """Return the U class and the Clifford class of a set, computed if they are not stored.

        >>> found = Catalog().lookup("I,X^3,Z^3", d=81)
        >>> found.u_label, found.u_size, found.clifford_class_count
        ('81.3.94', 52488, 3)
        """
        file = FileView(self._reader)
        return lookups.lookup(file, lookups.resolve(file, gpms, d))

    def lookup_dimensions(self, text: SetLike, d: Numbers | None = None) -> list[Lookup]:
        """Look a set up in several dimensions, leaving out those in which it is not a set.

        Without `d`, they are the ten smallest catalogued ones above its written exponents.

        >>> [found.u_label for found in Catalog().lookup_dimensions("I,Z^2")][:3]
        ['3.2.1', '4.2.2', '5.2.1']
        """
        return lookups.lookup_dimensions(FileView(self._reader), text, _dimensions(d))

    def lookup_file(
        self, file: PathLike | BinaryIO, d: Numbers | None = None, *, encoding: str | None = None
    ) -> Iterator[FileRow]:
        """Stream the answers for a file of sets: lines, CSV, TSV, JSON, Excel, MATLAB or NumPy.

        One or several `d` serve the rows that have none. A bad row gives an `error`, and the rest
        go on.

        >>> from io import BytesIO
        >>> rows = Catalog().lookup_file(BytesIO(b"I,Z,Z^2,X\\nI,X"), d=6)
        >>> [(row.line, row.lookup.u_label) for row in rows]
        [(1, '6.4.3'), (2, '6.2.1')]
        """
        from catalog.formats.files.reading import entries

        defaults = _dimensions(d)
        rows = entries(file, encoding, max(defaults, default=None))
        return file_stream(lookups.lookup_entries(self._reader, rows, defaults), "lookup")

    def sql(self, query: str, *, timeout: float | None = 60) -> QueryResult:
        """Run one read-only query, which is stopped if no row comes for `timeout` seconds.

        >>> list(Catalog().sql("SELECT u_representative('X, XZ, X^2', 6)").rows)
        [('I,Z,X',)]
        """
        return run_query(self._reader, query, timeout)

    @cached_property
    def engine(self) -> Engine:
        """A SQLAlchemy engine that can only read the file, with the functions of `sql`.

        Give it to `pandas.read_sql`, or use it with the tables and views in `catalog.schema`.

        >>> with Catalog().engine.connect() as connection:
        ...     connection.exec_driver_sql("SELECT u_label('X, Z, I, Z^2', 6)").scalar()
        '6.4.3'
        """
        return guarded_engine(self._reader)

    def distinguish(
        self,
        gpms: SetLike,
        d: int | None = None,
        *,
        thorough: bool = False,
        quick: bool = False,
        ppt: bool = True,
        success: bool = False,
        progress: Progress = silent,
    ) -> Verdict:
        """Say whether one-way and two-way LOCC distinguish a set's states.

        A verdict that is not stored is computed.
        `thorough` also runs the methods that may take minutes, and `quick` only those that take a
        fraction of a second. With `ppt` false, a PPT value that is not stored is left out.
        `success` adds proved intervals for the best chance of naming the state, in some seconds.
        Without it, any intervals that the file has are read from there.

        >>> verdict = Catalog().distinguish("I,Z^2,X^2,X^2Z^2", d=6)
        >>> verdict.one_way, verdict.exact, verdict.locc
        ('no', True, 'yes')
        """
        if quick and thorough:
            raise InputError("the methods are either quick or thorough")
        file, effort = FileView(self._reader), Effort.QUICK if quick else Effort.chosen(thorough)
        found = lookups.lookup(file, lookups.resolve(file, gpms, d))
        verdicts = class_verdicts(file, found.u_representative, effort, progress, ppt, success)
        return as_verdict(found, verdicts)

    def distinguish_file(
        self,
        file: PathLike | BinaryIO,
        d: Numbers | None = None,
        *,
        encoding: str | None = None,
        thorough: bool = False,
        ppt: bool = True,
        success: bool = False,
        progress: Progress = silent,
    ) -> Iterator[VerdictRow]:
        """Stream the verdicts for a file that `lookup_file` reads, deciding each class once.

        >>> from io import BytesIO
        >>> [row.verdict.one_way for row in Catalog().distinguish_file(BytesIO(b"S3\\nS30"))]
        ['yes', 'no']
        """
        view, effort = FileView(self._reader), Effort.chosen(thorough)
        verdicts_of = partial(class_verdicts, view, effort=effort, ppt=ppt, success=success)
        rows = row_verdicts(self.lookup_file(file, d, encoding=encoding), verdicts_of, progress)
        return file_stream(rows, "verdict")

    def classes(
        self,
        d: int,
        n: int,
        *,
        relation: Relation = "u",
        split: bool = False,
        one_way: Answer | None = None,
        locc: Answer | None = None,
        start: int = 1,
        limit: int | None = None,
        minimal: bool = False,
        contains: SetLike | None = None,
        inside: SetLike | None = None,
        progress: Progress = silent,
    ) -> Iterator[ClassRecord]:
        """Stream a family's U or Clifford classes by label, generating them if they are not stored.

        Each record has the verdicts that `lookup` gives. `split` keeps only the U classes that hold
        several Clifford classes, and `one_way` and `locc` only those with that verdict, which is
        computed if it is not stored. The list begins at the rank `start`.

        `minimal` keeps only the one-way noes whose proper subsets are all yeses. `contains` keeps
        the classes whose sets contain a set of that U class, and `inside` those that lie in one.

        >>> [record.name for record in Catalog().classes(6, 4, one_way="no")]
        ['S12', 'S27', 'S29', 'S30']
        """
        d, n = checked_family(d, n)
        if checked_relation(relation) == "uc":
            raise InputError("families are listed by u or clifford class; `members` takes uc")
        if (start := whole_number(start, "the start")) < 1:
            raise InputError(f"ranks count from 1, so the start cannot be {start}")
        wanted = Listing(
            d=d,
            n=n,
            clifford=relation == "clifford",
            split=split,
            one_way=checked_verdict(one_way),
            locc=checked_verdict(locc),
            start=start,
            limit=checked_limit(limit),
            minimal=bool(minimal),
            contains=None if contains is None else self.resolve(contains, d),
            inside=None if inside is None else self.resolve(inside, d),
        )
        records = FileView(self._reader).family(d, n).classes(wanted, progress)
        shown = "label", "name", "representative", "size", "one_way", "locc"
        return record_stream(islice(records, wanted.limit), shown)

    def labelled_count(self, d: int, n: int) -> int | None:
        """Return the number of a family's U classes if they have labels here, and otherwise None.

        >>> Catalog().labelled_count(6, 4), Catalog().labelled_count(1000, 4)
        (31, None)
        """
        return FileView(self._reader).family(*checked_family(d, n)).count

    def census(
        self,
        d: int,
        n: int,
        *,
        thorough: bool = False,
        jobs: int | None = None,
        scheduler: str | None = None,
        progress: Progress = silent,
    ) -> Census:
        """Return the tally of a family's verdicts, deciding every class if it is not stored.

        >>> tally = Catalog().census(6, 4)
        >>> tally.yes_count, tally.no_count
        (27, 4)
        """
        family = FileView(self._reader).family(*checked_family(d, n))
        return censuses.census(family, Effort.chosen(thorough), jobs, scheduler, progress)

    def threshold(
        self,
        d: int,
        *,
        largest_n: int | None = None,
        thorough: bool = False,
        jobs: int | None = None,
        progress: Progress = silent,
    ) -> Threshold:
        """Bound the least number of Bell states that one-way LOCC can fail to distinguish.

        If it is not stored, families are searched up to `largest_n`, until a failing set is found.

        >>> found = Catalog().threshold(7)
        >>> found.at_least, found.at_most
        (5, 5)
        """
        d, effort = checked_dimension(d), Effort.chosen(thorough)
        return censuses.threshold(
            FileView(self._reader), d, _checked_size(largest_n), effort, jobs, progress
        )

    def indexed_families(self) -> list[IndexedFamily]:
        """Return each (d, n) that has an index.

        >>> [f.u_class_count for f in Catalog().indexed_families() if (f.d, f.n) == (16, 6)]
        [524978]
        """
        return stored_results.stored_indexes(self._reader)

    def censuses(self) -> list[Census]:
        """Return the stored censuses.

        >>> [c.yes_count for c in Catalog().censuses() if (c.d, c.n) == (22, 6)]
        [4964147]
        """
        return stored_results.stored_censuses(self._reader)

    def thresholds(self) -> list[Threshold]:
        """Return the stored thresholds, after checking what their bounds rest on.

        >>> [found.at_most for found in Catalog().thresholds()][:6]
        [3, 4, 4, 4, 4, 5]
        """
        return stored_results.stored_thresholds(self._reader)

    def families(self) -> list[Family]:
        """Return each (d, n) whose classes are all stored.

        >>> [f.u_class_count for f in Catalog().families() if (f.d, f.n) == (6, 4)]
        [31]
        """
        return class_rows.stored_families(self._reader)

    def info(self) -> Info:
        """Return the file's place, format version, size and row counts.

        >>> Catalog().info().path.name
        'catalog.sqlite'
        """
        return class_rows.file_info(self._reader)

    def verify(
        self,
        checks: Iterable[str] | None = None,
        *,
        intervals: int | None = 100,
        progress: Progress = silent,
    ) -> list[Check]:
        """Audit the file with the named checks, or with all of them.

        So many `intervals` between checkpoints are recounted, in a seeded sample; None means all.

        >>> [(check.check, check.passed) for check in Catalog().verify(["sizes"])]
        [('sizes', True)]
        """
        from catalog.verify.named_checks import verify

        return verify(self._reader, checks, checked_limit(intervals), progress)

    def build(
        self,
        d: Numbers,
        n: Numbers,
        *,
        members: bool | None = None,
        distinguish: bool = False,
        thorough: bool = False,
        ppt: bool = True,
        index: bool = False,
        census: bool = False,
        success: bool = False,
        jobs: int | None = None,
        scheduler: str | None = None,
        progress: Progress = silent,
    ) -> list[Built]:
        """Store the family (d, n), or one for each of several d and n. Each appears whole.

        By default a family's members are stored if there are at most a million. `distinguish` adds
        both verdicts for each class, with its PPT value unless `ppt` is false, and `thorough` tries
        harder. `success` adds the verdicts and the intervals for the chance of success. The work
        runs on `jobs` cores, or on the Dask cluster at the address `scheduler`. If it is
        interrupted, the same call resumes it.

        With `index`, only counts and checkpoints are stored, which give labels. `census` adds to
        those the tally of verdicts, and each class that is not a proved yes.

        >>> [built.u_class_count for built in Catalog("mine.sqlite").build([4, 5], 4)]
        [10, 8]
        """
        from catalog.build.class_jobs import families_job
        from catalog.build.survey_jobs import SurveyJob

        families = chosen_families(d, n)
        job: BuildJob[Built]
        if not (index or census):
            job = _class_job(families_job(families, members), distinguish, thorough, ppt, success)
        elif members or distinguish or success:
            raise InputError(
                "an index or a census stores no classes, so it has no members or verdicts for "
                "them; build those separately"
            )
        else:
            job = SurveyJob(families, Effort.chosen(thorough) if census else None)
        return self._build(job, jobs, scheduler, progress)

    def build_class(
        self,
        gpms: SetLike,
        d: int | None = None,
        *,
        members: bool = True,
        distinguish: bool = False,
        thorough: bool = False,
        ppt: bool = True,
        success: bool = False,
        progress: Progress = silent,
    ) -> Built:
        """Store one set's U class, with its Clifford classes, and more as `build` does.

        >>> Catalog("mine.sqlite").build_class("I,Z^2,X^6", d=16).set_count
        768
        """
        from catalog.build.class_jobs import one_class_job

        one_class = one_class_job(self.resolve(gpms, d), bool(members))
        job = _class_job(one_class, distinguish, thorough, ppt, success)
        return self._build(job, 1, None, progress)[0]

    def build_thresholds(
        self,
        d: Numbers,
        *,
        largest_n: int | None = None,
        thorough: bool = False,
        jobs: int | None = None,
        scheduler: str | None = None,
        progress: Progress = silent,
    ) -> list[Threshold]:
        """Store the threshold of one or several d, and the censuses that it rests on.

        >>> [found.witness_label for found in Catalog("mine.sqlite").build_thresholds(6)]
        ['6.4.12']
        """
        from catalog.build.threshold_job import ThresholdJob

        job = ThresholdJob(chosen_dimensions(d), _checked_size(largest_n), Effort.chosen(thorough))
        return self._build(job, jobs, scheduler, progress)

    def _build(
        self, job: "BuildJob[Outcome]", jobs: int | None, scheduler: str | None, progress: Progress
    ) -> "list[Outcome]":
        from catalog.build.jobs import build

        template = self.path if self._shipped else None
        path = Path(FILE_NAME).resolve() if template else self.path
        self.close()
        built = build(job, path, template, jobs, scheduler, progress)
        if template:  # from now on the copy is read, also by an engine that was taken earlier
            self._shipped, self._reader.path = False, path
            vars(self).pop("engine", None)
        return built
