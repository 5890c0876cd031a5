"""`pair_reply`: an exact reply in which each of Bob's outcomes leaves at most two states.

Alice keeps the range of R, and Bob has positive `effects` E that add up to a multiple of I. Write
V_i for W_i·R. If E·V_i = 0 for all but two states i and j, and tr(V_j†·E·V_i) = 0, then E splits
into vectors that each leave those two orthogonal. That is the argument of Walgate, Short, Hardy and
Vedral, arXiv:quant-ph/0007098. Every entry is a whole combination of the powers of exp(2πi/N), and
is given as its N coefficients.

The solver works at d = 6, where the space is a qubit and a qutrit. It takes R = Σ_q σ_q ⊗ |q>, for
the three Pauli matrices σ_q, since every numerical reply for S29 and S30 has that form in some
frame. The conditions are then linear in the effects, and their solution of least norm is tried.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, product
from math import gcd, lcm
from typing import Any

import numpy as np

from catalog.algebra.gpm import Gpm, GpmSet
from catalog.algebra.linear import IDENTITY, AffineMap, determinant, inverse
from catalog.algebra.linear import product as matrix_product
from catalog.errors import InputError
from catalog.locc.maps import MIRROR, pulled_back
from catalog.locc.methods import Evidence
from catalog.locc.numerics.arrays import Ints, omega
from catalog.locc.phrases import (
    ALICE_ENDS,
    Setting,
    alice_begins,
    basis_in_words,
    column,
    columns_of,
    listed,
    signed_sum,
    unbroken,
)
from catalog.locc.problems import Problem
from catalog.locc.subgroups import Part
from catalog.locc.turns import Turn, reply_protocol
from catalog.operators.dense import Array, apply_gpm, gpm_matrix, indices

_PAULIS = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])
_KEPT = np.array([_PAULIS[j % 3, j % 2] for j in range(6)])
_SMALL = 1e-9
_SURDS = ("", "√3", "i", "i√3")


def _null_space(matrix: Any) -> Any:
    _, sizes, rows = np.linalg.svd(matrix)
    return rows[np.count_nonzero(sizes > _SMALL) :].conj().T


def _effects(gpms: GpmSet, kept: Array) -> Array | None:
    """Return the shortest Hermitian solution, with an effect for each pair; it may be negative."""
    moved, bases = [apply_gpm(point, kept) for point in gpms], []
    for i, j in combinations(range(gpms.n), 2):
        ruled_out = np.hstack([each for k, each in enumerate(moved) if k not in (i, j)])
        space = _null_space(ruled_out.conj().T)
        if size := space.shape[1]:
            units = np.eye(size * size).reshape(-1, size, size)
            hermitian = (
                space @ ((1 + 1j) * units + (1 - 1j) * units.swapaxes(1, 2)) @ space.conj().T
            )
            overlaps = np.einsum("ar,hab,br->h", moved[j].conj(), hermitian, moved[i])
            allowed = _null_space(np.array([overlaps.real, overlaps.imag]))
            bases.append(np.tensordot(allowed.T, hermitian, 1))
    if not sum(map(len, bases)):
        return None
    columns = np.concatenate(bases).reshape(-1, 36).view(float).T
    wanted = np.eye(6, dtype=complex).ravel().view(float)
    x = np.linalg.lstsq(columns, wanted, rcond=_SMALL)[0]
    if np.abs(columns @ x - wanted).max() > _SMALL:
        return None
    shares = np.split(x, np.cumsum(list(map(len, bases)))[:-1])
    return np.array([np.tensordot(own, basis, 1) for own, basis in zip(shares, bases, strict=True)])


def _kernels(effects: Array) -> Array:
    """Return the projector on each effect's kernel."""
    return np.array([null @ null.conj().T for null in map(_null_space, effects)])


def _exactly(values: Array, twins: Array) -> Any:
    """Return whole multiples of entries of Q(i, ω), as coefficients of the powers of exp(2πi/12).

    `twins` has their images under i → −i, ω → ω, which separates the four rational coordinates.
    """
    coefficients = np.zeros((*values.shape, 12))
    for power, part in ((0, (values + twins) / 2), (3, (values - twins) / 2j)):
        of_omega = part.imag * 2 / 3**0.5
        coefficients[..., power], coefficients[..., power + 4] = part.real + of_omega / 2, of_omega
    scale = lcm(*(Fraction(x).limit_denominator(1000).denominator for x in coefficients.flat))
    return (coefficients * min(scale, 10**6)).round().astype(np.int64).tolist()


def solve(problem: Problem) -> Iterator[Evidence]:
    """Yield the solution in each frame of the qutrit that has one."""
    gpms = problem.gpms
    if gpms.d != 6 or gpms.n < 3:
        return
    for a, b, c, e in product((1, 3, 5), (0, 2, 4), (0, 2, 4), (1, 3, 5)):
        move = AffineMap(6, ((a, b), (c, e)), Gpm(0, 0))
        if determinant(move.matrix) % 6 != 1:
            continue
        image = GpmSet(6, map(move, gpms))
        effects, twins = _effects(image, _KEPT), _effects(image, _KEPT.conj())
        if effects is not None and twins is not None and effects.shape == twins.shape:
            evidence = {
                "method": "pair_reply",
                "kept_exactly": _exactly(_KEPT, _KEPT.conj()),
                "effects": _exactly(effects, twins),
                "kernels": _exactly(_kernels(effects), _kernels(twins)),
            }
            yield pulled_back(evidence, move)


def _values(coefficients: Any) -> Array:
    """Return the entries as complex numbers."""
    whole = np.array(coefficients)
    return np.asarray(whole @ omega(whole.shape[-1], indices(whole.shape[-1])))


