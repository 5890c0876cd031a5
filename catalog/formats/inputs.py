"""Everything that the Python API takes as a set. No other library is imported for it."""

import re
from collections.abc import Iterable, Iterator, Mapping
from datetime import date, time
from itertools import islice
from typing import Any

from catalog.algebra.gpm import MAX_N, Gpm, GpmSet, checked_dimension, is_operator, is_ordered
from catalog.algebra.labels import Label
from catalog.algebra.libraries import is_from, is_sage_vector, is_sparse_matrix
from catalog.algebra.linear import Matrix
from catalog.algebra.residues import PLAIN_TYPES, modulus
from catalog.errors import InputError
from catalog.formats.named import ADVICE, field_names, named_pair, named_rows, names_matter
from catalog.formats.references import name_in, refuse_date
from catalog.formats.text import Written, read
from catalog.progress import notes

SetLike = GpmSet | str | Iterable[Any]

NEEDS_D = "the dimension is missing: give it with --d, or d= in Python"
_MAX_DEPTH = 4


def parse_set(gpms: SetLike, d: int | None = None) -> GpmSet:
    """Return the set that text, (s, t) pairs, matrices or Bell states describe.

    They may come in a list, an array, a frame or a series. A GpmSet, matrices and states carry
    their own d, which must agree with `d` if that is given too.

    >>> parse_set("{X, Z^-1, I}", d=6) == parse_set([(0, 0), (0, 5), (1, 0)], d=6)
    True
    >>> parse_set([[1, 0, 0, 1], [0, 1, 1, 0]])
    parse_set('I,X', d=2)
    """
    if isinstance(gpms, GpmSet):
        _agreed(d, gpms.d, "the set")
        return gpms
    if isinstance(gpms, str):
        if reference := Label.parse(gpms) or name_in(gpms):
            raise InputError(
                "a name or label needs a catalogue, and this function opens none; in place of "
                f'"{reference}", write catalog.Catalog().resolve("{reference}")'
            )
        written = read(gpms, None if d is None else checked_dimension(d))
        if d is None:
            raise InputError(NEEDS_D)
        return written.in_dimension(d)
    if isinstance(gpms, date | time):
        refuse_date(str(gpms))
    d = None if d is None else checked_dimension(d)
    is_pauli_list = hasattr(gpms, "matrix_iter") and hasattr(gpms, "to_labels")  # Qiskit
    if isinstance(gpms, list | tuple) or is_pauli_list:
        return _of_items(gpms, d)
    if (rows := named_rows(gpms)) is not None:
        return _of_items(rows, d)
    if modulus(gpms, "the array"):  # row by row, as a NumPy array would lose the modulus
        return _of_items(gpms, d)
    if is_operator(gpms):
        raise InputError("this is one operator or state, not a set; put the elements in a list")
    if _is_array(gpms):
        return _of_array(gpms, d)
    if isinstance(gpms, Mapping) or hasattr(gpms, "keys"):
        raise InputError(
            f"a set is not {type(gpms).__name__}, whose keys are no elements; give its values"
        )
    return _of_items(gpms, d)


def repeatable(gpms: SetLike) -> SetLike:
    """Return the set in a form that can be read more than once, which an iterator cannot."""
    if not isinstance(gpms, Iterator):
        return gpms
    return named_rows(gpms) or list(islice(gpms, MAX_N + 1))


def sets_in_array(value: Any, d: int | None) -> dict[GpmSet, str]:
    """Return the set that each reading of an array gives, likeliest first, with that reading."""
    from catalog.formats.arrays import readings
    from catalog.formats.matrices import as_array

    found: dict[GpmSet, str] = {}
    problems = []
    for meaning, items in readings(as_array(value, "the array"), d):
        try:
            found.setdefault(_of_items(items, d), meaning)
        except InputError as problem:
            problems.append(problem)
    if not found:
        raise problems[0]
    return found


