"""Reading the catalogue's printed mathematics back. It imports nothing from the product."""

import re

import numpy as np

from tests import oracle

GPM = r"(?:I|X(?:\^\d+)?(?:Z(?:\^\d+)?)?|Z(?:\^\d+)?)"


def point(name):
    return tuple(
        int(found[1] or 1) if (found := re.search(letter + r"\^?(\d*)", name)) else 0
        for letter in "XZ"
    )


def matrices(text, d):
    return [oracle.gpm(point(name), d) for name in re.findall(GPM, text)]


def said(pattern, text):
    return re.search(pattern, text)[1]


def number(text, **names):
    """The value of a formula such as 3 − 2i√3, (2 + √2)/8, 2cos(2π/9) or √2·exp(πi/4)."""
    text = re.sub(r"√(\d+)", r"√(\1)", text.replace("−", "-").replace("·", "*"))
    text = re.sub(r"(?<=[\diπ])(?=[i√cπe](?!\+))", "*", text)
    known = {"sqrt": np.sqrt, "cos": np.cos, "exp": np.exp, "P": np.pi, "i": 1j}
    return eval(text.replace("√", "sqrt").replace("π", "P"), known | names)


def eigenspaces(matrix):
    """Each eigenvalue of a unitary, with an orthonormal basis of its eigenspace."""
    values = np.linalg.eigvals(matrix)
    distinct = [x for k, x in enumerate(values) if not np.isclose(values[:k], x).any()]
    for value in distinct:
        _, sizes, rows = np.linalg.svd(matrix - value * np.eye(len(matrix)))
        yield value, rows[sizes < 1e-8].conj().T


def any_eigenvector(gpms, space, random):
    for gpm in gpms:
        space = space @ random.choice(list(eigenspaces(space.conj().T @ gpm @ space)))[1]
    vector = space @ [complex(random.gauss(0, 1), random.gauss(0, 1)) for _ in space.T]
    return vector / np.linalg.norm(vector)


def new_basis(text, space, random):
    d, size = len(space), int(said(r"for which A\^(\d+)", text))
    first = any_eigenvector(
        matrices(said(r"\|f⟩ be any unit eigenvector of (\S+)", text), d), space, random
    )
    (a,) = matrices(said(r"let A be (\S+)", text), d)
    a = a / np.vdot(first, np.linalg.matrix_power(a, size) @ first) ** (1 / size)
    a = a * np.exp(2j * np.pi * random.randrange(size) / size)
    return np.array([np.linalg.matrix_power(a, j) @ first for j in range(size)]).T


def _basis(shift, clock, d, random):
    text = f"|f⟩ be any unit eigenvector of {clock} let A be {shift} for which A^{d}"
    return new_basis(text, np.eye(d), random)


def read_phi(text, d, random):
    """The unit vector that a closed form stands for, with the clause that gives its notation."""
    text = " ".join(text.split())
    formula, *clause = re.split(r", (?=in the basis|for an eigenvector|where)", text, maxsplit=1)
    clause, basis, e = "".join(clause), np.eye(d), None
    if found := re.search(r"where (\S+) and (\S+) act as X and Z", clause):
        basis = _basis(*found.groups(), d, random)
    elif "|f⟩" in clause:
        basis = new_basis(clause, basis, random)
    elif found := re.search(r"eigenvector \|e⟩ of (.*)", clause):
        e = any_eigenvector(matrices(found[1], d), basis, random)
    elif equations := re.findall(rf"({GPM})\|e⟩ = (\S*)\|e⟩", clause):
        rows = [matrices(w, d)[0] - number(f"{k}1") * basis for w, k in equations]
        _, sizes, axes = np.linalg.svd(np.vstack(rows))
        assert sizes[-1] < 1e-9 < sizes[-2]
        e = axes[-1].conj()
    if e is None:
        formula = re.sub(r"\|(\d+)⟩", r"unit[\1]", formula)
        phi = basis @ np.array(number(formula, unit=np.eye(d)), complex)
    else:
        formula = re.sub(rf"({GPM})?\|e⟩", lambda term: f"K{point(term[1] or 'I')}", formula)
        phi = number(formula, K=lambda *v: oracle.gpm(v, d) @ e)
    return phi / np.linalg.norm(phi)
