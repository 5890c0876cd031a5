"""Writing an output file whole, and never over a database."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from catalog.algebra.errors import InputError


@contextmanager
def saved(path: Path) -> Iterator[BinaryIO]:
    """Yield a file that takes the place of `path` only if all of it gets written."""
    target = Path(os.path.realpath(path))
    scratch = target.parent / f"{target.name}.{os.getpid()}.partial"
    try:
        _refuse_to_replace(target)
        with scratch.open("wb") as file:
            yield file
        scratch.replace(target)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}") from error
    finally:
        with suppress(OSError):
            scratch.unlink()


def _refuse_to_replace(path: Path) -> None:
    if not path.exists():
        return
    if not path.is_file():
        raise InputError(f"{path} is not an ordinary file")
    if not path.stat().st_mode & 0o222:
        raise InputError(f"{path} is read-only")
    with path.open("rb") as file:
        if file.read(15) == b"SQLite format 3":
            raise InputError(f"{path} is a database, and will not be overwritten")
