"""A U class as the catalogue describes it."""

from math import comb
from typing import NamedTuple

from catalog.algebra.canonical import both_classes, clifford_representatives
from catalog.algebra.gpm import GpmSet
from catalog.algebra.invariants import Invariants, class_size


class ClassFacts(NamedTuple):
    """The numbers that describe a U class, named as the columns of `u_classes`."""

    size: int
    clifford_class_count: int
    a: int
    b: int
    commutator_order: int
    twists: int
    symmetries: int

    @property
    def clifford_size(self) -> int:
        """The size of each of its Clifford classes. They are equal, as SL(2, Z_d) is normal."""
        return self.size // self.clifford_class_count

    @property
    def clifford_symmetries(self) -> int:
        """The number of permutations of a member that Clifford operators realise."""
        return self.symmetries * self.clifford_class_count // self.twists


def class_facts(kind: Invariants, n: int, clifford_symmetries: int, symmetries: int) -> ClassFacts:
    """Return the facts that follow from a set's invariants and its two counts of symmetries."""
    size = class_size(kind, n, symmetries, "u")
    count = kind.twists * clifford_symmetries // symmetries
    return ClassFacts(size, count, kind.a, kind.b, kind.commutator_order, kind.twists, symmetries)


def describe(gpms: GpmSet) -> tuple[list[GpmSet], ClassFacts]:
    """Return the Clifford representatives in a set's U class, the U one first, and its facts."""
    u, clifford = both_classes(gpms)
    facts = class_facts(u.invariants, gpms.n, clifford.symmetries, u.symmetries)
    return clifford_representatives(u.representative, facts.clifford_class_count), facts


def standard_set_count(d: int, n: int) -> int:
    """Return the number of sets of n GPMs that contain I, which a family's sizes add up to."""
    return comb(d * d - 1, n - 1)
