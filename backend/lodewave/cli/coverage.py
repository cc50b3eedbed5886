"""`lodewave coverage`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lodewave.cli.output import (
    JsonFlag,
    PlotOption,
    UnusedSeedOption,
    for_each_file,
    print_json,
    print_text,
    working,
)
from lodewave.cli.places import AreaOption, parse_area
from lodewave_core import to_plain
from lodewave_core.errors import require_between

if TYPE_CHECKING:
    from lodewave.estimators.locate import Coverage

_SUMMARY_FIELDS = (
    *("status", "message", "best_m", "median_m", "p90_m", "worst_m", "worst_x_m", "worst_y_m"),
    *("area", "stations"),
)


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
    from lodewave.estimators.locate import map_coverage
    from lodewave.formats.measurements import read_measurements
    from lodewave.formats.scene import is_scene, read_layout

    require_between("--within", within, 1e-6, 1e6)
    given_area = parse_area(area)

    def process(file: Path, plot_file: Path | None) -> None:
        warnings: tuple[str, ...] = ()
        with working(f"Mapping {file}"):
            if is_scene(file):
                layout, own_area = read_layout(file)
            else:
                table = read_measurements(file)
                layout, own_area, warnings = table.observations, None, table.warnings
            result = map_coverage(
                layout, area=given_area or own_area, sd_deg=sd_deg, range_sd_m=range_sd_m, cells=cells
            )
        for warning in warnings:
            print_text(f"warning: {file}: {warning}", stderr=True)
        if as_json:
            print_json(
                {"file": str(file)}
                | {name: to_plain(getattr(result, name)) for name in _SUMMARY_FIELDS}
                | {"within_m": within, "share_within": result.share_within(within), "warnings": warnings}
                | ({"grid": _grid(result)} if grid else {})
            )
        else:
            print_text(_summary(file, result, within))
        if plot_file:
            from lodewave.plots.coverage import plot_coverage

            plot_coverage(plot_file, file.name, result, within)

    for_each_file(files, plot, process)


def _grid(result: "Coverage") -> dict[str, object]:
    rows = [[None if cell == float("inf") else cell for cell in row] for row in result.bound_m.tolist()]
    return {"x_m": result.x_m.tolist(), "y_m": result.y_m.tolist(), "bound_m": rows}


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
