"""`lodewave angles`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from lodewave.cli.analysing import Terminal, printing, show
from lodewave.cli.inspect import SenderOption, StreamOption
from lodewave.cli.output import (
    JsonFlag,
    PlotOption,
    SeedOption,
)

if TYPE_CHECKING:
    from lodewave.analyses.angles import Fitted


def angles(
    routes: Annotated[
        list[Path],
        typer.Argument(
            metavar="ROUTE...",
            help="Route tables or captures, past the same sources. The first heads for the reference source.",
        ),
    ],
    carrier_hz: Annotated[
        float | None, typer.Option(metavar="HZ", help="Such as 5.24e9. Needed unless a capture says it.")
    ] = None,
    tilt: Annotated[
        list[float] | None,
        typer.Option(
            metavar="DEG", help="Once for each further route: its turn from the first, away from the sources."
        ),
    ] = None,
    dominant: Annotated[
        bool,
        typer.Option(
            "--dominant", help="The reference is much the strongest source, so one route is enough."
        ),
    ] = False,
    speed: Annotated[
        float | None, typer.Option(metavar="M/S", help="The receiver's steady speed, for captures.")
    ] = None,
    method: Annotated[
        Literal["default", "paper"], typer.Option(help="`paper` is Karanam et al. as published.")
    ] = "default",
    floor_db: Annotated[
        float | None,
        typer.Option(
            metavar="DB",
            help="How far below the strongest source, the reference aside, another may be.",
            show_default="the widest gap from 7 to 15",
        ),
    ] = None,
    sender: SenderOption = None,
    stream: StreamOption = 0,
    as_json: JsonFlag = False,
    plot: PlotOption = None,
    seed: SeedOption = 0,
) -> None:
    """Find the angles of fixed transmitters or objects from magnitudes along straight routes."""
    from lodewave.analyses.angles import Options, run

    options = Options(carrier_hz, tuple(tilt or ()), dominant, speed, method, floor_db, sender, stream, seed)
    show(run(routes, options, Terminal()), printing(as_json, _summary), plot, 1)


def _summary(_: Path, fitted: "Fitted") -> str:
    files, result = fitted.files, fitted.result
    rows = [("Status", f"{result.status.replace('_', ' ')}. {result.message}")]
    for number, (angle_deg, sd_deg) in enumerate(zip(result.angles_deg, result.sd_deg, strict=True)):
        power = f", {result.power_db[number]:+.1f} dB against the reference" if result.power_db else ""
        name = "Source" if result.status == "ok" else "Best guess"
        rows.append((name, f"{angle_deg:6.2f}° ± {max(sd_deg, 0.01):.2f}°{power}"))
    rows += [("Or", ", ".join(f"{angle:.1f}°" for angle in other)) for other in result.solutions_deg[1:]]
    if result.echoes:
        echoes = (f"{echo.angle_deg:.0f}° ({echo.power_db:+.0f} dB)" for echo in result.echoes)
        rows.append(("Echoes", ", ".join(echoes)))
    return "\n".join([", ".join(map(str, files)), *(f"  {name:<13}{value}" for name, value in rows)])
