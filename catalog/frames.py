"""The public functions on streams of records."""

from collections.abc import Iterable
from dataclasses import is_dataclass
from typing import TYPE_CHECKING, Any

from catalog.algebra.gpm import GpmSet
from catalog.errors import InputError
from catalog.output.cells import text_of
from catalog.output.tables import field_names, last_columns
from catalog.records import FileRow, Group, Lookup, QueryResult
from catalog.system.extras import require

if TYPE_CHECKING:
    import pandas


def _flat(record: Any) -> dict[str, Any]:
    """Return a record's columns. Those of a record inside it take the place of that field."""
    if isinstance(record, GpmSet):
        return {"d": record.d, "n": record.n, "set": str(record)}
    if not is_dataclass(record):
        raise InputError(f"a frame is made of the catalogue's records, not {type(record).__name__}")
    columns: dict[str, Any] = {}
    last = []
    for name in field_names(type(record)):
        value = getattr(record, name)
        if name in ("lookup", "verdict", "invariants"):
            columns |= _flat(value) if value else {}
            last += last_columns(value) if value else []
        elif isinstance(value, bool | int | float | None):
            columns[name] = value
        else:
            columns[name] = text_of(getattr(value, "matrix", value))
    return {name: columns[name] for name in sorted(columns, key=last.__contains__)}


def to_frame(records: Iterable[Any] | QueryResult) -> "pandas.DataFrame":
    """Return any of the catalogue's records, or a query, as a flat pandas frame with sets as text.

    Whole numbers stay exact, even beside empty values or past 64 bits.

    >>> from catalog import Catalog
    >>> to_frame(Catalog().classes(6, 4)).query("representative == 'I,Z,Z^2,X'").label.item()
    '6.4.3'
    """
    require("frames", "a frame")
    import pandas

    if isinstance(records, QueryResult):
        frame = pandas.DataFrame(list(records.rows), columns=records.columns, dtype=object)
    else:
        rows = list(map(_flat, records if isinstance(records, Iterable) else [records]))
        names = list(dict.fromkeys(name for row in rows for name in row))
        frame = pandas.DataFrame([map(row.get, names) for row in rows], columns=names, dtype=object)
    for name, column in frame.items():
        known = column.dropna()
        if len(known) < len(column) and len(known) and all(type(value) is int for value in known):
            frame[name] = column.astype("Int64") if known.max() < 2**63 else column
        else:
            frame[name] = column.infer_objects()
    return frame


def group_by_class(rows: Iterable[FileRow]) -> list[Group]:
    """Gather the rows of `Catalog.lookup_file` by U class, in order of first appearance.

    A row with an error is refused, so that no set is left out unnoticed.

    >>> from io import BytesIO
    >>> from catalog import Catalog
    >>> rows = Catalog().lookup_file(BytesIO(b"I,Z\\nI,Z^2\\nX,XZ"), d=6)
    >>> [(group.u_label, group.lines) for group in group_by_class(rows)]
    [('6.2.1', [1, 3]), ('6.2.2', [2])]
    """
    classes: dict[GpmSet, tuple[Lookup, list[str], list[int]]] = {}
    for row in rows if isinstance(rows, Iterable) else [rows]:
        if not isinstance(row, FileRow):
            raise InputError(f"give the rows of lookup_file, not {type(row).__name__}")
        if not row.lookup:
            raise InputError(f"line {row.line}: {row.error}")
        _, ids, lines = classes.setdefault(row.lookup.u_representative, (row.lookup, [], []))
        ids.append(str(row.line) if row.id is None else row.id)
        lines.append(row.line)
    return [
        Group(
            d=found.d,
            n=found.n,
            u_label=found.u_label,
            u_representative=found.u_representative,
            name=found.name,
            one_way=found.one_way,
            count=len(ids),
            ids=ids,
            lines=lines,
            exact=found.exact,
            locc=found.locc,
            locc_exact=found.locc_exact,
        )
        for found, ids, lines in classes.values()
    ]
