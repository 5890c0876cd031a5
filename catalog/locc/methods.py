"""The table of methods, for both questions.

A method's *evidence* is a JSON object that has the method's name under "method". Its other fields
are defined by the method's part of `catalog/checker.py`. A row reaches its file through a lambda,
so the file is imported only when it is needed, and a lookup can read this table without NumPy.
"""

import zlib
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from enum import StrEnum
from functools import cache
from typing import TYPE_CHECKING, Any, cast

from catalog.algebra.gpm import GpmSet
from catalog.locc import one_way, two_way
from catalog.locc.limits import Limits
from catalog.locc.method_files import Evidence as Evidence
from catalog.locc.method_files import MethodFile, NoFile, OneWayYesFile, Solver, TwoWayYesFile
from catalog.records import Answer

if TYPE_CHECKING:
    import catalog.locc.one_way.alphabets
    import catalog.locc.one_way.bounds
    import catalog.locc.one_way.coset_search
    import catalog.locc.one_way.cosets
    import catalog.locc.one_way.detector
    import catalog.locc.one_way.dimension
    import catalog.locc.one_way.few_terms
    import catalog.locc.one_way.five_states
    import catalog.locc.one_way.moments
    import catalog.locc.one_way.root
    import catalog.locc.one_way.separable
    import catalog.locc.one_way.small_group
    import catalog.locc.one_way.small_supports
    import catalog.locc.one_way.subset
    import catalog.locc.one_way.weight_programs
    import catalog.locc.one_way.weights
    import catalog.locc.two_way.dimension
    import catalog.locc.two_way.exact_reply
    import catalog.locc.two_way.first_move
    import catalog.locc.two_way.pair_reply
    import catalog.locc.two_way.ppt
    import catalog.locc.two_way.protocol
    import catalog.locc.two_way.reduction
    import catalog.locc.two_way.reply
    import catalog.locc.two_way.separable
    import catalog.locc.two_way.subset  # noqa: F401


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
    solver: Callable[[], Solver] | None = None
    """Returns the solver. With no solver, the evidence is the name alone."""
    title: str = ""
    """What progress and the list of skipped methods call it. It is only ever shown."""
    fits: Callable[[GpmSet, Limits], bool] = lambda gpms, limits: True
    """Whether a set is within this method's limits."""
    _: KW_ONLY
    file: Callable[[], MethodFile] | None = None
    """Returns the file that says what its evidence means. One row of each name gives it."""
    stage: str = ""
    """What tells it from the other rows of its name. Files store it: see `key`."""
    applies: Callable[[GpmSet], bool] = lambda gpms: True
    """Whether the method could say anything about a set, at any effort."""
    in_integers: bool = False
    """Whether it needs no NumPy and is fast in any dimension, so that a lookup runs it."""
    instant: bool = False
    """Whether it only passes on what is known already, although it is not in integers."""
    delegates: bool = False
    """Whether it gives parts of the set to other methods, and so gains from each new one."""
    messages: int = 0
    """How many messages its protocols have, if that is fixed and more than one."""
    by_hand: bool = False
    """Whether a person can check its one-way evidence. The row that gives the file says so."""
    shortens: bool = False
    """Whether it is also run on a proved verdict whose proof a person cannot check."""
    decides: bool = True
    """Whether deciding a set runs it. If not, its evidence comes from somewhere else."""
    bounds_success: bool = False
    """Whether `success.py` runs it for the sake of its bound on the chance of success."""
    exact: bool = True
    """Whether its evidence can be a proof."""
    needs_extra: bool = False
    """Whether its solver needs the `locc` extra."""
    longer_search: str = ""
    """What to call the further starts that --thorough would give it, if it is a search."""
    shown_as: str = ""
    """Its name in records, if several methods share one there."""

    @property
    def key(self) -> str:
        """What stored verdicts call this row. A new key makes each unproved verdict due for it."""
        return f"{self.name}/{self.stage}" if self.stage else self.name

    @property
    def tried_as(self) -> str:
        """Its key among the methods that a verdict has had, with those that it delegates to."""
        return f"{self.key}+{_checksum(self.answer)}" if self.delegates else self.key

    def can_improve(self, gpms: GpmSet, answer: Answer) -> bool:
        """Say whether it could improve on an answer that is not proved: unknown, or numerical."""
        return self.applies(gpms) and (answer != "yes" or (self.answer == "yes" and self.exact))


