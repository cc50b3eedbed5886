"""Multipath channels as an 802.11a receiver sees them."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lodewave.inputs import Capture
from lodewave.inputs.limits import LIGHT_MPS
from lodewave.inputs.ofdm import FFT_SIZE, LONG_TRAINING, SUBCARRIER_HZ, SUBCARRIERS

Complexes = NDArray[np.complex128]

CARRIER_HZ = 5.24e9
_PACKET_INTERVAL_S = 0.01
_ECHO_AMPLITUDES = (0.6, 0.4)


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


def example_range_capture(seed: int) -> tuple[Capture, dict[str, float]]:
    """For `lodewave range`, and its truth."""
    rng = np.random.default_rng(seed)
    range_m = round(rng.uniform(5, 30), 2)
    return ranging_capture(range_m, rng, late_ns=(40, 150)), {"range_m": range_m}


def _times_s(packets: int) -> NDArray[np.float64]:
    return np.arange(packets, dtype=np.float64) * _PACKET_INTERVAL_S


def _noisy(clean: Complexes, snr_db: float, rng: np.random.Generator) -> Complexes:
    sd = np.sqrt(np.mean(np.abs(clean) ** 2) * 10 ** (-snr_db / 10) / 2)
    return np.asarray(clean + sd * (rng.standard_normal(clean.shape) + 1j * rng.standard_normal(clean.shape)))
