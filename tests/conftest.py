import json
from contextlib import ExitStack
from dataclasses import dataclass
from functools import cache

import pytest
import typer
from hypothesis import HealthCheck, settings

from catalog.cli import run
from catalog.locc.limits import Effort
from tests.helpers import limited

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
