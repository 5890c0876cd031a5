"""A class has one answer: in lookups, lists, `distinguish`, the pages, their downloads and SQL."""

import csv
import io
import re

import pytest

from catalog import Catalog
from catalog.locc.limits import Effort
from tests.helpers import SHIPPED, sql
from tests.web.browsing import client_of

YES, NO, UNKNOWN, NOT_COMPUTED = "yes", "no", "unknown", "not computed"
NUMERICAL = "yes (numerical)"
HARD_YES = "8.4.23"
"""A yes that no integer method decides."""
FORGET = "SET method = 'none', exact = 0, skipped = NULL"

pytestmark = pytest.mark.usefixtures("no_two_way_searches")


def said(one_way, exact, locc, locc_exact):
    """Both answers in a page's words. Only a yes or a no is proved, and a no always is."""
    words = {(YES, 1): YES, (YES, 0): NUMERICAL, (NO, 1): NO, (UNKNOWN, 0): UNKNOWN}
    words[None, None] = NOT_COMPUTED
    return words[one_way, exact], words[locc, locc_exact]


def in_record(record):
    return said(record.one_way, record.exact, record.locc, record.locc_exact)


def in_csv(row):
    flags = {"": None, "true": 1, "false": 0}
    exact, locc_exact = (flags[row[name].lower()] for name in ("exact", "locc_exact"))
    return said(row["one_way"] or None, exact, row["locc"] or None, locc_exact)


def marks(html):
    """The first two verdicts that are marked. In a gallery a proved one-way yes has just one."""
    found = re.findall(r'class="mark \w+">[✓≈✗?–] ([^<]*)<', html)
    return (found * 2)[0], (found * 2)[1]


def assert_one_answer(path, label, known, *, view=None, decided=None):
    """Hold everything to `known`. The view may know less, and the solvers may find more."""
    library, (d, n, rank) = Catalog(path), map(int, label.split("."))
    get, decided = client_of(library), decided or known
    (listed,) = library.classes(d, n, start=rank, limit=1)
    (clifford,) = library.classes(d, n, start=rank, limit=1, relation="clifford")
    (download, *_) = csv.DictReader(io.StringIO(get(f"/family/{d}/{n}.csv", start=rank).text))
    gallery = get(f"/family/{d}/{n}", start=rank).text.split("<li class=")[1].split("</li>")[0]
    found = {
        "lookup": in_record(library.lookup(label)),
        "list": in_record(listed),
        "Clifford list": in_record(clifford),
        "download": in_csv(download),
        "gallery": marks(gallery),
    }
    assert found == dict.fromkeys(found, known)
    assert in_record(library.distinguish(label, ppt=False)) == decided
    quick = in_record(library.distinguish(label, quick=True, ppt=False))
    page = marks(get(f"/class/{label}").text)
    for place in (0, 1):
        assert page[place] in (known[place], decided[place])
        assert page[place] != UNKNOWN or known[place] == UNKNOWN
        assert quick[place] == known[place] or known[place] == NOT_COMPUTED
    query = "SELECT one_way, one_way_exact, locc, locc_exact FROM classes WHERE label = ?"
    assert [said(*row) for row in sql(path, query, label)] == ([view] if view else [])


def labels(path, d, n, **filters):
    return [record.label for record in Catalog(path).classes(d, n, **filters)]


@pytest.mark.parametrize(
    ("label", "answers"),
    [
        ("6.4.3", (YES, YES)),
        ("6.4.30", (NO, YES)),
        ("6.4.27", (NO, UNKNOWN)),
        ("4.4.3", (NO, NO)),
        ("9.5.299", (NUMERICAL, YES)),
        ("10.5.155", (NUMERICAL, NUMERICAL)),
    ],
)
def test_classes_from_rows(label, answers, numerical_yeses):
    assert_one_answer(numerical_yeses, label, answers, view=answers)


def test_classes_from_an_index(db):
    Catalog(db).build(6, 4, index=True)
    assert_one_answer(db, "6.4.3", (YES, YES))
    assert_one_answer(db, "6.4.12", (NOT_COMPUTED, NOT_COMPUTED), decided=(NO, UNKNOWN))
    Catalog(db).build_class("S12", members=False, distinguish=True, ppt=False)
    assert_one_answer(db, "6.4.12", (NO, UNKNOWN))


def test_rows_with_no_verdicts(db):
    Catalog(db).build(4, [4, 5], members=False)
    assert_one_answer(db, "4.4.1", (YES, YES), view=(NOT_COMPUTED, NOT_COMPUTED))
    assert_one_answer(db, "4.5.1", (NO, NO), view=(NO, NO))


@pytest.mark.slow
def test_the_failing_set_of_a_threshold_and_its_neighbour():
    assert_one_answer(SHIPPED, "11.6.1665", (NO, NOT_COMPUTED), decided=(NO, UNKNOWN))
    assert_one_answer(SHIPPED, "11.6.1666", (YES, YES))


