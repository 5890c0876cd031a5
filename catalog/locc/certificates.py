"""From the evidence about a representative to a certificate about a user's own set."""

import json
from itertools import product
from math import gcd
from typing import Any, BinaryIO

import numpy as np

from catalog.algebra.canonical import canonical
from catalog.algebra.gpm import GpmSet
from catalog.algebra.invariants import generators
from catalog.algebra.linear import inverse
from catalog.errors import InputError, StoreError
from catalog.locc.evidence import Evidence, complex_array, proves
from catalog.locc.methods import VERDICTS
from catalog.locc.stabilisers import detector
from catalog.operators.dense import Array, apply_gpm, apply_local, apply_shear

MAX_MEASUREMENT_D = 256
LISTED_MEASUREMENT_D = 32
"""Up to this d, a certificate spells out all of Alice's vectors as well as φ."""


def _pairs(array: Array) -> Any:
    return np.stack([array.real, array.imag], axis=-1).tolist()


def certificate(gpms: GpmSet, method: str, evidence: Evidence) -> dict[str, Any]:
    """Return the certificate for a set, given the evidence about its U representative."""
    if method == "none":
        raise InputError('an "unknown" has no certificate')
    found = canonical(gpms)
    if not proves(method, found.representative, evidence):
        raise StoreError(f"the evidence for {gpms} does not check")
    d, one_way = gpms.d, VERDICTS[method][0]
    head = {"d": d, "set": [list(gpm) for gpm in gpms], "one_way": one_way, "method": method}
    if one_way == "no":
        return head | {
            "representative": [list(gpm) for gpm in found.representative],
            "matrix": [list(row) for row in found.map.matrix],
            "shift": list(found.map.shift),
            **evidence,
        }
    if method == "search":
        back, span = inverse(found.map.matrix, d), generators(found.representative, "u")
        head["phi"] = _pairs(apply_local(back, span, complex_array(evidence["phi"])))
    else:
        head |= _stabiliser_state(gpms, method)
    return head | ({"alice": _pairs(measurement(head))} if d <= LISTED_MEASUREMENT_D else {})


def _stabiliser_state(gpms: GpmSet, method: str) -> dict[str, Any]:
    """Return φ in closed form, for a set that an exact test decides."""
    d = gpms.d
    phi = np.zeros(d, complex)
    if method == "detector" and (subgroup := detector(gpms)):
        (a, c), (_, height) = subgroup  # φ is a joint eigenvector
        phi[::a] = apply_shear(c, np.full(height, height**-0.5, complex))
        return {"subgroup": [list(generator) for generator in subgroup], "phi": _pairs(phi)}
    # Commuting differences lie in some <(a, c), (0, d/a)>, whose eigenvectors add up to this.
    a = gcd(d, *(s for s, _ in generators(gpms, "u")))
    phi[:a] = a**-0.5
    return {"phi": _pairs(phi)}


def measurement(found: Evidence) -> Array:
    """Return the conjugated Weyl orbit of a certificate's φ, with row s·d + t for X^s Z^t."""
    d = found["d"]
    if "phi" not in found:
        raise InputError("no measurement distinguishes these states")
    if d > MAX_MEASUREMENT_D:
        raise InputError(f"the d^2 vectors are listed only for d <= {MAX_MEASUREMENT_D}; use phi")
    phi = complex_array(found["phi"])
    orbit = np.array([apply_gpm(gpm, phi) for gpm in product(range(d), range(d))])
    return np.asarray(orbit.conj() / np.sqrt(d))


def save(found: Evidence, file: BinaryIO, archive: bool) -> None:
    """Write a certificate as JSON, or as a NumPy archive with the same names."""
    if archive:
        np.savez(file, **found)
    else:
        file.write(json.dumps(found).encode() + b"\n")
