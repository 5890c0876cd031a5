"""What the methods' `words` share: the setting of a protocol, and the turns that several have.

Each method's file imports this one, and `narration.py` puts their paragraphs together.
"""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from catalog.algebra.gpm import Gpm, GpmSet, Point
from catalog.algebra.linear import AffineMap, Matrix, inverse, transform

MAX_LISTED = 32
"""The most entries of a vector, or states of a list, that are written out."""


class Setting(NamedTuple):
    """The states that some evidence is to tell apart, in the basis that the reader has."""

    gpms: GpmSet
    move: AffineMap
    """The map from `gpms` to the set that the evidence is about. Its determinant is any unit."""
    is_part: bool = False
    """Whether the states are a part that a reduction has left."""
    labels: Mapping[GpmSet, str] = {}
    """The labels of the classes of any subsets that the evidence names, by representative."""

    def own(self, points: Iterable[Sequence[int]]) -> list[Gpm]:
        """Return the reader's GPMs for some of the evidence's, leaving the map's shift aside."""
        d = self.gpms.d
        back = inverse(self.move.matrix, d)
        return [Gpm(*point) for point in transform(back, [(s, t) for s, t in points], d)]

    @property
    def where_phi_is(self) -> str:
        """A sentence for a φ that is too long to write out."""
        if self.is_part:
            return "The certificate has the evidence for φ, as a part of `locc_proof`."
        return "The certificate has the entries of φ for this very set, as `phi`."


MAX_REASON = 100
"""The most characters of a reason, which must fit a cell of a table."""

NOTATION = (
    "One message is enough exactly when some unit vector φ has ⟨φ|W|φ⟩ = 0 for every difference W."
)
WHY_ORTHOGONAL = "Each difference W has ⟨φ|W|φ⟩ = 0, as follows."


def braced(gpms: Iterable[Gpm]) -> str:
    """Write a set as in a sentence."""
    return "{" + ", ".join(map(str, gpms)) + "}"


def angled(generators: Iterable[Gpm]) -> str:
    """Write the subgroup that some GPMs generate."""
    return f"⟨{', '.join(map(str, generators))}⟩"


def too_many_states(gpms: GpmSet) -> str:
    """Return the reason of the method `dimension`, for either question."""
    return f"{gpms.n} states are more than d = {gpms.d}"


def by_computer(evidence: Mapping[str, object]) -> str:
    """Return the reason for a proof that a person cannot check."""
    return f"by computer ({evidence['method']})"


def computer_proof(what_was_checked: str) -> str:
    """Say that a proof is by computer, what the checker confirmed, and how to confirm it again."""
    return (
        f"This proof is by computer. {what_was_checked} The checker bounded every rounding error, "
        "and `catalog verify` repeats its check on the certificate."
    )


def listed(items: Sequence[object], last: str = "and") -> str:
    """Write a list as in a sentence."""
    *first, final = map(str, items)
    return f"{', '.join(first)} {last} {final}" if first else final


def unbroken(formula: str) -> str:
    """Keep a short formula on one line."""
    return formula.replace(" ", "\N{NO-BREAK SPACE}")


def signed_sum(terms: Iterable[tuple[int, str]]) -> str:
    """Write a sum of whole multiples of symbols.

    >>> signed_sum([(-2, ""), (0, "x"), (1, "√3"), (-4, "i")])
    '−2 + √3 − 4i'
    """
    text = "".join(
        f" {'−' if times < 0 else '+'} {'' if abs(times) == 1 and symbol else abs(times)}{symbol}"
        for times, symbol in terms
        if times
    )
    return ("−" if text.startswith(" −") else "") + text[3:] or "0"


def root_of_unity(turns: Fraction) -> str:
    """Write exp(2πi·turns).

    >>> [root_of_unity(Fraction(k, 8)) for k in (0, 1, 4, 5, 6)]
    ['1', 'exp(πi/4)', '−1', 'exp(5πi/4)', '−i']
    """
    a, b = (2 * (turns % 1)).as_integer_ratio()
    plain = {(0, 1): "1", (1, 2): "i", (1, 1): "−1", (3, 2): "−i"}
    return plain.get((a, b), f"exp({a if a > 1 else ''}πi/{b})")


def column(entries: Iterable[str]) -> str:
    """Write a vector by its entries."""
    return f"({', '.join(map(unbroken, entries))})"


def ket(gpm: Gpm) -> str:
    """Write a GPM times the vector |e⟩."""
    return f"{gpm if any(gpm) else ''}|e⟩"


def eigenvector_in_words(generators: Iterable[Gpm]) -> str:
    """Define |e⟩ by one or two commuting GPMs."""
    gpms = [gpm for gpm in generators if any(gpm)]
    return f"Let |e⟩ be any unit eigenvector of {'both ' * (len(gpms) > 1)}{listed(gpms)}."


def columns_of(matrix: Matrix) -> tuple[Gpm, Gpm]:
    """Return the images of X and of Z."""
    (a, b), (c, e) = matrix
    return Gpm(a, c), Gpm(b, e)


def basis_in_words(shift: Point, clock: Point, size: int, space: str = "") -> str:
    """Define a basis in which two GPMs act as X and Z do, up to phases.

    Any two such bases differ by a GPM, which changes only the phases of the states.
    """
    return (
        f"Let |f⟩ be any unit eigenvector of {Gpm(*clock)}{space}, and let A be {Gpm(*shift)} "
        f"times any phase for which {unbroken(f'A^{size}|f⟩ = |f⟩')}. The new basis is Aʲ|f⟩, for "
        f"j from 0 to {size - 1}."
    )


def one_message(d: int) -> str:
    """Say what is done with φ."""
    return (
        f"Alice measures with the conjugates of the {d * d:,} vectors Vφ/√{d}, one for each GPM V, "
        "and tells Bob V. He applies V†, and then holds Wφ if the state was W. Those vectors are "
        "orthogonal, so he measures in a basis that has them all, and names W."
    )


def alice_begins(d: int, rank: int, squared_norm: int) -> str:
    """Say what is done with R, given tr R†R."""
    return (
        f"Alice measures with the {d * d:,} operators (VR)ᵀ/√{d * squared_norm}, one for each GPM "
        f"V, which leave her {rank} dimensions. She tells Bob V, and he applies V†."
    )


ALICE_ENDS = (
    "Alice then holds the conjugate of R†W†b if the state was W. Those vectors are orthogonal, "
    "though some may be 0, so she measures in a basis that has the others, and names W."
)


def numerical_turns(d: int, kept: int, turns: Sequence[tuple[int, int]]) -> list[str]:
    """Give the sizes of a numerical protocol, in which Alice begins by keeping some dimensions.

    `turns` has the outcomes, and the dimensions kept, of each turn between hers and the last.
    """
    parties, sizes = ("Alice", "Bob"), [(d * d, kept), *turns]
    steps = [
        f"{parties[k % 2]} measures with {outcomes:,} outcomes, each of rank {size}, "
        f"and tells {parties[1 - k % 2]} the result."
        for k, (outcomes, size) in enumerate(sizes)
    ]
    messages = f"{len(sizes)} message{'s' * (len(sizes) > 1)}"
    return [
        f"This protocol is numerical, and has {messages}. {' '.join(steps)} "
        f"{parties[len(sizes) % 2]} measures, and names the state.",
        "Its matrices are in the certificate.",
    ]
