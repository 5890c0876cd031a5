"""Ranges of d, flags that nothing uses, and what a command says about the files that it writes."""

import re

import numpy as np
import pytest

from catalog import Catalog
from tests import oracle
from tests.helpers import shell_words


def test_distinguish_takes_a_range(cli, records):
    rows = records("distinguish", "I,X,Z,XZ", "--d", "2-6", "--no-ppt")
    assert rows == [
        records("distinguish", "I,X,Z,XZ", "--d", d, "--no-ppt")[0] for d in range(2, 7)
    ]
    assert [row["one_way"] for row in rows[:2]] == ["no", "no"]  # more states than d
    shown = cli("distinguish", "I,Z,Z^4", "--d", "2-6")
    assert "Leaving out d = 2-4" in shown.err
    assert [line.split()[0] for line in shown.out.splitlines()[2:]] == ["5", "6"]


def test_equivalent_takes_a_range_and_succeeds_only_if_every_answer_is_yes(cli, records):
    rows = records("equivalent", "I,Z", "I,Z^2", "--d", "2-7", status=1)
    assert {row["d"]: row["equivalent"] for row in rows} == {
        d: oracle.unitary_exists([(0, 0), (0, 1)], [(0, 0), (0, 2)], d, "u") for d in range(3, 8)
    }
    assert len(records("equivalent", "I,Z", "I,Z^2", "--d", "3,5,7")) == 3
    shown = cli("equivalent", "I,Z,Z^3,X", "I,X,X^3,Z", "--d", "3-7")
    assert "Leaving out d = 3" in shown.err
    assert "mirror images" in shown.out.splitlines()[-1]


@pytest.mark.parametrize(
    "command",
    [
        "distinguish I,Z --certificate c.json --d",
        "equivalent I,Z I,X --witness w.npz --d",
        "members I,Z --d",
        "explain I,Z --d",
        "operators I,Z --d",
        "clifford [[1,0],[1,1]] --d",
        "local --a 1 --b 1 --u 1 --d",
        "plot I,Z --output p.png --d",
        "plot --d 4 --output p.png --n",
        "threshold --d 4 --n",
        "build --set I,Z --d",
    ],
)
def test_where_one_number_is_needed_a_range_is_refused_in_our_words(refused, command):
    assert re.search(
        "takes one (dimension|number).*, not several", refused(*command.split(), "5-9")
    )
    assert "Invalid value" not in refused(*command.split(), "six")


@pytest.mark.parametrize(
    ("command", "flag"),
    [
        ("build --d 3 --n 2", "--thorough"),
        ("build --d 3 --n 2", "--ppt"),
        ("build --d 3 --n 2", "--no-ppt"),
        ("build --d 3 --n 2 --index", "--thorough"),
        ("build --d 3 --n 2 --index", "--no-members"),
        ("build --d 3 --n 2 --census --thorough", "--no-ppt"),
        ("build --d 3 --set I,Z", "--thorough"),
        ("build --d 3 --set I,Z", "--jobs 2"),
        ("build --d 2 --threshold --thorough", "--no-members"),
        ("build --d 2 --threshold", "--census"),
        ("build --d 2 --threshold", "--no-ppt"),
        ("lookup S3", "--encoding cp1252"),
        ("distinguish S3 --no-ppt --thorough", "--encoding cp1252"),
        ("count --d 3 --n 2", "--db other.sqlite"),
        ("clifford [[1,0],[1,1]] --d 3", "--db other.sqlite"),
        ("local --d 3 --a 1 --b 1 --u 1", "--db other.sqlite"),
        ("info --path", "--families"),
        ("verify --check sizes --all", "--intervals 3"),
        ("operators S3 --count", "--limit 1"),
        ("plot S3 --output p.svg", "--start 1"),
        ("plot S3 --output p.svg", "--limit 2"),
    ],
)
def test_a_flag_that_nothing_uses_is_named(cli, db, command, flag):
    words = [*command.split(), *(["--db", db] if command.startswith("build") else [])]
    without, with_flag = cli(*words), cli(*words, *flag.split())
    assert (without.status, with_flag.status) == (0, 0)
    assert "Not used" not in without.err
    assert re.findall(r"Not used: (\S+),", with_flag.err) == flag.split()[:1]


@pytest.mark.parametrize(
    "command",
    [
        "build --d 3 --n 2 --distinguish --thorough --no-ppt --no-members --jobs 1 --db new.sqlite",
        "lookup --file sets.txt --encoding cp1252",
        "operators S3 --limit 1",
    ],
)
def test_flags_that_are_used_get_no_note(cli, tmp_path, command):
    (tmp_path / "sets.txt").write_text("S3")
    outcome = cli(*command.split())
    assert (outcome.status, "Not used" in outcome.err) == (0, False)


def test_a_binary_file_has_no_use_for_an_encoding(cli):
    np.save("set.npy", [[0, 0], [0, 1]])
    assert "Not used" in cli("lookup", "--file", "set.npy", "--d", 3, "--encoding", "cp1252").err


def test_jobs_mean_nothing_on_a_cluster(cli, monkeypatch):
    monkeypatch.setattr(Catalog, "build", lambda *_, **__: [])
    for command in ("census", "build"):  # this census is stored, so no scheduler is contacted
        outcome = cli(command, "--d", 6, "--n", 4, "--jobs", 2, "--scheduler", "unused")
        assert "Not used: --jobs," in outcome.err


def test_a_build_in_a_clone_says_that_the_file_is_tracked(cli, tmp_path, db):
    Catalog("catalog.sqlite").build(2, 1)
    assert "--db" not in cli("build", "--d", 3, "--n", 2).err
    (tmp_path / "catalog").mkdir()
    for name in ("pyproject.toml", "catalog/library.py"):
        (tmp_path / name).touch()
    assert re.search("tracked.*--db", cli("build", "--d", 4, "--n", 2).err)
    assert "tracked" not in cli("build", "--d", 4, "--n", 2, "--db", db).err


@pytest.mark.parametrize("name", ["my own's.json", "-x.npz"])
@pytest.mark.parametrize(
    "command",
    [
        "distinguish S30 --certificate",
        "threshold --d 5 --certificate",
        "equivalent I,Z I,X --d 3 --witness",
    ],
)
@pytest.mark.slow
def test_whatever_writes_a_proof_names_the_command_that_checks_it(cli, command, name):
    (advice,) = re.findall("`catalog (verify .*?)`", cli(*command.split(), name).err)
    assert cli(*shell_words(advice)).status == 0


@pytest.mark.usefixtures("numerical_yeses")
def test_a_numerical_certificate_is_not_called_a_proof(cli):
    assert "not a proof" in cli("distinguish", "9.5.299", "--certificate", "c.json").err
    assert "not a proof" not in cli("distinguish", "9.5.1", "--certificate", "c.json").err
