"""The commands for web pages and pictures: serve and plot."""

import sys
from pathlib import Path
from typing import Annotated

import typer

import catalog
from catalog.cli.console import note, say
from catalog.cli.family_commands import note_unusable_labels
from catalog.cli.options import (
    SET_HELP,
    Database,
    Dimension,
    Limit,
    Related,
    Start,
    note_unused,
    one_number,
)
from catalog.system.extras import require


def serve(
    port: Annotated[
        int, typer.Option(metavar="P", min=0, max=65535, help="The port; 0 picks a free one.")
    ] = 8001,
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="Where to listen. The pages have no password.")
    ] = "127.0.0.1",
    db: Database = None,
) -> None:
    """Browse the catalogue as web pages, until Ctrl-C.

    \b
    Example:
      catalog serve --port 8001
    """
    require("web", "serving the pages")
    from catalog.web.app import serve

    library = catalog.Catalog(db)

    def announce(address: str) -> None:
        say([f"Serving {library.path} at {address}"])
        sys.stdout.flush()

    serve(library, host, port, announce)


def plot(
    context: typer.Context,
    output: Annotated[
        Path, typer.Option("--output", "--out", metavar="FILE", help="A .png, .svg or .pdf file.")
    ],
    text: Annotated[str | None, typer.Argument(metavar="SET", help=SET_HELP)] = None,
    d: Dimension = None,
    n: Annotated[
        int | None,
        typer.Option("--n", metavar="N", parser=one_number("--n"), help="Draw the family (d, n)."),
    ] = None,
    relation: Related = "u",
    start: Start = 1,
    limit: Limit = None,
    db: Database = None,
) -> None:
    """Draw a set beside its representative, or a family as a gallery.

    \b
    Example:
      catalog plot --d 6 --n 4 --output gallery.png
    """
    require("plot", "drawing")
    from catalog.output import pictures

    pictures.checked_picture(output)
    library = catalog.Catalog(db)
    if text is not None and n is None:
        note_unused(context, "--start", "--limit", because="one set is drawn, and not a family")
        figure = catalog.plot_set(library.lookup(text, d), relation=relation)
    elif text is None and d is not None and n is not None:
        figure = catalog.plot_classes(
            library.classes(d, n, relation=relation, start=start, limit=limit)
        )
        note_unusable_labels(library, [(d, n)])
    else:
        raise catalog.InputError("give a SET, or --d and --n for a family")
    pictures.save(figure, output)
    note(f"Wrote {output}.")
