"""A record with every column of the view `classes`, each computed only when it is read."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property, lru_cache, partial
from typing import Any, cast

from catalog.algebra.gpm import GpmSet, trusted_set
from catalog.algebra.labels import Label
from catalog.locc import subgroups
from catalog.locc.known import KnownAnswers
from catalog.locc.limits import Effort
from catalog.locc.maps import mirror_class
from catalog.locc.verdicts import Verdict
from catalog.output.cells import Generators
from catalog.output.columns import VIEW_NAMES
from catalog.progress import Progress, about
from catalog.query.family_view import FileView
from catalog.query.lookups import lookup
from catalog.query.verdicts import as_verdict, class_verdicts
from catalog.records import ClassRecord, Group, Lookup
from catalog.store.class_rows import VIEW_COLUMNS

FURTHER_COLUMNS = (*VIEW_COLUMNS, "differences", "reason", "locc_reason")
"""What --columns takes besides a record's own fields."""

_NEED_ONE_WAY = {"one_way_method", "reason", "minimal"}
_NEED_ONE_WAY |= {"one_way_success", "one_way_bound", "locc_success"}
_NEED_PPT = {"ppt_success", "locc_bound"}
_NEED_TWO_WAY = {"locc_method", "locc_reason", *_NEED_PPT}

Record = ClassRecord | Group | Lookup | Verdict


class ClassColumns:
    """Adds columns to records. The columns that are `wanted` choose which solvers may run."""

    def __init__(self, file: FileView, wanted: Iterable[str], progress: Progress) -> None:
        self.file, self._progress, names = file, progress, set(wanted)
        self.needs_two_way = bool(names & _NEED_TWO_WAY)
        self.needs_verdict = self.needs_two_way or bool(names & _NEED_ONE_WAY)
        self._needs_ppt = bool(names & _NEED_PPT)
        self._verdicts = lru_cache(maxsize=256)(self._decided)

    def _decided(self, u: GpmSet, name: str) -> Any:
        decide = partial(class_verdicts, self.file, u, Effort.DEFAULT, about(name, self._progress))
        return decide(self._needs_ppt, False, None if self.needs_two_way else Effort.QUICK)

    def verdict(self, found: Lookup) -> Verdict:
        """Return the verdict for a set, with as much effort as the wanted columns need."""
        name = found.u_label or f"a set with d = {found.d}"
        return as_verdict(found, self._verdicts(found.u_representative, name))

    def row(self, record: Record, row_id: str | None = None) -> "ClassRow":
        """Return a record with the further columns, and with the id of its row in a file."""
        return ClassRow(self, record, row_id)


class ClassRow:
    """A record's own fields, and then those of its lookup, its verdict and its structure."""

    def __init__(self, columns: ClassColumns, record: Record, row_id: str | None) -> None:
        self._columns, self._record, self.id = columns, record, row_id

    def __getattr__(self, name: str) -> Any:
        if name in KnownAnswers._fields and self._columns.needs_verdict:
            return getattr(self._answers, name)
        if hasattr(type(self._record), name):
            return getattr(self._record, name)
        if own := VIEW_NAMES.get(name):
            return getattr(self._lookup, own)
        is_quick = name in Lookup.__slots__ and name != "ppt_success"
        return getattr(self._lookup if is_quick else self.verdict, name)

    @cached_property
    def _set(self) -> GpmSet:
        """The user's own set if the row has one, and otherwise the representative in it."""
        record = self._record
        if isinstance(record, ClassRecord):
            return record.representative
        return record.u_representative if isinstance(record, Group) else record.set

    @cached_property
    def _lookup(self) -> Lookup:
        record = self._record
        if isinstance(record, Lookup):
            return record
        found = lookup(self._columns.file, self._set)
        if isinstance(record, ClassRecord) and (label := Label.parse(record.label)):
            return replace(found, u_label=str(label.u_label))  # a list numbers any family
        return found

    @cached_property
    def verdict(self) -> Verdict:
        record = self._record
        return record if isinstance(record, Verdict) else self._columns.verdict(self._lookup)

    @cached_property
    def _answers(self) -> KnownAnswers:
        own, found = (
            KnownAnswers(each.one_way, each.exact, each.locc, each.locc_exact)
            for each in (self._record, self.verdict)
        )
        if found.locc == "unknown" and not self._columns.needs_two_way:
            found = KnownAnswers(*found[:2])  # only the quick methods have tried
        return own.combined(found)

    @property
    def one_way_exact(self) -> bool | None:
        return cast(bool | None, self.exact)

    @property
    def one_way_method(self) -> str:
        return self.verdict.method

    @property
    def rank(self) -> int | None:
        label = Label.parse(self._lookup.u_label)
        return label.rank if label else None

    @property
    def differences(self) -> GpmSet:
        return trusted_set(self._set.d, subgroups.sorted_differences(self._set))

    @property
    def difference_count(self) -> int:
        return len(subgroups.all_differences(self._set))

    @property
    def detector_count(self) -> int:
        return subgroups.detector_count(self._set)

    @property
    def detector(self) -> Generators | None:
        found = subgroups.detector(self._set)
        return Generators.of(found.gpms()) if found else None

    @property
    def mirror_label(self) -> str | None:
        return lookup(self._columns.file, mirror_class(self._set)).u_label

    @property
    def minimal(self) -> bool | None:
        if self.one_way == "yes" and self.exact:
            return False
        family = self._columns.file.family(self._set.d, self._set.n)
        return family.is_minimal(self._lookup.u_representative, solve=True)
