"""The likeliest whole path near the filter's, by reweighted Gauss-Newton, and its covariance.

Places lie between frames, so a frame's rate is exactly a difference of two path lengths. Changes of velocity
have heavy tails, which keeps straight lines straight and corners sharp.
"""

from dataclasses import dataclass
from math import lgamma
from typing import NamedTuple

import numpy as np

from lodewave.estimators.arrays import Floats
from lodewave.estimators.tracking.magnitudes.banded import PathEquations, place_covariances
from lodewave.estimators.tracking.magnitudes.rates import OVERLAP
from lodewave.estimators.tracking.magnitudes.stretch import SPEED_SCATTER, Stretch
from lodewave.inputs import Start


class _Gait(NamedTuple):
    """Changes of velocity in a frame, as shares of the pace, and the degrees of freedom of their tails."""

    along: float
    across: float
    freedom: float


_PERSON, _MACHINE = _Gait(0.1, 0.25, 3.0), _Gait(0.003, 0.03, 2.0)
_ITERATIONS = 25
_LONGEST_CHANGE_M = 0.5


@dataclass(frozen=True, eq=False)
class Fit:
    """`explained` is the share of the beats that the path accounts for."""

    path_m: Floats
    covariances_m2: Floats
    log_evidence: float
    explained: float


def refined(stretch: Stretch, path_m: Floats, start: Start) -> Fit:
    """A point gets whichever gait has the greater evidence, by Laplace's approximation."""
    loose = _refined(stretch, path_m, start, _PERSON)
    if not stretch.geometry.pointlike:
        return loose
    return max(loose, _refined(stretch, loose.path_m, start, _MACHINE), key=lambda fit: fit.log_evidence)


def _refined(stretch: Stretch, path_m: Floats, start: Start, gait: _Gait) -> Fit:
    for iteration in range(_ITERATIONS):
        # At first the path is rough, so the lobes and the straight lines are taken loosely.
        slack_mps = 0.15 * stretch.pace_mps * 0.7**iteration
        equations = PathEquations(len(path_m))
        log_fit, explained = _add_rates(equations, stretch, path_m, slack_mps)
        log_fit += _add_motion(equations, stretch, path_m, slack_mps, gait)
        log_fit += _add_places(equations, stretch, path_m, start)
        change_m, factor = equations.solve()
        path_m = path_m + change_m / max(1.0, np.abs(change_m).max() / _LONGEST_CHANGE_M)
    return Fit(path_m, place_covariances(factor), log_fit - np.log(factor[0]).sum(), explained)


def _add_rates(
    equations: PathEquations, stretch: Stretch, path_m: Floats, slack_mps: float
) -> tuple[float, float]:
    rates, log_fit, explained = stretch.rates, 0.0, []
    for receiver in range(len(stretch.geometry.ends_m)):
        length_m, east, north = np.sum(stretch.geometry.legs(receiver, *path_m.T), axis=0)
        shares = rates.shares[:, receiver] * stretch.moving[:, None]
        misses = rates.means_mps[:, receiver] - np.diff(length_m)[:, None] / stretch.hop_s
        variances = OVERLAP * rates.sds_mps[:, receiver] ** 2 + slack_mps**2
        fits = (
            shares * stretch.span_mps * np.exp(-0.5 * misses**2 / variances) / np.sqrt(2 * np.pi * variances)
        )
        total = fits.sum(axis=1) + 1 - shares.sum(axis=1)
        weights = fits / total[:, None] / variances
        weight = weights.sum(axis=1) + 1e-12
        slopes = np.column_stack([-east[:-1], -north[:-1], east[1:], north[1:]]) / stretch.hop_s
        equations.add(slopes, (weights * misses).sum(axis=1) / weight, weight)
        log_fit += float(np.log(total).sum())
        explained += list((fits.sum(axis=1) / total)[stretch.moving & rates.beating[:, receiver]])
    return log_fit, float(np.mean(explained)) if explained else 0.0


def _add_motion(
    equations: PathEquations, stretch: Stretch, path_m: Floats, slack_mps: float, gait: _Gait
) -> float:
    velocity, moving = np.diff(path_m, axis=0) / stretch.hop_s, stretch.moving
    speed = np.hypot(*velocity.T) + 1e-9
    way = velocity / speed[:, None]
    # The moment of stopping or setting off is known only to a frame.
    beside_motion = np.convolve(moving, [1, 0, 1])[1:-1] > 0
    stillness = np.select([moving, beside_motion], [0.01, 1.0], 1e4) / stretch.pace_mps**2
    for axis in np.eye(2):
        slopes = np.tile(np.concatenate([-axis, axis]) / stretch.hop_s, (len(velocity), 1))
        equations.add(slopes, -velocity @ axis, stillness)
    if stretch.speed_mps:
        misses = stretch.speed_mps - speed
        weights, _ = _heavy_tailed(misses, SPEED_SCATTER * stretch.speed_mps * np.sqrt(OVERLAP), 3.0)
        equations.add(np.hstack([-way, way]) / stretch.hop_s, misses, weights * moving)
    under_way = moving[:-1] & moving[1:]
    misses = -np.diff(speed)
    weights, log_prior = _heavy_tailed(
        misses, np.hypot(gait.along * stretch.pace_mps, slack_mps), gait.freedom
    )
    slopes = np.hstack([way[:-1], -way[:-1] - way[1:], way[1:]]) / stretch.hop_s
    equations.add(slopes, misses, weights * under_way)
    change = np.diff(velocity, axis=0)
    mean_way = way[:-1] + way[1:] + 1e-9
    side = mean_way[:, ::-1] * (1, -1) / np.hypot(*mean_way.T)[:, None]
    misses = -(change * side).sum(axis=1)
    weights, log_turns = _heavy_tailed(
        misses, np.hypot(gait.across * stretch.pace_mps, slack_mps), gait.freedom
    )
    equations.add(np.hstack([side, -2 * side, side]) / stretch.hop_s, misses, weights * under_way)
    return float((log_prior + log_turns) @ under_way)


def _heavy_tailed(misses: Floats, scale: float, freedom: float) -> tuple[Floats, Floats]:
    """Student's t: the weights that reproduce it in least squares, and its log density."""
    log_peak = lgamma((freedom + 1) / 2) - lgamma(freedom / 2) - np.log(scale * np.sqrt(freedom * np.pi))
    log_density = log_peak - (freedom + 1) / 2 * np.log1p((misses / scale) ** 2 / freedom)
    return (freedom + 1) / (freedom * scale**2 + misses**2), log_density


def _add_places(equations: PathEquations, stretch: Stretch, path_m: Floats, start: Start) -> float:
    log_prior = 0.0
    start_weight = 1 / max(start.radius_m / 2, 1e-3) ** 2
    misses = np.array([start.x_m, start.y_m]) - path_m[0]
    for axis, outside_m in zip(np.eye(2), stretch.geometry.outside_m(*path_m.T), strict=True):
        equations.add(axis[None], misses[None] @ axis, start_weight)
        equations.add(np.tile(axis, (len(path_m), 1)), -outside_m, np.where(outside_m != 0, 25.0, 1e-6))
        log_prior -= 12.5 * float(outside_m @ outside_m)
    return log_prior - 0.5 * start_weight * float(misses @ misses)
