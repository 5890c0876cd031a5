"""2 × 2 matrices over Z_d, acting on points as columns."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import gcd

from catalog.algebra.gpm import Gpm, Point
from catalog.algebra.modular import bezout, combine, least_unit

Matrix = tuple[Point, Point]
IDENTITY: Matrix = ((1, 0), (0, 1))


def bracket(x: Point, y: Point) -> int:
    """Return [x, y], the exponent of the phase by which two GPMs fail to commute."""
    return x[0] * y[1] - x[1] * y[0]


def determinant(matrix: Matrix) -> int:
    """Return the determinant, not reduced."""
    return bracket(*matrix)


def transform(matrix: Matrix, points: Iterable[Point], d: int) -> list[Point]:
    """Return the image of each point."""
    (a, b), (c, e) = matrix
    return [((a * s + b * t) % d, (c * s + e * t) % d) for s, t in points]


def product(d: int, *factors: Matrix) -> Matrix:
    """Return the product of the factors; the last acts first."""
    (a, b), (c, e) = IDENTITY
    for (p, q), (r, s) in factors:
        a, b, c, e = a * p + b * r, a * q + b * s, c * p + e * r, c * q + e * s
    return (a % d, b % d), (c % d, e % d)


def inverse(matrix: Matrix, d: int) -> Matrix:
    """Return the inverse of a matrix whose determinant is a unit."""
    (a, b), (c, e) = matrix
    k = pow(determinant(matrix), -1, d)
    return (k * e % d, -k * b % d), (-k * c % d, k * a % d)


def frame(point: Point, d: int) -> Matrix:
    """Return an integer matrix of determinant 1 that takes (s, t) to (0, gcd(s, t, d)) mod d."""
    content = gcd(*point, d)
    order = d // content
    s = point[0] // content % order or order
    t = least_unit(point[1] // content, order, s)
    return (t, -s), bezout(s, t)


def longest(vectors: Iterable[Sequence[int]], width: int, d: int) -> Sequence[int]:
    """Return a combination of the vectors whose first `width` entries have the greatest order.

    Later entries are carried along, so they can hold each vector's image under a homomorphism.
    """
    first, *rest = vectors
    for vector in rest:
        target = gcd(d, *first[:width], *vector[:width])
        while gcd(d, *first[:width]) != target:
            first = [(x + y) % d for x, y in zip(first, vector, strict=True)]
    return first


def diagonalizer(points: Iterable[Point], d: int) -> Matrix:
    """Return a matrix of determinant 1 that takes the points' span to <X^a, Z^b> with b | a."""
    s, t = longest(points, 2, d)
    return frame((s, t), d)


def extension(sources: Sequence[Point], images: Sequence[Point], d: int, modulus: int) -> Matrix:
    """Return an invertible matrix with det ≡ 1 (mod modulus) that takes sources to images.

    The caller must know that one exists.
    """
    s, t, s_image, t_image = longest([(*x, *y) for x, y in zip(sources, images, strict=True)], 2, d)
    before, after = frame((s, t), d), frame((s_image, t_image), d)
    placed = zip(transform(before, sources, d), transform(after, images, d), strict=True)
    s, s_image, sheared = longest([(x[0], y[0], y[1] - x[1]) for x, y in placed], 1, d)
    a = gcd(s, d)
    scale = pow(s // a, -1, d // a)
    u = least_unit(*combine(s_image // a * scale, d // a, 1, modulus), d)
    return product(d, inverse(after, d), ((u, 0), (sheared // a * scale, 1)), before)


@dataclass(frozen=True, slots=True)
class AffineMap:
    """The map x → matrix·x + shift on Z_d².

    >>> print(AffineMap(6, ((0, 5), (1, 0)), Gpm(0, 1))(Gpm(1, 0)))
    Z^2
    """

    d: int
    matrix: Matrix
    shift: Gpm

    @property
    def determinant(self) -> int:
        """The matrix's determinant modulo d."""
        return determinant(self.matrix) % self.d

    def __call__(self, gpm: Point) -> Gpm:
        ((s, t),) = transform(self.matrix, [gpm], self.d)
        return Gpm((s + self.shift.s) % self.d, (t + self.shift.t) % self.d)


def affine_map(matrix: Matrix, source: Point, image: Point, d: int) -> AffineMap:
    """Return the map with this linear part that takes `source` to `image`."""
    ((s, t),) = transform(matrix, [source], d)
    return AffineMap(d, matrix, Gpm((image[0] - s) % d, (image[1] - t) % d))
