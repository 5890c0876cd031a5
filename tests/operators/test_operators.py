from itertools import product
from math import gcd

import numpy as np
import pytest
from hypothesis import example, given, settings

from catalog import (
    CliffordOperator,
    InputError,
    LocalCliffordOperator,
    explain,
    local_operators,
    members,
    parse_set,
)
from tests import oracle
from tests.helpers import gpm_sets


def conjugates_as(unitary, operator, points, d):
    return all(
        oracle.proportional(
            unitary @ oracle.gpm(x, d) @ unitary.conj().T, oracle.gpm(operator(x), d)
        )
        for x in points
    )


@pytest.mark.parametrize("d", [2, 9, 12, 30])
def test_lemma_1_reduces_every_gpm(d):
    for s, t in product(range(d), repeat=2):
        assert CliffordOperator.reducing((s, t), d)((s, t)) == (0, gcd(s, t, d) % d)


@pytest.mark.parametrize("d", [2, 3, 4, 6])
def test_every_clifford_operator_has_its_unitary(d):
    for matrix in oracle.matrices(d, d):
        operator = CliffordOperator(d, matrix)
        assert conjugates_as(operator.unitary(), operator, [(1, 0), (0, 1)], d)


@pytest.mark.parametrize(
    ("d", "a", "b"), [(8, 2, 2), (9, 3, 3), (12, 4, 6), (16, 2, 4), (18, 6, 9), (6, 6, 2)]
)
def test_local_operators_are_those_of_theorem_1(d, a, b):
    pair, allowed = [(a % d, 0), (0, b)], set(oracle.theorem_1(d, a, b))
    by_clifford = {
        tuple(map(tuple, x)) for x in (pair @ oracle.matrices(d, d).transpose(0, 2, 1) % d).tolist()
    }
    for u1, u2, v1, v2 in product(range(d // a), range(d // b), repeat=2):
        matrix = (u1, u2), (v1, v2)
        conditions = LocalCliffordOperator.conditions(d, a, b, matrix)
        assert all(condition.holds for condition in conditions) == (matrix in allowed)
    for matrix in allowed:
        operator = LocalCliffordOperator(d, a, b, matrix)
        alike = operator.clifford()
        assert (alike is not None) == (tuple(map(operator, pair)) in by_clifford)
        assert alike is None or list(map(alike, pair)) == list(map(operator, pair))
        assert conjugates_as(operator.unitary(), operator, pair, d)


@settings(max_examples=40)
@given(gpm_sets([4, 6, 8, 9, 10, 12, 16, 18], (1, 4)))
@example(parse_set("I,Z^2,X^2", 16))
@example(parse_set("I,Z^3,X^3", 27))
@example(parse_set("I,Z^2,X^2,X^4Z^2", 32))
@example(parse_set("I,Z^3,X^6,X^3Z^9", 36))
def test_procedure_1_read_literally_equals_the_determinant_rule(gpms):
    assert {m.elements for m in members(gpms)} == oracle.procedure_1(gpms.elements, gpms.d)
    conjugates = {m.elements for m in members(gpms, relation="uc")}
    assert conjugates == oracle.conjugates(gpms.elements, gpms.d)


@settings(max_examples=60)
@given(gpm_sets([4, 6, 8, 9, 12, 15], (1, 4)))
@example(parse_set("X^3,Z^3", 9))
@example(parse_set("X^2,Z^2", 16))
@example(parse_set("X^3,Z^2", 6))
def test_each_operator_on_a_set_comes_once_and_decomposes(gpms):
    d, found, operators = gpms.d, explain(gpms), list(local_operators(gpms))
    assert sorted(op.local for op in operators) == sorted(oracle.theorem_1(d, found.a, found.b))
    assert len({op.image for op in operators}) == found.operator_count
    actions = np.array(gpms.elements) @ oracle.matrices(d, d).transpose(0, 2, 1) % d
    by_clifford = {tuple(map(tuple, image)) for image in actions.tolist()}
    assert {op.image for op in operators if op.clifford} == by_clifford
    assert found.all_clifford == (len(by_clifford) == len(operators))
    for op in operators[::7]:
        local = LocalCliffordOperator(d, op.a, op.b, op.local)
        assert tuple(local(found.chain(x)) for x in gpms) == op.image
    sizes = [len(oracle.orbit(gpms.elements, d, relation)) for relation in ("u", "clifford")]
    assert found.clifford_class_count == sizes[0] // sizes[1]


@pytest.mark.parametrize(
    ("dimensions", "longest"),
    [([2, 64, 81, 5**8], 1), ([6, 15, 77, 991 * 997], 2), ([30, 72, 720720, 10**6], 20)],
)
def test_chains_are_as_short_as_the_paper_proves(dimensions, longest):
    @settings(max_examples=200)
    @given(gpm_sets(dimensions))
    def check(gpms):
        found = explain(gpms)
        assert len(found.steps) <= longest
        placed = found.chain.apply(gpms)
        assert gcd(gpms.d, *(s for s, _ in placed)) == found.a
        assert gcd(gpms.d, *(t for _, t in placed)) == found.b

    check()


def test_bad_operators():
    with pytest.raises(InputError, match="determinant 1 modulo 6, not 5"):
        CliffordOperator(6, [[0, 1], [1, 0]])
    with pytest.raises(InputError, match="cannot be composed"):
        CliffordOperator(6, [[1, 0], [0, 1]]) @ CliffordOperator(7, [[1, 0], [0, 1]])
    with pytest.raises(InputError, match="divisor"):
        LocalCliffordOperator.diagonal(12, 5, 1, u=1)
    with pytest.raises(InputError, match="not on X"):
        LocalCliffordOperator.diagonal(16, 2, 2, u=5).apply("I,X")
