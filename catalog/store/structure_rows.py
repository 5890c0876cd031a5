"""Reading and writing the rows of a class's structure, and of the classes just inside it."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from sqlalchemy import Connection, false, func, select, true

from catalog.algebra.gpm import GpmSet
from catalog.store.class_rows import scoped_rows
from catalog.store.reader import Reader
from catalog.store.schema import class_labels, class_structures, subclass_counts, u_classes

_u, _x = u_classes.c, class_structures.c

# Plain SQL, because these run for every class of a family.
_STRUCTURE = """SELECT difference_count, detector_count, detector, mirror_rank, minimal
    FROM class_structures WHERE u_representative = ? AND d = ?"""
_BELOW = "SELECT subclass_label, subsets FROM subclasses WHERE label = ?"
_ABOVE = "SELECT label, subsets FROM subclasses WHERE subclass_label = ?"
_ID = "(SELECT id FROM class_labels WHERE label = ?)"


class StructureRow(NamedTuple):
    """The columns of `class_structures`, and the class's rows of `subclasses`."""

    difference_count: int
    detector_count: int
    detector: str | None
    mirror_rank: int | None
    minimal: bool | None
    subclasses: dict[str, int]


class ClassStructure(NamedTuple):
    """A stored U class with its structure."""

    representative: GpmSet
    label: str | None
    row: StructureRow


def structure_row(reader: Reader, u: GpmSet, label: str | None) -> StructureRow | None:
    """Return what is stored of a class's structure, unchecked."""
    if not (rows := reader.plain(_STRUCTURE, str(u), u.d)):
        return None
    return StructureRow._make([*rows[0], dict(reader.plain(_BELOW, label))])


def labels_above(reader: Reader, label: str) -> dict[str, int]:
    """Return the stored classes of one more state that contain a class, with their subsets."""
    return dict(reader.plain(_ABOVE, label))


def classes_to_describe(
    reader: Reader, d: int, n: int, only: GpmSet | None, *, lacking: bool, open_: bool, others: bool
) -> Iterator[Any]:
    """Yield (representative, label) for a family's classes, or `only` one, of the chosen kinds.

    A class is `lacking` if it has no structure, or has gained a rank since. It is `open_` if
    `minimal` is not known.
    """
    is_lacking = _x.d.is_(None) | (_u.rank.is_not(None) & _x.mirror_rank.is_(None))
    is_open = _x.d.is_not(None) & _x.minimal.is_(None)
    wanted = true() if others else (is_lacking if lacking else false()) | (open_ and is_open)
    query = select(_u.representative, _u.label).outerjoin_from(u_classes, class_structures)
    return scoped_rows(reader, query.where(wanted), d, n, only)


def replace_structures(found: Sequence[ClassStructure], connection: Connection) -> None:
    """Write the structure of some classes, over any that they have."""
    run = connection.exec_driver_sql
    rows = [(str(u), u.d, *row[:-1]) for u, _, row in found]
    run("INSERT OR REPLACE INTO class_structures VALUES (?, ?, ?, ?, ?, ?, ?)", rows)
    counts = [(label, *pair) for _, label, row in found for pair in row.subclasses.items()]
    if labelled := [(label,) for _, label, _ in found if label]:
        run(f"DELETE FROM subclass_counts WHERE class_id = {_ID}", labelled)
    if counts:
        # The smaller classes come first, as a smaller number takes fewer bytes.
        labels = dict.fromkeys((row[place],) for place in (1, 0) for row in counts)
        run("INSERT OR IGNORE INTO class_labels (label) VALUES (?)", list(labels))
        run(f"INSERT INTO subclass_counts VALUES ({_ID}, {_ID}, ?)", counts)


def unowned_subclass_rows(reader: Reader) -> int:
    """Count the rows of `subclass_counts` that lack a label, or whose class has no structure."""
    c, below = subclass_counts.c, class_labels.alias()
    owned = (
        select(func.count())
        .join_from(subclass_counts, class_labels, class_labels.c.id == c.class_id)
        .join(below, below.c.id == c.subclass_id)
        .join(u_classes, _u.label == class_labels.c.label)
        .join(class_structures)
    )
    total = select(func.count()).select_from(subclass_counts)
    return int(reader.first(total)[0] - reader.first(owned)[0])
