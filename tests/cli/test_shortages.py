"""Running out of memory, descriptors, processes or threads is named, with no traceback."""

import subprocess
import sys

import pytest

from tests.helpers import COMMAND, needs_posix

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces ulimit -v")

AS_THE_COMMAND = """
import errno, os, threading, time
import catalog.cli
from catalog.__main__ import main
def fail(error): raise error
def run(_):
    {body}
catalog.cli.run = run
main()"""


def as_the_command(*lines):
    program = AS_THE_COMMAND.format(body="\n    ".join(lines))
    command = [sys.executable, "-c", program]
    return subprocess.run(command, capture_output=True, text=True, timeout=250)


def under_limit(limit, *arguments):
    command = ["sh", "-c", f'ulimit {limit}; exec "$@"', "sh", *COMMAND, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=250)


def assert_named(done, what):
    assert done.returncode == 2, done.stderr
    assert done.stderr.splitlines()[-1].startswith(f"error: out of {what}"), done.stderr
    assert "Traceback" not in done.stdout + done.stderr


@pytest.mark.parametrize(
    ("line", "what"),
    [
        ("bytearray(2**60)", "memory"),
        ("raise ImportError('a library failed') from MemoryError()", "memory"),
        ("raise OSError(errno.EMFILE, 'Too many open files')", "file descriptors"),
        ("raise OSError(errno.EAGAIN, 'Resource temporarily unavailable')", "processes"),
        ('raise RuntimeError("can\'t start new thread")', "threads"),
        ("threading.Thread(target=fail, args=[MemoryError()]).start(); time.sleep(20)", "memory"),
    ],
)
def test_a_shortage_is_named_wherever_it_strikes(line, what):
    assert_named(as_the_command(line), what)


def test_a_bug_keeps_its_traceback_and_is_no_negative_answer():
    done = as_the_command("raise RuntimeError('a bug')")
    assert (done.returncode, "Traceback" in done.stderr) == (70, True)


def test_an_error_of_the_system_is_not_blamed_on_the_output():
    done = as_the_command("raise OSError(errno.EIO, 'Input/output error')")
    assert (done.returncode, done.stderr) == (2, "error: Input/output error\n")


@linux_only
@pytest.mark.slow
@pytest.mark.parametrize(("kind", "megabytes"), [("v", 40), ("v", 120), ("v", 250), ("d", 100)])
def test_a_build_under_a_limit_on_memory(db, kind, megabytes):
    build = ["build", "--d", 12, "--n", 5, "--jobs", 64, "--db", db]
    assert_named(under_limit(f"-{kind} {megabytes * 1000}", *build), "memory")


@linux_only
@pytest.mark.slow
def test_a_verdict_under_a_limit_on_data():
    gpms = "I,Z,X^2,X^3Z^5,X^7Z^2,X^6Z^6,X^9Z"
    assert_named(under_limit("-d 200000", "distinguish", gpms, "--d", 12), "memory")


@needs_posix("limit on file descriptors to set")
@pytest.mark.parametrize("spare", [4, 16])
def test_workers_under_a_limit_on_file_descriptors(spare):
    done = as_the_command(
        "import resource; from catalog.system.runners import process_runner",
        f"resource.setrlimit(resource.RLIMIT_NOFILE, (5 + {spare},) * 2)",
        "with process_runner(8) as runner: list(runner.map(abs, range(9)))",
    )
    assert_named(done, "file descriptors")


@pytest.mark.parametrize("spare", [0, 1])
def test_workers_when_threads_run_out(spare):
    done = as_the_command(
        "from catalog.system.runners import process_runner",
        f"left, start = [None] * {spare}, threading.Thread.start",
        'none = RuntimeError("can\'t start new thread")',
        "threading.Thread.start = lambda self: (left.pop() if left else fail(none)) or start(self)",
        "try:",
        "    with process_runner(2) as runner: list(runner.map(abs, range(9)))",
        "except catalog.CatalogError as error: catalog.cli.complain(str(error)); return 2",
    )
    (line,) = (done.stdout + done.stderr).splitlines()
    assert (done.returncode, "out of threads" in line) == (2, True)
