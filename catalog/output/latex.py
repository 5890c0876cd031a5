"""Tables in LaTeX, with the catalogue's own mathematics typeset. Any other text is escaped."""

import re
from collections.abc import Iterable, Sequence
from itertools import chain, groupby
from math import ceil
from typing import Any, TextIO

from catalog.algebra.gpm import Gpm, GpmSet
from catalog.output.cells import BracedSet, Generators, Pairs, Prose, is_set, text_of
from catalog.output.escaping import for_latex

_LINES_ON_A_PAGE = 36
"""A table of reasons with more lines than this may run over a page."""
_NARROW_LINE, _PADDING, _LEAST_PROSE = 34, 1.2, 7
"""In em: a line of the class `article`, the space round a column, and the narrowest reason."""
_STORED_SET = re.compile(r"(?:[IXZ](?:\^[0-9]+)?,?)+")

_SYMBOLS = {
    "φ": r"\varphi ",
    "π": r"\pi ",
    "ω": r"\omega ",
    "⟨": r"\langle ",
    "⟩": r"\rangle ",
    "∝": r"\propto ",
    "·": r"\cdot ",
    "−": "-",
    "≤": r"\le ",
    "≥": r"\ge ",
    "†": r"^{\dagger}",
    "{": r"\{",
    "}": r"\}",
}
_SIGN = re.compile(f"[{''.join(_SYMBOLS)}√|=^+]")
_VARIABLE = re.compile(r"[({]*(?:[IXZ]+|[dfin])[)},]*")
_NUMBER = re.compile(r"[0-9]+(?:/[0-9]+)?\)*,?")
_OPERATORS = ("=", "+", "−", "∝")
_OPENING, _CLOSING = "({", ")}"


def latex_math(gpms: GpmSet | Gpm | str) -> str:
    """Write a set or a GPM as LaTeX mathematics."""
    return "$" + re.sub(r"\^(\d+)", r"^{\1}", str(gpms)) + "$"


def _with_roots(text: str) -> str:
    """Put braces round what each √ covers: a number, or all that is in the brackets after it."""
    while (start := text.rfind("√")) >= 0:
        rest, depth = text[start + 1 :], 0
        if digits := re.match(r"[0-9]+", rest):
            inside, end = digits[0], digits.end()
        else:
            depths = [depth := depth + (sign == "(") - (sign == ")") for sign in rest]
            end = depths.index(0) + 1
            inside = rest[1 : end - 1]
        text = rf"{text[:start]}\sqrt{{{inside}}}{rest[end:]}"
    return text


def _formula(text: str) -> str:
    text = _with_roots("".join(_SYMBOLS.get(sign, sign) for sign in text))
    text = re.sub(r"exp|cos", r"\\\g<0>", text)
    text = re.sub(r"(\\langle [^|]*?\\rangle)|, ", lambda m: m[1] or r",\allowbreak ", text)
    return latex_math(text.strip())


def _are_mathematics(words: list[str]) -> list[bool]:
    """Say which words belong to a formula: by a sign, by a neighbour, or by an open bracket."""
    found, depth = [], 0
    for place, word in enumerate(words):
        bare, near = word.rstrip(":;"), words[max(place - 1, 0) : place + 2]
        is_operand = _NUMBER.fullmatch(bare) and any(each in _OPERATORS for each in near)
        follows_operator = place and words[place - 1] in _OPERATORS
        own = bool(depth or _SIGN.search(bare) or _VARIABLE.fullmatch(bare))
        found.append(bool(own or is_operand or follows_operator))
        if found[-1]:
            depth += sum(map(word.count, _OPENING)) - sum(map(word.count, _CLOSING))
    return found


