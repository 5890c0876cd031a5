"""Looking up every set in a file."""

from collections.abc import Iterable, Iterator
from functools import lru_cache

from catalog.answers.lookups import Finder, is_reference, lookup, lookup_dimensions, resolve
from catalog.errors import InputError
from catalog.records import FileRow, Lookup
from catalog.setfiles.entries import Entry, dimension, refuse_undecoded
from catalog.store.queries import has_classes, stored_class
from catalog.store.reader import Reader

_REMEMBERED = 8192


def _remembering() -> Finder:
    """Return a finder that asks the file once about a class, and once about an absent family."""
    present, stored = lru_cache(_REMEMBERED)(has_classes), lru_cache(_REMEMBERED)(stored_class)
    return lambda reader, gpms: stored(reader, gpms) if present(reader, gpms.d, gpms.n) else None


def _answers(reader: Reader, entry: Entry, default: int | None, find: Finder) -> list[Lookup]:
    if entry.error:
        raise InputError(entry.error)
    refuse_undecoded(entry)
    if entry.set in (None, ""):
        raise InputError("the set is missing")
    d = dimension(entry.d)
    if d is None and isinstance(entry.set, str) and (default is None or is_reference(entry.set)):
        return lookup_dimensions(reader, entry.set)
    return [lookup(reader, resolve(reader, entry.set, default if d is None else d), find)]


def lookup_entries(reader: Reader, entries: Iterable[Entry], d: int | None) -> Iterator[FileRow]:
    """Yield each entry's answers, or its error. A row's own d comes before the given one."""
    find = _remembering()
    for entry in entries:
        name = None if entry.id is None else str(entry.id)
        try:
            answers = _answers(reader, entry, d, find)
        except InputError as error:
            yield FileRow(entry.line, name, None, str(error))
        else:
            yield from (
                FileRow(entry.line, name, found, None, len(answers) > 1) for found in answers
            )
