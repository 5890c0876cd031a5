"""The only readers of stored indexes, censuses, thresholds and verdicts that answers may use.

Each reader checks what it reads. A result that fails raises DamagedResultError, whose message has
the build that mends it; that build calls the same reader to find the damage.
"""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache, partial
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from catalog.algebra.canonical import canonical
from catalog.algebra.gpm import GpmSet, well_formed
from catalog.algebra.labels import Label
from catalog.errors import DamagedResultError
from catalog.generate.estimates import uses_kernels
from catalog.generate.places import codes_of
from catalog.locc.class_verdicts import ClassVerdict
from catalog.locc.decide import BothVerdicts, decide_two_way, implies_two_way
from catalog.locc.known import KnownAnswers
from catalog.locc.methods import ONE_WAY, TWO_WAY, Question, columns_agree
from catalog.locc.ppt_value import NO_PPT_VALUE, PptValue
from catalog.locc.stored import UnsoundVerdict, ppt_in_row, verdict_in_row
from catalog.locc.threshold_bounds import bounds_problem, with_best_argument
from catalog.records import Census, IndexedFamily, Threshold
from catalog.store import survey_rows
from catalog.store.location import damaged_result
from catalog.store.reader import Reader
from catalog.store.verdict_rows import one_way_rows, two_way_row, verdict_row
from catalog.system.shell import quoted


def _damaged_census(reader: Reader, d: int, n: int, problem: object) -> DamagedResultError:
    mending = f"build --d {d} --n {n} --census"
    return damaged_result(reader.path, f"census of ({d}, {n})", problem, mending)


def _damaged_threshold(reader: Reader, d: int, problem: object) -> DamagedResultError:
    mending = f"build --d {d} --threshold"
    return damaged_result(reader.path, f"threshold for d = {d}", problem, mending)


def damaged_verdict(
    reader: Reader, gpms: GpmSet, problem: object, origin: str = "verdicts"
) -> DamagedResultError:
    """Return the error for a bad verdict on a U representative, in the table `origin`."""
    if origin == "census_classes":
        return _damaged_census(reader, gpms.d, gpms.n, f"for {gpms}, {problem}")
    if origin == "thresholds":
        return _damaged_threshold(reader, gpms.d, f"for {gpms}, {problem}")
    mending = f"build --d {gpms.d} --set {quoted(str(gpms))} --no-members --distinguish"
    return damaged_result(reader.path, f"verdict for {gpms}", problem, mending)


def _checked(reader: Reader, question: Question, gpms: GpmSet, row: Any) -> ClassVerdict:
    """Check a row's verdict, finding in this file any subset that it rests on."""
    return verdict_in_row(question, gpms, row, partial(verdict_row, reader))


def checked_row(reader: Reader, question: Question, row: Any) -> ClassVerdict:
    """Return the verdict in a row of `verdicts` or `locc_verdicts`, or raise UnsoundVerdict."""
    if not (gpms := well_formed(row.d, row.n, row.u_representative)):
        raise UnsoundVerdict("its set is malformed")
    if question == ONE_WAY:
        ppt_in_row(gpms, row)
    return _checked(reader, question, gpms, row)


def stored_verdict(reader: Reader, question: Question, gpms: GpmSet) -> ClassVerdict | None:
    """Return a stored verdict on a U representative, once its evidence has been checked."""
    if not (row := (verdict_row if question == ONE_WAY else two_way_row)(reader, gpms)):
        return None
    try:
        return _checked(reader, question, gpms, row)
    except UnsoundVerdict as problem:
        raise damaged_verdict(reader, gpms, problem, getattr(row, "origin", "verdicts")) from None


def stored_ppt(reader: Reader, gpms: GpmSet) -> PptValue:
    """Return the PPT value that is stored for a U representative, once it has been checked."""
    row = next((row for row in one_way_rows(reader, gpms) if row.origin == "verdicts"), None)
    try:
        return ppt_in_row(gpms, row) if row else NO_PPT_VALUE
    except UnsoundVerdict as problem:
        raise damaged_verdict(reader, gpms, problem) from None


def stored_both(reader: Reader, gpms: GpmSet) -> BothVerdicts | None:
    """Return the checked verdicts of a class that has a row of `verdicts`, and compute nothing."""
    if not (one_way := stored_verdict(reader, ONE_WAY, gpms)):
        return None
    if implies_two_way(gpms, one_way):
        two_way: ClassVerdict | None = decide_two_way(gpms, one_way)
    else:
        two_way = stored_verdict(reader, TWO_WAY, gpms)
    return BothVerdicts(gpms, one_way, two_way or ClassVerdict(TWO_WAY), stored_ppt(reader, gpms))


