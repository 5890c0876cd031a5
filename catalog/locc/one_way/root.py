"""`root`, `even_root` and `search`: a vector φ that solves the equations to within 1e-12.

A set is a yes exactly when some unit φ has <φ|W_v|φ> = 0 for every difference v. That criterion is
well known; Wang et al., arXiv:2504.11747, use it in this form. Newton steps look for such a φ. If
the equations are regular there, the checker proves that an exact solution is near, by Brouwer's
fixed-point theorem: that is a `root`. If not, the vector is only a `search`, which is numerical.

A root that is singular among all vectors may be regular among those that a symmetry fixes, as fewer
equations are independent there. That is an `even_root`. The symmetry is φ_j → φ_−j, or else an
antiunitary Clifford operator that is its own inverse, whose fixed vectors are called *real*.

The proof is this project's own: see "Root" in docs/distinguishability.md.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

import numpy as np

from catalog.algebra.gpm import GpmSet, Point
from catalog.algebra.invariants import generators
from catalog.algebra.linear import IDENTITY, Matrix, inverse, product, transform
from catalog.locc.maps import MIRROR, is_mirroring
from catalog.locc.methods import Evidence
from catalog.locc.numerics.arrays import Reals, as_pairs, from_pairs, omega
from catalog.locc.numerics.newton import descend, start
from catalog.locc.phrases import (
    MAX_LISTED,
    Setting,
    by_computer,
    column,
    columns_of,
    numerical_turns,
    one_message,
)
from catalog.locc.problems import Problem
from catalog.locc.subgroups import all_differences, half_differences
from catalog.operators.dense import Array, apply_gpm, apply_local, conjugator, gpm_matrix, indices

_RESIDUAL = 1e-12
_MAX_INVOLUTIONS = 8
_FIRST_STARTS = 3
"""Most yeses are found from these, so they run before the methods of "no" do."""


class Equations:
    """<φ|φ> = 1 and <φ|W_v|φ> = 0, as real quadratic forms of norm 1 or less. No d × d array.

    For an *even* φ, with φ_−j = φ_j, each ω^(st/2)·<φ|W_v|φ> is real. That halves the equations,
    and some roots that are singular among all vectors are regular among the even ones.
    """

    def __init__(self, gpms: GpmSet, even: bool = False) -> None:
        d, j = gpms.d, indices(gpms.d)
        s, t = np.array(half_differences(gpms), np.int64).reshape(-1, 2).T[:, :, None]
        roots, turn = omega(d, j), omega(2 * d, s * t)
        self._before, self._after = (j - s) % d, (j + s) % d
        self._phases = turn * roots[t * self._before % d]
        self._undone = turn.conj() * roots[-t * j % d]
        # If v = −v, then ω^(st/2)·W_v is Hermitian, so the imaginary equation is trivial.
        self._complex = ((2 * s % d > 0) | (2 * t % d > 0)).ravel() & (not even)

    def at(self, phi: Array) -> tuple[Reals, Reals]:
        """Return the residuals, and their derivatives by φ's real and imaginary parts in turn."""
        # With U = ω^(st/2)·W_v, these are U·φ and U†·φ. The forms are Re and Im of <φ|U|φ>.
        forward, back = self._phases * phi[self._before], self._undone * phi[self._after]
        rows = [2 * phi[None], forward + back, 1j * (back - forward)[self._complex]]
        jacobian = np.concatenate(rows).view(float)
        residuals = jacobian @ phi.view(float) / 2
        residuals[0] -= 1
        return residuals, jacobian


_cached_equations = lru_cache(maxsize=2)(Equations)


def equations_of(gpms: GpmSet, even: bool = False) -> Equations:
    """Return a set's equations, cached for small d, where setup costs more than solving."""
    return (_cached_equations if gpms.d <= 256 else Equations)(gpms, even)


def reflected(phi: Array) -> Array:
    """Return the vector of the φ_−j."""
    return np.roll(phi[::-1], 1)


def _seeds(problem: Problem) -> range:
    return range(problem.limits.search_starts(problem.gpms))


def _roots(gpms: GpmSet, seeds: range) -> Iterator[Evidence]:
    """Yield each approximate solution twice: as a `root` to prove, then as a numerical `search`."""
    equations = equations_of(gpms)
    for seed in seeds:
        phi, size = descend(equations, start(gpms.d, seed))
        if size < _RESIDUAL:
            pairs = as_pairs(phi, 15)
            yield {"method": "root", "phi": pairs}
            yield {"method": "search", "phi": pairs}


def solve_from_first_starts(problem: Problem) -> Iterator[Evidence]:
    return _roots(problem.gpms, _seeds(problem)[:_FIRST_STARTS])


def solve_from_other_starts(problem: Problem) -> Iterator[Evidence]:
    return _roots(problem.gpms, _seeds(problem)[_FIRST_STARTS:])


