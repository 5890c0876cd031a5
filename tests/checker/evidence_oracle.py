"""What a certificate proves, worked out from the definitions. It imports nothing from the product.

The mathematics is that of docs/distinguishability.md and docs/two-way.md, under the same headings.
It is for small d and fields of the right shape. Rounding is not bounded: a number below TINY is 0.
Each kind of evidence has a function of the evidence, the points and d.
"""

from collections import defaultdict
from functools import cache
from itertools import combinations_with_replacement, permutations, product
from math import gcd

import numpy as np

from tests import oracle

TINY = 1e-9
gpm = cache(oracle.gpm)


def complex_array(pairs):
    return np.array(pairs, float) @ [1, 1j]


def vanishes(array):
    return np.abs(array).max(initial=0) < TINY


def grid(d):
    return list(product(range(d), repeat=2))


def add(x, y, d, times=1):
    return (x[0] + times * y[0]) % d, (x[1] + times * y[1]) % d


def character(x, y, d):
    """ω to the bracket [x, y]."""
    return np.exp(2j * np.pi * (x[0] * y[1] - x[1] * y[0]) / d)


def differences(points, d):
    return {add(x, y, d, -1) for x, y in permutations(points, 2)}


def generated(points, d):
    group = {(0, 0)}
    for point in points:
        group = {add(x, point, d, k) for x in group for k in range(d)}
    return group


def commute(points, d):
    matrices = [gpm(point, d) for point in points]
    return all(vanishes(a @ b - b @ a) for a, b in product(matrices, repeat=2))


def maximal_subgroup(evidence, d):
    """The points of K, or None unless they are d points whose GPMs commute."""
    group = generated(evidence["subgroup"], d)
    return group if len(group) == d and commute(group, d) else None


def image(evidence, points, d):
    """The sorted image under the evidence's map, or None if that map could change a verdict."""
    (a, b), (c, e) = evidence.get("matrix", [[1, 0], [0, 1]])
    det, m = a * e - b * c, oracle.commutator_order(differences(points, d), d)
    if gcd(det, d) != 1 or det % m not in (1 % m, -1 % m):
        return None
    shift = evidence.get("shift", (0, 0))
    return sorted(add((a * s + b * t, c * s + e * t), shift, d) for s, t in points)


# One-way proofs of yes


def detector(evidence, points, d):
    group = maximal_subgroup(evidence, d)
    return group is not None and not group & differences(points, d)


def commuting(evidence, points, d):
    return len(points) <= d and commute(differences(points, d), d)


def small_group(evidence, points, d):
    return len(generated(differences(points, d), d)) <= d


def eigenvectors(evidence, labels, d):
    """The joint eigenvectors |x⟩ of K, as columns. As π is transcendental, the sum splits them."""
    first, second = (gpm(add((0, 0), point, d), d) for point in evidence["subgroup"])
    origin = np.linalg.eig(first + np.pi * second).eigenvectors[:, 0]
    return np.array([gpm(tuple(x), d) @ origin for x in labels]).T


def largest_overlap(phi, points, d):
    unit = phi / np.linalg.norm(phi)
    return max((abs(unit.conj() @ gpm(v, d) @ unit) for v in differences(points, d)), default=0)


def standard_eigenvector(evidence, d):
    """The |e⟩ that phases refer to, from its formula in docs/certificates.md."""
    (a, c), (_, h) = evidence["subgroup"]
    e = np.zeros(d, complex)
    for j in range(h):
        e[a * j] = np.exp(1j * np.pi * (c % h) * j * (j + h % 2) / h)
    return e


def weights(evidence, points, d):
    rows, period = np.array(evidence["weights"]), evidence.get("period", d)
    p = rows @ np.cos(2 * np.pi * np.arange(rows.shape[1]) / period)
    if maximal_subgroup(evidence, d) is None or p.min() < TINY:
        return False
    if "phases" in evidence:
        e = standard_eigenvector(evidence, d)
        phases = np.exp(2j * np.pi * np.array(evidence["phases"]) / evidence["order"])
        terms = np.array([gpm(tuple(x), d) @ e for x in evidence["cosets"]]).T * phases
    else:
        terms = eigenvectors(evidence, evidence["cosets"], d)
    phi = terms @ np.sqrt(p)
    return not vanishes(phi) and vanishes(largest_overlap(phi, points, d))


