"""Deciding sets and families."""

import json
import sys
import time
from collections.abc import Iterator
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from random import Random
from statistics import median
from typing import Any

import numpy as np

import catalog
from benchmarks.measuring import COMMAND, Figure, process, random_points, seconds
from catalog.locc.check import check
from catalog.locc.decide import decide_in_integers, decide_one_way
from catalog.locc.limits import Effort
from catalog.locc.methods import TWO_WAY
from catalog.locc.one_way.bounds import free_points, separating_residual
from catalog.locc.two_way.separable import dual_solutions


def _built(d: int, n: int, option: str) -> float:
    Path("trial.sqlite").unlink(missing_ok=True)
    options = ("--d", d, "--n", n, option, "--db", "trial.sqlite")
    return process(sys.executable, "-m", "catalog", "build", *options).seconds


def verdicts() -> Iterator[Figure]:
    """`build --distinguish` beside a build without verdicts, and the slowest default call."""
    _built(5, 4, "--no-members")  # compile the kernels
    runs = [(_built(16, 5, "--distinguish"), _built(16, 5, "--no-members")) for _ in range(3)]
    decided, bare = (median(run[side] for run in runs) for side in (0, 1))
    ratio = f"{decided / bare:.1f}× ({decided:.1f} s against {bare:.1f} s)"
    yield "build of (16, 5) with verdicts over one without", ratio, "≤ 4×"
    random, library = Random(0), _empty_catalog()
    families = [(6, 5), (9, 6), (10, 8), (12, 8), (16, 10), (16, 16), (32, 20), (64, 40), (101, 40)]
    families += [(256, 60), (256, 100), (256, 256), (1000, 256), (10**6, 256)]
    taken, d, n = max(
        (seconds(partial(library.distinguish, random_points(random, d, n), d)), d, n)
        for d, n in families * 2
    )
    yield "slowest default `distinguish` on seeded sets", f"{taken:.1f} s, in ({d}, {n})", "a few s"


def censuses() -> Iterator[Figure]:
    """Whole processes on (22, 6)."""
    runs = [(_built(22, 6, "--census"), _built(22, 6, "--index")) for _ in range(3)]
    census, index = (median(run[side] for run in runs) for side in (0, 1))
    ratio = f"{census / index:.2f}× ({census:.1f} s against {index:.1f} s)"
    yield "census of (22, 6) over its index", ratio, "≤ 1.8×"


def _empty_catalog() -> catalog.Catalog:
    library = catalog.Catalog("no-verdicts.sqlite")
    library.build(2, 1)
    return library


