"""How large a family is, before anything is generated."""

from math import comb

from catalog.algebra.modular import divisors, totient


def estimated_classes(d: int, n: int) -> int:
    """Return roughly the number of Clifford classes, at once.

    The sets inside each b·Z_d² are counted as if none had a symmetry. That is close for large
    families. Triples always have symmetries, hence their factor.
    """
    n = min(n, d * d - n)
    if n <= 2:
        return max(1, len(divisors(d)) - 1) if n == 2 else 1
    free = sum(comb(size**2, n) // (size**3 * totient(size, 2)) + 1 for size in divisors(d)[1:])
    return free * (5 if n == 3 else 1)


def text_length(d: int, n: int) -> int:
    """Return roughly the number of characters in a standard set."""
    return n * (3 + 2 * len(str(d // 2))) - 4


def spoken(count: int) -> str:
    """Write a count that may have hundreds of digits."""
    if count < 10**15:
        return f"{count:,}"
    return f"10^{int((count.bit_length() - 1) * 0.30103)}"
