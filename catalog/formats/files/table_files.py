"""Streaming the entries of CSV, TSV, sheets, and files with one set to a line."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import chain, groupby, islice

from catalog.errors import InputError
from catalog.formats.files import headers
from catalog.formats.files.decoding import Line, Spoiled, numbered, open_brackets
from catalog.formats.files.entries import UNREADABLE, Entry
from catalog.formats.files.headers import Cells, Header, is_set_like, named_header
from catalog.formats.files.wrapping import COMMENT, Records, whole_rows
from catalog.formats.text import element_count
from catalog.progress import notes

Row = tuple[int, Cells]

MAX_TITLE_LINES = 50
_SAMPLE_ROWS = 10
"""How many rows are looked at to tell what the line above them is."""
_PADDING = ",;\t| \u00a0"

_OPEN_ENDED = re.compile(r"""[^\s,"'}]\s*,\s*$""")
_EXPONENT_TABLE = re.compile(r"(?i)\W*[xzst]\W+[xzst]\W*\n[-\d.,;\t ]+")
_TWO_CELLS = re.compile(r'"[^"]*"[,;\t ] *[0-9]|"?[0-9]+"?[,;\t ] *"[^"]*,')
_REMARK = re.compile(r"""[\s"]*(?:[#%!]|//|/\*|\(\*|--)""")
"""How a comment starts in any language. Only those with # are skipped."""
_NUMBER = r"[-+]?[0-9]++(?:\.[0-9]*+)?(?:[eE][-+]?[0-9]++)?"
_NUMBERS = re.compile(rf"\s*{_NUMBER}(?:[\s,;]++{_NUMBER})++[\s,;]*")
_WORDS_AFTER_HASH = re.compile(r"#\s+\D")

_ABOVE = "this looks like a set, but it is above the header"
_WRAPPED = (
    "a line ends in a comma, so a set may run over several; put it in brackets or on one line"
)
_OVER_ROWS = "a set seems to run over several rows; under a header, keep it in one cell"
_HEADLESS = "there are several cells but no header; keep a set in one, and add a line such as set,d"
_SPREAD = "the set seems to be spread over several cells; write it in one, as in I,Z,X"
_EXPONENTS = "this is a table of exponents; a file has a whole set in each row, as in (0,0),(0,1)"
_BARE_NUMBERS = (
    "lines {} to {} are a table of numbers, but a file has a whole set in each row. If they are "
    "the pairs (s, t) of one set, write them all on one line, as in (0,0),(0,1),(1,0)"
)
_SPILLED = "the set seems to run into the next cell; put it in double quotes"
_READ_AS_SET = "Line %d, %.60s, is read as a set. If it is a header, delete it."
_MAYBE_HEADER = (
    "{:.60} may be a header; name the column of sets `set`, or put a set in braces, as in {{X}}"
)


def _is_data(text: str) -> bool:
    """Say whether a line is neither blank nor a comment."""
    return isinstance(text, Spoiled) or bool(
        (trimmed := _trimmed(text)) and not COMMENT.match(trimmed)
    )


def _is_data_line(line: Line) -> bool:
    return _is_data(line[1])


def _sampled(lines: Iterator[Line]) -> tuple[list[Line], Iterator[Line]]:
    """Return the first few lines with data, and those followed by all the later lines."""
    sample = list(islice(filter(_is_data_line, lines), _SAMPLE_ROWS))
    return sample, chain(sample, lines)


def _texts(lines: list[Line]) -> list[str]:
    return [text for _, text in lines if not isinstance(text, Spoiled)]


def entries(text: Iterator[str]) -> Iterator[Entry]:
    """Yield the rows under a header or, if there is none, each line as a set."""
    records = Records(numbered(text), headers.DELIMITERS)
    above: list[Line] = []
    for number, line in records:
        header = headers.named_header_in_line(line)
        if header and (not _REMARK.match(line) or _fits_next_rows(header, records)):
            lost = [Entry(k, error=_ABOVE) for k, title in above if _holds_data(title, header)]
            return chain(lost, _entries_under(line, header, records))
        if _is_data(line):
            above.append((number, line))
            if len(above) == MAX_TITLE_LINES or element_count(_trimmed(line)):
                break
    return _entries_with_no_set_column(chain(above, records))


def _fits_next_rows(header: Header, records: Records) -> bool:
    below = list(islice(records, MAX_TITLE_LINES))
    records.put_back(below)
    return headers.fits_rows(header, list(filter(_is_data, _texts(below)))[:_SAMPLE_ROWS])


