"""The sets that papers name. Their classes are computed like any other set's."""

from functools import lru_cache

from catalog.algebra.canonical import canonical
from catalog.algebra.gpm import GpmSet, stored_set

SOURCE = "arXiv:2303.13304v3, Table I"

_TABLE_I = """
    I,Z,Z^2,Z^3        I,Z,Z^2,Z^4        I,Z,Z^2,X
    I,Z,Z^2,X^2        I,Z,Z^2,X^2Z       I,Z,Z^2,X^3
    I,Z,Z^2,X^3Z       I,Z,Z^3,Z^4        I,Z,Z^3,X
    I,Z,Z^3,X^2        I,Z,Z^3,X^2Z       I,Z,Z^3,X^3
    I,Z,Z^3,X^3Z       I,Z,Z^3,X^5        I,Z,X,XZ
    I,Z,X,XZ^2         I,Z,X,XZ^3         I,Z,X,X^2Z^2
    I,Z,X,X^3Z^5       I,Z,X,X^4Z^4       I,Z,X^2,X^2Z
    I,Z,X^2,X^2Z^2     I,Z,X^2,X^2Z^5     I,Z,X^2,X^3Z
    I,Z,X^2,X^4        I,Z,X^3,X^3Z       I,Z,X^3,X^3Z^3
    I,Z,X^3,X^3Z^5     I,Z^2,Z^4,X^2      I,Z^2,X^2,X^2Z^2
    I,Z^3,X^3,X^3Z^3
"""

NAMED_SETS = {f"S{i}": stored_set(6, text) for i, text in enumerate(_TABLE_I.split(), 1)}


@lru_cache(maxsize=1024)
def class_names(d: int, n: int) -> dict[GpmSet, str]:
    """Return the name of each named U class of a family, by its representative."""
    return {
        canonical(gpms).representative: name
        for name, gpms in NAMED_SETS.items()
        if (gpms.d, gpms.n) == (d, n)
    }


def class_name(representative: GpmSet) -> str | None:
    """Return the name of a U class, if it has one."""
    names = class_names(representative.d, representative.n)
    return names.get(representative) if names else None
