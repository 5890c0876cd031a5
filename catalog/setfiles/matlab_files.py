"""The variables in a MAT-file of version 5 to 7.

SciPy's reader unpacks and allocates whatever a file claims to hold. So the file is first unpacked
here, within the limit, and its claims are compared with its bytes.
"""

import io
import struct
import zlib
from collections.abc import Iterator
from math import prod
from typing import Any

from scipy.io import loadmat

from catalog.errors import InputError
from catalog.setfiles.packing import MOST_BYTES, damage_explained, refuse_large

_HEADER = 128
_MATRIX, _COMPRESSED = 14, 15
_NUMBER_TYPES = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}
_CELL, _SPARSE, _PLAIN_CLASSES = 1, 5, range(4, 16)
_COMPLEX = 0x800
_MOST_DEPTH = 8


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    """Yield the type and the contents of each data element."""
    at = 0
    while at < len(data):
        kind, size = struct.unpack_from(f"{order}II", data, at)
        if kind >> 16:  # a small element shares its eight bytes with its tag
            yield kind & 0xFFFF, data[at + 4 : at + 4 + (kind >> 16)]
            size = 0
        elif at + 8 + size > len(data):
            raise ValueError("it ends early")
        else:
            yield kind, data[at + 8 : at + 8 + size]
        at += 8 + size + (0 if kind == _COMPRESSED else -size % 8)


def _is_plain(matrix: memoryview, order: str, depth: int = 0) -> bool:
    """Say whether a matrix is numbers, text or cells of those. Raise an error if it lies."""
    if not matrix:
        return True
    (_, flags), (_, sizes), _, *parts = _elements(matrix, order)
    (bits,) = struct.unpack_from(f"{order}I", flags)
    shape, kind = struct.unpack(f"{order}{len(sizes) // 4}I", sizes), bits & 0xFF
    refuse_large(8 * prod(max(size, 1) for size in shape))
    if kind == _CELL:
        if len(parts) != prod(shape) or depth > _MOST_DEPTH or any(t != _MATRIX for t, _ in parts):
            raise ValueError("a cell array is not what it claims")
        return all(_is_plain(cell, order, depth + 1) for _, cell in parts)
    needed = (3 if kind == _SPARSE else 1) + (1 if bits & _COMPLEX else 0)
    if kind in _PLAIN_CLASSES and (len(parts) != needed or {t for t, _ in parts} - _NUMBER_TYPES):
        raise ValueError("an array is not what it claims")
    return kind in _PLAIN_CLASSES


def _matrices(data: bytes, order: str) -> Iterator[memoryview]:
    unpacked = 0
    for kind, contents in _elements(memoryview(data)[_HEADER:], order):
        if kind == _COMPRESSED:
            inside = zlib.decompressobj().decompress(contents, MOST_BYTES - unpacked + 1)
            refuse_large(unpacked := unpacked + len(inside))
            kind, contents = next(_elements(memoryview(inside), order))
        if kind == _MATRIX and contents:
            yield contents


def variables_in(data: bytes) -> dict[str, Any]:
    """Return each variable by name, or the InputError that says why it is not read."""
    order, found = "<" if data[_HEADER - 2 : _HEADER] == b"IM" else ">", dict[str, Any]()
    with damage_explained("MAT-file"):
        if len(data) < _HEADER:
            raise ValueError("it ends early")
        for matrix in _matrices(data, order):
            name = bytes(list(_elements(matrix, order))[2][1]).decode("latin-1")
            if not name:  # MATLAB's own store of objects
                continue
            if _is_plain(matrix, order):
                tag = struct.pack(f"{order}II", _MATRIX, len(matrix))
                found[name] = loadmat(io.BytesIO(data[:_HEADER] + tag + matrix))[name]
            else:
                found[name] = InputError(
                    "a struct, table or string object is not read; save its sets as arrays, cell "
                    "arrays or char text"
                )
    return found
