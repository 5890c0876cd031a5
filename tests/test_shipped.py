import hashlib
import runpy
from dataclasses import replace
from itertools import islice
from math import floor

import pytest
from hypothesis import given, settings

from catalog import Catalog, parse_set
from catalog.verify.audit import Audit
from catalog.verify.named_checks import CHECKS
from tests import published
from tests.helpers import ROOT, SHIPPED, contents, gpm_sets, sql


@pytest.mark.parametrize(
    ("source", "count"),
    [
        ("u_classes WHERE d = 6 AND n = 4", 31),
        ("members WHERE d = 81 AND u_representative = 'I,Z^3,X^3'", 52488),
        ("members WHERE d = 81 AND clifford_representative = 'I,Z^3,X^3'", 17496),
        ("u_classes WHERE d = 6 AND n = 5", 112),  # arXiv:2503.23073
    ],
)
def test_published_counts(source, count):
    assert sql(SHIPPED, f"SELECT count(*) FROM {source}") == [(count,)]


def test_table_one_is_named_with_its_source():
    query = """SELECT name, elements, label, source FROM named_sets AS s
        JOIN u_classes AS u ON u.d = s.d AND representative = u_representative ORDER BY rank"""
    assert sql(SHIPPED, query) == [
        (f"S{i}", text, f"6.4.{i}", "arXiv:2303.13304v3, Table I")
        for i, text in enumerate(published.TABLE_I, 1)
    ]


@pytest.mark.slow
def test_the_generator_gives_the_shipped_rows(db, short_searches, monkeypatch):
    """The classes in full, and a part of each thing that takes the generator longer."""
    monkeypatch.setattr("catalog.build.structure_job.SMALL_WORK", 0)  # the audit checks that
    library = Catalog(db)
    runpy.run_path(str(ROOT / "scripts" / "regenerate_catalog.py"))["add_classes"](library)
    assert contents(db) == contents(SHIPPED)
    library.build(5, [4, 5], distinguish=True, jobs=1)
    library.build(6, 4, distinguish=True, jobs=1)
    library.build([12, 13], 6, index=True)
    # The last digits of numerical evidence depend on the machine, and `verify` checks it.
    for query in (
        "SELECT d, u_representative, one_way, method, round(ppt_success, 4) FROM verdicts",
        "SELECT d, u_representative, locc, method, exact FROM locc_verdicts WHERE exact",
        "SELECT * FROM indexed_families",
        "SELECT * FROM checkpoints",
    ):
        assert set() < set(sql(db, query)) <= set(sql(SHIPPED, query))
    assert SHIPPED.stat().st_size <= 60_000_000


def test_every_stored_class_has_a_verdict():
    query = "SELECT one_way, count(*) FROM verdicts WHERE NOT exact GROUP BY 1"
    assert sql(SHIPPED, query) == []
    assert all(family.verdicts_stored for family in Catalog().families())


def test_the_verdicts_of_version_0_1_stand():
    """A pin of the 1,403 that it shipped."""
    query = """SELECT d, u_representative, one_way, ppt_success FROM verdicts
        WHERE d <= 8 AND n <= 5 OR d <= 12 AND n = 4 ORDER BY 1, 2"""
    # Versions of SQLite differ on round(0.97085, 4), so halves are rounded up here.
    rows = [(*row, ppt and floor(ppt * 10**4 + 0.5) / 10**4) for *row, ppt in sql(SHIPPED, query)]
    assert hashlib.sha256(repr(rows).encode()).hexdigest()[:16] == "3edf557a8d9b6ec8"


def test_the_index_has_the_reference_counts():
    indexed = {
        (f.d, f.n): (f.clifford_class_count, f.u_class_count) for f in Catalog().indexed_families()
    }
    assert published.COUNTS.items() <= indexed.items()
    assert sum(clifford for clifford, _ in indexed.values()) > 780_000_000


def test_labels_never_change():
    """A pin, not a proof: papers cite these labels. New families may join; these may not move."""
    query = """SELECT label, representative FROM clifford_classes
        WHERE n <= 3 AND d <= 100 OR n = 4 AND d <= 20 OR n = 5 AND d <= 13 OR n = 6 AND d <= 9
        OR n = 7 AND d <= 7 OR d <= 4 ORDER BY d, n, u_rank, rank"""
    assert hashlib.sha256(repr(sql(SHIPPED, query)).encode()).hexdigest()[:16] == "9f744a808bae4bf2"


def test_indexed_labels_never_change():
    """A pin of the checkpoints, from which every label without a row is counted."""
    query = """SELECT d, n, rank, representative FROM checkpoints
        WHERE n <> 5 OR d <= 48 ORDER BY d, n, rank"""
    assert hashlib.sha256(repr(sql(SHIPPED, query)).encode()).hexdigest()[:16] == "142f8e1302c54399"


def test_sql_reaches_the_pairs():
    found = {}
    query = "SELECT representative, s, t FROM representative_elements WHERE d = 12 AND n = 4"
    for text, s, t in sql(SHIPPED, f"{query} ORDER BY position"):
        found.setdefault(text, []).append((s, t))
    assert len(found) == published.COUNTS[12, 4][0]
    assert all(parse_set(text, 12).elements == tuple(pairs) for text, pairs in found.items())


@pytest.fixture(scope="module")
def empty(tmp_path_factory):
    library = Catalog(tmp_path_factory.mktemp("empty") / "empty.sqlite")
    library.build(97, 1)
    return library


@settings(max_examples=300)
@given(gpm_sets([4, 6, 8, 9, 12, 16, 18], (2, 4)) | gpm_sets([30, 60, 64, 81, 90], (2, 3)))
def test_stored_and_computed_answers_agree(empty, gpms):
    stored, computed = Catalog().lookup(gpms), empty.lookup(gpms)
    assert stored.source == "catalog" or gpms.n == 1
    if computed.one_way != "yes":
        assert (computed.one_way, computed.exact) in ((None, None), (stored.one_way, stored.exact))
        assert computed.locc in (None, stored.locc)
        assert computed.ppt_success is None
        names = ("one_way", "exact", "locc", "locc_exact", "ppt_success")
        stored = replace(stored, **{name: getattr(computed, name) for name in names})
    assert computed == replace(stored, source="computed")


@pytest.mark.parametrize("check", CHECKS)
@pytest.mark.slow
def test_the_shipped_file_passes_its_audit(cli, check, monkeypatch):
    if check == "structure":  # every class takes a minute, so this is every eleventh
        every = Audit.rows
        monkeypatch.setattr(Audit, "rows", lambda *given: islice(every(*given), 0, None, 11))
    outcome = cli("verify", "--check", check, "--intervals", 20, "--db", SHIPPED)
    assert outcome.status == 0, outcome.out
