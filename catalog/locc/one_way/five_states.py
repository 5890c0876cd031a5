"""Finding `weights` for any five states with d ≥ 13, by the proof of the theorem on five states.

Let p be the least prime of d. The points of order p lie on p + 1 *lines*. If some line holds no
difference, the set is sent to dimension d/p, and a solution there is lifted. If every line holds
one, a vector of a few terms is written down at once. The descent ends at a prime, or at a dimension
that a census covers. No step has a loop over d. See "Five states" in docs/distinguishability.md.
"""

from collections.abc import Callable, Iterator
from itertools import chain
from math import gcd

from catalog.algebra.canonical import canonical
from catalog.algebra.gpm import GpmSet, Point
from catalog.algebra.invariants import generators, set_invariants
from catalog.algebra.linear import Matrix, diagonalizer, frame, inverse, transform
from catalog.algebra.modular import prime_powers
from catalog.locc.limits import Effort
from catalog.locc.methods import ONE_WAY, Evidence, methods_for
from catalog.locc.one_way.exact_vectors import ExactVector
from catalog.locc.phrases import Setting
from catalog.locc.problems import Problem, cached_verdict
from catalog.locc.subgroups import Commuting, all_differences, detector, line_frame, split

CENSUS_DIMENSIONS = (*range(13, 33), 35, 49, 55)
"""The dimensions in which the theorem rests on a census of five states."""

Base = Callable[[GpmSet], ExactVector | None]


def solve_in_integers(problem: Problem) -> Iterator[Evidence]:
    """Yield a vector, unless the descent ends at a set that needs the other solvers."""
    if found := _solution(problem.gpms, lambda gpms: None):
        yield found.evidence()


def solve(problem: Problem) -> Iterator[Evidence]:
    """Yield a vector. The set at which the descent ends goes to the other solvers of `weights`."""

    def base(gpms: GpmSet) -> ExactVector | None:
        least = canonical(gpms)
        smaller = problem.about(least.representative, Effort.DEFAULT)
        evidence = cached_verdict(smaller, methods_for(ONE_WAY, name="weights")).evidence
        if not evidence:
            return None
        return ExactVector.of(evidence, gpms.d).pulled_back(Setting(gpms, least.map))

    if problem.gpms.d not in CENSUS_DIMENSIONS and (found := _solution(problem.gpms, base)):
        yield found.evidence()


def _solution(gpms: GpmSet, base: Base) -> ExactVector | None:
    d, p = gpms.d, prime_powers(gpms.d)[0][0]
    if d == p or d in CENSUS_DIMENSIONS:
        if subgroup := detector(gpms):
            return ExactVector.uniform(subgroup, [(0, 0)])
        return _on_small_group(gpms) or (_spread_out(gpms, p) if d > p else None) or base(gpms)
    for line in chain([(0, 1)], ((1, c) for c in range(p))):
        if parts := split(gpms.elements, d, p, line):
            inner = _solution(GpmSet(d // p, set(chain(*parts.values()))), base)
            return inner and inner.lifted(p).moved(inverse(line_frame(line), d))
    return _on_small_group(gpms) or _spread_out(gpms, p)


def _on_small_group(gpms: GpmSet) -> ExactVector | None:
    """If the differences generate <X^a, Z^b> with ab ≥ d, add up d/a eigenvectors of X."""
    d, kind = gpms.d, set_invariants(gpms)
    if kind.a * kind.b < d:
        return None
    found = ExactVector.uniform(Commuting(1, 0, d), [(0, j) for j in range(d // kind.a)])
    return found.moved(inverse(diagonalizer(generators(gpms, "u"), d), d))


def _frames(d: int) -> Iterator[Matrix]:
    """Yield matrices that between them take every cyclic subgroup of order d to that of Z."""
    for size in range(1, 2 * d):
        for s in range(size + 1):
            if gcd(s, size - s) == 1:
                yield frame((s % d, (size - s) % d), d)


def _spread_out(gpms: GpmSet, p: int) -> ExactVector | None:
    """Return a sum of p eigenvectors, for a set that has a difference on each line.

    Its subgroup is a cyclic detector of the multiples p·m of the points, and is taken to be that
    of Z. Then the only differences in it are powers of Z^(d/p), whose phases on the p terms cancel.
    """
    d, e, differences = gpms.d, gpms.d // p, all_differences(gpms)
    between = [(s, t) for s, t in differences if s % e or t % e]
    for matrix in _frames(d):
        barred = {s % e for s, _ in transform(matrix, between, d)}
        if 0 not in barred and (cosets := _indices(d, p, barred | {0})):
            return ExactVector.uniform(Commuting(d, 0, 1), cosets).moved(inverse(matrix, d))
    return None


def _indices(d: int, p: int, barred: set[int]) -> list[Point] | None:
    """Choose an index in each residue modulo p, so that no two differ by a barred value mod d/p."""
    chosen: list[int] = []
    for residue in range(p):
        free = (
            j for j in range(residue, d, p) if all((j - k) % (d // p) not in barred for k in chosen)
        )
        if (index := next(free, None)) is None:
            return None
        chosen.append(index)
    return [(j, 0) for j in chosen]
