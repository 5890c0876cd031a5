"""`separable`: a bound on the success of every separable measurement, and so of all LOCC.

An outcome is a mixture of product vectors conj(a) ⊗ b. At level 2 or 3, its *moments* are the
averages of m·conj(m′) over the monomials m made of that many a_j and one conj(b_l). Averaging over
the GPMs leaves one Hermitian matrix H of them, in which l is the sum of the j. H is positive. So
are the matrices of the monomials in which b and some of the a are conjugated, whose entries are
entries of H. This is the hierarchy of Doherty, Parrilo and Spedalieri, arXiv:quant-ph/0308032.
Bandyopadhyay et al., arXiv:1408.6981, bound separable measurements by such programs.

The evidence is the dual solution: see "Separable bound" in docs/two-way.md.
"""

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache, partial
from itertools import combinations_with_replacement, product
from math import factorial, gcd, log10, prod
from typing import Any, NamedTuple

import numpy as np

from catalog.algebra.gpm import GpmSet
from catalog.locc.method_files import Evidence, Solver
from catalog.locc.numerics.arrays import Ints, Reals, as_pairs, omega
from catalog.locc.numerics.interior_point import Cone, Dual, MeasurementProgram, dagger, square_root
from catalog.locc.phrases import Setting, by_computer, computer_proof
from catalog.locc.problems import Problem
from catalog.locc.two_way.product_vectors import is_separably_distinguished
from catalog.operators.dense import Array, indices

Indices = tuple[int, ...]


class Accuracy(NamedTuple):
    """How far above the program's value a bound may be."""

    gap: float
    """The program stops when its primal and dual values are this close."""
    rounding: float
    """The evidence gets the fewest decimals that raise the bound by less than this."""
    margin: float
    """What is added to each y, so that the checker's test of positivity has room."""


FOR_VERDICT = Accuracy(2e-5, 1e-4, 1e-7)
"""A verdict needs only a bound below 1, and its evidence is stored, so it should be short."""
FOR_SUCCESS = Accuracy(5e-7, 1e-7, 1e-8)


class MomentLayout:
    """Where each matrix's entries stand in H, for one dimension and level."""

    def __init__(self, d: int, level: int) -> None:
        self.d, self.level = d, level
        self.monomials = list(combinations_with_replacement(range(d), level))
        """The indices of the a in each row of H."""
        self.size = len(self.monomials)
        self._rows = {monomial: row for row, monomial in enumerate(self.monomials)}
        self.blocks = [
            self._block(conjugated, charge)
            for conjugated in range(level)
            for charge in range(gcd(level + 1 - 2 * conjugated, d))
        ]
        """For each of the other positive matrices, the place of each entry in H, flattened."""
        self.weighing = np.zeros((d, d, self.size, self.size), complex)
        """For each point v, the P for which an outcome weighs the Bell state v by tr(P·H)."""
        phases = omega(d, -np.outer(indices(d), indices(d)))
        squares = phases[:, :, None] * phases[:, None].conj() / d
        for s, *others in product(range(d), repeat=level):
            rows = np.array([self._row((j, *others), j + s) for j in range(d)])
            self.weighing[s][:, rows[:, None], rows] += squares

    def _row(self, of_a: Indices, of_b: int) -> int:
        """Return the row of H for a monomial, by shifting its charge to 0."""
        shift = (of_b - sum(of_a)) * pow(self.level - 1, -1, self.d)
        return self._rows[tuple(sorted((j + shift) % self.d for j in of_a))]

    def _block(self, conjugated: int, charge: int) -> Ints:
        """Locate the moments of the monomials of one charge with so many conj(a), and with b."""
        d, choose = self.d, partial(combinations_with_replacement, range(self.d))
        monomials = [
            (plain, barred, charge - sum(plain) + sum(barred))
            for plain, barred in product(choose(self.level - conjugated), choose(conjugated))
        ]
        rows = np.array(
            [
                [self._row(plain + barred, b % d) for _, barred, b in monomials]
                for plain, _, _ in monomials
            ]
        )
        return np.asarray(rows * self.size + rows.T)

    def slack(self, y: Reals, factors: list[Array]) -> Array:
        """Return S such that tr(S·H) = Σ_v y(v)·p(v) − Σ tr(G†·block·G)."""
        total = np.tensordot(y, self.weighing, 2).ravel()
        for places, g in zip(self.blocks, factors, strict=True):
            np.subtract.at(total, places, g @ g.conj().T)
        return np.asarray(total.reshape(self.size, self.size))


