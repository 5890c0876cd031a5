"""Giving the open classes of a file to the search for numerical protocols once more.

A build does not repeat a search at an effort that a class has had. So after the search has changed,
`regenerate_catalog.py --keep --only search_open_classes` runs it, and no other method, on each
class that is still open. A build from nothing needs no such step.
"""

import sqlite3
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from types import SimpleNamespace

from catalog import Catalog, GpmSet, parse_set
from catalog.locc.check import check
from catalog.locc.decide import decide_by
from catalog.locc.limits import Effort
from catalog.locc.maps import pulled_back, shared_with_mirror
from catalog.locc.methods import TWO_WAY, methods_for
from catalog.locc.results import ClassVerdict
from catalog.locc.stored import as_columns, verdict_in_row

_UPDATE = """UPDATE locc_verdicts
    SET locc = :locc, method = :method, skipped = :skipped, evidence = :evidence
    WHERE d = :d AND u_representative = :set"""
_NOT_YET_SEARCHED = """SELECT * FROM locc_verdicts
    WHERE NOT exact AND (d, u_representative) NOT IN (SELECT * FROM searched) ORDER BY n, d"""

Stored = list[tuple[GpmSet, ClassVerdict]]


def _searched(lesser: GpmSet, effort: Effort, classes: Stored) -> Stored:
    """Return the new verdicts of a class and its mirror image, which share one search."""
    if all(verdict.evidence for _, verdict in classes):
        return classes
    evidence = decide_by(methods_for(TWO_WAY, name="protocol"), lesser, effort).evidence
    results = []
    for gpms, old in classes:
        move = shared_with_mirror(gpms)[1]
        new = check(TWO_WAY, pulled_back(evidence, move) if evidence and move else evidence, gpms)
        results.append((gpms, new._replace(effort=effort) if new else old))
    return results


def search_open_classes(library: Catalog) -> None:
    """Store each yes that is found, and write every unproved row again in today's words."""
    pairs = defaultdict[tuple[GpmSet, Effort], Stored](list)
    with closing(sqlite3.connect(library.path)) as file, ProcessPoolExecutor() as pool:
        file.row_factory = sqlite3.Row
        file.execute("CREATE TABLE IF NOT EXISTS searched (d, u_representative)")  # to resume from
        for row in file.execute(_NOT_YET_SEARCHED).fetchall():
            gpms = parse_set(row["u_representative"], row["d"])
            verdict = verdict_in_row(TWO_WAY, gpms, SimpleNamespace(**row))
            pairs[shared_with_mirror(gpms)[0], verdict.effort].append((gpms, verdict))
        searches = [pool.submit(_searched, *key, classes) for key, classes in pairs.items()]
        for done, search in enumerate(searches, 1):
            results = search.result()
            with file:
                for gpms, verdict in results:
                    file.execute(_UPDATE, as_columns(verdict) | {"d": gpms.d, "set": str(gpms)})
                    file.execute("INSERT INTO searched VALUES (?, ?)", (gpms.d, str(gpms)))
            print(f"{done} of {len(searches)}: {gpms}, d = {gpms.d}: {verdict.answer}", flush=True)
        file.execute("DROP TABLE searched")
