"""Streaming the entries of CSV, TSV, sheets, and files with one set to a line."""

import csv
import re
from collections import deque
from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

from catalog.errors import InputError
from catalog.notation.text import read
from catalog.progress import notes
from catalog.setfiles.decoding import Line, numbered
from catalog.setfiles.entries import TOO_LONG, Entry, field_places

MOST_TITLE_LINES = 50
MOST_CELL_LINES = 50
_DELIMITERS = ",;\t|"
_PADDING = ",;\t| \u00a0"

_COMMENT = re.compile(r"#(?![A-ZÀ-Þ/¡¿]{3})")  # but not a spreadsheet's #NAME? or #N/A
_SET_LIKE = re.compile(r"S[0-9]+$|[0-9]+\.[0-9]+\.[0-9]|[IXZ][IXZ0-9]*(?:$|[,^])")
_OPEN_ENDED = re.compile(r"""[^\s,"'}]\s*,\s*$""")
_EXPONENT_TABLE = re.compile(r"(?i)\W*[xzst]\W+[xzst]\W*\n[-\d.,;\t ]+")
_TWO_CELLS = re.compile(r'"[^"]*"[,;\t] *[0-9]')

_ABOVE = "this looks like a set, but it is above the header"
_WRAPPED = "a line ends in a comma, so a set may run over several; put each set on one line"
_HEADLESS = "there are several cells but no header; keep a set in one, and add a line such as set,d"
_SPREAD = "the set seems to be spread over several cells; write it in one, as in I,Z,X"
_EXPONENTS = "this is a table of exponents; a file has a whole set in each row, as in (0,0),(0,1)"
_SPILLED = "the set seems to run into the next cell; put it in double quotes"


class _Header(NamedTuple):
    delimiter: str
    """Empty for a sheet."""
    names: list[str]
    places: tuple[int, int | None, int | None]


def _cells(text: str, delimiter: str) -> list[str]:
    if '"' not in text:
        return text.split(delimiter)
    tidy = re.sub(rf'"[ \u00a0]+(?=[{delimiter}]|$)', '"', text)
    return next(csv.reader([tidy], delimiter=delimiter, skipinitialspace=True, strict=True))


def _header(line: str) -> _Header | None:
    for delimiter in sorted(_DELIMITERS, key=line.count, reverse=True):
        try:
            names = _cells(line, delimiter)
        except csv.Error:
            continue
        if places := field_places(names):
            return _Header(delimiter, names, places)
    return None


def _element_count(text: str) -> int:
    """Return the number of elements that a text lists, or 0 if it is not a set."""
    try:
        return len(read(text).elements)
    except InputError:
        return 0


def _is_set_like(cell: str) -> bool:
    return bool(_SET_LIKE.match(cell) or _element_count(cell))


def entries(text: Iterator[str]) -> Iterator[Entry]:
    """Yield the rows under a header that names `set` or, if there is none, each line as a set."""
    lines = numbered(text)
    above: list[Line] = []
    for number, line in lines:
        if line and (header := _header(line)):
            lost = [Entry(k, error=_ABOVE) for k, title in above if _holds_data(title, header)]
            if sum(bool(name.strip()) for name in header.names) > 1 or header.places[0]:
                return chain(lost, _table_entries(_records(lines, header.delimiter), header))
            return chain(lost, _plain_entries(lines))
        if line is None or line.strip(_PADDING):
            above.append((number, line))
            if len(above) == MOST_TITLE_LINES or (line and _element_count(_trimmed(line))):
                break
    above += islice(lines, 1)
    top = [line or "" for _, line in above[:2]]
    if _EXPONENT_TABLE.fullmatch("\n".join(top)):  # its header would read as the set Z,X
        raise InputError(_EXPONENTS)
    return _plain_entries(chain(above, lines))


def has_sets(top: list[tuple[int, list[str]]]) -> bool:
    """Say whether a sheet's first rows have a header that names `set`, or something like a set."""
    listed = (cell for _, cells in top for cell in cells if not cell.replace(".", "", 1).isdigit())
    return any(field_places(cells) for _, cells in top) or any(
        _SET_LIKE.match(cell.strip()) or _element_count(cell) > 1 for cell in listed
    )


def cell_entries(rows: Iterator[tuple[int, list[str]]]) -> Iterator[Entry]:
    """Yield a sheet's rows under its header or, if there is none, each lone cell as a set."""
    above: list[tuple[int, list[str]]] = []
    for number, cells in islice(rows, MOST_TITLE_LINES):
        if places := field_places(cells):
            for line, title in above:
                if any(_is_set_like(cell.strip()) for cell in title[places[0] : places[0] + 1]):
                    yield Entry(line, error=_ABOVE)
            yield from _table_entries(rows, _Header("", cells, places))
            return
        above.append((number, cells))
    for number, cells in chain(above, rows):
        filled = [cell.strip() for cell in cells if cell.strip()]
        if filled and not _COMMENT.match(filled[0]):
            yield Entry(number, filled[0]) if len(filled) == 1 else Entry(number, error=_HEADLESS)


