"""The tables and views as SQLAlchemy sees them. The migrations create them, with comments."""

from typing import Any

from sqlalchemy import (
    REAL,
    Column,
    ForeignKeyConstraint,
    Index,
    Integer,
    MetaData,
    PrimaryKeyConstraint,
    Table,
    Text,
)
from sqlalchemy.types import TypeEngine

APPLICATION_ID = int.from_bytes(b"GPMC")
REVISIONS = ("0001", "0002", "0003", "0004", "0005", "0006")
"""Every format version, oldest first, so that reading a file does not need Alembic."""

metadata = MetaData()


def _integers(*names: str) -> list[Column[Any]]:
    return [Column(name, Integer, nullable=False) for name in names]


def _text(name: str) -> Column[Any]:
    return Column(name, Text, nullable=False)


def _belongs_to(table: str, column: str) -> ForeignKeyConstraint:
    return ForeignKeyConstraint([column, "d"], [f"{table}.representative", f"{table}.d"])


families = Table(
    "families",
    metadata,
    *_integers("d", "n", "u_class_count", "clifford_class_count", "members_stored"),
    PrimaryKeyConstraint("d", "n"),
)

u_classes = Table(
    "u_classes",
    metadata,
    *_integers("d", "n"),
    Column("rank", Integer),
    Column("label", Text),
    _text("representative"),
    *_integers("size", "clifford_class_count", "a", "b", "commutator_order", "twists"),
    *_integers("symmetries", "members_stored"),
    PrimaryKeyConstraint("representative", "d"),
    Index("u_classes_by_label", "label", unique=True),
    Index("u_classes_by_rank", "d", "n", "rank", unique=True),
)

clifford_classes = Table(
    "clifford_classes",
    metadata,
    *_integers("d", "n"),
    Column("u_rank", Integer),
    _text("u_representative"),
    *_integers("rank"),
    Column("label", Text),
    _text("representative"),
    *_integers("size", "symmetries"),
    PrimaryKeyConstraint("representative", "d"),
    _belongs_to("u_classes", "u_representative"),
    Index("clifford_classes_by_label", "label", unique=True),
    Index("clifford_classes_by_u_class", "u_representative", "d"),
)

gpm_sets = Table(
    "gpm_sets",
    metadata,
    _text("elements"),
    *_integers("d", "n"),
    _text("clifford_representative"),
    PrimaryKeyConstraint("elements", "d"),
    _belongs_to("clifford_classes", "clifford_representative"),
    Index("gpm_sets_by_class", "clifford_representative", "d"),
)

named_sets = Table(
    "named_sets",
    metadata,
    _text("name"),
    _text("source"),
    *_integers("d", "n"),
    _text("elements"),
    _text("u_representative"),
    PrimaryKeyConstraint("name"),
    _belongs_to("u_classes", "u_representative"),
    Index("named_sets_by_class", "u_representative", "d"),
)

verdicts = Table(
    "verdicts",
    metadata,
    *_integers("d", "n"),
    *map(_text, ("u_representative", "one_way", "method")),
    *_integers("exact"),
    Column("ppt_success", REAL),
    Column("skipped", Text),
    _text("evidence"),
    PrimaryKeyConstraint("u_representative", "d"),
    _belongs_to("u_classes", "u_representative"),
    Index("verdicts_by_family", "d", "n", "one_way"),
)

locc_verdicts = Table(
    "locc_verdicts",
    metadata,
    *_integers("d", "n"),
    *map(_text, ("u_representative", "locc", "method")),
    *_integers("exact"),
    Column("bound", REAL),
    Column("skipped", Text),
    _text("evidence"),
    PrimaryKeyConstraint("u_representative", "d"),
    _belongs_to("u_classes", "u_representative"),
)

indexed_families = Table(
    "indexed_families",
    metadata,
    *_integers("d", "n", "u_class_count", "clifford_class_count", "checksum"),
    PrimaryKeyConstraint("d", "n"),
)

checkpoints = Table(
    "checkpoints",
    metadata,
    *_integers("d", "n", "rank"),
    _text("representative"),
    PrimaryKeyConstraint("d", "n", "rank"),
)

censuses = Table(
    "censuses",
    metadata,
    *_integers("d", "n", "u_class_count", "yes_count", "numerical_count", "no_count"),
    *_integers("unknown_count", "thorough"),
    PrimaryKeyConstraint("d", "n"),
    ForeignKeyConstraint(["d", "n"], ["indexed_families.d", "indexed_families.n"]),
)

census_classes = Table(
    "census_classes",
    metadata,
    *_integers("d", "n", "rank"),
    *map(_text, ("label", "u_representative", "one_way", "method")),
    *_integers("exact"),
    Column("skipped", Text),
    _text("evidence"),
    PrimaryKeyConstraint("d", "n", "rank"),
    ForeignKeyConstraint(["d", "n"], ["censuses.d", "censuses.n"]),
    Index("census_classes_by_set", "u_representative", "d", unique=True),
)

