"""Comments, and what a program prints when it is not asked for one set to a line."""

import io
import json

import numpy as np
import pytest
import sympy

from catalog import Catalog
from tests.formats.files import test_workbooks as workbook
from tests.formats.files.test_exported_files import read, rows

PAIRS = [[0, 0], [0, 1], [0, 3], [3, 0]]


@pytest.mark.parametrize(
    "comment",
    [
        "# talk, sets",
        "#talk,sets",
        "  # talk; sets",
        "# id, set",
        "# sets, d = 6",
        "#\u00a0sets,\u00a0d\u00a0=\u00a06",
        "# set,d",
        "#\tsets",
        "#GPM talk, sets",
        '"# talk, sets"',
        "\n".join(["# talk, sets"] * 60),
    ],
    ids=lambda comment: ascii(comment[:20]),
)
def test_a_comment_is_no_header(comment):
    for below, sets in [
        ("X,Z\nI,X^3\n", ["Z,X", "I,X^3"]),
        ("1,Z\n1,X\n", ["I,Z", "I,X"]),
        ("I,Z,Z^3,X^3\n", ["I,Z,Z^3,X^3"]),
        ('id,set\na,"I,Z"\n', ["I,Z"]),
        ("set;d\nI,Z^7;8\n", ["I,Z^7"]),
    ]:
        assert [found for _, found in read(f"{comment}\n{below}")] == sets


@pytest.mark.parametrize("comment", ["# talk, sets", "% talk, sets", "// talk, sets"])
def test_neither_a_slip_nor_another_language_makes_a_comment_a_header(comment):
    found = rows(f"{comment}\nX,Z\nW,X\n")
    assert [(row.line, str(row.lookup.set)) for row in found if row.lookup] == [(2, "Z,X")]


def test_a_bad_row_that_looks_like_cells_makes_no_header():
    assert [row.lookup for row in rows("# talk, sets\nS3,S4\n")] == [None]
    assert read("# id, set\nX^2,Z\n2,X\n")[0] == (2, "Z,X^2")


@pytest.mark.parametrize(
    "text",
    [
        '# set,d\n"I,Z^7",8\n',
        "#set;d;note\nI,Z^7;8;new\n",
        '#,set,d\n#1,"I,Z^7",8\n',
        "#\tset\td\n1\tI,Z^7\t8\n",
        '% right,set,d\n50,"I,Z^7",8\n',
    ],
)
def test_a_header_may_start_with_a_hash(text):
    assert read(text) == [(2, "I,Z^7")]


def test_comments_among_the_rows_of_a_table():
    text = '# first, X\nid,set\n# talk, sets\n#1,"I,Z"\n# 2,"I,X"\n'
    assert read(text) == [(4, "I,Z"), (5, "I,X")]
    assert read('d,set\n# 6,"I,Z"\n6,"I,X"\n') == [(3, "I,X")]


def test_a_comment_in_a_sheet_does_not_hide_its_header():
    table = [["# sets"], ["set", "d"], ["I,Z^7", "8"]]
    sheet = "".join(workbook.row(*map(workbook.text, cells)) for cells in table)
    assert workbook.read(workbook.parts_of(sheet)) == [(8, "I,Z^7")]


def printed_sets():
    x, z = sympy.symbols("X Z", commutative=False)
    for gpms in ([1, z, x**3, x**3 * z**3], (z, x**-1), [z**12, x], [1, x ** sympy.Symbol("k")]):
        for use_unicode in (False, True):
            yield sympy.pretty(gpms, use_unicode=use_unicode)
    yield "3   3  3\n[1, Z, X , X *Z ]"
    yield "                3   3    3\nOut[1]= {1, Z, X , X  . Z }"
    yield "[        3 ]\n[ 1, Z, X  ]"
    yield "       3\n1, Z, X"


@pytest.mark.parametrize("text", list(printed_sets()), ids=ascii)
@pytest.mark.parametrize("header", ["# none", "set"])
def test_exponents_on_the_line_above(text, header):
    found = read(f"{header}\n{text}\nI,Z\n{text}\n")
    assert [line for line, said in found if "line above" in said] == [2, 3, 5, 6]
    assert found[2] == (4, "I,Z")


def test_a_wrapped_printout_with_exponents_above():
    x, z = sympy.symbols("X Z", commutative=False)
    text = sympy.pretty([x**k * z**k for k in range(6)], use_unicode=False, num_columns=20)
    assert ["line above" in said for _, said in read(text)] == [True, True]


def test_a_number_above_a_set_with_no_gap_is_only_a_bad_row():
    assert read("I,X\n6\nI, Z\n")[2] == (3, "I,Z")


@pytest.mark.parametrize(
    "text",
    [
        "[[(0, 0), (0, 1), (0, 3), (3, 0)],\n [(0, 0), (0, 1), (1, 0)]]",
        "[\n    [(0, 0), (0, 1)],\n    [(0, 0), (1, 0)],\n]",
        "[\n    ['I', 'Z'],\n    ['I', 'X'],\n]",
        "sets := [ [ [ 0, 0 ], [ 0, 1 ] ],\n  [ [ 0, 0 ], [ 1, 0 ] ] ];",
        "[\n    { <0, 0>, <0, 1> },\n    { <0, 0>, <1, 0> }\n]",
        "{\n    { <0, 0>, <0, 1> },\n    { <0, 0>, <1, 0> }\n}",
        "{\n{{0, 0}, {0, 1}},\n{{0, 0}, {1, 0}}\n}",
    ],
)
def test_a_list_of_sets_is_called_one(text):
    ((line, error),) = read(text)
    assert (line, "list of several sets" in error, "line of its own" in error) == (1, True, True)


def test_the_advice_for_a_list_of_sets_works():
    assert read("[(0, 0), (0, 1)]\n{ <0, 0>, <1, 0> }\n") == [(1, "I,Z"), (2, "I,X")]


@pytest.mark.parametrize("indent", [None, 2])
def test_a_json_file_of_pairs_is_one_set(indent, tmp_path):
    (path := tmp_path / "pairs.json").write_text(json.dumps(PAIRS, indent=indent))
    assert [row.lookup.u_label for row in Catalog().lookup_file(path, 6)] == ["6.4.12"]
    path.write_text(json.dumps([PAIRS, PAIRS[:2]], indent=indent))
    assert [row.lookup.n for row in Catalog().lookup_file(path, 6)] == [4, 2]


@pytest.mark.parametrize(
    ("name", "text"), [("a.json", '["I", "Z", "X^3"]'), ("a.jsonl", "[0, 0]\n[0, 1]\n[3, 0]\n")]
)
def test_json_items_that_are_elements_get_one_message(name, text, tmp_path):
    (path := tmp_path / name).write_text(text)
    (row,) = Catalog().lookup_file(path, 6)
    assert "elements together" in row.error


@pytest.mark.parametrize(
    "style", [{"fmt": "% .8e"}, {"fmt": "%d"}, {"fmt": "%d", "delimiter": ","}, {"delimiter": "\t"}]
)
def test_a_table_of_numbers_gets_one_message(style):
    np.savetxt(saved := io.StringIO(), PAIRS, **style)
    (_, error), after = read(saved.getvalue() + "I,X\n")
    assert ("lines 1 to 4" in error, "on one line" in error, after) == (True, True, (5, "I,X"))
    assert read(f"[\n{saved.getvalue()}]\n") == [(1, "I,Z,Z^3,X^3")]
