"""From a set, a label, a name or a file of them to classes: stored, or else computed."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeVar

from catalog.algebra.canonical import both_classes
from catalog.algebra.classes import describe
from catalog.algebra.gpm import GpmSet, checked_dimension, checked_family
from catalog.algebra.invariants import set_invariants
from catalog.algebra.labels import Label
from catalog.algebra.names import NAMED_SETS, class_name
from catalog.errors import InputError, NoSuchClassError
from catalog.formats.files.entries import Entry, dimension, refuse_undecoded
from catalog.formats.inputs import SetLike, parse_set, repeatable
from catalog.formats.ranges import range_text
from catalog.formats.references import KEEP_AS_TEXT, could_be_date, is_reference, name_in
from catalog.formats.text import read
from catalog.progress import notes
from catalog.query.family_view import FileView
from catalog.records import FileRow, Lookup
from catalog.store import class_rows
from catalog.store.reader import Reader

Result = TypeVar("Result")

MAX_DIMENSIONS = 10


def resolve(file: FileView, gpms: SetLike, d: int | None) -> GpmSet:
    """Return the set that is written out, or that a label or a name stands for."""
    if not isinstance(gpms, str):
        return parse_set(gpms, d)
    if label := Label.parse(gpms):
        try:
            found = _labelled(file, label)
        except NoSuchClassError as error:
            if not could_be_date(label):
                raise
            hint = f"If a spreadsheet made this date out of another label, {KEEP_AS_TEXT}"
            raise NoSuchClassError(f"{error}. {hint}") from None
    elif name := name_in(gpms):
        found = _named(name)
    else:
        return parse_set(gpms, d)
    if d is not None and checked_dimension(d) != found.d:
        raise InputError(f"{gpms.strip()} is a set with d = {found.d}, not {d}")
    return found


def _labelled(file: FileView, label: Label) -> GpmSet:
    """Return the representative that a label stands for."""
    d, n, rank, clifford_rank = label
    missing = f"no class has the label {label}"
    try:
        family = file.family(*checked_family(d, n))
    except InputError as error:
        raise NoSuchClassError(f"{missing}; {error}") from None
    if (count := family.count) is None:
        advice = family.how_to_label()
        raise NoSuchClassError(f"{file.reader.path} has no labels for {label}; {advice}")
    if not 1 <= rank <= count:
        raise NoSuchClassError(f"{missing}; ({d}, {n}) has {count:,} U classes")
    if clifford_rank is None:
        return family.at(rank)
    inside, _ = describe(family.at(rank))
    if not 1 <= clifford_rank <= len(inside):
        raise NoSuchClassError(f"{missing}; {label.u_label} has {len(inside)} Clifford classes")
    return inside[clifford_rank - 1]


def _named(name: str) -> GpmSet:
    if name not in NAMED_SETS:
        raise NoSuchClassError(f"no set is named {name}; the names are S1 to S{len(NAMED_SETS)}")
    return NAMED_SETS[name]


def lookup(file: FileView, gpms: GpmSet) -> Lookup:
    """Classify a set, and add the label and the verdict that its family has for it."""
    u, clifford = both_classes(gpms)
    invariants, clifford_count = u.invariants, u.size // clifford.size
    on_elements = invariants if gpms.elements[0] == (0, 0) else set_invariants(gpms, "uc")
    family = file.family(gpms.d, gpms.n)
    row = family.row(clifford.representative)
    label = family.label(u.representative, clifford.representative, clifford_count)
    verdict = family.answers.known(u.representative, row)
    return Lookup(
        d=gpms.d,
        n=gpms.n,
        set=gpms,
        source="catalog" if row else "computed",
        u_label=str(label.u_label) if label else None,
        u_representative=u.representative,
        u_size=u.size,
        clifford_label=str(label) if label else None,
        clifford_representative=clifford.representative,
        clifford_size=clifford.size,
        clifford_class_count=clifford_count,
        name=class_name(u.representative),
        a=invariants.a,
        b=invariants.b,
        commutator_order=invariants.commutator_order,
        twists=invariants.twists,
        symmetries=u.symmetries,
        all_clifford=on_elements.twists == 1,
        one_way=verdict.one_way,
        ppt_success=1.0 if verdict.one_way == "yes" else row.ppt_success if row else None,
        exact=verdict.exact,
        locc=verdict.locc,
        locc_exact=verdict.locc_exact,
    )


def in_each_dimension(dimensions: Sequence[int], answer: Callable[[int], Result]) -> list[Result]:
    """Return the answers for the dimensions in which the input is valid, and note the others."""
    found, problems = [], {}
    for d in dimensions:
        try:
            found.append(answer(d))
        except InputError as problem:
            problems[d] = problem
    if problems and not found:
        raise problems[min(problems)]
    if problems:
        cause = str(problems[min(problems)]).partition(" (character ")[0]
        notes.info("Leaving out d = %s: %s.", range_text(sorted(problems)), cause)
    return found


def lookup_dimensions(file: FileView, text: SetLike, dimensions: Sequence[int]) -> list[Lookup]:
    """Return the classes in these dimensions, or the smallest catalogued above every exponent."""
    if dimensions:
        given = repeatable(text)
        return in_each_dimension(dimensions, lambda d: lookup(file, resolve(file, given, d)))
    if not isinstance(text, str):
        raise InputError(f"only text can be read without a dimension, not {type(text).__name__}")
    if is_reference(text):
        return [lookup(file, resolve(file, text, None))]
    written = read(text)
    found: list[Lookup] = []
    problem = None
    for d in class_rows.dimensions_above(
        file.reader, written.largest_exponent, len(written.elements)
    ):
        try:
            written.check_unambiguous(d)
        except InputError as error:
            raise InputError(f"{error}, or choose another dimension with --d") from None
        try:
            gpms = written.reduced(d)
        except InputError as error:  # Z and Z^-1 are one element at d = 2, and Y is only there
            problem = problem or error
            continue
        found.append(lookup(file, gpms))
        if len(found) == MAX_DIMENSIONS:
            break
    if found:
        return found
    cause = problem or (
        f"no catalogued dimension has n = {len(written.elements)} and exceeds the exponent "
        f"{written.largest_exponent}"
    )
    raise InputError(f"{cause}; choose the dimension with --d")


_ONE_TO_A_ROW = (
    "Each row is its own set, and lines %d and %d have one element each. To ask about elements "
    "together, write them in one row, as in I,Z,X."
)


def _answers(file: FileView, entry: Entry, defaults: Sequence[int]) -> list[Lookup]:
    if entry.error:
        raise InputError(entry.error)
    refuse_undecoded(entry)
    is_text = isinstance(entry.set, str)
    if entry.set is None or (is_text and not entry.set):
        raise InputError("the set is missing")
    if (d := dimension(entry.d)) is not None:
        return [lookup(file, resolve(file, entry.set, d))]
    if is_text and is_reference(entry.set):
        defaults = ()
    if is_text or defaults:
        return lookup_dimensions(file, entry.set, defaults)
    return [lookup(file, resolve(file, entry.set, None))]


def _noting_columns(rows: Iterable[FileRow]) -> Iterator[FileRow]:
    """Pass the rows on, with one note if they look like a set that is written down a column."""
    last: FileRow | None = None
    is_noted = False
    for row in rows:
        if row.lookup and not is_noted:
            if last and last.line != row.line and row.lookup.n == 1:
                notes.info(_ONE_TO_A_ROW, last.line, row.line)
                is_noted = True
            last = row if row.lookup.n == 1 else None
        yield row


def lookup_entries(
    reader: Reader, entries: Iterable[Entry], defaults: Sequence[int]
) -> Iterator[FileRow]:
    """Yield each entry's answers, or its error. A row's own d comes before the given ones."""
    yield from _noting_columns(_file_rows(FileView(reader), entries, defaults))


def _file_rows(
    file: FileView, entries: Iterable[Entry], defaults: Sequence[int]
) -> Iterator[FileRow]:
    for entry in entries:
        name = None if entry.id is None else str(entry.id)
        try:
            answers = _answers(file, entry, defaults)
        except InputError as error:
            yield FileRow(entry.line, name, None, str(error))
        else:
            several = len(answers) > 1 and not defaults
            yield from (FileRow(entry.line, name, found, None, several) for found in answers)
