"""Tables in HTML, and the one file that `--format html` writes. It loads nothing.

Every cell is escaped. The file is ASCII, so no encoding of a shell or a mail program can spoil it.
"""

from collections.abc import Iterable, Iterator, Sequence
from html import escape
from typing import Any, NamedTuple, TextIO

from catalog.algebra.gpm import GpmSet
from catalog.formats.markup import prose_html, set_html, typeset
from catalog.locc.verdicts import Verdict
from catalog.output.cells import BracedSet, Generators, Prose, is_number, text_of
from catalog.output.escaping import for_terminal
from catalog.records import citation, marked_verdict
from catalog.version import __version__

_MAX_LINKS = 40
_POLICY = "default-src 'none'; style-src 'unsafe-inline'"
_STYLE = """
body { max-width: 62rem; margin: 2rem auto; padding: 0 1rem; color: #1f2328; background: white;
  font: 1.05rem/1.5 Charter, "STIX Two Text", Cambria, Georgia, serif; }
h1 { font-size: 1.6rem; } h2 { font-size: 1.25rem; } h4 { margin: 1rem 0 0; }
a { color: #1d5494; } sup { font-size: 0.7em; line-height: 0; }
.scroll { overflow-x: auto; } table { border-collapse: collapse; }
th, td { padding: 0.2rem 1.2rem 0.2rem 0; text-align: left; vertical-align: baseline; }
th { color: #59626c; font: 0.85rem/1.4 system-ui, sans-serif; }
thead th { border-bottom: 1px solid #1f2328; } .scroll td { border-bottom: 1px solid #d9d6cf; }
.set { white-space: nowrap; } svg { flex: none; max-width: 100%; height: auto; }
section { margin-top: 2rem; border-top: 1px solid #d9d6cf; overflow-wrap: anywhere; }
section th { min-width: 7rem; overflow-wrap: normal; } section table { max-width: 42rem; }
.citation { padding: 0.6rem 0.8rem; background: #f3f1eb; }
footer { margin-top: 2rem; color: #59626c; font-size: 0.9rem; }
"""
_NOTATION = (
    "A set of generalized Pauli matrices (GPMs) XˢZᵗ in dimension d stands for the Bell states "
    "(I ⊗ W)|Φ⟩, one for each W in it. The one-way verdict says whether Alice and Bob can always "
    "tell those states apart by local measurements and one message. The two-way verdict (locc) "
    "allows any number of messages. A difference is V†W, up to its phase, for two elements V ≠ W. "
    "A detector is a maximal commuting subgroup that holds no difference. The bracket of XˢZᵗ and "
    "XᵘZᵛ is [XˢZᵗ, XᵘZᵛ] = sv − tu, and ⟨U⟩ is the subgroup that U generates."
)
_KEY = (
    "One message is enough exactly when some unit vector φ has f(W) = |⟨φ|W|φ⟩|² = 0 for every "
    "difference W. A reason gives such a φ, or names the sums of f that rule one out. "
    "Two sets are in the same class, or U class, if local unitaries take one to the other. Each "
    "grid marks XˢZᵗ in column s and row t, and a square is I. PPT success is an upper bound on "
    "the chance of naming the state by local measurements. Certificates, and options such as "
    "--success, come with the program gpm-catalog, which you do not need to read this file."
)


class Document(NamedTuple):
    """What a file has besides its table."""

    title: str = "A table from gpm-catalog"
    verdicts: list[tuple[Verdict, str | None]] | None = None
    """Each row's verdict and any id. The list is filled as the table's rows are made."""
    remarks: Sequence[str] = ()
    """The catalogue's own words above the table."""


def _cell(value: Any) -> str:
    if isinstance(value, GpmSet):
        return f'<span class="set">{set_html(value)}</span>'
    if isinstance(value, BracedSet | Generators):
        return f'<span class="set">{typeset(str(value).replace(", ", ","))}</span>'
    if isinstance(value, Prose):
        return prose_html(value)
    return "–" if value is None else escape(for_terminal(text_of(value)))


def table_html(
    rows: Iterable[Sequence[Any]], columns: Sequence[str], is_linked: bool = False
) -> Iterator[str]:
    """Yield a table by lines. If it `is_linked`, each row begins with a link to its section."""
    titles = "".join(f"<th>{escape(for_terminal(name))}</th>" for name in columns)
    yield f"<table><thead><tr>{titles}</tr></thead><tbody>"
    for number, row in enumerate(rows, 1):
        cells = [_cell(value) for value in row]
        if is_linked:
            cells[0] = f'<a href="#row-{number}">{cells[0]}</a>'
        sides = (' style="text-align:right"' * is_number(value) for value in row)
        tagged = (f"<td{side}>{cell}</td>" for side, cell in zip(sides, cells, strict=True))
        yield f"<tr>{''.join(tagged)}</tr>"
    yield "</tbody></table>"


def _section(number: int, verdict: Verdict, row_id: str | None) -> str:
    """Return a row's grid, facts, proof and citation."""
    name = f"Class {verdict.u_label}" if verdict.u_label else f"A set with d = {verdict.d}"
    heading = escape(for_terminal(name if row_id is None else f"{row_id}: {name}"))
    cited = escape(citation(verdict.u_label, verdict.u_representative, verdict))
    return (
        f'<section id="row-{number}"><h2>{heading}</h2>{verdict._repr_html_()}'
        f'<p class="citation">{cited}</p></section>'
    )


def _summary(verdicts: list[Verdict]) -> str:
    """Count the one-way verdicts, with links to the rows that are not a proved yes."""
    links: dict[str, list[str]] = {}
    for number, v in enumerate(verdicts, 1):
        link = f'<a href="#row-{number}">{v.u_label or f"row {number}"}</a>'
        links.setdefault(str(marked_verdict(v.one_way, v.exact)), []).append(link)
    counts = (
        f"{word} for {len(own):,}"
        + f" ({', '.join(own)})" * (word != "yes" and len(own) <= _MAX_LINKS)
        for word, own in sorted(links.items(), reverse=True)
    )
    return f"<p><b>With one message</b>, the verdict is {'; '.join(counts)}.</p>" * bool(links)


def _lines(
    rows: Iterable[Sequence[Any]], columns: Sequence[str], document: Document
) -> Iterator[str]:
    title, verdicts = escape(for_terminal(document.title)), document.verdicts
    yield '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">'
    yield '<meta name="viewport" content="width=device-width, initial-scale=1">'
    yield f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
    yield f"<title>{title}</title>\n<style>{_STYLE}</style>\n</head>\n<body>\n<h1>{title}</h1>"
    if verdicts is not None:
        yield f"<p>{prose_html(_NOTATION)}</p>\n<p>{prose_html(_KEY)}</p>"
    yield from (f"<p>{prose_html(remark)}</p>" for remark in document.remarks)
    table: Iterable[str] = table_html(rows, columns, verdicts is not None)
    if verdicts is not None:
        table = list(table)  # which fills in the verdicts
        yield _summary([verdict for verdict, _ in verdicts])
    yield '<div class="scroll">'
    yield from table
    yield "</div>"
    for number, (verdict, row_id) in enumerate(verdicts or (), 1):
        yield _section(number, verdict, row_id)
    yield f"<footer>Made by gpm-catalog {__version__}, after arXiv:2303.13304v3.</footer>"
    yield "</body>\n</html>"


def write_html(
    rows: Iterable[Sequence[Any]], columns: Sequence[str], document: Document, out: TextIO
) -> None:
    """Write a whole file."""
    for line in _lines(rows, columns, document):
        out.write(line.encode("ascii", "xmlcharrefreplace").decode() + "\n")
