"""The distance to a sender, by the first path's time of arrival."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from lodewave.analyses.options import SENDER, STREAM, BaseOptions, option, require_stream
from lodewave.analyses.outcomes import READ_SHARE, Context, Outcome, Outcomes, about, each_file
from lodewave.estimators.ranging import RangeResult, capture_from_pilots, estimate_range
from lodewave.formats.captures import read_capture
from lodewave.formats.pilots import holds_samples, read_samples
from lodewave.inputs import Capture
from lodewave_core import InputError, to_plain
from lodewave_core.errors import require_between


@dataclass(frozen=True)
class Options(BaseOptions):
    method: Literal["default", "paper", "correlator"] = option(
        "default", "`paper` is MUSIC as in Salman et al., and `correlator` their baseline."
    )
    round_trip: float | None = option(None, "A round-trip (FTM) range to correct.", "m")
    round_trip_sd: float = option(1.0, "The round-trip range's deviation.", "m")
    reference: Path | None = option(None, "A capture by the same radios at a known distance.")
    reference_distance: float | None = option(None, "The reference's distance.", "m")
    offset: float | None = option(None, "The radios' own fixed delay, to subtract.", "m")
    time_reference: bool = option(False, "Delays count from transmission, though the file does not say so.")
    sender: str | None = option(None, *SENDER)
    stream: int = option(0, STREAM)

    def check(self, files: int) -> None:
        if (self.reference is None) != (self.reference_distance is None):
            raise InputError("--reference and --reference-distance go together")
        if self.reference is not None and (self.offset is not None or self.round_trip is not None):
            raise InputError("--reference goes with neither --offset nor --round-trip")
        if self.round_trip is not None and files > 1:
            raise InputError("--round-trip belongs to one capture: give one file")
        require_between("the offset in metres", self.offset or 0, -1e5, 1e5)
        require_between("the reference distance in metres", self.reference_distance or 0, 0, 1e5)
        require_between("the round-trip range in metres", self.round_trip or 0, -1e3, 1e5)
        require_between("the round-trip range's deviation in metres", self.round_trip_sd, 0, 1e3)
        require_stream(self.stream)


@dataclass(frozen=True)
class Ranged:
    format: str
    result: RangeResult


def run(files: Sequence[Path], options: Options, context: Context) -> Outcomes[Ranged]:
    options.check(len(files))
    known = None if options.reference is None else _read(options.reference, options)

    def analyse(file: Path) -> Outcome[Ranged]:
        with context.stage(f"Reading {file}"):
            capture = _read(file, options)
        with context.stage(f"Ranging {file}", READ_SHARE):
            result = estimate_range(
                capture,
                method=options.method,
                offset_m=options.offset,
                reference=known,
                reference_m=options.reference_distance,
                round_trip_m=options.round_trip,
                round_trip_sd_m=options.round_trip_sd,
            )
        result = replace(result, warnings=(*capture.warnings, *result.warnings))

        def draw(picture: Path) -> None:
            from lodewave.plots.ranges import plot_range

            plot_range(picture, file.name, result)

        plain = {"file": str(file), "format": capture.format, "method": options.method} | to_plain(result)
        return Outcome(file, Ranged(capture.format, result), [plain], about(file, result.warnings), draw)

    return each_file(files, context, analyse)


def _read(file: Path, options: Options) -> Capture:
    if holds_samples(file):
        samples = read_samples(file)
        try:
            capture = capture_from_pilots(samples)
        except InputError as error:
            raise InputError(f"{file}: {error}") from None
    else:
        capture = read_capture(file, sender=options.sender, stream=options.stream)
    return replace(capture, time_reference=True) if options.time_reference else capture
