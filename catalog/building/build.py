"""Carrying out a plan: from the generator into the file."""

from collections.abc import Callable
from functools import partial

from sqlalchemy import Connection, select

from catalog.algebra.classes import describe, standard_set_count
from catalog.building import rows
from catalog.building.plans import Plan
from catalog.generate.families import batch_of, family_batches
from catalog.generate.runners import Runner
from catalog.progress import Progress, notes
from catalog.store.drafts import drafted
from catalog.store.queries import PAGE
from catalog.store.schema import families, u_classes
from catalog.store.transactions import Writer

_u = u_classes.c

Save = Callable[[], None]
"""Marks a point that a build can resume from."""


def carry_out(plan: Plan, writer: Writer, runner: Runner, progress: Progress) -> None:
    """Store what the plan asks for, less what the file or a draft already holds."""
    d, n = plan.d, plan.n

    def store(connection: Connection, save: Save = lambda: None) -> None:
        if plan.representative:
            rows.add_classes(connection, d, n, batch_of([describe(plan.representative)]), None)
        elif not connection.execute(select(families).filter_by(d=d, n=n)).first():
            _store_classes(connection, save, d, n, runner, progress)
        if plan.members:
            _store_members(connection, save, plan, progress)
        rows.finish(connection, d, n)

    if not plan.in_draft:
        writer.change(store)
        return
    notes.info("Building: %s.", plan)
    with drafted(writer, plan.job) as draft:
        store(draft.connection, draft.save)
        draft.publish(partial(rows.copy_family, d, n), progress)


def _store_classes(
    connection: Connection, save: Save, d: int, n: int, runner: Runner, progress: Progress
) -> None:
    rank, last = rows.last_ranked(connection, d, n)
    if last:
        notes.info("Resuming (%d, %d) after %s classes.", d, n, f"{rank:,}")
    what, total = f"classes of ({d}, {n})", standard_set_count(d, n)
    done = rows.totals(connection, d, n)[2]
    progress(what, done, total)
    for batch in family_batches(d, n, runner, last, progress):
        rows.add_classes(connection, d, n, batch, rank + 1)
        rank += len(batch.facts)
        done += batch.set_count
        save()
        progress(what, done, total)
    rows.add_family(connection, d, n)


def _store_members(connection: Connection, save: Save, plan: Plan, progress: Progress) -> None:
    d, n, done = plan.d, plan.n, 0
    page = 0
    while classes := _page_of_classes(connection, plan, page):
        for text, size, stored in classes:
            for count in [size] if stored else rows.add_members(connection, d, n, text):
                done += count
                save()
                progress(f"members of ({d}, {n})", done, plan.members)
        page += 1


def _page_of_classes(connection: Connection, plan: Plan, page: int) -> list[tuple[str, int, int]]:
    query = select(_u.representative, _u.size, _u.members_stored).filter_by(d=plan.d, n=plan.n)
    if not plan.representative:
        query = query.where(_u.rank.between(page * PAGE + 1, (page + 1) * PAGE)).order_by(_u.rank)
    elif page == 0:
        query = query.filter_by(representative=str(plan.representative))
    else:
        return []
    return [(text, size, stored) for text, size, stored in connection.execute(query)]
