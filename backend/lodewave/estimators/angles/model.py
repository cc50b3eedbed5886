"""The signal model, and its least-squares fit to many hypotheses at once.

On each route  magnitude(x) = (1 + drift · x / L) · sqrt(|Σ aₖ exp(j2π(qₖx + bₖx²/L²))|² + noise power).
The routes share the paths' directions, which set the beats q. Each has its own complex amplitudes a, so
nothing need be known of where a route starts or of the receiver's gain. The bends b are 0 for plane waves.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import NDArray

from lodewave.estimators.angles.aperture import Aperture
from lodewave.estimators.arrays import Complexes, Floats

_FIRST_DAMPING = 0.01
_BALANCE = 0.03
"""The weight on a path's strength differing between routes, where the data's is about 0.5. Without it each
route could have sources of its own, and a further route would rule nothing out."""
_SMOOTHING_POWER = 1e-4
"""Keeps the slope of the magnitude finite in a perfect null."""


@dataclass(frozen=True, eq=False)
class Fits:
    """Hypotheses with the same number of paths.

    `directions[hypothesis, path]` are angles in radians, path 0 being the reference, or else the beats
    themselves on a single route; see `Model`. `amplitudes` and `bends` are [hypothesis, route, path], and
    `drifts` [hypothesis, route]. `cost` is the mean square residual, averaged over the routes.
    """

    directions: Floats
    amplitudes: Complexes
    bends: Floats
    drifts: Floats
    cost: Floats

    @classmethod
    def starting_at(cls, directions: Floats, amplitudes: Complexes) -> "Fits":
        shape = amplitudes.shape
        return cls(directions, amplitudes, np.zeros(shape), np.zeros(shape[:2]), np.full(shape[0], np.inf))

    @classmethod
    def joined(cls, parts: Sequence["Fits"]) -> "Fits":
        return cls(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(cls)))

    def __len__(self) -> int:
        return len(self.cost)

    def __getitem__(self, rows: slice | Sequence[int] | NDArray[np.intp]) -> "Fits":
        return Fits(*(getattr(self, field.name)[rows] for field in fields(self)))

    def with_paths(self, paths: NDArray[np.intp]) -> "Fits":
        """Only the `paths[hypothesis, :]` of each."""
        return Fits(
            np.take_along_axis(self.directions, paths, 1),
            np.take_along_axis(self.amplitudes, paths[:, None], 2),
            np.take_along_axis(self.bends, paths[:, None], 2),
            self.drifts,
            self.cost,
        )

    @property
    def paths(self) -> int:
        return int(self.directions.shape[1])

    @property
    def strengths(self) -> Floats:
        """[hypothesis, path]: the root mean square amplitude over the routes."""
        return np.asarray(np.sqrt(np.mean(np.abs(self.amplitudes) ** 2, axis=1)))


@dataclass(frozen=True, eq=False)
class Model:
    """An `anchored` model has angles for directions. One that is not has a single route and free beats,
    which needs no guess at which path is the reference. A `curved` one also fits the bends."""

    apertures: Sequence[Aperture]
    anchored: bool = True
    curved: bool = False

    @property
    def noise_variance(self) -> float:
        """The cost that a perfect fit would leave, where the noise could be measured."""
        return float(np.mean([aperture.noise_variance for aperture in self.apertures]))

    def beats(self, directions: Floats) -> Floats:
        """[..., route, path] for `directions`[..., path]."""
        if not self.anchored:
            return directions[..., None, :]
        return np.asarray(np.cos(self._tilts) - np.cos(directions[..., None, :] + self._tilts))

    def separations(self, directions: Floats) -> Floats:
        """[..., path, path] in units of the resolution, on the route that tells each pair apart best."""
        return np.asarray(self.separations_by_route(directions).max(axis=-3))

    def separations_by_route(self, directions: Floats) -> Floats:
        cells = self.beats(directions) * np.array([[aperture.length] for aperture in self.apertures])
        return np.asarray(np.abs(cells[..., :, None] - cells[..., None, :]))

    def residual_fields(self, fits: Fits) -> list[Complexes]:
        """For each route, what the magnitudes lack, turned to the field's phase: a missing path is a tone."""
        found = []
        for route, aperture in enumerate(self.apertures):
            real, imaginary, magnitude, gain = self._evaluate(fits, route)[2:]
            lack = (aperture.magnitude / gain - magnitude) / magnitude
            found.append(np.asarray(lack * (real + 1j * imaginary), complex))
        return found

    def refine(self, fits: Fits, steps: int) -> Fits:
        """Levenberg-Marquardt, each hypothesis with its own damping."""
        curvature, slope, cost = self.normal_equations(fits)
        best = Fits(fits.directions, fits.amplitudes, fits.bends, fits.drifts, cost)
        damping = np.full(len(fits), _FIRST_DAMPING)
        diagonal = np.arange(slope.shape[1])
        for _ in range(steps):
            damped = curvature.copy()
            # The constant holds what the magnitudes cannot see: a common phase or shift of the beats.
            damped[:, diagonal, diagonal] += damping[:, None] * (curvature[:, diagonal, diagonal] + 0.05)
            trial = self._moved(best, np.asarray(np.linalg.solve(damped, slope[..., None])[..., 0], float))
            new_curvature, new_slope, trial.cost[:] = self.normal_equations(trial)
            better = trial.cost < best.cost
            settled = np.abs(trial.cost - best.cost) < 1e-3 * best.cost
            best = Fits.joined([best, trial])[np.arange(len(best)) + len(best) * better]
            curvature[better], slope[better] = new_curvature[better], new_slope[better]
            damping = np.where(better, np.maximum(damping / 4, 1e-4), damping * 10)
            if settled.all():
                break
        return best

    def normal_equations(self, fits: Fits) -> tuple[Floats, Floats, Floats]:
        """JᵀJ, Jᵀr and rᵀr, as means over bins and routes. The directions come first, then route by route
        the real and imaginary amplitudes, the bends if any, and the drift."""
        count, paths, routes = len(fits), fits.paths, len(self.apertures)
        own = (3 if self.curved else 2) * paths + 1
        sums = np.zeros((count, paths + routes * own + 1, paths + routes * own + 1))
        for route, aperture in enumerate(self.apertures):
            cos, sin, real, imaginary, magnitude, gain = self._evaluate(fits, route)
            place = aperture.place.astype(np.float32)
            real, imaginary = (real * gain / magnitude)[:, None], (imaginary * gain / magnitude)[:, None]
            by_real, by_imaginary = real * cos + imaginary * sin, imaginary * cos - real * sin
            amplitudes = (2 * np.pi * fits.amplitudes[:, route, :, None]).astype(np.complex64)
            by_turn = amplitudes.real * by_imaginary - amplitudes.imag * by_real
            by_direction = by_turn * place
            if self.anchored:
                by_direction *= np.sin(fits.directions + aperture.tilt_rad).astype(np.float32)[..., None]
                by_direction[:, 0] = 0
            by_bend = [by_turn * (place / aperture.length) ** 2] if self.curved else []
            by_drift = (magnitude * (place / aperture.length))[:, None]
            residual = (aperture.magnitude.astype(np.float32) - magnitude * gain)[:, None]
            rows = np.concatenate([by_direction, by_real, by_imaginary, *by_bend, by_drift, residual], axis=1)
            where = np.concatenate([np.arange(paths), paths + route * own + np.arange(own), [-1]])
            sums[:, where[:, None], where] += rows @ rows.transpose(0, 2, 1) / (len(place) * routes)
        if routes > 1:
            rows = self._imbalance_rows(fits, own)
            sums += _BALANCE / routes * rows.transpose(0, 2, 1) @ rows
        return sums[:, :-1, :-1], sums[:, :-1, -1], sums[:, -1, -1]

    def _imbalance_rows(self, fits: Fits, own: int) -> Floats:
        """Slopes and residuals of the wish that a path be as strong on one route as on the others."""
        count, routes, paths = fits.amplitudes.shape
        sizes = np.abs(fits.amplitudes)
        centring = np.eye(routes) - 1 / routes
        along = (fits.amplitudes / (sizes + 1e-12))[:, None] * centring[:, :, None]
        rows = np.zeros((count, routes, paths, paths + routes * own + 1))
        path = np.arange(paths)
        for route in range(routes):
            rows[:, :, path, paths + route * own + path] = along[:, :, route].real
            rows[:, :, path, 2 * paths + route * own + path] = along[:, :, route].imag
        rows[..., -1] = -centring @ sizes
        return rows.reshape(count, routes * paths, -1)

    @property
    def _tilts(self) -> Floats:
        return np.array([[aperture.tilt_rad] for aperture in self.apertures])

    def _evaluate(self, fits: Fits, route: int) -> tuple[NDArray[np.float32], ...]:
        """In single precision, whose sines are ten times quicker and good to a milliradian here."""
        aperture = self.apertures[route]
        place = aperture.place.astype(np.float32)
        phase = (2 * np.pi * self.beats(fits.directions)[:, route, :, None]).astype(np.float32) * place
        if self.curved:
            bends = (2 * np.pi * fits.bends[:, route, :, None]).astype(np.float32)
            phase += bends * (place / aperture.length) ** 2
        cos, sin = np.cos(phase), np.sin(phase)
        amplitudes = fits.amplitudes[:, route]
        parts = np.stack([amplitudes.real, amplitudes.imag], axis=1).astype(np.float32)
        with_cos, with_sin = parts @ cos, parts @ sin
        real, imaginary = with_cos[:, 0] - with_sin[:, 1], with_sin[:, 0] + with_cos[:, 1]
        magnitude = np.sqrt(real**2 + imaginary**2 + max(aperture.noise_power, _SMOOTHING_POWER))
        gain = 1 + fits.drifts[:, route, None].astype(np.float32) * (place / aperture.length)
        return cos, sin, real, imaginary, magnitude, gain

    def _moved(self, fits: Fits, step: Floats) -> Fits:
        paths = fits.paths
        own = step[:, paths:].reshape(len(fits), len(self.apertures), -1)
        return Fits(
            fits.directions + step[:, :paths],
            fits.amplitudes + own[..., :paths] + 1j * own[..., paths : 2 * paths],
            fits.bends + own[..., 2 * paths : -1] if self.curved else fits.bends,
            np.clip(fits.drifts + own[..., -1], -1.0, 1.0),
            np.empty(len(fits)),
        )
