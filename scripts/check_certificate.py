"""Check certificates of gpm-catalog with NumPy alone: python check_certificate.py FILE ...

It shares no code with the catalogue. docs/distinguishability.md gives the argument behind each
check. The exit status is 0 only if every certificate holds.
"""

import json
import sys
from itertools import product
from math import gcd
from pathlib import Path
from typing import Any

import numpy as np

ULP = 2.0**-50
"""Eight times the error of one rounded operation."""

Gaps = set[tuple[int, int]]


def need(condition: Any) -> None:
    """Refuse the certificate unless the condition holds."""
    if not condition:
        raise ValueError


def whole(values: Any) -> Any:
    """Return an array of integers, small enough that products of two do not overflow."""
    array = np.asarray(values)
    need(array.dtype.kind == "i" and (abs(array.astype(float)) < 2**31).all())
    return array.astype(np.int64)


def complexes(pairs: Any) -> Any:
    return np.asarray(pairs, float) @ [1, 1j]


def omega(d: int, powers: Any) -> Any:
    return np.exp(2j * np.pi * (powers % d) / d)


def weyl(s: int, t: int, phi: Any) -> Any:
    """Return X^s Z^t φ."""
    return np.roll(omega(len(phi), t * np.arange(len(phi), dtype=np.int64)) * phi, s)


def differences(points: Any, d: int) -> Gaps:
    return {(s, t) for p in points for s, t in ((points - p) % d).tolist() if s or t}


def mapped(c: Any, d: int, gaps: Gaps) -> Gaps:
    """Return the differences after the certificate's map, if a unitary realises that map."""
    (p, q), (r, u) = whole(c["matrix"]).tolist()
    spanning = (whole(c["set"]) - c["set"][0]).tolist()
    m = d // gcd(d, *(s * y - t * x for (s, t), (x, y) in product(spanning, repeat=2)))
    need(gcd(p * u - q * r, d) == 1)
    need((p * u - q * r - 1) % m == 0)
    return {((p * s + q * t) % d, (r * s + u * t) % d) for s, t in gaps}


def vector(c: Any, d: int, gaps: Gaps) -> None:
    """φ is a unit vector whose overlaps are all below 1e-12. Alone, this is no proof."""
    phi = complexes(c["phi"]).reshape(d)
    need(abs(np.vdot(phi, phi) - 1) < 1e-12)
    need(all(abs(np.vdot(phi, weyl(s, t, phi))) < 1e-12 for s, t in gaps))


def blocks(factors: Any, d: int) -> tuple[Any, float]:
    """Return the function of (s, t) that pairs with f as G·G† does with B_c(f), and its size."""
    j, total, size = np.arange(d), np.zeros((d, d)), 0.0
    for block, pairs in enumerate(factors):
        square = complexes(pairs) @ complexes(pairs).conj().T
        size += np.trace(square).real * (1 + len(pairs[0]) / d)
        for s in range(d):
            k = (block - s - j) % d
            total[s] += (omega(d, np.outer(j, k - j)) @ square[k, j]).real / d
    return total, size


def bound(c: Any, d: int, gaps: Gaps) -> None:
    """The sum of f over the differences is at least that of rest·f, and 0 ≤ f ≤ f(0) = 1."""
    y, fourier = np.array(c["y"], float).reshape(d, d), omega(d, np.outer(range(d), range(d)))
    positive, size = blocks(c["factors"], d)
    rest = (fourier @ y.T @ fourier.conj()).real / d - y - positive
    rest[tuple(np.array(list(gaps), int).reshape(-1, 2).T)] += 1
    rounding = ULP * (d + 64) * d * d * (d * d + abs(y).sum() + size)
    need(rest[0, 0] + rest.ravel()[1:].clip(max=0).sum() > rounding)


def identity(c: Any, d: int, gaps: Gaps) -> None:
    """Σ <φ|W_v|φ>·q_v is within 1 of <φ|φ>^k on average, and no monomial exceeds 1."""
    terms, j = whole(c["terms"]), np.arange(d)
    k = terms.shape[1] // 2
    need(terms.shape[1] == 2 * k and d**k <= 10**6)
    need({(s, t) for s, t in terms[:, :2].tolist()} <= gaps)
    # Each part has the indices of conj(φ), those of φ, and the coefficients of its monomials.
    norm = np.indices((d,) * k).reshape(k, -1).T
    parts = [(norm, norm, np.ones(len(norm)))]
    s, t, left, right = terms[:, :1], terms[:, 1], terms[:, 2 : k + 1], terms[:, k + 1 :]
    for x in j:
        values = -complexes(c["coefficients"]).reshape(len(terms)) * omega(d, t * x)
        parts.append((np.hstack([left, s + x]), np.hstack([right, 0 * s + x]), values))
    left, right, values = map(np.concatenate, zip(*parts, strict=True))
    names = np.full(len(values), d ** (2 * k))
    for sign, x in product((1, -1), j):  # φ_j → φ_(±j + x) takes solutions to solutions
        moved = np.hstack([np.sort((sign * side + x) % d) for side in (left, right)])
        names = np.minimum(names, moved @ d ** np.arange(2 * k, dtype=np.int64))
    _, places, counts = np.unique(names, return_inverse=True, return_counts=True)
    error = np.hypot(np.bincount(places, values.real), np.bincount(places, values.imag)).sum()
    need(error + ULP * (counts.max() + 64) * abs(values).sum() < 0.999)


def proved(c: Any) -> str:
    """Return what a certificate's evidence shows, or raise an error."""
    d, points, method = whole(c["d"]).item(), whole(c["set"]), c["method"]
    need(d >= 2 and len({(s, t) for s, t in (points % d).tolist()}) == len(points))
    gaps = differences(points, d)
    if method in ("detector", "commuting", "search"):
        vector(c, d, gaps)
        return "yes"
    if method == "dimension":
        need(len(points) > d)
    else:
        checks = {"linear_bound": bound, "semidefinite_bound": bound, "polynomial": identity}
        checks[method](c, d, mapped(c, d, gaps))
    return "no"


def holds(certificate: Any) -> bool:
    """Say whether a certificate's evidence shows what it claims."""
    try:
        with np.errstate(all="ignore"):
            return bool(proved(certificate) == certificate["one_way"])
    except (ArithmeticError, LookupError, TypeError, ValueError):
        return False


def main(names: list[str]) -> int:
    """Say what each file proves."""
    failed = not names
    for name in names:
        if name.lower().endswith(".npz"):
            c = {key: value.tolist() for key, value in np.load(name).items()}
        else:
            c = json.loads(Path(name).read_text("utf-8"))
        if holds(c):
            print(f"{name}: {c['one_way']}, by {c['method']}, for {c['set']} with d = {c['d']}")
        else:
            failed = True
            print(f"{name}: REFUSED")
    return int(failed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
