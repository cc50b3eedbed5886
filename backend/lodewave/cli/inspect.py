"""`lodewave inspect`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lodewave.cli.analysing import Terminal, printing, show
from lodewave.cli.output import (
    JsonFlag,
    PlotOption,
    UnusedSeedOption,
)

if TYPE_CHECKING:
    from lodewave.formats.captures import CaptureFile

_MOST_SENDERS_SHOWN = 10

SenderOption = Annotated[
    str | None,
    typer.Option(metavar="MAC", help="Whose packets to read from a capture.", show_default="the busiest"),
]
StreamOption = Annotated[
    int, typer.Option(min=0, max=7, help="Which transmit stream to read from a capture.")
]


def inspect(
    files: Annotated[
        list[Path],
        typer.Argument(help="Captures: Intel 5300, Atheros, Nexmon, ESP32, FeitCSI, PicoScenes or .npz."),
    ],
    sender: SenderOption = None,
    stream: StreamOption = 0,
    as_json: JsonFlag = False,
    plot: PlotOption = None,
    seed: UnusedSeedOption = 0,
) -> None:
    """Say what a CSI capture holds, and what in it could not be read."""
    from lodewave.analyses.inspect import Options, run

    outcomes = run(files, Options(sender, stream), Terminal())
    show(outcomes, printing(as_json, lambda file, source: _summary(file, source, stream)), plot, len(files))


def _summary(file: Path, source: "CaptureFile", stream: int) -> str:
    layout, duration_s = source.layout, source.duration_s
    packets, antennas, subcarriers = source.shape
    timing = (
        f" in {duration_s:,.2f} s, {(packets - 1) / duration_s:,.1f} a second" if duration_s > 1e-9 else ""
    )
    span = f"{layout.subcarrier_hz[0] / 1e6:+.4g} to {layout.subcarrier_hz[-1] / 1e6:+.4g} MHz"
    carrier = f"{layout.carrier_hz / 1e6:g} MHz" if layout.carrier_hz else "carrier not in the file"
    chosen = source.sender if len(source.senders) > 1 else None
    senders = [
        f"{sender}, {count:,} packet{'s' * (count != 1)}{' (read)' * (sender == chosen)}"
        for sender, count in source.senders.items()
    ]
    if (more := len(senders) - _MOST_SENDERS_SHOWN) > 0:
        senders[_MOST_SENDERS_SHOWN:] = [f"and {more:,} more, which --json lists"]
    rows = [
        ("Packets", f"{packets:,}{timing}"),
        ("Antennas", f"{antennas}, numbered {', '.join(map(str, layout.antennas))}"),
        ("Subcarriers", f"{subcarriers:,}, {span}" + ("" if layout.has_phase else ", magnitudes only")),
        ("Channel", (f"{layout.bandwidth_mhz} MHz wide, " if layout.bandwidth_mhz else "") + carrier),
        *(
            [("Streams", f"{source.streams}; read number {stream} (--stream chooses)")]
            if source.streams > 1
            else []
        ),
        *([("Delays", "count from the moment of transmission")] if layout.time_reference else []),
        *(("" if place else "Senders", sender) for place, sender in enumerate(senders)),
        *(("Warning", warning) for warning in source.warnings),
    ]
    title = f"{file} ({', '.join(filter(None, [source.format, layout.chip]))})"
    return "\n".join([title, *(f"  {name:<13}{value}" for name, value in rows)])
