"""Measure the catalogue beside its peers in one run: python scripts/benchmark.py [PART ...].

The peers are GAP with GRAPE (Debian's gap-core and gap-grape) and toqito. A ratio whose peer is
not installed is left out, with a note. The whole run takes about ten minutes and 3 GB of disk.
"""

import os
import shutil
import sqlite3
import subprocess
import sys
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import chdir, closing
from functools import cache, partial
from importlib.util import find_spec
from itertools import islice
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory
from typing import Annotated, Any, NamedTuple

import typer

import catalog
from catalog.generate.orderly import count_task, tasks
from catalog.generate.runners import local_runner

COMMAND = str(Path(sys.executable).with_name("catalog"))
GAP_SCRIPT = Path(__file__).resolve().with_name("orderly.g")

# A child's peak memory starts from its parent's, so a small process stands in between.
_METER = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print(time.perf_counter() - start, peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024))
"""

Figure = tuple[str, str, str]
"""What was measured, its value, and its target."""


class Cost(NamedTuple):
    """What a whole process took."""

    seconds: float
    megabytes: float


def process(*command: object, **environment: str) -> Cost:
    """Run a command to its end."""
    meter = [sys.executable, "-S", "-c", _METER, *map(str, command)]
    return Cost(*map(float, subprocess.check_output(meter, env=os.environ | environment).split()))


def seconds(action: Callable[[], object], repeats: int = 1) -> float:
    """Return the median time of an action."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        action()
        times.append(time.perf_counter() - start)
    return median(times)


def built(d: int, n: int, members: str = "--no-members", **environment: str) -> Cost:
    """Build a family into a new file, trial.sqlite."""
    Path("trial.sqlite").unlink(missing_ok=True)
    options = ("--d", d, "--n", n, members, "--db", "trial.sqlite")
    return process(COMMAND, "build", *options, **environment)


def classes(d: int, n: int) -> int:
    """Return the number of Clifford classes, which is what GAP counts too."""
    return catalog.count(d, n).clifford_class_count


