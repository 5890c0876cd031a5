"""Numba kernels that list the least set of each Clifford class, by orderly generation.

A least set without its last point is again least. So `walk` extends least sets by larger points,
depth first, and keeps each extension that no map makes smaller. That lists every class once, in
order, with no memory of what was seen. The method is from R. C. Read, "Every one a winner", Annals
of Discrete Mathematics 2 (1978).

A least set starts (0,0), (0,c). So to test a set, take each pair of its points there by a *frame*,
a matrix of determinant 1. The only freedom left is a *shear*, t → t + x·s, and only the few x that
put the first point off the line s = 0 lowest need trying. If some image is smaller, the set is
dropped. Otherwise the images that tie with it count its symmetries.

For example, with d = 5, (0,0), (0,1) is least, and so is its extension by (0,2). Its extension by
(0,3) is not: the frame that takes the pair (0,3), (0,0) to (0,0), (0,1) takes (0,1) to (0,4), and
the reversed pair gives (0,2), which is smaller than (0,3).

Most pairs need no new test when a point is added. If a pair's images of the smaller set all lose
by the row s = r, its *reach*, then a new point can change that only if the pair's frame puts it in
a row up to r. That row is the area of the triangle that the three points make, which costs two
additions. So each set keeps the reach of its pairs for its extensions.

A point (s, t) is the code s·d + t, which keeps the order. The kernels are serial and release the
GIL, so threads run them side by side.
"""

import numpy as np
from numpy.typing import NDArray

from catalog.generate.bare_tables import bare
from catalog.system.jit import inner, kernel

Ints = NDArray[np.int64]

SMALLER = -1
"""What a comparison returns, instead of a count of ties, when it finds a smaller image."""

# The rows of `work`, the state of a walk. These have a column for each point of the set.
CODE, S, T = 0, 1, 2
"""The set being tested."""
FRAMED_S, FRAMED_T = 3, 4
"""The set after the frame of one pair."""
TURNED_S, TURNED_T = 5, 6
"""The framed set, or its rotation by a half turn, which swaps the pair's two points."""
IMAGE = 7
"""The codes after a shear, not sorted."""
END = 8
"""The first code that is too large to try at this depth."""
CONTENT = 9
"""The invariant b of the prefix that ends at this point."""
FIXING_SHEAR = 10
"""The least shear that fixes every point up to this one."""
NEAR = 11
"""Whether the pair of this point and the newest one has a third point within reach."""
# This row has named columns instead. The *lead* is the set's first point off the line s = 0.
STATE = 12
STRIDE, SCALE = 0, 1
"""gcd(s, d), by which shears move the lead; and the inverse of s / stride modulo d / stride."""
LOST = 2
"""The latest place in the set at which an image of the current pair has lost."""
STEPS = 3
"""A count of the sets and pairs tested, which measures work alike on every machine."""
WORK_ROWS, STATE_COLUMNS = 13, 4

# The planes of `pairs`, in which the pair of points i < j has the column j(j − 1)/2 + i.
BRACKETS = 0
"""[x_i, x_j] modulo d. Plane k > 0 has each pair's reach in the set that ends at point k."""
NEVER, DOUBTFUL = -1, -2
"""The reach of a pair that is not primitive, and of one that has still to be tested."""

# The columns of `frames`, a cache with a row for each difference, or for FRAME_SLOTS of them.
DIFFERENCE, POWER, P, Q, R, W = range(6)
"""The difference's code; c = gcd(s, t, d); and a frame [[p, q], [r, w]] that takes it to (0, c)."""
FRAME_COLUMNS = 6
FRAME_SLOTS = 1 << 16

# The columns of a result, counted from its end. The set's codes come before them.
STEPS_SO_FAR, A, B, CLIFFORD_SYMMETRIES, U_SYMMETRIES = range(-5, 0)
"""U_SYMMETRIES is SMALLER if the set is not the least of its U class."""
FACTS = 5


@inner
def _mod(x: int, d: int) -> int:
    """Return x mod d for x ≥ 0, without the sign tests of the general operator."""
    return np.int64(np.uint64(x) % np.uint64(d))  # type: ignore[return-value]


