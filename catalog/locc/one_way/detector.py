"""`detector`: a maximal commuting subgroup that holds no difference.

Each difference then moves a joint eigenvector of the subgroup to another one, which is orthogonal
to it. So any joint eigenvector is a φ. The method and its name are as in Wang et al.,
arXiv:2504.11747. The sieve that finds one is in `subgroups.py`, as lookups and censuses use it too.
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from catalog.algebra.gpm import GpmSet
from catalog.locc.methods import Evidence
from catalog.locc.phrases import Setting, angled
from catalog.locc.problems import Problem
from catalog.locc.subgroups import Commuting, detector

if TYPE_CHECKING:
    from catalog.operators.dense import Array


def solve(problem: Problem) -> Iterator[Evidence]:
    """Yield a detector, if there is one."""
    if subgroup := detector(problem.gpms):
        yield {"method": "detector", "subgroup": subgroup.generators}


def vector(evidence: Evidence, gpms: GpmSet) -> "Array":
    """Return φ."""
    from catalog.locc.numerics.arrays import eigenvector  # a lookup does without NumPy

    return eigenvector(Commuting.generated_by(evidence["subgroup"]))


def reason(evidence: Evidence, setting: Setting) -> str:
    """Give the detector's generators."""
    subgroup = Commuting.spanned_by(setting.own(evidence["subgroup"]), setting.gpms.d)
    return f"the detector {angled(subgroup.gpms())}"


words = None
"""The protocol measures GPMs, so `narration.py` tells it."""
