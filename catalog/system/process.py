"""Running a command as the whole process, so that its exit status says how it ended."""

import os
import sys
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any, NoReturn

from catalog.system.interrupts import run_interruptibly
from catalog.system.shortages import fit_blas_to_memory, shortage_behind
from catalog.system.statuses import BUG, CLOSED_PIPE, FAILED, INTERRUPTED
from catalog.system.streams import OutputLost, Results, guard_streams, is_closed_pipe


def _failed(cause: str) -> int:
    sys.stdout.flush()
    print(f"error: {cause}", file=sys.stderr, flush=True)
    return FAILED


def _watching_for_shortages(hook: Callable[[Any], object]) -> Callable[[Any], None]:
    """Extend a hook for the errors of other threads, so that a shortage there ends the process.

    The command could otherwise wait for ever. Ending at once is safe, as every write is crash-safe.
    """

    def extended(report: Any) -> None:
        if cause := shortage_behind(report.exc_value):
            try:
                _failed(cause)
            finally:
                os._exit(FAILED)
        hook(report)

    return extended


def _has_no_current_folder() -> bool:
    try:
        Path.cwd()
    except FileNotFoundError:
        return True
    return False


def _status_after(error: Exception) -> int:
    """Report an error that the command did not explain."""
    if cause := shortage_behind(error):
        return _failed(cause)
    if isinstance(error, FileNotFoundError) and _has_no_current_folder():
        return _failed("the current folder has been deleted; change to another")
    if isinstance(error, OSError) and error.strerror:
        return _failed(f"{error.filename}: {error.strerror}" if error.filename else error.strerror)
    sys.excepthook(type(error), error, error.__traceback__)
    return BUG


def _with_output_counted(status: int, results: Results) -> int:
    """Return the final status, which is never 0 if some results were not written."""
    results.flush()
    if results.failure is None or status == INTERRUPTED:
        return status
    if is_closed_pipe(results.failure):
        return status or CLOSED_PIPE
    return _failed(f"standard output cannot be written: {results.failure.strerror}")


def run_as_process(command: Callable[[], int]) -> NoReturn:
    """Run a command that returns its status, and exit."""
    results = guard_streams()
    threading.excepthook = _watching_for_shortages(threading.excepthook)
    sys.unraisablehook = _watching_for_shortages(sys.unraisablehook)
    try:
        fit_blas_to_memory()
        status = run_interruptibly(command)
    except OutputLost:
        status = 0  # the stream's failure decides
    except Exception as error:
        status = _status_after(error)
    sys.exit(_with_output_counted(status, results))
