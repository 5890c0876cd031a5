"""Streaming a class (Procedure 1 of arXiv:2303.13304v3), with no memory of the sets seen."""

from collections.abc import Iterator, Sequence
from math import gcd

from catalog.algebra.canonical import ORIGIN, distinct_origins, least_image
from catalog.algebra.gpm import GpmSet, Point, differences
from catalog.algebra.invariants import Invariants, Relation, set_invariants, twist_units
from catalog.algebra.linear import Matrix, diagonalizer, frame, inverse, product, transform


def embeddings(kind: Invariants, relation: Relation) -> Iterator[Matrix]:
    """Yield one matrix for each different action that the relation has on <X^a, Z^b>."""
    d, size, width = kind.d, kind.d // kind.b, kind.d // kind.a
    twists = list(twist_units(kind, relation))
    for s in range(size):
        for t in range(size):
            if gcd(s, t, size) == 1:
                (p, q), (r, w) = inverse(frame((s, t), size), d)
                for u in twists:
                    for x in range(width):
                        yield ((u * p + x * q) % d, q), ((u * r + x * w) % d, w)


def class_members(gpms: GpmSet, relation: Relation) -> Iterator[list[Point]]:
    """Yield each set of the class once, as sorted points, always in the same order."""
    d, kind = gpms.d, set_invariants(gpms, relation)
    if relation == "uc":
        translates = [list[Point](gpms)]
    else:
        standard = differences(gpms, gpms.elements[0], d)
        translates = [differences(standard, origin, d) for origin in distinct_origins(standard, d)]
    seen = set()
    for translate in translates:
        points = transform(diagonalizer(translate, d), translate, d)
        image, leaves = least_image(sorted({ORIGIN, *points}), [ORIGIN], kind, relation)
        if tuple(image) not in seen:
            seen.add(tuple(image))
            first, *others = (matrix for leaf in leaves for matrix in leaf.matrices(d))
            back = inverse(first, d)
            yield from _images(
                points, [product(d, back, other) for other in others], kind, relation
            )


def _images(
    points: Sequence[Point], symmetries: Sequence[Matrix], kind: Invariants, relation: Relation
) -> Iterator[list[Point]]:
    """Yield the linear images of a set that spans <X^a, Z^b>.

    Embeddings that differ by a symmetry give the same set. Only the one that takes the pair
    Z^b, X^a to the least pair is used.
    """
    d, a, b = kind.d, kind.a, kind.b
    rivals = [transform(symmetry, [(0, b), (a, 0)], d) for symmetry in symmetries]
    for matrix in embeddings(kind, relation):
        (p, q), (r, w) = matrix
        z_image, x_image = (q * b % d, w * b % d), (p * a % d, r * a % d)
        for (s, t), x in rivals:
            rival = (p * s + q * t) % d, (r * s + w * t) % d
            if rival < z_image or (rival == z_image and transform(matrix, [x], d)[0] < x_image):
                break
        else:
            yield sorted([((p * s + q * t) % d, (r * s + w * t) % d) for s, t in points])