def random_points(random: Random, d: int, n: int, b: int = 1) -> list[tuple[int, int]]:
    """Return n different points of b·Z_d²."""
    size = d // b
    return [(code // size * b, code % size * b) for code in random.sample(range(size**2), n)]


@cache
def gap_seconds_per_class() -> float | None:
    """Return GAP's time for each class of (16, 5). It would need an hour for (16, 6)."""
    if not shutil.which("gap"):
        print("GAP is not installed, so the ratios to it are left out.", file=sys.stderr)
        return None
    output = subprocess.check_output(["gap", "-q", "-b", GAP_SCRIPT], input=b"CountClasses(16, 5);")
    count, milliseconds = map(int, output.split())
    if count != classes(16, 5):
        raise SystemExit(f"GAP counts {count} classes, and the catalogue {classes(16, 5)}")
    return milliseconds / 1000 / count


def lookups() -> Iterator[Figure]:
    """One set at a time."""
    imports = (sys.executable, "-c", "import typer, sqlalchemy, rich.table")
    runs = [(process(COMMAND, "lookup", "I,Z,Z^2,X"), process(*imports)) for _ in range(15)]
    ours, floor = (median(run[side].seconds for run in runs) for side in (0, 1))
    yield "`lookup` process over the bare imports", f"{ours / floor:.2f}× ({ours:.2f} s)", "≤ 1.3×"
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
    """Files of random sets with n = 4."""

    def looked_up(rows: int, dimensions: range) -> Cost:
        random = Random(0)
        with Path("sets.csv").open("w") as file:
            file.write("set,d\n")
            for d in random.choices(dimensions, k=rows):
                file.write(f'"{catalog.GpmSet(d, random_points(random, d, 4))}",{d}\n')
        return process(COMMAND, "lookup", "--file", "sets.csv", "--format", "csv")

    stored, missed = looked_up(100_000, range(4, 21)), looked_up(100_000, range(990, 1010))
    for what, cost in (("d from 4 to 20", stored), ("d near 1,000, all misses", missed)):
        yield f"file of 100,000 sets, {what}", f"{100_000 / cost.seconds:,.0f} rows/s", "≥ 5,000"
    growth = stored.megabytes / looked_up(10_000, range(4, 21)).megabytes
    yield (
        "its memory over that of 10,000 sets",
        f"{growth:.2f}× ({stored.megabytes:.0f} MB)",
        "flat",
    )


def enumeration() -> Iterator[Figure]:
    """The classes of (16, 6), listed and not stored."""

    def listed(jobs: int) -> None:
        with local_runner(jobs) as runner:
            deque(runner.map(count_task, tasks(16, 6)), maxlen=0)

    listed(1)
    one, two = (seconds(partial(listed, jobs), 7) / classes(16, 6) for jobs in (1, 2))
    if gap := gap_seconds_per_class():
        yield "GAP, for each class of (16, 5)", f"{gap * 1000:.1f} ms", ""
        yield (
            "enumeration on one core over GAP",
            f"{gap / one:,.0f}× ({one * 1e6:.2f} µs)",
            "≥ 2,000×",
        )
    yield "enumeration on two cores over one", f"{one / two:.2f}×", "≥ 1.7×"


def bare_insert() -> float:
    """Return the time to put the rows of trial.sqlite, already in memory, into the same schema."""
    Path("bare.sqlite").unlink(missing_ok=True)
    with (
        closing(sqlite3.connect("trial.sqlite")) as old,
        closing(sqlite3.connect("bare.sqlite")) as new,
    ):
        for (statement,) in old.execute("SELECT sql FROM sqlite_master WHERE sql NOT NULL"):
            new.execute(statement)
        new.execute("PRAGMA cache_size = -65536")
        names = ("u_classes", "clifford_classes")
        tables = {name: old.execute(f"SELECT * FROM {name}").fetchall() for name in names}

        def insert() -> None:
            for name, rows in tables.items():
                new.executemany(f"INSERT INTO {name} VALUES ({','.join('?' * len(rows[0]))})", rows)
            new.commit()

        return seconds(insert)


def builds() -> Iterator[Figure]:
    """Whole `catalog build` processes."""
    first = built(12, 3, "--members", NUMBA_CACHE_DIR=str(Path("numba").resolve()))
    yield "first build, (12, 3), compiling the kernels", f"{first.seconds:.1f} s", "about 10 s"
    built(12, 3)
    runs = [(built(16, 6).seconds, bare_insert()) for _ in range(3)]
    ours, bare = (median(run[side] for run in runs) for side in (0, 1))
    if gap := gap_seconds_per_class():
        yield "build of (16, 6) over GAP", f"{gap * classes(16, 6) / ours:.0f}×", "≥ 300×"
    yield "its time over a bare `executemany`", f"{ours / bare:.2f}× ({ours:.1f} s)", "≤ 2.5×"


def scaling() -> Iterator[Figure]:
    """A family of five million classes, against one an eighth of its size."""
    small, large = built(9, 8), built(9, 9)
    size = Path("trial.sqlite").stat().st_size / 1e9
    whole = f"{large.megabytes:.0f} MB ({large.seconds:.0f} s, a file of {size:.1f} GB)"
    yield "memory to build (9, 9)", whole, "< 1 GB"
    yield "that over the memory for (9, 8)", f"{large.megabytes / small.megabytes:.2f}×", "flat"
    pace = large.seconds / classes(9, 9) / (small.seconds / classes(9, 8))
    yield "its time for each class over that of (9, 8)", f"{pace:.2f}×", "level"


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


def counts() -> Iterator[Figure]:
    """Whole `catalog count` processes."""
    for d, n in ((32, 512), (30, 450), (16, 9)):
        cost = process(COMMAND, "count", "--d", d, "--n", n)
        yield f"count of ({d}, {n})", f"{cost.seconds:.1f} s", "seconds"


def ppt() -> Iterator[Figure]:
    """The PPT program for five states with d = 5, in process, with no stored verdict."""
    points = [(0, 0), (1, 1), (1, 2), (3, 1), (3, 2)]
    library = catalog.Catalog("no-verdicts.sqlite")
    library.build(2, 1)
    success = library.distinguish(points, 5).ppt_success
    ours = seconds(partial(library.distinguish, points, 5), 9)
    if not find_spec("toqito"):
        print("toqito is not installed, so the ratio to it is left out.", file=sys.stderr)
        yield "`distinguish` at d = 5", f"{ours:.3f} s", ""
        return
    from toqito.state_opt import state_distinguishability

    states = [catalog.bell_state(point, 5).reshape(-1, 1) for point in points]
    options: dict[str, Any] = {"measurement": "ppt", "subsystems": [0], "dimensions": [5, 5]}
    start = time.perf_counter()
    value = state_distinguishability(states, **options)[0]
    theirs = time.perf_counter() - start
    if abs(value - success) > 1e-5:
        raise SystemExit(f"toqito gives {value}, and the catalogue {success}")
    ratio = f"{theirs / ours:,.0f}× ({ours:.3f} s against {theirs:.0f} s)"
    yield "`distinguish` at d = 5 over toqito", ratio, "≥ 300×"


PARTS = {
    p.__name__: p for p in (lookups, files, enumeration, builds, scaling, members, counts, ppt)
}


def main(
    parts: Annotated[list[str] | None, typer.Argument(help=f"Any of: {', '.join(PARTS)}.")] = None,
) -> None:
    """Print a Markdown table of figures and their targets."""
    if unknown := set(parts or []) - set(PARTS):
        raise SystemExit(f"no part is named {unknown.pop()}; there are {', '.join(PARTS)}")
    os.environ.pop("CATALOG_DB", None)
    print("| measure | result | target |\n| --- | --- | --- |")
    with TemporaryDirectory() as folder, chdir(folder):
        for part in parts or PARTS:
            for figure in PARTS[part]():
                print(f"| {' | '.join(figure)} |", flush=True)


if __name__ == "__main__":
    typer.run(main)
