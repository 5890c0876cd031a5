"""How much work each method may do at each effort.

Every limit is on the size of a problem or on a count of tries, never on time. So a set gets the
same answer on every machine that has the same extras.
"""

from dataclasses import dataclass, field, fields
from enum import IntEnum
from typing import Any

from catalog.algebra.gpm import GpmSet
from catalog.locc.subgroups import all_differences
from catalog.records import Census, Threshold


class Effort(IntEnum):
    """How hard the methods were tried. QUICK is never stored."""

    QUICK = -1
    UNRECORDED = 0
    """A stored row that does not give its effort counts as having had less than the default."""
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


def _by_effort(quick: object, default: object, thorough: object) -> Any:
    """Declare a limit, with its value at each effort."""
    return field(metadata={"QUICK": quick, "DEFAULT": default, "THOROUGH": thorough})


@dataclass(frozen=True, kw_only=True)
class Limits:
    """The limits at one effort. A name that ends in _d is the largest dimension for a method.

    Each limit is declared with its three values: quick, default and thorough.
    """

    subsets_d: int = _by_effort(0, 10, 10)
    stored_subsets: int = _by_effort(1000, 20_000, 500_000)
    """Subsets that are tested when looking for a stored "no" inside a set."""
    starts: int = _by_effort(3, 40, 400)
    """Random starting vectors for the search."""
    search_work: int = _by_effort(3 * 10**7, 10**9, 10**11)
    """Arithmetic operations for one Newton step from every start together."""
    search_entries: int = _by_effort(10**6, 10**7, 4 * 10**7)
    """Entries of the search's Jacobian."""
    bounds_d: int = _by_effort(20, 32, 48)
    linear_d: int = _by_effort(64, 256, 1024)
    """For the linear bound by projections."""
    equations_d: int = _by_effort(0, 16, 24)
    """For rewriting a linear bound as a few sums over cosets."""
    few_terms_d: int = _by_effort(256, 256, 2048)
    small_supports_d: int = _by_effort(16, 64, 96)
    phased_supports: int = _by_effort(100, 2000, 20_000)
    """Supports of each size for which phases are sought."""
    alphabets_d: int = _by_effort(0, 12, 16)
    alphabet_work: int = _by_effort(0, 3 * 10**7, 3 * 10**8)
    """Overlaps that the tabu search may look at, for each alphabet."""
    real_roots_d: int = _by_effort(0, 24, 32)
    weights_d: int = _by_effort(32, 256, 2048)
    weights_programs: int = _by_effort(200, 20_000, 10**6)
    coset_subgroups: int = _by_effort(2, 16, 256)
    coset_unknowns: int = _by_effort(50, 400, 2000)
    cubic_d: int = _by_effort(8, 16, 20)
    quartic_d: int = _by_effort(0, 10, 12)
    ppt_unknowns: int = _by_effort(128, 1536, 4096)
    """The PPT program has n·d² unknowns."""
    solved_parts: int = _by_effort(0, 8, 100)
    """Parts of a reduction that go to the one-way solvers."""
    replying_parts: int = _by_effort(0, 2, 10)
    """Parts of a reduction for which a reply is sought."""
    reply_d: int = _by_effort(0, 16, 24)
    reply_programs: int = _by_effort(0, 500, 20_000)
    """Linear programs for an exact reply."""
    reply_work: int = _by_effort(0, 4 * 10**9, 4 * 10**10)
    """Arithmetic operations to seek a perfect protocol of two messages; three get half as many."""
    one_message_d: int = _by_effort(0, 32, 64)
    three_messages_d: int = _by_effort(0, 9, 12)
    success_work: tuple[int, int, int] = _by_effort(
        (0, 0, 0), (10**9, 4 * 10**9, 12 * 10**9), (10**10, 4 * 10**10, 12 * 10**10)
    )
    """Arithmetic operations to seek the best protocol with one, two and three messages."""
    separable_d: int = _by_effort(0, 6, 8)
    third_level_d: int = _by_effort(0, 0, 5)
    """For the separable bound of level 3, which takes a minute or more at d = 5."""
    witness_work: int = _by_effort(0, 2 * 10**8, 2 * 10**9)
    """Differences that the annealing for a failing set may look at."""
    witness_rounds: int = _by_effort(0, 10, 30)
    """Rounds of annealing in subgroups, for each size of failing set."""

    def protocol_d(self, messages: int) -> int:
        """Return the largest d for the search among protocols with one, two or three messages."""
        return (self.one_message_d, self.reply_d, self.three_messages_d)[messages - 1]

    def search_starts(self, gpms: GpmSet) -> int:
        """Return how many starts the search for φ may have on a set, which may be none."""
        d, rows = gpms.d, len(all_differences(gpms)) + 1
        if rows * d > self.search_entries:
            return 0
        step_work = rows * (rows + 25) * d + rows**3
        return min(self.starts, self.search_work // step_work)


LIMITS = {
    effort: Limits(**{limit.name: limit.metadata[effort.name] for limit in fields(Limits)})
    for effort in (Effort.QUICK, Effort.DEFAULT, Effort.THOROUGH)
}
