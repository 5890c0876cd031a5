"""Labels by index, against labels by rows."""

import re

import pytest

from catalog import Catalog, InputError, StoreError
from catalog.surveys import summaries
from tests import published
from tests.helpers import contents, shell_words, sql, without_verdicts

INDEX = ("indexed_families", "checkpoints")


@pytest.fixture
def dense(monkeypatch):
    """Checkpoints every few classes, in many tasks, and no labels without them."""
    monkeypatch.setattr(summaries, "CHECKPOINT_STEPS", 400)
    monkeypatch.setattr("catalog.generate.orderly._TASK_WORK", 10**5)
    monkeypatch.setattr("catalog.generate.estimates._CHEAP_CLASSES", 0)


@pytest.mark.parametrize(("d", "n"), [(6, 4), (16, 4), (81, 3), (30, 3), (8, 6), (4, 16), (4, 1)])
def test_labels_by_index_equal_labels_by_rows(db, dense, d, n):
    library, stored = Catalog(db), Catalog()
    (built,) = library.build(d, n, index=True)
    rows = list(stored.classes(d, n, relation="clifford"))
    assert (built.clifford_class_count, built.changed) == (len(rows), True)
    assert library.families() == sql(db, "SELECT * FROM u_classes") == []
    near = {rank + k for (rank,) in sql(db, "SELECT rank FROM checkpoints") for k in (-1, 0, 1)}
    for row in rows:
        if int(row.label.split(".")[2]) in near or row.clifford_class_count > 1:
            found = library.lookup(row.representative)
            assert (found.clifford_label, found.source) == (row.label, "computed")
            assert library.resolve(row.label) == row.representative
            assert library.resolve(found.u_label) == found.u_representative
    for split in (False, True):
        for start in (1, 2, built.u_class_count // 2 + 1, built.u_class_count, len(rows) + 1):
            lists = [c.classes(d, n, start=start, split=split, limit=9) for c in (stored, library)]
            assert [*map(without_verdicts, lists[0])] == [*map(without_verdicts, lists[1])]
    for label in (f"{d}.{n}.0", f"{d}.{n}.{len(rows) + 1}", f"{d}.{n}.1.2", f"{d}.{n}.1.0"):
        with pytest.raises(InputError, match="no class has the label"):
            library.resolve(label)
    assert not library.build(d, n, index=True)[0].changed
    assert all(check.passed for check in library.verify(intervals=None))


def test_a_family_that_comes_from_complements(db):
    Catalog(db).build(7, 46, index=True)
    found = Catalog(db).lookup("7.46.3")
    assert (found.u_label, found.n) == ("7.46.3", 46)


@pytest.mark.parametrize(("d", "n"), [(6, 4), (81, 3), (10**6, 2), (1000, 1), (9, 5)])
def test_a_cheap_family_needs_no_index(db, d, n):
    library = Catalog(db)
    library.build(2, 1)
    for record in list(library.classes(d, n, relation="clifford"))[::7]:
        assert library.lookup(record.representative).clifford_label == record.label
        assert library.resolve(record.label) == record.representative
    assert library.lookup("S30").u_label == "6.4.30"


def test_where_there_is_no_label_the_advice_gives_one(db, cli, refused, dense):
    Catalog(db).build(2, 1)
    command = ("lookup", "I,Z,Z^2,X", "--d", 6, "--db", db)
    (advice,) = re.findall("`catalog (.*?)`", cli(*command).out)
    assert advice in refused("lookup", "6.4.3", "--db", db)
    assert advice in cli("classes", "--d", 6, "--n", 4, "--db", db).err
    assert cli(*shell_words(advice)).status == 0
    assert "class 6.4.3 " in cli(*command).out
    assert "too many to number" in refused("lookup", "1000.8.1")


def test_an_index_resumes_and_does_not_depend_on_the_cores(tmp_path, dense, monkeypatch, caplog):
    whole, broken = Catalog(tmp_path / "whole"), Catalog(tmp_path / "broken")
    whole.build(8, 6, index=True, jobs=1)
    monkeypatch.setattr("catalog.store.drafts.SAVE_SECONDS", 0)
    monkeypatch.setattr("catalog.store.drafts._WORK_PER_COMMIT", 0)

    def interrupt(what, done, total):
        if what.startswith("index") and done > total * 0.9:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        broken.build(8, 6, index=True, progress=interrupt)
    assert not any(contents(broken.path, INDEX).values())
    with caplog.at_level("INFO", "catalog"):
        (built,) = broken.build(8, 6, index=True, jobs=3)
    assert "Resuming (8, 6)" in caplog.text
    assert (built.clifford_class_count, built.u_class_count) == published.COUNTS[8, 6]
    assert contents(broken.path, INDEX) == contents(whole.path, INDEX)
    assert not list(tmp_path.glob("*.partial"))


@pytest.mark.parametrize(
    ("field", "cause"), [("sets", "standard sets"), ("clifford_classes", "Clifford")]
)
def test_an_index_whose_totals_are_wrong_is_not_stored(db, monkeypatch, field, cause):
    real = summaries.summarise
    monkeypatch.setattr(summaries, "summarise", lambda *job: real(*job)._replace(**{field: 7}))
    with pytest.raises(StoreError, match=f"7 {cause}"):
        Catalog(db).build(6, 4, index=True)
    assert (Catalog(db).indexed_families(), list(db.parent.iterdir())) == ([], [db])


def test_a_damaged_checkpoint_gives_no_label(db, dense):
    Catalog(db).build(7, 5, index=True)
    sql(db, "UPDATE checkpoints SET rank = rank + 1 WHERE rank = 1")
    with pytest.raises(StoreError, match="checksum"):
        Catalog(db).lookup("I,Z,X,XZ,X^2", 7)


def test_the_shipped_index_serves_files_sql_and_other_commands(records, tmp_path):
    (first,) = records("classes", "--d", 24, "--n", 6, "--start", 9_000_000, "--limit", 1)
    text = first["representative"]
    (tmp_path / "sets.csv").write_text(f'set,d\n"{text}",24\n24.6.9000000\n')
    assert {row["u_label"] for row in records("lookup", "--file", "sets.csv")} == {"24.6.9000000"}
    query = (
        f"SELECT u_label('{text}', 24), clifford_label('{text}', 24), labelled_set('24.6.9000000')"
    )
    assert list(Catalog().sql(query).rows) == [("24.6.9000000", "24.6.9000000.1", text)]
    assert records("equivalent", text, "24.6.9000000")[0]["equivalent"]
