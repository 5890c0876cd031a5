"""`moments`: the averages of monomials over all the solutions φ cannot exist, so no φ does.

A monomial of degree k is a product of k of the conj(φ_j) and k of the φ_j, and is written as a row
of their 2k indices. Solutions stay solutions under every GPM and under φ_j → φ_−j. So a monomial
averages to 0 unless its *charge*, the sum of its indices of φ less those of conj(φ), is 0 modulo d.
Monomials that those symmetries exchange have the same average, and get the same *name*.

The averages satisfy the equations times any monomial, and their moment matrices are positive
semidefinite. If no averages can, the dual solution is a sum-of-squares identity that refutes φ.

The technique is the standard moment relaxation of polynomial equations, reduced by symmetry. Its
use here is this project's own: see "Moments" in docs/distinguishability.md.
"""

from collections.abc import Iterator
from functools import lru_cache, partial
from itertools import combinations_with_replacement, product
from math import gcd
from typing import NamedTuple

import numpy as np

from catalog.algebra.gpm import GpmSet
from catalog.locc.methods import Evidence
from catalog.locc.numerics.arrays import Ints, Reals, as_pairs, omega
from catalog.locc.numerics.conic import Solutions, refutation
from catalog.locc.phrases import NOTATION, Setting, by_computer, computer_proof
from catalog.locc.problems import Problem
from catalog.locc.subgroups import half_differences
from catalog.operators.dense import Array, indices

_DECIMALS = (2, 3, 5, 8)


def names(monomials: Ints, d: int, signs: tuple[int, ...] = (1, -1)) -> Ints:
    """Return each monomial's name: an integer that identifies it up to shifts and reflections."""
    k = monomials.shape[-1] // 2
    digits = d ** indices(2 * k)
    found = np.full(monomials.shape[:-1], d ** (2 * k), np.int64)
    for sign, origin in product(signs, range(k)):  # move each index of conj(φ) to 0 in turn
        moved = sign * (monomials - monomials[..., origin, None]) % d
        moved = np.sort(moved.reshape(*moved.shape[:-1], 2, k)).reshape(moved.shape)
        found = np.minimum(found, moved @ digits)
    return found


