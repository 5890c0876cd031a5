"""`check`: the gate between a solver's evidence and a verdict.

Evidence goes to `catalog/checker.py`, which shares no code with any solver. There are two
exceptions. What `integer_checks.py` can check is checked there, so that a lookup needs no NumPy.
And a one-way `subset` is followed to the class of that subset, which its inner evidence is about.
"""

from typing import Any

from catalog.algebra.canonical import canonical
from catalog.algebra.gpm import GpmSet
from catalog.locc.class_verdicts import ClassVerdict
from catalog.locc.integer_checks import holds_in_integers, named_subset
from catalog.locc.methods import ONE_WAY, TWO_WAY, Evidence, Question, method_of


def check(question: Question, evidence: Any, gpms: GpmSet) -> ClassVerdict | None:
    """Return the verdict that evidence gives about a set, or None if it does not check."""
    if not (method := method_of(question, evidence)):
        return None
    try:
        if (question, method.name) == (ONE_WAY, "subset"):
            holds: bool | None = _has_no_inside(evidence, gpms)
        else:
            holds = holds_in_integers(evidence, gpms)
    except (ValueError, RecursionError):  # a field is malformed
        return None
    if holds is None:
        return _by_the_checker(question, method.answer, evidence, gpms)
    if not holds:
        return None
    if (question, method.name) == (TWO_WAY, "dimension"):  # success is at most d/n, rounded up
        return ClassVerdict(question, evidence, True, bound=-(-gpms.d * 10**6 // gpms.n) / 1e6)
    return ClassVerdict(question, evidence, True)


def _has_no_inside(evidence: Evidence, gpms: GpmSet) -> bool:
    if evidence.keys() != {"method", "subset", "proof"}:
        return False
    smaller = canonical(named_subset(evidence, gpms)).representative
    inner = check(ONE_WAY, evidence["proof"], smaller)
    return inner is not None and inner.answer == "no"


def _by_the_checker(
    question: Question, answer: str, evidence: Evidence, gpms: GpmSet
) -> ClassVerdict | None:
    from catalog import checker  # it imports NumPy

    try:
        chance = checker.check_evidence(evidence, question, answer, gpms.d, gpms.elements)
    except checker.Refused:
        return None
    if answer == "yes":
        return ClassVerdict(question, evidence, exact=not chance, error=chance or None)
    return ClassVerdict(question, evidence, exact=True, bound=chance if chance < 1 else None)


def checked_success(question: Question, evidence: Evidence, gpms: GpmSet) -> float:
    """Return the chance of success that a protocol is proved to reach; 0 if it does not check."""
    from catalog import checker  # it imports NumPy

    try:
        return checker.check_success(evidence, question, gpms.d, gpms.elements)
    except checker.Refused:
        return 0.0
