"""Reading verdicts from a file, and filling them in."""

import json
import time
from collections.abc import Iterator
from itertools import islice

from sqlalchemy import Connection, func, select
from sqlalchemy.dialects.sqlite import insert

from catalog.algebra.errors import StoreError
from catalog.algebra.gpm import GpmSet, stored_set
from catalog.generate.runners import Runner
from catalog.locc.verdicts import VERDICTS, Decision, Verdict
from catalog.progress import Progress, notes
from catalog.records import Built, Lookup
from catalog.store.queries import family_rows, stored_families
from catalog.store.reader import Reader
from catalog.store.schema import u_classes, verdicts
from catalog.store.transactions import Writer

CLASSES_PER_TASK = 8
COMMIT_SECONDS = 1.0


def _stored(reader: Reader, representative: GpmSet) -> Decision | None:
    columns = [verdicts.c[name] for name in Decision._fields]
    key = {"d": representative.d, "u_representative": str(representative)}
    for one_way, method, exact, success, skipped, evidence in reader.rows(
        select(*columns).filter_by(**key)
    ):
        try:
            if VERDICTS[method] == (one_way, exact):
                return Decision(
                    one_way, method, bool(exact), success, skipped, json.loads(evidence)
                )
        except (KeyError, TypeError, ValueError, RecursionError):
            pass
        raise StoreError(f"{reader.path} has a damaged verdict for {representative}")
    return None


def verdict(reader: Reader, found: Lookup) -> Verdict:
    """Return the verdict on a set's U class: the stored one, or else one computed now."""
    decision = stored = _stored(reader, found.u_representative)
    if decision is None:
        from catalog.locc.decide import decide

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
    from catalog.locc.decide import decide_all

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
