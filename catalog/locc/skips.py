"""Which methods were left out, and why. The program reads the codes, and people read the text."""

from collections.abc import Iterable
from enum import StrEnum
from typing import NamedTuple

from catalog.system.extras import advice

PPT_PROGRAM = "the PPT program"


class Reason(StrEnum):
    """Why a method was left out. The values are stored, so they never change."""

    NO_EXTRA = "no_extra"
    QUICK_ONLY = "quick_only"
    NEEDS_THOROUGH = "needs_thorough"
    TOO_LARGE = "too_large"
    TOO_MANY_UNKNOWNS = "too_many_unknowns"
    NOT_REQUESTED = "not_requested"
    SOLVER_FAILED = "solver_failed"
    UNPROVED = "unproved"
    UNRECOGNISED = "unrecognised"
    """The row has words in place of codes, and they are not known. They stand as the title."""


class Skip(NamedTuple):
    """A method that was left out, by its title."""

    title: str
    reason: Reason


REASON_WORDS = {
    Reason.QUICK_ONLY: "as only the quick methods were asked for",
    Reason.NEEDS_THOROUGH: "which --thorough runs",
    Reason.TOO_LARGE: "as the set is too large",
    Reason.TOO_MANY_UNKNOWNS: "as n d^2 is above 4,096",
    Reason.NOT_REQUESTED: "which `distinguish` runs on request",
    Reason.SOLVER_FAILED: "as its solver failed",
    Reason.UNPROVED: "as its value, which is below 1, could not be proved",
}


def skipped_text(skips: Iterable[Skip]) -> str | None:
    """Return the `skipped` field: the titles, grouped by their reason.

    >>> skipped_text([Skip("moments", Reason.TOO_LARGE), Skip("weights", Reason.TOO_LARGE)])
    'moments, weights, as the set is too large'
    """
    groups: dict[Reason, list[str]] = {}
    for title, reason in dict.fromkeys(skips):
        groups.setdefault(reason, []).append(title)
    parts = groups.pop(Reason.UNRECOGNISED, [])
    for reason, titles in groups.items():
        words = (
            f"for want of {advice('locc')}" if reason == Reason.NO_EXTRA else REASON_WORDS[reason]
        )
        parts.append(", ".join([*titles, words]))
    return "; ".join(parts) or None
