"""The verdicts on a set: stored and checked again, or computed."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from catalog.algebra.gpm import GpmSet
from catalog.locc.class_verdicts import ClassVerdict
from catalog.locc.decide import is_due
from catalog.locc.limits import Effort
from catalog.locc.ppt_value import NO_PPT_VALUE, PptValue, ppt_value
from catalog.locc.skips import skipped_text
from catalog.locc.subsets import failing_subsets
from catalog.locc.success import Intervals, implied_intervals, success_intervals
from catalog.locc.verdicts import Verdict, VerdictRow
from catalog.progress import Progress, about
from catalog.query.answers import answers_of
from catalog.query.family_view import FileView
from catalog.query.lookups import lookup
from catalog.query.stored_intervals import ends_in, stored_intervals
from catalog.records import FileRow, Lookup, Source


class SourcedVerdicts(NamedTuple):
    """Both verdicts on a U representative, and where each came from."""

    one_way: ClassVerdict
    two_way: ClassVerdict
    ppt: PptValue
    source: Source
    locc_source: Source
    intervals: Intervals
    success_source: Source | None
    """Whether the intervals were read or searched for. None if they only follow from verdicts."""
    success_skipped: str | None
    subset_labels: dict[GpmSet, str]
    """The label of each class that a "no" rests on, by its representative."""


def class_verdicts(
    file: FileView,
    gpms: GpmSet,
    effort: Effort,
    progress: Progress,
    ppt: bool,
    success: bool,
    two_way_effort: Effort | None = None,
) -> SourcedVerdicts:
    """Return the best verdicts that the file or this effort gives on a U representative."""
    answers = file.family(gpms.d, gpms.n).answers
    both, source, locc_source = answers.decided(gpms, effort, ppt, progress, two_way_effort)
    _, one_way, two_way, value = both
    intervals, skipped = implied_intervals(both), None
    success_source: Source | None = None
    if success:
        if value.was_checked:  # every end is proved afresh
            value = ppt_value(gpms, one_way.answer, NO_PPT_VALUE, effort, True, progress)
        intervals, two_way = success_intervals(both._replace(ppt=value), effort, progress)
        success_source, skipped = "computed", skipped_text(intervals.skips)
    elif not one_way.is_proved_yes and (row := stored_intervals(file.reader, both)):
        intervals.narrow(ends_in(row))
        intervals.ends.setdefault("one_way_bound", 1.0)
        success_source, skipped = "catalog", row.skipped
    labels = {
        subset.representative: label
        for verdict in (one_way, two_way)
        for subset in failing_subsets(verdict.question, verdict.evidence, gpms)
        if (label := lookup(file, subset.representative).u_label)
    }
    return SourcedVerdicts(
        one_way, two_way, value, source, locc_source, intervals, success_source, skipped, labels
    )


def as_verdict(found: Lookup, verdicts: SourcedVerdicts) -> Verdict:
    """Return a class's verdicts as they apply to a set that was looked up."""
    one_way, two_way, ppt, source, locc_source, intervals, success_source, *_ = verdicts
    answers = answers_of(one_way, two_way)
    inferred = answers.one_way != one_way.answer
    fields = {name: value for name, value in (one_way.evidence or {}).items() if name != "method"}
    error = two_way.error
    return Verdict(
        d=found.d,
        n=found.n,
        set=found.set,
        u_label=found.u_label,
        u_representative=found.u_representative,
        one_way=answers.one_way or "unknown",
        method="two_way" if inferred else one_way.method,
        exact=bool(answers.exact),
        ppt_success=ppt.success,
        skipped=skipped_text((*one_way.skips, *ppt.skips)),
        source=locc_source if inferred else source,
        _evidence=fields | ({"ppt": ppt.factors} if ppt.factors else {}),
        locc=answers.locc,
        locc_exact=answers.locc_exact,
        locc_method=two_way.method,
        locc_bound=intervals.ends.get("locc_bound"),
        locc_error=float(f"{1.1 * error:.1e}") if error else None,  # two digits, rounded up
        locc_skipped=two_way.skipped,
        _locc_evidence=two_way.evidence,
        locc_source=locc_source,
        _is_exhausted=not any(
            is_due(found.u_representative, v, Effort.THOROUGH)
            for v in (one_way, two_way)
            if not v.exact
        ),
        one_way_success=intervals.ends.get("one_way_success"),
        one_way_bound=intervals.ends.get("one_way_bound"),
        locc_success=intervals.ends.get("locc_success"),
        success_skipped=verdicts.success_skipped,
        _success_evidence={**intervals.evidence} if success_source == "computed" else None,
        _subset_labels=verdicts.subset_labels,
        success_source=success_source,
        _ppt_was_read=ppt.was_checked,
    )


def row_verdicts(
    rows: Iterable[FileRow], verdicts_of: Callable[..., SourcedVerdicts], progress: Progress
) -> Iterator[VerdictRow]:
    """Turn a file's lookups into verdicts, deciding each class once. Progress counts the sets."""
    decided: dict[GpmSet, SourcedVerdicts] = {}
    for count, row in enumerate(rows, 1):
        if (found := row.lookup) and (u := found.u_representative) not in decided:
            name = f"set {count:,}, line {row.line} ({found.u_label or f'd = {found.d}'})"
            decided[u] = verdicts_of(u, progress=about(name, progress))
        verdict = as_verdict(found, decided[found.u_representative]) if found else None
        yield VerdictRow(row.line, row.id, verdict, row.error, row.one_of_several)
