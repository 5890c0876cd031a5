"""Labels without rows, tallies of verdicts, and thresholds."""

from alembic import op

revision = "0003"
down_revision = "0002"

STATEMENTS = """
CREATE TABLE indexed_families (
    -- One row for each (d, n) whose classes have labels through its checkpoints.
    d INTEGER NOT NULL,                    -- dimension
    n INTEGER NOT NULL,                    -- elements in each set
    u_class_count INTEGER NOT NULL,        -- classes under local unitaries
    clifford_class_count INTEGER NOT NULL, -- classes under Clifford operators and translations
    checksum INTEGER NOT NULL,             -- CRC-32 of its checkpoints' ranks and representatives
    PRIMARY KEY (d, n)
);

CREATE TABLE checkpoints (
    -- Some U classes of each indexed family, its first and last among them. Any other class is
    -- found by generating onward from the checkpoint before it.
    d INTEGER NOT NULL,           -- dimension
    n INTEGER NOT NULL,           -- elements in each set
    rank INTEGER NOT NULL,        -- place in the family from 1, so that the label is 'd.n.rank'
    representative TEXT NOT NULL, -- the lexicographically least standard set
    PRIMARY KEY (d, n, rank)
) WITHOUT ROWID;

CREATE TABLE censuses (
    -- One row for each (d, n) whose U classes have all been tested for one-way LOCC.
    d INTEGER NOT NULL,               -- dimension
    n INTEGER NOT NULL,               -- elements in each set
    u_class_count INTEGER NOT NULL,   -- yes_count + no_count + unknown_count
    yes_count INTEGER NOT NULL,       -- classes that one-way LOCC distinguishes
    numerical_count INTEGER NOT NULL, -- those of the yeses that are not proved
    no_count INTEGER NOT NULL,        -- classes that it provably does not
    unknown_count INTEGER NOT NULL,   -- classes that no test decided
    thorough INTEGER NOT NULL,        -- 1 if the slow tests were run too, else 0
    PRIMARY KEY (d, n),
    FOREIGN KEY (d, n) REFERENCES indexed_families (d, n)
);

CREATE TABLE census_classes (
    -- One row for each U class of a census that is not a proved yes.
    d INTEGER NOT NULL,             -- dimension
    n INTEGER NOT NULL,             -- elements in each set
    rank INTEGER NOT NULL,          -- place in the family from 1
    label TEXT NOT NULL,            -- 'd.n.rank'
    u_representative TEXT NOT NULL, -- the lexicographically least standard set
    one_way TEXT NOT NULL,          -- 'no', 'unknown', or 'yes' if that is only numerical
    method TEXT NOT NULL,           -- the test that decided, or 'none'
    exact INTEGER NOT NULL,         -- 1 for a proof, so for every 'no'
    skipped TEXT,                   -- what was not run, and why; NULL if nothing
    evidence TEXT NOT NULL,         -- JSON from which the verdict is checked again
    PRIMARY KEY (d, n, rank),
    FOREIGN KEY (d, n) REFERENCES censuses (d, n)
);

CREATE UNIQUE INDEX census_classes_by_set ON census_classes (u_representative, d);

CREATE TABLE thresholds (
    -- Bounds on the least number of Bell states that one-way LOCC can fail to distinguish.
    d INTEGER NOT NULL,        -- dimension
    at_least INTEGER NOT NULL, -- every set of fewer states is proved distinguishable
    at_most INTEGER,           -- the number of states in the witness; NULL if none is known
    witness TEXT,              -- the representative of a class that is proved not to be
    witness_label TEXT,        -- its label; NULL if it was constructed, not found in order
    method TEXT,               -- the test that proves the witness's 'no'
    basis TEXT NOT NULL,       -- what at_least rests on: 'census', 'counting' or 'triples'
    examined INTEGER NOT NULL, -- the largest n whose family was searched for a witness
    evidence TEXT,             -- JSON from which the witness is checked again
    PRIMARY KEY (d)
)
"""


def upgrade() -> None:
    for statement in STATEMENTS.split(";\n\n"):
        op.get_bind().exec_driver_sql(statement.strip())
