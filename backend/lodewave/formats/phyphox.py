"""phyphox exports: one table per sensor. Columns are known by their units, so any language will do."""

import re
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from lodewave.formats.bundle import stem_of
from lodewave.formats.plausibility import has_gravity
from lodewave.formats.sensor_log import Rows, SensorLog, read_columns, with_gravity_added
from lodewave_core.errors import InputError
from lodewave_core.samples import Sensor
from lodewave_core.tables import find_table
from lodewave_core.text import TextFile

# As `column_name` spells them. A legacy code page can turn the micro sign into anything.
_UNITS: dict[Sensor, str] = {
    "accel": r"m_s_?\w?2|\u043c_\u0441_?2|g",
    "gyro": r"rad_s|\u0440\u0430\u0434_\u0441",
    "mag": r"[^\W_]{0,2}t|\u043c\u043a\u0442\u043b",
}
_AXIS_COLUMNS = {sensor: re.compile(rf"(.*)([xyz])((?:_.+?)?)_(?:{unit})") for sensor, unit in _UNITS.items()}
_TIME_COLUMN = re.compile(r".+(?<!_m)(?<!_rad)(?<!_\u0440\u0430\u0434)_[s\u0441\u79d2]")
_GRAVITY_ALONE = re.compile(r"gravit|gravedad|gravidade|schwerkraft|zwaartekracht")
_MAX_SERIES = 12
_PAUSE_COLUMNS = ("event", "experiment_time", "system_time")


def recognises(file: TextFile) -> bool:
    return find_table(file, _is_header) is not None


def read(name: str, files: list[TextFile]) -> SensorLog:
    found: defaultdict[Sensor, list[Rows]] = defaultdict(list)
    gravity: list[Rows] = []
    for file in files:
        if (table := find_table(file, _is_header)) is None:
            continue
        for sensor, columns in _sensor_columns(table.columns):
            if len(gravity) + sum(map(len, found.values())) >= _MAX_SERIES:
                raise InputError(f"{name}: holds more than {_MAX_SERIES} sensor tables; name one export")
            if len(rows := read_columns(table, *columns)):
                named_gravity = _GRAVITY_ALONE.match(columns[1]) or _GRAVITY_ALONE.match(stem_of(file))
                (gravity if sensor == "accel" and named_gravity else found[sensor]).append(rows)
    motion = {sensor: candidates[0] for sensor, candidates in found.items() if candidates}
    if "accel" in motion:
        motion["accel"] = _total_acceleration(name, found["accel"], gravity)
    log = SensorLog("phyphox", motion, clock_zero_unix_s=None)
    _apply_system_time(log, files)
    return log


def _is_header(columns: Sequence[str]) -> bool:
    return bool(_sensor_columns(columns))


def _sensor_columns(columns: Sequence[str]) -> list[tuple[Sensor, tuple[str, ...]]]:
    """Each sensor in a header, with its time, x, y and z columns."""
    columns = [column for column in columns if len(column) < 100]
    times = [column for column in columns if _TIME_COLUMN.fullmatch(column)]
    if not times:
        return []
    groups: defaultdict[tuple[Sensor, str, str], dict[str, str]] = defaultdict(dict)
    for column in columns:
        for sensor, pattern in _AXIS_COLUMNS.items():
            if found := pattern.fullmatch(column):
                groups[sensor, found[1], found[3]][found[2]] = column
    sensors: list[tuple[Sensor, tuple[str, ...]]] = []
    for (sensor, _, _), axes in groups.items():
        if len(axes) == 3:
            before = [time for time in times if columns.index(time) < columns.index(axes["x"])]
            sensors.append((sensor, (before[-1] if before else times[0], axes["x"], axes["y"], axes["z"])))
    return sensors


def _total_acceleration(name: str, candidates: list[Rows], gravity: list[Rows]) -> Rows:
    """Tables with and without gravity can have the very same header."""
    totals = [rows for rows in candidates if has_gravity(rows)]
    # The gravity sensor under a name not known here: its size never changes.
    moving = [rows for rows in totals if np.linalg.norm(rows[:, 1:], axis=1).std() > 0.005]
    if len(moving) > 1:
        raise InputError(f"{name}: holds {len(moving)} accelerometer tables; name one export")
    if totals:
        return (moving or totals)[0]
    return with_gravity_added(candidates[0], gravity[0]) if gravity else candidates[0]


def _apply_system_time(log: SensorLog, files: list[TextFile]) -> None:
    """Experiment time stands still during a pause; `meta/time.csv` says when it ran."""
    for file in files:
        if (table := find_table(file, lambda columns: {*_PAUSE_COLUMNS} <= {*columns})) is None:
            continue
        starts = [
            (row.number("experiment_time"), row.number("system_time"))
            for row in table.rows(*_PAUSE_COLUMNS)
            if row.text("event").upper() == "START"
        ]
        if not starts:
            continue
        experiment_s, system_s = np.array(sorted(starts)).T
        zeros_unix_s = system_s - experiment_s
        log.clock_zero_unix_s = float(zeros_unix_s[0])
        for rows in log.motion.values():
            run = np.searchsorted(experiment_s[1:], rows[:, 0], side="right")
            rows[:, 0] += zeros_unix_s[run] - zeros_unix_s[0]
        return
