"""`small_group`, and its special case `commuting`: the differences generate at most d points.

After a Clifford operator they generate <X^a, Z^b> with ab ≥ d, and the uniform sum of
|0> … |d/b − 1> is a φ. There is nothing to search for, so the evidence is the method's name alone.
The argument is this project's own: see "Small group" in docs/distinguishability.md.
"""

from typing import TYPE_CHECKING

from catalog.algebra.gpm import Gpm, GpmSet
from catalog.algebra.invariants import generators, set_invariants
from catalog.algebra.linear import diagonalizer, inverse
from catalog.locc.methods import Evidence
from catalog.locc.phrases import (
    WHY_ORTHOGONAL,
    Setting,
    angled,
    columns_of,
    eigenvector_in_words,
    one_message,
    unbroken,
)

if TYPE_CHECKING:
    from catalog.operators.dense import Array


def vector(evidence: Evidence, gpms: GpmSet) -> "Array":
    """Return φ, moved back from the frame in which the group is <X^a, Z^b>."""
    import numpy as np  # `words` does without it

    from catalog.operators.dense import apply_local

    d, length = gpms.d, gpms.d // set_invariants(gpms).b
    phi = np.zeros(d, complex)
    phi[:length] = length**-0.5
    return apply_local(inverse(diagonalizer(generators(gpms, "u"), d), d), [(1, 0), (0, 1)], phi)


def words(evidence: Evidence, setting: Setting) -> list[str]:
    """Return the protocol in words. The phases of the terms of φ do not matter."""
    gpms = setting.gpms
    d, kind = gpms.d, set_invariants(gpms)
    length = d // kind.b
    shift, clock = columns_of(inverse(diagonalizer(generators(gpms, "u"), d), d))
    base = shift if sum(shift) == 1 else f"({shift})"
    phi = unbroken(f"φ = Σ {base}ʲ|e⟩/√{length}")
    far, near = (Gpm(k * s % d, k * t % d) for k, (s, t) in ((kind.a, shift), (kind.b, clock)))
    why = (
        f"{WHY_ORTHOGONAL} The terms of φ are orthogonal eigenvectors of {clock}, and the "
        f"differences generate the group {angled([far, near])}. A power of {near} other than I "
        "has eigenvalues on the terms that add up to 0. Any other element adds to each j a nonzero "
        f"multiple of {kind.a} modulo {d}, and so moves every term out of the sum."
    )
    return [
        f"{eigenvector_in_words([clock])} Let {phi}, for j from 0 to {length - 1}.",
        why,
        one_message(d),
    ]


def reason(evidence: Evidence, setting: Setting) -> str:
    """Give the size of the group."""
    d, kind = setting.gpms.d, set_invariants(setting.gpms)
    size = f"generate {d * d // (kind.a * kind.b)} GPMs, which is at most d"
    return f"the differences {'commute, and ' * (evidence['method'] == 'commuting')}{size}"
