"""Which branches of a search the symmetries found so far take to each other.

Two maps that give the same image differ by a symmetry of the set. Branches in one orbit have the
same least image, so only the first is searched. Each branch that ties with the best either shows a
new symmetry or is in its orbit already. So that orbit ends up complete, and counts the symmetries
without listing them. B. McKay's graph search, nauty, prunes in the same way.
"""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from catalog.algebra.gpm import Point, differences
from catalog.algebra.least.pair_arrays import Integers
from catalog.algebra.least.search import Leaf, ProgressNotes
from catalog.algebra.linear import transform


def symmetry_between(first: Leaf, second: Leaf, points: Sequence[Point], d: int) -> Integers:
    """Return the permutation of the points by which two leaves with one image differ."""
    before, after = (
        transform(next(leaf.matrices(d)), differences(points, leaf.origin, d), d)
        for leaf in (first, second)
    )
    places = {image: place for place, image in enumerate(after)}
    return np.array([places[image] for image in before], dtype=np.int64)


class BranchOrbits:
    """The orbits of some points, or of the codes of some pairs, which every symmetry permutes.

    `firsts` has, for each branch by its place in `codes`, the place of the first in its orbit.
    """

    def __init__(self, codes: Integers, *, paired: bool) -> None:
        self.codes, self.paired = codes, paired
        self.firsts = np.arange(len(codes))
        self._order = np.argsort(codes)

    def sifted(self, sieve: Callable[[Integers], Integers], max_batch: int) -> Iterator[list[int]]:
        """Yield the places that a sieve keeps of each batch, leaving out those merged meanwhile.

        The batches double in size, up to `max_batch`. The first, small ones find the symmetries of
        a set that has many. A set that has few gets the speed of large batches.
        """
        waiting, count, notes = np.arange(len(self.codes)), 1, ProgressNotes()
        while len(waiting):
            batch, waiting = waiting[:count], waiting[count:]
            yield batch[np.isin(self.codes[batch], sieve(self.codes[batch]))].tolist()
            notes.note(int(batch[-1]), len(self.codes))
            waiting, count = waiting[self.firsts[waiting] == waiting], min(2 * count, max_batch)

    def merge(self, symmetry: Integers) -> None:
        """Join the orbits that a permutation of the points links."""
        n, codes, firsts = len(symmetry), self.codes, self.firsts
        moved = symmetry[codes // n] * n + symmetry[codes % n] if self.paired else symmetry[codes]
        images = np.empty_like(firsts)
        images[np.argsort(moved)] = self._order
        while (apart := firsts != firsts[images]).any():
            ends = firsts[apart], firsts[images[apart]]
            firsts[np.maximum(*ends)] = np.minimum(*ends)
            while (firsts[firsts] != firsts).any():
                firsts = firsts[firsts]
        self.firsts = firsts

    def size(self, place: int) -> int:
        """Return the number of branches in one's orbit."""
        return int(np.count_nonzero(self.firsts == self.firsts[place]))
