"""The job that stores thresholds, and the census of each family that has no failing set."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import fields
from functools import partial
from pathlib import Path
from typing import Any

from sqlalchemy import Connection

from catalog.build import survey_jobs
from catalog.build.census_updates import DueClass, due_classes, improve_censuses
from catalog.build.jobs import BuildJob, Workplace
from catalog.locc.limits import Effort
from catalog.locc.stored import as_columns
from catalog.locc.threshold_bounds import merged, with_best_argument
from catalog.progress import Progress
from catalog.query import stored_results
from catalog.query.stored_results import witness_label_problem
from catalog.records import Census, Threshold
from catalog.store import survey_rows
from catalog.store.drafts import drafted
from catalog.store.reader import Reader
from catalog.surveys.survey import Survey
from catalog.surveys.tallies import KeptClass
from catalog.surveys.thresholds import (
    ThresholdSearch,
    ThresholdWithVerdict,
    first_no,
    usual_largest_n,
)


class ThresholdJob(BuildJob[Threshold]):
    """Searches each dimension whose threshold is missing, damaged, or might be improved."""

    needs_solvers = True

    def __init__(self, dimensions: Sequence[int], largest_n: int | None, effort: Effort) -> None:
        self.dimensions, self.largest_n, self.effort = dimensions, largest_n, effort
        self._lacking: list[int] = []
        self._damaged: dict[int, Any] = {}
        self._due: dict[int, list[DueClass]] = {}

    def plan(self, held: Reader | None, path: Path, progress: Progress) -> bool:
        self._lacking = [d for d in self.dimensions if not (held and self._is_stored(held, d))]
        return bool(self._lacking)

    def _is_stored(self, reader: Reader, d: int) -> bool:
        """Say whether the file has a sound threshold that this job could not improve."""
        censuses = stored_results.stored_censuses(reader, d)  # refuse now if one is damaged
        self._due[d] = [each for c in censuses for each in due_classes(reader, d, c.n, self.effort)]
        if not (row := reader.read(partial(survey_rows.threshold_row, d))):
            return False
        if stored_results.threshold_problem(reader, row) or witness_label_problem(reader, row):
            self._damaged[d] = row
            return False
        found = stored_results.threshold_in(row)
        is_current = found is not None and found == with_best_argument(found)
        return (
            is_current
            and not self._due[d]
            and found is not None
            and self.effort.accepts(found, self.largest_n)
        )

    def run(self, place: Workplace) -> None:
        for d in self._lacking:
            due = self._due.get(d, [])
            improve_censuses(place, due, self.effort)
            largest_n = max(
                [self.largest_n or usual_largest_n(d), *(each.row["n"] for each in due)]
            )
            stored_census = partial(stored_results.stored_census, place.reader, d)
            run_census = partial(_run_census, place)
            search = ThresholdSearch(d, self.effort, stored_census, run_census, place.progress)
            found = search.run(2, largest_n)
            place.writer.change(partial(_merge, found, self._damaged.get(d)))

    def outcome(self, reader: Reader) -> list[Threshold]:
        stored = (stored_results.stored_threshold(reader, d) for d in self.dimensions)
        return [found for found in stored if found]


def _run_census(place: Workplace, survey: Survey) -> Census | KeptClass:
    """Return the family's first "no", or store its census and return that."""
    name = f"{survey_jobs.draft_name(survey)}-search"
    with drafted(place.writer, name, mirror=False) as draft:
        with closing(survey_jobs.batches_into(draft, survey, place)) as batches:
            if witness := first_no(batches):
                return witness
        survey_jobs.publish(draft, survey, place)
    return survey.census("catalog")


def _merge(new: ThresholdWithVerdict, damaged: Any, file: Connection) -> None:
    """Store the better of each bound. It reads the old row in the transaction, to see a rival's."""
    best, evidence = new.threshold, new.verdict and as_columns(new.verdict)["evidence"]
    row = survey_rows.threshold_row(best.d, file)
    if row and row != damaged and (old := stored_results.threshold_in(row)):
        best = merged(old, best)
        if (best.witness, best.method) == (old.witness, old.method):
            evidence = row.evidence
    values = {field.name: getattr(best, field.name) for field in fields(best)}
    values |= {"witness": best.witness and str(best.witness), "evidence": evidence}
    survey_rows.replace_threshold(file, values)
