"""Reading verdicts from a file, and filling them in."""

import json
import time
from collections.abc import Iterator
from itertools import islice
from typing import Any

from sqlalchemy import Connection, func, select
from sqlalchemy.dialects.sqlite import insert

from catalog.algebra.gpm import GpmSet, stored_set
from catalog.errors import StoreError
from catalog.generate.runners import Runner
from catalog.locc.decide import decide, decide_all, exact_attempts, first_proof
from catalog.locc.evidence import proves
from catalog.locc.verdicts import VERDICTS, Decision, Verdict
from catalog.progress import Progress, notes
from catalog.records import Built, Lookup
from catalog.store.location import command_for
from catalog.store.queries import family_rows, stored_families
from catalog.store.reader import Reader
from catalog.store.schema import u_classes, verdicts
from catalog.store.transactions import Writer

CLASSES_PER_TASK = 8
COMMIT_SECONDS = 1.0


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


def _stored(reader: Reader, representative: GpmSet) -> Decision | None:
    """Return the stored verdict, once its evidence has been checked."""
    key = {"d": representative.d, "u_representative": str(representative)}
    for row in reader.rows(select(verdicts).filter_by(**key)):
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


def _count(reader: Reader, d: int, n: int) -> int:
    return int(reader.rows(select(func.count()).select_from(verdicts).filter_by(d=d, n=n))[0][0])


def missing_count(reader: Reader, built: Built) -> int:
    """Return how many of the classes that a build stored have no verdict."""
    if built.representative:
        return int(_stored(reader, built.representative) is None)
    return built.u_class_count - _count(reader, built.d, built.n)


def _tasks(reader: Reader, built: Built) -> Iterator[list[GpmSet]]:
    if built.representative:
        yield [built.representative]
        return
    (family,) = stored_families(reader, d=built.d, n=built.n)
    rows = family_rows(reader, family, [u_classes.c.representative], verdicts.c.one_way.is_(None))
    while task := [stored_set(built.d, text) for (text,) in islice(rows, CLASSES_PER_TASK)]:
        yield task


def fill(
    reader: Reader, writer: Writer, built: Built, missing: int, runner: Runner, progress: Progress
) -> None:
    """Add the missing verdicts. Each stands alone, so they are committed as they come."""
    total = built.u_class_count
    done = total - missing
    if done:
        notes.info("Resuming (%d, %d) with %s verdicts stored.", built.d, built.n, f"{done:,}")
    waiting: list[tuple[GpmSet, Decision]] = []
    saved = time.monotonic()
    try:
        for decided in runner.map(decide_all, _tasks(reader, built)):
            waiting += decided
            done += len(decided)
            if time.monotonic() - saved > COMMIT_SECONDS:
                ready, waiting = waiting, []
                _add(writer, ready)
                saved = time.monotonic()
            progress(f"verdicts of ({built.d}, {built.n})", done, total)
    finally:
        if waiting:
            _add(writer, waiting)


def _add(writer: Writer, decided: list[tuple[GpmSet, Decision]]) -> None:
    rows = [
        {"d": gpms.d, "n": gpms.n, "u_representative": str(gpms), **decision._asdict()}
        | {"evidence": json.dumps(decision.evidence, separators=(",", ":"))}
        for gpms, decision in decided
    ]

    def add(connection: Connection) -> None:
        connection.execute(insert(verdicts).on_conflict_do_nothing(), rows)

    writer.change(add)
