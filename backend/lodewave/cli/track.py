"""`lodewave track`."""

import math
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lodewave.cli.calibrate import load_calibration
from lodewave.cli.output import (
    JsonFlag,
    PlotOption,
    SeedOption,
    for_each_file,
    print_json,
    print_text,
    working,
)
from lodewave.cli.places import AreaOption, parse_area, parse_start
from lodewave_core import to_plain
from lodewave_core.settings import Method

if TYPE_CHECKING:
    from lodewave.estimators.tracking.result import Position, TrackResult
    from lodewave.inputs import Scene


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
    from lodewave.formats.scene import is_scene, read_scene

    given_area, given_start = parse_area(area), parse_start(start)
    path_loss = load_calibration(calibration) if calibration else None

    def process(file: Path, plot_file: Path | None) -> None:
        from lodewave.estimators.tracking.observations import track_observations
        from lodewave.estimators.tracking.scenes import track_scene
        from lodewave.formats.measurements import read_measurements

        with working(f"Tracking from {file}"):
            if is_scene(file):
                scene = read_scene(file)
                scene = replace(scene, area=given_area or scene.area, start=given_start or scene.start)
                result, warnings = track_scene(scene, method=method, live=live, seed=seed), scene.warnings
                receivers_m = {one.name: (one.x_m, one.y_m) for one in scene.receivers}
            else:
                scene, table = None, read_measurements(file)
                rows, warnings = table.observations, table.warnings
                result = track_observations(
                    rows,
                    method=method,
                    live=live,
                    seed=seed,
                    area=given_area,
                    start=given_start,
                    path_loss=path_loss,
                )
                receivers_m = {one.receiver: (one.x_m, one.y_m) for one in rows}
        result = replace(result, warnings=(*warnings, *result.warnings))
        for warning in result.warnings:
            print_text(f"warning: {file}: {warning}", stderr=True)
        if as_json:
            print_json({"file": str(file), "method": method, "live": live} | to_plain(result))
        else:
            print_text(_summary(file, result))
        if plot_file:
            _plot(plot_file, file, result, receivers_m, scene)

    for_each_file(files, plot, process)


def _plot(
    plot_file: Path,
    file: Path,
    result: "TrackResult",
    receivers_m: dict[str, tuple[float, float]],
    scene: "Scene | None",
) -> None:
    from lodewave.estimators.tracking.magnitudes.listening import spectrograms
    from lodewave.plots.tracks import plot_track

    if scene and scene.measure in ("passive", "active"):
        plot_track(plot_file, file.name, result, receivers_m, scene.transmitter_m, spectrograms(scene))
    else:
        plot_track(plot_file, file.name, result, receivers_m)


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
