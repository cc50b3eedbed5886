"""`lodewave calibrate`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from lodewave.cli.calibrate_phase import PhaseOptions, calibrate_phases
from lodewave.cli.output import JsonFlag, PlotOption, UnusedSeedOption, for_each_file, print_json, print_text
from lodewave_core import InputError, PathLoss, fit_path_loss, from_plain, to_plain
from lodewave_core.text import TextFile

_MAX_CALIBRATION_BYTES = 65_536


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
    options = PhaseOptions(bearing or (), facing, spacing, antennas, carrier_hz, sender, at or ())
    if options == PhaseOptions():
        _calibrate_path_loss(files, out, as_json, plot)
    else:
        calibrate_phases(files, options, out, as_json, plot)


def _calibrate_path_loss(files: list[Path], out: Path | None, as_json: bool, plot: Path | None) -> None:
    if out and len(files) > 1:
        raise InputError("--out holds one fit, so give one table")
    if out and out.resolve() == files[0].resolve():
        raise InputError(f"--out {out} would overwrite the readings")

    def process(file: Path, plot_file: Path | None) -> None:
        readings = _readings(file)
        fit = fit_path_loss(readings)
        if as_json:
            print_json({"file": str(file), "readings": len(readings)} | to_plain(fit))
        else:
            print_text(
                f"{file} ({len(readings)} readings)\n"
                f"  At 1 m     {fit.reference_dbm:.1f} ± {fit.reference_sd_db:.1f} dBm\n"
                f"  Exponent   {fit.exponent:.2f} ± {fit.exponent_sd:.2f}\n"
                f"  Shadowing  {fit.shadowing_db:.1f} dB"
            )
        if out:
            out.write_text(json.dumps(to_plain(fit), indent=2) + "\n", encoding="utf-8")
        if plot_file:
            from lodewave.plots.walks import plot_calibration

            plot_calibration(plot_file, file.name, readings, fit)

    for_each_file(files, plot, process)


def _readings(file: Path) -> list[tuple[float, float]]:
    from lodewave.formats import read_calibration_readings

    try:
        return read_calibration_readings(file)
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


def load_calibration(file: Path) -> PathLoss:
    with file.open("rb") as stream:
        content = stream.read(_MAX_CALIBRATION_BYTES)
    try:
        return _path_loss(json.loads(content))
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"{file}: not a calibration as `lodewave calibrate --out` writes it: {error}"
        ) from error


def _path_loss(plain: object) -> PathLoss:
    if not isinstance(plain, dict) or not {"reference_dbm", "exponent"} <= plain.keys():
        raise InputError("it needs reference_dbm and exponent")
    for name in plain.keys() & to_plain(PathLoss()).keys():
        if not isinstance(plain[name], int | float):
            raise InputError(f"{name} must be a number, without quotes")
    return from_plain(PathLoss, plain)
