"""Keeping text as text in a terminal, a spreadsheet and LaTeX."""

import re

_LATEX = {
    **{sign: f"\\{sign}" for sign in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    # After a row's \\, these would be read as its options.
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
}
_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]")


def _spelled(character: str) -> str:
    return character.encode("unicode_escape").decode()


def for_terminal(text: str) -> str:
    """Spell out control characters, which could move the cursor or reorder the line."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else _spelled(c) for c in text)


def for_spreadsheet(text: str) -> str:
    """Put an apostrophe before what a spreadsheet would run as a formula."""
    return "'" * bool(_FORMULA.match(text)) + "\n".join(map(for_terminal, text.split("\n")))


def for_latex(text: str) -> str:
    """Escape LaTeX's signs, and spell out the characters that plain pdfLaTeX has no glyph for."""
    shown = (c if c.isascii() or _is_latin(c) else _spelled(c) for c in for_terminal(text))
    return "".join(_LATEX.get(c, c) for c in "".join(shown))


def _is_latin(character: str) -> bool:
    return "À" <= character <= "ÿ" and character not in "ÐÞðþ"
