"""An office with people in it, as its phones and receivers would sense them. Times count from 0."""

import math
import random
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from lodewave.inputs import Capture, Start
from lodewave.inputs.site import AccessPoint, ReceiverSettings, SiteSettings, Transmitter
from lodewave.simulation.rooms import Journey, Room, room_scene
from lodewave_core.angles import bearing_deg, turn_deg
from lodewave_core.samples import Sample, WifiSample
from lodewave_core.synthetic import SimulatedWalker, Space

Place = tuple[float, float]

NORTH_DEG = 12.0
_ZONES_M = {
    "Lab": (0, 0, 7, 7),
    "Open office": (7, 0, 24, 7),
    "Reception": (0, 9, 8, 14),
    "Kitchen": (8, 9, 15, 14),
    "Meeting room": (15, 9, 24, 14),
}
_WALLS_M = (
    [(7, 0), (7, 7), (6, 7)],
    [(0, 7), (4.5, 7)],
    [(7, 7), (9, 7)],
    [(11, 7), (20, 7)],
    [(22, 7), (24, 7)],
    [(0, 9), (3, 9)],
    [(5, 9), (10.5, 9)],
    [(12.5, 9), (18, 9)],
    [(20, 9), (24, 9)],
    [(8, 9), (8, 14)],
    [(15, 9), (15, 14)],
)
_DESKS_M = ((12, 3.2, 19, 4.4), (18, 12, 22, 13))
ACCESS_POINTS = (
    AccessPoint("West AP", 6.0, 8.0, 1.2, ("02:00:00:00:52:01",)),
    AccessPoint("East AP", 18.0, 8.0, 1.2, ("02:00:00:00:52:02",)),
)
ARRAYS = (
    ReceiverSettings("Reception array", 0.4, 13.6),
    ReceiverSettings("Office array", 13.0, 0.4),
    ReceiverSettings("Meeting array", 23.6, 13.6),
    ReceiverSettings("Array behind a cabinet", 23.6, 0.4),
)
_BLOCKED, _REFLECTED_BY_DEG, ARRAY_SD_DEG = ARRAYS[-1].name, 38.0, 4.0
ROUNDS_M: dict[str, list[Place]] = {
    "Simulated phone A": [
        (4, 12),
        (4, 8),
        (11.5, 8),
        (11.5, 12),
        (11.5, 8),
        (19, 8),
        (19, 11),
        (19, 8),
        (4, 8),
    ],
    "Simulated phone B": [(10, 2), (21, 2), (21, 8), (11.5, 8), (11.5, 11), (11.5, 8), (10, 8)],
}

_LAB, _LAB_CORNER_M = Room(side_m=6.0, snr_db=25.0), 0.5
_LAB_ROUND_M: list[Place] = [(4.5, 4.5), (1.5, 4.5), (1.5, 2.0), (4.5, 1.5), (4.5, 4.5)]
_LAB_ROUND_S = 22.0
_GLANCE_S, _ARRIVED_M, _STAY_S = 0.1, 0.5, 12.0


def _box(low_x: float, low_y: float, high_x: float, high_y: float) -> dict[str, Any]:
    corners = [[low_x, low_y], [high_x, low_y], [high_x, high_y], [low_x, high_y], [low_x, low_y]]
    return {"type": "Polygon", "coordinates": [corners]}


def office_settings() -> SiteSettings:
    shapes = [({"kind": "floor"}, _box(0, 0, 24, 14))]
    shapes += [({"kind": "zone", "name": name}, _box(*corners)) for name, corners in _ZONES_M.items()]
    shapes += [({"kind": "obstacle"}, _box(*corners)) for corners in _DESKS_M]
    shapes += [
        ({"kind": "obstacle"}, {"type": "LineString", "coordinates": list(map(list, wall))})
        for wall in _WALLS_M
    ]
    features = [
        {"type": "Feature", "properties": properties, "geometry": shape} for properties, shape in shapes
    ]
    return SiteSettings(
        "Simulated office",
        NORTH_DEG,
        {"type": "FeatureCollection", "features": features},
        access_points=ACCESS_POINTS,
        transmitter=Transmitter(_LAB_CORNER_M, _LAB_CORNER_M),
        entrance=Start(_LAB_ROUND_M[0][0] + _LAB_CORNER_M, _LAB_ROUND_M[0][1] + _LAB_CORNER_M, 1.5),
    )


