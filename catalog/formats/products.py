"""Reading one element: a product of powers of X and Z, with phases, which are dropped."""

import re
import unicodedata
from collections import Counter, deque
from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise
from typing import Literal, NamedTuple

from catalog.formats.formulas import depends_on_d, exponent_formula, formula, is_formula
from catalog.formats.tokens import INDICES, SEVERAL_QUDITS, Misread, Token, leaves

COMMAS = "elements need commas between them; write a product without spaces, as in X^2Z"
QUBIT_INDICES = (
    f"the digits may be exponents or qubit indices, and {SEVERAL_QUDITS}. Write exponents with a "
    'caret, as in "X^2Z^3", and leave out a subscript that is only the dimension'
)
_WHOLE = "exponents are whole numbers, as in Z^2 or Z^-1"
_ALONE = "a name or label, such as S3 or 6.4.3, stands alone for a whole set"
_QUBIT_INDEX = f"this is ambiguous: {QUBIT_INDICES}"
_PAIR = "a pair has two whole numbers, as in (0,2)"
_TWO_NUMBERS = "a pair has two numbers, as in (0,2); in a matrix, one pair to a row"
_LARGEST_FLOAT = 10**9  # NumPy prints nine digits, so a larger float may have been rounded
_SIZE = re.compile("d|[0-9]+")
_SUM = "a sum or difference is not a GPM; write a negative exponent as Z^-1"
_LOST_SUPERSCRIPT = (
    "this number may be a superscript that was lost in copying, as from a PDF or a web page; write "
    "each exponent with a caret, as in Z^2 or X^3Z^3, and leave out any subscript"
)
_DOT = "a dot is read only as a product, as in X.Z or X . Z; elements need commas between them"
_BRACES = "put an exponent that has d in braces or brackets, as in Z^{d-1} or X^(d/2)"
_SIGNS = ("+", "-", "±")
_LETTERS = {"I": (0, 0), "X": (1, 0), "Z": (0, 1), "Y": (1, 1)}
_CAUSES = {
    "dots": "dots need a comma on each side, as in I,Z,Z^2,...,Z^5",
    "number": "a number stands alone here; write an exponent as Z^2 and a pair as (0,2)",
    "quote": "a prime or stray quote is ambiguous; write an inverse as X^-1",
    "separator": "give one set, with one pair of brackets round it",
    "-": _SUM,
    "+": _SUM,
    "±": _SUM,
}


class Element(NamedTuple):
    """An element as written, before d is known."""

    s: int
    t: int
    largest: int
    """The largest exponent written in it, or reached by it, in absolute value."""
    qubit_symbol: str = ""
    """A symbol in it that only d = 2 has, such as Y."""
    digits: Literal["", "exponents", "qubits"] = ""
    """What any digits with no caret look like: exponents in X2Z3, and qubits in X0*Z1."""
    word: str = ""
    """Its letters, if it is nothing but letters and a phase, as a Pauli string is."""
    has_floats: bool = False
    numbered: tuple[tuple[str, str], ...] = ()
    """Each letter that has digits with no caret, and those digits."""


def unexpected(token: Token) -> Misread:
    """Return the complaint about a token that cannot stand where it does."""
    if token.kind in ("float", "fraction"):
        return Misread(token, f"{_WHOLE}, and {_ALONE}" if token.start == 0 else _WHOLE)
    if token.kind in _CAUSES:
        return Misread(token, _CAUSES[token.kind])
    if token.text == "d":
        return Misread(token, _BRACES)
    if token.text == ".":
        return Misread(token, _DOT)
    if token.text == "_" or "SUBSCRIPT" in unicodedata.name(token.text[0], ""):
        return Misread(token, f"a subscript is ambiguous: {INDICES}")
    if token.kind not in ("letter", "other"):
        return Misread(token, "this does not belong here; write elements as in I,Z,X^2Z")
    foreign = "" if token.text.isascii() else f" ({unicodedata.name(token.text[0], 'no name')})"
    return Misread(token, f"unknown symbol {token.text}{foreign}; elements are made of I, X and Z")


