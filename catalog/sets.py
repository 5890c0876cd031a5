"""The public functions on a single set. None of them opens a file."""

from collections.abc import Iterator

from catalog.algebra.canonical import Classification, canonical
from catalog.algebra.gpm import Gpm, GpmSet, essential_power, trusted_set
from catalog.algebra.invariants import Invariants, Relation, checked_relation, set_invariants
from catalog.algebra.orbits import class_members
from catalog.formats.inputs import SetLike, parse_set
from catalog.locc import maps, subgroups
from catalog.output.cells import Generators
from catalog.output.streams import Stream


def power_vector(gpms: SetLike, d: int | None = None) -> tuple[int, ...]:
    """Return the elements' essential powers in ascending order (arXiv:2303.13304v3, Definition 3).

    >>> power_vector("X, X^6Z^6, X^9, X^4Z^2, X^5Z^8", d=12)
    (1, 1, 2, 3, 6)
    """
    parsed = parse_set(gpms, d)
    return tuple(sorted(essential_power(gpm, parsed.d) for gpm in parsed))


def invariants(gpms: SetLike, d: int | None = None, *, relation: Relation = "u") -> Invariants:
    """Return a, b, m and the twists of the group that the differences (UC: elements) generate.

    >>> found = invariants("I,X^3,Z^3", d=81)
    >>> found.a, found.b, found.commutator_order, found.twists
    (3, 3, 9, 3)
    """
    return set_invariants(parse_set(gpms, d), relation)


def classify(gpms: SetLike, d: int | None = None, *, relation: Relation = "u") -> Classification:
    """Return the representative of a set's class, a map that reaches it, and the class's size.

    >>> found = classify("I,X^3,Z^3", d=81)
    >>> str(found.representative), found.size
    ('I,Z^3,X^3', 52488)
    """
    return canonical(parse_set(gpms, d), relation)


def members(gpms: SetLike, d: int | None = None, *, relation: Relation = "u") -> Iterator[GpmSet]:
    """Stream the class's standard sets, or for UC all its sets (arXiv:2303.13304v3, Procedure 1).

    Each comes once. The order is the same from run to run, but is not sorted.

    >>> sorted(map(str, members("I,X", d=2)))
    ['I,X', 'I,XZ', 'I,Z']
    """
    parsed = parse_set(gpms, d)
    found = class_members(parsed, checked_relation(relation))
    return Stream((trusted_set(parsed.d, points) for points in found), ["set"], lambda own: [own])


def differences(gpms: SetLike, d: int | None = None) -> tuple[Gpm, ...]:
    """Return the difference set Δ in order: each V†W, up to its phase, for two different elements.

    >>> [str(gpm) for gpm in differences("I,Z,X", d=3)]
    ['Z', 'Z^2', 'X', 'XZ^2', 'X^2', 'X^2Z']
    """
    return subgroups.sorted_differences(parse_set(gpms, d))


def detectors(gpms: SetLike, d: int | None = None) -> Iterator[tuple[Gpm, ...]]:
    """Stream the maximal commuting subgroups that hold no difference. Each one proves a yes.

    A cyclic subgroup is given by one generator, and any other by two.

    >>> [",".join(map(str, found)) for found in detectors("I,Z,X", d=4)]
    ['Z^2,X^2', 'X^2Z', 'XZ', 'XZ^2']
    """
    found = (tuple(each.gpms()) for each in subgroups.all_detectors(parse_set(gpms, d)))
    return Stream(found, ["detector"], lambda own: [Generators.of(own)])


def discriminant_set(gpms: SetLike, d: int | None = None) -> Iterator[Gpm]:
    """Stream, in order, the GPMs that commute with no difference (arXiv:2504.11747).

    >>> [str(gpm) for gpm in discriminant_set("I,Z,X", d=3)]
    ['XZ', 'X^2Z^2']
    """
    return Stream(subgroups.discriminant_points(parse_set(gpms, d)), ["gpm"], lambda own: [own])


def mirror_image(gpms: SetLike, d: int | None = None) -> GpmSet:
    """Return the image under (s, t) → (s, −t), which is the set's complex conjugate.

    >>> print(mirror_image("I,Z,XZ^2", d=5))
    I,Z^4,XZ^3
    """
    return maps.mirrored(parse_set(gpms, d))
