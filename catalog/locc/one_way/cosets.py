"""`cosets`: what its evidence means."""

from catalog.locc.methods import Evidence
from catalog.locc.phrases import Setting


def reason(evidence: Evidence, setting: Setting) -> str:
    raise NotImplementedError


def proof(evidence: Evidence, setting: Setting) -> list[str]:
    raise NotImplementedError