def _whole(token: Token) -> int:
    """Return the value of an integer, or of a float such as 2. or 2.0e+00."""
    if token.kind == "number":
        return int(token.text)
    if token.kind != "float" or (value := Decimal(token.text)) != int(value):
        raise Misread(token, _PAIR)
    if value >= _LARGEST_FLOAT:
        raise Misread(token, "so large a float may have been rounded; print it as an integer")
    return int(value)


def integers(tokens: list[Token]) -> list[int]:
    """Return the whole numbers in a row that commas or spaces separate."""
    numbers: list[int] = []
    rest = deque(tokens)
    while rest:
        first = rest.popleft()
        parted = bool(first.whitespace)
        if numbers and rest and first.kind == "separator" and first.text in ",、;&":
            first, parted = rest.popleft(), True
        digits = (
            rest.popleft()
            if first.kind in ("+", "-") and rest and not rest[0].whitespace
            else first
        )
        if numbers and not parted:
            raise Misread(digits, _PAIR)
        numbers.append(-_whole(digits) if first.kind == "-" else _whole(digits))
    return numbers


def _coordinates(tokens: list[Token]) -> list[list[Token]]:
    """Split formulas at their commas. A space cannot part them, since d -1 is one formula."""
    parts: list[list[Token]] = [[]]
    for token in tokens:
        if token.kind == "separator" and token.text in ",、":
            parts.append([])
        else:
            parts[-1].append(token)
    return parts


def pair(tokens: list[Token], place: Token) -> Element:
    """Return the element that two numbers stand for."""
    if depends_on_d(tokens):
        numbers = [formula(part, place) for part in _coordinates(tokens)]
    else:
        numbers = integers(tokens)
    if len(numbers) == 4:
        raise Misread(place, f"{_TWO_NUMBERS}. Four may stand for two qudits, but {SEVERAL_QUDITS}")
    if len(numbers) != 2:
        raise Misread(place, _TWO_NUMBERS)
    has_floats = any(token.kind == "float" for token in tokens)
    return Element(numbers[0], numbers[1], max(map(abs, numbers)), has_floats=has_floats)


def is_numeric(tokens: list[Token]) -> bool:
    """Say whether the tokens are numbers, with nothing but signs and separators among them."""
    kinds = {token.kind for token in tokens}
    numbers = {"number", "float"}
    return bool(kinds & numbers) and kinds <= numbers | {"fraction", "separator", "-", "+"}


def is_pair(token: Token) -> bool:
    """Say whether a token is numbers or formulas in brackets, which can only be meant as a pair."""
    if token.kind != "group":
        return False
    if depends_on_d(token.inside):
        parts = _coordinates(token.inside)
        return len(parts) > 1 and all(map(is_formula, parts))
    return is_numeric(token.inside)


def _is_site(token: Token) -> bool:
    """Say whether a token is one number in brackets, as in X(0), X[0] or X^{(1)}."""
    return token.kind == "group" and [inner.kind for inner in token.inside] == ["number"]


def _exponent(caret: Token, rest: deque[Token]) -> tuple[int, bool]:
    """Read what follows a caret. Return its value, and whether it has a number in it."""
    if rest and rest[0].kind == "group":
        caret = rest.popleft()
        tokens = caret.inside
        if depends_on_d(tokens):
            return exponent_formula(caret), True
        if caret.text == "{" and len(tokens) == 1 and _is_site(tokens[0]):
            raise Misread(caret, _QUBIT_INDEX)
        while len(tokens) == 1 and tokens[0].kind == "group":
            tokens = tokens[0].inside
    else:
        tokens = [
            rest.popleft()
            for _ in range(min(len(rest), 2 if rest and rest[0].kind in ("+", "-") else 1))
        ]
        if depends_on_d(tokens):  # in Z^d-1 or X^d/2, the exponent may end at d or go on
            if rest and is_formula([rest[0]]) and rest[0].kind != "*":
                raise Misread(rest[0], _BRACES)
            return formula(tokens, tokens[-1]), True
    shape = " ".join(token.kind for token in tokens)
    plain = shape.removeprefix("dagger").removesuffix("dagger").strip()
    if plain not in ("number", "- number", "+ number") and shape != "dagger":
        raise Misread(tokens[-1] if tokens else caret, _WHOLE)
    size = next((int(token.text) for token in tokens if token.kind == "number"), 1)
    return size * (-1) ** (shape.count("dagger") + shape.count("-")), bool(plain)


