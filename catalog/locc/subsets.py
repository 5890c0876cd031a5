"""The subset that the method `subset` rests on, for either question, in the reader's own set."""

from typing import NamedTuple

from catalog.algebra.canonical import canonical
from catalog.algebra.gpm import GpmSet
from catalog.locc.maps import map_of, own_subset, pulled_back
from catalog.locc.methods import ONE_WAY, Evidence, Question, no_file
from catalog.locc.phrases import MAX_REASON, Setting, braced


class FailingSubset(NamedTuple):
    """Some of the reader's states that are a no already, with their own evidence."""

    question: Question
    evidence: Evidence
    setting: Setting
    representative: GpmSet

    @classmethod
    def named_in(cls, question: Question, evidence: Evidence, setting: Setting) -> "FailingSubset":
        """Return the subset in checked evidence.

        One-way inner evidence is about the subset's representative. Two-way inner evidence is about
        the subset itself, and may have a map of its own.
        """
        own = GpmSet(setting.gpms.d, own_subset(evidence, setting.gpms, setting.move))
        found, inner = canonical(own), evidence["proof"]
        move = found.map if question == ONE_WAY else map_of(pulled_back(inner, setting.move), own.d)
        return cls(question, inner, setting._replace(gpms=own, move=move), found.representative)

    @property
    def _label(self) -> str | None:
        return self.setting.labels.get(self.representative)

    def reason(self) -> str:
        """Name the subset and its class, and add its own reason if there is room."""
        gpms, label = self.setting.gpms, f" of class {self._label}" if self._label else ""
        own = no_file(self.question, self.evidence).reason(self.evidence, self.setting)
        named = f"it contains {braced(gpms)}{label}"
        shortest = f"it contains a failing set of {gpms.n} states{label}"
        return next(
            (text for text in (f"{named}: {own}", named) if len(text) <= MAX_REASON), shortest
        )

    def proof(self) -> list[str]:
        """Name the subset, and give its own proof."""
        label = f", which is in class {self._label}" if self._label else ""
        first = (
            f"The set contains {braced(self.setting.gpms)}{label}. A protocol for the whole set "
            "would serve that subset too, so it is enough to show that the subset has none."
        )
        return [first, *no_file(self.question, self.evidence).proof(self.evidence, self.setting)]


def failing_subsets(
    question: Question, evidence: Evidence | None, gpms: GpmSet
) -> list[FailingSubset]:
    """Return the subset that checked evidence about a set rests on, and any that it rests on."""
    found, setting = [], Setting(gpms, map_of(evidence or {}, gpms.d))
    while evidence and evidence["method"] == "subset":
        found.append(subset := FailingSubset.named_in(question, evidence, setting))
        evidence, setting = subset.evidence, subset.setting
    return found
