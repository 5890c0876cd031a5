"""Sets that depend on d, and sets with dots in them."""

import re
from io import BytesIO

import pytest

from catalog import Catalog, InputError, parse_set


def points(text, d):
    return set(map(tuple, parse_set(text, d)))


@pytest.mark.parametrize(
    ("text", "d", "point"),
    [
        ("X^{d/2}", 12, (6, 0)),
        ("Z^{d-1}", 7, (0, 6)),
        ("Z^{d − 1}X^(d/7)", 7, (1, 6)),
        ("Z^(2d/3+1)", 12, (0, 9)),
        ("Z**(2*d/3 + 1)", 12, (0, 9)),
        (r"X^{\frac{d-1}{2}}", 9, (4, 0)),
        (r"$X^{\tfrac d2}Z$", 8, (4, 1)),
        (r"X^{\frac{2}{3}d}", 9, (6, 0)),
        (r"X^{\lfloor d/2 \rfloor}", 9, (4, 0)),
        (r"X^{\left\lceil\frac{d}{2}\right\rceil}", 9, (5, 0)),
        (r"X^{2\lfloor d/4\rfloor-1}", 11, (3, 0)),
        ("X^{⌊d/2⌋}", 9, (4, 0)),
        ("X^{(d-1)/2}", 9, (4, 0)),
        ("X^{3(d-1)/4}", 9, (6, 0)),
        ("X^{d/2/3}", 12, (2, 0)),
        ("X^{d/2-1/2}", 9, (4, 0)),
        ("X^{-d/3}", 9, (6, 0)),
        ("X^dZ", 9, (0, 1)),
        ("(XZ)^{d-1}", 5, (4, 4)),
        ("(d/2, d-1)", 10, (5, 9)),
        ("[(0, d -1)]", 10, (0, 9)),
        (r"\omega^{d/2} X^{d-2}", 5, (3, 0)),
        (r"e^{2\pi i/d} I_d", 5, (0, 0)),
    ],
)
def test_an_exponent_may_be_linear_in_d(text, d, point):
    assert points(text, d) == {point}


@pytest.mark.parametrize("dots", ["...", "…", r"\dots", r"\ldots", r"\cdots"])
@pytest.mark.parametrize("d", [3, 4, 9, 256])
def test_dots_continue_a_progression(dots, d):
    assert points(f"I,Z,Z^2,{dots},Z^{{d-1}}", d) == {(0, t) for t in range(d)}


@pytest.mark.parametrize(
    ("text", "d", "expected"),
    [
        ("XZ,XZ^3,...,XZ^{d-1}", 8, {(1, 1), (1, 3), (1, 5), (1, 7)}),
        ("I, XZ, XZ^3, ..., XZ^{d-1}", 6, {(0, 0), (1, 1), (1, 3), (1, 5)}),
        (r"\{(0,0),(1,2),\dots,(3,6)\}", 7, {(0, 0), (1, 2), (2, 4), (3, 6)}),
        ("Z^{d-1},Z^{d-2},...,Z", 5, {(0, 4), (0, 3), (0, 2), (0, 1)}),
        ("I,Z,...,Z^3,X,X^2,...,X^3", 4, {(0, t) for t in range(4)} | {(1, 0), (2, 0), (3, 0)}),
        ("I,Z,...,Z^{d-1}", 2, {(0, 0), (0, 1)}),
    ],
)
def test_other_progressions(text, d, expected):
    assert points(text, d) == expected


