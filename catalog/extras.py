"""Optional dependencies."""

from importlib.util import find_spec

from catalog.algebra.errors import CatalogError

_MODULES = {
    "cluster": ["distributed"],
    "locc": ["scipy", "clarabel", "loky"],
    "plot": ["matplotlib"],
}


def installed(extra: str) -> bool:
    """Say whether an extra's packages can be imported."""
    try:
        return all(find_spec(module) for module in _MODULES[extra])
    except ImportError:
        return False


def advice(extra: str) -> str:
    """Return the words that tell a user how to get an extra."""
    return f'the {extra} extra: run pip install ".[{extra}]" in a clone of gpm-catalog'


def require(extra: str, purpose: str) -> None:
    """Refuse to go on without an extra."""
    if not installed(extra):
        raise CatalogError(f"{purpose} needs {advice(extra)}")
