"""Multipath channels as an 802.11a receiver sees them, with one antenna or an array."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lodewave.inputs import Area, Capture, Receiver, Scene
from lodewave.inputs.limits import LIGHT_MPS
from lodewave.inputs.ofdm import FFT_SIZE, LONG_TRAINING, SUBCARRIER_HZ, SUBCARRIERS
from lodewave_core.angles import bearing_deg, turn_deg

Complexes = NDArray[np.complex128]

CARRIER_HZ = 5.24e9
SPACING_M = 0.028
_PACKET_INTERVAL_S = 0.01
_ECHO_AMPLITUDES = (0.6, 0.4)
_ROOM = Area(0, 0, 8, 6)
_ARRAYS = (("south", 4.0, 0.2, 0.0), ("west", 0.2, 3.0, 90.0), ("east", 7.8, 3.0, 270.0))
_OFFSETS_RAD = (0.0, 2.1, -0.8)


def multipath_csi(
    delays_s: ArrayLike,
    amplitudes: ArrayLike,
    rng: np.random.Generator,
    *,
    packets: int = 10,
    snr_db: float = 25.0,
    subcarrier_hz: ArrayLike = SUBCARRIER_HZ,
) -> Complexes:
    """Time-referenced `csi[packet, 1, subcarrier]`. Delays and complex amplitudes are [path], or
    [packet, path] where they change. `snr_db` is of one subcarrier of one packet."""
    turns = np.asarray(delays_s)[..., None] * np.asarray(subcarrier_hz)
    channel = (np.asarray(amplitudes)[..., None] * np.exp(-2j * np.pi * turns)).sum(axis=-2)
    return _noisy(np.broadcast_to(channel, (packets, channel.shape[-1]))[:, None], snr_db, rng)


def echoing_paths(
    range_m: float, rng: np.random.Generator, *, late_ns: tuple[float, float] = (1, 10)
) -> tuple[NDArray[np.float64], Complexes]:
    """Delays and amplitudes of a direct path and two weaker echoes, with random phases."""
    late_s = np.sort(rng.uniform(*late_ns, len(_ECHO_AMPLITUDES))) * 1e-9
    amplitudes = np.array([1, *_ECHO_AMPLITUDES]) * np.exp(2j * np.pi * rng.random(len(late_s) + 1))
    return range_m / LIGHT_MPS + np.array([0, *late_s]), amplitudes


def ranging_capture(
    range_m: float,
    rng: np.random.Generator,
    *,
    late_ns: tuple[float, float] = (1, 10),
    packets: int = 10,
    snr_db: float = 25.0,
) -> Capture:
    """Time-referenced packets over fixed `echoing_paths`."""
    csi = multipath_csi(*echoing_paths(range_m, rng, late_ns=late_ns), rng, packets=packets, snr_db=snr_db)
    return Capture(csi, _times_s(packets), SUBCARRIER_HZ, CARRIER_HZ, True)


def pilot_samples(
    delays_s: ArrayLike,
    amplitudes: ArrayLike,
    rng: np.random.Generator,
    *,
    packets: int = 10,
    snr_db: float = 25.0,
    prefix: int = 16,
) -> Complexes:
    """The long training symbol and its cyclic prefix as received, [packet, sample], by the sender's clock.
    A path is silent until it arrives, so one later than the prefix is cut short."""
    since_s = np.arange(-prefix, FFT_SIZE) / 20e6 - np.asarray(delays_s)[:, None]
    tones = np.exp(2j * np.pi * since_s[..., None] * SUBCARRIER_HZ) @ LONG_TRAINING / np.sqrt(FFT_SIZE)
    received = np.asarray(amplitudes) @ (tones * (since_s >= -prefix / 20e6))
    return _noisy(np.tile(received, (packets, 1)), snr_db + 10 * np.log10(len(SUBCARRIERS) / FFT_SIZE), rng)


def array_capture(
    angles_deg: ArrayLike,
    delays_s: ArrayLike,
    amplitudes: ArrayLike,
    rng: np.random.Generator,
    *,
    offsets_rad: Sequence[float] = (0, 0, 0),
    spacing_m: float = SPACING_M,
    carrier_hz: float = CARRIER_HZ,
    packets: int = 30,
    snr_db: float = 25.0,
    subcarrier_hz: ArrayLike = SUBCARRIER_HZ,
) -> Capture:
    """A commodity card with an antenna for each offset: every packet has a delay and a phase of its own.

    Angles are clockwise from the broadside, so a path at a positive one reaches the right antenna first.
    """
    offsets_hz = np.asarray(subcarrier_hz, dtype=np.float64)
    rightward_m = np.arange(len(offsets_rad)) * spacing_m
    early_s = rightward_m[:, None] * np.sin(np.radians(angles_deg)) / LIGHT_MPS
    turns = np.asarray(delays_s)[:, None] * offsets_hz - early_s[..., None] * (carrier_hz + offsets_hz)
    channel = np.asarray(amplitudes) @ np.exp(-2j * np.pi * turns) * np.exp(1j * np.c_[list(offsets_rad)])
    own_turns = rng.uniform(100e-9, 250e-9, (packets, 1, 1)) * offsets_hz + rng.random((packets, 1, 1))
    csi = _noisy(channel * np.exp(-2j * np.pi * own_turns), snr_db, rng)
    return Capture(csi, _times_s(packets), offsets_hz, carrier_hz)


def example_range_capture(seed: int) -> tuple[Capture, dict[str, float]]:
    """For `lodewave range`, and its truth."""
    rng = np.random.default_rng(seed)
    range_m = round(rng.uniform(5, 30), 2)
    return ranging_capture(range_m, rng, late_ns=(40, 150)), {"range_m": range_m}


def example_angle_scene(seed: int) -> tuple[Scene, dict[str, float]]:
    """Three arrays in a room, each hearing the target and two echoes, and the target's place."""
    rng = np.random.default_rng(seed)
    x_m, y_m = round(rng.uniform(2.5, 5.5), 2), round(rng.uniform(2, 4.5), 2)
    receivers = []
    for name, east_m, north_m, facing_deg in _ARRAYS:
        direct_deg = turn_deg(facing_deg, bearing_deg(x_m - east_m, y_m - north_m))
        paths = echoing_paths(0, rng, late_ns=(20, 120))
        capture = array_capture([direct_deg, *rng.uniform(-70, 70, 2)], *paths, rng, offsets_rad=_OFFSETS_RAD)
        receivers.append(
            Receiver(
                name,
                east_m,
                north_m,
                capture,
                facing_deg=facing_deg,
                antenna_spacing_m=SPACING_M,
                antennas=(0, 1, 2),
                phase_offsets_rad=_OFFSETS_RAD,
            )
        )
    return Scene("angle", tuple(receivers), CARRIER_HZ, _ROOM), {"x_m": x_m, "y_m": y_m}


def example_calibration_capture(seed: int) -> tuple[Capture, dict[str, float | list[float]]]:
    """For `lodewave calibrate`: the scene's card with a sender close by, its set-up and true offsets."""
    rng = np.random.default_rng(seed)
    capture = array_capture([20, -45], [0, 70e-9], [1, 0.2j], rng, offsets_rad=_OFFSETS_RAD)
    return capture, {
        "bearing_deg": 20.0,
        "facing_deg": 0.0,
        "antenna_spacing_m": SPACING_M,
        "phase_offsets_rad": list(_OFFSETS_RAD),
    }


def _times_s(packets: int) -> NDArray[np.float64]:
    return np.arange(packets, dtype=np.float64) * _PACKET_INTERVAL_S


def _noisy(clean: Complexes, snr_db: float, rng: np.random.Generator) -> Complexes:
    sd = np.sqrt(np.mean(np.abs(clean) ** 2) * 10 ** (-snr_db / 10) / 2)
    return np.asarray(clean + sd * (rng.standard_normal(clean.shape) + 1j * rng.standard_normal(clean.shape)))
