"""This checkout beside the latest release, which is taken from git."""

import os
import subprocess
import sys
import tarfile
from collections.abc import Callable, Iterator
from functools import partial
from io import BytesIO
from pathlib import Path
from statistics import median

from benchmarks.families import KERNEL
from benchmarks.measuring import ROOT, Figure, process

RELEASE = "d7cb88e"

_SEPARABLE = """
import time, catalog, scipy.linalg, scipy.sparse
from catalog.locc.check import check
from catalog.locc.methods import TWO_WAY
from catalog.locc.two_way.separable import dual_solutions
gpms = catalog.parse_set("I,Z,X^2,X^3Z,X^3Z^4", 6)
start = time.perf_counter()
assert check(TWO_WAY, next(dual_solutions(gpms)), gpms)
print(time.perf_counter() - start)
"""


def _environment(tree: Path) -> dict[str, str]:
    return {"PYTHONPATH": str(tree), "PYTHONDONTWRITEBYTECODE": ""}


def _printed_time(code: str, arguments: str, tree: Path) -> float:
    command = [sys.executable, "-c", code, *arguments.split()]
    return float(subprocess.check_output(command, env=os.environ | _environment(tree)))


def _command_time(arguments: str, tree: Path) -> float:
    Path("trial.sqlite").unlink(missing_ok=True)
    return process(
        sys.executable, "-m", "catalog", *arguments.split(), **_environment(tree)
    ).seconds


def _build(options: str) -> Callable[[Path], float]:
    return partial(_command_time, f"build {options} --db trial.sqlite")


_SUCCESS = "`--success` for S27"
_TARGETS = {_SUCCESS: "≤ 0.5×"}
_MEASURES: dict[str, tuple[Callable[[Path], float], int]] = {
    "kernel on (9, 9)": (partial(_printed_time, KERNEL, "9 9"), 3),
    "build of (16, 6)": (_build("--d 16 --n 6 --no-members"), 3),
    "build of (16, 5) with verdicts": (_build("--d 16 --n 5 --no-members --distinguish"), 3),
    "census of (22, 6)": (_build("--d 22 --n 6 --census"), 15),  # single ratios vary by ±10%
    "`lookup` process": (partial(_command_time, "lookup I,Z,Z^2,X --d 6"), 21),
    "separable bound at d = 6": (partial(_printed_time, _SEPARABLE, ""), 3),
    _SUCCESS: (partial(_command_time, "distinguish S27 --success"), 3),
}
"""How to time each thing in a tree, and how many times."""


def release() -> Iterator[Figure]:
    """The two trees take turns, after each has compiled its kernels."""
    archive = subprocess.check_output(["git", "-C", ROOT, "archive", RELEASE])
    old = Path("release").resolve()
    with tarfile.open(fileobj=BytesIO(archive)) as files:
        files.extractall(old, filter="data")
    for tree in (ROOT, old):
        _build("--d 6 --n 5 --census")(tree)
        _command_time("distinguish 4.4.6 --success", tree)
    for name, (time_in, repeats) in _MEASURES.items():
        runs = [(time_in(ROOT), time_in(old)) for _ in range(repeats)]
        ratio = median(ours / theirs for ours, theirs in runs)
        yield f"{name}, over the latest release", f"{ratio:.2f}×", _TARGETS.get(name, "≤ 1.1×")
