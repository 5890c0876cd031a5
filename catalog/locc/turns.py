"""The protocol that evidence of a "yes" stands for, turn by turn.

The state for the point m is (I ⊗ W_m)|Φ>, and Alice holds the first half. If she applies K, then
Bob's half is acted on by Kᵀ before W_m.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import product as pairs
from typing import Literal

import numpy as np

from catalog.algebra.gpm import GpmSet, Point, whole_number
from catalog.algebra.invariants import generators
from catalog.algebra.linear import AffineMap, product
from catalog.errors import InputError
from catalog.locc.maps import MIRROR, is_mirroring, map_of
from catalog.locc.methods import ONE_WAY, Evidence, method_of, one_way_yes_file, two_way_yes_file
from catalog.locc.subgroups import Commuting, Part
from catalog.operators.dense import Array, apply_gpm, conjugator, gpm_matrix

MAX_PROTOCOL_D = 32

ANY_STATE = 0
"""What is named after an outcome that cannot happen."""


@dataclass(frozen=True, eq=False)
class Turn:
    """One measurement of a protocol. Its outcome is told to the other party.

    >>> from catalog import Catalog
    >>> turn = Catalog().distinguish("I,X", d=2).protocol()
    >>> turn.party, len(turn.operators), turn.after(0).party
    ('alice', 2, 'bob')
    """

    party: Literal["alice", "bob"]
    """Who measures. Alice holds the first half of each `bell_state`."""
    operators: list[Array] = field(repr=False)
    """A matrix K for each outcome, with Σ K†K = I. It may map into a smaller space."""
    _following: Callable[[int], "Turn | int"] = field(repr=False)

    def after(self, k: int) -> "Turn | int":
        """Return the turn that follows outcome k, or the place in the set of the state it names."""
        if not 0 <= (k := whole_number(k, "an outcome")) < len(self.operators):
            raise InputError(f"the outcomes are 0 to {len(self.operators) - 1}, not {k}")
        return self._following(k)


def first_turn(evidence: Evidence, gpms: GpmSet) -> Turn:
    """Return the protocol for checked evidence about this set: of a yes, or of a lower bound."""
    if gpms.d > MAX_PROTOCOL_D:
        raise InputError(
            f"protocols are spelt out only for d <= {MAX_PROTOCOL_D}; use the certificate"
        )
    return turn_for(evidence, gpms.d, {point: place for place, point in enumerate(gpms)})


def vector_of(evidence: Evidence, gpms: GpmSet) -> Array:
    """Return φ for the set that checked evidence of a one-way yes is about."""
    return one_way_yes_file(evidence).vector(evidence, gpms)


def turn_for(evidence: Evidence, d: int, states: Part) -> Turn:
    """Return the first turn of the protocol for some states."""
    if "matrix" in evidence:
        own = {name: value for name, value in evidence.items() if name not in ("matrix", "shift")}
        return through_map(map_of(evidence, d), states, lambda image: turn_for(own, d, image))
    if evidence["method"] == "subset":  # a lower bound: only these states are ever named
        return turn_for(evidence["proof"], d, {(s, t): states[s, t] for s, t in evidence["subset"]})
    if method_of(ONE_WAY, evidence):
        return _one_way_protocol(evidence, d, states)
    return two_way_yes_file(evidence).protocol(evidence, d, states)


def through_map(move: AffineMap, states: Part, on_image: Callable[[Part], Turn]) -> Turn:
    """Return a protocol for the states, given a way to make one for their image under a map."""
    d, gpms = move.d, GpmSet(move.d, states)
    if is_mirroring(move, gpms):
        mirrored = {(s, -t % d): place for (s, t), place in states.items()}
        rest = AffineMap(d, product(d, move.matrix, MIRROR), move.shift)
        return _conjugated(through_map(rest, mirrored, on_image))
    unitary, anchor = conjugator(move.matrix, generators(gpms, "u"), d), gpms.elements[0]
    bob = gpm_matrix(move(anchor), d) @ unitary @ gpm_matrix(anchor, d).conj().T
    turn = on_image({move(point): place for point, place in states.items()})
    return preceded(turn, {"alice": unitary.conj(), "bob": bob})


def _then(turn: Turn, operators: list[Array], change: Callable[[Turn], Turn]) -> Turn:
    """Return a turn with other operators, and with a change made to whatever turn follows it."""

    def following(k: int) -> Turn | int:
        later = turn.after(k)
        return change(later) if isinstance(later, Turn) else later

    return Turn(turn.party, operators, following)


def _conjugated(turn: Turn) -> Turn:
    return _then(turn, [operator.conj() for operator in turn.operators], _conjugated)


def preceded(turn: Turn, unitaries: dict[str, Array]) -> Turn:
    """Fold each party's unitary into that party's next measurement."""
    own = unitaries.get(turn.party)
    operators = turn.operators if own is None else [operator @ own for operator in turn.operators]
    waiting = {party: unitary for party, unitary in unitaries.items() if party != turn.party}
    return _then(turn, operators, lambda later: preceded(later, waiting))


def _naming(party: Literal["alice", "bob"], vectors: Array, states: Part) -> Turn:
    """Return the last turn, which tells nearly orthogonal columns apart. Some may be 0."""
    left, _, right = np.linalg.svd(vectors)
    rank, places = min(vectors.shape), list(states.values())
    operators = [row[None] for row in (left[:, :rank] @ right[:rank]).conj().T]
    if rank < len(vectors):
        operators.append(left[:, rank:].conj().T)
    return Turn(party, operators, [*places, ANY_STATE].__getitem__)


def alice_keeps(kept: Array, points: Iterable[Point], then: Callable[[Point], Turn]) -> Turn:
    """Return the turn in which Alice keeps W_v·R, for each v of enough points."""
    shifts = list(points)
    scale = (len(kept) / len(shifts)) ** 0.5 / np.linalg.norm(kept)
    return Turn("alice", [scale * apply_gpm(v, kept).T for v in shifts], lambda k: then(shifts[k]))


def _one_way_protocol(evidence: Evidence, d: int, states: Part) -> Turn:
    phi = vector_of(evidence, GpmSet(d, states))[:, None]
    is_basis = evidence["method"] == "detector"  # then d of the d² outcomes are a whole measurement
    shifts = (
        Commuting.generated_by(evidence["subgroup"]).cosets()
        if is_basis
        else pairs(range(d), range(d))
    )

    def bob(v: Point) -> Turn:
        return _naming("bob", np.hstack([apply_gpm(m, apply_gpm(v, phi)) for m in states]), states)

    return alice_keeps(phi, shifts, bob)


def completed(operators: Array) -> tuple[Array, Array]:
    """Scale stacked operators V to norm 1, and return them with the K for which V†V + K†K = I.

    Numerical operators are not quite a whole measurement, so K is for one more outcome.
    """
    sizes, axes = np.linalg.eigh(operators.conj().T @ operators)
    return operators / sizes[-1] ** 0.5, (axes * np.sqrt(1 - sizes / sizes[-1])).conj().T


def reply_protocol(kept: Array, bob: Array, states: Part) -> Turn:
    """Return the first turn of a reply, given Alice's R, and Bob's vectors as columns."""
    d = len(kept)
    rows, rest = completed(bob.conj().T)

    def bob_turn(v: Point) -> Turn:
        moved = apply_gpm(v, rows.conj().T).conj().T

        def alice(k: int) -> Turn | int:
            if k == len(moved):
                return ANY_STATE
            left = [moved[k] @ apply_gpm(m, apply_gpm(v, kept)) for m in states]
            return _naming("alice", np.array(left).T, states)

        return Turn("bob", [*moved[:, None], rest @ gpm_matrix(v, d).conj().T], alice)

    return alice_keeps(kept, pairs(range(d), range(d)), bob_turn)