moment_layout = lru_cache(maxsize=2)(MomentLayout)


def _hermitian(real: Reals, size: int) -> Array:
    """Return each outcome's H, flattened."""
    square = real.reshape(-1, size, size)
    return np.asarray((1 + 1j) / 2 * square + (1 - 1j) / 2 * square.swapaxes(1, 2)).reshape(
        real.shape
    )


class _Moments(Cone):
    """One positive matrix of moments, for every outcome. Its entries are entries of H."""

    def __init__(self, places: Ints, size: int, z: float, outcomes: int) -> None:
        from scipy import sparse  # in the locc extra

        super().__init__(np.tile(z * np.eye(len(places), dtype=complex), (outcomes, 1, 1)))
        self.places, self.size = places, size
        entries = np.ones(places.size), (places.ravel(), np.arange(places.size))
        self.gather = sparse.csr_matrix(entries, (size * size, places.size))
        """Adds up the entries of a block that stand for the same entry of H."""
        counts = np.diff(self.gather.indptr)
        self._is_member = np.arange(counts.max()) < counts[:, None]
        self._members = np.zeros(self._is_member.shape, int)
        """For each entry of H, the entries of the block that stand for it, padded with 0."""
        self._members[self._is_member] = self.gather.indices

    def at(self, y: Reals) -> Any:
        return _hermitian(y, self.size)[:, self.places]

    def paired(self, z: Any) -> Reals:
        hermitian = (z + dagger(z)) / 2
        total = (self.gather @ hermitian.reshape(len(z), -1).T).T
        return np.asarray(total.real + total.imag)

    def schur(self, outcome: int) -> Array:
        """Return the matrix of H → z·block(H)·s⁻¹, added up into the entries of H."""
        z, s_inverse = self.z[outcome], self.s_inverse[outcome]
        rows, columns = np.divmod(self._members, len(z))
        # Each entry of H stands for a few entries of the block, so its image has low rank.
        images = (z.T[rows] * self._is_member[..., None]).swapaxes(1, 2) @ s_inverse[columns]
        return np.asarray(self.gather @ images.reshape(len(images), -1).T)


def _real_form(operator: Array, size: int) -> Reals:
    """Return the Hermitian part of a map on H as a symmetric matrix on Re H + Im H."""
    k = operator.reshape(size, size, size, size)
    both, rows, columns = k.transpose(1, 0, 3, 2), k.transpose(1, 0, 2, 3), k.transpose(0, 1, 3, 2)
    return np.asarray((k.real + both.real + columns.imag - rows.imag) / 2).reshape(operator.shape)


