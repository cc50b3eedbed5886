"""What kind of file this is, from a quick look at its start."""

from dataclasses import dataclass
from pathlib import Path

from lodewave.formats import getsensordata, gnsslogger, ilc, period_table, phyphox, recording, sensor_logger
from lodewave.formats.bundle import open_files
from lodewave.formats.captures.detection import detect
from lodewave.formats.captures.npz_archive import open_archive
from lodewave.formats.pilots import holds_samples
from lodewave.formats.scene import capture_names, is_scene
from lodewave.formats.toml_settings import read_toml
from lodewave_core import InputError
from lodewave_core.tables import find_table
from lodewave_core.text import NotTextError, TextFile

_WALK_READERS = (recording, period_table, ilc, getsensordata, gnsslogger, sensor_logger, phyphox)
_TABLES = (
    ("measurements", {"receiver", "x_m", "y_m"}),
    ("readings", {"distance_m", "rssi_dbm"}),
    ("route", {"distance_m", "magnitude"}),
    ("route", {"distance_m", "power_db"}),
    ("route", {"distance_m", "power_dbm"}),
)
_MEASURED = {"bearing_deg", "range_m", "rssi_dbm"}


@dataclass(frozen=True)
class Recognised:
    """`format` is a capture's or a walk's, a scene's measure, or `timed` for measurements with times.

    `names` are the captures that a scene needs.

    `kind` is `capture`, `pilots`, `scene`, `measurements`, `layout`, `readings`, `route`, `walk`,
    `path_loss`, `plan` or `unknown`. For an unknown one, `message` says why.
    """

    kind: str
    format: str | None = None
    names: tuple[str, ...] = ()
    message: str = ""


def recognise(path: Path) -> Recognised:
    """Only an analysis reads the whole file, so it may still refuse one that is recognised."""
    try:
        found = _binary(path) or _text(path) or _walk(path)
    except NotTextError:
        found = None
    except InputError as error:
        return Recognised("unknown", message=str(error).removeprefix(str(path)).lstrip(":, "))
    return found or Recognised("unknown", message="is no capture, scene, table or walk in a known format")


def _binary(path: Path) -> Recognised | None:
    file = TextFile.at(path)
    if not file.stored_bytes:
        raise InputError("is empty")
    if holds_samples(path):
        return Recognised("pilots", "npy")
    try:
        name, _ = detect(file)
    except InputError:
        return None
    if name == "npz" and not _holds_csi(path):
        return _walk(path)
    return Recognised("capture", name)


def _holds_csi(path: Path) -> bool:
    try:
        with path.open("rb") as stream, open_archive(stream) as archive:
            return "csi.npy" in archive.namelist()
    except (InputError, OSError):
        return False


def _text(path: Path) -> Recognised | None:
    file = TextFile.at(path)
    # By bytes, since JSON is often one line far longer than a table's limit. Zeros are UTF-16's.
    start = next(file.blocks(), b"")[:65_536].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    if start.startswith(b"{") and b'"reference_dbm"' in start:
        return Recognised("path_loss")
    if start.startswith((b"{", b"[")) and b'"geometry"' in start.lower():
        return Recognised("plan")
    if is_scene(path):
        measure = (read_toml(file).text("measure") or "").lower()[:20]
        return Recognised("scene", measure or None, tuple(capture_names(path)))
    for kind, needed in _TABLES:
        if table := find_table(file, needed.issubset):
            is_layout = kind == "measurements" and _MEASURED.isdisjoint(table.columns)
            if is_layout:
                return Recognised("layout")
            is_timed = kind == "measurements" and "t_s" in table.columns and "fix" not in table.columns
            return Recognised(kind, "timed" if is_timed else None)
    return None


def _walk(path: Path) -> Recognised | None:
    with open_files(path) as files:
        for file in files:
            try:
                if reader := next((one for one in _WALK_READERS if one.recognises(file)), None):
                    return Recognised("walk", reader.__name__.rpartition(".")[2])
            except NotTextError:
                continue
    return None
