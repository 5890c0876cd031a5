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
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
"""What could move the cursor, reorder the line, or not be written at all."""


def for_terminal(text: str) -> str:
    """Spell out control characters. Every other character stays as it is."""
    if text.isprintable():
        return text
    return _CONTROLS.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def for_spreadsheet(text: str) -> str:
    """Put an apostrophe before what a spreadsheet would run as a formula."""
    kept = re.sub(r"[^\n\t]+", lambda found: for_terminal(found[0]), text)
    return f"'{kept}" if _FORMULA.match(text) else kept


def for_latex(text: str) -> str:
    """Escape LaTeX's signs."""
    return "".join(_LATEX.get(character, character) for character in for_terminal(text))
