"""A window of CSI becomes measurements, alike beside the card and on the server."""

from dataclasses import dataclass, replace

import numpy as np

from lodewave.estimators.bearings import estimate_bearing
from lodewave.estimators.ranging import estimate_range
from lodewave.estimators.tracking.magnitudes.links import usable_packets
from lodewave.estimators.tracking.magnitudes.metering import RateFrames, measure_rates, rate_window_s
from lodewave.estimators.tracking.magnitudes.spectra import FEWEST_PACKETS
from lodewave.inputs import Capture, Receiver
from lodewave.reporting.messages import Assignment, Measurement
from lodewave.reporting.windows import MAX_WINDOW_VALUES
from lodewave_core import InputError

_MOST_PACKETS = 64
_MOST_RATE_SUBCARRIERS = 64


@dataclass(frozen=True)
class Outcome:
    """`status` is `ok`, or why nothing was measured."""

    status: str = "ok"
    message: str = ""
    measurements: tuple[Measurement, ...] = ()
    rates: tuple[RateFrames, ...] = ()
    warnings: tuple[str, ...] = ()


def obstacle(capture: Capture, sender: str | None, assignment: Assignment) -> Outcome | None:
    """Why no window of these packets could be measured, where that shows without trying."""
    settings = assignment.settings
    if settings.measure is None:
        return Outcome("no_measure", "Set this receiver's `measure` to angle, toa or passive.")
    if settings.measure != "passive" and sender is None:
        return Outcome("no_sender", "The packets name no sender. Say whose they are with --as SENDER.")
    if settings.measure != "toa" and not (capture.carrier_hz or settings.carrier_hz):
        return Outcome("no_carrier", "The card names no carrier. Set this receiver's `carrier_hz`.")
    if settings.measure == "passive" and assignment.transmitter is None:
        return Outcome("no_transmitter", "Passive tracking needs the place of the site's `transmitter`.")
    if settings.measure == "toa" and not capture.time_reference:
        # A few packets can look steady by chance, whatever the card does to their delays.
        message = "The CSI has no time reference, so it gives no range. Post round-trip ranges instead."
        return Outcome("no_time_reference", message)
    return None


def thinned(capture: Capture, assignment: Assignment) -> Capture:
    """No more than measuring needs, at the precision in which it travels."""
    csi, t_s, subcarrier_hz = capture.csi, capture.t_s, capture.subcarrier_hz
    most = _MOST_PACKETS
    if assignment.settings.measure == "passive":
        stride, kept = -(-len(subcarrier_hz) // _MOST_RATE_SUBCARRIERS), usable_packets(capture)
        if len(kept):
            csi, t_s = csi[kept], t_s[kept]
        csi, subcarrier_hz, most = csi[:, :, ::stride], subcarrier_hz[::stride], len(t_s)
    most = max(min(most, len(t_s), MAX_WINDOW_VALUES // csi[0].size), 1)
    kept = np.linspace(0, len(t_s) - 1, most).round().astype(np.intp)
    csi = np.ascontiguousarray(csi[kept], np.complex64 if capture.has_phase else np.float32)
    return replace(capture, csi=csi, t_s=t_s[kept], subcarrier_hz=subcarrier_hz)


def measure(capture: Capture, sender: str | None, assignment: Assignment) -> Outcome:
    if stopped := obstacle(capture, sender, assignment):
        return stopped
    try:
        if sender is None or assignment.settings.measure == "passive":
            return _rates(capture, capture.carrier_hz or assignment.settings.carrier_hz or 0.0)
        return (_bearing if assignment.settings.measure == "angle" else _range)(capture, sender, assignment)
    except InputError as error:
        return Outcome("bad_settings", f"The settings do not fit the CSI: {error}.")


def _bearing(capture: Capture, sender: str, assignment: Assignment) -> Outcome:
    settings = assignment.settings
    receiver = Receiver(
        settings.name,
        settings.x_m,
        settings.y_m,
        capture,
        settings.z_m,
        settings.facing_deg,
        settings.antenna_spacing_m,
        settings.antennas,
        settings.phase_offsets_rad,
    )
    found = estimate_bearing(capture, receiver, carrier_hz=settings.carrier_hz, area=assignment.area)
    if not found.observations:
        return Outcome(found.status, found.message, warnings=found.warnings)
    paths = tuple(
        Measurement(sender, _middle_s(capture), path.bearing_deg, path.sd_deg) for path in found.observations
    )
    doubts = (found.message,) if found.status in ("aliased", "phase_jumps") else ()
    return Outcome(measurements=paths, warnings=(*found.warnings, *doubts))


def _range(capture: Capture, sender: str, assignment: Assignment) -> Outcome:
    found = estimate_range(capture, offset_m=assignment.settings.range_offset_m)
    if found.range_m is None or found.sd_m is None:
        return Outcome(found.status, found.message, warnings=found.warnings)
    measured = Measurement(
        sender, _middle_s(capture), range_m=found.range_m, range_sd_m=max(found.sd_m, 1e-3)
    )
    return Outcome(measurements=(measured,), warnings=found.warnings)


def _rates(capture: Capture, carrier_hz: float) -> Outcome:
    if frames := measure_rates(capture, carrier_hz):
        return Outcome(rates=(frames,))
    least = FEWEST_PACKETS / rate_window_s(carrier_hz)
    return Outcome(
        "too_few_packets", f"Passive tracking needs over {least:.0f} packets a second, and is best with 400."
    )


def _middle_s(capture: Capture) -> float:
    return float(np.median(capture.t_s))
