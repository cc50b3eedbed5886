"""Channel estimates from received 802.11a pilot symbols."""

import numpy as np
from numpy.typing import ArrayLike

from lodewave.inputs import Capture
from lodewave.inputs.ofdm import FFT_SIZE, LONG_TRAINING, SUBCARRIER_HZ, SUBCARRIERS
from lodewave_core import InputError


def capture_from_pilots(
    samples: ArrayLike,
    *,
    pilot: ArrayLike | None = None,
    t_s: ArrayLike | None = None,
    carrier_hz: float | None = None,
    time_reference: bool = False,
) -> Capture:
    """The least-squares channel, Y / X, of one block pilot symbol a packet.

    `samples[packet, sample]` or `[packet, antenna, sample]` are at 20 MHz, and end where the symbol does:
    all before the last 64 is cyclic prefix. `pilot` holds what was sent on subcarriers −26..−1 and 1..26,
    by default the long training symbol. With `time_reference`, the samples are timed by the sender's clock.
    """
    received = np.asarray(samples, dtype=complex)
    if not 1 <= received.ndim <= 3 or not received.size or not FFT_SIZE <= received.shape[-1] < 2 * FFT_SIZE:
        raise InputError(
            f"samples must be packets × antennas × one symbol of {FFT_SIZE} samples and its cyclic prefix, "
            f"not {received.shape}"
        )
    sent = LONG_TRAINING if pilot is None else np.asarray(pilot, dtype=complex)
    if sent.shape != SUBCARRIERS.shape or not (np.isfinite(sent) & (sent != 0)).all():
        raise InputError(f"pilot must hold {len(SUBCARRIERS)} finite values, none of them zero")
    if received.ndim < 3:
        received = np.atleast_2d(received)[:, None]
    with np.errstate(all="ignore"):
        csi = np.fft.fft(received[..., -FFT_SIZE:], norm="ortho")[..., SUBCARRIERS] / sent
    times_s = np.zeros(len(csi)) if t_s is None else np.asarray(t_s, dtype=np.float64)
    return Capture(csi, times_s, SUBCARRIER_HZ, carrier_hz, time_reference, format="pilots")
