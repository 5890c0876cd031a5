"""Families, U classes, Clifford classes, their members, and named sets.

The statements are plain SQL because only comments inside them show in `.schema`.
"""

from alembic import op

revision = "0001"
down_revision = None

STATEMENTS = """
PRAGMA application_id = 1196444995;

CREATE TABLE families (
    -- One row for each (d, n) whose classes are all stored. Of any other, some may be missing.
    d INTEGER NOT NULL,                    -- dimension
    n INTEGER NOT NULL,                    -- elements in each set
    u_class_count INTEGER NOT NULL,        -- classes under local unitaries
    clifford_class_count INTEGER NOT NULL, -- classes under Clifford operators and translations
    members_stored INTEGER NOT NULL,       -- 1 if gpm_sets has every standard set, else 0
    PRIMARY KEY (d, n)
);

CREATE TABLE u_classes (
    -- One row for each U class: sets whose Bell states are equivalent under local unitaries.
    -- A set is written sorted by (s, t), as in 'I,Z,Z^2,X^3Z'. A standard set contains I.
    d INTEGER NOT NULL,                    -- dimension
    n INTEGER NOT NULL,                    -- elements in each set
    rank INTEGER,                          -- place in the family from 1; NULL if not in families
    label TEXT,                            -- 'd.n.rank'; NULL where rank is
    representative TEXT NOT NULL,          -- the lexicographically least standard set
    size INTEGER NOT NULL,                 -- standard sets in the class
    clifford_class_count INTEGER NOT NULL, -- Clifford classes inside it; they have equal sizes
    a INTEGER NOT NULL,                    -- the differences generate a group like <X^a, Z^b>
    b INTEGER NOT NULL,                    -- gcd of d and the differences' exponents; divides a
    commutator_order INTEGER NOT NULL,     -- m = d / gcd(d, ab); 1 if the differences commute
    twists INTEGER NOT NULL,               -- phi(d/a) / phi(m); 1 if Clifford operators suffice
    symmetries INTEGER NOT NULL,           -- permutations of a member that unitaries realise
    members_stored INTEGER NOT NULL,       -- 1 if gpm_sets has all its standard sets, else 0
    PRIMARY KEY (representative, d)
);

CREATE UNIQUE INDEX u_classes_by_label ON u_classes (label);

CREATE UNIQUE INDEX u_classes_by_rank ON u_classes (d, n, rank);

CREATE TABLE clifford_classes (
    -- One row for each Clifford class of each stored U class.
    d INTEGER NOT NULL,             -- dimension
    n INTEGER NOT NULL,             -- elements in each set
    u_rank INTEGER,                 -- its U class's rank; NULL if that has none
    u_representative TEXT NOT NULL, -- its U class's representative
    rank INTEGER NOT NULL,          -- place inside the U class, from 1
    label TEXT,                     -- 'd.n.u_rank.rank'; NULL where u_rank is
    representative TEXT NOT NULL,   -- the lexicographically least standard set
    size INTEGER NOT NULL,          -- standard sets in the class
    symmetries INTEGER NOT NULL,    -- permutations of a member that Clifford operators realise
    PRIMARY KEY (representative, d),
    FOREIGN KEY (u_representative, d) REFERENCES u_classes (representative, d)
);

CREATE UNIQUE INDEX clifford_classes_by_label ON clifford_classes (label);

CREATE INDEX clifford_classes_by_u_class ON clifford_classes (u_representative, d);

CREATE TABLE gpm_sets (
    -- One row for each standard set of the U classes with members_stored = 1.
    elements TEXT NOT NULL,                -- the set
    d INTEGER NOT NULL,                    -- dimension
    n INTEGER NOT NULL,                    -- elements in the set
    clifford_representative TEXT NOT NULL, -- its Clifford class's representative
    PRIMARY KEY (elements, d),
    FOREIGN KEY (clifford_representative, d) REFERENCES clifford_classes (representative, d)
) WITHOUT ROWID;

CREATE INDEX gpm_sets_by_class ON gpm_sets (clifford_representative, d);

CREATE TABLE named_sets (
    -- One row for each set that a paper names, where its class is stored.
    name TEXT NOT NULL,             -- the name, such as 'S3'
    source TEXT NOT NULL,           -- where the name is given
    d INTEGER NOT NULL,             -- dimension
    n INTEGER NOT NULL,             -- elements in the set
    elements TEXT NOT NULL,         -- the set
    u_representative TEXT NOT NULL, -- its U class's representative
    PRIMARY KEY (name),
    FOREIGN KEY (u_representative, d) REFERENCES u_classes (representative, d)
);

CREATE INDEX named_sets_by_class ON named_sets (u_representative, d);

CREATE VIEW members AS SELECT
    -- One row for each stored standard set, with its two classes.
    u.d AS d,                                    -- dimension
    u.n AS n,                                    -- elements in the set
    s.elements AS elements,                      -- the set
    u.label AS u_label,                          -- NULL if the family is not in families
    u.representative AS u_representative,        -- its U class
    c.label AS clifford_label,                   -- NULL where u_label is
    c.representative AS clifford_representative, -- its Clifford class
    u.rank AS u_rank,                            -- to sort by
    c.rank AS clifford_rank                      -- to sort by, after u_rank
FROM gpm_sets AS s
JOIN clifford_classes AS c ON c.representative = s.clifford_representative AND c.d = s.d
JOIN u_classes AS u ON u.representative = c.u_representative AND u.d = c.d;

CREATE VIEW split_classes AS SELECT
    -- One row for each stored U class that holds several Clifford classes.
    d,                   -- dimension
    n,                   -- elements in each set
    rank,                -- place in the family; NULL if the family is not in families
    label,               -- NULL where rank is
    representative,      -- the lexicographically least standard set
    size,                -- standard sets in the class
    clifford_class_count -- 2 or more
FROM u_classes WHERE clifford_class_count > 1;

CREATE VIEW representative_elements AS SELECT
    -- One row for each element X^s Z^t of each representative, U or Clifford.
    c.d AS d,                           -- dimension
    c.n AS n,                           -- elements in the set
    c.representative AS representative, -- the set
    e.key + 1 AS position,              -- the element's place in it, from 1
    CASE WHEN e.value GLOB 'X^*' THEN CAST(substr(e.value, 3) AS INTEGER)
        ELSE e.value GLOB 'X*' END AS s, -- exponent of X
    CASE WHEN e.value GLOB '*Z^*' THEN CAST(substr(e.value, instr(e.value, 'Z') + 2) AS INTEGER)
        ELSE e.value GLOB '*Z' END AS t  -- exponent of Z
FROM clifford_classes AS c, json_each('["' || replace(c.representative, ',', '","') || '"]') AS e
"""


def upgrade() -> None:
    for statement in STATEMENTS.split(";\n\n"):
        op.get_bind().exec_driver_sql(statement.strip())
