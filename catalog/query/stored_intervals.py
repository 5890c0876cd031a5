"""The only reader of stored intervals that answers may use. It holds them to the class's verdicts.

The evidence for an end is not kept, so only computing the end again can confirm it.
"""

from typing import Any

from catalog.algebra.gpm import GpmSet
from catalog.locc.decide import BothVerdicts
from catalog.locc.maps import mirror_class
from catalog.locc.methods import ONE_WAY, TWO_WAY
from catalog.locc.success import ENDS, End, implied_intervals
from catalog.store.location import damaged_result
from catalog.store.reader import Reader
from catalog.store.verdict_rows import intervals_row
from catalog.system.shell import quoted

_LAST_DIGIT = 1.5e-6


def ends_in(row: Any) -> dict[End, float]:
    """Return the four ends in a row of `success_intervals`."""
    return {end: getattr(row, end) for end in ENDS}


def are_numbers(row: Any) -> bool:
    """Say whether a row's four ends are numbers."""
    return all(type(end) is float for end in ends_in(row).values())


def intervals_problem(row: Any, verdicts: BothVerdicts) -> str | None:
    """Say what is wrong with a class's row of `success_intervals`, given its verdicts."""
    if not are_numbers(row) or row.n != verdicts.gpms.n:
        return "its intervals are not numbers, or are for another n"
    return ends_problem(ends_in(row), verdicts)


def ends_problem(ends: dict[End, float], verdicts: BothVerdicts) -> str | None:
    """Say why four ends cannot be those of a class with these verdicts."""
    gpms, one_way, two_way, _ = verdicts
    low, one_way_high, two_way_low, high = ends.values()
    if not (low <= one_way_high <= high and low <= two_way_low <= high):
        return "the ends of its intervals are out of order"
    if not (1 / gpms.n - _LAST_DIGIT <= low and high <= min(1, gpms.d / gpms.n + _LAST_DIGIT)):
        return "its intervals do not lie between 1/n and d/n"
    whole = implied_intervals(verdicts)
    whole.narrow(ends)
    is_empty = any(whole.of(question)[0] > whole.of(question)[1] for question in (ONE_WAY, TWO_WAY))
    is_certain = (
        low == 1 and not one_way.is_proved_yes,
        two_way_low == 1 and not two_way.is_proved_yes,
    )
    return "its intervals contradict its verdicts" if is_empty or any(is_certain) else None


def mirror_problem(reader: Reader, row: Any, u: GpmSet) -> str | None:
    """Say so if a sound row differs from that of the class's mirror image."""
    theirs = intervals_row(reader, mirror_class(u))
    pairs = zip(ends_in(row).values(), ends_in(theirs or row).values(), strict=True)
    if all(type(other) is float and abs(own - other) < _LAST_DIGIT for own, other in pairs):
        return None
    return "its intervals are not those of its mirror image"


def stored_intervals(reader: Reader, verdicts: BothVerdicts) -> Any:
    """Return a class's row of `success_intervals` if it has one, once it fits the verdicts."""
    u = verdicts.gpms
    if (row := intervals_row(reader, u)) and (problem := intervals_problem(row, verdicts)):
        mending = f"build --d {u.d} --set {quoted(str(u))} --no-members --success"
        raise damaged_result(reader.path, f"chance of success for {u}", problem, mending)
    return row
