"""`first_move`: there are d states, and neither party can begin without losing one.

The evidence is the method's name alone, and `integer_checks.py` has its test. The condition is that
of Singal, Rahaman, Ghosh and Kar, arXiv:1506.03667: see "First move" in docs/two-way.md.
"""

from cmath import exp, pi
from collections import Counter
from itertools import product

from catalog.algebra.gpm import Gpm, GpmSet
from catalog.algebra.linear import bracket
from catalog.locc.methods import Evidence
from catalog.locc.phrases import MAX_LISTED, Setting, signed_sum, unbroken
from catalog.locc.subgroups import all_differences


def _other_points(gpms: GpmSet) -> list[Gpm]:
    """Return the lesser of v and −v, for each nonzero point v that is not a difference."""
    d, differences = gpms.d, all_differences(gpms)
    halves = (v for v in product(range(d), repeat=2) if (0, 0) < v <= (-v[0] % d, -v[1] % d))
    return [Gpm(*v) for v in halves if v not in differences]


def _sum_at(point: Gpm, gpms: GpmSet) -> str:
    """Write Σ_i ω^[v, m_i], and its absolute value."""
    counts = sorted(Counter(bracket(point, m) % gpms.d for m in gpms).items())
    text = signed_sum((times, {0: "", 1: "ω"}.get(k, f"ω^{k}")) for k, times in counts)
    size = abs(sum(times * exp(2j * pi * k / gpms.d) for k, times in counts))
    return f"{unbroken(f'For V = {point}')} the sum is {text}, of absolute value {size:.3g}."


def reason(evidence: Evidence, setting: Setting) -> str:
    return "no first move: there are d states, and the sum of phases is 0 only at differences"


def proof(evidence: Evidence, setting: Setting) -> list[str]:
    """Give the argument, and the sum at each point that is not a difference."""
    gpms, d, points = setting.gpms, setting.gpms.d, _other_points(setting.gpms)
    first = (
        f"There are exactly d = {d} states. So the effects of the first measurement can involve a "
        "GPM V other than I only if V is not a difference, and the sum of ω^[V, W] over the states "
        f"W is 0 (Singal et al., arXiv:1506.03667). Here {unbroken(f'ω = exp(2πi/{d})')}, and the "
        f"bracket of XˢZᵗ and XᵘZᵛ is {unbroken('sv − tu')}."
    )
    last = "So every first effect is a multiple of I, and neither party can begin."
    if not points:
        return [f"{first} Every GPM other than I is a difference. {last}"]
    if len(points) > MAX_LISTED:
        checked = (
            f"Up to inverses, {len(points):,} GPMs are not differences. By computer, and exactly, "
            "the sum is not 0 for any of them."
        )
        return [f"{first} {checked} {last}"]
    return [
        f"{first} Up to inverses, these are the GPMs that are not differences.",
        *(_sum_at(point, gpms) for point in points),
        f"None of the sums is 0. {last}",
    ]
