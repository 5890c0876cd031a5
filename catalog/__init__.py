"""Sets of generalized Pauli matrices, and so of Bell states, up to local unitary equivalence.

The names in `__all__` are the whole public API. Every submodule is private.
"""

from catalog.algebra.canonical import Classification
from catalog.algebra.errors import CatalogError, InputError, StoreError
from catalog.algebra.gpm import Gpm, GpmSet, essential_order, essential_power
from catalog.algebra.invariants import Invariants, Relation
from catalog.algebra.linear import AffineMap
from catalog.formats.inputs import parse_set
from catalog.library import Catalog
from catalog.records import Built, ClassRecord, Family, Info, Lookup
from catalog.sets import classify, invariants, members, power_vector
from catalog.version import __version__

__all__ = [
    "AffineMap",
    "Built",
    "Catalog",
    "CatalogError",
    "ClassRecord",
    "Classification",
    "Family",
    "Gpm",
    "GpmSet",
    "Info",
    "InputError",
    "Invariants",
    "Lookup",
    "Relation",
    "StoreError",
    "__version__",
    "classify",
    "essential_order",
    "essential_power",
    "invariants",
    "members",
    "parse_set",
    "power_vector",
]
