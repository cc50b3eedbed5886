"""Each antenna's own phase, from a sender at a known bearing."""

import math

import numpy as np

from lodewave.estimators.bearings.channel import UnusableError, channel_of
from lodewave.estimators.bearings.geometry import array_of, spacing_warnings
from lodewave.estimators.bearings.jumps import QUARTER, is_intel_5300, restart_warning
from lodewave.estimators.bearings.onset import onset_of
from lodewave.estimators.bearings.results import CalibrationStatus, PhaseCalibration
from lodewave.estimators.subspace import wrapped
from lodewave.inputs import Capture, Receiver
from lodewave_core.angles import turn_deg
from lodewave_core.errors import require_between

_WIDEST_SD_RAD = 0.35
"""About 6° of bearing at half a wavelength's spacing."""
_NEAR_A_JUMP_RAD = 0.3


def calibrate_phase(
    capture: Capture, receiver: Receiver, bearing_deg: float, *, carrier_hz: float | None = None
) -> PhaseCalibration:
    """The `phase_offsets_rad` with which the capture's direct path has this compass bearing.

    Offsets that the receiver has already are ignored.
    """
    require_between("the bearing", bearing_deg, -720, 720)
    array = array_of(capture, receiver, carrier_hz)
    try:
        channel = channel_of(capture, array)
    except UnusableError as error:
        return PhaseCalibration(error.status, str(error), array.antennas)
    phases, sds = onset_of(channel).phases()
    offsets = wrapped(phases - array.step_of(bearing_deg) * np.arange(len(phases)), 2 * np.pi)

    warnings = [*channel.warnings, *spacing_warnings(array)]
    if channel.jumps.seen:
        warnings.append(channel.jumps.warning())
    if is_intel_5300(capture):
        warnings.append(restart_warning(array.carrier_hz))
    if abs(turn_deg(array.facing_deg, bearing_deg)) > 90:
        warnings.append(f"a bearing of {bearing_deg:g}° is behind an array that faces {array.facing_deg:g}°")
    status: CalibrationStatus = "ok"
    message = ""
    if channel.jumps.undecided:
        status = "phase_jumps"
        message = "These offsets hold only for the commonest of the card's states. Use the 5 GHz band."
    elif sds.max() > _WIDEST_SD_RAD:
        status = "imprecise"
        message = (
            "Echoes or noise blur the offsets. Put the sender 1 to 2 m away, in clear view, far from walls."
        )
    return PhaseCalibration(
        status, message, array.antennas, tuple(offsets.tolist()), tuple(sds.tolist()), tuple(warnings)
    )


def disagreement(first: PhaseCalibration, second: PhaseCalibration) -> str | None:
    """How two calibrations of one card contradict each other, if they do."""
    if first.antennas != second.antennas or not first.phase_offsets_rad or not second.phase_offsets_rad:
        return None
    apart = wrapped(np.subtract(second.phase_offsets_rad, first.phase_offsets_rad), 2 * np.pi)
    if (np.abs(apart) <= np.maximum(3 * np.hypot(first.sd_rad, second.sd_rad), _NEAR_A_JUMP_RAD)).all():
        return None
    worst = int(np.abs(apart).argmax())
    text = f"antenna {first.antennas[worst]} differs by {math.degrees(abs(apart[worst])):.0f}°"
    if (np.abs(wrapped(apart, QUARTER)) < _NEAR_A_JUMP_RAD).all():
        return f"{text}: the card's phases jumped in between, and only the later offsets can still hold"
    return f"{text}: check the bearings, the spacing and the order of the antennas"