class SeparableProgram(MeasurementProgram):
    """x has each outcome's Re H + Im H.

    The equations say that Σ_i p_i(v) = 1 at the first `point_count` points, and that each row of
    `vanishing` is 0 on Σ_i x_i. A dual solution is (y, factors, coupling), where the Hermitian
    `coupling` is the multiple of those rows. Its slacks exceed 0 by d·`margin` or more.
    """

    def __init__(
        self,
        gpms: GpmSet,
        layout: MomentLayout,
        point_count: int,
        margin: float,
        vanishing: Reals | None = None,
    ) -> None:
        d, n, size = gpms.d, gpms.n, layout.size
        self.gpms, self.layout, self._point_count, self._margin = gpms, layout, point_count, margin
        weighing = (layout.weighing.real + layout.weighing.imag).reshape(d * d, -1)
        others = [] if vanishing is None else [vanishing]
        self.equations = np.vstack([weighing[:point_count], *others])
        self.totals = (np.arange(len(self.equations)) < point_count).astype(float)
        self._multipliers = np.linalg.pinv(self.equations)
        self.goal = weighing[[s * d + t for s, t in gpms]] / n
        self._scales = np.diag(layout.weighing.sum(axis=(0, 1))).real ** -0.5
        own = np.arange(size * size).reshape(size, size)
        self._moments = [_Moments(places, size, 1 / d, n) for places in (own, *layout.blocks)]
        self.cones = self._moments
        # The moments of uniformly random vectors are strictly inside every cone.
        orders = [prod(map(factorial, Counter(each).values())) for each in layout.monomials]
        uniform = np.diag(orders).ravel()
        self.x = np.tile(uniform / (n * weighing[0] @ uniform), (n, 1))

    def dual(self) -> Dual:
        d, size, count = self.gpms.d, self.layout.size, self._point_count
        total = self.goal + np.sum([cone.paired(cone.z) for cone in self.cones], axis=0)
        multipliers, y = total.mean(axis=0) @ self._multipliers, np.zeros(d * d)
        y[:count] = multipliers[:count]
        coupling = _hermitian(multipliers[count:] @ self.equations[count:], size)
        factors = [[square_root(cone.z[i]) for cone in self.cones[1:]] for i in range(self.gpms.n)]
        return self.feasible(y.reshape(d, d), factors, coupling.reshape(size, size))

    def feasible(self, y: Reals, factors: list[list[Array]], coupling: Array) -> Dual:
        """Add to y the least number that makes every slack positive, which may be below 0.

        Adding 1 to y adds to each slack a diagonal matrix, whose entries are d or more.
        """
        least, scales = np.inf, np.outer(self._scales, self._scales)
        for point, own in zip(self.gpms, factors, strict=True):
            reduced = y.copy()
            reduced[point] -= 1 / self.gpms.n
            slack = self.layout.slack(reduced, own) + coupling
            least = min(least, np.linalg.eigvalsh(scales * slack)[0])
        y = np.asarray(y - least + self._margin, float)
        y = y.round(1 - round(log10(self._margin)))
        return Dual(float(y.sum()), (y, factors, coupling))

    def schur(self, outcome: int) -> Reals:
        operator = sum(cone.schur(outcome) for cone in self._moments)
        return _real_form(np.asarray(operator), self.layout.size)


def _rounded(g: Array, decimals: int) -> Array:
    """Round a factor, and drop the columns that add nothing, except its last."""
    sizes = np.linalg.norm(g, axis=0) ** 2
    return np.asarray(g[:, sizes >= min(10.0 ** (-1 - decimals), sizes[-1])].round(decimals))


def dual_solutions(
    gpms: GpmSet, level: int = 2, accuracy: Accuracy = FOR_VERDICT
) -> Iterator[Evidence]:
    """Yield the dual solution, unless the program's value is 1."""
    program = SeparableProgram(gpms, moment_layout(gpms.d, level), gpms.d**2, accuracy.margin)
    nearly_one = 1 - 2 * FOR_VERDICT.gap
    success, best = program.maximise(accuracy.gap, enough=nearly_one)
    if success > nearly_one:
        return
    y, factors, zero = best.solution
    for decimals in range(4, 11):
        dual = program.feasible(y, [[_rounded(g, decimals) for g in own] for own in factors], zero)
        if dual.bound - best.bound < min(accuracy.rounding, (1 - best.bound) / 2):
            break
    y, factors, _ = dual.solution
    pairs = [[as_pairs(g, decimals) for g in own] for own in factors]
    yield {"method": "separable", "level": level, "y": y.tolist(), "separable_factors": pairs}


def _solve(level: int, accuracy: Accuracy, problem: Problem) -> Iterator[Evidence]:
    if not is_separably_distinguished(problem.gpms):
        yield from dual_solutions(problem.gpms, level, accuracy)


def for_verdict(level: int) -> Solver:
    return partial(_solve, level, FOR_VERDICT)


def for_success(level: int) -> Solver:
    return partial(_solve, level, FOR_SUCCESS)


def reason(evidence: Evidence, setting: Setting) -> str:
    return by_computer(evidence)


def proof(evidence: Evidence, setting: Setting) -> list[str]:
    """Say what was checked."""
    return [
        computer_proof(
            "Every LOCC measurement is separable. The evidence is a feasible solution of the dual "
            f"of a semidefinite program of level {evidence['level']}, whose value bounds the "
            "chance of success of every separable measurement. That value is below 1."
        )
    ]
