"""--columns chooses and orders the columns of any table, and never hides a numerical yes."""

import csv
import io
import json
import re
from inspect import signature

import pytest

from catalog import Catalog
from catalog.cli import COMMANDS
from tests import published
from tests.helpers import shell_words

TABLES = [
    "lookup S3",
    "lookup I,Z,X --d 4-5",
    "lookup --file sets.txt",
    "lookup --file sets.txt --group",
    "distinguish S3",
    "distinguish --file sets.txt",
    "equivalent I,Z I,X --d 3",
    "members S31",
    "classes --d 4 --n 3",
    "count --d 4 --n 3",
    "census --d 6 --n 4",
    "threshold --d 5",
    "info",
    "info --families",
    "verify --check names",
    'sql "SELECT d, n, label FROM classes LIMIT 2"',
    "explain S3",
    "operators S3 --limit 2",
    "operators S3 --count",
    "clifford [[1,0],[1,1]] --d 3 --apply I,X",
    "local --d 3 --a 1 --b 1 --u 1 --apply I,X",
]
MARKED = "yes (numerical)"


@pytest.fixture(autouse=True)
def sets(tmp_path):
    (tmp_path / "sets.txt").write_text("S3\nS4")


def body(latex):
    """The cells of a LaTeX table, row by row."""
    lines = latex.split("\\midrule\n")[1].split("\\bottomrule")[0].splitlines()
    return [line.removesuffix(r" \\").split(" & ") for line in lines]


def test_every_command_with_a_format_has_the_option():
    for command in COMMANDS:
        parameters = signature(command).parameters
        assert ("style" in parameters) == ("columns" in parameters), command.__name__


@pytest.mark.parametrize("command", TABLES)
def test_any_columns_in_any_order_and_format(cli, records, refused, command):
    words = shell_words(command)
    full = records(*words)
    names = list(full[0])
    backwards = ",".join(reversed(names))
    chosen = records(*words, "--columns", backwards)
    assert (chosen, list(chosen[0])) == (full, names[::-1])
    for style in ("table", "latex"):
        assert cli(*words, "--columns", backwards, "--format", style).status == 0

    first = names[0]
    one = {
        style: cli(*words, "--columns", first, "--format", style).out
        for style in ("table", "jsonl", "csv", "latex")
    }
    values = [str(record[first]) for record in full]
    assert list(map(json.loads, one["jsonl"].splitlines())) == [{first: r[first]} for r in full]
    assert list(csv.reader(io.StringIO(one["csv"]))) == [[cell] for cell in [first, *values]]
    assert [line.strip() for line in one["table"].splitlines()[2:]] == values
    assert list(map(len, body(one["latex"]))) == [1] * len(full)

    message = refused(*words, "--columns", f"{first},nonsense")
    assert "'nonsense'" in message
    assert ", ".join(names) in message


def test_builds_and_checked_files_take_it(records, db):
    built = records("build", "--d", 3, "--n", 2, "--db", db, "--columns", "set_count,d")
    assert built == [{"set_count": 8, "d": 3}]
    found = records("build", "--d", 2, "--threshold", "--db", db, "--columns", "at_most")
    assert found == [{"at_most": 3}]
    assert records("verify", "absent.json", "--columns", "passed", status=1) == [{"passed": False}]


@pytest.mark.parametrize(
    ("command", "work"),
    [
        ("build --d 3 --n 2", "build"),
        ("build --d 3 --threshold", "build_thresholds"),
        ("census --d 6 --n 4", "census"),
        ("threshold --d 5", "threshold"),
        ("distinguish S3", "distinguish"),
        ("distinguish --file sets.txt", "distinguish_file"),
        ("classes --d 6 --n 4", "classes"),
        ("verify", "verify"),
    ],
)
def test_a_wrong_name_is_refused_before_the_work(refused, monkeypatch, command, work):
    monkeypatch.setattr(Catalog, work, lambda *_, **__: pytest.fail("the work began"))
    assert "'nonsense'" in refused(*command.split(), "--columns", "nonsense")


