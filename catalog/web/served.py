"""The file behind the site, which may be built on or replaced while it is served."""

import re
import threading
from collections.abc import Callable, Hashable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

from catalog.errors import CatalogError
from catalog.library import Catalog
from catalog.output.escaping import for_terminal
from catalog.query.family_view import FamilyView
from catalog.store.reader import Reader
from catalog.system.shell import quoted
from catalog.web.page_types import COMMAND_IN_MESSAGE

Value = TypeVar("Value")

_MAX_CACHED = 1024


def _in_page_words(text: str) -> str:
    """Name the form's field, where a message names the command's option."""
    text = text.replace(", or d= in Python", "").replace("give --d", "fill in d")
    return text.replace("with --d", "in the field d")


class ServedFile:
    """A catalogue, with a cache that lasts as long as its file is unchanged."""

    def __init__(self, library: Catalog) -> None:
        self.library, self.reader = library, Reader(library.path)
        self._lock = threading.Lock()
        self._stamp = self.stamp()
        self._cache: dict[Hashable, tuple[threading.Lock, list[Any]]] = {}

    def stamp(self) -> list[tuple[int, ...]]:
        """Return a value that changes whenever the file does."""
        stamps: list[tuple[int, ...]] = []
        for path in (self.library.path, Path(f"{self.library.path}-wal")):
            with suppress(OSError):  # the next read says what is wrong
                state = path.stat()
                stamps.append((state.st_ino, state.st_size, state.st_mtime_ns, state.st_ctime_ns))
        return stamps

    def refresh(self) -> None:
        """Drop the cache and the connections if the file has changed. Each request calls this."""
        with self._lock:
            if (stamp := self.stamp()) != self._stamp:
                self._stamp, self._cache = stamp, {}
                self.library.close()
                self.reader.close()

    def cached(self, key: Hashable, compute: Callable[[], Value]) -> Value:
        """Return a cached value. Requests that miss together compute it once."""
        with self._lock:
            if len(self._cache) >= _MAX_CACHED:
                self._cache = {}
            lock, slot = self._cache.setdefault(key, (threading.Lock(), []))
        with lock:
            if not slot:
                slot.append(compute())
        return cast(Value, slot[0])

    def load_kernels(self) -> None:
        """Load the generator, which takes a moment the first time."""
        with suppress(CatalogError):  # the next request reports it
            self.library.lookup("I,Z,X", 257)

    def family(self, d: int, n: int) -> FamilyView:
        """Return a view of what the file has of a family, for one request."""
        return FamilyView(self.reader, d, n)

    def for_visitor(self, error: Exception) -> str:
        """Return an error's message in a page's words, and without the file's path."""
        path = str(self.library.path)
        message = str(error).replace(f" --db {quoted(path)}", "")
        message = re.sub(f"^{re.escape(path)}", "This catalogue", message)
        parts = COMMAND_IN_MESSAGE.split(message.replace(path, "this catalogue"))
        words = (f"`{part}`" if k % 2 else _in_page_words(part) for k, part in enumerate(parts))
        return for_terminal("".join(words))
