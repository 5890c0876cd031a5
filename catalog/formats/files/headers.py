"""Telling a table's header from its rows, and which column holds what.

A header usually names `set`. R and pandas make up names instead, such as x, V1 or 0, and some of
those can be read as sets. They also write a first column of row names, whose own name is blank or,
from R's `write.table`, left out.
"""

import csv
import re
from typing import NamedTuple

from catalog.errors import InputError
from catalog.formats.files.entries import field_places, is_dimension_name
from catalog.formats.text import element_count

Cells = dict[int, str]
"""The cells of a row that have text, trimmed, by column from 0 and in that order."""

DELIMITERS = ",;\t| "
SET_LIKE = re.compile(r"S[0-9]+$|[0-9]+\.[0-9]+\.[0-9]|[IXZ][IXZ0-9]*(?:$|[,^])")

_REFERENCE = re.compile(r"(?i)S_?[0-9₀-₉]+|[0-9]+(?:\.[0-9]+){2,3}")
_NAME = re.compile(r"[^\W\d][\w.]*|[0-9]{1,3}")
_SPACED_NAMES = re.compile(r'(?i)"[^"]*"(?: +"[^"]*")+|(?:id +)?(?:sets? +d(?: +id)?|d +sets?)')
_NO_SET_COLUMN = (
    "this table has row names and several columns, but none is named set; keep each set whole in "
    "one column, as in I,Z,X or (0,0),(0,1), and name that column set"
)


class Header(NamedTuple):
    """The names of a table's columns, and the places of those that are used."""

    delimiter: str
    """Empty for a sheet."""
    names: Cells
    folded_names: frozenset[str]
    width: int
    of_set: int
    of_d: int | None
    of_id: int | None
    has_row_names: bool = False


def split(text: str, delimiter: str) -> list[str]:
    """Return a record's cells. Raises `csv.Error` if its quotes do not pair up."""
    if '"' not in text:
        return text.split(None if delimiter == " " else delimiter)
    if '" ' in text or '"\u00a0' in text:
        text = re.sub(rf'"[ \u00a0]+(?=[{delimiter}]|$)', '"', text)
    return next(csv.reader([text], delimiter=delimiter, skipinitialspace=True, strict=True))


def split_if_sound(text: str, delimiter: str) -> list[str]:
    """Return a record's trimmed cells, or none if its quotes do not pair up."""
    try:
        return [cell.strip() for cell in split(text, delimiter)]
    except csv.Error:
        return []


def filled(cells: list[str]) -> Cells:
    """Return the cells that have text."""
    return {column: text for column, cell in enumerate(cells) if (text := cell.strip())}


def is_set_like(cell: str) -> bool:
    """Say whether a cell is a set, or starts like one."""
    return bool(SET_LIKE.match(cell) or element_count(cell))


def _is_whole_set(cell: str) -> bool:
    return bool(_REFERENCE.fullmatch(cell)) or element_count(cell) > 1


def is_name(cell: str) -> bool:
    """Say whether a cell could be a column's name: one word or small number, but not S3."""
    return bool(_NAME.fullmatch(cell)) and not _REFERENCE.fullmatch(cell)


def _header(
    names: Cells, delimiter: str, width: int, places: tuple[int, int | None, int | None]
) -> Header:
    columns = list(names)
    of_d, of_id = (None if place is None else columns[place] for place in places[1:])
    folded = frozenset(map(str.casefold, names.values()))
    width = max(width, columns[-1] + 1)
    return Header(delimiter, names, folded, width, columns[places[0]], of_d, of_id)


def named_header(names: Cells, delimiter: str = "", width: int = 0) -> Header | None:
    """Return the header that a row is, if it names `set`. `width` counts blank names too."""
    places = field_places(list(names.values()))
    return _header(names, delimiter, width, places) if places else None


def _delimiters(line: str) -> list[str]:
    """Return the delimiters to try, likeliest first. Spaces also stand between a title's words."""
    return [*sorted(DELIMITERS.strip(" "), key=line.count, reverse=True), " "]


def _names_in(line: str, delimiter: str) -> list[str]:
    is_title = (
        delimiter == " " and " " in line.strip() and not _SPACED_NAMES.fullmatch(line.strip())
    )
    return [] if is_title else split_if_sound(line, delimiter)


def named_header_in_line(line: str) -> Header | None:
    """Return the header that a line is, if it names `set`."""
    for delimiter in _delimiters(line):
        names = _names_in(line, delimiter)
        if header := named_header(filled(names), delimiter, len(names)):
            return header
    return None


