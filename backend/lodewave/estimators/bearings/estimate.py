"""The bearing of a sender from one array, or from each array of a scene."""

from dataclasses import replace
from typing import get_args

import numpy as np

from lodewave.estimators.arrays import offsets_m
from lodewave.estimators.bearings import verdict
from lodewave.estimators.bearings.candidates import candidates_of, lobes_of, with_mirrors
from lodewave.estimators.bearings.channel import UnusableError, channel_of
from lodewave.estimators.bearings.direct import Belief, direct_path
from lodewave.estimators.bearings.geometry import STEPS, LinearArray, array_of, spacing_warnings
from lodewave.estimators.bearings.jumps import is_intel_5300, restart_warning
from lodewave.estimators.bearings.music import plain_music
from lodewave.estimators.bearings.results import ArrayBearing
from lodewave.inputs import Area, Capture, Observation, Receiver, Scene
from lodewave_core import InputError
from lodewave_core.settings import Method

_WORTH_LOCATING = 0.15
"""Beside the likeliest candidate. Localisation allows for a wrong bearing anyway."""
_WALL_M = 0.5
_NOT_FROM_A_CARD = ("arrays", "npz")


def estimate_bearing(
    capture: Capture,
    receiver: Receiver,
    *,
    carrier_hz: float | None = None,
    method: Method = "default",
    area: Area | None = None,
) -> ArrayBearing:
    """Where the sender of a capture is, seen from a calibrated array. One packet is enough.

    `receiver` describes the array, and `capture` is its own or any other from that card. `carrier_hz` is for
    captures that name none. The sender is taken to be in front, unless `area` reaches behind the array.
    `paper` is plain MUSIC over the antennas.
    """
    if method not in get_args(Method):
        raise InputError(f"method must be one of {', '.join(get_args(Method))}, not {method!r}")
    name = receiver.name
    try:
        array = array_of(capture, receiver, carrier_hz)
        channel = channel_of(capture, array, receiver.phase_offsets_rad)
    except UnusableError as error:
        return ArrayBearing(name, error.status, str(error))
    except InputError as error:
        raise InputError(f"receiver {name}: {error}") from None

    restarts = is_intel_5300(capture)
    warnings = (
        *channel.warnings,
        *spacing_warnings(array),
        *([channel.jumps.warning()] if channel.jumps.seen else []),
        *([restart_warning(array.carrier_hz)] if restarts else []),
    )
    if not receiver.phase_offsets_rad:
        return ArrayBearing(name, "uncalibrated", verdict.NO_OFFSETS, warnings=warnings)
    if not any(receiver.phase_offsets_rad) and capture.format not in _NOT_FROM_A_CARD:
        return ArrayBearing(name, "uncalibrated", verdict.ZERO_OFFSETS, warnings=warnings)

    if method == "paper":
        belief = Belief(plain_music(channel.packets), np.zeros(len(STEPS)))
    else:
        belief = direct_path(channel, array, restarts=restarts)
    lobes = lobes_of(belief.chances, belief.jumped, array)
    if not belief.plane or sum(lobe.mass for lobe in lobes) < 0.02:
        message = verdict.TOO_STEEP if belief.plane else verdict.NOT_PLANE
        return ArrayBearing(name, "bad_calibration", message, warnings=warnings, spectrum=belief.spectrum)

    candidates, sd_deg = candidates_of(with_mirrors(lobes, _share_behind(receiver, array, area)), array)
    status, message = verdict.judge(candidates, sd_deg, channel.jumps)
    place = Observation(name, receiver.x_m, receiver.y_m, receiver.z_m)
    return ArrayBearing(
        name,
        status,
        message,
        candidates[0].bearing_deg,
        sd_deg,
        candidates,
        belief.arrivals,
        (*warnings, *verdict.height_warnings(receiver.z_m, candidates[0], array)),
        tuple(
            replace(place, bearing_deg=one.bearing_deg, sd_deg=one.sd_deg)
            for one in candidates
            if one.probability >= _WORTH_LOCATING * candidates[0].probability
            or one.kind in ("jump", "mirror")
        ),
        belief.spectrum,
    )


def scene_bearings(scene: Scene, *, method: Method = "default") -> tuple[ArrayBearing, ...]:
    """One result for each receiver, in order."""
    if scene.measure != "angle":
        raise InputError(f'bearings need a scene with measure = "angle", not "{scene.measure}"')
    return tuple(
        estimate_bearing(
            one.capture, one, carrier_hz=scene.carrier_hz_of(one), method=method, area=scene.area
        )
        for one in scene.receivers
    )


def _share_behind(receiver: Receiver, array: LinearArray, area: Area | None) -> float:
    """Of the area, but at most half: an array is set up to face what matters."""
    if area is None:
        return 0.0
    east, north = offsets_m(np.array(array.facing_deg), 1.0)
    ahead_m = np.add.outer(
        (np.linspace(area.x_low_m, area.x_high_m, 21) - receiver.x_m) * east,
        (np.linspace(area.y_low_m, area.y_high_m, 21) - receiver.y_m) * north,
    )
    share = float((ahead_m < -_WALL_M).mean())
    return min(share, 0.5) if share > 0.1 else 0.0
