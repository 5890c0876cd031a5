"""The equation that f = Ff gives for a coset y + H of any subgroup H, in plain integers:

    Σ_(v in y + H) f(v)  =  (|H|/d) · Σ_(u in H⊥) f(u)·cos(2π[u, y]/d).

H⊥ is the group of the points that commute with all of H.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import cos, gcd, pi
from typing import NamedTuple

from catalog.algebra.gpm import Gpm, Point
from catalog.algebra.lattice import triangular
from catalog.algebra.linear import Matrix, bracket, transform
from catalog.algebra.modular import divisors
from catalog.locc.methods import Evidence


class Subgroup(NamedTuple):
    """The subgroup <(a, c), (0, height)> of Z_d², where a and the height divide d."""

    d: int
    a: int
    c: int
    height: int

    @classmethod
    def spanned_by(cls, points: Iterable[Sequence[int]], d: int) -> "Subgroup":
        (a, c), (_, height) = triangular([[s % d, t % d] for s, t in points], d)
        return cls(d, a, c % height, height)

    @property
    def size(self) -> int:
        return self.d**2 // (self.a * self.height)

    @property
    def generators(self) -> list[list[int]]:
        """The subgroup's generators, in the form that evidence stores."""
        return [[self.a, self.c], [0, self.height]]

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
        steps, s = divmod(point[0], self.a)
        return s, (point[1] - steps * self.c) % self.height


def all_subgroups(d: int) -> list[Subgroup]:
    """Return every subgroup of Z_d²."""
    sizes = divisors(d)[::-1]
    shapes = ((a, c, height) for a in sizes for height in sizes for c in range(height))
    return [Subgroup(d, a, c, height) for a, c, height in shapes if d // a * c % height == 0]


class Coefficient(NamedTuple):
    """The number times·cos(2π·turns), with `turns` from 0 to 1/2."""

    times: Fraction
    turns: Fraction = Fraction(0)

    def __float__(self) -> float:
        return float(self.times) * cos(2 * pi * self.turns)


Side = dict[Point, Coefficient]
"""The coefficient of each f(v), under the lesser of v and −v. That of f(0) = 1 is the constant."""


class Equation(NamedTuple):
    """The equation for the coset y + H."""

    subgroup: Subgroup
    y: Point

    def sides(self, differences: set[Point]) -> tuple[Side, Side]:
        """Return the left and right sides, without the terms at differences."""
        d, (x, y) = self.subgroup.d, self.y

        def merged(points: Iterable[Point]) -> list[tuple[Point, int]]:
            free = (v for v in points if v not in differences)
            return sorted(Counter(min((s, t), (-s % d, -t % d)) for s, t in free).items())

        coset = (((s + x) % d, (t + y) % d) for s, t in self.subgroup.points())
        left = {v: Coefficient(Fraction(count)) for v, count in merged(coset)}
        right = {}
        for u, count in merged(self.subgroup.commutant().points()):
            k = min(bracket(u, self.y) % d, bracket(self.y, u) % d)
            if 4 * k != d:  # or else the cosine is 0
                right[u] = Coefficient(Fraction(count * self.subgroup.size, d), Fraction(k, d))
        return left, right

    def moved(self, matrix: Matrix) -> "Equation":
        """Return the equation for the coset's image, which is named by its least point."""
        d, a, c, height = self.subgroup
        *generators, y = transform(matrix, [(a, c), (0, height), self.y], d)
        image = Subgroup.spanned_by(generators, d)
        return Equation(image, image.coset(y))


def equations_in(evidence: Evidence, d: int) -> list[Equation]:
    """Return the equations in checked evidence."""
    given = evidence.get("subgroups") or [evidence["subgroup"]] * len(evidence["cosets"])
    return [
        Equation(Subgroup(d, a, c % height, height), (s, t))
        for ((a, c), (_, height)), (s, t) in zip(given, evidence["cosets"], strict=True)
    ]


def evidence_for(equations: Sequence[Equation], multipliers: Sequence[float]) -> Evidence:
    """Return evidence, with one `subgroup` if all the equations share a maximal commuting one."""
    first = equations[0].subgroup
    named: Evidence = {"subgroups": [subgroup.generators for subgroup, _ in equations]}
    if first.size == first.d and all(subgroup == first for subgroup, _ in equations):
        named = {"subgroup": first.generators}
    cosets = [list(y) for _, y in equations]
    return {"method": "cosets", **named, "cosets": cosets, "multipliers": list(multipliers)}
