"""Reading a set as people type it. Where the meaning is in doubt, it is refused."""

import re
from functools import lru_cache
from itertools import pairwise, starmap
from typing import NamedTuple

from catalog.algebra.gpm import MAX_N, GpmSet, checked_dimension, point_text, trusted_set
from catalog.errors import InputError
from catalog.formats.ambiguities import index_advice, refuse_qubit_notation
from catalog.formats.formulas import LacksDimension
from catalog.formats.products import Element, is_numeric, is_pair, pair, product
from catalog.formats.progressions import Listed, expanded
from catalog.formats.references import refuse_date
from catalog.formats.superscripts import (
    ON_LINE_ABOVE,
    are_exponents_of,
    refuse_shared_subscript,
    refuse_subscripts,
)
from catalog.formats.tokens import (
    INDICES,
    MAX_CHARACTERS,
    SEVERAL_QUDITS,
    Misread,
    Token,
    token_tree,
)
from catalog.progress import notes

_PLAIN = re.compile(r" ?(?:I|(?=[XZ])(X(?:\^([0-9]{1,9}))?)?(Z(?:\^([0-9]{1,9}))?)?)")

_PAULI_CLASS = re.compile(r"Pauli(?:List|String|Sum)?\(|SparsePauliOp\(|QubitOperator\(")
_FUNCTION = re.compile(
    r"(?:MatrixPower|matrix_power|mpower|Inverse|inv|ConjugateTranspose|Dagger|Dot|dot)(?=[(\[])"
)
_QUOTED_SETS = re.compile(r"""(['"])[^'",(]+,[^'"]+\1\s*,\s*['"]""")
_SEVERAL_SETS = (
    "this is a list of several sets; give one set. In a file, put each set on a line of its own, "
    "with no brackets round the whole list and no commas between the sets"
)


class NeedsDimension(InputError):
    """A set that depends on d was read with no d."""


class Written(NamedTuple):
    """A set as written, before its exponents are taken modulo d."""

    elements: list[Element]
    texts: list[str]

    @property
    def largest_exponent(self) -> int:
        """The largest exponent in it, in absolute value. It is refused if that may hold d too."""
        refuse_shared_subscript(self.elements)
        return max(element.largest for element in self.elements)

    def in_dimension(self, d: int) -> GpmSet:
        """Return the set in dimension d, where its elements must differ."""
        self.check_unambiguous(d := checked_dimension(d))
        return self.reduced(d)

    def check_unambiguous(self, d: int) -> None:
        """Refuse a set that could mean something else in dimension d."""
        if d == 2:
            refuse_qubit_notation(self.elements, self.texts)
        refuse_subscripts(self.elements, self.texts, d)
        if d == 2 and any(element.digits for element in self.elements):
            notes.info("Digits after X and Z are read as exponents, not as qubit indices.")

    def reduced(self, d: int) -> GpmSet:
        """Return the elements modulo d, whatever else the text could mean."""
        seen: dict[tuple[int, int], str] = {}
        for element, text in zip(self.elements, self.texts, strict=True):
            if (symbol := element.qubit_symbol) and d != 2:
                raise InputError(f"{symbol} is defined only for d = 2; write it with X and Z")
            point = element.s % d, element.t % d
            if point in seen:
                first, second = (" ".join(t.split())[:60] for t in (seen[point], text))
                raise InputError(f"{first} and {second} are the same for d = {d}")
            seen[point] = text
        return trusted_set(d, sorted(seen))


@lru_cache(maxsize=1 << 12)
def _plain_element(text: str) -> Element | None:
    match = _PLAIN.fullmatch(text)
    if not match:
        return None
    s, t = (int(match[2] or 1) if match[1] else 0), (int(match[4] or 1) if match[3] else 0)
    return Element(s, t, max(s, t), word="" if "^" in text else text.strip())


def read(text: str, d: int | None = None) -> Written:
    """Return the elements that a text lists. Only a text with the letter d in it needs `d`."""
    texts = text.split(",") if len(text) <= MAX_CHARACTERS else []
    plain = [element for part in texts if len(part) < 24 and (element := _plain_element(part))]
    written = Written(plain, texts) if 0 < len(plain) == len(texts) else _read_fully(text, d)
    if len(written.elements) > MAX_N:
        raise InputError(f"a set has at most {MAX_N} elements, not {len(written.elements)}")
    return written


def element_count(text: str) -> int:
    """Return the number of elements that a text lists, or 0 if it is not a set.

    If the set depends on d, its dots count as one element.
    """
    try:
        return len(read(text).elements)
    except NeedsDimension:
        return len(_split(_unwrapped(token_tree(text))))
    except InputError:
        return 0


def _text_of(element: Element, tokens: list[Token], text: str) -> str:
    if tokens[0].kind == "dots":
        return f"{point_text((element.s, element.t))} in the dots"
    return text[tokens[0].start : tokens[-1].end]


