"""Where a family's classes come from: its rows, its index, or the generator.

NumPy and the kernels are imported only when something must be generated.
"""

from abc import ABC, abstractmethod
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

from catalog.algebra.classes import describe
from catalog.algebra.gpm import GpmSet, stored_set
from catalog.algebra.invariants import least_twisted_content
from catalog.generate.counting import classes_before
from catalog.generate.estimates import refuse_endless
from catalog.generate.places import Codes, codes_of, set_at
from catalog.progress import Progress
from catalog.query.listings import Listed, Listing, generated_classes, listed_in, stored_classes
from catalog.records import Family
from catalog.store import class_rows
from catalog.store.failures import damaged
from catalog.store.reader import Reader
from catalog.store.survey_rows import Checkpoint

_MAX_DESCRIBED = 500
"""Up to this many classes are described one by one, which is quicker than starting tasks."""


@dataclass
class ClassSource(ABC):
    """The U classes of one family, in the order of their ranks."""

    d: int
    n: int

    @property
    @abstractmethod
    def count(self) -> int | None:
        """The number of U classes, or None if they have no labels."""

    @abstractmethod
    def rank_of(self, representative: GpmSet) -> int | None:
        """Return a U representative's rank, or None if the classes have no labels."""

    @abstractmethod
    def at(self, rank: int) -> GpmSet:
        """Return the U representative with a rank from 1 to `count`."""

    @abstractmethod
    def classes(self, wanted: Listing, progress: Progress) -> Iterator[Listed]:
        """Return a stream of the classes to list, or refuse at once."""


@dataclass
class StoredRows(ClassSource):
    """A family with a row for every class."""

    reader: Reader

    @cached_property
    def record(self) -> Family:
        return class_rows.stored_families(self.reader, d=self.d, n=self.n)[0]

    @property
    def count(self) -> int:
        return self.record.u_class_count

    def rank_of(self, representative: GpmSet) -> int:
        row = class_rows.stored_u_class(self.reader, representative)
        if not (row and row.rank):
            raise damaged(self.reader.path, f"the class of {representative} is missing")
        return int(row.rank)

    def at(self, rank: int) -> GpmSet:
        if not (found := class_rows.representative_at(self.reader, self.d, self.n, rank)):
            raise damaged(self.reader.path, f"rank {rank} of ({self.d}, {self.n}) is missing")
        return found

    def classes(self, wanted: Listing, progress: Progress) -> Iterator[Listed]:
        return stored_classes(self.reader, self.record, wanted)


class Unlabelled(ClassSource):
    """A large family with no index. Its classes can only be generated from the first on."""

    @property
    def count(self) -> None:
        return None

    def rank_of(self, representative: GpmSet) -> None:
        return None

    def at(self, rank: int) -> GpmSet:
        raise LookupError("this family has no labels")

    def classes(self, wanted: Listing, progress: Progress) -> Iterator[Listed]:
        refuse_endless(self.d, self.n)
        return self._generated(wanted, progress)

    def _generated(self, wanted: Listing, progress: Progress) -> Iterator[Listed]:
        first: tuple[int, Codes] = 0, (0,)
        if wanted.split:  # only sets with twists can split, and they come last
            if not (b := least_twisted_content(self.d)):
                return
            if (before := classes_before(self.d, self.n, b, progress)) is not None:
                first = before, (0, b)
        yield from generated_classes(wanted, *first, progress)


class _Ranked(ClassSource):
    """A family with no rows, in which the generator can start from any rank."""

    @property
    @abstractmethod
    def count(self) -> int: ...

    @abstractmethod
    def classes_before(self, codes: Codes) -> int:
        """Return how many U representatives come before a place in the order."""

    @abstractmethod
    def representatives(self, rank: int) -> Iterator[GpmSet]:
        """Yield the U representatives from a rank on."""

    def rank_of(self, representative: GpmSet) -> int:
        return self.classes_before(codes_of(representative)) + 1

    def at(self, rank: int) -> GpmSet:
        return next(self.representatives(rank))

    def classes(self, wanted: Listing, progress: Progress) -> Iterator[Listed]:
        if wanted.limit and wanted.limit < _MAX_DESCRIBED and not wanted.split:
            ranked = enumerate(self.representatives(wanted.start), wanted.start)
            return chain.from_iterable(listed_in(wanted, k, *describe(gpms)) for k, gpms in ranked)
        refuse_endless(self.d, self.n)
        return self._generated(wanted, progress)

    def _generated(self, wanted: Listing, progress: Progress) -> Iterator[Listed]:
        first: tuple[int, Codes] = 0, (0,)
        if wanted.start > 1:
            if wanted.start > self.count:
                return
            first = wanted.start - 1, codes_of(self.at(wanted.start))
        if wanted.split:  # only sets with twists can split, and they come last
            if not (b := least_twisted_content(self.d)):
                return
            first = max(first, (self.classes_before((0, b)), (0, b)))
        yield from generated_classes(wanted, *first, progress)


@dataclass
class Indexed(_Ranked):
    """A family with checkpoints. The classes between two of them are generated when needed."""

    checkpoints: Sequence[Checkpoint]

    @property
    def count(self) -> int:
        return self.checkpoints[-1][0]

    def _codes(self, checkpoint: Checkpoint) -> Codes:
        return codes_of(stored_set(self.d, checkpoint[1]))

    def _has_gap_after(self, place: int) -> bool:
        """Say whether any class lies between this checkpoint and the next."""
        ranks = [rank for rank, _ in self.checkpoints[place : place + 2]]
        return ranks[-1] > ranks[0] + 1

    def classes_before(self, codes: Codes) -> int:
        place = bisect_right(self.checkpoints, codes, key=self._codes) - 1
        if place < 0:
            return 0
        rank, start = self.checkpoints[place][0], self._codes(self.checkpoints[place])
        if start == codes:
            return rank - 1
        if not self._has_gap_after(place):
            return rank
        from catalog.generate.orderly import between

        return rank - 1 + len(between(self.d, self.n, start, codes))

    def representatives(self, rank: int) -> Iterator[GpmSet]:
        first = bisect_right(self.checkpoints, rank, key=lambda checkpoint: checkpoint[0]) - 1
        for place in range(first, len(self.checkpoints)):
            own_rank, text = self.checkpoints[place]
            if own_rank >= rank:
                yield stored_set(self.d, text)
            if self._has_gap_after(place):
                from catalog.generate.orderly import between

                start, stop = map(self._codes, self.checkpoints[place : place + 2])
                rows = between(self.d, self.n, start, stop)[max(1, rank - own_rank) :]
                yield from (set_at(self.d, codes) for codes in rows)


class SmallFamily(_Ranked):
    """A family that the generator lists whole in a fraction of a second."""

    @cached_property
    def _rows(self) -> Sequence[Sequence[int]]:
        from catalog.generate.orderly import whole_family

        return whole_family(self.d, self.n)  # type: ignore[return-value]

    @property
    def count(self) -> int:
        return len(self._rows)

    def classes_before(self, codes: Codes) -> int:
        return bisect_left(self._rows, codes, key=tuple)

    def representatives(self, rank: int) -> Iterator[GpmSet]:
        return (set_at(self.d, codes) for codes in self._rows[rank - 1 :])
