"""The bearing of a sender from one array, or from each array of a scene."""

import itertools
import math
from dataclasses import replace
from typing import NamedTuple, get_args

import numpy as np

from lodewave.estimators.arrays import Floats, offsets_m
from lodewave.estimators.bearings import verdict
from lodewave.estimators.bearings.candidates import candidates_of, lobes_of, with_mirrors
from lodewave.estimators.bearings.channel import Channel, UnusableError, channel_of
from lodewave.estimators.bearings.geometry import STEPS, LinearArray, array_of, spacing_warnings
from lodewave.estimators.bearings.jumps import QUARTER, is_intel_5300, restart_warning
from lodewave.estimators.bearings.music import JointSpectrum, joint_spectrum, plain_music
from lodewave.estimators.bearings.onset import log_sum, onset_of
from lodewave.estimators.bearings.paths import PathFit, Paths
from lodewave.estimators.bearings.results import ArrayBearing, Arrival, Spectrum
from lodewave.estimators.subspace import power, wrapped
from lodewave.inputs import Area, Capture, Observation, Receiver, Scene
from lodewave_core import InputError
from lodewave_core.settings import Method

_RESTARTED = 0.15
"""The chance that an Intel 5300 has jumped since it was calibrated."""
_MISFIT_NATS = 5.0
_WORTH_LOCATING = 0.15
"""Beside the likeliest candidate. Localisation allows for a wrong bearing anyway."""
_WALL_M = 0.5
_NOT_FROM_A_CARD = ("arrays", "npz")


class _Belief(NamedTuple):
    """The probability of each of `STEPS`, and the part of it that needs a jump of phase."""

    chances: Floats
    jumped: Floats
    plane: bool = True
    arrivals: tuple[Arrival, ...] = ()
    spectrum: Spectrum | None = None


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
        belief = _Belief(plain_music(channel.packets), np.zeros(len(STEPS)))
    else:
        belief = _direct_path(channel, array, restarts)
    lobes = lobes_of(belief.chances, belief.jumped, array)
    if not belief.plane or sum(lobe.mass for lobe in lobes) < 0.02:
        message = verdict.TOO_STEEP if belief.plane else verdict.NOT_PLANE
        return ArrayBearing(name, "bad_calibration", message, warnings=warnings, spectrum=belief.spectrum)

    candidates, sd_deg = candidates_of(with_mirrors(lobes, _share_behind(receiver, array, area)), array)
    status, message = verdict.judge(candidates, sd_deg, array, channel.jumps)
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
            if one.probability >= _WORTH_LOCATING * candidates[0].probability or one.kind != "path"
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


def _direct_path(channel: Channel, array: LinearArray, restarts: bool) -> _Belief:
    spectrum = joint_spectrum(channel)
    fit, onset = PathFit(channel, array.carrier_hz, spectrum), onset_of(channel)
    quarters, priors = _states(channel, array, restarts)
    logs = np.log(priors)[:, None] + [
        onset.log_likelihood(np.exp(1j * QUARTER * turns)) for turns in quarters
    ]
    by_state = np.exp(logs - log_sum(logs))
    plane = onset.log_any_wavefront - log_sum(logs) + math.log(len(STEPS)) < _MISFIT_NATS
    paths = fit.peaks
    if resolved := fit.resolved():
        paths, chances = resolved
        by_state = _shifted(chances, quarters) * priors[:, None]
        by_state /= by_state.sum()
        plane = plane or not _is_one_bent_wave(paths, channel)
    first_s = float(paths.delays_s.min()) if len(paths.steps) else 0.0
    return _Belief(
        by_state.sum(axis=0),
        by_state[1:].sum(axis=0),
        plane,
        _arrivals(paths, array),
        _picture(spectrum, array, first_s),
    )


def _is_one_bent_wave(paths: Paths, channel: Channel) -> bool:
    """Wrong offsets turn one wave into several that arrive at the same instant."""
    earliest_s = np.sort(paths.delays_s)[:2]
    return len(earliest_s) > 1 and bool(np.ptp(earliest_s) < 0.03 / channel.comb.span_hz)


def _states(channel: Channel, array: LinearArray, restarts: bool) -> tuple[Floats, Floats]:
    """The quarter turns, [state, antenna], in which the card may have been calibrated, and their chances."""
    quarters, shares = channel.jumps.quarters.astype(float), channel.jumps.shares
    if not restarts or len(array.antennas) > 3:
        return quarters, shares
    turns = (0, 1, 2, 3) if array.carrier_hz < 3e9 else (0, 2)
    others = [(0, *rest) for rest in itertools.product(turns, repeat=len(array.antennas) - 1)][1:]
    chances = np.full(len(others), _RESTARTED / len(others))
    return np.vstack([quarters, others]), np.concatenate([shares * (1 - _RESTARTED), chances])


def _shifted(chances: Floats, quarters: Floats) -> Floats:
    """Plane waves stay plane only in states that turn each antenna alike beside its neighbour."""
    gaps = np.diff(quarters).astype(int) % 4
    return np.array([np.roll(chances, gap[0] * len(STEPS) // 4) * (gap == gap[0]).all() for gap in gaps])


def _arrivals(paths: Paths, array: LinearArray) -> tuple[Arrival, ...]:
    powers = power(paths.amplitudes) + 1e-12
    return tuple(
        Arrival(
            array.bearing_deg(float(array.angles_deg(wrapped(paths.steps, 2 * np.pi)[n]))),
            float(paths.delays_s[n] - paths.delays_s.min()) * 1e9,
            10 * math.log10(powers[n] / powers.max()),
        )
        for n in np.argsort(paths.delays_s)
    )


def _picture(spectrum: JointSpectrum, array: LinearArray, first_s: float) -> Spectrum:
    angles_deg = np.arange(-90.0, 91)
    places = (array.widest_step * np.sin(np.radians(angles_deg)) + np.pi) / (2 * np.pi) * len(spectrum.steps)
    closeness = spectrum.closeness.take(np.rint(places).astype(int), axis=1, mode="wrap")
    return Spectrum(angles_deg, (spectrum.delays_s - first_s) * 1e9, -10 * np.log10(1.001 - closeness))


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
