"""`dimension`: there are more states than dimensions, so the chance of success is at most d/n.

See "Dimension" in docs/two-way.md.
"""

from fractions import Fraction

from catalog.locc.methods import Evidence
from catalog.locc.phrases import Setting, too_many_states


def reason(evidence: Evidence, setting: Setting) -> str:
    return too_many_states(setting.gpms)


def proof(evidence: Evidence, setting: Setting) -> list[str]:
    d, n = setting.gpms.d, setting.gpms.n
    return [
        "Every effect E of an LOCC measurement is a sum of multiples of projectors on product "
        f"vectors. A unit product vector has a squared overlap of at most 1/{d} with a Bell state, "
        f"so E names its state with a chance of at most tr(E)/{d}. The traces of the effects add "
        f"up to {d * d}. So the mean chance of success over the {n} states is at most "
        f"{Fraction(d, n)}."
    ]
