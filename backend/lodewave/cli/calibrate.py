"""`lodewave calibrate`."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lodewave.cli.analysing import Terminal, printing, show
from lodewave.cli.calibrate_phase import show_phases
from lodewave.cli.output import JsonFlag, PlotOption, UnusedSeedOption
from lodewave_core import InputError, to_plain

if TYPE_CHECKING:
    from lodewave.analyses.calibrate import PathLossFit
    from lodewave.analyses.outcomes import Outcome


def _phase(metavar: str, text: str) -> object:
    return typer.Option(metavar=metavar, help=text, rich_help_panel="Phase offsets of an array")


def calibrate(
    files: Annotated[
        list[Path],
        typer.Argument(
            help="Tables of distance_m and rssi_dbm; captures, with --bearing; or scenes, with --at."
        ),
    ],
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="Save the fit, for `lodewave walk --calibration`, or the offsets, as TOML."
        ),
    ] = None,
    as_json: JsonFlag = False,
    plot: PlotOption = None,
    seed: UnusedSeedOption = 0,
    bearing: Annotated[
        list[float] | None,
        _phase("DEG", "The sender's compass bearing from the array: once, or once per file."),
    ] = None,
    facing: Annotated[
        float | None,
        _phase("DEG", "The broadside's bearing. Without it, --bearing counts from the broadside."),
    ] = None,
    spacing: Annotated[float | None, _phase("METRES", "Between neighbouring antennas.")] = None,
    antennas: Annotated[
        str | None, _phase("0,1,3", "The card's numbers, left to right as the array looks. By default all.")
    ] = None,
    carrier_hz: Annotated[float | None, _phase("HZ", "For captures that name no carrier.")] = None,
    sender: Annotated[str | None, _phase("MAC", "Whose packets to use. By default the busiest's.")] = None,
    at: Annotated[
        list[str] | None, _phase("X,Y", "The sender's place in a scene: once, or once per file.")
    ] = None,
) -> None:
    """Fit path loss to readings at known distances, or an array's phase offsets to a known bearing."""
    from lodewave.analyses.calibrate import Options

    options = Options(tuple(bearing or ()), facing, spacing, antennas, carrier_hz, sender, tuple(at or ()))
    if options.for_phases:
        show_phases(files, options, out, as_json, plot)
    else:
        _calibrate_path_loss(files, out, as_json, plot)


def _calibrate_path_loss(files: list[Path], out: Path | None, as_json: bool, plot: Path | None) -> None:
    from lodewave.analyses.calibrate import fit_path_losses

    if out and len(files) > 1:
        raise InputError("--out holds one fit, so give one table")
    if out and out.resolve() == files[0].resolve():
        raise InputError(f"--out {out} would overwrite the readings")

    def report(outcome: "Outcome[PathLossFit]") -> None:
        printing(as_json, _summary)(outcome)
        if out:
            out.write_text(json.dumps(to_plain(outcome.found.fit), indent=2) + "\n", encoding="utf-8")

    show(fit_path_losses(files, Terminal()), report, plot, len(files))


def _summary(file: Path, found: "PathLossFit") -> str:
    fit = found.fit
    return (
        f"{file} ({found.readings} readings)\n"
        f"  At 1 m     {fit.reference_dbm:.1f} ± {fit.reference_sd_db:.1f} dBm\n"
        f"  Exponent   {fit.exponent:.2f} ± {fit.exponent_sd:.2f}\n"
        f"  Shadowing  {fit.shadowing_db:.1f} dB"
    )
