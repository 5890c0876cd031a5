"""Recognising that memory, file descriptors, processes or threads have run out.

A shortage can strike any line, and libraries often report it as some other error. So it is
recognised in one place, from the exception and its causes, or else from the process's state.

OpenBLAS needs more care. NumPy and SciPy each bring a copy, which reserves memory for every core as
it loads. If it cannot, it raises no exception: one copy exits with status 1, and the other tries
for ever. So under `ulimit -v` or `ulimit -d`, the memory is checked before either is loaded.
"""

import errno
import mmap
import os
import sys
from collections.abc import Iterator

_MEMORY = (
    "out of memory; allow more (see `ulimit -v` and `ulimit -d`), or ask for less, such as fewer "
    "--jobs"
)
_DESCRIPTORS = "out of file descriptors: too many files are open; allow more (see `ulimit -n`)"
_PROCESSES = "out of processes; allow more (see `ulimit -u`), or ask for fewer --jobs"
_THREADS = (
    "out of threads, or of memory for their stacks; allow more (see `ulimit -u`, `ulimit -v` and "
    "`ulimit -d`), or ask for fewer --jobs"
)

_BY_ERRNO: dict[int | None, str] = {
    errno.ENOMEM: _MEMORY,
    errno.EMFILE: _DESCRIPTORS,
    errno.ENFILE: _DESCRIPTORS,
    errno.EAGAIN: _PROCESSES,
}
_BY_WORDS = {
    "can't start new thread": _THREADS,
    "too many open files": _DESCRIPTORS,
    "cannot allocate memory": _MEMORY,
    "cannot map zero-fill pages": _MEMORY,
    "paging file is too small": _MEMORY,
    "std::bad_alloc": _MEMORY,
}
"""Threads, C++ and the loader of shared libraries give words, and no error number."""

_SPARE_BYTES = 256 * 2**20
"""More than the largest shared library that is loaded, which is Numba's compiler."""


def _with_causes(error: BaseException | None) -> Iterator[BaseException]:
    seen = set()
    while error is not None and id(error) not in seen:
        seen.add(id(error))
        yield error
        error = error.__cause__ or error.__context__


def _stated_in(error: BaseException) -> str | None:
    if isinstance(error, MemoryError):
        return _MEMORY
    if isinstance(error, OSError) and error.errno is not None:
        return _BY_ERRNO.get(error.errno)
    said = str(error).lower()
    return next((cause for words, cause in _BY_WORDS.items() if words in said), None)


def _try_memory(size: int) -> None:
    """Raise OSError unless so many bytes are free. `ulimit -d` counts only private mappings."""
    mmap.mmap(-1, size, access=mmap.ACCESS_COPY).close()


def _present_shortage() -> str | None:
    """Find by trying whether the process has a descriptor and some memory to spare."""
    try:
        os.close(os.open(os.devnull, os.O_RDONLY))
        _try_memory(_SPARE_BYTES)
    except (OSError, MemoryError) as error:
        return _stated_in(error)
    return None


def shortage_behind(error: BaseException | None) -> str | None:
    """Return a message that names what ran out, or None if the error has another cause.

    >>> shortage_behind(MemoryError()).split(";")[0], shortage_behind(KeyError())
    ('out of memory', None)
    """
    if stated := next(filter(None, map(_stated_in, _with_causes(error))), None):
        return stated
    # Code that fails to load, or fails inside C, often does not say why.
    unexplained = isinstance(error, ImportError | SystemError | RuntimeError) or (
        isinstance(error, OSError) and error.errno is None
    )
    return _present_shortage() if unexplained else None


_BYTES_FOR_EACH_THREAD = 2**30
_BYTES_TO_START = 40 * 2**20
"""Less than any command needs. With less still, the standard library itself prints tracebacks."""
_BYTES_TO_LOAD = 100 * 2**20
_LOADERS = ("numpy", "scipy.linalg", "scipy.special")


class _MemoryCheck:
    """An import hook that finds no module, but raises OSError if OpenBLAS would not fit."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> None:
        if name in _LOADERS:
            _try_memory(_BYTES_TO_LOAD)


def fit_blas_to_memory() -> None:
    """If memory is limited, ask for fewer threads, unless the user has chosen their number."""
    if sys.platform == "win32":
        return
    import resource

    limits = {resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA)}
    limit = min(limits - {resource.RLIM_INFINITY}, default=None)
    if limit is None:
        return
    _try_memory(_BYTES_TO_START)
    sys.meta_path.insert(0, _MemoryCheck())
    if "OMP_NUM_THREADS" not in os.environ:
        os.environ.setdefault("OPENBLAS_NUM_THREADS", str(max(1, limit // _BYTES_FOR_EACH_THREAD)))
