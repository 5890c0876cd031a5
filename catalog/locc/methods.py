"""The table of methods, for both questions.

A method's *evidence* is a JSON object that has the method's name under "method". Its other fields
are defined by the method's part of `catalog/checker.py`. A row names its solver as text, so this
table imports no solver, and a lookup can read it without NumPy.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import Any

from catalog.algebra.gpm import GpmSet
from catalog.locc.limits import Limits
from catalog.records import Answer

Evidence = dict[str, Any]


class Question(StrEnum):
    """What is asked of a set. The values are the names of the fields that hold the answers."""

    ONE_WAY = "one_way"
    TWO_WAY = "locc"


ONE_WAY, TWO_WAY = Question


@dataclass(frozen=True, eq=False)
class Method:
    """One row of the table. A method that runs in stages has a row for each stage."""

    question: Question
    name: str
    """The name that files and certificates store. It stays even if no solver gives it any more."""
    answer: Answer
    solver: str = ""
    """`file:function`, in this question's folder. The function takes a `Problem`, and yields
    evidence to be checked. With no function, the evidence is the name alone."""
    title: str = ""
    """What progress and the list of skipped methods call it. An instant method has no title."""
    fits: Callable[[GpmSet, Limits], bool] = lambda gpms, limits: True
    """Whether a set is within this method's limits."""
    applies: Callable[[GpmSet], bool] = lambda gpms: True
    """Whether the method could say anything about a set, at any effort."""
    in_integers: bool = False
    """Whether it needs no NumPy and is fast in any dimension, so that a lookup runs it."""
    decides: bool = True
    """Whether deciding a set runs it. If not, its evidence comes from somewhere else."""
    exact: bool = True
    """Whether its evidence can be a proof."""
    needs_extra: bool = False
    """Whether its solver needs the `locc` extra."""
    longer_search: str = ""
    """What to call the further starts that --thorough would give it, if it is a search."""
    shown_as: str = ""
    """Its name in records, if several methods share one there."""

    @property
    def module(self) -> ModuleType:
        """The method's file, which is imported when it is first needed."""
        return _module(self.question, self.solver.partition(":")[0])

    def can_improve(self, gpms: GpmSet, answer: Answer) -> bool:
        """Say whether it could improve on an answer that is not proved: unknown, or numerical."""
        return self.applies(gpms) and (answer != "yes" or (self.answer == "yes" and self.exact))


@cache
def _module(question: Question, file: str) -> ModuleType:
    return import_module(f"catalog.locc.{question.name.lower()}.{file}")


def _up_to(limit: str) -> Callable[[GpmSet, Limits], bool]:
    """Return the test that d is at most the field of `Limits` with this name."""
    return lambda gpms, limits: gpms.d <= getattr(limits, limit)


def _has_starts(gpms: GpmSet, limits: Limits) -> bool:
    return limits.search_starts(gpms) > 0


def _may_solve_parts(gpms: GpmSet, limits: Limits) -> bool:
    return limits.solved_parts > 0


