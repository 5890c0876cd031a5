"""Looking sets up, and listing their classes' members."""

import sys
import time
from collections import deque
from collections.abc import Iterator
from functools import partial
from itertools import islice
from pathlib import Path
from random import Random
from statistics import median

import catalog
from benchmarks.measuring import COMMAND, Cost, Figure, process, random_points, released, seconds


def _over_imports(text: str) -> str:
    imports = (sys.executable, "-c", "import typer, sqlalchemy, rich.table")
    runs = [(process(COMMAND, "lookup", text), process(*imports)) for _ in range(15)]
    ours, floor = (median(run[side].seconds for run in runs) for side in (0, 1))
    return f"{ours / floor:.2f}× ({ours:.2f} s)"


def _looked_up(families: list[tuple[int, int]], **environment: str) -> Cost:
    """Look up a file with a random set of each family."""
    random = Random(0)
    with Path("sets.csv").open("w") as file:
        file.write("set,d\n")
        for d, n in families:
            file.write(f'"{catalog.GpmSet(d, random_points(random, d, n))}",{d}\n')
    options = ("--file", "sets.csv", "--format", "csv")
    return process(sys.executable, "-m", "catalog", "lookup", *options, **environment)


def lookups() -> Iterator[Figure]:
    """One set at a time."""
    yield "`lookup` process over the bare imports", _over_imports("I,Z,Z^2,X"), "≤ 1.3×"
    random, library = Random(0), catalog.Catalog()
    for what, d, n, b, count, target in [
        ("n = 8, d = 999,983", 999983, 8, 1, 200, "about 1 ms"),
        ("n = 8, d = 10⁶", 10**6, 8, 1, 200, "about 1 ms"),
        ("n = 8, d = 10⁶, 400 twists", 10**6, 8, 1000, 200, "about 1 ms"),
        ("n = 256, d = 10⁶", 10**6, 256, 1, 3, "a few s"),
        ("n = 256, d = 10⁶, 400 twists", 10**6, 256, 1000, 3, "a few s"),
        ("n = 253, d = 16", 16, 253, 1, 3, "a few s"),
        ("n = 255, d = 256, inside 16·Z_d²", 256, 255, 16, 1, "a few s"),
    ]:
        sets = [random_points(random, d, n, b) for _ in range(count)]
        taken = median(seconds(partial(library.lookup, points, d)) for points in sets)
        yield f"miss, {what}", f"{taken * 1000:.2f} ms" if n <= 8 else f"{taken:.1f} s", target


def files() -> Iterator[Figure]:
    """Files of random sets with n = 4, alternating with version 0.1.0."""

    def looked_up(rows: int, dimensions: range, **environment: str) -> Cost:
        return _looked_up([(d, 4) for d in Random(0).choices(dimensions, k=rows)], **environment)

    stored, missed = range(4, 21), range(990, 1010)
    for what, dimensions in (("d from 4 to 20", stored), ("d near 1,000, all misses", missed)):
        runs = [
            [looked_up(30_000, dimensions, **side) for side in ({}, released())] for _ in range(3)
        ]
        ours, before = (median(run[side].seconds for run in runs) for side in (0, 1))
        result = f"{before / ours:.2f}× ({30_000 / ours:,.0f} rows/s)"
        yield f"file of 30,000 sets, {what}, over version 0.1.0", result, "about 1×"
    large, small = (looked_up(rows, stored).megabytes for rows in (100_000, 10_000))
    yield "memory for 100,000 sets over 10,000", f"{large / small:.2f}× ({large:.0f} MB)", "flat"


def members() -> Iterator[Figure]:
    """The cost of a member, in small classes and in large ones."""

    def listed(d: int) -> float:
        count = min(catalog.classify("I,Z,X", d).size, 300_000)
        return seconds(lambda: deque(islice(catalog.members("I,Z,X", d), count), 0), 3) / count

    def stored(d: int) -> float:
        library = catalog.Catalog(f"members-{d}.sqlite")
        library.build(2, 1)
        return seconds(partial(library.build_class, "I,Z,X", d)) / library.lookup("I,Z,X", d).u_size

    for what, cost, dimensions in (("list", listed, (23, 999983)), ("store", stored, (47, 101))):
        small, large = map(cost, dimensions)
        title = f"time to {what} a member, d = {dimensions[1]:,} over d = {dimensions[0]}"
        yield title, f"{large / small:.2f}× ({large * 1e6:.1f} µs)", "level"


def labels() -> Iterator[Figure]:
    """Labels in the shipped file's indexed families."""
    random, library = Random(0), catalog.Catalog()
    library.lookup("22.6.2")
    times = []
    for family in library.indexed_families():
        for _ in range(20 if family.u_class_count > 10**6 else 1):
            label = f"{family.d}.{family.n}.{random.randint(1, family.u_class_count)}"
            start = time.perf_counter()
            gpms = library.resolve(label)
            times += [time.perf_counter() - start, seconds(partial(library.lookup, gpms))]
    spread = f"{median(times) * 1000:.1f} ms, at most {max(times) * 1000:.0f} ms"
    yield "label to set or set to label, in every indexed family", spread, "≤ 0.2 s"
    yield (
        "`lookup` process in (10, 10) over the bare imports",
        _over_imports("10.10.123456789"),
        "≤ 5×",
    )
    families = random.choices([(48, 5), (32, 6), (18, 7), (12, 8), (10, 10)], k=2000)
    rate = len(families) / _looked_up(families).seconds
    yield "file of 2,000 sets in the largest indexed families", f"{rate:,.0f} rows/s", "≥ 100"
