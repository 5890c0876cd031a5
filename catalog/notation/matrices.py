"""Recognising a GPM, up to phase, in a dense matrix."""

from typing import Any

import numpy as np

from catalog.algebra.gpm import Gpm
from catalog.errors import InputError

TOLERANCE = 1e-6


def recognise(matrix: Any, place: int) -> tuple[int, Gpm]:
    """Return d and the GPM that a d × d matrix equals up to phase."""
    try:
        array = np.asarray(matrix.toarray() if hasattr(matrix, "toarray") else matrix, complex)
    except (TypeError, ValueError):
        array = np.zeros(0, complex)
    if array.ndim != 2 or array.shape[0] != array.shape[1] or len(array) < 2:
        raise InputError(f"element {place} is neither a pair (s, t) nor a square matrix")
    d = len(array)
    columns = np.arange(d, dtype=np.int64)
    s = int(np.argmax(np.abs(array[:, 0])))
    phase = array[s, 0]
    if np.isfinite(array).all() and abs(abs(phase) - 1) < TOLERANCE:
        t = round(np.angle(array[(s + 1) % d, 1] / phase) * d / (2 * np.pi)) % d
        rest = array.copy()
        rest[(columns + s) % d, columns] -= phase * np.exp(2j * np.pi * (t * columns % d) / d)
        if np.abs(rest).max() < TOLERANCE:
            return d, Gpm(s, t)
    raise InputError(f"element {place} is not a GPM times a phase, to within {TOLERANCE:g}")
