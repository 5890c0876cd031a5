"""Results for other programs, and questions about many sets."""

import json
import pickle
from dataclasses import asdict, replace
from io import BytesIO
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy.io import loadmat

import catalog
from catalog import Catalog, InputError, to_frame
from catalog.query import answers
from tests import oracle, published

SETS = (
    'id,set,d\na,"I,Z,Z^2,X",6\nb,S30,\n,"X,XZ,XZ^2,X^2",6\nbad,"I,W",6\nd,"Z,Z^3,X^2Z,X^2Z^3",6\n'
)


def test_a_witness_for_matlab(cli, tmp_path):
    command = ("equivalent", "I,Z^2,X^2", "I,Z^2,X^6", "--d", 16, "--witness")
    assert cli(*command, "w.MAT").status == cli(*command, "w.json").status == 0
    w = loadmat(tmp_path / "w.MAT")
    for a, b in zip(w["A_pairs"].astype(int), w["B_pairs"].astype(int), strict=True):
        assert oracle.proportional(w["U"] @ oracle.gpm(a, 16) @ w["V"], oracle.gpm(b, 16))
    assert np.allclose(
        np.array(json.loads((tmp_path / "w.json").read_text())["U"]) @ [1, 1j], w["U"]
    )


def test_certificates_for_matlab(cli):
    cli("distinguish", "I,Z^3,X^3", "--d", 6, "--certificate", "yes.mat")
    yes = loadmat("yes.mat")
    assert (yes["one_way"].item(), yes["phi"].shape, yes["d"].dtype) == ("yes", (6, 1), float)
    assert oracle.distinguishes(yes["alice"], yes["set"].astype(int), 6)
    for label in ("S12", "S30", "5.5.17", "7.6.500"):
        assert cli("distinguish", label, "--certificate", "no.mat").status == 0
        fields = {name for name in loadmat("no.mat") if not name.startswith("__")}
        assert fields == set(Catalog().distinguish(label).certificate())


def test_an_ending_that_names_another_format_is_refused(refused, cli):
    assert ".mat" in refused("distinguish", "S3", "--certificate", "c.xlsx")
    assert ".npz" in refused("equivalent", "S3", "S3", "--witness", "w.npy")
    assert cli("distinguish", "S3", "--certificate", "proof.6.4").status == 0


def test_frames_are_flat_with_sets_as_text():
    library = Catalog()
    classes = to_frame(library.classes(6, 4))
    assert list(classes.representative) == published.TABLE_I
    assert classes.groupby("one_way")["size"].sum().sum() == 6545
    rows = to_frame(library.lookup_file(BytesIO(SETS.encode())))
    assert list(rows.u_size.dropna()) == [576, 24, 576, 24]
    assert (rows.u_size.dtype, rows.error.count()) == ("Int64", 1)
    big = catalog.count(32, 100)
    assert to_frame([big]).clifford_class_count[0] == big.clifford_class_count
    assert to_frame(library.sql("SELECT 1 AS a, NULL AS b")).to_dict("list") == {
        "a": [1],
        "b": [None],
    }
    streams = [library.thresholds(), catalog.members("I,X", 2), catalog.local_operators("X", 2)]
    streams += [
        library.distinguish("S30"),
        [catalog.classify("I,X", 3)],
        [catalog.equivalent("I", "X", 2)],
    ]
    for frame in map(to_frame, streams):
        values = [value for column in frame.values.tolist() for value in column]
        assert values
        assert not any(isinstance(value, tuple | dict | catalog.GpmSet) for value in values)
    assert to_frame([]).empty


def test_records_are_what_they_were():
    found = Catalog().lookup("S3")
    assert asdict(found)["set"] == {"d": 6, "elements": ((0, 0), (0, 1), (0, 2), (1, 0))}
    lookup, verdict, error, info = pickle.loads(
        (published.DATA / "records_0_1.pickle").read_bytes()
    )
    found = replace(found, exact=None, locc=None, locc_exact=None)  # the pickle has no such fields
    assert (lookup, verdict.certificate()["one_way"], verdict.ppt_bound) == (found, "no", None)
    assert (type(error), info.family_count > 0) == (InputError, True)


def test_a_notebook_shows_a_table_and_the_grid():
    for record in (Catalog().lookup("S30"), Catalog().distinguish("S30")):
        card = ElementTree.fromstring(record._repr_html_())
        assert "6.4.30" in "".join(card.itertext())
        dots = card.findall(".//{*}circle")
        assert [(dot.get("cx"), dot.get("cy")) for dot in dots] == [
            ("0", "3"),
            ("2", "5"),
            ("2", "3"),
        ]


def test_grouping(records, tmp_path):
    (tmp_path / "sets.csv").write_text(SETS)
    groups = records("lookup", "--file", "sets.csv", "--group", status=2)
    assert [(g["u_label"], g["ids"], g["count"]) for g in groups] == [
        ("6.4.3", ["a", "4"], 2),
        ("6.4.30", ["b", "d"], 2),
    ]
    with pytest.raises(InputError, match="line 5"):
        catalog.group_by_class(Catalog().lookup_file("sets.csv"))


def test_a_file_is_decided_once_for_each_class(records, tmp_path, monkeypatch):
    (tmp_path / "sets.csv").write_text(SETS)
    asked, real = [], answers.stored_verdict
    monkeypatch.setattr(answers, "stored_verdict", lambda *a: asked.append(a) or real(*a))
    rows = records("distinguish", "--file", "sets.csv", status=2)
    assert [(row["id"], row["one_way"]) for row in rows] == [
        ("a", "yes"),
        ("b", "no"),
        (None, "yes"),
        ("d", "no"),
    ]
    one_way = [gpms for _, question, gpms in asked if question == "one_way"]
    assert (len(one_way), rows[3]["set"]) == (2, "Z,Z^3,X^2Z,X^2Z^3")


def test_ranges_of_d(records, cli, tmp_path):
    assert [row["d"] for row in records("lookup", "I,Z,Z^4", "--d", "2-6,9")] == [5, 6, 9]
    assert "Leaving out d = 2-4" in cli("lookup", "I,Z,Z^4", "--d", "2-6").err
    labels = [row["label"] for row in records("classes", "--d", "2-3", "--n", "2-3")]
    assert labels == ["2.2.1", "2.3.1", "3.2.1", "3.3.1", "3.3.2"]
    assert len(records("classes", "--d", "2-9", "--n", 3, "--limit", 4)) == 4
    (tmp_path / "sets.csv").write_text('set,d\n"I,Z",\n"I,X",9\n')
    assert [row["d"] for row in records("lookup", "--file", "sets.csv", "--d", "4-5")] == [4, 5, 9]


def test_galleries_show_verdicts():
    panels = catalog.plot_classes(Catalog().classes(6, 4)).axes
    noes = [k for k, axes in enumerate(panels, 1) if "one-way: NO" in axes.get_xlabel()]
    assert noes == [12, 27, 29, 30]
    (panel,) = catalog.plot_classes(Catalog().classes(40, 4, limit=1)).axes
    assert panel.get_xlabel().endswith("yes")
