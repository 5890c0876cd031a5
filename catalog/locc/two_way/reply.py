"""`reply`: a numerical reply, in a compact form that stored rows and older certificates have.

Alice keeps the range of a d × r matrix R. Bob measures with vectors b_k, which leave her the nearly
orthogonal vectors R†W_i†b_k. It has no solver: `protocol.py` finds such replies, in its own form.
"""

from math import gcd

import numpy as np

from catalog.locc.methods import Evidence
from catalog.locc.numerics.arrays import from_pairs
from catalog.locc.phrases import Setting, numerical_turns
from catalog.locc.subgroups import Part
from catalog.locc.turns import Turn, reply_protocol
from catalog.operators.dense import apply_gpm


def protocol(evidence: Evidence, d: int, states: Part) -> Turn:
    """Return the first turn. Bob's vectors are W^j·row/√m, where the GPM `orbit` W has order m."""
    (s, t), rows = evidence["orbit"], from_pairs(evidence["bob"])
    order = d // gcd(s, t, d)
    orbit = [apply_gpm((j * s % d, j * t % d), rows.T) for j in range(order)]
    kept = from_pairs(evidence["kept"])
    return reply_protocol(kept / np.linalg.norm(kept), np.hstack(orbit) / order**0.5, states)


def words(evidence: Evidence, setting: Setting) -> list[str]:
    """Return the turns and their sizes."""
    d = setting.gpms.d
    outcomes = len(evidence["bob"]) * d // gcd(*evidence["orbit"], d)
    return numerical_turns(d, len(evidence["kept"][0]), [(outcomes, 1)])


def reason(evidence: Evidence, setting: Setting) -> str:
    return "by computer (reply)"
