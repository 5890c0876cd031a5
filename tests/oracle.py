"""Brute force from the definitions. It imports nothing from the product."""

from functools import cache
from itertools import combinations, product
from math import gcd

import numpy as np


@cache
def matrices(d, modulus):
    """Every invertible matrix over Z_d with determinant 1 modulo `modulus`."""
    every = np.indices((d,) * 4).reshape(4, -1).T
    det = (every[:, 0] * every[:, 3] - every[:, 1] * every[:, 2]) % d
    return every[(np.gcd(det, d) == 1) & ((det - 1) % modulus == 0)].reshape(-1, 2, 2)


def translates(points, d):
    return [[((s - x) % d, (t - y) % d) for s, t in points] for x, y in points]


def commutator_order(points, d):
    """The order of the group of phases that the points' commutators generate."""
    return d // gcd(d, *(p[0] * q[1] - p[1] * q[0] for p, q in product(points, repeat=2)))


def _images(points, d, relation):
    """The image of each point, as s·d + t, under every allowed map that gives a counted set."""
    starts = [list(points)] if relation == "uc" else translates(points, d)
    group = matrices(d, d if relation == "clifford" else commutator_order(starts[0], d))
    moved = np.concatenate([group @ np.array(start).T % d for start in starts])
    return moved[:, 0] * d + moved[:, 1]


def orbit(points, d, relation="u"):
    """The class's sets in lexicographic order: the standard ones, or all of them for UC."""
    codes = np.unique(np.sort(_images(points, d, relation)), axis=0)
    return [tuple(divmod(code, d) for code in row) for row in codes.tolist()]


def symmetries(points, d, relation="u"):
    """The number of permutations of the set that the relation realises."""
    images = _images(points, d, relation)
    same = (np.sort(images) == np.sort(images[0])).all(axis=1)
    return len(np.unique(images[same], axis=0))


def family(d, n, relation="u"):
    """Each class's representative and size, from a walk over every standard set."""
    seen, found = set(), []
    for rest in combinations(list(product(range(d), repeat=2))[1:], n - 1):
        if (points := ((0, 0), *rest)) not in seen:
            members = orbit(points, d, relation)
            seen.update(members)
            found.append((points, len(members)))
    return found
