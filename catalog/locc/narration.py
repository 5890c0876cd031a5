"""A protocol or a proof in words and formulas, about a user's own set.

Detectors and reductions are told here, as they are made of GPM measurements. If Bob measures W_g
and Alice its transpose, his eigenvalue divided by hers is ω^[m, g] on the state m. A GPM of a
smaller dimension is written as the GPM of the whole space that acts like it.

Every other method of "yes" has `words(evidence, setting)` in its own file, which returns
paragraphs. A method of "no" has `proof` in the same way, and every method has a one-line `reason`.
What those share is in `phrases.py`.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from catalog.algebra.gpm import Gpm, GpmSet, Point
from catalog.algebra.linear import (
    IDENTITY,
    AffineMap,
    Matrix,
    bracket,
    determinant,
    inverse,
    product,
    transform,
)
from catalog.locc.maps import map_of, own_subset
from catalog.locc.methods import Evidence, Question, method_in, method_of, no_file, yes_file
from catalog.locc.phrases import (
    MAX_LISTED,
    Setting,
    basis_in_words,
    columns_of,
    listed,
    signed_sum,
    unbroken,
)
from catalog.locc.subgroups import line_frame, split
from catalog.locc.two_way.reduction import evidence_by_residue

Paragraph = tuple[int, str]
"""How far it is indented, and its text."""
Outcome = tuple[int, ...]


class Stage(NamedTuple):
    """Commuting GPMs that Bob measures, while Alice measures their transposes."""

    gpms: list[Gpm]
    branches: "dict[Outcome, tuple[list[Gpm], Stage | Ending | None]]"
    """For the exponents [m, g] of each outcome: the states that are left, and the next stage."""


class Ending(NamedTuple):
    """The rest of a protocol, from where it needs some other measurement than of GPMs."""

    evidence: Evidence
    d: int
    states: dict[Point, Gpm]
    """The points that the evidence is about, each with the state that it stands for."""
    lift: Matrix
    """It takes their differences to GPMs of the whole space."""


def _outcome(state: Point, gpms: Sequence[Point], d: int) -> Outcome:
    return tuple(bracket(state, gpm) % d for gpm in gpms)


def _detecting(generators: list[Point], states: list[Gpm], d: int) -> Stage:
    """Return the last stage, with one GPM if one is found that is enough."""
    (s, t), (x, y) = generators
    singles = [[(x, y)], *([((s + k * x) % d, (t + k * y) % d)] for k in range(4))]
    enough = (g for g in singles if len({_outcome(m, g, d) for m in states}) == len(states))
    gpms = [Gpm(*point) for point in next(enough, generators)]
    return Stage(gpms, {_outcome(state, gpms, d): ([state], None) for state in states})


def _stage(
    evidence: Evidence, d: int, states: dict[Point, Gpm], lift: Matrix, whole_d: int
) -> Stage | Ending:
    """Return the stage for points in dimension d. `lift` takes GPMs there to the whole space."""
    move = map_of(evidence, d)
    states = {move(point): state for point, state in states.items()}
    lift, named = product(whole_d, lift, inverse(move.matrix, d)), list(states.values())
    if evidence["method"] == "detector":
        return _detecting(transform(lift, evidence["subgroup"], whole_d), named, whole_d)
    if evidence["method"] != "reduction":
        return Ending(evidence, d, states, lift)
    p, line = evidence["prime"], evidence["line"]
    lift = product(whole_d, lift, inverse(line_frame(line), d))
    measured = [Gpm(*point) for point in transform(lift, [(0, d // p)], whole_d)]
    parts = split(list(states), d, p, line) or {}
    inner = evidence_by_residue(evidence, parts)
    inner_lift = product(whole_d, lift, ((p, 0), (0, 1)))
    stage = Stage(measured, {})
    for residue, part in parts.items():
        left = {point: named[place] for point, place in part.items()}
        after = _stage(inner[residue], d // p, left, inner_lift, whole_d) if len(left) > 1 else None
        own = sorted(left.values())
        stage.branches[_outcome(own[0], measured, whole_d)] = own, after
    return stage


def _first_stage(evidence: Evidence, gpms: GpmSet) -> Stage | Ending:
    return _stage(evidence, gpms.d, {gpm: gpm for gpm in gpms}, IDENTITY, gpms.d)


def _is_of_gpms(stage: Stage | Ending) -> bool:
    return isinstance(stage, Stage) and all(
        _is_of_gpms(after) for _, after in stage.branches.values() if after
    )


def _words(evidence: Evidence, setting: Setting) -> list[str]:
    words = yes_file(evidence).words
    return words(evidence, setting) if words else []


def _part_in_words(part: Ending, whole_d: int) -> list[str]:
    """Say how a part becomes a set of Bell states in a smaller dimension, and then what is done.

    The lifts of X and Z commute up to ω^u, for a unit u of that dimension. So the lift of Z^(1/u)
    is what acts as Z, and the point (s, t) of the evidence is the reader's (s, ut).
    """
    d, origin = part.d, min(part.states, key=part.states.__getitem__)
    u = determinant(part.lift) % whole_d // (whole_d // d)
    untwist = ((1, 0), (0, pow(u, -1, d)))
    become = {
        state: Gpm((s - origin[0]) % d, u * (t - origin[1]) % d)
        for (s, t), state in part.states.items()
    }
    setting = Setting(GpmSet(d, become.values()), AffineMap(d, untwist, Gpm(*origin)), True)
    if not method_in(part.evidence).exact:
        first = f"These are now Bell states of dimension {d}."
        return [first, *_words(part.evidence, setting)]
    anchor, (shift, clock) = part.states[origin], columns_of(product(whole_d, part.lift, untwist))
    undo = f"Bob applies the inverse of {anchor}. " if any(anchor) else ""
    changes = listed([f"{state} has become {become[state]}" for state in sorted(become)])
    if len(become) > MAX_LISTED:
        changes = f"W has become the GPM that ({anchor})†W acts as"
    first = (
        f"{undo}His half is now in the space, of dimension {d}, where each GPM measured so far has "
        f"the eigenvalue that Alice found. {basis_in_words(shift, clock, d, ' in that space')} "
        "From here on it is Bob's basis |j⟩, its conjugate is Alice's, and X and Z are those of "
        f"dimension {d}. So {changes}."
    )
    return [first, *_words(part.evidence, setting)]


def _measuring(stage: Stage) -> str:
    gpms, several = listed(stage.gpms), len(stage.gpms) > 1
    if any(after for _, after in stage.branches.values()):
        return f"Bob measures {gpms} and Alice its transpose, and each tells the other the result."
    transposes, result = ("transposes", "results") if several else ("transpose", "result")
    return (
        f"Alice measures the {transposes} of {gpms} and tells Bob her {result}, and Bob "
        f"measures {gpms}."
    )


def _sentences(stage: Stage | Ending, d: int, depth: int, opening: str) -> Iterator[Paragraph]:
    if isinstance(stage, Ending):
        first, *rest = _part_in_words(stage, d)
        yield depth, opening + first
        yield from ((depth + 1, text) for text in rest)
        return
    several = len(stage.gpms) > 1
    branches = [
        (f"k = {outcome if several else outcome[0]}", *stage.branches[outcome])
        for outcome in sorted(stage.branches)
    ]
    named = [f"{k} names {left[0]}" for k, left, after in branches if not after]
    yield depth, opening + _measuring(stage) + (f" Then {listed(named)}." if named else "")
    for k, left, after in branches:
        if after:
            case = f"If {k}, the state is {listed(left, 'or')}. "
            yield from _sentences(after, d, depth + 1, case)


def _key(stage: Stage | Ending, d: int) -> Paragraph:
    """Return the paragraph that fixes the notation."""
    text = "Write W for the state (I ⊗ W)|Φ⟩, of which Alice has the first half."
    if not _is_of_gpms(stage):
        formulas = [f"|Φ⟩ = Σ|j⟩|j⟩/√{d}", "X|j⟩ = |j + 1⟩", f"Z|j⟩ = exp(2πij/{d})|j⟩"]
        text += (
            f" Here {listed(list(map(unbroken, formulas)))}. Entries, conjugates and transposes "
            "are in the basis |j⟩."
        )
    if isinstance(stage, Stage):
        text += f" At each step, let Bob's eigenvalue divided by Alice's be exp(2πik/{d})."
    return 0, text


def narrated(evidence: Evidence, gpms: GpmSet) -> list[Paragraph]:
    """Return the protocol in checked evidence: of a yes, or a `protocol` for a lower bound."""
    if gpms.n == 1:
        return []
    stage = _first_stage(evidence, gpms)
    if isinstance(stage, Stage):
        return [_key(stage, gpms.d), *_sentences(stage, gpms.d, 0, "")]
    own = [(0, text) for text in _words(evidence, Setting(gpms, map_of(evidence, gpms.d)))]
    return [_key(stage, gpms.d), *own] if method_in(evidence).exact else own


def narrated_lower_end(evidence: Evidence, gpms: GpmSet, chance: float) -> list[Paragraph]:
    """Return the protocol in the checked evidence for a lower bound on the chance of success."""
    opening = f"The following protocol reaches the lower end, {chance:g}."
    if evidence["method"] != "subset":
        proved = "A search found it, and the checker has proved that it does so."
        return [(0, f"{opening} {proved}"), *narrated(evidence, gpms)]
    d, move = gpms.d, map_of(evidence, gpms.d)
    own = own_subset(evidence, gpms, move)
    stage = _detecting(list(Setting(gpms, move).own(evidence["proof"]["subgroup"])), own, d)
    opening += f" It names {len(own)} of the {gpms.n} states without fail, and never the others."
    if len(own) <= MAX_LISTED:
        return [(0, opening), _key(stage, d), *_sentences(stage, d, 0, "")]
    ks = listed([unbroken(f"k = {signed_sum([(t, 's'), (-s, 't')])}") for s, t in stage.gpms])
    rule = f"The state XˢZᵗ gives {ks}, modulo {d}. Bob names the first state that fits."
    return [(0, opening), _key(stage, d), (0, f"{_measuring(stage)} {rule}")]


class Argument(NamedTuple):
    """Checked evidence on a question, with the reader's set that it is to be told about."""

    question: Question
    evidence: Evidence
    setting: Setting

    @property
    def is_no(self) -> bool:
        method = method_of(self.question, self.evidence)
        return method is not None and method.answer == "no"


def reason_of(argument: Argument | None, exact: bool) -> str | None:
    """Return the one-line reason for a verdict, marked if the verdict is numerical."""
    if argument is None:
        return None
    question, evidence, setting = argument
    file = no_file(question, evidence) if argument.is_no else yes_file(evidence)
    text = " ".join(file.reason(evidence, setting).split())  # with no unbreakable spaces
    return text if exact else f"only numerical: {text}"


def refuted(argument: Argument | None) -> list[Paragraph]:
    """Return the proof in checked evidence of a no, and nothing for any other."""
    if not (argument and argument.is_no):
        return []
    question, evidence, setting = argument
    return [(0, text) for text in no_file(question, evidence).proof(evidence, setting)]