def fits_rows(header: Header, rows: list[str]) -> bool:
    """Say whether the rows show that a line which looks like a comment is their header.

    NumPy writes a header after a #, and a column of numbers may be named #. A comment may have
    the word `sets` too, so some row must make sense only as cells, and no set may be lost.
    """
    is_number_sign = header.names.get(0) == "#"
    if is_number_sign and not header.delimiter.isspace():
        return True
    table = [split_if_sound(row, header.delimiter) for row in rows]
    if header.width < 2 or not table or not header.of_set < len(table[0]) <= header.width:
        return False
    if is_number_sign and table[0][0].isdigit():
        return True
    if named_header_in_line(rows[0]):
        return False
    used = (header.of_set, header.of_d, header.of_id)
    unused = [cell for cells in table for k, cell in enumerate(cells) if k not in used]
    # A 1 may be the identity, but may as well number the first row.
    loses_set = any(is_set_like(cell) for cell in unused if cell != "1") or any(
        element_count(row) > 1 for row, cells in zip(rows, table, strict=True) if cells[:1] != ["1"]
    )
    return not loses_set and any(_is_table_row(row, header.width) for row in rows)


def _beside_row_names(names: Cells, delimiter: str) -> Header:
    """Return the header whose column 0 has row names. One column besides d must hold the sets."""
    texts = list(names.values())
    if not (places := field_places(texts)):
        others = [name for name in texts if not is_dimension_name(name) and name != "id"]
        if len(others) != 1:
            raise InputError(_NO_SET_COLUMN)
        places = field_places(["set" if name in others else name for name in texts])
        assert places
    header = _header(names, delimiter, 0, places)
    return header._replace(of_id=header.of_id or 0, has_row_names=True)


def header_with_blank_corner(names: Cells, row: Cells, delimiter: str = "") -> Header | None:
    """Return a header such as `"","x"`, if `row` has a row name under the blank."""
    if names and 0 not in names and all(map(is_name, names.values())) and {0, *names} == set(row):
        return _beside_row_names(names, delimiter)
    return None


def _starts_with_row_name(row: str, cells: list[str], has_named_set: bool) -> bool:
    """Say whether a row with a cell too many has a row name, and not a set that lacks its quotes.

    In `1,Z,6` the 1 may be the identity, so a row name without quotes needs a whole set after it.
    """
    first, is_quoted = cells[0], row.startswith('"')
    if is_quoted and first.isdigit():
        return True
    if is_quoted:
        could_be_name = bool(first) and element_count(first) <= 1
    else:
        could_be_name = first.isdigit() or (
            has_named_set and is_name(first) and not is_set_like(first)
        )
    return could_be_name and any(map(_is_whole_set, cells[1:]))


def header_over_row_names(line: str, rows: list[str]) -> Header | None:
    """Return the header that a line is, if each of the first rows has a row name before its cells.

    >>> header_over_row_names('"x"', ['"1" "I,Z"', '"2" "I,X"']).of_set
    1
    """
    rows = [row for row in rows if row != line]  # files may have been joined end to end
    for delimiter in _delimiters(line) if rows else []:
        names = _names_in(line, delimiter)
        named = named_header(filled(names))
        if not (names and all(names) and (named or all(map(is_name, names)))):
            continue
        table = [split_if_sound(row, delimiter) for row in rows]
        if all(len(cells) == len(names) + 1 for cells in table) and any(
            _starts_with_row_name(row, cells, bool(named))
            and (not named or is_set_like(cells[named.of_set + 1]))
            and (not named or element_count(cells[named.of_set]) <= 1)
            for row, cells in zip(rows, table, strict=True)
        ):
            return _beside_row_names(filled(["", *names]), delimiter)
    return None


def made_up_header(line: str, rows: list[str]) -> Header | None:
    """Return the header that a line with no `set` is, if the rows under it have row names."""
    for delimiter in _delimiters(line) if rows else []:
        names, row = (filled(split_if_sound(text, delimiter)) for text in (line, rows[0]))
        if delimiter != " " and (header := header_with_blank_corner(names, row, delimiter)):
            return header
    return header_over_row_names(line, rows)


def names_in_line(line: str) -> list[str]:
    """Return a line's cells if each could be a column's name, and otherwise none."""
    for delimiter in _delimiters(line):
        names = list(filled(_names_in(line, delimiter)).values())
        if names and all(map(is_name, names)):
            return names
    return []


def may_be_header(names: list[str], rows: list[str]) -> bool:
    """Say whether a first row of these names could be a header, given the rows under it."""
    if "I" in names:
        return False
    if len(names) == 1:
        is_unlike_rest = names[0].islower() and not any(map(str.islower, rows))
        return is_unlike_rest or any(element_count(row) != 1 for row in rows)
    if not rows:
        return False
    stem = names[0].rstrip("01")
    is_numbered = any(names == [f"{stem}{k + j}" for j in range(len(names))] for k in (0, 1))
    return is_numbered or _is_table_row(rows[0], len(names))


def _is_table_row(row: str, width: int) -> bool:
    """Say whether a line is no set, but this many cells with a set or a number among them."""
    cuts = (split_if_sound(row, delimiter) for delimiter in DELIMITERS)
    return not element_count(row) and any(
        len(cells) == width and any(cell.isdigit() or _is_whole_set(cell) for cell in cells)
        for cells in cuts
    )
