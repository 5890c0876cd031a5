"""The classes of a family as records, read from the file or generated on the fly."""

from collections.abc import Iterator
from typing import get_args

from catalog.algebra.classes import ClassFacts, standard_set_count
from catalog.algebra.gpm import stored_set
from catalog.algebra.invariants import least_twisted_content
from catalog.algebra.names import class_name
from catalog.errors import InputError
from catalog.generate.estimates import estimated_classes, refuse_crowded, spoken
from catalog.progress import Progress, notes
from catalog.records import ClassRecord, Family, OneWay
from catalog.store.location import command_for
from catalog.store.queries import family_rows
from catalog.store.reader import Reader
from catalog.store.schema import clifford_classes, u_classes, verdicts

MOST_LISTED = 10**10


def stored_classes(
    reader: Reader, family: Family, clifford: bool, split: bool, one_way: OneWay | None
) -> Iterator[ClassRecord]:
    """Yield a stored family's U classes or Clifford classes in the order of their labels."""
    d, n = family.d, family.n
    u, own = u_classes.c, (clifford_classes if clifford else u_classes).c
    columns = [own.label, own.representative, own.size, u.clifford_class_count, own.symmetries]
    where = [u.clifford_class_count > 1] if split else []
    if one_way:
        where.append(verdicts.c.one_way == one_way)
    rows = family_rows(reader, family, [*columns, verdicts.c.one_way], *where)
    for label, text, size, count, symmetries, verdict in rows:
        gpms = stored_set(d, text)
        yield ClassRecord(
            d, n, label, gpms, size, count, symmetries, class_name(gpms), "catalog", verdict
        )


def check_decided(reader: Reader, d: int, n: int, stored: list[Family], one_way: OneWay) -> None:
    """Refuse to filter a family by verdict unless every class has one, and tell of unknowns."""
    if one_way not in get_args(OneWay):
        raise InputError(f"a verdict is yes, no or unknown, not {one_way!r:.40}")
    if not (stored and stored[0].verdicts_stored):
        command = command_for(reader.path, f"build --d {d} --n {n} --distinguish")
        raise InputError(f"the verdicts of ({d}, {n}) are not computed; {command} adds them")
    query = "SELECT count(*) FROM verdicts WHERE d = ? AND n = ? AND one_way = 'unknown'"
    if one_way != "unknown" and (count := reader.plain(query, d, n)[0][0]):
        notes.info(
            "Undecided, and so not listed: %s of the classes; --one-way unknown lists them.",
            f"{count:,}",
        )


def refuse_endless(d: int, n: int) -> None:
    """Refuse to start on a family whose list would not end in days."""
    if (count := estimated_classes(d, n)) > MOST_LISTED:
        raise InputError(
            f"({d}, {n}) is too large to list: it has about {spoken(count)} classes, and the "
            f"limit is {MOST_LISTED:,}; `catalog count --d {d} --n {n}` may still count them"
        )
    refuse_crowded(d, n)


def _records(
    d: int, n: int, rank: int, texts: list[str], facts: ClassFacts, clifford: bool
) -> Iterator[ClassRecord]:
    """Yield the record of a U class, or one for each of its Clifford representatives."""
    label, count = f"{d}.{n}.{rank}", facts.clifford_class_count
    rows = [(label, texts[0], facts.size, facts.symmetries)]
    if clifford:
        numbers = facts.clifford_size, facts.clifford_symmetries
        rows = [(f"{label}.{j}", text, *numbers) for j, text in enumerate(texts, 1)]
    for own, text, size, symmetries in rows:
        gpms = stored_set(d, text)
        yield ClassRecord(d, n, own, gpms, size, count, symmetries, class_name(gpms), "computed")


def computed_classes(
    d: int, n: int, clifford: bool, split: bool, progress: Progress
) -> Iterator[ClassRecord]:
    """Yield what `stored_classes` would if the family were stored."""
    first_twisted = least_twisted_content(d)
    if split and not first_twisted:
        return
    from catalog.generate.counting import classes_before
    from catalog.generate.families import family_batches
    from catalog.generate.runners import local_runner

    rank = done = 0
    start: tuple[int, ...] = (0,)
    if split and first_twisted and (skipped := classes_before(d, n, first_twisted, progress)):
        rank, start = skipped, (0, first_twisted)
    with local_runner() as runner:
        for batch in family_batches(d, n, runner, progress=progress, start=start):
            for place, facts in enumerate(batch.facts):
                rank += 1
                if not split or facts.clifford_class_count > 1:
                    texts = [batch.representatives[place], *batch.splits.get(place, [])]
                    yield from _records(d, n, rank, texts, facts, clifford)
            done += batch.set_count
            progress(f"classes of ({d}, {n})", done, standard_set_count(d, n))
