"""The map that two-way evidence may carry, which takes a set to the one that its fields are about.

A determinant of 1 is realised by local unitaries. A determinant of −1 adds complex conjugation,
which takes protocols to protocols. So a set and its mirror image can share their evidence.
"""

from catalog.algebra.canonical import canonical
from catalog.algebra.gpm import Gpm, GpmSet, trusted_set
from catalog.algebra.invariants import set_invariants
from catalog.algebra.linear import IDENTITY, AffineMap, Matrix, product
from catalog.locc.limits import LIMITS, Effort
from catalog.locc.methods import Evidence

MIRROR: Matrix = ((1, 0), (0, -1))
"""Complex conjugation takes X^s Z^t to X^s Z^−t."""


def map_of(evidence: Evidence, d: int) -> AffineMap:
    """Return the map in checked evidence, which is the identity if it has none."""
    (a, b), (c, e) = evidence.get("matrix", IDENTITY)
    return AffineMap(d, ((a, b), (c, e)), Gpm(*evidence.get("shift", (0, 0))))


def is_mirroring(move: AffineMap, gpms: GpmSet) -> bool:
    """Say whether the map in checked evidence needs complex conjugation on this set."""
    return (move.determinant - 1) % set_invariants(gpms).commutator_order != 0


def own_subset(evidence: Evidence, gpms: GpmSet, move: AffineMap) -> list[Gpm]:
    """Return the elements of a set that a map takes to the `subset` in checked evidence."""
    images = set(map(tuple, evidence["subset"]))
    return [gpm for gpm in gpms if move(gpm) in images]


def pulled_back(evidence: Evidence, move: AffineMap) -> Evidence:
    """Return the evidence for a set, given the evidence for its image under a map."""
    own = map_of(evidence, move.d)
    matrix = product(move.d, own.matrix, move.matrix)
    return evidence | {"matrix": [list(row) for row in matrix], "shift": list(own(move.shift))}


def mirrored(gpms: GpmSet) -> GpmSet:
    """Return a set's mirror image."""
    return trusted_set(gpms.d, sorted((s, -t % gpms.d) for s, t in gpms))


def mirror_class(gpms: GpmSet) -> GpmSet:
    """Return the U representative of a set's mirror image."""
    return canonical(mirrored(gpms)).representative


def shared_with_mirror(gpms: GpmSet) -> tuple[GpmSet, AffineMap | None]:
    """Return the lesser of a representative and its mirror image's, and any map to the latter."""
    d = gpms.d
    if d > LIMITS[Effort.THOROUGH].reply_d:  # no search is long enough to be worth sharing
        return gpms, None
    found = canonical(mirrored(gpms))
    if gpms.elements <= found.representative.elements:
        return gpms, None
    return found.representative, AffineMap(d, product(d, found.map.matrix, MIRROR), found.map.shift)
