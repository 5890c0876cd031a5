"""`linear_bound` and `semidefinite_bound`: no f(v) = |<φ|W_v|φ>|² can be 0 on the differences.

For any unit φ, f is nonnegative and is its own symplectic Fourier transform. The linear bound asks
if such an f can vanish on the differences Δ. The semidefinite bound also requires the blocks B_c(f)
to be positive semidefinite. If no f can, the dual solution of that program is the evidence.

These relaxations are this project's own: see "Proofs of no" in docs/distinguishability.md.
"""

from collections.abc import Iterator
from functools import lru_cache, partial

import numpy as np
from numpy.typing import NDArray

from catalog.algebra.gpm import GpmSet
from catalog.locc.methods import Evidence
from catalog.locc.numerics import arrays
from catalog.locc.numerics.arrays import Reals
from catalog.locc.numerics.conic import Solutions, refutation
from catalog.locc.phrases import NOTATION, Setting, by_computer, computer_proof
from catalog.locc.problems import Problem
from catalog.locc.subgroups import all_differences
from catalog.operators.dense import Array, indices

_DECIMALS = (3, 6, 12)
"""Evidence is offered coarsely rounded first, because it is stored."""
_STEPS_PER_TEST = 4
_MAX_STEPS, _NEARLY_FIXED = 300, 1e-4
"""The projections give up after so many steps, or once |f − Ff|² is as small as this."""


@lru_cache(maxsize=4)
def _fixed_functions(d: int) -> Reals:
    """Return, as rows, an orthonormal basis of the functions that the Fourier transform fixes."""
    transform = arrays.fourier(np.eye(d * d).reshape(-1, d, d)).reshape(d * d, -1)
    values, vectors = np.linalg.eigh(transform)
    return np.asarray(vectors[:, values > 0.5].T)


def _block(d: int, c: int, x: Reals) -> Array:
    return arrays.block((x @ _fixed_functions(d)).reshape(-1, d, d), c)


def solve_linear(problem: Problem) -> Iterator[Evidence]:
    return _dual_solutions(problem.gpms, "linear_bound", 0)


def solve_semidefinite(problem: Problem) -> Iterator[Evidence]:
    return _dual_solutions(problem.gpms, "semidefinite_bound", arrays.block_count(problem.gpms.d))


def _dual_solutions(gpms: GpmSet, method: str, block_count: int) -> Iterator[Evidence]:
    """Yield a dual solution, if no f ≥ 0 with f(0) = 1 is its own transform and is 0 on Δ."""
    d, fixed = gpms.d, _fixed_functions(gpms.d)
    on_differences = np.zeros(d * d, bool)
    on_differences[[s * d + t for s, t in all_differences(gpms)]] = True
    solutions = Solutions(fixed.T[on_differences])
    blocks = [partial(_block, d, c) for c in range(block_count)]
    if not (found := refutation(solutions, fixed[:, 0], fixed.T, blocks)):
        return
    total = np.eye(d * d)[0] + found.weights + arrays.block_pairing(found.factors, d).ravel()
    multipliers = solutions.multipliers(fixed @ total)
    total[on_differences] -= multipliers
    # The remainder is (fourier − 1)·y. That map is −1 on odd functions, and −2 on even functions
    # orthogonal to its kernel. The checker needs the differences' multipliers to be at most 1.
    scale, left = max(multipliers.max(), 1), total.reshape(d, d)
    y = ((left + np.roll(left[::-1, ::-1], 1, axis=(0, 1))) / 4 - left) / scale
    for decimals in _DECIMALS:
        factors = [factor / scale**0.5 for factor in found.factors]
        factors = [g[:, np.abs(g).max(axis=0, initial=0) > 10.0**-decimals] for g in factors]
        yield {
            "method": method,
            "y": (y.round(decimals) + 0.0).tolist(),
            "factors": [
                arrays.as_pairs(g if g.size else np.zeros((d, 1), complex), decimals)
                for g in factors
            ],
        }


