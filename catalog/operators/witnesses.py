"""Unitaries that prove an equivalence, checked before anyone sees them."""

from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import BinaryIO

import numpy as np

from catalog.algebra.gpm import Gpm
from catalog.algebra.invariants import generators
from catalog.errors import CatalogError, InputError
from catalog.operators.dense import Array, apply_gpm, conjugator, identity
from catalog.operators.equivalence import Equivalence
from catalog.system.saving import saved
from catalog.system.value_files import kind_of, write_values

TOLERANCE = 1e-9


@dataclass(frozen=True, eq=False)
class Witness:
    """Unitaries with U·A·V = B up to a phase, for each pair (A, B) of elements."""

    U: Array
    V: Array
    pairs: tuple[tuple[Gpm, Gpm], ...]

    @property
    def local_unitaries(self) -> tuple[Array, Array]:
        """Alice's Vᵀ and Bob's U, whose tensor product takes A's Bell state to B's."""
        return self.V.T, self.U

    def error(self) -> float:
        """Return the largest entry by which unitarity, or U·A = phase·B·V†, fails."""
        unit, back = identity(len(self.U)), self.V.conj().T
        errors = [np.abs(each @ each.conj().T - unit).max() for each in (self.U, self.V)]
        for a, b in self.pairs:
            # The transpose of X^s Z^t is X^-s Z^t up to phase, so this is U·A.
            left, right = apply_gpm((-a.s, a.t), self.U.T).T, apply_gpm(b, back)
            phase = np.exp(1j * np.angle(np.vdot(right[0], left[0])))
            errors.append(np.abs(left - phase * right).max())
        return float(np.max(errors))

    def save(self, file: BinaryIO | str | PathLike[str]) -> None:
        """Write U, V, and the (s, t) rows `A_pairs` and `B_pairs`.

        It is an .npz archive, unless the name ends in .mat or, for a path, in .json.
        """
        pairs = np.array(self.pairs)
        values = {"U": self.U, "V": self.V, "A_pairs": pairs[:, 0], "B_pairs": pairs[:, 1]}
        if isinstance(file, str | PathLike):
            with saved(Path(file)) as opened:
                write_values(values, opened, kind_of(Path(file), "npz"))
        elif not hasattr(file, "write"):
            raise InputError(f"give a path or a binary stream, not {type(file).__name__}")
        else:
            for_matlab = str(getattr(file, "name", "")).lower().endswith(".mat")
            write_values(values, file, kind_of(Path(file.name), "npz") if for_matlab else "npz")


def witness(found: Equivalence) -> Witness:
    """Return the unitaries behind a "yes" from `equivalent`. For UC, V is U†.

    >>> from catalog import equivalent
    >>> witness(equivalent("I,Z^2,X^2", "I,Z^2,X^6", d=16)).error() < 1e-12
    True
    """
    if not isinstance(found, Equivalence):
        raise InputError(
            f"witness takes the result of equivalent, not {type(found).__name__}; "
            "write witness(equivalent(first, second, d))"
        )
    if found.matrix is None or found.image is None:
        raise InputError(f"there is no witness, because {found.reason}")
    pairs = tuple(zip(found.first, found.image, strict=True))
    turn = conjugator(found.matrix, generators(found.first, found.relation), found.d)
    left = turn
    if found.relation != "uc":  # take the first element to I, turn, and take I to its image
        start, end = pairs[0]
        # U = end · turn · start†, and V = turn†
        left = apply_gpm(end, apply_gpm(start, turn.conj().T).conj().T)
    result = Witness(left, turn.conj().T, pairs)
    if not (error := result.error()) < TOLERANCE:
        raise CatalogError(f"the witness failed its check by {error:.1e}; please report this")
    return result