def _of_array(value: Any, d: int | None) -> GpmSet:
    """Only a d × d × d stack can be two sets. In NumPy it is defined to be a list of matrices."""
    (gpms, meaning), *others = sets_in_array(value, d).items()
    for other, way in others:
        notes.info("The array is read as %s, with %s. With %s it is %s.", gpms, meaning, way, other)
    return gpms


def _of_items(gpms: Any, d: int | None) -> GpmSet:
    try:
        items = list(islice(None if isinstance(gpms, bytes) else gpms, MAX_N + 1))  # type: ignore[arg-type]
    except TypeError:
        raise InputError(f"a set is text, pairs or matrices, not {type(gpms).__name__}") from None
    if d is not None and all(map(_is_plain_pair, items)):  # the usual case, which needs no guard
        return GpmSet(d, items)
    items = [list(item) if is_sage_vector(item) else _out_of_cell(item) for item in items]
    operators = {place: item for place, item in enumerate(items, 1) if _is_operator(item)}
    if operators:
        from catalog.formats.foreign_operators import (
            check_same_qubits,
            note_dropped_identities,
            read_operator,
        )

        check_same_qubits(operators)
    for place, item in enumerate(items, 1):
        element, own = (read_operator if place in operators else _element)(item, place)
        if own is not None:
            d = _agreed(d, own, f"element {place}")
        for size in _moduli(item if element is item else [item, element], place):
            d = _agreed_with_modulus(d, size, place)
            element = _without_moduli(element)
        items[place - 1] = element
    if len(operators) == len(items) > 0:
        note_dropped_identities(operators)
    if d is None:
        raise InputError(NEEDS_D)
    texts = {place: read(item, d) for place, item in enumerate(items) if isinstance(item, str)}
    if texts:  # whether words are Pauli strings shows only when they are seen together
        elements = [written.elements[0] for written in texts.values()]
        Written(elements, [items[place] for place in texts]).check_unambiguous(d)
    for place, written in texts.items():
        items[place] = _one_gpm(written, d)
    return GpmSet(d, items)


def _is_array(value: Any) -> bool:
    protocols = ("__array__", "__array_interface__")
    return any(hasattr(value, name) for name in protocols) or is_sparse_matrix(value)


def _is_plain_pair(item: Any) -> bool:
    is_pair = type(item) in (tuple, list, Gpm) and len(item) == 2
    return is_pair and type(item[0]) is int and type(item[1]) is int


def _moduli(value: Any, place: int, depth: int = 0) -> set[int]:
    """Return the moduli of any numbers in an element that have their own."""
    if type(value) in (tuple, list, Gpm) and PLAIN_TYPES.issuperset(map(type, value)):
        return set()
    if size := modulus(value, f"element {place}"):
        return {size}
    if isinstance(value, Mapping):
        value = list(value.values())
    elif str(getattr(value, "dtype", "")) == "object" and hasattr(value, "tolist"):
        value = value.tolist()
    if depth >= _MAX_DEPTH or not isinstance(value, list | tuple):
        return set()
    return set().union(*(_moduli(part, place, depth + 1) for part in value))


def _without_moduli(pair: Any) -> Any:
    if not isinstance(pair, list | tuple):
        return pair
    return [int(part) if modulus(part, "an exponent") else part for part in pair]


def _is_operator(item: Any) -> bool:
    return type(item) not in (int, float, complex, str, tuple, list, Gpm) and is_operator(item)


def _out_of_cell(item: Any) -> Any:
    """Return the operator that is alone in an array of objects, or else the item itself."""
    is_cell = getattr(item, "size", None) == 1 and getattr(item, "dtype", None) == "O"
    return item.item() if is_cell and hasattr(item, "item") and is_operator(item.item()) else item


