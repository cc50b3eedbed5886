"""Following one target live, from whatever is known of it."""

import copy
import math
from collections.abc import Iterable
from dataclasses import replace
from functools import partial

import numpy as np

from lodewave.estimators.arrays import systematic_draw
from lodewave.estimators.fusion.cloud import Cloud
from lodewave.estimators.fusion.gaits import Gait
from lodewave.estimators.fusion.moments import Moment, moments
from lodewave.estimators.fusion.motion import STRIDE, SWAY, TURN
from lodewave.estimators.fusion.setting import Setting
from lodewave.estimators.fusion.sources import Ledger
from lodewave.estimators.fusion.verdict import NO_ANCHOR, NO_DATA, SILENT_S, Verdict, judged, silent
from lodewave.estimators.tracking.belief import Belief
from lodewave.estimators.tracking.result import Position
from lodewave.inputs import Observation
from lodewave_core.errors import require_between

PARTICLES = 2000
_JUDGED_PLACES, _KEPT_PLACES = 256, 64


class FusedTracker:
    """Its memory is bounded. To fold in late data, go back to an earlier `copy` and advance again.

    Now and then it takes stock of its receivers, which costs ten steps. Trackers that are fed in step take
    turns at that if each has another `turn`.
    """

    def __init__(self, setting: Setting, *, seed: int = 0, turn: int = 0) -> None:
        self._new_cloud, self._until_s = partial(Cloud, seed=seed, count=PARTICLES, turn=turn), -math.inf
        self._cloud, self._ledger = self._new_cloud(setting), Ledger()
        self._belief: Belief | None = None

    def advance(
        self, gaits: Iterable[Gait], observations: Iterable[Observation], until_s: float
    ) -> list[Position]:
        """Take in what lies after the last call's `until_s` and up to this one; the rest is passed over.

        Each position rests only on what came before it. The last is for `until_s`, unless the target has
        never been placed or has fallen silent.
        """
        require_between("until_s", until_s, -1e11, 1e11)
        if until_s <= self._until_s:
            return []
        beliefs = [self._take(moment) for moment in moments(gaits, observations, self._until_s, until_s)]
        self._until_s = until_s
        if self._belief and self._belief.t_s < until_s and until_s - self._ledger.heard_s <= SILENT_S:
            beliefs.append(self._take(Moment(until_s)))
        return [self._cloud.placed(belief) for belief in beliefs if belief]

    def copy(self) -> "FusedTracker":
        """It goes on exactly as this one would, and neither affects the other."""
        other = copy.copy(self)
        other._cloud = self._cloud.copy()
        other._ledger = replace(self._ledger, records=dict(self._ledger.records))
        return other

    def verdict(self) -> Verdict:
        """For the last `until_s`."""
        cloud, since_s = self._cloud, self._until_s - self._ledger.heard_s
        if self._ledger.heard_s == -math.inf:
            return Verdict(None, *NO_DATA)
        if since_s > SILENT_S:
            return Verdict(None, *silent(since_s))
        sources = self._ledger.sources(cloud, self._belief, self._until_s)
        if self._belief is None:
            return Verdict(None, *NO_ANCHOR, sources)
        position = cloud.placed(self._belief)
        drawn = systematic_draw(cloud.filter.weights.astype(float), _JUDGED_PLACES)
        states = cloud.filter.states[:, drawn].astype(float)
        places_m = states[:2] + np.array(cloud.origin_m)[:, None]
        kept_m = places_m[:, :: _JUDGED_PLACES // _KEPT_PLACES]
        kept_m = kept_m - kept_m.mean(axis=1, keepdims=True) + places_m.mean(axis=1, keepdims=True)
        turn = np.exp(1j * (states[TURN] + states[SWAY])).mean()
        return Verdict(
            position,
            *judged(position, places_m, sources),
            sources,
            tuple((x_m, y_m) for x_m, y_m in kept_m.T.round(2).tolist()),
            round(math.degrees(np.angle(turn)), 1),
            round(math.degrees(math.sqrt(2 * abs(math.log(max(abs(turn), 0.01))))), 1),
            round(math.exp(states[STRIDE].mean()), 3),
        )

    def _take(self, moment: Moment) -> Belief | None:
        if self._belief and moment.t_s - self._ledger.heard_s > SILENT_S:
            # It could be anywhere by now, so seeking it afresh beats spreading the old particles.
            self._cloud = self._new_cloud(replace(self._cloud.setting, start=None))
            self._ledger = Ledger()
        self._belief = self._cloud.take(moment)
        self._ledger.note(moment, self._cloud, self._belief)
        return self._belief
