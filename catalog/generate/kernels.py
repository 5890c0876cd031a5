"""Numba kernels for orderly generation. A point (s, t) is the code s·d + t, which keeps the order.

Every kernel is in this file, because Numba's cache misses edits to callees in other files. They
are serial and release the GIL, so threads run them side by side.
"""

import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from pickle import UnpicklingError
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Function = TypeVar("Function", bound=Callable[..., Any])

SMALLER = -1
"""What a comparison returns, instead of a count of ties, when it finds a smaller image."""

FRAME_SLOTS = 1 << 16
FACTS = 4
"""The columns after a set's codes: a, b, Clifford symmetries, and U symmetries or SMALLER."""


def _inner(function: Function) -> Function:
    """Compile a function that only kernels call. It borrows its arrays and allocates none."""
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False}
    return cast(Function, numba.njit(error_model="numpy", **options)(function))


def _entry(function: Function) -> Function:
    """Compile a function that Python calls, and cache it outside the installed package."""
    compiled = numba.njit(error_model="numpy", nogil=True, _nrt=False)(function)
    chosen = numba.config.CACHE_DIR
    try:
        home = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
        numba.config.CACHE_DIR = chosen or str(home / "gpm-catalog")
        compiled.enable_caching()
    except RuntimeError:  # no folder is writable, so each process compiles for itself
        pass
    finally:
        numba.config.CACHE_DIR = chosen

    def call(*arguments: Any) -> Any:
        try:
            return compiled(*arguments)
        except OSError:  # it did compile, but the cache's disk is full
            return compiled(*arguments)
        except (EOFError, UnpicklingError):  # a cached file was cut short
            with suppress(OSError):
                compiled._cache.flush()
            compiled._cache.disable()
            return compiled(*arguments)

    return cast(Function, call)


@_inner
def _mod(x: int, d: int) -> int:
    """Return x mod d for x ≥ 0, without the sign tests of the general operator."""
    return np.int64(np.uint64(x) % np.uint64(d))  # type: ignore[return-value]


@_inner
def _gcd(x: int, y: int) -> int:
    while y:
        x, y = y, _mod(x, y)
    return x


@_inner
def _inverse(x: int, modulus: int) -> int:
    y, p, q = modulus, 1, 0
    while y:
        quotient = x // y
        x, y, p, q = y, x - quotient * y, q, p - quotient * q
    return p % modulus


@_inner
def _frame_slot(s: int, t: int, d: int, frames: Ints) -> int:
    """Return the row of `frames` with c = gcd(s, t, d) and a matrix taking (s, t) to (0, c)."""
    code = s * d + t
    slot = code & (FRAME_SLOTS - 1)
    if frames[slot, 0] != code:
        content = _gcd(_gcd(s, t), d)
        order = d // content
        s, t = s // content + order, t // content
        while _gcd(s, t) != 1:
            t += order
        q = _inverse(t, s)
        frames[slot, 0], frames[slot, 1] = code, content
        frames[slot, 2], frames[slot, 3] = t % d, -s % d
        frames[slot, 4], frames[slot, 5] = (1 - q * t) // s % d, q % d
    return slot


@_inner
def _compare(image: Ints, codes: Ints, n: int, start: int, stop: int) -> int:
    """Compare the sorted image with codes[start:stop]: SMALLER, 1 for a tie, 0 if it is larger."""
    for place in range(start, stop):
        floor, wanted, tied = codes[place - 1], codes[place], 0
        for k in range(n):
            if floor < image[k] < wanted:
                return SMALLER
            tied |= image[k] == wanted
        if not tied:
            return 0
    return 1


