"""Path loss from readings at known distances, or an array's phase offsets from a known bearing."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from lodewave.analyses.outcomes import Context, Outcome, Outcomes, about, each_file
from lodewave.analyses.phases import ArrayOffsets, PhaseOptions, calibrate_phases
from lodewave_core import InputError, PathLoss, fit_path_loss, to_plain
from lodewave_core.text import TextFile


@dataclass(frozen=True)
class Options(PhaseOptions):
    """With none of them, the files are tables of distance and signal strength."""

    @property
    def for_phases(self) -> bool:
        return self != Options()

    def check(self, files: int) -> None:
        if self.for_phases:
            super().check(files)


@dataclass(frozen=True)
class PathLossFit:
    readings: int
    fit: PathLoss


def run(files: Sequence[Path], options: Options, context: Context) -> Outcomes[PathLossFit | ArrayOffsets]:
    return (
        calibrate_phases(files, options, context) if options.for_phases else fit_path_losses(files, context)
    )


def fit_path_losses(files: Sequence[Path], context: Context) -> Outcomes[PathLossFit]:
    def analyse(file: Path) -> Outcome[PathLossFit]:
        with context.stage(f"Reading {file}"):
            readings, warnings = _readings(file)
        fit = fit_path_loss(readings)

        def draw(picture: Path) -> None:
            from lodewave.plots.walks import plot_calibration

            plot_calibration(picture, file.name, readings, fit)

        plain = {"file": str(file), "readings": len(readings)} | to_plain(fit)
        return Outcome(file, PathLossFit(len(readings), fit), [plain], about(file, warnings), draw)

    return each_file(files, context, analyse)


def _readings(file: Path) -> tuple[list[tuple[float, float]], list[str]]:
    from lodewave.formats.calibration import readings_in

    try:
        return readings_in(text := TextFile.at(file)), text.warnings
    except InputError:
        if file.suffix.lower() == ".toml":
            raise InputError("to calibrate a scene's arrays, give the sender's place: --at X,Y") from None
        if _is_capture(file):
            raise InputError(
                "is a capture: for its phase offsets, give --bearing DEG and --spacing METRES"
            ) from None
        raise


def _is_capture(file: Path) -> bool:
    from lodewave.formats.captures.detection import detect

    try:
        detect(TextFile.at(file))
    except (InputError, OSError):
        return False
    return True
