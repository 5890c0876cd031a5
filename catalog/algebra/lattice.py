"""Subgroups of Z_d² and lattices modulo d, in triangular form."""

from collections.abc import Iterable, Sequence
from math import gcd
from typing import NamedTuple

from catalog.algebra.gpm import Gpm, Point
from catalog.algebra.modular import bezout, divisors

Vector = list[int]


class Subgroup(NamedTuple):
    """The subgroup <(s, t), (0, height)> of Z_d², where s and height divide d."""

    d: int
    s: int
    t: int
    height: int

    def order_of(self, point: Point) -> int:
        """Return the order of a point modulo the subgroup."""
        steps = self.s // gcd(self.s, point[0])
        left = steps * point[1] - steps * point[0] // self.s * self.t
        return steps * self.height // gcd(self.height, left)

    def joined(self, point: Point) -> "Subgroup":
        """Return the subgroup that this one and the point generate."""
        (s, t), (_, height) = triangular([[self.s, self.t], [0, self.height], list(point)], self.d)
        return Subgroup(self.d, s, t, height)

    @classmethod
    def spanned_by(cls, points: Iterable[Sequence[int]], d: int) -> "Subgroup":
        (a, c), (_, height) = triangular([[s % d, t % d] for s, t in points], d)
        return cls(d, a, c % height, height)

    @property
    def size(self) -> int:
        return self.d**2 // (self.s * self.height)

    @property
    def generators(self) -> list[list[int]]:
        """The subgroup's generators, in the form that evidence stores."""
        return [[self.s, self.t], [0, self.height]]

    def commutant(self) -> "Subgroup":
        """Return H⊥."""
        d, a, c, height = self
        return Subgroup(d, d // height, d * c // (a * height) % (d // a), d // a)

    def points(self) -> list[Point]:
        """Return the points in order."""
        d, a, c, height = self
        return [(k * a, t) for k in range(d // a) for t in range(k * c % height, d, height)]

    def gpms(self) -> list[Gpm]:
        """Return one GPM that generates the subgroup if it is cyclic, and otherwise two.

        >>> Subgroup(6, 3, 0, 2).gpms(), Subgroup(6, 2, 0, 2).gpms()
        ([Gpm(s=3, t=2)], [Gpm(s=2, t=0), Gpm(s=0, t=2)])
        """
        d, a, c, height = self
        single = next((v for v in self.points() if gcd(*v, d) * self.size == d), None)
        return [Gpm(*single)] if single else [Gpm(a, c), Gpm(0, height)]

    def coset(self, point: Point) -> Point:
        """Return the least point of a point's coset."""
        steps, s = divmod(point[0], self.s)
        return s, (point[1] - steps * self.t) % self.height


def all_subgroups(d: int) -> list[Subgroup]:
    """Return every subgroup of Z_d²."""
    sizes = divisors(d)[::-1]
    shapes = ((a, c, height) for a in sizes for height in sizes for c in range(height))
    return [Subgroup(d, a, c, height) for a, c, height in shapes if d // a * c % height == 0]


def triangular(rows: list[Vector], modulus: int) -> list[Vector]:
    """Return a triangular basis of the lattice that the rows and the modulus generate."""
    basis = []
    for column in range(len(rows[0])):
        pivot = [modulus if place == column else 0 for place in range(len(rows[0]))]
        cleared = []
        for row in rows:
            if entry := row[column] % modulus:
                p, q = bezout(pivot[column], entry)
                common = p * pivot[column] + q * entry
                up, down = pivot[column] // common, entry // common
                pairs = list(zip(pivot, row, strict=True))
                pivot = [(p * x + q * y) % modulus for x, y in pairs]
                row = [(up * y - down * x) % modulus for x, y in pairs]
            cleared.append(row)
        basis.append(pivot)
        rows = cleared or [pivot]
    return basis
