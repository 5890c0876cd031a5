"""Which U classes lie inside a set, and which contain one."""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations, product
from math import gcd

from catalog.algebra.canonical import canonical
from catalog.algebra.classes import describe
from catalog.algebra.gpm import GpmSet, trusted_set


def subset_classes(gpms: GpmSet, size: int) -> Iterator[GpmSet]:
    """Yield the U representative of each subset of a size."""
    for points in combinations(gpms.elements, size) if size else ():
        yield canonical(trusted_set(gpms.d, points)).representative


def subclasses(gpms: GpmSet) -> Counter[GpmSet]:
    """Count the subsets of n − 1 elements in each U class.

    >>> found = subclasses(GpmSet(6, [(0, 0), (0, 1), (0, 2)]))
    >>> {str(representative): count for representative, count in found.items()}
    {'I,Z': 2, 'I,Z^2': 1}
    """
    return Counter(subset_classes(gpms, gpms.n - 1))


def superset_classes(gpms: GpmSet, size: int) -> Iterator[GpmSet]:
    """Yield, with repeats, each U class of a size whose sets contain a set of this one's class.

    A twist of a set need not extend to a larger set. So each of its Clifford classes is extended.
    """
    d = gpms.d
    for inner in describe(gpms)[0] if size >= gpms.n else ():
        own = set(inner.elements)
        grid = product(range(d), range(d)) if size > gpms.n else ()
        for added in combinations((point for point in grid if point not in own), size - gpms.n):
            yield canonical(trusted_set(d, sorted([*own, *added]))).representative


def _orders(gpms: GpmSet) -> list[int]:
    """Return an invariant of the U class that is quick to find."""
    return sorted(gcd(x - s, y - t, gpms.d) for (s, t), (x, y) in combinations(gpms.elements, 2))


def has_subset_in(gpms: GpmSet, representative: GpmSet) -> bool:
    """Say whether some subset is in the U class of a representative."""
    orders = _orders(representative)
    subsets = (trusted_set(gpms.d, own) for own in combinations(gpms.elements, representative.n))
    alike = (subset for subset in subsets if _orders(subset) == orders)
    return any(canonical(subset).representative == representative for subset in alike)
