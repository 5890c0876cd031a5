"""The structure of a class, as a build stores it and the audit checks it."""

from collections import Counter
from functools import cached_property, lru_cache
from typing import NamedTuple

from catalog.algebra.containment import subclasses
from catalog.algebra.gpm import GpmSet
from catalog.algebra.labels import Label
from catalog.errors import InputError
from catalog.generate.estimates import refuse_crowded
from catalog.locc.maps import mirror_class
from catalog.locc.subgroups import all_differences, detector, detector_count
from catalog.query.family_view import FamilyView
from catalog.store.structure_rows import StructureRow
from catalog.system.runners import local_runner


class Structure(NamedTuple):
    """What can be said of a U representative with no file."""

    representative: GpmSet
    difference_count: int
    detector_count: int
    detector: str | None
    mirror: GpmSet | None
    """The representative of its mirror image, if the class has a label."""
    subclasses: Counter[GpmSet] | None
    """The classes just inside it, if the class has a label."""


def structure_of(u: GpmSet, has_label: bool) -> Structure:
    """Compute the structure of a U representative. Other classes matter only by their labels."""
    count, mirror = detector_count(u), mirror_class(u) if has_label else None
    first, inside = str(detector(u)) if count else None, subclasses(u) if has_label else None
    return Structure(u, len(all_differences(u)), count, first, mirror, inside)


class FamilyStructures:
    """Adds a file's labels and verdicts to the structures of one family."""

    def __init__(self, family: FamilyView) -> None:
        self._family = family
        self._rank_below = lru_cache(maxsize=1 << 16)(self._find_rank_below)

    @cached_property
    def _generated_ranks(self) -> dict[str, int]:
        """The ranks in the family below, if the file has none. It is the smaller of the two."""
        from catalog.generate.batches import family_batches

        d, n = self._family.d, self._family.n - 1
        try:
            refuse_crowded(d, n)
        except InputError:  # a crowded family is larger than the one above it
            return {}
        with local_runner() as runner:
            texts = (
                text for batch in family_batches(d, n, runner) for text in batch.representatives
            )
            return {text: rank for rank, text in enumerate(texts, 1)}

    def _find_rank_below(self, u: GpmSet) -> int | None:
        return self._family.below.rank_of(u) or self._generated_ranks.get(str(u))

    def row(self, structure: Structure) -> StructureRow:
        """Return the row for a class, with `minimal` as far as the file's verdicts tell."""
        u, differences, detectors, first, mirror, inside = structure
        ranks = {self._rank_below(each): count for each, count in (inside or {}).items()}
        labels = {str(Label(u.d, u.n - 1, rank)): ranks[rank] for rank in ranks if rank}
        minimal = False if detectors else self._family.is_minimal(u, False, inside)
        mirror_rank = self._family.rank_of(mirror) if mirror else None
        return StructureRow(differences, detectors, first, mirror_rank, minimal, labels)
