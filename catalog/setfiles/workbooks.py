"""The entries of an Excel workbook, whose sheets are read as CSV files are."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import chain, islice
from typing import Any

from openpyxl import load_workbook
from openpyxl.utils import range_boundaries

from catalog.progress import notes
from catalog.setfiles import table_files
from catalog.setfiles.entries import UNREADABLE, Entry
from catalog.setfiles.packing import damage_explained

_MOST_ROWS = 1 << 20
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3}[0-9]{1,7}:[A-Z]{1,3}[0-9]{1,7})"')
_NOT_CALCULATED = UNREADABLE + "a formula has no saved value; open the workbook and save it again"
_DATE = UNREADABLE + "a cell holds the date {}; format it as text, and type it again"


def _text(value: Any, written: Any) -> str:
    if written.data_type == "f" and value.value is None and value.data_type != "str":
        return _NOT_CALCULATED
    if isinstance(found := value.value, datetime.date | datetime.time | datetime.timedelta):
        return _DATE.format(found)
    if isinstance(found, float) and found.is_integer():
        return str(int(found))
    return "" if found is None else str(found)


def _rows(values: Any, formulas: Any, source: bytes) -> Iterator[tuple[int, list[str]]]:
    """Yield each row that is not empty. A cell merged downward counts in each of its rows."""
    merged: dict[int, list[tuple[int, int]]] = {}
    for reference in _MERGED.findall(source):
        left, top, _, bottom = range_boundaries(reference.decode())
        merged.setdefault(top, []).append((left - 1, bottom))
    carried: dict[int, tuple[int, str]] = {}
    for sheet in (values, formulas):
        sheet.reset_dimensions()  # some programs record a size that would cut rows off
    pairs = islice(zip(values.iter_rows(), formulas.iter_rows(), strict=True), _MOST_ROWS)
    for number, (row, written) in enumerate(pairs, 1):
        cells = list(map(_text, row, written))
        if any(cells):
            carried = {column: cell for column, cell in carried.items() if cell[0] >= number}
            for column, (_, text) in carried.items():
                cells += [""] * (column + 1 - len(cells))
                cells[column] = text
            for column, bottom in merged.get(number, []):
                carried[column] = bottom, cells[column] if column < len(cells) else ""
            yield number, cells


def entries(data: bytes, archive: zipfile.ZipFile) -> Iterator[Entry]:
    """Yield the rows of every visible sheet that holds sets."""
    with damage_explained("workbook"):
        with warnings.catch_warnings(action="ignore"):  # about styles and other decoration
            values, formulas = (
                load_workbook(io.BytesIO(data), read_only=True, data_only=only)
                for only in (True, False)
            )
        sheets = []
        for sheet in values.worksheets:
            rows = _rows(sheet, formulas[sheet.title], archive.read(sheet._worksheet_path))
            top = list(islice(rows, table_files.MOST_TITLE_LINES))
            if sheet.sheet_state == "visible" and table_files.has_sets(top):
                sheets.append((sheet.title, chain(top, rows)))
            elif top:
                why = "has no column named set" if sheet.sheet_state == "visible" else "is hidden"
                notes.info("The sheet %.60s %s, and is not read.", sheet.title, why)
        for title, rows in sheets:
            for entry in table_files.cell_entries(rows):
                several = len(sheets) > 1 and entry.id is None
                yield entry._replace(id=f"{title}!{entry.line}") if several else entry