def protocol(evidence: Evidence, d: int, states: Part) -> Turn:
    """Return the first turn. Each effect splits into two vectors, which confuse no states."""
    kept, effects = _values(evidence["kept_exactly"]), _values(evidence["effects"])
    paulis = np.array([gpm_matrix((1, 0), 2), 1j * gpm_matrix((1, 1), 2), gpm_matrix((0, 1), 2)])
    vectors = []
    for effect in effects / effects.sum(axis=0)[0, 0].real:
        sizes, axes = np.linalg.eigh(effect)
        if (sizes[:-2] > 1e-14).any():
            raise InputError("only effects of rank 1 or 2 are spelt out; use the certificate")
        factor = axes[:, -2:] * np.sqrt(sizes[-2:] * (sizes[-2:] > 1e-14))  # E = F·F†
        left = sorted((factor.conj().T @ apply_gpm(m, kept) for m in states), key=np.linalg.norm)
        # F†V_i·V_j†F is a traceless 2 × 2 matrix, so some axis is normal to both of its parts.
        bloch = np.einsum("kab,ba->k", paulis, left[-1] @ left[-2:][0].conj().T)
        normal = np.linalg.svd([bloch.real, bloch.imag])[2][-1]
        vectors.append(factor @ np.linalg.eigh(np.tensordot(normal, paulis, 1))[1])
    return reply_protocol(kept, np.hstack(vectors), states)


def _in_surds(values: Array, twins: Array) -> Ints:
    """Return twice the multiples of 1, √3, i and i√3, given the images under √3 → −√3 too."""
    plain, of_root = values + twins, (values - twins) / 3**0.5
    parts = np.stack([plain.real, of_root.real, plain.imag, of_root.imag], axis=-1)
    return np.asarray(parts.round().astype(np.int64))


def _columns_in_words(coefficients: Ints) -> tuple[str, Fraction]:
    """Write a matrix's columns with no common factor. Return the factor that was taken out too."""
    twins = coefficients[..., 5 * indices(12) % 12]  # exp(2πi/12) to the fifth power is (i − √3)/2
    surds = _in_surds(_values(coefficients), _values(twins)).swapaxes(0, 1)
    common = gcd(*surds.ravel().tolist())
    columns = [
        column(signed_sum(zip(entry, _SURDS, strict=True)) for entry in entries)
        for entries in (surds // common).tolist()
    ]
    return f"the column{'s' * (len(columns) > 1)} {listed(columns)}", Fraction(common, 2)


def _effect_in_words(effect: Ints, total: int, left: list[Gpm]) -> str:
    """Write an effect by as many of its columns as its rank, which determine it."""
    values, pivots = _values(effect), list[int]()
    for j in range(len(values)):
        if np.linalg.matrix_rank(values[:, [*pivots, j]], 1e-6) > len(pivots):
            pivots.append(j)
    columns, factor = _columns_in_words(effect[:, pivots])
    return (
        f"{listed(left, 'or') if left else 'No state'}: {unbroken(f'c = {factor / total}')}, M is "
        f"row{'s' * (len(pivots) > 1)} {listed(pivots)}, and C has {columns}."
    )


def words(evidence: Evidence, setting: Setting) -> list[str]:
    """Return the protocol in words, with entries in the basis of the evidence.

    R takes up the map's shift. For a mirror image, every entry is conjugated.
    """
    gpms, move, d = setting.gpms, setting.move, setting.gpms.d
    kept, effects = (np.array(evidence[name], np.int64) for name in ("kept_exactly", "effects"))
    total, size = _values(effects).sum(axis=0)[0, 0].real, np.linalg.norm(_values(kept)) ** 2
    is_whole = max(abs(total - round(total)), abs(size - round(size))) < _SMALL
    if (d, kept.shape[-1], effects.shape[-1]) != (6, 12, 12) or not is_whole:  # not our solver's
        return ["The certificate has the exact matrices of this reply."]
    moved = {gpm: apply_gpm(move(gpm), _values(kept)) for gpm in gpms}
    left = [[m for m in gpms if np.abs(e @ moved[m]).max() > 1e-6] for e in _values(effects)]
    (s, t), matrix = move.shift, move.matrix
    kept = np.roll([np.roll(row, 2 * t * j, axis=1) for j, row in enumerate(kept)], s, axis=0)
    if move.determinant != 1:
        kept, effects = kept[..., -indices(12)], effects[..., -indices(12)]
        matrix = matrix_product(d, MIRROR, matrix)
    basis = ""
    if matrix != IDENTITY:
        basis = basis_in_words(*columns_of(inverse(matrix, d)), d)
        basis += " The columns and rows below are in that basis, but transposes and conjugates are "
        basis += "still in the basis |j⟩. "
    columns, factor = _columns_in_words(kept)
    return [
        f"{basis}Let R have {columns}. {alice_begins(d, kept.shape[1], round(size / factor**2))}",
        f"Bob has the following effects {unbroken('E = c·CM⁻¹C†')}, which add up to I. Each M is "
        "made of some rows of C, counted from 0. Each line begins with the states that its "
        "effect leaves.",
        *(
            _effect_in_words(effect, round(total), states)
            for effect, states in zip(effects, left, strict=True)
            if np.abs(_values(effect)).max() > _SMALL
        ),
        "Bob writes each E as FF†. If it leaves two states W and W′, then F†WRR†W′†F has trace 0, "
        "so he can choose F to make its diagonal 0 (Walgate et al., arXiv:quant-ph/0007098). He "
        "measures with the columns b of every F, and tells Alice b.",
        ALICE_ENDS,
    ]


def reason(evidence: Evidence, setting: Setting) -> str:
    """Say how much Alice keeps."""
    kept = len(evidence["kept_exactly"][0])
    return f"Alice keeps {kept} dimensions, and Bob's reply leaves at most two states"
