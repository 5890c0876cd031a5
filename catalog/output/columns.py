"""The columns that a user chooses with --columns. No choice makes a numerical yes look proved."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, islice
from typing import Any

from catalog.errors import InputError
from catalog.output.cells import BracedSet, is_set
from catalog.output.tables import MARKED_COLUMNS, MEASURED_ROWS, Format, Row
from catalog.records import marked_success, marked_verdict

_FLAGS = {
    "one_way": ("one_way_exact", "exact"),
    "ppt_success": ("one_way_exact", "exact"),
    "locc": ("locc_exact",),
    "yes_count": ("numerical_count",),
}
"""For each column that can rest on a numerical yes, the names of the column that says if it does.
The view `classes` has `one_way_exact` where records have `exact`."""

VIEW_NAMES = {
    "label": "u_label",
    "representative": "u_representative",
    "size": "u_size",
    "one_way_exact": "exact",
    "one_way_method": "method",
}
"""The columns of the view `classes` that records have under other names."""

_POWER = r"(?:\^(?:[2-9]|[1-9][0-9]+))?"
_ELEMENT = re.compile(f"I|X{_POWER}(?:Z{_POWER})?|Z{_POWER}")
_SET_COLUMN = re.compile(r"(?:.*_)?(?:representative|elements|set|witness)")


def chosen_names(text: str, available: Sequence[str]) -> list[str]:
    """Return the names in the value of --columns. Each must name an available column.

    >>> chosen_names("size, label", ["label", "name", "size"])
    ['size', 'label']
    """
    names = [name.strip() for name in text.split(",")]
    for name in names:
        if name not in available:
            _refuse_unchoosable(text, name, available)
            cause = f"the unknown name {name[:60]!r}" if name else "an empty name"
            raise InputError(f"--columns has {cause}; the columns are {', '.join(available)}")
        if names.count(name) > 1:
            raise InputError(f"--columns has {name!r} twice")
    return names


def _refuse_unchoosable(text: str, piece: str, available: Sequence[str]) -> None:
    """Refuse a piece of --columns that was cut from a name with a comma or an outer space."""
    for name in available:
        is_typed = "".join(name.split()) in "".join(text.split())
        if is_typed and name != piece and piece in map(str.strip, name.split(",")):
            cause = "a comma, which separates names" if "," in name else "a space at one end"
            raise InputError(
                f"--columns cannot choose {name[:60]!r}, as that name has {cause}; give the column "
                "another name in the query, with AS"
            )


class ChosenColumns:
    """Takes the chosen cells from records or rows, and keeps each numerical yes marked.

    For people the mark is in the cell. For programs a cell keeps its value, and the column of
    flags is added at the end if it was not chosen.
    """

    def __init__(
        self, text: str, available: Sequence[str], style: Format, further: Sequence[str] = ()
    ) -> None:
        """`further` columns are never shown unless they are chosen."""
        chosen = chosen_names(text, [*available, *further])
        self._own_names = {name: own for name, own in VIEW_NAMES.items() if own in available}
        self._available, self._style = available, style
        self._flags = {
            name: flag
            for name in chosen
            for flag in reversed(_FLAGS.get(name, ()))  # so that the first name wins
            if flag in available or flag in chosen
        }
        if style.is_for_people and "one_way" not in available:
            self._flags.pop("ppt_success", None)  # its mark depends on the verdict too
        missing = [flag for flag in dict.fromkeys(self._flags.values()) if flag not in chosen]
        self.added = [] if style.is_for_people else missing
        """The columns of flags that follow the chosen ones."""
        self.names = [*chosen, *self.added]
        self.unmarked: dict[str, None] = {}
        """The columns of a query that have so far shown a yes with no flag to mark it by."""

    def of_records(self, records: Iterable[Any]) -> Iterator[Row]:
        """Yield the cells of each record, which has an attribute for each available column."""
        marked = MARKED_COLUMNS if self._style.is_for_people else ()
        for record in records:
            field = partial(self._field, record)
            yield [
                self._cell(
                    name, MARKED_COLUMNS[name](record) if name in marked else field(name), field
                )
                for name in self.names
            ]

    def _field(self, record: Any, name: str) -> Any:
        is_own = name in self._available or hasattr(type(record), name)
        return getattr(record, name if is_own else self._own_names.get(name, name))

    def of_rows(self, rows: Iterable[Row]) -> Iterator[Row]:
        """Yield the chosen cells of rows that have every available column."""
        for row in rows:
            cells = dict(zip(self._available, row, strict=True))
            yield [self._cell(name, self._marked(name, cells), cells.get) for name in self.names]

    def of_query(self, rows: Iterable[Row]) -> Iterator[Row]:
        """Do the same for a query's rows, where sets are text and a flag may be missing."""
        cells = self.of_rows(rows)
        for row in _with_sets_braced(cells, self.names) if self._style.is_typeset else cells:
            for name, value in zip(self.names, row, strict=True):
                if name not in self._flags and _may_be_numerical(name, value):
                    self.unmarked[name] = None
            yield row

    def _marked(self, name: str, cells: dict[str, Any]) -> Any:
        """Return a row's value, with its mark if it has one. A query can give a name any value."""
        value = cells[name]
        is_markable = self._style.is_for_people and name in self._flags and name in MARKED_COLUMNS
        if not (is_markable and _may_be_numerical(name, value)):
            return value
        exact = cells[self._flags[name]]
        if name == "ppt_success":
            return marked_success(value, cells["one_way"], exact)
        return marked_verdict(value, exact)

    def _cell(self, name: str, value: Any, field: Callable[[str], Any]) -> Any:
        if name == "yes_count" and name in self._flags and self._flags[name] not in self.names:
            count = field("numerical_count")
            return f"{value} ({count} numerical)" if count else value
        return BracedSet(value) if self._style.is_typeset and is_set(value) else value


def _may_be_numerical(name: str, value: Any) -> bool:
    if name == "yes_count":
        return bool(value)
    return bool(value == (1 if name == "ppt_success" else "yes"))


def _elements(value: Any) -> list[str]:
    """Return the elements of a text that is a set as the catalogue writes one, or else nothing."""
    words = value.split(",") if isinstance(value, str) else []
    return words if len(set(words)) == len(words) and all(map(_ELEMENT.fullmatch, words)) else []


def _with_sets_braced(rows: Iterator[Row], names: Sequence[str]) -> Iterator[Row]:
    """Find the sets among a query's cells by their form, since a column can have any name.

    A bare I, X, Z or XZ could be any text. It counts as a set only in a column that is named like
    one of sets, or that has an unmistakable set among its first rows.
    """

    def is_unmistakable(value: Any) -> bool:
        return bool(_elements(value)) and not value.isalpha()

    head = list(islice(rows, MEASURED_ROWS))
    holds_sets = [
        _SET_COLUMN.fullmatch(name) or any(is_unmistakable(row[place]) for row in head)
        for place, name in enumerate(names)
    ]
    for row in chain(head, rows):
        yield [
            BracedSet(words)
            if (words := _elements(value)) and (among_sets or is_unmistakable(value))
            else value
            for value, among_sets in zip(row, holds_sets, strict=True)
        ]
