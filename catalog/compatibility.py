"""What only the files and pickles of older releases need. Nothing else in the package does."""

import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import MISSING, fields
from functools import partial
from importlib import import_module
from types import ModuleType
from typing import Any, TypeVar

RecordType = TypeVar("RecordType", bound=type)

_KEYS_BY_TITLE = {
    "one_way": {
        "subsets": ["subset"],
        "the search": ["root/first", "even_root", "root/others"],
        "the bounds": ["linear_bound", "semidefinite_bound"],
        "cosets": ["cosets/program"],
        "weights": ["weights"],
        "moments": ["moments/3"],
        "moments of degree 4": ["moments/4"],
    },
    "locc": {
        "reductions": ["reduction/one_way", "reduction/replies"],
        "replies": ["exact_reply", "pair_reply", "protocol/2"],
        "subsets": ["subset"],
        "the separable bound": ["separable/2"],
        "protocols of three messages": ["protocol/3"],
        "the separable bound of level 3": ["separable/3"],
    },
}
"""The methods of version 0.4 that are not instant, by the titles under which it stored skips."""

_SKIPS_BY_TITLE = _KEYS_BY_TITLE["one_way"] | _KEYS_BY_TITLE["locc"]
_SKIPS_BY_TITLE |= {
    "a longer search": ["root/others/longer"],
    "a longer search for a reply": ["protocol/2/longer"],
    "the PPT program": ["ppt_program"],
}


def presumed_tried(question: str, effort: int, skipped: set[str]) -> list[str]:
    """Return the methods that an unproved row is taken to have had, if it does not list them.

    Every release has had the first three. A row that gives its effort has had the slow methods of
    version 0.4, unless it says that they were skipped. The others are quick, and are run again.
    """
    first = ["dimension", "detector", "commuting"] if question == "one_way" else []
    slow = _KEYS_BY_TITLE[question].values() if effort > 0 else ()
    return first + [key for keys in slow for key in keys if key not in skipped]


def skips_by_key(skips: Iterable[Sequence[Any]]) -> Iterator[tuple[str, str]]:
    """Yield (code, reason) for stored skips, which up to version 0.4 have titles for codes."""
    for what, reason in skips:
        # Why there is no PPT value is worked out afresh, so words that are not known can go.
        if not (reason == "unrecognised" and str(what).startswith("the PPT program")):
            yield from ((key, reason) for key in _SKIPS_BY_TITLE.get(what, [str(what)]))


def reads_old_pickles(record_type: RecordType) -> RecordType:
    """Let a record gain fields, which must come last and have defaults.

    A frozen dataclass with slots is pickled as a list of values. Python's own `__setstate__` leaves
    the fields past the end of an older, shorter list unset; this one gives them their defaults.
    """

    def set_state(record: Any, values: Sequence[Any]) -> None:
        for place, each in enumerate(fields(record)):
            value = values[place] if place < len(values) else each.default
            if value is MISSING:
                raise TypeError(f"this pickle of a {type(record).__name__} has no {each.name}")
            object.__setattr__(record, each.name, value)

    record_type.__setstate__ = set_state  # type: ignore[attr-defined]
    return record_type


def with_nested_evidence(evidence: dict[str, Any]) -> dict[str, Any]:
    """Rewrite the `proof` of a subset, which pickles up to version 0.3 hold as [method, fields]."""
    if type(evidence.get("proof")) is not list:
        return evidence
    method, inner = evidence["proof"]
    return evidence | {"proof": with_nested_evidence({"method": method, **inner})}


def skips_in_text(text: str | None, reason_words: Mapping[Any, str]) -> list[tuple[str, str]]:
    """Return (title, reason) for each skip in a row of version 0.1 or 0.2, which has only text."""
    skips = []
    for part in text.split("; ") if text else ():
        for reason, words in reason_words.items():
            if (titles := part.removesuffix(f", {words}")) != part:
                skips += [(title, reason) for title in titles.split(", ")]
                break
        else:
            skips.append((part, "unrecognised"))
    return skips


def with_proved_count(state: dict[str, Any]) -> dict[str, Any]:
    """Complete the saved state of a census. A draft of version 0.2 has no count of proved yeses."""
    others = state["numerical"] + state["no"] + state["unknown"]
    return {"proved": state["u_classes"] - others} | state


MOVED_MODULES = {
    "catalog.algebra.errors": "catalog.errors",
    "catalog.algebra.search": "catalog.algebra.least.search",
    "catalog.locc.protocols": "catalog.locc.turns",
}
"""The modules that old pickles name, and where their classes are now."""


def keep_moved_modules_importable() -> None:
    """Register a stand-in for each moved module, which imports the real one when it is used."""
    for old, new in MOVED_MODULES.items():
        stand_in = sys.modules[old] = ModuleType(old)
        vars(stand_in)["__getattr__"] = partial(_class_in, new)


def _class_in(module: str, name: str) -> Any:
    if name.startswith("__"):  # tools that list every module ask for such names
        raise AttributeError(name)
    return getattr(import_module(module), name)
