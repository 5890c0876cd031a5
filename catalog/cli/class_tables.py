"""The tables whose rows are classes: their further columns, their proofs and their certificates."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING

import catalog
from catalog.cli.console import note
from catalog.cli.table import Table
from catalog.locc.success import ENDS
from catalog.locc.verdicts import what_was_read
from catalog.output.cells import Notation
from catalog.output.html_files import Document
from catalog.output.summaries import counted, verify_command
from catalog.output.tables import Format, field_names, last_columns
from catalog.progress import Progress, silent
from catalog.query.class_columns import FURTHER_COLUMNS, ClassColumns, ClassRow, Record
from catalog.query.family_view import FileView
from catalog.store.reader import Reader
from catalog.system.saving import refuse_used_folder

if TYPE_CHECKING:
    from catalog.output.supplements import Supplement

_NUMBERS = (*ENDS, "ppt_success")
"""The columns whose values may have been read from the file without their evidence."""
_NEED_SUCCESS = tuple(end for end in ENDS if end != "locc_bound")
"""The ends that are empty only if they were not computed. An empty `locc_bound` means 1."""
_FOR_PROOFS = ("locc_reason", "ppt_success")
"""A row that is proved in full needs what these columns need."""


def with_id(kind: type, names: Sequence[str]) -> list[str]:
    """Return a record's columns with `id`, which comes before those that were added later."""
    place = len(set(names) - set(last_columns(kind)))
    return [*names[:place], "id", *names[place:]]


class ClassTable(Table):
    """A table of lookups, verdicts or classes. With `has_ids`, they are the rows of a file."""

    def __init__(
        self,
        kind: type,
        style: Format,
        columns: str | None,
        notation: Notation,
        *,
        has_ids: bool = False,
        certificates: Path | None = None,
    ) -> None:
        names = with_id(kind, field_names(kind)) if has_ids else field_names(kind)
        super().__init__(names, style, columns, notation, FURTHER_COLUMNS)
        self._kind, self._has_ids, self._folder = kind, has_ids, certificates
        self._has_proofs = style == Format.html and kind in (catalog.ClassRecord, catalog.Verdict)
        self._remarks: dict[str, None] = {}
        if certificates:
            refuse_used_folder(certificates)

    def show_classes(
        self,
        library: "catalog.Catalog",
        records: Iterable[tuple[Record, str | None]],
        brief: Sequence[str] | None,
        progress: Progress = silent,
        title: str = Document().title,
    ) -> None:
        """Write records, each with its id if it has one, and any proofs or certificates."""
        brief = with_id(self._kind, brief) if brief and self._has_ids else brief
        self.document = Document(title, [] if self._has_proofs else None)
        chosen = self.chosen.names if self.chosen else []
        wanted = [name for name in chosen or brief or () if name not in self.names]
        wanted += _FOR_PROOFS if self._has_proofs or self._folder else ()
        if self._kind is catalog.Verdict:  # its own fields may show a number that was only read
            shown = chosen or (brief if brief and self.style.is_for_people else self.names)
            wanted += [name for name in shown if name in _NUMBERS]
        if not (wanted or self._has_ids):
            self.show((record for record, _ in records), brief)
            return
        columns = ClassColumns(FileView(Reader(library.path)), wanted, progress)
        with ExitStack() as stack:
            supplement = self._supplement(stack)
            rows = self._passed((columns.row(*each) for each in records), wanted, supplement)
            self.show(rows, brief)
            deque(rows if supplement else (), maxlen=0)  # the reader of the table may have left
        for remark in self._remarks:
            note(remark)
        if supplement:
            self._note_supplement(supplement)

    def _supplement(self, stack: ExitStack) -> "Supplement | None":
        if not self._folder:
            return None
        from catalog.output.supplements import supplement_in  # it imports NumPy

        return stack.enter_context(supplement_in(self._folder))

    def _passed(
        self, rows: Iterable[ClassRow], wanted: list[str], supplement: "Supplement | None"
    ) -> Iterator[ClassRow]:
        """Pass the rows on, keeping each one's proof and certificate, and what to say of it."""
        ends = [name for name in _NEED_SUCCESS if name in wanted and self.chosen]
        has_numbers = not set(_NUMBERS).isdisjoint(wanted)
        for row in rows:
            if self.document.verdicts is not None:
                self.document.verdicts.append((row.verdict, row.id))
            if supplement:
                supplement.add(row.verdict, row.label, row.id)
            elif (
                has_numbers
                and not self._has_proofs
                and (read := what_was_read(row.verdict, wanted))
            ):
                self._remarks[f"Read from the file: {read}."] = None
            if any(getattr(row, name) is None for name in ends):
                how = "Add --success" if self._kind is catalog.Verdict else "Run build --success"
                self._remarks[f"{how} to compute {' and '.join(ends)}."] = None
            yield row

    def _note_supplement(self, supplement: "Supplement") -> None:
        files = sum(bool(row[0]) for row in supplement.rows)
        note(
            f"Wrote {counted(files, 'certificate')} to {self._folder}, with an index and the "
            f"checker; `{verify_command(str(self._folder))}` checks them."
        )
        if unknown := len(supplement.rows) - files:
            note(f'The index has {counted(unknown, "row")} with no file, as an "unknown" has none.')
        if supplement.numerical:
            note(f"Numerical evidence, and not a proof, is in {supplement.numerical:,} of them.")
