"""Deciding sets and families."""

import sys
import time
from collections.abc import Iterator
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from statistics import median
from typing import Any

from regenerate_catalog import stored_families

import catalog
from benchmarks.measuring import Figure, process, released, seconds


def _built(d: int, n: int, option: str, **environment: str) -> float:
    Path("trial.sqlite").unlink(missing_ok=True)
    options = ("--d", d, "--n", n, option, "--db", "trial.sqlite")
    return process(sys.executable, "-m", "catalog", "build", *options, **environment).seconds


def verdicts() -> Iterator[Figure]:
    """`build --distinguish`, beside that of version 0.1.0, and on all the stored families."""
    for environment in ({}, released()):  # compile the kernels
        _built(5, 4, "--no-members", **environment)
    ours = median(_built(16, 5, "--distinguish") for _ in range(3))
    before = _built(16, 5, "--distinguish", **released())
    ratio = f"{before / ours:.1f}× ({ours:.1f} s against {before:.0f} s)"
    yield "`build --distinguish` of (16, 5) over version 0.1.0", ratio, "≥ 6×"
    library, start = catalog.Catalog("decided.sqlite"), time.perf_counter()
    for d, n in stored_families():
        library.build(d, n, members=False, distinguish=True, ppt=False)
    yield (
        "all the shipped classes and verdicts, no PPT",
        f"{time.perf_counter() - start:.0f} s",
        "minutes",
    )


def censuses() -> Iterator[Figure]:
    """Whole processes on (22, 6)."""
    runs = [(_built(22, 6, "--census"), _built(22, 6, "--index")) for _ in range(3)]
    census, index = (median(run[side] for run in runs) for side in (0, 1))
    ratio = f"{census / index:.2f}× ({census:.1f} s against {index:.1f} s)"
    yield "census of (22, 6) over its index", ratio, "≤ 2×"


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
