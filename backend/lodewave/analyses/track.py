"""The track of a moving target."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from lodewave.analyses.options import AREA, CALIBRATION, SEED, BaseOptions, option, require_seed
from lodewave.analyses.outcomes import READ_SHARE, Context, Outcome, Outcomes, about, each_file
from lodewave.analyses.path_loss import load_calibration
from lodewave.analyses.places import parse_area, parse_start
from lodewave.analyses.scenes import load_scene
from lodewave.estimators.tracking.observations import track_observations
from lodewave.estimators.tracking.result import TrackResult
from lodewave.estimators.tracking.scenes import track_scene
from lodewave.formats.measurements import read_measurements
from lodewave.formats.scene import is_scene
from lodewave.inputs import Scene
from lodewave_core import to_plain
from lodewave_core.settings import Method


@dataclass(frozen=True)
class Options(BaseOptions):
    method: Method = option(
        "default", "`paper` is Karanam et al. for magnitudes, and otherwise Salman et al."
    )
    live: bool = option(False, "Use only the past for each position.")
    area: str | None = option(None, *AREA)
    start: str | None = option(None, "Where the target starts, in metres.", "X,Y[,RADIUS]")
    calibration: Path | None = option(None, CALIBRATION)
    seed: int = option(0, SEED)

    def check(self, files: int) -> None:
        parse_area(self.area)
        parse_start(self.start)
        require_seed(self.seed)


def run(files: Sequence[Path], options: Options, context: Context) -> Outcomes[TrackResult]:
    options.check(len(files))
    method, live, seed = options.method, options.live, options.seed
    area, start = parse_area(options.area), parse_start(options.start)
    path_loss = load_calibration(options.calibration) if options.calibration else None

    def analyse(file: Path) -> Outcome[TrackResult]:
        if is_scene(file):
            scene = load_scene(file, context)
            scene = replace(scene, area=area or scene.area, start=start or scene.start)
            with context.stage(f"Tracking from {file}", READ_SHARE):
                result, warnings = track_scene(scene, method=method, live=live, seed=seed), scene.warnings
            receivers_m = {one.name: (one.x_m, one.y_m) for one in scene.receivers}
        else:
            with context.stage(f"Reading {file}"):
                scene, table = None, read_measurements(file)
            rows, warnings = table.observations, table.warnings
            with context.stage(f"Tracking from {file}", READ_SHARE):
                result = track_observations(
                    rows, method=method, live=live, seed=seed, area=area, start=start, path_loss=path_loss
                )
            receivers_m = {one.receiver: (one.x_m, one.y_m) for one in rows}
        result = replace(result, warnings=(*warnings, *result.warnings))
        return Outcome(
            file,
            result,
            [{"file": str(file), "method": method, "live": live} | to_plain(result)],
            about(file, result.warnings),
            lambda picture: _plot(picture, file, result, receivers_m, scene),
        )

    return each_file(files, context, analyse)


def _plot(
    picture: Path,
    file: Path,
    result: TrackResult,
    receivers_m: dict[str, tuple[float, float]],
    scene: Scene | None,
) -> None:
    from lodewave.estimators.tracking.magnitudes.listening import spectrograms
    from lodewave.plots.tracks import plot_track

    if scene and scene.measure in ("passive", "active"):
        plot_track(picture, file.name, result, receivers_m, scene.transmitter_m, spectrograms(scene))
    else:
        plot_track(picture, file.name, result, receivers_m)
