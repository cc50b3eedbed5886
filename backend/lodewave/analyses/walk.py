"""A walk's steps, its track, and its bearing from the access point."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from lodewave.analyses.options import CALIBRATION, SEED, BaseOptions, option, require_seed
from lodewave.analyses.outcomes import READ_SHARE, Context, Outcome, Outcomes, about, each_file
from lodewave.analyses.path_loss import load_calibration
from lodewave.estimators import WalkResult, resolve_walk
from lodewave.formats import WalkFile, read_walk
from lodewave_core import InputError, PathLoss, Period, WalkSettings, to_plain
from lodewave_core.errors import require_between
from lodewave_core.settings import Method

if TYPE_CHECKING:
    from lodewave.estimators.tracking.result import TrackResult
    from lodewave.inputs.plan import Plan


@dataclass(frozen=True)
class Options(BaseOptions):
    bssid: str | None = option(
        None, "The access point, or `connected` to follow a phone's roaming. By default the best heard."
    )
    step_length: float | None = option(None, "Your step. By default about 0.7, by the gait.", "m")
    period: float = option(3.0, "The observation period.", "s")
    method: Method = option("default", "`paper` is Gupta et al. as published.")
    calibration: Path | None = option(None, CALIBRATION)
    start: str | None = option(None, "Where the track starts, in metres. By default 0,0 with no plan.", "X,Y")
    plan: Path | None = option(None, "A floor plan (GeoJSON) whose walls correct the track. Needs a start.")
    north: float = option(0.0, "The magnetic bearing of +y. Directions then count from +y.", "°")
    seed: int = option(0, SEED)

    @property
    def start_m(self) -> tuple[float, float]:
        return _point("0,0" if self.start is None else self.start)

    def check(self, files: int) -> None:
        WalkSettings(self.period, self.step_length, self.method)
        if self.start is not None:
            _point(self.start)
        elif self.plan:
            raise InputError("--plan needs --start X,Y: where the walk began, in the plan's metres")
        require_between("--north", self.north, -360, 360)
        if self.plan:
            require_seed(self.seed)


@dataclass(frozen=True)
class Replayed:
    source: WalkFile
    settings: WalkSettings
    periods: list[Period]
    result: WalkResult
    fused: "TrackResult | None"


def run(files: Sequence[Path], options: Options, context: Context) -> Outcomes[Replayed]:
    options.check(len(files))
    path_loss = load_calibration(options.calibration) if options.calibration else PathLoss()
    settings = WalkSettings(options.period, options.step_length, options.method, path_loss)
    start_m = options.start_m
    plan = _read_plan(options.plan, start_m) if options.plan else None
    of_plan = []
    if plan and not plan.walls:
        of_plan.append(f"{options.plan}: has no floor and no obstacle, so nothing corrects the track")

    def analyse(file: Path) -> Outcome[Replayed]:
        with context.stage(f"Reading {file}"):
            source = read_walk(file, bssid=options.bssid)
        with context.stage(f"Replaying {file}", READ_SHARE):
            periods = list(source.periods(settings))
            result, fused = _replayed(periods, settings, start_m, options.north, plan, options.seed)
        warnings = [*source.warnings, *(fused.warnings if fused else ())]
        if fused and fused.status != "ok":
            warnings.append(fused.message)

        def draw(picture: Path) -> None:
            from lodewave.plots.walks import plot_walk

            plot_walk(picture, file.name, periods, result, start_m, plan)

        facts = {"file": str(file), "format": source.format, "bssid": source.bssid, "method": options.method}
        placing = {"plan": _placing(fused)} if fused else {}
        plain = facts | to_plain(result) | placing | {"warnings": warnings, "session_id": None}
        found = Replayed(source, settings, periods, result, fused)
        return Outcome(file, found, [plain], of_plan + about(file, warnings), draw)

    return each_file(files, context, analyse)


def _read_plan(file: Path, start_m: tuple[float, float]) -> "Plan":
    from lodewave.estimators.fusion import Setting
    from lodewave.formats.plan import read_plan
    from lodewave.inputs import Start

    plan = read_plan(file)
    # A start that is nowhere near the floor is refused once, before any walk is read.
    Setting(plan, start=Start(*start_m)).open_start()
    return plan


def _replayed(
    periods: list[Period],
    settings: WalkSettings,
    start_m: tuple[float, float],
    north_deg: float,
    plan: "Plan | None",
    seed: int,
) -> "tuple[WalkResult, TrackResult | None]":
    if north_deg or plan:
        from lodewave.estimators.fusion.walks import in_site_frame, on_plan
        from lodewave.inputs import Start

        periods = in_site_frame(periods, north_deg)
        if plan:
            return on_plan(resolve_walk(periods, settings), periods, plan, Start(*start_m), seed=seed)
    return resolve_walk(periods, settings).starting_at(*start_m), None


def _placing(fused: "TrackResult") -> dict[str, object]:
    """`sd_m` is that of the walk's end."""
    sd_m = fused.track[-1].sd_m if fused.track else None
    return {"status": fused.status, "message": fused.message, "sd_m": sd_m}


def _point(text: str) -> tuple[float, float]:
    try:
        x_m, y_m = map(float, text.split(","))
        if abs(x_m) < 1e8 and abs(y_m) < 1e8:
            return x_m, y_m
    except ValueError:
        pass
    raise InputError(f"--start {text}: give x and y in metres, such as 12.5,3")
