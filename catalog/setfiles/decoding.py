"""From the bytes of a user's file to numbered lines of bounded length."""

import codecs
import io
from collections.abc import Iterable, Iterator
from typing import BinaryIO

from catalog.errors import InputError
from catalog.notation.tokens import MAX_CHARACTERS

Line = tuple[int, str | None]
"""A line's number and text, or None for the text of one that is too long."""

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_NOT_TEXT = {
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel workbook",
    b"\x1f\x8b": "compressed",
    b"%PDF": "a PDF",
    b"SQLite format 3": "a database",
    b"\x89HDF": "HDF5",
    b"\x80\x04\x95": "a pickle",
    b"\x80\x05\x95": "a pickle",
}


class _Replayed(io.RawIOBase):
    """A stream with its first bytes put back. Closing it leaves the caller's stream open."""

    def __init__(self, head: bytes, stream: BinaryIO) -> None:
        self.head, self.more = head, getattr(stream, "read1", stream.read)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: memoryview) -> int:  # type: ignore[override]
        data, self.head = self.head or self.more(len(buffer)), b""
        buffer[: len(data)] = data
        return len(data)


def _encoding(head: bytes, stated: str | None) -> str:
    """Return what the file marks, else what the user states, else UTF-8; never a guess."""
    for start, kind in _NOT_TEXT.items():
        if head.startswith(start):
            raise InputError(f"the file is {kind}, not text; save it as CSV or plain text")
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name
    if stated is None and head[:4].count(0) == 2:
        return "utf-16-le" if head[0] else "utf-16-be"
    return stated or "utf-8"


def pieces(head: bytes, stream: BinaryIO, encoding: str | None) -> Iterator[str]:
    """Yield the text line by line, and a long line in several pieces. `head` was read first.

    Bytes that do not decode become U+FFFD, so that they spoil only the rows that use them.
    """
    name = _encoding(head, encoding)
    try:
        text = io.TextIOWrapper(io.BufferedReader(_Replayed(head, stream)), name, "replace")
        yield from iter(lambda: text.readline(MAX_CHARACTERS + 1), "")
    except (LookupError, UnicodeError) as error:
        raise InputError(f"the file cannot be read as {name!r:.40}: {error}") from error


def numbered(text: Iterable[str]) -> Iterator[Line]:
    """Yield each line without its ending."""
    number, overlong = 1, False
    for piece in text:
        if piece.endswith("\n") or len(piece) <= MAX_CHARACTERS:
            if not overlong:
                yield number, piece.rstrip("\n\x1a").lstrip("\ufeff")
            number, overlong = number + 1, False
        elif not overlong:
            overlong = True
            yield number, None
