"""The worked examples of arXiv:2303.13304v3."""

from itertools import combinations

import pytest

from catalog import (
    CliffordOperator,
    InputError,
    LocalCliffordOperator,
    equivalent,
    explain,
    parse_set,
    witness,
)
from tests import oracle, published


def test_lemma_2_in_dimension_72():
    twist = LocalCliffordOperator.diagonal(72, 6, 12, u=5)
    assert (twist((6, 0)), twist((0, 12)), twist.clifford()) == ((30, 0), (0, 12), None)
    unitary = twist.unitary()
    for before, after in [((6, 0), (30, 0)), ((0, 12), (0, 12))]:
        conjugate = unitary @ oracle.gpm(before, 72) @ unitary.conj().T
        assert oracle.proportional(conjugate, oracle.gpm(after, 72))


def test_the_third_condition_is_needed_in_dimension_72():
    matrix = [[2, 4], [11, 5]]
    conditions = LocalCliffordOperator.conditions(72, 6, 12, matrix)
    assert [condition.holds for condition in conditions] == [True, True, False]
    with pytest.raises(InputError, match="condition 3"):
        LocalCliffordOperator(72, 6, 12, matrix)


@pytest.mark.parametrize(
    ("d", "factors", "before", "after"),
    [
        (12, [[[1, -1], [2, -1]]], "X^2Z^2,Z^3,X^4Z^8,X^6", "Z^2,X^9Z^9,X^8,X^6"),
        (12, [[[1, 3], [1, 4]]], "X^9Z,Z^2,X^8,X^6", "Z,X^6Z^8,X^8Z^8,X^6Z^6"),
        # Example 2 prints Z^25 for Z^45.
        (
            81,
            [[[2, 0], [-1, 41]], [[2, -1], [-1, 1]]],
            "X^2Z^4,X^3,X^9Z^18,Z^6",
            "Z,X^12Z^33,Z^45,X^69Z^9",
        ),
        (15, [[[2, -5], [1, -2]], [[1, -1], [1, 0]]], "X^6Z^6,Z^5,X^5Z^5", "Z^3,X^5Z^10,X^5Z^5"),
        (15, [[[2, -5], [1, -2]]], "Z^3,X^5Z,X^5Z^2", "Z,X^5Z^3,Z^9"),
    ],
)
def test_the_printed_matrices_of_examples_1_to_3(d, factors, before, after):
    operator = CliffordOperator(d, factors[0])
    for factor in factors[1:]:
        operator @= CliffordOperator(d, factor)
    assert operator.apply(before) == parse_set(after, d)
    assert operator.inverse().apply(after) == parse_set(before, d)


@pytest.mark.parametrize(
    ("text", "d", "steps", "a", "b", "modulus"),
    [
        ("X^2Z^2,Z^3,X^4Z^8,X^6", 12, 2, 2, 1, 6),
        ("X^2Z^4,X^3,X^9Z^18,Z^6", 81, 1, 3, 1, 27),
        ("X^6Z^6,Z^5,X^5Z^5", 15, 2, 5, 1, 3),
    ],
)
def test_the_decompositions_of_examples_1_to_3(text, d, steps, a, b, modulus):
    found = explain(text, d)
    assert (len(found.steps), found.a, found.b) == (steps, a, b)
    assert found.conditions[1] == f"u1 v2 - u2 v1 = 1 (mod {modulus})"


def test_example_4_the_sets_of_table_one_are_inequivalent():
    assert not any(equivalent(*pair, 6) for pair in combinations(published.TABLE_I, 2))


@pytest.mark.parametrize(
    ("matrix", "image", "clifford"),
    [
        ([[26, 26], [1, 0]], "I,X^78,X^78Z^3", True),
        ([[0, 1], [26, 26]], "I,Z^78,X^3Z^78", True),
        ([[26, 26], [18, 26]], "I,X^78Z^54,X^78Z^78", False),
    ],
)
def test_example_5_in_dimension_81(matrix, image, clifford):
    operator = LocalCliffordOperator(81, 3, 3, matrix)
    assert operator.apply("I,X^3,Z^3") == parse_set(image, 81)
    assert (operator.clifford() is not None) == clifford
    assert bool(equivalent("I,X^3,Z^3", image, 81, relation="clifford")) == clifford
    proof = witness(equivalent("I,X^3,Z^3", image, 81))
    for a, b in proof.pairs:
        assert oracle.proportional(proof.U @ oracle.gpm(a, 81) @ proof.V, oracle.gpm(b, 81))
