"""A protocol in words is read back, as a reader would, and played on dense states."""

import re
import subprocess
import sys
from collections import namedtuple
from fractions import Fraction
from functools import cache
from itertools import product
from math import gcd
from random import Random

import numpy as np
import pytest

from catalog import Catalog, GpmSet, checker
from catalog.algebra.gpm import Gpm
from catalog.algebra.linear import AffineMap, inverse, transform
from catalog.algebra.linear import product as matrix_product
from catalog.locc.check import check
from catalog.locc.maps import pulled_back
from catalog.locc.methods import METHODS, TWO_WAY
from catalog.locc.narration import narrated, narrated_lower_end
from catalog.locc.one_way.weights import _as_cosines, _as_surd
from catalog.locc.verdicts import protocol_in_words
from catalog.output.summaries import verdict_summary
from tests import oracle
from tests.helpers import moved
from tests.locc.reading import (
    GPM,
    any_eigenvector,
    eigenspaces,
    matrices,
    new_basis,
    number,
    point,
    read_phi,
    said,
)

Turn = namedtuple("Turn", "party operators after")


def columns(text):
    found = re.findall(r"\((.*?)\)", text)
    return np.array([[number(entry) for entry in each.split(", ")] for each in found], complex).T


def naming(party, vectors):
    """Measure in a basis that has these vectors, which are given by the place of their state."""
    vectors = {k: v / size for k, v in vectors.items() if (size := np.linalg.norm(v)) > 1e-6}
    if not vectors:
        return 0
    left, _, right = np.linalg.svd(np.array(list(vectors.values())).T)
    basis = np.hstack([left[:, : len(right)] @ right, left[:, len(right) :]])
    return Turn(party, list(basis.conj().T[:, None]), [*vectors, *[0] * len(left)].__getitem__)


def split_effect(effect, left):
    """The columns of an F with F·F† = E, for which F†·V·V′†·F has the diagonal 0."""
    sizes, axes = np.linalg.eigh(effect)
    assert sizes.min() > -1e-12
    f = axes[:, sizes > 1e-9] * np.sqrt(sizes[sizes > 1e-9])
    if len(left) == 2 and f.shape[1] == 2:
        m = f.conj().T @ left[0] @ left[1].conj().T @ f
        paulis = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])
        bloch = np.array([np.trace(pauli @ m) for pauli in paulis])
        axis = np.linalg.svd([bloch.real, bloch.imag])[2][-1]
        f = f @ np.linalg.eigh(np.tensordot(axis, paulis, 1))[1]
    return list(f.T)


def read_ending(texts, d, places, random):
    """The protocol of a method's paragraphs. `places` has the place of each state, by its name."""
    text, unit = " ".join(texts), np.eye(d)
    states = {place: oracle.gpm(point(name), d) for name, place in places.items()}
    every = [oracle.gpm(v, d) for v in product(range(d), repeat=2)]
    if found := re.search(r"\|e⟩ be any unit eigenvector of (.*?)\.", text):
        e = any_eigenvector(matrices(found[1], d), unit, random)

    def ket(term):
        return oracle.gpm(point(term), d) @ e

    if "Vφ" in text:
        if found := re.search(r"φ = Σ (\S+)ʲ\|e⟩/√(\d+), for j from 0 to (\d+)", text):
            step = oracle.gpm(point(found[1]), d)
            terms = [np.linalg.matrix_power(step, j) @ e for j in range(int(found[3]) + 1)]
            phi = sum(terms) / int(found[2]) ** 0.5
        elif "with p =" in text:
            terms = re.findall(r"(\S*)\|e⟩ with p = (.*?)[;.]", text)
            phi = sum(number(p) ** 0.5 * ket(name) for name, p in terms)
            phi /= np.linalg.norm(phi) if "scaled to length 1" in text else 1
        elif found := re.search(r"Let φ be (.*?), scaled to length 1", text):
            phi = read_phi(f"{found[1]}, where {text.partition('Let φ be')[0]}", d, random)
        else:
            phi = columns(said(r"within 0.00001 of (\(.*?\))", text))[:, 0]
            assert abs(np.linalg.norm(phi) - 1) < 1e-5
            phi /= np.linalg.norm(phi)
        scale = int(said(r"Vφ/√(\d+)", text)) ** 0.5

        def bob(k):
            last = naming("bob", {place: w @ phi for place, w in states.items()})
            return Turn("bob", [every[k].conj().T], lambda _: last)

        return Turn("alice", [(v @ phi)[None] / scale for v in every], bob)

    given = said(r"R have the columns (.*?)\.", text)
    if "effects" in text:
        basis = new_basis(text, unit, random) if "new basis" in text else unit
        r, vectors = basis @ columns(given), []
        for line in texts:
            if found := re.fullmatch(r"(.*): c = (\S+), M is rows? (.*), and C has (.*)", line):
                c = columns(found[4])
                m = c[[int(row) for row in re.findall(r"\d+", found[3])]]
                effect = number(found[2]) * basis @ c @ np.linalg.inv(m) @ (basis @ c).conj().T
                left = re.findall(GPM, found[1])
                seen = {n for n, k in places.items() if abs(effect @ states[k] @ r).max() > 1e-9}
                assert seen == set(left)
                vectors += split_effect(effect, [states[places[name]] @ r for name in left])
    else:
        r = np.array([ket(name) for name in re.findall(r"(\S*)\|e⟩", given)]).T
        group = {(0, 0)}
        for s, t in map(point, re.findall(GPM, said("generated by (.*?), and u", text))):
            group = {((x + k * s) % d, (y + k * t) % d) for x, y in group for k in range(d)}
        us = [
            sum(
                float(Fraction(q or 1)) ** 0.5 * ket(name)
                for q, name in re.findall(r"(?:√\((\S+)\) )?(\S*)\|e⟩", u)
            )
            for u in said(r"each of these: (.*?)\.", text).split(";")
        ]
        scale = int(said(r"Gu/√(\d+)", text)) ** 0.5
        vectors = [oracle.gpm(g, d) @ u / scale for g in group for u in us]

    def alice(k):
        held = {place: (r.conj().T @ w.conj().T @ vectors[k]).conj() for place, w in states.items()}
        return naming("alice", held)

    scale = int(said(r"ᵀ/√(\d+)", text)) ** 0.5
    return Turn(
        "alice",
        [(v @ r).T / scale for v in every],
        lambda k: Turn("bob", [b.conj()[None] @ every[k].conj().T for b in vectors], alice),
    )


