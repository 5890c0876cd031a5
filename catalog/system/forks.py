"""Letting one thread fork while others use the package.

A forked child has only the thread that forked. A lock that another thread held stays locked there
for ever, and SQLite has locks that all of its connections share. So a fork waits until no other
thread is running SQLite's code, and those threads wait until the fork is done.

The waiting itself uses no lock. Each side first announces itself, and then looks for the other.
"""

import os
import threading
import time
from collections.abc import Callable
from functools import wraps
from threading import get_ident
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

WAIT_SECONDS = 2.0
"""How long a fork waits. A slower call is usually asleep on a file's lock, where it is harmless."""
_POLL_SECONDS = 0.0005

_calling: set[int] = set()
"""The threads that are in a call which delays forks."""
_forking: dict[int, float] = {}
"""The threads that are about to fork, each with the time at which others stop waiting for it."""


def at_fork(**hooks: Callable[[], object]) -> None:
    """Call `os.register_at_fork`, on the systems that can fork."""
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(**hooks)


def fork_safe_lock() -> "threading.RLock":
    """Return a lock that a fork waits for, so that the child finds it free. It is never deleted."""
    lock = threading.RLock()
    at_fork(before=lock.acquire, after_in_parent=lock.release, after_in_child=lock.release)
    return lock


def delays_forks(function: Function) -> Function:
    """Wrap a function so that no other thread forks while it runs."""

    @wraps(function)
    def call(*arguments: Any, **options: Any) -> Any:
        if (thread := get_ident()) in _calling:
            return function(*arguments, **options)
        try:
            _calling.add(thread)
            if _forking:
                let_forks_pass()
            return function(*arguments, **options)
        finally:
            _calling.discard(thread)

    return cast(Function, call)


def let_forks_pass() -> None:
    """Pause a call that delays forks, at a point where it holds no shared lock, if one waits."""
    thread = get_ident()
    while _forking and thread in _calling and _is_awaited_by_another(thread):
        _calling.discard(thread)
        time.sleep(_POLL_SECONDS)
        _calling.add(thread)


def _is_awaited_by_another(thread: int) -> bool:
    now = time.monotonic()
    return any(other != thread and now < end for other, end in _forking.copy().items())


def _before_fork() -> None:
    thread, start = get_ident(), time.monotonic()
    _forking[thread] = start + 2 * WAIT_SECONDS
    while _calling - {thread} and time.monotonic() < start + WAIT_SECONDS:
        time.sleep(_POLL_SECONDS)


def _after_fork_in_child() -> None:
    _forking.clear()
    _calling.intersection_update({get_ident()})


at_fork(
    before=_before_fork,
    after_in_parent=lambda: _forking.pop(get_ident(), None),
    after_in_child=_after_fork_in_child,
)
