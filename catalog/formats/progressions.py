"""The dots in a set, as in I,Z,Z^2,...,Z^5. They continue the step between the two before them."""

from collections.abc import Sequence

from catalog.algebra.gpm import MAX_N, Point, point_text
from catalog.formats.products import Element
from catalog.formats.tokens import Misread, Token

Listed = list[tuple[Element | None, list[Token]]]
"""Each element with its tokens, and None for dots."""

_FORM = "dots need two elements before them and one after, as in I,Z,Z^2,...,Z^5"


def _steps(first: Point, second: Point, last: Point) -> int | None:
    """Return how many steps lead from the second point to the last. Nothing is taken modulo d."""
    step = second[0] - first[0], second[1] - first[1]
    way = last[0] - second[0], last[1] - second[1]
    count = next((length // size for length, size in zip(way, step, strict=True) if size), -1)
    return count if count >= 0 and (count * step[0], count * step[1]) == way else None


def _is_geometric(points: Sequence[Point]) -> bool:
    """Say whether three points and a later one could also be powers, as in Z,Z^2,Z^4,...,Z^16."""
    for a, b, c, last in zip(*points, strict=True):
        if a == b == c:
            continue
        if not (a and b % a == 0 and (ratio := b // a) > 1 and c == ratio * b):
            return False
        while abs(c) < abs(last):
            c *= ratio
        if c != last:
            return False
    return True


def _between(around: Sequence[Element], dots: Token, room: int) -> list[Element]:
    """Return the elements after the last but one of these, up to and including the last."""
    *_, first, second, last = points = [(element.s, element.t) for element in around]
    if (count := _steps(first, second, last)) is None:
        raise Misread(
            dots,
            f"steps like that from {point_text(first)} to {point_text(second)} do not reach "
            f"{point_text(last)}; exponents are counted as written, and not modulo d",
        )
    if count > room:
        raise Misread(dots, f"a set has at most {MAX_N} elements, and these dots give it more")
    if count > 1 and len(points) == 4 and _is_geometric(points):
        raise Misread(dots, "these exponents may rise by a sum or by a factor; write them all out")
    ds, dt = second[0] - first[0], second[1] - first[1]
    inner = ((second[0] + k * ds, second[1] + k * dt) for k in range(1, count))
    return [*(Element(s, t, max(abs(s), abs(t))) for s, t in inner), around[-1]][:count]


def expanded(listed: Listed) -> list[tuple[Element, list[Token]]]:
    """Put elements in place of the dots. The limit on a set's size is applied first."""
    found: list[tuple[Element, list[Token]]] = []
    for place, (element, tokens) in enumerate(listed):
        if element is None:
            before = [each for each, _ in listed[max(0, place - 3) : place]]
            after = listed[place + 1][0] if place + 1 < len(listed) else None
            if len(before) < 2 or None in before[-2:] or after is None:
                raise Misread(tokens[0], _FORM)
            around = [*filter(None, before), after]
            new = _between(around, tokens[0], MAX_N - len(found))
            found += [(each, listed[place + 1][1] if each is after else tokens) for each in new]
        elif not place or listed[place - 1][0] is not None:
            found.append((element, tokens))
    return found
