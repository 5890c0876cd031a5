import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog import GpmSet, InputError, parse_set
from catalog.output.cells import text_of
from catalog.output.latex import latex_math
from tests import oracle, published
from tests.helpers import gpm_sets

TYPED = [
    line.split("\t")
    for line in (published.DATA / "notation.tsv").read_text("utf-8").splitlines()[1:]
]
CAUSES = {
    "I,X,Y": "Y is defined only for d = 2",
    "I,Z,Z^7": "Z and Z^7 are the same for d = 6",
    "I Z Z^2 X": "elements need commas",
    "U_{00},U_{01},U_{13}": "papers differ on which index",
    "I,Z^1.5": "exponents are whole numbers",
    "(0,0),(0,1,2)": "a pair has two numbers",
    "I,Z,W": ">>W<<",
}


@pytest.mark.parametrize(("d", "typed", "reading"), TYPED)
def test_sets_as_people_type_them(d, typed, reading):
    if reading.startswith("error"):
        with pytest.raises(InputError, match=re.escape(CAUSES[typed])):
            parse_set(typed, int(d))
    else:
        assert str(parse_set(typed, int(d))) == reading


@pytest.mark.parametrize(
    "typed",
    [
        "I; Z^5; X^2Z^3",
        "I | Z^5 | X^2Z^3",
        "I & Z^5 & X^2Z^3",
        "I\tZ^5\tX^2Z^3",
        "I\nZ^5\r\nX^2 Z^3\n",
        "I,\n  Z^5,\n  X^2Z^3,",
        "I、Z^5、X^2Z^3",
        "I, Z^5, and X^2Z^3.",
        "I, Z^5 and X^2Z^3",
        "[I, Z^5, X^2Z^3]",
        "(I, Z^5, X^2Z^3);",
        "['I', 'Z^5', \"X^2Z^3\"]",
        "“I,Z^5,X^2Z^3”",
        r"\mathcal{S}_{1}=\{I,Z^5,X^2Z^3\}",
        r"\(\left\{ I,\, Z^{5},\; X^{2}\,Z^{3} \right\}\)",
        r"\bigl\lbrace \mathbb{I},~\mathrm{Z}^5,\quad \hat{X}^2\mathbf Z^3 \bigr\rbrace",
        r"$I$, $Z^5$, {\rm X}$^2${\rm Z}$^3$",
        r"\openone, Z^{\dagger}, X^2\cdot Z^3",
        r"\mathbb{1}, Z^\dag, (X^4Z^3)^{-1}",
        r"I_d, Z^{\dagger 1}, X^{4\dagger} \times Z^{+3}",
        "1, Z†, (X^2Z)^3X^2",
        "Id, Z⁻¹, X²·Z³",
        "𝐼, 𝑍^−1, 𝑋2𝑍3",
        "𝟙, Z^(–1), Z^3 X^2",
        "Ｉ，Ｚ＾５，Ｘ＾２Ｚ＾３",
        "\ufeffI,\u00a0Z^5,\u2009X^2\u200bZ^3",
        "X^0Z^0, Z**-1, XZ^3X",
        "X^0, Z^11, X*X*Z*Z^2",
        "-I, iZ^5, -i X^2Z^3",
        r"\pm I, \omega^{2}Z^5, \omega_6^{-1} X^2 \omega Z^3",
        r"+I, e^{2\pi i/6} Z^5, \exp(i\pi/3)X^2Z^3",
        "I, 1j*Z^5, (-1)^2 X^2Z^3",
        "I, w^2 Z^5, ω²X²Z³",
        "I, exp(2*pi*i/3)*Z^5, ω·X^2Z^3",
        r"I_{6}, Ẑ\textsuperscript{5}, X^2Z^3 \\ \hline",
        "$$I, Z^5, X^2Z^3$$",
        "[(np.int64(0), np.int64(0)), (np.int64(0), np.int64(-1)), (2, 3)]",
        "array([[0, 0], [0, 5], [2, 3]], dtype=int32)",
        "(0,0) (0,5) (2,3)",
        "(0,0);(0,-1);(2,3)",
        "{{0, 0}, {0, 5}, {2, 3}}",
        "[0,0; 0,5; 2,3]",
        "[0 0; 0 -1; 2 3];",
        "[[0 0]\n [0 5]\n [2 3]]",
        "array([[0, 0], [0, 5], [2, 3]])",
        "0\t0\n0\t5\n2\t3",
        r"\langle 0,0\rangle, ⟨0,5⟩, <2,3>",
        r"I, (0,1)^\dagger, (2,3)",
    ],
)
def test_each_kind_of_spelling(typed):
    assert str(parse_set(typed, 6)) == "I,Z^5,X^2Z^3"


