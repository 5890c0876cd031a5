"""Optional dependencies."""

import re
import sys
from importlib.util import find_spec
from pathlib import Path

from catalog.errors import CatalogError
from catalog.system.shell import quoted

_MODULES = {
    "cluster": ["distributed"],
    "files": ["scipy", "defusedxml"],
    "frames": ["pandas"],
    "locc": ["scipy", "loky"],
    "plot": ["matplotlib"],
    "web": ["datasette"],
}
"""For each extra, the modules that it brings. pip knows each by the same name."""


def installed(extra: str) -> bool:
    """Say whether an extra's packages can be imported."""
    try:
        return all(find_spec(module) for module in _MODULES[extra])
    except ImportError:
        return False


def _is_made_by_uv(environment: Path) -> bool:
    try:
        return bool(re.search(rb"^uv *=", (environment / "pyvenv.cfg").read_bytes(), re.M))
    except OSError:
        return False


def _commands_to_install(packages: str) -> list[str]:
    """Return the commands that add packages to this Python. Those of pipx and uv have no pip."""
    environment, python = Path(sys.prefix), quoted(sys.executable)
    with_pip = f"{python} -m pip install {packages}"
    if (environment / "pipx_metadata.json").exists():
        return [f"pipx inject {quoted(environment.name)} {packages}"]
    if find_spec("pip"):
        return [with_pip]
    if _is_made_by_uv(environment):
        return [f"uv pip install --python {python} {packages}"]
    return [f"{python} -m ensurepip", with_pip]


def advice(extra: str) -> str:
    """Return instructions for installing an extra, with or without a clone."""
    commands = "` and then `".join(_commands_to_install(" ".join(_MODULES[extra])))
    return f'the {extra} extra (".[{extra}]" in a clone), which `{commands}` adds'


def require(extra: str, purpose: str) -> None:
    """Raise CatalogError if an extra is not installed."""
    if not installed(extra):
        raise CatalogError(f"{purpose} needs {advice(extra)}")
