"""`lodewave coverage`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lodewave.cli.analysing import Terminal, printing, show
from lodewave.cli.output import (
    JsonFlag,
    PlotOption,
    UnusedSeedOption,
)
from lodewave.cli.places import AreaOption

if TYPE_CHECKING:
    from lodewave.estimators.locate import Coverage


def coverage(
    files: Annotated[
        list[Path], typer.Argument(help="Layouts: tables with receiver, x_m and y_m, or scenes.")
    ],
    area: AreaOption = None,
    sd_deg: Annotated[
        float | None,
        typer.Option(
            help="The bearing error of receivers that state none.", show_default="8, unless ranging"
        ),
    ] = None,
    range_sd_m: Annotated[
        float | None,
        typer.Option(help="The range error of receivers that state none.", show_default="no ranges"),
    ] = None,
    within: Annotated[float, typer.Option(metavar="METRES", help="The error that is good enough.")] = 1.0,
    cells: Annotated[int, typer.Option(help="Cells along the area's longer side.")] = 100,
    grid: Annotated[bool, typer.Option("--grid", help="Add every cell's bound to the JSON.")] = False,
    as_json: JsonFlag = False,
    plot: PlotOption = None,
    seed: UnusedSeedOption = 0,
) -> None:
    """Map the least error that a layout of receivers allows, to choose where they go."""
    from lodewave.analyses.coverage import Options, run

    outcomes = run(files, Options(area, sd_deg, range_sd_m, within, cells, grid), Terminal())
    show(outcomes, printing(as_json, lambda file, result: _summary(file, result, within)), plot, len(files))


def _summary(file: Path, result: "Coverage", within_m: float) -> str:
    def metres(value_m: float | None) -> str:
        return "no fix" if value_m is None else f"{value_m:.2f} m"

    area = result.area
    sides = ("x", area.x_low_m, area.x_high_m), ("y", area.y_low_m, area.y_high_m)
    rows = [
        ("Receivers", _receivers(result)),
        ("Area", ", ".join(f"{axis} {low_m:.10g} to {high_m:.10g} m" for axis, low_m, high_m in sides)),
        ("Status", f"{result.status.replace('_', ' ')}. {result.message}"),
    ]
    if result.best_m is not None:
        levels = {"best": result.best_m, "median": result.median_m, "90th percentile": result.p90_m}
        rows += [
            ("Least error", ", ".join(f"{name} {metres(level_m)}" for name, level_m in levels.items())),
            (
                "Worst",
                f"{metres(result.worst_m)}, at x {result.worst_x_m:z.1f} m, y {result.worst_y_m:z.1f} m",
            ),
            ("Good enough", f"within {within_m:g} m RMS in {result.share_within(within_m):.0%} of the area"),
            ("Assumes", "that every receiver sees the target; walls and echoes add to the error"),
        ]
    return "\n".join([str(file), *(f"  {name:<13}{value}" for name, value in rows)])


def _receivers(result: "Coverage") -> str:
    parts = [str(len(result.stations))]
    for kind, unit, stated in (
        ("bearings", "°", [station.sd_deg for station in result.stations]),
        ("ranges", " m", [station.range_sd_m for station in result.stations]),
    ):
        if known := [sd for sd in stated if sd]:
            span = f"{min(known):g}" + (f" to {max(known):g}" if max(known) > min(known) else "")
            parts.append(f"{len(known)} with {kind} ± {span}{unit}")
    return "; ".join(parts)
