"""What a class's page says of its structure: differences, detectors, and the classes next to it."""

from itertools import islice
from typing import Any, NamedTuple
from urllib.parse import urlencode

import catalog
from catalog import Catalog, GpmSet, Lookup
from catalog.algebra.labels import rank_in
from catalog.locc.subgroups import detector_count
from catalog.store.class_rows import stored_families
from catalog.store.structure_rows import labels_above
from catalog.web.page_types import Query, visitor_command
from catalog.web.served import ServedFile

MAX_LISTED = 60
"""The most differences, and the most classes above, that a page lists."""
MAX_DETECTORS = 12


class Subsets(NamedTuple):
    """The subsets of n − 1 elements that lie in one class."""

    found: Lookup
    left_out: list[catalog.Gpm]


def _subsets(library: Catalog, query: Query, gpms: GpmSet) -> list[Subsets] | None:
    """Return the classes of the subsets that lack one element, or None if time runs out."""
    classes: dict[GpmSet, Subsets] = {}
    for gpm in gpms if gpms.n > 1 else ():
        if query.is_late():
            return None
        key = catalog.classify(set(gpms) - {gpm}, gpms.d).representative
        if key not in classes:
            classes[key] = Subsets(library.lookup(key), [])
        classes[key].left_out.append(gpm)
    return [classes[key] for key in sorted(classes, key=lambda key: key.elements)]


def _labels_above(served: ServedFile, found: Lookup) -> list[str]:
    """Return the classes of one more state that contain this one, if their family is stored."""
    if not (found.u_label and stored_families(served.reader, d=found.d, n=found.n + 1)):
        return []
    return sorted(labels_above(served.reader, found.u_label), key=rank_in)


def _toggled(query: Query, found: Lookup) -> str:
    """Return the address of this page, with the differences drawn if they are not now."""
    values = {} if query.text("label") else {"set": found.set, "d": found.d}
    return "?" + urlencode(values | ({} if query.text("differences") else {"differences": 1}))


def structure_values(served: ServedFile, query: Query, found: Lookup) -> dict[str, Any]:
    """Return the template's values. Differences and detectors are those of the visitor's set."""
    library, gpms, least = served.library, found.set, found.u_representative
    subsets, above = _subsets(library, query, least), _labels_above(served, found)
    minimal = None
    if subsets is not None:
        inside = [each.found.u_representative for each in subsets]
        minimal = served.family(found.d, found.n).is_minimal(least, False, inside)
    drawn = {each: catalog.differences(each) for each in (gpms, least)}
    own = "--d", gpms.d
    return {
        "differences": drawn[gpms],
        "max_listed": MAX_LISTED,
        "ringed": drawn if query.text("differences") else {},
        "toggle": _toggled(query, found),
        "detector_count": detector_count(gpms),
        "detectors": list(islice(catalog.detectors(gpms), MAX_DETECTORS)),
        "all_detectors": visitor_command("detectors", gpms, *own),
        "mirror": None if query.is_late() else library.lookup(catalog.mirror_image(least)),
        "minimal": minimal,
        "subsets": subsets,
        "above_count": len(above),
        "above": [library.lookup(label) for label in above[:MAX_LISTED]],
        "all_above": visitor_command("classes", *own, "--n", gpms.n + 1, "--contains", least),
    }
