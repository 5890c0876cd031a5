"""`catalog verify FILE`, and the same checker run by itself."""

import ast
import json
import shutil
import subprocess
import sys
from pathlib import Path
from random import Random

import numpy as np
import pytest
from scipy.io import loadmat, savemat

from tests import oracle
from tests.helpers import ROOT, SHIPPED

SCRIPT = ROOT / "catalog" / "checker.py"
ENDINGS = [".json", ".npz", ".mat"]
METHODS = {
    "dimension": "2.4.1",
    "detector": "6.1.1",
    "cosets": "4.4.3",
    "subset": "5.5.13",
    "root": "10.4.106",
    "even_root": "10.5.155",
    "weights": ("I,Z,X^3,X^3Z,X^6Z^3", "--d", 9),
    "linear_bound": "10.5.490",
    "semidefinite_bound": ("I,Z,X,X^3Z^4", "--d", 5),
    "moments": "S12",
}
TWISTED = ("equivalent", "I,Z^2,X^2", "I,Z^2,X^6", "--d", 16, "--witness")


@pytest.mark.parametrize("ending", ENDINGS)
def test_every_certificate_that_is_written_checks(cli, records, ending):
    for method, place in METHODS.items():
        arguments = [place] if isinstance(place, str) else place
        (verdict,) = records("distinguish", *arguments, "--certificate", "c" + ending)
        outcome = cli("verify", "c" + ending)
        assert outcome.status == 0, outcome.out
        assert f"one-way LOCC: {verdict['one_way']}, proved by {method}, for" in outcome.out


@pytest.mark.usefixtures("numerical_yeses")
def test_a_numerical_yes_is_not_called_proved(cli):
    cli("distinguish", "9.5.299", "--certificate", "c.json")
    cli("distinguish", "I,Z^2,X^2,X^6Z^6", "--d", 8, "--certificate", "reply.json")
    for name, line in (("c.json", 0), ("reply.json", 1)):
        said = cli("verify", name).out.splitlines()[line]
        assert ("only numerically" in said, "proved" in said) == (True, False)


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_witness_checks(cli, ending):
    cli(*TWISTED, "w" + ending)
    outcome = cli("verify", "w" + ending)
    assert (outcome.status, "equivalent, proved" in outcome.out) == (0, True)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda w: {"U": 2 * w["U"], "V": w["V"] / 2}, "`U` is not unitary"),
        (lambda w: {"V": w["V"] @ oracle.gpm((1, 0), 16)}, "U A V is not B"),
        (lambda w: {"B_pairs": w["B_pairs"][::-1]}, "U A V is not B"),
        (lambda w: {"B_pairs": w["B_pairs"][:2]}, "differ in length"),
        (lambda w: {"A_pairs": w["A_pairs"] + 16}, "`A_pairs` is not within"),
        (lambda w: {"V": w["V"][0]}, "`V` does not have the shape"),
        (lambda w: {"U": w["U"] * np.nan}, "not finite"),
        (lambda w: {"relation": "clifford"}, "nothing checks the field 'relation'"),
    ],
)
def test_a_forged_witness_is_refused_with_its_reason(cli, change, reason):
    cli(*TWISTED, "w.npz")
    genuine = dict(np.load("w.npz"))
    np.savez("forged.npz", **genuine | change(genuine))
    outcome = cli("verify", "w.npz", "forged.npz")
    assert (outcome.status, reason in outcome.out.splitlines()[-1]) == (1, True), outcome.out


def test_a_mat_file_that_was_saved_again_compressed(cli):
    cli("distinguish", "S3", "--certificate", "c.mat")
    fields = {name: value for name, value in loadmat("c.mat").items() if name[0] != "_"}
    savemat("again.mat", fields, do_compression=True)
    assert cli("verify", "again.mat").status == 0


def test_what_is_no_certificate_is_refused_with_its_reason(cli, records):
    cli("distinguish", "S30", "--certificate", "c.json")
    twice = Path("c.json").read_text().replace("{", '{"set": [[0, 0]], ', 1)
    for name, text in {"twice": twice, "list": "[]", "text": "I,Z", "deep": "[" * 10**5}.items():
        Path(name).write_text(text)
    np.savez("hollow.npz", d=np.empty((40_000_000, 0, 2), np.int8))
    reasons = {
        "twice": "a field is given twice",
        "list": "not an object",
        "text": "not a sound JSON file",
        "deep": "not a sound JSON file",
        "hollow.npz": "larger than its file",
        "absent": "No such file",
        str(SHIPPED): "--db",
    }
    rows = records("verify", "c.json", *reasons, status=1)
    assert [row["passed"] for row in rows] == [True] + [False] * len(reasons)
    for row in rows[1:]:
        assert reasons[row["file"]] in row["detail"]


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_damaged_file_never_gives_a_traceback_or_a_yes(cli, ending):
    cli("distinguish", "5.5.17", "--certificate", "c" + ending)
    data, random = Path("c" + ending).read_bytes(), Random(ending)
    for trial in range(60):
        damaged = bytearray(data[: random.choice([len(data), random.randrange(1, len(data))])])
        for _ in range(random.randrange(4)):
            damaged[random.randrange(min(len(damaged), 1500))] = random.randrange(256)
        Path(f"damaged{trial}").write_bytes(damaged)
    outcome = cli("verify", *(f"damaged{trial}" for trial in range(60)))
    assert (outcome.status, outcome.err, ": yes" in outcome.out) == (1, "", False)


def test_the_script_runs_by_itself(cli):
    imports = [
        node.module if isinstance(node, ast.ImportFrom) else node.names[0].name
        for node in ast.walk(ast.parse(SCRIPT.read_text("utf-8")))
        if isinstance(node, ast.Import | ast.ImportFrom)
    ]
    assert {name.split(".")[0] for name in imports} - sys.stdlib_module_names == {"numpy"}
    cli("distinguish", "S30", "--certificate", "no.json")
    forged = json.loads(Path("no.json").read_text()) | {"one_way": "yes"}
    Path("forged.json").write_text(json.dumps(forged))
    command = [sys.executable, shutil.copy(SCRIPT, ".")]
    for argument, status, words in [
        ("no.json", 0, "no, proved by cosets"),
        ("forged.json", 1, 'REFUSED: the method cosets does not show "yes"'),
        ("--help", 0, "usage:"),
    ]:
        done = subprocess.run([*command, argument], capture_output=True, text=True)
        assert (done.returncode, words in done.stdout, done.stderr) == (status, True, "")
