"""The pages about one set or class: its lookup, its verdicts and its certificate."""

import json
from urllib.parse import urlencode

import catalog
from catalog import Catalog, GpmSet, InputError, Lookup, Verdict
from catalog.algebra.canonical import clifford_representatives
from catalog.algebra.labels import Label
from catalog.errors import NoSuchClassError
from catalog.formats.ranges import doubtful_comma, parse_range
from catalog.formats.references import is_reference
from catalog.formats.text import read
from catalog.generate.choosing import chosen_dimensions
from catalog.locc.known import KnownAnswers
from catalog.locc.maps import map_of, own_subset
from catalog.locc.methods import Question
from catalog.locc.verdicts import (
    has_intervals,
    has_more_to_try,
    proof_in_words,
    protocol_in_words,
    success_facts,
    what_was_read,
)
from catalog.output.summaries import verify_command
from catalog.query.lookups import in_each_dimension
from catalog.records import citation
from catalog.web.class_structure import structure_values
from catalog.web.family_pages import family_url
from catalog.web.page_types import MAX_PAGE_N, Download, Page, Query, too_much, visitor_command
from catalog.web.served import ServedFile

MAX_DIMENSIONS = 24
MAX_CLIFFORD_CLASSES = 24
MAX_CERTIFIED_D = 10_000


def _size_of(text: str, d: int | None) -> int:
    """Return n for a set or a label without classifying anything. Named sets are all small."""
    if label := Label.parse(text):
        return label.n
    try:
        return 0 if is_reference(text) else len(read(text, d).elements)
    except InputError:  # the lookup reports it
        return 0


def _looked_up(library: Catalog, query: Query, text: str, d: str) -> list[Lookup]:
    """Look a set up as the command does, unless that could take long."""
    if doubt := doubtful_comma(d, "d ="):
        raise InputError(doubt)
    dimensions = parse_range(d, "d") if d else []
    command = visitor_command("lookup", text, *(["--d", d] if d else []))
    sizes = (_size_of(text, each or None) for each in dimensions or [0])
    if len(dimensions) > MAX_DIMENSIONS or max(sizes) > MAX_PAGE_N:
        reason = f"A page takes at most {MAX_PAGE_N} elements and {MAX_DIMENSIONS} dimensions"
        raise too_much(reason, command)
    if len(dimensions) < 2:
        return library.lookup_dimensions(text, dimensions or None)

    def in_time(dimension: int) -> Lookup:
        if query.is_late():
            raise too_much("These dimensions take longer than a page may", command)
        return library.lookup(text, dimension)

    return in_each_dimension(chosen_dimensions(dimensions), in_time)


def lookup(served: ServedFile, query: Query) -> Page:
    """The class of a set, or its classes in several dimensions."""
    found = _looked_up(served.library, query, query.text("set"), query.text("d"))
    if len(found) > 1 or query.wants_json:
        return Page("dimensions.html", {"rows": found}, found)
    return _class_page(served, query, found[0])


def labelled_class(served: ServedFile, query: Query) -> Page:
    """The class with a label or a name."""
    if not is_reference(label := query.text("label")):
        raise NoSuchClassError(f"no class has the label {label:.60}; a label looks like 6.4.3")
    (found,) = _looked_up(served.library, query, label, "")
    return Page("", {}, [found]) if query.wants_json else _class_page(served, query, found)


def _verdict(library: Catalog, gpms: GpmSet) -> Verdict:
    return library.distinguish(gpms, quick=True, ppt=False)


def _answers_in(record: Lookup | Verdict) -> KnownAnswers:
    return KnownAnswers(record.one_way, record.exact, record.locc, record.locc_exact)


def _failing_subsets(library: Catalog, verdict: Verdict) -> dict[str, Lookup]:
    """Return the subset of the visitor's own set that each "no" rests on, if it rests on one."""
    if "subset" not in (verdict.method, verdict.locc_method):
        return {}
    evidence, found = verdict.certificate(), {}
    if verdict.method == "subset":
        found["one_way"] = library.lookup(GpmSet(verdict.d, evidence["proof"]["set"]))
    if verdict.locc_method == "subset":
        two_way = evidence["locc_proof"]
        own = own_subset(two_way, verdict.set, map_of(two_way, verdict.d))
        found["locc"] = library.lookup(GpmSet(verdict.d, own))
    return found


def _certificate_name(found: Lookup) -> str:
    return f"{found.u_label or 'certificate'}.json"


def _distinguish_command(gpms: GpmSet, *options: str) -> str:
    options += ("--certificate", "certificate.json")
    return visitor_command("distinguish", gpms, "--d", gpms.d, *options)


def _class_page(served: ServedFile, query: Query, found: Lookup) -> Page:
    gpms, least, parts = found.set, found.u_representative, found.clifford_class_count
    library, label = served.library, Label.parse(found.u_label)
    inside = clifford_representatives(least, parts) if parts <= MAX_CLIFFORD_CLASSES else []
    verdict = _verdict(library, gpms)
    quick = _answers_in(verdict).without_unknowns()
    answers = _answers_in(found).combined(quick)
    values = {
        "found": found,
        "family": family_url(found.d, found.n, label.rank if label else None),
        "map": catalog.classify(gpms).map if gpms != least else None,
        "inside": [
            (label and str(label.clifford_label(j)), each) for j, each in enumerate(inside, 1)
        ],
        "verdict": verdict,
        "answers": answers,
        "by_census": answers.one_way == "yes" and answers[:2] != quick[:2],
        "own_two_way": verdict.locc_method not in ("none", "one_way"),
        "failing": _failing_subsets(library, verdict),
        "protocol": protocol_in_words(verdict),
        "proofs": {question.value: proof_in_words(verdict, question) for question in Question},
        "certificate": "/certificate.json?" + urlencode({"set": gpms, "d": gpms.d}),
        "verify": verify_command(_certificate_name(found)),
        "downloadable": gpms.d <= MAX_CERTIFIED_D,
        "has_more_to_try": (more := has_more_to_try(verdict)),
        "distinguish": _distinguish_command(gpms, *(["--thorough"] if more else [])),
        "success": visitor_command("distinguish", gpms, "--d", gpms.d, "--success"),
        "store": visitor_command("build", "--set", gpms, "--d", gpms.d, "--no-members"),
        "intervals": success_facts(verdict) if has_intervals(verdict) else None,
        "was_read": what_was_read(verdict),
        "citation": citation(found.u_label, least, answers),
    }
    return Page("class.html", values | structure_values(served, query, found))


def certificate(served: ServedFile, query: Query) -> Download:
    """The certificate for a set, as a file."""
    found, *others = _looked_up(served.library, query, query.text("set"), query.text("d"))
    if others:
        raise InputError("a certificate is for one dimension; give d")
    verdict = _verdict(served.library, found.set) if found.d <= MAX_CERTIFIED_D else None
    if not verdict or verdict.one_way == verdict.locc == "unknown":
        command = _distinguish_command(found.set, *(["--thorough"] if verdict else []))
        raise too_much("This certificate takes more work than a page may do", command)
    return Download(_certificate_name(found), json.dumps(verdict.certificate()))