def claimed_verdicts(reader: Reader, gpms: GpmSet, row: Any) -> KnownAnswers:
    """Return the verdicts in a class's joined rows, once their columns are seen to agree."""
    if row.one_way is not None:
        check_columns(reader, gpms, row)
    if row.locc is not None:
        contradicts = row.one_way == "yes" and row.locc != "yes"
        if contradicts or not columns_agree(TWO_WAY, row.locc_method, row.locc, row.locc_exact):
            problem = f"the method {row.locc_method} does not give this two-way verdict"
            raise damaged_verdict(reader, gpms, problem)
    exact, locc_exact = (
        None if flag is None else bool(flag) for flag in (row.exact, row.locc_exact)
    )
    return KnownAnswers(row.one_way, exact, row.locc, locc_exact)


def check_columns(reader: Reader, gpms: GpmSet, row: Any, origin: str = "verdicts") -> None:
    """Refuse a row whose method does not give its verdict. Lists and lookups check only this."""
    if not columns_agree(ONE_WAY, row.method, row.one_way, row.exact):
        problem = f"the method {row.method} does not give this verdict"
        raise damaged_verdict(reader, gpms, problem, origin)


@lru_cache(maxsize=1024)
def _checkpoint_cache(path: Path, *row: Any) -> list[survey_rows.Checkpoint]:
    """Return the list that holds the checked checkpoints for this row of `indexed_families`."""
    return []


def stored_checkpoints(reader: Reader, d: int, n: int) -> list[survey_rows.Checkpoint]:
    """Return a family's checkpoints once they match their checksum, or none if it has no index."""
    if cache := _index_cache(reader, d, n):
        return cache[0] or _read_checkpoints(reader, *cache)
    return []


def _index_cache(reader: Reader, d: int, n: int) -> tuple[list[survey_rows.Checkpoint], Any] | None:
    row = survey_rows.index_row(reader, d, n)
    return (_checkpoint_cache(reader.path, *row), row) if row else None


def _read_checkpoints(
    reader: Reader, cache: list[survey_rows.Checkpoint], row: Any
) -> list[survey_rows.Checkpoint]:
    d, n = row[:2]
    found = reader.read(partial(survey_rows.checkpoints_of, d, n))
    if survey_rows.checksum(IndexedFamily(*row[:4]), found) != row[4]:
        problem, mending = "its checkpoints fail their checksum", f"build --d {d} --n {n} --index"
        raise damaged_result(reader.path, f"index of ({d}, {n})", problem, mending)
    cache[:] = found
    return cache


def stored_index(reader: Reader, d: int, n: int) -> IndexedFamily | None:
    """Return a family's counts, after reading its checkpoints again to check their checksum."""
    if not (cache := _index_cache(reader, d, n)):
        return None
    _read_checkpoints(reader, *cache)
    return IndexedFamily(*cache[1][:4])


def stored_indexes(reader: Reader) -> list[IndexedFamily]:
    """Return every indexed family, in order."""
    families = survey_rows.unchecked_indexes(reader)
    return [family for family in families if stored_checkpoints(reader, family.d, family.n)]


def census_problem(rows: Sequence[Any]) -> str | None:
    """Say what is wrong with the rows of `census_by_method`. A lost class would pass for a yes."""
    if not all(type(value) is int for value in rows[0][:8]):
        return "its tally holds something that is no number"
    census, indexed_count = survey_rows.census_in(rows[0][:8]), rows[0][8]
    kept = Counter[tuple[str, int]]()
    for *_, one_way, method, exact, count in rows:
        if count and not columns_agree(ONE_WAY, method, one_way, exact):
            return f"the method {method} does not give a verdict that it keeps"
        kept[one_way, exact] += count
    claimed = {
        ("yes", 0): census.numerical_count,
        ("no", 1): census.no_count,
        ("unknown", 0): census.unknown_count,
    }
    if kept != Counter(claimed):
        return "its tally does not match the classes that it keeps"
    total = census.yes_count + census.no_count + census.unknown_count
    if not total == census.u_class_count == indexed_count:
        return "its tally does not add up to the number of classes"
    return None


