"""`weights`: a vector in closed form, φ = Σ_x √p_x·ζ^(k_x)·|x>, with ζ a root of unity.

The |x> are joint eigenvectors of a maximal commuting subgroup K. For a difference in K, the overlap
is a sum of weights times roots of unity. For any other, each term has the square roots of two
weights, and the terms with the same two cancel. Both are tested exactly, in whole numbers.

The solvers are in `five_states.py`, `few_terms.py`, `small_supports.py`, `weight_programs.py` and
`alphabets.py`. This file says what their evidence means. The method is this project's own: see
"Weights" in docs/distinguishability.md.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import gcd, isqrt, lcm

import numpy as np

from catalog.algebra.gpm import Gpm, GpmSet
from catalog.algebra.linear import IDENTITY, Matrix, bracket, frame, inverse, product
from catalog.algebra.modular import vanishes
from catalog.locc.methods import Evidence
from catalog.locc.numerics.arrays import Reals, eigenvector, omega
from catalog.locc.one_way.exact_vectors import ExactVector, eigenvalue
from catalog.locc.phrases import (
    MAX_LISTED,
    MAX_REASON,
    WHY_ORTHOGONAL,
    Setting,
    basis_in_words,
    column,
    columns_of,
    eigenvector_in_words,
    ket,
    listed,
    one_message,
    root_of_unity,
    signed_sum,
    unbroken,
)
from catalog.locc.subgroups import half_differences
from catalog.operators.dense import Array, apply_gpm, indices

_SMALL = 1e-9
_MAX_DENOMINATOR = 10**4
_MAX_NAMED = 12
_MAX_TEXT = 3000
"""The most characters that the weights may take, in words."""


def weight_values(weights: Sequence[Sequence[int]], period: int) -> Reals:
    """Return each weight p = Σ_j w_j·cos(2πj/period), given its whole numbers w_j."""
    return np.asarray(np.array(weights, float) @ omega(period, indices(len(weights[0]))).real)


def vector(evidence: Evidence, gpms: GpmSet) -> Array:
    """Return φ, with the weights scaled to add up to 1."""
    exact = ExactVector.of(evidence, gpms.d)
    p, first = weight_values(exact.weights, exact.period), eigenvector(exact.subgroup)
    phases = np.exp(2j * np.pi * np.array(exact.turns, float))
    return np.asarray(np.sqrt(p / p.sum()) * phases @ [apply_gpm(x, first) for x in exact.cosets])


def _as_surd(row: Sequence[int], total: Sequence[int], d: int) -> str | None:
    """Write the ratio of two sums of cosines as (a + b√q)/c, if it is one, with a small c.

    Its Galois conjugates suggest the numbers, and whole numbers confirm them.

    >>> _as_surd([1, 1], [4, 0], 8), _as_surd([1], [4], 8), _as_surd([1, 1], [4, 0], 7)
    ('(2 + √2)/8', '1/4', None)
    """
    if len(row) == 1:
        return str(Fraction(row[0], total[0]))
    units = [k for k in range(1, d) if gcd(k, d) == 1]
    top, bottom = np.fft.fft(np.array([row, total], float), d).real[:, units]
    if np.abs(bottom).min() < _SMALL:
        return None
    values = top / bottom
    middle = Fraction((values.max() + values.min()) / 2).limit_denominator(_MAX_DENOMINATOR)
    square = Fraction(((values - float(middle)) ** 2).max()).limit_denominator(_MAX_DENOMINATOR**2)
    if np.abs((values - float(middle)) ** 2 - float(square)).max() > _SMALL:
        return None

    def squared(cosines: Sequence[int]) -> Array:  # four times the square, in powers of ω
        powers = np.zeros(d, object)
        powers[: len(cosines)] = cosines
        powers = powers + powers[-indices(d)]
        return sum((powers[j] * np.roll(powers, j) for j in np.flatnonzero(powers)), 0 * powers)

    a, c = middle.as_integer_ratio()
    rest = squared([c * x - a * y for x, y in zip(row, total, strict=True)])
    if not vanishes(list(rest * square.denominator - squared(total) * c * c * square.numerator)):
        return None
    if not square:
        return str(middle)
    q = square.numerator * square.denominator
    if q > _MAX_DENOMINATOR**3:
        return None
    whole = next(k for k in range(isqrt(q), 0, -1) if q % (k * k) == 0)
    b = Fraction(whole if values[0] > middle else -whole, square.denominator)
    c = lcm(c, b.denominator)
    above = signed_sum([(int(middle * c), ""), (int(b * c), f"√{q // whole**2}")])
    return above if c == 1 else f"({above})/{c}" if middle else f"{above}/{c}"


def _as_cosines(row: Sequence[int], d: int) -> str:
    """Write a weight, using each cosine once, and none past a right angle if d is even."""
    folded = [0] * (d // 2 + 1)
    for j, times in enumerate(row):
        least = min(j, d - j)
        if d % 2 == 0 and 4 * least > d:
            folded[d // 2 - least] -= times
        elif 4 * least != d:
            folded[least] += times
    for order, sign in ((6, 1), (3, -1)):  # cos(2π/order) is ±1/2
        if d % order == 0:
            pairs, folded[d // order] = divmod(folded[d // order], 2)
            folded[0] += sign * pairs
    angles = (Fraction(2 * j, d).as_integer_ratio() for j in range(len(folded)))
    cosines = (f"cos({a if a > 1 else ''}π/{b})" if a else "" for a, b in angles)
    return signed_sum(zip(folded, cosines, strict=True))


def _coefficients(exact: ExactVector) -> list[str]:
    """Write each √p·ζ^k. If the weights are whole numbers, their common factor is left out."""
    common, texts = gcd(*(w for row in exact.weights for w in row)), []
    for row, phase in zip(exact.weights, exact.turns, strict=True):
        if any(row[1:]):
            size = f"√({_as_cosines([w // common for w in row], exact.period)})"
        else:
            p = row[0] // common
            size = "" if p == 1 else str(isqrt(p)) if isqrt(p) ** 2 == p else f"√{p}"
        turn = root_of_unity(phase)
        sign, turn = ("−", turn[1:]) if turn.startswith("−") else ("", turn)
        texts.append(
            sign + ("·".join(each for each in (size, turn) if each not in ("", "1")) or "1")
        )
    return texts


def _as_sum(coefficients: list[str], kets: list[str]) -> str:
    """Write a combination of vectors.

    >>> _as_sum(["1", "−1", "i"], ["|0⟩", "|1⟩", "|4⟩"]).split()
    ['|0⟩', '−', '|1⟩', '+', 'i·|4⟩']
    """
    text = ""
    for coefficient, name in zip(coefficients, kets, strict=True):
        sign, size = "−" if coefficient.startswith("−") else "+", coefficient.removeprefix("−")
        text += f" {sign} {unbroken(name if size == '1' else f'{size}·{name}')}"
    return text[3:] if text.startswith(" +") else "−" + text[3:]


def _simplest_frame(exact: ExactVector) -> tuple[Matrix, ExactVector]:
    """Return the basis of eigenvectors in which the phases are simplest, and the vector in it.

    The subgroup must be cyclic. The basis is given by the matrix whose columns act as X and Z.
    """
    d, (generator,) = exact.d, exact.subgroup.gpms()
    straight = IDENTITY if generator == (0, 1) else frame(generator, d)
    choices = []
    for k in range(d):
        matrix = product(d, ((1, 0), (k, 1)), straight)
        moved = exact.moved(matrix)
        terms = sorted(zip(moved.cosets, moved.phases or (), moved.weights, strict=True))
        for t in range(d):  # Z^t·φ is a solution too
            phases = [phase + Fraction(t * s, d) for (s, _), phase, _ in terms]
            phases = [(phase - phases[0]) % 1 for phase in phases]
            simpler = moved._replace(
                cosets=[x for x, _, _ in terms], weights=[w for _, _, w in terms], phases=phases
            )
            order = lcm(*(phase.denominator for phase in phases))
            choices.append(((order, k, t), inverse(matrix, d), simpler))
    return min(choices, key=lambda choice: choice[0])[1:]


def _entries(exact: ExactVector) -> str:
    """Write a vector whose subgroup is that of Z: as a sum, or else by all its entries."""
    coefficients, places = _coefficients(exact), [s for s, _ in exact.cosets]
    if 2 * len(places) <= exact.d:
        return _as_sum(coefficients, [f"|{j}⟩" for j in places])
    by_place = dict(zip(places, coefficients, strict=True))
    return column(by_place.get(j, "0") for j in range(exact.d))


def _closed_form(exact: ExactVector) -> tuple[str, str, str]:
    """Write φ up to its length. Its notation comes with it, as a sentence and as a clause."""
    d, gpms = exact.d, exact.subgroup.gpms()
    if exact.phases is not None and len(gpms) == 1 and d <= MAX_LISTED:
        matrix, exact = _simplest_frame(exact)
        if matrix == IDENTITY:
            return _entries(exact), "", ""
        shift, clock = columns_of(matrix)
        basis = f"{basis_in_words(shift, clock, d)} The entries of φ are in that basis."
        return _entries(exact), basis, f", in the basis where {shift} and {clock} act as X and Z"
    if gpms == [(0, 1)]:
        return _entries(exact), "", ""
    phi = _as_sum(_coefficients(exact), [ket(Gpm(*x)) for x in exact.cosets])
    if exact.phases is None:
        return phi, eigenvector_in_words(gpms), f", for an eigenvector |e⟩ of {listed(gpms)}"
    values = (root_of_unity(Fraction(eigenvalue(exact.subgroup, g), 2 * d)) for g in gpms)
    equations = listed(
        [unbroken(f"{ket(g)} = {_as_sum([v], ['|e⟩'])}") for g, v in zip(gpms, values, strict=True)]
    )
    return phi, f"Let |e⟩ be a unit vector with {equations}.", f", where {equations}"


def reason(evidence: Evidence, setting: Setting) -> str:
    """Give φ up to its length, or its number of terms if it is too long."""
    exact = ExactVector.of(evidence, setting.gpms.d).pulled_back(setting)
    phi, _, clause = _closed_form(exact)
    if len(text := f"φ ∝ {phi}{clause}") <= MAX_REASON:
        return text
    gpms = listed(exact.subgroup.gpms())
    return f"an exact φ of {len(exact.cosets)} terms, in the eigenbasis of {gpms}"


def _by_weights(exact: ExactVector, setting: Setting) -> str:
    """Give a vector whose phases do not matter."""
    rows, period = exact.weights, exact.period
    total = [sum(terms) for terms in zip(*rows, strict=True)]
    surds: list[str] = []
    while len(surds) < len(rows) and (surd := _as_surd(rows[len(surds)], total, period)):
        surds.append(unbroken(surd))
    if len(surds) == len(rows):
        weights, phi = surds, "Let φ be the sum of √p times each of these vectors"
    else:
        weights = [_as_cosines(row, period) for row in rows]
        phi = "Let φ be the sum, scaled to length 1, of √p times each of these vectors"
    pairs = zip(exact.cosets, weights, strict=True)
    terms = "; ".join(unbroken(f"{ket(Gpm(*x))} with p = ") + p for x, p in pairs)
    first = eigenvector_in_words(exact.subgroup.gpms())
    if len(terms) > _MAX_TEXT:
        return (
            f"{first} The vector φ is a sum of {len(rows)} GPMs times |e⟩, with exact weights that "
            f"are too long to write here. {setting.where_phi_is}"
        )
    return f"{first} {phi}: {terms}."


def _eigenvalues(exact: ExactVector, v: Gpm) -> str:
    """Write the eigenvalues of a GPM of the subgroup on the terms, divided by the first."""
    first, *_ = turns = [Fraction(bracket(x, v), exact.d) for x in exact.cosets]
    return f"{column(root_of_unity(each - first) for each in turns)} for {v}"


def _why_orthogonal(exact: ExactVector, gpms: GpmSet) -> str:
    """Sort the differences by what they do to the terms of φ, and say why each overlap is 0."""
    generators, coset = exact.subgroup.gpms(), exact.subgroup.coset
    gaps = {coset(((s - x) % exact.d, t - y)) for s, t in exact.cosets for x, y in exact.cosets}
    differences = sorted(Gpm(*v) for v in half_differences(gpms))
    inside = [v for v in differences if not any(coset(v))]
    joining = [v for v in differences if any(coset(v)) and coset(v) in gaps]

    def named(some: list[Gpm]) -> str:
        return listed(some) if len(some) <= _MAX_NAMED else f"{len(some):,} differences"

    text = f"{WHY_ORTHOGONAL} The terms of φ are orthogonal eigenvectors of {listed(generators)}."
    if inside:
        text += (
            f" For {named(inside)}, the terms are eigenvectors too, and the eigenvalues add up to "
            "0 when each is weighted by the squared length of its term."
        )
        if exact.phases is None and len(inside) * len(exact.cosets) <= MAX_LISTED:
            values = listed([_eigenvalues(exact, v) for v in inside])
            text += f" Up to a common phase, they are {values}."
    if joining:
        text += f" For {named(joining)}, some terms go to others, and those products cancel."
    if others := sorted(set(differences) - {*inside, *joining}):
        text += (
            f" For {named(others)}, every term goes to an eigenvector with other eigenvalues than "
            "any term has."
        )
    return f"{text} The other differences are the inverses of these."


def words(evidence: Evidence, setting: Setting) -> list[str]:
    """Return the protocol in words."""
    exact = ExactVector.of(evidence, setting.gpms.d).pulled_back(setting)
    if exact.phases is None:
        first = _by_weights(exact, setting)
    else:
        phi, notation, _ = _closed_form(exact)
        first = f"{notation} Let φ be {phi}, scaled to length 1.".lstrip()
    return [first, _why_orthogonal(exact, setting.gpms), one_message(exact.d)]
