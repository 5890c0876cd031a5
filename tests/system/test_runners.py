"""How many workers start, and where they run."""

import multiprocessing
import os

import pytest

from catalog.system import cores, workers
from catalog.system.runners import checked_jobs, process_runner

VERSION_1 = {"cpu/cpu.cfs_period_us": "100000\n"}


@pytest.mark.parametrize(
    ("membership", "files", "expected"),
    [
        ("0::/", {"cpu.max": "200000 100000\n"}, 2),
        ("0::/", {"cpu.max": "50000 100000\n"}, 1),
        ("0::/", {"cpu.max": "max 100000\n"}, 64),
        ("0::/", {"cpu.max": "9900000 100000\n"}, 64),
        ("0::/job/step", {"job/cpu.max": "350000 100000", "job/step/cpu.max": "max 100000"}, 4),
        ("0::/mine", {"other/cpu.max": "100000 100000"}, 64),
        ("3:cpuset:/\n2:cpu,cpuacct:/box/1", VERSION_1 | {"cpu/cpu.cfs_quota_us": "300000\n"}, 3),
        ("1:cpu:/", VERSION_1 | {"cpu/cpu.cfs_quota_us": "-1\n"}, 64),
        (None, {}, 64),
    ],
)
def test_the_default_number_of_jobs_keeps_to_a_quota(
    tmp_path, monkeypatch, membership, files, expected
):
    for name, text in (files | ({"memberships": membership} if membership else {})).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(cores, "_MEMBERSHIPS", tmp_path / "memberships")
    monkeypatch.setattr(cores, "_GROUPS", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    assert (checked_jobs(None), checked_jobs(7)) == (expected, 7)


def test_a_worker_has_one_thread_for_linear_algebra():
    names = ["OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"]
    with process_runner(1) as runner:
        assert list(runner.map(os.getenv, names)) == ["1", "1", "1"]


def test_a_worker_of_a_pool_runs_its_tasks_itself(monkeypatch):
    monkeypatch.setattr(multiprocessing.current_process(), "daemon", True)  # as a Pool's worker is
    monkeypatch.setattr(workers, "INLINE_SECONDS", 0)
    with workers.chosen_workers(2, None) as chosen, process_runner(2) as direct:
        for runner in (chosen.deciding, direct):
            assert list(runner.map(lambda _: os.getpid(), range(3))) == [os.getpid()] * 3