@pytest.mark.parametrize(
    ("text", "d", "cause"),
    [
        ("I,X^{d/2}", 5, "5/2 for d = 5, which is not a whole number"),
        ("I,X^{d/2}", None, "depends on d"),
        ("I,X^d/2", 6, "in braces or brackets"),
        ("I,Z^d-1", 6, "in braces or brackets"),
        ("I,Z^{d}-1", 6, "in braces or brackets"),
        ("I,Z^2d", 6, "in braces or brackets"),
        ("I,Z^{1/2d}", 6, "multiplies or divides"),
        ("I,Z^{d/2(3)}", 6, "multiplies or divides"),
        ("I,Z^{d^2}", 6, "linear in d"),
        ("I,Z^{d(d-1)/2}", 6, "linear in d"),
        ("I,Z^{6/d}", 6, "linear in d"),
        ("I,Z^{d2}", 6, "linear in d"),
        (r"I,Z^{1\frac{1}{2}d}", 6, "linear in d"),
        ("I,Z^{d/0}", 6, "divides by 0"),
        ("I,Z^{d-}", 6, "not complete"),
        ("I,Z^{[d/2]}", 6, "may mean rounding"),
        ("I,Z^[d/2]", 6, "may mean rounding"),
        (r"I,Z^{\lfloor d/2}", 6, "not closed"),
        ("(0,0),(0,1,d)", 6, "a pair has two numbers"),
        ("XZ,XZ^3,...,XZ^{d-1}", 7, "do not reach XZ^6"),
        ("I,Z,...,Z^-1", 7, "not modulo d"),
        ("I,Z,...,XZ^4", 7, "do not reach"),
        ("I,Z,Z^2,...,Z^{d-1}", 2, "do not reach"),
        ("Z,Z,...,Z", 7, "do not reach"),
        ("Z,Z^2,Z^4,...,Z^16", 32, "by a sum or by a factor"),
        ("I,...,Z^3", 7, "two elements before them"),
        ("I,Z,Z^2,...", 7, "two elements before them and one after"),
        ("I,Z,...,...,Z^5", 7, "two elements before them"),
        ("I,Z,Z^2 ... Z^5", 7, "a comma on each side"),
        ("I,Z,...,Z^d", 7, "I and Z^d are the same"),
        ("I,Z,...,Z^9", 7, "I and Z^7 in the dots are the same"),
        ("I,Z,...,Z^{d-1}", 257, "at most 256 elements"),
        ("I,Z,...,Z^{d-1},X", 256, "at most 256 elements"),
        (f"I,Z,...,Z^{10**29}", 10**6, "at most 256 elements"),
    ],
)
def test_what_is_ambiguous_or_wrong_is_refused(text, d, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        parse_set(text, d)


def test_a_range_leaves_out_the_dimensions_that_give_no_set(cli):
    shown = "--columns", "d,set,one_way", "--format", "csv", "--no-ppt"
    outcome = cli("lookup", "I,Z,X^{d/2},X^{d/2}Z^{d/2}", "--d", "4-20", *shown[:-1])
    rows = outcome.out.splitlines()[1:]
    assert [row.split(",")[0] for row in rows] == [str(d) for d in range(4, 21, 2)]
    assert rows[1].startswith('6,"I,Z,X^3,X^3Z^3",no')
    assert re.search(r"Leaving out d = 5,7,.*19: .*not a whole number", outcome.err)


@pytest.mark.parametrize(
    ("text", "d"),
    [
        ("I,Z,...,Z^{d-1}\nI,X^{d/2}\n", 4),
        ('set,d\n"I,Z,...,Z^{d-1}",4\n"I,X^{d/2}",4\n', None),
        ("(0,0),(0,1),…,(0,d-1)\n(0,0),(d/2,0)\n", 4),
        ('[{"set": "I,Z,...,Z^{d-1}", "d": 4}, {"set": ["I", "X^{d/2}"], "d": 4}]', None),
    ],
)
def test_such_sets_are_read_in_files(text, d):
    rows = Catalog().lookup_file(BytesIO(text.encode()), d)
    assert [str(row.lookup.set) for row in rows] == ["I,Z,Z^2,Z^3", "I,X^2"]


def test_a_row_that_depends_on_d_and_has_none_is_an_error():
    (row,) = Catalog().lookup_file(BytesIO(b"I,X^{d/2}"))
    assert "depends on d" in row.error
