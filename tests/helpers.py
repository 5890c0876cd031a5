"""What several test files share."""

import os
import runpy
import shlex
import sqlite3
import sys
from contextlib import closing, contextmanager
from dataclasses import replace
from math import gcd
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from hypothesis import strategies as st

from catalog import Catalog, GpmSet
from catalog.locc import methods
from catalog.locc.decide import decide_one_way
from catalog.locc.limits import LIMITS, Effort
from catalog.locc.problems import cached_verdict
from catalog.locc.stored import _cached_verdict_in_row

ROOT = Path(__file__).resolve().parents[1]
SHIPPED = ROOT / "catalog.sqlite"
COMMAND = [sys.executable, "-m", "catalog"]
TABLES = ("families", "u_classes", "clifford_classes", "gpm_sets", "named_sets")
RELATIONS = ("u", "clifford", "uc")
WINDOWS = os.name == "nt"

script_holds = runpy.run_path(str(ROOT / "scripts" / "check_certificate.py"))["holds"]


@contextmanager
def limited(effort=Effort.DEFAULT, **limits):
    """Change some limits of one effort. No verdict that they gave stays in the cache."""
    usual, LIMITS[effort] = LIMITS[effort], replace(LIMITS[effort], **limits)
    try:
        yield
    finally:
        LIMITS[effort] = usual
        cached_verdict.cache_clear()


@contextmanager
def with_methods(table):
    """Use another table of methods, as another release would. Workers keep the usual one."""

    def use(rows):
        methods.METHODS = tuple(rows)
        for each in (*vars(methods).values(), cached_verdict, _cached_verdict_in_row):
            getattr(each, "cache_clear", lambda: None)()

    usual = methods.METHODS
    use(table)
    try:
        yield
    finally:
        use(usual)


def without_methods(*names):
    return with_methods(method for method in methods.METHODS if method.name not in names)


def with_first_proofs():
    """Seek no short proof and no real root. So every method has a small example."""
    left_out = "few_terms", "small_supports", "alphabets", "real", "equations"
    rows = (method for method in methods.METHODS if method.stage not in left_out)
    return with_methods(replace(method, shortens=False) for method in rows)


def first_proof(gpms):
    """The one-way verdict of a set, by the first method that proves it."""
    with with_first_proofs():
        return decide_one_way(gpms)


def first_verdict(gpms, d=None):
    """The same as a `Verdict`, computed with no stored result and no long two-way search."""
    with TemporaryDirectory() as folder, Catalog(Path(folder) / "empty.sqlite") as library:
        library.build(2, 1)
        with with_first_proofs(), limited(reply_work=10**6, separable_d=0):
            return library.distinguish(gpms, d)


def needs_posix(what):
    """Mark a test that Windows must skip, and say what Windows lacks."""
    return pytest.mark.skipif(WINDOWS, reason=f"Windows has no {what}")


def shell_words(command):
    """Split a command as this system's shell does. cmd.exe has only double quotes."""
    words = shlex.shlex(command, posix=True)
    words.whitespace_split, words.commenters = True, ""
    if WINDOWS:
        words.quotes, words.escape = '"', ""
    return list(words)


def sql(path, query, *values):
    """Run one statement with nothing but sqlite3. The shipped file is opened read-only."""
    uri = f"{path.as_uri()}?mode={'ro' if path == SHIPPED else 'rwc'}"
    with closing(sqlite3.connect(uri, uri=True, timeout=30)) as connection, connection:
        return connection.execute(query, values).fetchall()


def contents(path, tables=TABLES):
    return {table: set(sql(path, f"SELECT * FROM {table}")) for table in tables}


@st.composite
def gpm_sets(draw, dimensions, sizes=(1, 6)):
    """Sets that often lie in a subgroup or lack a primitive difference, unlike uniform ones."""
    d = draw(st.sampled_from(dimensions))
    random = draw(st.randoms(use_true_random=True))
    factors = [k for k in range(1, min(d, 1001)) if d % k == 0]
    common = random.choice([1, *factors])
    points = set()
    for _ in range(random.randint(*sizes)):
        scale = common * random.choice([1, random.choice(factors)])
        points.add((scale * random.randrange(d) % d, scale * random.randrange(d) % d))
    return GpmSet(d, points)


def moved(gpms, modulus, random, translate=True):
    """The image of a set under a random affine map with det ≡ 1 modulo `modulus`."""
    d = gpms.d
    while gcd(u := 1 + modulus * random.randrange(d), d) != 1:
        pass
    points = [(u * s, t) for s, t in gpms]
    for _ in range(5):
        k = random.randrange(d)
        points = [(t + k * s, -s) for s, t in points]
    x, y = (random.randrange(d), random.randrange(d)) if translate else (0, 0)
    return GpmSet(d, [(s + x, t + y) for s, t in points])


def without_verdicts(record):
    """A stored class's record as it is where the class is computed, and has no verdicts."""
    return replace(record, source="computed", one_way=None, exact=None, locc=None, locc_exact=None)