def read_stage(paragraphs, d, places, random, space):
    """The protocol from its first paragraph on. Alice's results so far have left `space`."""
    (depth, text), *later = paragraphs
    ends = [k for k, (other, _) in enumerate(later) if other <= depth]
    later = later[: min(ends, default=len(later))]
    if "has become" in text:
        basis, undo = new_basis(text, space, random), np.eye(d)
        assert basis.shape == space.shape
        if found := re.search(r"applies the inverse of (\S+)\.", text):
            undo = oracle.gpm(point(found[1]), d).conj().T
        new = {b: places[a] for a, b in re.findall(f"({GPM}) has become ({GPM})", text)}
        rest = read_ending([each for _, each in later], basis.shape[1], new, random)
        into, outside = basis.conj().T, np.eye(d) - basis @ basis.conj().T
        alice = Turn("alice", [into.conj(), outside.conj()], [rest, 0].__getitem__)
        return Turn("bob", [into @ undo, outside @ undo], [alice, 0].__getitem__)
    gpms = matrices(said(r"Bob measures (.*?)(?: and Alice|\.)", text), d)
    results = [([], np.eye(d))]
    for gpm in gpms:
        results = [
            ([*values, value], own @ inner)
            for values, own in results
            for value, inner in eigenspaces(own.conj().T @ gpm @ own)
        ]
    projectors = [own @ own.conj().T for _, own in results]

    def after(alices, bobs):
        ratios = np.divide(results[bobs][0], results[alices][0])
        k = tuple(round(np.angle(ratio) * d / 2 / np.pi) % d for ratio in ratios)
        case = f"k = {k if len(k) > 1 else k[0]}"
        if found := re.search(f"{re.escape(case)} names ({GPM})", text):
            return places[found[1]]
        for place, (other, each) in enumerate(later):
            if other == depth + 1 and each.startswith(f"If {case},"):
                left, sizes, _ = np.linalg.svd(projectors[alices] @ space, full_matrices=False)
                return read_stage(later[place:], d, places, random, left[:, sizes > 0.5])
        return -1

    return Turn(
        "alice",
        [each.T for each in projectors],
        lambda alices: Turn("bob", projectors, lambda bobs: after(alices, bobs)),
    )


def read(paragraphs, gpms, random):
    key, *rest = [(depth, " ".join(text.split())) for depth, text in paragraphs]
    assert key[1].startswith("Write W for the state")
    places = {str(gpm): place for place, gpm in enumerate(gpms)}
    if "At each step" in key[1]:
        return read_stage(rest, gpms.d, places, random, np.eye(gpms.d))
    return read_ending([text for _, text in rest], gpms.d, places, random)


def success(paragraphs, gpms, random):
    return oracle.play(read(paragraphs, gpms, random), gpms.elements, gpms.d, random)


