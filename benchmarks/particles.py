"""One step of the particle filter beside its peers: the same model, ranges and number of particles.

The model is the paper's. Every step moves, weighs, takes the mean and resamples.
"""

import time
from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Any

import numpy as np

from benchmarks.report import print_table
from lodewave.estimators.arrays import Floats
from lodewave.estimators.tracking.observations.motion import ConstantVelocity
from lodewave.estimators.tracking.observations.readings import Reading
from lodewave.estimators.tracking.observations.sensors import gaussian, kinds_of
from lodewave.estimators.tracking.particles import ParticleFilter
from lodewave.simulation.stations import PAPER_CORNERS_M, PAPER_STATIONS_M, walked

Stepper = Callable[[float, Floats], Floats]

COUNT = 8000
SD_M = 1.0
_STATIONS_M = np.array(PAPER_STATIONS_M)
_MOVE = np.eye(4) + np.eye(4, k=2)
_FIRST = np.array([*PAPER_CORNERS_M[0], 0, 0])
_RUNS = 3


def ours(seed: int) -> Stepper:
    motion = ConstantVelocity(lambda noise: np.array([noise.normal(), noise.normal()]) + _FIRST[:2, None])
    cloud, kinds = ParticleFilter(motion, count=COUNT, seed=seed, resample_below=1.0), kinds_of()

    def step(t_s: float, ranges_m: Floats) -> Floats:
        readings = [
            Reading("range", "", t_s, *station_m, 0.0, (range_m,), SD_M)
            for station_m, range_m in zip(PAPER_STATIONS_M, ranges_m.tolist(), strict=True)
        ]
        belief = cloud.step(t_s, gaussian(kinds, readings))
        return np.array([belief.x_m, belief.y_m])

    return step


def plain_numpy(seed: int) -> Stepper:
    rng = np.random.default_rng(seed)
    states = _FIRST + rng.standard_normal((COUNT, 4))

    def step(t_s: float, ranges_m: Floats) -> Floats:
        nonlocal states
        if t_s:
            states = states @ _MOVE.T + rng.standard_normal(states.shape)
        log_weights = -0.5 * (((_distances_m(states) - ranges_m) / SD_M) ** 2).sum(axis=1)
        weights = np.exp(log_weights - log_weights.max())
        weights /= weights.sum()
        mean = weights @ states[:, :2]
        chosen = np.searchsorted(weights.cumsum(), (rng.random() + np.arange(COUNT)) / COUNT)
        states = states[np.minimum(chosen, COUNT - 1)]
        return np.asarray(mean)

    return step


def with_pfilter(seed: int) -> Stepper:
    import pfilter

    rng = np.random.default_rng(seed)
    cloud = pfilter.ParticleFilter(
        prior_fn=lambda count: _FIRST + rng.standard_normal((count, 4)),
        observe_fn=_distances_m,
        n_particles=COUNT,
        dynamics_fn=lambda states: states @ _MOVE.T,
        noise_fn=lambda states: states + rng.standard_normal(states.shape),
        weight_fn=lambda expected, seen: np.exp(-0.5 * (((expected - seen) / SD_M) ** 2).sum(axis=1)),
        resample_fn=pfilter.systematic_resample,
    )

    def step(t_s: float, ranges_m: Floats) -> Floats:
        with np.errstate(all="ignore"):
            cloud.update(ranges_m)
        return np.asarray(cloud.mean_state[:2])

    return step


def stone_soup(seed: int) -> Stepper:
    from stonesoup.models.measurement.nonlinear import NonLinearGaussianMeasurement
    from stonesoup.models.transition.linear import LinearGaussianTimeInvariantTransitionModel
    from stonesoup.predictor.particle import ParticlePredictor
    from stonesoup.resampler.particle import SystematicResampler
    from stonesoup.types.array import StateVectors
    from stonesoup.types.detection import Detection
    from stonesoup.types.hypothesis import SingleHypothesis
    from stonesoup.types.state import ParticleState
    from stonesoup.updater.particle import ParticleUpdater

    class FiveRanges(NonLinearGaussianMeasurement):  # type: ignore[misc]
        ndim_meas = len(_STATIONS_M)

        def function(self, state: Any, noise: bool = False, **_: Any) -> Any:
            return StateVectors(_distances_m(np.asarray(state.state_vector).T).T)

    motion = LinearGaussianTimeInvariantTransitionModel(
        transition_matrix=_MOVE, covariance_matrix=np.eye(4), seed=seed
    )
    ranges = FiveRanges(ndim_state=4, mapping=(0, 1), noise_covar=SD_M**2 * np.eye(len(_STATIONS_M)))
    predictor, updater = ParticlePredictor(motion), ParticleUpdater(ranges, resampler=SystematicResampler())
    began = datetime(2000, 1, 1)
    first = _FIRST[:, None] + np.random.default_rng(seed).standard_normal((4, COUNT))
    state = ParticleState(StateVectors(first), log_weight=np.full(COUNT, -np.log(COUNT)), timestamp=began)

    def step(t_s: float, ranges_m: Floats) -> Floats:
        nonlocal state
        now = began + timedelta(seconds=t_s)
        seen = Detection(ranges_m, timestamp=now, measurement_model=ranges)
        state = updater.update(SingleHypothesis(predictor.predict(state, timestamp=now), seen))
        return np.asarray(state.mean, float)[:2, 0]

    return step


def run(make: Callable[[int], Stepper], seed: int) -> tuple[Floats, Floats]:
    """Each step's CPU time in seconds, and its error."""
    truth, step = walked(PAPER_CORNERS_M), make(seed)
    ranges_m = np.random.default_rng(1000 + seed).normal(_distances_m(truth[:, 1:]), SD_M)
    spent_s, errors_m = [], []
    for (t_s, *place_m), measured_m in zip(truth.tolist(), ranges_m, strict=True):
        began_s = time.process_time()
        estimate_m = step(t_s, measured_m)
        spent_s.append(time.process_time() - began_s)
        errors_m.append(np.hypot(*(estimate_m - place_m)))
    return np.array(spent_s), np.array(errors_m)


def main() -> None:
    peers = {"Lodewave": ours, "plain NumPy": plain_numpy, "pfilter": with_pfilter, "Stone Soup": stone_soup}
    runs = np.array([[run(make, seed) for make in peers.values()] for seed in range(_RUNS)])
    spent_s, errors_m = (
        np.median(runs[:, :, 0], axis=(0, 2)),
        np.sqrt(np.mean(runs[:, :, 1] ** 2, axis=(0, 2))),
    )
    print_table(
        f"One filter step, {COUNT:,} particles and five ranges (simulated)",
        ("filter", "median CPU time", "times Lodewave's", "RMSE"),
        (
            (name, f"{1000 * each_s:.2f} ms", f"{each_s / spent_s[0]:.1f}", f"{error_m:.3f} m")
            for name, each_s, error_m in zip(peers, spent_s, errors_m, strict=True)
        ),
    )


def _distances_m(states: Floats) -> Floats:
    return np.asarray(
        np.sqrt((states[:, :1] - _STATIONS_M[:, 0]) ** 2 + (states[:, 1:2] - _STATIONS_M[:, 1]) ** 2)
    )


if __name__ == "__main__":
    main()