thresholds = Table(
    "thresholds",
    metadata,
    *_integers("d", "at_least"),
    Column("at_most", Integer),
    *(Column(name, Text) for name in ("witness", "witness_label", "method")),
    _text("basis"),
    *_integers("examined"),
    Column("evidence", Text),
    PrimaryKeyConstraint("d"),
)

class_structures = Table(
    "class_structures",
    metadata,
    _text("u_representative"),
    *_integers("d", "difference_count", "detector_count"),
    Column("detector", Text),
    *(Column(name, Integer) for name in ("mirror_rank", "minimal")),
    PrimaryKeyConstraint("u_representative", "d"),
    _belongs_to("u_classes", "u_representative"),
)

class_labels = Table(
    "class_labels",
    metadata,
    *_integers("id"),
    _text("label"),
    PrimaryKeyConstraint("id"),
    Index("class_labels_by_label", "label", unique=True),
)

subclass_counts = Table(
    "subclass_counts",
    metadata,
    *_integers("class_id", "subclass_id", "subsets"),
    PrimaryKeyConstraint("class_id", "subclass_id"),
    Index("subclass_counts_by_subclass", "subclass_id"),
)

success_intervals = Table(
    "success_intervals",
    metadata,
    *_integers("d", "n"),
    _text("u_representative"),
    *(
        Column(name, REAL, nullable=False)
        for name in ("one_way_success", "one_way_bound", "locc_success", "locc_bound")
    ),
    *_integers("thorough"),
    Column("skipped", Text),
    PrimaryKeyConstraint("u_representative", "d"),
    _belongs_to("u_classes", "u_representative"),
)

WITHOUT_ROWID = gpm_sets, class_structures, subclass_counts

views = MetaData()
"""The views are kept apart, since Alembic and the audit go through every table of `metadata`."""


def _view(name: str, /, **columns: type[TypeEngine[Any]]) -> Table:
    return Table(name, views, *(Column(column, kind) for column, kind in columns.items()))


classes = _view(
    "classes",
    label=Text,
    d=Integer,
    n=Integer,
    rank=Integer,
    name=Text,
    representative=Text,
    size=Integer,
    clifford_class_count=Integer,
    symmetries=Integer,
    commutator_order=Integer,
    one_way=Text,
    one_way_exact=Integer,
    one_way_method=Text,
    ppt_success=REAL,
    locc=Text,
    locc_exact=Integer,
    locc_method=Text,
    locc_bound=REAL,
    difference_count=Integer,
    detector_count=Integer,
    detector=Text,
    mirror_label=Text,
    minimal=Integer,
    one_way_success=REAL,
    one_way_bound=REAL,
    locc_success=REAL,
)

subclasses = _view("subclasses", label=Text, subclass_label=Text, subsets=Integer)

distinguishability = _view(
    "distinguishability",
    label=Text,
    d=Integer,
    n=Integer,
    representative=Text,
    one_way=Text,
    exact=Integer,
    locc=Text,
    locc_exact=Integer,
    locc_method=Text,
    rank=Integer,
)

members = _view(
    "members",
    d=Integer,
    n=Integer,
    elements=Text,
    u_label=Text,
    u_representative=Text,
    clifford_label=Text,
    clifford_representative=Text,
    u_rank=Integer,
    clifford_rank=Integer,
)

split_classes = _view(
    "split_classes",
    d=Integer,
    n=Integer,
    rank=Integer,
    label=Text,
    representative=Text,
    size=Integer,
    clifford_class_count=Integer,
)

representative_elements = _view(
    "representative_elements",
    d=Integer,
    n=Integer,
    representative=Text,
    position=Integer,
    s=Integer,
    t=Integer,
)

ADDED_IN: dict[str, list[Table]] = {
    "0002": [verdicts],
    "0003": [indexed_families, checkpoints, censuses, census_classes, thresholds],
    "0004": [locc_verdicts],
    "0005": [],
    "0006": [class_structures, class_labels, subclass_counts, success_intervals],
}
"""The tables that each format version brought."""

VIEWS_ADDED_IN = {
    "0004": {
        "distinguishability": """SELECT u.label, u.d, u.n, u.representative, v.one_way, v.exact,
            CASE WHEN v.one_way = 'yes' THEN 'yes' WHEN u.n > u.d THEN 'no' END AS locc,
            CASE WHEN v.one_way = 'yes' THEN v.exact WHEN u.n > u.d THEN 1 END AS locc_exact,
            CASE WHEN v.one_way = 'yes' THEN 'one_way' WHEN u.n > u.d THEN 'dimension' END
                AS locc_method
        FROM u_classes AS u
        LEFT JOIN verdicts AS v ON v.u_representative = u.representative AND v.d = u.d"""
    },
    "0006": {"subclasses": "SELECT '' AS label, '' AS subclass_label, 0 AS subsets WHERE 0"},
}
"""The views that each format version brought, as they read while its new tables are empty."""

SHORTER_VIEWS = {"0005": (classes, 18)}
"""For a format version, a view that has since gained columns, and how many it had then."""

NEEDS_UPGRADE: dict[str, list[Table | Column[Any]]] = {"0005": [classes, distinguishability.c.rank]}
"""The views and columns that each format version brought, and that an older file cannot show."""