def _transformed(f: Reals) -> Reals:
    """Return `arrays.fourier(f)` for an even function, by an FFT."""
    d = len(f)
    return np.asarray(d * np.fft.irfft2(f[:, : d // 2 + 1], (d, d))[-indices(d)].T)


def _margin(c: Reals, is_free: NDArray[np.bool_]) -> float:
    """Return the least value of Σ c·f, over the f from 0 to 1 that are 1 at 0 and 0 on Δ."""
    return float(c[0, 0] + np.minimum(c, 0).sum(where=is_free))


def _raised(c: Reals, is_free: NDArray[np.bool_]) -> Reals:
    """Add to c the multiple of Σ f = d that gives the best margin. It leaves d entries below 0."""
    d, negative = len(c), c[is_free & (c < 0)]
    lift = -np.partition(negative, d - 1)[d - 1] if len(negative) >= d else 0.0
    raised = c + lift
    raised[0, 0] -= d * lift
    return np.asarray(raised)


def separating_residual(is_free: NDArray[np.bool_]) -> tuple[Reals | None, int]:
    """Seek a c with Fc = −c and a positive margin. Return it if it is found, and the steps taken.

    This minimises the length of c = f − Ff by accelerated projected gradient. A step goes to
    (f + Ff)/2, and clips that to the range from 0 to 1, with f(0) = 1 and f = 0 on Δ.
    """
    f = before = is_free / (len(is_free) + 1)
    for step in range(_MAX_STEPS):
        f[0, 0] = 1
        residual = f - _transformed(f)
        if (size := np.vdot(residual, residual)) < _NEARLY_FIXED:
            break
        if step % _STEPS_PER_TEST == 0:
            raised = _raised(residual, is_free)
            if _margin(raised, is_free) > size / 20:  # at the minimum, the margin is size/2
                return raised, step + 1
        middle = f - residual / 2
        f = (middle + step / (step + 3) * (middle - before)).clip(0, 1) * is_free
        before = middle
    return None, step + 1


def free_points(gpms: GpmSet) -> NDArray[np.bool_]:
    """Return, for each point, whether it is neither 0 nor a difference."""
    points, is_free = np.array(gpms.elements), np.ones((gpms.d, gpms.d), bool)
    is_free[tuple((points[:, None] - points).T % gpms.d)] = False
    return is_free


def solve_by_projections(problem: Problem) -> Iterator[Evidence]:
    """Yield a linear bound, at the cost of some FFTs and with no linear program."""
    is_free = free_points(problem.gpms)
    if (residual := separating_residual(is_free)[0]) is None:
        return
    # With y = −λc, the checker sees 2λc, and 1 more on Δ. That must not be negative there.
    y = residual / min(2 * residual[~is_free].min(), -1e-3 * residual[0, 0])
    for decimals in (1, 2, *_DECIMALS):
        rounded = (y + np.roll(y[::-1, ::-1], 1, axis=(0, 1))) / 2.02  # exactly even
        rounded = rounded.round(decimals) + 0.0
        rest = _transformed(rounded) - rounded + ~is_free
        if rest[0, 0] - 1 + rest.clip(max=0).sum() > 0:
            yield {"method": "linear_bound", "y": rounded.tolist(), "factors": []}


def reason(evidence: Evidence, setting: Setting) -> str:
    return by_computer(evidence)


def proof(evidence: Evidence, setting: Setting) -> list[str]:
    """Say what was checked."""
    facts = "is its own Fourier transform, and lies between 0 and 1"
    if evidence["factors"]:
        facts += "; and the blocks of its partial transpose are positive semidefinite"
    return [
        NOTATION,
        computer_proof(
            f"For any φ, the function f(W) = |⟨φ|W|φ⟩|² {facts}. The evidence combines those "
            f"facts, with a multiplier for each of the {setting.gpms.d**2:,} GPMs, into an "
            "inequality: the sum of f over the differences is positive."
        ),
    ]
