"""Notation that is refused because it has two meanings, and the advice that goes with the refusal.

At d = 2, text may come from a program for several qubits. In any dimension, a symbol with two
indices, such as U_{01}, does not say which index belongs to X.
"""

import re
import unicodedata
from collections.abc import Sequence

from catalog.errors import InputError
from catalog.formats.products import QUBIT_INDICES, Element
from catalog.formats.tokens import SEVERAL_QUDITS

MATRIX_OR_PAIRS = (
    "this 2 x 2 array could be one matrix or two pairs; put a matrix in a list, or give pairs as "
    "integers"
)


def refuse_qubit_notation(elements: Sequence[Element], texts: Sequence[str]) -> None:
    """Refuse a whole set that may be operators on numbered qubits, Pauli strings or one matrix."""
    for element, text in zip(elements, texts, strict=True):
        if element.digits == "qubits":
            raise InputError(f"{' '.join(text.split()):.60} is ambiguous at d = 2: {QUBIT_INDICES}")
    words = [element.word for element in elements]
    # One word of X and Z is read, since that is how the catalogue prints the set {XZ}.
    if len(set(map(len, words))) == 1 and len(words[0]) > 1 and (words[1:] or "Y" in words[0]):
        products = ",".join("*".join(word) for word in words)
        raise InputError(
            f"{','.join(words):.60} is ambiguous at d = 2: each word may be a product, or a Pauli "
            f"string on {len(words[0])} qubits, and {SEVERAL_QUDITS}. Write products with *, as "
            f'in "{products if len(products) <= 60 else "X*Y"}"'
        )
    sizes = sorted((abs(element.s), abs(element.t)) for element in elements)
    if sizes == [(0, 1), (1, 0)] and all(element.has_floats for element in elements):
        raise InputError(MATRIX_OR_PAIRS)


_INDEXED = re.compile(
    r"(?:\\[a-z]{2,12}\{[^\W\d]\}|\\[A-Za-z]{2,12}|(?![IXYZxyz])[^\W\d_])_?"
    r"(?:[{(\[]{1,2} ?(-?[0-9]{1,9})(?: ?, ?| )(-?[0-9]{1,9}) ?[})\]]{1,2}"
    r"|\{?([0-9])([0-9])(?![0-9]))"
)
_PUNCTUATION = re.compile(r"\\(?:left|right|rangle|ket|q?quad)|and|[\s,;.&|$~\\{}()\[\]⟩>'\"]")


def index_advice(text: str) -> str:
    """Return what to add to the refusal: the set as pairs, if all of it is such symbols."""
    listed = unicodedata.normalize("NFKC", text).rpartition("=")[2]
    if len(letters := set(re.findall("[XZ]", listed))) == 1:  # then it is a symbol like any other
        listed = listed.replace(letters.pop(), "U")
    pairs = [[part for part in found if part] for found in _INDEXED.findall(listed)]
    if not pairs:
        return ""
    advice = ". Both readings have the same verdicts, though their classes may differ"
    if _PUNCTUATION.sub("", _INDEXED.sub("", listed)):
        return advice
    straight = ",".join(f"({s},{t})" for s, t in pairs)
    swapped = ",".join(f"({s},{t})" for t, s in pairs)
    return f'{advice}. Write "{straight}" if the first index is X\'s, and "{swapped}" if it is Z\'s'
