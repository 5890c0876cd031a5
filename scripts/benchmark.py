"""Measure the catalogue beside its peers in one run: python scripts/benchmark.py [PART ...].

The peers are GAP with GRAPE (Debian's gap-core and gap-grape) and toqito. A ratio to either is left
out, with a note, if it is not installed. The whole run takes about a quarter of an hour and 5 GB of
disk.
"""

import os
from contextlib import chdir
from tempfile import TemporaryDirectory
from typing import Annotated

import typer
from benchmarks import families, release, sets, sql, success, verdicts, web

PARTS = {
    part.__name__: part
    for part in (
        sets.lookups,
        sets.growth,
        sets.slow_sets,
        sets.files,
        sets.labels,
        sets.members,
        families.enumeration,
        families.kernel,
        families.builds,
        families.scaling,
        families.counts,
        verdicts.verdicts,
        verdicts.censuses,
        verdicts.large_noes,
        verdicts.five_states,
        verdicts.ppt,
        verdicts.separable,
        verdicts.two_way,
        verdicts.checking,
        success.one_message,
        success.intervals,
        sql.sql,
        web.web,
        release.release,
    )
}


def main(
    parts: Annotated[list[str] | None, typer.Argument(help=f"Any of: {', '.join(PARTS)}.")] = None,
) -> None:
    """Print a Markdown table of figures and their targets."""
    if unknown := set(parts or []) - set(PARTS):
        raise SystemExit(f"no part is named {unknown.pop()}; there are {', '.join(PARTS)}")
    os.environ.pop("CATALOG_DB", None)
    print("| measure | result | target |\n| --- | --- | --- |")
    with TemporaryDirectory() as folder, chdir(folder):
        for part in parts or PARTS:
            for figure in PARTS[part]():
                print(f"| {' | '.join(figure)} |", flush=True)


if __name__ == "__main__":
    typer.run(main)
