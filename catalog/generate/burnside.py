"""The number of Clifford classes by Burnside's lemma, without listing any representative.

The affine group of Z_d² is the product of those of d's prime powers, so its cycle types are
products too. For each prime power they come from one matrix of each conjugacy class.
"""

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from itertools import product as pairs
from math import comb, gcd, lcm, prod

from catalog.algebra.lattice import Subgroup
from catalog.algebra.linear import IDENTITY, Matrix, product, transform
from catalog.algebra.modular import divisors, prime_powers, totient

MAX_PRIME_POWER = 1021
_MAX_PRODUCTS = 30_000

CycleType = tuple[tuple[int, int], ...]
"""Each length of cycle, with the number of such cycles."""


def _conjugacy_classes(p: int, q: int) -> Iterator[tuple[Matrix, int]]:
    """Yield a matrix and the size of each class of SL(2, Z_q) under conjugation by GL(2, Z_q).

    A matrix is λ + level·C, where the level is a power of p and C is not scalar modulo p. Such a
    C is conjugate to the companion matrix of its trace and determinant.
    """
    yield from ((((x, 0), (0, x)), 1) for x in range(q) if x * x % q == 1)
    for level in divisors(q)[:-1]:
        rest = q // level
        for scalar, free in pairs(
            (x for x in range(level) if (x * x - 1) % level == 0), range(rest)
        ):
            trace, det = free, 1
            if level > 1:
                trace = ((1 - scalar**2) // level - level * free) * pow(scalar, -1, rest) % rest
                det = free
            roots = sum((x * x - trace * x + det) % p == 0 for x in range(p))
            size = (p * p - p, p * p - 1, p * p + p)[roots] * (rest // p) ** 2
            yield ((scalar, -level * det % q), (level, (scalar + level * trace) % q)), size


def _added(x: Matrix, y: Matrix, sign: int = 1) -> Matrix:
    ((a, b), (c, e)), ((p, q), (r, s)) = x, y
    return (a + sign * p, b + sign * q), (c + sign * r, e + sign * s)


@lru_cache(maxsize=256)  # the powers of one g share their halves
def _power(g: Matrix, k: int, q: int) -> tuple[Matrix, Matrix]:
    """Return g^k and S = 1 + g + … + g^(k − 1). The k-th power of x → gx + v is x → g^k·x + Sv."""
    if k == 1:
        return g, IDENTITY
    half, series = _power(g, k // 2, q)
    power, series = product(q, half, half), _added(series, product(q, half, series))
    return (product(q, power, g), _added(series, power)) if k % 2 else (power, series)


def _image_of_g_minus_1(g: Matrix, q: int) -> Subgroup:
    """Return the image of g − 1. Its index is the number of points that g fixes."""
    (a, b), (c, e) = _added(g, IDENTITY, -1)
    return Subgroup(q, q, 0, q).joined((a, c)).joined((b, e))


def _cycle_type(lengths: tuple[int, ...], fixed: tuple[int, ...]) -> CycleType:
    """Turn the number of points that each power fixes into numbers of cycles."""
    points: dict[int, int] = {}
    for length, count in zip(lengths, fixed, strict=True):
        if exact := count - sum(inside for k, inside in points.items() if length % k == 0):
            points[length] = exact
    return tuple((length, count // length) for length, count in points.items())


@lru_cache(maxsize=256)
def _cycle_index(p: int, q: int) -> Counter[CycleType]:
    """Count the affine maps of Z_q² with determinant 1 by their cycle types."""
    index: Counter[CycleType] = Counter()
    for g, size in _conjugacy_classes(p, q):
        exponent = lcm(q * p * (p - 1), p + 1)
        order = next(k for k in divisors(exponent) if _power(g, k, q)[0] == IDENTITY)
        lengths = divisors(order * q)
        # Translations that differ by the image of g − 1 give conjugate maps.
        image = _image_of_g_minus_1(g, q)
        shifts = list(pairs(range(image.s), range(image.height)))
        fixed = []
        for power, series in (_power(g, k, q) for k in lengths):
            reach = _image_of_g_minus_1(power, q)
            points = reach.s * reach.height
            fixed.append(
                [points if reach.order_of(v) == 1 else 0 for v in transform(series, shifts, q)]
            )
        for counts, times in Counter(zip(*fixed, strict=True)).items():
            index[_cycle_type(lengths, counts)] += size * times * q * q // len(shifts)
    return index


def _paired(first: CycleType, second: CycleType, longest: int) -> CycleType:
    """Return the cycles, up to a length, of two permutations acting together on pairs."""
    cycles: Counter[int] = Counter()
    for (k, count), (length, times) in pairs(first, second):
        if lcm(k, length) <= longest:
            cycles[lcm(k, length)] += gcd(k, length) * count * times
    return tuple(sorted(cycles.items()))


def _product_cycle_index(
    first: Counter[CycleType], second: Counter[CycleType], longest: int
) -> Counter[CycleType]:
    """Return the cycle index of a product of two groups, with cycles up to a length."""
    index: Counter[CycleType] = Counter()
    for (one, count), (other, times) in pairs(first.items(), second.items()):
        index[_paired(one, other, longest)] += count * times
    return index


def _fixed_sets(cycles: CycleType, n: int) -> int:
    """Count the sets of n points that are unions of cycles."""
    ways = Counter({0: 1})
    for place, (length, count) in enumerate(reversed(cycles), 1):
        if place == len(cycles):
            return sum(
                w * comb(count, (n - k) // length) for k, w in ways.items() if (n - k) % length == 0
            )
        choices = [comb(count, taken) for taken in range(min(count, n // length) + 1)]
        ways, before = Counter(), ways
        for (size, found), (taken, choice) in pairs(before.items(), enumerate(choices)):
            if size + taken * length <= n:
                ways[size + taken * length] += found * choice
    return ways[n]


def burnside_seconds(d: int) -> float:
    """Return a rough cost, to compare with that of enumeration."""
    return sum(q * q * len(divisors(q)) for _, q in prime_powers(d)) * 2e-6


def clifford_class_count(d: int, n: int) -> int | None:
    """Return the number of Clifford classes of (d, n), or None if d is out of the method's reach.

    >>> clifford_class_count(6, 4)
    31
    """
    if any(q > MAX_PRIME_POWER for _, q in prime_powers(d)):
        return None
    n = min(n, d * d - n)
    index = point = Counter[CycleType]({((1, 1),): 1})
    for p, q in prime_powers(d):
        factor = _product_cycle_index(point, _cycle_index(p, q), n)
        if len(index) * len(factor) > _MAX_PRODUCTS:
            return None
        index = _product_cycle_index(index, factor, n)
    order = prod(q**3 * totient(q, 2) for _, q in prime_powers(d))
    return sum(count * _fixed_sets(cycles, n) for cycles, count in index.items()) // order