EXACT = {
    "commuting": ("I,Z^3,Z^6,X^3", 9),
    "small_group": ("I,Z^3,Z^6,X^6", 12),
    "weights": ("8.5.27", None),
    "weights, of cosines": ("I,Z,X^3,X^3Z,X^6Z^3", 9),
    "root": ("10.4.106", None),
    "even_root": ("10.5.155", None),
    "exact_reply": ("S12", None),
    "pair_reply": ("S29", None),
    "pair_reply, of S30": ("S30", None),
    "reduction": ("I,Z,Z^2,X,X^2Z,X^4Z^5", 8),
}


@cache
def example(name):
    verdict = Catalog().distinguish(*EXACT[name], ppt=False)
    evidence = verdict._own_evidence()
    assert evidence["method"] == name.split(",")[0]
    return evidence, verdict.set


def disguised(evidence, gpms, random, sign):
    """Another set, with a map that may twist it. With the sign −1 it is a mirror image."""
    d, (x, y) = gpms.d, gpms.elements[0]
    order = oracle.commutator_order([(s - x, t - y) for s, t in gpms], d)
    u = random.choice([u for u in range(d) if gcd(u, d) == 1 and (u - sign) % order == 0])
    turns = [((random.randrange(d), 1), (-1, 0)) for _ in range(4)]
    matrix = matrix_product(d, *turns[:2], ((u, 0), (0, 1)), *turns[2:])
    move = AffineMap(d, matrix, Gpm(random.randrange(d), random.randrange(d)))
    unshifted = [(s - move.shift.s, t - move.shift.t) for s, t in gpms]
    found = pulled_back(evidence, move), GpmSet(d, transform(inverse(matrix, d), unshifted, d))
    assert check(TWO_WAY, *found)
    return found


def as_part(evidence, gpms, p):
    """A set in p times the dimension, which a reduction splits into this one and a lone state."""
    whole = GpmSet(p * gpms.d, [(0, 1), *((p * s + 1, t) for s, t in gpms)])
    return {"method": "reduction", "prime": p, "line": [0, 1], "parts": [evidence]}, whole


def printed(verdict):
    """The paragraphs of a verdict, once it is seen that the command prints just those."""
    text = "\n".join(verdict_summary(verdict))
    lines = text.split("The protocol:")[1] if "The protocol:" in text else text.split("\n\n")[2]
    lines = lines.split("\n\n")[0]
    paragraphs = protocol_in_words(verdict)
    assert lines.split() == " ".join(text for _, text in paragraphs).split()
    assert max(map(len, lines.splitlines())) <= 80
    return paragraphs


def test_every_method_of_yes_has_words():
    silent = {m.name for m in METHODS if m.answer == "yes" and m.file and not m.file().words}
    assert silent == {"detector", "reduction"}  # narration.py tells these


@pytest.mark.parametrize("name", EXACT)
def test_the_printed_protocol_names_every_state(name):
    random, (_, gpms) = Random(name), example(name)
    for member in (gpms, moved(gpms, gpms.d, random)):
        paragraphs = printed(Catalog().distinguish(member, ppt=False))
        assert success(paragraphs, member, random) > 1 - 1e-9


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("name", EXACT)
def test_a_map_or_a_mirror_image_is_undone(name, sign):
    random = Random(name)
    for _ in range(3):
        evidence, gpms = disguised(*example(name), random, sign)
        assert success(narrated(evidence, gpms), gpms, random) > 1 - 1e-9


@pytest.mark.slow
@pytest.mark.parametrize("primes", [[2], [3], [2, 2]])
@pytest.mark.parametrize("name", EXACT)
def test_a_reduction_may_end_in_any_method(name, primes):
    random = Random(f"{name} {primes}")
    found = disguised(*example(name), random, random.choice([1, -1]))
    for p in primes:
        found = disguised(*as_part(*found, p), random, random.choice([1, -1]))
    assert success(narrated(*found), found[1], random) > 1 - 1e-9


def test_irrational_weights_survive_a_twist():
    # The differences commute, so every unit is a determinant. But 2cos(2πu/5) may be negative.
    gpms, random = GpmSet(5, [(0, 0), (0, 1)]), Random(0)
    evidence = {"method": "weights", "subgroup": [[5, 0], [0, 1]]}
    evidence |= {"cosets": [[0, 0], [2, 0], [3, 0]], "weights": [[0, 0, -2], [1, 0, 0], [1, 0, 0]]}
    for _ in range(12):
        found = disguised(evidence, gpms, random, 1)
        paragraphs = narrated(*found)
        assert "with p = √5/5;" in " ".join(paragraphs[1][1].split())
        assert success(paragraphs, found[1], random) > 1 - 1e-9


def test_exact_weights_have_the_values_of_their_cosines():
    random, surds = Random(0), 0
    for d in [5, 7, 8, 9, 10, 12, 16, 24] * 8:
        row, rest = ([random.randint(-3, 3) for _ in range(d)] for _ in range(2))
        total, cosines = [4 * d, *rest[1:]], np.cos(2 * np.pi * np.arange(d) / d)
        assert number(_as_cosines(row, d)) == pytest.approx(row @ cosines)
        if surd := _as_surd(row, total, d):
            surds += 1
            assert number(surd) == pytest.approx((row @ cosines) / (total @ cosines), abs=1e-12)
    assert surds >= 20


