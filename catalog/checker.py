"""Check certificates and witnesses of gpm-catalog, with NumPy alone.

A certificate says whether a set's Bell states can be told apart. A witness says that two sets are
equivalent. Each may be JSON, a NumPy archive or a MAT-file. A folder stands for the files in it.
The exit status is 0 only if every file holds.

This is one file, so that it can be copied and read by itself: python checker.py FILE... It shares
no code with the catalogue's solvers, whose evidence must pass `check_evidence` to become a verdict.
`catalog verify FILE` runs it too. The manual gives the argument behind each check.

Each method has one function, which is listed in YES, NO or TWO_WAY. The function reads the fields
of the method's evidence from `c`, and calls `need` for each condition that they must meet.
"""

import argparse
import csv
import glob
import io
import json
import os
import re
import struct
import sys
import zipfile
import zlib
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from itertools import combinations, combinations_with_replacement, permutations, product
from math import gcd, isqrt, lcm, prod
from pathlib import Path
from typing import Any

import numpy as np

MAX_REAL = 1e30
"""Far above any genuine number, and low enough that no product below overflows."""
MAX_D, MAX_DENSE_D, MAX_N = 10**6, 2048, 256
MAX_TURNS = 8
MAX_ENTRIES = 10**8
"""The entries of any one array."""
FREE_WORK, WORK_PER_NUMBER = 5 * 10**7, 1000
"""The array entries that the checks may compute: for any file, and for each number in the file."""
MAX_BYTES = 500 * 10**6

Point = tuple[int, int]
Shape = tuple[int | None, ...]
"""The length of each axis of a field. None is any length."""


# Floating point. Every claim that rests on it goes through the functions here.


def rounding(terms: int, size: Any) -> Any:
    """Bound the error of a computed sum of so many products, whose absolute values total `size`.

    This is the one margin for rounding. Each term is allowed 2⁻⁵⁰, which is eight times the error
    of one operation in IEEE double precision. The 64 extra terms pay for sines and cosines, which
    are good to a few units in the last place. The 1e-100 pays for underflow, whose errors do not
    shrink with `size`.
    """
    return 2.0**-50 * (terms + 64) * (size + 1e-100)


def below(small: Any, large: Any) -> bool:
    """Say whether small < large, entry by entry. It is false if either has a NaN or an infinity."""
    return bool((np.isfinite(small) & np.isfinite(large) & np.less(small, large)).all())


def is_positive_definite(matrix: Any, error: float) -> bool:
    """Say whether every Hermitian matrix within `error` of this one, in norm, is positive definite.

    Cholesky's method proposes a factor L of matrix − (error + margin)·I. It is not trusted, as it
    can overflow without saying so. L·L† is positive whatever L is, so it is enough that the
    residual, matrix − (error + margin)·I − L·L†, has a norm below the margin. Only the Hermitian
    part of the matrix is used, which is at least as near to any Hermitian matrix.
    """
    size = len(matrix)
    with np.errstate(all="ignore"):
        margin = rounding(size, abs(matrix.diagonal()).sum())
        shifted = (matrix + matrix.conj().T) / 2 - (error + margin) * np.eye(size)
        try:
            factor = np.linalg.cholesky(shifted)
        except np.linalg.LinAlgError:
            return False
        residual = np.linalg.norm(shifted - factor @ factor.conj().T)
        return below(residual + rounding(size, np.linalg.norm(factor) ** 2) / 2, margin)


def rounded_up(bound: float) -> float:
    """Return the least number of six decimals that is not below the bound."""
    nearest = round(bound, 6)
    return nearest if nearest >= bound else round(nearest + 1e-6, 6)


def rounded_down(bound: float) -> float:
    """Return the greatest number of six decimals that is not above the bound."""
    return 0.0 - rounded_up(-bound)


# Reading fields. NumPy would broadcast or cast a field of the wrong form, and so prove something
# other than the file claims. Every field is therefore read with its type, shape and range.


class Refused(Exception):
    """Why a file proves nothing."""


def need(condition: Any, reason: str) -> None:
    """Refuse the file unless the condition holds."""
    if not condition:
        raise Refused(reason)


def array_of(value: Any, name: str, shape: Shape, types: set[type]) -> Any:
    """Return nested lists as an array, if they have this shape and their entries these types."""
    wrong_shape = f"`{name}` does not have the shape {shape}".replace("None", "any")
    entries: Any
    if isinstance(value, np.ndarray) and value.size:
        found: set[type] = {{"i": int, "f": float}.get(value.dtype.kind, object)}
        sizes, entries = list(value.shape), value
    else:
        sizes, entries = [], [value.tolist() if isinstance(value, np.ndarray) else value]
        for wanted in shape:
            need(all(type(part) in (list, tuple) for part in entries), wrong_shape)
            sizes.append(len(entries[0]) if entries else wanted or 0)
            need(all(len(part) == sizes[-1] for part in entries), wrong_shape)
            entries = [entry for part in entries for entry in part]
        found = set(map(type, entries))
    need(len(sizes) == len(shape) and list not in found, wrong_shape)
    need(
        all(wanted in (None, size) for wanted, size in zip(shape, sizes, strict=True)), wrong_shape
    )
    need(found <= types, f"`{name}` is not made of {'numbers' if float in types else 'integers'}")
    try:
        return np.array(entries, float if float in types else np.int64).reshape(sizes)
    except OverflowError:
        raise Refused(f"`{name}` has a number that is too large") from None


def whole_array(value: Any, name: str, shape: Shape, low: int, high: int) -> Any:
    """Return an array of integers from `low` to `high`."""
    array = array_of(value, name, shape, {int})
    need(((low <= array) & (array <= high)).all(), f"`{name}` is not within {low} to {high}")
    return array


def real_array(value: Any, name: str, shape: Shape) -> Any:
    """Return an array of finite numbers."""
    array = array_of(value, name, shape, {int, float})
    need((abs(array) <= MAX_REAL).all(), f"`{name}` has a number that is huge or not finite")
    return array


def complex_array(value: Any, name: str, shape: Shape) -> Any:
    """Return an array of complex numbers, each given as [real, imaginary]."""
    return real_array(value, name, (*shape, 2)) @ [1, 1j]


def list_of(value: Any, name: str, least: int, most: int) -> list[Any]:
    """Return the items of a list. The caller reads each."""
    is_list = type(value) in (list, tuple) or (isinstance(value, np.ndarray) and value.ndim > 0)
    need(is_list and least <= len(value) <= most, f"`{name}` is no list of {least} to {most} items")
    return list(value)


class Budget:
    """The work that one file may cause, which is in proportion to its size.

    A check whose work can outgrow its fields calls `spend` before it begins.
    """

    def __init__(self, contents: Any) -> None:
        self._contents, self._spent = contents, 0

    @cached_property
    def _number_count(self) -> int:
        count, waiting = 0, [self._contents]
        while waiting:
            value = waiting.pop()
            if isinstance(value, list | tuple | dict):
                waiting += value.values() if isinstance(value, dict) else value
            else:
                count += value.size if isinstance(value, np.ndarray) else 1
        return count

    def spend(self, entries: int) -> None:
        self._spent += entries
        need(
            self._spent <= FREE_WORK
            or self._spent <= FREE_WORK + WORK_PER_NUMBER * self._number_count,
            "it is too large to check: the work would be out of proportion to its size",
        )


class Fields:
    """A JSON object. `finish` refuses it if it has a field that no check has read."""

    def __init__(self, values: Any, what: str, budget: Budget) -> None:
        need(isinstance(values, dict), f"{what} is not an object with named fields")
        self._values, self._unread, self.budget = values, set(values), budget

    def __contains__(self, name: str) -> bool:
        return name in self._values

    def raw(self, name: str) -> Any:
        need(name in self._values, f"the field `{name}` is missing")
        self._unread.discard(name)
        return self._values[name]

    def word(self, name: str, allowed: list[str]) -> str:
        value = self.raw(name)
        need(type(value) is str and value in allowed, f"`{name}` is none of {', '.join(allowed)}")
        return str(value)

    def whole(self, name: str, shape: Shape, low: int, high: int) -> Any:
        return whole_array(self.raw(name), name, shape, low, high)

    def points(self, name: str, d: int, count: int | None = None) -> Any:
        return self.whole(name, (count, 2), 0, d - 1)

    def reals(self, name: str, shape: Shape) -> Any:
        return real_array(self.raw(name), name, shape)

    def complexes(self, name: str, shape: Shape) -> Any:
        return complex_array(self.raw(name), name, shape)

    def items(self, name: str, least: int, most: int) -> list[Any]:
        return list_of(self.raw(name), name, least, most)

    def finish(self) -> None:
        extra = sorted(map(ascii, self._unread))
        need(not extra, f"nothing checks the field {', '.join(extra):.80}")


def distinct_points(c: Fields, name: str, d: int) -> Any:
    """Return a set of GPMs, as an array of points."""
    points = c.points(name, d)
    need(1 <= len(points) <= MAX_N, f"`{name}` does not have 1 to {MAX_N} elements")
    need(len(np.unique(points, axis=0)) == len(points), f"`{name}` has an element twice")
    return points


# GPMs, and points of the grid.


def omega(d: int, powers: Any) -> Any:
    return np.exp(2j * np.pi * (powers % d) / d)


def weyl(s: int, t: int, phi: Any) -> Any:
    """Return X^s Z^t times a vector, or times each column of a matrix."""
    phases = omega(len(phi), t * np.arange(len(phi), dtype=np.int64))
    return np.roll((phases * phi.T).T, s, axis=0)


