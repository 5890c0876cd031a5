import shutil

import pytest

from catalog import Catalog, IndexedFamily
from catalog.store.survey_rows import checksum
from catalog.verify.named_checks import CHECKS
from tests.helpers import limited, sql


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    library = Catalog(tmp_path_factory.mktemp("verify") / "sound.sqlite")
    library.build([6, 16], [3, 4], members=False)
    library.build(4, 4)
    with limited(reply_work=10**8):
        library.build(6, 4, members=False, distinguish=True, jobs=1)
    library.build_class("I,Z^3,X^3", 27)
    library.build(5, 5, census=True)
    library.build(9, 7, index=True)
    library.build_thresholds([5, 7])
    return library.path


@pytest.mark.slow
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
MIDDLE = "d = 9 AND rank = (SELECT min(rank) FROM checkpoints WHERE d = 9 AND rank > 1)"
OF_S30 = f"WHERE d = 6 AND u_representative = '{S30}'"
NEVER_FAILS = f"(6, 4, '{S30}', 1, 1, 1, 1, 0, NULL)"
FAULTS = [
    ("locc_verdicts", ["UPDATE locc_verdicts SET locc = 'no' WHERE locc = 'unknown'"], "6.4.27"),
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
    ("verdicts", verdict("evidence = json_set(evidence, '$.multipliers[0]', 0)", S30), "6.4.30"),
    ("verdicts", verdict("evidence = '[1'", S30), "6.4.30"),
    ("structure", [f"UPDATE class_structures SET detector_count = 1 {OF_S30}"], "6.4.30"),
    ("success", [f"INSERT INTO success_intervals VALUES {NEVER_FAILS}"], "6.4.30"),
    ("index", [f"UPDATE checkpoints SET rank = rank + 1 WHERE {MIDDLE}"], "9.7"),
    ("index", [f"DELETE FROM checkpoints WHERE {MIDDLE}"], "9.7"),
    ("index", ["UPDATE indexed_families SET u_class_count = 1 WHERE d = 9"], "9.7"),
    ("foreign_keys", ["DELETE FROM censuses WHERE n = 5"], "5.5.11"),
    ("censuses", ["UPDATE censuses SET yes_count = 10 WHERE n = 5"], "5.5"),
    ("censuses", ["DELETE FROM census_classes WHERE rank = 11"], "5.5"),
    ("censuses", ["UPDATE census_classes SET method = 'dimension' WHERE rank = 11"], "5.5.11"),
    ("censuses", ["UPDATE census_classes SET label = '5.5.1' WHERE rank = 11"], "5.5.1"),
    ("censuses", ["UPDATE census_classes SET label = '5.5.1', rank = 1 WHERE rank = 11"], "5.5.1"),
    (
        "censuses",  # consistent with itself, so that only deciding again can tell
        [
            "DELETE FROM census_classes WHERE rank = 11",
            "UPDATE censuses SET yes_count = 10, no_count = 11 WHERE n = 5",
        ],
        "5.5.11",
    ),
    ("thresholds", ["UPDATE thresholds SET at_least = 6 WHERE d = 7"], "d = 7"),
    ("thresholds", ["UPDATE thresholds SET at_most = 4 WHERE d = 7"], "d = 7"),
    ("thresholds", ["UPDATE thresholds SET witness = 'I,Z,Z^2,X' WHERE d = 5"], "d = 5"),
    ("thresholds", ["UPDATE thresholds SET witness_label = '5.4.1' WHERE d = 5"], "d = 5"),
]


@pytest.mark.parametrize(("check", "statements", "label"), FAULTS)
def test_each_check_names_a_planted_fault(sound, db, records, check, statements, label):
    shutil.copy(sound, db)
    for statement in statements:
        sql(db, statement)
    (result,) = records("verify", "--check", check, "--db", db, status=1)
    assert label in [name.split(" (")[0] for name in result["labels"].split("; ")]


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        (f"UPDATE checkpoints SET rank = rank + 1 WHERE {MIDDLE}", "lie between"),
        (f"UPDATE checkpoints SET representative = 'I' WHERE {MIDDLE}", "not sets in order"),
        ("DELETE FROM checkpoints WHERE d = 9 AND rank = 1", "first class"),
        ("UPDATE indexed_families SET clifford_class_count = 1 WHERE d = 9", "Burnside"),
    ],
)
def test_a_forged_index_with_a_true_checksum(sound, db, records, statement, cause):
    shutil.copy(sound, db)
    sql(db, statement)
    forged = checksum(
        IndexedFamily(*sql(db, "SELECT * FROM indexed_families WHERE d = 9")[0][:4]),
        sql(db, "SELECT rank, representative FROM checkpoints WHERE d = 9 AND n = 7 ORDER BY rank"),
    )
    sql(db, "UPDATE indexed_families SET checksum = ? WHERE d = 9", forged)
    assert (
        cause in records("verify", "--check", "index", "--all", "--db", db, status=1)[0]["detail"]
    )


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
