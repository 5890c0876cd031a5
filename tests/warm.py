"""Importing this loads all that a build needs, for a server whose children should start at once."""

from tempfile import TemporaryDirectory

from catalog import Catalog

with TemporaryDirectory() as folder, Catalog(f"{folder}/warm.sqlite") as library:
    library.build(3, 3, jobs=1)
