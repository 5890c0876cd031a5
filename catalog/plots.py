"""The public functions that draw. They need the `plot` extra."""

from collections.abc import Iterable
from itertools import islice
from typing import TYPE_CHECKING

from catalog.algebra.canonical import canonical
from catalog.algebra.invariants import Relation
from catalog.errors import InputError
from catalog.records import ClassRecord, Lookup
from catalog.system.extras import require

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MAX_PANELS = 300


def plot_set(found: Lookup, *, relation: Relation = "u") -> "Figure":
    """Draw a set that was looked up, beside its representative.

    >>> from catalog import Catalog
    >>> plot_set(Catalog().lookup("X,XZ,XZ^2,X^2", d=6)).get_suptitle()
    'd = 6, U class 6.4.3 (S3)'
    """
    if not isinstance(found, Lookup):
        raise InputError(
            f"plot_set draws the result of a lookup, not {type(found).__name__}; "
            "write plot_set(catalog.Catalog().lookup(...))"
        )
    require("plot", "drawing")
    from catalog.output.pictures import beside_representative

    representative = canonical(found.set, relation).representative
    kind, label = {
        "u": ("U class", found.u_label),
        "clifford": ("Clifford class", found.clifford_label),
        "uc": ("UC class", None),
    }[relation]
    name = f" ({found.name})" if found.name and relation == "u" else ""
    what = f"{kind} {label}{name}" if label else f"a {kind} with n = {found.n} and no label"
    title = f"d = {found.d}, {what}"
    return beside_representative(found.set, representative, title)


def plot_classes(classes: Iterable[ClassRecord]) -> "Figure":
    """Draw classes that `Catalog.classes` lists, as a gallery with labels and verdicts.

    >>> from catalog import Catalog
    >>> len(plot_classes(Catalog().classes(4, 4)).axes)
    10
    """
    require("plot", "drawing")
    from catalog.output.pictures import gallery

    records = list(islice(classes, MAX_PANELS + 1)) if isinstance(classes, Iterable) else [classes]
    if not all(isinstance(record, ClassRecord) for record in records):
        raise InputError(
            "plot_classes draws the records that Catalog.classes lists; for one set, write "
            "plot_set(catalog.Catalog().lookup(...))"
        )
    if not records:
        raise InputError("there is no class to draw")
    if len(records) > MAX_PANELS:
        raise InputError(f"a gallery holds at most {MAX_PANELS} classes; --limit takes the first")
    families = dict.fromkeys(f"d = {record.d}, n = {record.n}" for record in records)
    return gallery(records, f"Classes with {'; '.join(families)}")
