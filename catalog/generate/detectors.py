"""A kernel that sets aside the few classes that have no detector.

Each point has one bit for each maximal commuting subgroup that holds it. A set has a detector
unless the bits of its differences together are all of them.
"""

import numpy as np
from numpy.typing import NDArray

from catalog.generate.compiling import entry
from catalog.generate.kernels import Ints


@entry
def mark_undetected(
    d: int, n: int, rows: Ints, bits: Ints, s: Ints, t: Ints, marks: NDArray[np.bool_]
) -> None:
    """Mark each row of codes whose differences meet every subgroup. `s` and `t` are scratch space.

    `bits` has a row for each word of 64 subgroups, whose spare bits are set at every point.
    """
    for row in range(len(rows)):
        for k in range(n):
            s[k] = np.uint64(rows[row, k]) // np.uint64(d)
            t[k] = rows[row, k] - s[k] * d
        marks[row] = True
        for word in range(len(bits)):
            met = 0
            for j in range(1, n):
                for i in range(j):  # the points are sorted, so s never falls
                    rise = t[j] - t[i]
                    met |= bits[word, (s[j] - s[i]) * d + (rise + d if rise < 0 else rise)]
            if met != -1:
                marks[row] = False
                break
