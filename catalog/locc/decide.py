"""Running the tests in order, until one of them has evidence that checks."""

from collections.abc import Iterator
from math import comb
from typing import Any

from catalog.algebra.gpm import GpmSet
from catalog.extras import advice, installed, require
from catalog.locc.evidence import proves
from catalog.locc.forms import all_differences
from catalog.locc.methods import VERDICTS, Decision
from catalog.locc.stabilisers import detector
from catalog.progress import notes

MAX_NUMERICAL_D = 16
MAX_PPT_WEIGHTS = 1536
"""The limit on n·d², the number of unknowns in the PPT program."""
MAX_DEGREE = 5
_MOST_TERMS = 3_000_000

Attempt = tuple[str, dict[str, Any]]


def exact_attempts(gpms: GpmSet) -> Iterator[Attempt]:
    """Yield each exact test's evidence, which may or may not check."""
    yield "dimension", {}
    if subgroup := detector(gpms):
        yield "detector", {"subgroup": [list(generator) for generator in subgroup]}
    yield "commuting", {}


def numerical_attempts(gpms: GpmSet) -> Iterator[Attempt]:
    """Yield each numerical test's evidence, which may or may not check."""
    from catalog.locc import least_squares, programs

    for method in ("linear_bound", "semidefinite_bound"):
        if dual := programs.bound_dual(gpms, semidefinite=method != "linear_bound"):
            yield method, dual
    yield from (("search", vector) for vector in least_squares.candidate_vectors(gpms))
    for degree in range(3, MAX_DEGREE + 1):
        if len(all_differences(gpms)) * comb(gpms.d + degree - 2, degree - 1) ** 2 <= _MOST_TERMS:
            yield "polynomial", least_squares.identity_terms(gpms, degree)


def first_proof(gpms: GpmSet, attempts: Iterator[Attempt]) -> Attempt | None:
    """Return the first attempt whose evidence checks."""
    return next((attempt for attempt in attempts if proves(attempt[0], gpms, attempt[1])), None)


def _obstacle(gpms: GpmSet) -> str | None:
    if gpms.d > MAX_NUMERICAL_D:
        return f"d is above {MAX_NUMERICAL_D}"
    return None if installed("locc") else f"this needs {advice('locc')}"


def decide(gpms: GpmSet) -> Decision:
    """Return what the tests say of a set. Run it on a U representative, so a class agrees."""
    obstacle = _obstacle(gpms)
    proof = first_proof(gpms, exact_attempts(gpms))
    if not proof and not obstacle:
        proof = first_proof(gpms, numerical_attempts(gpms))
    method, evidence = proof or ("none", {})
    one_way, exact = VERDICTS[method]
    if one_way == "yes":
        return Decision(one_way, method, exact, 1.0, None, evidence)
    what = (
        "the numerical tests and the PPT program" if obstacle and not proof else "the PPT program"
    )
    if not obstacle and gpms.n * gpms.d**2 > MAX_PPT_WEIGHTS:
        obstacle = f"n d^2 is above {MAX_PPT_WEIGHTS:,}"
    if obstacle:
        return Decision(one_way, method, exact, None, f"{what}, as {obstacle}", evidence)
    from catalog.locc.programs import ppt_success

    if gpms.n * gpms.d**2 > MAX_PPT_WEIGHTS // 2:
        notes.info("Solving the PPT program, which is slow at this size.")
    success = ppt_success(gpms)
    failure = "the PPT program, as its solver failed" if success is None else None
    return Decision(one_way, method, exact, success, failure, evidence)


def decide_all(sets: list[GpmSet]) -> list[tuple[GpmSet, Decision]]:
    """Decide several sets for storing, which must not depend on what a worker has installed."""
    require("locc", "a worker that decides classes")
    return [(gpms, decide(gpms)) for gpms in sets]
