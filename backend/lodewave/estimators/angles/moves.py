"""Ways to get new hypotheses from old ones."""

import numpy as np

from lodewave.estimators.angles.aperture import FASTEST_BEAT
from lodewave.estimators.angles.model import Fits, Model
from lodewave.estimators.arrays import Complexes, Floats

_BENDS_TRIED = np.arange(-4.5, 5.0, 1.5)


def lone_path(model: Model) -> Fits:
    amplitudes = np.array([[[aperture.magnitude.mean()] for aperture in model.apertures]], complex)
    return model.refine(Fits.starting_at(np.zeros((1, 1)), amplitudes), 3)


def grown(model: Model, fits: Fits, children: int) -> Fits:
    """Each hypothesis with one more path, at each of the highest peaks of what it leaves unexplained."""
    grid = _directions(model)
    tones, bends = [], []
    tried = _BENDS_TRIED if model.curved else np.zeros(1)
    for aperture, field, wanted in zip(
        model.apertures, model.residual_fields(fits), model.beats(grid), strict=True
    ):
        straightening = np.exp(-2j * np.pi * np.outer(tried, (aperture.place / aperture.length) ** 2))
        beats, spectra = aperture.spectrum(straightening[:, None] * field)
        spectra = spectra[..., np.rint((wanted - beats[0]) / (beats[1] - beats[0])).astype(int)]
        sharpest = np.abs(spectra).argmax(axis=0)
        tones.append(np.take_along_axis(spectra, sharpest[None], 0)[0])
        bends.append(tried[sharpest])
    score = np.sum(np.abs(tones) ** 2, axis=0)
    if not model.anchored:
        span = np.maximum(grid, fits.directions.max(1)[:, None]) - np.minimum(
            grid, fits.directions.min(1)[:, None]
        )
        score[span > FASTEST_BEAT + 0.5 / model.apertures[0].length] = 0
    padded = np.pad(score, ((0, 0), (1, 1)))
    peaks = np.where((score > padded[:, :-2]) & (score >= padded[:, 2:]), score, 0)
    chosen = np.argsort(-peaks, axis=1)[:, :children].ravel()
    rows = np.repeat(np.arange(len(fits)), children)
    parents = fits[rows]
    # A magnitude shows only the half of a path's power that is in phase with the field.
    amplitudes = 2 * np.array(tones)[:, rows, chosen].T[..., None]
    return Fits(
        np.column_stack([parents.directions, grid[chosen]]),
        np.concatenate([parents.amplitudes, amplitudes], axis=2),
        np.concatenate([parents.bends, np.array(bends)[:, rows, chosen].T[..., None]], axis=2),
        parents.drifts,
        parents.cost,
    )


def shrunk(model: Model, fits: Fits, children: int) -> Fits:
    """Each hypothesis without one of its weakest paths. The reference stays."""
    first = int(model.anchored)
    weakest = np.argsort(fits.strengths[:, first:], axis=1)[:, :children] + first
    others = np.arange(fits.paths - 1)
    parents = fits[np.repeat(np.arange(len(fits)), weakest.shape[1])]
    return parents.with_paths(others + (others >= weakest.reshape(-1, 1)))


def anchored(model: Model, route: int, free: Fits, rng: np.random.Generator) -> Fits:
    """Angles for the free beats of one route. Either end of the set may be the reference, and the sources
    may lie on either side of the route."""
    order = np.argsort(free.directions, axis=1)
    forward, backward = free.with_paths(order), free.with_paths(order[:, ::-1])
    beats = np.concatenate([forward.directions, backward.directions])
    own = np.concatenate([forward.amplitudes[:, 0], backward.amplitudes[:, 0].conj()])
    bends = np.concatenate([forward.bends[:, 0], -backward.bends[:, 0]])
    tilt = model.apertures[route].tilt_rad
    towards = 1 if np.cos(tilt) >= 0 else -1
    off_axis = np.arccos(np.clip(np.cos(tilt) - towards * np.abs(beats - beats[:, :1]), -0.9999, 0.9999))
    if towards < 0:
        own, bends = own.conj(), -bends
    sides = (1, -1) if len(model.apertures) > 1 else (1,)
    directions = np.concatenate([side * off_axis - tilt for side in sides])
    directions[:, 0] = 0
    own, bends = np.tile(own, (len(sides), 1)), np.tile(bends, (len(sides), 1))
    amplitudes = np.stack(
        [
            own if other == route else phased(model, other, directions, np.abs(own), rng)
            for other in range(len(model.apertures))
        ],
        axis=1,
    )
    fits = Fits.starting_at(directions, amplitudes)
    fits.bends[:] = (bends - bends[:, :1])[:, None]
    return fits


def phased(
    model: Model, route: int, directions: Floats, sizes: Floats, rng: np.random.Generator
) -> Complexes:
    """Amplitudes of these sizes that suit a route. The power's tone at the beat of two paths is aₖ·aₗ*, so
    the phases are near those of that matrix's leading eigenvector, except where beats coincide. Alternating
    projections from there and from random phases settle it."""
    aperture = model.apertures[route]
    phase = (2 * np.pi * model.beats(directions)[:, route, :, None] * aperture.place).astype(np.float32)
    waves = np.cos(phase) + 1j * np.sin(phase)
    back = waves.conj().transpose(0, 2, 1)
    power = aperture.magnitude**2
    tones = (waves * (power - power.mean()).astype(np.float32)) @ back
    leading = np.linalg.eigh(tones.conj() * sizes[:, :, None] * sizes[:, None, :])[1][:, None, :, -1]
    phases = np.concatenate(
        [np.angle(leading), rng.uniform(0, 2 * np.pi, (len(sizes), 5, sizes.shape[1]))], 1
    )
    amplitudes = (sizes[:, None] * np.exp(1j * phases)).astype(np.complex64)
    ridge = 0.01 * len(power) * np.eye(sizes.shape[1], dtype=np.float32)
    projection = back @ np.linalg.inv(waves @ back + ridge)
    measured = aperture.magnitude.astype(np.float32)
    for _ in range(6):
        field = amplitudes @ waves
        amplitudes = (field * (measured / (np.abs(field) + 1e-6))) @ projection
    misfit = np.sum((np.abs(amplitudes @ waves) - measured) ** 2, axis=2)
    return np.asarray(amplitudes[np.arange(len(sizes)), misfit.argmin(axis=1)], complex)


def _directions(model: Model) -> Floats:
    step = 0.25 / max(aperture.length for aperture in model.apertures)
    if not model.anchored:
        return np.arange(-FASTEST_BEAT, FASTEST_BEAT, step)
    return np.arange(-np.pi if len(model.apertures) > 1 else step / 2, np.pi, step)