def typeset_prose(text: str) -> str:
    r"""Write the catalogue's own words, with each formula among them as mathematics.

    >>> print(typeset_prose("the sum of f over the coset X^3·⟨Z⟩"))
    the sum of $f$ over the coset $X^{3}\cdot \langle Z\rangle$
    """
    words, parts = text.split(), []
    marked = zip(_are_mathematics(words), words, strict=True)
    for is_formula, run in groupby(marked, key=lambda pair: pair[0]):
        said = " ".join(word for _, word in run)
        if is_formula:  # a colon after a formula is the sentence's, and may have another after it
            pieces = re.split(r"([:;] |[,:;]$)", said)
            said = "".join(p if k % 2 or not p else _formula(p) for k, p in enumerate(pieces))
        parts.append(said if is_formula else for_latex(said))
    return " ".join(parts)


def _cell(value: Any, column: str, width: str) -> str:
    if isinstance(value, Prose):
        return rf"\parbox[t]{{{width}}}{{\raggedright {typeset_prose(value)}\strut}}"
    if isinstance(value, BracedSet):
        return latex_math(rf"\{{{', '.join(map(str, value.elements))}\}}")
    if isinstance(value, Pairs | Generators):
        return latex_math(value)
    if is_set(value):
        return latex_math(",".join(map(str, value)))
    if type(value) is tuple:
        rows = r" \\ ".join(" & ".join(map(str, row)) for row in value)
        return rf"$\left[\begin{{array}}{{cc}}{rows}\end{{array}}\right]$"
    if isinstance(value, str) and column.endswith(("representative", "elements")):
        return latex_math(value) if _STORED_SET.fullmatch(value) else for_latex(value)
    return latex_math(value) if isinstance(value, Gpm) else for_latex(text_of(value))


def _ems(value: Any) -> float:
    """Return about how wide a cell is when it is typeset."""
    text = text_of(value).replace("^", "")
    return sum(0.8 if sign.isupper() else 0.23 if sign in ", " else 0.5 for sign in text)


def _layout(head: Sequence[Sequence[Any]], columns: Sequence[str]) -> tuple[str, bool]:
    """Return the width of a reason, and whether the table may be too long for a page.

    The reasons share what the other columns leave of a line.
    """
    prose = {k for row in head for k, value in enumerate(row) if isinstance(value, Prose)}
    if not prose:
        return "", False
    others = (column for k, column in enumerate(zip(columns, *head, strict=True)) if k not in prose)
    taken = ceil(sum(max(map(_ems, column)) for column in others) + _PADDING * len(columns))
    ems = max((_NARROW_LINE - taken) / len(prose), _LEAST_PROSE)
    lines = sum(max(ceil(_ems(row[k]) / ems) for k in prose) for row in head)
    shared = rf"\dimexpr(\linewidth-{taken}em)/{len(prose)}\relax"
    return shared if ems > _LEAST_PROSE else f"{ems}em", lines > _LINES_ON_A_PAGE


def write_latex(
    head: Sequence[Sequence[Any]],
    rest: Iterable[Sequence[Any]],
    columns: Sequence[str],
    numeric: Sequence[bool],
    out: TextIO,
) -> None:
    """Write a table, whose layout suits the rows in `head`. Reasons are wrapped."""
    width, is_long = _layout(head, columns)
    kind, alignment = "longtable" if is_long else "tabular", "".join("lr"[k] for k in numeric)
    titles = " & ".join(for_latex(name.replace("_", " ")) for name in columns)
    out.write("% This table needs \\usepackage{booktabs,longtable}.\n" * is_long)
    out.write(f"\\begin{{{kind}}}{{{alignment}}}\n\\toprule\n{titles} \\\\\n\\midrule\n")
    out.write("\\endhead\n\\bottomrule\n\\endfoot\n" * is_long)
    for row in chain(head, rest):
        line = " & ".join(_cell(*pair, width) for pair in zip(row, columns, strict=True))
        # booktabs would take a leading bracket for an argument of the rule above.
        out.write(f"{'{}' if line.startswith('(') else ''}{line} \\\\\n")
    out.write("\\bottomrule\n" * (not is_long) + f"\\end{{{kind}}}\n")
