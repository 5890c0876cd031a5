"""`protocol`: a numerical protocol of one, two or three messages, found by a see-saw search.

Alice begins by keeping a d × r matrix R, so that the state i becomes W_i·R, whose rows are Bob's.
Then the two take turns, Bob first. A turn with k outcomes stacks its k operators into one isometry
V, and has a V for each history of outcomes so far. The last turn has an outcome for each state. The
chance of success is the mean, over i, of the squared norms of the leaves that name i.

With all else fixed, that chance is a convex quadratic in one V. So replacing V by the polar factor
of the gradient never loses, and nor does replacing R by its normalised gradient. Local maxima are
common, so the search makes many short starts, and finishes only the best.

A protocol that errs less often than 1e-8 is a numerical yes. Any other still proves a lower bound
on the chance of success. The method is this project's own: see docs/success.md.
"""

from collections.abc import Callable, Iterator
from itertools import cycle, product
from typing import Any, Literal, NamedTuple

import numpy as np

from catalog.algebra.gpm import GpmSet, Point
from catalog.algebra.modular import prime_powers
from catalog.locc.methods import Evidence
from catalog.locc.numerics.arrays import Reals, as_pairs, from_pairs, omega
from catalog.locc.numerics.interior_point import dagger
from catalog.locc.phrases import Setting, numerical_turns
from catalog.locc.problems import Problem
from catalog.locc.subgroups import Part
from catalog.locc.turns import ANY_STATE, Turn, alice_keeps, completed, preceded
from catalog.operators.dense import Array, apply_gpm, gpm_matrix
from catalog.progress import Progress, silent

_PERFECT, _NEARLY_PERFECT = 1e-12, 2e-9
"""A climb stops at the first chance of error, and one below the second goes to the checker."""
_SHORT_STEPS, _MAX_STEPS, _PATIENCE = 60, 4000, 30
_STALLED, _CONVERGED = 3e-3, 1e-6
"""A climb ends when _PATIENCE steps take less than this share off its error: the first share for
each promising start, and the second for the best of all."""
_DECIMALS = 11
_MAX_FAILURES = 20

Matrices = list[Array]
"""R, and then each turn's V, for several starts. The axes are start, history, row and column."""


class Shape(NamedTuple):
    """The sizes of a protocol."""

    kept: int
    """r, the dimensions that Alice keeps at first."""
    turns: tuple[tuple[int, int], ...] = ()
    """For each turn but the last: its outcomes, and the dimensions that each outcome keeps."""
    symmetric: bool = False
    """Whether each start of a reply is given a symmetry, which finds perfect ones more often."""


def shapes(d: int, messages: int) -> list[Shape]:
    """Return the shapes to try in turn. They are those that did best on samples with d ≤ 12."""
    if messages == 1:
        return [Shape(1)]
    if messages == 2:
        forms = [(6, 3, True), (4, 3, True), (4, 2, False), (6, 2, True), (4, 3, True)]
        forms += [(d, 2, False), (6, 3, True), (2, 2, False), (4, 3, True), (3, 3, False)]
        return [Shape(min(r, d), ((times * d, 1),), symmetric) for r, times, symmetric in forms]
    sizes = [(d - 1, d, d - 3), (d, d, d - 1), (d - 2, d, d - 1), (d, 2 * d, d - 3)]
    sizes = [(max(r, 2), outcomes, max(kept, min(d, 4))) for r, outcomes, kept in sizes]
    return [Shape(r, ((outcomes, kept), (2 * r, 1))) for r, outcomes, kept in sizes]


def _polar(matrices: Array) -> Array:
    from catalog.locc.numerics.polar import polar  # a stored protocol is told without Numba

    return polar(matrices)


def _normalised(kept: Array) -> Array:
    return np.asarray(kept / np.linalg.norm(kept, axis=(2, 3), keepdims=True))


