"""The routes, through Datasette's client."""

import asyncio
import re
import sqlite3
import threading
from contextlib import closing
from html import unescape

import pytest

from catalog import Catalog
from catalog.web import class_structure, descriptions
from tests import published
from tests.helpers import ROOT, WINDOWS, script_holds
from tests.web.browsing import client_of, links, words


def test_the_home_page(get):
    home = get("/")
    assert ('name="set"' in home.text, "/class/6.4.12" in links(home)) == (True, True)
    assert "2–256" in words(home)


@pytest.mark.parametrize(
    "path",
    [
        "/",
        "/class/81.3.94",
        "/class/4.1.1",
        "/class/7.7.3000",
        "/family/4/4",
        "/lookup?set=I,Z,X,X^7Z^9&d=1000",
        "/catalog",
    ],
)
@pytest.mark.slow
def test_every_link_leads_somewhere_on_this_site(get, path):
    page = get(path)
    assert page.status_code == 200
    assert not re.search(r'(src|<link[^>]*href)="(https?:)?//(?!localhost)', page.text)
    for link in set(links(page, "/")) if path != "/catalog" else ():
        assert get(link).status_code == 200, link


def test_a_class_that_splits(get):
    page = get("/class/81.3.94")
    assert "52,488 standard sets" in words(page)
    assert "{I, Z3, X24} 17,496" in words(page)
    assert {"/class/81.3.94.3", "/class/81.2.2", "/family/81/3?start=94"} <= set(links(page))
    assert "Class 81.3.94 of gpm-catalog" in words(page)


def test_a_typed_set_is_shown_with_its_map_and_its_own_certificate(get):
    page = get("/lookup", set=r"\{X, XZ^2, X^3, X^3Z^2\}", d=6)
    assert "Class 6.4.30" in words(page)
    moves = re.findall(r"(\w+) ↦ ([IXZ]\w*)", words(page))
    assert [source for source, _ in moves] == ["X", "XZ2", "X3", "X3Z2"]
    assert sorted(image for _, image in moves) == ["I", "X2", "X2Z2", "Z2"]
    certificate = get(*set(links(page, "/certificate"))).json()
    assert (certificate["set"][0], certificate["one_way"], script_holds(certificate)) == (
        [1, 0],
        "no",
        True,
    )


@pytest.mark.parametrize(
    ("path", "command"),
    [
        ("/class/6.4.3.json", "lookup 6.4.3"),
        ("/class/24.6.9000000.json", "lookup 24.6.9000000"),
        ("/lookup.json?set=I,Z,X", "lookup I,Z,X"),
        ("/family/6/4.json?one_way=no", "classes --d 6 --n 4 --one-way no"),
        ("/family/16/5.json?split=1", "classes --d 16 --n 5 --split --limit 48"),
        ("/.json", "threshold --d 2-32"),
    ],
)
def test_json_is_the_commands_records(get, records, path, command):
    assert get(path).json() == records(*command.split()) != []


def test_paging_a_family(get):
    seen, path = [], "/family/6/5"
    while path:
        page = get(path)
        seen += links(page, "/class/")
        path = unescape("".join(re.findall(r'href="([^"]*)" rel="next"', page.text)))
    assert seen == [f"/class/6.5.{k}" for k in range(1, 113)]
    total = Catalog().labelled_count(24, 6)
    last = get(links(get("/family/24/6"), "/family/24/6")[-1])
    assert links(last, "/class/")[-1] == f"/class/24.6.{total}"
    assert words(last).count("✓ yes") == 48
    assert words(get("/family/6/4")).count("✗ no") == 4


@pytest.mark.parametrize(
    ("path", "status", "cause"),
    [
        ("/class/6.4.32", 404, "has 31 U classes"),
        ("/class/6.4.3.2", 404, "1 Clifford class"),
        ("/class/1.4.3", 404, "d must be"),
        ("/class/I,Z", 404, "no class has"),
        ("/class/50.5.1", 404, "--index"),
        ("/lookup", 400, "empty"),
        ("/lookup?set=I&d=x", 400, "a range such as 2-12"),
        ("/family/2/5", 400, "d^2 = 4"),
        ("/family/6/4?one_way=maybe", 400, "yes, no or unknown"),
        ("/family/40/5?one_way=no", 422, "--one-way no"),
        ("/family/6/4?start=0", 400, "from 1"),
        ("/family/6/30", 422, "catalog classes --d 6 --n 30"),
        ("/family/50/5?start=9000000", 422, "catalog classes --d 50 --n 5 --start 9000000"),
        ("/lookup?set=I,Z^2&d=3-1000", 422, 'catalog lookup "I,Z^2" --d 3-1000'),
        ("/lookup?d=99&set=" + ",".join(f"Z^{k}" for k in range(40)), 422, "catalog lookup"),
    ],
)
def test_refusals(get, path, status, cause):
    page, as_json = get(path), get(re.sub(r"(\?|$)", r".json\1", path, count=1))
    assert page.status_code == as_json.status_code == status
    assert cause in words(page)
    assert cause in as_json.json()["error"]


def test_a_bad_set_gives_the_command_lines_message_as_text(get, refused):
    text = '"><script>alert(1)</script>'
    page = get("/lookup", set=text, d=6)
    assert (page.status_code, "<script>alert" in page.text) == (400, False)
    assert refused("lookup", text, "--d", 6).removeprefix("error: ").strip() in words(page)


