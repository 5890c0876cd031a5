-- A whole catalogue of format version 0001, as the .dump of sqlite3 wrote it.
PRAGMA application_id = 1196444995;
PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO alembic_version VALUES('0001');
CREATE TABLE families (
    -- One row for each (d, n) whose classes are all stored. Of any other, some may be missing.
    d INTEGER NOT NULL,                    -- dimension
    n INTEGER NOT NULL,                    -- elements in each set
    u_class_count INTEGER NOT NULL,        -- classes under local unitaries
    clifford_class_count INTEGER NOT NULL, -- classes under Clifford operators and translations
    members_stored INTEGER NOT NULL,       -- 1 if gpm_sets has every standard set, else 0
    PRIMARY KEY (d, n)
);
INSERT INTO families VALUES(3,3,2,2,1);
INSERT INTO families VALUES(3,4,2,2,1);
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
INSERT INTO u_classes VALUES(3,3,1,'3.3.1','I,Z,Z^2',4,1,3,1,1,1,6,1);
INSERT INTO u_classes VALUES(3,3,2,'3.3.2','I,Z,X',24,1,1,1,3,1,3,1);
INSERT INTO u_classes VALUES(3,4,1,'3.4.1','I,Z,Z^2,X',32,1,1,1,3,1,3,1);
INSERT INTO u_classes VALUES(3,4,2,'3.4.2','I,Z,X,XZ',24,1,1,1,3,1,4,1);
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
INSERT INTO u_classes VALUES(16,3,NULL,NULL,'I,Z^2,X^2',768,2,2,2,4,2,3,0);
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
INSERT INTO clifford_classes VALUES(3,3,1,'I,Z,Z^2',1,'3.3.1.1','I,Z,Z^2',4,6);
INSERT INTO clifford_classes VALUES(3,3,2,'I,Z,X',1,'3.3.2.1','I,Z,X',24,3);
INSERT INTO clifford_classes VALUES(3,4,1,'I,Z,Z^2,X',1,'3.4.1.1','I,Z,Z^2,X',32,3);
INSERT INTO clifford_classes VALUES(3,4,2,'I,Z,X,XZ',1,'3.4.2.1','I,Z,X,XZ',24,4);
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
INSERT INTO clifford_classes VALUES(16,3,NULL,'I,Z^2,X^2',1,NULL,'I,Z^2,X^2',384,3);
INSERT INTO clifford_classes VALUES(16,3,NULL,'I,Z^2,X^2',2,NULL,'I,Z^2,X^6',384,3);
CREATE TABLE gpm_sets (
    -- One row for each standard set of the U classes with members_stored = 1.
    elements TEXT NOT NULL,                -- the set
    d INTEGER NOT NULL,                    -- dimension
    n INTEGER NOT NULL,                    -- elements in the set
    clifford_representative TEXT NOT NULL, -- its Clifford class's representative
    PRIMARY KEY (elements, d),
    FOREIGN KEY (clifford_representative, d) REFERENCES clifford_classes (representative, d)
) WITHOUT ROWID;
INSERT INTO gpm_sets VALUES('I,X,XZ',3,3,'I,Z,X');
INSERT INTO gpm_sets VALUES('I,X,XZ,XZ^2',3,4,'I,Z,Z^2,X');
INSERT INTO gpm_sets VALUES('I,X,XZ,X^2',3,4,'I,Z,Z^2,X');
INSERT INTO gpm_sets VALUES('I,X,XZ,X^2Z',3,4,'I,Z,X,XZ');
INSERT INTO gpm_sets VALUES('I,X,XZ,X^2Z^2',3,4,'I,Z,Z^2,X');
INSERT INTO gpm_sets VALUES('I,X,XZ^2',3,3,'I,Z,X');
INSERT INTO gpm_sets VALUES('I,X,XZ^2,X^2',3,4,'I,Z,Z^2,X');
INSERT INTO gpm_sets VALUES('I,X,XZ^2,X^2Z',3,4,'I,Z,Z^2,X');
INSERT INTO gpm_sets VALUES('I,X,XZ^2,X^2Z^2',3,4,'I,Z,X,XZ');
INSERT INTO gpm_sets VALUES('I,X,X^2',3,3,'I,Z,Z^2');
INSERT INTO gpm_sets VALUES('I,X,X^2,X^2Z',3,4,'I,Z,Z^2,X');
INSERT INTO gpm_sets VALUES('I,X,X^2,X^2Z^2',3,4,'I,Z,Z^2,X');
INSERT INTO gpm_sets VALUES('I,X,X^2Z',3,3,'I,Z,X');
INSERT INTO gpm_sets VALUES('I,X,X^2Z,X^2Z^2',3,4,'I,Z,X,XZ');
INSERT INTO gpm_sets VALUES('I,X,X^2Z^2',3,3,'I,Z,X');
INSERT INTO gpm_sets VALUES('I,XZ,XZ^2',3,3,'I,Z,X');
INSERT INTO gpm_sets VALUES('I,XZ,XZ^2,X^2',3,4,'I,Z,X,XZ');
INSERT INTO gpm_sets VALUES('I,XZ,XZ^2,X^2Z',3,4,'I,Z,Z^2,X');
INSERT INTO gpm_sets VALUES('I,XZ,XZ^2,X^2Z^2',3,4,'I,Z,Z^2,X');
INSERT INTO gpm_sets VALUES('I,XZ,X^2',3,3,'I,Z,X');
INSERT INTO gpm_sets VALUES('I,XZ,X^2,X^2Z',3,4,'I,Z,X,XZ');
INSERT INTO gpm_sets VALUES('I,XZ,X^2,X^2Z^2',3,4,'I,Z,Z^2,X');
INSERT INTO gpm_sets VALUES('I,XZ,X^2Z',3,3,'I,Z,X');
INSERT INTO gpm_sets VALUES('I,XZ,X^2Z,X^2Z^2',3,4,'I,Z,Z^2,X');
INSERT INTO gpm_sets VALUES('I,XZ,X^2Z^2',3,3,'I,Z,Z^2');
INSERT INTO gpm_sets VALUES('I,XZ^2,X^2',3,3,'I,Z,X');
INSERT INTO gpm_sets VALUES('I,XZ^2,X^2,X^2Z',3,4,'I,Z,Z^2,X');
INSERT INTO gpm_sets VALUES('I,XZ^2,X^2,X^2Z^2',3,4,'I,Z,X,XZ');
INSERT INTO gpm_sets VALUES('I,XZ^2,X^2Z',3,3,'I,Z,Z^2');
INSERT INTO gpm_sets VALUES('I,XZ^2,X^2Z,X^2Z^2',3,4,'I,Z,Z^2,X');
INSERT INTO gpm_sets VALUES('I,XZ^2,X^2Z^2',3,3,'I,Z,X');
INSERT INTO gpm_sets VALUES('I,X^2,X^2Z',3,3,'I,Z,X');
INSERT INTO gpm_sets VALUES('I,X^2,X^2Z,X^2Z^2',3,4,'I,Z,Z^2,X');
INSERT INTO gpm_sets VALUES('I,X^2,X^2Z^2',3,3,'I,Z,X');
INSERT INTO gpm_sets VALUES('I,X^2Z,X^2Z^2',3,3,'I,Z,X');
INSERT INTO gpm_sets VALUES('I,Z,X',3,3,'I,Z,X');
INSERT INTO gpm_sets VALUES('I,Z,X,XZ',3,4,'I,Z,X,XZ');
INSERT INTO gpm_sets VALUES('I,Z,X,XZ^2',3,4,'I,Z,X,XZ');
INSERT INTO gpm_sets VALUES('I,Z,X,X^2',3,4,'I,Z,Z^2,X');
INSERT INTO gpm_sets VALUES('I,Z,X,X^2Z',3,4,'I,Z,X,XZ');
INSERT INTO gpm_sets VALUES('I,Z,X,X^2Z^2',3,4,'I,Z,Z^2,X');
INSERT INTO gpm_sets VALUES('I,Z,XZ',3,3,'I,Z,X');
INSERT INTO gpm_sets VALUES('I,Z,XZ,XZ^2',3,4,'I,Z,X,XZ');
INSERT INTO gpm_sets VALUES('I,Z,XZ,X^2',3,4,'I,Z,X,XZ');
INSERT INTO gpm_sets VALUES('I,Z,XZ,X^2Z',3,4,'I,Z,Z^2,X');
INSERT INTO gpm_sets VALUES('I,Z,XZ,X^2Z^2',3,4,'I,Z,Z^2,X');
INSERT INTO gpm_sets VALUES('I,Z,XZ^2',3,3,'I,Z,X');
INSERT INTO gpm_sets VALUES('I,Z,XZ^2,X^2',3,4,'I,Z,Z^2,X');
INSERT INTO gpm_sets VALUES('I,Z,XZ^2,X^2Z',3,4,'I,Z,Z^2,X');
INSERT INTO gpm_sets VALUES('I,Z,XZ^2,X^2Z^2',3,4,'I,Z,X,XZ');
INSERT INTO gpm_sets VALUES('I,Z,X^2',3,3,'I,Z,X');
INSERT INTO gpm_sets VALUES('I,Z,X^2,X^2Z',3,4,'I,Z,X,XZ');
INSERT INTO gpm_sets VALUES('I,Z,X^2,X^2Z^2',3,4,'I,Z,X,XZ');
INSERT INTO gpm_sets VALUES('I,Z,X^2Z',3,3,'I,Z,X');
INSERT INTO gpm_sets VALUES('I,Z,X^2Z,X^2Z^2',3,4,'I,Z,X,XZ');
INSERT INTO gpm_sets VALUES('I,Z,X^2Z^2',3,3,'I,Z,X');
INSERT INTO gpm_sets VALUES('I,Z,Z^2',3,3,'I,Z,Z^2');
INSERT INTO gpm_sets VALUES('I,Z,Z^2,X',3,4,'I,Z,Z^2,X');
INSERT INTO gpm_sets VALUES('I,Z,Z^2,XZ',3,4,'I,Z,Z^2,X');
INSERT INTO gpm_sets VALUES('I,Z,Z^2,XZ^2',3,4,'I,Z,Z^2,X');
INSERT INTO gpm_sets VALUES('I,Z,Z^2,X^2',3,4,'I,Z,Z^2,X');
INSERT INTO gpm_sets VALUES('I,Z,Z^2,X^2Z',3,4,'I,Z,Z^2,X');
INSERT INTO gpm_sets VALUES('I,Z,Z^2,X^2Z^2',3,4,'I,Z,Z^2,X');
INSERT INTO gpm_sets VALUES('I,Z^2,X',3,3,'I,Z,X');
INSERT INTO gpm_sets VALUES('I,Z^2,X,XZ',3,4,'I,Z,X,XZ');
INSERT INTO gpm_sets VALUES('I,Z^2,X,XZ^2',3,4,'I,Z,X,XZ');
INSERT INTO gpm_sets VALUES('I,Z^2,X,X^2',3,4,'I,Z,Z^2,X');
INSERT INTO gpm_sets VALUES('I,Z^2,X,X^2Z',3,4,'I,Z,Z^2,X');
INSERT INTO gpm_sets VALUES('I,Z^2,X,X^2Z^2',3,4,'I,Z,X,XZ');
INSERT INTO gpm_sets VALUES('I,Z^2,XZ',3,3,'I,Z,X');
INSERT INTO gpm_sets VALUES('I,Z^2,XZ,XZ^2',3,4,'I,Z,X,XZ');
INSERT INTO gpm_sets VALUES('I,Z^2,XZ,X^2',3,4,'I,Z,Z^2,X');
INSERT INTO gpm_sets VALUES('I,Z^2,XZ,X^2Z',3,4,'I,Z,X,XZ');
INSERT INTO gpm_sets VALUES('I,Z^2,XZ,X^2Z^2',3,4,'I,Z,Z^2,X');
INSERT INTO gpm_sets VALUES('I,Z^2,XZ^2',3,3,'I,Z,X');
INSERT INTO gpm_sets VALUES('I,Z^2,XZ^2,X^2',3,4,'I,Z,X,XZ');
INSERT INTO gpm_sets VALUES('I,Z^2,XZ^2,X^2Z',3,4,'I,Z,Z^2,X');
INSERT INTO gpm_sets VALUES('I,Z^2,XZ^2,X^2Z^2',3,4,'I,Z,Z^2,X');
INSERT INTO gpm_sets VALUES('I,Z^2,X^2',3,3,'I,Z,X');
INSERT INTO gpm_sets VALUES('I,Z^2,X^2,X^2Z',3,4,'I,Z,X,XZ');
INSERT INTO gpm_sets VALUES('I,Z^2,X^2,X^2Z^2',3,4,'I,Z,X,XZ');
INSERT INTO gpm_sets VALUES('I,Z^2,X^2Z',3,3,'I,Z,X');
INSERT INTO gpm_sets VALUES('I,Z^2,X^2Z,X^2Z^2',3,4,'I,Z,X,XZ');
INSERT INTO gpm_sets VALUES('I,Z^2,X^2Z^2',3,3,'I,Z,X');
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
COMMIT;
