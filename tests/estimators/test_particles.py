"""The particle filter on a random walk seen through Gaussian noise, where a Kalman filter is exact."""

import math

import numpy as np
import pytest

from lodewave.estimators.tracking.noise import Noise
from lodewave.estimators.tracking.particles import ParticleFilter, Recovery, resampled

WANDER_M2, NOISE_M2, FIRST_M2 = 0.25, 1.0, 4.0
UNRELATED_DENSITY = 1e-3


class RandomWalk:
    def start(self, noise):
        return math.sqrt(FIRST_M2) * np.array([noise.normal(), noise.normal()])

    def move(self, states, dt_s, noise):
        for row in states:
            row += math.sqrt(WANDER_M2 * dt_s) * noise.normal()


def seen_at(place_m):
    peak = -math.log(math.tau * NOISE_M2 * UNRELATED_DENSITY)
    return lambda states: peak - np.square(states - place_m[:, None]).sum(axis=0) / (2 * NOISE_M2)


def sightings(count=60):
    rng = np.random.default_rng(1)
    return rng.normal(0, math.sqrt(WANDER_M2), (count, 2)).cumsum(axis=0) + rng.normal(0, 1, (count, 2))


def followed(seen_m, count=20_000, **options):
    cloud = ParticleFilter(RandomWalk(), count=count, **options)
    return cloud, [cloud.step(float(t_s), seen_at(place_m)) for t_s, place_m in enumerate(seen_m)]


def places(beliefs):
    return np.array([(belief.x_m, belief.y_m) for belief in beliefs])


def kalman(seen_m):
    mean, variance, log_evidence, means, variances = np.zeros(2), FIRST_M2, 0.0, [], []
    for place_m in seen_m:
        spread = variance + NOISE_M2
        log_evidence -= np.square(place_m - mean).sum() / (2 * spread)
        log_evidence -= math.log(math.tau * spread * UNRELATED_DENSITY)
        mean = mean + variance / spread * (place_m - mean)
        means.append(mean)
        variances.append(variance * NOISE_M2 / spread)
        variance = variances[-1] + WANDER_M2
    return np.array(means), np.array(variances), log_evidence


def test_mean_variance_and_evidence_are_the_kalman_filters():
    cloud, beliefs = followed(sightings())
    means, variances, log_evidence = kalman(sightings())
    assert np.abs(places(beliefs) - means).mean() < 0.015
    for spread in ([each.xx_m2 for each in beliefs], [each.yy_m2 for each in beliefs]):
        assert np.abs(spread / variances - 1).mean() < 0.03
    assert np.abs([each.xy_m2 for each in beliefs]).mean() < 0.01
    assert cloud.log_evidence == pytest.approx(log_evidence, abs=0.5)


@pytest.mark.parametrize("lag_steps", [7, 100])
def test_smoothing_is_the_rauch_tung_striebel_smoothers(lag_steps):
    cloud, beliefs = followed(sightings(), lag_steps=lag_steps)
    means, variances, _ = kalman(sightings())
    for at in range(len(means) - 2, -1, -1):
        means[at] += variances[at] / (variances[at] + WANDER_M2) * (means[at + 1] - means[at])
    assert [each.t_s for each in cloud.smoothed()] == [each.t_s for each in beliefs]
    assert (
        np.abs(places(cloud.smoothed()) - means).mean() < 0.05 < 0.2 < np.abs(places(beliefs) - means).mean()
    )


def test_a_seed_fixes_the_result_and_another_changes_it():
    first, again, other = (followed(sightings(), 500, seed=seed)[1] for seed in (3, 3, -4))
    assert first == again != other


def test_a_lost_target_is_found_again_and_a_held_one_is_left_alone():
    def scatter(states, noise):
        for row in states:
            row[:] = 100 * noise.uniform() - 50

    seen_m = sightings(40)
    assert not followed(seen_m, 4000, recovery=Recovery(scatter))[0].lost_at_s
    seen_m[30:] += 30
    cloud, beliefs = followed(seen_m, 4000, recovery=Recovery(scatter))
    assert cloud.lost_at_s == [31]
    assert math.dist(places(beliefs)[33], seen_m[33]) < 3
    assert math.dist(places(followed(seen_m, 4000)[1])[33], seen_m[33]) > 20


@pytest.mark.parametrize("value", [-np.inf, np.nan])
def test_a_measurement_that_nothing_explains_changes_nothing(value):
    cloud = ParticleFilter(RandomWalk(), count=100)
    assert cloud.step(0.0) == cloud.step(0.0, lambda states: np.full(100, value, np.float32))


def test_tiny_likelihoods_still_rank_the_particles():
    cloud = ParticleFilter(RandomWalk(), count=5000)
    belief = cloud.step(0.0, lambda states: seen_at(np.array([2.0, 0.0]))(states) - 5000)
    assert belief.x_m == pytest.approx(2 * FIRST_M2 / (FIRST_M2 + NOISE_M2), abs=0.1)


def test_misuse_is_refused():
    cloud, _ = followed(sightings(3), 100)
    with pytest.raises(ValueError, match="backwards"):
        cloud.step(1.0)
    with pytest.raises(ValueError, match="lag_steps"):
        cloud.smoothed()


@pytest.mark.parametrize("offset", [0.0, 0.37, 0.999999])
def test_resampling_gives_each_particle_its_share_to_within_one(offset):
    weights = np.random.default_rng(0).exponential(size=1000).astype(np.float32) ** 3
    weights[[0, 500, -1]] = 0
    children = np.bincount(resampled(weights, offset), minlength=1000)
    assert children.sum() == 1000
    assert np.abs(children - 1000 * weights / weights.sum()).max() < 1.001
    assert not children[weights == 0].any()


def test_pooled_noise_adds_up_like_independent_draws():
    noise = Noise(2000, seed=0)
    sums = np.sum([noise.normal() for _ in range(400)], axis=0)
    assert sums.std() == pytest.approx(20, rel=0.08)
    assert abs(sums.mean()) < 2
