"""A method is not called for its name, and an object of the wrong sort is refused."""

import io

import numpy as np
import pytest

import catalog
from catalog import Catalog, InputError, parse_set


class SageMatrix:
    """What a matrix of Sage offers. Its `to_matrix` is the matrix of multiplying by it."""

    __module__ = "sage.matrix.matrix0"

    def __init__(self, rows):
        self.rows = np.array(rows)

    def __array__(self, dtype=None, copy=None):
        return self.rows

    def __getitem__(self, place):
        return self.rows[place]

    def columns(self):
        return list(self.rows.T)

    def to_matrix(self):
        return np.kron(self.rows, np.eye(len(self.rows)))


class SageVector:
    __module__ = "sage.modules.free_module_element"
    dot_product = None

    def __init__(self, *entries):
        self.entries = entries

    def __iter__(self):
        return iter(self.entries)


def test_sages_matrices_and_vectors():
    shift = [[0, 0, 1], [1, 0, 0], [0, 1, 0]]
    powers = [SageMatrix(np.linalg.matrix_power(shift, k)) for k in range(3)]
    assert Catalog().lookup(powers).u_label == "3.3.1"
    assert str(parse_set(SageMatrix([[0, 0], [0, 1], [1, 0]]), 6)) == "I,Z,X"
    assert str(parse_set([SageVector(0, 1), SageVector(0, 1, 1, 0)])) == "Z,X"
    with pytest.raises(InputError, match="one matrix or two pairs"):
        parse_set(SageMatrix([[0, 1], [1, 0]]), 2)


@pytest.mark.parametrize(
    "name",
    ["to_matrix", "full", "to_unitary_matrix", "toarray", "as_py", "parent", "keys", "columns"],
)
def test_a_method_is_not_called_for_its_name(name):
    def trap(*_, **__):
        raise AssertionError(f"{name} was called")

    unknown = type("Unknown", (), {name: trap})
    for given in (unknown(), [unknown()], [(unknown(), 1)]):
        with pytest.raises(InputError):
            parse_set(given, 2)
    array = type("Array", (unknown,), {"__array__": lambda *_, **__: np.eye(3)})
    assert parse_set([array()]) == parse_set("I", 3)


SET = parse_set("I,Z,X^2", 6)
CALLS = {
    "plot_set": catalog.plot_set,
    "plot_classes": catalog.plot_classes,
    "witness": catalog.witness,
    "group_by_class": catalog.group_by_class,
    "to_frame": catalog.to_frame,
    "GpmSet": lambda value: catalog.GpmSet(2, value),
    "relation": lambda value: catalog.classify(SET, relation=value),
    "file": lambda value: list(Catalog().lookup_file(value)),
    "encoding": lambda value: list(Catalog().lookup_file(io.BytesIO(b"S3"), encoding=value)),
    "Catalog": Catalog,
    "sql": lambda value: Catalog().sql(value),
    "one_way": lambda value: Catalog().classes(6, 4, one_way=value),
    "save": lambda value: catalog.witness(catalog.equivalent(SET, SET)).save(value),
}


@pytest.mark.parametrize("name", CALLS)
def test_an_object_of_the_wrong_sort_is_refused(name):
    for value in (SET, 3.5, object(), [None], np.eye(3)):
        with pytest.raises(InputError):
            CALLS[name](value)