def _entries_under(line: str, header: Header, records: Records) -> Iterator[Entry]:
    """Return the rows under a line that names `set`."""
    has_one_column = len(header.names) == 1 and not header.of_set
    if not has_one_column:
        records.delimiters = header.delimiter
    top = list(islice(records, _SAMPLE_ROWS))
    lines = chain(top, records)
    if shifted := headers.header_over_row_names(line, list(filter(_is_data, _texts(top)))):
        return _delimited_entries(lines, shifted)
    if has_one_column:
        return _plain_entries(_gathering_numbers(whole_rows(lines)))
    return _delimited_entries(lines, header)


def _entries_with_no_set_column(lines: Iterator[Line]) -> Iterator[Entry]:
    sample, lines = _sampled(whole_rows(lines))
    if _EXPONENT_TABLE.fullmatch("\n".join(_texts(sample[:2]))):  # its header would read as Z,X
        raise InputError(_EXPONENTS)
    for place, (_, line) in enumerate(sample):
        if header := headers.made_up_header(line, _texts(sample[place + 1 :])):
            return _delimited_entries(filter(_is_data_line, islice(lines, place + 1, None)), header)
        if isinstance(line, Spoiled) or is_set_like(_trimmed(line)):
            break  # only a title may be passed over
    return _plain_entries(_doubting_headers(*_sampled(_gathering_numbers(lines))))


def _gathering_numbers(lines: Iterator[Line]) -> Iterator[Line]:
    """Yield the lines with data, but one spoiled row for a table of numbers, as Octave saves it."""
    data = filter(_is_data_line, lines)
    for are_numbers, run in groupby(data, lambda line: bool(_NUMBERS.fullmatch(line[1]))):
        if are_numbers:
            first = next(run)
            last = max((number for number, _ in run), default=None)
            yield (first[0], Spoiled(_BARE_NUMBERS.format(first[0], last))) if last else first
        else:
            yield from run


def _doubtful_headers(top: list[Line]) -> Iterator[str]:
    """Yield the lines, down to the first that reads as a set, that could as well be a header."""
    for place, (number, text) in enumerate(top):
        rest = [_trimmed(row) for row in _texts(top[place + 1 :])]
        names = headers.names_in_line(text)
        is_set = bool(element_count(_trimmed(text)))
        is_odd = len(names) == 1 or (text.islower() and not any(map(str.islower, rest)))
        if names and (is_set or not place) and headers.may_be_header(names, rest):
            yield text
        elif names and rest and is_set and is_odd and "I" not in names:
            notes.info(_READ_AS_SET, number, text)
        if is_set:
            return


def _doubting_headers(top: list[Line], lines: Iterator[Line]) -> Iterator[Line]:
    """Yield the lines, but spoil what may be a header, such as R's x, wherever it is repeated."""
    doubtful = set(_doubtful_headers(top))
    for number, text in lines:
        yield number, Spoiled(_MAYBE_HEADER.format(text)) if text in doubtful else text


def has_sets(top: list[Row]) -> bool:
    """Say whether a sheet's first rows have a header that names `set`, or something like a set.

    A column of dates is like one, since a spreadsheet takes labels for dates.
    """
    texts = [text for _, cells in top for text in cells.values()]
    return (
        any(named_header(cells) for _, cells in top)
        or 2 * sum(text.startswith(UNREADABLE) for text in texts) > len(texts)
        or any(
            headers.SET_LIKE.match(text) or element_count(text) > 1
            for text in texts
            if not text.replace(".", "", 1).isdigit()
        )
    )


def cell_entries(rows: Iterator[Row]) -> Iterator[Entry]:
    """Yield a sheet's rows under its header or, if there is none, each lone cell as a set."""
    above: list[Row] = []
    for number, cells in islice(rows, MAX_TITLE_LINES):
        if len(cells) == 1 and not _is_data(*cells.values()):
            continue
        if header := named_header(cells):
            for line, title in above:
                if is_set_like(title.get(header.of_set, "")):
                    yield Entry(line, error=_ABOVE)
            yield from _table_entries(rows, header)
            return
        above.append((number, cells))
    if len(above) > 1 and (header := headers.header_with_blank_corner(above[0][1], above[1][1])):
        yield from _table_entries(chain(above[1:], rows), header)
        return
    lines = whole_rows(_lone(chain(above, rows)))
    for number, text in filter(_is_data_line, _doubting_headers(*_sampled(lines))):
        yield Entry(number, error=text.cause) if isinstance(text, Spoiled) else Entry(number, text)


def _lone(rows: Iterable[Row]) -> Iterator[Line]:
    """Yield the one cell of each row of a sheet that has no header."""
    for number, cells in rows:
        texts = list(cells.values())
        if texts and not COMMENT.match(texts[0]):
            yield number, texts[0] if len(texts) == 1 else Spoiled(_HEADLESS)