def _power(rest: deque[Token], bare_digits: bool) -> int | None:
    """Read a factor's exponent and daggers, if it has any. With `bare_digits`, Z2 is Z^2."""
    power, counted = None, False
    while rest:
        token = rest[0]
        digits = token.kind == "number" and bare_digits and power is None and not token.whitespace
        if not (digits or token.kind in ("^", "raised", "dagger")):
            break
        rest.popleft()
        if token.kind == "^":
            value, numeric = _exponent(token, rest)
        else:
            value, numeric = (-1, False) if token.kind == "dagger" else (int(token.text), True)
        if counted and numeric:
            advice = ", or leave out the first if it is a subscript" if bare_digits else ""
            raise Misread(token, f"two exponents in a row are ambiguous; write (X^2)^3{advice}")
        power, counted = value * (1 if power is None else power), counted or numeric
    return power


def _skip_phase(token: Token, rest: deque[Token]) -> bool:
    """Consume a root of unity, such as ω^2 or e^{iπ/3}, if the token starts one."""
    if token.kind == "exp" or (token.text == "e" and rest and rest[0].kind == "^"):
        if token.text == "e":
            rest.popleft()
        said = {leaf.text for leaf in leaves([rest.popleft()] if rest else [])}
        if not said & {"i", "j", "\\imath"} or said & set("XYZxyz,;"):
            raise Misread(token, "this is not a phase like e^{i\\pi/3}; leave it out")
        return True
    if token.kind != "omega" and token.text != "w":
        return False
    if token.text == "w" and rest and rest[0].text == "_":
        raise unexpected(rest[0])
    if rest and rest[0].kind in ("number", "raised") and not rest[0].whitespace:
        rest.popleft()
    while len(rest) > 1 and (rest[0].kind == "^" or rest[0].text == "_"):
        rest.popleft()
        script = rest.popleft()
        script = rest.popleft() if script.kind == "-" and rest else script
        for leaf in leaves([script]):
            if leaf.text in set("IXYZxyz,;"):
                raise Misread(leaf, _WHOLE)
    return True


def _is_multiplied_by_i(token: Token) -> bool:
    """Say whether an i before the token is a phase. In `i z`, it may be I with a comma missing."""
    if token.whitespace and (
        token.text in "ixyz" or token.kind == "group" or token.whitespace != "space"
    ):
        return False
    return token.kind in ("letter", "group", "omega", "sigma", "exp", "*")


def _skip_prefix(rest: deque[Token]) -> None:
    """Consume a leading sign, then a factor such as 1, i, 1j or (-1) if something follows it."""
    if len(rest) > 1 and rest[0].kind in _SIGNS:
        rest.popleft()
    before = len(rest)
    said = [leaf.text if leaf.kind not in _SIGNS else "-" for leaf in leaves([rest[0]])]
    if len(rest) > 1 and rest[0].kind == "group" and "".join(said).lstrip("-") in ("1", "i", "1j"):
        rest.popleft()
        _power(rest, bare_digits=False)
    if len(rest) > 2 and rest[0].text == "1" and rest[1].text in "ij*" and not rest[1].whitespace:
        rest.popleft()
        rest.popleft()
    elif len(rest) > 1 and rest[0].text == "i" and _is_multiplied_by_i(rest[1]):
        rest.popleft()
    if 1 < len(rest) < before and rest[0].kind == "*":
        rest.popleft()


def _is_index(token: Token) -> bool:
    """Say whether a token starts the indices of a symbol, as in U_{01}, U01, U₀₁ or U(0,1)."""
    return token.text[0] in "_₀₁₂₃₄₅₆₇₈₉" or token.kind == "number" or is_pair(token)


