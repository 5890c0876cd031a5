"""MkDocs hooks that make the README the site's home page."""

from pathlib import Path
from typing import Any

from mkdocs.structure.files import File, Files

README = Path(__file__).resolve().parents[1] / "README.md"


def on_files(files: Files, config: Any) -> Files:
    """Add the README, with its links as seen from inside docs/."""
    home = README.read_text("utf-8").replace("](docs/", "](")
    files.append(File.generated(config, "index.md", content=home))
    return files


def on_page_markdown(markdown: str, **_: Any) -> str:
    """Point links to the README at the home page."""
    return markdown.replace("](../README.md", "](index.md")
