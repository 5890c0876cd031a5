"""The classes in a family's list, from stored rows, the generator or a census, and its filters.

A census, which is stored or is run as the list is read, names only the classes that are not proved
yeses. Every other class is one. The answers that a list shows come from `answers.py`.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from catalog.algebra.classes import ClassFacts, describe, standard_set_count
from catalog.algebra.gpm import GpmSet, stored_set
from catalog.algebra.labels import Label, rank_in
from catalog.algebra.names import class_name
from catalog.generate.places import Codes
from catalog.locc.known import PROVED_YES, KnownAnswers
from catalog.locc.limits import Effort
from catalog.progress import Progress, notes
from catalog.records import Answer, ClassRecord, Family, Source
from catalog.store.class_rows import family_rows
from catalog.store.reader import Reader
from catalog.store.survey_rows import census_rows
from catalog.system.runners import local_runner
from catalog.system.workers import chosen_workers


@dataclass(frozen=True, kw_only=True)
class Listing:
    """Which classes of a family to list."""

    d: int
    n: int
    clifford: bool
    split: bool
    one_way: Answer | None
    locc: Answer | None
    start: int
    limit: int | None
    """How many records the caller will take. It only helps to choose how to make them."""
    minimal: bool = False
    contains: GpmSet | None = None
    inside: GpmSet | None = None

    @property
    def is_filtered(self) -> bool:
        return bool(self.one_way or self.locc or self.minimal)

    @property
    def excludes_proved_yeses(self) -> bool:
        """Whether no class that one-way LOCC provably distinguishes can pass the filters."""
        return self.minimal or bool({self.one_way, self.locc} & {"no", "unknown"})

    @property
    def is_by_containment(self) -> bool:
        return bool(self.contains or self.inside)

    def may_admit(self, one_way: Answer | None) -> bool:
        """Say whether a class with this one-way answer so far could still pass that filter."""
        return self.one_way in (None, one_way) or one_way not in ("yes", "no")


class Listed(NamedTuple):
    """A U class or a Clifford class in a list, before it has its answers."""

    label: str
    representative: GpmSet
    size: int
    clifford_class_count: int
    symmetries: int
    source: Source
    u: GpmSet
    """The representative of its U class."""
    row: Any = None
    """Its joined rows of verdicts, if they were read with it."""
    computed: KnownAnswers | None = None
    """What a census found, if one was run for this list."""

    def record(self, answers: KnownAnswers) -> ClassRecord:
        gpms = self.representative
        return ClassRecord(gpms.d, gpms.n, *self[:5], class_name(gpms), self.source, *answers)


def stored_classes(reader: Reader, family: Family, wanted: Listing) -> Iterator[Listed]:
    """Yield a stored family's classes, without the proved yeses if the filters exclude those."""
    rows = family_rows(
        reader,
        family,
        wanted.start,
        clifford=wanted.clifford,
        split=wanted.split,
        proved_yeses=not wanted.excludes_proved_yeses,
    )
    for row in rows:
        label, text, size, count, symmetries, u_text = row[:6]
        gpms = stored_set(family.d, text)
        u = gpms if text == u_text else stored_set(family.d, u_text)
        yield Listed(label, gpms, size, count, symmetries, "catalog", u, row)


def listed_in(
    wanted: Listing, rank: int, inside: Sequence[GpmSet], facts: ClassFacts
) -> Iterator[Listed]:
    """Yield a U class, or each of the Clifford classes whose representatives are `inside`."""
    d, n, count = wanted.d, wanted.n, facts.clifford_class_count
    if wanted.split and count == 1:
        return
    label = Label(d, n, rank)
    rows = [(label, inside[0], facts.size, facts.symmetries)]
    if wanted.clifford:
        numbers = facts.clifford_size, facts.clifford_symmetries
        rows = [(label.clifford_label(j), gpms, *numbers) for j, gpms in enumerate(inside, 1)]
    for own, gpms, size, symmetries in rows:
        yield Listed(str(own), gpms, size, count, symmetries, "computed", inside[0])