def test_a_wrong_name_is_refused_before_a_query_runs(refused):
    endless = "WITH RECURSIVE c(k) AS (SELECT 1 UNION ALL SELECT k + 1 FROM c) SELECT max(k) FROM c"
    for ending in ("", " ;\n", " -- why"):
        assert "'k'" in refused("sql", endless + ending, "--columns", "k", "--timeout", 2)


@pytest.mark.parametrize(
    ("columns", "cause"),
    [("", "empty name"), ("a,,b", "empty name"), ("a,a", "twice")],
)
def test_a_list_that_is_unclear_is_refused(refused, columns, cause):
    assert cause in refused("sql", "SELECT 1 AS a, 2 AS b", "--columns", columns)


def test_a_query_with_repeated_names_or_a_pragma_takes_it(records):
    query = "SELECT 1 AS b, 2 AS b"
    (second,) = set(records("sql", query)[0]) - {"b"}
    assert records("sql", query, "--columns", second) == [{second: 2}]
    assert records("sql", "PRAGMA table_info(classes)", "--columns", "name")[0] == {"name": "label"}


def test_table_one_has_its_sets_in_braces(cli):
    command = "classes", "--d", 6, "--n", 4, "--format", "latex"
    rows = body(cli(*command, "--columns", "name, representative").out)
    assert rows[2] == ["S3", r"$\{I, Z, Z^{2}, X\}$"]
    assert [re.sub(r"[$\\{} ]", "", row[1]) for row in rows] == published.TABLE_I


@pytest.mark.parametrize(
    ("values", "cells"),
    [
        (["I,Z,Z^2,X^12Z"], [r"$\{I, Z, Z^{2}, X^{12}Z\}$"]),
        (["I", "I,Z", "none"], [r"$\{I\}$", r"$\{I, Z\}$", "none"]),
        (["I", "X", "II", "IX,X"], ["I", "X", "II", "IX,X"]),
        (["X,X", "I,Z,", "I,Z%"], ["X,X", "I,Z,", r"I,Z\%"]),
    ],
)
def test_a_renamed_column_of_sets_is_mathematics_and_other_text_is_not(cli, values, cells):
    query = " UNION ALL ".join(f"SELECT '{value}' AS mine" for value in values)
    shown = cli("sql", query, "--format", "latex", "--columns", "mine").out
    assert body(shown) == [[cell] for cell in cells]
    assert "$" not in cli("sql", query, "--format", "latex").out


def test_an_id_stays_text_even_if_it_looks_like_a_set(cli, tmp_path):
    (tmp_path / "ids.csv").write_text('set,id\nS3,"I,Z^2"')
    shown = cli("lookup", "--file", "ids.csv", "--format", "latex", "--columns", "id,set").out
    assert body(shown) == [[r"I,Z\textasciicircum{}2", r"$\{I, Z, Z^{2}, X\}$"]]


@pytest.mark.parametrize(("rank", "numerical"), [(299, True), (1, False)])
@pytest.mark.usefixtures("numerical_yeses")
def test_a_numerical_yes_stays_marked(cli, records, tmp_path, rank, numerical):
    label = f"9.5.{rank}"
    (tmp_path / "sets.txt").write_text(label)
    for command, flag in [
        (("lookup", label), "exact"),
        (("lookup", "--file", "sets.txt"), "exact"),
        (("lookup", "--file", "sets.txt", "--group"), "exact"),
        (("distinguish", label), "exact"),
        (("distinguish", "--file", "sets.txt"), "exact"),
        (("classes", "--d", 9, "--n", 5, "--start", rank, "--limit", 1), "exact"),
        (("sql", f"SELECT * FROM classes WHERE label = '{label}'"), "one_way_exact"),
    ]:
        chosen = *command, "--columns", "one_way"
        word = MARKED if numerical else "yes"
        assert cli(*chosen).out.splitlines()[2:] == [word]
        assert body(cli(*chosen, "--format", "latex").out) == [[word]]
        assert records(*chosen) == [{"one_way": "yes", flag: not numerical}]
        as_csv = cli(*chosen, "--format", "csv")
        assert (as_csv.out.splitlines()[0], flag in as_csv.err) == (f"one_way,{flag}", True)
    chosen = "lookup", label, "--columns", "ppt_success"
    assert ("1 (numerical)" in cli(*chosen).out) == numerical
    assert records(*chosen) == [{"ppt_success": 1, "exact": not numerical}]


