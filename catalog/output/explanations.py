"""Decompositions and equivalences in words, as the paper's examples give them."""

from collections.abc import Iterator

from catalog.locc.phrases import braced
from catalog.operators.decomposition import Decomposition
from catalog.operators.equivalence import Equivalence
from catalog.output.cells import text_of
from catalog.output.summaries import aligned, counted

_RELATIONS = {"u": "U-equivalent", "clifford": "Clifford-equivalent", "uc": "UC-equivalent"}


def operator_form(found: Decomposition) -> str:
    """Write the decomposition, as in L(2, 1) o C1 o C0."""
    chain = (f"C{place}" for place in reversed(range(len(found.steps))))
    return " o ".join([f"L({found.a}, {found.b})", *chain])


def operator_summary(found: Decomposition) -> str:
    """Say how many local Clifford operators there are, and how many are Clifford."""
    share = "all" if found.all_clifford else f"{found.clifford_count:,}"
    return (
        f"The set has {counted(found.operator_count, 'local Clifford operator')}, and "
        f"Clifford operators realise {share} of them."
    )


def decomposition_lines(found: Decomposition) -> Iterator[str]:
    """Yield the division algorithm's steps, then the form of the operators and their number."""
    d = found.set.d
    yield f"{found.set} with d = {d}"
    yield ""
    for place, step in enumerate(found.steps):
        image = step.operator(step.pivot)
        yield f"M{place} = {braced(step.before)}"
        yield f"  C{place} = {text_of(step.operator.matrix)} takes {step.pivot} to {image}"
        yield f"  C{place}(M{place}) = {braced(step.after)}"
        if step.remainders:
            yield f"  Condition (I) fails, so divide the exponents of Z by {image.t}"
        else:
            yield f"  Condition (I) holds, with a = {found.a} and b = {found.b}"
    yield ""
    placed = braced(map(found.chain, found.set))
    yield f"The chain {text_of(found.chain.matrix)} takes the set to {placed}."
    yield f"Every local Clifford operator is {operator_form(found)}, with L = [[u1,u2],[v1,v2]] and"
    yield f"  0 <= u1, v1 < {d // found.a} and 0 <= u2, v2 < {d // found.b}"
    yield from (f"  {condition}" for condition in found.conditions)
    yield ""
    yield operator_summary(found)
    yield f"Its U class holds {counted(found.clifford_class_count, 'Clifford class')}."


def equivalence_lines(found: Equivalence) -> Iterator[str]:
    """Yield the verdict, its reason, and for a yes the map and where each element goes."""
    verdict = f"{'are' if found else 'are not'} {_RELATIONS[found.relation]}"
    yield f"{found.first} and {found.second} with d = {found.d} {verdict}"
    yield ""
    lines = [("reason", found.reason)]
    if found.image and found.shift:
        moves = (f"{x} -> {y}" for x, y in zip(found.first, found.image, strict=True))
        lines.append(("map", f"x -> {text_of(found.matrix)} x + ({found.shift.s},{found.shift.t})"))
        lines.append(("elements", ", ".join(moves)))
    yield from aligned(lines)
