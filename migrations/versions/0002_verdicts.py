"""Verdicts on local distinguishability."""

from alembic import op

revision = "0002"
down_revision = "0001"

VERDICTS = """CREATE TABLE verdicts (
    -- Whether a U class's Bell states are perfectly distinguishable by one-way LOCC.
    -- A class with no row has not been computed. That is not the same as 'unknown'.
    d INTEGER NOT NULL,             -- dimension
    n INTEGER NOT NULL,             -- elements in each set
    u_representative TEXT NOT NULL, -- the U class's representative
    one_way TEXT NOT NULL,          -- 'yes', 'no', or 'unknown' if no test decided
    method TEXT NOT NULL,           -- the test that decided, or 'none'
    exact INTEGER NOT NULL,         -- 1 for a proof; 0 for a numerical yes, and for unknown
    ppt_success REAL,               -- best PPT success probability, to 1e-6; NULL if skipped
    skipped TEXT,                   -- what was not run, and why; NULL if nothing
    evidence TEXT NOT NULL,         -- JSON from which the verdict is checked again
    PRIMARY KEY (u_representative, d),
    FOREIGN KEY (u_representative, d) REFERENCES u_classes (representative, d)
)"""


def upgrade() -> None:
    op.get_bind().exec_driver_sql(VERDICTS)
    op.get_bind().exec_driver_sql("CREATE INDEX verdicts_by_family ON verdicts (d, n, one_way)")
