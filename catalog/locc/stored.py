"""A verdict as a row, and a row as a verdict once its evidence has been checked.

The two questions have different tables, with different JSON in their `evidence` columns.

- One-way: the evidence's fields, without `method`. A `subset` leaves out its `proof`, which is that
  of a smaller class. The row also holds the class's PPT value. For one below 1, `ppt` has the
  factors, or `ppt_checked` says that they were checked and dropped.
- Two-way: the whole evidence, under `proof`.

In both, a verdict that is not proved has the greatest `effort` that went into it, and under `tried`
the effort for each method that it has had. So does a proof that a person cannot check, for the
searches for a shorter one. `skips` has the codes behind the `skipped` column.
"""

import json
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from typing import Any

from catalog import compatibility
from catalog.algebra.canonical import canonical
from catalog.algebra.gpm import GpmSet
from catalog.locc.check import check
from catalog.locc.class_verdicts import ClassVerdict
from catalog.locc.decide import cached_one_way, decide_by, with_useful_skips
from catalog.locc.integer_checks import named_subset
from catalog.locc.limits import Effort
from catalog.locc.methods import ONE_WAY, TWO_WAY, Evidence, Question, columns_agree, methods_for
from catalog.locc.ppt_value import NO_PPT_VALUE, PptValue, ppt_bound
from catalog.locc.skips import PPT_PROGRAM, REASON_WORDS, Reason, Skip, skipped_text

FindRow = Callable[[GpmSet], Any]
"""Returns the one-way row that a file has for a U representative, or None."""


class UnsoundVerdict(Exception):
    """What is wrong with a stored verdict."""


def as_columns(verdict: ClassVerdict, ppt: PptValue = NO_PPT_VALUE) -> dict[str, Any]:
    """Return the columns that store a verdict, in the table for its question."""
    evidence, skips = verdict.evidence or {}, (*verdict.skips, *ppt.skips)
    effort = {} if verdict.exact else {"effort": verdict.effort, "tried": dict(verdict.tried)}
    if verdict.question == ONE_WAY:
        fields = {name: evidence[name] for name in evidence if name not in ("method", "proof")}
        extras = {"ppt": ppt.factors, "ppt_checked": ppt.was_checked, "skips": skips}
        extras["tried"] = dict(verdict.tried)
        stored = fields | effort | {name: value for name, value in extras.items() if value}
        number = {"ppt_success": ppt.success}
    else:
        stored = {"proof": evidence} if evidence else {}
        stored |= effort and effort | {"skips": verdict.skips}
        number = {"bound": verdict.bound}
    return {
        verdict.question.value: verdict.answer,
        "method": verdict.method,
        "exact": verdict.exact,
        **number,
        "skipped": skipped_text(skips),
        "evidence": json.dumps(stored, separators=(",", ":")),
    }


def _skips(stored: dict[str, Any], text: str | None) -> tuple[Skip, ...]:
    codes = stored.pop("skips", None) or compatibility.skips_in_text(text, REASON_WORDS)
    return tuple(Skip(what, Reason(reason)) for what, reason in compatibility.skips_by_key(codes))


def _tried(
    question: Question, stored: dict[str, Any], effort: Effort, skips: tuple[Skip, ...]
) -> dict[str, Effort]:
    """Return the methods that an unproved row has had."""
    if "tried" not in stored:
        keys = compatibility.presumed_tried(question, effort, {skip.what for skip in skips})
        return dict.fromkeys(keys, effort)
    return {key: Effort(level) for key, level in {**stored.pop("tried")}.items()}


def _one_way_claims(row: Any) -> tuple[ClassVerdict, PptValue]:
    if not columns_agree(ONE_WAY, row.method, row.one_way, row.exact):
        raise UnsoundVerdict(f"the method {row.method} does not give this verdict")
    try:
        fields = {**json.loads(row.evidence)}
        effort = Effort.DEFAULT if row.exact else Effort(fields.pop("effort", Effort.UNRECORDED))
        skips = _skips(fields, row.skipped)
        is_listed = "tried" in fields or not row.exact
        tried = _tried(ONE_WAY, fields, effort, skips) if is_listed else {}
    except (TypeError, ValueError, RecursionError):
        raise UnsoundVerdict("its evidence is not a JSON object of the right form") from None
    success = getattr(row, "ppt_success", None)  # a census keeps none
    missing = next((reason for what, reason in skips if what == PPT_PROGRAM), None)
    ppt = PptValue(success, fields.pop("ppt", None), fields.pop("ppt_checked", False), missing)
    if row.method == "none" and fields:
        raise UnsoundVerdict("it is stored as unknown, but has evidence")
    if "method" in fields:
        raise UnsoundVerdict(f"its evidence for {row.one_way} does not check")
    evidence = None if row.method == "none" else {"method": row.method, **fields}
    skips = tuple(skip for skip in skips if skip.what != PPT_PROGRAM)
    claim = ClassVerdict(ONE_WAY, evidence, bool(row.exact), effort=effort, skips=skips)
    return claim._replace(tried=tried), ppt


