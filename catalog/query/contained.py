"""Finding, inside a set, a class that the file has as a one-way "no".

Points are removed one at a time, depth first. A subset that has a detector is a yes, and so are all
of its own subsets, so the search does not go below it.
"""

from collections.abc import Iterator
from typing import NamedTuple

from catalog.algebra.canonical import Classification, canonical
from catalog.algebra.gpm import GpmSet, trusted_set
from catalog.locc.check import check
from catalog.locc.class_verdicts import ClassVerdict
from catalog.locc.methods import ONE_WAY
from catalog.locc.one_way.subset import evidence_from
from catalog.locc.subgroups import detector
from catalog.query.stored_results import check_columns, stored_verdict
from catalog.store.reader import Reader
from catalog.store.verdict_rows import verdict_row

_USUAL_COST = 8 * 8 * 32
"""A subset costs about n² times the lesser of d and 32. Larger ones count as several."""


class ContainedNo(NamedTuple):
    """A subset, and its class."""

    subset: GpmSet
    found: Classification


def _undetected_subsets(gpms: GpmSet, least: int, max_subsets: int) -> Iterator[GpmSet]:
    """Yield proper subsets that have no detector, each once, down to a size."""
    stack, budget = [(gpms.elements, 0)], max_subsets * _USUAL_COST
    while stack and budget > 0:
        points, place = stack.pop()
        if place < len(points) and len(points) > least:
            stack.append((points, place + 1))
            subset = trusted_set(gpms.d, points[:place] + points[place + 1 :])
            budget -= max(_USUAL_COST, subset.n**2 * min(gpms.d, 32))
            if not detector(subset):
                yield subset
                stack.append((subset.elements, place))


def contained_no(
    reader: Reader, gpms: GpmSet, sizes: set[int], max_subsets: int
) -> ContainedNo | None:
    """Return a subset whose class is stored as a "no", trying at most `max_subsets` subsets."""
    for subset in _undetected_subsets(gpms, min(sizes), max_subsets) if sizes else ():
        if subset.n in sizes:
            found = canonical(subset)
            row = verdict_row(reader, found.representative)
            if row and row.one_way == "no":
                check_columns(reader, found.representative, row, row.origin)
                return ContainedNo(subset, found)
    return None


def verdict_by_subset(reader: Reader, gpms: GpmSet, inside: ContainedNo) -> ClassVerdict | None:
    """Return the checked "no" that a set has from a stored one inside it."""
    theirs = stored_verdict(reader, ONE_WAY, inside.found.representative)
    if not (theirs and theirs.evidence):
        return None
    return check(ONE_WAY, evidence_from(list(inside.subset), inside.found, theirs.evidence), gpms)
