"""The part of `lodewave calibrate` that shows an array's phase offsets."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from lodewave.cli.analysing import Terminal, show
from lodewave.cli.output import print_json, print_text
from lodewave_core import InputError

if TYPE_CHECKING:
    from lodewave.analyses.outcomes import Outcome
    from lodewave.analyses.phases import ArrayOffsets, Calibrated, PhaseOptions

_HEADING = "# Phase offsets from `lodewave calibrate`. Copy them into a scene."


def show_phases(
    files: Sequence[Path], options: "PhaseOptions", out: Path | None, as_json: bool, plot: Path | None
) -> None:
    from lodewave.analyses.phases import calibrate_phases

    outcomes = calibrate_phases(files, options, Terminal())
    if out and out.exists() and not _is_our_own(out):
        raise InputError(f"--out {out} exists and holds something else; choose another name")

    def report(outcome: "Outcome[ArrayOffsets]") -> None:
        for array, plain in zip(outcome.found.arrays, outcome.results, strict=True):
            if as_json:
                print_json(plain)
            else:
                _print_summary(outcome.file, array)
        if out:
            if outcome.found.tables is None:
                raise InputError(f"no offsets were found, so {out} was not written")
            out.write_text("\n".join([_HEADING, *outcome.found.tables]), encoding="utf-8")

    show(outcomes, report, plot, len(files))


def _print_summary(file: Path, array: "Calibrated") -> None:
    result = array.result
    lines = [f"{file}{f', {array.name}' if array.name else ''}: {result.status.replace('_', ' ')}"]
    lines += filter(None, [result.message])
    if result.phase_offsets_rad:
        pairs = zip(result.phase_offsets_rad[1:], result.sd_rad[1:], strict=True)
        lines.append(f"Offsets  0, {', '.join(f'{offset:.2f} ± {sd:.2f}' for offset, sd in pairs)} rad")
        source = f", from the {array.files} files so far" if array.files > 1 else ""
        lines.append(f"For the scene's [[receiver]]{source}:")
        lines += [f"  {line}" for line in array.toml.splitlines()]
    print_text("\n  ".join(lines))
    for warning in result.warnings:
        print_text(f"warning: {warning}", stderr=True)


def _is_our_own(out: Path) -> bool:
    """The obvious mistake is to name the scene that the offsets are meant for."""
    with out.open("rb") as stream:
        content = stream.read(1 << 20)
    return not content or (content.startswith(_HEADING.encode()) and b"capture" not in content)
