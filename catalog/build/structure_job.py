"""The job that stores the structure of classes, and the classes just inside them.

A class's structure takes about n searches for a representative, which is hundreds of times the cost
of generating the class. So a large family gets it only together with its verdicts.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import Any

from catalog.algebra.gpm import GpmSet, stored_set
from catalog.build.class_jobs import ClassesJob, FurtherJob
from catalog.build.jobs import Workplace
from catalog.build.plans import Plan
from catalog.generate.estimates import estimated_classes
from catalog.progress import Progress, tracked
from catalog.query.family_view import FamilyView
from catalog.query.structures import FamilyStructures, Structure, structure_of
from catalog.store import structure_rows
from catalog.store.reader import Reader
from catalog.store.structure_rows import ClassStructure

SMALL_WORK = 10**6
"""A family is small if its classes times n·max(n, 8)² are at most this: some seconds of work."""
_CLASSES_PER_TASK, _CLASSES_PER_COMMIT = 128, 4096

Labelled = tuple[GpmSet, str | None]
Map = Callable[[Callable[[Any], Any], Iterable[Any]], Iterable[Any]]


def _class_count(plan: Plan) -> int:
    return 1 if plan.representative else estimated_classes(plan.d, plan.n)


def _is_small(plan: Plan) -> bool:
    return _class_count(plan) * plan.n * max(plan.n, 8) ** 2 <= SMALL_WORK


def _structures(task: list[Labelled]) -> list[tuple[Structure, str | None]]:
    return [(structure_of(u, label is not None), label) for u, label in task]


def _differing(
    family: FamilyView, rows: Iterator[Any], mapped: Map, progress: Progress, total: int
) -> Iterator[ClassStructure]:
    """Compute the structure of some classes, and yield those that the file lacks or has wrong."""
    d, n, structures = family.d, family.n, FamilyStructures(family)
    classes = ((stored_set(d, text), label) for text, label in rows)
    tasks = iter(lambda: list(islice(classes, _CLASSES_PER_TASK)), [])
    results = chain.from_iterable(mapped(_structures, tasks))
    for structure, label in tracked(results, f"structure of ({d}, {n})", total, progress):
        u, row = structure.representative, structures.row(structure)
        if row != structure_rows.structure_row(family.reader, u, label):
            yield ClassStructure(u, label, row)


class StructureJob(FurtherJob):
    """Stores what is missing. With verdicts it also settles `minimal`, and mends a small family."""

    def __init__(self, before: ClassesJob | FurtherJob) -> None:
        super().__init__(before)
        self.needs_solvers = self._has_verdicts = before.needs_solvers

    def _changes(
        self, reader: Reader, plan: Plan, mapped: Map, progress: Progress
    ) -> Iterator[ClassStructure]:
        d, n, verdicts, is_small = plan.d, plan.n, self._has_verdicts, _is_small(plan)
        chosen, total = partial(structure_rows.classes_to_describe, reader, d), _class_count(plan)
        if verdicts or is_small:
            others = verdicts and is_small
            own = chosen(n, plan.representative, lacking=True, open_=verdicts, others=others)
            yield from _differing(FamilyView(reader, d, n), own, mapped, progress, total)
        if verdicts:  # they may settle `minimal` for the classes with one more state
            above = chosen(n + 1, None, lacking=False, open_=True, others=False)
            yield from _differing(FamilyView(reader, d, n + 1), above, mapped, progress, total)

    def plan(self, held: Reader | None, path: Path, progress: Progress) -> bool:
        if self.before.plan(held, path, progress) or not held:
            return True
        if held.is_older() and not self._has_verdicts:
            return False  # a build that has no class to add does not upgrade a file
        return any(any(self._changes(held, plan, map, progress)) for plan in self.plans)

    def run(self, place: Workplace) -> None:
        self.before.run(place)
        mapped: Map = place.workers.deciding.map if self._has_verdicts else map
        for plan in self.plans:
            changes = self._changes(place.reader, plan, mapped, place.progress)
            while page := list(islice(changes, _CLASSES_PER_COMMIT)):
                place.writer.change(partial(structure_rows.replace_structures, page))
                self.changed.add(plan)
