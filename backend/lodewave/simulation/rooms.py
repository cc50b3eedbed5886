"""A target that moves through a room, as receivers hear it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lodewave.inputs import Area, Capture, Receiver, Scene, Start
from lodewave.inputs.limits import LIGHT_MPS
from lodewave.inputs.scene import Measure

Floats = NDArray[np.float64]


def _arc(
    x_m: float, y_m: float, radius_m: float, from_deg: float, to_deg: float
) -> list[tuple[float, float]]:
    angles = np.radians(np.linspace(from_deg, to_deg, 25))
    return list(zip(x_m + radius_m * np.cos(angles), y_m + radius_m * np.sin(angles), strict=True))


ROUTES_M: dict[str, list[tuple[float, float]]] = {
    "L": [(6, 6), (2, 6), (2, 2)],
    "U": [(2, 6), (2, 2), (6, 2), (6, 6)],
    "I": [(4, 6.5), (4, 1.5)],
    "P": [(3, 1.5), (3, 6.5), *_arc(4, 5.25, 1.25, 90, -90), (3, 4)],
    "S": [(5.5, 6.5), *_arc(4, 5.25, 1.25, 90, 270), *_arc(4, 2.75, 1.25, 90, -90), (2.5, 1.5)],
    "N": [(2.5, 2), (2.5, 6), (5.5, 2), (5.5, 6)],
}
"""The shapes of Karanam et al., in their 8 m room."""


@dataclass(frozen=True)
class Room:
    """A square with a fixed transmitter in one corner and receivers in the others.

    Each receiver hears the direct path, some still echoes, the target's path, and that path again by way of
    each wall, `wall_echo` times as strong. Noise is `snr_db` below the direct path.
    """

    measure: Measure = "passive"
    side_m: float = 8.0
    carrier_hz: float = 5.24e9
    packet_rate_hz: float = 200.0
    antennas: int = 1
    subcarriers: int = 30
    snr_db: float = 20.0
    wall_echo: float = 0.15
    lost_share: float = 0.0
    with_phase: bool = False


@dataclass(frozen=True, eq=False)
class Journey:
    """The target is at `places_m[k]` at `t_s[k]`, and goes straight between them."""

    t_s: Floats
    places_m: Floats

    @classmethod
    def along(cls, route_m: list[tuple[float, float]], speed_mps: float) -> "Journey":
        places_m = np.array(route_m, dtype=np.float64)
        return cls(np.append(0, np.cumsum(np.hypot(*np.diff(places_m, axis=0).T))) / speed_mps, places_m)

    def pausing(self, at_s: float, for_s: float) -> "Journey":
        before, after = self.t_s[self.t_s < at_s], self.t_s[self.t_s > at_s]
        places_m = self.at(np.concatenate([before, [at_s, at_s], after]))
        return Journey(np.concatenate([before, [at_s, at_s + for_s], after + for_s]), places_m)

    def at(self, t_s: Floats) -> Floats:
        return np.column_stack([np.interp(t_s, self.t_s, axis) for axis in self.places_m.T])


def room_scene(room: Room, journey: Journey, seed: int, *, start_radius_m: float = 2.0) -> Scene:
    """The scene's start is drawn so that the true one lies anywhere in its disc. It states no speed."""
    generator = np.random.default_rng(seed % 2**64)
    corners_m = {"east": (room.side_m, 0.0), "far": (room.side_m, room.side_m), "north": (0.0, room.side_m)}
    receivers = tuple(
        Receiver(name, *place_m, _capture(room, journey, np.array(place_m), generator))
        for name, place_m in corners_m.items()
    )
    away = start_radius_m * np.sqrt(generator.random()) * np.exp(2j * np.pi * generator.random())
    x_m, y_m = (round(float(value), 2) for value in journey.places_m[0] + (away.real, away.imag))
    area, start = Area(0.0, 0.0, room.side_m, room.side_m), Start(x_m, y_m, start_radius_m)
    return Scene(room.measure, receivers, room.carrier_hz, area, None, start, (0.0, 0.0))


def _capture(room: Room, journey: Journey, receiver_m: Floats, generator: np.random.Generator) -> Capture:
    t_s = np.arange(0, journey.t_s[-1], 1 / room.packet_rate_hz)
    t_s = t_s[(generator.random(len(t_s)) >= room.lost_share) | (t_s == 0)]
    subcarrier_hz = (np.arange(room.subcarriers) - (room.subcarriers - 1) / 2) * 18e6 / room.subcarriers
    per_m = 2 * np.pi * (room.carrier_hz + subcarrier_hz) / LIGHT_MPS
    target_m = journey.at(t_s)
    lit_m = np.hypot(*target_m.T) if room.measure == "passive" else np.zeros(len(t_s))
    csi = np.zeros((len(t_s), room.antennas, room.subcarriers), np.complex64)
    for antenna in range(room.antennas):
        x_m, y_m = receiver_m[0] + antenna * LIGHT_MPS / room.carrier_hz / 2, receiver_m[1]
        direct_m = np.hypot(x_m, y_m)
        still_m = direct_m + np.append(0, generator.uniform(1, 15, 4))
        csi[:, antenna] = np.array([1, 0.2, 0.2, 0.1, 0.1]) @ np.exp(-1j * np.outer(still_m, per_m))
        low_m, high_m = -2.0, 2 * room.side_m + 2  # mirrors in walls 1 m beyond the square
        images_m = [
            (x_m, y_m),
            (low_m - x_m, y_m),
            (high_m - x_m, y_m),
            (x_m, low_m - y_m),
            (x_m, high_m - y_m),
        ]
        for image_m, gain in zip(images_m, (1, *[room.wall_echo] * 4), strict=True):
            onward_m = np.hypot(*(target_m - image_m).T)
            # The radar equation for half a square metre, or a transmitter half as strong as the fixed one.
            gains = gain * direct_m / onward_m * (0.2 / lit_m if room.measure == "passive" else 0.5)
            angles = (np.outer(lit_m + onward_m, per_m) % (2 * np.pi)).astype(np.float32)
            csi[:, antenna] += gains[:, None] * (np.cos(angles) - 1j * np.sin(angles))
    noise = generator.standard_normal((*csi.shape, 2), dtype=np.float32).view(np.complex64)[..., 0]
    csi += noise * (10 ** (-room.snr_db / 20) / np.sqrt(2))
    csi *= np.exp(2j * np.pi * generator.random((len(t_s), 1, 1)))
    return Capture(csi if room.with_phase else np.abs(csi), t_s, subcarrier_hz, room.carrier_hz)
