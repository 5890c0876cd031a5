"""A family's table, its supplement and its HTML file, as an author and a referee use them."""

import csv
import json
import os
import re
import shutil
import subprocess
import sys
from html.parser import HTMLParser
from io import StringIO
from pathlib import Path

import pytest

from catalog import Catalog, parse_set, schema
from catalog.locc.verdicts import whole_proof
from catalog.output.latex import typeset_prose
from tests import oracle
from tests.helpers import SHIPPED, sql

VIEW = schema.classes.c.keys()
WIDE = "label,representative,one_way,locc,reason"
FAMILY = "--d", 6, "--n", 4


def rows_of(outcome):
    assert outcome.status == 0, outcome.err
    return list(csv.DictReader(StringIO(outcome.out)))


@pytest.mark.parametrize("command", ["classes", "lookup", "distinguish"])
def test_every_column_of_the_view_has_the_views_value(command, records):
    expected = sql(SHIPPED, "SELECT * FROM classes WHERE d = 5 AND n = 5 ORDER BY rank")
    Path("labels.txt").write_text("\n".join(row[0] for row in expected))
    source = ("--d", 5, "--n", 5) if command == "classes" else ("--file", "labels.txt")
    found = records(command, *source, "--columns", ",".join(VIEW))
    assert [list(row) for row in found] == [VIEW] * len(expected)
    for row, values in zip(found, expected, strict=True):
        assert list(row.values()) == pytest.approx(list(values), abs=2e-6)


def test_the_columns_are_computed_for_a_family_that_is_not_stored(db, records, monkeypatch):
    Catalog(db).build(2, 1)
    names = "label,one_way,one_way_exact,reason,detector_count,mirror_label,minimal"
    stored = records("classes", *FAMILY, "--columns", names)
    monkeypatch.setattr("catalog.locc.two_way.protocol._protocols", None)  # no column needs these
    monkeypatch.setattr("catalog.locc.two_way.ppt.ppt_solution", None)
    assert records("classes", *FAMILY, "--columns", names, "--db", db) == stored
    plain = records("classes", *FAMILY, "--columns", "one_way,difference_count", "--db", db)
    assert (plain[26]["one_way"], list(plain[26])[-1]) == (None, "exact")


def test_the_further_columns_are_about_the_users_own_set(records):
    names = "set,differences,detector,reason,label"
    (row,) = records("lookup", "X,XZ,X^2,X^3Z^2", "--d", 6, "--columns", names)
    gpms = parse_set(row["set"], 6)
    assert set(parse_set(row["differences"], 6)) == oracle.differences(gpms, 6)
    assert oracle.generated(parse_set(row["detector"], 6), 6) in oracle.detectors(gpms, 6)
    assert row["reason"] == Catalog().distinguish(gpms).reason


def test_other_commands_take_the_views_names(records):
    Path("sets.txt").write_text("S3\nS3")
    grouped = records("lookup", "--file", "sets.txt", "--group", "--columns", "label,size,count")
    assert grouped == [{"label": "6.4.3", "size": 576, "count": 2}]
    (row,) = records("threshold", "--d", 6, "--columns", "one_way_method,method")
    assert row["one_way_method"] == row["method"]


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("5 states are more than d = 4", "5 states are more than $d = 4$"),
        (
            "the detector ⟨Z^2, X^12⟩",
            r"the detector $\langle Z^{2}, X^{12}\rangle$",
        ),
        ("φ ∝ (1, −1, √2·i)", r"$\varphi \propto (1,\allowbreak -1,\allowbreak \sqrt{2}\cdot i)$"),
        ("φ ∝ √(−2cos(π/5))·|0⟩", r"$\varphi \propto \sqrt{-2\cos(\pi /5)}\cdot |0\rangle$"),
        (
            "it contains {I, Z} of class 6.4.12: by computer (even_root)",
            r"it contains $\{I,\allowbreak Z\}$ of class 6.4.12: by computer (even\_root)",
        ),
    ],
)
def test_a_reason_is_typeset(text, latex):
    assert typeset_prose(text).split() == latex.split()


