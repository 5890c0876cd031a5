"""Write the shipped catalogue afresh: python scripts/regenerate_catalog.py [--db FILE]."""

import sqlite3
from contextlib import closing
from math import comb
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated

import typer

from catalog import Catalog

SHIPPED = Path(__file__).resolve().parents[1] / "catalog.sqlite"
MOST_BYTES = 30_000_000

LARGEST_D = {2: 100, 3: 100, 4: 20, 5: 13, 6: 9, 7: 7}
"""For each n. Every other n is covered up to d = 4."""


def shipped_families() -> list[tuple[int, int]]:
    """Return each (d, n) to store."""
    return [
        (d, n)
        for d in range(2, 101)
        for n in range(1, 17)
        if n <= d * d and d <= LARGEST_D.get(n, 4)
    ]


def fill(library: Catalog) -> None:
    """Store the classes and members that ship."""
    for d, n in shipped_families():
        library.build(d, n, members=d <= 12 and comb(d * d - 1, n - 1) <= 12_000)
    library.build_class("I,X^3,Z^3", d=81)


def add_verdicts(library: Catalog) -> None:
    """Decide the families with d ≤ 8 and n ≤ 5, and those with n = 4 up to d = 12."""
    library.build(range(2, 5), 1, members=False, distinguish=True)
    library.build(range(2, 9), range(2, 6), members=False, distinguish=True)
    library.build(range(9, 13), 4, members=False, distinguish=True)


def main(db: Annotated[Path, typer.Option(help="The file to replace.")] = SHIPPED) -> None:
    """Build in a scratch folder, and replace the file only with a whole, compact catalogue."""
    with TemporaryDirectory(dir=db.parent) as folder:
        scratch = Path(folder) / db.name
        with Catalog(scratch) as library:
            fill(library)
            add_verdicts(library)
        with closing(sqlite3.connect(scratch)) as connection:
            connection.execute("VACUUM")
        if (size := scratch.stat().st_size) > MOST_BYTES:
            raise SystemExit(f"the catalogue would be {size:,} bytes, over {MOST_BYTES:,}")
        with closing(sqlite3.connect(scratch)) as new, closing(sqlite3.connect(db)) as old:
            new.backup(old)  # other programs may have the file open
    print(f"{db}: {size:,} bytes")


if __name__ == "__main__":
    typer.run(main)
