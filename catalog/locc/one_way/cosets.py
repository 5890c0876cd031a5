"""`cosets`: its evidence as a proof in words, about the reader's own set.

The equations are those of `coset_equations.py`, and `coset_search.py` finds them.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from math import floor, log10
from typing import NamedTuple

from catalog.algebra.canonical import canonical
from catalog.algebra.gpm import Gpm, GpmSet, Point
from catalog.algebra.lattice import Subgroup
from catalog.algebra.linear import IDENTITY, Matrix, inverse, product, transform
from catalog.locc.check import check
from catalog.locc.limits import LIMITS, Effort
from catalog.locc.maps import MIRROR
from catalog.locc.methods import ONE_WAY, Evidence
from catalog.locc.one_way.coset_equations import (
    Coefficient,
    Equation,
    Side,
    equations_in,
    evidence_for,
)
from catalog.locc.one_way.coset_search import fresh_proposals
from catalog.locc.phrases import (
    MAX_LISTED,
    MAX_REASON,
    NOTATION,
    Setting,
    angled,
    braced,
    by_computer,
    computer_proof,
    listed,
    unbroken,
)
from catalog.locc.subgroups import all_differences, half_differences

_MAX_EQUATIONS, _MAX_TERMS = 12, 2 * MAX_LISTED
"""The most equations, and the most terms on one side of one, that are written out."""
_ORIGIN = (0, 0)
_COSINES = {
    Fraction(0): (Fraction(1), ""),
    Fraction(1, 6): (Fraction(1, 2), ""),
    Fraction(1, 8): (Fraction(1, 2), "√2"),
    Fraction(1, 12): (Fraction(1, 2), "√3"),
}
"""The cosines of fractions of a turn that have a shorter name, as multiples of a symbol."""


class _Proof(NamedTuple):
    """Checked evidence about a set."""

    gpms: GpmSet
    evidence: Evidence

    @property
    def equations(self) -> list[Equation]:
        return equations_in(self.evidence, self.gpms.d)

    def written_sides(self) -> list[tuple[Side, Side]] | None:
        """Return the sides of each equation, or None if they are too long to write out."""
        if len(self.equations) > _MAX_EQUATIONS:
            return None
        differences = all_differences(self.gpms)
        sides = [equation.sides(differences) for equation in self.equations]
        return sides if all(len(side) <= _MAX_TERMS for pair in sides for side in pair) else None


def _matrices_back(image: GpmSet, setting: Setting) -> Iterator[Matrix]:
    """Yield matrices that take the differences of the image to the reader's.

    One of determinant ±1 keeps every cosine. A twist may change them, and so spoil the proof.
    """
    d = image.d
    yield inverse(setting.move.matrix, d)
    own = canonical(setting.gpms, "clifford")
    for first in (IDENTITY, MIRROR):
        found = canonical(GpmSet(d, transform(first, image, d)), "clifford")
        if found.representative == own.representative:
            yield product(d, inverse(own.map.matrix, d), found.map.matrix, first)


def _own_proof(evidence: Evidence, setting: Setting) -> _Proof:
    """Return a checked proof about the reader's set, or failing that about the equivalent set."""
    gpms = setting.gpms
    given = _Proof(GpmSet(gpms.d, map(setting.move, gpms)), evidence)

    def candidates() -> Iterator[Evidence]:
        for matrix in _matrices_back(given.gpms, setting):
            moved = [equation.moved(matrix) for equation in given.equations]
            yield evidence_for(moved, evidence["multipliers"])
        yield from fresh_proposals(gpms, LIMITS[Effort.THOROUGH])

    return next((_Proof(gpms, own) for own in candidates() if check(ONE_WAY, own, gpms)), given)


def _angled(subgroup: Subgroup) -> str:
    return angled(subgroup.gpms())


def _coset(equation: Equation) -> str:
    subgroup, y = equation
    return (
        f"the coset {Gpm(*y)}·{_angled(subgroup)}"
        if any(y)
        else f"the subgroup {_angled(subgroup)}"
    )


