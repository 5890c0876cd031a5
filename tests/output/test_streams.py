"""A notebook shows the first rows of a stream, and uses none of them up."""

from io import BytesIO

import pytest

import catalog
from catalog import Catalog, InputError

STREAMS = {
    "6.4.10": lambda: Catalog().classes(6, 4),
    "6.4.1": lambda: Catalog().sql("SELECT label FROM classes WHERE d = 6 AND n = 4").rows,
    "6.4.30": lambda: Catalog().distinguish_file(BytesIO(b"S3\nS30")),
    "6.4.3": lambda: Catalog().lookup_file(BytesIO(b"S3\n<b>")),
    "set": lambda: catalog.members("I,Z", 6),
    "detector": lambda: catalog.detectors("I,Z", 12),
    "gpm": lambda: catalog.discriminant_set("I,Z", 6),
}


@pytest.mark.parametrize("text", STREAMS)
def test_showing_a_stream_loses_no_row(text):
    stream, whole = STREAMS[text](), list(STREAMS[text]())
    assert text in stream._repr_html_()
    assert text in repr(stream)
    assert "<b>" not in stream._repr_html_()
    first = next(stream)
    repr(stream)
    assert [first, *stream] == whole
    assert "No rows are left" in repr(stream)


def test_a_query_shows_its_rows_as_text():
    result = Catalog().sql("SELECT '<b>' AS \"<i>\"")
    assert "&lt;i&gt;" in result._repr_html_()
    assert "&lt;b&gt;" in result._repr_html_()
    assert list(result.rows) == [("<b>",)]


def test_an_error_that_is_met_while_showing_comes_in_its_turn():
    query = "SELECT labelled_set('6.4.' || (rank + 28)) FROM classes WHERE d = 6 AND n = 4"
    rows = Catalog().sql(f"{query} ORDER BY rank").rows
    assert "Then it fails" in repr(rows)
    assert next(rows) == ("I,Z^2,Z^4,X^2",)
    with pytest.raises(InputError, match="6.4.32"):
        list(rows)


def test_a_numerical_yes_is_marked_in_a_list():
    query = "SELECT d, n, rank FROM classes WHERE locc = 'yes' AND NOT locc_exact"
    d, n, rank = next(Catalog().sql(query).rows)
    assert "yes (numerical)" in Catalog().classes(d, n, start=rank, limit=1)._repr_html_()
