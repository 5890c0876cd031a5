"""The jobs that store a family's index, or its index and its census.

A survey is generated into a draft that holds nothing else, together with its state, from which it
can resume. It checks its totals at the end, and only then are its rows published.
"""

import json
from collections.abc import Generator, Sequence
from contextlib import closing
from functools import partial
from pathlib import Path

from sqlalchemy import Connection

from catalog.algebra.classes import standard_set_count
from catalog.algebra.gpm import stored_set
from catalog.algebra.labels import Label
from catalog.build.census_updates import DueClass, due_classes, improve_censuses
from catalog.build.jobs import BuildJob, Workplace
from catalog.build.strays import delete_strays, has_strays, stray_census_classes
from catalog.compatibility import with_proved_count
from catalog.errors import DamagedResultError
from catalog.generate.estimates import refuse_endless
from catalog.locc.limits import Effort
from catalog.locc.stored import as_columns
from catalog.progress import Progress, notes
from catalog.query import stored_results
from catalog.query.stored_results import has_rank
from catalog.records import Built, Census, IndexedFamily
from catalog.store import survey_rows
from catalog.store.class_rows import stored_families
from catalog.store.drafts import Draft, drafted
from catalog.store.reader import Reader
from catalog.store.survey_rows import CensusRows
from catalog.surveys.survey import Survey, SurveyBatch


class SurveyJob(BuildJob[Built]):
    """Stores the index of each family and, if there is an effort, its census too."""

    def __init__(self, families: Sequence[tuple[int, int]], effort: Effort | None) -> None:
        self.families, self.effort, self.needs_solvers = families, effort, effort is not None
        self._lacking: list[tuple[int, int]] = []
        self._damaged: dict[tuple[int, int], CensusRows] = {}
        self._due: list[DueClass] = []
        self._has_strays = False

    def plan(self, held: Reader | None, path: Path, progress: Progress) -> bool:
        self._lacking = [f for f in self.families if not (held and self._is_stored(held, *f))]
        for d, n in self._lacking:
            refuse_endless(d, n)
        self._has_strays = self.effort is not None and has_strays(held, stray_census_classes)
        if held and self.effort is not None:
            stored = (family for family in self.families if family not in self._lacking)
            self._due = [each for d, n in stored for each in due_classes(held, d, n, self.effort)]
        return bool(self._lacking or self._due) or self._has_strays

    def _is_stored(self, reader: Reader, d: int, n: int) -> bool:
        """Say whether the file has a sound result that is as good as this job's would be."""
        try:
            indexed = stored_results.stored_index(reader, d, n) is not None
        except DamagedResultError:
            indexed = False
        if self.effort is None:
            return indexed
        rows = reader.read(partial(survey_rows.whole_census, d, n))
        census = _sound_census(reader, d, n)
        # Ranks are counted from checkpoints, so they can be checked only against a sound index.
        if census and (not indexed or _has_right_ranks(reader, d, n)):
            return indexed and self.effort.is_met_by(census)
        self._damaged[d, n] = rows
        return False

    def run(self, place: Workplace) -> None:
        if self._has_strays:
            delete_strays(place.writer, stray_census_classes)
        if self.effort is not None:
            improve_censuses(place, self._due, self.effort)
        for d, n in self._lacking:
            survey = Survey(d, n, self.effort)
            with drafted(place.writer, draft_name(survey), mirror=False) as draft:
                for _ in batches_into(draft, survey, place):
                    pass
                publish(draft, survey, place, self._damaged.get((d, n)))

    def outcome(self, reader: Reader) -> list[Built]:
        built, improved = [], {(each.row["d"], each.row["n"]) for each in self._due}
        for d, n in self.families:
            (family,) = survey_rows.unchecked_indexes(reader, d=d, n=n)
            members = any(stored.members_stored for stored in stored_families(reader, d=d, n=n))
            counts = family.u_class_count, family.clifford_class_count, standard_set_count(d, n)
            changed = (d, n) in {*self._lacking, *improved} or self._has_strays
            built.append(Built(d, n, None, *counts, members, changed=changed))
        return built

    def draft_names(self) -> set[str]:
        return {draft_name(Survey(d, n, self.effort)) for d, n in self.families}


