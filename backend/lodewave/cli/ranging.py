"""`lodewave range`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from lodewave.cli.analysing import Terminal, printing, show
from lodewave.cli.inspect import SenderOption, StreamOption
from lodewave.cli.output import (
    JsonFlag,
    PlotOption,
    UnusedSeedOption,
)

if TYPE_CHECKING:
    from lodewave.analyses.ranging import Ranged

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
    from lodewave.analyses.ranging import Options, run

    options = Options(
        method,
        round_trip,
        round_trip_sd,
        reference,
        reference_distance,
        offset,
        time_reference,
        sender,
        stream,
    )
    show(run(files, options, Terminal()), printing(as_json, _summary), plot, len(files))


def _summary(file: Path, ranged: "Ranged") -> str:
    result = ranged.result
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
    return "\n".join([f"{file} ({ranged.format})", *(f"  {name:<13}{value}" for name, value in rows)])
