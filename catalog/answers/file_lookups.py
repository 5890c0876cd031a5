"""Looking up every set in a file."""

from collections.abc import Iterable, Iterator

from catalog.answers.lookups import Finder, is_reference, lookup, lookup_dimensions, resolve
from catalog.errors import InputError
from catalog.records import FileRow, Lookup
from catalog.setfiles.entries import Entry, dimension, refuse_undecoded
from catalog.store.reader import Reader


def _answers(finder: Finder, entry: Entry, default: int | None) -> list[Lookup]:
    if entry.error:
        raise InputError(entry.error)
    refuse_undecoded(entry)
    if entry.set in (None, ""):
        raise InputError("the set is missing")
    d = dimension(entry.d)
    if d is None and isinstance(entry.set, str) and (default is None or is_reference(entry.set)):
        return lookup_dimensions(finder, entry.set)
    return [lookup(finder, resolve(finder.reader, entry.set, default if d is None else d))]


def lookup_entries(reader: Reader, entries: Iterable[Entry], d: int | None) -> Iterator[FileRow]:
    """Yield each entry's answers, or its error. A row's own d comes before the given one."""
    finder = Finder(reader, many=True)
    for entry in entries:
        name = None if entry.id is None else str(entry.id)
        try:
            answers = _answers(finder, entry, d)
        except InputError as error:
            yield FileRow(entry.line, name, None, str(error))
        else:
            yield from (
                FileRow(entry.line, name, found, None, len(answers) > 1) for found in answers
            )
