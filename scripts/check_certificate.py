"""Check certificates of gpm-catalog with NumPy alone: python check_certificate.py FILE ...

It shares no code with the catalogue. docs/distinguishability.md gives the argument behind each
check. The exit status is 0 only if every certificate holds.
"""

import json
import sys
from itertools import permutations, product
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


def factor(pairs: Any, rows: int) -> Any:
    """Return a matrix G. With any other number of axes, G·G† need not be positive."""
    return complexes(pairs).reshape(rows, -1)


def omega(d: int, powers: Any) -> Any:
    return np.exp(2j * np.pi * (powers % d) / d)


def weyl(s: int, t: int, phi: Any) -> Any:
    """Return X^s Z^t φ."""
    return np.roll(omega(len(phi), t * np.arange(len(phi), dtype=np.int64)) * phi, s)


def differences(points: Any, d: int) -> Gaps:
    return {(s, t) for p in points for s, t in ((points - p) % d).tolist() if s or t}


def brackets(c: Any) -> int:
    """Return the gcd of the brackets of the set's differences."""
    spanning = (whole(c["set"]) - c["set"][0]).tolist()
    return gcd(*(s * y - t * x for (s, t), (x, y) in product(spanning, repeat=2)))


def mapped(c: Any, d: int) -> Any:
    """Return the set after the certificate's matrix, if a unitary realises that matrix."""
    (p, q), (r, u) = matrix = whole(c["matrix"]).tolist()
    need(gcd(p * u - q * r, d) == 1)
    need((p * u - q * r - 1) % (d // gcd(d, brackets(c))) == 0)
    image = (whole(c["set"]) % d @ np.array(matrix).T + whole(c["shift"])) % d
    need("representative" not in c or c["representative"] == sorted(image.tolist()))
    return image


def coset(c: Any, d: int, s: int, t: int) -> tuple[int, int]:
    """Return the name of a point's coset of the certificate's maximal commuting subgroup."""
    (a, slope), (zero, height) = c["subgroup"]
    need({type(a), type(slope), type(height)} == {int} and a > 0 and (zero, a * height) == (0, d))
    return s % a, (t - s // a * slope) % height


def vector(c: Any, d: int, gaps: Gaps) -> None:
    """φ is a unit vector whose overlaps are all below 1e-11. Alone, this is no proof."""
    phi = complexes(c["phi"]).reshape(d)
    need(abs(np.vdot(phi, phi) - 1) < 1e-11)
    need(all(abs(np.vdot(phi, weyl(s, t, phi))) < 1e-11 for s, t in gaps))
    if "alice" in c:
        orbit = [weyl(s, t, phi).conj() / d**0.5 for s, t in product(range(d), repeat=2)]
        need(abs(complexes(c["alice"]) - orbit).max() < 1e-11)


def detector(c: Any, d: int, gaps: Gaps) -> None:
    need(all(coset(c, d, *gap) != (0, 0) for gap in gaps))


def small_group(c: Any, d: int, gaps: Gaps) -> None:
    """The differences generate a subgroup of index d or more."""
    need(gcd(d * d, brackets(c), *(d * x for gap in gaps for x in gap)) >= d)


def root(c: Any, d: int, gaps: Gaps) -> None:
    """The residuals ε and the Jacobian's least singular value σ have 4√r·ε < σ²."""
    even = c["method"] == "even_root"
    phi = complexes(c["even_phi" if even else "phi"]).reshape(d)
    need(not even or (phi == phi[-np.arange(d)]).all())
    rows = [2 * phi]
    for s, t in (gap for gap in gaps if gap <= (-gap[0] % d, -gap[1] % d)):
        turn = omega(2 * d, s * t)
        forward, back = turn * weyl(s, t, phi), turn * weyl(-s, -t, phi)
        rows.append(forward + back)
        if not even and (2 * s % d or 2 * t % d):
            rows.append(1j * (back - forward))
    jacobian, r, error = np.array(rows).view(float), len(rows), 2 * ULP * (d + len(rows) + 64)
    residuals = jacobian @ phi.view(float) / 2 - np.eye(r)[0]
    epsilon = np.linalg.norm(residuals) + r**0.5 * error
    floor = 4 * r**0.5 * epsilon + 4 * r * error
    need(np.isfinite(np.linalg.cholesky(jacobian @ jacobian.T - floor * np.eye(r))).all())


def weights(c: Any, d: int, gaps: Gaps) -> None:
    """Positive weights Σ w_j·cos(2πj/d) on far-apart cosets cancel each phase, exactly."""
    points, j = whole(c["cosets"]).tolist(), np.arange(d)
    rows = np.array([whole(w + [0] * (d - len(w))) for w in c["weights"]]).reshape(len(points), d)
    need((rows @ omega(d, j).real > ULP * (d + 64) * abs(rows).sum(axis=1)).all())
    barred = {coset(c, d, *gap) for gap in gaps | {(0, 0)}}
    need(all(coset(c, d, s - x, t - y) not in barred for (s, t), (x, y) in permutations(points, 2)))
    for s, t in (gap for gap in gaps if coset(c, d, *gap) == (0, 0)):
        total = sum(
            np.roll(w + w[-j], s * y - t * x) for w, (x, y) in zip(rows, points, strict=True)
        )
        for p in (p for p in range(2, d + 1) if d % p == 0 and all(p % k for k in range(2, p))):
            total = total - np.roll(total, d // p)  # these factors vanish at every other root of 1
        need(not np.any(total))


def cosets(c: Any, d: int, gaps: Gaps) -> None:
    """A combination of sums of f over cosets cannot be negative, and yet is."""
    coset(c, d, 0, 0)
    (a, slope), (_, height) = c["subgroup"]
    inside = [(k * a, (k * slope + j * height) % d) for k in range(height) for j in range(a)]
    points, multipliers = whole(c["cosets"]) % d, np.ravel(c["multipliers"]).astype(float)
    for y, multiplier in zip(points, multipliers, strict=True):
        need(multiplier >= 0 or set(map(tuple, ((inside + y) % d).tolist())) <= gaps)
    free = np.array([u for u in inside if u not in gaps], np.int64)
    rest = omega(d, free * [1, -1] @ points[:, ::-1].T).real @ multipliers
    rounding = ULP * (len(points) + 64) * d * (1 + abs(multipliers).sum())
    need(rest[0] + rest[1:].clip(0).sum() < -rounding)


def subset(c: Any, d: int, gaps: Gaps) -> None:
    need(c["proof"]["d"] == d and all(point in c["set"] for point in c["proof"]["set"]))
    need(proved(c["proof"]) == "no")


def blocks(factors: Any, d: int) -> tuple[Any, float]:
    """Return the function of (s, t) that pairs with f as G·G† does with B_c(f), and its size."""
    j, total, size = np.arange(d), np.zeros((d, d)), 0.0
    for block, pairs in enumerate(factors):
        g = factor(pairs, d)
        square = g @ g.conj().T
        size += np.trace(square).real * (1 + g.shape[1] / d)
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


def ppt(c: Any, d: int) -> None:
    """No PPT measurement, and so no LOCC protocol, succeeds more often than `ppt_bound`."""
    gains, sizes = zip(*(blocks(factors, d) for factors in c["ppt_factors"]), strict=True)
    for gain, (s, t) in zip(gains, sorted(mapped(c, d).tolist()), strict=True):
        gain[s, t] += 1 / len(gains)
    rounding = ULP * (d + 64) * d * d * (d * d + sum(sizes))
    need(np.max(gains, axis=0).sum() + rounding <= c["ppt_bound"])


def identity(c: Any, d: int, gaps: Gaps) -> None:
    """<φ|φ>^k + Σ |g|² − Re Σ <φ|W_v|φ>·q_v averages below 1, as no monomial exceeds 1."""
    terms, j = whole(c["terms"]), np.arange(d)
    k = terms.shape[1] // 2
    need(d**k <= 10**6)
    need({(s, t) for s, t in terms[:, :2].tolist()} <= gaps)
    # Each part has the indices of conj(φ), those of φ, and the coefficients of its monomials.
    norm = np.indices((d,) * k).reshape(k, -1).T
    parts = [(norm, norm, np.ones(len(norm)))]
    s, t, left, right = terms[:, :1], terms[:, 1], terms[:, 2 : k + 1], terms[:, k + 1 :]
    for x in j:
        values = -complexes(c["coefficients"]).reshape(len(terms)) * omega(d, t * x)
        parts.append((np.hstack([left, s + x]), np.hstack([right, 0 * s + x]), values))
    work = 0.0
    for square in c.get("squares", []):
        m, bar = whole(square["monomials"]), square["conjugated"]
        g = factor(square["factors"], len(m))
        one, two = (m[index].reshape(len(m) ** 2, k) for index in np.indices((len(m), len(m))))
        sides = np.hstack([one[:, bar:], two[:, :bar]]), np.hstack([one[:, :bar], two[:, bar:]])
        parts.append((*sides, (g.conj() @ g.T).reshape(len(one))))
        work += (g.shape[1] + 64) * (abs(g).sum(axis=0) ** 2).sum()
    parts += [(right, left, values.conj()) for left, right, values in parts]  # twice the real part
    left, right, values = map(np.concatenate, zip(*parts, strict=True))
    names = np.full(len(values), d ** (2 * k))
    for sign, x in product((1, -1), j):  # φ_j → φ_(±j + x) takes solutions to solutions
        moved = np.hstack([np.sort((sign * side + x) % d) for side in (left, right)])
        names = np.minimum(names, moved @ d ** np.arange(2 * k, dtype=np.int64))
    _, places, counts = np.unique(names, return_inverse=True, return_counts=True)
    error = np.hypot(np.bincount(places, values.real), np.bincount(places, values.imag)).sum()
    need(error / 2 + ULP * ((counts.max() + 64) * abs(values).sum() / 2 + work) < 0.999)


YES = {"detector": detector, "commuting": small_group, "small_group": small_group, "root": root}
YES |= {"even_root": root, "weights": weights, "search": vector}
NO = {"cosets": cosets, "subset": subset, "linear_bound": bound, "semidefinite_bound": bound}
NO |= {"moments": identity, "polynomial": identity}


def proved(c: Any) -> str:
    """Return what a certificate's evidence shows, or raise an error."""
    d, points, method = whole(c["d"]).item(), whole(c["set"]), c["method"]
    need(d >= 2 and len({(s, t) for s, t in (points % d).tolist()}) == len(points))
    if method in YES:
        vector(c, d, differences(points, d))
    if method == "dimension":
        need(len(points) > d)
    else:  # evidence that comes with a matrix is about the equivalent set that this gives
        (YES | NO)[method](c, d, differences(mapped(c, d) if "matrix" in c else points, d))
    if "ppt_bound" in c:
        ppt(c, d)
    return "yes" if method in YES else "no"


def holds(certificate: Any) -> bool:
    """Say whether a certificate's evidence shows what it claims."""
    try:
        with np.errstate(all="ignore"):
            return bool(proved(certificate) == certificate["one_way"])
    except (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError):
        return False


def loaded(name: str) -> Any:
    """Return the certificate in a JSON file or a NumPy archive."""
    if not name.lower().endswith(".npz"):
        return json.loads(Path(name).read_text("utf-8"))
    c = {key: value.tolist() for key, value in np.load(name).items()}
    return c | {key: json.loads(v) for key, v in c.items() if type(v) is str and v[:1] in "[{"}


def main(names: list[str]) -> int:
    """Say what each file proves."""
    failed = not names
    for name in names:
        try:
            c = loaded(name)
        except Exception as error:
            c = None
            print(f"{name}: it cannot be read as JSON or as an .npz archive: {error}")
        if holds(c):
            how = "only numerically" if c["method"] == "search" else f"proved by {c['method']}"
            print(f"{name}: {c['one_way']}, {how}, for {c['set']} with d = {c['d']}")
            if "ppt_bound" in c:
                print(f"{name}: no LOCC protocol succeeds more often than {c['ppt_bound']}")
        else:
            failed = True
            print(f"{name}: REFUSED")
    return int(failed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