def _holds_data(line: str | None, header: _Header) -> bool:
    """Say whether a line that should be a title has something like a set in the set's column."""
    try:
        cell = _cells(line or "", header.delimiter)[header.places[0]].strip()
    except (csv.Error, IndexError):
        return False
    return _is_set_like(cell)


def _trimmed(line: str) -> str:
    """Take off the empty cells and the quotes that a spreadsheet puts round a lone column."""
    text = line.rstrip(_PADDING).strip()
    return text[1:-1] if text.count('"') == 2 and text[0] == text[-1] == '"' else text


def _plain_entries(lines: Iterator[Line]) -> Iterator[Entry]:
    continues = False
    for number, line in lines:
        if line is None:
            yield Entry(number, error=TOO_LONG)
        elif (text := _trimmed(line)) and not _COMMENT.match(text) and text.lower() != "set":
            continued, continues = continues, bool(_OPEN_ENDED.search(line[-80:]))
            if continued or continues:
                yield Entry(number, error=_WRAPPED)
            else:
                yield (
                    Entry(number, error=_HEADLESS)
                    if _TWO_CELLS.match(text)
                    else Entry(number, text)
                )


def _records(lines: Iterator[Line], delimiter: str) -> Iterator[tuple[int, list[str] | str]]:
    """Yield each record's cells, or its error. A stray quote spoils only its own line."""
    ahead: deque[Line] = deque()
    while current := (ahead.popleft() if ahead else next(lines, None)):
        number, text = current
        if text is None:
            yield number, TOO_LONG
            continue
        try:
            yield number, _cells(text, delimiter)
        except csv.Error:
            ahead.extend(islice(lines, MOST_CELL_LINES - len(ahead)))
            yield number, _continued(text, ahead, delimiter)


def _continued(text: str, ahead: deque[Line], delimiter: str) -> list[str] | str:
    """Read a record whose quoted cell runs over several lines, and take those off `ahead`."""
    for used, (_, line) in enumerate(ahead, 1):
        if line is None:
            break
        text += f"\n{line}"
        if '"' in line:
            try:
                cells = _cells(text, delimiter)
            except csv.Error:
                continue
            for _ in range(used):
                ahead.popleft()
            return cells
    return "its quotes do not pair up"


def _table_entries(
    records: Iterator[tuple[int, list[str] | str]], header: _Header
) -> Iterator[Entry]:
    if header.places[1] is None and (others := _ignored(header)):
        notes.info("No column is named d, and these are not used: %.200s.", others)
    for number, cells in records:
        if isinstance(cells, str):
            yield Entry(number, error=cells)
            continue
        width, (of_set, of_d, of_id) = len(header.names), header.places
        cells = [cell.strip() for cell in cells] + [""] * (width - len(cells))
        if not any(cells) or (_COMMENT.match(cells[0]) and (of_set == 0 or not cells[of_set])):
            continue
        if _repeats(cells, header) and (places := field_places(cells)):
            header = _Header(header.delimiter, cells, places)  # files were joined end to end
        elif (header.delimiter and any(cells[width:])) or _is_spilled(cells, header):
            yield Entry(number, error=_SPILLED if header.delimiter else _SPREAD)
        else:
            d, name = (None if place is None else cells[place] for place in (of_d, of_id))
            yield Entry(number, cells[of_set], d, name or None)


def _repeats(cells: list[str], header: _Header) -> bool:
    """Say whether a row is a header again, rather than one with the word `set` in a note."""
    own = header.names[header.places[0]].strip()
    known = {name.strip().casefold() for name in header.names}
    return (
        own.casefold() in map(str.casefold, cells) and cells[header.places[0]].casefold() in known
    )


def _ignored(header: _Header) -> str:
    names = (name.strip() for k, name in enumerate(header.names) if k not in header.places)
    return ", ".join(filter(None, names))


def _is_spilled(cells: list[str], header: _Header) -> bool:
    """Say whether a set seems to have run on into the next cell."""
    place = header.places[0]
    if (header.delimiter and header.delimiter in cells[place]) or place + 1 == len(cells):
        return False
    beside = cells[place + 1]
    if beside.isdigit() or not _is_set_like(beside):
        return False
    unnamed = not header.delimiter and not "".join(header.names[place + 1 : place + 2]).strip()
    return unnamed or _element_count(cells[place]) == 1