def large_noes() -> Iterator[Figure]:
    """The one-way no for 0.6·d random states, checked, beside the FFTs of its steps alone."""
    random = Random(0)
    for d in (36, 64, 100, 256):
        runs = []
        for _ in range(5):
            gpms = catalog.GpmSet(d, random_points(random, d, round(0.6 * d)))
            residual, steps = separating_residual(free_points(gpms))
            if residual is not None:
                step = seconds(partial(np.fft.irfft2, residual[:, : d // 2 + 1], (d, d)), 21)
                ours = seconds(partial(decide_one_way, gpms, Effort.DEFAULT))
                runs.append((ours / (steps * step), ours))
        ratio, slowest = median(run[0] for run in runs), max(run[1] for run in runs)
        result = f"{ratio:.0f}× (at most {slowest:.2f} s; {len(runs)} of 5 sets proved)"
        yield f"one-way no for 0.6·d states, d = {d}, over its bare FFT steps", result, "about 1 s"


def five_states() -> Iterator[Figure]:
    """`distinguish` on seeded sets of five states with many differences of small order."""
    random, d, library = Random(0), 10**6, _empty_catalog()
    halves = [(0, 0), (d // 2, 0), (0, d // 2)]
    sets = [[*halves, (0, 1), (1, 0)]]
    for b in (1, 2, 8, 125, 5000, d // 20, d // 8, d // 4) * 5:
        sets.append(sorted({*halves, *random_points(random, d, 2, b)}))
        sets.append(sorted({*random_points(random, d, 4, d // 5), *random_points(random, d, 1, b)}))
    library.distinguish(sets[0], d)  # imports
    runs = [
        [seconds(partial(call, each, d)) for call in (library.distinguish, catalog.classify)]
        for each in sets
    ]
    ours, bare = max(runs)
    result = f"{ours / bare:.0f}× ({ours:.3f} s)"
    name = "slowest five awkward states, d = 10⁶, over their classification"
    yield name, result, "≤ 10×, or ≤ 0.1 s"


def ppt() -> Iterator[Figure]:
    """The PPT program for five states with d = 5, in process, with no stored verdict."""
    points = [(0, 0), (1, 1), (1, 2), (3, 1), (3, 2)]
    library = _empty_catalog()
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
    yield "`distinguish` at d = 5, speed-up on toqito", ratio, "≥ 300×"


def _separable_bound(text: str, d: int) -> tuple[float, float]:
    """Return the checked bound, and the time to find and check it."""
    gpms, start = catalog.parse_set(text, d), time.perf_counter()
    verdict = check(TWO_WAY, next(dual_solutions(gpms)), gpms)
    if not (verdict and verdict.bound):
        raise SystemExit(f"the separable bound of {text} does not check")
    return verdict.bound, time.perf_counter() - start


def separable() -> Iterator[Figure]:
    """The separable bound, in process, beside the same level of toqito's hierarchy."""
    runs = [_separable_bound("I,Z,Z^2,X", 3) for _ in range(9)]
    bound, ours = runs[0][0], median(taken for _, taken in runs)
    yield (
        "separable bound at d = 6",
        f"{_separable_bound('I,Z,X^2,X^3Z,X^3Z^4', 6)[1]:.1f} s",
        "a few s",
    )
    if not find_spec("toqito"):
        print("toqito is not installed, so the ratio to it is left out.", file=sys.stderr)
        return
    from toqito.state_opt import symmetric_extension_hierarchy

    kets = [catalog.bell_state(point, 3) for point in catalog.parse_set("I,Z,Z^2,X", 3)]
    start = time.perf_counter()
    value = symmetric_extension_hierarchy([np.outer(k, k.conj()) for k in kets], level=2, dim=3)
    theirs = time.perf_counter() - start
    if abs(value - bound) > 1e-3:
        raise SystemExit(f"toqito gives {value}, and the catalogue {bound}")
    ratio = f"{theirs / ours:,.0f}× ({ours:.3f} s against {theirs:.0f} s; {bound} and {value:.6f})"
    yield "separable bound at d = 3, speed-up on toqito", ratio, "≥ 100×"


def two_way() -> Iterator[Figure]:
    """The two-way integer methods, on seeded sets with many differences of small order."""
    random, times = Random(0), []
    for d in (16, 30, 32, 64, 210, 1024, 30030, 3**12, 2**19, 720720, 999983, 10**6):
        sizes = [k for k in (2, 3, 4, 6, 8, 10, 12, 16, 27, 30, 64) if d % k == 0] or [d]
        for _ in range(40):
            size, n = random.choice(sizes), random.randint(4, 32)
            points = random_points(random, d, min(n - 1, size * size), d // size)
            gpms = catalog.GpmSet(d, {*points, *random_points(random, d, 1)})
            times.append(seconds(partial(decide_in_integers, TWO_WAY, gpms)))
    spread = f"{median(times) * 1000:.1f} ms, at most {max(times):.2f} s"
    yield "two-way integer methods, n ≤ 32, d up to 10⁶", spread, "< 1 s"


def checking() -> Iterator[Figure]:
    """`verify` on the largest certificates, beside a process that only reads their JSON."""
    random, d = Random(0), 10**6
    halves = {(0, 0), (0, d // 2), (d // 2, 0), (d // 2, d // 2)}  # these leave no detector
    line = {(2 * k, 2 * k * 12345 % d) for k in random.sample(range(d // 2), 252)}
    for name, points in (("detector", random_points(random, d, 256)), ("commuting", halves | line)):
        verdict = catalog.Catalog().distinguish(points, d)
        if verdict.method != name:
            raise SystemExit(f"the set for {name} is decided by {verdict.method}")
        Path("large.json").write_text(json.dumps(verdict.certificate()))
        ours = process(COMMAND, "verify", "large.json")
        bare = process(sys.executable, "-c", "import json; json.load(open('large.json'))")
        ratio = (
            f"{ours.seconds / bare.seconds:.1f}× ({ours.seconds:.1f} s, {ours.megabytes:.0f} MB)"
        )
        yield f"`verify` of `{name}`, n = 256, d = 10⁶, over reading its JSON", ratio, "seconds"