def conjugates(monomials: Ints) -> Ints:
    """Return the complex conjugate of each monomial."""
    return np.roll(monomials, monomials.shape[-1] // 2, axis=-1)


def norm_monomials(d: int, k: int) -> Ints:
    """Return the monomials of <φ|φ>^k whose first index is 0. Each stands for d of them."""
    half = np.indices((1,) + (d,) * (k - 1), np.int64).reshape(k, -1).T
    return np.hstack([half, half])


def expanded(terms: Ints, d: int) -> tuple[Ints, Array]:
    """Return the d monomials of each term, <φ|W_v|φ> times a monomial, and their phases."""
    k, j = terms.shape[1] // 2, indices(d)
    monomials = np.repeat(
        np.concatenate([terms[:, :1], terms[:, 2:], terms[:, :1]], 1)[:, None], d, 1
    )
    monomials[:, :, 0] += j
    monomials[:, :, 2 * k - 1] = j
    return monomials, omega(d, terms[:, 1:2] * j)


def products(factors: Ints, conjugated: int) -> Ints:
    """Return conj(m_a)·m_b for all rows a, b. A row's first `conjugated` factors are conj(φ_j)."""
    first, second = np.broadcast_arrays(factors[:, None], factors[None])
    left = [first[..., conjugated:], second[..., :conjugated]]
    return np.concatenate([*left, first[..., :conjugated], second[..., conjugated:]], axis=-1)


def _pairs(d: int, conjugated: int, plain: int, charge: int) -> Ints:
    """Return the monomials of this charge with `conjugated` factors conj(φ_j) and `plain` φ_j."""
    left, right = (
        np.array(list(combinations_with_replacement(range(d), size)), np.int64)
        for size in (conjugated, plain)
    )
    first, second = np.nonzero((right.sum(axis=1) - left.sum(axis=1)[:, None] - charge) % d == 0)
    return np.hstack([left[first], right[second]])


class _Matrix(NamedTuple):
    """The moment matrix of some monomials, and one of its invariant subspaces."""

    monomials: Ints
    conjugated: int
    places: Ints
    """The index in `_Moments.names` of each entry's name."""
    subspace: Array


class _Moments:
    """The data that depend only on d and k. A real vector x parametrises the averages."""

    def __init__(self, d: int, k: int) -> None:
        from scipy import sparse  # in the locc extra

        self.d, self.k = d, k
        monomials = _pairs(d, k, k, 0)
        monomials = monomials[monomials[:, 0] == 0]
        self.names, firsts = np.unique(names(monomials, d), return_index=True)
        own, partner = indices(len(firsts)), self.places(conjugates(monomials[firsts]))
        # A name and its conjugate share a real part, at the lower place, and an imaginary one.
        parts = np.concatenate([np.minimum(own, partner), np.maximum(own, partner)])
        entries = np.concatenate([np.ones(len(own)), 1j * np.sign(partner - own)])
        self.averages = sparse.csr_matrix((entries, (np.tile(own, 2), parts)))
        norm = self.places(norm_monomials(d, k))
        self.norm = self.functional(norm, np.full(len(norm), d, complex))
        # A shift adds k − 2j to the charge of a product with j conjugates; a reflection negates it.
        # Past degree 3, the matrices with conjugates cost too much for what they add.
        self.matrices = [
            matrix
            for j in ((0, 1) if k == 3 else (0,))
            for charge in range(gcd(k - 2 * j, d) // 2 + 1)
            for matrix in self._split(_pairs(d, j, k - j, charge), j)
        ]

    def places(self, monomials: Ints) -> Ints:
        """Return where each monomial's name stands among the names."""
        return np.asarray(np.searchsorted(self.names, names(monomials, self.d)))

    def functional(self, places: Ints, coefficients: Array) -> Reals:
        """Return the real part of a combination of averages, as a functional of x."""
        totals = np.zeros(len(self.names), complex)
        np.add.at(totals, places.ravel(), coefficients.ravel())
        return np.asarray((totals @ self.averages).real)

    def _split(self, monomials: Ints, j: int) -> Iterator[_Matrix]:
        """Block-diagonalise a moment matrix, by a random combination of its symmetries.

        The symmetries are the shifts and reflections that preserve the monomials' charge.
        """
        d, count = self.d, len(monomials)
        place = {tuple(row): k for k, row in enumerate(monomials.tolist())}
        mix, random = np.zeros((count, count), complex), np.random.RandomState(0)
        for move in (sign * monomials + x for sign in (1, -1) for x in range(d)):
            moved = np.hstack([np.sort(move[:, :j] % d), np.sort(move[:, j:] % d)]).tolist()
            if tuple(moved[0]) in place:
                mix[indices(count), [place[tuple(row)] for row in moved]] += random.rand()
        values, vectors = np.linalg.eigh(mix + mix.conj().T)
        places = self.places(products(monomials, j))
        for subspace in np.split(vectors, np.flatnonzero(np.diff(values) > 1e-8) + 1, axis=1):
            yield _Matrix(monomials, j, places, subspace)

    def block(self, matrix: _Matrix, x: Reals) -> Array:
        """Return the moment matrix restricted to its subspace, for each row of x."""
        entries = (self.averages @ x.T).T.take(matrix.places, axis=1)
        return np.asarray(matrix.subspace.conj().T @ entries @ matrix.subspace)

    def terms(self, gpms: GpmSet) -> Ints:
        """Return each difference with each monomial that cancels its charge, up to shifts."""
        d, k, found = self.d, self.k, []
        for s, t in half_differences(gpms):
            rest = _pairs(d, k - 1, k - 1, s)
            rest = rest[rest[:, 0] == 0]
            _, firsts = np.unique(names(rest, d, signs=(1,)), return_index=True)
            found.append(np.hstack([np.full((len(firsts), 2), (s, t)), rest[firsts]]))
        return np.concatenate(found)


_moments = lru_cache(maxsize=2)(_Moments)


def solve_cubic(problem: Problem) -> Iterator[Evidence]:
    return _solve(problem.gpms, 3)


def solve_quartic(problem: Problem) -> Iterator[Evidence]:
    return _solve(problem.gpms, 4)


def _solve(gpms: GpmSet, degree: int) -> Iterator[Evidence]:
    """Yield the identity, coarsely rounded first, if the moments of this degree cannot exist."""
    from scipy import sparse  # in the locc extra

    d, moments = gpms.d, _moments(gpms.d, degree)
    terms = moments.terms(gpms)
    monomials, phases = expanded(terms, d)
    entries = phases.ravel(), (np.repeat(indices(len(terms)), d), moments.places(monomials).ravel())
    rows = sparse.csr_matrix(entries, shape=(len(terms), len(moments.names))) @ moments.averages
    solutions = Solutions(sparse.vstack([rows.real, rows.imag], "csr"))
    plain = [matrix for matrix in moments.matrices if not matrix.conjugated]
    # The matrices without conjugates are small, and often enough.
    for matrices in [plain, moments.matrices] if degree == 3 else [plain]:
        blocks = [partial(moments.block, matrix) for matrix in matrices]
        if found := refutation(solutions, moments.norm, np.zeros((0, len(moments.norm))), blocks):
            factors = list(zip(matrices, found.factors, strict=False))
            yield from _identities(moments, terms, solutions, factors)


def _identities(
    moments: _Moments, terms: Ints, solutions: Solutions, factors: list[tuple[_Matrix, Array]]
) -> Iterator[Evidence]:
    """Round the squares, then solve for the terms' coefficients that cancel the remainder."""
    for decimals in _DECIMALS:
        total, squares = moments.norm.copy(), []
        for matrix, factor in factors:
            g = (matrix.subspace @ factor).round(decimals)
            g = g[:, np.linalg.norm(g, axis=0) > 10.0 ** (1 - decimals)]
            if g.size:
                total += moments.functional(matrix.places, g.conj() @ g.T)
                square = {"conjugated": matrix.conjugated, "monomials": matrix.monomials.tolist()}
                squares.append(square | {"factors": as_pairs(g, decimals)})
        real, imaginary = solutions.multipliers(total).reshape(2, -1)
        coefficients = (real - 1j * imaginary).round(decimals + 2)
        used = coefficients != 0
        evidence = {"terms": terms[used].tolist(), "coefficients": as_pairs(coefficients[used])}
        yield {"method": "moments", **evidence, "squares": squares}


def reason(evidence: Evidence, setting: Setting) -> str:
    return by_computer(evidence)


def proof(evidence: Evidence, setting: Setting) -> list[str]:
    """Say what was checked."""
    degree, squares = len(evidence["terms"][0]), evidence.get("squares", [])
    count = sum(len(square["factors"][0]) for square in squares)
    return [
        NOTATION,
        computer_proof(
            f"The evidence is a polynomial of degree {degree} in the entries of φ and their "
            f"conjugates. It is a power of ⟨φ|φ⟩, plus {count:,} squares, plus "
            f"{len(evidence['terms']):,} multiples of the overlaps ⟨φ|W|φ⟩, so it is at least 1 at "
            "any such φ. But once it is averaged over the symmetries, the absolute values of its "
            "coefficients add up to less than 1, so it is below 1 at every unit vector."
        ),
    ]
