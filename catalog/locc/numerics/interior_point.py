"""One step of the primal-dual interior-point method for semidefinite programs.

It takes the HKM direction (Helmberg, Rendl, Vanderbei and Wolkowicz, 1996) with the corrector of
Mehrotra (1992). Each program supplies its own cones, and its own way to solve the Newton equations.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from catalog.locc.numerics.arrays import Reals

_MAX_STEPS = 60


def dagger(matrix: Any) -> Any:
    """Return the conjugate transpose of each matrix in a stack."""
    return matrix.conj().swapaxes(-1, -2)


def dense_schur(s_root: Any, matrices: Any, z_factor: Any) -> Reals:
    """Return a block's part of the Newton equations' matrix, given its matrix for each unknown."""
    scaled = s_root @ matrices @ z_factor
    rows = scaled.reshape(len(scaled), -1).view(float)
    return np.asarray(rows @ rows.T)


class Cone(ABC):
    """A stack of positive Hermitian blocks that are linear in the unknowns, and its dual z."""

    def __init__(self, z: Any) -> None:
        self.z, self.unit = z, np.broadcast_to(np.eye(z.shape[-1]), z.shape)

    @abstractmethod
    def at(self, y: Reals) -> Any:
        """Return the blocks for these values of the unknowns."""

    @abstractmethod
    def paired(self, z: Any) -> Reals:
        """Return the derivative of Σ tr(block·z) by each unknown."""

    def move_to(self, y: Reals) -> None:
        """Factorise the blocks s at y, and z. Each root is the inverse of a Cholesky factor."""
        self.s, self.z_factor = self.at(y), np.linalg.cholesky(self.z)
        self.s_root = np.linalg.inv(np.linalg.cholesky(self.s))
        self.s_inverse = dagger(self.s_root) @ self.s_root
        self.z_root = np.linalg.inv(self.z_factor)

    def direction(self, step: Reals, aim: Any) -> tuple[Any, Any]:
        """Return the changes of the blocks and of z that go with a step in the unknowns."""
        change = self.at(step)
        dual = aim - self.z - self.z @ change @ self.s_inverse
        return change, (dual + dagger(dual)) / 2


def _longest(roots: Sequence[Any], changes: Sequence[Any]) -> float:
    """Return how far, up to a whole step, matrices can change and stay well inside their cones."""
    pairs = zip(roots, changes, strict=True)
    least = min(np.linalg.eigvalsh(root @ change @ dagger(root)).min() for root, change in pairs)
    return float(0.95 / max(-least, 0.95))


def newton_step(cones: Sequence[Cone], y: Reals, solve: Callable[[Reals], Reals]) -> Reals:
    """Return the next y, and update each cone's z. The cones must have been moved to y.

    `solve` returns the step in the unknowns, given the term that centring adds to the objective.
    The predictor aims at the optimum, and how far it gets sets the centring of the corrector.
    """
    size = sum(cone.unit.sum() for cone in cones)
    gap = sum(np.vdot(cone.s, cone.z).real for cone in cones)
    aims = [0 * cone.z for cone in cones]
    for predicting in (True, False):
        step = solve(np.sum([c.paired(aim) for c, aim in zip(cones, aims, strict=True)], axis=0))
        moves = [cone.direction(step, aim) for cone, aim in zip(cones, aims, strict=True)]
        primal = _longest([cone.s_root for cone in cones], [move[0] for move in moves])
        dual = _longest([cone.z_root for cone in cones], [move[1] for move in moves])
        if predicting:
            target = max(1 - min(primal, dual), 0.03) ** 2 * gap / size
            aims = [
                (target * cone.unit - dz @ ds) @ cone.s_inverse
                for cone, (ds, dz) in zip(cones, moves, strict=True)
            ]
    for cone, (_, dz) in zip(cones, moves, strict=True):
        cone.z = cone.z + dual * dz
    return np.asarray(y + primal * step)


class Dual(NamedTuple):
    """A feasible solution of a program's dual, and the bound on success that it gives."""

    bound: float
    solution: Any


class MeasurementProgram(ABC):
    """A program for the best measurement of some kind. It has a row of x for each outcome.

    It maximises Σ goal·x, with every cone positive. The rows of x are coupled only by the equations
    `equations`·Σ_i x_i = `totals`, which say that the outcomes are a whole measurement.
    """

    cones: Sequence[Cone]
    x: Reals
    goal: Reals
    equations: Reals
    totals: Reals

    @abstractmethod
    def schur(self, outcome: int) -> Reals:
        """Return one outcome's block M_i of the matrix of the Newton equations."""

    @abstractmethod
    def dual(self) -> Dual:
        """Return the dual solution that the cones' z stand for, made exactly feasible."""

    def _step(self) -> None:
        """Take a Newton step. Each M_i is factorised alone, and then A·(Σ_i M_i⁻¹)·Aᵀ."""
        from scipy.linalg import cho_factor, cho_solve  # in the locc extra

        x, equations = self.x, self.equations
        for cone in self.cones:
            cone.move_to(x)
        factors = [cho_factor(self.schur(outcome)) for outcome in range(len(x))]
        responses = np.array([cho_solve(factor, equations.T) for factor in factors])
        coupling = equations @ responses.sum(axis=0)

        def solve(centring: Reals) -> Reals:
            wanted = self.goal + centring
            for _ in range(2):  # near the optimum the first pass cancels badly; the second mends it
                free = np.array(list(map(cho_solve, factors, wanted)))
                excess = equations @ (x + free).sum(axis=0) - self.totals
                multipliers = np.linalg.solve(coupling, excess)
                wanted = wanted - multipliers @ equations
            return np.asarray(free - responses @ multipliers)

        self.x = newton_step(self.cones, x, solve)

    def maximise(self, gap: float, enough: float = np.inf) -> tuple[float, Dual]:
        """Return the best success that was reached, and the best dual solution.

        It stops when the two are within `gap`, or when the success is above `enough`.
        """
        success, best = 0.0, self.dual()
        for _ in range(_MAX_STEPS):
            if np.abs(self.equations @ self.x.sum(axis=0) - self.totals).max() < gap:
                success = max(success, float(np.vdot(self.goal, self.x)))
            if success > enough or min(best.bound, 1) - success < gap:
                break
            try:
                self._step()
            except np.linalg.LinAlgError:  # rounding has stopped it, near the optimum
                break
            best = min(best, self.dual(), key=lambda dual: dual.bound)
        return success, best


def square_root(z: Any) -> Any:
    """Return G with G·G† = z, its longest column last."""
    values, vectors = np.linalg.eigh(z)
    return vectors * np.sqrt(values.clip(0))
