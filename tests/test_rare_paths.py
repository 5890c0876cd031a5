"""Refusals and fallbacks that no ordinary use reaches."""

import json
import sys
from io import BytesIO

import numpy as np
import pytest

import catalog
from catalog import Catalog, InputError, StoreError
from catalog.build import plans
from catalog.compatibility import skips_by_key, skips_in_text
from catalog.locc.ppt_value import PptValue
from catalog.locc.skips import PPT_PROGRAM, REASON_WORDS, Reason, skipped_text
from tests.helpers import script_holds, sql


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: catalog.to_frame([7]), "not int"),
        (lambda: catalog.group_by_class([7]), "not int"),
        (lambda: catalog.plot_classes(Catalog().classes(9, 5)), "at most 300"),
        (lambda: catalog.CliffordOperator(5, [1, 0]), "two rows"),
        (lambda: Catalog().distinguish("S3", quick=True, thorough=True), "either"),
        (lambda: Catalog().distinguish("S30").measurement(), "no measurement"),
        (lambda: Catalog().distinguish("I,X", 300).measurement(), "use phi"),
        (lambda: Catalog().build([], 3), "no value"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_a_witness_is_saved_to_an_open_file(tmp_path):
    file = BytesIO()
    catalog.witness(catalog.equivalent("I,X", "I,Z", 3)).save(file)
    assert np.load(BytesIO(file.getvalue()))["U"].shape == (3, 3)


def test_latex_has_matrices_and_lists_of_gpms(cli):
    assert r"\begin{array}" in cli("operators", "I,X", "--d", 2, "--format", "latex").out


def test_a_terminal_gets_a_progress_bar(cli, monkeypatch):
    from catalog.cli import console

    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setenv("FORCE_COLOR", "1")
    with console.progress_shown() as progress:
        progress.due, progress.live = 0, True
        progress("counting", 1, 4)
        assert progress.bar.tasks[0].percentage == 25


def test_a_missing_row_is_damage_and_not_a_new_label(db):
    Catalog(db).build(6, 4, members=False)
    sql(db, "DELETE FROM u_classes WHERE rank = 3")
    for text in ("6.4.3", "S3"):
        with pytest.raises(StoreError, match="missing"):
            Catalog(db).lookup(text)


def test_the_classes_that_split_in_a_family_without_labels(db):
    Catalog(db).build(2, 1)
    listed = [(r.label, r.size) for r in Catalog(db).classes(16, 6, split=True)]
    assert listed == [(r.label, r.size) for r in Catalog().classes(16, 6, split=True)] != []
    assert list(Catalog(db).classes(17, 6, split=True)) == []


def test_verdicts_that_the_disk_cannot_hold_are_refused(db, monkeypatch):
    Catalog(db).build(4, 4)
    monkeypatch.setattr(plans, "_free_bytes", lambda path: 1000)
    with pytest.raises(InputError, match="10 verdicts need"):
        Catalog(db).build(4, 4, distinguish=True)


def test_a_census_draft_of_version_0_2_resumes(db, monkeypatch):
    monkeypatch.setattr("catalog.generate.orderly._TASK_WORK", 10**5)
    monkeypatch.setattr("catalog.store.drafts.SAVE_SECONDS", 0)
    monkeypatch.setattr("catalog.store.drafts._WORK_PER_COMMIT", 0)

    def interrupt(what, done, total):
        if done > total // 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        Catalog(db).build(8, 5, census=True, jobs=1, progress=interrupt)
    (draft,) = db.parent.glob("*.partial")
    assert json.loads(sql(draft, "SELECT survey FROM progress")[0][0])["proved"] > 0
    sql(draft, "UPDATE progress SET survey = json_remove(survey, '$.proved')")
    Catalog(db).build(8, 5, census=True, jobs=1)
    assert Catalog(db).census(8, 5) == Catalog().census(8, 5)


@pytest.mark.parametrize(
    "text",
    [
        "moments, a longer search, which --thorough runs",
        "words of another release; the PPT program, which `distinguish` runs on request",
    ],
)
def test_the_skipped_text_of_an_old_row_survives(text):
    assert skipped_text(skips_by_key(skips_in_text(text, REASON_WORDS))) == text


def test_merging_keeps_the_latest_reason_for_a_missing_ppt_value():
    old, new = PptValue(missing=Reason.NOT_REQUESTED), PptValue(missing=Reason.SOLVER_FAILED)
    assert old.combined(new, "no").skips == ((PPT_PROGRAM, Reason.SOLVER_FAILED),)


def test_a_set_past_the_limits_says_so():
    verdict = Catalog().distinguish(Catalog().threshold(32).witness)
    assert verdict.skipped == "the PPT program, as n d^2 is above 4,096"
    assert script_holds(verdict.certificate())