def hermitian_forms(points, d):
    """The Hermitian A whose equations ⟨φ|A|φ⟩ = 0 are the real and imaginary parts of overlaps."""
    for v in differences(points, d):
        opposite = add((0, 0), v, d, -1)
        # With this phase, the overlap is real if v = −v.
        w = np.exp(1j * np.pi * v[0] * v[1] / d) * gpm(v, d)
        if v <= opposite:
            yield (w + w.conj().T) / 2
        if v < opposite:
            yield (w - w.conj().T) / 2j


def as_real(matrix):
    """A complex matrix as it acts on the real parts of a vector, and then its imaginary parts."""
    return np.block([[matrix.real, -matrix.imag], [matrix.imag, matrix.real]])


def near_a_root(phi, points, d, symmetry):
    """Whether 4√r·ε < σ², for r forms that span all the equations on the vectors that are fixed.

    The symmetry is a real 2d × 2d matrix. Each form is kept unless it depends on earlier ones
    there.
    """
    projector, forms = (np.eye(2 * d) + symmetry) / 2, []
    for form in (np.eye(d), *hermitian_forms(points, d)):
        forms.append(projector @ as_real(form) @ projector)
        if np.linalg.matrix_rank(np.reshape(forms, (len(forms), -1)), 1e-7) < len(forms):
            forms.pop()
    x, r = projector @ np.concatenate([phi.real, phi.imag]), len(forms)
    values = [x @ form @ x for form in forms] - np.eye(r)[0]
    jacobian = np.array([2 * form @ x for form in forms])
    sigma_squared = np.linalg.eigvalsh(jacobian @ jacobian.T)[0]
    return 4 * np.sqrt(r) * np.linalg.norm(values) < sigma_squared


def root(evidence, points, d):
    return near_a_root(complex_array(evidence["phi"]), points, d, np.eye(2 * d))


def even_root(evidence, points, d):
    phi = complex_array(evidence["even_phi"])
    if "symmetry" not in evidence:
        return near_a_root(phi, points, d, as_real(np.eye(d)[-np.arange(d)] + 0j))
    # J takes |0⟩ to the vector that the image of Z fixes, and X^j|0⟩ to the images of those.
    a, b = (np.exp(1j * np.pi * k / d) * gpm((s % d, t % d), d) for s, t, k in evidence["symmetry"])
    first = np.linalg.svd(b - np.eye(d))[2][-1].conj()
    u = np.array([np.linalg.matrix_power(a, j) @ first for j in range(d)]).T
    u = u * np.exp(1j * np.angle(np.vdot(u @ phi.conj(), phi)))
    j = as_real(u) @ np.diag([1] * d + [-1] * d)
    is_involution = vanishes(j @ j - np.eye(2 * d)) and vanishes(j - j.T)
    return is_involution and near_a_root(phi, points, d, j)


def search(evidence, points, d):
    """The real and imaginary parts of each overlap are below 10⁻¹²."""
    return largest_overlap(complex_array(evidence["phi"]), points, d) < 2**0.5 * 1e-12


# One-way proofs of no


def dimension(evidence, points, d):
    return len(points) > d


def subset(evidence, points, d):
    inner = evidence["proof"]
    inside = inner["d"] == d and set(map(tuple, inner["set"])) <= set(points)
    return inside and inner["one_way"] == "no" and holds(inner)


