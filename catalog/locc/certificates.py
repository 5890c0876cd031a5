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
from catalog.locc.maps import map_of, own_subset
from catalog.locc.methods import ONE_WAY, Evidence
from catalog.locc.numerics.arrays import as_pairs, from_pairs
from catalog.locc.ppt_value import ppt_bound
from catalog.locc.subgroups import detector
from catalog.locc.turns import vector_of
from catalog.operators.dense import Array, apply_gpm, apply_local

MAX_MEASUREMENT_D = 256
LISTED_MEASUREMENT_D = 32
"""Up to this d, a certificate spells out all of Alice's vectors as well as φ."""
COMPACT_N, COMPACT_FROM_D, COMPACT_PHI_D = 5, 13, 1024
"""A set that the theorem on five states covers gets a small certificate. It has no `alice`, and has
`phi` only up to the last of these."""

Certificate = dict[str, Any]


class CompactCertificate(Certificate):
    """A certificate that leaves out its long arrays, but works them out if they are asked for."""

    def __missing__(self, name: str) -> Any:
        if name == "alice" and self["d"] <= LISTED_MEASUREMENT_D:
            return as_pairs(measurement(self))
        if name != "phi":
            raise KeyError(name)
        gpms = GpmSet(self["d"], self["set"])
        return as_pairs(_own_vector(self, gpms))


def certificate(gpms: GpmSet, evidence: Evidence, ppt_factors: Any = None) -> Certificate:
    """Return the certificate for a set, given the evidence about its U representative."""
    found = canonical(gpms)
    if not (verdict := check(ONE_WAY, evidence, found.representative)):
        raise StoreError(f"the evidence for {gpms} does not check")
    head = {"d": gpms.d, "set": [list(gpm) for gpm in gpms]}
    head |= {"one_way": verdict.answer, "method": verdict.method}
    if verdict.answer == "yes":
        is_compact = gpms.n <= COMPACT_N and gpms.d >= COMPACT_FROM_D
        head |= _fields_of_yes(gpms, found, evidence, not is_compact or gpms.d <= COMPACT_PHI_D)
        if is_compact:
            return CompactCertificate(head)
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


def _own_vector(fields: Certificate, gpms: GpmSet) -> Array:
    """Return φ for a set, given evidence that is about the set, or about its image under a map."""
    if "matrix" not in fields:
        return vector_of(fields, gpms)
    move = map_of(fields, gpms.d)
    image = GpmSet(gpms.d, map(move, gpms))
    back = inverse(move.matrix, gpms.d)
    return apply_local(back, generators(image, "u"), vector_of(fields, image))


def _fields_of_yes(
    gpms: GpmSet, found: Classification, evidence: Evidence, with_phi: bool
) -> Certificate:
    """Return φ for the set itself, and whatever else proves that an exact φ exists."""
    method = evidence["method"]
    if method == "detector" and (subgroup := detector(gpms)):
        evidence = evidence | {"subgroup": subgroup.generators}
    needs_map = method not in ("detector", "commuting", "small_group")
    fields = _map_fields(found) | evidence if needs_map else evidence
    if not (with_phi or "phi" in evidence):
        return fields
    own = {"phi": as_pairs(_own_vector(fields, gpms))}
    plain = {"method": "root" if method == "root" else "search", **own}
    if needs_map and not check(ONE_WAY, plain, gpms):
        raise CatalogError(f"the vector for {gpms} failed its check; please report this")
    return own if "phi" in evidence else fields | own


def measurement(found: Certificate) -> Array:
    """Return Alice's vectors conj(W_v·φ)/√d for a certificate, with row s·d + t for v = (s, t)."""
    d = found["d"]
    if found["one_way"] != "yes":
        raise InputError("no measurement with one message is known to distinguish these states")
    if d > MAX_MEASUREMENT_D:
        raise InputError(f"the d^2 vectors are listed only for d <= {MAX_MEASUREMENT_D}; use phi")
    phi = from_pairs(found["phi"])
    orbit = np.array([apply_gpm(gpm, phi) for gpm in product(range(d), range(d))])
    return np.asarray(orbit.conj() / np.sqrt(d))
