"""The advice for a missing extra suits the tool that installed the package."""

import re
import sys

import pytest

from catalog.system import extras

ENSURE_PIP = ["python -m ensurepip", "python -m pip install datasette"]


@pytest.mark.parametrize(
    ("files", "has_pip", "commands"),
    [
        ({}, True, ["python -m pip install datasette"]),
        ({"pipx_metadata.json": "{}"}, False, ["pipx inject gpm-catalog datasette"]),
        (
            {"pyvenv.cfg": "home = /\nuv = 0.9\n"},
            False,
            ["uv pip install --python python datasette"],
        ),
        ({"pyvenv.cfg": "home = /uv\n"}, False, ENSURE_PIP),
        ({}, False, ENSURE_PIP),
    ],
)
def test_the_advised_commands(tmp_path, monkeypatch, files, has_pip, commands):
    prefix = tmp_path / "gpm-catalog"
    prefix.mkdir()
    for name, text in files.items():
        (prefix / name).write_text(text)
    monkeypatch.setattr(sys, "prefix", str(prefix))
    monkeypatch.setattr(sys, "executable", "python")
    monkeypatch.setattr(extras, "find_spec", lambda name: has_pip)
    assert re.findall("`(.*?)`", extras.advice("web")) == commands
