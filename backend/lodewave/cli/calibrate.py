"""`lodewave calibrate`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from lodewave.cli.output import JsonFlag, PlotOption, UnusedSeedOption, for_each_file, print_json, print_text
from lodewave_core import InputError, PathLoss, fit_path_loss, from_plain, to_plain

_MAX_CALIBRATION_BYTES = 65_536


def calibrate(
    files: Annotated[list[Path], typer.Argument(help="Tables with the columns distance_m and rssi_dbm.")],
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Save the fit, for `lodewave walk --calibration`.")
    ] = None,
    as_json: JsonFlag = False,
    plot: PlotOption = None,
    seed: UnusedSeedOption = 0,
) -> None:
    """Fit path loss to readings taken at known distances from an access point."""
    from lodewave.formats import read_calibration_readings

    if out and len(files) > 1:
        raise InputError("--out holds one fit, so give one table")
    if out and out.resolve() == files[0].resolve():
        raise InputError(f"--out {out} would overwrite the readings")

    def process(file: Path, plot_file: Path | None) -> None:
        readings = read_calibration_readings(file)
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
