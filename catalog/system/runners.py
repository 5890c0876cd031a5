"""Running tasks in threads or processes, with results in order and a bounded queue."""

import logging
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

from catalog.algebra.gpm import whole_number
from catalog.errors import CatalogError, InputError
from catalog.system.cores import usable_cores
from catalog.system.interrupts import interrupts_deferred
from catalog.system.shortages import shortage_behind

Job = TypeVar("Job")
Result = TypeVar("Result")

MAX_JOBS = 1024
_THREAD_SETTINGS = (
    "BLIS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",  # Accelerate, on macOS
)
"""The environment variables that limit the threads of each library for linear algebra."""


@dataclass(frozen=True)
class Runner:
    """An executor: `submit` starts a task and returns a future, and `wait` returns its result."""

    submit: Callable[..., Any]
    wait: Callable[[Any], Any]
    window: Callable[[], int]
    """How many tasks may be started but not yet consumed."""

    def map(self, function: Callable[[Job], Result], jobs: Iterable[Job]) -> Iterator[Result]:
        """Yield the function's result for each job, in the jobs' order."""
        started: deque[Any] = deque()
        for job in jobs:
            started.append(self.submit(function, job))
            while len(started) >= self.window():
                yield self.wait(started.popleft())
        while started:
            yield self.wait(started.popleft())


def checked_jobs(jobs: int | None) -> int:
    """Return the number of threads to use: all the cores that this process may use, by default."""
    if jobs is None:
        return usable_cores()
    if not 1 <= whole_number(jobs, "jobs") <= MAX_JOBS:
        raise InputError(f"jobs must be from 1 to {MAX_JOBS}, not {jobs}")
    return int(jobs)


@contextmanager
def local_runner(jobs: int | None = None) -> Iterator[Runner]:
    """Run tasks on this machine's cores."""
    threads = checked_jobs(jobs)
    pool = ThreadPoolExecutor(threads)
    try:
        yield Runner(pool.submit, lambda future: future.result(), lambda: 4 * threads)
    finally:
        pool.shutdown(cancel_futures=True)


def _exit_with_parent(lifeline: Any) -> None:
    """Make a worker ignore SIGINT, and exit as soon as its parent ends, even by being killed.

    `lifeline` is a pipe whose write end only the parent holds, so on any system the parent's exit
    closes the pipe.
    """

    def watch() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        threading.Thread(target=watch, daemon=True).start()
    except RuntimeError:  # threads have run out; the parent reports it, with no traceback
        os._exit(1)


def _is_no_shortage(record: logging.LogRecord) -> bool:
    """Filter out loky's traceback of a shortage, which the waiting task reports by name."""
    return not (record.exc_info and shortage_behind(record.exc_info[1]))


def process_runner(jobs: int | None = None) -> AbstractContextManager[Runner]:
    """Run tasks that hold the GIL in other processes, or in this one if it may start none.

    A daemonic process, such as a worker of `multiprocessing.Pool`, may have no children.
    """
    from multiprocessing import current_process

    count = checked_jobs(jobs)
    if current_process().daemon:
        return nullcontext(Runner(partial, lambda task: task(), lambda: 1))
    return _loky_runner(count)


@contextmanager
def _loky_runner(count: int) -> Iterator[Runner]:
    """Unlike the standard library's, loky's workers do not import the caller's script again."""
    from multiprocessing import Pipe, active_children, resource_tracker

    import loky

    one_thread = dict.fromkeys(_THREAD_SETTINGS, "1")
    if os.name == "posix":
        resource_tracker.ensure_running()  # this unblocks SIGINT, so it cannot wait for `submit`
    lifeline, held = Pipe(duplex=False)
    pool = loky.ProcessPoolExecutor(
        count, initializer=_exit_with_parent, initargs=(lifeline,), env=one_thread
    )
    others = set(active_children())

    def submit(function: Callable[[Job], Result], job: Job) -> Any:
        with interrupts_deferred():  # workers start here, and inherit the signal mask
            try:
                return pool.submit(function, job)
            except (OSError, RuntimeError, MemoryError):  # loky does not stop a half-started pool
                for child in set(active_children()) - others:
                    if child.name.startswith("Loky"):
                        child.terminate()
                raise

    pool_log = logging.getLogger("concurrent.futures")
    pool_log.addFilter(_is_no_shortage)
    try:
        # Tasks differ a thousandfold in length, so queue enough to outlast a slow task.
        yield Runner(submit, lambda future: future.result(), lambda: 8 * count)
    except BrokenExecutor as error:
        cause = shortage_behind(error) or "perhaps out of memory or threads; try fewer --jobs"
        raise CatalogError(f"a worker process died: {cause}; the same command resumes") from error
    finally:
        with lifeline, held:
            pool.shutdown(kill_workers=True)
        pool_log.removeFilter(_is_no_shortage)
