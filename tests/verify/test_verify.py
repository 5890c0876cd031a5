import shutil

import pytest

from catalog import Catalog
from catalog.verify.checks import CHECKS
from tests.helpers import sql


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    library = Catalog(tmp_path_factory.mktemp("verify") / "sound.sqlite")
    library.build([6, 16], [3, 4], members=False)
    library.build(4, 4)
    library.build(6, 4, members=False, distinguish=True)
    library.build_class("I,Z^3,X^3", 27)
    return library.path


def test_a_sound_file_passes_every_check(sound, records):
    results = records("verify", "--db", sound)
    assert [(row["check"], row["passed"]) for row in results] == [(name, True) for name in CHECKS]


def u(change, label="6.4.3"):
    return f"UPDATE u_classes SET {change} WHERE label = '{label}'"


def clifford(change, label="6.4.3.1"):
    return f"UPDATE clifford_classes SET {change} WHERE label = '{label}'"


def verdict(change, text):
    return [f"UPDATE verdicts SET {change} WHERE u_representative = '{text}'"]


S3, S12, S30 = "I,Z,Z^2,X", "I,Z,Z^3,X^3", "I,Z^2,X^2,X^2Z^2"
MEMBER = "WHERE d = 4 AND elements = 'I,Z,Z^2,Z^3'"
FAULTS = [
    ("integrity", ["DROP VIEW members"], "members"),
    ("integrity", ["DROP INDEX gpm_sets_by_class"], "gpm_sets_by_class"),
    ("integrity", ["DROP VIEW members", "CREATE VIEW members AS SELECT 1"], "members"),
    ("sizes", ["UPDATE families SET u_class_count = 'x'"], "file"),
    ("members", [u("members_stored = 'x'")], "6.4.3.1"),
    ("names", ["DELETE FROM named_sets"], "S3"),
    ("verdicts", verdict(f"evidence = '{'[' * 5000}'", S30), "6.4.30"),
    ("foreign_keys", ["DELETE FROM u_classes WHERE label = '6.4.3'"], "6.4.3.1"),
    ("foreign_keys", ["DELETE FROM clifford_classes WHERE label = '4.4.1.1'"], "I,Z,Z^2,Z^3"),
    ("sizes", [u("size = size + 1")], "6.4"),
    ("counts", ["UPDATE families SET u_class_count = 30 WHERE d = 6 AND n = 4"], "6.4"),
    (
        "counts",  # consistent with itself, so that only Burnside's lemma can tell
        [
            "DELETE FROM u_classes WHERE label = '6.4.31'",
            "UPDATE families SET u_class_count = 30, clifford_class_count = 30 "
            "WHERE d = 6 AND n = 4",
        ],
        "6.4",
    ),
    ("representatives", [u("representative = 'I,Z,X,X^2'")], "6.4.3"),
    ("representatives", [u("representative = 'I,X,Z,Z^2'")], "6.4.3"),
    ("representatives", [u("representative = x'00'")], "6.4.3"),
    ("representatives", [u("size = 'many'")], "6.4.3"),
    ("representatives", [u("commutator_order = 3")], "6.4.3"),
    ("representatives", [clifford("size = 1")], "6.4.3.1"),
    ("representatives", [clifford("label = '6.4.3.2'")], "6.4.3.1"),
    ("representatives", ["DELETE FROM clifford_classes WHERE d = 27 AND rank = 2"], "I,Z^3,X^3"),
    ("ranks", [u("label = '6.4.99'")], "6.4.99"),
    ("ranks", [u("rank = NULL")], "6.4.3"),
    ("ranks", [u("rank = 'third'")], "6.4.3"),
    ("ranks", [u("representative = 'I,Z,Z^4,X'")], "6.4.4"),
    ("ranks", ["DELETE FROM families WHERE d = 4"], "4.4.10"),
    ("members", [f"UPDATE gpm_sets SET elements = 'I,Z,Z^2,Z^7' {MEMBER}"], "4.4.1.1"),
    ("members", [f"UPDATE gpm_sets SET elements = 'X,XZ,XZ^2,XZ^3' {MEMBER}"], "4.4.1.1"),
    ("members", [f"UPDATE gpm_sets SET clifford_representative = 'I,Z,Z^2,X' {MEMBER}"], "4.4.2.1"),
    ("members", [f"DELETE FROM gpm_sets {MEMBER}"], "4.4.1.1"),
    ("members", ["UPDATE families SET members_stored = 1 WHERE d = 6 AND n = 3"], "6.3"),
    ("names", ["UPDATE named_sets SET u_representative = 'I,Z,X,XZ' WHERE name = 'S3'"], "S3"),
    ("names", ["UPDATE named_sets SET elements = 'I,Z,X,X^2' WHERE name = 'S3'"], "S3"),
    ("verdicts", verdict("one_way = 'no'", S3), "6.4.3"),
    ("verdicts", verdict("one_way = 'no', method = 'dimension'", S3), "6.4.3"),
    ("verdicts", verdict("one_way = 'unknown', method = 'none', exact = 0", S3), "6.4.3"),
    ("verdicts", verdict("""evidence = '{"subgroup": [[6, 0], [0, 1]]}'""", S3), "6.4.3"),
    ("verdicts", verdict("ppt_success = 0.9", S3), "6.4.3"),
    (
        "verdicts",
        verdict("evidence = json_set(evidence, '$.coefficients[0][0]', 9)", S12),
        "6.4.12",
    ),
    ("verdicts", verdict("evidence = json_set(evidence, '$.y[0][1]', 99)", S30), "6.4.30"),
    ("verdicts", verdict("evidence = '[1'", S30), "6.4.30"),
]


@pytest.mark.parametrize(("check", "statements", "label"), FAULTS)
def test_each_check_names_a_planted_fault(sound, db, records, check, statements, label):
    shutil.copy(sound, db)
    for statement in statements:
        sql(db, statement)
    (result,) = records("verify", "--check", check, "--db", db, status=1)
    assert label in [name.split(" (")[0] for name in result["labels"].split("; ")]


def test_every_check_has_a_planted_fault():
    assert {check for check, _, _ in FAULTS} == set(CHECKS)


def test_a_broken_page_fails_the_audit_without_a_crash(sound, db, records):
    shutil.copy(sound, db)
    ((page,),) = sql(db, "SELECT rootpage FROM sqlite_master WHERE name = 'u_classes'")
    with db.open("r+b") as file:
        file.seek((page - 1) * 4096)
        file.write(b"\xff" * 4096)
    assert not records("verify", "--db", db, status=1)[0]["passed"]


def test_an_unknown_check_is_refused(refused):
    assert "foreign_keys" in refused("verify", "--check", "keys")
