"""Each class's structure, the classes just inside it, and intervals for its chance of success.

The new tables start empty, and a build fills them. The views keep to the SQL that 0005 describes.
"""

from alembic import op

revision = "0006"
down_revision = "0005"

STRUCTURES = """CREATE TABLE class_structures (
    -- The differences, detectors and mirror image of a U class. The view classes shows them.
    u_representative TEXT NOT NULL,    -- the U class's representative
    d INTEGER NOT NULL,                -- dimension
    difference_count INTEGER NOT NULL, -- GPMs in the difference set
    detector_count INTEGER NOT NULL,   -- maximal commuting subgroups that hold no difference
    detector TEXT,                     -- generators of one such subgroup; NULL if there is none
    mirror_rank INTEGER,               -- rank of the mirror image; NULL if the class has no rank
    minimal INTEGER,                   -- 1 for a minimal one-way no, else 0; NULL if not known
    PRIMARY KEY (u_representative, d),
    FOREIGN KEY (u_representative, d) REFERENCES u_classes (representative, d)
) WITHOUT ROWID"""

LABELS = """CREATE TABLE class_labels (
    -- A number for each label that subclass_counts uses. The numbers differ from file to file.
    id INTEGER NOT NULL, -- the number
    label TEXT NOT NULL, -- 'd.n.rank'
    PRIMARY KEY (id)
)"""

COUNTS = """CREATE TABLE subclass_counts (
    -- The rows of the view subclasses, with numbers in place of labels.
    class_id INTEGER NOT NULL,    -- a class of n states, by its id in class_labels
    subclass_id INTEGER NOT NULL, -- a class of n - 1 states, by its id in class_labels
    subsets INTEGER NOT NULL,     -- subsets of the first class's representative in the second
    PRIMARY KEY (class_id, subclass_id)
) WITHOUT ROWID"""

INDEXES = (
    "CREATE UNIQUE INDEX class_labels_by_label ON class_labels (label)",
    "CREATE INDEX subclass_counts_by_subclass ON subclass_counts (subclass_id)",
)

INTERVALS = """CREATE TABLE success_intervals (
    -- Intervals for the best chance of naming a U class's state, with equal priors. The evidence
    -- for each end was checked when it was made, and is not kept. A proved one-way yes has no row.
    d INTEGER NOT NULL,             -- dimension
    n INTEGER NOT NULL,             -- elements in each set
    u_representative TEXT NOT NULL, -- the U class's representative
    one_way_success REAL NOT NULL,  -- a protocol with one message reaches this
    one_way_bound REAL NOT NULL,    -- no protocol with one message exceeds this
    locc_success REAL NOT NULL,     -- a protocol with some number of messages reaches this
    locc_bound REAL NOT NULL,       -- no LOCC protocol exceeds this; 1 if nothing less is proved
    thorough INTEGER NOT NULL,      -- 1 if the longer searches were run
    skipped TEXT,                   -- what was not run, and why; NULL if nothing
    PRIMARY KEY (u_representative, d),
    FOREIGN KEY (u_representative, d) REFERENCES u_classes (representative, d)
)"""

SUBCLASSES = """CREATE VIEW subclasses AS SELECT
    -- One row for each stored class of n states and each class of n - 1 states inside it.
    a.label AS label,          -- the class of n states
    b.label AS subclass_label, -- the class of n - 1 states
    c.subsets AS subsets       -- how many of the representative's n subsets are in that class
FROM subclass_counts AS c
JOIN class_labels AS a ON a.id = c.class_id
JOIN class_labels AS b ON b.id = c.subclass_id"""

