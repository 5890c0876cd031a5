"""Journeys in a real browser, against a real `catalog serve` on the loopback address."""

import csv
import re
import shutil
import socket
import subprocess
from html import unescape
from urllib.parse import urlencode

import pytest

from catalog import schema
from tests.helpers import COMMAND, SHIPPED, sql

BROWSER = shutil.which("chromium") or shutil.which("chromium-browser")


@pytest.fixture(scope="module")
def address():
    with subprocess.Popen(
        [*COMMAND, "serve", "--port", "0", "--db", SHIPPED], stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            yield re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0]
        finally:
            server.kill()


def in_browser(test):
    reason = "the browser's test needs Chromium, which is not installed"
    return pytest.mark.slow(pytest.mark.skipif(not BROWSER, reason=reason)(test))


@pytest.fixture
def page():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=BROWSER)
        yield browser.new_page(viewport={"width": 390, "height": 800})


def fits(page):
    return page.evaluate("() => document.documentElement.scrollWidth") <= 390


@in_browser
def test_a_class_its_structure_and_its_neighbours(address, page):
    page.goto(address + "class/S27")
    assert "coset" in page.locator("#reason").inner_text()
    low, high = sql(
        SHIPPED, "SELECT one_way_success, one_way_bound FROM classes WHERE name = 'S27'"
    )[0]
    assert f"from {low} to {high}" in page.locator("#intervals").inner_text()
    assert page.locator("#detectors").inner_text().strip() == "none"
    assert page.locator("#minimal").inner_text().startswith("yes")
    assert page.locator("#mirror").inner_text() == "this class itself"
    assert page.locator("circle.difference").count() == 0
    page.get_by_role("link", name="Show the differences").click()
    page.wait_for_url("**/*differences=1")
    count = int(page.locator("#differences").inner_text().partition(":")[0])
    assert page.locator("circle.difference").count() == count > 0
    assert fits(page)
    above = sql(SHIPPED, "SELECT label FROM subclasses WHERE subclass_label = '6.4.27'")
    assert set(page.locator("#above a").all_inner_texts()) == {label for (label,) in above}


@in_browser
def test_filters_start_at_the_beginning_and_count(address, page):
    page.goto(address + "family/8/6")
    page.get_by_role("link", name="Last").click()
    page.get_by_label("Two-way").select_option("unknown")
    page.get_by_role("button", name="Show").click()
    query = "SELECT label FROM classes WHERE d = 8 AND n = 6 AND {} ORDER BY rank"
    expected = [label for (label,) in sql(SHIPPED, query.format("locc = 'unknown'"))]
    assert page.locator("#matches").inner_text() == f"{len(expected)} classes match."
    for link, first in (("Next", 48), ("Previous", 0), ("Last", -48)):
        with page.expect_navigation():
            page.get_by_role("link", name=link, exact=True).click()
        assert page.locator(".gallery .label").all_inner_texts() == expected[first:][:48]
    for name, condition in (("Only minimal", "minimal"), ("no detector", "detector_count = 0")):
        page.goto(address + "family/8/6")
        page.get_by_label(name).check()
        page.get_by_role("button", name="Show").click()
        expected = [label for (label,) in sql(SHIPPED, query.format(condition))]
        assert page.locator("#matches b").inner_text() == f"{len(expected):,}"
        assert page.locator(".gallery .label").all_inner_texts() == expected[:48]
    page.goto(address + "family/19/7")
    assert fits(page)
    page.goto(address + "family?d=6&n=40")
    assert [page.locator(f"input[name={name}]").input_value() for name in "dn"] == ["6", "40"]


@in_browser
def test_the_console_keeps_a_failed_query_and_links_labels(address, page):
    endless = "WITH RECURSIVE c(k) AS (SELECT 1 UNION ALL SELECT k FROM c) SELECT count(*) FROM c"
    for query, cause in (("SELEC * FROM classes", "must be a SELECT"), (endless, "too long")):
        page.goto(address + "catalog?" + urlencode({"sql": query}))
        assert cause in page.get_by_role("alert").inner_text()
        assert page.locator("#sql-editor").input_value() == query
        assert page.locator(".CodeMirror").is_visible()
    page.goto(address + "catalog?" + urlencode({"sql": "SELECT '6.4.3', '<b>6.4.3</b>'"}))
    assert page.locator("td b").count() == 0
    page.get_by_role("link", name="6.4.3").click()
    assert "Class 6.4.3" in page.locator("h1").inner_text()


