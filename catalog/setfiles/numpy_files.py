"""The arrays in .npy and .npz files. Nothing is ever unpickled."""

import io
import zipfile
from math import prod
from typing import Any

import numpy as np

from catalog.errors import InputError
from catalog.setfiles.packing import damage_explained, refuse_large


def array_in(data: bytes) -> Any:
    """Return the array in a .npy file, or the InputError that says why it is not read."""
    with damage_explained(".npy file"):
        stream, layout = io.BytesIO(data), np.lib.format
        first = layout.read_magic(stream) == (1, 0)
        shape, _, kind = (layout.read_array_header_1_0 if first else layout.read_array_header_2_0)(
            stream
        )
        if kind.hasobject:
            return InputError(
                "it holds pickled objects, which could run code and are never loaded; save each "
                "set as a plain array, with numpy.savez"
            )
        refuse_large(prod(max(size, 1) for size in shape) * max(kind.itemsize, 1))
        return np.load(io.BytesIO(data), allow_pickle=False)


def arrays_in(archive: zipfile.ZipFile) -> dict[str, Any]:
    """Return the arrays in an .npz file by name."""
    with damage_explained(".npz archive"):
        return {
            name.removesuffix(".npy"): array_in(archive.read(name)) for name in archive.namelist()
        }
