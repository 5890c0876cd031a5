"""A family's pages, its tally and its download. None of them decides a class that is not stored."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count, islice
from typing import Self
from urllib.parse import urlencode

from catalog.algebra.gpm import checked_family
from catalog.algebra.labels import rank_in
from catalog.generate.burnside import burnside_seconds
from catalog.generate.estimates import MAX_LISTED, enumeration_seconds, estimated_classes
from catalog.locc.limits import Effort
from catalog.locc.subgroups import detector
from catalog.output.tables import Format
from catalog.query.family_view import FamilyView
from catalog.records import Answer, Census, ClassRecord, checked_verdict
from catalog.store.class_rows import stored_families
from catalog.web.exports import records_text
from catalog.web.page_types import (
    MAX_PAGE_N,
    Download,
    Page,
    Query,
    TooMuchWork,
    too_much,
    visitor_command,
)
from catalog.web.served import ServedFile
from catalog.web.tallies import Tally, census_tally, stored_tallies

PAGE_SIZE = 48
MAX_BATCHES = 16
"""How many of the generator's tasks a family's page may search for classes that pass its filter."""
MAX_UNLABELLED_RANK = 250_000
"""A family with no labels is generated from its first class on, so this bounds the work."""
MAX_ESTIMATED_SECONDS = 3
MAX_DOWNLOADED = 100_000
MAX_COUNTED = 20_000
"""A filter's matches are counted, and paged both ways, if at most so many classes are read."""

_FLAGS, _OFF = ("split", "minimal", "no_detector"), ("", "0", "false", "no", "off")
_SEARCH = "Finding these classes takes more work than a page may do"

VerdictCounts = dict[str, Tally]
"""A family's tallies for `one_way` and for `locc`."""


@dataclass(frozen=True)
class Selection:
    """The classes of a family that a request asks for."""

    d: int
    n: int
    start: int
    one_way: Answer | None
    locc: Answer | None
    split: bool
    minimal: bool
    no_detector: bool

    @classmethod
    def of(cls, query: Query) -> Self:
        """Read a request, and refuse bad input."""
        d, n = checked_family(query.number("d"), query.number("n"))
        one_way, locc = (checked_verdict(query.text(name) or None) for name in ("one_way", "locc"))
        flags = (query.text(name).lower() not in _OFF for name in _FLAGS)
        return cls(d, n, query.number("start", "1"), one_way, locc, *flags)

    @property
    def filters(self) -> dict[str, object]:
        """The filters that are in use, as an address has them."""
        values = {"one_way": self.one_way, "locc": self.locc}
        flags = {name: int(getattr(self, name)) for name in _FLAGS}
        return {name: value for name, value in (values | flags).items() if value}

    @property
    def is_filtered(self) -> bool:
        return bool(self.filters)

    def command(self, *more: str) -> str:
        """Return the command that lists the same classes."""
        options: list[object] = ["--d", self.d, "--n", self.n]
        options += ["--start", self.start] if self.start > 1 else []
        options += ["--one-way", self.one_way] if self.one_way else []
        options += ["--locc", self.locc] if self.locc else []
        options += [f"--{name}" for name in ("split", "minimal") if getattr(self, name)]
        if self.no_detector:  # the command has no such filter, so it shows the count
            options += ["--columns", "label,representative,one_way,locc,detector_count"]
        return visitor_command("classes", *options, *more)

    def address(self, ending: str = "", start: int | None = None) -> str:
        """Return the address of the same selection in a format, or from a rank on."""
        given = urlencode(self.filters | ({"start": start} if start else {}))
        return f"/family/{self.d}/{self.n}{ending and '.'}{ending}{given and '?'}{given}"


def _is_slow_to_start(d: int, n: int) -> bool:
    """Say whether the generator's first task is long. For triples it is most of the family."""
    return n == 3 and enumeration_seconds(d, n) > MAX_ESTIMATED_SECONDS


def family_url(d: int, n: int, rank: int | None) -> str | None:
    """Return the address of a family near a rank, or None if its page would be refused."""
    if not rank and (estimated_classes(d, n) > MAX_LISTED or _is_slow_to_start(d, n)):
        return None
    return f"/family/{d}/{n}" + (f"?start={rank}" if rank and rank > PAGE_SIZE else "")


