"""Commands about operators given as 2 × 2 matrices."""

from functools import reduce
from operator import matmul
from typing import Annotated, Any

import typer

import catalog
from catalog.cli.console import say
from catalog.cli.options import Columns, Database, OneDimension, Style, note_unused
from catalog.cli.table import show_one
from catalog.formats.inputs import parse_gpm, parse_matrix
from catalog.output.cells import text_of
from catalog.output.summaries import aligned
from catalog.output.tables import Format
from catalog.system.statuses import NO

_MATRIX_HELP = 'by rows, as in "[[1,0],[1,1]]" or "[1 0; 1 1]"'

Applied = Annotated[
    str | None, typer.Option("--apply", metavar="SET", help="Also give the image of this set.")
]


def _applied(
    context: typer.Context, operator: Any, text: str | None, d: int, db: str | None
) -> dict[str, Any]:
    if text is None:
        note_unused(context, "--db", because="the catalogue is read only for a label in --apply")
        return {}
    gpms = catalog.Catalog(db).resolve(text, d)
    return {"set": gpms, "image": operator and tuple(map(operator, gpms))}


def clifford(
    context: typer.Context,
    d: OneDimension,
    matrices: Annotated[
        list[str] | None, typer.Argument(metavar="MATRIX...", help=f"Operators, {_MATRIX_HELP}.")
    ] = None,
    reducing: Annotated[
        str | None,
        typer.Option("--reduce", metavar="GPM", help="Start with Lemma 1's C_gcd for this GPM."),
    ] = None,
    invert: Annotated[bool, typer.Option("--invert", help="Invert the product.")] = False,
    applied: Applied = None,
    style: Style = Format.table,
    columns: Columns = None,
    db: Database = None,
) -> None:
    """Compose, invert and apply Clifford operators.

    The matrices are multiplied as written, so the last acts first.

    \b
    Example:
      catalog clifford "[[1,3],[1,4]]" "[[1,-1],[2,-1]]" --d 12 --apply "X^2Z^2,Z^3"
    """
    factors = [catalog.CliffordOperator(d, parse_matrix(text)) for text in matrices or []]
    if reducing is not None:
        factors.append(catalog.CliffordOperator.reducing(parse_gpm(reducing, d), d))
    if not factors:
        raise catalog.InputError("give a matrix, or a GPM with --reduce")
    operator = reduce(matmul, factors)
    operator = operator.inverse() if invert else operator
    images = _applied(context, operator, applied, d, db)
    show_one({"d": d, "matrix": operator.matrix} | images, style, columns)


def local(
    context: typer.Context,
    d: OneDimension,
    a: Annotated[int, typer.Option("--a", metavar="A", help="The power of X, a divisor of d.")],
    b: Annotated[int, typer.Option("--b", metavar="B", help="The power of Z, a divisor of d.")],
    text: Annotated[
        str | None, typer.Argument(metavar="MATRIX", help=f"[[u1,u2],[v1,v2]], {_MATRIX_HELP}.")
    ] = None,
    u: Annotated[
        int | None, typer.Option("--u", metavar="U", help="Use Lemma 2's matrix [[u,0],[0,1]].")
    ] = None,
    applied: Applied = None,
    style: Style = Format.table,
    columns: Columns = None,
    db: Database = None,
) -> None:
    """Check whether a matrix is a local Clifford operator L(a, b) (Theorem 1).

    Says which conditions fail, with exit status 1, or whether a Clifford operator acts alike.

    \b
    Example:
      catalog local --d 72 --a 6 --b 12 --u 5 --apply "X^6,Z^12"
    """
    if (text is None) == (u is None):
        raise catalog.InputError("give either a matrix or --u")
    matrix = parse_matrix(text) if text is not None else ((u or 0, 0), (0, 1))
    conditions = catalog.LocalCliffordOperator.conditions(d, a, b, matrix)
    failed = ",".join(str(condition.number) for condition in conditions if not condition.holds)
    operator = None if failed else catalog.LocalCliffordOperator(d, a, b, matrix)
    alike = operator.clifford() if operator else None
    images = _applied(context, operator, applied, d, db)
    if style == Format.table and columns is None:
        lines = [
            (f"condition {c.number}", f"{'holds' if c.holds else 'FAILS'}: {c.statement}")
            for c in conditions
        ]
        if operator:
            lines.append(("Clifford", f"yes, as {text_of(alike.matrix)}" if alike else "no"))
            lines += [(key, text_of(value)) for key, value in images.items()]
        verdict = f"{'is not' if failed else 'is'} a local Clifford operator L({a}, {b})"
        say([f"{text_of(matrix)} with d = {d} {verdict}", "", *aligned(lines)])
    else:
        record = {"d": d, "a": a, "b": b, "matrix": matrix, "valid": not failed}
        record |= {"failed_conditions": failed or None, "clifford": operator and bool(alike)}
        show_one(record | {"clifford_matrix": alike and alike.matrix} | images, style, columns)
    if failed:
        raise typer.Exit(NO)