def all_differences(points: Any, d: int) -> set[Point]:
    return {(s, t) for s, t in ((points[:, None] - points) % d).reshape(-1, 2).tolist() if s or t}


def half_differences(points: Any, d: int) -> Any:
    """Return the lesser of v and −v for each nonzero difference v, as the rows of an array."""
    codes = (points[:, None] - points) % d @ [d, 1]
    return np.stack(np.divmod(np.unique(np.minimum(codes, codes.T))[1:], d), axis=1)


def brackets(first: Any, second: Any) -> Any:
    """Return [x, y] for each x of the first points and each y of the second."""
    return np.outer(first[:, 0], second[:, 1]) - np.outer(first[:, 1], second[:, 0])


def group_order(vectors: Any, d: int) -> int:
    """Return the order of the group that the rows generate modulo d, by Euclid's algorithm."""
    rows, order = vectors.tolist(), 1
    for column, pivot in enumerate((d * np.eye(vectors.shape[1], dtype=np.int64)).tolist()):
        for place, row in enumerate(rows):
            while row[column]:
                times = pivot[column] // row[column]
                pivot, row = row, [(x - times * y) % d for x, y in zip(pivot, row, strict=True)]
            rows[place] = row
        order *= d // pivot[column]
    return order


def mapped(c: Fields, points: Any, d: int, signs: tuple[int, ...] = (1,)) -> Any:
    """Return the set after the certificate's map, if a unitary realises that map.

    With the sign −1, the unitary may come with complex conjugation.
    """
    if "matrix" not in c:
        return points
    matrix, spanning = c.points("matrix", d, 2), points - points[0]
    determinant = int(brackets(matrix, matrix)[0, 1])
    modulus = d // gcd(d, *brackets(spanning, spanning).ravel().tolist())
    need(gcd(determinant, d) == 1, "`matrix` is not invertible")
    realised = any((determinant - sign) % modulus == 0 for sign in signs)
    need(realised, "no unitary realises `matrix` on this set")
    image = (points @ matrix.T + c.whole("shift", (2,), 0, d - 1)) % d
    if "representative" in c:
        stated = c.points("representative", d).tolist()
        need(stated == sorted(image.tolist()), "the map does not take `set` to `representative`")
    return image


