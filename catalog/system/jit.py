"""Compiling kernels with Numba, and keeping them between runs.

Numba's `cache=True` is not enough by itself. It runs whatever machine code it finds, misses an edit
to a callee in another file, and writes into the package if its own folder is not writable. So Numba
is given a temporary folder as its cache. Between runs, that folder's contents are kept in one file,
which starts with a checksum and is named after everything that the machine code depends on.
"""

import hashlib
import inspect
import os
import pickle
import sys
import uuid
from collections.abc import Callable
from contextlib import suppress
from functools import cache, wraps
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeVar, cast

import numba
from llvmlite.binding import get_host_cpu_features, get_host_cpu_name  # type: ignore[import-untyped]
from numba.extending import is_jitted, register_jitable
from platformdirs import user_cache_dir

from catalog.progress import notes
from catalog.system.forks import fork_safe_lock

Function = TypeVar("Function", bound=Callable[..., Any])
Files = dict[str, bytes]
"""The contents of Numba's cache folder, by relative path."""

_OPTIONS = {"error_model": "numpy"}  # no test for zero before each division
_CHECKSUM_BYTES = hashlib.sha256().digest_size
_compiling = fork_safe_lock()

COMPILES = is_jitted(numba.njit(lambda: None))
"""Whether Numba compiles. Under NUMBA_DISABLE_JIT it does not, and the kernels run as Python."""


def inner(function: Function) -> Function:
    """Mark a function that only kernels call."""
    return cast(Function, register_jitable(**_OPTIONS)(function))


def kernel(signature: str, part_of: str = "the generator") -> Callable[[Function], Function]:
    """Mark a function that Python calls. Its first call loads it from the cache, or compiles it.

    `part_of` names it in the note that it is being compiled.
    """

    def decorate(function: Function) -> Function:
        compiled = None
        _sources_beside(Path(inspect.getfile(function)))  # read now, before any edit to them

        @wraps(function)
        def call(*arguments: Any) -> Any:
            nonlocal compiled
            if compiled is None:
                with _compiling:
                    compiled = compiled or _load_or_compile(function, signature, part_of)
            return compiled(*arguments)

        return cast(Function, call) if COMPILES else function

    return decorate


def _load_or_compile(function: Callable[..., Any], signature: str, part_of: str) -> Any:
    file = _cache_file(function)
    stored = _read(file) if file else {}
    if not stored:
        _note_once(f"Compiling {part_of} for this machine, which takes a few seconds.")
    if file is None:
        _note_once(
            "This user has no home folder, so the next run compiles again; "
            "set NUMBA_CACHE_DIR to a folder that can keep the result."
        )
        return _compile(function, signature, None)
    compiled = None
    try:
        with _temporary_folder(file.parent) as folder:
            _unpack(stored, Path(folder))
            compiled = _compile(function, signature, folder)
            if (files := _pack(Path(folder))) != stored:
                _write(file, files)
    except OSError:
        _note_once(
            f"Cannot write to {file.parent}, so the next run compiles again; "
            "set NUMBA_CACHE_DIR to another folder."
        )
    return compiled or _compile(function, signature, None)


def _compile(function: Callable[..., Any], signature: str, cache_folder: str | None) -> Any:
    """Compile a kernel, unless Numba finds it in the folder. Other code keeps its own cache."""
    usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, cache_folder
    try:
        return numba.njit(signature, nogil=True, cache=bool(cache_folder), **_OPTIONS)(function)
    finally:
        numba.config.CACHE_DIR = usual


def _cache_folder() -> Path | None:
    """Return where kernels are kept, or None if that is in a home folder and the user has none."""
    if numba.config.CACHE_DIR:
        return Path(numba.config.CACHE_DIR)
    try:
        folder = Path(user_cache_dir("gpm-catalog", appauthor=False))
    except (RuntimeError, KeyError, OSError):
        return None
    return None if folder.parts[0] == "~" else folder  # an older platformdirs leaves the ~ in


@cache
def _sources_beside(source: Path) -> list[bytes]:
    """Return the text of this file, and of each file in a kernel's folder, which it may call."""
    return [file.read_bytes() for file in (Path(__file__), *sorted(source.parent.glob("*.py")))]


def _cache_file(function: Callable[..., Any]) -> Path | None:
    if (folder := _cache_folder()) is None:
        return None
    source = Path(inspect.getfile(function))
    key = (
        _sources_beside(source),
        (source, source.stat().st_mtime),  # Numba compiles again if either changes
        (sys.implementation.cache_tag, numba.__version__),
        [os.getenv(f"NUMBA_{name}") for name in ("OPT", "BOUNDSCHECK", "CPU_NAME", "CPU_FEATURES")],
        _processor(),
    )
    digest = hashlib.sha256(repr(key).encode()).hexdigest()
    return folder / f"{function.__name__}-{digest[:32]}.kernel"


def _processor() -> str:
    """Describe the processor, since the machines of a cluster may share one home folder."""
    try:
        return f"{get_host_cpu_name()} {get_host_cpu_features().flatten()}"
    except RuntimeError:  # LLVM cannot list the features on every system
        return str(get_host_cpu_name())


def _temporary_folder(parent: Path) -> TemporaryDirectory[str]:
    """Make a folder in `parent` or, so that a read-only cache still loads, in the usual place."""
    try:
        parent.mkdir(parents=True, exist_ok=True)
        return TemporaryDirectory(dir=parent, ignore_cleanup_errors=True)
    except OSError:
        return TemporaryDirectory(ignore_cleanup_errors=True)


def _pack(folder: Path) -> Files:
    paths = filter(Path.is_file, folder.rglob("*"))
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def _unpack(files: Files, folder: Path) -> None:
    for name, contents in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(contents)


def _read(file: Path) -> Files:
    """Return what a cache file holds, which is nothing if it is missing or damaged."""
    try:
        stored = file.read_bytes()
    except OSError:
        return {}
    checksum, data = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
    return pickle.loads(data) if checksum == hashlib.sha256(data).digest() else {}


def _write(file: Path, files: Files) -> None:
    """Replace a cache file atomically, as other processes may be reading or writing it."""
    data, partial = pickle.dumps(files), file.with_suffix(f".{uuid.uuid4().hex}")
    try:
        partial.write_bytes(hashlib.sha256(data).digest() + data)
        partial.replace(file)
    finally:
        with suppress(OSError):
            partial.unlink()


@cache
def _note_once(message: str) -> None:
    notes.info(message)