def test_a_set_that_holds_the_failing_set_of_a_threshold(db, short_searches):
    library = Catalog(db)
    library.build(6, 5, members=False)
    label = library.lookup("I,Z,Z^3,X,X^3", 6).u_label  # S12, and X
    assert library.lookup(label).one_way is None
    library.build_thresholds(6, jobs=1)
    nothing = NOT_COMPUTED, NOT_COMPUTED
    assert_one_answer(db, label, (NO, NOT_COMPUTED), view=nothing, decided=(NO, UNKNOWN))
    assert_one_answer(db, "6.5.1", (YES, YES), view=nothing)


def test_classes_from_a_census(db, limit):
    Catalog(db).build(8, 4, members=False)
    Catalog(db).build(8, 4, census=True, jobs=1)
    limit(Effort.QUICK, starts=0, weights_d=0)  # the census knows more than the quick methods find
    assert_one_answer(db, HARD_YES, (YES, YES), view=(YES, YES))
    no = NO, NOT_COMPUTED
    assert_one_answer(db, "8.4.66", no, view=no, decided=(NO, UNKNOWN))


def test_a_thorough_census_outranks_a_stored_unknown(db, limit):
    limit(starts=0, weights_d=0, few_terms_d=0, small_supports_d=0, alphabets_d=0, real_roots_d=0)
    Catalog(db).build(8, 4, members=False)
    Catalog(db).build_class(HARD_YES, members=False, distinguish=True, ppt=False)
    assert Catalog(db).lookup(HARD_YES).one_way == UNKNOWN
    Catalog(db).build(8, 4, census=True, thorough=True, jobs=1)
    assert_one_answer(db, HARD_YES, (YES, YES), view=(YES, YES))


def test_a_two_way_no_is_a_one_way_no(db, limit):
    limit(bounds_d=0, cubic_d=0, quartic_d=0, coset_subgroups=0)
    Catalog(db).build(5, 5, members=False, distinguish=True, jobs=1)
    query = "SELECT label FROM classes WHERE one_way_method = 'two_way' ORDER BY rank"
    implied = [label for (label,) in sql(db, query)]
    assert_one_answer(db, implied[0], (NO, NO), view=(NO, NO))
    assert set(implied) <= set(labels(db, 5, 5, one_way=NO))
    assert set(implied).isdisjoint(labels(db, 5, 5, one_way=UNKNOWN))
    count = len(labels(db, 5, 5, one_way=NO))
    assert f'one_way=no">{count}</a>' in client_of(Catalog(db))("/family/5/5").text


def test_a_stored_unknown_that_a_one_way_integer_method_proves(db):
    Catalog(db).build(6, 4, members=False, distinguish=True, ppt=False, jobs=1)
    query = "SELECT label, representative FROM classes WHERE one_way_method = 'small_group'"
    label, representative = sql(db, query)[0]
    change = f"UPDATE verdicts {FORGET}, one_way = 'unknown', ppt_success = NULL, evidence = '{{}}'"
    sql(db, f"{change} WHERE u_representative = ?", representative)
    assert_one_answer(db, label, (YES, YES), view=(UNKNOWN, NOT_COMPUTED))
    assert labels(db, 6, 4, one_way=UNKNOWN) == []
    assert label in labels(db, 6, 4, one_way=YES)


def test_a_stored_unknown_that_a_two_way_integer_method_proves(db):
    Catalog(db).build(4, 4, members=False, distinguish=True, ppt=False, jobs=1)
    query = "SELECT label FROM classes WHERE locc_method = 'first_move'"
    label = sql(db, query)[0][0]
    evidence = '{"effort":1,"skips":[]}'
    sql(
        db, f"UPDATE locc_verdicts {FORGET}, locc = 'unknown', bound = NULL, evidence = ?", evidence
    )
    assert_one_answer(db, label, (NO, NO), view=(NO, UNKNOWN))
    assert label in labels(db, 4, 4, locc=NO)


def test_a_list_by_two_way_verdict_uses_the_ppt_bound(db):
    Catalog(db).build(6, 6, members=False)
    (listed,) = Catalog(db).classes(6, 6, locc=NO, start=3, limit=1)
    verdict = Catalog(db).distinguish("6.6.3")
    assert (listed.label, verdict.locc_method) == ("6.6.3", "ppt")
    assert in_record(listed) == in_record(verdict) == (NO, NO)


@pytest.mark.parametrize("command", ["classes", "plot --output gallery.svg"])
def test_a_command_says_when_its_labels_cannot_be_used(cli, command):
    for d, is_noted in ((1000, True), (6, False)):
        outcome = cli(*command.split(), "--d", d, "--n", 4, "--limit", 1)
        assert (outcome.status, "cannot use these labels" in outcome.err) == (0, is_noted)
