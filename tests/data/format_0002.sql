-- Written by version 0.1.0, format 0002.
PRAGMA application_id = 1196444995;
PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO alembic_version VALUES('0002');
CREATE TABLE families (
    -- One row for each (d, n) whose classes are all stored. Of any other, some may be missing.
    d INTEGER NOT NULL,                    -- dimension
    n INTEGER NOT NULL,                    -- elements in each set
    u_class_count INTEGER NOT NULL,        -- classes under local unitaries
    clifford_class_count INTEGER NOT NULL, -- classes under Clifford operators and translations
    members_stored INTEGER NOT NULL,       -- 1 if gpm_sets has every standard set, else 0
    PRIMARY KEY (d, n)
);
INSERT INTO families VALUES(2,4,1,1,0);
INSERT INTO families VALUES(6,4,31,31,0);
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
INSERT INTO u_classes VALUES(2,4,1,'2.4.1','I,Z,X,XZ',1,1,1,1,2,1,24,0);
INSERT INTO u_classes VALUES(6,4,1,'6.4.1','I,Z,Z^2,Z^3',48,1,6,1,1,1,2,0);
INSERT INTO u_classes VALUES(6,4,2,'6.4.2','I,Z,Z^2,Z^4',48,1,6,1,1,1,2,0);
INSERT INTO u_classes VALUES(6,4,3,'6.4.3','I,Z,Z^2,X',576,1,1,1,6,1,1,0);
INSERT INTO u_classes VALUES(6,4,4,'6.4.4','I,Z,Z^2,X^2',288,1,2,1,3,1,1,0);
INSERT INTO u_classes VALUES(6,4,5,'6.4.5','I,Z,Z^2,X^2Z',288,1,2,1,3,1,1,0);
INSERT INTO u_classes VALUES(6,4,6,'6.4.6','I,Z,Z^2,X^3',192,1,3,1,2,1,1,0);
INSERT INTO u_classes VALUES(6,4,7,'6.4.7','I,Z,Z^2,X^3Z',48,1,3,1,2,1,4,0);
INSERT INTO u_classes VALUES(6,4,8,'6.4.8','I,Z,Z^3,Z^4',24,1,6,1,1,1,4,0);
INSERT INTO u_classes VALUES(6,4,9,'6.4.9','I,Z,Z^3,X',576,1,1,1,6,1,1,0);
INSERT INTO u_classes VALUES(6,4,10,'6.4.10','I,Z,Z^3,X^2',288,1,2,1,3,1,1,0);
INSERT INTO u_classes VALUES(6,4,11,'6.4.11','I,Z,Z^3,X^2Z',288,1,2,1,3,1,1,0);
INSERT INTO u_classes VALUES(6,4,12,'6.4.12','I,Z,Z^3,X^3',96,1,3,1,2,1,2,0);
INSERT INTO u_classes VALUES(6,4,13,'6.4.13','I,Z,Z^3,X^3Z',96,1,3,1,2,1,2,0);
INSERT INTO u_classes VALUES(6,4,14,'6.4.14','I,Z,Z^3,X^5',576,1,1,1,6,1,1,0);
INSERT INTO u_classes VALUES(6,4,15,'6.4.15','I,Z,X,XZ',144,1,1,1,6,1,4,0);
INSERT INTO u_classes VALUES(6,4,16,'6.4.16','I,Z,X,XZ^2',576,1,1,1,6,1,1,0);
INSERT INTO u_classes VALUES(6,4,17,'6.4.17','I,Z,X,XZ^3',288,1,1,1,6,1,2,0);
INSERT INTO u_classes VALUES(6,4,18,'6.4.18','I,Z,X,X^2Z^2',576,1,1,1,6,1,1,0);
INSERT INTO u_classes VALUES(6,4,19,'6.4.19','I,Z,X,X^3Z^5',192,1,1,1,6,1,3,0);
INSERT INTO u_classes VALUES(6,4,20,'6.4.20','I,Z,X,X^4Z^4',288,1,1,1,6,1,2,0);
INSERT INTO u_classes VALUES(6,4,21,'6.4.21','I,Z,X^2,X^2Z',144,1,2,1,3,1,2,0);
INSERT INTO u_classes VALUES(6,4,22,'6.4.22','I,Z,X^2,X^2Z^2',288,1,2,1,3,1,1,0);
INSERT INTO u_classes VALUES(6,4,23,'6.4.23','I,Z,X^2,X^2Z^5',72,1,2,1,3,1,4,0);
INSERT INTO u_classes VALUES(6,4,24,'6.4.24','I,Z,X^2,X^3Z',288,1,1,1,6,1,2,0);
INSERT INTO u_classes VALUES(6,4,25,'6.4.25','I,Z,X^2,X^4',96,1,2,1,3,1,3,0);
INSERT INTO u_classes VALUES(6,4,26,'6.4.26','I,Z,X^3,X^3Z',24,1,3,1,2,1,8,0);
INSERT INTO u_classes VALUES(6,4,27,'6.4.27','I,Z,X^3,X^3Z^3',32,1,3,1,2,1,6,0);
INSERT INTO u_classes VALUES(6,4,28,'6.4.28','I,Z,X^3,X^3Z^5',48,1,3,1,2,1,4,0);
INSERT INTO u_classes VALUES(6,4,29,'6.4.29','I,Z^2,Z^4,X^2',32,1,2,2,3,1,3,0);
INSERT INTO u_classes VALUES(6,4,30,'6.4.30','I,Z^2,X^2,X^2Z^2',24,1,2,2,3,1,4,0);
INSERT INTO u_classes VALUES(6,4,31,'6.4.31','I,Z^3,X^3,X^3Z^3',1,1,3,3,2,1,24,0);
INSERT INTO u_classes VALUES(18,3,NULL,NULL,'I,Z^9,X^9',3,1,9,9,2,1,6,0);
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
INSERT INTO clifford_classes VALUES(2,4,1,'I,Z,X,XZ',1,'2.4.1.1','I,Z,X,XZ',1,24);
INSERT INTO clifford_classes VALUES(6,4,1,'I,Z,Z^2,Z^3',1,'6.4.1.1','I,Z,Z^2,Z^3',48,2);
INSERT INTO clifford_classes VALUES(6,4,2,'I,Z,Z^2,Z^4',1,'6.4.2.1','I,Z,Z^2,Z^4',48,2);
INSERT INTO clifford_classes VALUES(6,4,3,'I,Z,Z^2,X',1,'6.4.3.1','I,Z,Z^2,X',576,1);
INSERT INTO clifford_classes VALUES(6,4,4,'I,Z,Z^2,X^2',1,'6.4.4.1','I,Z,Z^2,X^2',288,1);
INSERT INTO clifford_classes VALUES(6,4,5,'I,Z,Z^2,X^2Z',1,'6.4.5.1','I,Z,Z^2,X^2Z',288,1);
INSERT INTO clifford_classes VALUES(6,4,6,'I,Z,Z^2,X^3',1,'6.4.6.1','I,Z,Z^2,X^3',192,1);
INSERT INTO clifford_classes VALUES(6,4,7,'I,Z,Z^2,X^3Z',1,'6.4.7.1','I,Z,Z^2,X^3Z',48,4);
INSERT INTO clifford_classes VALUES(6,4,8,'I,Z,Z^3,Z^4',1,'6.4.8.1','I,Z,Z^3,Z^4',24,4);
INSERT INTO clifford_classes VALUES(6,4,9,'I,Z,Z^3,X',1,'6.4.9.1','I,Z,Z^3,X',576,1);
INSERT INTO clifford_classes VALUES(6,4,10,'I,Z,Z^3,X^2',1,'6.4.10.1','I,Z,Z^3,X^2',288,1);
INSERT INTO clifford_classes VALUES(6,4,11,'I,Z,Z^3,X^2Z',1,'6.4.11.1','I,Z,Z^3,X^2Z',288,1);
INSERT INTO clifford_classes VALUES(6,4,12,'I,Z,Z^3,X^3',1,'6.4.12.1','I,Z,Z^3,X^3',96,2);
INSERT INTO clifford_classes VALUES(6,4,13,'I,Z,Z^3,X^3Z',1,'6.4.13.1','I,Z,Z^3,X^3Z',96,2);
INSERT INTO clifford_classes VALUES(6,4,14,'I,Z,Z^3,X^5',1,'6.4.14.1','I,Z,Z^3,X^5',576,1);
INSERT INTO clifford_classes VALUES(6,4,15,'I,Z,X,XZ',1,'6.4.15.1','I,Z,X,XZ',144,4);
INSERT INTO clifford_classes VALUES(6,4,16,'I,Z,X,XZ^2',1,'6.4.16.1','I,Z,X,XZ^2',576,1);
INSERT INTO clifford_classes VALUES(6,4,17,'I,Z,X,XZ^3',1,'6.4.17.1','I,Z,X,XZ^3',288,2);
INSERT INTO clifford_classes VALUES(6,4,18,'I,Z,X,X^2Z^2',1,'6.4.18.1','I,Z,X,X^2Z^2',576,1);
INSERT INTO clifford_classes VALUES(6,4,19,'I,Z,X,X^3Z^5',1,'6.4.19.1','I,Z,X,X^3Z^5',192,3);
INSERT INTO clifford_classes VALUES(6,4,20,'I,Z,X,X^4Z^4',1,'6.4.20.1','I,Z,X,X^4Z^4',288,2);
INSERT INTO clifford_classes VALUES(6,4,21,'I,Z,X^2,X^2Z',1,'6.4.21.1','I,Z,X^2,X^2Z',144,2);
INSERT INTO clifford_classes VALUES(6,4,22,'I,Z,X^2,X^2Z^2',1,'6.4.22.1','I,Z,X^2,X^2Z^2',288,1);
INSERT INTO clifford_classes VALUES(6,4,23,'I,Z,X^2,X^2Z^5',1,'6.4.23.1','I,Z,X^2,X^2Z^5',72,4);
INSERT INTO clifford_classes VALUES(6,4,24,'I,Z,X^2,X^3Z',1,'6.4.24.1','I,Z,X^2,X^3Z',288,2);
INSERT INTO clifford_classes VALUES(6,4,25,'I,Z,X^2,X^4',1,'6.4.25.1','I,Z,X^2,X^4',96,3);
INSERT INTO clifford_classes VALUES(6,4,26,'I,Z,X^3,X^3Z',1,'6.4.26.1','I,Z,X^3,X^3Z',24,8);
INSERT INTO clifford_classes VALUES(6,4,27,'I,Z,X^3,X^3Z^3',1,'6.4.27.1','I,Z,X^3,X^3Z^3',32,6);
INSERT INTO clifford_classes VALUES(6,4,28,'I,Z,X^3,X^3Z^5',1,'6.4.28.1','I,Z,X^3,X^3Z^5',48,4);
INSERT INTO clifford_classes VALUES(6,4,29,'I,Z^2,Z^4,X^2',1,'6.4.29.1','I,Z^2,Z^4,X^2',32,3);
INSERT INTO clifford_classes VALUES(6,4,30,'I,Z^2,X^2,X^2Z^2',1,'6.4.30.1','I,Z^2,X^2,X^2Z^2',24,4);
INSERT INTO clifford_classes VALUES(6,4,31,'I,Z^3,X^3,X^3Z^3',1,'6.4.31.1','I,Z^3,X^3,X^3Z^3',1,24);
INSERT INTO clifford_classes VALUES(18,3,NULL,'I,Z^9,X^9',1,NULL,'I,Z^9,X^9',3,6);
CREATE TABLE gpm_sets (
    -- One row for each standard set of the U classes with members_stored = 1.
    elements TEXT NOT NULL,                -- the set
    d INTEGER NOT NULL,                    -- dimension
    n INTEGER NOT NULL,                    -- elements in the set
    clifford_representative TEXT NOT NULL, -- its Clifford class's representative
    PRIMARY KEY (elements, d),
    FOREIGN KEY (clifford_representative, d) REFERENCES clifford_classes (representative, d)
) WITHOUT ROWID;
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
INSERT INTO named_sets VALUES('S1','arXiv:2303.13304v3, Table I',6,4,'I,Z,Z^2,Z^3','I,Z,Z^2,Z^3');
INSERT INTO named_sets VALUES('S2','arXiv:2303.13304v3, Table I',6,4,'I,Z,Z^2,Z^4','I,Z,Z^2,Z^4');
INSERT INTO named_sets VALUES('S3','arXiv:2303.13304v3, Table I',6,4,'I,Z,Z^2,X','I,Z,Z^2,X');
INSERT INTO named_sets VALUES('S4','arXiv:2303.13304v3, Table I',6,4,'I,Z,Z^2,X^2','I,Z,Z^2,X^2');
INSERT INTO named_sets VALUES('S5','arXiv:2303.13304v3, Table I',6,4,'I,Z,Z^2,X^2Z','I,Z,Z^2,X^2Z');
INSERT INTO named_sets VALUES('S6','arXiv:2303.13304v3, Table I',6,4,'I,Z,Z^2,X^3','I,Z,Z^2,X^3');
INSERT INTO named_sets VALUES('S7','arXiv:2303.13304v3, Table I',6,4,'I,Z,Z^2,X^3Z','I,Z,Z^2,X^3Z');
INSERT INTO named_sets VALUES('S8','arXiv:2303.13304v3, Table I',6,4,'I,Z,Z^3,Z^4','I,Z,Z^3,Z^4');
INSERT INTO named_sets VALUES('S9','arXiv:2303.13304v3, Table I',6,4,'I,Z,Z^3,X','I,Z,Z^3,X');
INSERT INTO named_sets VALUES('S10','arXiv:2303.13304v3, Table I',6,4,'I,Z,Z^3,X^2','I,Z,Z^3,X^2');
INSERT INTO named_sets VALUES('S11','arXiv:2303.13304v3, Table I',6,4,'I,Z,Z^3,X^2Z','I,Z,Z^3,X^2Z');
INSERT INTO named_sets VALUES('S12','arXiv:2303.13304v3, Table I',6,4,'I,Z,Z^3,X^3','I,Z,Z^3,X^3');
INSERT INTO named_sets VALUES('S13','arXiv:2303.13304v3, Table I',6,4,'I,Z,Z^3,X^3Z','I,Z,Z^3,X^3Z');
INSERT INTO named_sets VALUES('S14','arXiv:2303.13304v3, Table I',6,4,'I,Z,Z^3,X^5','I,Z,Z^3,X^5');
INSERT INTO named_sets VALUES('S15','arXiv:2303.13304v3, Table I',6,4,'I,Z,X,XZ','I,Z,X,XZ');
INSERT INTO named_sets VALUES('S16','arXiv:2303.13304v3, Table I',6,4,'I,Z,X,XZ^2','I,Z,X,XZ^2');
INSERT INTO named_sets VALUES('S17','arXiv:2303.13304v3, Table I',6,4,'I,Z,X,XZ^3','I,Z,X,XZ^3');
INSERT INTO named_sets VALUES('S18','arXiv:2303.13304v3, Table I',6,4,'I,Z,X,X^2Z^2','I,Z,X,X^2Z^2');
INSERT INTO named_sets VALUES('S19','arXiv:2303.13304v3, Table I',6,4,'I,Z,X,X^3Z^5','I,Z,X,X^3Z^5');
INSERT INTO named_sets VALUES('S20','arXiv:2303.13304v3, Table I',6,4,'I,Z,X,X^4Z^4','I,Z,X,X^4Z^4');
INSERT INTO named_sets VALUES('S21','arXiv:2303.13304v3, Table I',6,4,'I,Z,X^2,X^2Z','I,Z,X^2,X^2Z');
INSERT INTO named_sets VALUES('S22','arXiv:2303.13304v3, Table I',6,4,'I,Z,X^2,X^2Z^2','I,Z,X^2,X^2Z^2');
INSERT INTO named_sets VALUES('S23','arXiv:2303.13304v3, Table I',6,4,'I,Z,X^2,X^2Z^5','I,Z,X^2,X^2Z^5');
INSERT INTO named_sets VALUES('S24','arXiv:2303.13304v3, Table I',6,4,'I,Z,X^2,X^3Z','I,Z,X^2,X^3Z');
INSERT INTO named_sets VALUES('S25','arXiv:2303.13304v3, Table I',6,4,'I,Z,X^2,X^4','I,Z,X^2,X^4');
INSERT INTO named_sets VALUES('S26','arXiv:2303.13304v3, Table I',6,4,'I,Z,X^3,X^3Z','I,Z,X^3,X^3Z');
INSERT INTO named_sets VALUES('S27','arXiv:2303.13304v3, Table I',6,4,'I,Z,X^3,X^3Z^3','I,Z,X^3,X^3Z^3');
INSERT INTO named_sets VALUES('S28','arXiv:2303.13304v3, Table I',6,4,'I,Z,X^3,X^3Z^5','I,Z,X^3,X^3Z^5');
INSERT INTO named_sets VALUES('S29','arXiv:2303.13304v3, Table I',6,4,'I,Z^2,Z^4,X^2','I,Z^2,Z^4,X^2');
INSERT INTO named_sets VALUES('S30','arXiv:2303.13304v3, Table I',6,4,'I,Z^2,X^2,X^2Z^2','I,Z^2,X^2,X^2Z^2');
INSERT INTO named_sets VALUES('S31','arXiv:2303.13304v3, Table I',6,4,'I,Z^3,X^3,X^3Z^3','I,Z^3,X^3,X^3Z^3');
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
INSERT INTO verdicts VALUES(2,4,'I,Z,X,XZ','no','dimension',1,0.5,NULL,'{}');
INSERT INTO verdicts VALUES(6,4,'I,Z,Z^2,Z^3','yes','detector',1,1.0,NULL,'{"subgroup":[[1,0],[0,6]]}');
INSERT INTO verdicts VALUES(6,4,'I,Z,Z^2,Z^4','yes','detector',1,1.0,NULL,'{"subgroup":[[1,0],[0,6]]}');
INSERT INTO verdicts VALUES(6,4,'I,Z,Z^2,X','yes','detector',1,1.0,NULL,'{"subgroup":[[2,0],[0,3]]}');
INSERT INTO verdicts VALUES(6,4,'I,Z,Z^2,X^2','yes','detector',1,1.0,NULL,'{"subgroup":[[1,1],[0,6]]}');
INSERT INTO verdicts VALUES(6,4,'I,Z,Z^2,X^2Z','yes','detector',1,1.0,NULL,'{"subgroup":[[1,1],[0,6]]}');
INSERT INTO verdicts VALUES(6,4,'I,Z,Z^2,X^3','yes','detector',1,1.0,NULL,'{"subgroup":[[2,0],[0,3]]}');
INSERT INTO verdicts VALUES(6,4,'I,Z,Z^2,X^3Z','yes','detector',1,1.0,NULL,'{"subgroup":[[2,0],[0,3]]}');
INSERT INTO verdicts VALUES(6,4,'I,Z,Z^3,Z^4','yes','detector',1,1.0,NULL,'{"subgroup":[[1,0],[0,6]]}');
INSERT INTO verdicts VALUES(6,4,'I,Z,Z^3,X','yes','detector',1,1.0,NULL,'{"subgroup":[[1,1],[0,6]]}');
INSERT INTO verdicts VALUES(6,4,'I,Z,Z^3,X^2','yes','detector',1,1.0,NULL,'{"subgroup":[[1,1],[0,6]]}');
INSERT INTO verdicts VALUES(6,4,'I,Z,Z^3,X^2Z','yes','detector',1,1.0,NULL,'{"subgroup":[[1,1],[0,6]]}');
INSERT INTO verdicts VALUES(6,4,'I,Z,Z^3,X^3','no','polynomial',1,1.0,NULL,'{"terms":[[0,1,0,0,0,0,0,0],[0,1,0,0,0,0,3,3],[0,1,0,0,1,0,0,1],[0,1,0,0,1,0,3,4],[0,1,0,0,1,1,3,3],[0,1,0,0,2,0,0,2],[0,1,0,0,2,0,3,5],[0,1,0,0,2,2,3,3],[0,1,0,0,3,0,0,3],[0,1,0,0,3,3,3,3],[0,1,0,0,4,0,0,4],[0,1,0,0,4,0,1,3],[0,1,0,0,4,3,3,4],[0,1,0,0,5,0,0,5],[0,1,0,0,5,0,2,3],[0,1,0,0,5,3,3,5],[0,1,0,1,2,0,1,2],[0,1,0,1,2,0,4,5],[0,1,0,1,2,1,3,5],[0,1,0,1,2,2,3,4],[0,1,0,1,3,0,0,4],[0,1,0,1,3,0,1,3],[0,1,0,1,3,3,3,4],[0,1,0,1,4,0,1,4],[0,1,0,1,4,1,1,3],[0,1,0,1,4,3,4,4],[0,1,0,2,4,0,1,5],[0,2,0,0,0,0,0,0],[0,2,0,0,0,0,3,3],[0,2,0,0,1,0,0,1],[0,2,0,0,1,0,3,4],[0,2,0,0,1,1,3,3],[0,2,0,0,2,0,0,2],[0,2,0,0,2,0,3,5],[0,2,0,0,2,2,3,3],[0,2,0,0,3,0,0,3],[0,2,0,0,3,3,3,3],[0,2,0,0,4,0,0,4],[0,2,0,0,4,0,1,3],[0,2,0,0,4,3,3,4],[0,2,0,0,5,0,0,5],[0,2,0,0,5,0,2,3],[0,2,0,0,5,3,3,5],[0,2,0,1,2,0,1,2],[0,2,0,1,2,0,4,5],[0,2,0,1,2,1,3,5],[0,2,0,1,2,2,3,4],[0,2,0,1,3,0,0,4],[0,2,0,1,3,0,1,3],[0,2,0,1,3,3,3,4],[0,2,0,1,4,0,1,4],[0,2,0,1,4,1,1,3],[0,2,0,1,4,3,4,4],[0,2,0,2,4,0,1,5],[0,3,0,0,0,0,0,0],[0,3,0,0,0,0,3,3],[0,3,0,0,1,0,0,1],[0,3,0,0,1,0,3,4],[0,3,0,0,1,1,3,3],[0,3,0,0,2,0,0,2],[0,3,0,0,2,0,3,5],[0,3,0,0,2,2,3,3],[0,3,0,0,3,0,0,3],[0,3,0,0,3,3,3,3],[0,3,0,0,4,0,0,4],[0,3,0,0,4,0,1,3],[0,3,0,0,4,3,3,4],[0,3,0,0,5,0,0,5],[0,3,0,0,5,0,2,3],[0,3,0,0,5,3,3,5],[0,3,0,1,2,0,1,2],[0,3,0,1,2,0,4,5],[0,3,0,1,2,1,3,5],[0,3,0,1,2,2,3,4],[0,3,0,1,3,0,0,4],[0,3,0,1,3,0,1,3],[0,3,0,1,3,3,3,4],[0,3,0,1,4,0,1,4],[0,3,0,1,4,1,1,3],[0,3,0,1,4,3,4,4],[0,3,0,2,4,0,1,5],[0,3,0,2,4,0,2,4],[0,4,0,0,0,0,0,0],[0,4,0,0,0,0,3,3],[0,4,0,0,1,0,0,1],[0,4,0,0,1,0,3,4],[0,4,0,0,1,1,3,3],[0,4,0,0,2,0,0,2],[0,4,0,0,2,0,3,5],[0,4,0,0,2,2,3,3],[0,4,0,0,3,0,0,3],[0,4,0,0,3,3,3,3],[0,4,0,0,4,0,0,4],[0,4,0,0,4,0,1,3],[0,4,0,0,4,3,3,4],[0,4,0,0,5,0,0,5],[0,4,0,0,5,0,2,3],[0,4,0,0,5,3,3,5],[0,4,0,1,2,0,1,2],[0,4,0,1,2,0,4,5],[0,4,0,1,2,1,3,5],[0,4,0,1,2,2,3,4],[0,4,0,1,3,0,0,4],[0,4,0,1,3,0,1,3],[0,4,0,1,3,3,3,4],[0,4,0,1,4,0,1,4],[0,4,0,1,4,1,1,3],[0,4,0,1,4,3,4,4],[0,4,0,2,4,0,1,5],[0,5,0,0,0,0,0,0],[0,5,0,0,0,0,3,3],[0,5,0,0,1,0,0,1],[0,5,0,0,1,0,3,4],[0,5,0,0,1,1,3,3],[0,5,0,0,2,0,0,2],[0,5,0,0,2,0,3,5],[0,5,0,0,2,2,3,3],[0,5,0,0,3,0,0,3],[0,5,0,0,3,3,3,3],[0,5,0,0,4,0,0,4],[0,5,0,0,4,0,1,3],[0,5,0,0,4,3,3,4],[0,5,0,0,5,0,0,5],[0,5,0,0,5,0,2,3],[0,5,0,0,5,3,3,5],[0,5,0,1,2,0,1,2],[0,5,0,1,2,0,4,5],[0,5,0,1,2,1,3,5],[0,5,0,1,2,2,3,4],[0,5,0,1,3,0,0,4],[0,5,0,1,3,0,1,3],[0,5,0,1,3,3,3,4],[0,5,0,1,4,0,1,4],[0,5,0,1,4,1,1,3],[0,5,0,1,4,3,4,4],[0,5,0,2,4,0,1,5],[3,0,0,0,0,0,0,3],[3,0,0,0,0,3,3,3],[3,0,0,0,1,0,0,4],[3,0,0,0,1,0,1,3],[3,0,0,0,1,3,3,4],[3,0,0,0,2,0,0,5],[3,0,0,0,2,0,2,3],[3,0,0,0,2,3,3,5],[3,0,0,0,3,0,0,0],[3,0,0,0,3,0,3,3],[3,0,0,0,4,0,0,1],[3,0,0,0,4,0,3,4],[3,0,0,0,4,1,3,3],[3,0,0,0,5,0,0,2],[3,0,0,0,5,0,3,5],[3,0,0,0,5,2,3,3],[3,0,0,1,2,0,1,5],[3,0,0,1,2,0,2,4],[3,0,0,1,2,1,2,3],[3,0,0,1,2,3,4,5],[3,0,0,1,3,0,0,1],[3,0,0,1,3,0,3,4],[3,0,0,1,3,1,3,3],[3,0,0,1,4,0,1,1],[3,0,0,1,4,0,4,4],[3,0,0,1,4,1,3,4],[3,0,0,2,4,0,1,2],[3,0,0,2,4,1,3,5],[3,1,0,0,0,0,0,3],[3,1,0,0,0,3,3,3],[3,1,0,0,1,0,0,4],[3,1,0,0,1,0,1,3],[3,1,0,0,1,3,3,4],[3,1,0,0,2,0,0,5],[3,1,0,0,2,0,2,3],[3,1,0,0,2,3,3,5],[3,1,0,0,3,0,0,0],[3,1,0,0,3,0,3,3],[3,1,0,0,4,0,0,1],[3,1,0,0,4,0,3,4],[3,1,0,0,4,1,3,3],[3,1,0,0,5,0,0,2],[3,1,0,0,5,0,3,5],[3,1,0,0,5,2,3,3],[3,1,0,1,2,0,1,5],[3,1,0,1,2,0,2,4],[3,1,0,1,2,1,2,3],[3,1,0,1,2,3,4,5],[3,1,0,1,3,0,0,1],[3,1,0,1,3,0,3,4],[3,1,0,1,3,1,3,3],[3,1,0,1,4,0,1,1],[3,1,0,1,4,0,4,4],[3,1,0,1,4,1,3,4],[3,1,0,2,4,0,1,2],[3,3,0,0,0,0,0,3],[3,3,0,0,0,3,3,3],[3,3,0,0,1,0,0,4],[3,3,0,0,1,0,1,3],[3,3,0,0,1,3,3,4],[3,3,0,0,2,0,0,5],[3,3,0,0,2,0,2,3],[3,3,0,0,2,3,3,5],[3,3,0,0,3,0,0,0],[3,3,0,0,3,0,3,3],[3,3,0,0,4,0,0,1],[3,3,0,0,4,0,3,4],[3,3,0,0,4,1,3,3],[3,3,0,0,5,0,0,2],[3,3,0,0,5,0,3,5],[3,3,0,0,5,2,3,3],[3,3,0,1,2,0,1,5],[3,3,0,1,2,0,2,4],[3,3,0,1,2,1,2,3],[3,3,0,1,2,3,4,5],[3,3,0,1,3,0,0,1],[3,3,0,1,3,0,3,4],[3,3,0,1,3,1,3,3],[3,3,0,1,4,0,1,1],[3,3,0,1,4,0,4,4],[3,3,0,1,4,1,3,4],[3,3,0,2,4,0,1,2],[3,3,0,2,4,1,3,5],[3,5,0,0,0,0,0,3],[3,5,0,0,0,3,3,3],[3,5,0,0,1,0,0,4],[3,5,0,0,1,0,1,3],[3,5,0,0,1,3,3,4],[3,5,0,0,2,0,0,5],[3,5,0,0,2,0,2,3],[3,5,0,0,2,3,3,5],[3,5,0,0,3,0,0,0],[3,5,0,0,3,0,3,3],[3,5,0,0,4,0,0,1],[3,5,0,0,4,0,3,4],[3,5,0,0,4,1,3,3],[3,5,0,0,5,0,0,2],[3,5,0,0,5,0,3,5],[3,5,0,0,5,2,3,3],[3,5,0,1,2,0,1,5],[3,5,0,1,2,0,2,4],[3,5,0,1,2,1,2,3],[3,5,0,1,2,3,4,5],[3,5,0,1,3,0,0,1],[3,5,0,1,3,0,3,4],[3,5,0,1,3,1,3,3],[3,5,0,1,4,0,1,1],[3,5,0,1,4,0,4,4],[3,5,0,1,4,1,3,4],[3,5,0,2,4,0,1,2]],"coefficients":[[5.428659,0.0],[-8.894763,-0.0],[14.080972,-8.498741],[10.996808,0.080858],[17.062038,-29.28279],[5.395402,-10.380231],[11.25363,-0.080858],[-17.062038,-29.28279],[-4.900714,0.0],[8.894763,0.0],[5.395402,10.380231],[11.25363,0.080858],[-17.062038,29.28279],[14.080972,8.498741],[10.996808,-0.080858],[17.062038,29.28279],[9.396072,-16.274474],[-62.7842,0.0],[-40.336104,69.864181],[31.3921,54.372713],[11.25363,0.080858],[12.616491,-19.857911],[-10.996808,-0.080858],[23.5057,-0.997246],[5.55679,-9.786358],[-5.428379,9.563944],[-80.672207,-0.0],[-4.644791,0.0],[26.810411,0.0],[-4.249794,9.442309],[-23.257808,18.015363],[27.933795,25.778505],[-2.983747,-7.56082],[-24.615179,-19.640937],[27.933795,-25.778505],[13.03759,-0.0],[26.810411,0.0],[-2.983747,7.56082],[-24.615179,19.640937],[27.933795,25.778505],[-4.249794,-9.442309],[-23.257808,-18.015363],[27.933795,-25.778505],[-0.61029,-1.057052],[79.944368,-0.0],[-49.148018,-85.126864],[-39.972184,69.233854],[-24.615179,19.640937],[13.023124,22.58154],[-23.257808,18.015363],[-26.067749,0.012413],[-4.701961,31.137839],[-3.972858,29.149534],[98.296036,0.0],[4.432265,-0.0],[-8.943538,-0.0],[-1.303542,-0.0],[10.963364,-0.0],[-34.075301,-0.0],[15.528292,0.0],[11.220186,-0.0],[34.075301,0.0],[-5.357802,-0.0],[8.943538,0.0],[15.528292,0.0],[11.220186,-0.0],[34.075301,0.0],[-1.303542,-0.0],[10.963364,-0.0],[-34.075301,-0.0],[10.562678,-0.0],[-62.957694,0.0],[80.845701,0.0],[-62.957694,0.0],[11.220186,-0.0],[-24.775894,0.0],[-10.963364,0.0],[24.775894,-0.0],[-11.220186,0.0],[10.963364,-0.0],[-80.845701,-0.0],[18.51115,0.0],[-4.644791,0.0],[26.810411,0.0],[-4.249794,-9.442309],[-23.257808,-18.015363],[27.933795,-25.778505],[-2.983747,7.56082],[-24.615179,19.640937],[27.933795,25.778505],[13.03759,-0.0],[26.810411,0.0],[-2.983747,-7.56082],[-24.615179,-19.640937],[27.933795,-25.778505],[-4.249794,9.442309],[-23.257808,18.015363],[27.933795,25.778505],[-0.61029,1.057052],[79.944368,-0.0],[-49.148018,85.126864],[-39.972184,-69.233854],[-24.615179,-19.640937],[13.023124,-22.58154],[-23.257808,-18.015363],[-26.067749,-0.012413],[-4.701961,-31.137839],[-3.972858,-29.149534],[98.296036,0.0],[5.428659,0.0],[-8.894763,-0.0],[14.080972,8.498741],[10.996808,-0.080858],[17.062038,29.28279],[5.395402,10.380231],[11.25363,0.080858],[-17.062038,29.28279],[-4.900714,0.0],[8.894763,0.0],[5.395402,-10.380231],[11.25363,-0.080858],[-17.062038,-29.28279],[14.080972,-8.498741],[10.996808,0.080858],[17.062038,-29.28279],[9.396072,16.274474],[-62.7842,0.0],[-40.336104,-69.864181],[31.3921,-54.372713],[11.25363,-0.080858],[12.616491,19.857911],[-10.996808,0.080858],[23.5057,0.997246],[5.55679,9.786358],[-5.428379,-9.563944],[-80.672207,-0.0],[-4.028075,-0.0],[-57.450833,0.0],[18.558851,-0.0],[8.781425,-0.0],[83.078408,0.0],[18.558851,-0.0],[8.568213,-0.0],[89.30161,0.0],[-4.028075,-0.0],[-34.52026,0.0],[18.558851,-0.0],[8.568213,-0.0],[89.30161,0.0],[18.558851,-0.0],[8.781425,-0.0],[83.078408,0.0],[23.443984,0.0],[24.35117,-0.0],[23.443984,0.0],[-251.426665,0.0],[8.781425,-0.0],[82.021474,0.0],[8.568213,-0.0],[8.781425,-0.0],[8.568213,-0.0],[82.021474,0.0],[24.35117,-0.0],[-180.573335,0.0],[7.781917,0.0],[-19.873344,0.0],[7.427327,-15.031939],[13.357682,0.812787],[21.88596,-26.106222],[-7.427327,-15.031939],[13.221577,-0.812787],[0.794024,-35.796933],[-7.781917,-0.0],[3.66715,0.0],[-7.427327,15.031939],[13.221577,0.812787],[0.794024,35.796933],[7.427327,15.031939],[13.357682,-0.812787],[21.88596,26.106222],[-9.93072,-17.200512],[10.360623,-17.945125],[19.86144,0.0],[-31.943817,55.328314],[-13.357682,-0.812787],[3.238055,-39.203674],[13.221577,0.812787],[-5.974947,11.974485],[5.906895,-11.856615],[35.570405,16.797599],[-10.360623,17.945125],[7.295848,-0.0],[-17.704145,0.0],[-14.368585,-0.0],[11.22079,0.0],[-15.975145,-0.0],[14.368585,0.0],[11.084686,0.0],[28.093528,0.0],[-7.295848,0.0],[3.951548,-0.0],[14.368585,0.0],[11.084686,0.0],[28.093528,0.0],[-14.368585,-0.0],[11.22079,0.0],[-15.975145,-0.0],[16.31676,0.0],[-17.176566,0.0],[16.31676,0.0],[-57.217814,-0.0],[-11.22079,-0.0],[-6.760508,0.0],[11.084686,0.0],[11.22079,0.0],[-11.084686,-0.0],[6.760508,-0.0],[17.176566,-0.0],[-97.90386,0.0],[7.781917,0.0],[-19.873344,0.0],[7.427327,15.031939],[13.357682,-0.812787],[21.88596,26.106222],[-7.427327,15.031939],[13.221577,0.812787],[0.794024,35.796933],[-7.781917,-0.0],[3.66715,0.0],[-7.427327,-15.031939],[13.221577,-0.812787],[0.794024,-35.796933],[7.427327,-15.031939],[13.357682,0.812787],[21.88596,-26.106222],[-9.93072,17.200512],[10.360623,17.945125],[19.86144,0.0],[-31.943817,-55.328314],[-13.357682,0.812787],[3.238055,39.203674],[13.221577,-0.812787],[-5.974947,-11.974485],[5.906895,11.856615],[35.570405,-16.797599],[-10.360623,-17.945125]]}');
INSERT INTO verdicts VALUES(6,4,'I,Z,Z^3,X^3Z','yes','detector',1,1.0,NULL,'{"subgroup":[[1,1],[0,6]]}');
INSERT INTO verdicts VALUES(6,4,'I,Z,Z^3,X^5','yes','detector',1,1.0,NULL,'{"subgroup":[[1,2],[0,6]]}');
INSERT INTO verdicts VALUES(6,4,'I,Z,X,XZ','yes','detector',1,1.0,NULL,'{"subgroup":[[3,0],[0,2]]}');
INSERT INTO verdicts VALUES(6,4,'I,Z,X,XZ^2','yes','detector',1,1.0,NULL,'{"subgroup":[[2,0],[0,3]]}');
INSERT INTO verdicts VALUES(6,4,'I,Z,X,XZ^3','yes','detector',1,1.0,NULL,'{"subgroup":[[3,0],[0,2]]}');
INSERT INTO verdicts VALUES(6,4,'I,Z,X,X^2Z^2','yes','detector',1,1.0,NULL,'{"subgroup":[[3,0],[0,2]]}');
INSERT INTO verdicts VALUES(6,4,'I,Z,X,X^3Z^5','yes','detector',1,1.0,NULL,'{"subgroup":[[2,0],[0,3]]}');
INSERT INTO verdicts VALUES(6,4,'I,Z,X,X^4Z^4','yes','detector',1,1.0,NULL,'{"subgroup":[[3,1],[0,2]]}');
INSERT INTO verdicts VALUES(6,4,'I,Z,X^2,X^2Z','yes','detector',1,1.0,NULL,'{"subgroup":[[3,0],[0,2]]}');
INSERT INTO verdicts VALUES(6,4,'I,Z,X^2,X^2Z^2','yes','detector',1,1.0,NULL,'{"subgroup":[[1,2],[0,6]]}');
INSERT INTO verdicts VALUES(6,4,'I,Z,X^2,X^2Z^5','yes','detector',1,1.0,NULL,'{"subgroup":[[3,0],[0,2]]}');
INSERT INTO verdicts VALUES(6,4,'I,Z,X^2,X^3Z','yes','detector',1,1.0,NULL,'{"subgroup":[[2,1],[0,3]]}');
INSERT INTO verdicts VALUES(6,4,'I,Z,X^2,X^4','yes','detector',1,1.0,NULL,'{"subgroup":[[3,0],[0,2]]}');
INSERT INTO verdicts VALUES(6,4,'I,Z,X^3,X^3Z','yes','detector',1,1.0,NULL,'{"subgroup":[[2,0],[0,3]]}');
INSERT INTO verdicts VALUES(6,4,'I,Z,X^3,X^3Z^3','no','linear_bound',1,1.0,NULL,'{"y":[[-0.5,0.5,-0.5,0.5,-0.5,0.5],[-0.0,-0.0,-0.0,-0.0,-0.0,-0.0],[-0.0,-0.0,-0.0,-0.0,-0.0,-0.0],[0.5,0.5,0.5,0.5,0.5,0.5],[-0.0,-0.0,-0.0,-0.0,-0.0,-0.0],[-0.0,-0.0,-0.0,-0.0,-0.0,-0.0]],"factors":[]}');
INSERT INTO verdicts VALUES(6,4,'I,Z,X^3,X^3Z^5','yes','detector',1,1.0,NULL,'{"subgroup":[[2,0],[0,3]]}');
INSERT INTO verdicts VALUES(6,4,'I,Z^2,Z^4,X^2','no','linear_bound',1,1.0,NULL,'{"y":[[-0.25,-0.0,0.5,-0.75,0.5,-0.0],[-0.0,-0.0,-0.0,-0.0,-0.0,-0.0],[0.5,-0.0,0.5,-0.0,0.5,-0.0],[-0.75,-0.0,-0.0,-0.75,-0.0,-0.0],[0.5,-0.0,0.5,-0.0,0.5,-0.0],[-0.0,-0.0,-0.0,-0.0,-0.0,-0.0]],"factors":[]}');
INSERT INTO verdicts VALUES(6,4,'I,Z^2,X^2,X^2Z^2','no','linear_bound',1,1.0,NULL,'{"y":[[-0.25,-0.0,0.5,-0.75,0.5,-0.0],[-0.0,-0.0,-0.0,-0.0,-0.0,-0.0],[0.5,-0.0,0.5,-0.0,0.5,-0.0],[-0.75,-0.0,-0.0,-0.75,-0.0,-0.0],[0.5,-0.0,0.5,-0.0,0.5,-0.0],[-0.0,-0.0,-0.0,-0.0,-0.0,-0.0]],"factors":[]}');
INSERT INTO verdicts VALUES(6,4,'I,Z^3,X^3,X^3Z^3','yes','search',0,1.0,NULL,'{"phi":[[0.3228779096407095,0.2100962174091218],[-0.013035882912466486,-0.035958025732110474],[0.3355437254544841,-0.11678272511517108],[0.47349593381928745,0.059903252832160095],[0.47253614012335915,0.04573001854955121],[-0.3297943795580646,0.402474787174029]]}');
INSERT INTO verdicts VALUES(18,3,'I,Z^9,X^9','unknown','none',0,NULL,'the numerical tests and the PPT program, as d is above 16','{}');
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
JOIN u_classes AS u ON u.representative = c.u_representative AND u.d = c.d
;
CREATE VIEW split_classes AS SELECT
    -- One row for each stored U class that holds several Clifford classes.
    d,                   -- dimension
    n,                   -- elements in each set
    rank,                -- place in the family; NULL if the family is not in families
    label,               -- NULL where rank is
    representative,      -- the lexicographically least standard set
    size,                -- standard sets in the class
    clifford_class_count -- 2 or more
FROM u_classes WHERE clifford_class_count > 1
;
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
;
CREATE INDEX verdicts_by_family ON verdicts (d, n, one_way);
COMMIT;