def _make_symmetric(kept: Array, bob: Array, random: np.random.RandomState) -> None:
    """Give a reply the symmetry of a random GPM W of prime order p. The steps then preserve it.

    Each column of R is projected on an eigenspace of W, and Bob's rows become orbits under W.
    """
    d, r = kept.shape
    p = int(random.choice([p for p, _ in prime_powers(d)]))
    slope = random.randint(p + 1)
    w = gpm_matrix((0, d // p) if slope == p else (d // p, slope * d // p), d)
    w /= np.linalg.matrix_power(w, p)[0, 0] ** (1 / p)  # so that W^p = I
    powers = np.array([np.linalg.matrix_power(w, k) for k in range(p)])
    spaces = np.arange(r) if r > 4 else random.randint(p, size=r)  # many do best spread out
    kept[:] = np.einsum("kab,br,kr->ar", powers, kept, omega(p, np.outer(np.arange(p), spaces)))
    bob[:] = (bob[: len(bob) // p] @ powers).reshape(bob.shape)


def _handed_over(states: Array, n: int, histories: int, own: int) -> Array:
    """Split the states by history, and exchange the axes of the two parties.

    The states at a turn have the axes start, history, the index of the party whose turn it is, and
    then the state i together with the other party's index.
    """
    split = states.reshape(len(states), histories, own, n, -1).transpose(0, 1, 4, 3, 2)
    return split.reshape(*split.shape[:3], -1)


class SeeSaw:
    """The search among the protocols of one shape. `work` counts the arithmetic so far."""

    def __init__(self, gpms: GpmSet, shape: Shape) -> None:
        self.d, self.n, self.shape, self.work = gpms.d, gpms.n, shape, 0
        self.report: Callable[[], None] = lambda: None
        """Called after each step, which can take a while for a large set."""
        self._gpms = np.stack([gpm_matrix(m, gpms.d) for m in gpms], axis=1).reshape(-1, gpms.d)
        self._sizes = [(1, self.d, shape.kept)]
        own, other, histories = self.d, shape.kept, 1
        for outcomes, kept in (*shape.turns, (self.n, 1)):
            self._sizes.append((histories, outcomes * kept, own))
            own, other, histories = other, kept, histories * outcomes
        # NumPy's overhead is counted in, as so many operations for each matrix.
        self._step_work = sum(
            count * (6000 + 60 * rows * columns * (min(rows, columns) + 4))
            for count, rows, columns in self._sizes
        )

    def random_starts(self, count: int, random: np.random.RandomState) -> Matrices:
        kept, *turns = (
            random.standard_normal((count, histories, rows, 2 * columns)).view(complex)
            for histories, rows, columns in self._sizes
        )
        if not self.shape.symmetric:
            return [_normalised(kept), *map(_polar, turns)]
        for start in range(count):
            _make_symmetric(kept[start, 0], turns[0][start, 0], random)
        matrices = [_normalised(kept), _polar(turns[0])]
        # Alice's last turn is the square-root measurement, which has the symmetry too.
        return [*matrices, _polar(dagger(self._played([*matrices, turns[1]])[0][-1]))]

    def _played(self, matrices: Matrices) -> tuple[list[Array], Array]:
        """Return the states before each turn, and the amplitude of each leaf that is right."""
        states = [(self._gpms @ matrices[0]).reshape(len(matrices[0]), 1, self.d, -1)]  # W_i·R
        for v, (outcomes, kept) in zip(matrices[1:-1], self.shape.turns, strict=True):
            states.append(_handed_over(v @ states[-1], self.n, v.shape[1] * outcomes, kept))
        return states, np.einsum("shia,shai->shi", matrices[-1], states[-1])

    def success(self, matrices: Matrices) -> Reals:
        """Return each start's chance of success, Σ |amplitude|² / n."""
        return np.asarray((np.abs(self._played(matrices)[1]) ** 2).sum(axis=(1, 2)) / self.n)

    def _stepped(self, matrices: Matrices) -> Matrices:
        """Go back up the tree, replacing each matrix.

        If a turn takes the states S to V·S, and G is the gradient by V·S, then the gradient by V
        is G·S†, and the gradient by S is V†·G.
        """
        states, amplitudes = self._played(matrices)
        found = [_polar(amplitudes[..., None] * dagger(states[-1]))]
        gradient = dagger(found[0]) * amplitudes[:, :, None]
        for before in states[-2::-1]:
            gradient = _handed_over(gradient, self.n, *gradient.shape[1:3])
            gradient = gradient.reshape(*before.shape[:2], -1, before.shape[3])
            found.append(_polar(gradient @ dagger(before)))
            gradient = dagger(found[-1]) @ gradient
        kept = dagger(self._gpms) @ gradient.reshape(len(gradient), 1, -1, self.shape.kept)
        return [_normalised(kept), *found[::-1]]  # R is Σ_i W_i†·G_i

    def climb(self, matrices: Matrices, steps: int, stalled: float = 0) -> "Protocol":
        """Improve some starts, and return the best.

        Each step goes from X + a/(a + 3)·(X − X_before), which is Nesterov's momentum. A step that
        loses is not taken, and sets the age a back to 0.
        """
        before, success = matrices, self.success(matrices)
        ages, errors = np.zeros((len(success), 1, 1, 1)), [1 - success.max()]
        while len(errors) <= steps and errors[-1] > _PERFECT:
            pairs = zip(matrices, before, strict=True)
            trial = self._stepped([x + ages / (ages + 3) * (x - old) for x, old in pairs])
            reached = self.success(trial)
            gains = (reached >= success).reshape(ages.shape)
            before, ages, success = matrices, (ages + 1) * gains, np.maximum(success, reached)
            matrices = [np.where(gains, new, x) for new, x in zip(trial, matrices, strict=True)]
            errors.append(1 - success.max())
            self.work += 100_000 * len(matrices) + len(success) * self._step_work
            self.report()
            if len(errors) > _PATIENCE and errors[-1] > (1 - stalled) * errors[-_PATIENCE]:
                break
        best = success.argmax()
        return Protocol(float(success[best]), self, [x[best : best + 1] for x in matrices])

    def best_of(self, count: int, random: np.random.RandomState) -> "Protocol":
        """Make some short starts, and finish the best."""
        short = self.climb(self.random_starts(count, random), _SHORT_STEPS, _STALLED)
        return self.climb(short.matrices, _MAX_STEPS, _STALLED)


class Protocol(NamedTuple):
    """A protocol that a search reached, with its chance of success, which has not been checked."""

    success: float
    search: SeeSaw
    matrices: Matrices

    def evidence(self) -> Evidence:
        counts = [*(outcomes for outcomes, _ in self.search.shape.turns), self.search.n]
        kept, *isometries = (as_pairs(each[0], _DECIMALS) for each in self.matrices)
        turns = [{"outcomes": k, "isometries": v} for k, v in zip(counts, isometries, strict=True)]
        return {"method": "protocol", "kept": kept[0], "turns": turns}


def _protocols(gpms: GpmSet, messages: int, work: int, progress: Progress) -> Iterator[Protocol]:
    """Yield the best of each batch of seeded starts, until the work is spent."""
    searches = [SeeSaw(gpms, shape) for shape in shapes(gpms.d, messages)]
    random = np.random.RandomState(messages)  # unlike Generator's, its stream is fixed for ever
    what = f"seeking the best protocol with {messages} of at most 3 messages"

    def spent() -> int:
        return sum(each.work for each in searches)

    for search in cycle(searches):
        search.report = lambda: progress(what, min(spent(), work), work)
        try:
            yield search.best_of({1: 12, 2: 4, 3: 3}[messages], random)
        except np.linalg.LinAlgError:  # an SVD did not converge, so this batch is dropped
            search.work += work // _MAX_FAILURES + 1
        if spent() >= work:
            return


def best_protocol(
    gpms: GpmSet, messages: int, work: int, enough: float = 1, progress: Progress = silent
) -> Protocol | None:
    """Return the best protocol that is found. The search stops early if it reaches `enough`.

    There is none only if a factorisation fails in every batch of starts.
    """
    found: list[Protocol] = []
    for protocol in _protocols(gpms, messages, work, progress):
        found = sorted([*found, protocol], key=lambda each: -each.success)[:2]
        if protocol.success > enough - _NEARLY_PERFECT:
            return protocol
    return max(map(_finished, found), key=lambda each: each.success, default=None)


def _finished(protocol: Protocol) -> Protocol:
    try:
        return protocol.search.climb(protocol.matrices, _MAX_STEPS // 4, _CONVERGED)
    except np.linalg.LinAlgError:
        return protocol


def _perfect(problem: Problem, messages: int, work: int) -> Iterator[Evidence]:
    for found in _protocols(problem.gpms, messages, work, silent):
        if found.success > 1 - _NEARLY_PERFECT:
            # Most of the numbers are in the last turn. As its states are orthogonal, the
            # square-root measurement does as well, and the checker can work that out by itself.
            evidence = found.evidence()
            del evidence["turns"][-1]["isometries"]
            yield evidence


def solve_with_two_messages(problem: Problem) -> Iterator[Evidence]:
    return _perfect(problem, 2, problem.limits.reply_work)


def solve_with_three_messages(problem: Problem) -> Iterator[Evidence]:
    return _perfect(problem, 3, problem.limits.reply_work // 2)


def protocol(evidence: Evidence, d: int, states: Part) -> Turn:
    """Return the first turn. Alice keeps W_v·R for a random v, and Bob undoes the W_v."""
    turns: list[Any] = evidence["turns"]
    kept, points = from_pairs(evidence["kept"]), sorted(states)

    def turn_at(depth: int, history: int, held: Array) -> Turn:
        """`held` has a matrix for each state, with a row for each index of the party to move."""
        outcomes, given = turns[depth]["outcomes"], turns[depth].get("isometries")
        isometry = from_pairs(given[history]) if given else _polar(held[..., 0].conj())
        scaled, rest = completed(isometry)
        operators = [*np.split(scaled, outcomes), rest]

        def following(k: int) -> Turn | int:
            if k == outcomes:
                return ANY_STATE
            if depth + 1 == len(turns):
                return states[points[k]]
            return turn_at(depth + 1, history * outcomes + k, (operators[k] @ held).swapaxes(1, 2))

        party: Literal["alice", "bob"] = "alice" if depth % 2 else "bob"
        return Turn(party, operators, following)

    def bob(v: Point) -> Turn:
        first = turn_at(0, 0, np.array([apply_gpm(point, kept) for point in points]))
        return preceded(first, {"bob": dagger(gpm_matrix(v, d))})

    return alice_keeps(kept, product(range(d), range(d)), bob)


def words(evidence: Evidence, setting: Setting) -> list[str]:
    """Return the turns and their sizes."""
    sizes = [
        (turn["outcomes"], len(turn["isometries"][0]) // turn["outcomes"])
        for turn in evidence["turns"][:-1]
    ]
    return numerical_turns(setting.gpms.d, len(evidence["kept"][0]), sizes)


def reason(evidence: Evidence, setting: Setting) -> str:
    return "by computer (reply)"