@_inner
def _shear_ties(work: Ints, n: int, d: int, flat: int, b: int) -> int:
    """Count the shears modulo d/b that take the framed set to the set itself, or return SMALLER.

    `flat` is the number of the set's points with s = 0.
    """
    codes, s, t, image = work[0], work[5], work[6], work[7]
    for k in range(n):
        image[k] = s[k] * d + t[k]
    tied = _compare(image, codes, n, 2, flat)
    if tied != 1 or flat == n:
        return tied * (d // b) if tied == 1 else tied
    lead_s, lead_t, width = work[1, flat], work[2, flat], 0
    for k in range(n):
        if codes[flat - 1] < image[k] < lead_s * d:
            return SMALLER
        if width != 1:
            width = _gcd(s[k], width or d)
    stride, scale, ties = work[8, 0], work[8, 1], 0
    for k in range(n):
        if s[k] != lead_s:
            continue
        least = _mod(t[k], stride)
        if least < lead_t:
            return SMALLER
        if least > lead_t:
            continue
        x = _mod((d + lead_t - t[k]) // stride * scale, d // stride)
        while x * width < d:
            for j in range(n):
                image[j] = s[j] * d + _mod(t[j] + x * s[j], d)
            tied = _compare(image, codes, n, flat + 1, n)
            if tied == SMALLER:
                return SMALLER
            ties += tied
            x += d // stride
    return ties * (width // b)


@_inner
def _pair_ties(
    work: Ints, n: int, d: int, flat: int, b: int, i: int, j: int, p: int, q: int, r: int, w: int
) -> int:
    """Count ties for [[p, q], [r, w]] from point i, and for its negative from point j."""
    across, up, framed_s, framed_t, s, t = work[1], work[2], work[3], work[4], work[5], work[6]
    start = d - _mod(p * across[i] + q * up[i], d)
    low, high, zeros = d, 0, 0
    for k in range(n):
        value = _mod(p * across[k] + q * up[k] + start, d)
        framed_s[k] = value
        zeros += value == 0
        low = value if 0 < value < low else low
        high = value if value > high else high
    forward = backward = True
    if zeros == 2 < n:  # the third element is off the line, and s alone usually decides
        if low < across[2] or d - high < across[2]:
            return SMALLER
        forward, backward = low == across[2], d - high == across[2]
        if not (forward or backward):
            return 0
    start = d - _mod(r * across[i] + w * up[i], d)
    for k in range(n):
        framed_t[k] = _mod(r * across[k] + w * up[k] + start, d)
    ties = 0
    for turned in range(2):
        if not (backward if turned else forward):
            continue
        for k in range(n):
            s[k], t[k] = framed_s[k], framed_t[k]
            if turned:
                s[k] = d - s[k] if s[k] else 0
                t[k] = framed_t[j] - t[k] + (d if t[k] > framed_t[j] else 0)
        found = _shear_ties(work, n, d, flat, b)
        if found == SMALLER:
            return SMALLER
        ties += found
    return ties


@_inner
def _ties(work: Ints, n: int, d: int, b: int, u: int, frames: Ints) -> int:
    """Count the affine maps modulo d/b of determinant u that fix the set, or return SMALLER."""
    across, up = work[1], work[2]
    c, flat, ties = up[1], 2, 0
    while flat < n and across[flat] == 0:
        flat += 1
    for j in range(n - 1, 0, -1):  # the newest point is the likeliest to give a smaller image
        for i in range(j):
            rise = up[j] - up[i]
            slot = _frame_slot(across[j] - across[i], rise + d if rise < 0 else rise, d, frames)
            if frames[slot, 1] < c:
                return SMALLER
            if frames[slot, 1] > c:
                continue
            p0, q0, r0, w0 = frames[slot, 2], frames[slot, 3], frames[slot, 4], frames[slot, 5]
            # With no primitive difference, several primitive vectors have (0, c) as a multiple.
            for lift in range(1 if c == b else (c // b) ** 2):
                p, q, r, w = p0, q0, r0, w0
                if lift:
                    s, t = lift // (c // b) * (d // c), (1 + lift % (c // b) * (d // c)) % (d // b)
                    if _gcd(_gcd(s, t), d // b) != 1:
                        continue
                    slot = _frame_slot(b * s, b * t, d, frames)
                    e, f, g, h = frames[slot, 2], frames[slot, 3], frames[slot, 4], frames[slot, 5]
                    p, q = _mod(e * p0 + f * r0, d), _mod(e * q0 + f * w0, d)
                    r, w = _mod(g * p0 + h * r0, d), _mod(g * q0 + h * w0, d)
                if u != 1:
                    p, q = _mod(u * p, d), _mod(u * q, d)
                found = _pair_ties(work, n, d, flat, b, i, j, p, q, r, w)
                if found == SMALLER:
                    return SMALLER
                ties += found
    return ties


@_inner
def _describe(work: Ints, n: int, d: int, b: int, ties: int, frames: Ints, row: Ints) -> None:
    """Write a Clifford representative and its FACTS, which say if it represents a U class too."""
    brackets = d // b
    for j in range(n):
        row[j] = work[0, j]
        for i in range(1, j if brackets > 1 else 0):
            area = work[1, i] * work[2, j] + work[2, i] * (d - work[1, j])
            brackets = _gcd(area // (b * b) if b > 1 else area, brackets)
    a = b * brackets
    row[n], row[n + 1], row[n + 2] = a, b, ties // brackets
    m = d // _gcd(a * b, d) if b > 1 else d
    for u in range(1 + m, d // a, m):
        if _gcd(u, d // a) == 1:
            while _gcd(u, d) != 1:
                u += d // a
            found = _ties(work, n, d, b, u, frames)
            if found == SMALLER:
                row[n + 3] = SMALLER
                return
            ties += found
    row[n + 3] = ties // brackets


@_inner
def _enter(work: Ints, depth: int, d: int, total: int, start: Ints, stop: Ints) -> None:
    """Set the range of codes to try at `depth`, after the codes before it."""
    at_start = at_stop = True
    for k in range(depth):
        at_start &= work[0, k] == start[k]
        at_stop &= work[0, k] == stop[k]
    first, end = work[0, depth - 1] + 1, (d if depth == 1 else d * d - total + depth + 1)
    if at_start and start[depth] > first:
        first = start[depth]
    if at_stop and stop[depth] + (stop[depth + 1] > 0) < end:
        end = stop[depth] + (stop[depth + 1] > 0)
    work[0, depth], work[9, depth] = first - 1, end


@_entry
def walk(
    d: int, n: int, total: int, start: Ints, stop: Ints, work: Ints, frames: Ints, out: Ints
) -> int:
    """Write the least sets of n points from `start` up to `stop`, until `out` is full.

    Both bounds are padded with zeros to n + 1 codes, and a set is kept only if it leaves room to
    grow to `total` points. Returns the number of rows written.

    The rows of `work` hold: 0 to 2, the set's codes, s and t; 3 to 7, an image; 8, gcd(s, d) and
    the inverse of s over it for the first point off the line s = 0; and by depth, 9, the end of
    the codes to try; 10, b; 11, the least shear that fixes each point so far.
    """
    work[10, 0], work[11, 0] = d, 1
    depth, count = np.int64(1), 0
    _enter(work, depth, d, total, start, stop)  # type: ignore[arg-type]
    while depth and count < len(out):
        code = work[0, depth] = work[0, depth] + 1
        if code >= work[9, depth]:
            depth -= 1
            continue
        t = _mod(code, d)
        s = (code - t) // d
        if depth == 1 and _mod(d, t):
            continue
        shear = work[11, depth - 1]
        if s and shear < d:
            stride = _gcd(s * shear, d)
            if t >= stride:  # a shear lowers this point, and every later one of its row
                work[0, depth] = code - t + d - 1
                continue
            if work[1, depth - 1] == 0:
                work[8, 0], work[8, 1] = stride, _inverse(s // stride, d // stride)
            shear *= d // stride
        b = work[10, depth - 1]
        if b > 1:
            b = _gcd(_gcd(s, t), b)
        work[1, depth], work[2, depth], work[10, depth], work[11, depth] = s, t, b, shear
        ties = _ties(work, depth + 1, d, b, np.int64(1), frames)  # type: ignore[arg-type]
        if ties == SMALLER:
            continue
        if depth + 1 == n:
            _describe(work, n, d, b, ties, frames, out[count])
            count += 1
        else:
            depth += 1
            _enter(work, depth, d, total, start, stop)  # type: ignore[arg-type]
    return count
