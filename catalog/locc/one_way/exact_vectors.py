"""`ExactVector`: the vector φ = Σ_x √p_x·ζ^(k_x)·W_x|e> that the evidence of `weights` stands for.

Here |e> is one fixed joint eigenvector of a maximal commuting subgroup <(a, c), (0, h)>:

    |e> = Σ_j exp(πi·c·j·(j + h mod 2)/h)·|a·j>,   up to its length.

This file moves such a vector to another frame or a larger dimension. It uses whole numbers only, so
its cost does not grow with d. Phases are powers of τ = exp(πi/d), and are kept as exponents.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from catalog.algebra.gpm import Point
from catalog.algebra.lattice import triangular
from catalog.algebra.linear import Matrix, bracket, determinant, inverse, transform
from catalog.algebra.modular import least_unit
from catalog.locc.maps import is_mirroring
from catalog.locc.methods import Evidence
from catalog.locc.phrases import Setting
from catalog.locc.subgroups import Commuting


def eigenvalue(subgroup: Commuting, point: Point) -> int:
    """Return k with W|e> = τ^k·|e>, for the GPM at a point of the subgroup."""
    a, c, height = subgroup
    return -c * point[0] * (point[0] // a + height % 2)


def overlap(subgroup: Commuting, y: Point, v: Point, x: Point) -> int:
    """Return k with <e|W_y†·W_v·W_x|e> = τ^k, if x + v is in the coset of y."""
    s = (x[0] + v[0] - y[0]) % (subgroup.a * subgroup.height)
    return 2 * (v[1] * x[0] - y[1] * s) + eigenvalue(subgroup, (s, x[1] + v[1] - y[1]))


def _image_phase(matrix: Matrix, point: Point, d: int) -> int:
    """Return k with A^s·B^t = τ^k·W, for the images A of X and B of Z whose d-th powers are I."""
    ((a, c), (b, e)), (s, t) = matrix, point
    return a * b * s * (s + d - 2) + c * e * t * (t + d - 2) + 2 * b * c * s * t


class ExactVector(NamedTuple):
    """A vector φ in closed form, up to its length."""

    subgroup: Commuting
    cosets: Sequence[Point]
    weights: Sequence[Sequence[int]]
    """For each coset, the whole numbers w_j of its weight p = Σ_j w_j·cos(2πj/period)."""
    period: int = 1
    phases: Sequence[Fraction] | None = None
    """For each coset, its phase as a share of a whole turn. None if the phases do not matter."""

    @classmethod
    def uniform(
        cls, subgroup: Commuting, cosets: Sequence[Point], phases: Sequence[Fraction] | None = None
    ) -> "ExactVector":
        """Return the vector whose weights are all equal."""
        return cls(subgroup, cosets, [[1]] * len(cosets), 1, phases)

    @classmethod
    def of(cls, evidence: Evidence, d: int) -> "ExactVector":
        """Return the vector in checked evidence."""
        subgroup, weights = Commuting.generated_by(evidence["subgroup"]), evidence["weights"]
        cosets = [(s, t) for s, t in evidence["cosets"]]
        period = evidence.get("period", d) if len(weights[0]) > 1 else 1
        found = cls(subgroup, cosets, weights, period)
        if "phases" in evidence:
            phases = [Fraction(k, evidence["order"]) for k in evidence["phases"]]
            return found._replace(phases=phases)
        return found

    @property
    def d(self) -> int:
        return self.subgroup.a * self.subgroup.height

    @property
    def turns(self) -> Sequence[Fraction]:
        """The phases, which are all 0 if they do not matter."""
        return self.phases or [Fraction(0)] * len(self.cosets)

    def complexity(self) -> tuple[int, bool, bool, int]:
        """Rank it for a reader: few terms, then no phases, whole weights, and simple phases."""
        order = lcm(*(phase.denominator for phase in self.turns))
        return len(self.cosets), self.phases is not None, self.period > 1, order

    def evidence(self) -> Evidence:
        found: Evidence = {"method": "weights", "subgroup": self.subgroup.generators}
        found |= {"cosets": list(map(list, self.cosets)), "weights": list(map(list, self.weights))}
        if self.period not in (1, self.d):
            found["period"] = self.period
        if self.phases is not None:
            order = lcm(*(phase.denominator for phase in self.phases))
            found |= {"phases": [int(phase * order) % order for phase in self.phases]}
            found["order"] = order
        return found

    def lifted(self, p: int) -> "ExactVector":
        """Return Σ_k φ_k·|pk>, in p times the dimension."""
        a, c, height = self.subgroup
        cosets = [(p * s, t) for s, t in self.cosets]
        return self._replace(subgroup=Commuting(p * a, c, height), cosets=cosets)

    def moved(self, matrix: Matrix) -> "ExactVector":
        """Return a solution for the image of a set, if this vector is one for the set.

        A determinant of 1 is a Clifford operator. Any other determinant u is that, after raising
        each root of unity to the power u. That must leave the weights as they are: either u = −1,
        or they are rational.
        """
        d, old = self.d, self.subgroup
        subgroup = Commuting.spanned_by(transform(matrix, _generators(old), d), d)
        cosets = transform(matrix, self.cosets, d)
        if self.phases is None:
            return self._replace(subgroup=subgroup, cosets=list(map(subgroup.coset, cosets)))
        order = lcm(2 * d, *(phase.denominator for phase in self.phases))
        u = determinant(matrix) % d
        u = -1 if u == d - 1 > 1 else least_unit(u, d, order)

        def excess(point: Point) -> int:
            """The image of |e> has the eigenvalue of the new |e> at this point, times ω^excess."""
            (source,) = transform(inverse(matrix, d), [point], d)
            own = u * eigenvalue(old, source) - _image_phase(matrix, source, d)
            return (own - eigenvalue(subgroup, point)) // 2

        # So that image is W_y|e>, where [y, k] is the excess at each k. W_y can then be left off.
        (a, c, height), (first, second) = subgroup, map(excess, _generators(subgroup))
        y = second // height, (second // height * c - first) // a
        phases = []
        for source, x, phase in zip(self.cosets, cosets, self.phases, strict=True):
            least = subgroup.coset(x)
            k = (x[0] - least[0]) % d, (x[1] - least[1]) % d  # W_x is W_least·W_k, up to a phase
            exponent = _image_phase(matrix, source, d) + 2 * bracket(y, x)
            exponent += eigenvalue(subgroup, k) - 2 * least[1] * k[0]
            phases.append(u * phase + Fraction(exponent, 2 * d))
        return self._replace(
            subgroup=subgroup,
            cosets=list(map(subgroup.coset, cosets)),
            phases=[(phase - phases[0]) % 1 for phase in phases],
        )

    def pulled_back(self, setting: Setting) -> "ExactVector":
        """Return the solution for the reader's set, given this one for its image under the map."""
        back = inverse(setting.move.matrix, self.d)
        if self.phases is not None:
            return self.moved(back)
        return self._replace(cosets=_rescaled_cosets(self, setting)).moved(back)


