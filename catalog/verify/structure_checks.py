"""Checks of the structure of classes, and of their intervals for the chance of success."""

from collections.abc import Iterator
from functools import cache
from random import Random
from typing import Any

from catalog.algebra.gpm import well_formed
from catalog.errors import DamagedResultError
from catalog.locc.decide import BothVerdicts
from catalog.locc.limits import Effort
from catalog.locc.skips import Reason
from catalog.locc.success import success_intervals
from catalog.query.family_view import FileView
from catalog.query.stored_intervals import intervals_problem, mirror_problem
from catalog.query.stored_results import stored_both
from catalog.query.structures import FamilyStructures, structure_of
from catalog.store import structure_rows
from catalog.verify.audit import Audit, Fault

_INTERVALS_PER_CLASS = 40
"""One class's chances are computed again for every so many intervals of the index."""
_TOLERANCE = 1e-4


def structures(audit: Audit) -> Iterator[Fault]:
    """Each class's differences, detectors, mirror image, `minimal` and subclasses are right."""
    file = FileView(audit.reader)
    of_family = cache(lambda d, n: FamilyStructures(file.family(d, n)))
    for row in audit.rows("u_classes"):
        u = well_formed(row.d, row.n, row.representative)
        if not (u and (stored := structure_rows.structure_row(audit.reader, u, row.label))):
            continue
        # A class may have gained its label since, in a build that left its structure for later.
        has_label = bool(row.label and (stored.mirror_rank is not None or stored.subclasses))
        right = of_family(u.d, u.n).row(structure_of(u, has_label))
        if stored.minimal is None:  # a census may have settled it since
            right = right._replace(minimal=None)
        for name, own, expected in zip(right._fields, stored, right, strict=True):
            if own != expected:
                yield row.label or f"{u} (d = {u.d})", f"its {name} should be {expected}"
    if count := structure_rows.unowned_subclass_rows(audit.reader):
        yield "file", f"{count:,} rows of subclass_counts belong to no class"


def _verdicts_for(audit: Audit, row: Any) -> BothVerdicts | None:
    u = well_formed(row.d, row.n, row.u_representative)
    try:
        return stored_both(audit.reader, u) if u else None
    except DamagedResultError:
        return None


def _unconfirmed(row: Any, verdicts: BothVerdicts) -> str | None:
    """Compute a class's intervals again, and say which stored end claims more than they prove."""
    fresh, _ = success_intervals(verdicts, Effort.chosen(row.thorough))
    has_programs = all(skip.reason != Reason.NO_EXTRA for skip in fresh.skips)
    for end, value in fresh.four_ends().items():
        excess = getattr(row, end) - value
        if excess > _TOLERANCE if "success" in end else has_programs and -excess > _TOLERANCE:
            return f"its {end} is {getattr(row, end)}, but computing it again proves only {value}"
    return None


def chances(audit: Audit) -> Iterator[Fault]:
    """Stored intervals fit the verdicts, d/n and the mirror image, and a sample is proved again."""
    sound = []
    for row in audit.rows("success_intervals"):
        problem: str | None = "its intervals are for a class with no sound verdict"
        if verdicts := _verdicts_for(audit, row):
            problem = intervals_problem(row, verdicts)
            problem = problem or mirror_problem(audit.reader, row, verdicts.gpms)
        if problem:
            yield audit.label_of("u_classes", row.d, row.u_representative), problem
        else:
            sound.append(row)
    if audit.intervals is not None:
        count = -(-audit.intervals // _INTERVALS_PER_CLASS)
        sound = Random(0).sample(sound, min(count, len(sound)))
    for row in audit.tracked(sound, len(sound)):
        if (verdicts := _verdicts_for(audit, row)) and (problem := _unconfirmed(row, verdicts)):
            yield audit.label_of("u_classes", row.d, row.u_representative), problem
