"""The relations, the invariants a, b and m, and the class sizes that follow from them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain
from math import gcd
from typing import Literal, get_args

from catalog.algebra.gpm import GpmSet, Point, differences
from catalog.algebra.linear import bracket, longest
from catalog.algebra.modular import divisors, least_unit, totient
from catalog.errors import InputError

Relation = Literal["u", "clifford", "uc"]
"""Which equivalence: under local unitaries, Clifford operators, or conjugation alone."""
_RELATIONS = get_args(Relation)


def checked_relation(relation: Relation) -> Relation:
    """Return the relation if it is one of the three."""
    if not isinstance(relation, str) or relation not in _RELATIONS:
        raise InputError(f"the relation must be u, clifford or uc, not {relation!r:.40}")
    return relation


@dataclass(frozen=True, slots=True)
class Invariants:
    """The type of a subgroup H ≅ <X^a, Z^b> of Z_d², with b | a | d."""

    d: int
    a: int
    b: int
    commutator_order: int
    """m = d / gcd(d, ab). A unitary realises g on H exactly when det g ≡ 1 (mod m)."""
    twists: int
    """k: the local Clifford operators on H for each Clifford one."""
    clifford_actions: int
    """E = J₂(d/b) · d/a: the different actions that Clifford operators have on H."""


@lru_cache(maxsize=4096)
def subgroup_type(d: int, a: int, b: int) -> Invariants:
    """Return the invariants of <X^a, Z^b>, for b | a | d."""
    m = d // gcd(d, a * b)
    return Invariants(d, a, b, m, totient(d // a) // totient(m), totient(d // b, 2) * (d // a))


def least_twisted_content(d: int) -> int | None:
    """Return the least b at which sets have twists, or None if no class splits in dimension d."""
    factors = divisors(d)
    twisted = (
        b for b in factors for a in factors if a % b == 0 and subgroup_type(d, a, b).twists > 1
    )
    return next(twisted, None)


def span_type(points: Sequence[Point], d: int) -> Invariants:
    """Return the invariants of the subgroup that the points generate."""
    if len(points) > 2 and gcd(d, bracket(points[1], points[2])) == 1:  # they span everything
        return subgroup_type(d, 1, 1)
    b = gcd(d, *chain.from_iterable(points))
    s0, t0 = longest(points, 2, d)
    a = b * gcd(d // b, *[(s0 * t - t0 * s) // (b * b) for s, t in points])
    return subgroup_type(d, a, b)


def generators(gpms: GpmSet, relation: Relation) -> Sequence[Point]:
    """Return what generates H: the elements for UC, and otherwise their differences."""
    if checked_relation(relation) == "uc":
        return gpms.elements
    return differences(gpms, gpms.elements[0], gpms.d)


def set_invariants(gpms: GpmSet, relation: Relation = "u") -> Invariants:
    """Return the invariants that govern the relation on this set."""
    return span_type(generators(gpms, relation), gpms.d)


def determinant_modulus(kind: Invariants, relation: Relation) -> int:
    """Return the modulus to which the relation needs det g ≡ 1."""
    return kind.d if relation == "clifford" or kind.twists == 1 else kind.commutator_order


def twist_units(kind: Invariants, relation: Relation = "u") -> Iterator[int]:
    """Yield a unit of Z_d for each determinant mod d/a that the relation allows, 1 first."""
    order = kind.d // kind.a
    for u in range(1, order + 1, determinant_modulus(kind, relation)):
        if gcd(u, order) == 1:
            yield least_unit(u, order, kind.d)


def class_size(kind: Invariants, n: int, symmetries: int, relation: Relation) -> int:
    """Return the number of sets in a class; for U and Clifford classes, of standard sets."""
    origins = 1 if relation == "uc" else n
    twists = 1 if relation == "clifford" else kind.twists
    return origins * kind.clifford_actions * twists // symmetries