def _holds_data(line: str, header: Header) -> bool:
    """Say whether a line that should be a title has something like a set in the set's column."""
    cells = headers.split_if_sound(line, header.delimiter)
    return header.of_set < len(cells) and is_set_like(cells[header.of_set])


def _trimmed(line: str) -> str:
    """Take off the empty cells and the quotes that a spreadsheet puts round a lone column."""
    text = line.rstrip(_PADDING).strip()
    return text[1:-1] if text.count('"') == 2 and text[0] == text[-1] == '"' else text


def _plain_entries(lines: Iterator[Line]) -> Iterator[Entry]:
    continues = False
    for number, line in lines:
        if isinstance(line, Spoiled):
            yield Entry(number, error=line.cause)
        elif (text := _trimmed(line)) and not COMMENT.match(text) and text.lower() != "set":
            continued = continues
            continues = line.rstrip().endswith(",") and bool(_OPEN_ENDED.search(line[-80:]))
            if continued or continues:
                yield Entry(number, error=_WRAPPED)
            elif _TWO_CELLS.match(text):
                yield Entry(number, error=_HEADLESS)
            else:
                yield Entry(number, text)


def _cells_or_error(text: str, delimiter: str) -> Cells | str:
    if isinstance(text, Spoiled):
        return text.cause
    try:
        return headers.filled(headers.split(text, delimiter))
    except csv.Error:
        return "its quotes do not pair up"


def _delimited_entries(lines: Iterator[Line], header: Header) -> Iterator[Entry]:
    records = ((number, _cells_or_error(text, header.delimiter)) for number, text in lines)
    return _table_entries(records, header)


def _table_entries(records: Iterator[tuple[int, Cells | str]], header: Header) -> Iterator[Entry]:
    if header.of_d is None and (others := _ignored(header)):
        notes.info("No column is named d, and these are not used: %.200s.", others)
    unshifted = dict(enumerate(header.names.values()))  # as R writes it over row names
    continues = False
    for number, cells in records:
        if isinstance(cells, str):
            yield Entry(number, error=cells)
            continue
        gpms = cells.get(header.of_set, "")
        if not cells or _is_comment_row(cells.get(0, ""), gpms, header):
            continue
        continued = continues
        continues = gpms.endswith(",") and (continued or open_brackets(gpms) > 0)
        if continued or continues:
            yield Entry(number, error=_OVER_ROWS)
        elif header.has_row_names and cells in (header.names, unshifted):
            continue  # files were joined end to end
        elif _repeats(cells, header) and (
            again := named_header(cells, header.delimiter, header.width)
        ):
            header = again  # likewise, and the later file may have other columns
        elif (header.delimiter and max(cells) >= header.width) or _is_spilled(cells, header):
            yield Entry(number, error=_SPILLED if header.delimiter else _SPREAD)
        else:
            d, name = (None if k is None else cells.get(k) for k in (header.of_d, header.of_id))
            yield Entry(number, gpms, d, name)


def _is_comment_row(first: str, gpms: str, header: Header) -> bool:
    """Say whether a table's row is a comment, given its first cell and that for the set.

    A first cell such as #1 may be an id.
    """
    if not COMMENT.match(first):
        return False
    is_prose = bool(_WORDS_AFTER_HASH.match(first)) and not is_set_like(gpms)
    return 0 in (header.of_set, header.of_d) or not gpms or is_prose


def _repeats(cells: Cells, header: Header) -> bool:
    """Say whether a row is a header again, rather than one with the word `set` in a note."""
    in_set_column = cells.get(header.of_set, "").casefold()
    if in_set_column:
        is_name = in_set_column in header.folded_names
    else:
        is_name = not header.delimiter or len(header.names) < header.width  # a blank one
    own = header.names[header.of_set]
    return is_name and any(
        len(text) == len(own) and text.casefold() == own.casefold() for text in cells.values()
    )


def _ignored(header: Header) -> str:
    used = (header.of_set, header.of_d, header.of_id)
    return ", ".join(name for column, name in header.names.items() if column not in used)


def _is_spilled(cells: Cells, header: Header) -> bool:
    """Say whether a set seems to have run on into the next cell."""
    gpms, beside = cells.get(header.of_set, ""), cells.get(header.of_set + 1)
    if not beside or beside.isdigit() or (header.delimiter and header.delimiter in gpms):
        return False
    unnamed = not header.delimiter and header.of_set + 1 not in header.names
    return (unnamed or element_count(gpms) == 1) and is_set_like(beside)
