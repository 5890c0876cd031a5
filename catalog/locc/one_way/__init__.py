"""The methods for one-way LOCC, with a file for each.

The states of a set can be told apart with one message exactly when some unit vector φ has
<φ|W_v|φ> = 0 for every nonzero difference v of the set. A method of "yes" finds such a φ, and a
method of "no" shows that there is none. docs/distinguishability.md has the proofs.
"""

from typing import TYPE_CHECKING

from catalog.locc.method_files import importer

if not TYPE_CHECKING:  # mypy sees the files themselves, which `methods.py` lists for it
    __getattr__ = importer(__name__)
