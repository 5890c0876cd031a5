"""The intervals for the chance of success: their values, their certificates and their protocols."""

import json
import re
from functools import cache
from io import BytesIO
from random import Random

import numpy as np
import pytest

from catalog import Catalog, GpmSet, InputError, checker
from catalog.locc.limits import LIMITS, Effort
from catalog.locc.one_way.separable import _projection
from catalog.locc.two_way.protocol import best_protocol
from catalog.locc.two_way.separable import moment_layout
from tests import oracle
from tests.checker.test_alterations import altered, wrong_forms
from tests.helpers import ROOT, SHIPPED, limited, script_holds, sql
from tests.locc.test_two_way import disguised

ENDS = ("one_way_success", "one_way_bound", "locc_success", "locc_bound")

# What a separate floating-point program reached with one, two and three messages. Three of the
# first values have closed forms.
REACHED = {
    "4.4.3": ((6 + 2**0.5) / 8, 0.92677, 0.92677),
    "5.4.6": (0.94135, 0.95967, 0.96038),
    "5.4.7": (0.97967, 0.99055, 0.99661),
    "S12": (0.99497, 1),
    "S27": ((79 + 6 * 6**0.5) / 100, 0.97296, 0.98132),
    "S29": ((6 + 3**0.5) / 8, 1),
    "S30": (0.96670, 1),
    "7.5.113": (0.98997, 0.99794, 1),
}


@cache
def briefly(label, separable_d=5):
    """A disguised member's intervals, from a short search."""
    with limited(success_work=(10**8,) * 3, separable_d=separable_d):
        return Catalog().distinguish(disguised(label, None), success=True)


@pytest.mark.parametrize("label", REACHED)
@pytest.mark.slow
def test_the_default_search_reaches_the_known_values(label):
    gpms, works = Catalog().resolve(label), LIMITS[Effort.DEFAULT].success_work
    for messages, value in enumerate(REACHED[label], 1):
        evidence = best_protocol(gpms, messages, works[messages - 1], value - 9e-5).evidence()
        assert checker.check_success(evidence, "locc", gpms.d, gpms.elements) > value - 1e-4


def test_the_ends_meet_for_four_states_with_d_three_and_four(cli):
    assert [getattr(briefly("3.4.1"), end) for end in ENDS] == [0.75] * 4
    assert "exactly 0.75; the two ends meet" in cli("distinguish", "3.4.1", "--success").out
    found, best = briefly("4.4.3"), (6 + 2**0.5) / 8
    assert best - 1e-6 < found.one_way_success <= best <= found.one_way_bound < best + 2e-6
    assert found.locc_bound < 0.9589 < found.ppt_bound


@pytest.mark.slow
def test_a_reply_is_proved_to_help_for_s27(cli, limit):
    limit(success_work=(10**8, 5 * 10**8, 10**8))
    said = " ".join(cli("distinguish", "S27", "--success", "--certificate", "c.json").out.split())
    assert "one message from 0.936969 to 0.953" in said
    assert ("a reply proved to help" in said, "two ends meet" in said) == (True, False)
    assert "so a reply is proved to help" in cli("verify", "c.json").out


@pytest.mark.parametrize("label", ["3.4.1", "4.4.3", "5.4.6", "5.4.7", "2.3.1", "7.6.357", "4.5.9"])
def test_the_protocol_reaches_the_lower_end_on_dense_states(label):
    found = briefly(label)
    chances = oracle.chances(found.protocol(), found.set.elements, found.d, Random(0))
    assert found.locc_success - 1e-12 <= np.mean(chances) <= (found.locc_bound or 1) + 1e-12
    assert np.mean(chances) < found.locc_success + 2e-6


