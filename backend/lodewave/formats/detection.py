"""Tells a walk's format from its content and hands it to that format's reader."""

from pathlib import Path
from types import ModuleType

import numpy as np

from lodewave.formats import getsensordata, gnsslogger, ilc, period_table, phyphox, recording, sensor_logger
from lodewave.formats.bundle import open_files
from lodewave.formats.sensor_walk import walk_from_log
from lodewave.formats.walk_file import WalkFile
from lodewave_core.errors import InputError
from lodewave_core.tables import find_table
from lodewave_core.text import NotTextError, TextFile

_ONE_FILE_FORMATS = (recording, period_table, ilc, getsensordata, gnsslogger)
_EXPORT_FORMATS = (sensor_logger, phyphox)
_KNOWN = (
    "a recording (columns t_s, sensor, x, y, z), a period table (t_s, steps), an Indoor Location Competition "
    "trace, a GetSensorData or GnssLogger log, or a phyphox or Sensor Logger CSV export"
)


def read_walk(path: str | Path, *, bssid: str | None = None) -> WalkFile:
    """Read a file, folder or zip archive, or raise `InputError` with the reason it cannot be used.

    `bssid` picks the access point in place of the best-heard one; "connected" keeps every reading of a phone
    that roams.
    """
    name = str(path)
    # Absurd values overflow on their way to the checks that refuse them.
    with open_files(path) as files, np.errstate(all="ignore"):
        if len(files) != 1:
            files = [file for file in files if _is_text(file)]
        reader, file = _detect(name, files)
        if reader is period_table:
            return period_table.read(file, bssid)
        log = reader.read(name, files) if reader in _EXPORT_FORMATS else reader.read(file)
        warnings = [
            warning if member.name == name else f"{Path(member.name).name}: {warning}"
            for member in files
            for warning in member.warnings
        ]
        return walk_from_log(name, log, bssid, warnings)


def _is_text(file: TextFile) -> bool:
    try:
        return bool(file.head())
    except NotTextError:
        return False


def _detect(name: str, files: list[TextFile]) -> tuple[ModuleType, TextFile]:
    """The reader, and the first of the files that it recognises."""
    found = [(reader, file) for file in files if (reader := _reader_of(file))]
    if not found:
        raise _why_unknown(name, files)
    walks = {
        (reader, Path(file.name).parent if reader in _EXPORT_FORMATS else file.name) for reader, file in found
    }
    if len(walks) > 1:
        raise InputError(f"{name}: holds {len(walks)} walks; name each one's own file or folder")
    return found[0]


def _reader_of(file: TextFile) -> ModuleType | None:
    return next(
        (reader for reader in (*_ONE_FILE_FORMATS, *_EXPORT_FORMATS) if reader.recognises(file)), None
    )


def _why_unknown(name: str, files: list[TextFile]) -> InputError:
    if len(files) != 1:
        return InputError(f"{name}: holds no sensor data; expected {_KNOWN}")
    file = files[0]
    if not any(line.strip() for _, line in file.head()):
        return InputError("; ".join([f"{file.name}: is empty", *file.warnings]))
    if timed := find_table(file, lambda columns: "time_s" in columns):
        return InputError(
            f"{file.name}, line {timed.header_line}: no motion sensor data; a phyphox table needs x, y and z "
            "columns in m/s², rad/s or µT, and Lodewave's own tables call their time t_s"
        )
    table = find_table(
        file, lambda columns: len(columns) > 1 and bool({"t_s", "sensor", "steps"} & {*columns})
    )
    if table is None:
        return InputError(f"{file.name}: unknown format; expected {_KNOWN}")
    missing = "sensor (for a recording) or steps (for a period table)" if "t_s" in table.columns else "t_s"
    return InputError(f"{file.name}, line {table.header_line}: no column {missing}")
