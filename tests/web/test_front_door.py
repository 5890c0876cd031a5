"""What a visitor meets first and takes away: the home page, pictures, commands and citations."""

import re
import shlex
import sqlite3
from contextlib import closing
from html import unescape
from xml.etree import ElementTree

import pytest

from catalog import Catalog, GpmSet
from catalog.formats.markup import grid_svg
from tests.helpers import ROOT
from tests.web.browsing import client_of


def text_of(page, identifier):
    (inside,) = re.findall(rf'<(\w+) id="{identifier}"[^>]*>(.*?)</\1>', page.text, re.DOTALL)
    return " ".join(unescape(re.sub("<[^>]*>", "", inside[1])).split())


def figures_in(text):
    return [int(number.replace(",", "")) for number in re.findall(r"\d+(?:,\d{3})*", text)]


def commands_on(page):
    return [unescape(text) for text in re.findall('"command"><code>(.*?)</code>', page.text)]


@pytest.mark.parametrize("path", ["/", "/class/6.4.30", "/lookup?set=I,Z,X", "/class/6.4.99"])
def test_the_lookup_box_comes_before_any_paragraph(get, path):
    main = get(path).text.split("<main")[1]
    assert main.index('role="search"') < main.index("<p")


def test_the_home_page_links_the_paper(get):
    assert 'href="https://arxiv.org/abs/2303.13304v3"' in get("/").text.split("<footer")[0]


def test_the_home_page_counts_stored_verdicts_and_censuses_apart(get):
    with closing(sqlite3.connect(f"{(ROOT / 'catalog.sqlite').as_uri()}?mode=ro", uri=True)) as db:
        stored = db.execute("SELECT d, n, one_way, exact, locc, locc_exact FROM distinguishability")
        stored = stored.fetchall()
    families = {row[:2] for row in stored}
    censuses = [each for each in Catalog().censuses() if (each.d, each.n) not in families]

    def tally(verdicts):
        kinds = ["numerical" if v == "yes" and not exact else v for v, exact in verdicts]
        return [*map(kinds.count, ("yes", "numerical", "no", "unknown")), len(kinds)]

    yes, numerical, no, unknown, total = (
        sum(getattr(each, f"{name}_count") for each in censuses)
        for name in ("yes", "numerical", "no", "unknown", "u_class")
    )
    home = get("/")
    shown = figures_in(text_of(home, "tally"))
    assert shown[0::3] == tally(row[2:4] for row in stored)
    assert shown[1::3] == tally(row[4:6] for row in stored)
    assert shown[2::3] == [yes - numerical, numerical, no, unknown, total]
    assert figures_in(text_of(home, "stored"))[0] == len(stored)
    assert figures_in(text_of(home, "decided")) == [len(stored) + total, total]


def test_the_home_page_has_the_figures_of_the_manual(get):
    home = get("/")
    manual = "".join(
        (ROOT / "docs" / f"{name}.md").read_text("utf-8") for name in ("database", "two-way")
    )

    def in_manual(title):
        (row,) = (line for line in manual.splitlines() if line.startswith(f"| {title}"))
        return figures_in(row.replace(" none are", " 0 are"))

    def on_page(identifier):
        return figures_in(text_of(home, identifier))

    tally = on_page("tally")
    numerical_stored, numerical_in_censuses, unknown_in_censuses = tally[3], tally[5], tally[11]
    assert in_manual("a label") == on_page("labelled")
    assert in_manual("only a one-way verdict") == [
        on_page("decided")[1],
        numerical_in_censuses,
        unknown_in_censuses,
    ]
    assert in_manual("a row, with both verdicts") == [*on_page("stored"), numerical_stored]
    count, by_reduction, by_reply, numerical, no, unknown = in_manual("all |")
    assert on_page("two-way") == [
        count,
        by_reduction + by_reply + numerical,
        numerical,
        no,
        unknown,
    ]


