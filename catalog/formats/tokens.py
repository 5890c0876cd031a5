"""From typed text to a tree of tokens. Spacing and fonts go here; `text.py` gives the meaning."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field

from catalog.errors import InputError

MAX_CHARACTERS = 65_536
MAX_NESTING = 16
MAX_DIGITS = 30

INDICES = "papers differ on which index is X's; write X^sZ^t, or the pair (s,t) with X's first"
SEVERAL_QUDITS = "sets on several qudits (lattice states) are not covered"

_TENSOR = (
    f"this is a tensor product, and {SEVERAL_QUDITS}. If the first factor is always Alice's I, "
    "write Bob's GPMs alone"
)
_BEFORE_DOT, _AFTER_DOT = r"[XYZxyz0-9)}†⁰¹²³⁴-⁹]", "[XYZxyz(]"

_FONTS = (
    r"math(?:rm|bf|it|sf|tt|bb|bbm|ds|cal|scr|normal|op)|text(?:rm|bf|it|sf|tt|normal)?|bm|rm|bf|it"
    r"|sf|boldsymbol|operatorname|mbox|hat|widehat|ensuremath|hline|displaystyle|textstyle|allowbreak"
    r"|left|right|[Bb]igg?[lr]?"
)
_KINDS = {
    "nothing": (
        rf"\$|\\[()\]]|\\\[(?!CircleTimes|TensorProduct)|\\(?:{_FONTS})(?![A-Za-z])"
        r"|(?:np\.|numpy\.)?array(?=\()|\u0302"
    ),
    "break": r"[\n\r\v\f\u2028\u2029]|\\\\",
    "tab": r"\t|\\q?quad",
    "space": r"[ ~\u00ad\u200b-\u200f\u2060\ufeff]|\\[,;:! ]|\\(?:thin|en|med|thick)space",
    "dots": r"\.\.\.|\\[lc]?dots[bc]?|⋯",
    "tensor": (
        r"\\(?:big)?otimes|[⊗⨂]|\\\[(?:CircleTimes|TensorProduct)\]"
        r"|(?:kron|tensor|tensor_product|KroneckerProduct|TensorProduct)(?=[(\[])"
    ),
    "float": (
        r"[0-9]+(?:\.[0-9]*)?[eE][-+]?[0-9]{1,3}(?![0-9])|[0-9]+\.0+(?![0-9])"
        r"|[0-9]+\.(?=[ \t]*[\])},;]|\s+[-+]?[0-9])"  # elsewhere, the point is a full stop
    ),
    "fraction": r"[0-9]*\.[0-9]+|[0-9]+ ?[/⁄] ?[0-9]+",
    "number": r"[0-9]+",
    "raised": r"[⁺⁻]?[⁰¹²³⁴-⁹]+",
    "^": r"\^|\*\*|ˆ|\\textsuperscript",
    "*": (
        r"[*·⋅∙•×∗∘@\u2062]|\\(?:cdot|times|circ|ast)(?![A-Za-z])"
        # Mathematica's X.Z and X . Z; in "X. Z" the dot may be a full stop, or a slip for a comma
        rf"|(?<={_BEFORE_DOT})\.(?={_AFTER_DOT})|(?<={_BEFORE_DOT} )\.(?=\s+{_AFTER_DOT})"
    ),
    "-": r"[-−‐‑‒–—]",
    "+": r"\+",
    "±": r"[±∓]|\\(?:pm|mp)(?![A-Za-z])",
    "dagger": r"\\dag(?:ger)?(?![A-Za-z])|†",
    "omega": r"\\(?:omega|zeta)(?![A-Za-z])|[ωζ]",
    "sigma": r"\\sigma(?![A-Za-z])|σ",
    "exp": r"\\?exp",
    "and": r"and(?![A-Za-z])",
    "identity": r"\\openone|\\[Ii]d(?![A-Za-z])|[Ii]d(?![A-Za-z])",
    "open": r"[(\[{⟨〈<]|\\\{|\\(?:lbrace|lbrack|langle)",
    "close": r"[)\]}⟩〉>]|\\\}|\\(?:rbrace|rbrack|rangle)",
    "separator": r"[,、;|&]",
    "quote": r"['\"‘’“”`′]",
    "letter": r"[A-Za-z]",
    "other": r"\\[A-Za-z]+|.",
}
_WHITESPACE = ("", "space", "tab", "break")
_NAMES = list(_KINDS)
_TOKEN = re.compile("|".join(f"({pattern})" for pattern in _KINDS.values()), re.DOTALL)
_RAISED = str.maketrans("⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "+-0123456789")
_ALIKE = str.maketrans("…ẐÎ", "⋯ZI")
_NUMPY = re.compile(
    r"(?:np|numpy)\.(?:u?int|float)[0-9]+\((-?[0-9][-+.e0-9]*)\)"
    r"|,\s*dtype=(?:u?int|float)[0-9]+(?=\))"
)
_DOLLARS = re.compile(r"\$+")
_SHAPES = {
    sign: shape
    for shape, signs in {
        "(": "( )",
        "[": r"[ ] \lbrack \rbrack",
        "{": "{ }",
        "\\{": r"\{ \} \lbrace \rbrace",
        "<": r"< > ⟨ ⟩ 〈 〉 \langle \rangle",
    }.items()
    for sign in signs.split()
}


@dataclass(slots=True)
class Token:
    """A sign, or a bracketed group of them."""

    kind: str
    text: str
    """What it says, in plain characters; for a group, the shape of its brackets."""
    start: int
    end: int
    whitespace: str = ""
    """What comes before it: nothing, a `space`, a `tab`, or a line `break`."""
    inside: list["Token"] = field(default_factory=list)
    dimension: int | None = None
    """What the letter d stands for, if that is known."""


def leaves(tokens: list[Token]) -> Iterator[Token]:
    """Yield the signs, whatever brackets they are in."""
    for token in tokens:
        yield from leaves(token.inside) if token.kind == "group" else [token]


class Misread(Exception):
    """A problem at one token, which `pointing` turns into a message."""

    def __init__(self, token: Token, cause: str) -> None:
        self.token, self.cause = token, cause

    def pointing(self, text: str) -> InputError:
        """Return the error, with the place marked in an excerpt of the text."""
        start, end = self.token.start, min(self.token.end, self.token.start + 24)
        before = ("..." if start > 24 else "") + text[max(0, start - 24) : start]
        after = text[end : end + 16] + ("..." if len(text) > end + 16 else "")
        excerpt = " ".join(f"{before}>>{text[start:end]}<<{after}".split())
        return InputError(f"{self.cause} (character {start + 1}: {excerpt})")


def _plain(character: str) -> str:
    """Map wide, bold and italic forms to plain ones. Raised and lowered forms mean something."""
    if unicodedata.decomposition(character).startswith(("<wide>", "<font>", "<small>")):
        return unicodedata.normalize("NFKC", character)[0]
    return " " if unicodedata.category(character) == "Zs" else character.translate(_ALIKE)


def _tokens(text: str) -> Iterator[Token]:
    # Every character keeps its place, so that an error can point into the text as typed.
    text = text if text.isascii() else "".join(map(_plain, text))
    text = _NUMPY.sub(lambda found: (found[1] or "").ljust(len(found[0])), text)
    whitespace = ""
    for match in _TOKEN.finditer(text):
        kind, said = _NAMES[(match.lastindex or 0) - 1], match[0]
        if kind in _WHITESPACE:
            whitespace = max(whitespace, kind, key=_WHITESPACE.index)
        elif kind != "nothing":
            token = Token(
                kind,
                said.translate(_RAISED) if kind == "raised" else said,
                *match.span(),
                whitespace,
            )
            if kind in ("number", "float", "raised") and len(said) > MAX_DIGITS:
                raise Misread(token, f"a number has at most {MAX_DIGITS} digits")
            if kind == "tensor":  # whatever else is wrong, this cannot be mended
                raise Misread(token, _TENSOR)
            yield token
            whitespace = ""


def _refuse_expanded(text: str) -> None:
    """Refuse what a shell leaves of "$X Z^2$" in double quotes, which would read as Z^2."""
    dollars = list(_DOLLARS.finditer(text))
    for opening in dollars[::2]:
        after = text[opening.end() : opening.end() + 8].lstrip()
        if opening is dollars[-1] or after.startswith((",", ";")):
            raise Misread(
                Token("other", "$", *opening.span()),
                "this $ has no partner; in a shell, put LaTeX in single quotes",
            )


def token_tree(text: str, d: int | None = None) -> list[Token]:
    """Return the text's tokens, with each pair of brackets made into a group."""
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"a set is written in at most {MAX_CHARACTERS:,} characters")
    _refuse_expanded(text)
    stack = [Token("group", "", 0, 0)]
    for token in _tokens(text):
        token.dimension = d
        if token.kind == "open":
            if len(stack) > MAX_NESTING:
                raise Misread(token, f"brackets nest at most {MAX_NESTING} deep")
            stack.append(
                Token("group", _SHAPES[token.text], token.start, token.end, token.whitespace)
            )
        elif token.kind == "close":
            if _SHAPES[token.text] == "<" and any(t.text == "|" for t in stack[-1].inside):
                raise Misread(token, f"a ket's name is ambiguous: {INDICES}")
            if stack[-1].text != _SHAPES[token.text]:
                raise Misread(token, "this bracket closes nothing that is open")
            group = stack.pop()
            group.end = token.end
            if group.text == "{" and len(group.inside) == 1 and group.inside[0].kind != "group":
                # LaTeX's braces round one sign, as in X^{2} or \mathrm{X}, are not seen.
                (only,) = group.inside
                group.kind, group.text, group.inside = only.kind, only.text, []
                group.dimension = d
            stack[-1].inside.append(group)
        else:
            stack[-1].inside.append(token)
    if len(stack) > 1:
        raise Misread(stack[-1], "this bracket is never closed")
    return stack[0].inside
