"""`Stream`: an iterator that a notebook or a prompt can show, and that loses no row by it."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from html import escape
from io import StringIO
from typing import Any, Generic, Self, TypeVar

from catalog.output.html_files import table_html
from catalog.output.tables import Format, Row, row_getter, write_rows

Item = TypeVar("Item")

SHOWN_ROWS = 10


class Stream(Iterator[Item], Generic[Item]):
    """Shows its next few rows as a table, and keeps those for whoever reads on.

    >>> squares = Stream(iter([1, 4]), ["square"], lambda k: [k])
    >>> print(repr(squares).split(), list(squares))
    ['square', '------', '1', '4'] [1, 4]
    """

    def __init__(
        self, items: Iterator[Item], columns: Sequence[str], cells: Callable[[Any], Row] = tuple
    ) -> None:
        self._items, self._columns, self._cells = items, columns, cells
        self._ahead = deque[Item]()
        self._failure: Exception | None = None
        """An error that came while looking ahead. The reader gets it in its turn."""

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> Item:
        if self._ahead:
            return self._ahead.popleft()
        if failure := self._failure:
            self._failure = None
            raise failure
        return next(self._items)

    def close(self) -> None:
        """End the stream, and let go of any file that it reads."""
        self._ahead.clear()
        getattr(self._items, "close", lambda: None)()
        self._items, self._failure = iter(()), None

    def _preview(self) -> tuple[list[Row], str]:
        """Return the next rows, and what to say under them."""
        try:
            while len(self._ahead) <= SHOWN_ROWS and not self._failure:
                self._ahead.append(next(self._items))
        except StopIteration:
            pass
        except Exception as error:
            self._failure = error
        rows = list(map(self._cells, self._ahead))[:SHOWN_ROWS]
        if len(self._ahead) > SHOWN_ROWS:
            return rows, f"These are the next {SHOWN_ROWS} rows; a loop or to_frame gives them all."
        if self._failure:
            return rows, f"Then it fails: {self._failure}"
        return rows, "" if rows else "No rows are left."

    def __repr__(self) -> str:
        (rows, remark), out = self._preview(), StringIO()
        write_rows(rows, self._columns, Format.table, out)
        return (out.getvalue() + remark).rstrip()

    def _repr_html_(self) -> str:
        rows, remark = self._preview()
        return "".join(table_html(rows, self._columns)) + (remark and f"<p>{escape(remark)}</p>")


def record_stream(records: Iterator[Item], columns: Sequence[str]) -> Stream[Item]:
    """Return a stream that shows some fields of its records, with each numerical yes marked."""
    return Stream(records, columns, row_getter(columns, Format.table))


def file_stream(rows: Iterator[Item], answer: str) -> Stream[Item]:
    """Return a stream of a file's rows, each of which has a field `answer` or else an error."""
    columns = "d", "set", "u_label", "one_way", "locc"
    own = row_getter(columns, Format.table)

    def cells(row: Any) -> Row:
        found = getattr(row, answer)
        return row.line, row.id, *(own(found) if found else [None] * len(columns)), row.error

    return Stream(rows, ("line", "id", *columns, "error"), cells)