@inner
def _gcd(x: int, y: int) -> int:
    while y:
        x, y = y, _mod(x, y)
    return x


@inner
def _inverse(x: int, modulus: int) -> int:
    y, p, q = modulus, 1, 0
    while y:
        quotient = x // y
        x, y, p, q = y, x - quotient * y, q, p - quotient * q
    return p % modulus


@inner
def _frame_slot(s: int, t: int, d: int, frames: Ints) -> int:
    """Return the row of `frames` with c = gcd(s, t, d) and a matrix taking (s, t) to (0, c)."""
    code = s * d + t
    slot = code & (FRAME_SLOTS - 1)
    if frames[slot, DIFFERENCE] != code:
        content = _gcd(_gcd(s, t), d)
        order = d // content
        s, t = s // content + order, t // content
        while _gcd(s, t) != 1:
            t += order
        q = _inverse(t, s)
        frames[slot, DIFFERENCE], frames[slot, POWER] = code, content
        frames[slot, P], frames[slot, Q] = t % d, -s % d
        frames[slot, R], frames[slot, W] = (1 - q * t) // s % d, q % d
    return slot


@inner
def _compare(work: Ints, n: int, start: int, stop: int) -> int:
    """Compare these places of the sorted image and the set: SMALLER, 1 for a tie, else 0."""
    image, codes = work[IMAGE], work[CODE]
    for place in range(start, stop):
        floor, wanted, tied = codes[place - 1], codes[place], 0
        for k in range(n):
            if floor < image[k] < wanted:
                return SMALLER
            tied |= image[k] == wanted
        if not tied:
            work[STATE, LOST] = max(work[STATE, LOST], place)
            return 0
    return 1


