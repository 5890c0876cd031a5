"""The tables and views of a catalogue file, as SQLAlchemy `Table` objects for `Catalog.engine`.

>>> from sqlalchemy import select
>>> from catalog import Catalog, schema
>>> query = select(schema.classes.c.label).where(schema.classes.c.name == "S3")
>>> with Catalog().engine.connect() as connection:
...     connection.scalar(query)
'6.4.3'
"""

from sqlalchemy import MetaData, Table

from catalog.store import schema as _stored

metadata: MetaData = MetaData()
"""All the tables and views. They are copies, so changing one does not affect the package."""

classes: Table = _stored.classes.to_metadata(metadata)
"""A view with a row for each stored U class, with its label, verdicts, structure and chances."""
subclasses: Table = _stored.subclasses.to_metadata(metadata)
"""A view with a row for each stored class and each class of one state fewer that lies inside it."""
members: Table = _stored.members.to_metadata(metadata)
"""A view with a row for each stored standard set, with the labels of its classes."""
distinguishability: Table = _stored.distinguishability.to_metadata(metadata)
"""A view with a row for each stored U class, with both verdicts."""
split_classes: Table = _stored.split_classes.to_metadata(metadata)
"""A view with a row for each U class of several Clifford classes."""
representative_elements: Table = _stored.representative_elements.to_metadata(metadata)
"""A view with a row for each element (s, t) of a representative."""
families: Table = _stored.families.to_metadata(metadata)
"""A table with a row for each family whose classes are all stored."""
u_classes: Table = _stored.u_classes.to_metadata(metadata)
"""A table with a row for each stored U class."""
clifford_classes: Table = _stored.clifford_classes.to_metadata(metadata)
"""A table with a row for each Clifford class of a stored U class."""
gpm_sets: Table = _stored.gpm_sets.to_metadata(metadata)
"""A table with a row for each stored standard set."""
named_sets: Table = _stored.named_sets.to_metadata(metadata)
"""A table with a row for each set that a paper names."""
verdicts: Table = _stored.verdicts.to_metadata(metadata)
"""A table with a row for each U class's one-way verdict."""
locc_verdicts: Table = _stored.locc_verdicts.to_metadata(metadata)
"""A table with a row for each U class's two-way verdict, unless that is implied."""
indexed_families: Table = _stored.indexed_families.to_metadata(metadata)
"""A table with a row for each family that has an index."""
checkpoints: Table = _stored.checkpoints.to_metadata(metadata)
"""A table with a row for each class from which an indexed family can be generated onward."""
censuses: Table = _stored.censuses.to_metadata(metadata)
"""A table with a row for each family's tally of one-way verdicts."""
census_classes: Table = _stored.census_classes.to_metadata(metadata)
"""A table with a row for each class of a census that is not a proved yes."""
thresholds: Table = _stored.thresholds.to_metadata(metadata)
"""A table with a row for each dimension's threshold."""
class_structures: Table = _stored.class_structures.to_metadata(metadata)
"""A table with a row for each U class's differences, detectors and mirror image."""
class_labels: Table = _stored.class_labels.to_metadata(metadata)
"""A table with a number for each label that `subclass_counts` uses."""
subclass_counts: Table = _stored.subclass_counts.to_metadata(metadata)
"""A table with the rows of the view `subclasses`, by those numbers."""
success_intervals: Table = _stored.success_intervals.to_metadata(metadata)
"""A table with a row for each U class's stored intervals for the chance of success."""
