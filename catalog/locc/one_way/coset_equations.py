"""The equation that f = Ff gives for a coset y + H of any subgroup H, in plain integers:

    Σ_(v in y + H) f(v)  =  (|H|/d) · Σ_(u in H⊥) f(u)·cos(2π[u, y]/d).

H⊥ is the group of the points that commute with all of H.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import cos, pi
from typing import NamedTuple

from catalog.algebra.gpm import Point
from catalog.algebra.lattice import Subgroup
from catalog.algebra.linear import Matrix, bracket, transform
from catalog.locc.methods import Evidence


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