def each_kind_of_reason():
    query = "SELECT min(label), max(label) FROM classes GROUP BY d, one_way_method, locc_method"
    return sorted(
        {label for row in sql(SHIPPED, query.replace("BY d,", "BY min(d, 11),")) for label in row}
    )


@pytest.mark.slow
def test_tables_of_reasons_are_plain_tex_and_fit_a_page(cli):
    Path("labels.txt").write_text("\n".join(each_kind_of_reason()))
    chosen = "--format", "latex", "--columns"
    tables = [
        cli("classes", "--d", 8, "--n", 4, *chosen, "label,representative,one_way,reason").out,
        cli("classes", "--d", 6, "--n", 5, "--minimal", *chosen, WIDE).out,
        cli(
            "distinguish", "--file", "labels.txt", "--no-ppt", *chosen, "label,reason,locc_reason"
        ).out,
    ]
    for table in tables:
        assert table.isascii()
        assert not re.search(r"[\^|]|\bX|\bZ", re.sub(r"\$.*?\$", "", table))
    if not shutil.which("pdflatex"):
        pytest.skip("pdflatex is not installed, so the tables were not compiled")
    preamble = (
        r"\documentclass{article}\usepackage{booktabs,longtable}\parindent0pt\begin{document}"
    )
    Path("paper.tex").write_text("\n".join([preamble, *tables, r"\end{document}"]))
    for _ in range(2):
        done = subprocess.run(
            ["pdflatex", "-halt-on-error", "paper"], input=b"", capture_output=True
        )
    assert (done.returncode, b"Overfull" in done.stdout) == (0, False), done.stdout.decode()


def test_a_users_text_is_never_typeset(cli):
    query = r"SELECT 'X^2 $\input x$ <b>' AS reason, 'yes' AS one_way"
    latex, html = (cli("sql", query, "--format", style).out for style in ("latex", "html"))
    assert r"X\textasciicircum{}2 \$\textbackslash{}input" in latex
    assert r"X^2 $\input x$ &lt;b&gt;" in html


def test_pairs(cli):
    pairs = "--notation", "pairs"
    row = rows_of(cli("classes", *FAMILY, *pairs, "--format", "csv"))[2]
    assert row["representative"] == "(0,0),(0,1),(0,2),(1,0)"
    assert "(0,0),(0,1),(0,2),(1,0) with d = 6" in cli("lookup", "S3", *pairs).out
    assert "(0,0),(0,1),(0,2),(1,0) with d = 6" in cli("distinguish", "S3", *pairs).out
    latex = cli("lookup", "S3", *pairs, "--format", "latex", "--columns", "set").out
    assert r"$\{(0,0), (0,1), (0,2), (1,0)\}$" in latex
    assert "(0,0),(0,1)\n" in cli("members", "I,Z", "--d", 2, *pairs).out


def test_the_command_detectors(cli, records):
    found = records("detectors", "I,Z,X", "--d", 4)
    groups = {oracle.generated(parse_set(row["detector"], 4), 4) for row in found}
    assert groups == oracle.detectors(parse_set("I,Z,X", 4), 4)
    assert {(row["detector_count"], row["difference_count"]) for row in found} == {(len(groups), 6)}
    assert "has 6 differences and 4 detectors" in cli("detectors", "I,Z,X", "--d", 4).out
    for style in ("table", "csv", "json", "jsonl", "latex", "html"):
        outcome = cli("detectors", "S30", "--format", style)
        assert "8 differences and 0 detectors" in outcome.out + outcome.err
    assert len(records("detectors", "I,X^{d/2}", "--d", 10**6, "--limit", 3)) == 3


