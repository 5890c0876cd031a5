"""Arithmetic modulo d."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from math import gcd, prod


@lru_cache(maxsize=4096)
def prime_powers(d: int) -> tuple[tuple[int, int], ...]:
    """Return each prime of d with its highest power that divides d.

    >>> prime_powers(72)
    ((2, 8), (3, 9))
    """
    found = []
    p = 2
    while p * p <= d:
        power = 1
        while d % p == 0:
            d //= p
            power *= p
        if power > 1:
            found.append((p, power))
        p += 1
    return (*found, (d, d)) if d > 1 else tuple(found)


@lru_cache(maxsize=4096)
def divisors(d: int) -> tuple[int, ...]:
    """Return the divisors of d in ascending order."""
    found = {1}
    for p, power in prime_powers(d):
        while power > 1:
            found |= {divisor * p for divisor in found}
            power //= p
    return tuple(sorted(found))


@lru_cache(maxsize=4096)
def totient(d: int, order: int = 1) -> int:
    """Return Jordan's totient: Euler's for order 1, the primitive vectors of Z_d² for order 2."""
    return prod(q**order - (q // p) ** order for p, q in prime_powers(d))


def bezout(x: int, y: int) -> tuple[int, int]:
    """Return p and q with p·x + q·y = gcd(x, y), for x, y ≥ 0 that are not both 0."""
    if x == 0:
        return 0, 1
    common = gcd(x, y)
    q = pow(y // common, -1, x // common)
    return (common - q * y) // x, q


def combine(x: int, x_modulus: int, y: int, y_modulus: int) -> tuple[int, int]:
    """Merge two consistent congruences into one (residue, modulus), by Chinese remaindering."""
    common = gcd(x_modulus, y_modulus)
    rest = y_modulus // common
    steps = (y - x) // common * pow(x_modulus // common, -1, rest) % rest
    return (x + steps * x_modulus) % (x_modulus * rest), x_modulus * rest


def least_unit(residue: int, modulus: int, d: int) -> int:
    """Return the least positive u ≡ residue that is prime to d.

    The residue must be prime to gcd(modulus, d). Each prime of d then rules out one step in p,
    so the search takes a few steps whatever the size of d.
    """
    u = residue % modulus or modulus
    while gcd(u, d) != 1:
        u += modulus
    return u


def vanishes(polynomial: Sequence[int]) -> bool:
    """Say whether Σ_j polynomial[j]·ω^j = 0, where ω is a primitive d-th root of 1 for d terms.

    That holds exactly when the polynomial vanishes at every primitive d-th root of 1. The product
    of the 1 − x^(d/p), over the primes p of d, vanishes at just the other d-th roots. So the test
    is whether the polynomial times that product is 0 modulo x^d − 1.

    >>> vanishes([1, 0, 1, 0]), vanishes([1, 1, 0, 0])
    (True, False)
    """
    d = len(polynomial)
    for p, _ in prime_powers(d):
        polynomial = [term - polynomial[j - d // p] for j, term in enumerate(polynomial)]
    return not any(polynomial)


def few_vanish(terms: Iterable[tuple[int, int]], d: int) -> bool:
    """Say whether Σ c·ω^k = 0, given each (k, c). It is the same test, with no loop over d.

    >>> few_vanish([(0, 1), (500_000, 1)], 10**6), few_vanish([(0, 2), (500_000, 1)], 10**6)
    (True, False)
    """
    total = Counter[int]()
    for k, times in terms:
        total[k % d] += times
    for p, _ in prime_powers(d):
        total.subtract({(k + d // p) % d: times for k, times in total.items() if times})
    return not any(total.values())
