"""From a set, a label or a name to its classes: stored ones, or computed on a miss."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from catalog.algebra.canonical import both_classes
from catalog.algebra.gpm import GpmSet, checked_family
from catalog.algebra.invariants import set_invariants
from catalog.algebra.names import NAMED_SETS, class_name
from catalog.errors import InputError
from catalog.locc.methods import METHODS
from catalog.locc.solvers.integers import integer_proof
from catalog.notation.inputs import SetLike, parse_set
from catalog.notation.text import read
from catalog.records import Lookup
from catalog.store import queries
from catalog.store.location import command_for
from catalog.store.reader import Reader

MOST_DIMENSIONS = 10

Finder = Callable[[Reader, GpmSet], Sequence[Any] | None]

_LABEL = re.compile(r"\s*([0-9]{1,7})\.([0-9]{1,3})(?:\.[0-9]{1,19}){1,2}\s*")
_NAME = re.compile(r"[\s$]*(?:[Ss𝒮]|\\math(?:cal|scr)\{S\})_?\{?([0-9₀-₉]{1,9})\}?[\s$]*")
_LOWERED = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


def is_reference(text: str) -> bool:
    """Say whether a text is a label or a name, which fixes its own d."""
    return bool(_LABEL.fullmatch(text) or _NAME.fullmatch(text))


def resolve(reader: Reader, gpms: SetLike, d: int | None) -> GpmSet:
    """Return the set that is written out, or that a label or a name stands for."""
    if not isinstance(gpms, str):
        return parse_set(gpms, d)
    if label := _LABEL.fullmatch(gpms):
        found = _labelled(reader, gpms.strip(), int(label[1]), int(label[2]))
    elif name := _NAME.fullmatch(gpms):
        found = _named(f"S{name[1].translate(_LOWERED)}")
    else:
        return parse_set(gpms, d)
    if d is not None and d != found.d:
        raise InputError(f"{gpms.strip()} is a set with d = {found.d}, not {d}")
    return found


def _labelled(reader: Reader, label: str, d: int, n: int) -> GpmSet:
    if found := queries.labelled_set(reader, label):
        return found
    checked_family(d, n)
    if stored := queries.stored_families(reader, d=d, n=n):
        count = stored[0].u_class_count
        raise InputError(f"no class has the label {label}; ({d}, {n}) has {count:,} U classes")
    raise InputError(
        f"{label} is a label in the family ({d}, {n}), which {reader.path} does not hold; "
        f"{command_for(reader.path, f'build --d {d} --n {n}')} adds it"
    )


def _named(name: str) -> GpmSet:
    if name not in NAMED_SETS:
        raise InputError(f"no set is named {name}; the names are S1 to S{len(NAMED_SETS)}")
    return NAMED_SETS[name]


def lookup(reader: Reader, gpms: GpmSet, find: Finder = queries.stored_class) -> Lookup:
    """Return the set's classes."""
    u, clifford = both_classes(gpms)
    kind = u.invariants
    on_elements = kind if gpms.elements[0] == (0, 0) else set_invariants(gpms, "uc")
    stored = find(reader, clifford.representative)
    computed = (None, u.size, None, clifford.size, u.size // clifford.size, None, None)
    u_label, u_size, clifford_label, clifford_size, count, one_way, success = stored or computed
    if one_way in (None, "unknown") and (proof := integer_proof(gpms)):
        one_way = METHODS[proof.method].one_way
        success = 1.0 if one_way == "yes" else success
    return Lookup(
        d=gpms.d,
        n=gpms.n,
        set=gpms,
        source="catalog" if stored else "computed",
        u_label=u_label,
        u_representative=u.representative,
        u_size=u_size,
        clifford_label=clifford_label,
        clifford_representative=clifford.representative,
        clifford_size=clifford_size,
        clifford_class_count=count,
        name=class_name(u.representative),
        a=kind.a,
        b=kind.b,
        commutator_order=kind.commutator_order,
        twists=kind.twists,
        symmetries=u.symmetries,
        all_clifford=on_elements.twists == 1,
        one_way=one_way,
        ppt_success=success,
    )


def lookup_dimensions(reader: Reader, text: str) -> list[Lookup]:
    """Return the classes in the smallest stored dimensions that exceed every written exponent."""
    if not isinstance(text, str):
        raise InputError(f"only text can be read without a dimension, not {type(text).__name__}")
    if is_reference(text):
        return [lookup(reader, resolve(reader, text, None))]
    written = read(text)
    found: list[Lookup] = []
    problem = None
    for d in queries.dimensions_above(reader, written.largest_exponent, len(written.elements)):
        try:
            gpms = written.in_dimension(d)
        except InputError as error:  # Z and Z^-1 are one element at d = 2, and Y is only there
            problem = problem or error
            continue
        found.append(lookup(reader, gpms))
        if len(found) == MOST_DIMENSIONS:
            break
    if found:
        return found
    cause = problem or (
        f"no catalogued dimension has n = {len(written.elements)} and exceeds the exponent "
        f"{written.largest_exponent}"
    )
    raise InputError(f"{cause}; choose the dimension with --d")