def cosets(evidence, points, d):
    """The combination is Σ λ_y·1_(y + H), paired with Ff − f. It is made even, as f is."""
    ys = evidence["cosets"]
    indicator = np.zeros(d * d)
    subgroups = evidence.get("subgroups") or [evidence["subgroup"]] * len(ys)
    for generators, y, times in zip(subgroups, ys, evidence["multipliers"], strict=True):
        for u, sign in product(generated(generators, d), (1, -1)):
            s, t = add((0, 0), add(y, u, d), d, sign)
            indicator[s * d + t] += times / 2
    g, delta = fourier_matrix(d) @ indicator - indicator, differences(points, d)
    return (
        g[0] + sum(max(x, 0) for v, x in zip(grid(d)[1:], g[1:], strict=True) if v not in delta)
        < -TINY
    )


@cache
def fourier_matrix(d):
    return np.array([[character(v, x, d).real / d for x in grid(d)] for v in grid(d)])


@cache
def partial_transposes(d):
    """Each Bell projector with Alice's half transposed, as [point, Alice, Bob, Alice, Bob]."""
    states = np.array([oracle.bell(v, d).reshape(d, d) for v in grid(d)])
    return np.einsum("vjk,vil->vikjl", states, states.conj())


def ppt_functional(factors, d):
    """The h with Σ h·f ≥ 0 for every PPT f. The rows of G_c stand for the vectors |i, c − i⟩."""
    h = np.zeros(d * d)
    for c, factor in enumerate(factors):
        for column in complex_array(factor).T:
            vector = np.zeros((d, d), complex)
            vector[np.arange(d), (c - np.arange(d)) % d] = column
            h += np.einsum("ik,vikjl,jl->v", vector.conj(), partial_transposes(d), vector).real
    return h


def dual_bound(evidence, points, d):
    fourier = fourier_matrix(d)
    y, delta = np.ravel(evidence["y"]), differences(points, d)
    r = [v in delta for v in grid(d)] + fourier @ y - y - ppt_functional(evidence["factors"], d)
    return r[0] + np.minimum(r[1:], 0).sum() > 0


def monomial(conjugated, plain):
    """The product of conj(φ_j) over the first indices and of φ_j over the second."""
    return tuple(sorted(conjugated)), tuple(sorted(plain))


@cache
def monomial_images(term, d):
    maps = product((1, -1), range(d))
    return [monomial(*([(sign * j + x) % d for j in half] for half in term)) for sign, x in maps]


def moments(evidence, points, d):
    terms, total = evidence["terms"], defaultdict(complex)
    if not {(s, t) for s, t, *_ in terms} <= differences(points, d):
        return False
    degree = len(terms[0]) // 2
    for indices in product(range(d), repeat=degree):
        total[monomial(indices, indices)] += 1
    for square in evidence.get("squares", []):
        factors, k = complex_array(square["factors"]), square["conjugated"]
        gram = factors @ factors.conj().T
        for (i, x), (j, y) in product(enumerate(square["monomials"]), repeat=2):
            total[monomial(x[:k] + y[k:], x[k:] + y[:k])] += gram[i, j]
    for (s, t, *indices), q in zip(terms, complex_array(evidence["coefficients"]), strict=True):
        w = gpm((s, t), d)
        for i, j in np.argwhere(w).tolist():
            conjugated, plain = [i, *indices[: degree - 1]], [j, *indices[degree - 1 :]]
            total[monomial(conjugated, plain)] -= q * w[i, j] / 2
            total[monomial(plain, conjugated)] -= np.conj(q * w[i, j]) / 2
    average = defaultdict(complex)
    for term, coefficient in total.items():
        for moved in monomial_images(term, d):
            average[moved] += coefficient / (2 * d)
    return sum(map(abs, average.values())) < 1


# Two-way proofs of yes


