"""Brute force from the definitions. It imports nothing from the product."""

from functools import cache, lru_cache
from itertools import combinations, permutations, product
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


@lru_cache(maxsize=1)  # a test asks for a set's orbit, and then for its symmetries
def _images(points, d, relation):
    """The image of each point, as s·d + t, under every allowed map that gives a counted set."""
    starts = [list(points)] if relation == "uc" else translates(points, d)
    group = matrices(d, d if relation == "clifford" else commutator_order(starts[0], d))
    moved = np.concatenate([group @ np.array(start).T % d for start in starts])
    return moved[:, 0] * d + moved[:, 1]


def _distinct_rows(rows):
    """The same as np.unique(rows, axis=0), but many times faster."""
    assert rows.max() < 2**16
    rows = rows[np.lexsort(rows.T[::-1].astype(np.uint16, order="C"))]
    return rows[np.append(True, (rows[1:] != rows[:-1]).any(axis=1))]


def orbit(points, d, relation="u"):
    """The class's sets in lexicographic order: the standard ones, or all of them for UC."""
    grid = list(product(range(d), repeat=2))
    codes = _distinct_rows(np.sort(_images(tuple(points), d, relation)))
    return [tuple(map(grid.__getitem__, row)) for row in codes.tolist()]


def symmetries(points, d, relation="u"):
    """The number of permutations of the set that the relation realises."""
    images = _images(tuple(points), d, relation)
    same = (np.sort(images) == np.sort(images[0])).all(axis=1)
    return len(_distinct_rows(images[same]))


def family(d, n, relation="u"):
    """Each class's representative and size, from a walk over every standard set."""
    seen, found = set(), []
    for rest in combinations(list(product(range(d), repeat=2))[1:], n - 1):
        if (points := ((0, 0), *rest)) not in seen:
            members = orbit(points, d, relation)
            seen.update(members)
            found.append((points, len(members)))
    return found


def gpm(point, d):
    """X^s Z^t, from X|j> = |j + 1> and Z|j> = w^j |j>."""
    x, z = np.roll(np.eye(d), 1, axis=0), np.diag(np.exp(2j * np.pi * np.arange(d) / d))
    return np.linalg.matrix_power(x, point[0]) @ np.linalg.matrix_power(z, point[1])


def proportional(first, second):
    """Whether two arrays are equal up to a phase."""
    return np.allclose(first, second * np.exp(1j * np.angle(np.vdot(second, first))), atol=1e-9)