@pytest.mark.parametrize(("d", "stated"), [(32, 1e-5), (checker.MAX_D, 1e-4)])
def test_the_stated_distance_to_a_root_follows_from_the_checkers_margin(d, stated):
    printing = (2 * d) ** 0.5 * 0.5e-6 if d <= 32 else 0
    assert (1e-11 + checker.rounding(d, 2)) ** 0.5 + printing < stated


def sizes_in_words(paragraphs):
    text = " ".join(" ".join(each for _, each in paragraphs).split())
    assert all(part in text for part in ("is numerical", "in the certificate"))
    turns = re.findall(r"(\w+) measures with (\d+) outcomes, each of rank (\d+)", text)
    assert int(said(r"has (\d) message", text)) == len(turns)
    return turns, said(r"(\w+) measures, and names", text)


@pytest.mark.parametrize(
    ("name", "d", "success"),
    [
        ("I,Z^2,X^2,X^6Z^6", 8, False),
        pytest.param("4.4.3", None, True, marks=pytest.mark.slow),
        pytest.param("S27", None, True, marks=pytest.mark.slow),
    ],
)
def test_a_numerical_protocol_has_the_turns_that_are_printed(name, d, success, limit):
    limit(success_work=(10**8, 5 * 10**8, 10**9), separable_d=4)
    verdict = Catalog().distinguish(name, d, success=success)
    turns, last = sizes_in_words(printed(verdict))
    turn = verdict.protocol()
    for party, outcomes, kept in turns:
        assert (turn.party, len(turn.operators[0])) == (party.lower(), int(kept))
        assert len(turn.operators) - int(outcomes) in (0, 1)
        turn = turn.after(0)
    assert turn.party == last.lower()
    assert isinstance(turn.after(0), int)


def test_a_numerical_part_gives_its_own_turns():
    verdict = Catalog().distinguish("I,Z^2,X^2,X^6Z^6", 8)
    paragraphs = narrated(*as_part(verdict._own_evidence(), verdict.set, 2))
    assert sizes_in_words(paragraphs) == sizes_in_words(printed(verdict))
    assert "Bell states of dimension 8" in paragraphs[2][1]


def test_a_subset_reaches_the_lower_end_that_is_printed():
    random = Random(0)
    gpms = moved(GpmSet(3, [(0, 0), (0, 1), (0, 2), (1, 0), (2, 2)]), 3, random)
    assert not protocol_in_words(Catalog().distinguish(gpms))
    (_, opening), *rest = printed(Catalog().distinguish(gpms, success=True))
    assert "lower end, 0.6. It names 3 of the 5 states" in opening
    chances = oracle.chances(read(rest, gpms, random), gpms.elements, 3)
    assert sorted(chances) == pytest.approx([0, 0, 1, 1, 1])


def test_a_large_subset_is_given_by_a_rule():
    d, subset = 37, [[s, 0] for s in range(37)]
    gpms = GpmSet(d, [*map(tuple, subset), (0, 1)])
    proof = {"method": "detector", "subgroup": [[1, 5], [0, d]]}
    paragraphs = narrated_lower_end(
        {"method": "subset", "subset": subset, "proof": proof}, gpms, 0.9
    )
    text = " ".join(paragraphs[-1][1].split())
    measured = point(said(r"Bob measures (\S+)\.", text))
    rule = re.sub(r"(\d)([st])", r"\1*\2", said("gives k = (.*?),", text).replace("−", "-"))
    for s, t in [(0, 1), (2, 0)]:
        assert eval(rule, {"s": s, "t": t}) % d == oracle.eigenvalue_ratio((s, t), measured, d)


def test_a_long_vector_is_left_to_the_certificate():
    gpms = GpmSet(10**6, [(0, 0), (0, 1), (1, 0)])
    text = " ".join(each for _, each in narrated({"method": "root", "phi": None}, gpms))
    assert "The certificate has the entries of φ" in text
    assert len(text) < 1000


def test_integer_methods_are_told_without_numpy():
    script = """if True:
        import sys
        from catalog import GpmSet
        from catalog.locc.narration import narrated
        gpms = GpmSet(16, [(0, 0), (0, 4), (8, 0), (1, 0), (3, 0)])
        parts = [{"method": "commuting"}, {"method": "detector", "subgroup": [[8, 0], [0, 1]]}]
        found = narrated({"method": "reduction", "prime": 2, "line": [0, 1], "parts": parts}, gpms)
        print(len(found), "numpy" in sys.modules)
    """
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert done.stdout.split() == ["7", "False"]