def test_the_filters_take_a_set_that_depends_on_d(records):
    found = records("classes", "--d", "5-8", "--n", 4, "--contains", "I,Z,X^{d/2},X^{d/2}Z^{d/2}")
    assert [row["d"] for row in found] == [6, 8]
    assert found[0]["name"] == "S27"
    assert [row["name"] for row in records("classes", *FAMILY, "--minimal")] == [
        "S12",
        "S27",
        "S29",
        "S30",
    ]


# The supplement.


def by_referee(folder):
    """The folder's own checker, run where the package cannot be imported."""
    program = "import runpy, sys; sys.modules['catalog'] = None; sys.argv = ['checker.py', '.']; "
    command = [sys.executable, "-c", program + "runpy.run_path('checker.py', run_name='__main__')"]
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")


@pytest.fixture
def supplement(cli):
    outcome = cli("classes", "--d", 5, "--n", 4, "--certificates", "supplement")
    assert (outcome.status, "Wrote 8 certificates" in outcome.err) == (0, True)
    return Path("supplement")


def test_a_referee_checks_a_supplement_with_one_command(supplement, cli):
    with (supplement / "index.csv").open(encoding="utf-8") as index:
        listed = [(row["file"], row["one_way"]) for row in csv.DictReader(index)]
    query = "SELECT label || '.json', one_way FROM classes WHERE d = 5 AND n = 4 ORDER BY rank"
    assert listed == sql(SHIPPED, query)
    done = by_referee(supplement)
    assert (done.returncode, done.stdout.splitlines()[-1]) == (0, "Checked: 8. Refused: 0.")
    assert cli("verify", supplement).status == 0


def edit(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), "utf-8")


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda f: (f / "5.4.6.json").unlink(), "not in the folder"),
        (lambda f: shutil.copy(f / "5.4.1.json", f / "5.4.2.json"), "not what its row"),
        (lambda f: edit(f / "index.csv", ",no,true,", ",yes,true,"), "not what its row"),
        (lambda f: edit(f / "index.csv", ",unknown,false,", ",no,true,"), "not what its row"),
        (lambda f: edit(f / "index.csv", "5.4.6.json", ""), "not in the folder"),
        (lambda f: edit(f / "5.4.1.json", '"yes"', '"no"'), "REFUSED"),
        (lambda f: (f / "extra.json").write_text("{}"), "extra.json: REFUSED"),
        (lambda f: [each.unlink() for each in f.iterdir()], "no certificates"),
    ],
)
def test_a_damaged_supplement_is_refused(supplement, cli, damage, cause):
    damage(supplement)
    outcome = cli("verify", supplement)
    assert (outcome.status, cause in outcome.out) == (1, True)


def test_nothing_is_overwritten(supplement, refused):
    assert "not overwritten" in refused("classes", *FAMILY, "--certificates", supplement)
    assert "not a folder" in refused("classes", *FAMILY, "--certificates", supplement / "index.csv")
    assert "does not exist" in refused("classes", *FAMILY, "--certificates", "no/such")


@pytest.mark.parametrize("exists", [False, True])
def test_a_failed_run_leaves_nothing(cli, monkeypatch, exists):
    from catalog.output import supplements

    def third_fails(values, file, kind):
        file.write(b"{")
        if file.name.endswith("6.4.3.json"):
            raise OSError(28, os.strerror(28))

    if exists:
        Path("supplement").mkdir()
    monkeypatch.setattr(supplements, "write_values", third_fails)
    assert cli("classes", *FAMILY, "--certificates", "supplement").status == 2
    assert list(Path().rglob("*")) == [Path("supplement")] * exists


