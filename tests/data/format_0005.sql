-- A file that version 0.4.0 built.
PRAGMA application_id = 1196444995;
BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0005');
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
INSERT INTO "censuses" VALUES(5,2,1,1,0,0,0,0);
INSERT INTO "censuses" VALUES(5,3,3,3,0,0,0,0);
CREATE TABLE checkpoints (
    -- Some U classes of each indexed family, its first and last among them. Any other class is
    -- found by generating onward from the checkpoint before it.
    d INTEGER NOT NULL,           -- dimension
    n INTEGER NOT NULL,           -- elements in each set
    rank INTEGER NOT NULL,        -- place in the family from 1, so that the label is 'd.n.rank'
    representative TEXT NOT NULL, -- the lexicographically least standard set
    PRIMARY KEY (d, n, rank)
) WITHOUT ROWID;
INSERT INTO "checkpoints" VALUES(5,2,1,'I,Z');
INSERT INTO "checkpoints" VALUES(5,3,1,'I,Z,Z^2');
INSERT INTO "checkpoints" VALUES(5,3,3,'I,Z,X^2');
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
INSERT INTO "clifford_classes" VALUES(4,4,1,'I,Z,Z^2,Z^3',1,'4.4.1.1','I,Z,Z^2,Z^3',6,8);
INSERT INTO "clifford_classes" VALUES(4,4,2,'I,Z,Z^2,X',1,'4.4.2.1','I,Z,Z^2,X',192,1);
INSERT INTO "clifford_classes" VALUES(4,4,3,'I,Z,Z^2,X^2',1,'4.4.3.1','I,Z,Z^2,X^2',48,2);
INSERT INTO "clifford_classes" VALUES(4,4,4,'I,Z,Z^2,X^2Z',1,'4.4.4.1','I,Z,Z^2,X^2Z',24,4);
INSERT INTO "clifford_classes" VALUES(4,4,5,'I,Z,X,XZ',1,'4.4.5.1','I,Z,X,XZ',48,4);
INSERT INTO "clifford_classes" VALUES(4,4,6,'I,Z,X,XZ^2',1,'4.4.6.1','I,Z,X,XZ^2',96,2);
INSERT INTO "clifford_classes" VALUES(4,4,7,'I,Z,X,X^3Z^3',1,'4.4.7.1','I,Z,X,X^3Z^3',16,12);
INSERT INTO "clifford_classes" VALUES(4,4,8,'I,Z,X^2,X^2Z',1,'4.4.8.1','I,Z,X^2,X^2Z',12,8);
INSERT INTO "clifford_classes" VALUES(4,4,9,'I,Z,X^2,X^2Z^3',1,'4.4.9.1','I,Z,X^2,X^2Z^3',12,8);
INSERT INTO "clifford_classes" VALUES(4,4,10,'I,Z^2,X^2,X^2Z^2',1,'4.4.10.1','I,Z^2,X^2,X^2Z^2',1,24);
INSERT INTO "clifford_classes" VALUES(2,3,1,'I,Z,X',1,'2.3.1.1','I,Z,X',3,6);
INSERT INTO "clifford_classes" VALUES(6,4,NULL,'I,Z^2,X^2,X^2Z^2',1,NULL,'I,Z^2,X^2,X^2Z^2',24,4);
CREATE TABLE families (
    -- One row for each (d, n) whose classes are all stored. Of any other, some may be missing.
    d INTEGER NOT NULL,                    -- dimension
    n INTEGER NOT NULL,                    -- elements in each set
    u_class_count INTEGER NOT NULL,        -- classes under local unitaries
    clifford_class_count INTEGER NOT NULL, -- classes under Clifford operators and translations
    members_stored INTEGER NOT NULL,       -- 1 if gpm_sets has every standard set, else 0
    PRIMARY KEY (d, n)
);
INSERT INTO "families" VALUES(4,4,10,10,0);
INSERT INTO "families" VALUES(2,3,1,1,1);
CREATE TABLE gpm_sets (
    -- One row for each standard set of the U classes with members_stored = 1.
    elements TEXT NOT NULL,                -- the set
    d INTEGER NOT NULL,                    -- dimension
    n INTEGER NOT NULL,                    -- elements in the set
    clifford_representative TEXT NOT NULL, -- its Clifford class's representative
    PRIMARY KEY (elements, d),
    FOREIGN KEY (clifford_representative, d) REFERENCES clifford_classes (representative, d)
) WITHOUT ROWID;
INSERT INTO "gpm_sets" VALUES('I,X,XZ',2,3,'I,Z,X');
INSERT INTO "gpm_sets" VALUES('I,Z,X',2,3,'I,Z,X');
INSERT INTO "gpm_sets" VALUES('I,Z,XZ',2,3,'I,Z,X');
CREATE TABLE indexed_families (
    -- One row for each (d, n) whose classes have labels through its checkpoints.
    d INTEGER NOT NULL,                    -- dimension
    n INTEGER NOT NULL,                    -- elements in each set
    u_class_count INTEGER NOT NULL,        -- classes under local unitaries
    clifford_class_count INTEGER NOT NULL, -- classes under Clifford operators and translations
    checksum INTEGER NOT NULL,             -- CRC-32 of its checkpoints' ranks and representatives
    PRIMARY KEY (d, n)
);
INSERT INTO "indexed_families" VALUES(5,2,1,1,2890682895);
INSERT INTO "indexed_families" VALUES(5,3,3,3,3006562003);
CREATE TABLE locc_verdicts (
    -- Whether LOCC in any number of rounds distinguishes a U class's Bell states. A proved one-way
    -- yes needs no row, and nor does n > d. The view distinguishability has every class.
    d INTEGER NOT NULL,             -- dimension
    n INTEGER NOT NULL,             -- elements in each set
    u_representative TEXT NOT NULL, -- the U class's representative
    locc TEXT NOT NULL,             -- 'yes', 'no', or 'unknown' if no test decided
    method TEXT NOT NULL,           -- the test that decided, or 'none'
    exact INTEGER NOT NULL,         -- 1 for a proof; 0 for a numerical yes, and for unknown
    bound REAL,                     -- this proof's bound below 1 on the chance of success, if any
    skipped TEXT,                   -- what was not run, and why; NULL if nothing
    evidence TEXT NOT NULL,         -- JSON from which the verdict is checked again
    PRIMARY KEY (u_representative, d),
    FOREIGN KEY (u_representative, d) REFERENCES u_classes (representative, d)
);
INSERT INTO "locc_verdicts" VALUES(4,4,'I,Z,Z^2,X^2','no','first_move',1,NULL,NULL,'{"proof":{"method":"first_move"}}');
INSERT INTO "locc_verdicts" VALUES(4,4,'I,Z,X,XZ^2','no','first_move',1,NULL,NULL,'{"proof":{"method":"first_move"}}');
INSERT INTO "locc_verdicts" VALUES(4,4,'I,Z,X^2,X^2Z^3','no','first_move',1,NULL,NULL,'{"proof":{"method":"first_move"}}');
INSERT INTO "locc_verdicts" VALUES(6,4,'I,Z^2,X^2,X^2Z^2','yes','reply',1,NULL,NULL,'{"proof":{"method":"pair_reply","kept_exactly":[[[0,0,0,0,0,0,0,0,0,0,0,0],[1,0,0,0,0,0,0,0,0,0,0,0]],[[0,0,0,1,0,0,0,0,0,0,0,0],[0,0,0,0,0,0,0,0,0,0,0,0]],[[1,0,0,0,0,0,0,0,0,0,0,0],[0,0,0,0,0,0,0,0,0,0,0,0]],[[1,0,0,0,0,0,0,0,0,0,0,0],[0,0,0,0,0,0,0,0,0,0,0,0]],[[0,0,0,0,0,0,0,0,0,0,0,0],[0,0,0,-1,0,0,0,0,0,0,0,0]],[[0,0,0,0,0,0,0,0,0,0,0,0],[-1,0,0,0,0,0,0,0,0,0,0,0]]],"effects":[[[[9,0,0,3,0,0,0,6,0,0,0,0],[-3,0,0,-9,3,0,0,-9,0,0,0,0],[-6,0,0,0,-3,0,0,-9,0,0,0,0],[-3,0,0,3,-6,0,0,6,0,0,0,0],[-3,0,0,-3,3,0,0,3,0,0,0,0],[6,0,0,6,3,0,0,3,0,0,0,0]],[[-6,0,0,0,-3,0,0,-9,0,0,0,0],[9,0,0,3,0,0,0,6,0,0,0,0],[9,0,0,-3,9,0,0,3,0,0,0,0],[-6,0,0,-6,-3,0,0,-3,0,0,0,0],[-3,0,0,3,-6,0,0,6,0,0,0,0],[-3,0,0,3,3,0,0,-3,0,0,0,0]],[[-3,0,0,-9,3,0,0,-9,0,0,0,0],[0,0,0,6,-9,0,0,3,0,0,0,0],[9,0,0,3,0,0,0,6,0,0,0,0],[-3,0,0,-3,3,0,0,3,0,0,0,0],[-6,0,0,6,-3,0,0,3,0,0,0,0],[3,0,0,-3,6,0,0,-6,0,0,0,0]],[[3,0,0,3,6,0,0,6,0,0,0,0],[-3,0,0,3,3,0,0,-3,0,0,0,0],[-6,0,0,6,-3,0,0,3,0,0,0,0],[9,0,0,-3,0,0,0,-6,0,0,0,0],[3,0,0,-9,-3,0,0,-9,0,0,0,0],[-6,0,0,0,-3,0,0,9,0,0,0,0]],[[-6,0,0,6,-3,0,0,3,0,0,0,0],[3,0,0,3,6,0,0,6,0,0,0,0],[-3,0,0,-3,3,0,0,3,0,0,0,0],[6,0,0,0,3,0,0,-9,0,0,0,0],[9,0,0,-3,0,0,0,-6,0,0,0,0],[-9,0,0,-3,-9,0,0,3,0,0,0,0]],[[3,0,0,-3,-3,0,0,3,0,0,0,0],[-6,0,0,-6,-3,0,0,-3,0,0,0,0],[-3,0,0,-3,-6,0,0,-6,0,0,0,0],[-3,0,0,9,3,0,0,9,0,0,0,0],[0,0,0,6,9,0,0,3,0,0,0,0],[9,0,0,-3,0,0,0,-6,0,0,0,0]]],[[[78,0,0,0,0,0,0,0,0,0,0,0],[0,0,0,26,0,0,0,-26,0,0,0,0],[0,0,0,-52,0,0,0,-26,0,0,0,0],[26,0,0,-26,52,0,0,-52,0,0,0,0],[0,0,0,52,0,0,0,26,0,0,0,0],[-26,0,0,0,26,0,0,0,0,0,0,0]],[[0,0,0,-52,0,0,0,-26,0,0,0,0],[78,0,0,-26,0,0,0,-52,0,0,0,0],[-26,0,0,52,26,0,0,26,0,0,0,0],[0,0,0,26,0,0,0,-26,0,0,0,0],[26,0,0,0,52,0,0,0,0,0,0,0],[0,0,0,0,0,0,0,0,0,0,0,0]],[[0,0,0,26,0,0,0,-26,0,0,0,0],[-52,0,0,-26,-26,0,0,26,0,0,0,0],[78,0,0,-26,0,0,0,-52,0,0,0,0],[52,0,0,0,26,0,0,0,0,0,0,0],[0,0,0,0,0,0,0,0,0,0,0,0],[0,0,0,26,0,0,0,52,0,0,0,0]],[[-26,0,0,-26,-52,0,0,-52,0,0,0,0],[0,0,0,-52,0,0,0,-26,0,0,0,0],[26,0,0,0,-26,0,0,0,0,0,0,0],[78,0,0,0,0,0,0,0,0,0,0,0],[0,0,0,26,0,0,0,-26,0,0,0,0],[0,0,0,52,0,0,0,26,0,0,0,0]],[[0,0,0,-26,0,0,0,26,0,0,0,0],[-26,0,0,0,-52,0,0,0,0,0,0,0],[0,0,0,0,0,0,0,0,0,0,0,0],[0,0,0,-52,0,0,0,-26,0,0,0,0],[78,0,0,26,0,0,0,52,0,0,0,0],[26,0,0,52,-26,0,0,26,0,0,0,0]],[[-52,0,0,0,-26,0,0,0,0,0,0,0],[0,0,0,0,0,0,0,0,0,0,0,0],[0,0,0,26,0,0,0,52,0,0,0,0],[0,0,0,-26,0,0,0,26,0,0,0,0],[52,0,0,-26,26,0,0,26,0,0,0,0],[78,0,0,26,0,0,0,52,0,0,0,0]]],[[[48,0,0,10,0,0,0,20,0,0,0,0],[20,0,0,-6,10,0,0,36,0,0,0,0],[10,0,0,42,-10,0,0,36,0,0,0,0],[-16,0,0,16,-32,0,0,32,0,0,0,0],[20,0,0,26,10,0,0,22,0,0,0,0],[-4,0,0,-10,22,0,0,10,0,0,0,0]],[[10,0,0,42,-10,0,0,36,0,0,0,0],[48,0,0,16,0,0,0,32,0,0,0,0],[6,0,0,26,-36,0,0,22,0,0,0,0],[10,0,0,4,-10,0,0,-22,0,0,0,0],[-16,0,0,10,-32,0,0,20,0,0,0,0],[20,0,0,-20,10,0,0,-10,0,0,0,0]],[[20,0,0,-6,10,0,0,36,0,0,0,0],[42,0,0,-4,36,0,0,22,0,0,0,0],[48,0,0,16,0,0,0,32,0,0,0,0],[26,0,0,20,22,0,0,10,0,0,0,0],[10,0,0,-10,-10,0,0,10,0,0,0,0],[10,0,0,-16,20,0,0,-32,0,0,0,0]],[[16,0,0,16,32,0,0,32,0,0,0,0],[20,0,0,-26,10,0,0,-22,0,0,0,0],[4,0,0,-10,-22,0,0,10,0,0,0,0],[48,0,0,-10,0,0,0,-20,0,0,0,0],[-20,0,0,-6,-10,0,0,36,0,0,0,0],[10,0,0,-42,-10,0,0,-36,0,0,0,0]],[[10,0,0,-4,-10,0,0,22,0,0,0,0],[16,0,0,10,32,0,0,20,0,0,0,0],[20,0,0,20,10,0,0,10,0,0,0,0],[-10,0,0,42,10,0,0,36,0,0,0,0],[48,0,0,-16,0,0,0,-32,0,0,0,0],[-6,0,0,26,36,0,0,22,0,0,0,0]],[[-26,0,0,20,-22,0,0,10,0,0,0,0],[10,0,0,10,-10,0,0,-10,0,0,0,0],[-10,0,0,-16,-20,0,0,-32,0,0,0,0],[20,0,0,6,10,0,0,-36,0,0,0,0],[-42,0,0,-4,-36,0,0,22,0,0,0,0],[48,0,0,-16,0,0,0,-32,0,0,0,0]]],[[[48,0,0,-10,0,0,0,-20,0,0,0,0],[10,0,0,4,-10,0,0,-22,0,0,0,0],[20,0,0,-26,10,0,0,-22,0,0,0,0],[-16,0,0,16,-32,0,0,32,0,0,0,0],[10,0,0,-42,-10,0,0,-36,0,0,0,0],[6,0,0,-20,-36,0,0,-10,0,0,0,0]],[[20,0,0,-26,10,0,0,-22,0,0,0,0],[48,0,0,16,0,0,0,32,0,0,0,0],[-4,0,0,-42,22,0,0,-36,0,0,0,0],[20,0,0,-6,10,0,0,36,0,0,0,0],[-16,0,0,-10,-32,0,0,-20,0,0,0,0],[10,0,0,-10,-10,0,0,10,0,0,0,0]],[[10,0,0,4,-10,0,0,-22,0,0,0,0],[-26,0,0,6,-22,0,0,-36,0,0,0,0],[48,0,0,16,0,0,0,32,0,0,0,0],[-42,0,0,10,-36,0,0,-10,0,0,0,0],[20,0,0,-20,10,0,0,-10,0,0,0,0],[-10,0,0,-16,-20,0,0,-32,0,0,0,0]],[[16,0,0,16,32,0,0,32,0,0,0,0],[10,0,0,42,-10,0,0,36,0,0,0,0],[-6,0,0,-20,36,0,0,-10,0,0,0,0],[48,0,0,10,0,0,0,20,0,0,0,0],[-10,0,0,4,10,0,0,-22,0,0,0,0],[20,0,0,26,10,0,0,22,0,0,0,0]],[[20,0,0,6,10,0,0,-36,0,0,0,0],[16,0,0,-10,32,0,0,-20,0,0,0,0],[10,0,0,10,-10,0,0,-10,0,0,0,0],[-20,0,0,-26,-10,0,0,-22,0,0,0,0],[48,0,0,-16,0,0,0,-32,0,0,0,0],[4,0,0,-42,-22,0,0,-36,0,0,0,0]],[[42,0,0,10,36,0,0,-10,0,0,0,0],[20,0,0,20,10,0,0,10,0,0,0,0],[10,0,0,-16,20,0,0,-32,0,0,0,0],[10,0,0,-4,-10,0,0,22,0,0,0,0],[26,0,0,6,22,0,0,-36,0,0,0,0],[48,0,0,-16,0,0,0,-32,0,0,0,0]]],[[[42,0,0,0,0,0,0,0,0,0,0,0],[-21,0,0,-9,0,0,0,24,0,0,0,0],[-21,0,0,33,0,0,0,24,0,0,0,0],[12,0,0,-12,24,0,0,-24,0,0,0,0],[-21,0,0,-33,0,0,0,-24,0,0,0,0],[9,0,0,21,-24,0,0,0,0,0,0,0]],[[-21,0,0,33,0,0,0,24,0,0,0,0],[42,0,0,-12,0,0,0,-24,0,0,0,0],[9,0,0,-33,-24,0,0,-24,0,0,0,0],[-21,0,0,-9,0,0,0,24,0,0,0,0],[12,0,0,0,24,0,0,0,0,0,0,0],[-21,0,0,21,0,0,0,0,0,0,0,0]],[[-21,0,0,-9,0,0,0,24,0,0,0,0],[33,0,0,9,24,0,0,-24,0,0,0,0],[42,0,0,-12,0,0,0,-24,0,0,0,0],[-33,0,0,-21,-24,0,0,0,0,0,0,0],[-21,0,0,21,0,0,0,0,0,0,0,0],[0,0,0,12,0,0,0,24,0,0,0,0]],[[-12,0,0,-12,-24,0,0,-24,0,0,0,0],[-21,0,0,33,0,0,0,24,0,0,0,0],[-9,0,0,21,24,0,0,0,0,0,0,0],[42,0,0,0,0,0,0,0,0,0,0,0],[21,0,0,-9,0,0,0,24,0,0,0,0],[-21,0,0,-33,0,0,0,-24,0,0,0,0]],[[-21,0,0,9,0,0,0,-24,0,0,0,0],[-12,0,0,0,-24,0,0,0,0,0,0,0],[-21,0,0,-21,0,0,0,0,0,0,0,0],[21,0,0,33,0,0,0,24,0,0,0,0],[42,0,0,12,0,0,0,24,0,0,0,0],[-9,0,0,-33,24,0,0,-24,0,0,0,0]],[[33,0,0,-21,24,0,0,0,0,0,0,0],[-21,0,0,-21,0,0,0,0,0,0,0,0],[0,0,0,12,0,0,0,24,0,0,0,0],[-21,0,0,9,0,0,0,-24,0,0,0,0],[-33,0,0,9,-24,0,0,-24,0,0,0,0],[42,0,0,12,0,0,0,24,0,0,0,0]]],[[[9,0,0,-3,0,0,0,-6,0,0,0,0],[-6,0,0,-6,-3,0,0,-3,0,0,0,0],[-3,0,0,3,3,0,0,-3,0,0,0,0],[-3,0,0,3,-6,0,0,6,0,0,0,0],[-6,0,0,0,-3,0,0,9,0,0,0,0],[9,0,0,3,9,0,0,-3,0,0,0,0]],[[-3,0,0,3,3,0,0,-3,0,0,0,0],[9,0,0,3,0,0,0,6,0,0,0,0],[6,0,0,0,3,0,0,9,0,0,0,0],[-3,0,0,-9,3,0,0,-9,0,0,0,0],[-3,0,0,-3,-6,0,0,-6,0,0,0,0],[-6,0,0,6,-3,0,0,3,0,0,0,0]],[[-6,0,0,-6,-3,0,0,-3,0,0,0,0],[3,0,0,9,-3,0,0,9,0,0,0,0],[9,0,0,3,0,0,0,6,0,0,0,0],[0,0,0,-6,9,0,0,-3,0,0,0,0],[-3,0,0,3,3,0,0,-3,0,0,0,0],[-3,0,0,-3,-6,0,0,-6,0,0,0,0]],[[3,0,0,3,6,0,0,6,0,0,0,0],[-6,0,0,0,-3,0,0,-9,0,0,0,0],[-9,0,0,3,-9,0,0,-3,0,0,0,0],[9,0,0,3,0,0,0,6,0,0,0,0],[6,0,0,-6,3,0,0,-3,0,0,0,0],[-3,0,0,-3,3,0,0,3,0,0,0,0]],[[-3,0,0,9,3,0,0,9,0,0,0,0],[3,0,0,-3,6,0,0,-6,0,0,0,0],[-6,0,0,-6,-3,0,0,-3,0,0,0,0],[3,0,0,3,-3,0,0,-3,0,0,0,0],[9,0,0,-3,0,0,0,-6,0,0,0,0],[-6,0,0,0,-3,0,0,9,0,0,0,0]],[[0,0,0,-6,-9,0,0,-3,0,0,0,0],[-3,0,0,-3,3,0,0,3,0,0,0,0],[3,0,0,-3,6,0,0,-6,0,0,0,0],[-6,0,0,6,-3,0,0,3,0,0,0,0],[-3,0,0,9,3,0,0,9,0,0,0,0],[9,0,0,-3,0,0,0,-6,0,0,0,0]]]],"kernels":[[[[15,0,0,-1,0,0,0,-2,0,0,0,0],[1,0,0,3,-1,0,0,3,0,0,0,0],[2,0,0,0,1,0,0,3,0,0,0,0],[1,0,0,-1,2,0,0,-2,0,0,0,0],[1,0,0,1,-1,0,0,-1,0,0,0,0],[-2,0,0,-2,-1,0,0,-1,0,0,0,0]],[[2,0,0,0,1,0,0,3,0,0,0,0],[15,0,0,-1,0,0,0,-2,0,0,0,0],[-3,0,0,1,-3,0,0,-1,0,0,0,0],[2,0,0,2,1,0,0,1,0,0,0,0],[1,0,0,-1,2,0,0,-2,0,0,0,0],[1,0,0,-1,-1,0,0,1,0,0,0,0]],[[1,0,0,3,-1,0,0,3,0,0,0,0],[0,0,0,-2,3,0,0,-1,0,0,0,0],[15,0,0,-1,0,0,0,-2,0,0,0,0],[1,0,0,1,-1,0,0,-1,0,0,0,0],[2,0,0,-2,1,0,0,-1,0,0,0,0],[-1,0,0,1,-2,0,0,2,0,0,0,0]],[[-1,0,0,-1,-2,0,0,-2,0,0,0,0],[1,0,0,-1,-1,0,0,1,0,0,0,0],[2,0,0,-2,1,0,0,-1,0,0,0,0],[15,0,0,1,0,0,0,2,0,0,0,0],[-1,0,0,3,1,0,0,3,0,0,0,0],[2,0,0,0,1,0,0,-3,0,0,0,0]],[[2,0,0,-2,1,0,0,-1,0,0,0,0],[-1,0,0,-1,-2,0,0,-2,0,0,0,0],[1,0,0,1,-1,0,0,-1,0,0,0,0],[-2,0,0,0,-1,0,0,3,0,0,0,0],[15,0,0,1,0,0,0,2,0,0,0,0],[3,0,0,1,3,0,0,-1,0,0,0,0]],[[-1,0,0,1,1,0,0,-1,0,0,0,0],[2,0,0,2,1,0,0,1,0,0,0,0],[1,0,0,1,2,0,0,2,0,0,0,0],[1,0,0,-3,-1,0,0,-3,0,0,0,0],[0,0,0,-2,-3,0,0,-1,0,0,0,0],[15,0,0,1,0,0,0,2,0,0,0,0]]],[[[12,0,0,0,0,0,0,0,0,0,0,0],[0,0,0,-2,0,0,0,2,0,0,0,0],[0,0,0,4,0,0,0,2,0,0,0,0],[-2,0,0,2,-4,0,0,4,0,0,0,0],[0,0,0,-4,0,0,0,-2,0,0,0,0],[2,0,0,0,-2,0,0,0,0,0,0,0]],[[0,0,0,4,0,0,0,2,0,0,0,0],[12,0,0,2,0,0,0,4,0,0,0,0],[2,0,0,-4,-2,0,0,-2,0,0,0,0],[0,0,0,-2,0,0,0,2,0,0,0,0],[-2,0,0,0,-4,0,0,0,0,0,0,0],[0,0,0,0,0,0,0,0,0,0,0,0]],[[0,0,0,-2,0,0,0,2,0,0,0,0],[4,0,0,2,2,0,0,-2,0,0,0,0],[12,0,0,2,0,0,0,4,0,0,0,0],[-4,0,0,0,-2,0,0,0,0,0,0,0],[0,0,0,0,0,0,0,0,0,0,0,0],[0,0,0,-2,0,0,0,-4,0,0,0,0]],[[2,0,0,2,4,0,0,4,0,0,0,0],[0,0,0,4,0,0,0,2,0,0,0,0],[-2,0,0,0,2,0,0,0,0,0,0,0],[12,0,0,0,0,0,0,0,0,0,0,0],[0,0,0,-2,0,0,0,2,0,0,0,0],[0,0,0,-4,0,0,0,-2,0,0,0,0]],[[0,0,0,2,0,0,0,-2,0,0,0,0],[2,0,0,0,4,0,0,0,0,0,0,0],[0,0,0,0,0,0,0,0,0,0,0,0],[0,0,0,4,0,0,0,2,0,0,0,0],[12,0,0,-2,0,0,0,-4,0,0,0,0],[-2,0,0,-4,2,0,0,-2,0,0,0,0]],[[4,0,0,0,2,0,0,0,0,0,0,0],[0,0,0,0,0,0,0,0,0,0,0,0],[0,0,0,-2,0,0,0,-4,0,0,0,0],[0,0,0,2,0,0,0,-2,0,0,0,0],[-4,0,0,2,-2,0,0,-2,0,0,0,0],[12,0,0,-2,0,0,0,-4,0,0,0,0]]],[[[12,0,0,0,0,0,0,0,0,0,0,0],[0,0,0,2,0,0,0,-2,0,0,0,0],[0,0,0,-4,0,0,0,-2,0,0,0,0],[2,0,0,-2,4,0,0,-4,0,0,0,0],[0,0,0,-2,0,0,0,-4,0,0,0,0],[-2,0,0,0,-4,0,0,0,0,0,0,0]],[[0,0,0,-4,0,0,0,-2,0,0,0,0],[12,0,0,-2,0,0,0,-4,0,0,0,0],[-2,0,0,-2,2,0,0,-4,0,0,0,0],[0,0,0,2,0,0,0,4,0,0,0,0],[2,0,0,0,4,0,0,0,0,0,0,0],[0,0,0,0,0,0,0,0,0,0,0,0]],[[0,0,0,2,0,0,0,-2,0,0,0,0],[-4,0,0,-2,-2,0,0,-4,0,0,0,0],[12,0,0,-2,0,0,0,-4,0,0,0,0],[-2,0,0,0,-4,0,0,0,0,0,0,0],[0,0,0,0,0,0,0,0,0,0,0,0],[0,0,0,2,0,0,0,4,0,0,0,0]],[[-2,0,0,-2,-4,0,0,-4,0,0,0,0],[0,0,0,2,0,0,0,4,0,0,0,0],[2,0,0,0,4,0,0,0,0,0,0,0],[12,0,0,0,0,0,0,0,0,0,0,0],[0,0,0,2,0,0,0,-2,0,0,0,0],[0,0,0,4,0,0,0,2,0,0,0,0]],[[0,0,0,-2,0,0,0,-4,0,0,0,0],[-2,0,0,0,-4,0,0,0,0,0,0,0],[0,0,0,0,0,0,0,0,0,0,0,0],[0,0,0,-4,0,0,0,-2,0,0,0,0],[12,0,0,2,0,0,0,4,0,0,0,0],[2,0,0,-2,-2,0,0,-4,0,0,0,0]],[[2,0,0,0,4,0,0,0,0,0,0,0],[0,0,0,0,0,0,0,0,0,0,0,0],[0,0,0,2,0,0,0,4,0,0,0,0],[0,0,0,-2,0,0,0,2,0,0,0,0],[4,0,0,-2,2,0,0,-4,0,0,0,0],[12,0,0,2,0,0,0,4,0,0,0,0]]],[[[12,0,0,0,0,0,0,0,0,0,0,0],[0,0,0,2,0,0,0,4,0,0,0,0],[0,0,0,2,0,0,0,4,0,0,0,0],[2,0,0,-2,4,0,0,-4,0,0,0,0],[0,0,0,4,0,0,0,2,0,0,0,0],[-2,0,0,0,2,0,0,0,0,0,0,0]],[[0,0,0,2,0,0,0,4,0,0,0,0],[12,0,0,-2,0,0,0,-4,0,0,0,0],[-2,0,0,4,-4,0,0,2,0,0,0,0],[0,0,0,2,0,0,0,-2,0,0,0,0],[2,0,0,0,4,0,0,0,0,0,0,0],[0,0,0,0,0,0,0,0,0,0,0,0]],[[0,0,0,2,0,0,0,4,0,0,0,0],[2,0,0,-2,4,0,0,2,0,0,0,0],[12,0,0,-2,0,0,0,-4,0,0,0,0],[4,0,0,0,2,0,0,0,0,0,0,0],[0,0,0,0,0,0,0,0,0,0,0,0],[0,0,0,2,0,0,0,4,0,0,0,0]],[[-2,0,0,-2,-4,0,0,-4,0,0,0,0],[0,0,0,-4,0,0,0,-2,0,0,0,0],[2,0,0,0,-2,0,0,0,0,0,0,0],[12,0,0,0,0,0,0,0,0,0,0,0],[0,0,0,2,0,0,0,4,0,0,0,0],[0,0,0,-2,0,0,0,-4,0,0,0,0]],[[0,0,0,-2,0,0,0,2,0,0,0,0],[-2,0,0,0,-4,0,0,0,0,0,0,0],[0,0,0,0,0,0,0,0,0,0,0,0],[0,0,0,2,0,0,0,4,0,0,0,0],[12,0,0,2,0,0,0,4,0,0,0,0],[2,0,0,4,4,0,0,2,0,0,0,0]],[[-4,0,0,0,-2,0,0,0,0,0,0,0],[0,0,0,0,0,0,0,0,0,0,0,0],[0,0,0,2,0,0,0,4,0,0,0,0],[0,0,0,-2,0,0,0,-4,0,0,0,0],[-2,0,0,-2,-4,0,0,2,0,0,0,0],[12,0,0,2,0,0,0,4,0,0,0,0]]],[[[12,0,0,0,0,0,0,0,0,0,0,0],[3,0,0,3,0,0,0,0,0,0,0,0],[3,0,0,-3,0,0,0,0,0,0,0,0],[0,0,0,0,0,0,0,0,0,0,0,0],[3,0,0,3,0,0,0,0,0,0,0,0],[-3,0,0,-3,0,0,0,0,0,0,0,0]],[[3,0,0,-3,0,0,0,0,0,0,0,0],[12,0,0,0,0,0,0,0,0,0,0,0],[-3,0,0,3,0,0,0,0,0,0,0,0],[3,0,0,3,0,0,0,0,0,0,0,0],[0,0,0,0,0,0,0,0,0,0,0,0],[3,0,0,-3,0,0,0,0,0,0,0,0]],[[3,0,0,3,0,0,0,0,0,0,0,0],[-3,0,0,-3,0,0,0,0,0,0,0,0],[12,0,0,0,0,0,0,0,0,0,0,0],[3,0,0,3,0,0,0,0,0,0,0,0],[3,0,0,-3,0,0,0,0,0,0,0,0],[0,0,0,0,0,0,0,0,0,0,0,0]],[[0,0,0,0,0,0,0,0,0,0,0,0],[3,0,0,-3,0,0,0,0,0,0,0,0],[3,0,0,-3,0,0,0,0,0,0,0,0],[12,0,0,0,0,0,0,0,0,0,0,0],[-3,0,0,3,0,0,0,0,0,0,0,0],[3,0,0,3,0,0,0,0,0,0,0,0]],[[3,0,0,-3,0,0,0,0,0,0,0,0],[0,0,0,0,0,0,0,0,0,0,0,0],[3,0,0,3,0,0,0,0,0,0,0,0],[-3,0,0,-3,0,0,0,0,0,0,0,0],[12,0,0,0,0,0,0,0,0,0,0,0],[3,0,0,3,0,0,0,0,0,0,0,0]],[[-3,0,0,3,0,0,0,0,0,0,0,0],[3,0,0,3,0,0,0,0,0,0,0,0],[0,0,0,0,0,0,0,0,0,0,0,0],[3,0,0,-3,0,0,0,0,0,0,0,0],[3,0,0,-3,0,0,0,0,0,0,0,0],[12,0,0,0,0,0,0,0,0,0,0,0]]],[[[15,0,0,1,0,0,0,2,0,0,0,0],[2,0,0,2,1,0,0,1,0,0,0,0],[1,0,0,-1,-1,0,0,1,0,0,0,0],[1,0,0,-1,2,0,0,-2,0,0,0,0],[2,0,0,0,1,0,0,-3,0,0,0,0],[-3,0,0,-1,-3,0,0,1,0,0,0,0]],[[1,0,0,-1,-1,0,0,1,0,0,0,0],[15,0,0,-1,0,0,0,-2,0,0,0,0],[-2,0,0,0,-1,0,0,-3,0,0,0,0],[1,0,0,3,-1,0,0,3,0,0,0,0],[1,0,0,1,2,0,0,2,0,0,0,0],[2,0,0,-2,1,0,0,-1,0,0,0,0]],[[2,0,0,2,1,0,0,1,0,0,0,0],[-1,0,0,-3,1,0,0,-3,0,0,0,0],[15,0,0,-1,0,0,0,-2,0,0,0,0],[0,0,0,2,-3,0,0,1,0,0,0,0],[1,0,0,-1,-1,0,0,1,0,0,0,0],[1,0,0,1,2,0,0,2,0,0,0,0]],[[-1,0,0,-1,-2,0,0,-2,0,0,0,0],[2,0,0,0,1,0,0,3,0,0,0,0],[3,0,0,-1,3,0,0,1,0,0,0,0],[15,0,0,-1,0,0,0,-2,0,0,0,0],[-2,0,0,2,-1,0,0,1,0,0,0,0],[1,0,0,1,-1,0,0,-1,0,0,0,0]],[[1,0,0,-3,-1,0,0,-3,0,0,0,0],[-1,0,0,1,-2,0,0,2,0,0,0,0],[2,0,0,2,1,0,0,1,0,0,0,0],[-1,0,0,-1,1,0,0,1,0,0,0,0],[15,0,0,1,0,0,0,2,0,0,0,0],[2,0,0,0,1,0,0,-3,0,0,0,0]],[[0,0,0,2,3,0,0,1,0,0,0,0],[1,0,0,1,-1,0,0,-1,0,0,0,0],[-1,0,0,1,-2,0,0,2,0,0,0,0],[2,0,0,-2,1,0,0,-1,0,0,0,0],[1,0,0,-3,-1,0,0,-3,0,0,0,0],[15,0,0,1,0,0,0,2,0,0,0,0]]]],"matrix":[[1,0],[2,1]],"shift":[0,0]}}');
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
INSERT INTO "named_sets" VALUES('S30','arXiv:2303.13304v3, Table I',6,4,'I,Z^2,X^2,X^2Z^2','I,Z^2,X^2,X^2Z^2');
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
);
INSERT INTO "thresholds" VALUES(5,4,4,'I,Z,X,X^2Z^2','5.4.6','linear_bound','census',4,'{"y":[[-0.382,0.191,0.0,0.0,0.191],[0.191,-0.309,0.5,-0.309,0.191],[0.0,0.5,0.5,0.0,-0.309],[0.0,-0.309,0.0,0.5,0.5],[0.191,0.191,-0.309,0.5,-0.309]],"factors":[]}');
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
INSERT INTO "u_classes" VALUES(4,4,1,'4.4.1','I,Z,Z^2,Z^3',6,1,4,1,1,1,8,0);
INSERT INTO "u_classes" VALUES(4,4,2,'4.4.2','I,Z,Z^2,X',192,1,1,1,4,1,1,0);
INSERT INTO "u_classes" VALUES(4,4,3,'4.4.3','I,Z,Z^2,X^2',48,1,2,1,2,1,2,0);
INSERT INTO "u_classes" VALUES(4,4,4,'4.4.4','I,Z,Z^2,X^2Z',24,1,2,1,2,1,4,0);
INSERT INTO "u_classes" VALUES(4,4,5,'4.4.5','I,Z,X,XZ',48,1,1,1,4,1,4,0);
INSERT INTO "u_classes" VALUES(4,4,6,'4.4.6','I,Z,X,XZ^2',96,1,1,1,4,1,2,0);
INSERT INTO "u_classes" VALUES(4,4,7,'4.4.7','I,Z,X,X^3Z^3',16,1,1,1,4,1,12,0);
INSERT INTO "u_classes" VALUES(4,4,8,'4.4.8','I,Z,X^2,X^2Z',12,1,2,1,2,1,8,0);
INSERT INTO "u_classes" VALUES(4,4,9,'4.4.9','I,Z,X^2,X^2Z^3',12,1,2,1,2,1,8,0);
INSERT INTO "u_classes" VALUES(4,4,10,'4.4.10','I,Z^2,X^2,X^2Z^2',1,1,2,2,1,1,24,0);
INSERT INTO "u_classes" VALUES(2,3,1,'2.3.1','I,Z,X',3,1,1,1,2,1,6,1);
INSERT INTO "u_classes" VALUES(6,4,NULL,NULL,'I,Z^2,X^2,X^2Z^2',24,1,2,2,3,1,4,0);
CREATE TABLE verdicts (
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
);
INSERT INTO "verdicts" VALUES(4,4,'I,Z,Z^2,Z^3','yes','detector',1,1.0,NULL,'{"subgroup":[[1,0],[0,4]]}');
INSERT INTO "verdicts" VALUES(4,4,'I,Z,Z^2,X','yes','detector',1,1.0,NULL,'{"subgroup":[[1,1],[0,4]]}');
INSERT INTO "verdicts" VALUES(4,4,'I,Z,Z^2,X^2','no','cosets',1,NULL,'the PPT program, which `distinguish` runs on request','{"subgroup":[[4,0],[0,1]],"cosets":[[2,0]],"multipliers":[-1],"skips":[["the PPT program","not_requested"]]}');
INSERT INTO "verdicts" VALUES(4,4,'I,Z,Z^2,X^2Z','yes','detector',1,1.0,NULL,'{"subgroup":[[1,1],[0,4]]}');
INSERT INTO "verdicts" VALUES(4,4,'I,Z,X,XZ','yes','detector',1,1.0,NULL,'{"subgroup":[[2,0],[0,2]]}');
INSERT INTO "verdicts" VALUES(4,4,'I,Z,X,XZ^2','no','cosets',1,NULL,'the PPT program, which `distinguish` runs on request','{"subgroup":[[4,0],[0,1]],"cosets":[[1,0]],"multipliers":[-1],"skips":[["the PPT program","not_requested"]]}');
INSERT INTO "verdicts" VALUES(4,4,'I,Z,X,X^3Z^3','yes','detector',1,1.0,NULL,'{"subgroup":[[2,0],[0,2]]}');
INSERT INTO "verdicts" VALUES(4,4,'I,Z,X^2,X^2Z','yes','detector',1,1.0,NULL,'{"subgroup":[[1,1],[0,4]]}');
INSERT INTO "verdicts" VALUES(4,4,'I,Z^2,X^2,X^2Z^2','yes','commuting',1,1.0,NULL,'{}');
INSERT INTO "verdicts" VALUES(4,4,'I,Z,X^2,X^2Z^3','no','linear_bound',1,NULL,'the PPT program, which `distinguish` runs on request','{"y":[[-0.5,0.5,-0.5,0.5],[0.0,0.0,0.0,0.0],[0.5,0.5,0.5,0.5],[0.0,0.0,0.0,0.0]],"factors":[],"skips":[["the PPT program","not_requested"]]}');
INSERT INTO "verdicts" VALUES(2,3,'I,Z,X','no','dimension',1,0.666667,NULL,'{"ppt":[[[[[-1.576e-05,0.0]],[[-1.576e-05,0.0]]],[[[0.40824829,0.0]],[[-0.40824829,0.0]]]],[[[[-1.576e-05,0.0]],[[-1.576e-05,0.0]]],[[[-0.40824829,0.0]],[[-0.40824829,0.0]]]],[[[[0.40824829,0.0]],[[-0.40824829,0.0]]],[[[-1.337e-05,0.0]],[[-1.337e-05,0.0]]]]]}');
INSERT INTO "verdicts" VALUES(6,4,'I,Z^2,X^2,X^2Z^2','no','linear_bound',1,NULL,'the PPT program, which `distinguish` runs on request','{"y":[[-0.25,0.0,0.5,-0.75,0.5,0.0],[0.0,0.0,0.0,0.0,0.0,0.0],[0.5,0.0,0.5,0.0,0.5,0.0],[-0.75,0.0,0.0,-0.75,0.0,0.0],[0.5,0.0,0.5,0.0,0.5,0.0],[0.0,0.0,0.0,0.0,0.0,0.0]],"factors":[],"skips":[["the PPT program","not_requested"]]}');
CREATE UNIQUE INDEX u_classes_by_label ON u_classes (label);
CREATE UNIQUE INDEX u_classes_by_rank ON u_classes (d, n, rank);
CREATE UNIQUE INDEX clifford_classes_by_label ON clifford_classes (label);
CREATE INDEX clifford_classes_by_u_class ON clifford_classes (u_representative, d);
CREATE INDEX gpm_sets_by_class ON gpm_sets (clifford_representative, d);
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
CREATE INDEX verdicts_by_family ON verdicts (d, n, one_way);
CREATE UNIQUE INDEX census_classes_by_set ON census_classes (u_representative, d);
CREATE VIEW classes AS SELECT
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
        AS locc_bound      -- upper bound below 1 on the chance of success of any LOCC; NULL if none
