"""`lodewave track`."""

import math
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lodewave.cli.analysing import Terminal, printing, show
from lodewave.cli.output import (
    JsonFlag,
    PlotOption,
    SeedOption,
)
from lodewave.cli.places import AreaOption
from lodewave_core.settings import Method

if TYPE_CHECKING:
    from lodewave.estimators.tracking.result import Position, TrackResult


def track(
    files: Annotated[list[Path], typer.Argument(help="Scenes, or measurement tables with a t_s column.")],
    method: Annotated[
        Method, typer.Option(help="`paper` is Karanam et al. for magnitudes, and otherwise Salman et al.")
    ] = "default",
    live: Annotated[bool, typer.Option("--live", help="Use only the past for each position.")] = False,
    area: AreaOption = None,
    start: Annotated[
        str | None, typer.Option(metavar="X,Y[,RADIUS]", help="Where the target starts, in metres.")
    ] = None,
    calibration: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Path loss, as saved by `lodewave calibrate --out`.")
    ] = None,
    as_json: JsonFlag = False,
    plot: PlotOption = None,
    seed: SeedOption = 0,
) -> None:
    """Follow a moving target, from CSI magnitudes or from ranges, bearings and RSSI."""
    from lodewave.analyses.track import Options, run

    options = Options(method, live, area, start, calibration, seed)
    show(run(files, options, Terminal()), printing(as_json, _summary), plot, len(files))


def _summary(file: Path, result: "TrackResult") -> str:
    rows = [("Status", f"{result.status.replace('_', ' ')}. {result.message}".removesuffix(". "))]
    if track := result.track:
        way_m = sum(math.hypot(after.x_m - one.x_m, after.y_m - one.y_m) for one, after in pairwise(track))
        lasted_s = track[-1].t_s - track[0].t_s
        rows += [
            ("Track", f"{way_m:.1f} m in {lasted_s:.1f} s; --json lists its {len(track):,} positions"),
            ("From", _place(track[0])),
            ("To", _place(track[-1])),
        ]
    if result.speed_mps:
        rows.append(("Speed", f"{result.speed_mps:.2f} m/s while moving"))
    return "\n".join([str(file), *(f"  {name:<8}{value}" for name, value in rows)])


def _place(position: "Position") -> str:
    return f"x {position.x_m:.2f} m, y {position.y_m:.2f} m, ± {position.sd_m:.2f} m"
