"""The methods that decide a set, and what one of them found."""

from enum import IntEnum
from typing import Any, NamedTuple

from catalog.records import Census, OneWay, Threshold

Evidence = dict[str, Any]


class Method(NamedTuple):
    """What a method shows, whether that is a proof, and the fields of its evidence."""

    one_way: OneWay
    exact: bool
    fields: tuple[str, ...] = ()


METHODS = {
    "dimension": Method("no", True),
    "detector": Method("yes", True, ("subgroup",)),
    "commuting": Method("yes", True),
    "small_group": Method("yes", True),
    "cosets": Method("no", True, ("subgroup", "cosets", "multipliers")),
    "subset": Method("no", True, ("subset", "proof")),
    "root": Method("yes", True, ("phi",)),
    "even_root": Method("yes", True, ("even_phi",)),
    "linear_bound": Method("no", True, ("y", "factors")),
    "weights": Method("yes", True, ("subgroup", "cosets", "weights")),
    "semidefinite_bound": Method("no", True, ("y", "factors")),
    "moments": Method("no", True, ("terms", "coefficients", "squares")),
    "polynomial": Method("no", True, ("terms", "coefficients")),
    "search": Method("yes", False, ("phi",)),
    "none": Method("unknown", False),
}


class Effort(IntEnum):
    """How hard the tests were tried. Version 0.1 tried EARLIER ones, and QUICK is never stored."""

    QUICK = -1
    EARLIER = 0
    DEFAULT = 1
    THOROUGH = 2

    @classmethod
    def chosen(cls, thorough: bool) -> "Effort":
        return cls.THOROUGH if thorough else cls.DEFAULT

    def is_met_by(self, census: Census) -> bool:
        """Say whether a stored census is as good as one at this effort would be."""
        open_classes = census.numerical_count + census.unknown_count
        return census.thorough or self < Effort.THOROUGH or not open_classes

    def accepts(self, threshold: Threshold, largest_n: int | None) -> bool:
        """Say whether a stored threshold is settled, or was sought as far and as hard as asked."""
        enough = self < Effort.THOROUGH and (largest_n or 0) <= threshold.examined
        return enough or threshold.at_least == threshold.at_most


class Attempt(NamedTuple):
    """A method, and evidence that may or may not check."""

    method: str
    evidence: Evidence


class Decision(NamedTuple):
    """What the tests say of a U representative."""

    method: str
    evidence: Evidence
    effort: Effort = Effort.DEFAULT
    skipped: str | None = None
    """What was not run, and why."""
    ppt_success: float | None = None
    ppt_factors: Any = None
    """The dual solution that proves a `ppt_success` below 1."""

    @property
    def one_way(self) -> OneWay:
        return METHODS[self.method].one_way

    @property
    def exact(self) -> bool:
        return METHODS[self.method].exact
