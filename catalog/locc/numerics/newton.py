"""Solving real equations in a complex vector by damped Newton steps, from seeded starts.

This is the Levenberg–Marquardt method for an underdetermined system. For r equations in d unknowns,
a step costs r²d.
"""

from functools import lru_cache
from typing import Protocol

import numpy as np

from catalog.locc.numerics.arrays import Reals
from catalog.operators.dense import Array

_MAX_STEPS = 300
_SOLVED = 1e-14
_PATIENCE = 12
"""A start is abandoned if this many steps do not reduce its residual by a third."""


class System(Protocol):
    """Real equations in a complex vector."""

    def at(self, phi: Array, /) -> tuple[Reals, Reals]:
        """Return the residuals, and their derivatives by the real and imaginary parts in turn."""


def descend(equations: System, phi: Array) -> tuple[Array, float]:
    """Iterate from φ, and return the best iterate and the norm of its residuals."""
    best, history = phi, [np.inf]
    for step in range(_MAX_STEPS):
        residuals, jacobian = equations.at(phi)
        size = float(np.sqrt(residuals @ residuals))
        if size < history[-1]:
            best = phi
        history.append(min(size, history[-1]))
        if size < _SOLVED or (step > _PATIENCE and history[-1] > history[-_PATIENCE] * 2 / 3):
            break
        # The step is −Jᵀ·(J·Jᵀ + λ·I)⁻¹·residuals, where the damping λ shrinks with them.
        gram = jacobian @ jacobian.T
        gram.flat[:: len(gram) + 1] += size * min(1, 3 * size**0.5) + 1e-14
        try:
            phi = phi - (np.linalg.solve(gram, residuals) @ jacobian).view(complex)
        except np.linalg.LinAlgError:  # this start ends here
            break
    return best, history[-1]


@lru_cache(maxsize=4)
def start(d: int, seed: int) -> Array:
    """Return a random unit vector. Unlike Generator's, RandomState's stream is fixed for ever."""
    x = np.random.RandomState(seed).standard_normal(2 * d)
    return np.asarray(x / np.linalg.norm(x)).view(complex)
