"""Telling which format a file of sets has, and reading it."""

import os
import re
from collections.abc import Iterator
from contextlib import nullcontext
from itertools import chain
from pathlib import Path
from typing import BinaryIO

from catalog.errors import InputError
from catalog.formats.files import json_files, packing, table_files
from catalog.formats.files.decoding import pieces
from catalog.formats.files.entries import Entry
from catalog.formats.files.limits import FileLimits
from catalog.formats.tokens import MAX_CHARACTERS
from catalog.progress import notes
from catalog.system.extras import require
from catalog.system.sqlite_files import is_database, is_sidecar

Source = str | os.PathLike[str] | BinaryIO

# A set can start with brackets and quotes too, so JSON is known by a key or a quoted list.
_OBJECT_ON_A_LINE = re.compile(r'\{\s*"[^"\n]*"\s*:')
_DOCUMENT = re.compile(r'\[?\s*\{\s*"[^"\n]*"\s*:|\[\s*\]$|\[\s*"[^"\n]*,')
# A bracket alone on the first line is JSON too, unless a pair or an element comes next.
_INDENTED_DOCUMENT = re.compile(
    r"[\[{][^\S\n]*\n(?!\s*+[\[{]?\s*+-?[0-9]|[\s\[{]*+[(<'#IXZ]|[\s\[{]*\{\s*+-?[0-9])"
)
_MAX_OPENING_LINES = 1000
_MATLAB, _NUMPY, _ZIP = b"MATLAB 5", b"\x93NUMPY", (b"PK\x03\x04", b"PK\x05\x06")


def _by_format(text: Iterator[str], suffix: str) -> Iterator[Entry]:
    opening: list[str] = []
    for piece in text:
        opening.append(piece)
        if piece.strip("[{ \t\n\ufeff") or len(opening) == _MAX_OPENING_LINES:
            break
    start, whole = "".join(opening).replace("\ufeff", "").strip(), chain(opening, text)
    first = start.partition("\n")[0].rstrip(", \t")
    is_lines = suffix in (".jsonl", ".ndjson")
    is_cut = len("".join(opening[-1:])) > MAX_CHARACTERS
    if _OBJECT_ON_A_LINE.match(first) and (first.endswith("}") or (is_lines and is_cut)):
        return json_files.line_entries(whole)
    if suffix == ".json" or _DOCUMENT.match(start) or _INDENTED_DOCUMENT.match(start):
        return json_files.document_entries(whole)
    if is_lines:
        return json_files.line_entries(whole)
    return table_files.entries(whole)


def _binary_entries(data: bytes, d: int | None) -> Iterator[Entry]:
    from catalog.formats.files import numpy_files, variables

    limits = FileLimits(len(data))
    if data.startswith(_MATLAB):
        require("files", "reading a MAT-file")
        from catalog.formats.files.matlab_files import variables_in

        return variables.entries(variables_in(data, limits), d, limits, matlab=True)
    if data.startswith(_NUMPY):
        array = numpy_files.array_in(data, limits)
        return variables.entries([("", array)], d, limits, matlab=False)
    archive = packing.opened_archive(data)
    if all(name.endswith(".npy") for name in archive.namelist()):
        arrays = numpy_files.arrays_in(archive, limits)
        return variables.entries(arrays, d, limits, matlab=False)
    if not any(name.lower().endswith((".rels", "workbook.xml")) for name in archive.namelist()):
        raise InputError(packing.UNKNOWN_ARCHIVE)
    require("files", "reading a workbook")
    from catalog.formats.files import workbooks

    return workbooks.entries(data, archive)


def _by_content(
    stream: BinaryIO, suffix: str, encoding: str | None, d: int | None
) -> Iterator[Entry]:
    head = stream.read(20) if hasattr(stream, "read") else None
    if not isinstance(head, bytes):
        raise InputError("give a path, or a stream that is open in binary mode")
    if head.startswith((_MATLAB, _NUMPY, *_ZIP)):
        if encoding:
            notes.info("Not used: the encoding, as this is not a text file.")
        return _binary_entries(packing.whole(head, stream), d)
    if suffix == ".mat" or head.startswith((b"MATLAB 7.3", b"# Created by Octave")):
        raise InputError(
            "only MAT-files of version 5 to 7 are read; write one with save('-v7', ...)"
        )
    return _by_format(pieces(head, stream, encoding), suffix)


def entries(source: Source, encoding: str | None = None, d: int | None = None) -> Iterator[Entry]:
    """Yield the rows of a file, or of a binary stream. Text is read in constant memory.

    `d` is the dimension of rows that have none, which helps to tell what an array holds.
    """
    if not isinstance(encoding, str | None):
        raise InputError(f"an encoding is a name such as cp1252, not {encoding!r:.40}")
    path = Path(source) if isinstance(source, str | os.PathLike) else source
    try:
        if isinstance(path, Path) and (is_database(path) or is_sidecar(path)):
            raise InputError(f"{path} is a database, not a file of sets; --db chooses a catalogue")
        with path.open("rb") if isinstance(path, Path) else nullcontext(path) as stream:
            suffix = path.suffix.lower() if isinstance(path, Path) else ""
            yield from _by_content(stream, suffix, encoding, d)
    except OSError as error:
        raise InputError(
            f"{error.filename or 'the input'} cannot be read: {error.strerror}"
        ) from error