def _verdict_counts(view: FamilyView, census: Census) -> VerdictCounts:
    """Count the verdicts in the rows, or else those that the census has or implies."""
    d, n, total = view.d, view.n, census.u_class_count
    has_rows = any(family.verdicts_stored for family in stored_families(view.reader, d=d, n=n))
    if has_rows:
        stored = stored_tallies(view.reader, [(d, n)])
        return {"one_way": stored.one_way, "locc": stored.locc}
    one_way = census_tally(census)
    yes, numerical = one_way["yes"], one_way["numerical"]
    locc = Tally(
        {"yes": yes, "numerical": numerical, "no" if n > d else None: total - yes - numerical}
    )
    return {"one_way": one_way, "locc": locc}


def _tally(served: ServedFile, d: int, n: int) -> VerdictCounts:
    """Return the stored tally, which is empty if the file has none."""

    def read() -> VerdictCounts:
        view = served.family(d, n)
        if not (census := view.census(Effort.DEFAULT)):
            return {}
        return _verdict_counts(view, census)

    return served.cached(("tally", d, n), read)


def _filters(served: ServedFile, d: int, n: int) -> list[str]:
    """Return the filters on verdicts that a family can take without running any method."""

    def read() -> list[str]:
        view, tally = served.family(d, n), _tally(served, d, n)
        if not view.has_one_way_verdicts():
            return []
        two_way = view.has_every_verdict() and not (tally and tally["locc"][None])
        below = n <= 2 or n > d + 1 or view.below.has_one_way_verdicts()
        return ["one_way", *["locc"] * two_way, *["minimal"] * below]

    return served.cached(("filters", d, n), read)


def _refuse_costly(served: ServedFile, wanted: Selection, total: int | None) -> None:
    """Refuse, from what is stored and from estimates, before anything is generated."""
    d, n, command = wanted.d, wanted.n, wanted.command()
    if n > MAX_PAGE_N:
        raise too_much(f"A page takes at most {MAX_PAGE_N} elements", command)
    needed = wanted.filters.keys() & {"one_way", "locc", "minimal"}
    if needed and not needed.issubset(_filters(served, d, n)):
        raise too_much("Deciding this family takes more work than a page may do", command)
    if total is None and estimated_classes(d, n) <= MAX_LISTED:  # `classes` refuses the others
        counting = wanted.split and burnside_seconds(d) > MAX_ESTIMATED_SECONDS
        if wanted.start > MAX_UNLABELLED_RANK or _is_slow_to_start(d, n) or counting:
            raise too_much(_SEARCH, command)


def _records(
    served: ServedFile, query: Query, wanted: Selection, limit: int, max_batches: int | None
) -> Iterator[ClassRecord]:
    """Yield the selected classes, and raise TooMuchWork at the limit on time or on tasks."""
    batches = count()

    def check(*_: object) -> None:
        if query.is_late() or (max_batches and next(batches) > max_batches):
            raise too_much(_SEARCH, wanted.command())

    def is_kept(record: ClassRecord) -> bool:
        if query.is_late():
            raise too_much(_SEARCH, wanted.command())
        return not (wanted.no_detector and detector(record.representative))

    how = {name: value for name, value in vars(wanted).items() if name != "no_detector"}
    most = None if wanted.no_detector else limit
    return islice(filter(is_kept, served.library.classes(**how, limit=most, progress=check)), limit)


def _matching_ranks(served: ServedFile, query: Query, wanted: Selection) -> list[int] | None:
    """Return the ranks of all the classes that pass the filters, if few need to be looked at."""
    d, n, tally = wanted.d, wanted.n, _tally(served, wanted.d, wanted.n)
    looked_at = served.family(d, n).count
    if tally and (wanted.minimal or {wanted.one_way, wanted.locc} & {"no", "unknown"}):
        looked_at = tally["one_way"].total() - tally["one_way"]["yes"]
    if not wanted.is_filtered or looked_at is None or looked_at > MAX_COUNTED:
        return None
    whole = replace(wanted, start=1)

    def read() -> list[int]:
        return [rank_in(r.label) for r in _records(served, query, whole, MAX_COUNTED, None)]

    return served.cached(("ranks", whole), read)


