"""Named checks of a catalogue file. Each yields what it finds wrong, and trusts no stored value.

Classes are recomputed by the plain-integer search. For what the kernels generated, that is a
second method. For what the search itself generated it is not; docs/building.md says which.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache, partial
from itertools import islice, zip_longest
from typing import Any

from catalog.algebra.canonical import canonical
from catalog.algebra.classes import describe, standard_set_count
from catalog.algebra.gpm import GpmSet, differences, stored_set, trusted_set, well_formed
from catalog.algebra.labels import Label, family_label
from catalog.algebra.names import NAMED_SETS
from catalog.errors import CatalogError, InputError, LockedError
from catalog.generate.burnside import clifford_class_count
from catalog.locc.methods import ONE_WAY, TWO_WAY
from catalog.locc.stored import UnsoundVerdict
from catalog.progress import Progress
from catalog.query.stored_results import checked_row
from catalog.records import Check
from catalog.store import audit_rows
from catalog.store.class_rows import stored_u_class, totals
from catalog.store.failures import SurroundingsError
from catalog.store.migrate import definitions, expected_definitions
from catalog.store.reader import Reader
from catalog.store.verdict_rows import verdict_row
from catalog.verify import structure_checks, survey_checks
from catalog.verify.audit import Audit, Fault

MAX_NAMED = 20


def _name(row: Any) -> str:
    return str(row.label or f"{row.representative} (d = {row.d})")


def _integrity(audit: Audit) -> Iterator[Fault]:
    """SQLite finds every page sound, and the tables, indexes and views are the migrations'."""
    yield from (("file", problem) for problem in audit_rows.integrity_problems(audit.reader))
    present = audit.reader.read(definitions)
    for name, statement in expected_definitions(audit.reader.version()).items():
        if present.get(name) != statement:
            yield name, "it is missing" if name not in present else "its definition has changed"


def _foreign_keys(audit: Audit) -> Iterator[Fault]:
    """Every row's class, or family, is stored."""
    for table, label, owner in audit_rows.broken_references(audit.reader):
        yield str(label or owner[0]), f"{table} refers to the missing {owner}"


def _sizes(audit: Audit) -> Iterator[Fault]:
    """The sizes of each family's classes add up to C(d^2 - 1, n - 1)."""
    for family in audit.families():
        d, n = family.d, family.n
        sets = audit.reader.read(partial(totals, d=d, n=n)).sets
        if sets != standard_set_count(d, n):
            yield family_label(d, n), f"its sizes add up to {sets}, not {standard_set_count(d, n)}"


def _counts(audit: Audit) -> Iterator[Fault]:
    """Each family's counts match its rows and, where that reaches, Burnside's lemma."""
    for family in audit.families():
        d, n = family.d, family.n
        label, rows = family_label(d, n), audit_rows.class_counts(audit.reader, d, n)
        if rows != [family.u_class_count, family.clifford_class_count]:
            yield label, f"it has {rows[0]} U and {rows[1]} Clifford rows, against its counts"
        elif (expected := clifford_class_count(d, n)) not in (None, rows[1]):
            yield label, f"it has {rows[1]} Clifford classes; Burnside's lemma gives {expected}"


def _representatives(audit: Audit) -> Iterator[Fault]:
    """Each U representative is least, with the right numbers and the right Clifford classes."""
    for row in audit.rows("u_classes"):
        gpms = well_formed(row.d, row.n, row.representative)
        if not gpms:
            yield _name(row), "its representative is malformed"
            continue
        representatives, facts = describe(gpms)
        if representatives[0] != gpms:
            yield _name(row), f"{gpms} is not least; {representatives[0]} is"
        elif wrong := [key for key, value in facts._asdict().items() if row._mapping[key] != value]:
            yield _name(row), f"its {wrong[0]} should be {getattr(facts, wrong[0])}"
        else:
            label = Label.parse(row.label)
            numbers = facts.clifford_size, facts.clifford_symmetries
            expected = [
                (row.n, row.rank, j, label and str(label.clifford_label(j)), str(found), *numbers)
                for j, found in enumerate(representatives, 1)
            ]
            stored = audit_rows.clifford_classes_inside(audit.reader, row.d, row.representative)
            for mine, right in zip_longest(stored, expected):
                if mine != right:
                    yield str((right or mine)[3] or _name(row)), "this Clifford class is wrong"


def _ranks(audit: Audit) -> Iterator[Fault]:
    """Ranks count from 1 in the order of the representatives, and labels spell them."""
    for family in audit.families():
        d, n, last, previous = family.d, family.n, 0, None
        for rank, label, written in audit_rows.ranked_classes(audit.reader, d, n):
            gpms = well_formed(d, n, written)
            if (rank, label) != (last + 1, str(Label(d, n, rank))):
                yield str(label), f"it has rank {rank}, after rank {last}"
            elif gpms and previous and gpms.elements <= previous.elements:
                yield label, f"{gpms} should come before {previous}"
            last, previous = rank, gpms
    for row in audit_rows.wrongly_ranked_classes(audit.reader):
        yield _name(row), "a class has a rank exactly when its family is stored"


