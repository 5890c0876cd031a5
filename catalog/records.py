"""What the catalogue answers with. A record's fields are the columns of a command's output."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, cast, get_args

from catalog.algebra.gpm import GpmSet
from catalog.compatibility import reads_old_pickles
from catalog.errors import InputError
from catalog.formats.markup import card_html
from catalog.version import __version__

Source = Literal["catalog", "computed"]
Basis = Literal["census", "counting", "triples", "five_states"]
Answer = Literal["yes", "no", "unknown"]


def checked_verdict(value: Any) -> Answer | None:
    """Return a verdict to filter by, or None for no filter. Refuse anything else."""
    if value is not None and not (isinstance(value, str) and value in get_args(Answer)):
        raise InputError(f"a verdict is yes, no or unknown, not {value!r:.40}")
    return cast(Answer | None, value)


def marked_verdict(answer: Answer | None, exact: bool | None) -> str | None:
    """Write a verdict for people, with a mark unless it is proved or is "unknown".

    >>> marked_verdict("yes", True), marked_verdict("yes", False), marked_verdict("unknown", False)
    ('yes', 'yes (numerical)', 'unknown')
    """
    if answer != "yes" or exact:  # a "no" is always proved
        return answer
    return "yes (maybe numerical)" if exact is None else "yes (numerical)"


def marked_success(
    success: float | None, one_way: Answer | None, exact: bool | None
) -> float | str | None:
    """Return a PPT success, with a mark if it is a 1 that rests on a numerical yes."""
    return "1 (numerical)" if one_way == "yes" and not exact else success


def citation(label: str | None, representative: GpmSet, answers: Any) -> str:
    """Return the sentences by which to cite a class, given a record with both of its answers."""

    def cited(answer: Answer | None, exact: bool | None) -> str:
        return f"{marked_verdict(answer, exact) or 'not computed'}{' (proved)' if exact else ''}"

    elements = ", ".join(map(str, representative))
    return (
        f"{f'Class {label} of' if label else 'The class in'} gpm-catalog {__version__}, with "
        f"representative {{{elements}}} in dimension {representative.d}. One-way LOCC: "
        f"{cited(answers.one_way, answers.exact)}. Two-way LOCC: "
        f"{cited(answers.locc, answers.locc_exact)}."
    )


LAST_COLUMN = {"last": True}
"""Marks a field whose column goes after its record's properties, and after a row's `id`. That
keeps those columns where users' scripts expect them."""


@reads_old_pickles
@dataclass(frozen=True, slots=True)
class Lookup:
    """The U class and the Clifford class of a set. A label is None if the family has none."""

    d: int
    n: int
    set: GpmSet
    source: Source
    """Whether the class has a row. A verdict's `source` is about the verdict, so it may differ."""
    u_label: str | None
    u_representative: GpmSet
    u_size: int
    clifford_label: str | None
    clifford_representative: GpmSet
    clifford_size: int
    clifford_class_count: int
    name: str | None
    """What a paper calls the U class's representative."""
    a: int
    b: int
    commutator_order: int
    twists: int
    symmetries: int
    all_clifford: bool
    """Whether Clifford operators realise every local Clifford operator on the set as given."""
    one_way: Answer | None
    """The verdict on one-way LOCC if it is stored or an integer method settles it, else None."""
    ppt_success: float | None
    """The best PPT success probability. After a yes it is 1, and is proved only if the yes is."""
    exact: bool | None = None
    """Whether `one_way` is proved: false for a numerical yes or unknown; None if not computed."""
    locc: Answer | None = None
    """The verdict on LOCC in any number of rounds, if stored or settled by an integer method."""
    locc_exact: bool | None = None
    """Whether `locc` is proved."""

    def _repr_html_(self) -> str:
        facts = {
            "U class": self.u_label,
            "name": self.name,
            "representative": self.u_representative,
            "size": f"{self.u_size:,}",
            "Clifford classes": self.clifford_class_count,
            "one-way LOCC": marked_verdict(self.one_way, self.exact) or "not computed",
            "two-way LOCC": marked_verdict(self.locc, self.locc_exact) or "not computed",
        }
        return card_html(self.set, facts.items())


