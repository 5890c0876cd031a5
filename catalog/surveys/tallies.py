"""Deciding the classes that have no detector. This imports no kernel, so workers start quickly."""

from typing import NamedTuple

from catalog.algebra.gpm import GpmSet
from catalog.locc.class_verdicts import ClassVerdict
from catalog.locc.decide import proved_one_way
from catalog.locc.limits import Effort
from catalog.system.extras import require


class Ranked(NamedTuple):
    """A U class, by its rank and representative."""

    rank: int
    representative: GpmSet


class KeptClass(NamedTuple):
    """A class that a census keeps, because it is not a proved yes."""

    rank: int
    representative: GpmSet
    verdict: ClassVerdict


class Tally(NamedTuple):
    """The verdicts on some classes that have no detector."""

    proved: int
    """How many of them are proved yeses."""
    kept: list[KeptClass]


def decide_classes(effort: Effort, classes: list[Ranked]) -> Tally:
    """Decide some classes. The locc extra is required, so that all workers give one result."""
    if classes:
        require("locc", "a census")
    proved, kept = 0, []
    for rank, gpms in classes:
        verdict = proved_one_way(gpms, effort)
        if verdict.is_proved_yes:
            proved += 1
        else:
            kept.append(KeptClass(rank, gpms, verdict))
    return Tally(proved, kept)
