"""What a capture holds."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from lodewave.analyses.options import SENDER, STREAM, BaseOptions, option, require_stream
from lodewave.analyses.outcomes import Context, Outcome, Outcomes, each_file
from lodewave.formats.captures import CaptureFile, open_capture


@dataclass(frozen=True)
class Options(BaseOptions):
    sender: str | None = option(None, *SENDER)
    stream: int = option(0, STREAM)

    def check(self, files: int) -> None:
        require_stream(self.stream)


def run(files: Sequence[Path], options: Options, context: Context) -> Outcomes[CaptureFile]:
    options.check(len(files))

    def analyse(file: Path) -> Outcome[CaptureFile]:
        with context.stage(f"Reading {file}"):
            source = open_capture(file, sender=options.sender, stream=options.stream)

        def draw(picture: Path) -> None:
            from lodewave.plots.captures import plot_capture

            plot_capture(picture, file.name, source)

        return Outcome(file, source, [{"file": str(file)} | capture_facts(source, options.stream)], (), draw)

    return each_file(files, context, analyse)


def capture_facts(source: CaptureFile, stream: int) -> dict[str, object]:
    packets, antennas, subcarriers = source.shape
    return {
        "format": source.format,
        "chip": source.layout.chip,
        "packets": packets,
        "antennas": antennas,
        "subcarriers": subcarriers,
        "antenna_numbers": source.layout.antennas,
        "streams": source.streams,
        "stream": stream,
        "sender": source.sender,
        "senders": [{"sender": sender, "packets": count} for sender, count in source.senders.items()],
        "carrier_hz": source.layout.carrier_hz,
        "bandwidth_mhz": source.layout.bandwidth_mhz,
        "duration_s": round(source.duration_s, 6),
        "has_phase": source.layout.has_phase,
        "time_reference": source.layout.time_reference,
        "warnings": source.warnings,
    }