def _up_to(limit: str) -> Callable[[GpmSet, Limits], bool]:
    """Return the test that d is at most the field of `Limits` with this name."""
    return lambda gpms, limits: gpms.d <= getattr(limits, limit)


def _has_starts(gpms: GpmSet, limits: Limits) -> bool:
    return limits.search_starts(gpms) > 0


def _has_five_states(gpms: GpmSet) -> bool:
    """Say whether the theorem on five states may have a step to take."""
    return gpms.n <= 5 and gpms.d > 32


def _may_solve_parts(gpms: GpmSet, limits: Limits) -> bool:
    return limits.solved_parts > 0


# fmt: off
METHODS = (
    Method(ONE_WAY, "dimension", "no", file=lambda: one_way.dimension, in_integers=True,
           by_hand=True),
    Method(ONE_WAY, "detector", "yes", lambda: one_way.detector.solve,
           file=lambda: one_way.detector, in_integers=True, by_hand=True),
    Method(ONE_WAY, "commuting", "yes", file=lambda: one_way.small_group, in_integers=True,
           by_hand=True),
    Method(ONE_WAY, "small_group", "yes", file=lambda: one_way.small_group, in_integers=True,
           by_hand=True),
    Method(ONE_WAY, "cosets", "no", lambda: one_way.coset_search.solve_in_integers,
           file=lambda: one_way.cosets, stage="integers", in_integers=True, by_hand=True),
    Method(ONE_WAY, "weights", "yes", lambda: one_way.five_states.solve_in_integers,
           stage="five_states_integers", applies=_has_five_states, in_integers=True, shortens=True),
    Method(ONE_WAY, "weights", "yes", lambda: one_way.five_states.solve,
           "the theorem on five states", stage="five_states", applies=_has_five_states,
           shortens=True),
    Method(ONE_WAY, "weights", "yes", lambda: one_way.few_terms.solve, "short vectors",
           _up_to("few_terms_d"), stage="few_terms", shortens=True),
    Method(ONE_WAY, "linear_bound", "no", lambda: one_way.bounds.solve_by_projections,
           "the linear bound", _up_to("linear_d"), stage="projections",
           applies=lambda gpms: gpms.d > 16),  # up to there, the exact program is as quick
    Method(ONE_WAY, "subset", "no", lambda: one_way.subset.solve, "subsets",
           file=lambda: one_way.subset),
    Method(ONE_WAY, "root", "yes", lambda: one_way.root.solve_from_first_starts, "the search",
           _has_starts, file=lambda: one_way.root, stage="first"),
    Method(ONE_WAY, "linear_bound", "no", lambda: one_way.bounds.solve_linear, "the bounds",
           _up_to("bounds_d"), file=lambda: one_way.bounds),
    Method(ONE_WAY, "cosets", "no", lambda: one_way.coset_search.solve_by_program, "cosets",
           stage="program"),
    Method(ONE_WAY, "weights", "yes", lambda: one_way.small_supports.solve, "small supports",
           _up_to("small_supports_d"), stage="small_supports", shortens=True),
    Method(ONE_WAY, "weights", "yes", lambda: one_way.weight_programs.solve, "weights",
           _up_to("weights_d"), file=lambda: one_way.weights, needs_extra=True, by_hand=True,
           shortens=True),
    Method(ONE_WAY, "semidefinite_bound", "no", lambda: one_way.bounds.solve_semidefinite,
           "the bounds", _up_to("bounds_d"), file=lambda: one_way.bounds),
    Method(ONE_WAY, "even_root", "yes", lambda: one_way.root.solve_even, "the search",
           _has_starts, file=lambda: one_way.root),
    Method(ONE_WAY, "root", "yes", lambda: one_way.root.solve_from_other_starts, "the search",
           _has_starts, stage="others", longer_search="a longer search"),
    Method(ONE_WAY, "moments", "no", lambda: one_way.moments.solve_cubic, "moments",
           _up_to("cubic_d"), file=lambda: one_way.moments, stage="3", needs_extra=True),
    Method(ONE_WAY, "moments", "no", lambda: one_way.moments.solve_quartic, "moments of degree 4",
           _up_to("quartic_d"), stage="4", needs_extra=True),
    Method(ONE_WAY, "weights", "yes", lambda: one_way.alphabets.solve, "small alphabets",
           _up_to("alphabets_d"), stage="alphabets", shortens=True),
    Method(ONE_WAY, "even_root", "yes", lambda: one_way.root.solve_real, "real roots",
           _up_to("real_roots_d"), stage="real"),
    # This finds no verdict that the linear bound has not, and only makes its proof short.
    Method(ONE_WAY, "cosets", "no", lambda: one_way.coset_search.solve_with_few_equations,
           "a short proof", _up_to("equations_d"), stage="equations", shortens=True, decides=False),
    # The solvers of `root` also propose each of their vectors as a `search`.
    Method(ONE_WAY, "search", "yes", file=lambda: one_way.root, decides=False, exact=False),
    # This is `moments` with no squares. Some stored evidence has this name.
    Method(ONE_WAY, "polynomial", "no", file=lambda: one_way.moments, decides=False),
    Method(ONE_WAY, "one_way_separable", "no", lambda: one_way.separable.solve,
           "the bound for one message", _up_to("separable_d"), file=lambda: one_way.separable,
           decides=False, bounds_success=True, needs_extra=True),

    Method(TWO_WAY, "dimension", "no", file=lambda: two_way.dimension, in_integers=True),
    Method(TWO_WAY, "first_move", "no", file=lambda: two_way.first_move, in_integers=True),
    Method(TWO_WAY, "reduction", "yes", lambda: two_way.reduction.solve_in_integers,
           file=lambda: two_way.reduction, stage="integers", in_integers=True, delegates=True),
    Method(TWO_WAY, "ppt", "no", lambda: two_way.ppt.solve, file=lambda: two_way.ppt, instant=True),
    Method(TWO_WAY, "reduction", "yes", lambda: two_way.reduction.solve_by_one_way, "reductions",
           _may_solve_parts, stage="one_way", delegates=True),
    Method(TWO_WAY, "exact_reply", "yes", lambda: two_way.exact_reply.solve, "replies",
           _up_to("reply_d"), file=lambda: two_way.exact_reply, messages=2, needs_extra=True,
           shown_as="reply"),
    Method(TWO_WAY, "pair_reply", "yes", lambda: two_way.pair_reply.solve, "replies",
           _up_to("reply_d"), file=lambda: two_way.pair_reply, messages=2, shown_as="reply"),
    Method(TWO_WAY, "subset", "no", lambda: two_way.subset.solve, "subsets", _up_to("separable_d"),
           file=lambda: two_way.subset, applies=lambda gpms: gpms.n == gpms.d, needs_extra=True),
    Method(TWO_WAY, "separable", "no", lambda: two_way.separable.for_verdict(2),
           "the separable bound", _up_to("separable_d"), file=lambda: two_way.separable, stage="2",
           needs_extra=True),
    Method(TWO_WAY, "reduction", "yes", lambda: two_way.reduction.solve_by_replies, "reductions",
           _may_solve_parts, stage="replies", delegates=True),
    Method(TWO_WAY, "protocol", "yes", lambda: two_way.protocol.solve_with_two_messages, "replies",
           _up_to("reply_d"), file=lambda: two_way.protocol, stage="2", messages=2, exact=False,
           longer_search="a longer search for a reply", shown_as="reply"),
    Method(TWO_WAY, "protocol", "yes", lambda: two_way.protocol.solve_with_three_messages,
           "protocols of three messages", _up_to("three_messages_d"), stage="3", messages=3,
           exact=False, shown_as="reply"),
    Method(TWO_WAY, "separable", "no", lambda: two_way.separable.for_verdict(3),
           "the separable bound of level 3", _up_to("third_level_d"), stage="3",
           applies=lambda gpms: gpms.d % 2 == 1, needs_extra=True),
    Method(TWO_WAY, "separable", "no", lambda: two_way.separable.for_success(2),
           "the separable bound", _up_to("separable_d"), stage="2_closely", decides=False,
           bounds_success=True, needs_extra=True),
    Method(TWO_WAY, "separable", "no", lambda: two_way.separable.for_success(3),
           "the separable bound of level 3", _up_to("third_level_d"), stage="3_closely",
           applies=lambda gpms: gpms.d % 2 == 1, decides=False, bounds_success=True,
           needs_extra=True),
    # Some stored evidence has this form of a `protocol` with two messages.
    Method(TWO_WAY, "reply", "yes", file=lambda: two_way.reply, decides=False, exact=False),
)
"""The methods in the order in which they run: those in integers, then the others by cost."""
# fmt: on


