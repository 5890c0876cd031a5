"""The filters `contains` and `inside` on a family's list."""

from collections.abc import Iterator
from math import comb

from catalog.algebra.canonical import canonical
from catalog.algebra.containment import has_subset_in, subset_classes, superset_classes
from catalog.algebra.gpm import GpmSet
from catalog.errors import InputError
from catalog.generate.estimates import estimated_classes, spoken
from catalog.progress import Progress, tracked
from catalog.query.listings import Listing

MAX_SUBSETS = 10**7
"""The most subsets that `inside` will classify, which takes about half an hour."""


def refuse_too_many_subsets(wanted: Listing) -> None:
    """Refuse a list whose filter `inside` would take too long."""
    if wanted.inside and (count := comb(wanted.inside.n, wanted.n)) > MAX_SUBSETS:
        raise InputError(
            f"a set of {wanted.inside.n} states has about {spoken(count)} subsets of {wanted.n}, "
            f"and at most {MAX_SUBSETS:,} are classified; choose a smaller set to look inside"
        )


class Containment:
    """Which U classes pass both filters. They are listed outright where that is the quicker way."""

    def __init__(self, wanted: Listing, progress: Progress) -> None:
        d, n, inside = wanted.d, wanted.n, wanted.inside
        self._inner = wanted.contains and canonical(wanted.contains).representative
        self.among: set[GpmSet] | None = None
        """If it is known, a set of U representatives that has every class that passes."""

        def listed(classes: Iterator[GpmSet], count: int) -> set[GpmSet]:
            return set(tracked(classes, f"sets of ({d}, {n})", count, progress))

        if inside:
            self.among = listed(subset_classes(inside, n), comb(inside.n, n))
        elif inner := self._inner:
            count = comb(d * d - inner.n, n - inner.n) if n >= inner.n else 0
            if count <= min(MAX_SUBSETS, estimated_classes(d, n) * comb(n, inner.n)):
                self.among, self._inner = listed(superset_classes(inner, n), count), None

    def admits(self, u: GpmSet) -> bool:
        """Say whether a U representative passes."""
        if self.among is not None and u not in self.among:
            return False
        return not self._inner or has_subset_in(u, self._inner)
