"""Verdicts: one for a class, and the same one as it applies to a user's own set."""

from copy import deepcopy
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from catalog.algebra.gpm import GpmSet
from catalog.locc.methods import Attempt
from catalog.records import OneWay, Source

if TYPE_CHECKING:
    from catalog.operators.dense import Array


@dataclass(frozen=True, slots=True)
class Verdict:
    """Whether a set's Bell states are perfectly distinguishable by one-way LOCC."""

    d: int
    n: int
    set: GpmSet
    u_label: str | None
    u_representative: GpmSet
    one_way: OneWay
    method: str
    exact: bool
    """True for a proof. A "yes" from the search holds only to within 1e-12."""
    ppt_success: float | None
    """The best success probability of a PPT measurement with equal priors, to within 1e-6."""
    skipped: str | None
    """What was not run, and why."""
    source: Source
    _evidence: dict[str, Any] = field(repr=False, compare=False)

    @property
    def ppt_bound(self) -> float | None:
        """A proved bound below 1 on `ppt_success`, so that no LOCC protocol is perfect; or None."""
        if "ppt" not in self._evidence:
            return None
        from catalog.locc.checks.bounds import ppt_bound

        return ppt_bound(self.u_representative, self._evidence["ppt"])

    def certificate(self) -> dict[str, Any]:
        """Return the checked evidence for a yes or a no, about this very set, ready for JSON."""
        from catalog.locc.certificates import certificate

        evidence = deepcopy(self._evidence)  # other verdicts may share parts of it
        factors = evidence.pop("ppt", None)
        return certificate(self.set, Attempt(self.method, evidence), factors)

    def measurement(self) -> "Array":
        """Return Alice's measurement for a yes: d² rows a, whose |a><a| add up to the identity."""
        from catalog.locc.certificates import measurement

        return measurement(self.certificate())