def _least_translate(gpms: GpmSet) -> GpmSet:
    return trusted_set(gpms.d, min(sorted(differences(gpms, origin, gpms.d)) for origin in gpms))


def _members(audit: Audit) -> Iterator[Fault]:
    """Each stored set lies in its class, and a class has all its members or none."""
    # A class holds each set's translates, so one search serves up to n rows.
    representative_of = lru_cache(1 << 16)(lambda gpms: canonical(gpms, "clifford").representative)
    for row in audit.rows("gpm_sets"):
        gpms = well_formed(row.d, row.n, row.elements)
        standard = gpms is not None and gpms.elements[0] == (0, 0)
        found = representative_of(_least_translate(gpms)) if gpms and standard else None
        if str(found) != row.clifford_representative:
            label = audit.label_of("clifford_classes", row.d, row.clifford_representative)
            yield label, f"{row.elements} is not one of its standard sets"
    for row in audit_rows.miscounted_classes(audit.reader):
        yield _name(row), "its stored members do not match its size and members_stored"
    for d, n in audit_rows.wrongly_flagged_families(audit.reader):
        yield family_label(d, n), "its members_stored disagrees with its classes"


def _names(audit: Audit) -> Iterator[Fault]:
    """Each named set is the published one, and points at its own class."""
    present = audit_rows.stored_names(audit.reader)
    for name, published in NAMED_SETS.items():
        if name not in present and stored_u_class(
            audit.reader, canonical(published).representative
        ):
            yield name, "its class is stored, but it is not"
    for row in audit.rows("named_sets"):
        gpms = well_formed(row.d, row.n, row.elements)
        if not gpms or NAMED_SETS.get(row.name, gpms) != gpms:
            yield str(row.name), f"{row.elements} is not the published set"
        elif str(canonical(gpms).representative) != row.u_representative:
            label = audit.label_of("u_classes", row.d, row.u_representative)
            yield str(row.name), f"it is not in {label}"


def _verdicts(audit: Audit) -> Iterator[Fault]:
    """Each verdict's evidence checks, and its PPT probability is consistent with it."""
    for row in audit.rows("verdicts"):
        try:
            checked_row(audit.reader, ONE_WAY, row)
        except UnsoundVerdict as problem:
            yield audit.label_of("u_classes", row.d, row.u_representative), str(problem)


def _locc_verdicts(audit: Audit) -> Iterator[Fault]:
    """Each two-way verdict's evidence checks, and does not contradict the one-way verdict."""
    for row in audit.rows("locc_verdicts"):
        try:
            checked_row(audit.reader, TWO_WAY, row)
            one_way = verdict_row(audit.reader, stored_set(row.d, row.u_representative))
            if row.locc != "yes" and one_way and one_way.one_way == "yes":
                raise UnsoundVerdict(f"it is a one-way yes, and a two-way {row.locc}")
        except UnsoundVerdict as problem:
            yield audit.label_of("u_classes", row.d, row.u_representative), str(problem)


CHECKS: dict[str, Callable[[Audit], Iterator[Fault]]] = {
    "integrity": _integrity,
    "foreign_keys": _foreign_keys,
    "sizes": _sizes,
    "counts": _counts,
    "representatives": _representatives,
    "ranks": _ranks,
    "members": _members,
    "names": _names,
    "verdicts": _verdicts,
    "locc_verdicts": _locc_verdicts,
    "index": survey_checks.indexes,
    "censuses": survey_checks.censuses,
    "thresholds": survey_checks.threshold_rows,
    "structure": structure_checks.structures,
    "success": structure_checks.chances,
}


def _surviving(faults: Iterator[Fault]) -> Iterator[Fault]:
    """A file too broken for a check to finish fails that check."""
    try:
        yield from faults
    except (LockedError, SurroundingsError):
        raise
    except CatalogError as error:
        yield "file", str(error)


def verify(
    reader: Reader, names: Iterable[str] | None, intervals: int | None, progress: Progress
) -> list[Check]:
    """Run the named checks, or all of them."""
    chosen = list(CHECKS if names is None else [names] if isinstance(names, str) else names)
    for name in chosen:
        if name not in CHECKS:
            raise InputError(f"no check is named {name!r:.40}; there are {', '.join(CHECKS)}")
    reader.version()
    results = []
    for name in chosen:
        faults = _surviving(CHECKS[name](Audit(reader, progress, f"checking {name}", intervals)))
        first = list(islice(faults, MAX_NAMED))
        count = len(first) + sum(1 for _ in faults)
        labels = "; ".join(dict.fromkeys(label for label, _ in first)) or None
        detail = ": ".join(first[0]) if first else None
        results.append(Check(name, not count, count, labels, detail))
    return results
