"""Outvoting a receiver whose direct path is blocked."""

import math

import numpy as np

from lodewave.estimators.tracking.belief import States
from lodewave.estimators.tracking.noise import Row
from lodewave.estimators.tracking.observations.errors import Explanation
from lodewave.estimators.tracking.observations.readings import Reading
from lodewave.estimators.tracking.observations.sensors import Sensors, kinds_of
from lodewave.estimators.tracking.particles import ParticleFilter
from lodewave_core.pathloss import PathLoss

_USUALLY_BLOCKED, _STAYS_S = 0.1, 30.0
_ECHO_RATIO = 2.0
"""An echo comes from the half of the circle that the array faces."""
_GRACE = 0.15
"""No source is quite certain to be sound, which must not cost the majority."""
_VOTES_FOR_S, _FORGOTTEN_S = 3.0, 30.0


class VotingSensors(Sensors):
    """A blocked array reports an echo's bearing for as long as it is blocked, which is no passing outlier.

    So each particle carries, for each array, the chance that it is blocked: a two-state Markov chain. Only
    a majority of the sources outvotes the rest. Steps count as a source while `walking` is set.
    """

    def __init__(self, path_loss: PathLoss | None, middle_m: tuple[float, float] | None) -> None:
        super().__init__(kinds_of(path_loss), middle_m, has_velocity=True)
        self.walking = False
        self._chances: dict[str, Row] = {}

    def blocked(self, receiver: str, weights: Row) -> float:
        chances = self._chances.get(receiver)
        return 0.0 if chances is None else float(chances @ weights)

    def _follow(self, cloud: ParticleFilter, t_s: float) -> None:
        super()._follow(cloud, t_s)
        lost = cloud.lost_at_s[-1:] == [t_s]
        self._chances = {
            name: chances if cloud.parents is None else chances[cloud.parents]
            for name, chances in self._chances.items()
            if not lost
            and ("bearing", name) in self.links
            and t_s - self.links["bearing", name].t_s < _FORGOTTEN_S
        }

    def _weigh(self, reading: Reading, places: States, weights: Row) -> tuple[float, Explanation]:
        novelty, explanation = super()._weigh(reading, places, weights)
        if reading.kind != "bearing":
            return novelty, explanation
        kept = math.exp(min(self.links["bearing", reading.receiver].t_s - reading.t_s, 0) / _STAYS_S)
        before = _USUALLY_BLOCKED + kept * (
            self._chances.get(reading.receiver, _USUALLY_BLOCKED) - _USUALLY_BLOCKED
        )
        before = before * np.clip(self._majority_against(reading) + _GRACE, 0, 1)
        echo = before * _ECHO_RATIO**novelty
        either = echo + (1 - before) * explanation.ratio**novelty
        self._chances[reading.receiver] = (echo / either).astype(np.float32)
        ratio = np.exp(np.clip(np.log(either) / novelty, -10, 10)).astype(np.float32)
        return novelty, explanation._replace(ratio=ratio)

    def _majority_against(self, reading: Reading) -> Row | float:
        """The sound sources less the blocked ones, were this one blocked."""
        votes: Row | float = self.walking - 1.0
        for (kind, name), link in self.links.items():
            if (
                kind == "rssi"
                or (kind, name) == ("bearing", reading.receiver)
                or reading.t_s - link.t_s > _VOTES_FOR_S
            ):
                continue
            votes = votes + 1 - 2 * (self._chances.get(name, 0.0) if kind == "bearing" else 0.0)
        return votes
