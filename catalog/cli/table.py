"""The table that a command writes, in the user's --format and with the user's --columns."""

import sys
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any, Self

from catalog.cli.console import note
from catalog.output.cells import Notation, in_pairs
from catalog.output.columns import VIEW_NAMES, ChosenColumns
from catalog.output.html_files import Document
from catalog.output.tables import Format, Row, field_names, row_getter, write_rows
from catalog.records import Count
from catalog.system.streams import OutputLost


class Table:
    """A table that has the columns `names` to choose from.

    A command makes its table before it starts work, so that a wrong --columns is refused at once.
    """

    def __init__(
        self,
        names: Sequence[str],
        style: Format,
        columns: str | None,
        notation: Notation = Notation.gpm,
        further: Sequence[str] = (),
    ) -> None:
        self.names, self.style, self.notation = names, style, notation
        further = [name for name in further if name not in names]
        self.chosen = None if columns is None else ChosenColumns(columns, names, style, further)
        self.document = Document()
        """What an HTML file has besides the table."""

    @classmethod
    def of(
        cls, kind: type, style: Format, columns: str | None, notation: Notation = Notation.gpm
    ) -> Self:
        """Return the table for records of one kind, whose columns also take the view's names."""
        names = field_names(kind)
        further = [name for name, own in VIEW_NAMES.items() if own in names]
        return cls(names, style, columns, notation, () if kind is Count else further)

    @property
    def allows_prose(self) -> bool:
        """Whether a single answer may be given in words, as no format or columns were chosen."""
        return self.style == Format.table and not self.chosen

    def show(self, records: Iterable[Any], brief: Sequence[str] | None = None) -> None:
        """Write records. By default programs get every column, and people the `brief` ones."""
        if self.chosen:
            self._write_chosen(self.chosen, self.chosen.of_records(records))
        else:
            names = brief if brief and self.style.is_for_people else self.names
            self._write(map(row_getter(names, self.style), records), names)

    def show_rows(self, rows: Iterable[Row], from_query: bool = False) -> None:
        """Write rows that have a cell for each of `names`."""
        if self.chosen:
            cells = self.chosen.of_query(rows) if from_query else self.chosen.of_rows(rows)
            self._write_chosen(self.chosen, cells)
        else:
            self._write(rows, self.names)

    def _write(self, rows: Iterable[Row], names: Sequence[str]) -> None:
        with suppress(OutputLost):  # as in console.py
            if self.notation == Notation.pairs:
                rows = ([in_pairs(value) for value in row] for row in rows)
            write_rows(rows, names, self.style, sys.stdout, self.document)

    def _write_chosen(self, chosen: ChosenColumns, rows: Iterable[Row]) -> None:
        self._write(rows, chosen.names)
        if chosen.added:
            note(f"Added {' and '.join(chosen.added)}, to tell a numerical yes from a proved one.")
        if chosen.unmarked:
            note(
                f"What is shown under {' and '.join(chosen.unmarked)} may be numerical, and is not "
                "marked. To have it marked, select one_way with one_way_exact, locc with "
                "locc_exact, or yes_count with numerical_count, under those names."
            )


def show_one(record: dict[str, Any], style: Format, columns: str | None) -> None:
    """Write a single record, which took no time to find."""
    Table(list(record), style, columns).show_rows([list(record.values())])