@pytest.mark.parametrize("label", ["3.4.1", "4.4.3", "5.4.6", "5.4.7", "S3", "S30", "10.5.155"])
def test_a_claim_that_is_a_millionth_too_good_is_refused(label):
    found = briefly(label)
    certificate = json.loads(json.dumps(found.certificate()))
    assert [certificate.get(end) for end in ENDS] == [getattr(found, end) for end in ENDS]
    assert script_holds(certificate)
    for end in ENDS:
        better = round(certificate.get(end, 1) + (1e-6 if "success" in end else -1e-6), 6)
        assert not script_holds(certificate | {end: better})
        assert not script_holds(certificate | {end: float("nan")})


def test_a_protocol_with_a_reply_is_no_lower_end_for_one_message():
    certificate = briefly("5.4.7").certificate()
    moved = {"one_way_success": certificate["locc_success"]}
    moved["one_way_success_proof"] = certificate["locc_success_proof"]
    with pytest.raises(checker.Refused, match="Bob replies"):
        checker.shown(certificate | moved)
    swapped = {"locc_bound": 0.99, "locc_bound_proof": certificate["one_way_bound_proof"]}
    assert not script_holds(certificate | swapped)


def test_operators_that_are_too_large_gain_nothing():
    found = briefly("5.4.7")
    evidence = found.certificate()["locc_success_proof"]
    for depth, turn in enumerate(evidence["turns"]):
        turns = [*evidence["turns"]]
        turns[depth] = turn | {"isometries": (1.01 * np.array(turn["isometries"])).tolist()}
        reached = checker.check_success(evidence | {"turns": turns}, "locc", 5, found.set.elements)
        assert 0.9 < reached <= found.locc_success


@pytest.mark.parametrize("end", ["one_way_success", "one_way_bound"])
def test_no_alteration_passes_the_optimum(end):
    """For 4.4.3 both ends are (6 + √2)/8, so better ones would be false."""
    certificate, random, name = briefly("4.4.3").certificate(), Random(end), f"{end}_proof"
    assert not any(script_holds(certificate | {name: e}) for e in wrong_forms(certificate[name]))
    false = {"one_way_success": 0.926777, "one_way_bound": 0.926776}[end]
    for _ in range(100):
        assert not script_holds(
            certificate | {end: false, name: altered(certificate[name], random)}
        )


@pytest.mark.parametrize("d", [3, 4, 6])
def test_a_one_way_measurement_meets_the_bounds_equations(d):
    """If a real measurement broke one, the bound could be false."""
    random, layout = np.random.default_rng(d), moment_layout(d, 2)
    a = random.normal(size=(d, 2)) @ [1, 1j]
    bob, total = np.linalg.qr(random.normal(size=(2 * d, d, 2)) @ [1, 1j])[0], 0
    for shift in range(d):
        for b in bob:
            x, y = np.roll(a, shift), np.roll(b, shift)
            m = np.array([x[j] * x[k] * y[(j + k) % d].conj() for j, k in layout.monomials])
            total = total + np.outer(m, m.conj()).ravel()
    assert _projection(layout) @ total == pytest.approx(total)


@pytest.mark.slow
def test_no_lower_end_passes_any_stored_upper_end():
    query = """SELECT d, u_representative, min(coalesce(bound, 1), coalesce(ppt_success, 1) + 1e-6)
        FROM verdicts AS v LEFT JOIN locc_verdicts USING (d, u_representative)
        WHERE d <= 6 AND v.n <= 6 AND (bound < 1 OR ppt_success < 1)"""
    rows = sql(SHIPPED, query)
    for d, text, upper in Random(0).sample(rows, 30):
        gpms = Catalog().resolve(text, d)
        for messages in (1, 2):
            evidence = best_protocol(gpms, messages, 1).evidence()
            lower = checker.check_success(evidence, "locc", d, gpms.elements)
            assert 1 / gpms.n < lower <= min(upper, d / gpms.n)


@pytest.mark.parametrize("ending", ["npz", "mat"])
@pytest.mark.parametrize("label", ["3.4.1", "5.4.7"])
def test_the_intervals_survive_each_format(label, ending, cli, tmp_path):
    from catalog.cli.certificates import write_certificate

    write_certificate(found := briefly(label), tmp_path / f"c.{ending}")
    outcome = cli("verify", f"c.{ending}")
    assert (outcome.status, f"from {found.locc_success} to" in outcome.out) == (0, True), outcome


