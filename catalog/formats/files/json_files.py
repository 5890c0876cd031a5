"""Streaming the entries of JSON and JSON Lines."""

import json
import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby, islice
from typing import Any

from catalog.errors import InputError
from catalog.formats.files.decoding import Spoiled, numbered
from catalog.formats.files.entries import TOO_LONG, Entry, field_places
from catalog.formats.tokens import MAX_CHARACTERS, MAX_NESTING

_SHAPE = 'write each set as {"set": "I,Z,X", "d": 6}'
_ELEMENT = (
    "this may be one element of a set, and so may any like it that follow; keep a set's elements "
    f"together, and {_SHAPE}"
)
_ARRAY_OF_PAIRS = re.compile(r"\[\s*\[\s*-?[0-9]")
_SURROGATE = re.compile(r"[\ud800-\udfff]")
_BETWEEN = re.compile(r"[\s,\ufeff\x1a]*")
_SIGN_IN_STRING = re.compile(r'\\.|"|\n')
_SIGN_OUTSIDE_STRING = re.compile(r'["\[\]{},]')
_LONGEST_WORD = len("-Infinity")
_decoder = json.JSONDecoder(object_pairs_hook=tuple)
_places = lru_cache(maxsize=64)(lambda names: field_places(list(names)))


def _entry(line: int, value: Any) -> Entry:
    """Turn an object, which arrives as a tuple of its items, or a bare set into an entry."""
    if not isinstance(value, tuple):
        # In ["I", "Z"], the items could as well be the elements of one set.
        whole = re.search(r"[,;]|\d\.\d|S", value) if isinstance(value, str) else _has_lists(value)
        if whole:
            return _checked(Entry(line, value))
        return Entry(line, error=_ELEMENT if isinstance(value, str | list) else _SHAPE)
    try:
        places = _places(tuple(name for name, _ in value))
    except InputError as error:
        return Entry(line, error=str(error))
    if places is None:
        return Entry(line, error=f"the field `set` is missing; {_SHAPE}")
    gpms, d, name = (None if place is None else value[place][1] for place in places)
    items = gpms if isinstance(gpms, list) else []
    if any(isinstance(field, tuple) for field in (gpms, d, name, *items)):
        return Entry(line, error=_SHAPE)
    return _checked(Entry(line, gpms, d, name))


def _checked(entry: Entry) -> Entry:
    """Return the entry, or an error if JSON allowed it a field that could not be printed."""
    level = [entry.set, entry.d, entry.id]
    for _ in range(MAX_NESTING + 1):
        if any(isinstance(value, str) and _SURROGATE.search(value) for value in level):
            return Entry(entry.line, error="a \\u escape is only half of a surrogate pair")
        level = [item for value in level if isinstance(value, list | tuple) for item in value]
        if not level:
            return entry
    return Entry(entry.line, error=f"this JSON nests too deep; the limit is {MAX_NESTING}")


def _has_lists(value: Any) -> bool:
    return isinstance(value, list) and any(isinstance(item, list | str) for item in value)


def _problem(error: Exception) -> str:
    if isinstance(error, json.JSONDecodeError):
        return f"this is not JSON: {error.msg}"
    return "this JSON nests too deep, or has too long a number"


def _one_error_for_elements(entries: Iterator[Entry]) -> Iterator[Entry]:
    for are_elements, run in groupby(entries, lambda entry: entry.error == _ELEMENT):
        yield from islice(run, 1 if are_elements else None)


def line_entries(text: Iterator[str]) -> Iterator[Entry]:
    """Yield an entry for each line of JSON Lines."""
    return _one_error_for_elements(_lines(text))


def _lines(text: Iterator[str]) -> Iterator[Entry]:
    for number, line in numbered(text):
        if isinstance(line, Spoiled):
            yield Entry(number, error=line.cause)
        elif line.strip():
            try:
                value = _decoder.decode(line.rstrip().removesuffix(","))
            except (ValueError, RecursionError) as error:
                yield Entry(number, error=_problem(error))
            else:
                yield _entry(number, value)


class _Window:
    """A view of the text that always holds a whole item, unless that is too long."""

    def __init__(self, text: Iterator[str]) -> None:
        self.more, self.text, self.at, self.line = text, "", 0, 1

    def advance(self, to: int) -> None:
        self.line += self.text.count("\n", self.at, to)
        self.at = to
        if len(self.text) - to <= MAX_CHARACTERS:
            parts, size = [], 0
            while size <= 2 * MAX_CHARACTERS and (piece := next(self.more, "")):
                parts.append(piece)
                size += len(piece)
            if size:
                self.text, self.at = self.text[to:] + "".join(parts), 0

    def next_sign(self) -> str:
        """Pass over spaces and commas, and return the sign after them, or "" at the end."""
        self.advance(self.at)
        while (between := _BETWEEN.match(self.text, self.at)) and between[0]:
            self.advance(between.end())
        return self.text[self.at : self.at + 1]

    def is_cut_short(self, error: json.JSONDecodeError) -> bool:
        """Say whether an error may only mean that the item goes on beyond the view."""
        near_end = error.pos >= len(self.text) - _LONGEST_WORD
        is_long = len(self.text) - self.at > MAX_CHARACTERS
        return is_long and (near_end or error.msg.startswith("Unterminated string"))

    def skip_item(self) -> int | None:
        """Pass over an item without decoding it. Return its length, or None if it has no end."""
        depth, length, in_string = 0, 0, False
        while self.at < len(self.text):
            signs = _SIGN_IN_STRING if in_string else _SIGN_OUTSIDE_STRING
            found = signs.search(self.text, self.at)
            sign = found[0] if found else ""
            if sign == "\n":
                return None
            if not depth and sign in (",", "]", "}") and found:
                length += found.start() - self.at
                self.advance(found.start())
                return length
            # The view's last character may be the first half of an escape, so it is kept.
            to = found.end() if found else max(len(self.text) - 1, self.at + 1)
            length += to - self.at
            self.advance(to)
            in_string ^= sign == '"'
            depth += (sign in ("[", "{")) - (sign in ("]", "}"))
            if sign and not depth and not in_string:
                return length
        return None


def document_entries(text: Iterator[str]) -> Iterator[Entry]:
    """Yield an entry for each item of a JSON array, or for each object that stands alone.

    A pair is never a set, so an array of pairs is one set.
    """
    return _one_error_for_elements(_items(text))


def _items(text: Iterator[str]) -> Iterator[Entry]:
    window, inside = _Window(text), False
    while sign := window.next_sign():
        if sign == ("]" if inside else "[") and not _ARRAY_OF_PAIRS.match(window.text, window.at):
            inside = not inside
            window.advance(window.at + 1)
            continue
        line, problem = window.line, TOO_LONG
        try:
            value, end = _decoder.raw_decode(window.text, window.at)
        except json.JSONDecodeError as error:
            if not window.is_cut_short(error):
                window.advance(error.pos)
                yield Entry(window.line, error=f"{_problem(error)}; nothing after it can be read")
                return
        except (ValueError, RecursionError) as error:
            problem = _problem(error)
        else:
            if end - window.at <= MAX_CHARACTERS:
                yield _entry(line, value)
                window.advance(end)
                continue
        if not (length := window.skip_item()):
            yield Entry(line, error="this JSON item never ends; nothing after it can be read")
            return
        yield Entry(line, error=TOO_LONG if length > MAX_CHARACTERS else problem)
    if inside:
        yield Entry(window.line, error="the file ends before its JSON array does")
