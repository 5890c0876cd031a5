"""Which file to use, and how to name it in a command."""

import os
from pathlib import Path

from catalog.errors import DamagedResultError, InputError, StoreError
from catalog.store.connection import is_blank
from catalog.store.package_files import FILE_NAME, bundled
from catalog.system.shell import quoted

PathLike = str | os.PathLike[str]


def chosen_path(path: PathLike | None) -> Path | None:
    """Return the file that the user named, or has in this folder. None means the shipped one."""
    if path is None:
        path = os.environ.get("CATALOG_DB") or _local_file()
    if path is None:
        return None
    if not isinstance(path, str | bytes | os.PathLike):
        raise InputError(f"a catalogue is named by a path, not by {type(path).__name__}")
    if not os.fspath(path):
        raise StoreError("the name of the catalogue file is empty")
    return Path(os.path.realpath(os.path.expanduser(path)))  # noqa: PTH111


def _local_file() -> str | None:
    """Return ./catalog.sqlite, unless it is absent or blank, as the sqlite3 shell can leave it."""
    local = Path(FILE_NAME)
    is_there = local.is_symlink() or (local.exists() and not is_blank(local.absolute()))
    return FILE_NAME if is_there else None


def command_for(path: Path, arguments: str) -> str:
    """Return a command that acts on this file when it is pasted into the user's shell."""
    default = chosen_path(None) or bundled(FILE_NAME)
    return f"`catalog {arguments}{'' if path == default else f' --db {quoted(str(path))}'}`"


def damaged_result(path: Path, what: str, problem: object, mending: str) -> DamagedResultError:
    """Return the error for a damaged stored result. `mending` is the command that repairs it."""
    return DamagedResultError(
        f"{path} has a damaged {what}: {problem}; {command_for(path, mending)} mends it"
    )
