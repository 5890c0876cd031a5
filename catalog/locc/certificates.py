"""From the one-way evidence about a representative to a certificate about a user's own set."""

from itertools import product
from typing import Any

import numpy as np

from catalog.algebra.canonical import Classification, canonical
from catalog.algebra.gpm import GpmSet
from catalog.algebra.invariants import generators
from catalog.algebra.linear import inverse
from catalog.errors import CatalogError, InputError, StoreError
from catalog.locc.check import check
from catalog.locc.maps import own_subset
from catalog.locc.methods import ONE_WAY, Evidence
from catalog.locc.numerics.arrays import as_pairs, from_pairs
from catalog.locc.ppt_value import ppt_bound
from catalog.locc.subgroups import detector
from catalog.locc.turns import vector_of
from catalog.operators.dense import Array, apply_gpm, apply_local

MAX_MEASUREMENT_D = 256
LISTED_MEASUREMENT_D = 32
"""Up to this d, a certificate spells out all of Alice's vectors as well as φ."""

Certificate = dict[str, Any]


def certificate(gpms: GpmSet, evidence: Evidence, ppt_factors: Any = None) -> Certificate:
    """Return the certificate for a set, given the evidence about its U representative."""
    found = canonical(gpms)
    if not (verdict := check(ONE_WAY, evidence, found.representative)):
        raise StoreError(f"the evidence for {gpms} does not check")
    head = {"d": gpms.d, "set": [list(gpm) for gpm in gpms]}
    head |= {"one_way": verdict.answer, "method": verdict.method}
    if verdict.answer == "yes":
        head |= _fields_of_yes(gpms, found, evidence)
        listed = gpms.d <= LISTED_MEASUREMENT_D
        return head | ({"alice": as_pairs(measurement(head))} if listed else {})
    head |= _map_fields(found)
    if verdict.method == "subset":
        own = own_subset(evidence, gpms, found.map)
        head["proof"] = certificate(GpmSet(gpms.d, own), evidence["proof"])
    else:
        head |= evidence
    if ppt_factors is not None and (bound := ppt_bound(found.representative, ppt_factors)):
        head |= {"ppt_bound": bound, "ppt_factors": ppt_factors}
    return head


def _map_fields(found: Classification) -> Certificate:
    return {
        "representative": [list(gpm) for gpm in found.representative],
        "matrix": [list(row) for row in found.map.matrix],
        "shift": list(found.map.shift),
    }


def _fields_of_yes(gpms: GpmSet, found: Classification, evidence: Evidence) -> Certificate:
    """Return φ for the set itself, and whatever else proves that an exact φ exists."""
    d, method = gpms.d, evidence["method"]
    if method == "detector" and (subgroup := detector(gpms)):
        evidence = evidence | {"subgroup": subgroup.generators}
    if method in ("detector", "commuting", "small_group"):  # these need no map
        return evidence | {"phi": as_pairs(vector_of(evidence, gpms))}
    theirs = vector_of(evidence, found.representative)
    back, span = inverse(found.map.matrix, d), generators(found.representative, "u")
    own = {"phi": as_pairs(apply_local(back, span, theirs))}
    if not check(ONE_WAY, {"method": "root" if method == "root" else "search", **own}, gpms):
        raise CatalogError(f"the vector for {gpms} failed its check; please report this")
    return own if "phi" in evidence else _map_fields(found) | evidence | own


def measurement(found: Certificate) -> Array:
    """Return Alice's vectors conj(W_v·φ)/√d for a certificate, with row s·d + t for v = (s, t)."""
    d = found["d"]
    if "phi" not in found:
        raise InputError("no measurement with one message is known to distinguish these states")
    if d > MAX_MEASUREMENT_D:
        raise InputError(f"the d^2 vectors are listed only for d <= {MAX_MEASUREMENT_D}; use phi")
    phi = from_pairs(found["phi"])
    orbit = np.array([apply_gpm(gpm, phi) for gpm in product(range(d), range(d))])
    return np.asarray(orbit.conj() / np.sqrt(d))
