"""A numerical yes never looks like a proved one."""

import csv
import io
import pickle
from dataclasses import replace

import pytest

import catalog
from catalog import Catalog, to_frame
from tests.helpers import sql
from tests.published import DATA

# The last is in a census, and has no row of its own.
NUMERICAL = ["9.5.299", "10.5.155", "19.7.53477868"]
MARKED = "yes (numerical)"

pytestmark = pytest.mark.usefixtures("numerical_yeses")


def listing(label):
    d, n, rank = label.split(".")
    return "classes", "--d", d, "--n", n, "--start", rank, "--limit", 1


@pytest.mark.parametrize("label", [*NUMERICAL, "9.5.1", "19.7.1"])
def test_every_command_marks_a_numerical_yes_and_no_other(cli, records, tmp_path, label):
    (tmp_path / "sets.txt").write_text(label)
    numerical = label in NUMERICAL
    for command in [
        ("lookup", label),
        ("lookup", label, "--d", "9-19"),
        ("lookup", "--file", "sets.txt"),
        ("lookup", "--file", "sets.txt", "--group"),
        listing(label),
        (*listing(label), "--relation", "clifford", "--one-way", "yes"),
        ("distinguish", label),
        ("distinguish", "--file", "sets.txt"),
    ]:
        for style in ("table", "latex"):
            shown = cli(*command, "--format", style).out
            assert ("yes" in shown, MARKED in shown) == (True, numerical), (command, style)
            if command[0] == "distinguish":
                assert ("1 (numerical)" in shown) == numerical
        (record,) = records(*command)
        assert (record["one_way"], record["exact"]) == ("yes", not numerical)
        (row,) = csv.DictReader(io.StringIO(cli(*command, "--format", "csv").out))
        assert row["exact"] == ("false" if numerical else "true")


@pytest.mark.parametrize("label", NUMERICAL)
def test_frames_notebooks_and_pictures_mark_it(label):
    library = Catalog()
    d, n, rank = map(int, label.split("."))
    found, verdict = library.lookup(label), library.distinguish(label)
    (record,) = library.classes(d, n, start=rank, limit=1)
    assert list(to_frame([found, verdict, record]).exact) == [False] * 3
    assert MARKED in found._repr_html_()
    assert (MARKED in verdict._repr_html_(), "1 (numerical)" in verdict._repr_html_()) == (
        True,
    ) * 2
    assert catalog.plot_classes([record]).axes[0].get_xlabel().endswith(MARKED)


def test_exact_is_what_the_file_says():
    library = Catalog()
    query = """SELECT label, exact FROM u_classes AS u JOIN verdicts AS v
        ON v.u_representative = u.representative AND v.d = u.d WHERE u.d = 9 AND u.n = 5"""
    assert {(c.label, c.exact) for c in library.classes(9, 5)} == set(sql(library.path, query))
    assert {c.exact for c in library.classes(6, 4, one_way="no", limit=2)} == {True}
    (unknown,) = library.classes(19, 7, one_way="unknown", limit=1)
    assert unknown.exact is library.lookup(unknown.representative).exact is False


def test_a_verdict_that_is_not_computed_is_neither_proved_nor_numerical(db):
    Catalog(db).build(2, 1)
    found = Catalog(db).lookup("I,Z,Z^3,X^3,X^6", 9)
    assert (found.one_way, found.exact) == (None, None)
    assert {(c.one_way, c.exact) for c in Catalog(db).classes(6, 4)} == {
        (None, None),
        ("yes", True),
    }
    assert Catalog(db).lookup("I,Z,X", 1000).exact is True


def test_pickles_from_before_the_field_have_no_claim_to_be_proved():
    old = pickle.loads((DATA / "records_0_2.pickle").read_bytes())
    library = Catalog()
    rows = list(library.lookup_file(io.BytesIO(b"9.5.299")))
    new = [
        rows[0].lookup,
        *library.classes(9, 5, start=299, limit=1),
        *catalog.group_by_class(rows),
    ]
    assert old == [replace(record, exact=None, locc=None, locc_exact=None) for record in new]
    assert [record.exact for record in pickle.loads(pickle.dumps(new))] == [False] * 3
    assert "yes (maybe numerical)" in old[0]._repr_html_()


@pytest.mark.parametrize("command", ["classes --d 5 --n 4", "lookup I,Z,X --d 4-5"])
def test_latex_has_the_columns_of_the_terminal(cli, command):
    titles = cli(*command.split()).out.splitlines()[0].split()
    header = cli(*command.split(), "--format", "latex").out.splitlines()[2]
    columns = header.removesuffix(r" \\").replace(" & ", ",").replace(" ", "_").split(",")
    assert set(columns) == {*titles, "clifford_class_count"}
