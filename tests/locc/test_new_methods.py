"""Adding a method is safe: stored verdicts get it, and older files stay honest."""

import json
import subprocess
import sys
from dataclasses import replace
from itertools import count

import numpy as np
import pytest

from catalog import Catalog, StoreError, checker
from catalog.locc import decide
from catalog.locc.limits import Effort
from catalog.locc.methods import METHODS, ONE_WAY, TWO_WAY, Method, methods_for, record_name
from catalog.locc.numerics.polar import polar
from tests.helpers import ROOT, script_holds, sql, with_methods, without_methods

pytestmark = pytest.mark.usefixtures("short_searches")


def build(db, name):
    gpms = Catalog().resolve(name)
    return Catalog(db).build_class(gpms, members=False, distinguish=True, ppt=False)


@pytest.fixture
def runs(monkeypatch):
    """The key of each method that is run on a whole set with d = 6, in order."""
    keys, proposals = [], decide.proposals

    def noted(method, problem):
        if problem.gpms.d == 6 and not (method.in_integers or method.instant):
            keys.append(method.key)
        return proposals(method, problem)

    monkeypatch.setattr(decide, "proposals", noted)
    return keys


@pytest.mark.parametrize(
    ("name", "new", "query"),
    [
        ("S30", "pair_reply", "SELECT locc, exact FROM locc_verdicts"),
        ("5.5.17", "first_move", "SELECT locc, exact FROM locc_verdicts"),
        ("S12", "moments", "SELECT one_way, exact FROM verdicts"),
    ],
)
def test_a_stored_verdict_gets_a_new_method_at_the_next_build(db, limit, name, new, query):
    limit(separable_d=0, three_messages_d=0)
    with without_methods(new):
        build(db, name)
        assert sql(db, query)[0][1] == 0
    right = Catalog().distinguish(name)
    read = Catalog(db).distinguish(right.set, ppt=False)
    assert (read.one_way, read.exact, read.locc, read.locc_exact) == (
        (right.one_way, True, right.locc, True)
    )
    assert all(check.passed for check in Catalog(db).verify())
    assert build(db, name).changed
    assert sql(db, query) == [(right.locc if "locc" in query else right.one_way, 1)]
    assert not build(db, name).changed


def test_a_stored_verdict_gets_only_what_it_has_not_had(db, limit, runs):
    limit(separable_d=0)
    with without_methods("exact_reply"):
        build(db, "S27")
    runs.clear()
    assert build(db, "S27").changed
    assert runs == ["reduction/one_way", "exact_reply", "reduction/replies"]
    ((evidence, skipped),) = sql(db, "SELECT evidence, skipped FROM locc_verdicts")
    assert {"exact_reply", "pair_reply"} < json.loads(evidence)["tried"].keys()
    assert skipped == "the separable bound, a longer search for a reply, which --thorough runs"
    assert not build(db, "S27").changed


def test_a_raised_limit_makes_a_verdict_due(db, limit):
    limit(cubic_d=0, quartic_d=0)
    build(db, "S12")
    assert sql(db, "SELECT one_way FROM verdicts") == [("unknown",)]
    limit(cubic_d=6)
    assert build(db, "S12").changed
    assert sql(db, "SELECT one_way, method FROM verdicts") == [("no", "moments")]


def test_a_row_that_lists_no_methods_has_had_those_of_its_release(db, limit, runs):
    limit(separable_d=0)
    build(db, "S27")
    old = '{"effort":1,"skips":[["protocols of three messages","needs_thorough"]]}'
    sql(db, "UPDATE locc_verdicts SET evidence = ?", old)
    runs.clear()
    assert build(db, "S27").changed
    assert runs == ["reduction/one_way", "reduction/replies", "protocol/3"]


def test_an_unknown_that_lists_a_method_which_decides_it_is_damaged(db):
    build(db, "5.5.17")
    forged = "locc = 'unknown', method = 'none', exact = 0, evidence = ?"
    sql(db, f"UPDATE locc_verdicts SET {forged}", '{"effort":1,"tried":{"first_move":1}}')
    with pytest.raises(StoreError, match="an integer method decides it"):
        Catalog(db).distinguish(Catalog().resolve("5.5.17"), ppt=False)


def test_a_census_gets_a_new_method_at_the_next_build(db):
    with without_methods("moments"):
        Catalog(db).build(6, 4, census=True, jobs=1)
    assert Catalog(db).census(6, 4).unknown_count == 1
    assert Catalog(db).build(6, 4, census=True, jobs=1)[0].changed
    assert Catalog(db).census(6, 4) == Catalog().census(6, 4)
    assert all(check.passed for check in Catalog(db).verify())
    assert not Catalog(db).build(6, 4, census=True, jobs=1)[0].changed


def test_a_threshold_gets_a_new_method_at_the_next_build(db, short_searches):
    with with_methods(m for m in METHODS if m.answer == "no" or m.name == "detector"):
        (before,) = Catalog(db).build_thresholds(9, largest_n=5, jobs=1)
    assert (before.at_least, before.basis) == (5, "five_states")  # its census left a class open
    (after,) = Catalog(db).build_thresholds(9, largest_n=5, jobs=1)
    assert (after.at_least, after.basis) == (5, "census")


