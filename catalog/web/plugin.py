"""The routes. Each kind of page has its own threads, so that slow ones hold up no other kind."""

import asyncio
import logging
import traceback
from collections.abc import Awaitable, Callable, Generator
from concurrent.futures import ThreadPoolExecutor
from typing import Any
from urllib.parse import unquote

from datasette import Response, hookimpl
from datasette.database import QueryInterrupted
from markupsafe import Markup

from catalog.algebra.labels import Label
from catalog.errors import CatalogError
from catalog.system.shortages import shortage_behind
from catalog.web import class_pages, family_pages, pages
from catalog.web.exports import export_routes
from catalog.web.page_types import Download, Page, Query, without_backticks
from catalog.web.rendering import refusal, response_for, status_of
from catalog.web.served import ServedFile

View = Callable[[ServedFile, Query], Page | Download]

_THREADS = {"home": 2, "glossary": 1, "class": 16, "lookup": 4, "family": 4, "download": 1}
_POOLS = {kind: ThreadPoolExecutor(count, kind) for kind, count in _THREADS.items()}
_ROUTES: dict[str, tuple[View, str]] = {
    r"/(\.json)?": (pages.home, "home"),
    r"/glossary": (pages.glossary, "glossary"),
    r"/lookup(\.json)?": (class_pages.lookup, "lookup"),
    r"/class/(?P<label>[^/]+?)(\.json)?": (class_pages.labelled_class, "class"),
    r"/certificate\.json": (class_pages.certificate, "lookup"),
    r"/family(\.json)?": (family_pages.family, "family"),
    r"/family/(?P<d>[^/]+)/(?P<n>[^/]+)\.(csv|jsonl)": (family_pages.family_download, "download"),
    r"/family/(?P<d>[^/]+)/(?P<n>[^/]+?)(\.json)?": (family_pages.family, "family"),
}
_DATASETTES = r"catalog([./]|$)|-/(?!threads)|static/|favicon\.ico$|\w.*/$"
"""The paths left to Datasette, which also drops a final slash. /-/threads names source files."""
_CHECKING_ALLOW_BLOCK = ["datasette.views.special", "datasette.utils"]
_NO_PAGE = "There is no page at this address."


def _ending(request: Any) -> str:
    ending: str = request.path.rpartition(".")[2]
    return ending if ending in ("json", "jsonl", "csv") else ""


def _respond(view: View, served: ServedFile, values: dict[str, str], ending: str) -> Any:
    query = Query(values, ending)
    served.refresh()
    try:
        return response_for(view(served, query), query)
    except CatalogError as error:
        return refusal(status_of(error), served.for_visitor(error), query)


def _handler(view: View, kind: str) -> Callable[..., Awaitable[Any]]:
    async def handle(datasette: Any, request: Any) -> Any:
        if request.method not in ("GET", "HEAD"):
            return Response.text("These pages can only be read.", 405, {"Allow": "GET, HEAD"})
        values = {name: request.args.get(name) for name in request.args}
        values |= {name: unquote(value or "") for name, value in request.url_vars.items()}
        return await asyncio.get_running_loop().run_in_executor(
            _POOLS[kind], _respond, view, datasette.served, values, _ending(request)
        )

    return handle


def _missing(request: Any) -> Any:
    """Answer without the file or a thread. Datasette would first query the file's schema."""
    return refusal(404, _NO_PAGE, Query({}, _ending(request)))


def register_routes(datasette: Any) -> list[tuple[str, Any]]:
    """Put the catalogue's pages before Datasette's own, and leave any other Datasette alone."""
    if not hasattr(datasette, "served"):
        return []
    ours = [(f"^{path}$", _handler(*route)) for path, route in _ROUTES.items()]
    return [*ours, *export_routes(datasette), (f"^/(?!{_DATASETTES})", _missing)]


def _is_unreadable_parameter(exception: Exception) -> bool:
    """Say whether Datasette failed on a parameter, which it gives to `int` or `json` unchecked."""
    frames = traceback.walk_tb(exception.__traceback__)
    modules = [frame.f_globals.get("__name__", "") for frame, _ in frames]
    raiser = next((name for name in reversed(modules) if not name.startswith("json")), "")
    # These also take on trust the shape of the JSON in `_through`, and in /-/allow-debug.
    if raiser == "datasette.filters" or modules[-2:] == _CHECKING_ALLOW_BLOCK:
        return isinstance(exception, ValueError | TypeError | KeyError | AttributeError)
    return raiser.startswith("datasette.") and isinstance(exception, ValueError)


def _cause(exception: Exception, served: ServedFile) -> tuple[int, str]:
    """Return the status and the message for an error."""
    if isinstance(exception, CatalogError):
        return status_of(exception), served.for_visitor(exception)
    if _is_unreadable_parameter(exception):
        cause = str(exception) or "it must be on or off"
        return 400, f"A parameter in this address cannot be read: {cause}"
    if not hasattr(exception, "status"):
        if shortage := shortage_behind(exception):
            logging.getLogger(__name__).error("A page failed: %s.", shortage)
            return 503, f"The server is {shortage.partition(';')[0]}."
        logging.getLogger(__name__).error("A page failed.", exc_info=exception)
        return 500, "The server failed on this request. Its log has the cause."
    status = exception.status if exception.status < 500 else 400  # Datasette's 500s are bad input
    message = str(getattr(exception, "message", None) or exception.args[0])
    if isinstance(exception.__context__, QueryInterrupted):
        message = "The SQL query took too long; narrow it, or use the command `catalog sql`."
    elif getattr(exception, "message_is_html", False):
        message = Markup(message).striptags()
    elif message in ("404", "Database not found"):
        message = _NO_PAGE
    return status, message


async def _beside_editor(datasette: Any, request: Any, status: int, message: str) -> Any:
    """Show why a query failed above the query itself, so that it can be mended."""
    parameters = {name: request.args[name] for name in request.args if name[:1] != "_"}
    values = {"sql": parameters.pop("sql"), "parameters": parameters}
    values["message"] = without_backticks(message)
    return Response.html(
        await datasette.render_template("failed_query.html", values, request), status
    )


def _answer_to(exception: Exception, datasette: Any, request: Any) -> Any:
    status, message = _cause(exception, datasette.served)
    if request.path == "/catalog" and request.args.get("sql") and status < 500:
        return _beside_editor(datasette, request, status, message)
    return refusal(status, message, Query({}, _ending(request)))


def render_cell(value: Any, datasette: Any) -> Markup | None:
    """Make a label in the console a link to its class."""
    if hasattr(datasette, "served") and (label := Label.parse(value)) and str(label) == value:
        return Markup('<a href="/class/{0}">{0}</a>').format(value)
    return None


def handle_exception(
    datasette: Any, request: Any, exception: Exception
) -> Generator[None, Any, None]:
    """Replace every other answer to an error.

    Datasette awaits them all, and its own renders a traceback on the event loop, which stalls
    every client.
    """
    outcome = yield
    if hasattr(datasette, "served"):
        outcome.force_result([_answer_to(exception, datasette, request)])


hookimpl(register_routes)
hookimpl(render_cell)
hookimpl(hookwrapper=True)(handle_exception)