def reduction(proof, points, d):
    p, (first, c) = proof["prime"], proof["line"]
    if p < 2 or d % p:
        return False
    parts = defaultdict(list)
    for s, t in [((c * s - t) % d, s) for s, t in points] if first else points:
        parts[s % p].append((s // p, t % (d // p)))
    left = [parts[r] for r in sorted(parts) if len(parts[r]) > 1]
    return len(left) == len(proof["parts"]) and all(
        len(set(part)) == len(part) and two_way(inner, part, d // p) == "yes"
        for inner, part in zip(proof["parts"], left, strict=True)
    )


def protocol_error(kept, bob, points, d):
    """The bound on the chance of a wrong name, from R and the b_k."""
    size = np.linalg.norm(kept) ** 2
    if size == 0:
        return np.inf
    error = 2 * np.linalg.norm(sum(np.outer(b, b.conj()) for b in bob) - np.eye(d), 2)
    for b in bob:
        left = [kept.conj().T @ gpm(m, d).conj().T @ b for m in points]
        error += sum(abs(np.vdot(x, y)) for x, y in permutations(left, 2)) / size
    return error


def reply_error(proof, points, d):
    group = generated([proof["orbit"]], d)
    rows = complex_array(proof["bob"]) / np.sqrt(len(group))
    bob = [gpm(u, d) @ row for row in rows for u in group]
    return protocol_error(complex_array(proof["kept"]), bob, points, d)


def reply(proof, points, d):
    return reply_error(proof, points, d) < 1e-8


def chances_of_naming(proof, points, d):
    """Each state's chance of being named by a `protocol`. No V may be longer than an isometry."""
    kept = complex_array(proof["kept"])
    histories = [[gpm(m, d) @ kept / np.linalg.norm(kept) for m in points]]
    for turn in proof["turns"]:
        after = []
        for history, states in enumerate(histories):
            if "isometries" in turn:
                v = complex_array(turn["isometries"][history])
            else:
                left, _, right = np.linalg.svd(np.hstack(states).conj().T, full_matrices=False)
                v = left @ right
            blocks = np.split(v / max(1, np.linalg.norm(v, 2)), turn["outcomes"])
            after += [[(block @ state).T for state in states] for block in blocks]
        histories = after
    n = len(points)
    return [sum(np.linalg.norm(left[i]) ** 2 for left in histories[i::n]) for i in range(n)]


def protocol(proof, points, d):
    names_each = proof["turns"][-1]["outcomes"] == len(points)
    return names_each and min(chances_of_naming(proof, points, d)) > 1 - 1e-8


def exact_reply(proof, points, d):
    group, q = maximal_subgroup(proof, d), np.array(proof["bob_weights"])
    if group is None or q.min() < 0 or not q.any():
        return False
    least = sorted({min(add(x, u, d) for u in group) for x in grid(d)})
    rows = np.sqrt(q / q.sum()) @ eigenvectors(proof, least, d).T
    bob = [gpm(u, d) @ row for row in rows for u in group]
    return vanishes(protocol_error(eigenvectors(proof, proof["cosets"], d), bob, points, d))


def cyclotomic_array(entries):
    order = np.shape(entries)[-1]
    return np.array(entries) @ np.exp(2j * np.pi * np.arange(order) / order)


def pair_reply(proof, points, d):
    """The kernels only help to prove that the effects are positive. Here eigenvalues show it."""
    kept, effects = cyclotomic_array(proof["kept_exactly"]), cyclotomic_array(proof["effects"])
    total, images = effects.sum(axis=0), [gpm(m, d) @ kept for m in points]
    if vanishes(kept) or vanishes(total) or not vanishes(total - total[0, 0] * np.eye(d)):
        return False
    for effect in effects:
        positive = vanishes(effect - effect.conj().T) and np.linalg.eigvalsh(effect)[0] > -TINY
        seen = [v for v in images if not vanishes(effect @ v)]
        traces = [np.trace(w.conj().T @ effect @ v) for v, w in permutations(seen, 2)]
        if not (positive and len(seen) <= 2 and vanishes(traces)):
            return False
    return True


# Two-way proofs of no. Each bound on the chance of success is 1 or more if nothing is shown.


def first_move(proof, points, d):
    others = set(grid(d)[1:]) - differences(points, d)
    free = [v for v in others if vanishes(sum(character(v, m, d) for m in points))]
    return len(points) == d and not free


def dimension_bound(proof, points, d):
    return d / len(points)


def ppt_bound(proof, points, d):
    gains = [
        np.array([v == m for v in grid(d)]) / len(points) + ppt_functional(factors, d)
        for m, factors in zip(points, proof["ppt_factors"], strict=True)
    ]
    return np.max(gains, axis=0).sum()


@cache
def moment_tables(d, level):
    """The size of H, each p(v) as coefficients of H's entries, and each B as places in H."""

    def indices(count):
        return list(combinations_with_replacement(range(d), count))

    rows = {a: k for k, a in enumerate(indices(level))}

    @cache
    def row(a, b):
        """The row of H for the monomial of these a and of conj(b), once X makes its charge 0."""
        (x,) = [x for x in range(d) if (sum(a) - b + (level - 1) * x) % d == 0]
        return rows[tuple(sorted((j + x) % d for j in a))]

    # p(v) is |⟨b|W_v|a⟩|²/d, times |a|² for each further a.
    chances = np.zeros((d * d, len(rows), len(rows)), complex)
    for (k, v), more in product(enumerate(grid(d)), product(range(d), repeat=level - 1)):
        w = np.zeros(len(rows), complex)
        for b, a in np.argwhere(gpm(v, d)).tolist():
            w[row((a, *more), b)] += gpm(v, d)[b, a]
        chances[k] += np.outer(w, w.conj()) / d

    # The monomial (a, c, b) is the product of the a, the conjugates of the c, and b.
    blocks = []
    for conjugated in range(level):
        for charge in range(gcd(level - 2 * conjugated + 1, d)):
            pairs = product(indices(level - conjugated), indices(conjugated))
            terms = [(a, c, (charge - sum(a) + sum(c)) % d) for a, c in pairs]
            left = np.array([[row(a + c, b) for _, c, b in terms] for a, _, _ in terms])
            blocks.append((left, left.T))
    return chances, blocks


def separable_bound(proof, points, d, coupling=0):
    (chances, blocks), y = moment_tables(d, proof["level"]), np.ravel(proof["y"])
    for m, factors in zip(points, proof["separable_factors"], strict=True):
        slack = np.tensordot(y, chances, 1) - chances[grid(d).index(m)] / len(points) + coupling
        for places, factor in zip(blocks, map(complex_array, factors), strict=True):
            np.subtract.at(slack, places, factor.conj() @ factor.T)
        if np.linalg.eigvalsh(slack)[0] < 0:
            return 1
    return y.sum()


def one_message_bound(proof, points, d):
    """With one message, Σ_i H_i is 0 between different sums of indices, and alike under shifts."""
    pairs = list(combinations_with_replacement(range(d), 2))
    given = complex_array(proof["coupling"])
    given = (given + given.conj().T) / 2
    free = given.copy()
    for (i, a), (j, b), x in product(enumerate(pairs), enumerate(pairs), range(d)):
        if (sum(a) - sum(b)) % d == 0:
            row, column = (pairs.index(tuple(sorted((k + x) % d for k in p))) for p in (a, b))
            free[i, j] -= given[row, column] / d
    return separable_bound(proof | {"level": 2}, points, d, free.conj())


def one_way_separable(evidence, points, d):
    return one_message_bound(evidence, points, d) < 1


def subset_bound(proof, points, d):
    part = sorted(set(map(tuple, proof["subset"])))
    if not set(part) <= set(points):
        return 1
    return 1 - (1 - success_bound(proof["proof"], part, d)) * len(part) / len(points)


def two_way_subset(proof, points, d):
    part = sorted(set(map(tuple, proof["subset"])))
    return set(part) <= set(points) and two_way(proof["proof"], part, d) == "no"


# Whole certificates

ONE_WAY_YES = {
    test.__name__: test
    for test in (detector, commuting, small_group, weights, root, even_root, search)
}
ONE_WAY_NO = {
    "dimension": dimension,
    "cosets": cosets,
    "linear_bound": dual_bound,
    "semidefinite_bound": dual_bound,
    "moments": moments,
    "polynomial": moments,
    "one_way_separable": one_way_separable,
    "subset": subset,
}
TWO_WAY_YES = {
    test.__name__: test for test in (reduction, exact_reply, pair_reply, reply, protocol)
}
TWO_WAY_NO = {"first_move": first_move, "subset": two_way_subset}
BOUNDS = {
    "dimension": dimension_bound,
    "ppt": ppt_bound,
    "separable": separable_bound,
    "subset": subset_bound,
}


def success_bound(proof, points, d):
    """The bound on the chance of success that a two-way proof gives, or 1."""
    points, bound = image(proof, points, d), BOUNDS.get(proof["method"])
    return min(bound(proof, points, d), 1) if points and bound else 1


def two_way(proof, points, d):
    """What a two-way proof shows: "yes", "no" or None."""
    method, moved = proof["method"], image(proof, points, d)
    if moved is None:
        return None
    if test := (ONE_WAY_YES | TWO_WAY_YES).get(method):
        return "yes" if test(proof, moved, d) else None
    if test := TWO_WAY_NO.get(method):
        return "no" if test(proof, moved, d) else None
    return "no" if success_bound(proof, points, d) < 1 else None


def one_way(evidence, points, d):
    """What one-way evidence shows: "yes", "no" or None."""
    method, moved = evidence["method"], image(evidence, points, d)
    if moved is None:
        return None
    if method == "subset":  # of the user's own set, not of its image
        return "no" if subset(evidence, points, d) else None
    if method in ONE_WAY_YES:
        return "yes" if ONE_WAY_YES[method](evidence, moved, d) else None
    return "no" if ONE_WAY_NO[method](evidence, moved, d) else None


def lower_end(proof, points, d):
    """The chance of success that the evidence for a lower end reaches."""
    points = image(proof, points, d)
    if proof["method"] == "protocol":
        return np.mean(chances_of_naming(proof, points, d))
    part = set(map(tuple, proof["subset"]))
    return len(part) / len(points) * (part <= set(points) and detector(proof["proof"], part, d))


def ends_follow(c, points, d):
    """Whether each end of an interval that has evidence of its own follows from it, in turn."""
    if proof := c.get("one_way_success_proof"):
        yield len(proof.get("turns", [0])) == 1
    for end in ("one_way_success", "locc_success"):
        if proof := c.get(f"{end}_proof"):
            yield c[end] <= lower_end(proof, points, d) + 1e-12
    if proof := c.get("one_way_bound_proof"):
        yield one_message_bound(proof, image(proof, points, d), d) <= c["one_way_bound"]
    if proof := c.get("locc_bound_proof"):
        yield success_bound(proof, points, d) <= c["locc_bound"]


def measures(alice, points, d):
    """Whether Alice's rows are a measurement, after which Bob's states are orthogonal."""
    states = [oracle.bell(m, d).reshape(d, d) for m in points]
    left = [alice.conj() @ state for state in states]
    overlaps = [(x.conj() * y).sum(axis=1) for x, y in permutations(left, 2)]
    return vanishes(alice.T @ alice.conj() - np.eye(d)) and vanishes(overlaps)


def claims(c):
    """Whether each thing that the certificate says is so, in turn."""
    d, points = c["d"], sorted(map(tuple, c["set"]))
    moved = image(c, points, d)
    yield moved is not None and len(set(points)) == len(points)
    if "representative" in c:
        yield moved == list(map(tuple, c["representative"]))
    if c["method"] == "two_way":
        yield c["one_way"] == c["locc"] == "no"
    elif c["method"] == "none":
        yield c["one_way"] == "unknown"
    else:
        yield one_way(c, points, d) == c["one_way"]
    if "phi" in c:
        yield vanishes(largest_overlap(complex_array(c["phi"]), points, d))
    if "alice" in c:
        yield measures(complex_array(c["alice"]), points, d)
    if "ppt_bound" in c:
        yield ppt_bound(c, moved, d) <= c["ppt_bound"]
    if c.get("locc_method") == "one_way":
        yield c["one_way"] == c["locc"] == "yes"
    elif "locc" in c:
        yield two_way(c.get("locc_proof", {"method": "dimension"}), points, d) == c["locc"]
    yield from ends_follow(c, points, d)


def holds(certificate):
    return all(claims(certificate))