def test_past_the_bound_a_verdict_gives_the_command(get):
    page = get("/lookup", set="I,Z,Z^2,X,XZ^3,X^5Z^9,X^7Z", d=11)
    hard = get("/lookup", set="I,Z,Z^7,X,X^6Z^13,X^7", d=14)
    assert (page.status_code, "did not decide" in words(hard)) == (200, True)
    assert "catalog distinguish" in words(hard)
    assert "catalog distinguish" in words(get("/lookup", set="I,Z,X", d=10**6))
    assert get("/certificate.json", set="I,Z,X", d=10**6).status_code == 422


def test_a_slow_page_holds_up_no_other(get, monkeypatch):
    release, subsets = threading.Event(), class_structure._subsets
    monkeypatch.setattr(class_structure, "_subsets", lambda *a: release.wait(60) and subsets(*a))

    async def both():
        slow = [asyncio.create_task(get.app.client.get("/class/6.4.3")) for _ in range(8)]
        quick = await get.app.client.get("/family/6/4")
        waiting = [not task.done() for task in slow]
        release.set()
        return quick.status_code, waiting, {(await task).status_code for task in slow}

    assert asyncio.run(both()) == (200, [True] * 8, {200})


@pytest.mark.slow
def test_datasettes_own_pages(get):
    assert "the lexicographically least standard set" in get("/catalog/u_classes", _size=1).text
    assert "its U class" in get("/catalog/members", _size=1).text
    assert get("/catalog.json", sql="SELECT u_label('I,X,X^2,Z', 6)").json()["rows"] == [["6.4.3"]]
    assert (get("/nowhere").status_code, get("/catalog/nothing").status_code) == (404, 404)
    endless = "WITH RECURSIVE x(k) AS (SELECT 1 UNION ALL SELECT k + 1 FROM x) SELECT max(k) FROM x"
    assert "took too long" in words(get("/catalog", sql=endless, _timelimit=20))
    assert get("/catalog/named_sets.csv").text.count("Table I") == len(published.TABLE_I)
    manual = (ROOT / "docs" / "database.md").read_text("utf-8")
    assert len(descriptions.saved_queries()) == manual.count("```sql")
    for name in descriptions.saved_queries():
        assert get(f"/catalog/{name}.json").json()["rows"]


def test_it_never_writes_and_a_build_can_run_meanwhile(tmp_path, monkeypatch, no_two_way_searches):
    path = tmp_path / ("a b#%41.sqlite" if WINDOWS else "a b?#%41.sqlite")
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript((published.DATA / "format_0001.sql").read_text())
    before, get = path.read_bytes(), client_of(Catalog(path))
    assert get("/").status_code == get("/class/6.4.12").status_code == 200
    for statement in ("DELETE FROM families", "WITH x AS (SELECT 1) DELETE FROM families"):
        assert get("/catalog.json", sql=statement).status_code == 400
    assert asyncio.run(get.app.client.post("/lookup")).status_code in (403, 405)
    assert get("/catalog.db").status_code == 403
    assert path.read_bytes() == before
    monkeypatch.setattr("catalog.build.plans.IN_MEMORY_BYTES", 0)
    served = []
    Catalog(path).build(
        5,
        4,
        distinguish=True,
        progress=lambda what, *_: (
            what == "publishing" or served.append(get("/class/S3").status_code)
        ),
    )
    assert set(served) == {200}
    assert len(get("/family/5/4.json", one_way="no").json()) == 2
    assert get("/catalog.json", sql="SELECT count(*) FROM verdicts").json()["rows"] == [[8]]


@pytest.mark.parametrize(
    "path",
    [
        "/class/9.5.299",
        "/class/19.7.53477868",
        "/family/9/5?start=299",
        "/family/19/7?start=53477868",
        "/lookup?set=I,Z,Z^3,X^3,X^6&d=8-9",
        "/lookup?set=I,Z,Z^3,X^3,X^6,XZ&d=9",  # one of its subsets is in 9.5.299
    ],
)
def test_a_numerical_yes_is_marked(numerical_yeses, path):
    assert "yes (numerical)" in words(client_of(Catalog(numerical_yeses))(path))


def test_a_proved_yes_is_not_marked(get):
    for path in ("/class/6.4.3", "/family/6/4", "/family/40/4", "/lookup?set=I,Z,X"):
        assert ("✓ yes" in words(get(path)), "numerical" in words(get(path))) == (True, False)


def test_the_class_page_names_the_command_that_checks_its_download(get, cli, tmp_path):
    page = get("/class/6.4.30")
    download = get(links(page, "/certificate")[0])
    (name,) = re.findall('filename="(.*)"', download.headers["content-disposition"])
    (tmp_path / name).write_bytes(download.content)
    assert f"catalog verify {name}" in words(page)
    assert cli("verify", name).status == 0


def test_the_pages_carry_the_two_way_verdict(get):
    page = get("/class/12.5.1948").text
    assert re.search(r'id="locc">\s*<span class="mark yes">.*?<code>reduction', page, re.S)
    assert "each tells the other the result" in page
    assert "Found numerically, and not proved" in get("/lookup?set=I,Z^2,X^2,X^6Z^6&d=8").text
    assert "No method has decided it" in get("/class/6.4.27").text
    listed = get("/family/6/4.json?one_way=no&locc=yes").json()
    assert [record["name"] for record in listed] == ["S12", "S29", "S30"]
    assert "?locc=unknown" in get("/family/6/4?locc=yes").text
    assert get("/family/19/7?locc=no").status_code == 422
