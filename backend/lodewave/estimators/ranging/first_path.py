"""The first path's delay, when an echo may hide in it.

An echo a few nanoseconds late cannot be resolved, and pulls the fitted delay by up to metres. It still
tilts and bends the channel's magnitude. So "one path" is weighed against "two paths, this far apart" for a
ladder of gaps, and the answer is the median of the first delay over all of them.
"""

import numpy as np

from lodewave.estimators.arrays import Complexes, Floats
from lodewave.estimators.ranging.likelihood import Model, refine
from lodewave.estimators.ranging.paths import Paths, arrival_order
from lodewave.estimators.subspace import Comb, power

_GAPS = np.geomspace(0.05, 0.6, 7)
"""Cells: 3 to 37 ns at 20 MHz. Each is as likely as the next."""
_GAP_SD = 0.25
_ECHO_POWER = 0.5
"""Of the first path's, on average. Both fade, so the echo is the stronger one time in three."""
_HIDDEN_ECHO_ODDS = 0.4
_MERGED = 0.25
"""Cells. A fitted pair that is closer is weighed afresh."""
_CLUSTER_SD = 0.015
"""Cells. Where one echo hides, more may, and the pair stands for them all."""
_CROWD = 4
"""Paths within as many cells."""
_CROWD_SD = 0.04
_WEAK_IN_CROWD, _WEAK_ALONE = 0.25, 0.025
_NORMAL_QUANTILES = np.array([-1.86, -1.15, -0.78, -0.49, -0.24, 0, 0.24, 0.49, 0.78, 1.15, 1.86])


def first_delay(rows: Complexes, comb: Comb, paths: Paths) -> tuple[float, float]:
    """The delay and its deviation, in cells."""
    delays, powers = arrival_order(paths, comb)
    mean_power = float(power(rows).mean())
    gaps, leads = np.tile(_GAPS, 2), np.repeat([0.15, 0.85], len(_GAPS))
    pair = None
    if len(delays) > 1 and delays[1] - delays[0] < _MERGED:
        pair = delays[:2]
        delays = np.concatenate([[np.average(pair, weights=powers[:2] + 1e-30)], delays[2:]])
    later_powers = np.full(len(delays) - 1, mean_power)

    one = Model(comb, rows, paths.noise, np.full(len(delays), mean_power))
    single = refine(one, delays[None])
    own_power = max(
        float(power(single.amplitudes[0, 0]).mean()), float(powers[0]) / 2, paths.noise / rows.size
    )
    guesses = np.tile(np.concatenate([single.delays[0, :1], single.delays[0]]), (len(gaps), 1))
    guesses[:, 0] -= leads * gaps
    guesses[:, 1] = guesses[:, 0] + gaps
    if pair is not None:
        guesses = np.vstack([guesses, [*pair, *delays[1:]]])
        gaps = np.append(gaps, max(pair[1] - pair[0], _GAPS[0] / 3))
    one = Model(comb, rows, paths.noise, np.array([own_power, *later_powers]))
    single = refine(one, single.delays, steps=0)
    pair_powers = np.array([own_power, _ECHO_POWER * own_power, *later_powers])
    two = Model(comb, rows, paths.noise, pair_powers, gaps, _GAP_SD * gaps)
    double = refine(two, guesses, steps=8, tolerance=0.3)

    log_weights = np.concatenate(
        [single.log_evidence(one), double.log_evidence(two) + np.log(_HIDDEN_ECHO_ODDS / len(gaps))]
    )
    means = np.concatenate([single.delays[:, 0], double.delays[:, :2].min(axis=1)])
    variances = np.concatenate([np.linalg.inv(fits.precision)[:, 0, 0] for fits in (single, double)])
    weights = np.exp(log_weights - log_weights.max())
    first, sd = _summary(means, np.sqrt(np.abs(variances)), weights)
    sd = float(np.hypot(sd, _CLUSTER_SD * (1 - weights[0] / weights.sum())))
    return _doubted(first, sd, paths, comb)


def is_crowded(paths: Paths, comb: Comb) -> bool:
    """So many paths so close are a room's diffuse echoes, and each stands for a cluster."""
    delays = arrival_order(paths, comb)[0]
    return len(delays) >= _CROWD and delays[_CROWD - 1] - delays[0] < _CROWD


def _doubted(first: float, sd: float, paths: Paths, comb: Comb) -> tuple[float, float]:
    """A weak path just before a strong one may be only the fit's way to shape a cluster. Where that is
    likely, the answer lies between the two and its deviation reaches both."""
    delays, powers = arrival_order(paths, comb)
    crowded = is_crowded(paths, comb)
    nearby = powers[delays - delays[0] < 1]
    strong = int((nearby >= nearby.max() * (_WEAK_IN_CROWD if crowded else _WEAK_ALONE)).argmax())
    half_gap = max(float(delays[strong]) - first, 0) / 2 if strong else 0.0
    return first + half_gap, float(np.linalg.norm([sd, half_gap, _CROWD_SD * crowded]))


def _summary(means: Floats, sds: Floats, weights: Floats) -> tuple[float, float]:
    """A Gaussian mixture's median, and the deviation of a Gaussian that holds as much within 68% and 90%."""
    points = (means[:, None] + sds[:, None] * _NORMAL_QUANTILES).ravel()
    shares = np.repeat(weights / weights.sum() / len(_NORMAL_QUANTILES), len(_NORMAL_QUANTILES))
    median = _quantiles(points, shares, [0.5])[0]
    reaches = _quantiles(np.abs(points - median), shares, [0.683, 0.9])
    return float(median), float((reaches / [1, 1.645]).max())


def _quantiles(points: Floats, shares: Floats, levels: list[float]) -> Floats:
    order = points.argsort()
    return np.asarray(points[order][shares[order].cumsum().searchsorted(levels)])
