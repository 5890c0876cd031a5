"""Exponents that depend on d, such as d/2 or \\lfloor (d - 1)/2 \\rfloor. They are linear in d."""

from collections import deque
from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple

from catalog.formats.tokens import Misread, Token, leaves

_ROUNDINGS = {
    "\\lfloor": ("\\rfloor", floor),
    "⌊": ("⌋", floor),
    "\\lceil": ("\\rceil", ceil),
    "⌈": ("⌉", ceil),
}
_FRACTIONS = ("\\frac", "\\tfrac", "\\dfrac")
_SLASHES = ("/", "⁄")
_SIGNS = {*_ROUNDINGS, *(end for end, _ in _ROUNDINGS.values()), *_FRACTIONS, *_SLASHES, "d"}
_MAX_PARTS = 64
_LINEAR = "an exponent must be linear in d, as in Z^{2d/3+1} or X^{\\lfloor d/2 \\rfloor}"
_BRACKETS = "square brackets may mean rounding; write (d-1)/2, or \\lfloor d/2 \\rfloor"
_DIVISOR = "it is not clear whether this multiplies or divides; add brackets, as in (1/2)d"


class LacksDimension(Misread):
    """A formula in a text that is read with no d."""


class _Value(NamedTuple):
    number: Fraction
    has_d: bool = False


def depends_on_d(tokens: list[Token]) -> bool:
    """Say whether the letter d is among some tokens."""
    return any(leaf.text == "d" for leaf in leaves(tokens))


def is_formula(tokens: list[Token]) -> bool:
    """Say whether the tokens are all signs that a formula can have."""
    kinds = ("number", "fraction", "+", "-", "*", "^", "raised")
    return all(leaf.kind in kinds or leaf.text in _SIGNS for leaf in leaves(tokens))


def _unfused(tokens: list[Token]) -> deque[Token]:
    """Split each 2/3, which is one token elsewhere, so that d/2/3 is read from the left."""
    found = deque[Token]()
    for token in tokens:
        top, slash, bottom = token.text.replace("⁄", "/").partition("/")
        if token.kind == "fraction" and slash:
            parts = ("number", top.strip()), ("other", "/"), ("number", bottom.strip())
            pieces = [Token(kind, text, token.start, token.end) for kind, text in parts]
            is_braced = token.end - token.start > len(token.text)  # as in {1/2}
            found += (
                [Token("group", "{", token.start, token.end, "", pieces)] if is_braced else pieces
            )
        else:
            found.append(token)
    return found


class _Reader:
    """Reads a sum of products from the left."""

    def __init__(self, tokens: list[Token], place: Token) -> None:
        self.rest, self.place = _unfused(tokens), place

    def whole(self) -> _Value:
        value = self.sum()
        if self.rest:
            raise Misread(self.rest[0], _LINEAR)
        return value

    def sum(self) -> _Value:
        terms: list[_Value] = []
        while not terms or (self.rest and self.rest[0].kind in ("+", "-")):
            sign = self.rest.popleft().kind if self.rest and self.rest[0].kind in "+-" else "+"
            number, has_d = self.product()
            terms.append(_Value(-number if sign == "-" else number, has_d))
        return _Value(sum((t.number for t in terms), Fraction()), any(t.has_d for t in terms))

    def product(self) -> _Value:
        value, has_divided = self.factor(), False
        while self.rest:
            token = self.rest[0]
            if token.text in _SLASHES:
                self.rest.popleft()
                value, has_divided = _divided(value, self.factor(), token), True
                continue
            if token.kind == "*":
                self.rest.popleft()
            elif not (token.kind == "group" or token.text in ("d", *_FRACTIONS, *_ROUNDINGS)):
                break
            elif has_divided:
                raise Misread(token, _DIVISOR)
            other = self.factor()
            if value.has_d == other.has_d and (value.has_d or token.kind != "*"):
                raise Misread(token, _LINEAR)  # d·d, or a mixed number such as 1\frac{1}{2}
            value = _Value(value.number * other.number, value.has_d or other.has_d)
        return value

    def factor(self) -> _Value:
        if not self.rest:
            raise Misread(self.place, f"this formula is not complete; {_LINEAR}")
        token = self.rest.popleft()
        if token.kind == "number":
            return _Value(Fraction(int(token.text)))
        if token.text == "d" and token.dimension:
            return _Value(Fraction(token.dimension), True)
        if token.kind == "group":
            if token.text not in ("(", "{"):
                raise Misread(token, _BRACKETS)
            return _Reader(token.inside, token).whole()
        if token.text in _FRACTIONS:
            return _divided(self.factor(), self.factor(), token)
        if token.text in _ROUNDINGS:
            (closing, rounded), inner = _ROUNDINGS[token.text], self.sum()
            if not self.rest or self.rest.popleft().text != closing:
                raise Misread(token, f"this is not closed by {closing}")
            return _Value(Fraction(rounded(inner.number)), inner.has_d)
        raise Misread(token, _LINEAR)


def _divided(top: _Value, bottom: _Value, place: Token) -> _Value:
    if bottom.has_d or not bottom.number:
        raise Misread(place, _LINEAR if bottom.has_d else "this divides by 0")
    return _Value(top.number / bottom.number, top.has_d)


def formula(tokens: list[Token], place: Token) -> int:
    """Return the value of a formula, at the d that its tokens carry. `place` holds the tokens."""
    parts = list(leaves(tokens))
    if len(parts) > _MAX_PARTS:
        raise Misread(place, f"a formula has at most {_MAX_PARTS} signs")
    letter = next((leaf for leaf in parts if leaf.text == "d"), None)
    if letter and not letter.dimension:
        raise LacksDimension(letter, "this set depends on d")
    if (value := _Reader(tokens, place).whole().number).denominator != 1:
        at = f" for d = {letter.dimension}" if letter else ""
        raise Misread(place, f"an exponent is {value}{at}, which is not a whole number")
    return int(value)


def exponent_formula(group: Token) -> int:
    """Return the value of an exponent in brackets."""
    if group.text not in ("(", "{"):
        raise Misread(group, _BRACKETS)
    return formula(group.inside, group)