def _unknown(token: Token, after: Token | None) -> Misread:
    """Return the complaint about a symbol, which what follows it may explain."""
    if after and _is_index(after) and token.text in ("S", "s"):
        return Misread(token, _ALONE)
    symbol = token.text.lstrip("\\").isalpha() and not token.text.endswith(("frac", "sqrt"))
    return Misread(token, INDICES) if after and symbol and _is_index(after) else unexpected(token)


def _has_bare_digits(token: Token, rest: deque[Token]) -> bool:
    return (
        token.kind == "letter"
        and bool(rest)
        and rest[0].kind == "number"
        and not rest[0].whitespace
    )


def _base(token: Token, rest: deque[Token], alone: bool) -> Element:
    """Read a factor up to its exponent."""
    if is_pair(token):
        return pair(token.inside, token)
    if token.kind == "group" and token.inside and token.text != "<":
        return product(token.inside, alone)
    if token.kind == "sigma":
        if rest and rest[0].text == "_":
            rest.popleft()
        if not rest or rest[0].text.upper() not in ("X", "Y", "Z"):
            raise Misread(token, f"a numbered sigma is ambiguous: {INDICES}")
        axis = rest.popleft().text
        return Element(*_LETTERS[axis.upper()], 1, f"sigma_{axis}")
    letter = "I" if token.kind == "identity" or token.text == "1" else token.text.upper()
    if letter not in _LETTERS or not token.text.isascii():
        raise _unknown(token, rest[0] if rest else None)
    if letter == "I" and len(rest) > 1 and rest[0].text == "_" and _SIZE.fullmatch(rest[1].text):
        rest.popleft()
        rest.popleft()
    if rest and (_is_site(rest[0]) or (letter in "IY" and _has_bare_digits(token, rest))):
        raise Misread(rest[0], _QUBIT_INDEX)
    if letter != "I" and len(rest) > 1 and rest[0].text == "_" and rest[1].kind == "number":
        raise Misread(rest[0], f"a subscript is ambiguous: {QUBIT_INDICES}")
    return Element(*_LETTERS[letter], int(letter != "I"), "Y" * (letter == "Y"), word=letter)


class _Factor(NamedTuple):
    token: Token
    element: Element
    bare: bool
    """Whether it is written with no exponent."""
    joint: str
    """What stands between it and the factor before: `*`, or else the token's whitespace."""


def _factors(rest: deque[Token], alone: bool) -> Iterator[_Factor]:
    joint, lacks_exponent = "*", False
    while rest:
        token = rest.popleft()
        if token.kind == "*" and rest and joint != "*":
            joint = "*"
            continue
        joint = joint or token.whitespace
        if _skip_phase(token, rest):
            if len(rest) > 1 and rest[0].kind == "*":
                rest.popleft()
            if not rest:
                raise Misread(token, "a phase needs a GPM after it, as in \\omega X")
            continue
        if token.kind == "number" and lacks_exponent and joint != "*":
            raise Misread(token, _LOST_SUPERSCRIPT)
        base = _base(token, rest, alone)
        s, t = base.s, base.t
        if bare_digits := _has_bare_digits(token, rest):
            if len(rest[0].text) > 1 and rest[0].text.startswith("0"):
                raise Misread(token, f"these digits may be two subscripts, and {INDICES}")
            base = base._replace(digits="exponents", numbered=((token.text, rest[0].text),))
        power = _power(rest, bare_digits)
        if power is not None and token.text == "{" and s and t:
            raise Misread(token, "braces do not show, so this exponent is ambiguous; write (XZ)^2")
        if power is not None:
            largest = max(base.largest, abs(power) * bool(s or t))
            base = base._replace(s=s * power, t=t * power, largest=largest, word="")
        yield _Factor(token, base, power is None, joint)
        joint, lacks_exponent = "", power is None or bare_digits