@inner
def _shear_ties(work: Ints, n: int, d: int, flat: int, b: int) -> int:
    """Count the shears modulo d/b that take the framed set to the set itself, or return SMALLER.

    `flat` is the number of the set's points with s = 0.
    """
    codes, s, t, image = work[CODE], work[TURNED_S], work[TURNED_T], work[IMAGE]
    for k in range(n):
        image[k] = s[k] * d + t[k]
    tied = _compare(work, n, np.int64(2), flat)  # type: ignore[arg-type]
    if tied != 1 or flat == n:
        return tied * (d // b) if tied == 1 else tied
    work[STATE, LOST] = max(work[STATE, LOST], flat)
    lead_s, lead_t, width = work[S, flat], work[T, flat], 0
    for k in range(n):
        if codes[flat - 1] < image[k] < lead_s * d:
            return SMALLER
        if width != 1:
            width = _gcd(s[k], width or d)
    stride, scale, ties = work[STATE, STRIDE], work[STATE, SCALE], 0
    for k in range(n):
        if s[k] != lead_s:
            continue
        least = _mod(t[k], stride)
        if least < lead_t:
            return SMALLER
        if least > lead_t:
            continue
        # Solve t + x·s ≡ lead_t. Shears that differ by d / width move no point differently.
        x = _mod((d + lead_t - t[k]) // stride * scale, d // stride)
        while x * width < d:
            for j in range(n):
                image[j] = s[j] * d + _mod(t[j] + x * s[j], d)
            tied = _compare(work, n, flat + 1, n)
            if tied == SMALLER:
                return SMALLER
            ties += tied
            x += d // stride
    return ties * (width // b)


@inner
def _pair_ties(
    work: Ints, n: int, d: int, flat: int, b: int, i: int, j: int, p: int, q: int, r: int, w: int
) -> int:
    """Count ties for [[p, q], [r, w]] from point i, and for its negative from point j."""
    across, up = work[S], work[T]
    framed_s, framed_t, s, t = work[FRAMED_S], work[FRAMED_T], work[TURNED_S], work[TURNED_T]
    work[STATE, LOST] = 2
    work[STATE, STEPS] += 1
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
    low, high = d, 0
    for k in range(n):
        value = framed_t[k] = _mod(r * across[k] + w * up[k] + start, d)
        if framed_s[k] == 0 and value > up[1]:
            low, high = min(low, value), max(high, value)
    if flat > 2:  # the third element is on the line, and t alone usually decides
        high = d + up[1] - high
        if min(low, high) < up[2]:
            return SMALLER
        forward, backward = low == up[2], high == up[2]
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


@inner
def _ties(work: Ints, n: int, d: int, b: int, u: int, frames: Ints) -> int:
    """Count the affine maps modulo d/b of determinant u that fix the set, or return SMALLER."""
    across, up = work[S], work[T]
    c, flat, ties = up[1], 2, 0
    while flat < n and across[flat] == 0:
        flat += 1
    for j in range(n - 1, 0, -1):  # the newest point is the likeliest to give a smaller image
        for i in range(j):
            rise = up[j] - up[i]
            slot = _frame_slot(across[j] - across[i], rise + d if rise < 0 else rise, d, frames)
            if frames[slot, POWER] < c:
                return SMALLER
            if frames[slot, POWER] > c:
                continue
            p0, q0, r0, w0 = frames[slot, P], frames[slot, Q], frames[slot, R], frames[slot, W]
            # With no primitive difference, several primitive vectors have (0, c) as a multiple.
            for lift in range(1 if c == b else (c // b) * (c // b)):
                p, q, r, w = p0, q0, r0, w0
                if lift:
                    s, t = lift // (c // b) * (d // c), (1 + lift % (c // b) * (d // c)) % (d // b)
                    if _gcd(_gcd(s, t), d // b) != 1:
                        continue
                    slot = _frame_slot(b * s, b * t, d, frames)
                    e, f, g, h = frames[slot, P], frames[slot, Q], frames[slot, R], frames[slot, W]
                    p, q = _mod(e * p0 + f * r0, d), _mod(e * q0 + f * w0, d)
                    r, w = _mod(g * p0 + h * r0, d), _mod(g * q0 + h * w0, d)
                if u != 1:
                    p, q = _mod(u * p, d), _mod(u * q, d)
                found = _pair_ties(work, n, d, flat, b, i, j, p, q, r, w)
                if found == SMALLER:
                    return SMALLER
                ties += found
    return ties


@inner
def _ties_within_reach(work: Ints, n: int, d: int, frames: Ints, pairs: Ints) -> int:
    """Count as `_ties` does with u = 1, for three or more points that start (0,0), (0,1)."""
    across, up, near = work[S], work[T], work[NEAR]
    newest, third, flat, ties = n - 1, across[2], 2, 0
    brackets, inherited, reach = pairs[BRACKETS], pairs[newest - 1], pairs[newest]
    while flat < n and across[flat] == 0:
        flat += 1
    new = newest * (newest - 1) // 2
    for i in range(newest):
        brackets[new + i] = _mod(across[i] * up[newest] + (d - up[i]) * across[newest], d)
        near[i] = 0
    if n == 3:
        inherited[0] = d  # the first pair ties with itself
    pair = 0
    for j in range(1, newest):
        for i in range(j):
            # The pair can face either way, so take the area's distance from a multiple of d.
            area = abs(brackets[new + j] - brackets[new + i] + brackets[pair])
            area = min(area, abs(area - d), 2 * d - area)
            reach[pair] = DOUBTFUL if area <= inherited[pair] else inherited[pair]
            near[i] |= area <= third
            near[j] |= area <= third
            pair += 1
    for i in range(newest):
        reach[new + i] = DOUBTFUL if near[i] else third
    for j in range(newest, 0, -1):  # the newest point is the likeliest to give a smaller image
        for i in range(j):
            pair = j * (j - 1) // 2 + i
            if reach[pair] != DOUBTFUL:
                continue
            rise = up[j] - up[i]
            slot = _frame_slot(across[j] - across[i], rise + d if rise < 0 else rise, d, frames)
            if frames[slot, POWER] > 1:
                reach[pair] = NEVER
                continue
            p, q, r, w = frames[slot, P], frames[slot, Q], frames[slot, R], frames[slot, W]
            found = _pair_ties(work, n, d, flat, np.int64(1), i, j, p, q, r, w)  # type: ignore[arg-type]
            if found == SMALLER:
                return SMALLER
            ties += found
            reach[pair] = d if found else across[work[STATE, LOST]]
    return ties


@inner
def _describe(work: Ints, n: int, d: int, b: int, ties: int, frames: Ints, row: Ints) -> None:
    """Write a Clifford representative and its FACTS, which say if it represents a U class too."""
    brackets = d // b
    for j in range(n):
        row[j] = work[CODE, j]
        for i in range(1, j if brackets > 1 else 0):
            area = work[S, i] * work[T, j] + work[T, i] * (d - work[S, j])
            brackets = _gcd(area // (b * b) if b > 1 else area, brackets)
    a = b * brackets
    row[A], row[B], row[CLIFFORD_SYMMETRIES] = a, b, ties // brackets
    m = d // _gcd(a * b, d) if b > 1 else d
    for u in range(1 + m, d // a, m):
        if _gcd(u, d // a) == 1:
            while _gcd(u, d) != 1:
                u += d // a
            found = _ties(work, n, d, b, u, frames)
            if found == SMALLER:
                row[U_SYMMETRIES] = SMALLER
                return
            ties += found
    row[U_SYMMETRIES] = ties // brackets


@inner
def _enter(work: Ints, depth: int, d: int, total: int, start: Ints, stop: Ints) -> None:
    """Set the range of codes to try at `depth`, after the codes before it."""
    at_start = at_stop = True
    for k in range(depth):
        at_start &= work[CODE, k] == start[k]
        at_stop &= work[CODE, k] == stop[k]
    first, end = work[CODE, depth - 1] + 1, (d if depth == 1 else d * d - total + depth + 1)
    if at_start and start[depth] > first:
        first = start[depth]
    if at_stop:  # if `stop` has more codes, some sets with this code still precede it
        end = min(end, stop[depth] + 1 if stop[depth + 1] else stop[depth])
    work[CODE, depth], work[END, depth] = first - 1, end


@kernel(
    "int64(int64, int64, int64, int64[::1], int64[::1],"
    " int64[:, ::1], int64[:, ::1], int64[:, ::1], int64[:, ::1])"
)
def walk(
    d: int,
    n: int,
    total: int,
    start: Ints,
    stop: Ints,
    work: Ints,
    frames: Ints,
    pairs: Ints,
    out: Ints,
) -> int:
    """Write the least sets of n points from `start` up to `stop`, until `out` is full.

    Both bounds are padded with zeros to n + 1 codes, and a set is kept only if it can still
    grow to `total` points. Returns the number of rows written.
    """
    work, frames, pairs = bare(work), bare(frames), bare(pairs)
    work[CONTENT, 0], work[FIXING_SHEAR, 0] = d, 1
    depth, count = np.int64(1), 0
    _enter(work, depth, d, total, start, stop)  # type: ignore[arg-type]
    while depth and count < len(out):
        code = work[CODE, depth] = work[CODE, depth] + 1
        if code >= work[END, depth]:
            depth -= 1
            continue
        t = _mod(code, d)
        s = (code - t) // d
        if depth == 1 and _mod(d, t):
            continue
        shear = work[FIXING_SHEAR, depth - 1]
        if s and shear < d:
            stride = _gcd(s * shear, d)
            if t >= stride:  # a shear lowers this point, and every later one of its row
                work[CODE, depth] = code - t + d - 1
                continue
            if work[S, depth - 1] == 0:
                work[STATE, STRIDE], work[STATE, SCALE] = stride, _inverse(s // stride, d // stride)
            shear *= d // stride
        b = work[CONTENT, depth - 1]
        if b > 1:
            b = _gcd(_gcd(s, t), b)
        work[S, depth], work[T, depth] = s, t
        work[CONTENT, depth], work[FIXING_SHEAR, depth] = b, shear
        work[STATE, STEPS] += 1
        if depth > 1 and work[T, 1] == 1:
            ties = _ties_within_reach(work, depth + 1, d, frames, pairs)  # type: ignore[arg-type]
        else:
            ties = _ties(work, depth + 1, d, b, np.int64(1), frames)  # type: ignore[arg-type]
        if ties == SMALLER:
            continue
        if depth + 1 == n:
            _describe(work, n, d, b, ties, frames, out[count])
            out[count, STEPS_SO_FAR] = work[STATE, STEPS]
            count += 1
        else:
            depth += 1
            _enter(work, depth, d, total, start, stop)  # type: ignore[arg-type]
    return count
