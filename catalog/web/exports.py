"""Exports, written as the command line writes them. Each is whole, or is refused.

Datasette's own CSV leaves formulas live, stops at a page's end without a mark, and writes an error
into the body. The views here take its rows, and answer only when they have them all.
"""

import asyncio
import io
import re
import sqlite3
from collections.abc import AsyncIterator, Iterable, Iterator
from contextlib import contextmanager
from itertools import count
from operator import attrgetter
from typing import Any

from datasette import Response
from datasette.database import QueryInterrupted
from datasette.utils import InvalidSql
from datasette.utils.asgi import Request
from datasette.views.database import DatabaseView
from datasette.views.row import RowView
from datasette.views.table import TableView

from catalog.errors import InputError, StoreError
from catalog.output.tables import Format, field_names, write_rows
from catalog.web.page_types import Query, TooMuchWork

MAX_EXPORT_BYTES = 32_000_000
_BARE_SHAPES = ("array", "arrayfirst", "object")
"""The shapes of JSON that have no field to say that rows were left out."""
_ROWS_AT_ONCE = 20_000
_LIMITED = re.compile(r"(.*) limit [0-9]+(?: offset ([0-9]+))?", re.DOTALL)
_ADVICE = "select fewer rows, or use the command `catalog sql`"


def _written(rows: Iterable[Any], columns: list[str], style: Format) -> str:
    out = io.StringIO()
    write_rows(rows, columns, style, out)
    return out.getvalue()


def records_text(records: list[Any], record_type: type, style: Format) -> str:
    """Write records exactly as `--format` does."""
    names = field_names(record_type)
    return _written(map(attrgetter(*names), records), names, style)


def _cells(row: Any, labelled: list[bool]) -> Iterator[Any]:
    """Yield a row's values, with a second cell for each foreign key that was given a label."""
    for cell, has_label in zip(row, labelled, strict=True):
        if not has_label:
            yield cell
        else:
            yield from (cell["value"], cell["label"]) if isinstance(cell, dict) else (cell, None)


def _csv_of(data: dict[str, Any], header: bool) -> bytes:
    labelled = [name in (data.get("expanded_columns") or ()) for name in data["columns"]]
    columns = []
    for name, has_label in zip(data["columns"], labelled, strict=True):
        columns += [name, f"{name}_label"] if has_label else [name]
    text = _written((list(_cells(row, labelled)) for row in data["rows"]), columns, Format.csv)
    return (text if header else text.removeprefix(_written([], columns, Format.csv))).encode()


@contextmanager
def _refusals() -> Iterator[None]:
    try:
        yield
    except QueryInterrupted:
        raise TooMuchWork(f"This export's query took too long; {_ADVICE}") from None
    except (sqlite3.OperationalError, InvalidSql) as error:
        raise InputError(str(error)) from error


class _WholeExports:
    """Overrides for Datasette's views of a query, a table and a row."""

    ds: Any

    async def data(self, request: Any, **options: Any) -> Any:
        answer = await super().data(request, **options)  # type: ignore[misc]
        ending = request.url_vars["format"]
        bare = ending == "csv" or (ending == "json" and request.args.get("_shape") in _BARE_SHAPES)
        if bare and isinstance(answer, tuple):
            data = answer[0]
            if data.get("truncated") and "table" not in data:
                whole = await self.ds.execute(data["database"], **data["query"])
                data.update(rows=whole.rows, truncated=False)
        return answer

    async def _page(self, request: Any, **options: Any) -> dict[str, Any]:
        with _refusals():
            data: dict[str, Any] = (await self.data(request, **options))[0]
        if data.get("error") or "rows" not in data:
            raise InputError(data.get("error") or "CSV is for a table or a query")
        return data

    async def _later_pages(
        self, request: Any, data: dict[str, Any], options: dict[str, Any]
    ) -> AsyncIterator[dict[str, Any]]:
        """Yield the pages of a table after the first.

        Datasette's own are too short for a large view, each page of which is counted from the
        start. So its query is run with a larger limit, unless it must add labels to foreign keys.
        """
        paged = data.get("next") and _LIMITED.fullmatch(data["query"]["sql"])
        if paged and not data.get("expanded_columns"):
            for start in count(int(paged[2] or 0) + len(data["rows"]), _ROWS_AT_ONCE):
                sql = f"{paged[1]} limit {_ROWS_AT_ONCE} offset {start}"
                with _refusals():
                    found = await self.ds.execute(data["database"], sql, data["query"]["params"])
                yield data | {"rows": found.rows}
                if len(found.rows) < _ROWS_AT_ONCE:
                    return
        while data.get("next"):
            yield (data := await self._page(request, **options, _next=data["next"]))

    async def as_csv(self, request: Any, database: str) -> Any:
        """Answer with every row, or with the one page that `_size=N` asks for."""
        args, clock, stamp = request.args, Query({}), self.ds.served.stamp()
        one_page = args.get("_size", "").isdigit() and not args.get("_stream")
        plain = request.scope["query_string"] + b"&_nofacet=1&_nocount=1"
        if not one_page:  # the link on a later page names that page, but asks for the whole table
            plain = re.sub(rb"(^|&)_next=[^&]*", b"", plain)
        request = Request(request.scope | {"query_string": plain}, request.receive)
        options = {"_size": "max"} if "table" in request.url_vars and not one_page else {}
        data = await self._page(request, **({} if "pks" in request.url_vars else options))
        body = bytearray(await asyncio.to_thread(_csv_of, data, args.get("_header") != "off"))
        if not one_page:
            async for later in self._later_pages(request, data, options):
                if clock.is_late() or len(body) > MAX_EXPORT_BYTES:
                    raise TooMuchWork(f"This export is too large for a page; {_ADVICE}")
                body += await asyncio.to_thread(_csv_of, later, False)
                if self.ds.served.stamp() != stamp:
                    raise StoreError("the file changed during the export; ask for it again")
        name = re.sub(r"\W", "_", request.url_vars.get("table", database), flags=re.ASCII)
        headers = {"Content-Disposition": f'attachment; filename="{name}.csv"'}
        headers["X-Content-Type-Options"] = "nosniff"
        return Response(bytes(body), 200, headers, "text/csv; charset=utf-8")


class _QueryExport(_WholeExports, DatabaseView):  # type: ignore[misc]
    pass


class _TableExport(_WholeExports, TableView):  # type: ignore[misc]
    pass


class _RowExport(_WholeExports, RowView):  # type: ignore[misc]
    pass


def export_routes(datasette: Any) -> list[tuple[str, Any]]:
    """Return Datasette's own routes for CSV and JSON, with these views."""
    views: dict[str, Any] = {
        "": _QueryExport,
        r"/(?P<table>[^/.]+)": _TableExport,
        r"/(?P<table>[^/]+?)/(?P<pks>[^/]+?)": _RowExport,
    }
    return [
        (rf"^/(?P<database>catalog){path}\.(?P<format>csv|json)$", view.as_view(datasette))
        for path, view in views.items()
    ]
