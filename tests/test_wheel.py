import json
import subprocess
import sys

import pytest

from tests.helpers import ROOT, WINDOWS, sql


def run(*command):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done


@pytest.mark.slow
def test_the_wheel_works_in_a_new_environment_from_another_folder(tmp_path, cli, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    run(sys.executable, "-m", "build", "--wheel", "--outdir", tmp_path, ROOT)
    run(sys.executable, "-m", "venv", "--without-pip", tmp_path / "env")
    programs = tmp_path / "env" / ("Scripts" if WINDOWS else "bin")
    pip = sys.executable, "-m", "pip", "--python", tmp_path / "env"
    run(*pip, "install", "--no-compile", *tmp_path.glob("*.whl"))
    notes = []

    def records(*arguments):
        done = run(programs / "catalog", *arguments, "--format", "json")
        notes.append(done.stderr)
        return json.loads(done.stdout)

    assert records("lookup", "I,Z,Z^2,X", "--d", 6)[0]["u_label"] == "6.4.3"
    assert "site-packages" in records("info")[0]["path"]
    assert records("distinguish", "S12", "--certificate", "no.json")[0]["one_way"] == "no"
    cli("distinguish", "S12", "--certificate", "no.mat")  # the wheel has no SciPy to read it with
    assert [row["passed"] for row in records("verify", "no.json", "no.mat")] == [True, True]
    assert records("distinguish", "I,Z,X", "--d", 1000)[0]["one_way"] == "yes"
    assert ".[locc]" in records("distinguish", "I,Z,Z^2,Z^3,Z^4,Z^5,X^3,X", "--d", 6)[0]["skipped"]
    assert not (tmp_path / "catalog.sqlite").exists()
    assert records("build", "--d", 12, "--n", 3, "--db", "new.sqlite")[0]["u_class_count"] == 27
    assert sql(tmp_path / "new.sqlite", "SELECT count(*) FROM members") == [(10153,)]
    records("build", "--d", 101, "--n", 2)
    assert records("lookup", "I,X", "--d", 101)[0]["u_label"] == "101.2.1"
    assert records("info")[0]["path"] == str(tmp_path / "catalog.sqlite")
    assert "".join(notes).count("Compiling the generator") == 1  # three commands have needed it