def _generators(subgroup: Commuting) -> list[Point]:
    a, c, height = subgroup
    return [(a % (a * height), c), (0, height % (a * height))]


def _rescaled_cosets(vector: ExactVector, setting: Setting) -> list[Point]:
    """Move the cosets of a vector with no phases, so that undoing the map keeps its weights right.

    Undoing a map of determinant u divides each bracket by u. Up to one sign, that changes no
    bracket of two differences. So among cosets that sums of differences join, it is enough to
    multiply the first by ±u, and to keep the steps from it to the others.
    """
    gpms, move, subgroup = setting.gpms, setting.move, vector.subgroup
    u = -move.determinant if is_mirroring(move, gpms) else move.determinant
    if vector.period == 1 or (u - 1) % gpms.d == 0:  # rational weights suit every determinant
        return list(vector.cosets)
    (x, y), *others = map(move, gpms)
    spanning = [(s - x, t - y) for s, t in others] + _generators(subgroup)
    (step, slope), (_, height) = triangular([list(point) for point in spanning], gpms.d)
    moved, firsts = [], dict[Point, Point]()
    for s, t in vector.cosets:
        a, b = firsts.setdefault((s % step, (t - s // step * slope) % height), (s, t))
        moved.append((s + (u - 1) * a, t + (u - 1) * b))
    return moved
