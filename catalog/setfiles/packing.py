"""Limits on binary files, which are read whole and may unpack to far more than their size."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO

from catalog.errors import CatalogError, InputError

MOST_BYTES = 100 * 10**6
"""For a file, and for all that it unpacks to."""
_MOST_PARTS = 10_000


def refuse_large(count: float) -> None:
    """Refuse a file that holds, or claims to hold, this many bytes."""
    if count > MOST_BYTES:
        raise InputError(
            f"the file unpacks to more than the limit of {MOST_BYTES // 10**6} MB; split it, or "
            "save the sets as CSV, which has no limit"
        )


def whole(head: bytes, stream: BinaryIO) -> bytes:
    """Return all of a file, whose first bytes have been read already."""
    data = head + stream.read(MOST_BYTES + 1)
    refuse_large(len(data))
    return data


@contextmanager
def damage_explained(kind: str) -> Iterator[None]:
    """Readers of binary formats raise errors of every type on a file that is cut or garbled."""
    try:
        yield
    except CatalogError:
        raise
    except Exception as error:
        cause = (str(error) or type(error).__name__).splitlines()[0]
        raise InputError(f"the file is not a sound {kind} ({cause:.120}); save it again") from error


def opened_archive(data: bytes) -> zipfile.ZipFile:
    """Open a zip archive within the limits. No part can be read past the size that it declares."""
    with damage_explained("workbook or .npz archive"):
        archive = zipfile.ZipFile(io.BytesIO(data))
    if len(archive.infolist()) > _MOST_PARTS:
        raise InputError(f"an archive has at most {_MOST_PARTS:,} parts")
    refuse_large(sum(part.file_size for part in archive.infolist()))
    return archive
