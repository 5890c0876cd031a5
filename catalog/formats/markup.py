"""Sets as HTML, for notebooks and web pages. Every piece of text is escaped."""

import re
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from itertools import pairwise, product

from catalog.algebra.gpm import GpmSet, Point
from catalog.algebra.linear import AffineMap

_MAX_LINES = 42
"""The most rows, or columns, that a set may use and still be drawn."""
_GAP = 0.5
"""The width, in cells, of the band that stands for the rows or columns that are left out."""
_MIN_CELL, _MAX_CELL = 14, 26
"""The least and the greatest side of a cell, in pixels."""
_DIGIT, _TITLE, _LINE = 8, 66, 15
"""The width of a digit and of an axis's title, and the height of a line of text, in pixels."""
_INK, _IDENTITY, _FAINT, _RING = "#2b6cb0", "#c05f00", "#9aa0a6", "#2f855a"


def typeset(text: str) -> str:
    """Typeset GPMs as the catalogue writes them."""
    letters = re.sub(r"[IXZ]", r"<i>\g<0></i>", escape(text).replace(",", ", "))
    return re.sub(r"\^(\d+)", r"<sup>\1</sup>", letters)


def prose_html(text: str) -> str:
    """Typeset a paragraph of a proof: raise its powers, and set what is in backticks as code.

    >>> prose_html("f(X^2) < 1, as `phi` shows")
    'f(X<sup>2</sup>) &lt; 1, as <code>phi</code> shows'
    """
    # A word joiner keeps each ket whole, and unbreakable spaces each "k = 3".
    text = re.sub(r"\|(?=[^|⟩]{1,12}⟩)", "|\N{WORD JOINER}", escape(text, quote=False))
    text = re.sub(r"\bk = ", "k\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}", text)
    return re.sub(r"`([^`]*)`", r"<code>\1</code>", re.sub(r"\^(\d+)", r"<sup>\1</sup>", text))


def proof_html(sections: Iterable[tuple[str, Iterable[tuple[int, str]]]]) -> str:
    """Typeset the titled parts of a proof, whose paragraphs each come with their depth."""
    return "".join(
        f"<h4>{escape(title)}</h4>"
        + "".join(
            f'<p style="max-width:44em;margin:0.4em {1.5 * depth:g}em">{prose_html(text)}</p>'
            for depth, text in paragraphs
        )
        for title, paragraphs in sections
    )


def set_html(gpms: GpmSet) -> str:
    """Typeset a set, with a chance to break the line after each element.

    >>> set_html(GpmSet(6, [(0, 0), (2, 1)]))
    '{<i>I</i>, <i>X</i><sup>2</sup><i>Z</i>}'
    """
    return "{" + typeset(str(gpms)) + "}"


def map_html(affine: AffineMap) -> str:
    """Typeset a map of the grid.

    >>> from catalog import Gpm
    >>> re.sub("</?i>", "", map_html(AffineMap(6, ((1, 3), (0, 1)), Gpm(5, 0))))
    '(s, t) ↦ (s + 3t + 5, t)'
    """
    parts = []
    for row, shift in zip(affine.matrix, affine.shift, strict=True):
        terms = [f"{'' if k == 1 else k}<i>{x}</i>" for k, x in zip(row, "st", strict=True) if k]
        parts.append(" + ".join([*terms, str(shift)] if shift else terms))
    return f"(<i>s</i>, <i>t</i>) ↦ ({', '.join(parts)})"


def is_legible(gpms: Iterable[Point]) -> bool:
    """Say whether a set uses few enough rows and columns for a picture to number them all.

    >>> [is_legible(GpmSet(1000, [(0, t) for t in range(n)])) for n in (3, 100)]
    [True, False]
    """
    return all(len(set(powers)) <= _MAX_LINES for powers in zip(*gpms, strict=True))


def has_gaps(d: int, pixels: int) -> bool:
    """Say whether a grid of this width leaves out empty rows and columns, for want of room."""
    return d * _MIN_CELL > pixels


class _Axis:
    """The powers that one axis shows, and their places, which are measured in cells.

    A short axis shows every power. A long one shows 0, d - 1 and the powers in use, with a gap
    wherever it leaves some out.

    >>> axis = _Axis({0, 1, 24}, d=81, pixels=150)
    >>> axis.places, axis.gaps
    ({0: 0, 1: 1, 24: 2.5, 80: 4.0}, [1.75, 3.25])
    """

    def __init__(self, used: set[int], d: int, pixels: int) -> None:
        self.used = used
        self.places: dict[int, float] = {0: 0}
        self.gaps: list[float] = []
        shown = sorted({0, d - 1, *used}) if has_gaps(d, pixels) else range(d)
        for before, power in pairwise(shown):
            self.places[power] = self.places[before] + 1
            if power > before + 1:
                self.places[power] += _GAP
                self.gaps.append((self.places[before] + self.places[power]) / 2)
        self.last = self.places[d - 1]
        self.length = self.last + 1


