"""`ppt`: no measurement with a positive partial transpose (PPT) always succeeds, so no LOCC does.

The semidefinite program is that of Cosentino, arXiv:1205.1031. By symmetry the measurement can be
taken diagonal in the Bell basis, with weights p_i(v) ≥ 0 for outcome i. The PPT condition then
reduces to the d × d blocks B_c: see "PPT success" in docs/distinguishability.md.

    primal:  maximise Σ_i p_i(m_i)/n,  where Σ_i p_i(v) = 1, p_i(v) ≥ 0 and B_c(p_i) ⪰ 0;
    dual:    minimise Σ_v max_i (δ_i(v)/n + h_i(v)),  over matrices Z_ic ⪰ 0.

Here m_i is the i-th point, δ_i is 1 there and 0 elsewhere, and h_i is the function for which
Σ_v h_i(v)·p(v) = Σ_c tr(Z_ic·B_c(p)) for every p.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from catalog.algebra.gpm import GpmSet
from catalog.locc.methods import Evidence
from catalog.locc.numerics.arrays import Reals, as_pairs, block, block_count
from catalog.locc.numerics.interior_point import (
    Cone,
    Dual,
    MeasurementProgram,
    dense_schur,
    square_root,
)
from catalog.locc.phrases import Setting, by_computer, computer_proof
from catalog.locc.problems import Problem

_DUAL_DECIMALS = 8
_GAP, _WIDEST_GAP = 5e-8, 1e-6
"""The program stops at the first of these, and has failed if rounding stops it past the second."""


class _Weights(Cone):
    """Every weight p_i(v), as a 1 × 1 block."""

    def at(self, y: Reals) -> Any:
        return y[..., None, None]

    def paired(self, z: Any) -> Reals:
        return np.asarray(z[..., 0, 0])

    def schur(self, outcome: int) -> Reals:
        return np.diag((self.z[outcome] * self.s_inverse[outcome]).ravel())


class _Block(Cone):
    """The block B_c of every outcome."""

    def __init__(self, d: int, n: int, c: int) -> None:
        super().__init__(np.tile(np.eye(d, dtype=complex), (n, 1, 1)))
        self.matrices = block(np.eye(d * d).reshape(-1, d, d), c)

    def at(self, y: Reals) -> Any:
        return np.tensordot(y, self.matrices, 1)

    def paired(self, z: Any) -> Reals:
        return np.asarray(np.tensordot(z.conj(), self.matrices, ((1, 2), (1, 2))).real)

    def schur(self, outcome: int) -> Reals:
        return dense_schur(self.s_root[outcome], self.matrices, self.z_factor[outcome])


class _Program(MeasurementProgram):
    """x has the weights p_i(v), which add up over i to 1 at each point."""

    def __init__(self, gpms: GpmSet) -> None:
        d, n = gpms.d, gpms.n
        self.equations, self.totals = np.eye(d * d), np.ones(d * d)
        self.goal = self.equations[[s * d + t for s, t in gpms]] / n
        self.x = np.full((n, d * d), 1 / n)
        self._weights = _Weights(np.ones((n, d * d, 1, 1)))
        self._blocks = [_Block(d, n, c) for c in range(block_count(d))]
        self.cones = [self._weights, *self._blocks]

    def schur(self, outcome: int) -> Reals:
        return sum((cone.schur(outcome) for cone in self._blocks), self._weights.schur(outcome))

    def dual(self) -> Dual:
        """The bound is Σ_v max_i (δ_i(v)/n + h_i(v)), where h_i pairs the blocks with their z."""
        gains = self.goal + sum(cone.paired(cone.z) for cone in self._blocks)
        return Dual(float(gains.max(axis=0).sum()), [cone.z for cone in self._blocks])


def _rounded_factor(z: Any) -> Any:
    g = square_root(z)
    sizes = np.linalg.norm(g, axis=0) ** 2
    return as_pairs(g[:, sizes >= min(1e-9, sizes[-1])], _DUAL_DECIMALS)


def ppt_solution(gpms: GpmSet) -> tuple[float, Any] | None:
    """Return the best success probability and the dual's factors, or None if the solver fails."""
    success, (bound, duals) = _Program(gpms).maximise(_GAP)
    bound = min(bound, 1)
    if not bound - success < _WIDEST_GAP:
        return None
    factors = [[_rounded_factor(z[i]) for z in duals] for i in range(gpms.n)]
    return min(1.0, round((success + bound) / 2, 6)), factors


def solve(problem: Problem) -> Iterator[Evidence]:
    """Yield the dual solution that came with the PPT value, if that value is below 1."""
    if problem.ppt_factors:
        yield {"method": "ppt", "ppt_factors": problem.ppt_factors}


def reason(evidence: Evidence, setting: Setting) -> str:
    return by_computer(evidence)


def proof(evidence: Evidence, setting: Setting) -> list[str]:
    """Say what was checked."""
    return [
        computer_proof(
            "Every LOCC measurement has a positive partial transpose (PPT). The evidence is a "
            "feasible solution of the dual of the semidefinite program for the best PPT "
            "measurement, and its value is below 1."
        )
    ]