def generated_classes(
    wanted: Listing, passed: int, start: Codes, progress: Progress
) -> Iterator[Listed]:
    """Generate classes from the place `start` on, which has `passed` classes before it."""
    from catalog.generate.batches import family_batches

    d, n, rank, done = wanted.d, wanted.n, passed, 0
    with local_runner() as runner:
        for batch in family_batches(d, n, runner, progress=progress, start=start):
            for place, facts in enumerate(batch.facts):
                rank += 1
                if rank >= wanted.start and not (wanted.split and place not in batch.splits):
                    texts = [batch.representatives[place], *batch.splits.get(place, [])]
                    yield from listed_in(wanted, rank, [stored_set(d, t) for t in texts], facts)
            done += batch.set_count
            progress(f"classes of ({d}, {n})", done, standard_set_count(d, n))


class KeptAnswer(NamedTuple):
    """The one-way answer for a class that a census keeps, as it is not a proved yes."""

    rank: int
    representative: GpmSet
    one_way: Answer
    exact: bool
    source: Source


def note_unknowns(wanted: Listing, count: int) -> None:
    """Tell the user if a list of one-way yeses or noes leaves out undecided classes."""
    if count and (wanted.one_way in ("yes", "no") or wanted.minimal):
        _note_undecided(wanted, count, "--one-way")


def _note_undecided(wanted: Listing, count: int, option: str) -> None:
    notes.info(
        "Undecided, and so not listed: %s of the classes of %s; %s unknown lists them.",
        f"{count:,}",
        (wanted.d, wanted.n),
        option,
    )


def kept_in_file(reader: Reader, wanted: Listing) -> Iterator[KeptAnswer]:
    """Yield the classes that a stored census keeps, from the list's start on."""
    for row in census_rows(reader, wanted.d, wanted.n, wanted.start):
        gpms = stored_set(wanted.d, row.u_representative)
        yield KeptAnswer(row.rank, gpms, row.one_way, bool(row.exact), "catalog")


def kept_by_new_census(wanted: Listing, progress: Progress) -> Iterator[KeptAnswer]:
    """Run a census, and yield the classes that it would keep, from the list's start on."""
    from catalog.surveys.survey import Survey

    survey = Survey(wanted.d, wanted.n, Effort.DEFAULT)
    with chosen_workers(None, None) as workers:
        for batch in survey.run(workers, progress):
            for rank, gpms, verdict in batch.kept:
                if rank >= wanted.start:
                    yield KeptAnswer(rank, gpms, verdict.answer, verdict.exact, "computed")
    note_unknowns(wanted, survey.unknown)


def kept_classes(wanted: Listing, kept: Iterator[KeptAnswer]) -> Iterator[Listed]:
    """Yield the kept classes alone."""
    for rank, gpms, one_way, exact, source in kept:
        if wanted.may_admit(one_way):
            computed = KnownAnswers(one_way, exact) if source == "computed" else None
            for listed in listed_in(wanted, rank, *describe(gpms)):
                yield listed._replace(source=source, computed=computed)


def with_census(classes: Iterator[Listed], kept: Iterator[KeptAnswer]) -> Iterator[Listed]:
    """Add to each class what a census that is running finds for it."""
    upcoming = next(kept, None)
    for listed in classes:
        rank = rank_in(listed.label)
        while upcoming and upcoming.rank < rank:
            upcoming = next(kept, None)
        if upcoming and upcoming.rank == rank:
            yield listed._replace(computed=KnownAnswers(upcoming.one_way, upcoming.exact))
        else:
            yield listed._replace(computed=PROVED_YES)


def filtered(wanted: Listing, records: Iterator[ClassRecord]) -> Iterator[ClassRecord]:
    """Apply the list's filters on verdicts."""
    undecided = 0
    for record in (record for record in records if wanted.one_way in (None, record.one_way)):
        undecided += record.locc == "unknown"
        if wanted.locc in (None, record.locc):
            yield record
    if undecided and wanted.locc in ("yes", "no"):
        _note_undecided(wanted, undecided, "--locc")


def minimal_only(
    records: Iterator[ClassRecord], is_minimal: Callable[[GpmSet], bool | None], progress: Progress
) -> Iterator[ClassRecord]:
    """Keep the minimal failing classes, and tell the user of any that may or may not be."""
    open_labels = []
    for record in (record for record in records if record.one_way == "no"):
        progress(f"subsets of {record.label}", 0, 1)
        if found := is_minimal(record.representative):
            yield record
        elif found is None:
            open_labels.append(record.label)
    if open_labels:
        more = f" and {len(open_labels) - 10:,} more" if len(open_labels) > 10 else ""
        notes.info(
            "Not listed, as a subset's verdict is unknown or only numerical: %s%s.",
            ", ".join(open_labels[:10]),
            more,
        )
