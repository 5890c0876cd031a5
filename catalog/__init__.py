"""Sets of generalized Pauli matrices, and so of Bell states, up to local unitary equivalence.

The names in `__all__` are the whole public API. Every submodule is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from catalog.algebra.canonical import Classification
from catalog.algebra.errors import CatalogError, InputError, StoreError
from catalog.algebra.gpm import Gpm, GpmSet, essential_order, essential_power
from catalog.algebra.invariants import Invariants, Relation
from catalog.algebra.linear import AffineMap
from catalog.formats.inputs import parse_set
from catalog.generate.counting import count
from catalog.library import Catalog
from catalog.locc.verdicts import Verdict
from catalog.operators.clifford import CliffordOperator
from catalog.operators.decomposition import (
    Decomposition,
    SetOperator,
    Step,
    explain,
    local_operators,
)
from catalog.operators.equivalence import Equivalence, equivalent
from catalog.operators.local import Condition, LocalCliffordOperator
from catalog.plots import plot_classes, plot_set
from catalog.progress import Progress
from catalog.records import (
    Built,
    Check,
    ClassRecord,
    Count,
    Family,
    FileRow,
    Info,
    Lookup,
    QueryResult,
)
from catalog.sets import classify, invariants, members, power_vector
from catalog.version import __version__

if TYPE_CHECKING:
    from catalog.operators.dense import bell_state, gpm_matrix
    from catalog.operators.witnesses import Witness, witness
else:
    # These need NumPy, which a lookup should not wait for.
    _ON_DEMAND = {
        "bell_state": "operators.dense",
        "gpm_matrix": "operators.dense",
        "Witness": "operators.witnesses",
        "witness": "operators.witnesses",
    }

    def __getattr__(name: str) -> object:
        if name not in _ON_DEMAND:
            raise AttributeError(f"module 'catalog' has no attribute {name!r}")
        return getattr(import_module(f"catalog.{_ON_DEMAND[name]}"), name)

    def __dir__() -> list[str]:
        return __all__


__all__ = [
    "AffineMap",
    "Built",
    "Catalog",
    "CatalogError",
    "Check",
    "ClassRecord",
    "Classification",
    "CliffordOperator",
    "Condition",
    "Count",
    "Decomposition",
    "Equivalence",
    "Family",
    "FileRow",
    "Gpm",
    "GpmSet",
    "Info",
    "InputError",
    "Invariants",
    "LocalCliffordOperator",
    "Lookup",
    "Progress",
    "QueryResult",
    "Relation",
    "SetOperator",
    "Step",
    "StoreError",
    "Verdict",
    "Witness",
    "__version__",
    "bell_state",
    "classify",
    "count",
    "equivalent",
    "essential_order",
    "essential_power",
    "explain",
    "gpm_matrix",
    "invariants",
    "local_operators",
    "members",
    "parse_set",
    "plot_classes",
    "plot_set",
    "power_vector",
    "witness",
]