def test_rewording_every_title_changes_no_verdict(db, limit):
    limit(separable_d=0, three_messages_d=0)
    library, reworded = Catalog(db), [replace(m, title=m.title.upper() + "!") for m in METHODS]
    library.build(97, 1)
    with with_methods(reworded):
        found = library.distinguish("S30", ppt=False)
        assert (found.one_way, found.locc, found.locc_exact) == ("no", "yes", True)
        assert library.distinguish("S27").locc_skipped.startswith("THE SEPARABLE BOUND!, ")


def test_a_selection_by_title_or_of_nothing_fails():
    with pytest.raises(TypeError, match="text to show"):
        methods_for(TWO_WAY, title="replies")
    with pytest.raises(LookupError, match="no method"):
        methods_for(ONE_WAY, key="moments/5")


def test_each_row_has_a_key_of_its_own():
    keys = [(method.question, method.key) for method in METHODS]
    assert len(set(keys)) == len(keys)
    assert not any("+" in key or key.endswith("longer") for _, key in keys)


@pytest.mark.parametrize("method", METHODS, ids=lambda method: f"{method.question} {method.key}")
def test_each_row_agrees_with_its_file_and_the_checker(method):
    assert not method.solver or callable(method.solver())
    assert method.title or method.in_integers or method.instant or not method.decides
    one_way = {"yes": checker.YES, "no": checker.NO}
    assert (
        method.name in (one_way if method.question == ONE_WAY else checker.TWO_WAY)[method.answer]
    )
    if method.question == TWO_WAY:
        assert checker.LOCC_METHODS.get(method.name, method.name) == record_name(TWO_WAY, method)
    if method.answer == "yes":
        (file,) = {m.file() for m in methods_for(method.question, name=method.name) if m.file}
        assert hasattr(file, "vector" if method.question == ONE_WAY else "protocol")


@pytest.mark.parametrize("name", ["my_protocol", "my_reply", "mine"])
def test_a_new_two_way_method_may_have_any_name(db, monkeypatch, name):
    (pairs,) = methods_for(TWO_WAY, name="pair_reply")

    def solve(problem):
        return (evidence | {"method": name} for evidence in pairs.solver()(problem))

    monkeypatch.setitem(checker.TWO_WAY["yes"], name, checker.pair_reply)
    row = Method(TWO_WAY, name, "yes", lambda: solve, "my method", file=pairs.file)
    with with_methods(row if method is pairs else method for method in METHODS):
        build(db, "S30")
        verdict = Catalog(db).distinguish("S30", ppt=False)
        assert (verdict.locc_method, verdict.locc_source) == (name, "catalog")
        assert f"two-way LOCC: yes, proved by {name}" in checker.shown(verdict.certificate())


@pytest.mark.slow
def test_mypy_follows_a_row_into_its_file(tmp_path):
    pytest.importorskip("mypy")
    source = ROOT / "catalog" / "locc" / "one_way" / "weights.py"
    wrong = source.read_text("utf-8").replace("setting: Setting) -> list[str]", "x: int) -> str")
    (tmp_path / "wrong.py").write_text(wrong, "utf-8")
    command = ["--shadow-file", source.relative_to(ROOT), tmp_path / "wrong.py"]
    command += ["--cache-dir", tmp_path, "--follow-imports=silent", "catalog/locc/methods.py"]
    done = subprocess.run([sys.executable, "-m", "mypy", *command], cwd=ROOT, capture_output=True)
    assert b"methods.py" in done.stdout
    assert b'Argument "file" to "Method"' in done.stdout


def failing(function, calls):
    """The function, but with a LinAlgError at each of these calls."""
    counter = count()

    def call(*arguments, **options):
        if next(counter) in calls:
            raise np.linalg.LinAlgError("it did not converge")
        return function(*arguments, **options)

    return call


@pytest.mark.parametrize("function", ["svd", "solve", "eigh", "eigvalsh", "qr"])
def test_a_factorisation_that_fails_ends_in_an_answer(db, monkeypatch, limit, function):
    limit(success_work=(10**6,) * 3, reply_work=10**6, starts=4, reply_programs=3, quartic_d=0)
    Catalog(db).build(97, 1)
    monkeypatch.setattr(np.linalg, function, failing(getattr(np.linalg, function), range(10**9)))
    found = Catalog(db).distinguish("I,Z,Z^2,X^2", 4, success=True)
    monkeypatch.undo()
    assert 0.5 <= found.locc_success < 1
    assert script_holds(found.certificate())
    limit(separable_d=0)
    monkeypatch.setattr(np.linalg, function, failing(getattr(np.linalg, function), range(10**9)))
    found = Catalog(db).distinguish("I,Z,X,X^3Z^4", 5)
    assert (found.one_way in ("no", "unknown"), found.locc) == (True, "unknown")


def test_the_search_goes_on_after_a_start_that_fails(monkeypatch):
    gpms = Catalog().resolve("I,Z^2,X^2,X^6Z^6", 8)
    monkeypatch.setattr("catalog.locc.numerics.polar.polar", failing(polar, [0]))
    found = decide.decide_by(methods_for(TWO_WAY, key="protocol/2"), gpms, Effort.THOROUGH)
    assert (found.answer, found.skips) == ("yes", ())
