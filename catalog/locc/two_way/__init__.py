"""The methods for LOCC in any finite number of rounds, with a file for each.

docs/two-way.md has the proofs.
"""

from typing import TYPE_CHECKING

from catalog.locc.method_files import importer

if not TYPE_CHECKING:  # mypy sees the files themselves, which `methods.py` lists for it
    __getattr__ = importer(__name__)