def _sound_census(reader: Reader, d: int, n: int) -> Census | None:
    """Return the stored census if its tally and all of its evidence check."""
    try:
        census = stored_results.stored_census(reader, d, n)
    except DamagedResultError:
        return None
    problem = partial(stored_results.kept_class_problem, reader)
    return None if any(map(problem, survey_rows.census_rows(reader, d, n))) else census


def _has_right_ranks(reader: Reader, d: int, n: int) -> bool:
    """Say whether each class that a sound census keeps is at its own rank."""
    earlier = None
    for row in survey_rows.census_rows(reader, d, n):
        if not has_rank(reader, stored_set(d, row.u_representative), row.rank, earlier):
            return False
        earlier = row.rank, row.u_representative
    return True


def draft_name(survey: Survey) -> str:
    """Return the name that tells this survey's draft from another's."""
    return (
        f"{survey.d}-{survey.n}-{'index' if survey.effort is None else f'census{survey.effort:d}'}"
    )


def batches_into(
    draft: Draft, survey: Survey, place: Workplace
) -> Generator[SurveyBatch, None, None]:
    """Run a survey from where its draft left off, writing each batch after yielding it.

    The threshold search stops at a batch that has a "no". If that batch were saved first, a
    search that was killed just then would resume past its failing set.
    """
    _resume(draft, survey)
    with closing(survey.run(place.workers, place.progress)) as batches:
        for batch in batches:
            yield batch
            _write(draft.connection, survey, batch)
            if batch.resumable and draft.is_due():
                _write_state(draft, survey)
                draft.save()
    _write_state(draft, survey)


def _resume(draft: Draft, survey: Survey) -> None:
    """Give the survey the state that the draft saved, if it has one."""
    if not (saved := survey_rows.saved_state(draft.connection)):
        return
    vars(survey).update(with_proved_count(json.loads(saved)))
    notes.info("Resuming (%d, %d) after %s classes.", survey.d, survey.n, f"{survey.u_classes:,}")


def _write_state(draft: Draft, survey: Survey) -> None:
    survey_rows.save_state(draft.connection, json.dumps(vars(survey)))


def _write(connection: Connection, survey: Survey, batch: SurveyBatch) -> None:
    d, n = survey.d, survey.n
    checkpoints = [(rank, str(gpms)) for rank, gpms in batch.checkpoints]
    survey_rows.add_checkpoints(connection, d, n, checkpoints)
    for rank, gpms, verdict in batch.kept:
        place = {"d": d, "n": n, "rank": rank, "label": str(Label(d, n, rank))}
        row = place | {"u_representative": str(gpms)} | as_columns(verdict)
        survey_rows.add_kept_class(connection, row)


def publish(
    draft: Draft, survey: Survey, place: Workplace, damaged: CensusRows | None = None
) -> None:
    """Copy a finished survey into the file. `damaged` is a census that the plan found unsound."""
    family = IndexedFamily(survey.d, survey.n, survey.u_classes, survey.clifford_classes)

    def copy(source: Connection, file: Connection) -> None:
        # This is decided inside the transaction, since a rival may have published meanwhile.
        census = survey.census("catalog")
        if survey.effort is not None and _should_replace(file, census, damaged):
            survey_rows.replace_census(source, file, census)
        survey_rows.replace_index(source, file, family)

    draft.publish(copy, place.progress)


def _should_replace(file: Connection, new: Census, damaged: CensusRows | None) -> bool:
    """Say whether the file's census is missing, damaged, or weaker than the new one."""
    by_method = survey_rows.census_by_method(new.d, new.n, file)
    if not by_method or stored_results.census_problem(by_method):
        return True
    if damaged and survey_rows.whole_census(new.d, new.n, file) == damaged:
        return True
    return _strength(new) > _strength(survey_rows.census_in(by_method[0][:8]))


def _strength(census: Census) -> tuple[int, int, bool]:
    return -census.unknown_count, -census.numerical_count, census.thorough
