"""The one owner of a class's two answers. Lookups, lists, pages and `distinguish` all ask it.

The one-way answer is the strongest that any of these sources gives:

1. the class's row of `verdicts`;
2. the integer methods;
3. a row that a census or a threshold keeps for the class;
4. the family's census, in which a class that is not kept is a proved yes;
5. a stored "no" inside the set.

The two-way answer comes from the class's row of `locc_verdicts`, or from the integer methods. Then
each answer implies what it can for the other, by the rules in `locc/known.py`.

`FamilyAnswers.known` stops there, and needs no NumPy. `FamilyAnswers.decided` takes checked
evidence from the same sources, and runs the solvers on what they leave open. The view `classes`
repeats in SQL what needs no method, and tests/query/test_one_answer.py holds it to this file.
"""

from collections.abc import Callable, Iterator
from functools import cached_property, partial
from typing import Any, NamedTuple

from catalog.algebra.gpm import GpmSet
from catalog.locc.class_verdicts import ClassVerdict, stronger
from catalog.locc.decide import (
    BothVerdicts,
    StoredVerdicts,
    decide,
    decide_by,
    decide_in_integers,
    implies_two_way,
    proved_one_way,
)
from catalog.locc.known import (
    NOT_COMPUTED,
    PROVED_NO,
    PROVED_YES,
    KnownAnswers,
    has_plain_detector,
)
from catalog.locc.limits import LIMITS, Effort
from catalog.locc.methods import ONE_WAY, TWO_WAY, methods_for
from catalog.progress import Progress
from catalog.query.contained import contained_no, verdict_by_subset
from catalog.query.stored_results import (
    check_columns,
    claimed_verdicts,
    stored_census,
    stored_ppt,
    stored_verdict,
)
from catalog.records import Answer, Census, Source
from catalog.store import verdict_rows
from catalog.store.class_rows import Holdings
from catalog.store.reader import Reader

_SUBSETS_PER_LOOKUP = 100


class _Claim(NamedTuple):
    """What one source says of one-way LOCC."""

    answer: Answer
    exact: bool
    checked: Callable[[], ClassVerdict | None]
    """Returns the verdict with its checked evidence, which may take NumPy and some time."""


class Decided(NamedTuple):
    """Both verdicts on a class, and where each came from."""

    verdicts: BothVerdicts
    source: Source
    locc_source: Source


def answers_of(one_way: ClassVerdict, two_way: ClassVerdict) -> KnownAnswers:
    """Return the answers that two verdicts give."""
    return KnownAnswers(one_way.answer, one_way.exact, two_way.answer, two_way.exact).with_implied()


def _source(stored: ClassVerdict | None, given: ClassVerdict) -> Source:
    unchanged = stored and (stored.evidence, stored.effort) == (given.evidence, given.effort)
    return "catalog" if unchanged else "computed"


class FamilyAnswers:
    """The answers for the U classes of one family. It caches, so it serves one request."""

    def __init__(self, reader: Reader, d: int, n: int, holdings: Holdings) -> None:
        self._reader, self._d, self._n, self._holdings = reader, d, n, holdings

    @cached_property
    def census(self) -> Census | None:
        """The family's stored census."""
        return stored_census(self._reader, self._d, self._n) if self._holdings.census else None

    @cached_property
    def _sizes_of_noes(self) -> set[int]:
        return verdict_rows.sizes_of_noes(self._reader, self._d, self._n)

    def known(self, u: GpmSet, row: Any, computed: KnownAnswers | None = None) -> KnownAnswers:
        """Return what is known of a U representative without running a solver.

        `row` has the class's joined rows of verdicts, or is None. `computed` is what a census that
        is not stored has just found.
        """
        found = claimed_verdicts(self._reader, u, row).with_implied() if row else NOT_COMPUTED
        if computed:
            found = found.combined(computed)
        if self._n > self._d:
            return PROVED_NO
        if not found.exact:
            if has_plain_detector(u):
                return PROVED_YES
            for answer, exact, _ in self._claims(u, _SUBSETS_PER_LOOKUP):
                found = found.combined(KnownAnswers(answer, exact))
                if exact:
                    break
        if not found.locc_exact and (proof := decide_in_integers(TWO_WAY, u)):
            found = found.combined(KnownAnswers(locc=proof.answer, locc_exact=True))
        return found

    def one_way(self, u: GpmSet, row: Any, progress: Progress) -> KnownAnswers:
        """Return what is `known`, after running the solvers if the one-way answer is missing."""
        if (known := self.known(u, row)).one_way:
            return known
        found = proved_one_way(u, Effort.DEFAULT, progress)
        return known.combined(KnownAnswers(found.answer, found.exact))

    def decided(
        self,
        u: GpmSet,
        effort: Effort,
        ppt: bool,
        progress: Progress,
        two_way_effort: Effort | None = None,
    ) -> Decided:
        """Return the best verdicts that the file or this effort gives on a U representative.

        A caller that has no use for the two-way verdict can give it less effort.
        """
        one_way = stored = stored_verdict(self._reader, ONE_WAY, u)
        if not (stored and stored.exact):
            claims = self._claims(u, LIMITS[effort].stored_subsets)
            if proof := next(
                (p for claim in claims if claim.exact and (p := claim.checked())), None
            ):
                one_way = stronger(stored, proof)
        is_implied = one_way is not None and implies_two_way(u, one_way)
        two_way = None if is_implied else stored_verdict(self._reader, TWO_WAY, u)
        held = StoredVerdicts(u, one_way, two_way, stored_ppt(self._reader, u))
        both = decide(held, effort, ppt, progress, two_way_effort=two_way_effort)
        source = _source(stored, both.one_way)
        if implies_two_way(u, both.one_way):
            return Decided(both, source, source)
        return Decided(both, source, _source(two_way, both.two_way))

    def _claims(self, u: GpmSet, max_subsets: int) -> Iterator[_Claim]:
        """Yield what each source says of one-way LOCC, from the cheapest source on."""
        reader, holdings = self._reader, self._holdings
        if proof := decide_in_integers(ONE_WAY, u):
            yield _Claim(proof.answer, True, lambda: proof)
        may_have_rows = holdings.any_class or holdings.census or holdings.witness
        rows = verdict_rows.one_way_rows(reader, u) if may_have_rows else ()
        if best := next(iter(rows), None):
            check_columns(reader, u, best, best.origin)
            yield _Claim(
                best.one_way, bool(best.exact), partial(stored_verdict, reader, ONE_WAY, u)
            )
        if not any(row.origin == "census_classes" for row in rows) and self.census:
            yield _Claim("yes", True, partial(_yes_found_again, u, self.census))
        elif not (best and best.one_way == "yes") and (
            inside := contained_no(reader, u, self._sizes_of_noes, max_subsets)
        ):
            yield _Claim("no", True, partial(verdict_by_subset, reader, u, inside))


def _yes_found_again(u: GpmSet, census: Census) -> ClassVerdict | None:
    """Seek the proof of a census's yes, which is not kept, with up to the census's effort."""
    methods = methods_for(ONE_WAY, decides=True, answer="yes")
    efforts = dict.fromkeys((Effort.DEFAULT, Effort.chosen(census.thorough)))
    verdicts = (decide_by(methods, u, effort) for effort in efforts)
    return next((verdict for verdict in verdicts if verdict.exact), None)
