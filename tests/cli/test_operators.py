import json

import numpy as np
import pytest

from catalog import Catalog
from tests import oracle

PAIR = ("equivalent", "I,Z^2,X^2", "X,XZ^2,X^7", "--d", 16)


def test_equivalent_gives_its_answer_as_the_exit_status(records):
    (yes,) = records(*PAIR)
    assert (yes["equivalent"], yes["relation"]) == (True, "u")
    assert sorted(yes["image"].strip("[]").split(",")) == ["X", "XZ^2", "X^7"]
    (no,) = records(*PAIR, "--relation", "clifford", status=1)
    assert (no["equivalent"], no["matrix"]) == (False, None)
    assert records("equivalent", "X,XZ,XZ^2,X^2", "S3")[0]["d"] == 6


def test_the_witness_file(cli, tmp_path):
    assert cli(*PAIR, "--witness", "uv.npz").status == 0
    with np.load(tmp_path / "uv.npz") as saved:
        assert sorted(saved["B_pairs"].tolist()) == [[1, 0], [1, 2], [7, 0]]
        for a, b in zip(saved["A_pairs"], saved["B_pairs"], strict=True):
            assert oracle.proportional(
                saved["U"] @ oracle.gpm(a, 16) @ saved["V"], oracle.gpm(b, 16)
            )


def test_only_the_witness_is_refused(cli, db, tmp_path):
    large = cli("equivalent", "I,Z", "I,X", "--d", 2049, "--witness", "uv.npz")
    assert (large.status, "are U-equivalent" in large.out, "2,048" in large.err) == (2, True, True)
    assert cli(*PAIR, "--relation", "clifford", "--witness", "uv.npz").status == 1
    assert "No such file" in cli(*PAIR, "--witness", "missing/uv.npz").err
    assert list(tmp_path.iterdir()) == []
    Catalog(db).build(2, 2)
    assert "is a database" in cli(*PAIR, "--witness", db).err
    assert len(Catalog(db).families()) == 1


def test_operators_and_explain(records):
    (total,) = records("operators", "X^3,Z^3", "--d", 9, "--count")
    assert (total["operator_count"], total["clifford_count"], total["all_clifford"]) == (
        48,
        24,
        False,
    )
    assert len(records("operators", "X^3,Z^3", "--d", 9)) == 48
    assert len(records("operators", "X,Z", "--d", 10**6, "--limit", 4)) == 4
    steps = records("explain", "X^2Z^2,Z^3,X^4Z^8,X^6", "--d", 12)
    assert [step["operator"] for step in steps] == ["C0", "C1", "L(2, 1)"]
    assert [step["operator"] for step in records("explain", "I", "--d", 5)] == ["L(5, 5)"]


def test_the_open_question_is_answered_for_the_set_as_given(records):
    answers = [records("lookup", text, "--d", 81)[0] for text in ("I,X^3,Z^3", "X^3,Z^3", "I,X^3")]
    assert [(a["all_clifford"], a["clifford_class_count"]) for a in answers] == [
        (False, 3),
        (False, 1),
        (True, 1),
    ]
    (split,) = records("classes", "--d", 16, "--n", 3, "--split")
    assert split["representative"] == "I,Z^2,X^2"


def test_clifford_composes_inverts_and_reduces(records):
    (row,) = records("clifford", "[2 0; -1 41]", "[[2,-1],[-1,1]]", "--d", 81, "--apply", "X^9Z^18")
    assert (json.loads(row["matrix"]), row["image"]) == ([[4, 79], [38, 42]], "[Z^45]")
    assert (
        records("clifford", row["matrix"], "--d", 81, "--invert", "--apply", row["image"])[0][
            "image"
        ]
        == "[X^9Z^18]"
    )
    assert (
        records("clifford", "--reduce", "X^6Z^6", "--d", 15, "--apply", "X^6Z^6")[0]["image"]
        == "[Z^3]"
    )


def test_local_says_which_condition_fails(records):
    common = ("local", "--d", 72, "--a", 6, "--b", 12)
    assert records(*common, "[[2,4],[11,5]]", status=1)[0]["failed_conditions"] == "3"
    (row,) = records(*common, "--u", 5, "--apply", "X^6,Z^12")
    assert (row["valid"], row["clifford"], row["image"]) == (True, False, "[Z^12,X^30]")
    assert records(*common, "--u", 7)[0]["clifford"] is True


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("clifford --d 6", "give a matrix"),
        ("clifford [[0,1],[1,0]] --d 6", "determinant"),
        ("clifford X,Z --d 6", "two rows"),
        ("clifford --reduce X,Z --d 6", "one GPM"),
        ("local --d 6 --a 1 --b 1", "--u"),
        ("local --d 6 --a 4 --b 1 --u 1", "divisor"),
        ("equivalent I,Z I,X", "--d"),
        ("equivalent S3 7.4.1", "d = 7"),
    ],
)
def test_bad_input(refused, command, cause):
    assert cause in refused(*command.split())
