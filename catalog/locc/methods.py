"""The methods that decide a set, and what one of them found."""

from typing import Any, NamedTuple

from catalog.records import OneWay

Evidence = dict[str, Any]

VERDICTS: dict[str, tuple[OneWay, bool]] = {
    "dimension": ("no", True),
    "detector": ("yes", True),
    "commuting": ("yes", True),
    "linear_bound": ("no", True),
    "semidefinite_bound": ("no", True),
    "search": ("yes", False),
    "polynomial": ("no", True),
    "none": ("unknown", False),
}
"""What each method shows, and whether it is a proof."""


class Decision(NamedTuple):
    """What the tests say of a U representative, named as the columns of `verdicts`."""

    one_way: OneWay
    method: str
    exact: bool
    ppt_success: float | None
    skipped: str | None
    evidence: Evidence
