"""Compiling and caching. These kernels are small; the wheel's test compiles the large one."""

import gc
import os
import shutil
import subprocess
import sys

import numba
import numpy as np
import pytest

from catalog.system import jit
from tests.helpers import ROOT

NOTE = "Compiling the generator for this machine, which takes a few seconds.\n"
SMALL_KERNEL = """
import logging
from catalog.generate.outer import outer
logging.basicConfig(level="INFO", format="%(message)s")
print(outer(10))
"""
OUTER = """
from catalog.generate.callee import callee
from catalog.system.jit import kernel
@kernel("int64(int64)")
def outer(x):
    return callee(x)
"""
CALLEE = """
from catalog.system.jit import inner
@inner
def callee(x):
    return {} * x
"""


def run(cache, program=SMALL_KERNEL):
    command = [sys.executable, "-c", program]
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(cache)}
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
    return done.stdout, done.stderr


def files_in(folder):
    return {path for path in folder.rglob("*") if path.is_file() and path.suffix != ".pyc"}


@pytest.fixture
def package(tmp_path):
    """A copy of the package with one more kernel, which a process started in tmp_path imports."""
    ignore = shutil.ignore_patterns("__pycache__")
    copy = shutil.copytree(ROOT / "catalog", tmp_path / "catalog", ignore=ignore)
    (copy / "generate" / "outer.py").write_text(OUTER)
    (copy / "generate" / "callee.py").write_text(CALLEE.format(2))
    return copy


@jit.inner
def _doubled(x):
    return 2 * x


def _sum_of_doubles(values):
    return _doubled(values[0]) + _doubled(values[1] + 0.5)


@pytest.fixture
def load(tmp_path, monkeypatch):
    """Load and call a kernel as a new process would. Return the notes, and whether it compiled."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))

    def load():
        said = []
        monkeypatch.setattr(jit, "_note_once", lambda message: said.append(f"{message}\n"))
        with numba.core.event.install_recorder("numba:compile") as compiles:
            assert jit.kernel("float64(int64[::1])")(_sum_of_doubles)(np.array([3, 4])) == 15
        return "".join(said), bool(compiles.buffer)

    return load


@pytest.mark.slow
def test_a_process_says_once_that_it_compiles_however_many_kernels(tmp_path, package):
    (package / "generate" / "outer.py").write_text(OUTER + OUTER.replace("outer", "other"))
    program = f"{SMALL_KERNEL}from catalog.generate.outer import other; print(other(1))"
    assert run(tmp_path / "cache", program) == ("20\n2\n", NOTE)
    assert len(files_in(tmp_path / "cache")) == 2
    assert run(tmp_path / "cache", program) == ("20\n2\n", "")


def test_a_damaged_kernel_is_compiled_again(tmp_path, load):
    assert load() == (NOTE, True)
    (file,) = (tmp_path / "cache").iterdir()
    whole = file.read_bytes()
    for damaged in (whole[:256] + bytes(512) + whole[768:], whole[:-1], b""):
        file.write_bytes(damaged)
        assert load() == (NOTE, True)
    assert load() == ("", False)


def test_a_cache_that_cannot_be_written_is_still_read(load, monkeypatch):
    load()
    usual = jit.TemporaryDirectory

    def outside_the_cache(dir=None, **options):
        if dir:
            raise PermissionError
        return usual(**options)

    monkeypatch.setattr(jit, "TemporaryDirectory", outside_the_cache)
    assert load() == ("", False)


def test_a_kernel_runs_when_no_folder_is_writable(tmp_path, load, monkeypatch):
    (tmp_path / "cache").touch()
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "cache"))
    said, compiled = load()
    assert compiled
    assert "set NUMBA_CACHE_DIR" in said


@pytest.mark.skipif(sys.platform == "win32", reason="every user of Windows has a home folder")
def test_a_kernel_runs_for_a_user_with_no_home(tmp_path, load, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    for name in ("HOME", "XDG_CACHE_HOME"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr("pwd.getpwuid", {}.__getitem__)
    said, compiled = load()
    assert (compiled, "no home folder" in said, list(tmp_path.iterdir())) == (True, True, [])


def test_ctrl_c_while_compiling_leaves_nothing_behind(tmp_path, load, monkeypatch):
    def interrupted(*arguments, **options):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(numba, "njit", interrupted)
        with pytest.raises(KeyboardInterrupt):
            load()
    assert not list((tmp_path / "cache").iterdir())
    assert load() == (NOTE, True)


def test_compiling_leaves_the_settings_as_they_were(load):
    before = numba.config.CACHE_DIR, numba.config.LOOP_VECTORIZE, gc.isenabled()
    load()
    assert (numba.config.CACHE_DIR, numba.config.LOOP_VECTORIZE, gc.isenabled()) == before


@pytest.mark.slow
def test_nothing_is_written_elsewhere_if_the_cache_cannot_be(tmp_path, package):
    (tmp_path / "file").touch()
    before = files_in(tmp_path)
    answer, said = run(tmp_path / "file" / "cache")
    assert files_in(tmp_path) == before
    assert answer == "20\n"
    assert "set NUMBA_CACHE_DIR" in said


@pytest.mark.slow
def test_an_edit_to_a_callee_in_another_file_is_not_missed(tmp_path, package):
    assert run(tmp_path / "cache") == ("20\n", NOTE)
    (package / "generate" / "callee.py").write_text(CALLEE.format(30))
    assert run(tmp_path / "cache") == ("300\n", NOTE)