def reason(evidence: Evidence, setting: Setting) -> str:
    found = _own_proof(evidence, setting)
    equations = found.equations
    count = f"{len(equations):,} sum{'s' * (len(equations) > 1)} of f"
    subgroups = [_angled(subgroup) for subgroup in dict.fromkeys(h for h, _ in equations)]
    choices = [f"{count} over cosets of {listed(subgroups)}", f"{count} over cosets"]
    if len(equations) == 1:
        choices.insert(0, f"the sum of f over {_coset(equations[0])}")
    if found.gpms != setting.gpms:
        choices = [f"{count} over cosets, for the class's representative"]
    opening = "" if found.written_sides() else f"{by_computer(evidence)}: "
    return next(opening + text for text in choices if len(opening + text) <= MAX_REASON)


def _exact(coefficient: Coefficient) -> str:
    """Write a coefficient exactly.

    >>> [_exact(Coefficient(Fraction(2), Fraction(k, 40))) for k in (0, 5, 8, 16)]
    ['2', '√2', '2·cos(2π/5)', '-2·cos(π/5)']
    """
    times, turns = coefficient
    if turns > Fraction(1, 4):
        times, turns = -times, Fraction(1, 2) - turns
    a, b = (2 * turns).as_integer_ratio()
    factor, symbol = _COSINES.get(turns, (Fraction(1), f"cos({a if a > 1 else ''}π/{b})"))
    size = abs(times * factor)
    return "-" * (times < 0) + (_times(str(size), symbol) if symbol else str(size))


def _times(number: str, symbol: str) -> str:
    """Write a product, with a fraction in brackets."""
    if number == "1":
        return symbol
    is_fraction = number.replace("/", "").isdigit() and "/" in number
    return f"({number})·{symbol}" if is_fraction else f"{number}·{symbol}"


def _sum(terms: list[tuple[str, str]]) -> str:
    """Write a sum of signed numbers, each times a symbol or alone."""
    text = ""
    for number, symbol in terms:
        size = number.removeprefix("-")
        term = _times(size, symbol) if symbol else size
        text += " " + unbroken(f"{'+' if size == number else '−'} {term}")
    return ("−" if text.startswith(" −") else "") + text[3:] or "0"


def _in_f(coefficients: Mapping[Point, str]) -> str:
    return _sum([(c, f"f({Gpm(*v)})" if any(v) else "") for v, c in sorted(coefficients.items())])


def _as_fraction(value: float) -> Fraction | None:
    """Return the short fraction that a sum of a few cosines is, if it is one."""
    near = Fraction(value).limit_denominator(120)
    return near if abs(near - value) < 1e-12 else None


def _rounded(value: float, decimals: int) -> str:
    near = _as_fraction(value)
    return f"{value:.{decimals}f}" if near is None else str(near)


def _least(coefficients: Mapping[Point, float]) -> float:
    """Return the least value of a sum of multiples of f, given f(0) = 1 and 0 ≤ f ≤ 1."""
    return sum(c if v == _ORIGIN else min(c, 0) for v, c in coefficients.items())


def _at_least(value: float) -> str:
    """Write a positive lower bound exactly, or else rounded down to two digits."""
    if near := _as_fraction(value):
        return str(near)
    decimals = max(1 - floor(log10(value)), 0)
    return f"{floor(value * 10**decimals) / 10**decimals:.{decimals}f}"


def _combined(sides: list[tuple[Side, Side]], multipliers: list[float]) -> dict[Point, float]:
    """Return the combination that is 0 for every φ, with the sign that makes it positive."""
    total = defaultdict[Point, float](float)
    for (left, right), multiplier in zip(sides, multipliers, strict=True):
        for side, sign in ((left, 1), (right, -1)):
            for v, coefficient in side.items():
                total[v] += sign * multiplier * float(coefficient)
    return {v: c for v, c in total.items() if abs(c) > 1e-12}


