"""Checks of the index, the censuses and the thresholds.

Totals and evidence are checked in full. Recounting every interval between checkpoints takes as
long as indexing did, so by default a seeded sample of them is recounted, and decided again.
"""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from random import Random
from typing import Any

from catalog.algebra.canonical import canonical
from catalog.algebra.gpm import GpmSet, checked_family, well_formed
from catalog.algebra.labels import Label, family_label
from catalog.errors import DamagedResultError
from catalog.generate.burnside import clifford_class_count
from catalog.generate.estimates import uses_kernels
from catalog.generate.kernels import Ints
from catalog.generate.orderly import between
from catalog.generate.places import codes_of, set_at
from catalog.locc.decide import proved_one_way
from catalog.locc.limits import Effort
from catalog.query import stored_results
from catalog.query.stored_results import witness_label_problem
from catalog.records import Census, IndexedFamily
from catalog.store import survey_rows
from catalog.surveys.summaries import kernel_detectors, undetected_places
from catalog.system.runners import local_runner
from catalog.verify.audit import Audit, Fault

_SEED = 0


def _checkpoints(audit: Audit, d: int, n: int) -> list[survey_rows.Checkpoint]:
    return audit.reader.read(partial(survey_rows.checkpoints_of, d, n))


def _sampled(
    audit: Audit, families: list[IndexedFamily] | list[Census]
) -> dict[tuple[int, int], list[int]]:
    """Sample intervals, and return for each family the indices of their first checkpoints."""
    counts = survey_rows.checkpoint_counts(audit.reader)
    every = [(f.d, f.n, k) for f in families for k in range(counts.get((f.d, f.n), 0))]
    if audit.intervals is not None and audit.intervals < len(every):
        every = sorted(Random(_SEED).sample(every, audit.intervals))
    chosen: dict[tuple[int, int], list[int]] = {}
    for d, n, place in every:
        chosen.setdefault((d, n), []).append(place)
    return chosen


def _recounted(
    audit: Audit, families: list[IndexedFamily] | list[Census]
) -> Iterator[tuple[GpmSet, int, int, Ints]]:
    """Yield (checkpoint, its rank, the next checkpoint's rank, classes) per sampled interval."""

    def jobs() -> Iterator[tuple[GpmSet, int, int, tuple[int, ...]]]:
        for (d, n), places in chosen.items():
            found = _checkpoints(audit, d, n)
            sets = [well_formed(d, n, found[k][1]) for k in places]
            for place, gpms in zip(places, sets, strict=True):
                rank, text = (
                    found[place + 1] if place + 1 < len(found) else (found[place][0] + 1, None)
                )
                following = well_formed(d, n, text)
                if gpms and uses_kernels(d, n):
                    yield gpms, found[place][0], rank, codes_of(following) if following else (1,)

    def recount(job: tuple[GpmSet, int, int, tuple[int, ...]]) -> tuple[GpmSet, int, int, Ints]:
        gpms, rank, next_rank, stop = job
        return gpms, rank, next_rank, between(gpms.d, gpms.n, codes_of(gpms), stop)

    chosen = _sampled(audit, families)
    with local_runner() as runner:
        yield from audit.tracked(runner.map(recount, jobs()), sum(map(len, chosen.values())))


def _index_problem(audit: Audit, family: IndexedFamily, checksum: Any) -> str | None:
    d, n = checked_family(family.d, family.n)
    found = _checkpoints(audit, d, n)
    if survey_rows.checksum(family, found) != checksum:
        return "its counts and checkpoints fail their checksum"
    if (expected := clifford_class_count(d, n)) not in (None, family.clifford_class_count):
        return f"its number of Clifford classes is not the {expected} of Burnside's lemma"
    sets = [well_formed(d, n, text) for _, text in found]
    places = [codes_of(gpms) for gpms in sets if gpms]
    if len(places) < len(sets) or any(first >= second for first, second in pairwise(places)):
        return "its checkpoints are not sets in order"
    # The least set of all is the first n points of the grid.
    starts_at_first = found and (found[0][0], places[0]) == (1, tuple(range(n)))
    if not starts_at_first or found[-1][0] != family.u_class_count:
        return "its checkpoints do not run from its first class to its last"
    return None


def indexes(audit: Audit) -> Iterator[Fault]:
    """Each index is whole and has Burnside's count, and the sampled intervals have theirs."""
    sound = []
    for row in audit.rows("indexed_families"):
        (family,) = survey_rows.unchecked_indexes(audit.reader, d=row.d, n=row.n)
        if problem := _index_problem(audit, family, row.checksum):
            yield family_label(row.d, row.n), problem
        else:
            sound.append(family)
    for gpms, rank, next_rank, rows in _recounted(audit, sound):
        label = str(Label(gpms.d, gpms.n, rank))
        if canonical(gpms).representative != gpms:
            yield label, f"the checkpoint {gpms} is not least"
        elif rank + len(rows) != next_rank:
            yield label, f"{len(rows)} classes lie between it and the checkpoint at {next_rank}"


def censuses(audit: Audit) -> Iterator[Fault]:
    """Each tally matches its index, its kept classes and a sample, and all evidence checks."""
    for row in audit.rows("census_classes"):
        if problem := stored_results.kept_class_problem(audit.reader, row):
            yield str(row.label), problem
    stored = survey_rows.unchecked_censuses(audit.reader)
    for census in stored:
        by_method = audit.reader.read(partial(survey_rows.census_by_method, census.d, census.n))
        if problem := stored_results.census_problem(by_method):
            yield family_label(census.d, census.n), problem
    thorough = {(census.d, census.n) for census in stored if census.thorough}
    for first, rank, _, rows in _recounted(audit, stored):
        effort = Effort.chosen((first.d, first.n) in thorough)
        yield from _redecided(audit, first, rank, rows, effort)


def _redecided(
    audit: Audit, first: GpmSet, rank: int, rows: Ints, effort: Effort
) -> Iterator[Fault]:
    """Yield a fault for each class stored at a wrong rank, or wrongly counted as a proved yes."""
    d, n = first.d, first.n
    kept = survey_rows.kept_between(audit.reader, d, n, rank, rank + len(rows) - 1)
    for own, text in kept.items():
        if type(own) is not int or text != str(set_at(d, rows[own - rank])):
            yield str(Label(d, n, own)), f"this is not the rank of {text}"
    for place in undetected_places(kernel_detectors(d, n, rows)):
        gpms = set_at(d, rows[place])
        if rank + place not in kept and not proved_one_way(gpms, effort).is_proved_yes:
            label = str(Label(d, n, rank + place))
            yield label, "the census counts it as a proved yes, and it is not"


def _threshold_problem(audit: Audit, row: Any) -> str | None:
    checked_family(row.d, 1)
    try:
        if problem := stored_results.threshold_problem(audit.reader, row):
            return problem
    except DamagedResultError:
        return "it rests on a damaged census"
    return witness_label_problem(audit.reader, row)


def threshold_rows(audit: Audit) -> Iterator[Fault]:
    """Each lower bound has its census or its argument, and each failing set is a proved "no"."""
    for row in audit.rows("thresholds"):
        if problem := _threshold_problem(audit, row):
            yield f"d = {row.d}", problem