def _matching_count(wanted: Selection, tally: VerdictCounts) -> int | None:
    """Return how many classes pass a single filter on verdicts, if the tally says."""
    if len(wanted.filters) != 1 or (name := next(iter(wanted.filters))) not in tally:
        return None
    verdict = getattr(wanted, name)
    return tally[name][verdict] + (tally[name]["numerical"] if verdict == "yes" else 0)


def _fits_download(wanted: Selection, total: int | None, tally: VerdictCounts) -> bool:
    """Say whether the selection is known to be small enough to download."""
    sizes = [total - wanted.start + 1] if total else []
    for name, counts in tally.items():
        if verdict := getattr(wanted, name):
            sizes.append(counts[verdict] + (counts["numerical"] if verdict == "yes" else 0))
    if tally and wanted.minimal:
        sizes.append(tally["one_way"]["no"])
    return any(size <= MAX_DOWNLOADED for size in sizes)


def family_download(served: ServedFile, query: Query) -> Download:
    """Every selected class, as `catalog classes` writes it; or a refusal, but never a part."""
    wanted = Selection.of(query)
    d, n, style = wanted.d, wanted.n, Format(query.ending)
    total = served.family(d, n).count
    _refuse_costly(served, wanted, total)
    reason = f"A download has at most {MAX_DOWNLOADED:,} classes"
    refusal = too_much(reason, wanted.command("--format", style))
    if not (_fits_download(wanted, total, _tally(served, d, n)) or (total and wanted.split)):
        raise refusal
    records = list(_records(served, query, wanted, MAX_DOWNLOADED + 1, None))
    if len(records) > MAX_DOWNLOADED:
        raise refusal
    return Download(f"family-{d}-{n}.{style}", records_text(records, ClassRecord, style))


def family(served: ServedFile, query: Query) -> Page:
    """A page of a family's classes, from a rank on."""
    wanted = Selection.of(query)
    d, n, start = wanted.d, wanted.n, wanted.start
    total = served.family(d, n).count if n <= MAX_PAGE_N else None
    _refuse_costly(served, wanted, total)
    ranks = _matching_ranks(served, query, wanted)
    records: list[ClassRecord] = []
    unfinished = None
    try:
        batches = MAX_BATCHES if ranks is None and not wanted.minimal else None
        records.extend(_records(served, query, wanted, PAGE_SIZE + 1, batches))
    except TooMuchWork as error:
        if query.wants_json or not records:
            raise
        unfinished = str(error)
    shown, more = records[:PAGE_SIZE], records[PAGE_SIZE:]
    following = wanted.address(query.ending, rank_in(more[0].label)) if more else None
    if query.wants_json:
        return Page("", {}, shown, following)
    tally, whole = _tally(served, d, n), replace(wanted, start=1)
    # Without the ranks of a filter's matches, its pages can only be followed forward.
    listed = (ranks or []) if wanted.is_filtered else range(1, (total or 0) + 1)
    before = bisect_left(listed, start)
    asked = (name for name in tally if getattr(wanted, name) in ("yes", "no"))
    values = vars(wanted) | {
        "total": total,
        "tally": tally,
        "filters": _filters(served, d, n),
        "classes": shown,
        "undecided": next((name for name in asked if tally[name]["unknown"]), None),
        "unfinished": unfinished,
        "first": wanted.address(start=1) if start > 1 else None,
        "previous": before and wanted.address(start=listed[max(0, before - PAGE_SIZE)]),
        "last": listed and more and wanted.address(start=listed[-PAGE_SIZE]),
        "chosen": wanted.filters,
        "matches": _matching_count(wanted, tally) if ranks is None else len(ranks),
        "downloads": _fits_download(whole, total, tally)
        and [whole.address(ending) for ending in ("csv", "jsonl")],
        "command": whole.command("--format", "csv"),
    }
    return Page("family.html", values, shown, following)
