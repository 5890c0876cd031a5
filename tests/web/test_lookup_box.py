"""What is typed into a page is not misread, and what a page shows can be typed back."""

import re

import pytest

from tests.helpers import SHIPPED, sql
from tests.web.browsing import links, words


@pytest.mark.parametrize("d", ["2,500", "12,345", "2-12,500", "6, 2,500"])
def test_a_comma_that_can_mean_two_things_is_named(get, cli, d):
    page = get("/lookup", set="I,Z", d=d)
    assert page.status_code == 400
    assert "comma" in words(page)
    assert "comma" in cli("lookup", "I,Z", "--d", d).err


@pytest.mark.parametrize(
    ("d", "meant"),
    [
        ("1,000,000", [1_000_000]),
        ("2,048", [2048]),
        ("999-1,001", [999, 1000, 1001]),
        ("6, 1,000", [6, 1000]),
        ("2500", [2500]),
        ("2, 500", [2, 500]),
        ("2,50", [2, 50]),
        ("4,8,128", [4, 8, 128]),
        ("64,128,256", [64, 128, 256]),
    ],
)
def test_a_comma_that_can_mean_one_thing_is_read(get, cli, records, d, meant):
    assert [row["d"] for row in get("/lookup.json", set="I,Z", d=d).json()] == meant
    assert [row["d"] for row in records("lookup", "I,Z", "--d", d)] == meant
    assert "comma" not in cli("lookup", "I,Z", "--d", d).err


def test_thousands_in_a_list_or_in_one_number(get, records, refused):
    assert "comma" in refused("lookup", "I,Z", "--d", "6,1,000")
    assert records("members", "I,Z", "--d", "2,500", "--limit", 1)[0]["d"] == 2500
    assert get("/family/11/6.json", start="1,665").json()[0]["label"] == "11.6.1665"


@pytest.mark.parametrize(("typed", "d"), [("I,X^-1,Z", ""), ("I,Z^7,X", "3-5")])
def test_the_heading_for_several_dimensions_has_the_set_as_typed(get, typed, d):
    page = get("/lookup", set=typed, d=d).text
    assert f"<h1>{typed}</h1>" in page
    assert f"<title>{typed}" in page


@pytest.mark.parametrize(("d", "n", "has_labels"), [(1000, 4, False), (11, 6, True)])
def test_a_family_shows_only_labels_that_can_be_used(get, d, n, has_labels):
    page = get(f"/family/{d}/{n}")
    shown = re.findall(rf"{d}\.{n}\.\d+", words(page))
    assert len(shown) == len(links(page, "/class/")) == (48 if has_labels else 0)
    assert (get(f"/class/{d}.{n}.5").status_code == 200) == has_labels
    assert (f"catalog build --d {d} --n {n} --index" in words(page)) != has_labels


def test_a_set_may_depend_on_d(get):
    found = get("/lookup.json", set="I,Z,X^{d/2},X^{d/2}Z^{d/2}", d="4-9").json()
    assert [(row["d"], row["one_way"]) for row in found] == [(4, "no"), (6, "no"), (8, "yes")]
    assert get("/lookup", set="I,Z,...,Z^{d-1}", d="200").status_code == 422


@pytest.mark.parametrize(
    ("text", "d"), [("I,Z", "six"), ("6.4", ""), ("I,X^{d/2}", ""), ("I,Z^2000", ""), ("8.6.2", "")]
)
def test_a_page_speaks_of_its_own_fields(get, text, d):
    ((numerical,),) = sql(
        SHIPPED, "SELECT min(label) FROM classes WHERE locc = 'yes' AND NOT locc_exact"
    )
    for page in (get("/lookup", set=text, d=d), get(f"/class/{numerical}")):
        said = re.sub(r'<span class="command">.*?</span>', "", page.text)
        assert not re.search(r"--\w|Catalog\b(?!ue)|Python", said)