# fmt: off
METHODS = (
    Method(ONE_WAY, "dimension", "no", in_integers=True),
    Method(ONE_WAY, "detector", "yes", "detector:solve", in_integers=True),
    Method(ONE_WAY, "commuting", "yes", "small_group", in_integers=True),
    Method(ONE_WAY, "small_group", "yes", "small_group", in_integers=True),
    Method(ONE_WAY, "cosets", "no", "cosets:solve_in_integers", in_integers=True),
    Method(ONE_WAY, "subset", "no", "subset:solve", "subsets"),
    Method(ONE_WAY, "root", "yes", "root:solve_from_first_starts", "the search", _has_starts),
    Method(ONE_WAY, "linear_bound", "no", "bounds:solve_linear", "the bounds", _up_to("bounds_d")),
    Method(ONE_WAY, "cosets", "no", "cosets:solve_by_program", "cosets"),
    Method(ONE_WAY, "weights", "yes", "weights:solve", "weights", _up_to("weights_d"),
           needs_extra=True),
    Method(ONE_WAY, "semidefinite_bound", "no", "bounds:solve_semidefinite", "the bounds",
           _up_to("bounds_d")),
    Method(ONE_WAY, "even_root", "yes", "root:solve_even", "the search", _has_starts),
    Method(ONE_WAY, "root", "yes", "root:solve_from_other_starts", "the search", _has_starts,
           longer_search="a longer search"),
    Method(ONE_WAY, "moments", "no", "moments:solve_cubic", "moments", _up_to("cubic_d"),
           needs_extra=True),
    Method(ONE_WAY, "moments", "no", "moments:solve_quartic", "moments of degree 4",
           _up_to("quartic_d"), needs_extra=True),
    # The solvers of `root` also propose each of their vectors as a `search`.
    Method(ONE_WAY, "search", "yes", "root", decides=False, exact=False),
    # This is `moments` with no squares. Some stored evidence has this name.
    Method(ONE_WAY, "polynomial", "no", decides=False),
    # `success.py` runs this one for the sake of its bound.
    Method(ONE_WAY, "one_way_separable", "no", "separable:solve", "the bound for one message",
           _up_to("separable_d"), decides=False, needs_extra=True),

    Method(TWO_WAY, "dimension", "no", in_integers=True),
    Method(TWO_WAY, "first_move", "no", in_integers=True),
    Method(TWO_WAY, "reduction", "yes", "reduction:solve_in_integers", in_integers=True),
    Method(TWO_WAY, "ppt", "no", "ppt:solve"),
    Method(TWO_WAY, "reduction", "yes", "reduction:solve_by_one_way", "reductions",
           _may_solve_parts),
    Method(TWO_WAY, "exact_reply", "yes", "exact_reply:solve", "replies", _up_to("reply_d"),
           needs_extra=True, shown_as="reply"),
    Method(TWO_WAY, "pair_reply", "yes", "pair_reply:solve", "replies", _up_to("reply_d"),
           shown_as="reply"),
    Method(TWO_WAY, "subset", "no", "subset:solve", "subsets", _up_to("separable_d"),
           applies=lambda gpms: gpms.n == gpms.d, needs_extra=True),
    Method(TWO_WAY, "separable", "no", "separable:solve_level_2", "the separable bound",
           _up_to("separable_d"), needs_extra=True),
    Method(TWO_WAY, "reduction", "yes", "reduction:solve_by_replies", "reductions",
           _may_solve_parts),
    Method(TWO_WAY, "protocol", "yes", "protocol:solve_with_two_messages", "replies",
           _up_to("reply_d"), exact=False, longer_search="a longer search for a reply",
           shown_as="reply"),
    Method(TWO_WAY, "protocol", "yes", "protocol:solve_with_three_messages",
           "protocols of three messages", _up_to("three_messages_d"), exact=False,
           shown_as="reply"),
    Method(TWO_WAY, "separable", "no", "separable:solve_level_3", "the separable bound of level 3",
           _up_to("third_level_d"), applies=lambda gpms: gpms.d % 2 == 1, needs_extra=True),
    # Some stored evidence has this form of a `protocol` with two messages.
    Method(TWO_WAY, "reply", "yes", "reply", decides=False, exact=False),
)
"""The methods in the order in which they run: those in integers, then the others by cost."""
# fmt: on

_BY_NAME = {(method.question, method.name): method for method in METHODS}
_BY_NAME |= {  # evidence that one message is enough also answers the two-way question
    (TWO_WAY, method.name): method
    for method in METHODS
    if (method.question, method.answer) == (ONE_WAY, "yes")
}


@cache
def methods_for(question: Question, **wanted: object) -> tuple[Method, ...]:
    """Return the rows for a question, in order, or only those with these values of fields.

    >>> [method.name for method in methods_for(TWO_WAY, in_integers=True, answer="no")]
    ['dimension', 'first_move']
    """
    own = (method for method in METHODS if method.question == question)
    return tuple(m for m in own if all(getattr(m, name) == wanted[name] for name in wanted))


def method_of(question: Question, evidence: Any) -> Method | None:
    """Return the method that evidence names, or None if it names none for this question."""
    name = evidence.get("method") if type(evidence) is dict else None
    return _BY_NAME.get((question, name)) if type(name) is str else None


def method_in(evidence: Evidence) -> Method:
    """Return the method in checked evidence of a yes, which may be for either question."""
    return _BY_NAME[TWO_WAY, evidence["method"]]


def record_name(question: Question, method: Method | None) -> str:
    """Return what the field `method` or `locc_method` of a record calls a method."""
    if method is None:
        return "none"
    return "one_way" if method.question != question else method.shown_as or method.name


_STORABLE = {
    (question, record_name(question, method), method.answer, exact)
    for (question, _), method in _BY_NAME.items()
    # A two-way yes is numerical if any of its parts is.
    for exact in {
        method.exact,
        method.exact and (method.question, method.answer) != (TWO_WAY, "yes"),
    }
} | {(question, "none", "unknown", False) for question in Question}


def columns_agree(question: Question, name: Any, answer: Any, exact: Any) -> bool:
    """Say whether a stored method can give a stored answer. This does not check the evidence."""
    return (question, name, answer, exact) in _STORABLE