FROM (
    SELECT u.label, u.d, u.n, u.rank, u.representative, u.size, u.clifford_class_count,
        u.symmetries, u.commutator_order, v.ppt_success,
        l.locc, l.exact AS locc_exact, l.method AS locc_method,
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
        CASE WHEN u.n > u.d THEN (1000000 * u.d + (u.n - 1000000 * u.d % u.n) % u.n) / u.n / 1e6
            ELSE coalesce(l.bound, 1) END AS two_way_bound,
        CASE WHEN v.ppt_success < 1 AND coalesce(l.method, '') <> 'ppt'
                AND instr(v.evidence, '"ppt":') > 0
            THEN (round(1e6 * v.ppt_success) + 1) / 1e6 ELSE 1 END AS ppt_bound
    FROM u_classes AS u
    LEFT JOIN verdicts AS v ON v.u_representative = u.representative AND v.d = u.d
    LEFT JOIN locc_verdicts AS l ON l.u_representative = u.representative AND l.d = u.d
    LEFT JOIN censuses AS c ON c.d = u.d AND c.n = u.n
    LEFT JOIN census_classes AS k ON k.u_representative = u.representative AND k.d = u.d
    LEFT JOIN thresholds AS t ON t.d = u.d AND t.witness = u.representative
) AS stored;
CREATE VIEW distinguishability AS SELECT
    -- One row for each stored U class, with both verdicts. NULL means not computed.
    u.label AS label,                   -- NULL if the family is not in families
    u.d AS d,                           -- dimension
    u.n AS n,                           -- elements in each set
    u.representative AS representative, -- the lexicographically least standard set
    v.one_way AS one_way,               -- with one message: 'yes', 'no' or 'unknown'
    v.exact AS exact,                   -- 1 if one_way is proved
    CAST(coalesce(l.locc,
        CASE WHEN v.one_way = 'yes' THEN 'yes' WHEN u.n > u.d THEN 'no' END) AS TEXT)
        AS locc,                        -- in any number of rounds: 'yes', 'no' or 'unknown'
    CAST(coalesce(l.exact,
        CASE WHEN v.one_way = 'yes' THEN v.exact WHEN u.n > u.d THEN 1 END) AS INTEGER)
        AS locc_exact,                  -- 1 if locc is proved
    CAST(coalesce(l.method,
        CASE WHEN v.one_way = 'yes' THEN 'one_way' WHEN u.n > u.d THEN 'dimension' END) AS TEXT)
        AS locc_method,                 -- the test that decided locc, or 'none'
    u.rank AS rank                      -- place in the family, to sort by; NULL where label is
