"""Checking a verdict that was stored."""

import json
from typing import Any

from catalog.algebra.gpm import GpmSet
from catalog.locc.decide import exact_attempts, first_proof
from catalog.locc.evidence import proves
from catalog.locc.methods import VERDICTS


def verdict_problem(gpms: GpmSet, row: Any) -> str | None:
    """Say what is wrong with a row of `verdicts`, if anything."""
    if VERDICTS.get(row.method) != (row.one_way, row.exact):
        return f"the method {row.method} does not give this verdict"
    try:
        evidence = json.loads(row.evidence)
    except (TypeError, ValueError, RecursionError):
        return "its evidence is not JSON"
    if row.method == "none" and first_proof(gpms, exact_attempts(gpms)):
        return "it is stored as unknown, but an exact test decides it"
    if not (evidence == {} if row.method == "none" else proves(row.method, gpms, evidence)):
        return f"its evidence for {row.one_way} does not check"
    # Guessing succeeds once in n, and no PPT measurement on these states beats d/n.
    low, high = 1 if row.one_way == "yes" else 1 / gpms.n, min(1, gpms.d / gpms.n)
    possible = isinstance(row.ppt_success, float) and low - 1e-6 <= row.ppt_success <= high + 1e-6
    skipped = row.ppt_success is None and row.skipped
    return None if possible or skipped else f"a PPT success of {row.ppt_success} is impossible"
