"""Every public field of a verdict is within its documented range, and counts for equality."""

import dataclasses
import io

import pytest

import catalog
from catalog import Catalog, GpmSet
from tests.helpers import SHIPPED, sql

TWO_WAY_METHODS = {
    "yes": {"one_way", "reduction", "reply"},
    "no": {"dimension", "first_move", "ppt", "separable", "subset"},
    "unknown": {"none"},
}


def check_ranges(v):
    assert (v.d, v.n) == (v.set.d, v.set.n) == (v.u_representative.d, v.u_representative.n)
    assert v.u_label is None or v.u_label.startswith(f"{v.d}.{v.n}.")
    assert {v.source, v.locc_source} <= {"catalog", "computed"}
    assert (v.one_way == "unknown") == (v.method == "none")
    assert v.one_way in ("yes", "no", "unknown")
    assert v.exact is (v.method not in ("none", "search"))
    assert v.locc_method in TWO_WAY_METHODS[v.locc]
    assert v.locc_exact in {"yes": (True, False), "no": (True,), "unknown": (False,)}[v.locc]
    assert v.one_way != "yes" or v.locc == "yes"
    most = min(1, v.d / v.n) + 1e-4
    assert v.ppt_success is None or 1 / v.n <= v.ppt_success <= most
    for bound in (v.ppt_bound, v.locc_bound):
        assert bound is None or (1 / v.n <= bound < 1 and bound <= most and v.locc == "no")
    assert v.ppt_bound is None or v.locc_bound <= v.ppt_bound
    if (v.locc, v.locc_exact) == ("yes", False):
        assert 0 < v.locc_error < 1.2e-8
    else:
        assert v.locc_error is None
    if v.success_source:
        assert 1 / v.n <= v.one_way_success <= v.locc_success <= (v.locc_bound or 1)
        assert v.one_way_success <= v.one_way_bound <= (v.locc_bound or 1)
    else:
        assert v.one_way_success == (None if v.one_way != "yes" else 1 if v.exact else 0.999999)
        assert v.locc_success == (None if v.locc != "yes" else 1 if v.locc_exact else 0.999999)
        assert v.one_way_bound == (1 if v.one_way_success == 1 else v.locc_bound)
        assert v.success_skipped is None
    assert "" not in (v.skipped, v.locc_skipped)
    assert not (v.locc_exact and v.locc_skipped)
    assert v.n == v.d or "subsets" not in (v.locc_skipped or "")
    assert v.locc != "yes" or "separable" not in (v.locc_skipped or "")


@pytest.mark.slow
def test_stored_verdicts_of_every_kind():
    library = Catalog()
    query = """SELECT d, representative FROM (SELECT *, row_number() OVER (PARTITION BY d, n,
        one_way_method, locc_method, locc_exact, locc_bound IS NULL ORDER BY rank) AS k
        FROM classes) WHERE k <= 3 OR k % 20 = 0"""
    for d, text in sql(SHIPPED, query):
        verdict = library.distinguish(text, d, ppt=False)
        check_ranges(verdict)
        assert (verdict.source, verdict.locc_source) == ("catalog", "catalog")


@pytest.mark.parametrize("label", ["S27", "7.6.357", "9.6.25", "8.4.30", "9.5.299", "3.4.1"])
def test_an_open_or_numerical_verdict_shows_no_placeholder(label, cli):
    verdict = Catalog().distinguish(label)
    check_ranges(verdict)
    assert ("chance of error" in cli("distinguish", label).out) == bool(verdict.locc_error)


def test_each_verdict_says_where_it_came_from(cli, records, no_two_way_searches):
    """The census of (11, 6) has the one-way verdict, and no table has the other."""
    (found,) = records("distinguish", "11.6.1665", "--no-ppt")
    assert (found["source"], found["locc_source"]) == ("catalog", "computed")
    assert "one-way: catalog; two-way: computed" in cli("distinguish", "11.6.1665", "--no-ppt").out


def test_new_columns_come_after_all_the_released_ones(cli, tmp_path):
    released = (
        "d,n,set,u_label,u_representative,one_way,method,exact,ppt_success,skipped,source,locc,"
        "locc_exact,locc_method,locc_bound,locc_error,locc_skipped,ppt_bound"
    )
    assert cli("distinguish", "S3", "--format", "csv").out.startswith(f"{released},locc_source")
    (tmp_path / "sets.txt").write_text("S3\n")
    said = cli("distinguish", "--file", "sets.txt", "--format", "csv").out
    assert said.startswith(f"{released},id,locc_source")


def test_only_what_could_add_something_is_offered():
    library = Catalog()
    assert "subsets" not in library.distinguish("7.6.357").locc_skipped
    wide = GpmSet(12, [(0, 0), (0, 1), (0, 4), (6, 0), (6, 7), (3, 5), (9, 2), (1, 1)])
    assert "level 3" not in (library.distinguish(wide, quick=True).locc_skipped or "")


def test_records_compare_by_every_public_field():
    types = [each for name in catalog.__all__ if isinstance(each := getattr(catalog, name), type)]
    fields = [
        f for each in types if dataclasses.is_dataclass(each) for f in dataclasses.fields(each)
    ]
    assert [f.name for f in fields if not f.compare and not f.name.startswith("_")] == []
    for record in (Catalog().lookup("S3"), Catalog().distinguish("S3")):
        assert dataclasses.replace(record, locc="no") != record


def test_new_columns_come_last_in_a_frame_of_rows():
    frame = catalog.to_frame(Catalog().distinguish_file(io.BytesIO(b"S3")))
    assert list(frame).index("locc_source") > list(frame).index("one_of_several")