def _contradiction(sides: list[tuple[Side, Side]], multipliers: list[float]) -> str:
    """Combine the equations, and say why the result cannot hold."""
    if len(sides) == 1:
        multipliers = [1 if multipliers[0] > 0 else -1]
    total, left = _combined(sides, multipliers), sides[0][0]
    least = _least(total)
    if len(sides) == 1 and multipliers[0] < 0 and left.keys() <= {_ORIGIN}:
        if total.keys() == {_ORIGIN}:
            return "That is false, so there is no such φ."
        bound = _at_least(least + len(left))
        if Fraction(bound) > len(left):
            return f"As 0 ≤ f ≤ 1, the right side is at least {bound}. So there is no such φ."
    # With so many decimals, all the roundings together move the sum by under a tenth of `least`.
    decimals = max(2, floor(log10(5 * len(total) / least)) + 1)
    written = {v: _rounded(c, decimals) for v, c in total.items()}
    rounded = sum("." in text for text in written.values())
    if len(sides) == 1:
        names = ("right", "left") if multipliers[0] > 0 else ("left", "right")
        how = "Subtracting the {} side from the {}".format(*names)
    else:
        plain = [f"{Decimal(str(-m)).normalize():f}" for m in multipliers]
        combination = _sum([(m, f"E{k}") for k, m in enumerate(plain, 1)])
        how = f"Take each equation as its right side minus its left. Then {combination}"
    slack = rounded * 10.0**-decimals
    return (
        f"{how} gives 0 = {_in_f(written)}{f', to {decimals} decimals' if rounded else ''}. "
        f"As 0 ≤ f ≤ 1, that sum is at least {_at_least(least - slack)}. So there is no such φ."
    )


def _equation_in_words(equation: Equation, left: Side, right: Side) -> str:
    subgroup, y = equation
    commutant = subgroup.commutant()
    others = "H" if commutant == subgroup else _angled(commutant)
    facts = [f"H = {_angled(subgroup)}", f"|H| = {subgroup.size:,}", f"H⊥ = {others}"]
    sides = (_in_f({v: _exact(c) for v, c in side.items()}) for side in (left, right))
    return f"For {listed([*map(unbroken, [*facts, f'Y = {Gpm(*y)}'])])}: {' = '.join(sides)}."


def _summary(found: _Proof) -> str:
    """Say what was checked, for equations that are too long to write out."""
    equations = found.equations
    subgroups = list(dict.fromkeys(subgroup for subgroup, _ in equations))
    if len(equations) == 1:
        taken = f"takes the equation for {_coset(equations[0])}, which has too many terms to list"
    else:
        named = _angled(subgroups[0]) if len(subgroups) == 1 else f"{len(subgroups):,} subgroups"
        taken = f"adds up multiples of the equations for {len(equations):,} cosets of {named}"
    return computer_proof(f"The evidence {taken}. No f between 0 and 1 satisfies the result.")


def _each_difference(gpms: GpmSet) -> str:
    halves = sorted(Gpm(*v) for v in half_differences(gpms))
    return f": {', '.join(map(str, halves))} and their inverses" * (len(halves) <= MAX_LISTED // 2)


def proof(evidence: Evidence, setting: Setting) -> list[str]:
    """Give each equation with its values, and then the contradiction."""
    found, d = _own_proof(evidence, setting), setting.gpms.d
    paragraphs = [
        f"{NOTATION} Suppose there is one, and let {unbroken('f(W) = |⟨φ|W|φ⟩|²')}. For any "
        "subgroup H and any GPM Y, the sum of f over the coset Y·H equals "
        f"{unbroken(f'(|H|/{d})·Σ f(U)·cos(2π[U, Y]/{d})')}, where U runs over the group H⊥ of the "
        f"GPMs that commute with all of H, and {unbroken('[XˢZᵗ, XᵘZᵛ] = sv − tu')}. Put in "
        f"{unbroken('f(I) = 1')}, {unbroken('f(W†) = f(W)')}, and {unbroken('f = 0')} at each "
        f"difference{_each_difference(found.gpms)}."
    ]
    if found.gpms != setting.gpms:
        named = f", {braced(found.gpms)}" if found.gpms.n <= MAX_LISTED else ""
        paragraphs.insert(
            0,
            f"This proof is stated for the class's representative{named}. Local unitaries take "
            "your states to its states, so the two sets have the same verdict.",
        )
    if not (sides := found.written_sides()):
        return [*paragraphs, _summary(found)]
    lines = [_equation_in_words(e, *pair) for e, pair in zip(found.equations, sides, strict=True)]
    ending = _contradiction(sides, found.evidence["multipliers"])
    if len(lines) == 1:
        return [*paragraphs, f"{lines[0]} {ending}"]
    return [*paragraphs, *(f"E{k}. {line}" for k, line in enumerate(lines, 1)), ending]