def _rectangle(x: float, y: float, width: float, height: float, paint: str) -> str:
    """Draw a rectangle whose centre is at (x, y)."""
    corner = f'x="{x - width / 2:g}" y="{y - height / 2:g}"'
    return f'<rect {corner} width="{width:g}" height="{height:g}" {paint}/>'


def _text(x: float, y: float, text: object, more: str = "", angle: int = 0) -> str:
    place = f"translate({x:g} {y:g}) rotate({angle})"
    return f'<text transform="{place}" dy="0.35em" {more}>{text}</text>'


def _cells(gpms: GpmSet, ringed: Sequence[Point], across: _Axis, up: _Axis) -> Iterator[str]:
    """Draw the frame, the gaps, a dot in each cell and each element's mark, with cells 1 wide."""
    middle_x, middle_y = across.last / 2, up.last / 2
    band = f'fill="{_FAINT}" opacity="0.25"'
    for x in across.gaps:
        yield _rectangle(x, middle_y, _GAP, up.length, band)
    for y in up.gaps:
        yield _rectangle(middle_x, up.last - y, across.length, _GAP, band)
    frame = f'fill="none" stroke="{_FAINT}" stroke-width="0.05"'
    yield _rectangle(middle_x, middle_y, across.length, up.length, frame)
    cells = product(across.places.values(), up.places.values())
    dots = "".join(f"M{x:g} {up.last - y:g}h0" for x, y in cells)
    yield f'<path d="{dots}" stroke="{_FAINT}" stroke-width="0.14" stroke-linecap="round"/>'
    ring = f'fill="none" stroke="{_RING}" stroke-width="0.1"'
    for s, t in ringed:
        place = f'cx="{across.places[s]:g}" cy="{up.last - up.places[t]:g}" r="0.43"'
        yield f'<circle class="difference" {place} {ring}/>'
    for s, t in gpms:
        x, y = across.places[s], up.last - up.places[t]
        if s or t:
            yield f'<circle cx="{x:g}" cy="{y:g}" r="0.32" fill="{_INK}"/>'
        else:
            yield _rectangle(x, y, 0.64, 0.64, f'fill="{_IDENTITY}"')


def grid_svg(gpms: GpmSet, pixels: int = 150, ringed: Sequence[Point] = ()) -> str:
    """Draw a set on numbered axes, with the power of X across and that of Z upward. I is a square.

    The grid is about `pixels` wide, or wider if its numbers need the room. The `ringed` points,
    which are for the set's differences, get a ring.
    """
    across, up = (_Axis(set(powers), gpms.d, pixels) for powers in zip(*gpms, *ringed, strict=True))
    cell = max(_MIN_CELL, min(_MAX_CELL, int(pixels / max(across.length, up.length))))
    number_width = _DIGIT * len(str(gpms.d - 1))
    upright = number_width + 2 <= cell  # or else the numbers below the grid are turned
    left, bottom = _LINE + number_width + 4, up.length * cell + 1
    title_x = left + across.length * cell / 2
    width = max(left + across.length * cell + 4, title_x + _TITLE / 2)
    height = bottom + (_LINE if upright else number_width + 4) + _LINE
    first_x, first_y = left + cell / 2, bottom - cell / 2

    def weight(axis: _Axis, power: int) -> str:
        return 'font-weight="bold"' if power in axis.used else 'opacity="0.7"'

    parts = [f'<g transform="translate({first_x:g} {1 + cell / 2:g}) scale({cell})">']
    parts += [*_cells(gpms, ringed, across, up), "</g>"]
    for s, place in across.places.items():
        x, style = first_x + place * cell, weight(across, s)
        if upright:
            parts.append(_text(x, bottom + _LINE / 2 + 1, s, style))
        else:
            parts.append(_text(x, bottom + 3, s, f'{style} text-anchor="end"', angle=-90))
    for t, place in up.places.items():
        parts.append(
            _text(left - 3, first_y - place * cell, t, f'{weight(up, t)} text-anchor="end"')
        )
    parts.append(_text(title_x, height - _LINE / 2, "power of X"))
    parts.append(_text(_LINE / 2 - 1, max(bottom, _TITLE) / 2, "power of Z", angle=-90))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:g}" height="{height:g}" '
        f'viewBox="0 0 {width:g} {height:g}" font-family="sans-serif" font-size="11" '
        f'fill="currentColor" text-anchor="middle" role="img" '
        f'aria-label="{gpms} on the {gpms.d} by {gpms.d} grid">{"".join(parts)}</svg>'
    )


def card_html(gpms: GpmSet, facts: Iterable[tuple[str, object]]) -> str:
    """Return a small table of the facts that are known, beside the set's grid if it is legible."""
    rows = "".join(
        f'<tr><th style="text-align:left">{escape(name)}</th><td style="text-align:left">'
        f"{set_html(value) if isinstance(value, GpmSet) else prose_html(str(value))}</td></tr>"
        for name, value in [("set", gpms), ("d", gpms.d), *facts]
        if value is not None
    )
    style = "display:flex;flex-wrap:wrap;gap:1.5em;align-items:center"
    picture = grid_svg(gpms) if is_legible(gpms) else ""
    return f'<div style="{style}"><table>{rows}</table>{picture}</div>'
