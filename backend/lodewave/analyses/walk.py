"""A walk's steps, its track, and its bearing from the access point."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from lodewave.analyses.options import CALIBRATION, BaseOptions, option
from lodewave.analyses.outcomes import READ_SHARE, Context, Outcome, Outcomes, about, each_file
from lodewave.analyses.path_loss import load_calibration
from lodewave.estimators import WalkResult, resolve_walk
from lodewave.formats import WalkFile, read_walk
from lodewave_core import InputError, PathLoss, Period, WalkSettings, to_plain
from lodewave_core.settings import Method


@dataclass(frozen=True)
class Options(BaseOptions):
    bssid: str | None = option(
        None, "The access point, or `connected` to follow a phone's roaming. By default the best heard."
    )
    step_length: float | None = option(None, "Your step. By default about 0.7, by the gait.", "m")
    period: float = option(3.0, "The observation period.", "s")
    method: Method = option("default", "`paper` is Gupta et al. as published.")
    calibration: Path | None = option(None, CALIBRATION)
    start: str = option("0,0", "Where the track starts, in metres.", "X,Y")

    def check(self, files: int) -> None:
        WalkSettings(self.period, self.step_length, self.method)
        _point(self.start)


@dataclass(frozen=True)
class Replayed:
    source: WalkFile
    settings: WalkSettings
    periods: list[Period]
    result: WalkResult


def run(files: Sequence[Path], options: Options, context: Context) -> Outcomes[Replayed]:
    options.check(len(files))
    path_loss = load_calibration(options.calibration) if options.calibration else PathLoss()
    settings = WalkSettings(options.period, options.step_length, options.method, path_loss)
    start_m = _point(options.start)

    def analyse(file: Path) -> Outcome[Replayed]:
        with context.stage(f"Reading {file}"):
            source = read_walk(file, bssid=options.bssid)
        with context.stage(f"Replaying {file}", READ_SHARE):
            periods = list(source.periods(settings))
            result = resolve_walk(periods, settings).starting_at(*start_m)

        def draw(picture: Path) -> None:
            from lodewave.plots.walks import plot_walk

            plot_walk(picture, file.name, periods, result, start_m)

        facts = {"file": str(file), "format": source.format, "bssid": source.bssid, "method": options.method}
        plain = facts | to_plain(result) | {"warnings": source.warnings, "session_id": None}
        found = Replayed(source, settings, periods, result)
        return Outcome(file, found, [plain], about(file, source.warnings), draw)

    return each_file(files, context, analyse)


def _point(text: str) -> tuple[float, float]:
    try:
        x_m, y_m = map(float, text.split(","))
        if abs(x_m) < 1e8 and abs(y_m) < 1e8:
            return x_m, y_m
    except ValueError:
        pass
    raise InputError(f"--start {text}: give x and y in metres, such as 12.5,3")
