"""Pages and refusals as HTTP responses."""

import json
from typing import Any

from datasette import Response
from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from catalog.algebra.labels import rank_in
from catalog.errors import CatalogError, InputError, NoSuchClassError
from catalog.formats import markup
from catalog.output.tables import Format
from catalog.records import marked_verdict
from catalog.version import __version__
from catalog.web.exports import records_text
from catalog.web.glossary import definition, term
from catalog.web.page_types import (
    COMMAND_IN_MESSAGE,
    Download,
    Page,
    Query,
    TooMuchWork,
    class_url,
    without_backticks,
)

_HEADERS = {"Content-Security-Policy": "default-src 'self'", "X-Content-Type-Options": "nosniff"}
_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "json": "application/json; charset=utf-8",
    "jsonl": "application/jsonl; charset=utf-8",
}
_STATUSES = {NoSuchClassError: 404, TooMuchWork: 422, InputError: 400, CatalogError: 503}


def _command(text: str) -> Markup:
    """Mark a command, which then stays on one line and gets a button from copy.js."""
    return Markup('<span class="command"><code>%s</code></span>') % text


def _with_commands(message: str) -> Markup:
    parts = enumerate(COMMAND_IN_MESSAGE.split(message))
    return Markup().join(_command(p) if k % 2 else escape(p) for k, p in parts)


_templates = Environment(
    loader=PackageLoader("catalog.web"),
    autoescape=True,
    auto_reload=False,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_templates.globals |= {
    "version": __version__,
    "class_url": class_url,
    "definition": definition,
    "has_gaps": markup.has_gaps,
    "is_legible": markup.is_legible,
    "marked_verdict": marked_verdict,
    "rank_in": rank_in,
    "term": term,
}
_templates.filters |= {
    "math": lambda gpms: Markup(f'<span class="math">{markup.set_html(gpms)}</span>'),
    "gpm": lambda gpm: Markup(f'<span class="math">{markup.typeset(str(gpm))}</span>'),
    "formula": lambda affine: Markup(f'<span class="math">{markup.map_html(affine)}</span>'),
    "grid": lambda gpms, *how: Markup(markup.grid_svg(gpms, *how)),
    "prose": lambda text: Markup(markup.prose_html(text)),
    "number": "{:,}".format,
    "command": _command,
    "with_commands": _with_commands,
}


def response_for(page: Page | Download, query: Query) -> Any:
    """Return a page as HTML or JSON, or a file as an attachment."""
    if isinstance(page, Download):
        attachment = {"Content-Disposition": f'attachment; filename="{page.name}"'}
        return Response(page.text, 200, _HEADERS | attachment, _TYPES[query.ending])
    if query.wants_json:
        more = {"Link": f'<{page.next}>; rel="next"'} if page.next else {}
        records = page.records
        text = records_text(records, type(records[0]), Format.json) if records else "[]\n"
        return Response(text, 200, _HEADERS | more, _TYPES["json"])
    text = _templates.get_template(page.template).render(page.values, query=query, next=page.next)
    return Response.html(text, 200, dict(_HEADERS))


def refusal(status: int, message: str, query: Query) -> Any:
    """Return a message as a page, or as JSON in the shape of Datasette's errors."""
    if query.wants_json:
        record = {"ok": False, "error": without_backticks(message), "status": status}
        return Response(json.dumps(record), status, dict(_HEADERS), _TYPES["json"])
    template = _templates.get_template("refusal.html")
    text = template.render(status=status, message=message, query=query)
    return Response.html(text, status, dict(_HEADERS))


def status_of(error: CatalogError) -> int:
    """Return the HTTP status for one of the package's errors."""
    return next(status for kind, status in _STATUSES.items() if isinstance(error, kind))
