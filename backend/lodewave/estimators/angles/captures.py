"""A capture made at a steady speed is a route."""

import numpy as np
from numpy.typing import NDArray

from lodewave.estimators.arrays import Floats
from lodewave.inputs.capture import Capture
from lodewave.inputs.limits import require_carrier
from lodewave.inputs.route import Route
from lodewave_core.errors import InputError, require_between

_BAND_HZ = 2e6
"""Indoor paths keep their phases over this much, so the subcarriers within it fade together."""


def route_from_capture(capture: Capture, speed_mps: float, *, carrier_hz: float | None = None) -> Route:
    """The antenna and narrow band whose fading stands clearest of the noise. The receiver must move from
    the first packet to the last. `carrier_hz` serves a capture that has none of its own."""
    require_between("the speed in metres per second", speed_mps, 1e-4, 100)
    if carrier_hz is not None:
        require_carrier(carrier_hz)
    if (centre_hz := capture.carrier_hz or carrier_hz) is None:
        raise InputError("the capture does not say its carrier: give --carrier-hz, such as 5.24e9")
    if len(capture.t_s) > 1 and capture.t_s[-1] == capture.t_s[0]:
        raise InputError("the capture has no usable timestamps, so its packets cannot be placed")
    warnings = list(capture.warnings)
    if carrier_hz is not None and abs(carrier_hz - centre_hz) > 1e-3 * centre_hz:
        warnings.append(f"the capture's own carrier, {centre_hz:g} Hz, was used and not {carrier_hz:g} Hz")
    bands = (capture.subcarrier_hz - capture.subcarrier_hz[0]) // _BAND_HZ
    channels = (
        (np.sqrt(np.mean(np.abs(capture.csi[:, antenna, bands == band]).astype(float) ** 2, axis=1)), band)
        for antenna in range(capture.csi.shape[1])
        for band in np.unique(bands)
    )
    magnitude, band = min(channels, key=lambda channel: _roughness(channel[0]))
    heard = _heard(magnitude)
    if not heard.any():
        raise InputError("the capture's magnitudes are all zero or missing")
    if not heard.all():
        warnings.append(f"packets with no magnitude, left out: {np.sum(~heard):,}")
    return Route(
        (capture.t_s[heard] - capture.t_s[0]) * speed_mps,
        magnitude[heard],
        centre_hz + float(capture.subcarrier_hz[bands == band].mean()),
        tuple(warnings),
    )


def _heard(magnitude: Floats) -> NDArray[np.bool_]:
    return np.isfinite(magnitude) & (magnitude > 0)


def _roughness(magnitude: Floats) -> float:
    """About 2 for noise alone and near 0 for clean fading; more where packets are missing."""
    heard = magnitude[_heard(magnitude)]
    if len(heard) < 2:
        return np.inf
    heard = heard / heard.max()
    return float((np.mean(np.diff(heard) ** 2) + 1e-12) / (heard.var() + 1e-13) * len(magnitude) / len(heard))
