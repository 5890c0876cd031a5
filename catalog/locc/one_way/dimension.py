"""`dimension`: there are more states than dimensions. The evidence is the method's name alone."""

from catalog.locc.methods import Evidence
from catalog.locc.phrases import Setting, too_many_states


def reason(evidence: Evidence, setting: Setting) -> str:
    return too_many_states(setting.gpms)


def proof(evidence: Evidence, setting: Setting) -> list[str]:
    d, n = setting.gpms.d, setting.gpms.n
    return [
        f"After Alice's message, Bob would have to hold {n} orthogonal vectors, one for each "
        f"state. But his space has only {d} dimensions."
    ]