class Subgroup:
    """A certificate's maximal commuting subgroup, <(a, slope), (0, height)> with a·height = d."""

    def __init__(self, c: Fields, d: int) -> None:
        (self.a, self.slope), (zero, self.height) = c.whole("subgroup", (2, 2), 0, d).tolist()
        need((zero, self.a * self.height) == (0, d), "`subgroup` is no maximal commuting subgroup")

    def place(self, points: Any) -> Any:
        """Number each point's coset, in the order of their least points. The subgroup is 0."""
        steps, s = np.divmod(points[..., 0], self.a)
        return s * self.height + (points[..., 1] - steps * self.slope) % self.height

    def overlap(self, y: Point, v: Point, x: Point) -> int:
        """Return k with <e|W_y†·W_v·W_x|e> = ω^(k/2), if x + v is in the coset of y.

        Here |e> = Σ_j exp(πi·slope·j·(j + height mod 2)/height)·|a·j>, up to its length.
        """
        a, height = self.a, self.height
        s = (v[0] + x[0] - y[0]) % (a * height)
        chirp = self.slope % height * s * (s // a + height % 2)
        return int(2 * (v[1] * x[0] - y[1] * s) - chirp)


# One-way LOCC: yes. Each check takes the certificate, d, and the points that its evidence is about.


def straightened(phi: Any, points: Any, generators: Any) -> tuple[Any, Any]:
    """Apply to φ and to the points a Clifford operator that takes a group near to the powers of Z.

    That changes no |<φ|W_v|φ>|, but makes them cheap to compute. If the group that the generators
    span has at most d points, it is left with at most √d values of s. If φ is an eigenvector of d
    commuting GPMs, it is left with at most √d entries that are not 0.
    """
    d, j, s, t = len(phi), np.arange(len(phi), dtype=np.int64), 0, 0
    for x, y in generators.tolist():  # make (s, t) a point of the greatest order in the group
        least = gcd(s, t, x, y, d)
        k = next(k for k in range(d) if gcd(s + k * x, t + k * y, d) == least)
        s, t = (s + k * x) % d, (t + k * y) % d
    while s:  # Euclid's algorithm: a shear X → X·Z^k, and then the Fourier transform
        k = -(t // s)
        phi = np.fft.fft(omega(2 * d, k * (j * (j + d % 2) % (2 * d))) * phi, norm="ortho")
        points = points @ [[k, -1], [1, 0]] % d
        s, t = t % s, -s
    return phi, points


def largest_overlap(phi: Any, points: Any, budget: Budget) -> float:
    """Return the greatest |<φ|W_v|φ>| over the points, to within 1e-12 for a unit vector.

    For v = (s, t) the overlap is Σ_j conj(φ_(j+s))·φ_j·ω^(tj). The least entries of φ, whose norm
    together is below 1e-13, are left out of the sum.
    """
    d, by_size = len(phi), np.argsort(abs(phi))
    j = np.sort(by_size[np.cumsum(abs(phi[by_size]) ** 2) > 1e-26])
    own, twice = phi[j], np.zeros(2 * d, complex)
    twice[j] = twice[j + d] = own.conj()
    exponents: dict[int, list[int]] = {}
    for s, t in points.tolist():
        exponents.setdefault(s, []).append(t)
    budget.spend(len(exponents) * len(j))
    overlaps = [0.0]
    for s, ts in exponents.items():
        products, period = twice[j + s] * own, d // gcd(d, *ts)
        if not products.any():
            continue
        if len(ts) * len(j) <= period:
            sums = omega(d, np.outer(ts, j)) @ products
        else:  # one Fourier transform gives every t
            budget.spend(period)
            real, imaginary = (np.bincount(j % period, x, period) for x in with_pairs(products).T)
            sums = np.fft.ifft(real + 1j * imaginary, norm="forward")[np.array(ts) // (d // period)]
        overlaps.append(abs(sums).max())
    return float(np.max(overlaps))


def vector(c: Fields, d: int, points: Any) -> None:
    """The φ that comes with a certificate of "yes" is a unit vector with overlaps below 1e-11."""
    phi, differences = c.complexes("phi", (d,)), half_differences(points, d)
    need(below(abs(np.vdot(phi, phi) - 1), 1e-11), "`phi` is not a unit vector")
    frame = phi, differences
    if len(differences) * d > 10**7:  # too many to take one pass over φ for each
        is_detector = c.raw("method") == "detector"
        group = c.whole("subgroup", (2, 2), 0, d) if is_detector else (points - points[0]) % d
        frame = straightened(phi, differences, group)
    overlap = largest_overlap(*frame, c.budget)
    need(below(overlap, 9e-12), "`phi` does not make the states orthogonal")
    if "alice" in c:
        alice = c.complexes("alice", (d * d, d))
        orbit = [weyl(s, t, phi).conj() / d**0.5 for s, t in product(range(d), repeat=2)]
        need(below(abs(alice - orbit), 1e-11), "`alice` is not the orbit of `phi`")


def detector(c: Fields, d: int, points: Any) -> None:
    places = Subgroup(c, d).place(points)
    need(len(set(places.tolist())) == len(points), "`subgroup` holds a difference")


def commuting(c: Fields, d: int, points: Any) -> None:
    spanning = points - points[0]
    need(not (brackets(spanning, spanning) % d).any(), "the differences do not commute")


def small_group(c: Fields, d: int, points: Any) -> None:
    need(group_order((points - points[0]) % d, d) <= d, "the differences generate over d points")


def moved_vectors(phi: Any, differences: Any, budget: Budget) -> tuple[Any, Any]:
    """Return U_v·φ and U_v†·φ as rows, where U_v = ω^(st/2)·W_v for each v = (s, t)."""
    d, j = len(phi), np.arange(len(phi), dtype=np.int64)
    s, t = differences.T[:, :, None]
    need(2 * len(s) * max(d, 2 * len(s)) <= MAX_ENTRIES, "the Jacobian is too large to check")
    budget.spend(len(s) * (d + len(s)))
    forward = omega(2 * d, t * (2 * j - s)) * phi[j - s]
    return forward, omega(2 * d, -t * (2 * j + s)) * phi[(j + s) % d]


def with_norm(phi: Any, gradients: Any) -> tuple[Any, Any]:
    """Return the residuals and the Jacobian of <φ|φ> = 1 and of the forms with these gradients."""
    jacobian = np.concatenate([2 * phi[None], gradients]).view(float)
    residuals = jacobian @ phi.view(float) / 2
    residuals[0] -= 1
    return residuals, jacobian


def equations_at(phi: Any, points: Any, even: bool, budget: Budget) -> tuple[Any, Any]:
    """Return the residuals of <φ|φ> = 1 and <φ|W_v|φ> = 0 as real equations, and their Jacobian.

    For an even φ, or for v = −v, the number <φ|U_v|φ> is real, and gives one equation.
    """
    differences = half_differences(points, len(phi))
    forward, back = moved_vectors(phi, differences, budget)
    is_complex = (2 * differences % len(phi)).any(axis=1) & (not even)
    return with_norm(phi, np.concatenate([forward + back, 1j * (back - forward)[is_complex]]))


def search(c: Fields, d: int, points: Any) -> None:
    """φ solves each equation to within 1e-12. That is not a proof."""
    residuals, _ = equations_at(c.complexes("phi", (d,)), points, False, c.budget)
    need(below(abs(residuals), 1e-12), "`phi` does not solve the equations to within 1e-12")


def regular_root(residuals: Any, jacobian: Any, distance: float = 0.0) -> None:
    """An exact solution is near φ, by Brouwer's theorem, since 4√r·ε < σ².

    Here ε bounds the length of the r residuals, and σ is the Jacobian's least singular value. They
    are computed at φ, and bounded for every vector within `distance` of it.
    """
    r, d = len(residuals), jacobian.shape[1] // 2
    need(below(abs(residuals), 1e-11), "the vector does not solve the equations")
    # Now |φ| ≈ 1, so a row has length 2 or less, and an entry of J·Jᵀ has size 4 or less.
    epsilon = np.linalg.norm(residuals) + r**0.5 * (rounding(d, 2) + 3 * distance)
    error = 4 * r**0.5 * epsilon + r * (rounding(d, 4) + 9 * distance)
    regular = is_positive_definite(jacobian @ jacobian.T, error)
    need(regular, "the root is too near to singular to be proved")


def root(c: Fields, d: int, points: Any) -> None:
    regular_root(*equations_at(c.complexes("phi", (d,)), points, False, c.budget))


class Symmetry:
    """An antiunitary J, given by J·X·J⁻¹ and J·Z·J⁻¹. The row [s, t, k] is ω^(k/2)·X^s·Z^t."""

    def __init__(self, c: Fields, d: int) -> None:
        need(d <= MAX_DENSE_D, "`symmetry` is too large to check")
        self.d, self.rows = d, c.whole("symmetry", (2, 3), 0, 2 * d - 1)
        images, (s, t, k) = self.rows[:, :2], self.rows.T
        # Some J has these images if their d-th powers are I, and they commute as conj(X), conj(Z)
        # do.
        exists = (images < d).all() and not ((k + s * t * (d - 1)) % 2).any()
        need(exists and (brackets(images, images)[0, 1] + 1) % d == 0, "`symmetry` is no operator")
        twice, phases = self.image(images)
        need(
            (twice == np.eye(2)).all() and (phases == k).all(), "`symmetry` is not its own inverse"
        )

    def image(self, points: Any) -> tuple[Any, Any]:
        """Return w and k with J·W_v·J⁻¹ = ω^(k/2)·W_w, for each point v."""
        ((a, b, k), (c, e, m)), (s, t) = self.rows, points.T
        phases = k * s + m * t + a * b * s * (s - 1) + c * e * t * (t - 1) + 2 * b * c * s * t
        return points @ self.rows[:, :2] % self.d, phases % (2 * self.d)

    def distance(self, phi: Any, budget: Budget) -> float:
        """Bound how far φ is, up to a phase, from a vector that J fixes.

        That is below the norm of ρ − J·ρ·J⁻¹, for ρ = |φ><φ|, which is found by expanding in GPMs.
        """
        d, j = self.d, np.arange(self.d)
        budget.spend(d**3)
        overlaps = (phi[(j[:, None] + j) % d].conj() * phi) @ omega(d, np.outer(j, j))
        images, phases = self.image(np.indices((d, d), np.int64).reshape(2, -1).T)
        gaps = overlaps.ravel().conj() - omega(2 * d, phases) * overlaps[tuple(images.T)]
        return float(np.linalg.norm(gaps) / d**0.5 + 2 * d**0.5 * rounding(d, 2))

    def equations_at(self, phi: Any, points: Any, budget: Budget) -> tuple[Any, Any]:
        """Return the equations that imply all the others for a vector that J fixes.

        Such a vector has conj(z_v) = ω^(k/2)·z_w, or the same with conj(z_w), where z_v is
        <φ|U_v|φ> and ±w is the image of v. Each form is averaged with its own image under J, so
        that its gradient at a fixed vector is fixed too.
        """
        d, differences = self.d, half_differences(points, self.d)
        forward, back = moved_vectors(phi, differences, budget)
        places = {(s, t): i for i, (s, t) in enumerate(differences.tolist())}
        rows = [np.zeros((0, d), complex)]
        for i, (image, phase) in enumerate(zip(*self.image(differences), strict=True)):
            own, opposite = tuple(image.tolist()), tuple((-image % d).tolist())
            need(min(own, opposite) in places, "`symmetry` does not keep the differences")
            other = places[min(own, opposite)]
            k = (phase - differences[i].prod() - differences[other].prod()) % (2 * d)
            if other < i or (other == i and opposite <= own and k):
                continue  # it follows from an earlier equation, or z_v is 0 by the symmetry alone
            if own == opposite:
                parts: list[complex] = [1]
            else:  # if J fixes v, then ω^(k/4)·z_v is real
                parts = [omega(4 * d, k)] if other == i and own < opposite else [1, -1j]
            first, second = (back, forward) if own < opposite else (forward, back)
            ahead = (forward[i] + omega(2 * d, -k) * first[other]) / 2
            behind = (back[i] + omega(2 * d, k) * second[other]) / 2
            rows.append(np.outer(parts, ahead) + np.outer(np.conj(parts), behind))
        return with_norm(phi, np.concatenate(rows))


def even_root(c: Fields, d: int, points: Any) -> None:
    """A root among the vectors that a symmetry fixes: `symmetry` if it is given, or else j → −j."""
    phi = c.complexes("even_phi", (d,))
    if "symmetry" not in c:
        need((phi == phi[-np.arange(d)]).all(), "`even_phi` is not even")
        regular_root(*equations_at(phi, points, True, c.budget))
        return
    symmetry = Symmetry(c, d)
    distance = symmetry.distance(phi, c.budget)
    need(below(distance, 1e-10), "`symmetry` does not fix `even_phi`")
    regular_root(*symmetry.equations_at(phi, points, c.budget), distance)


def primes(number: int) -> Iterator[int]:
    p = 2
    while number > 1:
        p = next((k for k in range(p, isqrt(number) + 1) if number % k == 0), number)
        yield p
        while number % p == 0:
            number //= p


def vanishes(polynomials: Any, d: int) -> bool:
    """Say whether Σ_j polynomial[j]·ω^j = 0, for each polynomial along the last axis.

    The product of the 1 − x^(d/p), over the primes p of d, is 0 at every d-th root of 1 but the
    primitive ones. So the test is whether the polynomial times that is 0 modulo x^d − 1.
    """
    for p in primes(d):
        polynomials = polynomials - np.roll(polynomials, d // p, axis=-1)
    return not np.any(polynomials)


def sum_vanishes(terms: Counter[int], order: int, budget: Budget) -> bool:
    """Make the same test on a sum of a few roots of unity, given how often each exponent occurs."""
    for p in primes(order):
        budget.spend(10 * len(terms))
        moved = {(k + order // p) % order: times for k, times in terms.items()}
        terms = Counter({k: times for k, times in terms.items() if times})
        terms.subtract(moved)
    return not any(terms.values())


def weights(c: Fields, d: int, points: Any) -> None:
    """φ = Σ √p_x·ζ^(k_x)·W_x|e> is a solution, exactly. Each p_x is Σ w_j·cos(2πj/period).

    In the subgroup, an overlap is a sum of weights times roots of unity. Outside it, each term has
    the square roots of two weights, and the terms with the same two must cancel among themselves.
    """
    subgroup, chosen = Subgroup(c, d), c.points("cosets", d)
    differences, count = half_differences(points, d), len(chosen)
    period = int(c.whole("period", (), 1, d)) if "period" in c else d
    order = int(c.whole("order", (), 1, 100 * MAX_D)) if "phases" in c else 1
    phases = c.whole("phases", (count,), 0, order - 1).tolist() if "phases" in c else [0] * count
    rows, common = c.whole("weights", (count, None), -(2**53), 2**53), lcm(2 * d, order)
    need(count and rows.shape[1] <= period, "`weights` does not have 1 to d terms for each coset")
    need(d % period == 0 and common <= 100 * MAX_D, "`period` or `order` does not suit d")
    c.budget.spend(len(differences) * count)
    error = rounding(period, abs(rows.astype(float)).sum(axis=1))
    values = rows @ omega(period, np.arange(rows.shape[1])).real
    need(below(error, values), "a weight is not positive")
    places = {place: i for i, place in enumerate(subgroup.place(chosen).tolist())}
    need(len(places) == count, "two of the `cosets` are equal")
    kinds, xs = np.unique(rows, axis=0, return_inverse=True)[1].ravel().tolist(), chosen.tolist()
    cosines = [[(j * common // period, w) for j, w in enumerate(row) if w] for row in rows.tolist()]
    for v in differences.tolist():
        sums = defaultdict[frozenset[int], Counter[int]](Counter)
        for i, place in enumerate(subgroup.place((chosen + v) % d).tolist()):
            if (other := places.get(place)) is None:
                continue
            k = subgroup.overlap(xs[other], v, xs[i]) * (common // (2 * d))
            k += (phases[i] - phases[other]) * (common // order)
            c.budget.spend(100 + 10 * len(cosines[i]))
            if other != i:
                need("phases" in c, "two of the `cosets` are a difference apart")
                sums[frozenset([kinds[i], kinds[other]])][k % common] += 1
            for (j, w), sign in product(cosines[i] if other == i else [], (1, -1)):
                sums[frozenset()][(k + sign * j) % common] += w
        cancel = all(sum_vanishes(terms, common, c.budget) for terms in sums.values())
        need(cancel, "the weights do not cancel")


# One-way LOCC: no.


def dimension(c: Fields, d: int, points: Any) -> None:
    need(len(points) > d, "there are no more states than dimensions")


def span(a: int, c: int, height: int, d: int) -> Any:
    """Return the points of the subgroup <(a, c), (0, height)>."""
    k, j = np.indices((d // a, d // height), np.int64).reshape(2, -1)
    return np.stack([k * a, k * c % height + j * height], axis=1)


def cosets(c: Fields, d: int, points: Any) -> None:
    """A combination of sums of f = Ff over cosets is always 0, but is below 0 on a solution.

    For the coset y + H, the sum is (|H|/d)·Σ f(u)·cos(2π[u, y]/d) − Σ f(v), where u runs over the
    points that commute with H, and v over the coset. As f(−v) = f(v), half of each v is at −v.
    """
    chosen = c.points("cosets", d)
    multipliers = c.reals("multipliers", (len(chosen),))
    if "subgroups" in c:
        given = c.whole("subgroups", (len(chosen), 2, 2), 0, d).tolist()
    else:
        Subgroup(c, d)
        given = [c.whole("subgroup", (2, 2), 0, d).tolist()] * len(chosen)
    equations = defaultdict[tuple[int, int, int], list[int]](list)
    for i, ((a, slope), (zero, height)) in enumerate(given):
        divides = a and height and not (zero or d % a or d % height or d // a * slope % height)
        need(divides, "one of the `subgroups` is no subgroup")
        equations[a, slope, height].append(i)
    delta = np.array([s * d + t for s, t in all_differences(points, d)], np.int64)
    # Any other point than these has a coefficient that is not positive, or is a difference.
    found, size = [np.zeros((1, 2), np.int64)], 0.0
    for (a, slope, height), own in equations.items():
        negative = chosen[own][multipliers[own] < 0]
        c.budget.spend(a * height + 2 * len(negative) * d * d // (a * height))
        found.append(span(d // height, d * slope // (a * height), d // a, d))
        for y in negative:
            found += [sign * (span(a, slope, height, d) + y) % d for sign in (1, -1)]
        size += 2 * d * max(1, d / (a * height)) * abs(multipliers[own]).sum()
    free = np.stack(np.divmod(np.setdiff1d(np.concatenate(found) @ [d, 1], delta), d), axis=1)
    need(len(free) * len(chosen) <= MAX_ENTRIES, "`cosets` is too large to check")
    c.budget.spend(len(free) * len(chosen))
    rest = np.zeros(len(free))
    for (a, slope, height), own in equations.items():
        commutes = ~(brackets(free, np.array([[a, slope], [0, height]])) % d).any(axis=1)
        terms = commutes[:, None] * omega(d, brackets(free, chosen[own])).real * d / (a * height)
        for sign in (1, -1):
            s, t = np.moveaxis(sign * free[:, None] - chosen[own], 2, 0)
            terms -= ((s % a == 0) & ((t - s // a * slope) % height == 0)) / 2
        rest += terms @ multipliers[own]
    total = rest[0] + rest[1:].clip(0).sum() + rounding(len(chosen), size + d)
    need(below(total, 0), "the sums over cosets give no contradiction")


def subset(c: Fields, d: int, points: Any) -> None:
    """`proof` is a whole certificate of "no" for a part of the set as it is given."""
    inner = Fields(c.raw("proof"), "`proof`", c.budget)
    inner.whole("d", (), d, d)
    own, smaller = c.points("set", d).tolist(), inner.points("set", d).tolist()
    is_inside = len(smaller) < len(own) and all(point in own for point in smaller)
    need(is_inside, "`proof` is not about a proper subset of `set`")
    inner.word("one_way", ["no"])
    certificate(inner)


def blocks(factors: Any, name: str, d: int) -> tuple[Any, float]:
    """Return the h with Σ h·f = Σ_c tr(G_c†·B_c(f)·G_c), and a size that bounds its rounding."""
    j, k = np.indices((d, d))
    sums, size = np.zeros((d, d), complex), 0.0
    for block, pairs in enumerate(list_of(factors, name, 0, 2)):
        g = complex_array(pairs, name, (d, None))
        square = g @ g.conj().T
        size += np.trace(square).real * (1 + g.shape[1] / d)
        np.add.at(sums, ((block - j - k) % d, (k - j) % d), square.T)
    return np.fft.ifft(sums).real, size


def bound(c: Fields, d: int, points: Any) -> None:
    """The sum of f over the differences is at least that of rest·f, and 0 ≤ f ≤ f(0) = 1."""
    need(d <= MAX_DENSE_D, "`y` is too large to check")
    y = c.reals("y", (d, d))
    positive, size = blocks(c.raw("factors"), "factors", d)
    fourier = omega(d, np.outer(range(d), range(d)))
    rest = (fourier @ y.T @ fourier.conj()).real / d - y - positive
    for difference in all_differences(points, d):
        rest[difference] += 1
    # The d² entries: the transform is two sums of d terms, over d. Last is the sum of the entries,
    # whose sizes total less than twice the first if the bound is positive.
    error = rounding(2 * d, 2 * d * abs(y).sum()) + rounding(d, d * d * (1 + size))
    error += rounding(d * d, 2 * abs(rest[0, 0]))
    need(below(error, rest[0, 0] + rest.ravel()[1:].clip(max=0).sum()), "the bound is not positive")


def identity(c: Fields, d: int, points: Any) -> None:
    """<φ|φ>^k + Σ |g|² − Re Σ <φ|W_v|φ>·q_v averages below 1, as no monomial exceeds 1."""
    terms, j = c.whole("terms", (None, None), 0, d - 1), np.arange(d, dtype=np.int64)
    k, odd = divmod(terms.shape[1], 2)
    need(k and not odd, "a row of `terms` is not a point and a monomial")
    count = d ** min(k, 20) + len(terms) * d
    need(count <= 2 * 10**6 and d ** min(k, 20) <= 10**6, "the identity is too large to check")
    c.budget.spend(count * k * k)
    used = {(s, t) for s, t in terms[:, :2].tolist()}
    need(used <= all_differences(points, d), "one of the `terms` is not at a difference")
    # Each part has the indices of conj(φ), those of φ, and the coefficients of its monomials.
    norm = np.indices((d,) * k).reshape(k, -1).T
    parts = [(norm, norm, np.ones(len(norm)))]
    s, t, left, right = terms[:, :1], terms[:, 1], terms[:, 2 : k + 1], terms[:, k + 1 :]
    coefficients = c.complexes("coefficients", (len(terms),))
    x = np.tile(j, len(terms))[:, None]  # <φ|W_v|φ> is Σ_x conj(φ_(x+s))·φ_x·ω^(tx)
    s, t, left, right, values = (np.repeat(a, d, 0) for a in (s, t, left, right, -coefficients))
    parts.append((np.hstack([left, s + x]), np.hstack([right, x]), values * omega(d, t * x[:, 0])))
    error = 0.0
    for each in c.items("squares", 0, 1000) if c.raw("method") == "moments" else []:
        square = Fields(each, "one of the `squares`", c.budget)
        m = square.whole("monomials", (None, k), 0, d - 1)
        bar = square.whole("conjugated", (), 0, k)
        g = square.complexes("factors", (len(m), None))
        square.finish()
        need((count := count + len(m) ** 2) <= 10**7, "the identity is too large to check")
        c.budget.spend(len(m) ** 2 * k * k)
        one, two = (m[index].reshape(len(m) ** 2, k) for index in np.indices((len(m), len(m))))
        sides = np.hstack([one[:, bar:], two[:, :bar]]), np.hstack([one[:, :bar], two[:, bar:]])
        parts.append((*sides, (g.conj() @ g.T).reshape(len(one))))
        error += rounding(g.shape[1], (abs(g).sum(axis=0) ** 2).sum())
    parts += [(right, left, values.conj()) for left, right, values in parts]  # twice the real part
    left, right, values = map(np.concatenate, zip(*parts, strict=True))
    names = np.full(len(values), d ** (2 * k))
    # φ_j → φ_(±j + x) takes solutions to solutions. The least image has an index 0 on the left.
    for sign, origin in product((1, -1), left.T[:, :, None]):
        moved = np.hstack([np.sort(sign * (side - origin) % d) for side in (left, right)])
        names = np.minimum(names, moved @ d ** np.arange(2 * k, dtype=np.int64))
    _, places, counts = np.unique(names, return_inverse=True, return_counts=True)
    total = np.hypot(np.bincount(places, values.real), np.bincount(places, values.imag)).sum()
    error += rounding(int(counts.max()), abs(values).sum() / 2)
    need(below(total / 2 + error, 0.999), "the identity does not hold")


def ppt(c: Fields, d: int, points: Any) -> float:
    """Return a bound on the success of every PPT measurement, and so of every LOCC protocol."""
    n = len(points)
    need(d <= MAX_DENSE_D, "`ppt_factors` is too large to check")
    c.budget.spend(100 * n * d * d)
    best, size = np.full((d, d), -np.inf), 0.0
    for factors, (s, t) in zip(c.items("ppt_factors", n, n), sorted(points.tolist()), strict=True):
        gain, own_size = blocks(factors, "ppt_factors", d)
        gain[s, t] += 1 / n
        best, size = np.maximum(best, gain), size + own_size
    return float(best.sum() + rounding(d, d * d * (d * d + size)))


def separable_dual(c: Fields, d: int, points: Any, level: int, coupling: Any) -> float:
    """Σ_v y(v)·p(v) − p(m_i)/n, less squares of moments, is a positive form in H for each i.

    H holds the moments of the monomials with `level` of the a_j, and conj(b) at the sum of their
    indices. Shifts give all the others. A `coupling`, if there is one, is added to each form.
    """
    n, y = len(points), c.reals("y", (d, d))
    need(d <= 16 if level == 2 else d in (3, 5, 7), "the moments are too large to check")
    place = {a: k for k, a in enumerate(combinations_with_replacement(range(d), level))}
    size, step = len(place), pow(level - 1, -1, d)

    def row(a: tuple[int, ...], b: int) -> int:
        return place[tuple(sorted((j + step * (b - sum(a))) % d for j in a))]

    blocks = []  # the rows of H in each block's entries, whose columns are the transposes
    for k in range(level):
        sides = (combinations_with_replacement(range(d), count) for count in (level - k, k))
        pairs = list(product(*sides))
        for e in range(gcd(level + 1 - 2 * k, d)):
            rows = [[row(a + bar, e - sum(a2) + sum(bar)) for a2, bar in pairs] for a, _ in pairs]
            blocks.append(np.array(rows))
    weighing = np.zeros((d, d, size, size), complex)
    for s, t, *rest in product(range(d), repeat=level + 1):
        own, w = [row((j, *rest), j + s) for j in range(d)], omega(d, -t * np.arange(d))
        weighing[s, t][np.ix_(own, own)] += np.outer(w, w.conj()) / d
    c.budget.spend(weighing.size + n * sum(places.size for places in blocks))
    weighed = np.tensordot(y, weighing, 2)
    weighed_error = rounding(d**level, d**level * (1 + abs(y).sum()))  # in each entry
    if coupling is not None:
        weighed += coupling
        weighed_error += rounding(d**level, 2 * abs(c.complexes("coupling", (size, size))).max())
    for (s, t), own in zip(
        sorted(points.tolist()), c.items("separable_factors", n, n), strict=True
    ):
        slack = weighed - weighing[s, t] / n
        error = weighed_error
        factors = list_of(own, "separable_factors", len(blocks), len(blocks))
        for places, given in zip(blocks, factors, strict=True):
            g = complex_array(given, "separable_factors", (len(places), None))
            np.subtract.at(slack, (places, places.T), g @ g.conj().T)
            error += rounding(g.shape[1] + d**level, (abs(g).sum(axis=0) ** 2).sum())
        need(is_positive_definite(slack, size * error), "the dual solution is not feasible")
    return float(y.sum() + rounding(d * d, 1 + abs(y).sum()))


def one_way_separable(c: Fields, d: int, points: Any) -> float:
    """Return a bound on the success of one message: the separable bound, with a `coupling` M.

    With one message, Σ_i H_i is fixed by the projection P that clears each entry whose row and
    column have different sums of indices, and averages the others over the shifts of all four
    indices. So M − P(M) pairs with Σ_i H_i to 0, and may be added to every outcome's form.
    """
    need(d <= 16, "the moments are too large to check")
    pairs = np.array(list(combinations_with_replacement(range(d), 2)))
    place = np.zeros((d, d), np.int64)
    place[pairs[:, 0], pairs[:, 1]] = place[pairs[:, 1], pairs[:, 0]] = range(len(pairs))
    given = c.complexes("coupling", (len(pairs), len(pairs)))
    hermitian, sums = (given + given.conj().T) / 2, pairs.sum(axis=1) % d
    shifts = (place[tuple(((pairs + shift) % d).T)] for shift in range(d))
    average = sum(hermitian[np.ix_(moved, moved)] for moved in shifts) / d
    bound = separable_dual(c, d, points, 2, hermitian - average * (sums[:, None] == sums))
    need(below(bound, 1) and rounded_up(bound) < 1, "the bound is not below 1")
    return rounded_up(bound)


Check = Callable[[Fields, int, Any], float | None]
YES: dict[str, Check] = {
    "detector": detector,
    "commuting": commuting,
    "small_group": small_group,
    "root": root,
    "even_root": even_root,
    "weights": weights,
    "search": search,
}
NO: dict[str, Check] = {
    "dimension": dimension,
    "cosets": cosets,
    "subset": subset,
    "linear_bound": bound,
    "semidefinite_bound": bound,
    "moments": identity,
    "polynomial": identity,
    "one_way_separable": one_way_separable,
}


def one_way_error(method: str, n: int) -> float:
    """Bound the chance that the protocol of a one-way yes errs. It is 0 for a proof.

    A `search` is a reply in which Alice keeps one dimension, with n² overlaps below 2e-12 each.
    """
    return 2e-12 * n * n if method == "search" else 0.0


# LOCC in any number of rounds. A check of "yes" returns a bound on its protocol's chance of error,
# which is 0 for a proof. A check of "no" returns a bound on the chance of success, or else 1.


def reduction(c: Fields, d: int, points: Any) -> float:
    """Measuring the GPM at (d/p)·line keeps the states distinct, and every part is a yes."""
    p = int(c.whole("prime", (), 2, d))
    need(d % p == 0 and all(p % k for k in range(2, isqrt(p) + 1)), "`prime` is no prime of d")
    u, slope = c.whole("line", (2,), 0, p - 1).tolist()
    need(u == 1 or (u, slope) == (0, 1), "`line` is neither (0, 1) nor (1, c)")
    s, t = ((slope * points[:, 0] - points[:, 1]) % d, points[:, 0]) if u else points.T
    smaller = np.stack([s // p, t % (d // p)], axis=1)
    parts = [smaller[s % p == residue] for residue in np.unique(s % p)]
    need(all(len(np.unique(part, axis=0)) == len(part) for part in parts), "two states merge")
    parts = [part for part in parts if len(part) > 1]
    proofs = zip(c.items("parts", len(parts), len(parts)), parts, strict=True)
    errors = [two_way(proof, "yes", d // p, part, c.budget)[1] for proof, part in proofs]
    return max(errors, default=0.0)


def exact_reply(c: Fields, d: int, points: Any) -> float:
    """Bob's weights add up alike on each eigenvector, and each row leaves orthogonal states."""
    subgroup, kept = Subgroup(c, d), c.points("cosets", d)
    rows = c.whole("bob_weights", (None, d), 0, 2**31 - 1)
    c.budget.spend((rows.size + 1000) * len(points) ** 2)
    need(0 < len(kept) == len(set(subgroup.place(kept).tolist())), "`cosets` repeats")
    totals = rows.sum(axis=0)
    need(totals.min() == totals.max() > 0, "Bob's vectors are not a measurement")
    for one, other in combinations(points, 2):
        own, theirs = rows[:, subgroup.place(kept + one)], rows[:, subgroup.place(kept + other)]
        if subgroup.place(other - one):
            need(not (own * theirs).any(), "two states are confused")
        else:
            polynomials = np.zeros((d, len(rows)), object)
            exponents = brackets(kept, (other - one)[None]).ravel() % d
            np.add.at(polynomials, exponents, own.T.astype(object))
            need(vanishes(polynomials.T, d), "the weights do not cancel")
    return 0.0


def pair_reply(c: Fields, d: int, points: Any) -> float:
    """Positive effects add up to a multiple of I, and each leaves at most two orthogonal states.

    An entry is its coefficients of the powers of exp(2πi/N). The limits prevent overflow.
    """
    kept = c.whole("kept_exactly", (d, None, None), -100, 100)
    order = kept.shape[2]
    effects = c.whole("effects", (None, d, d, order), -(10**6), 10**6)
    kernels = c.whole("kernels", (len(effects), d, d, order), -(10**6), 10**6)
    sizes = 0 < order <= 24 and order % d == 0 and kept.shape[1] <= d and 0 < len(effects) <= 64
    need(sizes, "the reply is empty or too large")
    c.budget.spend(len(effects) * (len(points) + 3) * d**3 * order**2)
    powers = np.arange(order)

    def is_zero(entries: Any) -> bool:
        return vanishes(entries, order)

    def times(a: Any, b: Any) -> Any:
        return np.einsum("ijk,jmkl->iml", a, b[:, :, powers - powers[:, None]])

    def adjoint(a: Any) -> Any:
        return a.swapaxes(0, 1)[:, :, -powers]

    total = effects.sum(axis=0)
    complete = is_zero(total - np.eye(d, dtype=np.int64)[:, :, None] * total[0, 0])
    need(complete and not is_zero(total) and not is_zero(kept), "`effects` is no measurement")
    moved = [
        np.roll([np.roll(row, t * j * order // d, axis=1) for j, row in enumerate(kept)], s, axis=0)
        for s, t in points.tolist()
    ]
    for effect, kernel in zip(effects, kernels, strict=True):
        own, null = effect @ omega(order, powers), kernel @ omega(order, powers)
        error = rounding(d + order, abs(effect).sum() + float(abs(kernel).sum()) ** 2)
        exact = is_zero(effect - adjoint(effect)) and is_zero(times(effect, kernel))
        definite = is_positive_definite(own + null @ null.conj().T, error)
        need(exact and definite, "an effect is not positive")
        left = [each for each in moved if not is_zero(times(effect, each))]
        need(len(left) <= 2, "an effect leaves more than two states")
        for one, other in combinations(left, 2):
            need(is_zero(times(adjoint(one), times(effect, other)).trace()), "two states overlap")
    return 0.0


def reply(c: Fields, d: int, points: Any) -> float:
    """The chance of error is at most 2‖Σ b·b† − I‖ plus the overlaps of what Alice is left with."""
    kept, given = c.complexes("kept", (d, None)), c.complexes("bob", (None, d))
    (s, t), n = c.whole("orbit", (2,), 0, d - 1).tolist(), len(points)
    order, size = d // gcd(s, t, d), np.linalg.norm(kept)
    need(below([0.1, size], [size, 100]) and kept.shape[1] <= d, "`kept` is empty or too large")
    need(len(given) * order >= d, "Bob has fewer than d vectors")
    need(len(given) * order * n * max(n, d) <= 10**7, "`bob` is too large to check")
    c.budget.spend(len(given) * order * n * (n + d) * kept.shape[1])
    bob = np.hstack([weyl(k * s, k * t % d, given.T) for k in range(order)]) / order**0.5
    left = [bob.conj().T @ weyl(x, y, kept / size) for x, y in points.tolist()]
    overlaps = sum(abs((a * b.conj()).sum(axis=1)).sum() for a, b in permutations(left, 2))
    error = 2 * np.linalg.norm(bob @ bob.conj().T - np.eye(d)) + overlaps
    # If that is small then Σ|b_k|² ≈ d, which bounds each sum of products above.
    error += rounding(2 * d, 2 * d * n * n) + rounding(bob.shape[1], 2 * d)
    need(below(error, 1e-8), "the reply's chance of error is not below 1e-8")
    return float(error)


def isometries(turn: Fields, states: Any) -> Any:
    """Return a turn's matrix V for each history. Nothing about them is trusted.

    A turn may leave them out if the other party has one dimension left, so that each state is a
    vector u_i. V is then the square-root measurement: A·B†, where A·Σ·B† has the rows u_i†.
    """
    histories, n, own, other = states.shape
    if "isometries" in turn:
        given = turn.items("isometries", histories, histories)
        rows = len(list_of(given[0], "isometries", 1, 10**6))
        return np.array([complex_array(matrix, "isometries", (rows, own)) for matrix in given])
    need(other == 1, "the field `isometries` is missing")
    turn.budget.spend(states.size * min(n, own))
    try:
        left, _, right = np.linalg.svd(states[..., 0].conj(), full_matrices=False)
    except np.linalg.LinAlgError:
        raise Refused("the square-root measurement could not be computed") from None
    return left @ right


def played(c: Fields, d: int, points: Any) -> Any:
    """Play a `protocol`, and return a lower bound on the chance that it names each state.

    Alice keeps R, so the state i becomes W_i·R / ‖R‖, whose rows are Bob's. Each turn has a matrix
    V for each history of outcomes so far, with a block of rows for each of its own outcomes. V is
    divided by a bound on its norm, so that its blocks are part of a measurement.
    """
    kept, n = c.complexes("kept", (d, None)), len(points)
    size = np.linalg.norm(kept)
    need(below([0.1, size], [size, 100]), "`kept` is empty or too large")
    c.budget.spend(n * kept.size)
    # The axes are the history, the state, the party whose turn it is, and the other party.
    states = np.array([[weyl(s, t, kept / size) for s, t in sorted(points.tolist())]])
    error = rounding(kept.size, 1)  # in the length of each state, over all histories together
    for each in c.items("turns", 1, MAX_TURNS):
        turn = Fields(each, "one of the `turns`", c.budget)
        outcomes, v = int(turn.whole("outcomes", (), 1, 10**6)), isometries(turn, states)
        turn.finish()
        (histories, rows, own), other = v.shape, states.shape[3]
        need(rows % outcomes == 0, "the rows of an isometry do not split among its `outcomes`")
        need(histories * n * rows * other <= MAX_ENTRIES, "the protocol is too large to check")
        c.budget.spend(histories * n * rows * other + v.size * min(rows, own) // 100)
        tall = v if rows >= own else v.swapaxes(1, 2)  # it has the same norm
        gram = tall.conj().swapaxes(1, 2) @ tall
        excess = np.linalg.norm(gram - np.eye(min(rows, own)), axis=(1, 2))  # ‖V‖² ≤ 1 + excess
        excess += rounding(v[0].size, 1 + excess + np.linalg.norm(v, axis=(1, 2)) ** 2)
        after = (v / np.sqrt(1 + excess)[:, None, None])[:, None] @ states
        after = after.reshape(histories, n, outcomes, rows // outcomes, other)
        states = after.transpose(0, 2, 1, 4, 3).reshape(histories * outcomes, n, other, -1)
        error += rounding(own, min(rows, own) ** 0.5)
    need(outcomes == n, "the last turn does not have an outcome for each state")
    right = np.einsum("hiiab->ihab", states.reshape(-1, n, *states.shape[1:]))
    chances = (abs(right) ** 2).sum(axis=(1, 2, 3)) - 3 * error - rounding(right[0].size, 1)
    need(below(chances, 1), "the protocol's chances are not numbers")
    return chances


def protocol(c: Fields, d: int, points: Any) -> float:
    """The protocol names each state wrongly less often than 1e-8."""
    error = 1 - played(c, d, points).min()
    need(below(error, 1e-8), "the protocol's chance of error is not below 1e-8")
    return float(error)


def too_many(c: Fields, d: int, points: Any) -> float:
    dimension(c, d, points)
    return d / len(points)


def first_move(c: Fields, d: int, points: Any) -> float:
    """There are d states, and Σ_i ω^[v, m_i] vanishes at no v but differences."""
    need(len(points) == d, "the number of states is not d")
    differences, indicator = all_differences(points, d), np.zeros((d, d))
    indicator[-points[:, 1], points[:, 0]] = 1
    # The transform has the sum for each v. One that is this far from 0 needs no exact test.
    for v in np.argwhere(~(abs(np.fft.fft2(indicator)) > 1e-6)):
        if tuple(v.tolist()) not in differences:
            c.budget.spend(1000)
            exponents = brackets(v[None], points).ravel() % d
            need(not vanishes(np.bincount(exponents, minlength=d), d), "a point is free")
    return 1.0


def separable(c: Fields, d: int, points: Any) -> float:
    return separable_dual(c, d, points, int(c.whole("level", (), 2, 3)), None)


def two_way_subset(c: Fields, d: int, points: Any) -> float:
    smaller = distinct_points(c, "subset", d)
    is_inside = set(map(tuple, smaller.tolist())) < set(map(tuple, points.tolist()))
    need(is_inside, "`subset` is no proper subset")
    bound = two_way(c.raw("proof"), "no", d, smaller, c.budget)[1]
    return min(1.0, 1 - (1 - bound) * len(smaller) / len(points) + rounding(4, 1))


TWO_WAY: dict[str, dict[str, Callable[[Fields, int, Any], float]]] = {
    "yes": {
        "reduction": reduction,
        "exact_reply": exact_reply,
        "pair_reply": pair_reply,
        "reply": reply,
        "protocol": protocol,
    },
    "no": {
        "dimension": too_many,
        "first_move": first_move,
        "ppt": ppt,
        "separable": separable,
        "subset": two_way_subset,
    },
}
LOCC_METHODS = dict.fromkeys(["exact_reply", "pair_reply", "protocol"], "reply")
"""The `locc_method` for each two-way method that records do not call by its own name."""


def two_way(evidence: Any, verdict: str, d: int, points: Any, budget: Budget) -> tuple[str, float]:
    """Check a proof of a verdict. Return its `locc_method`, and its bound on error or success."""
    c, checks = Fields(evidence, "a two-way proof", budget), TWO_WAY[verdict]
    method = c.word("method", [*checks, *(YES if verdict == "yes" else ())])
    image = mapped(c, points, d, signs=(1, -1))
    if method in checks:
        value = checks[method](c, d, image)
    else:
        YES[method](c, d, image)
        method, value = "one_way", one_way_error(method, len(points))
    if verdict == "no":
        need(below(value, 2), "the bound is not below 1")
        value = rounded_up(value)
    need(below(value, 1) or method not in ("ppt", "separable"), "the bound is not below 1")
    c.finish()
    return LOCC_METHODS.get(method, method), value


# The chance of success, with equal priors.


def lower_end(evidence: Any, question: str, d: int, points: Any, budget: Budget) -> float:
    """Return the chance of success that a protocol reaches, rounded down to six decimals."""
    c = Fields(evidence, "the evidence for a chance of success", budget)
    method, image = c.word("method", ["protocol", "subset"]), mapped(c, points, d, signs=(1, -1))
    if method == "protocol":
        need(question == "locc" or len(c.items("turns", 1, MAX_TURNS)) == 1, "Bob replies")
        chance = rounded_down(float(played(c, d, image).mean() - rounding(len(image), 1)))
    else:  # telling k of the n states apart without fail succeeds k times in n
        smaller = distinct_points(c, "subset", d)
        need(set(map(tuple, smaller.tolist())) <= set(map(tuple, image.tolist())), "no subset")
        inner = Fields(c.raw("proof"), "`proof`", budget)
        inner.word("method", ["detector"])
        detector(inner, d, smaller)
        inner.finish()
        chance = len(smaller) * 10**6 // len(image) / 1e6
    c.finish()
    return chance


def upper_end(evidence: Any, question: str, d: int, points: Any, budget: Budget) -> float:
    """Return the bound on the chance of success that a dual solution proves."""
    if question == "locc":
        return two_way(evidence, "no", d, points, budget)[1]
    c = Fields(evidence, "the evidence for `one_way_bound`", budget)
    c.word("method", ["one_way_separable"])
    bound = one_way_separable(c, d, mapped(c, points, d, signs=(1, -1)))
    c.finish()
    return bound


def success_lines(c: Fields, d: int, points: Any, ends: dict[str, float]) -> list[str]:
    """Check the stated intervals, given the `ends` that the verdicts prove by themselves."""
    for question in ("one_way", "locc"):
        for end, check, best in (("success", lower_end, max), ("bound", upper_end, min)):
            name = f"{question}_{end}"
            if f"{name}_proof" in c:
                proved = check(c.raw(f"{name}_proof"), question, d, points, c.budget)
                ends[name] = best(ends[name], proved)
    ends["locc_success"] = max(ends["locc_success"], ends["one_way_success"])
    ends["one_way_bound"] = min(ends["one_way_bound"], ends["locc_bound"])
    lines, stated = [], {"locc_bound": 1.0}  # a verdict has no `locc_bound` if it would be 1
    stated |= {name: float(c.reals(name, ())) for name in ends if name in c or name not in stated}
    for question, words in (("one_way", "one message"), ("locc", "any number of messages")):
        lower, upper = stated[f"{question}_success"], stated[f"{question}_bound"]
        need(0 <= lower <= ends[f"{question}_success"], f"`{question}_success` does not follow")
        need(ends[f"{question}_bound"] <= upper <= 1, f"`{question}_bound` does not follow")
        lines.append(
            f"with {words}, the best chance of success is proved to be from {lower} to {upper}"
        )
    if stated["locc_success"] > stated["one_way_bound"]:
        lines.append("so a reply is proved to help")
    return lines


# Evidence by itself, as the catalogue's solvers propose it.


@contextmanager
def checking() -> Iterator[None]:
    """Let an overflow pass without a warning, since `below` refuses what comes of it."""
    try:
        with np.errstate(all="ignore"):
            yield
    except RecursionError:
        raise Refused("its proofs nest too deep") from None


def check_evidence(evidence: Any, question: str, answer: str, d: int, gpms: Any) -> float:
    """Check evidence that "one_way" or "locc" has this answer for a set, or raise Refused.

    For a yes, return a bound on the protocol's chance of error, which is 0 for a proof. For a no,
    return a bound on the chance of success, which is 1 if the evidence gives none.
    """
    points, budget = np.array(gpms, np.int64), Budget(evidence)
    with checking():
        if question == "locc":
            return two_way(evidence, answer, d, points, budget)[1]
        c, checks = Fields(evidence, "the evidence", budget), YES if answer == "yes" else NO
        method = c.word("method", list(checks))
        bound = checks[method](c, d, points)
        c.finish()
        return one_way_error(method, len(points)) if answer == "yes" else bound or 1.0


def check_success(evidence: Any, question: str, d: int, gpms: Any) -> float:
    """Return the chance of success that a protocol for "one_way" or "locc" reaches, or raise."""
    with checking():
        return lower_end(evidence, question, d, np.array(gpms, np.int64), Budget(evidence))


# Whole files.


def two_way_lines(c: Fields, d: int, points: Any, method: str, ends: dict[str, float]) -> list[str]:
    """Return what a certificate shows about any number of rounds, and note that in `ends`."""
    verdict = c.word("locc", ["yes", "no"])
    if "locc_proof" in c:
        name, value = two_way(c.raw("locc_proof"), verdict, d, points, c.budget)
    elif verdict == "no":
        name, value = "dimension", too_many(c, d, points)
    else:
        need(method in YES, "the field `locc_proof` is missing")
        name, value = "one_way", one_way_error(method, len(points))
    c.word("locc_method", [name])
    ends |= {"locc_success": 1 - value} if verdict == "yes" else {"locc_bound": rounded_up(value)}
    if verdict == "yes" and value:
        error = f"errs with probability below {1.1 * value:.1e}"
        return [f"two-way LOCC: yes, only numerically: the protocol by {name} {error}"]
    lines = [f"two-way LOCC: {verdict}, proved by {name}"]
    if verdict == "no" and value < 1:
        lines.append(f"no LOCC protocol succeeds more often than {rounded_up(value)}")
    return lines


def certificate(c: Fields) -> list[str]:
    """Return what a certificate shows, in words."""
    d = int(c.whole("d", (), 2, MAX_D))
    points = distinct_points(c, "set", d)
    verdicts = (
        dict.fromkeys(YES, "yes") | dict.fromkeys([*NO, "two_way"], "no") | {"none": "unknown"}
    )
    method, verdict = c.word("method", list(verdicts)), c.word("one_way", ["yes", "no", "unknown"])
    need(verdicts[method] == verdict, f'the method {method} does not show "{verdict}"')
    if verdict == "yes" and "phi" in c:  # it gives the protocol; the method's evidence is the proof
        vector(c, d, points)
    image = mapped(c, points, d)  # evidence that comes with a map is about the set's image
    ends = {"one_way_success": 0.0, "one_way_bound": 1.0, "locc_success": 0.0, "locc_bound": 1.0}
    if method not in ("two_way", "none"):
        (YES | NO)[method](c, d, image)
    elif method == "two_way" or "locc" in c or "locc_success" not in c:
        c.word("locc", ["no"] if method == "two_way" else ["yes"])  # that is all that it shows
    if verdict == "yes":
        ends["one_way_success"] = 1 - one_way_error(method, len(points))
    how = {"search": "only numerically", "none": "not shown"}.get(method, f"proved by {method}")
    lines = [f"one-way LOCC: {verdict}, {how}, for {points.tolist()} with d = {d}"]
    if "locc" in c:
        lines += two_way_lines(c, d, points, method, ends)
    if "ppt_bound" in c:
        stated = float(c.reals("ppt_bound", ()))
        need(below(ppt(c, d, image), stated) and stated <= 1, "`ppt_bound` does not follow")
        lines.append(f"no LOCC protocol succeeds more often than {stated}")
        ends["locc_bound"] = min(ends["locc_bound"], stated)
    if "locc_success" in c:
        lines += success_lines(c, d, points, ends)
    c.finish()
    return list(dict.fromkeys(lines))


def witness(c: Fields) -> list[str]:
    """Return what a witness shows, in words.

    U and V are checked to 1e-9. Exact ones exist if the pairing of the differences extends to an
    isomorphism that keeps brackets (arXiv:2303.13304v3, Theorem 1), which is checked in integers.
    """
    u = c.complexes("U", (None, None))
    d = len(u)
    need(2 <= d <= MAX_DENSE_D and u.shape == (d, d), "`U` is not a square matrix within the limit")
    v = c.complexes("V", (d, d))
    first, second = distinct_points(c, "A_pairs", d), distinct_points(c, "B_pairs", d)
    need(len(first) == len(second), "`A_pairs` and `B_pairs` differ in length")
    c.finish()
    for name, matrix in (("U", u), ("V", v)):
        need(below(abs(matrix @ matrix.conj().T - np.eye(d)), 1e-9), f"`{name}` is not unitary")
    for (s, t), b in zip(first.tolist(), second.tolist(), strict=True):
        # U·A is the transpose of X^-s Z^t·Uᵀ, up to a phase. It must be B·V†, up to a phase.
        left, right = weyl(-s, t, u.T).T, weyl(b[0], b[1], v.conj().T)
        phase = np.exp(1j * np.angle(np.vdot(right, left)))
        need(below(abs(left - phase * right), 1e-9), f"U A V is not B for A = {[s, t]}")
    x, y = (first - first[0]) % d, (second - second[0]) % d
    isomorphic = group_order(x, d) == group_order(y, d) == group_order(np.hstack([x, y]), d)
    need(isomorphic and not ((brackets(x, x) - brackets(y, y)) % d).any(), "the sets differ")
    sets = f"{first.tolist()} and {second.tolist()} with d = {d}"
    return [f"equivalent, proved, for {sets}", "U and V are unitary and U A V = B, to within 1e-9"]


def shown(contents: Any) -> list[str]:
    """Return what a certificate or a witness shows, or raise Refused."""
    c = Fields(contents, "the file", Budget(contents))
    with checking():
        return witness(c) if "U" in c else certificate(c)


def holds(contents: Any) -> bool:
    """Say whether a certificate's or a witness's evidence shows what it claims."""
    try:
        shown(contents)
    except Refused:
        return False
    return True


# The three formats. Each is read into the form that JSON has, with arrays for nested lists.


def unambiguous(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    need(len(dict(pairs)) == len(pairs), "a field is given twice")
    return dict(pairs)


def from_json(text: str | bytes) -> Any:
    return json.loads(text, object_pairs_hook=unambiguous)


def with_pairs(array: Any) -> Any:
    return np.stack([array.real, array.imag], axis=-1)


def from_npy(data: bytes) -> Any:
    """Return one field of a NumPy archive. A field that is no rectangular array is JSON text."""
    stream, layout = io.BytesIO(data), np.lib.format
    need(layout.read_magic(stream) == (1, 0), "an array has an unknown format")
    shape, _, kind = layout.read_array_header_1_0(stream)
    need(prod(size or 1 for size in shape) <= len(data), "an array is larger than its file")
    need(kind.kind in "iufcU", "an array holds neither numbers nor text")
    array = np.load(io.BytesIO(data), allow_pickle=False)
    if kind.kind == "c":
        return with_pairs(array)
    value = array if array.ndim else array.item()
    return from_json(value) if type(value) is str and value.startswith(("[", "{")) else value


def from_npz(data: bytes) -> Any:
    archive = zipfile.ZipFile(io.BytesIO(data))
    parts = archive.infolist()
    need(sum(part.file_size for part in parts) <= MAX_BYTES, "it unpacks to too much")
    return unambiguous(
        [(p.filename.removesuffix(".npy"), from_npy(archive.read(p))) for p in parts]
    )


MAT_NUMBERS = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8"}
MAT_NUMBERS |= {12: "i8", 13: "u8", 16: "u1", 17: "u2", 18: "u4"}
MAT_COMPRESSED, MAT_CELL, MAT_STRUCT, MAT_TEXT = 15, 1, 2, 4
# MATLAB gives every array two axes and holds integers as reals, so a field's name says its form.
SCALAR_FIELDS = {"d", "conjugated", "ppt_bound", "prime", "level", "outcomes", "period", "order"}
SCALAR_FIELDS |= {"one_way_success", "one_way_bound", "locc_success", "locc_bound"}
VECTOR_FIELDS = {"shift", "multipliers", "phi", "even_phi", "coefficients", "line", "orbit"}
VECTOR_FIELDS |= {"phases"}
COMPLEX_FIELDS = {"phi", "even_phi", "alice", "coefficients", "factors", "ppt_factors", "U", "V"}
COMPLEX_FIELDS |= {"kept", "bob", "separable_factors", "coupling", "isometries"}


def mat_elements(data: memoryview) -> Iterator[tuple[int, memoryview]]:
    """Yield the type and the bytes of each data element of a MAT-file."""
    while data:
        kind, size = struct.unpack_from("<II", data)
        if kind >> 16:  # a small element shares its eight bytes with its tag
            yield kind & 0xFFFF, data[4 : 4 + (kind >> 16)]
            size = 0
        else:
            need(8 + size <= len(data), "it is cut short")
            yield kind, data[8 : 8 + size]
        data = data[8 + size + (0 if kind == MAT_COMPRESSED else -size % 8) :]


def mat_field(matrix: memoryview, name: str = "") -> tuple[str, Any]:
    """Return the name and the value of a MATLAB array. One inside another is given its name."""
    (_, flags), (_, sizes), (_, own_name), *parts = mat_elements(matrix)
    name, kind = name or bytes(own_name).decode(), flags[0]
    if kind == MAT_CELL:
        return name, [mat_field(cell, name)[1] for _, cell in parts]
    if kind == MAT_STRUCT:
        (_, width), (_, names), *values = parts
        (step,) = struct.unpack("<i", width)
        keys = [
            bytes(names[k : k + step]).rstrip(b"\0").decode() for k in range(0, len(names), step)
        ]
        fields = zip(keys, values, strict=True)
        return name, unambiguous([mat_field(value, key) for key, (_, value) in fields])
    real, *imaginary = (np.frombuffer(part, f"<{MAT_NUMBERS[code]}") for code, part in parts)
    if kind == MAT_TEXT:
        return name, "".join(map(chr, real))
    need(6 <= kind <= 15, f"{name!a:.40} is no array of numbers")
    array = real + 1j * imaginary[0] if imaginary else real.astype(float)
    if not array.size:
        return name, []
    array = array.reshape(np.frombuffer(sizes, "<i4"), order="F")
    if name in SCALAR_FIELDS | VECTOR_FIELDS and array.ndim == 2 and 1 in array.shape:
        array = array.reshape(() if name in SCALAR_FIELDS and array.size == 1 else -1)
    if name in COMPLEX_FIELDS or imaginary:
        return name, with_pairs(array)
    is_whole = (abs(array) <= 2**53).all() and (array == array.round()).all()
    return name, array.astype(np.int64) if is_whole else array


def from_mat(data: bytes) -> Any:
    need(data[124:128] == b"\0\1IM", "only little-endian MAT-files of version 5 to 7 are read")
    fields, bytes_left = [], MAX_BYTES
    for kind, contents in mat_elements(memoryview(data)[128:]):
        if kind == MAT_COMPRESSED:
            unpacked = zlib.decompressobj().decompress(contents, bytes_left)
            need((bytes_left := bytes_left - len(unpacked)) > 0, "it unpacks to too much")
            _, contents = next(mat_elements(memoryview(unpacked)))
        fields.append(mat_field(contents))
    return unambiguous(fields)


def loaded(name: str) -> Any:
    """Return the contents of a file, whose format is known by its first bytes."""
    data = bytearray()
    try:
        with Path(name).open("rb") as file:  # in pieces, as one read would reserve the whole limit
            while len(data) <= MAX_BYTES and (piece := file.read(2**20)):
                data += piece
    except OSError as error:
        raise Refused(f"it cannot be read: {error.strerror}") from None
    need(len(data) <= MAX_BYTES, f"it has more than {MAX_BYTES:,} bytes")
    formats = {b"PK": (from_npz, "NumPy archive"), b"MA": (from_mat, "MAT-file")}
    reader, kind = formats.get(bytes(data[:2]), (from_json, "JSON file"))
    try:
        return reader(bytes(data))
    except (Refused, MemoryError):
        raise
    except Exception as error:  # a damaged file can make a reader raise anything
        raise Refused(f"it is not a sound {kind} ({str(error)!a:.100})") from None


def report(name: str) -> tuple[bool, list[str]]:
    """Return whether a file holds, and what it shows or why it shows nothing."""
    try:
        return True, shown(loaded(name))
    except Refused as reason:
        return False, [f"REFUSED: {reason}"]
    except MemoryError:
        return False, ["NOT CHECKED: the computer ran out of memory"]


def index_rows(path: Path) -> list[dict[str, str]]:
    """Return the rows of a folder's index."""
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            rows = list(csv.DictReader(file, restval=""))
    except (OSError, UnicodeError, csv.Error) as error:
        raise Refused(f"it cannot be read ({str(error)!a:.100})") from None
    needed = {"file", "d", "set", "one_way", "one_way_exact", "locc", "locc_exact"}
    need(all(needed <= row.keys() for row in rows), "it lacks some of the columns of an index")
    return rows


def bears_out(row: dict[str, str], lines: list[str]) -> bool:
    """Say whether what a certificate shows is what its row of an index says, about that set."""
    points = []
    for element in row["set"].split(","):
        if not (found := re.fullmatch(r"I|(X(?:\^(\d{1,7}))?)?(Z(?:\^(\d{1,7}))?)?", element)):
            return False
        points.append([int(found[k + 1] or 1) if found[k] else 0 for k in (1, 3)])
    for question, words in (("one_way", "one-way"), ("locc", "two-way")):
        is_proved = row[f"{question}_exact"].lower() != "false"
        claim = f"{words} LOCC: {row[question]}, {'proved' if is_proved else 'only numerically'}"
        if row[question] != "unknown" and not any(line.startswith(claim) for line in lines):
            return False
    return bool(lines) and lines[0].endswith(f"for {points} with d = {row['d']}")


Report = tuple[str, bool, list[str]]


def reports(name: str, check: Callable[[str], tuple[bool, list[str]]] = report) -> Iterator[Report]:
    """Report on a file, or on each file in a folder. Those must match its index, if it has one."""
    folder = Path(name)
    if not folder.is_dir():
        yield name, *check(name)
        return
    index, rows = folder / "index.csv", []
    try:
        rows = index_rows(index) if index.exists() else []
    except Refused as reason:
        yield str(index), False, [f"REFUSED: {reason}"]
    present = {path.name for path in folder.glob("*") if path.suffix in (".json", ".npz", ".mat")}
    for row in rows:
        held, lines = False, ["REFUSED: the index lists it, but it is not in the folder"]
        if row["file"] in present:
            held, lines = check(str(folder / row["file"]))
        elif not row["file"] and row["one_way"] == row["locc"] == "unknown":
            continue
        if held and not bears_out(row, lines):
            held, lines = False, [*lines, "REFUSED: that is not what its row of the index says"]
        yield str(folder / (row["file"] or f"(the file for {row['set']})")), held, lines
    for other in sorted(present - {row["file"] for row in rows}):
        yield str(folder / other), *check(str(folder / other))
    if not (present or rows):
        yield name, False, ["REFUSED: this folder has no certificates"]


def expanded(names: list[str]) -> list[str]:
    """Replace each pattern, such as *.json, by the files that match it. Windows's shells do not."""
    return [
        match
        for name in names
        for match in (not os.path.lexists(name) and sorted(glob.glob(name))) or [name]  # noqa: PTH207
    ]


def tally(outcomes: list[bool]) -> str:
    """Sum up the reports on a folder."""
    return f"Checked: {len(outcomes):,}. Refused: {outcomes.count(False):,}."


def main(arguments: list[str]) -> int:
    """Say what each file proves."""
    parser = argparse.ArgumentParser(description=__doc__.split("\n\nThis is")[0])
    parser.add_argument(
        "files", metavar="FILE", nargs="+", help="a certificate, a witness or a folder"
    )
    if isinstance(sys.stdout, io.TextIOWrapper):  # a file's name may have any letters
        encoding = sys.stdout.encoding if sys.stdout.isatty() else "utf-8"
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")
    names, outcomes = expanded(parser.parse_args(arguments).files), []
    for name, held, lines in (found for given in names for found in reports(given)):
        outcomes.append(held)
        for line in lines:
            print(f"{name}: {line}")
    if any(map(os.path.isdir, names)):
        print(tally(outcomes))
    return int(not all(outcomes))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
