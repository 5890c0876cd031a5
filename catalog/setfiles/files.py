"""Telling which format a file of sets has, and reading it."""

import os
import re
from collections.abc import Iterator
from contextlib import nullcontext
from itertools import chain
from pathlib import Path
from typing import BinaryIO

from catalog.errors import InputError
from catalog.setfiles import json_files, table_files
from catalog.setfiles.decoding import pieces
from catalog.setfiles.entries import Entry
from catalog.sqlite_files import is_database, is_sidecar

Source = str | os.PathLike[str] | BinaryIO

# A set can start with brackets and quotes too, so JSON is known by a key or a quoted list.
_OBJECT_ON_A_LINE = re.compile(r'\{\s*"[^"\n]*"\s*:')
_DOCUMENT = re.compile(r'\[?\s*\{\s*"[^"\n]*"\s*:|\[\s*\]$|\[\s*"[^"\n]*,|[\[{]\s*\n')
_MOST_OPENING_LINES = 1000


def _by_format(text: Iterator[str], suffix: str) -> Iterator[Entry]:
    opening: list[str] = []
    for piece in text:
        opening.append(piece)
        if piece.strip("[{ \t\n\ufeff") or len(opening) == _MOST_OPENING_LINES:
            break
    start, whole = "".join(opening).replace("\ufeff", "").strip(), chain(opening, text)
    first = start.partition("\n")[0].rstrip(", \t")
    if _OBJECT_ON_A_LINE.match(first) and first.endswith("}"):
        return json_files.line_entries(whole)
    if suffix == ".json" or _DOCUMENT.match(start):
        return json_files.document_entries(whole)
    if suffix in (".jsonl", ".ndjson"):
        return json_files.line_entries(whole)
    return table_files.entries(whole)


def entries(source: Source, encoding: str | None = None) -> Iterator[Entry]:
    """Yield the rows of a file, or of a binary stream, in constant memory."""
    path = Path(source) if isinstance(source, str | os.PathLike) else source
    try:
        if isinstance(path, Path) and (is_database(path) or is_sidecar(path)):
            raise InputError(f"{path} is a database, not a file of sets; --db chooses a catalogue")
        with path.open("rb") if isinstance(path, Path) else nullcontext(path) as stream:
            suffix = path.suffix.lower() if isinstance(path, Path) else ""
            yield from _by_format(pieces(stream, encoding), suffix)
    except OSError as error:
        raise InputError(
            f"{error.filename or 'the input'} cannot be read: {error.strerror}"
        ) from error
