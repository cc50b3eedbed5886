"""MUSIC's peaks refined by least squares, for channels that a few plane waves explain.

The antennas' gains, and any bend in their phases, are fitted too. Left out, they would turn up as paths.
"""

import math
from dataclasses import dataclass

import numpy as np

from lodewave.estimators.arrays import Complexes, Floats
from lodewave.estimators.bearings.channel import Channel
from lodewave.estimators.bearings.geometry import STEPS, LinearArray, bell, steering, step_sd
from lodewave.estimators.bearings.music import MOST_PATHS, JointSpectrum
from lodewave.estimators.bearings.onset import Onset, log_sum
from lodewave.estimators.subspace import power, wrapped

_LEAST_NOISE = 1e-4
_CALIBRATION_SD_RAD = 0.05
"""An error of calibration that looks like a turn of the array shows in no residual."""
_FLAW_VARIANCE = 0.3**2
_DELAY_SPREAD_S = 200e-9
_SAME_DELAY_S = 1e-9
_DECISIVE_NATS = 5
_WORTH_A_PATH_NATS = 15
_FAINTEST = 1e-3
"""Below this share of the strongest path, a flaw of the card or of the model looks like a path."""
_ITERATIONS = 20


@dataclass(frozen=True, eq=False)
class Paths:
    """`flaws` are coordinates of the antennas' log gains. `cost` is the negative log posterior, in nats."""

    steps: Floats
    delays_s: Floats
    flaws: Floats
    amplitudes: Complexes
    residual: Complexes
    cost: float


@dataclass(frozen=True, eq=False)
class Resolved:
    """`bend_rad` is each antenna's phase off the line, which all paths share."""

    paths: Paths
    bend_rad: Floats
    covariance: Floats
    span_hz: float

    def direct(self, off_line_rad: Floats) -> Floats:
        """The earliest path's probability at each of `STEPS`. A bend shows a poor calibration."""
        paths, count = self.paths, len(self.paths.steps)
        of_delays = self.covariance[count : 2 * count, count : 2 * count] / self.span_hz**2
        own = of_delays.diagonal()
        gap_sd_s = np.sqrt(own + own[:, None] - 2 * of_delays + _SAME_DELAY_S**2)
        leads = (paths.delays_s - paths.delays_s[:, None]) / gap_sd_s
        # The logistic curve stands in for the normal one. Of paths that come together, the stronger wins.
        chances = (0.5 + 0.5 * np.tanh(0.85 * leads)).prod(axis=1) * np.abs(paths.amplitudes)
        antennas = len(off_line_rad)
        phase_sd = math.sqrt(_CALIBRATION_SD_RAD**2 + (off_line_rad**2).sum() / max(antennas - 2, 1))
        sds = np.hypot(np.sqrt(self.covariance.diagonal()[:count]), step_sd(antennas, phase_sd))
        return np.asarray(chances / chances.sum() @ np.array(list(map(bell, paths.steps, sds))))


