"""Each antenna's own phase, from a sender at a known bearing."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lodewave.estimators.arrays import Floats
from lodewave.estimators.bearings.channel import Channel, UnusableError, channel_of
from lodewave.estimators.bearings.geometry import STEPS, LinearArray, array_of, spacing_warnings
from lodewave.estimators.bearings.jumps import QUARTER, is_intel_5300, restart_warning
from lodewave.estimators.bearings.music import joint_spectrum
from lodewave.estimators.bearings.onset import onset_of
from lodewave.estimators.bearings.paths import PathFit
from lodewave.estimators.bearings.results import CalibrationStatus, PhaseCalibration
from lodewave.estimators.subspace import wrapped
from lodewave.inputs import Capture, Receiver
from lodewave_core import InputError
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
    phases, sds = _direct_phases(channel, array)
    offsets = wrapped(phases - array.step_of(bearing_deg) * np.arange(len(phases)), 2 * np.pi)

    warnings = [*channel.warnings, *spacing_warnings(array)]
    if channel.jumps.seen:
        warnings.append(channel.jumps.warning())
    if is_intel_5300(capture):
        warnings.append(restart_warning(array.carrier_hz))
    if abs(turn_deg(array.facing_deg, bearing_deg)) > 90:
        warnings.append(f"a bearing of {bearing_deg:g}° is behind an array that faces {array.facing_deg:g}°")
    status, message = _verdict(float(sds.max()), channel.jumps.undecided)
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


def combine_calibrations(calibrations: Sequence[PhaseCalibration]) -> PhaseCalibration:
    """One card's offsets from several places, whose echoes differ. A stray calibration counts little."""
    if not calibrations:
        raise InputError("there are no calibrations to combine")
    found = [one for one in calibrations if one.phase_offsets_rad]
    if len({one.antennas for one in found}) > 1:
        raise InputError("the calibrations are of different antennas, so they cannot be combined")
    if len(found) < 2:
        return (found or calibrations)[-1]
    # Latest first: if the card jumped halfway, that state is the one that can still hold.
    offsets = np.array([one.phase_offsets_rad[1:] for one in reversed(found)])
    variances = np.array([one.sd_rad[1:] for one in reversed(found)]) ** 2 + 1e-6

    def trust(about: Floats) -> Floats:
        """The weights of Student's distribution with four degrees of freedom."""
        chi_square = (wrapped(offsets - about, math.tau) ** 2 / variances).sum(axis=1, keepdims=True)
        return np.asarray((4 + offsets.shape[1]) / (4 + chi_square))

    mean = offsets[np.argmax([trust(one).sum().round(1) for one in offsets])]
    for _ in range(20):
        weights = trust(mean) / variances
        mean = np.angle((weights * np.exp(1j * offsets)).sum(axis=0))
    scatter = ((weights * wrapped(offsets - mean, math.tau)) ** 2).sum(axis=0) / weights.sum(axis=0) ** 2
    sds = np.sqrt(np.maximum(scatter, 1 / np.minimum(weights, 1 / variances).sum(axis=0)))
    verdict = _verdict(float(sds.max()), any(one.status == "phase_jumps" for one in found))
    return PhaseCalibration(*verdict, found[0].antennas, (0.0, *mean.tolist()), (0.0, *sds.tolist()))


def _direct_phases(channel: Channel, array: LinearArray) -> tuple[Floats, Floats]:
    """The direct path's phase at each antenna beside the first, and their deviations."""
    phases, sds = onset_of(channel).phases()
    places = np.arange(len(phases))
    straight = replace(channel, values=channel.values * np.exp(-1j * phases)[:, None])
    if resolved := PathFit(straight, array, joint_spectrum(straight)).resolved(np.zeros(len(phases))):
        chances = resolved.direct(np.zeros(len(phases)))
        step = np.angle(chances @ np.exp(1j * STEPS))
        step_sd = np.sqrt(chances @ wrapped(STEPS - step, math.tau) ** 2)
        return phases + resolved.bend_rad - resolved.bend_rad[0] + step * places, step_sd * places
    return phases, sds


def _verdict(sd_rad: float, jumping: bool) -> tuple[CalibrationStatus, str]:
    if jumping:
        return (
            "phase_jumps",
            "These offsets hold only for the commonest of the card's states. Use the 5 GHz band.",
        )
    if sd_rad > _WIDEST_SD_RAD:
        return "imprecise", (
            "Echoes or noise blur the offsets. Put the sender 1 to 2 m away in clear view, or give captures "
            "from several places."
        )
    return "ok", ""
