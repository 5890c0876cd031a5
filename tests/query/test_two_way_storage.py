"""Two-way verdicts in files, lists, frames and pictures."""

import json
import sqlite3
from contextlib import closing
from io import BytesIO

import pytest

from catalog import Catalog, InputError, group_by_class, plot_classes, to_frame
from tests import published
from tests.helpers import SHIPPED, contents, script_holds, sql
from tests.query.test_stored_results import follow_advice

VIEW = """SELECT label, d, n, representative, one_way, exact, locc, locc_exact, locc_method
    FROM distinguishability ORDER BY d, n, representative"""
SCHEMA = "SELECT name, sql FROM sqlite_master ORDER BY name"


pytestmark = pytest.mark.usefixtures("short_searches")


def names(**filters):
    return [record.name for record in Catalog().classes(6, 4, **filters)]


def test_the_filters_combine(records, cli):
    assert names(one_way="no", locc="yes") == ["S12", "S29", "S30"]
    assert names(locc="unknown") == ["S27"]
    assert len(names(locc="yes")) == 30
    assert names(one_way="yes", locc="no") == []
    assert {row["locc"] for row in records("classes", "--d", 6, "--n", 6, "--locc", "no")} == {"no"}
    assert "1 of the classes" in cli("classes", "--d", 6, "--n", 4, "--locc", "no").err
    with pytest.raises(InputError, match="yes, no or unknown"):
        Catalog().classes(6, 4, locc="maybe")


@pytest.mark.parametrize("built", [{"index": True}, {"census": True}, {"members": False}])
def test_a_filter_computes_two_way_verdicts_that_are_not_stored(db, built):
    Catalog(db).build(6, 4, **built)
    found = Catalog(db).classes(6, 4, one_way="no", locc="yes", relation="clifford")
    assert [(r.name, r.locc_exact) for r in found] == [("S12", True), ("S29", True), ("S30", True)]


def test_a_filter_that_would_take_days_is_refused():
    with pytest.raises(InputError, match="need two-way verdicts"):
        Catalog().classes(10, 9, locc="yes")


def test_the_view_the_lists_and_lookups_agree():
    query = "SELECT label, one_way, exact, locc, locc_exact FROM distinguishability WHERE n = 5"
    library = Catalog()
    for d in (4, 6, 9):
        rows = sql(SHIPPED, f"{query} AND d = {d}")
        listed = {r.label: r for r in library.classes(d, 5)}
        for label, *verdicts in rows:
            for found in (listed[label], library.lookup(label)):
                assert [found.one_way, found.exact, found.locc, found.locc_exact] == verdicts


def test_files_frames_and_pictures_carry_it(cli, tmp_path):
    rows = list(Catalog().lookup_file(BytesIO(b"S30\nS27\n8.4.37\n4.4.1")))
    frame = to_frame(rows)
    assert list(frame.locc[:2]) == [group.locc for group in group_by_class(rows)][:2]
    assert list(frame.locc[:2]) == ["yes", "unknown"]
    numerical = next(Catalog().classes(8, 4, one_way="no"))
    (tmp_path / "sets.txt").write_text(numerical.label)
    for command in ("lookup", "distinguish"):
        for style in ("table", "latex"):
            assert "yes (numerical)" in cli(command, "--file", "sets.txt", "--format", style).out
    assert "two-way: yes (numerical)" in plot_classes([numerical]).axes[0].get_xlabel()
    assert "yes (numerical)" in Catalog().lookup(numerical.label)._repr_html_()


def test_a_build_stores_rows_only_where_they_say_something(db, cli):
    command = ("build", "--d", 6, "--n", 4, "--no-members", "--distinguish", "--db", db)
    assert "Two-way verdicts: 30 yes (0 numerical), 0 no, 1 unknown." in cli(*command).err
    assert sql(db, VIEW) == sql(SHIPPED, VIEW.replace("ORDER", "WHERE d = 6 AND n = 4 ORDER"))
    assert sql(db, "SELECT count(*) FROM locc_verdicts") == [(4,)]
    assert "Nothing to add" in cli(*command).err


def test_more_effort_improves_a_stored_unknown_and_less_never_undoes_it(db, limit):
    library = Catalog(db)
    limit(reply_d=0, three_messages_d=0)

    def thorough_rival(what, done, total):
        if what.startswith("verdicts"):
            Catalog(db).build_class("S12", members=False, distinguish=True, thorough=True)

    library.build_class("S12", members=False, distinguish=True, progress=thorough_rival)
    library.build_class("S30", members=False, distinguish=True)
    assert [library.lookup(name).locc for name in ("S12", "S30")] == ["yes", "unknown"]
    skipped = "replies, protocols of three messages, which --thorough runs"
    assert skipped in library.distinguish("S30").locc_skipped
    assert library.build_class("S30", members=False, distinguish=True, thorough=True).changed
    assert library.lookup("S30").locc == "yes"


@pytest.mark.parametrize(
    ("name", "damage", "reading"),
    [
        ("S12", "evidence = json_set(evidence, '$.proof.cosets', json('[]'))", "distinguish"),
        ("S12", "evidence = '7'", "distinguish"),
        ("S12", "exact = 0", "distinguish"),
        ("S12", "bound = 0.5", "distinguish"),
        ("S12", "locc = 'no'", "lookup"),
        ("S27", "locc = 'yes'", "lookup"),
        ("S27", "locc = 'no', method = 'first_move', exact = 1", "distinguish"),
    ],
)
def test_a_damaged_row_is_refused_and_mended(db, cli, refused, name, damage, reading):
    Catalog(db).build_class(name, members=False, distinguish=True)
    sound = contents(db, ["locc_verdicts"])
    sql(db, f"UPDATE locc_verdicts SET {damage}")
    assert cli("verify", "--check", "locc_verdicts", "--db", db).status == 1
    follow_advice(cli, refused(reading, name, "--db", db))
    assert contents(db, ["locc_verdicts"]) == sound


def test_a_file_of_version_0_2_is_read_and_then_upgraded(db):
    with closing(sqlite3.connect(db)) as connection:
        connection.executescript((published.DATA / "format_0003.sql").read_text())
    library, before, rows = Catalog(db), db.read_bytes(), contents(db)
    assert all(check.passed for check in library.verify())
    assert (library.lookup("4.4.1").locc, library.distinguish("S30").locc) == ("yes", "yes")
    assert library.threshold(5).at_most == 4
    old_view = list(library.sql(VIEW).rows)
    assert (db.read_bytes(), library.info().format_version) == (before, "0003")
    library.build(2, 1, index=True)
    assert (sql(db, SCHEMA), contents(db), sql(db, VIEW)) == (sql(SHIPPED, SCHEMA), rows, old_view)
    library.build(4, 4, members=False, distinguish=True)
    assert sql(db, "SELECT method, count(*) FROM locc_verdicts") == [("first_move", 3)]
    assert all(check.passed for check in library.verify())


def test_the_certificates_of_version_0_2_check():
    certificates = json.loads((published.DATA / "certificates_0003.json").read_text())
    assert len({each["method"] for each in certificates if script_holds(each)}) == len(certificates)
