"""What a build will write, worked out before anything changes."""

import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from catalog.algebra.canonical import canonical
from catalog.algebra.classes import standard_set_count
from catalog.algebra.gpm import GpmSet
from catalog.errors import InputError
from catalog.generate.burnside import burnside_seconds, clifford_class_count
from catalog.generate.estimates import (
    estimated_classes,
    refuse_crowded,
    refuse_endless,
    spoken,
    text_length,
)
from catalog.locc.methods import Effort
from catalog.progress import Progress, silent, tracked
from catalog.records import Built, Census, IndexedFamily
from catalog.store.index import stored_censuses, stored_indexes, stored_thresholds
from catalog.store.queries import stored_families, stored_u_class
from catalog.store.reader import Reader

DEFAULT_MEMBER_LIMIT = 10**6
IN_PLACE_BYTES = 16 * 10**6
_LARGEST_INTEGER = 2**63 - 1


@dataclass(frozen=True, kw_only=True)
class Request:
    """What a user asked a build to store, and where the work should run."""

    families: Sequence[tuple[int, int]] = ()
    one_class: GpmSet | None = None
    threshold_dimensions: Sequence[int] = ()
    largest_n: int | None = None
    """How far to search for those thresholds' witnesses."""
    index: bool = False
    census: bool = False
    """With either of these, the families are surveyed and their classes are not stored."""
    members: bool | None = None
    distinguish: bool = False
    effort: Effort = Effort.DEFAULT
    ppt: bool = True
    jobs: int | None = None
    scheduler: str | None = None
    progress: Progress = silent


@dataclass(frozen=True)
class Plan:
    """The missing part of a family, or of the one U class that has a `representative`."""

    d: int
    n: int
    representative: GpmSet | None
    classes: int
    """Roughly how many classes to add."""
    members: int
    """How many standard sets to have stored at the end, or 0 to add none."""
    with_members: bool
    """Whether members were asked for, even if they are there already."""

    @property
    def bytes(self) -> int:
        """Roughly how much the file will grow. Rows and indexes repeat each set's text."""
        length = text_length(self.d, self.n)
        return self.classes * (190 + 6 * length) + self.members * (25 + 4 * length)

    @property
    def in_draft(self) -> bool:
        """Whether the change is too large for a single transaction."""
        return self.bytes > IN_PLACE_BYTES

    @property
    def job(self) -> str:
        """What tells this build's draft from another's."""
        one = f"-{zlib.crc32(str(self.representative).encode()):08x}" if self.representative else ""
        return f"{self.d}-{self.n}{one}{'-members' if self.with_members else ''}"

    def __str__(self) -> str:
        parts = [f"about {spoken(self.classes)} classes"] if self.classes > 1 else []
        if self.members:
            parts.append(f"{spoken(self.members)} members")
        what = "this class of" if self.representative else "the family"
        return (
            f"{what} ({self.d}, {self.n}) needs {megabytes(self.bytes)} for {' and '.join(parts)}"
        )


def megabytes(count: int) -> str:
    """Write a rough number of bytes."""
    return f"about {spoken(count // 10**6)} MB"


def _expected_classes(d: int, n: int) -> int:
    """Return the exact number of Clifford classes where it matters and is quick, else a guess."""
    estimate = estimated_classes(d, n)
    worthwhile = 10**4 < estimate < 10**12 and burnside_seconds(d) < 0.2
    return (worthwhile and clifford_class_count(d, n)) or estimate


def family_plan(reader: Reader | None, d: int, n: int, members: bool | None) -> Plan:
    """Return what a file, or a new one, lacks of a family."""
    sets = standard_set_count(d, n)
    wanted = sets <= DEFAULT_MEMBER_LIMIT if members is None else members
    stored = stored_families(reader, d=d, n=n) if reader else []
    if not stored:
        refuse_crowded(d, n)
    missing = wanted and not (stored and stored[0].members_stored)
    return Plan(
        d, n, None, 0 if stored else _expected_classes(d, n), sets if missing else 0, wanted
    )


def class_plan(reader: Reader | None, gpms: GpmSet, members: bool) -> Plan:
    """Return what a file, or a new one, lacks of a set's U class."""
    found = canonical(gpms)
    if found.size > _LARGEST_INTEGER:
        raise InputError(
            f"this class is too large to store: its size, {found.size:,}, does not fit "
            "a 64-bit column"
        )
    stored = stored_u_class(reader, found.representative) if reader else None
    missing = members and not (stored and stored.members_stored)
    return Plan(
        gpms.d,
        gpms.n,
        found.representative,
        0 if stored else 1,
        found.size if missing else 0,
        members,
    )


def planned_surveys(request: Request, reader: Reader | None) -> list[tuple[int, int]]:
    """Return the families whose index or census a file, or a new one, lacks."""
    held: Sequence[Census | IndexedFamily] = []
    if reader and request.census:
        held = [census for census in stored_censuses(reader) if request.effort.is_met_by(census)]
    elif reader:
        held = stored_indexes(reader)
    present = {(record.d, record.n) for record in held}
    lacking = [family for family in request.families if family not in present]
    for d, n in lacking:
        refuse_endless(d, n)
    return lacking


def planned_thresholds(request: Request, reader: Reader | None) -> list[int]:
    """Return the dimensions whose thresholds a file, or a new one, lacks or could better."""
    held = stored_thresholds(reader) if reader else []
    present = {found.d for found in held if request.effort.accepts(found, request.largest_n)}
    return [d for d in request.threshold_dimensions if d not in present]


def planned(request: Request, reader: Reader | None) -> Iterator[Plan]:
    """Yield what a file, or a new one, lacks of each thing that was asked for."""
    if request.one_class:
        yield class_plan(reader, request.one_class, request.members is not False)
    for d, n in tracked(request.families, "planning", len(request.families), request.progress):
        yield family_plan(reader, d, n, request.members)


def outcome(reader: Reader, plan: Plan) -> Built:
    """Return what the file holds once a plan is carried out."""
    if plan.representative:
        row = stored_u_class(reader, plan.representative)
        counts = 1, row.clifford_class_count, row.size, bool(row.members_stored)
    else:
        (family,) = stored_families(reader, d=plan.d, n=plan.n)
        sets = standard_set_count(plan.d, plan.n)
        counts = family.u_class_count, family.clifford_class_count, sets, family.members_stored
    return Built(plan.d, plan.n, plan.representative, *counts, changed=plan.bytes > 0)


def survey_outcome(reader: Reader, d: int, n: int, changed: bool) -> Built:
    """Return what the file holds of a family that has been surveyed."""
    (family,) = stored_indexes(reader, d=d, n=n)
    members = any(stored.members_stored for stored in stored_families(reader, d=d, n=n))
    counts = family.u_class_count, family.clifford_class_count, standard_set_count(d, n)
    return Built(d, n, None, *counts, members, changed)