class PathFit:
    """Plane waves in one channel. A wave's step grows with frequency, which a wide band shows."""

    def __init__(self, channel: Channel, array: LinearArray, spectrum: JointSpectrum) -> None:
        self._channel, self._spectrum, self._values = channel, spectrum, channel.values.ravel()
        antennas, tones = channel.values.shape
        self._span_hz, self._laps = channel.comb.span_hz, math.floor(array.wavelengths + 0.5)
        places = np.arange(antennas) - (antennas - 1) / 2
        self._per_step = 1j * np.outer(places, 1 + channel.offsets_hz / array.carrier_hz).reshape(-1, 1)
        self._per_cell = -2j * np.pi * np.tile(channel.offsets_hz / self._span_hz, antennas)[:, None]
        # A gain common to all antennas, and a line of phases, belong to the paths.
        polynomials = np.linalg.qr(np.vander(places, increasing=True))[0]
        self._flaw_shapes = np.hstack([polynomials[:, 1:], 1j * polynomials[:, 2:]])
        self._per_flaw = np.repeat(self._flaw_shapes, tones, axis=0)
        self._noise = max(float(channel.noise.mean()), _LEAST_NOISE)
        self.peaks = self._at(*spectrum.peaks(), np.zeros(self._flaw_shapes.shape[1]))

    def resolved(self, onset_rad: Floats) -> Resolved | None:
        """None where reverberation explains the channel as well. `onset_rad` are the first path's phases."""
        # MUSIC's peaks are wrong if the calibration is, so a second start takes the first path to be plane.
        bent = self._flaw_shapes.imag.T @ np.cumsum(
            np.append(0, np.unwrap(wrapped(np.diff(onset_rad), math.tau)))
        )
        fits = [self._grown(start) for start in (self.peaks, self._at(np.empty(0), np.empty(0), bent))]
        fits = [self._pruned(fit) for fit in fits if power(fit.residual).mean() < 2 * self._noise]
        if not (fits := [fit for fit in fits if len(fit.steps)]):
            return None
        paths = min(fits, key=lambda fit: fit.cost + _WORTH_A_PATH_NATS * len(fit.steps))

        count, variances = len(paths.steps), self._prior_variances(paths)
        slopes = self._slopes(paths)
        information = 2 * (slopes.conj().T @ slopes).real / self._noise + np.diag(1 / variances)
        # Laplace's approximation, with the paths in any order.
        evidence = -paths.cost - len(self._values) * math.log(self._noise) + math.lgamma(count + 1)
        evidence -= (np.linalg.slogdet(information)[1] + np.log(variances).sum()) / 2
        reverberant = Onset(self._channel.values, self._noise, self._channel).log_likelihood()
        if evidence < log_sum(reverberant) - math.log(len(STEPS)) + _DECISIVE_NATS:
            return None
        covariance = np.asarray(np.linalg.inv(information), dtype=float)
        return Resolved(paths, self._flaw_shapes.imag @ paths.flaws, covariance, self._span_hz)

    def _grown(self, paths: Paths) -> Paths:
        paths = self._unwrapped(self._refined(paths))
        for _ in range(MOST_PATHS - len(paths.steps)):
            more = self._unwrapped(self._refined(self._with_another(paths)))
            if more.cost > paths.cost - _WORTH_A_PATH_NATS:
                break
            paths = more
        return paths

    def _unwrapped(self, paths: Paths) -> Paths:
        """Aliases differ a little over the band: enough for the wrong one to leave a false path behind."""
        if not self._laps:
            return paths
        for own in np.eye(len(paths.steps)):
            nearest = paths.steps - own * (paths.steps - wrapped(paths.steps, math.tau))
            aliases = (nearest + own * math.tau * lap for lap in range(-self._laps, self._laps + 1))
            paths = min(
                (self._at(steps, paths.delays_s, paths.flaws) for steps in aliases), key=lambda one: one.cost
            )
        return self._refined(paths)

    def _pruned(self, paths: Paths) -> Paths:
        while len(paths.steps) > 1:
            without = (
                self._refined(self._at(np.delete(paths.steps, n), np.delete(paths.delays_s, n), paths.flaws))
                for n in range(len(paths.steps))
            )
            fewer, powers = min(without, key=lambda one: one.cost), power(paths.amplitudes)
            if fewer.cost > paths.cost + _WORTH_A_PATH_NATS and powers.min() > _FAINTEST * powers.max():
                break
            paths = fewer
        return paths

    def _with_another(self, paths: Paths) -> Paths:
        steps, delays_s = self._spectrum.steps, self._spectrum.delays_s
        tones = np.exp(2j * np.pi * delays_s[:, None] * self._channel.offsets_hz)
        left = (paths.residual * np.exp(self._per_flaw @ paths.flaws).conj()).reshape(
            len(self._flaw_shapes), -1
        )
        beams = power(tones @ left.T @ steering(len(left), steps).conj())
        row, column = np.unravel_index(beams.argmax(), beams.shape)
        return self._at(
            np.append(paths.steps, steps[column]), np.append(paths.delays_s, delays_s[row]), paths.flaws
        )

    def _refined(self, paths: Paths) -> Paths:
        """Levenberg-Marquardt."""
        count, flaws, damping = len(paths.steps), len(paths.flaws), 1e-5
        firmness = self._noise / 2 / self._prior_variances(paths)
        for _ in range(_ITERATIONS if count else 0):
            slopes = self._slopes(paths)
            normal, pull = (slopes.conj().T @ slopes).real, (slopes.conj().T @ paths.residual).real
            normal += np.diag(damping * normal.diagonal() + firmness)
            pull[-flaws:] -= firmness[-flaws:] * paths.flaws
            move = np.clip(np.linalg.solve(normal, pull), -1, 1)
            delays_s = paths.delays_s + move[count : 2 * count] / self._span_hz
            tried = self._at(paths.steps + move[:count], delays_s, paths.flaws + move[-flaws:])
            gain = paths.cost - tried.cost
            paths, damping = (tried, damping / 10) if gain > 0 else (paths, max(damping * 30, 1e-4))
            if abs(gain) < 0.1:
                break
        return paths

    def _at(self, steps: Floats, delays_s: Floats, flaws: Floats) -> Paths:
        responses = self._responses(steps, delays_s, flaws)
        # The amplitudes' prior keeps two paths at one place from growing huge and cancelling.
        gram = responses.conj().T @ responses + self._noise * np.eye(len(steps))
        amplitudes = np.asarray(np.linalg.solve(gram, responses.conj().T @ self._values), dtype=complex)
        residual = self._values - responses @ amplitudes
        cost = (
            power(residual).sum() / self._noise + power(amplitudes).sum() + flaws @ flaws / _FLAW_VARIANCE / 2
        )
        return Paths(steps, delays_s, flaws, amplitudes, residual, float(cost))

    def _responses(self, steps: Floats, delays_s: Floats, flaws: Floats) -> Complexes:
        exponents = self._per_step * steps + self._per_cell * (delays_s * self._span_hz)
        return np.asarray(np.exp(exponents + (self._per_flaw @ flaws)[:, None]))

    def _slopes(self, paths: Paths) -> Complexes:
        """By step, delay in cells, the two parts of the amplitude, and flaw."""
        responses = self._responses(paths.steps, paths.delays_s, paths.flaws)
        waves = responses * paths.amplitudes
        by_flaw = waves.sum(axis=1, keepdims=True) * self._per_flaw
        return np.hstack([waves * self._per_step, waves * self._per_cell, responses, 1j * responses, by_flaw])

    def _prior_variances(self, paths: Paths) -> Floats:
        of_path = [np.pi**2 / 3, (_DELAY_SPREAD_S * self._span_hz) ** 2 / 12, 0.5, 0.5]
        return np.append(np.repeat(of_path, len(paths.steps)), np.full(len(paths.flaws), _FLAW_VARIANCE))
