"""One object for a family in a file. It alone chooses where the family's classes come from.

That is the first of these that the family has: rows, an index, or a size small enough to list
whole. Each class's verdicts come from `answers.py`.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import takewhile

from catalog.algebra.canonical import canonical, clifford_representatives
from catalog.algebra.classes import describe
from catalog.algebra.containment import subset_classes
from catalog.algebra.gpm import GpmSet, stored_set
from catalog.algebra.labels import Label
from catalog.algebra.modular import divisors
from catalog.generate.estimates import (
    MAX_LISTED,
    estimated_classes,
    is_cheap,
    refuse_endless,
    spoken,
)
from catalog.generate.places import set_at
from catalog.locc.known import NOT_COMPUTED, KnownAnswers
from catalog.locc.limits import Effort
from catalog.progress import Progress, about, silent
from catalog.query import listings
from catalog.query.answers import FamilyAnswers, answers_of
from catalog.query.containment_filters import Containment, refuse_too_many_subsets
from catalog.query.listings import Listed, Listing
from catalog.query.sources import ClassSource, Indexed, SmallFamily, StoredRows, Unlabelled
from catalog.query.stored_results import check_columns, stored_checkpoints
from catalog.records import Census, ClassRecord
from catalog.store import class_rows, verdict_rows
from catalog.store.class_rows import StoredClass
from catalog.store.location import command_for
from catalog.store.reader import Reader
from catalog.surveys.costs import refuse_long_census, refuse_long_two_way

_MAX_CACHED = 8192
_CLASSES_PER_RANK = 200
"""About so many classes can be generated in the time that it takes to find the rank of one."""


class FamilyView:
    """A family in a file. It caches what it reads, so it serves one request."""

    def __init__(self, reader: Reader, d: int, n: int) -> None:
        self.reader, self.d, self.n = reader, d, n
        self._holdings = class_rows.holdings(reader, d, n)
        self._rows: dict[GpmSet, StoredClass | None] = {}
        self._one_way: dict[tuple[GpmSet, bool], KnownAnswers] = {}
        self.answers = FamilyAnswers(reader, d, n, self._holdings)

    @cached_property
    def _source(self) -> ClassSource:
        d, n = self.d, self.n
        if self._holdings.whole:
            return StoredRows(d, n, self.reader)
        if n in (1, d * d):  # there is one class
            return Indexed(d, n, [(1, str(set_at(d, range(n))))])
        if n == 2:  # I with each power of Z that divides d
            pairs = (str(set_at(d, (0, power))) for power in divisors(d)[:-1])
            return Indexed(d, n, list(enumerate(pairs, 1)))
        if checkpoints := stored_checkpoints(self.reader, d, n):
            return Indexed(d, n, checkpoints)
        return SmallFamily(d, n) if is_cheap(d, n) else Unlabelled(d, n)

    @property
    def count(self) -> int | None:
        """The number of U classes, or None if they have no labels."""
        return self._source.count

    def at(self, rank: int) -> GpmSet:
        """Return the U representative with a rank from 1 to `count`."""
        return self._source.at(rank)

    def rank_of(self, representative: GpmSet) -> int | None:
        """Return a U representative's rank, or None if the classes have no labels."""
        row = self.row(representative)
        return row.rank if row and row.rank else self._source.rank_of(representative)

    def how_to_label(self) -> str:
        """Say what would give the classes labels."""
        d, n = self.d, self.n
        if (count := estimated_classes(d, n)) > MAX_LISTED:
            return f"({d}, {n}) has about {spoken(count)} classes, too many to number"
        command = command_for(self.reader.path, f"build --d {d} --n {n} --index")
        return f"{command} numbers ({d}, {n})"

    def row(self, clifford: GpmSet) -> StoredClass | None:
        """Return what is stored about a Clifford representative and its U class."""
        if not self._holdings.any_class:
            return None
        if clifford not in self._rows:
            if len(self._rows) == _MAX_CACHED:
                self._rows.clear()
            self._rows[clifford] = class_rows.stored_class(self.reader, clifford)
        return self._rows[clifford]

    def label(self, u: GpmSet, clifford: GpmSet, clifford_count: int) -> Label | None:
        """Return the label of a Clifford representative, given that of its U class."""
        if (row := self.row(clifford)) and row.rank:
            return Label(self.d, self.n, row.rank, row.clifford_rank)
        if (rank := self.rank_of(u)) is None:
            return None
        inside = [u] if clifford == u else clifford_representatives(u, clifford_count)
        return Label(self.d, self.n, rank, inside.index(clifford) + 1)

    @cached_property
    def _tally_of_rows(self) -> tuple[Census, int] | None:
        """The tally if every class has a stored verdict, and the least effort on an open one."""
        if not (isinstance(self._source, StoredRows) and self._source.record.verdicts_stored):
            return None
        groups = verdict_rows.counts_by_method(self.reader, self.d, self.n)
        counts = Counter[str]()
        for group in groups:
            check_columns(self.reader, stored_set(self.d, group.example), group)
            counts[group.one_way] += group.classes
        numerical = sum(
            group.classes for group in groups if (group.one_way, group.exact) == ("yes", 0)
        )
        effort = min((group.effort for group in groups if not group.exact), default=Effort.DEFAULT)
        tally = counts.total(), counts["yes"], numerical, counts["no"], counts["unknown"]
        return Census(self.d, self.n, *tally, effort == Effort.THOROUGH, "catalog"), effort

    def census(self, effort: Effort) -> Census | None:
        """Return the tally, if the file has one that is as good as this effort's would be."""
        if self.answers.census and effort.is_met_by(self.answers.census):
            return self.answers.census
        if self._tally_of_rows:
            tally, rows_effort = self._tally_of_rows
            if rows_effort >= Effort.DEFAULT and effort.is_met_by(tally):
                return tally
        return None

    @cached_property
    def below(self) -> "FamilyView":
        """The family with one element fewer, if n is above 1."""
        return FamilyView(self.reader, self.d, self.n - 1)

    def one_way(self, u: GpmSet, solve: bool, progress: Progress = silent) -> KnownAnswers:
        """Return a U representative's answers. With `solve`, the one-way answer is always there."""
        if (u, solve) not in self._one_way:
            if len(self._one_way) == _MAX_CACHED:
                self._one_way.clear()
            answers, row = self.answers, self.row(u)
            found = answers.one_way(u, row, progress) if solve else answers.known(u, row)
            self._one_way[u, solve] = found
        return self._one_way[u, solve]

    def is_minimal(
        self, u: GpmSet, solve: bool, subsets: Iterable[GpmSet] | None = None
    ) -> bool | None:
        """Say whether a class is a one-way no whose proper subsets are all yeses.

        None means that some verdict which this needs is not proved. `subsets` are the classes of
        n − 1 states inside it, if the caller has them.
        """
        if (own := self.one_way(u, solve))[:2] == ("yes", True) or self.n > self.d + 1:
            return False
        if (row := self.row(u)) and row.method == "subset":
            return False
        is_settled = bool(own.exact)
        for subset in subset_classes(u, u.n - 1) if subsets is None else subsets:
            if (theirs := self.below.one_way(subset, solve)).one_way == "no":
                return False
            is_settled &= bool(theirs.exact)
        return is_settled or None

    def classes(self, wanted: Listing, progress: Progress) -> Iterator[ClassRecord]:
        """Return a stream of records, or refuse at once. A filter computes what is not stored."""
        refuse_too_many_subsets(wanted)
        if wanted.is_by_containment:
            if self.count is None:
                refuse_endless(self.d, self.n)
            candidates = self._by_containment(wanted, progress)
        else:
            if wanted.locc and self.n <= self.d and not self.has_every_verdict():
                tally = self.census(Effort.DEFAULT)
                open_count = tally.no_count + tally.unknown_count if tally else None
                refuse_long_two_way(self.d, self.n, open_count)
            candidates = self._candidates(wanted, progress)
        records = self._records(wanted, candidates, progress)
        if wanted.is_filtered:
            records = listings.filtered(wanted, records)
        if wanted.minimal:
            records = listings.minimal_only(records, self._is_minimal_class, progress)
        return records

    def _is_minimal_class(self, gpms: GpmSet) -> bool | None:
        return self.is_minimal(canonical(gpms).representative, solve=True)

    def _by_containment(self, wanted: Listing, progress: Progress) -> Iterator[Listed]:
        """Yield the classes that pass `contains` and `inside`. A few are found by their ranks."""
        filters, has_rows = Containment(wanted, progress), isinstance(self._source, StoredRows)
        few = filters.among
        if few is None or has_rows or len(few) * _CLASSES_PER_RANK > (self.count or 0):
            classes = self._source.classes(replace(wanted, limit=None), progress)
            if few is not None:  # the list is in order, so it can end at the last of these
                last = max((u.elements for u in few), default=())
                classes = takewhile(lambda listed: listed.u.elements <= last, classes)
            yield from (listed for listed in classes if filters.admits(listed.u))
            return
        for u in filter(filters.admits, sorted(few, key=lambda u: u.elements)):
            if (rank := self.rank_of(u) or 0) >= wanted.start:
                yield from listings.listed_in(wanted, rank, *describe(u))

    def has_one_way_verdicts(self) -> bool:
        """Say whether the one-way verdict of every class can be read from the file."""
        return bool(self._tally_of_rows or self.answers.census)

    def has_every_verdict(self) -> bool:
        """Say whether both verdicts of every class can be read from the file."""
        tally = self._tally_of_rows[0] if self._tally_of_rows else self.answers.census
        if not tally or self.n > self.d:
            return bool(tally)
        stored = verdict_rows.two_way_count(self.reader, self.d, self.n)
        return stored >= tally.no_count + tally.unknown_count

    def _candidates(self, wanted: Listing, progress: Progress) -> Iterator[Listed]:
        """Return the classes that may pass the filters. A filter runs a census if there is none."""
        if self._tally_of_rows:
            listings.note_unknowns(wanted, self._tally_of_rows[0].unknown_count)
        elif self.answers.census:
            listings.note_unknowns(wanted, self.answers.census.unknown_count)
            if wanted.excludes_proved_yeses:
                return listings.kept_classes(wanted, listings.kept_in_file(self.reader, wanted))
        elif wanted.is_filtered:
            refuse_long_census(self.d, self.n, Effort.DEFAULT)
            kept = listings.kept_by_new_census(wanted, progress)
            if wanted.excludes_proved_yeses:
                return listings.kept_classes(wanted, kept)
            return listings.with_census(self._source.classes(wanted, progress), kept)
        return self._source.classes(wanted, progress)

    def _records(
        self, wanted: Listing, classes: Iterator[Listed], progress: Progress
    ) -> Iterator[ClassRecord]:
        """Give each class its answers. A filter decides those that lack the answer it needs."""
        u, answers = None, NOT_COMPUTED
        for listed in classes:
            if listed.u != u:  # the Clifford classes of a U class come together, and share them
                u = listed.u
                answers = self.answers.known(u, listed.row or self.row(u), listed.computed)
                if wanted.is_filtered and not answers.one_way:
                    answers = self.one_way(u, True, progress)
                if wanted.locc and not answers.locc and wanted.may_admit(answers.one_way):
                    answers = self._decided(listed, progress).combined(answers)
            yield listed.record(answers)

    def _decided(self, listed: Listed, progress: Progress) -> KnownAnswers:
        """Return the answers that `distinguish` gives for a class."""
        named = about(listed.label, progress)
        both = self.answers.decided(listed.u, Effort.DEFAULT, True, named).verdicts
        return answers_of(both.one_way, both.two_way)


class FileView:
    """The families of a file. It caches them, so make one for each request."""

    def __init__(self, reader: Reader) -> None:
        self.reader = reader
        self._families: dict[tuple[int, int], FamilyView] = {}

    def family(self, d: int, n: int) -> FamilyView:
        """Return the view of one family."""
        if (d, n) not in self._families:
            if len(self._families) == _MAX_CACHED:
                self._families.clear()
            self._families[d, n] = FamilyView(self.reader, d, n)
        return self._families[d, n]