def test_without_the_option_there_is_only_what_the_verdicts_give():
    ends = {
        label: [getattr(Catalog().distinguish(label), end) for end in ENDS]
        for label in ("S3", "7.6.357", "3.4.1", "9.6.73")
    }
    assert ends == {
        "S3": [1, 1, 1, None],
        "7.6.357": [None, None, None, None],
        "3.4.1": [None, 0.75, None, 0.75],
        "9.6.73": [None, None, 0.999999, None],
    }
    assert "locc_success" not in Catalog().distinguish("S30").certificate()
    with pytest.raises(InputError, match="success=True"):
        Catalog().distinguish("S27").protocol()


def test_past_the_limits_there_is_still_an_interval_and_it_says_what_was_left_out():
    random = Random(0)
    gpms = GpmSet(101, [divmod(code, 101) for code in random.sample(range(101**2), 90)])
    found = Catalog().distinguish(gpms, success=True, quick=True)
    assert (found.one_way, found.locc, found.one_way_bound) == ("unknown", "unknown", 1)
    best = max(len({(t - c * s) % 101 for s, t in gpms}) for c in range(101))
    assert found.one_way_success == found.locc_success >= best / 90 - 1e-6
    for title in ("one message", "replies", "three messages", "the bound for one", "too large"):
        assert title in found.success_skipped
    assert script_holds(found.certificate())


def test_the_search_can_settle_an_unknown(db, short_searches, monkeypatch, limit):
    limit(reply_programs=0)
    monkeypatch.setattr("catalog.locc.two_way.protocol._perfect", lambda *_: ())
    Catalog(db).build(97, 1)
    assert Catalog(db).distinguish("I,Z^2,X^2,X^6Z^6", 8, ppt=False).locc == "unknown"
    found = Catalog(db).distinguish("I,Z^2,X^2,X^6Z^6", 8, ppt=False, success=True)
    assert (found.locc, found.locc_exact, found.locc_success) == ("yes", False, 0.999999)
    assert script_holds(found.certificate())


@pytest.mark.parametrize("style", ["table", "csv", "json", "jsonl", "latex"])
def test_every_format_has_both_intervals(style, cli, tmp_path):
    (tmp_path / "sets.txt").write_text("3.4.1\n")
    for given in (["3.4.1"], ["--file", "sets.txt"]):
        assert cli("distinguish", *given, "--success", "--format", style).out.count("0.75") >= 2
    (row,) = Catalog().distinguish_file(BytesIO(b"3.4.1"), success=True)
    assert row.verdict.one_way_success == 0.75


def test_a_long_search_shows_its_progress():
    steps = []
    best_protocol(Catalog().resolve("S27"), 1, 10**8, progress=lambda *step: steps.append(step))
    assert len(steps) > 1
    assert all(0 < done <= total for _, done, total in steps)


def test_the_manuals_table_has_the_nine_classes_and_the_known_values():
    page = (ROOT / "docs" / "success.md").read_text("utf-8")
    rows = re.findall(r"(?m)^\| (\d\.4\.\d+).*` \| ([\d.]+).* \| ([\d.]+).* \| \w+ \|$", page)
    assert not re.search(r"` \| [\d.]+ to 1 \|", page)  # each is a one-way no
    noes = [each.label for d in (4, 5, 6) for each in Catalog().classes(d, 4, one_way="no")]
    assert [row[0] for row in rows] == noes
    lower_ends = {label: (float(one), float(any_number)) for label, one, any_number in rows}
    for name in REACHED.keys() - {"7.5.113"}:
        one, any_number = lower_ends[Catalog().lookup(name).u_label]
        assert (one > REACHED[name][0] - 1e-4, any_number > REACHED[name][-1] - 1e-4) == (
            True,
            True,
        )
