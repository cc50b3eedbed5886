"""Antenna arrays on commodity cards, in rooms whose truth is known."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lodewave.inputs import Area, Capture, Receiver, Scene
from lodewave.inputs.limits import LIGHT_MPS
from lodewave.inputs.ofdm import SUBCARRIER_HZ
from lodewave_core.angles import bearing_deg, turn_deg

CARRIER_HZ = 5.24e9
SPACING_M = 0.028

_PACKET_INTERVAL_S = 0.01
_SCATTERERS = 40
_ROOM = Area(0, 0, 8, 6)
_ARRAYS = (
    ("south", 4.0, 0.2, 0.0, (0.0, 2.1, -0.8)),
    ("west", 0.2, 3.0, 90.0, (0.0, -1.3, 0.4)),
    ("east", 7.8, 3.0, 270.0, (0.0, 0.7, 2.9)),
)


class Waves(NamedTuple):
    """Angles are clockwise from the broadside, so a positive one reaches the right antenna first."""

    angles_deg: ArrayLike
    delays_s: ArrayLike
    amplitudes: ArrayLike


def few_echoes(angle_deg: float, rng: np.random.Generator) -> Waves:
    """The direct path and two reflections, 20 to 120 ns late, of which one may be the strongest."""
    amplitudes = np.array([1, rng.uniform(0.4, 1.3), 0.4]) * np.exp(2j * np.pi * rng.random(3))
    return Waves([angle_deg, *rng.uniform(-70, 70, 2)], [0, *rng.uniform(20e-9, 120e-9, 2)], amplitudes)


def reverberation(angle_deg: float, rng: np.random.Generator, *, direct_share: float = 0.5) -> Waves:
    """The direct path with this share of the power, and many echoes from all sides."""
    delays_s = rng.uniform(2e-9, 150e-9, _SCATTERERS)
    echoes = _gaussian((_SCATTERERS,), rng) * np.exp(-delays_s / rng.uniform(15e-9, 50e-9) / 2)
    echoes *= np.sqrt(1 - direct_share) / np.linalg.norm(echoes)
    angles_deg = rng.uniform(-180, 180, _SCATTERERS)
    return Waves([angle_deg, *angles_deg], [0, *delays_s], [np.sqrt(direct_share), *echoes])


def array_capture(
    waves: Waves,
    rng: np.random.Generator,
    *,
    offsets_rad: Sequence[float] = (0, 0, 0),
    spacing_m: float = SPACING_M,
    carrier_hz: float = CARRIER_HZ,
    packets: int = 30,
    snr_db: float = 25.0,
    subcarrier_hz: ArrayLike = SUBCARRIER_HZ,
) -> Capture:
    """A card with an antenna for each offset. Every packet has a delay and a phase of its own."""
    tones_hz = np.asarray(subcarrier_hz, dtype=np.float64)
    rightward_m = np.arange(len(offsets_rad)) * spacing_m
    early_s = rightward_m[:, None] * np.sin(np.radians(waves.angles_deg)) / LIGHT_MPS
    turns = np.asarray(waves.delays_s)[:, None] * tones_hz - early_s[..., None] * (carrier_hz + tones_hz)
    channel = np.asarray(waves.amplitudes) @ np.exp(-2j * np.pi * turns)
    channel *= np.exp(1j * np.array(offsets_rad))[:, None]
    own_turns = rng.uniform(100e-9, 250e-9, (packets, 1, 1)) * tones_hz + rng.random((packets, 1, 1))
    clean = channel * np.exp(-2j * np.pi * own_turns)
    noise_sd = np.sqrt(np.mean(np.abs(channel) ** 2) * 10 ** (-snr_db / 10))
    csi = clean + noise_sd * _gaussian(clean.shape, rng)
    return Capture(csi, np.arange(packets, dtype=float) * _PACKET_INTERVAL_S, tones_hz, carrier_hz)


def example_angle_scene(seed: int) -> tuple[Scene, dict[str, float]]:
    """Three calibrated arrays in a room, and the sender's place."""
    rng = np.random.default_rng(seed)
    x_m, y_m = round(rng.uniform(2.5, 5.5), 2), round(rng.uniform(2, 4.5), 2)
    receivers = []
    for name, east_m, north_m, facing_deg, offsets_rad in _ARRAYS:
        waves = few_echoes(turn_deg(facing_deg, bearing_deg(x_m - east_m, y_m - north_m)), rng)
        receivers.append(
            Receiver(
                name,
                east_m,
                north_m,
                array_capture(waves, rng, offsets_rad=offsets_rad),
                facing_deg=facing_deg,
                antenna_spacing_m=SPACING_M,
                antennas=(0, 1, 2),
                phase_offsets_rad=offsets_rad,
            )
        )
    return Scene("angle", tuple(receivers), CARRIER_HZ, _ROOM), {"x_m": x_m, "y_m": y_m}


def example_calibration_capture(seed: int) -> tuple[Capture, dict[str, float | list[float]]]:
    """The scene's first card with a sender close by; that set-up, and the card's true offsets."""
    rng = np.random.default_rng(seed)
    *_, facing_deg, offsets_rad = _ARRAYS[0]
    capture = array_capture(reverberation(20, rng, direct_share=0.97), rng, offsets_rad=offsets_rad)
    return capture, {
        "bearing_deg": facing_deg + 20,
        "facing_deg": facing_deg,
        "antenna_spacing_m": SPACING_M,
        "phase_offsets_rad": list(offsets_rad),
    }


def _gaussian(shape: tuple[int, ...], rng: np.random.Generator) -> NDArray[np.complex128]:
    return np.asarray((rng.standard_normal(shape) + 1j * rng.standard_normal(shape)) / np.sqrt(2))