def _check_rows(rows: Any, place: int, depth: int = 1) -> None:
    """Refuse nested lists in which NumPy would take something unknown for a row of numbers."""
    if depth > _MAX_DEPTH:
        raise InputError(f"element {place} is not a pair (s, t), a matrix or a state")
    for row in rows:
        if isinstance(row, tuple) and names_matter(field_names(row)):
            raise InputError(f"element {place} is a list of records; give each as an element")
        if isinstance(row, list | tuple) and not _is_operator(row):
            _check_rows(row, place, depth + 1)
        elif _is_operator(row) or (
            hasattr(row, "__len__") and not (isinstance(row, str) or is_ordered(row))
        ):
            raise InputError(
                f"element {place} holds {type(row).__name__}, so it is no pair (s, t), matrix or "
                f"state of numbers{'; a list is not read as a tensor product' * is_operator(row)}"
            )


def _element(item: Any, place: int) -> tuple[Any, int | None]:
    """Return an item that is no operator as text or as a pair, and its d if it has one."""
    is_list = isinstance(item, list | tuple)
    if isinstance(item, str | Gpm):
        return item, None
    if hasattr(item, "as_py") and is_from(item, "pyarrow"):  # Arrow's scalars
        return _element(item.as_py(), place)
    if isinstance(item, type):
        raise InputError(f"element {place} is the class {item.__name__}; give an instance of it")
    if (
        type(item) not in (list, tuple)
        and not is_sparse_matrix(item)
        and (pair := named_pair(item))
    ):
        return pair
    if is_list:
        if len(item) < 4 and not any(
            hasattr(part, "__len__") or _is_operator(part) for part in item
        ):
            return item, None
        _check_rows(item, place)
    elif not _is_array(item):
        if is_ordered(item):  # the numbers are kept, to be asked for a modulus
            return (list(islice(item, 3)) if isinstance(item, Iterable) else item), None
        raise InputError(
            f"element {place} must be an ordered pair (s, t), text, a matrix or a state, "
            f"not {type(item).__name__}"
            + (f"; if its fields are exponents, {ADVICE}" if isinstance(item, Mapping) else "")
        )
    from catalog.formats.matrices import as_array, recognise

    has_modulus = bool(_moduli(item, place))
    array = as_array(item, f"element {place}")
    if array.size == 1:  # MATLAB's text comes in an array; anything else is refused later
        return array.item(), None
    if array.size == 2:
        return array.ravel().tolist(), None
    if has_modulus:
        raise InputError(
            f"element {place} has {array.size} numbers with a modulus, so it is no matrix or "
            "state; a GPM acts on one qudit, and has two exponents"
        )
    d, gpm = recognise(array, place)
    return gpm, d


def parse_gpm(text: str, d: int) -> tuple[int, int]:
    """Return the one GPM that a text names."""
    written = read(text, d := checked_dimension(d))
    written.check_unambiguous(d)
    return _one_gpm(written, d)


def _one_gpm(written: Written, d: int) -> tuple[int, int]:
    gpms = written.reduced(d)
    if gpms.n != 1:
        raise InputError(f"one GPM is needed here, and {gpms} is {gpms.n} of them")
    return gpms.elements[0]


def parse_matrix(text: str) -> Matrix:
    """Return the 2 × 2 matrix whose rows a text lists."""
    rows = read(text).elements if re.fullmatch(r"[\W\d]*[(\[{;][\W\d]*", text[:200]) else []
    if len(rows) != 2:
        raise InputError(
            f"a matrix is two rows of two numbers, as in [[1,0],[1,1]], not {text:.40}"
        )
    return rows[0][:2], rows[1][:2]


def _agreed(d: int | None, own: int, what: str) -> int:
    if d is not None and checked_dimension(d) != own:
        raise InputError(f"{what} has d = {own}, not {d}")
    return own


def _agreed_with_modulus(d: int | None, size: int, place: int) -> int:
    if d not in (None, size):
        raise InputError(
            f"element {place} has numbers modulo {size}, which are exponents only for d = {size}, "
            f"not {d}; to read them modulo {d}, give plain integers"
        )
    return checked_dimension(size)
