"""Expected values from outside the product. A point (s, t) is X^s Z^t."""

import csv
import re
from pathlib import Path

DATA = Path(__file__).parent / "data"

# Maps (d, n) to (Clifford classes, U classes). The file says how they were counted.
with (DATA / "counts.csv").open() as file:
    _rows = csv.reader(line for line in file if line[0].isdigit())
    COUNTS = {(int(d), int(n)): (int(c), int(u)) for d, n, c, u in _rows}

# arXiv:2303.13304v3, Table I.
TABLE_I = [
    "I,Z,Z^2,Z^3",
    "I,Z,Z^2,Z^4",
    "I,Z,Z^2,X",
    "I,Z,Z^2,X^2",
    "I,Z,Z^2,X^2Z",
    "I,Z,Z^2,X^3",
    "I,Z,Z^2,X^3Z",
    "I,Z,Z^3,Z^4",
    "I,Z,Z^3,X",
    "I,Z,Z^3,X^2",
    "I,Z,Z^3,X^2Z",
    "I,Z,Z^3,X^3",
    "I,Z,Z^3,X^3Z",
    "I,Z,Z^3,X^5",
    "I,Z,X,XZ",
    "I,Z,X,XZ^2",
    "I,Z,X,XZ^3",
    "I,Z,X,X^2Z^2",
    "I,Z,X,X^3Z^5",
    "I,Z,X,X^4Z^4",
    "I,Z,X^2,X^2Z",
    "I,Z,X^2,X^2Z^2",
    "I,Z,X^2,X^2Z^5",
    "I,Z,X^2,X^3Z",
    "I,Z,X^2,X^4",
    "I,Z,X^3,X^3Z",
    "I,Z,X^3,X^3Z^3",
    "I,Z,X^3,X^3Z^5",
    "I,Z^2,Z^4,X^2",
    "I,Z^2,X^2,X^2Z^2",
    "I,Z^3,X^3,X^3Z^3",
]


def _block(text):
    rows = (re.findall(r"(\d)(\d)", word) for word in text.split())
    return {tuple(sorted([(0, 0), *((int(s), int(t)) for s, t in row)])) for row in rows}


# arXiv:2303.13304v3, Table II as printed: each word is the three pairs other than (0, 0).
TABLE_II_FIRST = _block("""
    01-02-03 02-30-34 02-31-33 03-04-05 03-20-43 03-22-41 03-21-42 03-23-40
    03-24-45 03-25-44 04-30-32 04-33-35 10-20-30 11-22-33 12-24-30 13-20-33
    14-22-30 15-24-33 30-40-50 30-42-54 30-44-52 33-40-53 33-42-51 33-44-55
""")
TABLE_II_SECOND_AS_PRINTED = _block("""
    01-02-05 01-04-05 02-31-35 02-32-34 04-31-35 04-32-34 10-20-50 10-40-50
    11-22-55 11-44-55 12-24-54 12-42-54 13-20-53 15-24-51 15-42-51 14-44-52
    14-22-30 15-24-33 20-23-43 21-24-45 21-42-45 22-25-41 23-40-43 25-41-44
""")
TABLE_II_SECOND = TABLE_II_SECOND_AS_PRINTED - _block("14-22-30 15-24-33") | _block(
    "14-22-52 13-40-53"
)
