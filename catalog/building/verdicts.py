"""Adding the verdicts that a file lacks."""

import json
import time
from collections.abc import Iterator
from itertools import islice

from sqlalchemy import Connection, func, select
from sqlalchemy.dialects.sqlite import insert

from catalog.algebra.gpm import GpmSet, stored_set
from catalog.building.plans import Request
from catalog.building.room import refuse_verdicts_without_room
from catalog.generate.runners import Runner
from catalog.generate.workers import chosen_runner
from catalog.locc.decide import decide_all
from catalog.locc.methods import Decision
from catalog.progress import Progress, notes
from catalog.records import Built
from catalog.store.queries import family_rows, stored_families, verdict_row
from catalog.store.reader import Reader
from catalog.store.schema import u_classes, verdicts
from catalog.store.transactions import Writer

CLASSES_PER_TASK = 8
COMMIT_SECONDS = 1.0


def add_missing(
    request: Request, built: list[Built], reader: Reader, writer: Writer
) -> list[Built]:
    """Decide each built class that has no verdict, and return the records that gained some."""
    lacking = {record: count for record in built if (count := _missing_count(reader, record))}
    if lacking:
        refuse_verdicts_without_room(writer.path, sum(lacking.values()))
        notes.info("Deciding %s classes.", f"{sum(lacking.values()):,}")
        with chosen_runner(request.jobs, request.scheduler, processes=True) as runner:
            for record, count in lacking.items():
                _fill(reader, writer, record, count, runner, request.progress)
    return list(lacking)


def _count(reader: Reader, d: int, n: int) -> int:
    return int(reader.rows(select(func.count()).select_from(verdicts).filter_by(d=d, n=n))[0][0])


def _missing_count(reader: Reader, built: Built) -> int:
    """Return how many of the classes that a build stored have no verdict."""
    if built.representative:
        return int(verdict_row(reader, built.representative) is None)
    return built.u_class_count - _count(reader, built.d, built.n)


def _tasks(reader: Reader, built: Built) -> Iterator[list[GpmSet]]:
    if built.representative:
        yield [built.representative]
        return
    (family,) = stored_families(reader, d=built.d, n=built.n)
    rows = family_rows(reader, family, [u_classes.c.representative], verdicts.c.one_way.is_(None))
    while task := [stored_set(built.d, text) for (text,) in islice(rows, CLASSES_PER_TASK)]:
        yield task


def _fill(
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