@pytest.mark.parametrize(
    ("typed", "advice"),
    [
        ("X Z", "commas"),
        ("{X^2 Z^3}", "commas"),
        ("I, Z Z^2, X", "commas"),
        ("I X, Z", "commas"),
        ("i z, x", "commas"),
        ("I, X XZ", "commas"),
        ("I, X^2\nZ^3, X", "commas"),
        ("II, XX, ZZ", "tensor product"),
        ("I, XX", "tensor product"),
        ("IX, Z", "tensor product"),
        ("I, X⊗Z", "tensor product"),
        ("I, ..., X^5", "two elements before"),
        (r"I, X, \ldots", "one after"),
        ("I, X+Z", "sum or difference"),
        ("I, Z−1", "Z^-1"),
        ("I, X 2", "Z^2"),
        ("I, 2X", "Z^2"),
        ("I, Z²3", "Z^2"),
        ("I, X'", "X^-1"),
        ("I, X^T", "whole numbers"),
        ("I, X^*", "whole numbers"),
        ("I, X^{k-1}", "whole numbers"),
        ("I, X^{1,2}", "whole numbers"),
        ("I, Z^1/2", "whole numbers"),
        ("I, Z^", "whole numbers"),
        ("I, X^2^3", "(X^2)^3"),
        ("I, X^2³", "(X^2)^3"),
        ("I, {XZ}^2", "(XZ)^2"),
        ("I, X_1", "subscript"),
        ("I, Z₂", "subscript"),
        (r"\Phi_{0,0}, \Phi_{0,1}", "which index"),
        ("W(0,1), W(1,0)", "which index"),
        ("w_{01}, w_{10}", "which index"),
        (r"I, \sigma_x", "only for d = 2"),
        (r"I, \bar{X}", "unknown symbol"),
        ("I, Χ", "GREEK CAPITAL LETTER CHI"),
        ("I, X\u202eZ", "RIGHT-TO-LEFT"),
        (r"I, \omega", "needs a GPM"),
        ("I, e^{X}Z", "not a phase"),
        (r"\langle X, Z\rangle", "generated group"),
        ("I,Z;X,XZ", "several sets"),
        ("{I,Z},{I,X}", "one set"),
        ("I,,X", "missing"),
        ("{I,Z", "never closed"),
        ("{I,Z)", "closes nothing"),
        ("0,0,0,1", "round brackets"),
        ("{0,1}", "round brackets"),
        ("[0 0 1; 0 1 0]", "two numbers"),
        ("(0,0),(0,1.5)", "two whole numbers"),
        ("(0,0),(3-1,1)", "two whole numbers"),
        ("(0,0),(0 - 1)", "two whole numbers"),
        ("I, X(0,1)", "whole element"),
        ("(0,0),-(2,2)", "(-1,-2)"),
        (r"(0,0),\omega(2,2)", "(-1,-2)"),
        (" Z^2, X^2, I$", "single quotes"),
        ("I,  Z^2$,  Z$", "single quotes"),
        (r"\cdot Z, X^2", "does not belong"),
        ("I,X^2xZ^3", "times sign"),
        ("S3", "a name or label"),
        ("6.4.3", "a name or label"),
        ("", "empty"),
        (r"\{\}", "empty"),
        ("(" * 17 + "I" + ")" * 17, "16 deep"),
        ("I,Z^" + "9" * 5000, "30 digits"),
        ("I," + " " * 70_000 + "Z", "65,536 characters"),
        (",".join(["I"] * 257), "at most 256"),
    ],
    ids=lambda value: ascii(value[:24]),
)
def test_what_is_ambiguous_is_refused_with_advice(typed, advice):
    with pytest.raises(InputError, match=re.escape(advice)):
        parse_set(typed, 6)


@given(gpm_sets([2, 6, 81, 10**6], (1, 8)))
def test_everything_printed_reads_back(gpms):
    pairs = np.array(gpms.elements)
    for text in (str(gpms), latex_math(gpms), text_of(gpms.elements), str(pairs), repr(pairs)):
        assert parse_set(text, gpms.d) == gpms


FRAGMENTS = [*"IXZYiwej12-+^*_,;(){}[] \n'†ω²=.$\\", "^{", r"\omega", r"\sigma", "exp", "and", "Id"]


@settings(max_examples=3000)
@given(st.lists(st.sampled_from(FRAGMENTS), max_size=9).map("".join))
@pytest.mark.slow
def test_any_text_is_read_or_refused(text):
    try:
        gpms = parse_set(text, 7)
    except InputError:
        return
    assert parse_set(str(gpms), 7) == gpms


@given(gpm_sets([2, 3, 4, 7, 12]), st.floats(0, 7))
def test_pairs_arrays_and_matrices(gpms, angle):
    d, matrices = gpms.d, [np.exp(1j * angle) * oracle.gpm(gpm, gpms.d) for gpm in gpms]
    assert parse_set(matrices) == parse_set(np.array(matrices), d) == gpms
    assert parse_set([matrix.tolist() for matrix in matrices]) == gpms
    assert parse_set(np.array(gpms.elements, np.uint8), d) == gpms
    assert parse_set(map(str, gpms), d) == parse_set(set(gpms), d) == gpms


@pytest.mark.parametrize(
    ("value", "d", "cause"),
    [
        ([np.eye(3), np.eye(4)], None, "element 2 has d = 4, not 3"),
        ([np.eye(3)], 6, "d = 3, not 6"),
        (GpmSet(5, [(0, 0)]), 6, "d = 5, not 6"),
        ([np.eye(3), 2 * np.eye(3)], None, "element 2 is not a GPM"),
        ([np.eye(3)[::-1]], None, "not a GPM"),
        ([np.diag([1, 1, -1])], None, "not a GPM"),
        ([np.full((2, 2), np.nan)], None, "not a GPM"),
        ([np.ones((2, 3))], None, "square"),
        ([np.eye(3), -np.eye(3)], None, "both I"),
        (np.eye(3), 3, "pair"),
        (np.array([[0.0, 1.5]]), 3, "whole number"),
        ([(0, 0), (0, 1)], None, "dimension is missing"),
        ((0, 1), 3, "pair"),
        (["I,Z"], 3, "one GPM"),
        (b"I,Z", 3, "not bytes"),
        (7, 3, "not int"),
    ],
)
def test_bad_python_values(value, d, cause):
    with pytest.raises(InputError, match=cause):
        parse_set(value, d)
