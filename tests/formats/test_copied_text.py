"""Text that was copied from a PDF, a web page or another program's screen."""

import re
from functools import reduce

import numpy as np
import pytest

from catalog import Catalog, InputError, parse_set
from tests import oracle

FROM_A_PDF = "{I, Z62 , Z64 , X62 Z6 }"


@pytest.mark.parametrize(
    ("text", "d"),
    [
        (FROM_A_PDF, 6),
        ("{I, Z26 , Z46 , X26Z6}", 6),
        ("I, 𝑍62, 𝑋6", 6),
        ("I, z62, X", 6),
        ("I, (X62Z)^2", 6),
        ("X6, Z", 6),
        ("X, Z6†", 6),
        ("I, Z1211, X123", 12),
        ("I, X22", 2),
        (FROM_A_PDF, 5),
        (FROM_A_PDF, 9),
    ],
    ids=ascii,
)
def test_a_subscript_is_not_part_of_the_exponent(text, d):
    for given in (text, text.strip("{}").replace(" ", "").split(",")):
        with pytest.raises(InputError, match="ambiguous.*subscript.*caret"):
            parse_set(given, d)


def test_the_advice_on_subscripts_leads_to_the_set():
    with pytest.raises(InputError, match=re.escape("or Z^2 with the subscript 6")):
        Catalog().lookup_dimensions(FROM_A_PDF)
    assert Catalog().lookup("{I, Z^2 , Z^4 , X^2 Z }", 6).u_label == "6.4.25"


@pytest.mark.parametrize(
    ("text", "d"),
    [("X00,X01,X10,X23", 6), ("X10,X11,X23", 6), ("Z01,Z10", 20), ("X11,X12,X21", 3), ("X110", 12)],
)
def test_two_subscripts_are_no_exponent(text, d):
    with pytest.raises(InputError, match="two subscripts.*which index"):
        parse_set(text, d)


def test_two_subscripts_are_shown_as_pairs():
    with pytest.raises(InputError, match=re.escape('"(0,0),(0,1),(1,0),(2,3)"')):
        parse_set("X00,X01,X10,X23", 6)


@pytest.mark.parametrize(
    ("text", "d", "reading"),
    [
        ("I,X2Z3,Z7", 6, "I,Z,X^2Z^3"),
        ("X0Z0,X6Z1", 6, "I,Z"),
        ("I,Z^62,X^{26},X^01", 6, "I,Z^2,X,X^2"),
        ("I,Z19", 6, "I,Z"),
        ("I,X10,X11Z12", 16, "I,X^10,X^11Z^12"),
        (FROM_A_PDF, 100, "I,Z^62,Z^64,X^62Z^6"),
        ("{1, Z, X . Z}", 6, "I,Z,XZ"),
        ("{1, X.X.Z, X^3.Z^2, (X.Z)^2 . Z, X^-1 .\n Z}", 6, "I,X^2Z,X^2Z^3,X^3Z^2,X^5Z"),
    ],
)
def test_what_has_one_meaning_is_read(text, d, reading):
    assert str(parse_set(text, d)) == reading


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("{I, Z, X 3 , X 3 Z 3 }", "superscript"),
        ("I, X 1 Z 1", "superscript"),
        ("I, Z6²", "subscript"),
        ("I, Z6 2", "superscript"),
        ("I, (XZ)2", "superscript"),
        ("𝐼\n,\n𝑋\n3\n𝑍\n3", "superscript"),
        ("        3   3  3\n[1, Z, X , X *Z ]", "line above"),
        ("⎡       3   3  3⎤\n⎣1, Z, X , X ⋅Z ⎦", "line above"),
        ("I, X. Z", "dot is read only"),
        ("I.X, Z", "dot is read only"),
        ("I, X.^2", "dot is read only"),
        ("{1, MatrixPower[X, 2] . Z}", "function MatrixPower"),
        ("['I,Z', 'I,X']", "list of several sets"),
        ("{{I, Z}, {I, X}}", "list of several sets"),
    ],
    ids=ascii,
)
def test_a_refusal_names_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_set(text, 6)


def states_on_two_qubits():
    """I⊗I, X⊗X, Y⊗X and Z⊗X: with Alice's qubits first, and as products of Bell pairs."""
    words = [[(0, 0), (0, 0)], [(1, 0), (1, 0)], [(1, 1), (1, 0)], [(0, 1), (1, 0)]]
    matrices = [reduce(np.kron, [oracle.gpm(point, 2) for point in word]) for word in words]
    kets = [matrix.T.ravel() / 2 for matrix in matrices]
    products = [reduce(np.kron, [oracle.bell(point, 2) for point in word]) for word in words]
    return [matrices, kets, np.array(kets), products, [np.outer(ket, ket.conj()) for ket in kets]]


@pytest.mark.parametrize(
    "given",
    [
        "I⊗I,X⊗X,Y⊗X,Z⊗X",
        r"\sigma_0\otimes\sigma_0, \sigma_1\otimes\sigma_1",
        r"{X \[CircleTimes] X}",
        "[kron(I, I), kron(X, X)]",
        "{KroneckerProduct[X, X]}",
        "II,XX,YX,ZX",
        "X0X1,Z0Z1",
        "(0,0,0,0),(1,0,1,0)",
        *states_on_two_qubits(),
    ],
    ids=lambda given: ascii(given) if isinstance(given, str) else "array",
)
def test_several_qudits_are_said_not_to_be_covered(given):
    with pytest.raises(InputError, match=r"several qudits \(lattice states\) are not covered"):
        parse_set(given, 4)


def test_a_state_that_is_just_wrong_is_not_called_a_lattice_state():
    for ket in (np.arange(16.0), np.zeros(16), np.eye(3)[::-1].ravel()):
        with pytest.raises(InputError, match="not a Bell state, to within 1e-06$"):
            parse_set([ket])
