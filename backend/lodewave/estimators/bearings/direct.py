"""The default method: the direct path from resolved waves if there are few, else from the echoes' onset."""

import itertools
import math
from dataclasses import dataclass

import numpy as np

from lodewave.estimators.arrays import Floats
from lodewave.estimators.bearings.channel import Channel
from lodewave.estimators.bearings.geometry import STEPS, LinearArray
from lodewave.estimators.bearings.jumps import QUARTER
from lodewave.estimators.bearings.music import JointSpectrum, joint_spectrum
from lodewave.estimators.bearings.onset import log_sum, onset_of
from lodewave.estimators.bearings.paths import PathFit, Paths, Resolved
from lodewave.estimators.bearings.results import Arrival, Spectrum
from lodewave.estimators.subspace import power, wrapped

_RESTARTED = 0.15
"""The chance that an Intel 5300 has jumped since it was calibrated."""
_MISFIT_NATS = 5.0
_MOST_BEND_RAD = 0.25
"""Of the antenna farthest off the line. With three, that takes an error of 43° in an outer one."""


@dataclass(frozen=True, eq=False)
class Belief:
    """The probability of each of `STEPS`, and the part of it that needs a jump of phase.

    `plane` is false when no calibrated array could have seen such a first path.
    """

    chances: Floats
    jumped: Floats
    plane: bool = True
    arrivals: tuple[Arrival, ...] = ()
    spectrum: Spectrum | None = None


def direct_path(channel: Channel, array: LinearArray, *, restarts: bool) -> Belief:
    """`restarts` says that the card's phases may have jumped unseen."""
    spectrum = joint_spectrum(channel)
    fit, onset = PathFit(channel, array, spectrum), onset_of(channel)
    states_rad, priors = _states(channel, array, restarts)
    if resolved := fit.resolved(onset.phases()[0]):
        paths = resolved.paths
        by_state = priors[:, None] * np.array([_straightened(resolved, state) for state in states_rad])
        plane = bool(by_state.any())
        by_state /= by_state.sum() or 1
    else:
        paths = fit.peaks
        logs = np.log(priors)[:, None] + [onset.log_likelihood(np.exp(1j * state)) for state in states_rad]
        plane = onset.log_any_wavefront - log_sum(logs) + math.log(len(STEPS)) < _MISFIT_NATS
        by_state = np.exp(logs - log_sum(logs))
    first_s = float(paths.delays_s.min()) if len(paths.steps) else 0.0
    picture = _picture(spectrum, array, first_s)
    return Belief(by_state.sum(axis=0), by_state[1:].sum(axis=0), plane, _arrivals(paths, array), picture)


def _states(channel: Channel, array: LinearArray, restarts: bool) -> tuple[Floats, Floats]:
    """The turns, [state, antenna], that may lead back to the calibrated phases, and their chances."""
    quarters, shares = channel.jumps.quarters.astype(float), channel.jumps.shares
    if not restarts or len(array.antennas) > 3:
        return QUARTER * quarters, shares
    turns = (0, 1, 2, 3) if array.carrier_hz < 3e9 else (0, 2)
    others = [(0, *rest) for rest in itertools.product(turns, repeat=len(array.antennas) - 1)][1:]
    chances = np.full(len(others), _RESTARTED / len(others))
    return QUARTER * np.vstack([quarters, others]), np.concatenate([shares * (1 - _RESTARTED), chances])


def _straightened(resolved: Resolved, state_rad: Floats) -> Floats:
    """The direct path's chances with the antennas so turned: none, if that leaves the waves bent."""
    phases = np.cumsum(np.append(0, np.unwrap(np.diff(resolved.bend_rad + state_rad))))
    places = np.arange(len(phases)) - (len(phases) - 1) / 2
    slope = phases @ places / (places @ places)
    off_line_rad = phases - phases.mean() - slope * places
    if np.abs(off_line_rad).max() > _MOST_BEND_RAD:
        return np.zeros(len(STEPS))
    return np.roll(resolved.direct(off_line_rad), round(slope / math.tau * len(STEPS)))


def _arrivals(paths: Paths, array: LinearArray) -> tuple[Arrival, ...]:
    powers = power(paths.amplitudes) + 1e-12
    angles_deg = array.angles_deg(wrapped(paths.steps, math.tau))
    return tuple(
        Arrival(
            array.bearing_deg(angles_deg[n]),
            float(paths.delays_s[n] - paths.delays_s.min()) * 1e9,
            10 * math.log10(powers[n] / powers.max()),
        )
        for n in np.argsort(paths.delays_s)
    )


def _picture(spectrum: JointSpectrum, array: LinearArray, first_s: float) -> Spectrum:
    angles_deg = np.arange(-90.0, 91)
    steps = array.widest_step * np.sin(np.radians(angles_deg))
    closeness = np.array(
        [np.interp(steps, spectrum.steps, row, period=math.tau) for row in spectrum.closeness]
    )
    return Spectrum(angles_deg, (spectrum.delays_s - first_s) * 1e9, -10 * np.log10(1.001 - closeness))
