"""A target that walks among fixed stations. A truth is [time, (t_s, x_m, y_m)]."""

import math
from collections.abc import Collection, Sequence

import numpy as np
from numpy.typing import NDArray

from lodewave.inputs import Capture, Observation, Receiver, Scene
from lodewave.inputs.ofdm import SUBCARRIER_HZ
from lodewave.simulation.channels import CARRIER_HZ, echoing_paths, multipath_csi
from lodewave_core.angles import bearing_deg

Truth = NDArray[np.float64]
Places = Sequence[tuple[float, float]]

PAPER_STATIONS_M = ((0.0, 0.0), (50.0, 0.0), (50.0, 100.0), (50.0, 50.0), (0.0, 100.0))
PAPER_CORNERS_M = ((10.0, 10.0), (35.0, 25.0), (15.0, 50.0), (35.0, 70.0), (20.0, 85.0))
"""The paper does not list its route, which turns as abruptly."""
OFFICE_STATIONS_M = ((0.0, 0.0), (12.0, -1.0), (24.0, 0.0), (24.0, 14.0), (11.0, 15.0), (0.0, 14.0))
OFFICE_CORNERS_M = ((3.0, 3.0), (20.0, 3.0), (20.0, 11.0), (12.0, 11.0), (12.0, 6.0), (4.0, 11.0))
_PACKET_INTERVAL_S = 0.001


def walked(corners_m: Places, speed_mps: float = 1.0, interval_s: float = 1.0) -> Truth:
    corners = np.array(corners_m)
    reached_s = np.append(0, np.hypot(*np.diff(corners, axis=0).T).cumsum()) / speed_mps
    t_s = np.arange(0, reached_s[-1], interval_s)
    return np.column_stack([t_s, *(np.interp(t_s, reached_s, axis) for axis in corners.T)])


def toa_scene(
    truth: Truth,
    stations_m: Places,
    rng: np.random.Generator,
    *,
    late_ns: tuple[float, float] = (1, 10),
    packets: int = 10,
    snr_db: float = 25.0,
) -> Scene:
    """At each time, every station hears a burst of packets over a direct path and two new echoes."""
    t_s = (truth[:, :1] + _PACKET_INTERVAL_S * np.arange(packets)).ravel()
    receivers = []
    for number, station_m in enumerate(stations_m, 1):
        paths = [
            echoing_paths(math.dist(station_m, place_m), rng, late_ns=late_ns) for place_m in truth[:, 1:]
        ]
        csi = np.concatenate([multipath_csi(*each, rng, packets=packets, snr_db=snr_db) for each in paths])
        receivers.append(
            Receiver(f"station{number}", *station_m, Capture(csi, t_s, SUBCARRIER_HZ, CARRIER_HZ, True))
        )
    return Scene("toa", tuple(receivers), CARRIER_HZ)


def measured(
    truth: Truth,
    stations_m: Places,
    rng: np.random.Generator,
    *,
    kinds: Collection[str] = ("range", "bearing", "rssi"),
    range_sd_m: float = 0.5,
    sd_deg: float = 4.0,
    offset_sd_m: float = 0.4,
    blocked: float = 0.1,
) -> list[Observation]:
    """The stations take turns, one at each time, and state no deviations.

    Each has its own range offset and gain. A `blocked` share of ranges reads long, and of bearings anywhere.
    """
    offsets_m, gains_db = rng.normal(0, [[offset_sd_m], [2.0]], (2, len(stations_m))).tolist()
    observations = []
    for turn, (t_s, x_m, y_m) in enumerate(truth.tolist()):
        at = turn % len(stations_m)
        east_m, north_m = x_m - stations_m[at][0], y_m - stations_m[at][1]
        distance_m, echo = math.hypot(east_m, north_m), rng.random() < blocked
        range_m = distance_m + offsets_m[at] + rng.normal(0, range_sd_m) + echo * rng.exponential(5)
        heard_deg = bearing_deg(east_m, north_m) + rng.normal(0, sd_deg) + echo * rng.uniform(0, 360)
        rssi_dbm = -40 - 26 * math.log10(max(distance_m, 0.5)) + gains_db[at] + rng.normal(0, 4)
        observations.append(
            Observation(
                f"station{at + 1}",
                *stations_m[at],
                t_s=t_s,
                range_m=range_m if "range" in kinds else None,
                bearing_deg=heard_deg % 360 if "bearing" in kinds else None,
                rssi_dbm=round(rssi_dbm) if "rssi" in kinds else None,
            )
        )
    return observations


def example_toa_scene(seed: int) -> tuple[Scene, Truth]:
    """The paper's five stations and walk, for `lodewave track`."""
    truth = walked(PAPER_CORNERS_M)
    return toa_scene(truth, PAPER_STATIONS_M, np.random.default_rng(seed)), truth


def example_timed_measurements(seed: int) -> tuple[list[Observation], Truth]:
    """Ranges, bearings and signal strengths of a walk round an office, for `lodewave track`."""
    truth = walked(OFFICE_CORNERS_M, interval_s=0.1)
    return measured(truth, OFFICE_STATIONS_M, np.random.default_rng(seed)), truth
