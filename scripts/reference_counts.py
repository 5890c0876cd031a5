"""Count classes without the catalogue's code: python scripts/reference_counts.py [LARGEST_D].

It prints tests/data/counts.csv, for the families that the file lists, in about two minutes.

Clifford classes are counted by Burnside's lemma, with every permutation written out. A U class
joins several only if its sets lie in p·Z_d² for a prime p whose square divides d. Those Clifford
classes are listed exhaustively, and joined by the determinant rule.
"""

import sys
from collections import Counter
from functools import cache
from itertools import combinations
from math import comb, gcd
from pathlib import Path
from typing import Any

import numpy as np

TABLE = Path(__file__).resolve().parents[1] / "tests" / "data" / "counts.csv"

Points = tuple[tuple[int, int], ...]


@cache
def special_linear(d: int) -> Any:
    """Return every matrix of determinant 1 over Z_d, in lexicographic order."""
    b, c, e = np.indices((d, d, d)).reshape(3, -1)
    found = [np.stack([0 * b + a, b, c, e], 1)[(a * e - b * c) % d == 1] for a in range(d)]
    return np.concatenate(found).reshape(-1, 2, 2)


def conjugacy_classes(d: int) -> list[tuple[Any, int]]:
    """Return a matrix of each class and the class's size, by spreading least indices."""
    group, digits = special_linear(d), d ** np.arange(3, -1, -1)
    codes = group.reshape(-1, 4) @ digits
    shears = [([[1, 1], [0, 1]], [[1, -1], [0, 1]]), ([[1, 0], [1, 1]], [[1, 0], [-1, 1]])]
    moves = [np.searchsorted(codes, (h @ group @ k % d).reshape(-1, 4) @ digits) for h, k in shears]
    least = np.arange(len(group))
    while any((least[move] != least).any() for move in moves):
        for move in moves:
            least = np.minimum(least, least[move])
        least = least[least]
    return [(group[index], size) for index, size in Counter(least.tolist()).items()]


@cache
def cycle_index(d: int, longest: int) -> Counter[tuple[int, ...]]:
    """Count the affine maps by their numbers of cycles of length 1 to `longest`."""
    points, index = np.indices((d, d)).reshape(2, -1), Counter[tuple[int, ...]]()
    for g, size in conjugacy_classes(d):
        moved, left = (g @ points - points) % d, np.ones((d, d), bool)
        while left.any():  # shifts that differ by some gx − x give conjugate maps
            shift = np.argwhere(left)[0][:, None]
            before = left.sum()
            left[tuple((moved + shift) % d)] = False
            step = [d, 1] @ ((g @ points + shift) % d)
            power, cycles = step, [0]
            for k in range(1, longest + 1):
                shorter = sum(j * cycles[j] for j in range(1, k) if k % j == 0)
                cycles.append((int((power == np.arange(d * d)).sum()) - shorter) // k)
                power = step[power]
            index[tuple(cycles[1:])] += size * int(before - left.sum())
    return index


def clifford_count(d: int, n: int) -> int:
    """Return the mean number of sets of n points that an affine map fixes."""
    fixed = 0
    for cycles, maps in cycle_index(d, n).items():
        ways = [1] + [0] * n
        for length, count in enumerate(cycles, 1):
            ways = [
                sum(comb(count, k) * ways[size - k * length] for k in range(size // length + 1))
                for size in range(n + 1)
            ]
        fixed += maps * ways[n]
    return fixed // (d * d * len(special_linear(d)))


def least(points: Points, d: int) -> Points:
    """Return the least image of a set, by trying every map that takes one of its points to I."""
    images = special_linear(d) @ np.array(points).T
    shifted = (images[:, :, None, :] - images[:, :, :, None]) % d
    rows = np.sort(shifted[:, 0] * d + shifted[:, 1]).reshape(-1, len(points))
    for place in range(len(points)):
        rows = rows[rows[:, place] == rows[:, place].min()]
    return tuple(divmod(code, d) for code in rows[0].tolist())


@cache
def classes(d: int, n: int) -> set[Points]:
    """Return the least set of each Clifford class, from every extension of the smaller ones."""
    if n == 1:
        return {((0, 0),)}
    grid = [(s, t) for s in range(d) for t in range(d)]
    return {least((*less, x), d) for less in classes(d, n - 1) for x in grid if x not in less}


def merges(d: int, n: int) -> int:
    """Return how many Clifford classes a twist takes to an earlier one."""
    primes = [p for p in range(2, d) if d % p**2 == 0 and all(p % k for k in range(2, p))]
    if not primes:
        return 0
    (p,) = primes  # no family in the table has two
    count, size = 0, d // p
    for points in classes(size, n):
        m = d // gcd(d, *(p * p * (s * y - t * x) for (s, t), (x, y) in combinations(points, 2)))
        twists = {u % size for u in range(1, d, m) if gcd(u, d) == 1} - {1}
        count += any(least(tuple((u * s, t) for s, t in points), size) < points for u in twists)
    return count


def lines(largest_d: int) -> list[str]:
    """Return the table's lines, with the counts worked out afresh."""
    found = []
    for line in TABLE.read_text().splitlines():
        if not line[0].isdigit():
            found.append(line)
        elif (d := int(line.split(",")[0])) <= largest_d:
            count = clifford_count(d, n := int(line.split(",")[1]))
            found.append(f"{d},{n},{count},{count - merges(d, n)}")
    return found


if __name__ == "__main__":
    print(*lines(int(sys.argv[1]) if sys.argv[1:] else 10**6), sep="\n")
