"""Joining the lines of a row that runs over several: inside a quoted cell, or inside brackets.

A quote or a bracket that is never closed is taken for a slip, and spoils only its own row. To tell
which it is, the lines after it are held until it closes, and are put back if it does not.
"""

import re
from collections import deque
from collections.abc import Iterable, Iterator
from functools import cache

from catalog.formats.files.decoding import Line, Spoiled, open_brackets
from catalog.formats.files.entries import TOO_LONG, UNREADABLE
from catalog.formats.superscripts import ON_LINE_ABOVE, are_exponents, are_exponents_of
from catalog.formats.tokens import MAX_CHARACTERS, MAX_NESTING

# A spreadsheet's #NAME? or #N/A is no comment, but "#GPM sets" is one.
COMMENT = re.compile(rf"(?!{UNREADABLE})#(?![A-ZÀ-Þ/¡¿]{{3}}(?!\w*[:,]?[ \u00a0]+[a-z]))")

_MAX_HELD_BYTES, _BYTES_PER_LINE = 64_000_000, 128
_PROMPT = re.compile(r"^>\s")  # Mathematica and GAP start a continued line so
_SPLIT_WORD = re.compile(r"(?<!\\)\\\n")  # and end a line so in the middle of a number


class _Held:
    """The lines of a row that has not ended yet. Past a limit, they are only counted."""

    def __init__(self, first: Line) -> None:
        self.lines, self.start, self.end, self._bytes = [first], first[0], first[0], 0

    def add(self, line: Line) -> None:
        self.end = line[0]
        self._bytes += _BYTES_PER_LINE + len(line[1])
        if self.is_complete:
            self.lines.append(line)

    @property
    def is_complete(self) -> bool:
        return self._bytes <= _MAX_HELD_BYTES

    def spoiled(self, cause: str) -> Line:
        return self.start, Spoiled(f"{cause}; this row is lines {self.start} to {self.end}")

    def joined(self) -> Line:
        texts = [text for _, text in self.lines]
        if cause := next((text.cause for text in texts if isinstance(text, Spoiled)), None):
            return self.spoiled(cause)
        if not self.is_complete or len(whole := "\n".join(texts)) > MAX_CHARACTERS:
            return self.spoiled(TOO_LONG)
        return self.start, whole


def _with_put_back(ahead: deque[Line], lines: Iterator[Line]) -> Iterator[Line]:
    while line := (ahead.popleft() if ahead else next(lines, None)):
        yield line


@cache
def _record_pattern(delimiters: str) -> re.Pattern[str]:
    """Match a line of cells. The group `open` is its last cell, if no quote closes that."""
    inside = r' *"(?:[^"]++|"")*+'
    cell = rf'(?:{inside}"[ \u00a0]*|(?! *")[^{delimiters}]*+)'
    return re.compile(rf"(?:{cell}[{delimiters}])*+(?:{cell}|(?P<open>{inside}))")


class Records(Iterator[Line]):
    """The lines of a text, with those of a quoted cell joined, as CSV has it."""

    def __init__(self, lines: Iterator[Line], delimiters: str) -> None:
        self.delimiters = delimiters
        """The signs that may stand between cells. A header narrows them to one."""
        self._lines = lines
        self._ahead: deque[Line] = deque()
        self._stray_before = 0
        """A quote that is left open before this line is known never to close."""

    def __next__(self) -> Line:
        number, text = line = self._ahead.popleft() if self._ahead else next(self._lines)
        if '"' not in text or number < self._stray_before:
            return line
        if _is_comment(text) and (len(self.delimiters) > 1 or text.startswith("# ")):
            return line  # but in a table, #1 may be an id
        cells = _record_pattern(self.delimiters).fullmatch(text)
        return self._continued(line) if cells and cells["open"] else line

    def put_back(self, records: list[Line]) -> None:
        """Have the records that were just read come again."""
        self._ahead.extendleft(reversed(records))

    def _continued(self, first: Line) -> Line:
        held = _Held(first)
        for line in _with_put_back(self._ahead, self._lines):
            held.add(line)
            if not (cells := _record_pattern(self.delimiters).fullmatch(f'"{line[1]}')):
                break
            if not cells["open"]:
                return held.joined()
        if not held.is_complete:
            return held.spoiled("its quotes do not pair up")
        self._ahead.extendleft(reversed(held.lines[1:]))
        self._stray_before = held.end
        return first


def _is_comment(text: str) -> bool:
    return bool(COMMENT.match(text.lstrip()))


def _carried_on(first: Line, ahead: deque[Line], lines: Iterator[Line]) -> Line:
    """Return the row that starts with open brackets, or what seems to be its part if none close."""
    held, depth = _Held(first), open_brackets(first[1])
    for number, text in _with_put_back(ahead, lines):
        if _is_comment(text):
            continue
        held.add((number, _PROMPT.sub("  ", text) if text.startswith(">") else text))
        depth += open_brackets(text)
        if depth <= 0:
            start, whole = held.joined()
            return start, whole if isinstance(whole, Spoiled) else _SPLIT_WORD.sub("", whole)
        if depth > MAX_NESTING:
            break
    if held.is_complete:
        ahead.extendleft(reversed(held.lines[1:]))
        held.end, last = first
        while ahead and (last.rstrip().endswith(",") or ahead[0][1].startswith(" ")):
            held.end, last = ahead.popleft()
    return first if held.end == held.start else held.spoiled("a bracket is never closed")


def whole_rows(lines: Iterable[Line]) -> Iterator[Line]:
    """Yield what `joined_in_brackets` does, but spoil a line of exponents and the row under it."""
    ahead: deque[Line] = deque()
    for number, text in _with_put_back(ahead, rows := joined_in_brackets(lines)):
        if are_exponents(text) and (below := next(rows, None)):
            if are_exponents_of(text, below[1].partition("\n")[0]):
                yield from ((line, Spoiled(ON_LINE_ABOVE)) for line in (number, below[0]))
                continue
            ahead.append(below)
        yield number, text


def joined_in_brackets(lines: Iterable[Line]) -> Iterator[Line]:
    """Yield the lines, with those of a list that is wrapped inside its brackets joined.

    >>> list(joined_in_brackets([(1, "[ [ 0, 0 ],"), (2, "[ 0, 1 ] ]"), (3, "I,X")]))
    [(1, '[ [ 0, 0 ],\\n[ 0, 1 ] ]'), (3, 'I,X')]
    """
    ahead: deque[Line] = deque()
    rest = iter(lines)
    for line in _with_put_back(ahead, rest):
        is_open = open_brackets(line[1]) > 0 and not _is_comment(line[1])
        yield _carried_on(line, ahead, rest) if is_open else line
