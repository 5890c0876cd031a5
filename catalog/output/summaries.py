"""Answers in words, for people rather than programs."""

from collections.abc import Iterator, Sequence
from textwrap import wrap

from catalog.algebra.gpm import GpmSet
from catalog.algebra.names import class_name
from catalog.formats.ranges import range_text
from catalog.locc.verdicts import Verdict, has_intervals, verdict_facts, whole_proof
from catalog.output.cells import Notation
from catalog.records import Census, Family, IndexedFamily, Lookup, marked_verdict
from catalog.system.shell import quoted

GRID_LIMIT = 16
_PROSE_WIDTH = 80
COVERAGE_COLUMNS = ("n", "labels for d", "rows for d", "members", "verdicts", "censuses")


def counted(count: int, noun: str) -> str:
    """Write a number and its noun.

    >>> counted(1, "class"), counted(52488, "set")
    ('1 class', '52,488 sets')
    """
    return f"{count:,} {noun}{'' if count == 1 else 'es' if noun.endswith('s') else 's'}"


def aligned(pairs: Sequence[tuple[str, object]]) -> Iterator[str]:
    """Yield indented lines with their values in one column."""
    width = max(len(key) for key, _ in pairs)
    return (f"  {key:{width}}  {value}" for key, value in pairs)


def verify_command(file_name: str) -> str:
    """Return the command that checks a certificate or a witness, ready to paste.

    >>> verify_command("no.json"), verify_command("-1.json")
    ('catalog verify no.json', 'catalog verify ./-1.json')
    """
    return f"catalog verify {quoted(f'./{file_name}' if file_name.startswith('-') else file_name)}"


def _headline(found: Lookup | Verdict, notation: Notation) -> str:
    least, name = found.u_representative, class_name(found.u_representative)
    where = f"class {found.u_label}" if found.u_label else f"the class of {notation.of(least)}"
    return (
        f"{notation.of(found.set)} with d = {found.d} is in {where}{f' ({name})' if name else ''}"
    )


def lookup_summary(
    found: Lookup, label_advice: str | None = None, notation: Notation = Notation.gpm
) -> Iterator[str]:
    """Yield the lines that give a set's class, its verdicts, its size, and whether it splits."""
    yield _headline(found, notation)
    yield ""
    count = found.clifford_class_count
    not_computed = "not computed; `distinguish` runs more methods"
    lines = [
        ("one-way LOCC", marked_verdict(found.one_way, found.exact) or not_computed),
        ("two-way LOCC", marked_verdict(found.locc, found.locc_exact) or not_computed),
        ("representative", notation.of(found.u_representative)),
        ("size", counted(found.u_size, "standard set")),
        ("splits", f"yes, into {count} Clifford classes" if count > 1 else "no"),
    ]
    if count > 1 or found.clifford_label:
        parts = [found.clifford_label]
        if count > 1:
            own = notation.of(found.clifford_representative)
            parts += [own, counted(found.clifford_size, "set")]
        lines.append(("Clifford class", "  ".join(filter(None, parts))))
    operators = "all Clifford" if found.all_clifford else "not all Clifford"
    invariants = f"a = {found.a}, b = {found.b}, m = {found.commutator_order}"
    lines += [
        ("local operators", operators),
        ("invariants", f"{invariants}, symmetries = {found.symmetries:,}"),
        ("source", found.source),
    ]
    if label_advice:
        lines.append(("label", f"none; {label_advice}"))
    yield from aligned(lines)


def detector_summary(
    gpms: GpmSet, differences: GpmSet, count: int, notation: Notation
) -> Iterator[str]:
    """Yield the lines that give a set's differences, and the number of its detectors."""
    found = f"{counted(differences.n, 'difference')} and {counted(count, 'detector')}"
    yield f"{notation.of(gpms)} with d = {gpms.d} has {found}."
    if differences.n:
        yield f"The differences are {notation.of(differences)}."
    yield ""


def verdict_summary(verdict: Verdict, notation: Notation = Notation.gpm) -> Iterator[str]:
    """Yield the lines that give both verdicts, how they were reached, and their proofs in words."""
    yield _headline(verdict, notation)
    one_way = marked_verdict(verdict.one_way, verdict.exact)
    yield f"one-way: {one_way}; two-way: {marked_verdict(verdict.locc, verdict.locc_exact)}"
    yield ""
    sources = f"one-way: {verdict.source}; two-way: {verdict.locc_source}"
    source = verdict.source if verdict.source == verdict.locc_source else sources
    facts = verdict_facts(verdict)
    if verdict.one_way != "yes" and not has_intervals(verdict):
        facts.append(("chance of success", "not computed; --success proves intervals for it"))
    yield from aligned([*facts, ("verdict source", source)])
    sections = whole_proof(verdict)
    for title, paragraphs in sections:
        yield ""
        if "no" in (verdict.one_way, verdict.locc):  # a yes has only its protocol
            yield f"{title}:"
        for depth, text in paragraphs:
            yield from _wrapped(text, "  " * (depth + 1))
    if any("certificate" in text for _, paragraphs in sections for _, text in paragraphs):
        yield ""
        yield "`--certificate FILE` writes the certificate."


def _wrapped(text: str, indent: str) -> Iterator[str]:
    unbroken = text.replace("k = ", "k\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}")
    lines = wrap(unbroken, max(_PROSE_WIDTH - len(indent), 1), break_on_hyphens=False)
    return (indent + line.replace("\N{NO-BREAK SPACE}", " ") for line in lines)


def grid(gpms: GpmSet) -> Iterator[str]:
    """Yield a drawing of the set, with the exponent of X across and that of Z upward."""
    d, present = gpms.d, set(gpms)
    width = len(str(d - 1))
    for t in reversed(range(d)):
        cells = " ".join(f"{'#' if (s, t) in present else '.':>{width}}" for s in range(d))
        yield f"  {'Z' if t == d - 1 else ' '} {t:{width}} {cells}"
    yield f"    {'':{width}} {' '.join(f'{s:{width}}' for s in range(d))} X"


def coverage(
    families: Sequence[Family], indexed: Sequence[IndexedFamily], censuses: Sequence[Census]
) -> list[tuple[str, ...]]:
    """Return the dimensions that a file covers for each n, with the n that agree on one row."""
    columns: list[Sequence[Family | IndexedFamily | Census]] = [
        [*families, *indexed],
        families,
        [family for family in families if family.members_stored],
        [family for family in families if family.verdicts_stored],
        censuses,
    ]
    rows: dict[tuple[str, ...], list[int]] = {}
    for n in sorted({family.n for family in columns[0]}):
        covered = (sorted({family.d for family in column if family.n == n}) for column in columns)
        rows.setdefault(tuple(range_text(each) or "none" for each in covered), []).append(n)
    return [(range_text(sizes), *dimensions) for dimensions, sizes in rows.items()]