def solve_even(problem: Problem) -> Iterator[Evidence]:
    """Search among the even vectors. Steps from an even start stay even."""
    equations = equations_of(problem.gpms, even=True)
    for seed in _seeds(problem):
        first = start(problem.gpms.d, seed)
        phi, size = descend(equations, (first + reflected(first)) / 2**0.5)
        if size < _RESIDUAL:
            pairs = as_pairs((phi + reflected(phi)) / 2, 15)
            yield {"method": "even_root", "even_phi": pairs}
            yield {"method": "search", "phi": pairs}


def _involutions(gpms: GpmSet) -> Iterator[Matrix]:
    """Yield each matrix of determinant −1 that is its own inverse, and keeps the differences."""
    d, differences = gpms.d, all_differences(gpms)
    a, b, c = np.indices((d, d, d)).reshape(3, -1)
    for k in np.flatnonzero((a * a + b * c) % d == 1).tolist():  # its trace must be 0
        matrix = (int(a[k]), int(b[k])), (int(c[k]), int(-a[k] % d))
        if differences.issuperset(transform(matrix, differences, d)):
            yield matrix


def _real_structures(matrix: Matrix, d: int) -> Iterator[Array]:
    """Yield each unitary U for which φ → U·conj(φ) has this matrix, and is its own inverse.

    These are a Clifford operator times a GPM. Two are left out if a GPM conjugates one to the
    other.
    """
    clifford, grid = conjugator(product(d, matrix, MIRROR), IDENTITY, d), list(np.ndindex(d, d))
    steps = {
        (s - x, t - y) for (s, t), (x, y) in zip(grid, transform(matrix, grid, d), strict=True)
    }
    seen = set[Point]()
    for s, t in grid:
        if (s, t) not in seen:
            seen |= {((s + x) % d, (t + y) % d) for x, y in steps}
            unitary = apply_gpm((s, t), clifford)
            if np.allclose(unitary @ unitary.conj(), np.eye(d)):
                yield unitary


def _symmetry(matrix: Matrix, unitary: Array) -> list[list[int]]:
    """Return the images of X and Z under φ → U·conj(φ), with phases as powers of ω^(1/2)."""
    d, rows = len(unitary), []
    for source, image in zip(IDENTITY, columns_of(matrix), strict=True):
        moved = unitary @ gpm_matrix(source, d).conj() @ unitary.conj().T
        angle = float(np.angle(np.vdot(gpm_matrix(image, d), moved)))
        rows.append([*image, round(angle * d / np.pi) % (2 * d)])
    return rows


def solve_real(problem: Problem) -> Iterator[Evidence]:
    """Search among the vectors that an antiunitary symmetry of the differences fixes."""
    d, equations = problem.gpms.d, equations_of(problem.gpms)
    for matrix in islice(_involutions(problem.gpms), _MAX_INVOLUTIONS):
        for unitary in _real_structures(matrix, d):
            for seed in _seeds(problem)[::4]:
                first = start(d, seed)
                phi, size = descend(equations, (first + unitary @ first.conj()) / 2**0.5)
                if size < _RESIDUAL:
                    pairs = as_pairs((phi + unitary @ phi.conj()) / 2, 15)
                    symmetry = _symmetry(matrix, unitary)
                    yield {"method": "even_root", "even_phi": pairs, "symmetry": symmetry}


def reason(evidence: Evidence, setting: Setting) -> str:
    return by_computer(evidence)


def vector(evidence: Evidence, gpms: GpmSet) -> Array:
    """Return φ."""
    return from_pairs(evidence["even_phi" if evidence["method"] == "even_root" else "phi"])


def _own_vector(evidence: Evidence, setting: Setting) -> Array:
    """Return φ for the reader's set."""
    gpms, move, d = setting.gpms, setting.move, setting.gpms.d
    image, mirrored = GpmSet(d, map(move, gpms)), is_mirroring(move, gpms)
    back = inverse(product(d, move.matrix, MIRROR) if mirrored else move.matrix, d)
    phi = apply_local(back, generators(image, "u"), vector(evidence, image))
    return phi.conj() if mirrored else phi


def words(evidence: Evidence, setting: Setting) -> list[str]:
    """Return the protocol in words.

    The checker has shown 4√r·ε < σ², so an exact solution is within 2ε/σ < √(ε/√r). And ε/√r is at
    most 1e-11 and the margin for rounding. That makes 5e-5 for any d, and 4e-6 for d ≤ 32, to which
    six decimals add at most 4e-6.
    """
    d = setting.gpms.d
    if evidence["method"] == "search":
        return numerical_turns(d, 1, [])
    if d > MAX_LISTED:
        where = f"{setting.where_phi_is} An exact φ is proved to lie within 0.0001 of that vector"
    else:
        pairs = as_pairs(_own_vector(evidence, setting), 6)
        entries = column(f"{x:.6f}{y:+.6f}i".replace("-", "−") for x, y in pairs)
        where = f"An exact φ is proved to lie within 0.00001 of {entries}"
    need = "They need a unit vector φ for which the Wφ are orthogonal."
    how = (
        "That proof is by computer: the checker bounded the equations' errors at this vector, and "
        "the least singular value of their Jacobian, and applied Brouwer's fixed-point theorem."
    )
    return [f"{need} {where}, in norm. {how}", one_message(d)]