@cache
def methods_for(question: Question, **wanted: object) -> tuple[Method, ...]:
    """Return the rows for a question, in order, or only those with these values of fields.

    A selection that is empty is a mistake in the code, so it raises LookupError.

    >>> [method.name for method in methods_for(TWO_WAY, in_integers=True, answer="no")]
    ['dimension', 'first_move']
    """
    if wanted.keys() & {"title", "longer_search"}:
        raise TypeError("a title is text to show; select methods by another field")
    own = (method for method in METHODS if method.question == question)
    found = tuple(m for m in own if all(getattr(m, name) == wanted[name] for name in wanted))
    if not found:
        raise LookupError(f"no method for {question} has {wanted}")
    return found


@cache
def _checksum(answer: Answer) -> str:
    """Return a few digits that change when a method with this answer is added to the table."""
    keys = sorted(method.key for method in METHODS if method.answer == answer and method.decides)
    return f"{zlib.crc32(' '.join(keys).encode()):08x}"


@cache
def _by_name() -> dict[tuple[Question, str], Method]:
    """Return a row for each name: the one that gives its file, if any does."""
    rows = sorted(METHODS, key=lambda method: method.file is not None)
    return {(method.question, method.name): method for method in rows} | {
        (TWO_WAY, method.name): method  # one message is also some number of messages
        for method in rows
        if (method.question, method.answer) == (ONE_WAY, "yes")
    }