def test_each_verdict_is_marked_by_its_own_flag(cli, records):
    query = "SELECT 'yes' AS one_way, 1 AS exact, 'yes' AS locc, 0 AS locc_exact"
    chosen = "sql", query, "--columns", "locc,one_way"
    assert body(cli(*chosen, "--format", "latex").out) == [[MARKED, "yes"]]
    assert list(records(*chosen)[0]) == ["locc", "one_way", "locc_exact", "exact"]


@pytest.mark.usefixtures("numerical_yeses")
def test_a_count_of_yeses_says_how_many_are_numerical(cli, records):
    census = "census", "--d", 9, "--n", 5
    (full,) = records(*census)
    yeses, numerical = full["yes_count"], full["numerical_count"]
    assert numerical > 0
    assert f"{yeses} ({numerical} numerical)" in cli(*census, "--columns", "yes_count").out
    assert "(" not in cli(*census, "--columns", "yes_count,numerical_count").out
    assert records(*census, "--columns", "yes_count") == [
        {"yes_count": yeses, "numerical_count": numerical}
    ]


@pytest.mark.parametrize("style", ["table", "latex", "csv", "json"])
@pytest.mark.parametrize(
    ("selected", "column", "warned"),
    [
        ("one_way", "one_way", True),
        ("one_way AS verdict, one_way_exact", "verdict", True),
        ("ppt_success", "ppt_success", True),
        ("one_way, one_way_exact", "one_way", False),
        ("one_way, label", "label", False),
    ],
)
def test_a_query_whose_yeses_cannot_be_marked_gets_a_note(cli, style, selected, column, warned):
    query = f"SELECT {selected} FROM classes WHERE label = '9.5.299'"
    outcome = cli("sql", query, "--columns", column, "--format", style)
    assert (outcome.status, "may be numerical" in outcome.err) == (0, warned)


def test_columns_that_need_another_option_name_it(cli):
    assert "Not used: --columns" in cli("info", "--path", "--columns", "path").err


@pytest.mark.parametrize(
    ("selected", "column", "shown"),
    [
        ("'yes' one_way, 0 exact, 0.5 ppt_success", "ppt_success", "0.5"),
        ("'yes' one_way, 0 exact, NULL ppt_success", "ppt_success", "-"),
        ("'yes' one_way, 0 exact, 1.0 ppt_success", "ppt_success", "1 (numerical)"),
        ("1 one_way_exact, 7 exact", "exact", "7"),
        ("2 AS __class__", "__class__", "2"),
        ("2 AS __dict__", "__dict__", "2"),
        ("2 AS 'true'", "true", "2"),
    ],
)
def test_a_query_keeps_its_values_under_any_name(cli, selected, column, shown):
    outcome = cli("sql", f"SELECT {selected}", "--columns", column)
    assert outcome.out.splitlines()[-1].strip() == shown


@pytest.mark.parametrize("columns", ["max(d,n)", "d, max(d, n)", " padded"])
def test_a_name_that_cannot_be_chosen_is_advised_to_be_renamed(refused, columns):
    query = 'SELECT d, max(d,n), n AS " padded" FROM families'
    assert "with AS" in refused("sql", query, "--columns", columns)
    assert "unknown name 'size'" in refused("sql", query, "--columns", "size")
