"""A set's differences, the commuting subgroups that they miss or fill, and measuring one."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from heapq import merge
from itertools import combinations, count, groupby
from math import gcd
from typing import NamedTuple

from catalog.algebra.gpm import Gpm, GpmSet, Point
from catalog.algebra.lattice import Subgroup
from catalog.algebra.linear import IDENTITY, Matrix, transform
from catalog.algebra.modular import divisors, prime_powers

Part = dict[Point, int]
"""Some points, each with the place in the whole set of the state that it stands for."""


@lru_cache(maxsize=2)  # every method of a set needs these
def half_differences(gpms: GpmSet) -> tuple[Point, ...]:
    """Return the lesser of v and −v for each nonzero difference v, in order."""
    d = gpms.d
    differences = [(x - s, y - t) for (s, t), (x, y) in combinations(gpms.elements, 2)]
    return tuple(sorted({min((s % d, t % d), (-s % d, -t % d)) for s, t in differences}))


def all_differences(gpms: GpmSet) -> set[Point]:
    """Return every nonzero difference."""
    half = half_differences(gpms)
    return {*half, *((-s % gpms.d, -t % gpms.d) for s, t in half)}


def sorted_differences(gpms: GpmSet) -> tuple[Gpm, ...]:
    """Return every nonzero difference, as a GPM, in order."""
    return tuple(Gpm(*point) for point in sorted(all_differences(gpms)))


class Commuting(NamedTuple):
    """The subgroup <(a, c), (0, height)> with a·height = d. Every maximal commuting one is such."""

    a: int
    c: int
    height: int

    @classmethod
    def generated_by(cls, generators: Sequence[Sequence[int]]) -> "Commuting":
        """Return the subgroup that checked evidence names."""
        (a, c), (_, height) = generators
        return cls(a, c % height, height)

    @classmethod
    def spanned_by(cls, points: Iterable[Sequence[int]], d: int) -> "Commuting":
        """Return the maximal commuting subgroup that some points generate."""
        _, a, c, height = Subgroup.spanned_by(points, d)
        return cls(a, c, height)

    def gpms(self) -> list[Gpm]:
        """Return one GPM that generates the subgroup if it is cyclic, and otherwise two.

        >>> Commuting(3, 0, 2).gpms(), Commuting(2, 0, 2).gpms()
        ([Gpm(s=3, t=2)], [Gpm(s=0, t=2), Gpm(s=2, t=0)])
        """
        (a, c, height), d = self, self.a * self.height
        if gcd(a, c, height) > 1:
            return [Gpm(0, height), Gpm(a, c)]
        return [Gpm(a % d, next(t for t in count(c, height) if gcd(a, t) == 1) % d)]

    def __str__(self) -> str:
        return ",".join(map(str, self.gpms()))

    @property
    def generators(self) -> list[list[int]]:
        """The subgroup's generators, in the form that evidence stores."""
        return [[self.a, self.c], [0, self.height]]

    def coset(self, point: Point) -> Point:
        """Return the least point of a point's coset. The subgroup's own is (0, 0)."""
        steps, s = divmod(point[0], self.a)
        return s, (point[1] - steps * self.c) % self.height

    def cosets(self) -> list[Point]:
        """Return the least point of each of the d cosets."""
        return [(s, t) for s in range(self.a) for t in range(self.height)]

    def points(self) -> list[Point]:
        """Return the d points of the subgroup, with (0, 0) first."""
        a, c, height = self
        return [(k * a, k * c % height + j * height) for k in range(height) for j in range(a)]

    def filled_cosets(self, differences: set[Point]) -> list[Point]:
        """Return the cosets that lie entirely in the set of differences."""
        counts = Counter(map(self.coset, differences))
        return sorted(coset for coset, size in counts.items() if size == self.a * self.height)


