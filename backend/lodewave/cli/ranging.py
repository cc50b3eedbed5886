"""`lodewave range`."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from lodewave.cli.inspect import SenderOption, StreamOption
from lodewave.cli.output import (
    JsonFlag,
    PlotOption,
    UnusedSeedOption,
    for_each_file,
    print_json,
    print_text,
    working,
)
from lodewave_core import InputError, to_plain

if TYPE_CHECKING:
    from lodewave.estimators.ranging import RangeResult
    from lodewave.inputs import Capture

_MOST_PATHS_SHOWN = 6
_NO_REFERENCE = "Without a time reference"


def range_(
    files: Annotated[list[Path], typer.Argument(help="Captures, or received 802.11a pilot symbols (.npy).")],
    method: Annotated[
        Literal["default", "paper", "correlator"],
        typer.Option(help="`paper` is MUSIC as in Salman et al., and `correlator` their baseline."),
    ] = "default",
    round_trip: Annotated[
        float | None,
        typer.Option(
            metavar="METRES", help="A round-trip (FTM) range to correct.", rich_help_panel=_NO_REFERENCE
        ),
    ] = None,
    round_trip_sd: Annotated[
        float, typer.Option(metavar="METRES", help="Its deviation.", rich_help_panel=_NO_REFERENCE)
    ] = 1.0,
    reference: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="A capture by the same radios at a known distance.",
            rich_help_panel=_NO_REFERENCE,
        ),
    ] = None,
    reference_distance: Annotated[
        float | None, typer.Option(metavar="METRES", help="That distance.", rich_help_panel=_NO_REFERENCE)
    ] = None,
    offset: Annotated[
        float | None, typer.Option(metavar="METRES", help="The radios' own fixed delay, to subtract.")
    ] = None,
    time_reference: Annotated[
        bool,
        typer.Option(
            "--time-reference", help="Delays count from transmission, though the file does not say so."
        ),
    ] = False,
    sender: SenderOption = None,
    stream: StreamOption = 0,
    as_json: JsonFlag = False,
    plot: PlotOption = None,
    seed: UnusedSeedOption = 0,
) -> None:
    """Measure the distance to a sender by the first path's time of arrival."""
    from lodewave.estimators.ranging import estimate_range

    if (reference is None) != (reference_distance is None):
        raise InputError("--reference and --reference-distance go together")
    if reference is not None and (offset is not None or round_trip is not None):
        raise InputError("--reference goes with neither --offset nor --round-trip")
    if round_trip is not None and len(files) > 1:
        raise InputError("--round-trip belongs to one capture: give one file")
    known = None if reference is None else _read(reference, sender, stream, time_reference)

    def process(file: Path, plot_file: Path | None) -> None:
        with working(f"Ranging {file}"):
            capture = _read(file, sender, stream, time_reference)
            result = estimate_range(
                capture,
                method=method,
                offset_m=offset,
                reference=known,
                reference_m=reference_distance,
                round_trip_m=round_trip,
                round_trip_sd_m=round_trip_sd,
            )
        result = replace(result, warnings=(*capture.warnings, *result.warnings))
        for warning in result.warnings:
            print_text(f"warning: {file}: {warning}", stderr=True)
        if as_json:
            print_json({"file": str(file), "format": capture.format, "method": method} | to_plain(result))
        else:
            print_text(_summary(file, capture, result))
        if plot_file:
            from lodewave.plots.ranges import plot_range

            plot_range(plot_file, file.name, result)

    for_each_file(files, plot, process)


def _read(file: Path, sender: str | None, stream: int, time_reference: bool) -> "Capture":
    from lodewave.estimators.ranging import capture_from_pilots
    from lodewave.formats.captures import read_capture
    from lodewave.formats.pilots import holds_samples, read_samples

    if holds_samples(file):
        samples = read_samples(file)
        try:
            capture = capture_from_pilots(samples)
        except InputError as error:
            raise InputError(f"{file}: {error}") from None
    else:
        capture = read_capture(file, sender=sender, stream=stream)
    return replace(capture, time_reference=True) if time_reference else capture


def _summary(file: Path, capture: "Capture", result: "RangeResult") -> str:
    rows = [
        ("Range", "none" if result.range_m is None else f"{result.range_m:.2f} m ± {result.sd_m:.2f} m"),
        ("Status", f"{result.status.replace('_', ' ')}. {result.message}"),
    ]
    if result.paths:
        paths = [f"+{path.delay_ns:.0f} ns ({round(path.power_db)} dB)" for path in result.paths]
        if (more := len(paths) - _MOST_PATHS_SHOWN) > 0:
            paths[_MOST_PATHS_SHOWN:] = [f"and {more} more"]
        packets = f"{result.packets:,} packet{'s' * (result.packets != 1)}"
        rows += [
            ("Paths", ", ".join(paths)),
            ("Peak", f"the correlator's lies {result.excess_m:+.2f} m from the first path"),
            ("Signal", f"{result.snr_db:.0f} dB over the noise, {packets} used"),
        ]
    return "\n".join([f"{file} ({capture.format})", *(f"  {name:<13}{value}" for name, value in rows)])
