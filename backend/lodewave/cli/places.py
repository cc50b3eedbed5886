"""Options that name a place or an area."""

from typing import Annotated

import typer

AreaOption = Annotated[
    str | None,
    typer.Option(
        metavar="X0,Y0,X1,Y1", help="The target's rectangle in metres: low corner, then high corner."
    ),
]