def _read_fully(text: str, d: int | None) -> Written:
    refuse_date(text)
    try:
        found = _elements(_unwrapped(token_tree(text, d)))
    except LacksDimension:
        raise NeedsDimension(
            "this set depends on d, so it needs a dimension or a range of them: give --d, or d= in "
            "Python"
        ) from None
    except Misread as problem:
        raise InputError(_cause(text, problem, d)) from None
    if not found:
        raise InputError("the set is empty; write its elements as in I,Z,X^2Z")
    texts = [_text_of(element, tokens, text) for element, tokens in found]
    return Written([element for element, _ in found], texts)


def _cause(text: str, problem: Misread, d: int | None) -> str:
    """Say why a text is refused. The whole of it may tell more than the first bad token does."""
    if printed := _PAULI_CLASS.search(text):
        return (
            f"this is a printed {printed[0][:-1]}, whose letters may act on several qubits, and "
            f'{SEVERAL_QUDITS}. For one qubit, list the elements as in "I,X,X*Y"'
        )
    if problem.token.kind == "tensor":
        return str(problem.pointing(text))
    if any(starmap(are_exponents_of, pairwise(text.splitlines()))):
        return ON_LINE_ABOVE
    if function := _FUNCTION.search(text):
        return (
            f"the function {function[0]} is not read; write a power as X^2, an inverse as X^-1 "
            "and a product as X*Z"
        )
    if _QUOTED_SETS.search(text) or _is_list_of_sets(text, d):
        return _SEVERAL_SETS
    advice = index_advice(text) if problem.cause.endswith(INDICES) else ""
    return f"{problem.pointing(text)}{advice}"


def _is_list_of_sets(text: str, d: int | None) -> bool:
    try:
        items = [token for token in _unwrapped(token_tree(text, d)) if token.kind != "separator"]
        if len(items) < 2 or any(item.kind != "group" for item in items):
            return False
        return max(len(_elements(_unwrapped([item]))) for item in items) > 1
    except Misread:
        return False


def _unquoted(tokens: list[Token]) -> list[Token]:
    quotes = [place for place, token in enumerate(tokens) if token.kind == "quote"]
    return tokens[1:-1] if quotes == [0, len(tokens) - 1] and len(tokens) > 2 else tokens


def _unwrapped(tokens: list[Token]) -> list[Token]:
    """Take off what surrounds the list: quotes, a full stop, a name such as `S =`, brackets."""
    tokens = _unquoted(tokens)
    if len(tokens) > 1 and tokens[-1].text in (".", "。", ",", ";"):
        tokens = tokens[:-1]
    named = len(tokens) > 2 and tokens[-2].text in ("=", "≔") and tokens[-1].kind == "group"
    if named and not any(token.kind == "separator" or token.text == "=" for token in tokens[:-2]):
        tokens = tokens[-1:]
    while len(tokens) == 1 and tokens[0].kind == "group":
        (group,) = tokens
        if is_pair(group) and len(_rows(group.inside)) == 1:
            if group.text != "(":
                raise Misread(group, "write each pair in round brackets, as in (0,0),(0,1)")
            break
        if group.text == "<":
            raise Misread(group, "angle brackets can mean a generated group; list its elements")
        tokens = _unquoted(group.inside)
        if len(tokens) == 1 and is_pair(tokens[0]) and len(_rows(tokens[0].inside)) == 1:
            break  # a list of one pair, as in [[0, 1]]
    return tokens


def _rows(tokens: list[Token]) -> list[list[Token]]:
    """Split bare numbers at semicolons and new lines, as MATLAB does."""
    rows: list[list[Token]] = [[]]
    for token in tokens:
        if token.text == ";" or token.whitespace == "break":
            rows.append([])
        if token.text != ";":
            rows[-1].append(token)
    return [row for row in rows if row]


def _split(tokens: list[Token]) -> list[list[Token]]:
    """Split a list at its separators or, if it has none, at new lines and tabs."""
    marks = [token for token in tokens if token.kind == "separator"]
    for mark in marks:
        if mark.text.replace("、", ",") != marks[0].text.replace("、", ","):
            raise Misread(mark, "two kinds of separator may mean several sets; use commas alone")
    parts: list[list[Token]] = [[]]
    for place, token in enumerate(tokens):
        if token.kind == "and" and place and tokens[place - 1].kind == "separator":
            continue
        if token.kind in ("separator", "and"):
            if not parts[-1]:
                raise Misread(token, "an element is missing before this")
            parts.append([])
        elif token.whitespace in ("break", "tab") and not marks and parts[-1]:
            parts.append([token])
        else:
            parts[-1].append(token)
    return [part for part in parts if part]


def _elements(tokens: list[Token]) -> list[tuple[Element, list[Token]]]:
    if is_numeric(tokens) and len(tokens) > 1:
        rows = _rows(tokens)
        if len(rows) == 1:
            raise Misread(tokens[0], "write each pair in round brackets, as in (0,0),(0,1)")
        return [(pair(row, row[0]), row) for row in rows]
    parts = []
    for part in map(_unquoted, _split(tokens)):
        parts += [[token] for token in part] if all(map(is_pair, part)) else [part]
    listed: Listed = [
        (None if [t.kind for t in part] == ["dots"] else product(part, len(parts) == 1), part)
        for part in parts
    ]
    return expanded(listed)
