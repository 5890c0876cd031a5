"""`reduction`: GPMs of prime order to measure in turn, until every part of the set is a yes.

Bob measures a GPM of order p and Alice its transpose. That splits the set into parts, each of which
is a set of Bell states in dimension d/p: see `split` in `subgroups.py`. The search is depth first,
in integers, and stops after a fixed amount of work.

The method is this project's own: see "Reduction" in docs/two-way.md.
"""

from collections.abc import Iterator
from itertools import chain, islice
from typing import TYPE_CHECKING

from catalog.algebra.gpm import Gpm, GpmSet, Point, trusted_set
from catalog.algebra.linear import AffineMap
from catalog.algebra.modular import divisors, prime_powers
from catalog.locc.integer_checks import has_no_first_move
from catalog.locc.limits import Effort
from catalog.locc.methods import ONE_WAY, TWO_WAY, Evidence, methods_for
from catalog.locc.phrases import Setting
from catalog.locc.problems import Methods, Problem, evidence_through_class
from catalog.locc.subgroups import Part, line_frame, split

if TYPE_CHECKING:
    from catalog.locc.turns import Turn

MAX_WORK = 10**6
"""Steps of the integer methods, for one whole search. It is about a third of a second."""
_LINES_PER_PRIME = 8


def solve_in_integers(problem: Problem) -> Iterator[Evidence]:
    """Yield a reduction whose parts the integer methods settle."""
    return _Search(problem).solve()


def solve_by_one_way(problem: Problem) -> Iterator[Evidence]:
    """Yield a reduction whose parts are one-way yeses. Each gets less effort than the whole."""
    effort = Effort.DEFAULT if problem.effort == Effort.THOROUGH else Effort.QUICK
    methods = methods_for(ONE_WAY, answer="yes", in_integers=False)
    lighter = problem.about(problem.gpms, effort)
    return _Search(lighter, methods, problem.limits.solved_parts).solve()


def solve_by_replies(problem: Problem) -> Iterator[Evidence]:
    """Yield a reduction whose parts may need replies."""
    methods = methods_for(TWO_WAY, messages=2)
    return _Search(problem, methods, problem.limits.replying_parts).solve()


class _Search:
    """One search. The `methods` get at most `max_parts` parts that the integer methods leave."""

    def __init__(self, problem: Problem, methods: Methods = (), max_parts: int = 0) -> None:
        self._problem, self._methods = problem, methods
        self._parts_left, self._work_left = max_parts, MAX_WORK
        self._yeses: dict[GpmSet, Evidence | None] = {}

    def solve(self) -> Iterator[Evidence]:
        if evidence := self._reduction(self._problem.gpms):
            yield evidence

    def _reduction(self, gpms: GpmSet) -> Evidence | None:
        for p, line, parts in sorted(self._steps(gpms), key=_crowding):
            found = []
            for part in (part for part in parts if len(part) > 1):
                if not (evidence := self._yes(trusted_set(gpms.d // p, sorted(part)))):
                    break
                found.append(evidence)
            else:
                return {"method": "reduction", "prime": p, "line": list(line), "parts": found}
        return None

    def _steps(self, gpms: GpmSet) -> Iterator[tuple[int, Point, list[Part]]]:
        """Yield some measurements that keep the states distinct, and leave no part too large."""
        for p, _ in prime_powers(gpms.d):
            yield from islice(self._steps_at(gpms, p), _LINES_PER_PRIME)

    def _steps_at(self, gpms: GpmSet, p: int) -> Iterator[tuple[int, Point, list[Part]]]:
        # With p = d a reduction would be a detector, which the one-way methods have ruled out.
        for line in chain([(0, 1)], ((1, c) for c in range(p))) if p < gpms.d else ():
            self._work_left -= 2 * gpms.n
            if self._work_left < 0:
                return
            parts = split(gpms.elements, gpms.d, p, line)
            if parts and max(map(len, parts.values())) <= gpms.d // p:
                yield p, line, list(parts.values())

    def _yes(self, part: GpmSet) -> Evidence | None:
        if part not in self._yeses:
            self._yeses[part] = self._searched(part)
        return self._yeses[part]

    def _searched(self, part: GpmSet) -> Evidence | None:
        self._work_left -= part.n**2 * (4 + len(divisors(part.d))) + part.d // 100
        if self._work_left < 0:
            return None
        smaller = self._problem.about(part)
        verdict = smaller.run_methods(smaller, methods_for(ONE_WAY, answer="yes", in_integers=True))
        if verdict.evidence or has_no_first_move(part):
            return verdict.evidence
        if (evidence := self._reduction(part)) or not self._parts_left:
            return evidence
        self._parts_left -= 1
        return evidence_through_class(smaller, self._methods)


def _crowding(step: tuple[int, Point, list[Part]]) -> int:
    """Rank a step by its largest part against the dimension that is left. The least goes first."""
    p, _, parts = step
    return max(map(len, parts)) ** 2 * p


def evidence_by_residue(evidence: Evidence, parts: dict[int, Part]) -> dict[int, Evidence]:
    """Return the inner evidence for each residue whose part has two or more states."""
    residues = [residue for residue, part in parts.items() if len(part) > 1]
    return dict(zip(residues, evidence["parts"], strict=True))


def protocol(evidence: Evidence, d: int, states: Part) -> "Turn":
    """Return the first turn: in the frame where the GPM is Z^(d/p), each finds an index mod p."""
    from catalog.locc.turns import ANY_STATE, Turn, preceded, through_map, turn_for
    from catalog.operators.dense import gpm_matrix, identity  # a lookup does without NumPy

    p = evidence["prime"]
    projections = [identity(d)[k::p] for k in range(p)]

    def in_frame(image: Part) -> Turn:
        parts, places = split(list(image), d, p, (0, 1)) or {}, list(image.values())
        inner = evidence_by_residue(evidence, parts)

        def rest(bobs: int, alices: int) -> Turn | int:
            residue = (bobs - alices) % p
            part = {point: places[k] for point, k in parts.get(residue, {}).items()}
            if len(part) < 2:
                return next(iter(part.values()), ANY_STATE)
            carry = (alices + residue) // p  # Bob's index has gone past a multiple of p
            undo = {"bob": gpm_matrix((-carry, 0), d // p)}
            return preceded(turn_for(inner[residue], d // p, part), undo)

        return Turn(
            "bob", projections, lambda bobs: Turn("alice", projections, lambda k: rest(bobs, k))
        )

    return through_map(AffineMap(d, line_frame(evidence["line"]), Gpm(0, 0)), states, in_frame)


def reason(evidence: Evidence, setting: Setting) -> str:
    """Give the GPM that is measured first."""
    (s, t), size = evidence["line"], setting.gpms.d // evidence["prime"]
    (first,) = setting.own([(s * size, t * size)])
    return f"both measure {first} first, which leaves parts that are yeses in dimension {size}"


words = None
"""The protocol measures GPMs, so `narration.py` tells it."""
