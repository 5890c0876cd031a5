"""The checks that a lookup needs. They use whole numbers only, and so no NumPy and no rounding.

`catalog/checker.py` has each of these too, for certificates, and all the other checks. A malformed
field raises ValueError.
"""

from collections.abc import Callable
from itertools import product
from math import gcd
from typing import Any

from catalog.algebra.gpm import GpmSet
from catalog.algebra.invariants import set_invariants
from catalog.algebra.linear import bracket
from catalog.algebra.modular import few_vanish, prime_powers, vanishes
from catalog.locc.methods import TWO_WAY, Evidence, method_of
from catalog.locc.subgroups import Commuting, all_differences, half_differences, split


def _integers(value: Any, shape: tuple[int | None, ...], allowed: range) -> Any:
    """Return a field that must be nested lists of integers in a range. None is any length."""
    if not shape:
        if type(value) is not int or value not in allowed:
            raise ValueError("not an integer in range")
        return value
    if type(value) not in (list, tuple) or shape[0] not in (None, len(value)):
        raise ValueError("not a list of the right length")
    return [_integers(item, shape[1:], allowed) for item in value]


def _subgroup(evidence: Evidence, d: int) -> Commuting:
    generators = _integers(evidence["subgroup"], (2, 2), range(d + 1))
    (a, _), (zero, height) = generators
    if (zero, a * height) != (0, d):
        raise ValueError("not a maximal commuting subgroup")
    return Commuting.generated_by(generators)


def named_subset(evidence: Evidence, gpms: GpmSet) -> GpmSet:
    """Return the proper subset that evidence names."""
    points = [(s, t) for s, t in _integers(evidence.get("subset"), (None, 2), range(gpms.d))]
    if not set(points) < set(gpms):
        raise ValueError("not a proper subset")
    return GpmSet(gpms.d, points)


def _dimension(_: Evidence, gpms: GpmSet) -> bool:
    """Check that n > d. No LOCC protocol tells more than d Bell states apart.

    That is shown by Ghosh et al., arXiv:quant-ph/0205105.
    """
    return gpms.n > gpms.d


def _detector(evidence: Evidence, gpms: GpmSet) -> bool:
    """Check that the subgroup holds no difference, so that each point has a coset of its own."""
    return len(set(map(_subgroup(evidence, gpms.d).coset, gpms))) == gpms.n


def _commuting(_: Evidence, gpms: GpmSet) -> bool:
    """Check that the differences commute."""
    return set_invariants(gpms).commutator_order == 1


def _small_group(_: Evidence, gpms: GpmSet) -> bool:
    """Check that the differences generate <X^a, Z^b> with ab ≥ d, which has at most d points."""
    invariants = set_invariants(gpms)
    return invariants.a * invariants.b >= gpms.d


def _cosets(evidence: Evidence, gpms: GpmSet) -> bool | None:
    """Check the case in which the differences fill the subgroup itself and one other coset."""
    multipliers = evidence["multipliers"]
    if multipliers != [-1] or type(multipliers[0]) is not int:
        return None
    subgroup = _subgroup(evidence, gpms.d)
    coset = subgroup.coset(*_integers(evidence["cosets"], (1, 2), range(gpms.d)))
    filled = subgroup.filled_cosets(all_differences(gpms) | {(0, 0)})
    return True if (0, 0) in filled and coset in filled[1:] else None


def _weights(evidence: Evidence, gpms: GpmSet) -> bool | None:
    """Check the case of whole weights with no phases, on cosets that are no difference apart."""
    d, subgroup = gpms.d, _subgroup(evidence, gpms.d)
    cosets = [(s, t) for s, t in _integers(evidence["cosets"], (None, 2), range(d))]
    rows = _integers(evidence["weights"], (len(cosets), None), range(-(2**53), 2**53))
    if not rows or any(len(row) != 1 or row[0] <= 0 for row in rows):
        return None
    if len(taken := set(map(subgroup.coset, cosets))) < len(cosets):
        return False
    for s, t in half_differences(gpms):
        if subgroup.coset((s, t)) != (0, 0):
            if any(subgroup.coset((x + s, y + t)) in taken for x, y in cosets):
                return False
        elif not few_vanish(
            [(bracket(x, (s, t)), p) for x, (p,) in zip(cosets, rows, strict=True)], d
        ):
            return False
    return True


def has_no_first_move(gpms: GpmSet) -> bool:
    """Say whether there are exactly d states, and neither party can begin without losing any.

    This is the condition of Singal, Rahaman, Ghosh and Kar, arXiv:1506.03667. A first measurement
    can involve W_v only if v is *free*: not a difference, and with Σ_i ω^[v, m_i] = 0.
    """
    d = gpms.d
    if gpms.n != d:
        return False
    settled = all_differences(gpms) | {(0, 0)}
    units = [k for k in range(1, d) if gcd(k, d) == 1]
    for s, t in product(range(d), repeat=2):
        if (s, t) not in settled:
            phases = [0] * d
            for point in gpms:
                phases[bracket((s, t), point) % d] += 1
            if vanishes(phases):
                return False
            # The sums at these multiples are Galois conjugates, so they do not vanish either.
            settled.update((k * s % d, k * t % d) for k in units)
    return True


def _reduction(evidence: Evidence, gpms: GpmSet) -> bool | None:
    """Check that the measurement keeps the states distinct, and that every part is a yes."""
    d = gpms.d
    p = _integers(evidence["prime"], (), range(2, d + 1))
    u, c = _integers(evidence["line"], (2,), range(p))
    is_step = p in dict(prime_powers(d)) and (u == 1 or (u, c) == (0, 1))
    if not (is_step and (parts := split(gpms.elements, d, p, (u, c)))):
        return False
    if type(evidence["parts"]) is not list:
        return False
    crowded = [part for part in parts.values() if len(part) > 1]
    for part, inner in zip(crowded, evidence["parts"], strict=True):
        method = method_of(TWO_WAY, inner)
        if not method or method.answer != "yes":
            return False
        if not (holds := holds_in_integers(inner, GpmSet(d // p, part))):
            return holds
    return True


_CHECKS: dict[str, tuple[Callable[[Evidence, GpmSet], bool | None], set[str]]] = {
    "dimension": (_dimension, {"method"}),
    "detector": (_detector, {"method", "subgroup"}),
    "commuting": (_commuting, {"method"}),
    "small_group": (_small_group, {"method"}),
    "weights": (_weights, {"method", "subgroup", "cosets", "weights"}),
    "cosets": (_cosets, {"method", "subgroup", "cosets", "multipliers"}),
    "first_move": (lambda _, gpms: has_no_first_move(gpms), {"method"}),
    "reduction": (_reduction, {"method", "prime", "line", "parts"}),
}


def holds_in_integers(evidence: Evidence, gpms: GpmSet) -> bool | None:
    """Say whether evidence holds, or return None if that takes more than the checks here."""
    check, fields = _CHECKS.get(evidence["method"], (None, None))
    return check(evidence, gpms) if check and evidence.keys() == fields else None
