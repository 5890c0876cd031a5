"""A paper's supplement: a folder with a certificate for each row, an index and the checker."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib.resources import files
from pathlib import Path
from typing import Any

from catalog.locc.verdicts import Verdict, has_certificate
from catalog.output.tables import Format, write_rows
from catalog.system.saving import saved_folder
from catalog.system.value_files import write_values
from catalog.version import __version__

_INDEX_COLUMNS = (
    *("file", "label", "id", "d", "n", "set", "one_way", "one_way_exact", "locc", "locc_exact"),
    *("reason", "locc_reason"),
)
_README = """\
These certificates were written by gpm-catalog {version}.

Each JSON file holds the evidence for one set of generalized Bell states: whether local measurements
tell its states apart with one message (one_way), and with any number (locc). index.csv lists them.
A row with no file is an "unknown", which has no certificate. In a file, the pair [s, t] stands for
the state (I x W)|Phi>, where W = X^s Z^t, X|j> = |j + 1> and Z|j> = exp(2 pi i j/d)|j>. The page
"Certificates" of the gpm-catalog manual explains every field.

To check them all, run this command in this folder. It needs only Python 3.11 or later, and NumPy.

    python checker.py .

It says what each file proves, and whether that is a proof or only numerical. It checks that the set
and the verdicts in each row of the index are those of the row's file. Its exit status is 0 only if
all is well. With gpm-catalog installed, `catalog verify .` does the same.

It does not check the labels, or the words in the columns reason and locc_reason. Nor does it check
that the rows are all the classes of a family. `catalog count` counts those by Burnside's lemma.
"""


class Supplement:
    """The folder as it is being filled."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._names = folder, set[str]()
        self.rows: list[list[Any]] = []
        self.numerical = 0
        """How many of the rows have a yes that is not proved."""

    def add(self, v: Verdict, label: str | None, row_id: str | None) -> None:
        """Write a row's certificate. Its name is from its label, and never from a user's text."""
        name = None
        if has_certificate(v):
            stem = label or f"d{v.d}-n{v.n}"
            name = (
                f"{stem}.json"
                if stem not in self._names
                else f"{stem}-row{len(self.rows) + 1}.json"
            )
            self._names.add(stem)
            with (self._folder / name).open("xb") as file:
                write_values(v.certificate(), file, "json")
        answers = v.one_way, v.exact, v.locc, v.locc_exact
        self.numerical += ("yes", False) in (answers[:2], answers[2:])
        self.rows.append([name, label, row_id, v.d, v.n, v.set, *answers, v.reason, v.locc_reason])


@contextmanager
def supplement_in(path: Path) -> Iterator[Supplement]:
    """Yield a supplement to add rows to. It appears, whole, if the block ends with no error."""
    with saved_folder(path) as folder:
        yield (supplement := Supplement(folder))
        with (folder / "index.csv").open("x", encoding="utf-8", newline="") as index:
            write_rows(supplement.rows, _INDEX_COLUMNS, Format.csv, index)
        (folder / "checker.py").write_bytes(files("catalog").joinpath("checker.py").read_bytes())
        (folder / "README.txt").write_text(_README.format(version=__version__), "utf-8")