# The columns up to locc_method are as in 0005. Each end of an interval is the better of the stored
# one and the one that the verdicts give, where a numerical yes gives 0.999999.
CLASSES = """CREATE VIEW classes AS SELECT
    -- One row for each stored U class: sets whose Bell states are equivalent under local unitaries.
    -- A class with no row here still exists. A verdict that is NULL is not stored.
    label,                -- 'd.n.rank'; NULL if the family is not in families
    d,                    -- dimension
    n,                    -- elements in each set, which is the number of states
    rank,                 -- place in the family from 1, to sort by; NULL where label is
    name,                 -- the name that a paper gives it, such as 'S3'; NULL if none
    representative,       -- the lexicographically least standard set
    size,                 -- standard sets in the class, which are those that contain I
    clifford_class_count, -- Clifford classes inside it
    symmetries,           -- permutations of a member that unitaries realise
    commutator_order,     -- 1 if the differences commute
    CAST(one_way AS TEXT)
        AS one_way,        -- with one message: 'yes', 'no', or 'unknown' if no method decided
    CAST(one_way_exact AS INTEGER)
        AS one_way_exact,  -- 1 for a proof; 0 for a numerical yes, and for unknown
    CAST(one_way_method AS TEXT)
        AS one_way_method, -- the method that decided, or 'none'; NULL for a census's proved yes
    CAST(CASE WHEN one_way = 'yes' THEN 1 ELSE ppt_success END AS DOUBLE)
        AS ppt_success,    -- best chance of success of a PPT measurement, to 1e-6; NULL if skipped
    CAST(CASE WHEN one_way = 'yes' THEN 'yes' WHEN n > d THEN 'no' ELSE locc END AS TEXT)
        AS locc,           -- with any number of messages: 'yes', 'no' or 'unknown'
    CAST(CASE WHEN (one_way = 'yes' AND one_way_exact = 1) OR n > d THEN 1
        WHEN one_way = 'yes' THEN coalesce(locc_exact, 0) ELSE locc_exact END AS INTEGER)
        AS locc_exact,     -- 1 for a proof; 0 for a numerical yes, and for unknown
    CAST(CASE WHEN one_way = 'yes' AND (one_way_exact = 1 OR coalesce(locc, '') <> 'yes')
        THEN 'one_way' WHEN n > d THEN 'dimension' ELSE locc_method END AS TEXT)
        AS locc_method,    -- the method that decided, or 'none'
    CAST(nullif(CASE WHEN ppt_bound < two_way_bound THEN ppt_bound ELSE two_way_bound END, 1)
        AS DOUBLE)
        AS locc_bound,     -- upper bound below 1 on the chance of success of any LOCC; NULL if none
    difference_count,      -- GPMs in the difference set; NULL if the structure is not stored
    detector_count,        -- maximal commuting subgroups that hold no difference
    detector,              -- generators of one detector of the representative; NULL if it has none
    mirror_label,          -- label of the image under (s, t) -> (s, -t); NULL where label is
    minimal,               -- 1 for a one-way no whose proper subsets are yeses; NULL if not known
    CAST(CASE WHEN one_way = 'yes' AND one_way_exact = 1 THEN 1
        WHEN one_way = 'yes' THEN 0.999999 ELSE one_way_success END AS DOUBLE)
        AS one_way_success, -- chance of success that one message reaches; NULL if not stored
    CAST(CASE WHEN one_way = 'yes' AND one_way_exact = 1 THEN 1
        WHEN ppt_bound < two_way_bound AND ppt_bound < coalesce(one_way_bound, 1) THEN ppt_bound
        WHEN two_way_bound < coalesce(one_way_bound, 1) THEN two_way_bound
        ELSE one_way_bound END AS DOUBLE)
        AS one_way_bound,  -- upper bound on the chance of success with one message
    CAST(CASE WHEN (one_way = 'yes' AND one_way_exact = 1) OR (locc = 'yes' AND locc_exact = 1)
        THEN 1 WHEN one_way = 'yes' OR locc = 'yes' THEN 0.999999 ELSE locc_success END AS DOUBLE)
        AS locc_success    -- chance of success that some LOCC reaches; NULL if not stored
FROM (
    SELECT u.label, u.d, u.n, u.rank, u.representative, u.size, u.clifford_class_count,
        u.symmetries, u.commutator_order, v.ppt_success,
        l.locc, l.exact AS locc_exact, l.method AS locc_method,
        x.difference_count, x.detector_count, x.detector, x.minimal, m.label AS mirror_label,
        i.one_way_success, i.one_way_bound, i.locc_success,
        (SELECT min(s.name) FROM named_sets AS s
            WHERE s.u_representative = u.representative AND s.d = u.d) AS name,
        CASE WHEN v.one_way <> 'unknown' THEN v.one_way
            WHEN u.n > u.d THEN 'no'
            WHEN k.one_way <> 'unknown' THEN k.one_way
            WHEN t.d IS NOT NULL OR l.locc = 'no' THEN 'no'
            WHEN c.d IS NOT NULL AND k.d IS NULL THEN 'yes'
            ELSE coalesce(v.one_way, k.one_way) END AS one_way,
        CASE WHEN v.one_way <> 'unknown' THEN v.exact
            WHEN u.n > u.d THEN 1
            WHEN k.one_way <> 'unknown' THEN k.exact
            WHEN t.d IS NOT NULL OR l.locc = 'no' THEN 1
            WHEN c.d IS NOT NULL AND k.d IS NULL THEN 1
            ELSE coalesce(v.exact, k.exact) END AS one_way_exact,
        CASE WHEN v.one_way <> 'unknown' THEN v.method
            WHEN u.n > u.d THEN 'dimension'
            WHEN k.one_way <> 'unknown' THEN k.method
            WHEN t.d IS NOT NULL THEN t.method
            WHEN l.locc = 'no' THEN 'two_way'
            WHEN c.d IS NOT NULL AND k.d IS NULL THEN NULL
            ELSE coalesce(v.method, k.method) END AS one_way_method,
        CASE WHEN i.locc_bound < coalesce(l.bound, 1) THEN i.locc_bound
            WHEN u.n > u.d THEN (1000000 * u.d + (u.n - 1000000 * u.d % u.n) % u.n) / u.n / 1e6
            ELSE coalesce(l.bound, 1) END AS two_way_bound,
        CASE WHEN v.ppt_success < 1 AND coalesce(l.method, '') <> 'ppt'
                AND instr(v.evidence, '"ppt":') + instr(v.evidence, '"ppt_checked":') > 0
            THEN (round(1e6 * v.ppt_success) + 1) / 1e6 ELSE 1 END AS ppt_bound
    FROM u_classes AS u
    LEFT JOIN verdicts AS v ON v.u_representative = u.representative AND v.d = u.d
    LEFT JOIN locc_verdicts AS l ON l.u_representative = u.representative AND l.d = u.d
    LEFT JOIN censuses AS c ON c.d = u.d AND c.n = u.n
    LEFT JOIN census_classes AS k ON k.u_representative = u.representative AND k.d = u.d
    LEFT JOIN thresholds AS t ON t.d = u.d AND t.witness = u.representative
    LEFT JOIN class_structures AS x ON x.u_representative = u.representative AND x.d = u.d
    LEFT JOIN u_classes AS m ON m.d = u.d AND m.n = u.n AND m.rank = x.mirror_rank
    LEFT JOIN success_intervals AS i ON i.u_representative = u.representative AND i.d = u.d
) AS stored"""


def upgrade() -> None:
    tables = STRUCTURES, LABELS, COUNTS, *INDEXES, INTERVALS
    for statement in (*tables, "DROP VIEW IF EXISTS classes", CLASSES, SUBCLASSES):
        op.get_bind().exec_driver_sql(statement)