@reads_old_pickles
@dataclass(frozen=True, slots=True)
class ClassRecord:
    """A U class or a Clifford class in the list of its family."""

    d: int
    n: int
    label: str
    representative: GpmSet
    size: int
    clifford_class_count: int
    """The number of Clifford classes in the U class."""
    symmetries: int
    name: str | None
    source: Source
    one_way: Answer | None = None
    """The verdict on one-way LOCC, or None if it has not been computed."""
    exact: bool | None = None
    """Whether `one_way` is proved, as in `Lookup`."""
    locc: Answer | None = None
    """The verdict on LOCC in any number of rounds, or None if it has not been computed."""
    locc_exact: bool | None = None
    """Whether `locc` is proved."""


@dataclass(frozen=True, slots=True)
class Family:
    """A (d, n) whose classes are all stored."""

    d: int
    n: int
    u_class_count: int
    clifford_class_count: int
    members_stored: bool
    verdicts_stored: bool
    """Whether every U class has a verdict."""


@dataclass(frozen=True, slots=True)
class IndexedFamily:
    """A (d, n) whose classes have labels, though they may have no rows."""

    d: int
    n: int
    u_class_count: int
    clifford_class_count: int


@dataclass(frozen=True, slots=True)
class Census:
    """How many U classes of a family have each verdict on one-way LOCC."""

    d: int
    n: int
    u_class_count: int
    yes_count: int
    numerical_count: int
    """Those of the yeses that are not proved."""
    no_count: int
    unknown_count: int
    thorough: bool
    """Whether the slow methods were run too."""
    source: Source


@dataclass(frozen=True, slots=True)
class Threshold:
    """Bounds on the least number of Bell states that one-way LOCC can fail to distinguish."""

    d: int
    at_least: int
    """Every set of fewer states is proved distinguishable."""
    at_most: int | None
    witness: GpmSet | None
    """The failing set, if one is known: `at_most` states that are proved not distinguishable."""
    witness_label: str | None
    """The failing set's label. None if the set came from a search outside its family's order."""
    method: str | None
    """The method that proves the failing set's "no"."""
    basis: Basis
    """What `at_least` rests on: a census, a count, or the theorem on three or on five states."""
    examined: int
    """No family with a larger n was searched for a failing set."""
    source: Source


@dataclass(frozen=True, slots=True)
class Built:
    """What a build left in the file: a family, or the one U class that has a `representative`."""

    d: int
    n: int
    representative: GpmSet | None
    u_class_count: int
    clifford_class_count: int
    set_count: int
    """The number of standard sets in these classes."""
    members_stored: bool
    changed: bool
    """False if all of it was there already."""


@dataclass(frozen=True, slots=True)
class Info:
    """A catalogue file and how much it holds."""

    path: Path
    format_version: str
    bytes: int
    family_count: int
    u_class_count: int
    clifford_class_count: int
    member_count: int
    verdict_count: int


@dataclass(frozen=True, slots=True)
class Count:
    """The numbers of classes in a family."""

    d: int
    n: int
    u_class_count: int | None
    """None if it is not known. It is then at most the number of Clifford classes."""
    clifford_class_count: int
    method: Literal["burnside", "enumeration"]


@dataclass(frozen=True, slots=True)
class Check:
    """The result of one named check of a file."""

    check: str
    passed: bool
    fault_count: int
    labels: str | None
    """Those of the first twenty faults: a class, a family such as 6.4, a name, or `file`."""
    detail: str | None
    """What is wrong with the first."""


@reads_old_pickles
@dataclass(frozen=True, slots=True)
class FileRow:
    """One answer for a row of a file, or the reason why the row has none."""

    line: int
    id: str | None
    """The row's `id` field, if the file has one."""
    lookup: Lookup | None
    error: str | None
    one_of_several: bool = False
    """Whether the row has no d, and so has an answer for each of several dimensions."""


@reads_old_pickles
@dataclass(frozen=True, slots=True)
class Group:
    """The rows of a file that are in one U class."""

    d: int
    n: int
    u_label: str | None
    u_representative: GpmSet
    name: str | None
    one_way: Answer | None
    count: int
    ids: list[str]
    """Each row's id, or its line number if it has none."""
    lines: list[int]
    exact: bool | None = None
    """Whether `one_way` is proved, as in `Lookup`."""
    locc: Answer | None = None
    """The verdict on LOCC in any number of rounds, or None if it has not been computed."""
    locc_exact: bool | None = None
    """Whether `locc` is proved."""


@dataclass(frozen=True, slots=True)
class QueryResult:
    """The names of a query's columns, and its rows as they come."""

    columns: list[str]
    rows: Iterator[tuple[Any, ...]]

    def _repr_html_(self) -> str | None:
        return getattr(self.rows, "_repr_html_", lambda: None)()