def heard_bearing_deg(array: ReceiverSettings, place_m: Place, chance: random.Random) -> float:
    true_deg = bearing_deg(place_m[0] - array.x_m, place_m[1] - array.y_m)
    return chance.gauss(true_deg + _REFLECTED_BY_DEG * (array.name == _BLOCKED), ARRAY_SD_DEG) % 360


class Employee:
    """Goes round and round, stays a while in each room, and carries a phone that roams to the nearer AP."""

    def __init__(self, round_m: list[Place], seed: int) -> None:
        self._walker = SimulatedWalker(Space(compass_bias_deg=NORTH_DEG), seed)
        self._walker.x_m, self._walker.y_m = round_m[0]
        self._round_m, self.waypoints_passed, self._sets_off_s = round_m, 0, 3.0

    @property
    def place_m(self) -> Place:
        return self._walker.x_m, self._walker.y_m

    @property
    def rounds(self) -> int:
        return self.waypoints_passed // len(self._round_m)

    def advance(self, until_s: float) -> list[Sample]:
        walker = self._walker
        samples: list[Sample] = []
        while walker.t_s < until_s - 1e-6:
            nearest = min(ACCESS_POINTS, key=lambda one: math.dist((one.x_m, one.y_m), self.place_m))
            walker.space = replace(walker.space, ap_x_m=nearest.x_m, ap_y_m=nearest.y_m)
            self._steer()
            for sample in walker.advance(_GLANCE_S):
                samples.append(
                    sample._replace(bssid=nearest.bssids[0]) if isinstance(sample, WifiSample) else sample
                )
        return samples

    def _steer(self) -> None:
        walker, (x_m, y_m) = self._walker, self._round_m[(self.waypoints_passed + 1) % len(self._round_m)]
        if math.dist((x_m, y_m), self.place_m) < _ARRIVED_M:
            self.waypoints_passed += 1
            in_a_room = not 7 < y_m < 9
            self._sets_off_s = walker.t_s + _STAY_S * in_a_room
            return
        walker.target_heading_deg = bearing_deg(x_m - walker.x_m, y_m - walker.y_m)
        facing = abs(turn_deg(walker.heading_deg, walker.target_heading_deg)) < 30
        walker.walking = facing and walker.t_s >= self._sets_off_s


@dataclass(frozen=True)
class LabRound:
    """Someone with no device paces the lab and rests. The captures of one round repeat."""

    captures: dict[ReceiverSettings, Capture]
    journey: Journey

    @classmethod
    def simulated(cls, seed: int) -> "LabRound":
        journey = Journey.along(_LAB_ROUND_M, 0.8).pausing(0, 2.0)
        journey = journey.pausing(journey.t_s[-1], _LAB_ROUND_S - journey.t_s[-1])
        captures = {
            ReceiverSettings(
                f"Lab {one.name}", one.x_m + _LAB_CORNER_M, one.y_m + _LAB_CORNER_M, measure="passive"
            ): one.capture
            for one in room_scene(_LAB, journey, seed).receivers
        }
        return cls(captures, Journey(journey.t_s, journey.places_m + _LAB_CORNER_M))

    def place_m(self, t_s: float) -> Place:
        x_m, y_m = self.journey.at(np.array([t_s % _LAB_ROUND_S]))[0]
        return x_m, y_m

    def heard(self, receiver: ReceiverSettings, first_s: float, last_s: float, clock_s: float) -> Capture:
        """The packets of a span, on a clock that read `clock_s` at time 0."""
        capture = self.captures[receiver]
        numbers = np.arange(math.ceil(first_s * _LAB.packet_rate_hz), math.ceil(last_s * _LAB.packet_rate_hz))
        return replace(
            capture,
            csi=capture.csi.take(numbers, 0, mode="wrap"),
            t_s=clock_s + numbers / _LAB.packet_rate_hz,
        )
