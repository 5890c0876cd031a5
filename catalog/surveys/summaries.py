"""What a survey needs of each task: counts, candidate checkpoints, and undetected classes."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache, partial
from random import Random
from typing import NamedTuple

import numpy as np

from catalog.algebra.gpm import stored_set
from catalog.algebra.invariants import class_size, subgroup_type
from catalog.errors import UnsoundError
from catalog.generate.batches import family_batches
from catalog.generate.detectors import NO_DETECTOR, find_detectors
from catalog.generate.estimates import uses_kernels
from catalog.generate.kernels import SMALLER, STEPS_SO_FAR, U_SYMMETRIES, A, B, Ints
from catalog.generate.orderly import Task, least_sets, tasks
from catalog.generate.places import Codes, codes_of, set_at
from catalog.locc.check import check
from catalog.locc.methods import ONE_WAY
from catalog.locc.subgroups import commuting_subgroups
from catalog.system.runners import Runner

CHECKPOINT_STEPS = 60_000
"""Kernel steps between checkpoints: about 12 ms. Finding a label takes half that on average."""
_CANDIDATES_PER_CHECKPOINT = 16
_MAX_TABULATED_D = 256
_CHECKED_DETECTORS = 8
"""How many of the kernel's detectors are checked in plain integers, in each task."""


class Candidate(NamedTuple):
    """A class that could be a checkpoint."""

    place: int
    """How many U classes of its task come before it."""
    codes: Codes
    steps: int
    """The kernel steps since the previous candidate."""


class TaskSummary(NamedTuple):
    """What a survey keeps of one task of the generator."""

    stop: Codes
    u_classes: int
    clifford_classes: int
    sets: int
    candidates: list[Candidate]
    """The candidates for checkpoints, which always include the task's last class."""
    detected: int = 0
    """For a census, how many U classes the kernel found a detector for."""
    undetected: Sequence[tuple[int, Codes]] = ()
    """For a census, the index in the task and the codes of each U class with no detector."""


@lru_cache(maxsize=4)
def _subgroup_bits(d: int) -> Ints:
    """Return the table that `find_detectors` takes."""
    subgroups = commuting_subgroups(d)
    held = np.ones((d * d, -(-len(subgroups) // 64) * 64), bool)
    held[:, : len(subgroups)] = False
    for bit, subgroup in enumerate(subgroups):
        held[[s * d + t for s, t in subgroup.points()], bit] = True
    return np.ascontiguousarray(
        np.packbits(held, axis=1, bitorder="little").view("<i8").T, np.int64
    )


def kernel_detectors(d: int, n: int, rows: Ints) -> Ints:
    """Return the index of each row's detector, or NO_DETECTOR: always so if d is too large."""
    found = np.full(len(rows), NO_DETECTOR, np.int64)
    if d <= _MAX_TABULATED_D:
        s, t = np.empty((2, n), np.int64)
        find_detectors(d, n, np.ascontiguousarray(rows), _subgroup_bits(d), s, t, found)
    return found


def undetected_places(detectors: Ints) -> list[int]:
    """Return the places of the rows for which the kernel found no detector."""
    return list(np.flatnonzero(detectors == NO_DETECTOR).tolist())


def _checked_count(task: Task, rows: Ints, detectors: Ints) -> int:
    """Count the rows that have a detector, after checking a seeded sample in plain integers."""
    d, places = task.d, np.flatnonzero(detectors != NO_DETECTOR)
    sample = Random(str(task.start)).sample(
        range(len(places)), min(len(places), _CHECKED_DETECTORS)
    )
    subgroups = commuting_subgroups(d) if sample else []
    for place in places[sample]:
        gpms = set_at(d, rows[place, : task.n])
        evidence = {"method": "detector", "subgroup": subgroups[detectors[place]].generators}
        if not check(ONE_WAY, evidence, gpms):
            raise UnsoundError(
                f"the detector found for {gpms} with d = {d} does not check, so nothing was kept; "
                "please report this"
            )
    return len(places)


def _set_count(d: int, n: int, rows: Ints) -> int:
    """Add up the classes' sizes. Nearly all span the grid and have no symmetry."""
    plain = (rows[:, A] == 1) & (rows[:, U_SYMMETRIES] == 1)
    counts = Counter(zip(*rows[~plain][:, [A, B, U_SYMMETRIES]].T.tolist(), strict=True))
    counts[1, 1, 1] += int(plain.sum())
    return sum(
        count * class_size(subgroup_type(d, a, b), n, symmetries, "u")
        for (a, b, symmetries), count in counts.items()
    )


def _candidates(n: int, rows: Ints) -> list[Candidate]:
    """Choose candidates for checkpoints, evenly spaced by the kernel's work."""
    steps = rows[:, STEPS_SO_FAR]
    due = np.diff(steps // max(1, CHECKPOINT_STEPS // _CANDIDATES_PER_CHECKPOINT), prepend=-1) > 0
    due[-1:] = True
    places = np.flatnonzero(due)
    found = places.tolist(), rows[places, :n].tolist(), np.diff(steps[places], prepend=0).tolist()
    return [Candidate(place, tuple(codes), work) for place, codes, work in zip(*found, strict=True)]


def summarise(census: bool, task: Task) -> TaskSummary:
    """Generate a task's classes, and keep only what a survey needs."""
    d, n = task.d, task.n
    every = least_sets(task)
    merged = every[:, U_SYMMETRIES] == SMALLER
    rows = every[~merged] if merged.any() else every
    summary = TaskSummary(
        task.stop, len(rows), len(every), _set_count(d, n, rows), _candidates(n, rows)
    )
    if not census:
        return summary
    detectors = kernel_detectors(d, n, rows)
    places = undetected_places(detectors)
    undetected = list(zip(places, map(tuple, rows[places, :n].tolist()), strict=True))
    return summary._replace(detected=_checked_count(task, rows, detectors), undetected=undetected)


def task_summaries(
    d: int, n: int, start: Codes, census: bool, runner: Runner
) -> Iterator[TaskSummary]:
    """Yield the summary of each task from `start` on, in order."""
    if start >= (1,):
        return
    if uses_kernels(d, n):
        yield from runner.map(partial(summarise, census), tasks(d, n, start))
        return
    # Without the kernels, generation cannot resume from a class, so every class is a checkpoint.
    (batch,) = family_batches(d, n, runner)
    found = list(enumerate(codes_of(stored_set(d, text)) for text in batch.representatives))
    clifford = sum(facts.clifford_class_count for facts in batch.facts)
    candidates = [Candidate(place, codes, CHECKPOINT_STEPS) for place, codes in found]
    yield TaskSummary(
        (1,), len(found), clifford, batch.set_count, candidates, 0, found if census else []
    )