def _refuse_lists(factors: list[_Factor], alone: bool) -> None:
    """Refuse a product that could as well be several elements, or a string of qubit operators."""
    elements = [factor.element for factor in factors]
    simple = len(factors) == 2 and all(bool(e.s) != bool(e.t) for e in elements)
    one_of_each = simple and bool(elements[0].s) != bool(elements[1].s)
    for before, after in pairwise(factors):
        if is_pair(before.token) or is_pair(after.token):
            raise Misread(after.token, "a pair is a whole element, and needs commas round it")
        if {before.token.text, after.token.text} in ({"x", "X"}, {"x", "Z"}):
            raise Misread(after.token, "a small x among capitals may be a times sign; write X*Z")
        if after.joint in ("tab", "break") or (
            after.joint == "space" and (alone or not one_of_each)
        ):
            if before.element.digits and after.element.digits:
                raise Misread(after.token, f"{COMMAS}. Also, {_QUBIT_INDEX}")
            raise Misread(after.token, COMMAS)
        identity = any(f.element[:3] == (0, 0, 0) and f.bare for f in (before, after))
        doubled = before.bare and after.bare and before.element == after.element
        if not after.joint and (identity or (doubled and after.token.kind != "group")):
            raise Misread(
                after.token,
                f"this looks like a missing comma or a tensor product, and {SEVERAL_QUDITS}; "
                "write a power as X^2",
            )


def _refuse_qubit_indices(factors: list[_Factor]) -> None:
    """Refuse numbers that no one would write as exponents: X0X1, or sigma_x^1 sigma_z^2."""
    letters = Counter(factor.token.text.upper() for factor in factors)
    for token, element, *_ in factors:
        if token.kind == "letter" and element.digits and letters[token.text.upper()] > 1:
            raise Misread(token, _QUBIT_INDEX)
    sigmas = [f for f in factors if f.token.kind == "sigma" and not f.bare]
    axes = sorted(factor.element.qubit_symbol[-1].lower() for factor in sigmas)
    powers = {factor.element.s or factor.element.t for factor in sigmas}
    if len(powers) > 1 and min(powers) >= 0 and (axes != ["x", "z"] or max(powers) > 1):
        raise Misread(sigmas[0].token, _QUBIT_INDEX)


def _digits(factors: list[_Factor]) -> Literal["", "exponents", "qubits"]:
    """Qubits' operators are written X0*Z1, X0 Z1 or Z0X1, and a GPM's exponents X0Z1."""
    numbered = [factor for factor in factors if factor.element.digits]
    if any(factor.element.digits == "qubits" for factor in numbered):
        return "qubits"
    for before, after in pairwise(numbered):
        letters = (before.token.text + after.token.text).upper()
        is_usual = letters == "XZ" or (letters == "ZX" and before.element.t == after.element.s)
        if after.joint or not is_usual:
            return "qubits"
    return "exponents" if numbered else ""


def product(tokens: list[Token], alone: bool) -> Element:
    """Return the element that the tokens multiply to. It is `alone` if the set has no commas."""
    rest = deque(tokens)
    _skip_prefix(rest)
    factors = list(_factors(rest, alone))
    if (
        len(tokens) > 1
        and factors
        and is_pair(factors[0].token)
        and factors[0].token is not tokens[0]
    ):
        raise Misread(
            tokens[0], "this may be a phase or change the pair; write it alone, as (-1,-2)"
        )
    if not factors:
        raise Misread(tokens[0], "a phase needs a GPM after it, as in \\omega X")
    _refuse_qubit_indices(factors)
    _refuse_lists(factors, alone)
    if len(factors) == 1:
        return factors[0].element
    ss, ts, sizes, symbols, *_ = zip(*[factor.element for factor in factors], strict=True)
    words = [factor.element.word for factor in factors]
    is_word = all(words) and not any(f.joint or f.token.kind == "group" for f in factors[1:])
    largest = max(abs(sum(ss)), abs(sum(ts)), *sizes)
    word = "".join(words) if is_word else ""
    numbered = tuple(found for factor in factors for found in factor.element.numbered)
    return Element(
        sum(ss), sum(ts), largest, max(symbols), _digits(factors), word, numbered=numbered
    )
