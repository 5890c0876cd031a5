"""A real Dask scheduler and two worker processes, all on loopback."""

import ctypes
import json
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager

import pytest
from distributed import Client

from catalog import Catalog, CatalogError
from catalog.generate import orderly
from catalog.system import cluster
from catalog.system.runners import local_runner
from tests.helpers import COMMAND, WINDOWS, contents

DASK = [sys.executable, "-m", "dask"]
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]

needs_dask = pytest.mark.skipif(
    WINDOWS and sys.version_info < (3, 13) and hasattr(ctypes.windll.ntdll, "wine_get_version"),
    reason="Dask waits for ever under Wine, whose clock does not tick as coarsely as Windows's",
)


@contextmanager
def started(*arguments):
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([*DASK, *arguments, *LOOPBACK], **quiet) as process:
        try:
            yield process
        finally:
            process.kill()


@pytest.fixture
def scheduler(tmp_path):
    file = tmp_path / "scheduler.json"
    with started("scheduler", "--port", "0", "--scheduler-file", file) as process:
        for _ in range(600):
            if file.exists() and file.read_text().rstrip().endswith("}"):
                break
            time.sleep(0.1)
        yield json.loads(file.read_text())["address"], process


@pytest.mark.slow
@needs_dask
def test_a_cluster_gives_the_same_rows_though_a_worker_dies(
    scheduler, tmp_path, monkeypatch, short_searches
):
    address, head = scheduler
    local, remote = Catalog(tmp_path / "local"), Catalog(tmp_path / "remote")
    local.build(8, 7, jobs=1)
    monkeypatch.setattr(orderly, "_TASK_WORK", 10**6)
    with ExitStack() as stack:
        command = (
            "worker",
            address,
            "--no-nanny",
            "--nthreads",
            "1",
            "--local-directory",
            tmp_path,
        )
        workers = [stack.enter_context(started(*command)) for _ in range(2)]
        with Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=60)

        def kill(process):
            return lambda what, done, total: done > total // 4 and process.kill()

        remote.build(8, 7, scheduler=address, progress=kill(workers[0]))
        assert [worker.poll() is None for worker in workers] == [False, True]
        assert contents(remote.path) == contents(local.path)

        local.build(6, 5, census=True)
        remote.build(6, 5, census=True, scheduler=address)
        surveyed = ("indexed_families", "checkpoints", "censuses", "census_classes")
        assert contents(remote.path, surveyed) == contents(local.path, surveyed)

        local.build(6, 4, distinguish=True, ppt=False, jobs=1)
        remote.build(6, 4, distinguish=True, ppt=False, scheduler=address)
        both = ["distinguishability"]
        assert contents(remote.path, both) == contents(local.path, both)

        with pytest.raises(CatalogError, match="cluster .* failed"):
            remote.build(9, 7, scheduler=address, progress=kill(head))
        assert contents(remote.path) == contents(local.path)


@needs_dask
def test_a_cluster_without_workers_is_given_up(scheduler, db, monkeypatch):
    monkeypatch.setattr(cluster, "WORKER_SECONDS", 1)
    monkeypatch.setattr(cluster, "_POLL_SECONDS", 0.25)
    with pytest.raises(CatalogError, match="no workers"):
        Catalog(db).build(5, 4, scheduler=scheduler[0])


@pytest.mark.slow
@needs_dask
def test_a_killed_scheduler_gives_one_error_and_no_traceback(scheduler, db):
    address, head = scheduler
    command = [*COMMAND, "build", "--d", "5", "--n", "4", "--db", db, "--scheduler", address]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as build:
        assert any(line.startswith("Waiting") for line in build.stderr)
        head.kill()
        (line,) = build.stderr
    assert line.startswith(f"error: the Dask cluster at {address} failed")


@needs_dask
def test_an_unreachable_scheduler_is_refused(refused, db, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        message = refused("build", "--d", 5, "--n", 4, "--db", db, "--scheduler", address)
    assert "cannot reach" in message
    assert address in message


def test_only_a_few_results_are_in_flight():
    handed = []

    def jobs():
        for job in range(100):
            handed.append(job)
            yield job

    with local_runner(2) as runner:
        for taken, result in enumerate(runner.map(abs, jobs())):
            assert result == taken
            assert len(handed) <= taken + 8