FROM u_classes AS u
LEFT JOIN verdicts AS v ON v.u_representative = u.representative AND v.d = u.d
LEFT JOIN locc_verdicts AS l ON l.u_representative = u.representative AND l.d = u.d;
CREATE VIEW representative_elements AS SELECT
    -- One row for each element X^s Z^t of each representative, U or Clifford.
    d,              -- dimension
    n,              -- elements in the set
    representative, -- the set
    position,       -- the element's place in it, from 1
    CASE WHEN instr(element, 'X^') > 0
        THEN CAST(substr(element, 3, instr(element || 'Z', 'Z') - 3) AS INTEGER)
        WHEN instr(element, 'X') > 0 THEN 1 ELSE 0 END AS s, -- exponent of X
    CASE WHEN instr(element, 'Z^') > 0
        THEN CAST(substr(element, instr(element, 'Z^') + 2) AS INTEGER)
        WHEN instr(element, 'Z') > 0 THEN 1 ELSE 0 END AS t  -- exponent of Z
FROM (
    SELECT c.d, c.n, c.representative, CAST(e.key AS INTEGER) + 1 AS position,
        replace(e.value, '"', '') AS element
    FROM clifford_classes AS c,
        json_each('["' || replace(c.representative, ',', '","') || '"]') AS e
) AS elements;
COMMIT;
