import json
import shutil
import sqlite3
from contextlib import ExitStack, closing
from dataclasses import dataclass
from functools import cache

import pytest
import typer
from hypothesis import HealthCheck, settings

from catalog.cli import run
from catalog.locc.limits import Effort
from tests.helpers import ROOT, SHIPPED, limited, with_first_proofs

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def db(tmp_path):
    return tmp_path / "scratch.sqlite"


@pytest.fixture
def limit():
    """Change some limits until the test ends. Worker processes keep the usual limits."""
    with ExitStack() as stack:
        yield lambda *effort, **limits: stack.enter_context(limited(*effort, **limits))


@pytest.fixture
def short_searches(limit):
    """Give up quickly on numerical replies and annealed witnesses, in tests that need neither."""
    for effort in (Effort.DEFAULT, Effort.THOROUGH):
        limit(effort, reply_work=10**8, witness_work=10**5, witness_rounds=0)


@pytest.fixture
def no_two_way_searches(limit):
    """Leave out the slow two-way methods, in tests that claim nothing about what they find."""
    limit(reply_d=0, three_messages_d=0, separable_d=0)


@pytest.fixture(scope="session")
def numerical_file(tmp_path_factory):
    path = shutil.copy(SHIPPED, tmp_path_factory.mktemp("numerical") / "numerical.sqlite")
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript((ROOT / "tests" / "data" / "numerical_0005.sql").read_text())
    return path


@pytest.fixture
def numerical_yeses(numerical_file, monkeypatch):
    """Use a catalogue in which 9.5.299, 10.5.155 and 19.7.53477868 are numerical, and stay so."""
    monkeypatch.setenv("CATALOG_DB", str(numerical_file))
    with with_first_proofs():
        yield numerical_file


_cached_command = cache(typer.main.get_command)


@dataclass
class Outcome:
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capsys, monkeypatch):
    """Run a command in this process. Typer reads the commands' signatures only once."""
    monkeypatch.setattr("typer.main.get_command", _cached_command)

    def call(*arguments):
        capsys.readouterr()
        status = run(list(map(str, arguments)))
        return Outcome(status, *capsys.readouterr())

    return call


@pytest.fixture
def records(cli):
    """Run a command that must end with the given status, and return its JSON records."""

    def call(*arguments, status=0):
        outcome = cli(*arguments, "--format", "json")
        assert outcome.status == status, outcome.err
        return json.loads(outcome.out)

    return call


@pytest.fixture
def refused(cli, tmp_path):
    """Run a command that must be refused briefly, changing no file, and return its message."""

    def files():
        paths = sorted(tmp_path.rglob("*"))
        # Reading a file here would release the locks that a test holds on it.
        return [(path, path.stat().st_size, path.stat().st_mtime_ns) for path in paths]

    def call(*arguments):
        before = files()
        outcome = cli(*arguments)
        assert (outcome.status, outcome.out) == (2, "")
        assert 1 <= len(outcome.err.splitlines()) <= 2
        assert files() == before
        return outcome.err

    return call
