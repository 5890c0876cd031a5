"""The conic programs, solved by Clarabel. Nothing here is believed until a certificate checks."""

from functools import lru_cache
from typing import Any

import clarabel
import numpy as np
from scipy import sparse

from catalog.algebra.gpm import GpmSet
from catalog.locc.forms import Reals, blocks, fourier, indicator
from catalog.operators.dense import Array

_DUAL_DECIMALS = 7


@lru_cache(maxsize=4)
def _cone_rows(d: int) -> Reals:
    """Return the blocks as real matrices of size 2d, each packed as Clarabel's scaled triangle."""
    b = blocks(d)
    real = np.concatenate(
        [np.concatenate([b.real, -b.imag], axis=2), np.concatenate([b.imag, b.real], axis=2)],
        axis=1,
    )
    row, column = np.tril_indices(2 * d)
    packed = real[:, row, column] * np.where(row == column, 1, np.sqrt(2))[:, None]
    return np.where(np.abs(packed) < 1e-14, 0, packed).reshape(-1, d * d)


def _hermitian_factor(packed: Reals, d: int) -> Array:
    """Return G such that G·G† is the complex matrix that a dual triangle stands for."""
    row, column = np.tril_indices(2 * d)
    z = np.zeros((2 * d, 2 * d))
    z[row, column] = z[column, row] = packed / np.where(row == column, 1, np.sqrt(2))
    values, vectors = np.linalg.eigh(z[:d, :d] + z[d:, d:] + 1j * (z[d:, :d] - z[:d, d:]))
    return np.asarray(vectors * np.sqrt(values.clip(0)))


def _solve(cost: Reals, equal: Any, targets: Reals, positive: Any, psd: Any, d: int) -> Any:
    """Minimise cost·x with equal·x = targets, positive·x ≥ 0, and psd·x in the blocks' cones."""
    rows = sparse.vstack([sparse.csc_matrix(part) for part in (equal, -positive, -psd)], "csc")
    cones = [clarabel.ZeroConeT(len(targets)), clarabel.NonnegativeConeT(positive.shape[0])]
    cones += [clarabel.PSDTriangleConeT(2 * d)] * (psd.shape[0] // (d * (2 * d + 1)))
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_threads = False, 1  # one thread gives the same bits each time
    settings.chordal_decomposition_enable = False
    bounds = np.concatenate([targets, np.zeros(rows.shape[0] - len(targets))])
    quadratic = sparse.csc_matrix((len(cost), len(cost)))
    return clarabel.DefaultSolver(quadratic, cost, rows, bounds, cones, settings).solve()


@lru_cache(maxsize=4)
def _fixed_functions(d: int) -> Reals:
    values, vectors = np.linalg.eigh(fourier(d))
    return np.asarray(vectors[:, values > 0.5])


def bound_dual(gpms: GpmSet, semidefinite: bool) -> dict[str, Any] | None:
    """Minimise the sum of f over the differences, and return the dual solution if there is one."""
    d, cost, basis = gpms.d, indicator(gpms), _fixed_functions(gpms.d)
    psd = _cone_rows(d)[: None if semidefinite else 0]
    dual = np.array(_solve(cost @ basis, basis[:1], np.ones(1), basis, psd @ basis, d).z)
    if not np.isfinite(dual).all():
        return None
    slack, packed = dual[1 : 1 + d * d], dual[1 + d * d :]
    # What the cones leave of the cost is (1 − fourier)·y. That matrix is 1 on odd functions, and
    # 2 on the even ones that it does not kill.
    left = (cost - slack - packed @ psd + dual[0] * np.eye(1, d * d)[0]).reshape(d, d)
    y = left - (left + np.roll(left[::-1, ::-1], 1, axis=(0, 1))) / 4
    factors = np.array([_hermitian_factor(each, d) for each in packed.reshape(-1, d * (2 * d + 1))])
    pairs = np.stack([factors.real, factors.imag], axis=-1)
    return {"y": y.round(_DUAL_DECIMALS).tolist(), "factors": pairs.round(_DUAL_DECIMALS).tolist()}


def ppt_success(gpms: GpmSet) -> float | None:
    """Return the best success probability of a PPT measurement, or None if the solver fails."""
    d, n = gpms.d, gpms.n
    cost = np.zeros(n * d * d)
    cost[[(i * d + s) * d + t for i, (s, t) in enumerate(gpms)]] = -1 / n
    complete = sparse.hstack([sparse.identity(d * d)] * n)
    psd = sparse.block_diag([sparse.csc_matrix(_cone_rows(d))] * n)
    solution = _solve(cost, complete, np.ones(d * d), sparse.identity(len(cost)), psd, d)
    solved = solution.status in (clarabel.SolverStatus.Solved, clarabel.SolverStatus.AlmostSolved)
    if not (solved and abs(solution.obj_val - solution.obj_val_dual) < 1e-6):
        return None
    return min(1.0, round(-float(solution.obj_val), 6))