def test_the_home_page_counts_the_file_that_is_served(tmp_path):
    library = Catalog(tmp_path / "mine.sqlite")
    library.build(6, 4)
    get = client_of(library)
    assert figures_in(text_of(get("/"), "labelled"))[0] == 31  # the paper's count
    assert 'id="tally"' not in get("/").text
    library.build(3, 3, distinguish=True)  # two classes, and three states are always a yes
    assert figures_in(text_of(get("/"), "labelled"))[0] == 33
    assert figures_in(text_of(get("/"), "tally")) == [2, 2, 0, 0, 0, 0, 0, 0, 2, 2]


def read_off(svg):
    """Read a picture as a person does: from each mark to the numbers in line with it."""
    picture = ElementTree.fromstring(svg)

    def placed(element):
        return [float(x) for x in re.findall(r"-?[\d.]+", element.get("transform"))]

    left, top, cell = placed(picture.find("{*}g"))
    numbers = [
        (*placed(t)[:2], int(t.text)) for t in picture.findall("{*}text") if t.text.isdigit()
    ]
    found = set()
    for mark in picture.findall(".//{*}circle"):
        x, y = left + cell * float(mark.get("cx")), top + cell * float(mark.get("cy"))
        (s,) = (number for at, _, number in numbers if abs(at - x) < 6)
        (t,) = (number for _, at, number in numbers if abs(at - y) < 6)
        found.add((s, t))
    return found


@pytest.mark.parametrize("pixels", [112, 224])
@pytest.mark.parametrize(
    ("d", "elements"),
    [
        (2, {(0, 1), (1, 1)}),
        (6, {(0, 2), (2, 0), (5, 3)}),
        (16, {(k, k * k % 16) for k in range(1, 16)}),
        (81, {(0, 3), (3, 0)}),
        (10**6, {(0, 1), (1, 0), (2, 3), (999_999, 500_000)}),
    ],
)
def test_every_element_can_be_read_off_the_axes(d, elements, pixels):
    assert read_off(grid_svg(GpmSet(d, [(0, 0), *elements]), pixels)) == elements


@pytest.mark.parametrize(
    ("path", "verdicts"),
    [
        ("/class/6.4.3", "One-way LOCC: yes (proved). Two-way LOCC: yes (proved)."),
        ("/class/6.4.30", "One-way LOCC: no (proved). Two-way LOCC: yes (proved)."),
        ("/class/S27", "One-way LOCC: no (proved). Two-way LOCC: unknown."),
        ("/class/5.4.6", "One-way LOCC: no (proved). Two-way LOCC: no (proved)."),
        ("/class/19.7.53477868", "One-way LOCC: yes (proved). Two-way LOCC: yes (proved)."),
        (
            "/lookup?set=I,Z^2,X^2,X^6Z^6&d=8",
            "One-way LOCC: no (proved). Two-way LOCC: yes (numerical).",
        ),
        (
            "/lookup?set=I,Z,Z^7,X,X^6Z^13,X^7&d=14",
            "One-way LOCC: not computed. Two-way LOCC: not computed.",
        ),
    ],
)
def test_a_citation_has_both_verdicts(get, path, verdicts):
    assert text_of(get(path), "citation").endswith(verdicts)


@pytest.mark.parametrize(
    ("label", "offered"), [("6.4.3", 0), ("9.5.299", 0), ("6.4.30", 1), ("S27", 1), ("3.4.1", 1)]
)
def test_a_no_or_an_unknown_comes_with_the_command_for_the_chance(get, label, offered):
    assert sum("--success" in each for each in commands_on(get(f"/class/{label}"))) == offered


def test_the_command_for_the_chance_runs(get, cli):
    (command,) = (each for each in commands_on(get("/class/3.4.1")) if "--success" in each)
    assert "exactly 0.75" in cli(*shlex.split(command)[1:]).out  # d/n


@pytest.mark.parametrize("path", ["/class/7.6.357", "/family/50/5", "/family/6/30"])
def test_every_command_is_marked_for_copying(get, path):
    page = get(path)
    assert len(commands_on(page)) == len(re.findall("<(?:code|pre)>catalog ", page.text)) > 0
