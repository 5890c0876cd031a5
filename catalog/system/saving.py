"""Writing an output file or folder atomically, and never over a database."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from catalog.errors import InputError
from catalog.system.sqlite_files import is_database, is_sidecar


@contextmanager
def saved(path: Path) -> Iterator[BinaryIO]:
    """Yield a temporary file, which replaces `path` only if the block ends without an error."""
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


def refuse_used_folder(path: Path) -> None:
    """Refuse a path that is not free for a new folder of files. An empty folder is."""
    try:
        if os.path.lexists(path) and not path.is_dir():
            raise InputError(f"{path} exists, and is not a folder")
        if path.is_dir() and any(path.iterdir()):
            raise InputError(
                f"{path} has files in it, which are not overwritten; name a new folder"
            )
        if not Path(os.path.realpath(path)).parent.is_dir():
            raise InputError(f"the folder {path.parent} does not exist")
    except OSError as error:
        raise InputError(f"{path} cannot be used: {error.strerror}") from error


@contextmanager
def saved_folder(path: Path) -> Iterator[Path]:
    """Yield a temporary folder, whose files appear in `path` if the block ends with no error."""
    refuse_used_folder(path)
    target = Path(os.path.realpath(path))
    is_new, name = not target.exists(), f"{target.name}.{os.getpid()}.partial"
    scratch = (target.parent if is_new else target) / name
    try:
        scratch.mkdir()
        yield scratch
        if is_new:
            refuse_used_folder(path)
            scratch.replace(target)
        elif list(target.iterdir()) != [scratch]:
            raise InputError(f"{path} has gained files meanwhile, which are not overwritten")
        else:  # the folder itself stays, as it may be the one that a shell is in
            for file in list(scratch.iterdir()):
                file.replace(target / file.name)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}") from error
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def _refuse_to_replace(path: Path) -> None:
    if is_database(path) or is_sidecar(path):
        raise InputError(f"{path} is a database or its journal, and will not be overwritten")
    if not path.exists():
        return
    if not path.is_file():
        raise InputError(f"{path} is not an ordinary file")
    if not path.stat().st_mode & 0o222:
        raise InputError(f"{path} is read-only")
