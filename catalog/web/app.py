"""Setting Datasette up on a catalogue file, and serving it."""

import socket
import sqlite3
import threading
from collections.abc import Callable
from pathlib import Path

import uvicorn
from datasette.app import Datasette
from datasette.database import Database
from datasette.plugins import pm

from catalog.answers.sql_functions import sql_functions
from catalog.errors import InputError
from catalog.library import Catalog
from catalog.store.connection import raw_connection
from catalog.store.reader import Reader
from catalog.web import plugin
from catalog.web.descriptions import metadata
from catalog.web.pages import MOST_N

# Importing Datasette turns these on for the whole process, and bad input deserves no traceback.
sqlite3.enable_callback_tracebacks(False)

FOLDER = Path(__file__).parent
_SETTINGS = {
    "allow_download": False,
    "num_sql_threads": 8,
    "sql_time_limit_ms": 2000,
    "suggest_facets": False,
    "truncate_cells_html": 200,
}


class _ReadOnly(Database):  # type: ignore[misc]
    """The file, opened as the rest of the package opens it, and never for writing."""

    def connect(self, write: bool = False) -> sqlite3.Connection:
        reader = Reader(Path(self.path))
        reader.version()  # this refuses what is no catalogue, and recovers from a killed writer
        connection = raw_connection(reader.path, "ro")
        connection.execute("PRAGMA query_only = ON")
        for name, (arguments, function) in sql_functions(reader, MOST_N).items():
            connection.create_function(name, arguments, function, deterministic=True)
        self._all_file_connections.append(connection)
        return connection


class Site(Datasette):  # type: ignore[misc]
    """A Datasette that has a catalogue's pages as well as its own."""

    def __init__(self, catalogue: Catalog) -> None:
        self.catalogue = catalogue  # the plugin looks for this while Datasette sets itself up
        if not pm.is_registered(plugin):
            pm.register(plugin, name="gpm-catalog")
        static = [("static", str(FOLDER / "static"))]
        super().__init__(metadata=metadata(catalogue), settings=_SETTINGS, static_mounts=static)
        self.add_database(_ReadOnly(self, str(catalogue.path)), name="catalog")
        self.remove_database("_memory")


def _listening(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        )
    except OSError as error:
        raise InputError(
            f"cannot listen on {host}, port {port}: {error.strerror}; --port 0 picks a free port"
        ) from error


def serve(library: Catalog, host: str, port: int, announce: Callable[[str], None]) -> None:
    """Serve until interrupted. `announce` gets the address once it takes connections."""
    app = Site(library)
    # Loading the kernels takes a moment, which the first visitor should not have to wait for.
    threading.Thread(target=library.lookup, args=("I,Z,X", 257), daemon=True).start()
    with _listening(host, port) as listener:
        announce(f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}/")
        config = uvicorn.Config(app.app(), log_level="warning", lifespan="on")
        uvicorn.Server(config).run([listener])
