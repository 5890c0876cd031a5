"""Lists of numbers such as 2-12,16, in and out."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby

from catalog.algebra.gpm import MAX_D
from catalog.errors import InputError
from catalog.progress import notes

_PART = re.compile(r"\s*\+?([0-9]{1,18})\s*(?:(?:-|–|\.\.)\s*([0-9]{1,18})\s*)?")
_GROUPED = r"[1-9][0-9]{0,2}(?:,[0-9]{3}){0,5}"
_WITH_THOUSANDS = re.compile(rf"\s*\+?({_GROUPED})\s*(?:(?:-|–|\.\.)\s*({_GROUPED})\s*)?")
_PADDED = re.compile(r"[0-9],0[0-9]{2}(?![0-9])")
"""A comma before three digits that begin with 0 can only group thousands."""


def without_thousands(text: str) -> str:
    """Take out the commas between thousands, if the text is one number or one range.

    >>> without_thousands("2,500"), without_thousands("2,50")
    ('2500', '2,50')
    """
    return text.replace(",", "") if _WITH_THOUSANDS.fullmatch(text) else text


def _pieces(text: str) -> list[str]:
    """Split a text at the commas that have a space after them, as those never group thousands."""
    return [piece.strip() for piece in re.split(r",(?=\s)", text)]


def doubtful_comma(text: str, option: str) -> str | None:
    """Say so if a comma could either separate values or group thousands, as in 2,500."""
    for piece in _pieces(text):
        grouped = _WITH_THOUSANDS.fullmatch(piece)
        if grouped and "," in piece and not _PADDED.search(piece):
            last = int(without_thousands(grouped[2] or grouped[1]))
            if last <= MAX_D:
                return (
                    f"in {option} {piece}, the comma could group thousands or separate values; "
                    f"write {without_thousands(piece)} for the first, or "
                    f'"{piece.replace(",", ", ")}" with a space for the second'
                )
    return None


def _parts(text: str, option: str) -> Iterator[str]:
    """Split a list at its commas, except where those can only group thousands."""
    for piece in _pieces(text):
        if not _PADDED.search(piece):
            yield from piece.split(",")
        elif _WITH_THOUSANDS.fullmatch(piece):
            yield without_thousands(piece)
        else:
            raise InputError(
                f"in {option} {piece:.40}, a comma seems to group thousands; in a list, write "
                "numbers without commas inside them, as in 6,1000"
            )


def parse_range(text: str, option: str) -> list[int]:
    """Return the numbers that a text lists. A doubtful comma separates them, with a note.

    >>> parse_range("2-4,9", "--d")
    [2, 3, 4, 9]
    """
    numbers: list[int] = []
    for part in _parts(text, option):
        match = _PART.fullmatch(part)
        if not match:
            raise InputError(
                f"{option} takes a positive number or a range such as 2-12, not {part!r:.40}"
            )
        first, last = int(match[1]), int(match[2] or match[1])
        if first > last:
            raise InputError(f"{option} {part.strip()} runs backwards; write {last}-{first}")
        if len(numbers) + last - first >= MAX_D:
            raise InputError(f"{option} takes at most {MAX_D:,} values")
        numbers += range(first, last + 1)
    if doubt := doubtful_comma(text, option):
        notes.info("Reading separate values. But %s.", doubt)
    return numbers


def range_text(numbers: Iterable[int]) -> str:
    """Write ascending numbers the way `parse_range` reads them."""
    runs = groupby(enumerate(numbers), key=lambda pair: pair[1] - pair[0])
    ends = ([number for _, number in run] for _, run in runs)
    return ",".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in ends)
