"""The verdict on a set: stored and checked again, or computed."""

import json

from catalog.algebra.gpm import GpmSet
from catalog.errors import StoreError
from catalog.locc.decide import decide
from catalog.locc.methods import Decision
from catalog.locc.stored import verdict_problem
from catalog.locc.verdicts import Verdict
from catalog.records import Lookup
from catalog.store.location import command_for
from catalog.store.queries import verdict_row
from catalog.store.reader import Reader


def _stored(reader: Reader, representative: GpmSet) -> Decision | None:
    """Return the stored verdict, once its evidence has been checked."""
    if row := verdict_row(reader, representative):
        if problem := verdict_problem(representative, row):
            command = command_for(reader.path, "verify --check verdicts")
            raise StoreError(
                f"{reader.path} has a damaged verdict for {representative}: {problem}; "
                f"{command} finds any others"
            )
        facts = row.one_way, row.method, bool(row.exact), row.ppt_success, row.skipped
        return Decision(*facts, json.loads(row.evidence))
    return None


def verdict(reader: Reader, found: Lookup) -> Verdict:
    """Return the verdict on a set's U class: the stored one, or else one computed now."""
    decision = stored = _stored(reader, found.u_representative)
    if decision is None:
        decision = decide(found.u_representative)
    place = found.d, found.n, found.set, found.u_label, found.u_representative
    return Verdict(*place, *decision[:5], "catalog" if stored else "computed", decision.evidence)
