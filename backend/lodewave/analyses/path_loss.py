"""Path loss, as `lodewave calibrate --out` saves it."""

import json
from pathlib import Path

from lodewave_core import InputError, PathLoss, from_plain, to_plain

_MAX_CALIBRATION_BYTES = 65_536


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
