"""The pages explain their terms and verdicts, and show nothing that says nothing."""

import csv
import html
import io
import json
import re
from random import Random

import pytest

from catalog import Catalog, GpmSet
from catalog.locc.methods import METHODS
from tests.helpers import ROOT, moved, needs_posix
from tests.web.browsing import client_of, links, words


def test_a_page_offers_the_slow_methods_only_if_the_class_has_not_had_them(get):
    offered = [
        "--thorough" in get(f"/class/{label}").text for label in ("7.6.357", "S27", "9.5.299")
    ]
    assert offered == [True, False, False]


def test_the_glossary_has_every_term_and_method(get):
    page = get("/glossary")
    anchors = set(re.findall('id="(.*?)"', page.text))
    methods = {"none", "one_way", "two_way", *(m.shown_as or m.name for m in METHODS)}
    assert {f"method-{name}" for name in methods} <= anchors
    assert set(re.findall('href="/glossary#(.*?)"', page.text)) <= anchors
    manual = (ROOT / "docs" / "glossary.md").read_text("utf-8")
    assert page.text.count("<h3>") == manual.count("\n### ")
    assert not re.search(r"[`*^]|\]\(", words(page))


@pytest.mark.parametrize(
    ("label", "method", "said"),
    [
        ("6.4.3", "detector", "Alice measures the transpose"),
        ("10.4.106", "root", "Alice measures with the conjugates"),
        ("9.5.299", "weights", "φ ∝"),
        ("6.4.30", "reply", "Bob measures and replies"),
        ("12.5.1948", "reduction", "each tells the other the result"),
        ("4.4.3", "first_move", "neither can make the first move"),
        ("2.3.1", "dimension", "succeeds more often than 0.666667"),
        ("6.6.151", "ppt", "by computer (ppt)"),
        ("5.5.13", "subset", "in class 5.4."),
    ],
)
def test_a_class_gives_its_protocol_or_its_reason(get, label, method, said):
    page = get(f"/class/{label}")
    assert f'href="/glossary#method-{method}"' in page.text
    assert said in words(page)
    assert "<sup>" not in words(page)


@pytest.mark.parametrize(
    ("label", "said"),
    [
        ("8.5.27", "with p = 1/2"),
        ("10.4.106", "An exact φ is proved to lie within"),
        ("S12", "Let R have the columns"),
        ("S29", "Bob has the following effects"),
        ("8.4.66", "This protocol is numerical"),
    ],
)
def test_a_page_has_the_protocol_that_the_command_prints(get, cli, label, said):
    page = get(f"/class/{label}").text
    (block,) = re.findall('<div id="protocol".*?</div>', page, re.DOTALL)
    marked = re.sub("</?code>", "`", block.replace("<sup>", "^"))
    shown = html.unescape(re.sub("<.*?>", "", marked)).replace("\N{WORD JOINER}", "").split()
    printed = cli("distinguish", label).out
    assert shown == printed[printed.index(shown[0] + " " + shown[1]) :].split("\n\n")[0].split()
    assert said in " ".join(shown)
    assert "`" not in block


def test_the_subset_that_fails_is_of_the_visitors_own_set(get):
    given = str(moved(Catalog().resolve("5.5.13"), 5, Random(0)))
    said = words(get("/lookup", set=given, d=5))
    subset, label = re.search(r"contains \{([^}]*)\}, which is in class ([\d.]+\d)", said).groups()
    assert set(subset.split(", ")) < set(given.replace("^", "").split(","))
    verdict = Catalog().distinguish(re.sub(r"(\d)", r"^\1", subset), 5, quick=True)
    assert (verdict.u_label, verdict.one_way) == (label, "no")


def test_only_pictures_maps_and_links_that_say_something(get):
    own = get("/lookup", set="I,Z,Z^2,X", d=6)
    assert (own.text.count("<svg"), "↦" in own.text) == (1, False)
    assert get("/lookup", set="X,XZ,XZ^2,X^2", d=6).text.count("<svg") == 2
    huge = get("/lookup", set="I,Z,X,X^2Z^3", d=10**6)
    assert (huge.status_code, "<svg" in huge.text, links(huge, "/family")) == (200, True, [])
    assert ("grey band" in words(huge), "grey band" in words(own)) == (True, False)
    crowded = GpmSet(1000, [(0, t) for t in range(50)])
    assert "<svg" not in Catalog().lookup(crowded)._repr_html_()


def test_a_family_shows_its_tally(get):
    assert "One-way 27 4 0 Two-way 30 0 1" in words(get("/family/6/4"))  # yes, no, unknown
    assert "One-way 4,964,147 0" in words(get("/family/22/6"))
    assert "no tally" in words(get("/family/50/5"))


@pytest.mark.parametrize(
    ("path", "options"),
    [("/family/7/6", "--d 7 --n 6"), ("/family/6/5?one_way=no", "--d 6 --n 5 --one-way no")],
)
def test_a_family_downloads_whole(get, records, path, options):
    expected = records("classes", *options.split())
    table, lines = (get(link) for link in links(get(path), "/family/./.\\."))
    assert list(map(json.loads, lines.text.splitlines())) == expected
    labels = [row["label"] for row in csv.DictReader(io.StringIO(table.text))]
    assert labels == [record["label"] for record in expected]


def test_a_download_that_is_too_large_is_refused(get):
    refused = get("/family/24/6.csv")
    assert (refused.status_code, "--format csv" in refused.text) == (422, True)
    assert not links(get("/family/24/6"), "/family/24/6\\.")


@pytest.fixture
def secret(tmp_path):
    path = tmp_path / "secret folder" / "mine.sqlite"
    path.parent.mkdir()
    Catalog(path).build(4, 3)
    return path


def shows_a_path(answer):
    checkout = [str(ROOT), json.dumps(str(ROOT))[1:-1]]  # JSON doubles Windows's backslashes
    return any(part in answer.text for part in ("secret", "--db", "`", *checkout))


def test_nothing_shows_a_path_of_the_servers(secret):
    get = client_of(Catalog(secret))
    addresses = ["/class/33.6.5", "/class/33.6.5.json", "/family/4/3", "/family/40/5?one_way=no"]
    addresses += ["/lookup?set=I,Z,X&d=20000", "/-/databases.json", "/-/threads.json"]
    addresses += ["/catalog.json?sql=SELECT+*+FROM+pragma_database_list()"]
    addresses += ["/catalog.json?sql=SELECT+labelled_set('33.6.5')"]
    assert [address for address in addresses if shows_a_path(get(address))] == []


@needs_posix("way to rename a file that is open")
def test_a_file_that_has_gone_is_reported_without_its_path(secret, tmp_path):
    get = client_of(Catalog(secret))
    assert get("/").status_code == get("/catalog").status_code == 200
    secret.rename(tmp_path / "elsewhere")
    answers = [get("/"), get("/class/4.3.1"), get("/catalog")]
    assert [(answer.status_code, shows_a_path(answer)) for answer in answers] == [(503, False)] * 3


@pytest.mark.parametrize("values", [{"allow": "1"}, {"actor": "[1]"}, {"allow": '{"id": [[1]]}'}])
def test_json_of_the_wrong_shape_is_bad_input_to_datasettes_own_form(get, values):
    assert get("/-/allow-debug", **values).status_code == 400
