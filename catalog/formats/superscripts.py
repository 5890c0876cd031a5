"""Text in which the exponents have lost their place, as when it is copied from a page or a screen.

A PDF gives X with the subscript 6 and the exponent 2 as X62 or X26, and X with two subscripts as
X23. SymPy, Mathematica and Maxima print exponents on a line of their own, above the letters.
"""

import re
from collections.abc import Sequence

from catalog.errors import InputError
from catalog.formats.products import Element
from catalog.formats.tokens import INDICES

ON_LINE_ABOVE = (
    "the exponents seem to be printed on the line above their letters; print the set on one line, "
    "with str() in SymPy or InputForm in Mathematica, or write it as in I,Z,X^3Z^3"
)

_EXPONENTS = re.compile(r"[-+*/⋅†0-9a-hj-w() ]+")
_MARGINS = re.compile(r"[\[\]⎛-⎭>↪]")
"""The top of a tall bracket, and SymPy's marks at the ends of a wrapped line."""
_GAP = re.compile(r"[XYZxyz)] ")
_LETTER_AND_DIGITS = re.compile(r"\W*[^\W\d][0-9]+\W*")


def are_exponents(line: str) -> bool:
    """Say whether a line has nothing but what exponents are made of."""
    text = _MARGINS.sub(" ", line).strip()
    return text != "1" and bool(_EXPONENTS.fullmatch(text))


def are_exponents_of(above: str, below: str) -> bool:
    """Say whether one line has the exponents of the next, which has gaps for them.

    >>> are_exponents_of("     3", "[1, X ]"), are_exponents_of("3", "[1, X]")
    (True, False)
    """
    if not are_exponents(above):
        return False
    above, below = _MARGINS.sub(" ", above.expandtabs()), below.expandtabs()
    used = [column for column, sign in enumerate(above) if not sign.isspace()]
    padded = below.ljust(len(above))
    if used[0] and _GAP.match(padded, used[0] - 1) and all(padded[k] == " " for k in used):
        return True
    # Copying may have shifted a line, or closed up its spaces.
    numbers = above.split()
    are_numbers = all(number.removeprefix("-").isdigit() for number in numbers)
    return are_numbers and len(numbers) == len(_GAP.findall(below))


def _exponent_beside(subscript: str, digits: str) -> str | None:
    """Return what is left of the digits without a subscript at one end, if it is there."""
    if digits.startswith(subscript):
        return digits.removeprefix(subscript)
    return digits.removesuffix(subscript) if digits.endswith(subscript) else None


def _fused(subscript: str, letter: str, digits: str) -> InputError:
    exponent = _exponent_beside(subscript, digits)
    meant = f"{letter}^{exponent}" if exponent else letter
    return InputError(
        f"{letter}{digits} is ambiguous: it may be {letter}^{digits}, or {meant} with the "
        f"subscript {subscript}, as text from a PDF gives it. Leave out every subscript, and write "
        f'each exponent with a caret, as in "{letter}^{exponent or 2}"'
    )


def refuse_shared_subscript(elements: Sequence[Element]) -> None:
    """Refuse a set whose digits could all be one dimension, with or without an exponent below it.

    An exponent 0 or 1 is never printed.
    """
    numbered = [found for element in elements for found in element.numbered]
    if len({digits for _, digits in numbered}) < 2:
        return
    letter, longest = max(numbered, key=lambda found: len(found[1]))
    for cut in range(1, len(longest)):
        for subscript in (longest[:cut], longest[cut:]):
            rests = [_exponent_beside(subscript, digits) for _, digits in numbered]
            if all(rest == "" or 1 < int(rest or 0) < int(subscript) for rest in rests):
                raise _fused(subscript, letter, longest)


def refuse_subscripts(elements: Sequence[Element], texts: Sequence[str], d: int) -> None:
    """Refuse digits with no caret that reach d, if they make sense as subscripts."""
    numbered = [found for element in elements for found in element.numbered]
    too_large = [(letter, digits) for letter, digits in numbered if int(digits) >= d]
    if not too_large:
        return
    for letter, digits in too_large:
        if _exponent_beside(str(d), digits):
            raise _fused(str(d), letter, digits)
    if all(digits == str(d) for _, digits in numbered):
        raise _fused(str(d), *numbered[0])
    refuse_shared_subscript(elements)
    for element, text in zip(elements, texts, strict=True):
        if element.numbered and _LETTER_AND_DIGITS.fullmatch(text):
            letter, digits = element.numbered[0]
            cuts = range(1, len(digits)) if int(digits) >= d else ()
            if any(int(digits[:cut]) < d and int(digits[cut:]) < d for cut in cuts):
                raise InputError(
                    f"{letter}{digits} is ambiguous: it may be {letter}^{digits}, or have two "
                    f"subscripts, and {INDICES}"
                )
