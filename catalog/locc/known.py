"""A class's two answers without their evidence, and how answers combine. This needs no NumPy."""

from typing import NamedTuple

from catalog.algebra.gpm import GpmSet
from catalog.locc.decide import decide_in_integers
from catalog.locc.methods import ONE_WAY
from catalog.records import Answer

_SLOPES = (2, 3, 5, 7, 4, 6, 8, 9, 10, 11, 12, 13)


def _strength(answer: Answer | None, exact: bool | None) -> int:
    """Rank a proof first, then a numerical yes, then "unknown", and last what is not computed."""
    return 3 if exact else {"yes": 2, "unknown": 1}.get(answer or "", 0)


class KnownAnswers(NamedTuple):
    """Both answers, as records name them. None means that one has not been computed."""

    one_way: Answer | None = None
    exact: bool | None = None
    locc: Answer | None = None
    locc_exact: bool | None = None

    def with_implied(self) -> "KnownAnswers":
        """Add what each answer implies for the other: a two-way no, or a one-way yes, is both."""
        if self.locc == "no":
            return PROVED_NO
        if self.one_way == "yes":
            if self.exact:
                return PROVED_YES
            return KnownAnswers("yes", False, "yes", bool(self.locc_exact))
        return self

    def combined(self, other: "KnownAnswers") -> "KnownAnswers":
        """Return the stronger answer to each question, with what those imply.

        >>> tuple(KnownAnswers("unknown", False).combined(KnownAnswers(locc="no", locc_exact=True)))
        ('no', True, 'no', True)
        """
        one_way = other if _strength(*other[:2]) > _strength(*self[:2]) else self
        two_way = other if _strength(*other[2:]) > _strength(*self[2:]) else self
        return KnownAnswers(*one_way[:2], *two_way[2:]).with_implied()

    def without_unknowns(self) -> "KnownAnswers":
        """Count each "unknown" as not computed, as it is if only the quick methods have run."""
        one_way = (None, None) if self.one_way == "unknown" else self[:2]
        two_way = (None, None) if self.locc == "unknown" else self[2:]
        return KnownAnswers(*one_way, *two_way)


NOT_COMPUTED = KnownAnswers()
PROVED_YES = KnownAnswers("yes", True, "yes", True)
PROVED_NO = KnownAnswers("no", True, "no", True)


def has_plain_detector(gpms: GpmSet) -> bool:
    """Try a few of the detectors <(1, c)>. Most sets have one, so this spares them the methods."""
    d, points = gpms.d, gpms.elements
    return any(len({(t - c * s) % d for s, t in points}) == len(points) for c in _SLOPES)


def one_way_in_integers(gpms: GpmSet) -> Answer | None:
    """Return the one-way answer that the integer methods prove, if any."""
    if has_plain_detector(gpms):
        return "yes"
    verdict = decide_in_integers(ONE_WAY, gpms)
    return verdict.answer if verdict else None