def stored_census(reader: Reader, d: int, n: int) -> Census | None:
    """Return a family's census, once its tally matches its index and the classes that it keeps."""
    if not (rows := reader.read(partial(survey_rows.census_by_method, d, n))):
        return None
    if problem := census_problem(rows):
        raise _damaged_census(reader, d, n, problem)
    return survey_rows.census_in(rows[0][:8])


def stored_censuses(reader: Reader, d: int | None = None) -> list[Census]:
    """Return every census, or those of one dimension, in order."""
    families = survey_rows.census_families(reader, d)
    return [census for family in families if (census := stored_census(reader, *family))]


def _evidence_problem(reader: Reader, d: Any, n: Any, text: Any, **columns: Any) -> str | None:
    """Say what is wrong with a class that a census or a threshold keeps, given its verdict."""
    gpms = well_formed(d, n, text)
    if not gpms or canonical(gpms).representative != gpms:
        return "its set is not a representative"
    row = SimpleNamespace(**columns, ppt_success=None)
    try:
        _checked(reader, ONE_WAY, gpms, row)
    except UnsoundVerdict as problem:
        return str(problem)
    return None


def kept_class_problem(reader: Reader, row: Any) -> str | None:
    """Say what is wrong with a row of `census_classes`."""
    if type(row.rank) is not int or row.label != str(Label(row.d, row.n, row.rank)):
        return f"it has rank {row.rank}"
    verdict = {name: row._mapping[name] for name in row._fields[5:]}
    return _evidence_problem(reader, row.d, row.n, row.u_representative, **verdict)


def threshold_in(row: Any) -> Threshold | None:
    """Return the record for a row of `thresholds`, or None if the row is malformed."""
    witness = well_formed(row.d, row.at_most, row.witness)
    if type(row.at_least) is not int or type(row.examined) is not int:
        return None
    if witness is None and (row.witness, row.at_most) != (None, None):
        return None
    label, method = row.witness_label, row.method
    return Threshold(
        row.d, row.at_least, row.at_most, witness, label, method, row.basis, row.examined, "catalog"
    )


def threshold_problem(reader: Reader, row: Any) -> str | None:
    """Say what is wrong with a row of `thresholds`. A damaged census raises its own error."""
    censuses = stored_censuses(reader, row.d)
    if not (found := threshold_in(row)):
        return "its bounds are not numbers, or its failing set is not a set of at_most states"
    if (problem := bounds_problem(found, censuses)) or not found.witness:
        return problem
    verdict = {"one_way": "no", "exact": 1, "method": row.method, "evidence": row.evidence}
    problem = _evidence_problem(reader, row.d, row.at_most, row.witness, **verdict, skipped=None)
    return problem and f"its failing set fails: {problem}"


def stored_threshold(reader: Reader, d: int) -> Threshold | None:
    """Return a threshold, once the censuses and the evidence behind its bounds are checked."""
    if not (row := reader.read(partial(survey_rows.threshold_row, d))):
        return None
    if problem := threshold_problem(reader, row):
        raise _damaged_threshold(reader, d, problem)
    found = threshold_in(row)
    return found and with_best_argument(found)


def stored_thresholds(reader: Reader) -> list[Threshold]:
    """Return every threshold, in order."""
    dimensions = survey_rows.threshold_dimensions(reader)
    return [found for d in dimensions if (found := stored_threshold(reader, d))]


def has_rank(
    reader: Reader, gpms: GpmSet, rank: int, earlier: tuple[int, str] | None = None
) -> bool:
    """Say whether a U representative has this rank.

    `earlier` is the rank and text of a class that is known to come before it. The count starts
    there if that is nearer than the checkpoint.
    """
    d, n = gpms.d, gpms.n
    known = survey_rows.checkpoint_before(reader, d, n, rank)
    if earlier and not (known and known[0] > earlier[0]):
        known = earlier
    start = well_formed(d, n, known[1]) if known else None
    if not uses_kernels(d, n):
        return start == gpms
    from catalog.generate.orderly import between

    first, codes = (known[0], codes_of(start)) if known and start else (1, (0,))
    return codes <= codes_of(gpms) and rank == first + len(between(d, n, codes, codes_of(gpms)))


def witness_label_problem(reader: Reader, row: Any) -> str | None:
    """Say what is wrong with the label in a row of `thresholds` that is otherwise sound."""
    gpms = well_formed(row.d, row.at_most, row.witness)
    if not (gpms and row.witness_label):
        return None
    label = Label.parse(row.witness_label)
    if label and label == Label(gpms.d, gpms.n, label.rank) and has_rank(reader, gpms, label.rank):
        return None
    return "its failing set has the wrong label"
