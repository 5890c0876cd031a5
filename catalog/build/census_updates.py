"""Giving the open classes of a stored census the methods that they have not had.

A census keeps every class that is not a proved yes. So a new method needs only those classes, and
not another pass through the family.
"""

from functools import partial
from typing import Any, NamedTuple

from sqlalchemy import Connection

from catalog.algebra.gpm import GpmSet, stored_set
from catalog.build.jobs import Workplace
from catalog.locc.class_verdicts import ClassVerdict
from catalog.locc.decide import is_due, proved_one_way
from catalog.locc.limits import Effort
from catalog.locc.methods import ONE_WAY
from catalog.locc.stored import as_columns, claimed_verdict
from catalog.progress import tracked
from catalog.store import survey_rows
from catalog.store.reader import Reader
from catalog.system.extras import require


class DueClass(NamedTuple):
    """A class of a census whose verdict is not proved, with its row as that was read."""

    row: dict[str, Any]
    representative: GpmSet
    verdict: ClassVerdict


def due_classes(reader: Reader, d: int, n: int, effort: Effort) -> list[DueClass]:
    """Return the classes of a sound census that this effort has a further method for."""
    rows = (row for row in survey_rows.census_rows(reader, d, n) if not row.exact)
    found = (
        DueClass(row._asdict(), stored_set(d, row.u_representative), claimed_verdict(ONE_WAY, row))
        for row in rows
    )
    return [each for each in found if is_due(each.representative, each.verdict, effort)]


def _decided_again(effort: Effort, due: DueClass) -> DueClass:
    require("locc", "a census")  # so that every worker gives the same result
    return due._replace(verdict=proved_one_way(due.representative, effort, stored=due.verdict))


def _store(found: DueClass, file: Connection) -> None:
    columns = None if found.verdict.is_proved_yes else as_columns(found.verdict)
    survey_rows.replace_kept_class(file, found.row, columns)


def improve_censuses(place: Workplace, due: list[DueClass], effort: Effort) -> None:
    """Decide the classes again. Each is stored with its census's new tally, as it comes."""
    results = place.workers.deciding.map(partial(_decided_again, effort), due) if due else ()
    for found in tracked(results, "open classes of censuses", len(due), place.progress):
        place.writer.change(partial(_store, found))
