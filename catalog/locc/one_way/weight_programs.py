"""Finding `weights` with no phases, by linear programs.

No two of the cosets x may differ by a difference, and Σ_x p_x·ω^[v, x] must be 0 for each
difference v in the subgroup. The supports are maximal cliques of compatible cosets, the weights
come from nonnegative least squares, and Cramer's rule makes them exact.
"""

from collections.abc import Iterator
from functools import cache
from itertools import islice

import numpy as np

from catalog.locc.methods import Evidence
from catalog.locc.numerics.arrays import Ints, brackets, omega
from catalog.locc.numerics.supports import maximal_cliques, whole_multiples
from catalog.locc.one_way.weights import weight_values
from catalog.locc.problems import Problem
from catalog.locc.subgroups import Commuting, all_differences, commuting_subgroups
from catalog.operators.dense import indices

_SMALL = 1e-9
_MAX_CANCELLATION = 300
"""How far a weight's terms may exceed the weights, if φ is still to be good to 1e-12."""


def _by_cramers_rule(exponents: Ints, d: int) -> list[list[int]]:
    """Return the solution of Σ_x p_x·ω^exponents[v, x] = 0 as polynomials in ω.

    The solution is the cofactors of enough independent equations, which have the entries
    ω^e ± ω^−e. The cofactors are evaluated at every d-th root of 1, and interpolated by an FFT.
    """
    j, count = indices(d)[:, None], exponents.shape[1]
    rows, signs = np.zeros((d, 0, count), complex), 1
    for sign in (1, -1):
        for e in exponents:
            more = np.concatenate([rows, (omega(d, j * e) + sign * omega(d, -j * e))[:, None]], 1)
            if np.linalg.matrix_rank(more[1], 1e-7) == more.shape[1] < count:
                rows, signs = more, signs * sign
    if rows.shape[1] != count - 1:
        return []
    values = np.array([(-1) ** x * np.linalg.det(np.delete(rows, x, 2)) for x in range(count)])
    if signs < 0:  # the cofactors are imaginary
        values *= (omega(d, j) - omega(d, -j)).T
    found = np.fft.fft(values * np.sign(values[0, 1].real)).real / d
    whole = found.clip(-(2.0**53), 2.0**53).round().astype(np.int64)
    return list((whole // max(1, np.gcd.reduce(whole.ravel()))).tolist())


def _coset_places(subgroup: Commuting, points: Ints) -> Ints:
    """Return the place in `subgroup.cosets()` of each row's coset."""
    steps, s = np.divmod(points[:, 0], subgroup.a)
    return np.asarray(s * subgroup.height + (points[:, 1] - steps * subgroup.c) % subgroup.height)


def _weights_on(
    subgroup: Commuting, differences: Ints, d: int, max_programs: int
) -> Iterator[Evidence]:
    """Yield weights on the cosets of one subgroup, from at most so many linear programs."""
    from scipy.optimize import nnls  # in the locc extra

    cosets, places = subgroup.cosets(), _coset_places(subgroup, differences)
    forbidden = np.array(cosets)[np.union1d([0], places)]
    inside = [(s, t) for s, t in differences[places == 0].tolist() if (s, t) <= (-s % d, -t % d)]
    if inside and len(forbidden) == d:  # no two cosets are compatible, and one cannot cancel
        return
    exponents = brackets(inside, cosets)
    phases = omega(d, exponents)
    equations = np.vstack([np.ones(d), phases.real, phases.imag])
    wanted = np.eye(len(equations))[0]

    @cache
    def allowed_with(place: int) -> int:
        allowed = np.ones(d, bool)
        allowed[_coset_places(subgroup, forbidden + cosets[place])] = False
        return int.from_bytes(np.packbits(allowed, bitorder="little").tobytes(), "little")

    for chosen in islice(maximal_cliques(allowed_with, [0], allowed_with(0)), max_programs):
        try:
            p, residual = nnls(equations[:, chosen], wanted)
        except (RuntimeError, np.linalg.LinAlgError):  # it did not converge
            continue
        if residual < _SMALL:
            support = np.array(chosen)[p > _SMALL]
            head: Evidence = {"method": "weights", "subgroup": subgroup.generators}
            head["cosets"] = [list(cosets[x]) for x in support]
            whole = [[weight] for weight in whole_multiples(p[p > _SMALL])]
            yield head | {"weights": whole}
            exact = _by_cramers_rule(exponents[:, support], d)
            if exact and np.abs(exact).sum() < _MAX_CANCELLATION * weight_values(exact, d).sum():
                yield head | {"weights": exact}


def solve(problem: Problem) -> Iterator[Evidence]:
    """Yield the weights that a bounded number of small linear programs find."""
    d, max_programs = problem.gpms.d, problem.limits.weights_programs
    differences = np.array(sorted(all_differences(problem.gpms)), np.int64).reshape(-1, 2)
    subgroups = commuting_subgroups(d)
    subgroups.sort(key=lambda subgroup: np.count_nonzero(_coset_places(subgroup, differences) == 0))
    for subgroup in subgroups:
        yield from _weights_on(subgroup, differences, d, max(1, max_programs // len(subgroups)))