def theorem_1(d, a, b):
    """Every matrix that meets the three conditions of Theorem 1, as printed."""
    for u1, v1, u2, v2 in product(range(d // a), range(d // a), range(d // b), range(d // b)):
        det = u1 * v2 - u2 * v1
        primitive = gcd(u1, v1, d // a) == gcd(u2, v2, d // b) == 1
        if primitive and det * a * b % d == a * b % d and gcd(det, d // a, d // b) == 1:
            yield (u1, u2), (v1, v2)


def _act(matrix, points, d):
    (p, q), (r, w) = matrix
    return [((p * s + q * t) % d, (r * s + w * t) % d) for s, t in points]


def conjugates(points, d):
    """UC(M) as the paper gets it: the division algorithm, then every L(a, b) of Theorem 1."""
    working = list(points)
    while True:
        pivot = min(working, key=lambda point: gcd(*point, d))
        b = gcd(*pivot, d)
        group = matrices(d, d)
        step = group[(group @ pivot % d == (0, b % d)).all(axis=1)][0].tolist()
        points, working = _act(step, points, d), _act(step, working, d)
        if all(t % b == 0 for _, t in working):
            a = gcd(d, *(s for s, _ in working))
            return {tuple(sorted(_act(local, points, d))) for local in theorem_1(d, a, b)}
        working = [(0, b), *((s, t % b) for s, t in working)]


def procedure_1(points, d):
    return set().union(*(conjugates(translate, d) for translate in translates(points, d)))


def _conjugate_exists(first, second, basis, random):
    """Whether an invertible R in the span of `basis` has R·A = c·B·R for each pair, for some c.

    The unitary part of such an R does the same. A^d and B^d are ±I, so c is a 2d-th root of 1.
    """
    d = basis.shape[1]
    if not first:
        return (
            np.linalg.matrix_rank(np.tensordot(random.normal(size=len(basis)), basis, 1), 1e-7) == d
        )
    for c in np.exp(1j * np.pi * np.arange(2 * d) / d):
        defects = (basis @ first[0] - c * second[0] @ basis).reshape(len(basis), -1)
        values, vectors = np.linalg.eigh(defects.conj() @ defects.T)
        null = np.tensordot(vectors[:, values < 1e-9].T, basis, 1)
        if len(null) and _conjugate_exists(first[1:], second[1:], null, random):
            return True
    return False


def unitary_exists(first, second, d, relation):
    """Search for the unitaries themselves, from the definition of U- or UC-equivalence alone."""
    random, basis = np.random.default_rng(0), np.eye(d * d).reshape(-1, d, d)
    for ordered in permutations(second):
        sides = [[gpm(point, d) for point in side] for side in (first, ordered)]
        if relation == "u":  # U·A·V = B for all exactly when V conjugates each A0†·A to B0†·B
            sides = [[side[0].conj().T @ matrix for matrix in side[1:]] for side in sides]
        if _conjugate_exists(*sides, basis, random):
            return True
    return False


def bell(point, d):
    return np.kron(np.eye(d), gpm(point, d)) @ np.eye(d).ravel() / np.sqrt(d)


def distinguishes(alice, points, d):
    """Whether Alice's rows are a measurement after which Bob's states are always orthogonal."""
    states = np.array([bell(point, d).reshape(d, d) for point in points])
    bob = np.einsum("oa,iab->oib", alice.conj(), states)
    overlaps = np.einsum("oib,ojb->oij", bob.conj(), bob) * (1 - np.eye(len(points)))
    return np.allclose(alice.T @ alice.conj(), np.eye(d)) and np.abs(overlaps).max() < 1e-11


def play(turn, points, d, random=None):
    """The least chance that a protocol names a state."""
    return min(chances(turn, points, d, random, names_always=True))


def chances(first, points, d, random=None, names_always=False):
    """Run a protocol on each dense Bell state, and return the chances of naming them.

    With `random`, only one of the first turn's many outcomes is followed, drawn with its true
    probability. If the protocol should name every state always, that goes for later turns too.
    """

    def success(turn, state, place):
        if isinstance(turn, int):
            return float(turn == place)
        total = sum(k.conj().T @ k for k in turn.operators)
        assert np.abs(total - np.eye(len(total))).max() < 1e-12
        act = {"alice": lambda k: k @ state, "bob": lambda k: state @ k.T}[turn.party]
        after = [act(k) for k in turn.operators]
        shares = [np.vdot(each, each).real for each in after]
        followed = {k: chance for k, chance in enumerate(shares) if chance > 1e-20}
        if random and (turn is first or names_always) and len(followed) > 2 * d:
            followed = {random.choices(range(len(after)), shares)[0]: 1}
        return sum(
            share * success(turn.after(k), after[k] / shares[k] ** 0.5, place)
            for k, share in followed.items()
        )

    return [success(first, bell(p, d).reshape(d, d), k) for k, p in enumerate(points)]


def eigenvalue_ratio(state, measured, d):
    """The k for which Bob's eigenvalue of a GPM, over Alice's of its transpose, is always ω^k."""
    matrix, vector = gpm(measured, d), bell(state, d)
    moved = np.kron(np.linalg.inv(matrix.T), matrix) @ vector
    ratio = np.vdot(vector, moved)
    assert np.allclose(moved, ratio * vector)
    return round(np.angle(ratio) * d / (2 * np.pi)) % d


def differences(points, d):
    return {((a - s) % d, (b - t) % d) for s, t in points for a, b in points} - {(0, 0)}


def generated(generators, d):
    (a, b), (c, e) = [*generators, (0, 0)][:2]
    pairs = product(range(d), repeat=2)
    return frozenset(((i * a + j * c) % d, (i * b + j * e) % d) for i, j in pairs)


@cache
def maximal_commuting(d):
    """Every subgroup of d points that two commuting points generate."""
    cyclic = {generated([u], d): u for u in product(range(d), repeat=2)}.values()
    pairs = (
        (u, v) for u in cyclic for v in cyclic if u <= v and (u[0] * v[1] - u[1] * v[0]) % d == 0
    )
    return {group for pair in pairs if len(group := generated(pair, d)) == d}


def detectors(points, d):
    delta = differences(points, d)
    return {group for group in maximal_commuting(d) if not group & delta}


def discriminant(points, d):
    delta, grid = differences(points, d), product(range(d), repeat=2)
    return [(s, t) for s, t in grid if all((s * y - t * x) % d for x, y in delta)]
