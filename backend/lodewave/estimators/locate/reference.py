"""Maximum likelihood: the paper's (23), or (17) with no outliers, climbed from every crossing."""

import numpy as np

from lodewave.estimators.locate.batch import Batch
from lodewave.estimators.locate.crossings import crossings
from lodewave.estimators.locate.likelihood import Likelihood
from lodewave.estimators.locate.paper import best_and_rival
from lodewave.estimators.locate.peaks import climb
from lodewave.estimators.locate.sequential import Belief
from lodewave.estimators.locate.solution import Solution
from lodewave.estimators.locate.surroundings import Case, Surroundings

_STEPS = 10
_FEWEST_OUTLIERS = 1e-4
"""A start that is far from most bearings still needs a likelihood above zero."""


def solve(batch: Batch, outlier_fraction: float) -> Solution:
    # The paper spreads outliers over half the circle and `Likelihood` over all of it, so the odds double.
    share = max(2 * outlier_fraction / (1 + outlier_fraction), _FEWEST_OUTLIERS)
    likelihood = Likelihood(batch, Surroundings((Case(1, 0, (share,), order=0),)))
    x, y, met = crossings(batch)
    peaks = climb(likelihood, x, y, steps=_STEPS)
    explanation = likelihood.explain(peaks.x, peaks.y)
    direct = np.concatenate([np.empty((0, *x.shape)), *explanation.direct])
    candidates = Belief(peaks.x, peaks.y, peaks.information.inverse())
    return best_and_rival(candidates, explanation.log_likelihood, met, direct)
