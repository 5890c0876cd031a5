"""A kernel that finds a detector for each class that has one, as nearly all do.

Each point has one bit for each maximal commuting subgroup that holds it. A subgroup is a detector
of a set if its bit is clear in every difference.
"""

import numpy as np

from catalog.generate.kernels import Ints
from catalog.system.jit import kernel

NO_DETECTOR = -1


@kernel("void(int64, int64, int64[:, ::1], int64[:, ::1], int64[::1], int64[::1], int64[::1])")
def find_detectors(d: int, n: int, rows: Ints, bits: Ints, s: Ints, t: Ints, found: Ints) -> None:
    """Fill `found` with the number of a detector for each row of codes, or with NO_DETECTOR.

    `bits` has a row for each word of 64 subgroups, whose spare bits are set at every point. `s` and
    `t` are scratch space.
    """
    for row in range(len(rows)):
        for k in range(n):
            s[k] = np.uint64(rows[row, k]) // np.uint64(d)
            t[k] = rows[row, k] - s[k] * d
        found[row] = NO_DETECTOR
        for word in range(len(bits)):
            met = 0
            for j in range(1, n):
                for i in range(j):  # the points are sorted, so s[j] ≥ s[i]
                    rise = t[j] - t[i]
                    met |= bits[word, (s[j] - s[i]) * d + (rise + d if rise < 0 else rise)]
            if met != -1:
                bit = 0
                while met >> bit & 1:
                    bit += 1
                found[row] = 64 * word + bit
                break
