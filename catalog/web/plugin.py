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

from catalog.errors import CatalogError
from catalog.system.shortages import shortage_behind
from catalog.web import class_pages, family_pages, pages
from catalog.web.exports import export_routes
from catalog.web.page_types import Download, Page, Query
from catalog.web.rendering import failure, refusal, response_for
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
        return failure(served, error, query)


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


def _answer_to(exception: Exception, served: ServedFile, query: Query) -> Any:
    if isinstance(exception, CatalogError):
        return failure(served, exception, query)
    if _is_unreadable_parameter(exception):
        cause = str(exception) or "it must be on or off"
        return refusal(400, f"A parameter in this address cannot be read: {cause}", query)
    if not hasattr(exception, "status"):
        if shortage := shortage_behind(exception):
            logging.getLogger(__name__).error("A page failed: %s.", shortage)
            return refusal(503, f"The server is {shortage.partition(';')[0]}.", query)
        logging.getLogger(__name__).error("A page failed.", exc_info=exception)
        return refusal(500, "The server failed on this request. Its log has the cause.", query)
    status = exception.status if exception.status < 500 else 400  # Datasette's 500s are bad input
    message = str(getattr(exception, "message", None) or exception.args[0])
    if isinstance(exception.__context__, QueryInterrupted):
        message = "The SQL query took too long; narrow it, or use the command `catalog sql`."
    elif getattr(exception, "message_is_html", False):
        message = Markup(message).striptags()
    elif message in ("404", "Database not found"):
        message = _NO_PAGE
    return refusal(status, message, query)


def handle_exception(
    datasette: Any, request: Any, exception: Exception
) -> Generator[None, Any, None]:
    """Replace every other answer to an error.

    Datasette awaits them all, and its own renders a traceback on the event loop, which stalls
    every client.
    """
    outcome = yield
    if hasattr(datasette, "served"):
        outcome.force_result([_answer_to(exception, datasette.served, Query({}, _ending(request)))])


hookimpl(register_routes)
hookimpl(hookwrapper=True)(handle_exception)