@in_browser
def test_every_table_can_be_paged_and_exported(address, page):
    csv.field_size_limit(10**7)
    for name in schema.metadata.tables:
        ((count,),) = sql(SHIPPED, f"SELECT count(*) FROM {name}")
        assert page.goto(f"{address}catalog/{name}").ok
        if count > 100:
            following = page.get_by_role("link", name="Next page").get_attribute("href")
            assert page.goto(following).ok, name
        # The largest evidence is in locc_verdicts, so all of it is paged through, in long pages.
        following = name == "locc_verdicts" and f"{address}catalog/{name}?_size=max"
        while following:
            fetched = page.request.get(following)
            assert fetched.ok, following
            link = re.search(r'href="([^"]*)">Next page', fetched.text())
            following = link and unescape(link[1])
        with page.expect_download(timeout=60_000) as download:
            page.get_by_role("link", name="CSV", exact=True).click()
        with open(download.value.path(), encoding="utf-8", newline="") as file:  # noqa: PTH123
            assert sum(1 for _ in csv.reader(file)) == count + 1, name
        assert download.value.suggested_filename == f"{name}.csv"


@in_browser
def test_the_html_file_opens_with_no_server(page, cli, tmp_path):
    (file := tmp_path / "family.html").write_text(
        cli("classes", "--d", 6, "--n", 4, "--format", "html").out
    )
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    page.goto(file.as_uri())
    page.get_by_role("link", name="6.4.27").first.click()
    assert "Why one message is not enough" in page.locator(":target").inner_text()
    assert (asked, fits(page)) == ([file.as_uri()], True)


@in_browser
def test_a_journey_on_a_phone(address):
    from playwright.sync_api import expect, sync_playwright

    with sync_playwright() as driver:
        page = driver.chromium.launch(executable_path=BROWSER).new_page(
            viewport={"width": 360, "height": 700}
        )
        loaded = []
        page.on("response", lambda response: loaded.append((response.url, response.status)))

        def at(heading):
            expect(page.locator("h1")).to_contain_text(heading, timeout=60_000)
            assert page.evaluate("() => document.documentElement.scrollWidth") <= 360

        page.goto(address)
        at("Sets of")
        page.get_by_label("Set, label or name").fill("X, XZ, XZ², X²")
        page.keyboard.press("Tab")
        page.keyboard.type("6\n")
        at("Class 6.4.3")
        page.get_by_role("link", name="family (6, 4)").click()
        at("Family (6, 4)")
        page.get_by_label("One-way").select_option("no")
        page.get_by_role("button", name="Show").click()
        expect(page.locator(".gallery li")).to_have_count(4)
        page.get_by_role("link", name="6.4.30").click()
        at("Class 6.4.30")
        for code in page.locator(".command code").all():
            assert code.bounding_box()["height"] < 50  # one line
        page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        page.evaluate("() => { window.clipboard = navigator.clipboard }")
        page.locator(".command button").first.click()
        assert page.evaluate("() => clipboard.readText()") == (
            'catalog distinguish "I,Z^2,X^2,X^2Z^2" --d 6 --success'
        )
        page.evaluate("() => { delete Navigator.prototype.clipboard }")  # as over plain HTTP
        page.get_by_role("button", name="Copy the citation").click()
        assert page.evaluate("() => clipboard.readText()").startswith("Class 6.4.30 of")
        page.locator("#subsets a").first.click()
        at("Class 6.3.")
        for path in ("class/5.5.17", "lookup?set=I,Z,X,X^2Z^3&d=1000000"):
            page.goto(address + path)
            at("lass")
        page.locator("#one-way a.term code").click()
        expect(page.locator(":target")).to_contain_text("Method detector")
        page.get_by_role("link", name="Tables and SQL").click()
        page.get_by_role("link", name="How many classes are there?").click()
        expect(page.locator("table.rows-and-columns")).to_contain_text("108")
    assert all(url.startswith(address) and status < 400 for url, status in loaded)


def test_a_port_that_is_taken_and_a_missing_extra(refused, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "--port 0" in refused("serve", "--port", taken.getsockname()[1])
    assert "does not exist" in refused("serve", "--db", "absent.sqlite")
    monkeypatch.setattr("catalog.system.extras.find_spec", lambda name: None)
    assert ".[web]" in refused("serve")
