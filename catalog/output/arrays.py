"""Writing named values, such as a certificate, in the format that a file's name asks for."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from catalog.saving import saved


def _as_array(value: Any) -> Any:
    """Return an array, or JSON text for what would make one that NumPy has to pickle."""
    try:
        array = np.asarray(value)
    except ValueError:  # its rows differ in length
        return json.dumps(value)
    return json.dumps(value) if array.dtype == object else array


def save_values(values: dict[str, Any], path: Path) -> None:
    """Write JSON, or a NumPy archive with the same names."""
    with saved(path) as file:
        if path.suffix.lower() == ".npz":
            np.savez(file, **{name: _as_array(value) for name, value in values.items()})
        else:
            file.write(json.dumps(values).encode() + b"\n")
