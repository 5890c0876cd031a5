"""Which file to use, and where the package keeps its own data."""

import glob
import os
from pathlib import Path

from catalog.algebra.errors import StoreError

FILE_NAME = "catalog.sqlite"
PACKAGE = Path(__file__).resolve().parents[1]

PathLike = str | os.PathLike[str]


def bundled(name: str) -> Path:
    """Return the shipped catalogue or the migrations: in a wheel, or in a checkout."""
    packaged = PACKAGE / "_data" / name
    return packaged if packaged.exists() else PACKAGE.parent / name


def chosen_path(path: PathLike | None) -> Path | None:
    """Return the file that the user named, or has in this folder. None means the shipped one."""
    if path is None:
        path = os.environ.get("CATALOG_DB") or (FILE_NAME if os.path.lexists(FILE_NAME) else None)
    if path is None:
        return None
    if not os.fspath(path):
        raise StoreError("the name of the catalogue file is empty")
    return Path(os.path.realpath(os.path.expanduser(path)))  # noqa: PTH111


def is_new(path: Path) -> bool:
    """Say whether a catalogue can be started at this path without losing anything."""
    return not path.exists() or (path.is_file() and path.stat().st_size == 0)


def drafts(path: Path, job: str = "*") -> list[Path]:
    """Return the drafts of running or interrupted builds that lie beside a file."""
    return sorted(path.parent.glob(f"{glob.escape(path.name)}.{job}.*.partial"))
