"""Subgroups of Z_d² and lattices modulo d, in triangular form."""

from math import gcd
from typing import NamedTuple

from catalog.algebra.gpm import Point
from catalog.algebra.modular import bezout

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