def test_the_rows_of_a_file_or_a_range_each_get_a_certificate(cli):
    Path("sets.csv").write_text('id,set,d\n../a,"I,Z",4\n=b,"I,X",4\nc,"I,I",4\n')
    assert cli("distinguish", "--file", "sets.csv", "--certificates", "rows").status == 2
    with Path("rows/index.csv").open(encoding="utf-8") as index:
        rows = list(csv.DictReader(index))
    assert [row["id"] for row in rows] == ["../a", "'=b"]
    sets = [json.loads(Path("rows", row["file"]).read_text())["set"] for row in rows]
    assert sets == [[[0, 0], [0, 1]], [[0, 0], [1, 0]]]
    Path("range").mkdir()
    assert cli("distinguish", "I,Z,X^{d/2}", "--d", "4-8", "--certificates", "range").status == 0
    assert len(list(Path("range").glob("*.json"))) == 3
    assert cli("verify", "rows", "range").status == 0


# One file for a co-author.


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data


def squeezed(text):
    return re.sub(r"[\s^`\u2060]", "", text)


def test_the_html_file_has_each_rows_grid_proof_and_citation_and_loads_nothing(cli):
    html = cli("classes", *FAMILY, "--format", "html").out
    page, library = Page(html), Catalog()
    assert html.isascii()
    assert sum(tag == "svg" for tag, _ in page.tags) == 31 == page.text.count("of gpm-catalog")
    assert not {"script", "link", "img", "iframe"} & {tag for tag, _ in page.tags}
    ids = {attributes.get("id") for _, attributes in page.tags}
    assert all(found["href"][1:] in ids for tag, found in page.tags if tag == "a")
    for name in ("S3", "S12", "S27", "S30"):
        verdict, terminal = library.distinguish(name), squeezed(cli("distinguish", name).out)
        for _, text in (each for section in whole_proof(verdict) for each in section.paragraphs):
            for shown in (page.text, Page(verdict._repr_html_()).text, terminal):
                assert squeezed(text) in squeezed(shown)


def test_a_users_text_stays_text_in_html(cli):
    hostile = "<script>alert(1)</script>&amp;^2"
    Path("sets.csv").write_text(f"id,set\n{hostile},S3\n")
    for command in ("lookup", "distinguish"):
        page = Page(cli(command, "--file", "sets.csv", "--format", "html").out)
        assert hostile in page.text
        assert "script" not in {tag for tag, _ in page.tags}


# The smaller faults of the output.


def test_a_verdict_has_its_name_and_says_how_to_get_the_chances(cli):
    assert cli("distinguish", "S27").out.startswith(
        "I,Z,X^3,X^3Z^3 with d = 6 is in class 6.4.27 (S27)"
    )
    for name in ("S27", "3.4.1"):
        assert "--success" in cli("distinguish", name).out
    assert re.match(r"  one-way LOCC +no", cli("lookup", "S12").out.splitlines()[2])


def test_a_no_with_no_number_says_so(cli, limit):
    limit(separable_d=0, ppt_unknowns=0, success_work=(1, 1, 1))
    Catalog("empty.sqlite").build(2, 1)
    said = cli("distinguish", "4.4.3", "--success", "--db", "empty.sqlite").out
    assert said.count("and below 1, though the proof of no gives no number") == 2


def test_progress_counts_the_sets_and_comes_at_every_step(limit):
    limit(separable_d=0, success_work=(10**6, 1, 1), reply_d=0, three_messages_d=0)
    Path("sets.txt").write_text("S3\nS30")
    said = []
    list(
        Catalog().distinguish_file("sets.txt", success=True, progress=lambda *a: said.append(a[0]))
    )
    assert len(said) > 10  # there is only one batch of starts
    assert all(what.startswith("set 2, line 2 (6.4.30): ") for what in said)


def test_a_table_has_notes_only_on_what_it_shows(cli):
    command = "distinguish", "I,Z^2,X^2,X^{d-2}Z^{d-2}", "--d", "5-8"
    assert cli(*command).err == ""
    assert "the intervals" in cli(*command, "--columns", "locc_bound").err


def test_the_html_file_begins_with_the_rows_that_fail(cli):
    text = cli("classes", "--d", 8, "--n", 4, "--format", "html").out.partition("<table>")[0]
    assert 'yes for 68; no for 1 (<a href="#row-66">8.4.66</a>)' in text
