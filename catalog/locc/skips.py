"""Which methods were left out, and why. The program reads the codes, and people read the text."""

from collections.abc import Iterable
from enum import StrEnum
from typing import NamedTuple

from catalog.locc.limits import LIMITS, Effort
from catalog.locc.methods import Question, methods_for
from catalog.system.extras import advice

PPT_PROGRAM = "ppt_program"
LONGER = "/longer"
"""After a search's key, this stands for the further starts that --thorough would give it."""
BEST_PROTOCOL = {messages: f"best_protocol/{messages}" for messages in (1, 2, 3)}
"""The searches of --success, by their number of messages."""

_OTHER_TITLES = {
    PPT_PROGRAM: "the PPT program",
    BEST_PROTOCOL[1]: "the search with one message",
    BEST_PROTOCOL[2]: "replies",
    BEST_PROTOCOL[3]: "protocols of three messages",
}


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
    """The row has words in place of codes, and they are not known. They stand as `what`."""


class Skip(NamedTuple):
    """Something that was left out."""

    what: str
    """The key of a row of the table of methods, or one of the codes above."""
    reason: Reason


REASON_WORDS = {
    Reason.QUICK_ONLY: "as only the quick methods were asked for",
    Reason.NEEDS_THOROUGH: "which --thorough runs",
    Reason.TOO_LARGE: "as the set is too large",
    Reason.TOO_MANY_UNKNOWNS: f"as n d^2 is above {LIMITS[Effort.THOROUGH].ppt_unknowns:,}",
    Reason.NOT_REQUESTED: "which `distinguish` runs on request",
    Reason.SOLVER_FAILED: "as its solver failed",
    Reason.UNPROVED: "as its value, which is below 1, could not be proved",
}


def title_of(what: str) -> str:
    """Return what people call something that can be left out. Unknown words stand as they are."""
    for question in Question:
        for method in methods_for(question):
            if what in (method.key, method.key + LONGER):
                return method.title if what == method.key else method.longer_search
    return _OTHER_TITLES.get(what, what)


def skipped_text(skips: Iterable[Skip]) -> str | None:
    """Return the `skipped` field: the titles, grouped by their reason.

    >>> skipped_text([Skip("moments/3", Reason.TOO_LARGE), Skip("weights", Reason.TOO_LARGE)])
    'moments, weights, as the set is too large'
    """
    groups: dict[Reason, list[str]] = {}
    for title, reason in dict.fromkeys((title_of(what), reason) for what, reason in skips):
        groups.setdefault(reason, []).append(title)
    parts = groups.pop(Reason.UNRECOGNISED, [])
    for reason, titles in groups.items():
        words = (
            f"for want of {advice('locc')}" if reason == Reason.NO_EXTRA else REASON_WORDS[reason]
        )
        parts.append(", ".join([*titles, words]))
    return "; ".join(parts) or None
