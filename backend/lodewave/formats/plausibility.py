"""Whether sensor rows can be a walk in Android's units, and what the user should know if so."""

import numpy as np

from lodewave.formats.sensor_log import Rows
from lodewave_core.errors import InputError
from lodewave_core.periods import SILENCE_S
from lodewave_core.samples import Sensor

_NAMES: dict[Sensor, str] = {"accel": "accelerometer", "gyro": "gyroscope", "mag": "magnetometer"}
_BEYOND_ANY_SENSOR: dict[Sensor, float] = {"accel": 1_000.0, "gyro": 100.0, "mag": 10_000.0}
_LOWEST_RATE_HZ = 10.0
_LONGEST_INTERVAL_S, _SHORTEST_INTERVAL_S = 1.5, 0.0005
_STRONGEST_EARTH_FIELD_UT = 100.0


def checked_motion(name: str, motion: dict[Sensor, Rows]) -> tuple[dict[Sensor, Rows], list[str]]:
    """Each usable sensor's rows in time order, and warnings. `motion` has accelerometer rows."""
    _check_clock_runs_forward(name, motion["accel"][:, 0])
    motion = {sensor: rows[np.argsort(rows[:, 0], kind="stable")] for sensor, rows in motion.items()}
    warnings = _timing_warnings(name, motion["accel"][:, 0])
    _check_acceleration(name, motion["accel"])
    for sensor, rows in list(motion.items()):
        if rows[-1, 0] < motion["accel"][0, 0] - SILENCE_S or rows[0, 0] > motion["accel"][-1, 0] + SILENCE_S:
            warnings.append(f"the {_NAMES[sensor]} was left out: its times lie outside the accelerometer's")
            del motion[sensor]
    if "gyro" in motion and np.quantile(_sizes(motion["gyro"]), 0.95, method="lower") > 15:
        raise InputError(
            f"{name}: the gyroscope turns faster than a walker can; it must be in rad/s, not °/s"
        )
    if "mag" in motion and not motion["mag"][:, 1:].any():
        del motion["mag"]
    if "mag" in motion:
        warnings += _field_warnings(name, motion["mag"])
    for sensor, rows in motion.items():
        possible = _sizes(rows) < _BEYOND_ANY_SENSOR[sensor]
        if not possible.any():
            raise InputError(f"{name}: every {_NAMES[sensor]} value is beyond any sensor's range")
        if not possible.all():
            warnings.append(f"skipped {_NAMES[sensor]} rows beyond any sensor's range: {(~possible).sum()}")
            motion[sensor] = rows[possible]
    return motion, warnings + _missing_sensor_warnings(motion) + _early_end_warnings(motion)


def has_gravity(accel: Rows) -> bool:
    """Whether rows in m/s² are total acceleration."""
    return 8.5 < float(np.median(_sizes(accel))) < 11.5 or 6 < _steady_size(accel) < 20


def _sizes(rows: Rows) -> Rows:
    sizes: Rows = np.hypot(np.hypot(rows[:, 1], rows[:, 2]), rows[:, 3])
    return sizes


def _steady_size(rows: Rows) -> float:
    """The typical size of what is left when the rhythm of walking is averaged out."""
    block = min(len(rows), 50)
    means = rows[: len(rows) // block * block].reshape(-1, block, 4).mean(axis=1)
    return float(np.median(_sizes(means)))


def _check_acceleration(name: str, accel: Rows) -> None:
    if has_gravity(accel):
        return
    size, steady = float(np.median(_sizes(accel))), _steady_size(accel)
    if 0.85 < size < 1.2 and steady > 0.8 * size:
        raise InputError(f"{name}: the acceleration is in g (typically {size:.2f}); it must be in m/s²")
    if steady <= 6:
        raise InputError(
            f"{name}: the acceleration has no gravity in it (typically {size:.2f} m/s², not 9.8), so down "
            "cannot be told. Record 'Acceleration with g' in phyphox, or Gravity as well in Sensor Logger"
        )
    raise InputError(f"{name}: the acceleration is typically {size:.4g}, not 9.8; it must be in m/s²")


def _field_warnings(name: str, mag: Rows) -> list[str]:
    size = float(np.median(_sizes(mag)))
    if not 2 < size < 5_000:
        raise InputError(
            f"{name}: the magnetic field is typically {size:.4g}, not 25 to 65; it must be in µT"
        )
    if size > _STRONGEST_EARTH_FIELD_UT:
        return [
            f"the magnetic field is typically {size:.0f} µT, far above the Earth's: the magnetometer is "
            "uncalibrated or near a magnet, and headings may be wrong"
        ]
    return []


def _check_clock_runs_forward(name: str, t_s: Rows) -> None:
    """Sorting would shuffle two recordings into one. Rows that are merely out of order pass."""
    late = t_s < np.maximum.accumulate(t_s) - SILENCE_S
    if late.sum() > 20 and np.mean(np.diff(t_s) >= 0) > 0.9:
        at = int(late.argmax())
        raise InputError(
            f"{name}: time goes back from {t_s[at - 1]:.13g} to {t_s[at]:.13g} s at accelerometer sample "
            f"{at + 1}; if these are several recordings, give each its own file"
        )


def _timing_warnings(name: str, t_s: Rows) -> list[str]:
    intervals_s = np.diff(t_s)
    if not len(intervals_s):
        return ["a single accelerometer sample is too short to hold a step"]
    if np.mean(intervals_s == 0) > 0.6:
        raise InputError(
            f"{name}: most accelerometer samples share their time with another; times must be in seconds, "
            "with their decimals (a spreadsheet may have rounded them)"
        )
    typical_s = float(np.median(intervals_s[intervals_s > 0]))
    # Samples that arrive in bursts have tiny intervals too, but not on average.
    if typical_s > _LONGEST_INTERVAL_S or intervals_s.mean() < _SHORTEST_INTERVAL_S:
        raise InputError(
            f"{name}: accelerometer samples are typically {typical_s:.3g} apart, so the times are evidently "
            "not in seconds (at 50 Hz they are 0.02 apart)"
        )
    warnings = []
    if typical_s > 1.05 / _LOWEST_RATE_HZ:
        warnings.append(
            f"the sampling rate of {1 / typical_s:.2g} Hz is too low to count steps; use 20 Hz or more"
        )
    gaps_s = intervals_s[intervals_s > SILENCE_S]
    if len(gaps_s):
        warnings.append(
            f"the accelerometer has {len(gaps_s)} gap{'s' * (len(gaps_s) > 1)}, the longest "
            f"{gaps_s.max():.1f} s from t = {t_s[intervals_s.argmax()] - t_s[0]:.1f} s; steps there are lost"
        )
    return warnings


def _early_end_warnings(motion: dict[Sensor, Rows]) -> list[str]:
    start_s, end_s = min(rows[0, 0] for rows in motion.values()), max(rows[-1, 0] for rows in motion.values())
    return [
        f"the {_NAMES[sensor]} stops at t = {rows[-1, 0] - start_s:.0f} s of {end_s - start_s:.0f}"
        + ("; the walk is taken to end there" if sensor == "accel" else "")
        for sensor, rows in motion.items()
        if rows[-1, 0] < end_s - SILENCE_S
    ]


def _missing_sensor_warnings(motion: dict[Sensor, Rows]) -> list[str]:
    if "mag" in motion:
        return []
    if "gyro" in motion:
        return ["no magnetometer: north is unknown, and directions count from the way first faced"]
    return ["accelerometer alone: there is a step count but no track"]
