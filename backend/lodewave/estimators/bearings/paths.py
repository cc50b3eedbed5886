"""MUSIC's peaks refined by least squares, for channels that a few plane waves explain."""

import math
from dataclasses import dataclass

import numpy as np

from lodewave.estimators.arrays import Complexes, Floats
from lodewave.estimators.bearings.channel import Channel
from lodewave.estimators.bearings.geometry import STEPS, bell, steering, step_sd
from lodewave.estimators.bearings.music import MOST_PATHS, JointSpectrum
from lodewave.estimators.bearings.onset import Onset, log_sum
from lodewave.estimators.subspace import power

_LEAST_NOISE = 1e-4
_CALIBRATION_SD_RAD = 0.05
"""An error of calibration that looks like a turn of the array shows in no residual."""
_DELAY_SPREAD_S = 200e-9
_SAME_DELAY_S = 1e-9
_DECISIVE_NATS = 5
_WORTH_A_PATH_NATS = 15
_ITERATIONS = 12


@dataclass(frozen=True, eq=False)
class Paths:
    steps: Floats
    delays_s: Floats
    amplitudes: Complexes
    residual: Complexes

    @property
    def misfit(self) -> float:
        return float(power(self.residual).sum())


class PathFit:
    """Plane waves in one channel. A wave's step grows with frequency, which a wide band shows."""

    def __init__(self, channel: Channel, carrier_hz: float, spectrum: JointSpectrum) -> None:
        self._channel, self._spectrum, self._values = channel, spectrum, channel.values.ravel()
        self._antennas, self._span_hz = len(channel.values), channel.comb.span_hz
        places = np.arange(self._antennas) - (self._antennas - 1) / 2
        self._per_step = 1j * np.outer(places, 1 + channel.offsets_hz / carrier_hz).reshape(-1, 1)
        self._per_cell = -2j * np.pi * np.tile(channel.offsets_hz / self._span_hz, self._antennas)[:, None]
        self._noise = max(float(channel.noise.mean()), _LEAST_NOISE)
        self.peaks = self._at(*spectrum.peaks())

    def resolved(self) -> tuple[Paths, Floats] | None:
        """The paths and the direct one's probability at each of `STEPS`, unless reverberation fits as well."""
        paths = self._refined(self.peaks)
        worth = _WORTH_A_PATH_NATS * self._noise
        for _ in range(MOST_PATHS - len(paths.steps)):
            more = self._refined(self._with_another(paths))
            if more.misfit > paths.misfit - worth:
                break
            paths = more
        if not len(paths.steps) or paths.misfit > 2 * self._noise * len(self._values):
            return None
        while len(paths.steps) > 1:
            without = (
                self._at(np.delete(paths.steps, n), np.delete(paths.delays_s, n))
                for n in range(len(paths.steps))
            )
            fewer = self._refined(min(without, key=lambda one: one.misfit))
            if fewer.misfit > paths.misfit + worth:
                break
            paths = fewer

        count = len(paths.steps)
        slopes = self._slopes(paths)
        prior_variances = np.repeat(
            [np.pi**2 / 3, (_DELAY_SPREAD_S * self._span_hz) ** 2 / 12, 0.5, 0.5], count
        )
        information = 2 * (slopes.conj().T @ slopes).real / self._noise + np.diag(1 / prior_variances)
        # Laplace's approximation, with the paths in any order.
        evidence = -paths.misfit / self._noise - len(self._values) * math.log(self._noise)
        evidence -= (np.linalg.slogdet(information)[1] + np.log(prior_variances).sum()) / 2
        evidence += math.lgamma(count + 1) - power(paths.amplitudes).sum()
        reverberant = Onset(self._channel.values, self._noise, self._channel).log_likelihood()
        if evidence < log_sum(reverberant) - math.log(len(STEPS)) + _DECISIVE_NATS:
            return None
        return paths, self._earliest(paths, np.linalg.inv(information))

    def _earliest(self, paths: Paths, covariance: Floats) -> Floats:
        count = len(paths.steps)
        of_delays = covariance[count : 2 * count, count : 2 * count] / self._span_hz**2
        gap_sd_s = np.sqrt(np.add.outer(*[of_delays.diagonal()] * 2) - 2 * of_delays + _SAME_DELAY_S**2)
        leads = (paths.delays_s - paths.delays_s[:, None]) / gap_sd_s
        # The logistic curve stands in for the normal one. Of paths that arrive together, the stronger is direct.
        chances = (0.5 + 0.5 * np.tanh(0.85 * leads)).prod(axis=1) * np.abs(paths.amplitudes)
        sds = np.hypot(np.sqrt(covariance.diagonal()[:count]), step_sd(self._antennas, _CALIBRATION_SD_RAD))
        return np.asarray(chances / chances.sum() @ np.array(list(map(bell, paths.steps, sds))))

    def _responses(self, steps: Floats, delays_s: Floats) -> Complexes:
        return np.asarray(np.exp(self._per_step * steps + self._per_cell * delays_s * self._span_hz))

    def _at(self, steps: Floats, delays_s: Floats) -> Paths:
        responses = self._responses(steps, delays_s)
        # The ridge keeps two paths at one place from growing huge and cancelling.
        gram = responses.conj().T @ responses + self._noise * np.eye(len(steps))
        amplitudes = np.linalg.solve(gram, responses.conj().T @ self._values)
        return Paths(steps, delays_s, amplitudes, self._values - responses @ amplitudes)

    def _slopes(self, paths: Paths) -> Complexes:
        """By step, delay in cells, and the two parts of the amplitude."""
        responses = self._responses(paths.steps, paths.delays_s)
        waves = responses * paths.amplitudes
        return np.hstack([waves * self._per_step, waves * self._per_cell, responses, 1j * responses])

    def _refined(self, paths: Paths) -> Paths:
        """Levenberg-Marquardt."""
        count, damping = len(paths.steps), 1e-4
        for _ in range(_ITERATIONS if count else 0):
            slopes = self._slopes(paths)
            normal = (slopes.conj().T @ slopes).real
            normal += np.diag(damping * normal.diagonal() + 1e-9)
            move = np.linalg.solve(normal, (slopes.conj().T @ paths.residual).real)
            tried = self._at(
                paths.steps + move[:count], paths.delays_s + move[count : 2 * count] / self._span_hz
            )
            gain = paths.misfit - tried.misfit
            paths, damping = (tried, damping / 10) if gain > 0 else (paths, damping * 30)
            if abs(gain) < 0.05 * self._noise:
                break
        return paths

    def _with_another(self, paths: Paths) -> Paths:
        steps, delays_s = self._spectrum.steps, self._spectrum.delays_s
        tones = np.exp(2j * np.pi * delays_s[:, None] * self._channel.offsets_hz)
        left = paths.residual.reshape(self._antennas, -1)
        beams = power(tones @ left.T @ steering(self._antennas, steps).conj())
        row, column = np.unravel_index(beams.argmax(), beams.shape)
        return self._at(np.append(paths.steps, steps[column]), np.append(paths.delays_s, delays_s[row]))
