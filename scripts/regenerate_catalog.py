"""Write the shipped catalogue afresh: python scripts/regenerate_catalog.py [--db FILE] [--keep].

It takes a few hours on two cores. The work is kept in FILE.regenerating until it is whole, so
after an interruption the same command goes on from there. With --keep it starts from what FILE
holds, checks the verdicts, and adds only what is missing. After a new migration,
--keep --only upgrade_format is enough.
"""

import logging
import sqlite3
from collections import defaultdict
from contextlib import closing
from math import comb
from pathlib import Path
from typing import Annotated

import typer

from catalog import Catalog
from catalog.locc.one_way.five_states import CENSUS_DIMENSIONS
from catalog.store.transactions import Writer

SHIPPED = Path(__file__).resolve().parents[1] / "catalog.sqlite"
MAX_BYTES = 60_000_000

STORED_D = {2: 100, 3: 100, 4: 20, 5: 13, 6: 9, 7: 7}
"""The largest stored d for each n. Every other n is stored up to d = 4."""
INDEXED_D = {2: 256, 3: 256, 4: 100, 5: 48, 6: 32, 7: 18, 8: 12, 9: 10, 10: 10}
THRESHOLD_D = 32
SEARCHED_FURTHER = {17: 7, 19: 7}
"""The dimensions whose failing sets are sought with every method, and up to which n."""


def stored_families() -> list[tuple[int, int]]:
    """Return each (d, n) to store."""
    return [
        (d, n)
        for d in range(2, 101)
        for n in range(1, 17)
        if n <= d * d and d <= STORED_D.get(n, 4)
    ]


def upgrade_format(library: Catalog) -> None:
    """Run the migrations that a kept file lacks. This takes seconds."""
    if library.path.exists():
        Writer(library.path).change(lambda connection: None)


def add_classes(library: Catalog) -> None:
    """Store the classes and members that ship.

    Each build starts by checking every page of the file, so one build takes many families.
    """
    dimensions = defaultdict[tuple[int, bool], list[int]](list)
    for d, n in stored_families():
        dimensions[n, d <= 12 and comb(d * d - 1, n - 1) <= 12_000].append(d)
    for (n, with_members), own in dimensions.items():
        library.build(own, n, members=with_members)
    library.build_class("I,X^3,Z^3", d=81)


def add_verdicts(library: Catalog) -> None:
    """Decide every stored class. Those with n ≤ 5 get the thorough methods.

    A PPT value below 1 comes with large evidence, so with n > d only the small families get theirs.
    Each build also stores the structure of its classes.
    """
    dimensions = defaultdict[tuple[int, bool], list[int]](list)
    for d, n in stored_families():
        dimensions[n, n <= max(d, 5)].append(d)
    for (n, ppt), own in sorted(dimensions.items()):
        library.build(own, n, members=False, distinguish=True, ppt=ppt, thorough=n <= 5)


def add_chances(library: Catalog) -> None:
    """Store the intervals for the chance of success, where n ≤ d and either d ≤ 6 or n ≤ 5."""
    for d, n in stored_families():
        if n <= d and (d <= 6 or n <= 5) and any(library.classes(d, n, one_way="no")):
            library.build(d, n, members=False, success=True)


def add_thresholds(library: Catalog) -> None:
    """Store the thresholds, with their censuses."""
    for d in range(2, THRESHOLD_D + 1):
        print(*library.build_thresholds(d), flush=True)


def add_censuses(library: Catalog) -> None:
    """Store every census that the theorem on five states rests on."""
    library.build(CENSUS_DIMENSIONS, 5, census=True)


def search_further(library: Catalog) -> None:
    """Try harder where the usual search leaves a small threshold open."""
    for d, n in SEARCHED_FURTHER.items():
        if library.threshold(d).examined < n:
            print(*library.build_thresholds(d, largest_n=n, thorough=True), flush=True)


def seek_witnesses(library: Catalog) -> None:
    """Anneal for longer wherever a threshold is still open."""
    for found in library.thresholds():
        if found.at_least != found.at_most:
            (best,) = library.build_thresholds(found.d, largest_n=found.examined, thorough=True)
            print(best, flush=True)


def add_index(library: Catalog) -> None:
    """Index the families that no census has indexed already."""
    for n, largest in INDEXED_D.items():
        library.build([d for d in range(2, largest + 1) if n <= d * d], n, index=True)
        print(f"Indexed n = {n}.", flush=True)


STEPS = (
    upgrade_format,
    add_classes,
    add_verdicts,
    add_chances,
    add_thresholds,
    add_index,
    add_censuses,
    search_further,
    seek_witnesses,
)


def main(
    db: Annotated[Path, typer.Option(help="The file to replace.")] = SHIPPED,
    keep: Annotated[bool, typer.Option("--keep", help="Start from its contents.")] = False,
    only: Annotated[str | None, typer.Option(help="With --keep, run just this step.")] = None,
) -> None:
    """Build beside the file, and replace its contents only with a whole, compact catalogue."""
    by_name = {step.__name__: step for step in STEPS}
    if only and not (keep and only in by_name):
        raise SystemExit(f"--only needs --keep, and one of {', '.join(by_name)}")
    steps = [by_name[only]] if only else STEPS
    logging.basicConfig(level=logging.INFO, format="%(message)s")
    logging.getLogger("alembic").setLevel(logging.WARNING)
    work = db.with_name(f"{db.name}.regenerating")
    if keep and not work.exists():
        with closing(sqlite3.connect(db)) as old, closing(sqlite3.connect(work)) as new:
            old.backup(new)
    with Catalog(work) as library:
        for step in steps:
            step(library)
    with closing(sqlite3.connect(work)) as new:
        new.execute("VACUUM")
        if (size := work.stat().st_size) > MAX_BYTES:
            raise SystemExit(f"the catalogue would be {size:,} bytes, over {MAX_BYTES:,}")
        with closing(sqlite3.connect(db)) as old:
            new.backup(old)  # other programs may have the file open
    work.unlink()
    print(f"{db}: {size:,} bytes")


if __name__ == "__main__":
    typer.run(main)