def _two_way_claim(row: Any) -> ClassVerdict:
    try:
        stored = {**json.loads(row.evidence)}
        effort = Effort.DEFAULT if row.exact else Effort(stored["effort"])
        skips = _skips(stored, None)
        tried = {} if row.exact else _tried(TWO_WAY, stored, effort, skips)
    except (LookupError, TypeError, ValueError, RecursionError):
        raise UnsoundVerdict("its two-way evidence is not of the right form") from None
    claim = ClassVerdict(
        TWO_WAY, stored.get("proof"), bool(row.exact), None, row.bound, effort, skips, tried=tried
    )
    if claim.evidence is not None and claim.answer == "unknown":
        raise UnsoundVerdict("its two-way evidence is not of the right form")
    agree = columns_agree(TWO_WAY, row.method, row.locc, row.exact)
    if not agree or (claim.answer, claim.method) != (row.locc, row.method):
        raise UnsoundVerdict("its two-way evidence is not for this verdict")
    return claim


def claimed_verdict(question: Question, row: Any) -> ClassVerdict:
    """Return what a row claims, unchecked, or raise UnsoundVerdict if it is malformed."""
    return _one_way_claims(row)[0] if question == ONE_WAY else _two_way_claim(row)


def claimed_ppt(row: Any) -> PptValue:
    """Return the PPT value that a one-way row claims, unchecked."""
    return _one_way_claims(row)[1]


def _check_unknown(gpms: GpmSet, claim: ClassVerdict) -> None:
    """Refuse an "unknown" that one of the integer methods which it claims to have had decides."""
    if claim.bound is not None:
        raise UnsoundVerdict("it is stored as unknown, but has a bound")
    had = tuple(filter(claim.has_had, methods_for(claim.question, in_integers=True)))
    if had and decide_by(had, gpms).exact:
        raise UnsoundVerdict("it is stored as unknown, but an integer method decides it")


def _checked_evidence(gpms: GpmSet, claim: ClassVerdict) -> ClassVerdict:
    if not (found := check(claim.question, claim.evidence, gpms)):
        what = claim.answer if claim.question == ONE_WAY else f"a two-way {claim.answer}"
        raise UnsoundVerdict(f"its evidence for {what} does not check")
    # The last digit of a bound can differ between machines.
    bound = claim.bound if isinstance(claim.bound, float) else 1.0
    if claim.exact != found.exact or not abs(bound - (found.bound or 1.0)) <= 2e-6:
        raise UnsoundVerdict("its two-way evidence does not give its `exact` and its `bound`")
    return claim._replace(error=found.error, bound=found.bound)


def ppt_in_row(gpms: GpmSet, row: Any) -> PptValue:
    """Return a one-way row's PPT value once it has been checked, or raise UnsoundVerdict."""
    success, factors, was_checked, _ = value = claimed_ppt(row)
    if success is None and factors is None and was_checked is False:
        return value
    # Guessing succeeds once in n, and no PPT measurement on these states beats d/n.
    low, high = 1 if row.one_way == "yes" else 1 / gpms.n, min(1, gpms.d / gpms.n)
    is_possible = isinstance(success, float) and low - 1e-6 <= success <= high + 1e-6
    if not (success and is_possible) or (was_checked and not success < 1 - 1e-6):
        raise UnsoundVerdict(f"a PPT success of {success} is impossible")
    if factors is not None:
        bound = ppt_bound(gpms, factors)
        if was_checked or bound is None or not -1e-6 <= bound - success <= 1e-4:
            raise UnsoundVerdict(f"its evidence for a PPT success of {success} does not check")
    return value


def verdict_in_row(
    question: Question, gpms: GpmSet, row: Any, find_row: FindRow = lambda gpms: None
) -> ClassVerdict:
    """Return a row's verdict once its evidence has been checked, or raise UnsoundVerdict."""
    verdict = claimed_verdict(question, row)
    if verdict.evidence is None:
        _check_unknown(gpms, verdict)
    elif (question, verdict.method) == (ONE_WAY, "subset"):
        verdict = verdict._replace(evidence=_with_inner_evidence(gpms, verdict.evidence, find_row))
    else:
        verdict = _checked_evidence(gpms, verdict)
    return with_useful_skips(gpms, verdict)


_cached_verdict_in_row = lru_cache(maxsize=256)(verdict_in_row)
"""Many classes rest on the same few subsets. The whole row is the key, so none goes stale."""


def _with_inner_evidence(gpms: GpmSet, evidence: Evidence, find_row: FindRow) -> Evidence:
    """Add to a `subset` the checked evidence of the smaller class that it rests on."""
    try:
        smaller = canonical(named_subset(evidence, gpms)).representative
    except ValueError:
        raise UnsoundVerdict("its evidence names no proper subset") from None
    inner = _verdict_on_subset(smaller, find_row)
    if inner.answer != "no" or evidence.keys() != {"method", "subset"}:
        why = f" (skipped: {inner.skipped})" if inner.answer == "unknown" else ""
        raise UnsoundVerdict(f'it rests on a "no" for {smaller}, which does not check{why}')
    return evidence | {"proof": inner.evidence}


def _verdict_on_subset(representative: GpmSet, find_row: FindRow) -> ClassVerdict:
    """Return a subset's stored verdict, or decide it again if that is missing or damaged."""
    if (row := find_row(representative)) and row.exact:
        with suppress(UnsoundVerdict):
            if row.method == "subset":  # it rests on another row in turn
                return verdict_in_row(ONE_WAY, representative, row, find_row)
            return _cached_verdict_in_row(ONE_WAY, representative, row)
    return cached_one_way(representative)