def commuting_subgroups(d: int) -> list[Commuting]:
    """Return every maximal commuting subgroup."""
    return [Commuting(a, c, d // a) for a in reversed(divisors(d)) for c in range(d // a)]


def commuting_subgroup_through(point: Point, d: int) -> Commuting:
    """Return the subgroup that a point of order d generates."""
    a = gcd(point[0], d)
    return Commuting(a, point[1] * pow(point[0] // a, -1, d // a) % (d // a), d // a)


def _sieve(differences: Iterable[Point], a: int, height: int) -> bytearray | None:
    """Mark each c for which <(a, c), (0, height)> holds no difference. Return None if none does.

    Each difference rules out at most one residue class of c.
    """
    allowed, c, sieved = bytearray([1]) * height, 0, set()
    for residues in (_ruled_out(s // a, t, height) for s, t in differences if s % a == 0):
        if residues not in sieved:
            sieved.add(residues)
            _strike(allowed, *residues)
            if (c := allowed.find(1, c)) < 0:
                return None
    return allowed


def _strike(allowed: bytearray, first: int, step: int) -> None:
    allowed[first::step] = bytes(len(range(first, len(allowed), step)))


def _marked(allowed: bytearray) -> Iterator[int]:
    place = -1
    while (place := allowed.find(1, place + 1)) >= 0:
        yield place


def _sieves(gpms: GpmSet) -> Iterator[tuple[int, bytearray]]:
    d, differences = gpms.d, half_differences(gpms)
    for a in reversed(divisors(d)):
        if allowed := _sieve(differences, a, d // a):
            yield a, allowed


def all_detectors(gpms: GpmSet) -> Iterator[Commuting]:
    """Yield each detector, which is a maximal commuting subgroup that holds no difference."""
    for a, allowed in _sieves(gpms):
        yield from (Commuting(a, c, len(allowed)) for c in _marked(allowed))


def detector(gpms: GpmSet) -> Commuting | None:
    """Return the first detector, if there is one."""
    for a, allowed in _sieves(gpms):
        return Commuting(a, allowed.find(1), len(allowed))
    return None


def detector_count(gpms: GpmSet) -> int:
    """Count the detectors, without listing them."""
    return sum(allowed.count(1) for _, allowed in _sieves(gpms))


def discriminant_points(gpms: GpmSet) -> Iterator[Gpm]:
    """Yield, in order, the GPMs that commute with no difference.

    Such a GPM is a power of one of order d, which then generates a cyclic detector. So only the
    columns that a cyclic detector meets are sieved, and an empty answer comes at once.
    """
    d, differences, steps = gpms.d, half_differences(gpms), []
    for a, allowed in _sieves(gpms):
        for p, _ in prime_powers(gcd(a, len(allowed))):
            _strike(allowed, 0, p)  # these c give subgroups that are not cyclic
        if 1 in allowed:
            steps.append(range(0, d, a))
    for s, _ in groupby(merge(*steps)):
        allowed = bytearray([1]) * d
        for residues in {_ruled_out(x, s * y, d) for x, y in differences}:
            _strike(allowed, *residues)
        yield from (Gpm(s, t) for t in _marked(allowed))


def _ruled_out(k: int, t: int, height: int) -> tuple[int, int]:
    """Return the first c with k·c ≡ t (mod height) and the step to the next; `height` if none."""
    common = gcd(k, height)
    step = height // common
    return (height if t % common else t // common * pow(k // common, -1, step) % step), step


def subgroups_with_a_coset_in(points: set[Point], d: int, own: bool) -> Iterator[Commuting]:
    """Yield each maximal commuting subgroup with a coset inside `points`; if `own`, coset 0.

    A coset meets every a-th row in a whole coset of <(0, height)>, at heights that rise by c from
    one such row to the next. So two rows propose each c, and the other rows test it.
    """
    for a in reversed(divisors(d)):
        height, rows = d // a, defaultdict[int, set[int]](set)
        for (s, t), size in Counter((s, t % height) for s, t in points).items():
            if size == a:
                rows[s].add(t)
        slopes: set[int] = set()
        for first in [0] if own else range(a):
            met = range(first, d, a)
            if all(s in rows for s in met):
                for t in rows[first] & {0} if own else rows[first]:
                    proposed = {(u - t) % height for u in rows[(first + a) % d]} - slopes
                    slopes |= {
                        c
                        for c in proposed
                        if all((t + k * c) % height in rows[s] for k, s in enumerate(met))
                    }
        yield from (Commuting(a, c, height) for c in sorted(slopes))


def line_frame(line: Point) -> Matrix:
    """Return a matrix of determinant 1 that takes a line, (0, 1) or (1, c), to (0, 1)."""
    return ((line[1], -1), (1, 0)) if line[0] else IDENTITY


def split(points: Sequence[Point], d: int, p: int, line: Point) -> dict[int, Part] | None:
    """Return the parts by residue, in order, after measuring the GPM at (d/p)·line.

    If Bob measures Z^(d/p) and Alice its transpose, together they learn s mod p. The states with
    that residue become the Bell states of the points (⌊s/p⌋, t mod d/p) in dimension d/p.
    Return None if two states would merge, as they do if a difference is a power of that GPM.
    """
    parts: dict[int, Part] = {}
    for place, (s, t) in enumerate(transform(line_frame(line), points, d)):
        parts.setdefault(s % p, {})[s // p, t % (d // p)] = place
    return dict(sorted(parts.items())) if sum(map(len, parts.values())) == len(points) else None