def method_of(question: Question, evidence: Any) -> Method | None:
    """Return the method that evidence names, or None if it names none for this question."""
    name = evidence.get("method") if type(evidence) is dict else None
    return _by_name().get((question, name)) if type(name) is str else None


def method_in(evidence: Evidence) -> Method:
    """Return the method in checked evidence of a yes, which may be for either question."""
    return _by_name()[TWO_WAY, evidence["method"]]


def _file(question: Question, answer: Answer, evidence: Evidence) -> MethodFile:
    method = _by_name()[question, evidence["method"]]
    if not method.file or (method.question, method.answer) != (question, answer):
        raise LookupError(f"the method {method.name} has no file for {question}: {answer}")
    return method.file()


def one_way_yes_file(evidence: Evidence) -> OneWayYesFile:
    """Return the file for checked evidence of a one-way yes."""
    return cast(OneWayYesFile, _file(ONE_WAY, "yes", evidence))


def two_way_yes_file(evidence: Evidence) -> TwoWayYesFile:
    """Return the file for checked evidence of a yes that is not a one-way yes."""
    return cast(TwoWayYesFile, _file(TWO_WAY, "yes", evidence))


def no_file(question: Question, evidence: Evidence) -> NoFile:
    """Return the file for checked evidence of a no."""
    return cast(NoFile, _file(question, "no", evidence))


def yes_file(evidence: Evidence) -> OneWayYesFile | TwoWayYesFile:
    """Return the file for checked evidence of a yes, for either question."""
    is_one_way = method_in(evidence).question == ONE_WAY
    return one_way_yes_file(evidence) if is_one_way else two_way_yes_file(evidence)


def record_name(question: Question, method: Method | None) -> str:
    """Return what the field `method` or `locc_method` of a record calls a method."""
    if method is None:
        return "none"
    return "one_way" if method.question != question else method.shown_as or method.name


@cache
def _storable() -> set[tuple[Question, str, str, bool]]:
    return {
        (question, record_name(question, method), method.answer, exact)
        for (question, _), method in _by_name().items()
        # A two-way yes is numerical if any of its parts is.
        for exact in {
            method.exact,
            method.exact and (method.question, method.answer) != (TWO_WAY, "yes"),
        }
    } | {(question, "none", "unknown", False) for question in Question}


def columns_agree(question: Question, name: Any, answer: Any, exact: Any) -> bool:
    """Say whether a stored method can give a stored answer. This does not check the evidence."""
    return (question, name, answer, exact) in _storable()
