"""The particle filter with a walker's motion and the receivers' models, taken from moment to moment."""

import copy
import math
import weakref
from dataclasses import replace

import numpy as np

from lodewave.estimators.fusion.moments import Moment
from lodewave.estimators.fusion.motion import Walker
from lodewave.estimators.fusion.setting import Setting
from lodewave.estimators.fusion.voting import VotingSensors
from lodewave.estimators.fusion.walls import walls_of
from lodewave.estimators.tracking.belief import Belief, States
from lodewave.estimators.tracking.noise import Noise, Row
from lodewave.estimators.tracking.observations.readings import Reading, Step, pooled
from lodewave.estimators.tracking.observations.region import Region
from lodewave.estimators.tracking.observations.smoothing import Knowns, surveyed
from lodewave.estimators.tracking.particles import ParticleFilter, Recovery
from lodewave.estimators.tracking.result import Position, positions
from lodewave.inputs import Start

_YOUNG_STEPS, _YOUNG_MOMENTS = 15, 100
_FIRST_SURVEYS, _SURVEY_EVERY, _SURVEY_STEPS = (16, 32), 64, 192
_TURNS_APART = 39
"""Steps. It is near the golden section of `_SURVEY_EVERY`, so any number of turns spread out evenly."""
_RECENT_S, _MOST_RECENT, _MOST_REMEMBERED = 3.0, 40, 500
_EARSHOT_M = 12.0
"""With too few receivers to stand round a room, the target is sought about this far from them."""


class Cloud:
    """It begins at the first moment with rows or, given a start, at the very first.

    `steps` are the latest that had readings, and `latest` each receiver's last reading of each kind.
    Unless it `adapts`, it neither learns how rough the readings are nor seeks a lost target again.
    """

    def __init__(
        self,
        setting: Setting,
        *,
        seed: int,
        count: int,
        lag_steps: int = 0,
        adapts: bool = True,
        turn: int = 0,
    ):
        self.setting, self.walls = setting, walls_of(setting.plan)
        self._seed, self._count, self._lag_steps, self._adapts = seed, count, lag_steps, adapts
        self._turn = turn * _TURNS_APART
        self.origin_m = self.walls.origin_m if self.walls else (0.0, 0.0)
        self._start = setting.open_start()
        self.began = False
        self.latest: dict[tuple[str, str], Reading] = {}
        self.steps: tuple[Step, ...] = ()
        self._beliefs: tuple[Belief, ...] = ()
        self._young: tuple[tuple[Moment, Step], ...] = ()
        self._heard = self._moments = 0
        self._t_s = self._stepped_s = -math.inf

    def copy(self) -> "Cloud":
        """It shares what never changes, which is most of it."""
        shared: list[object] = [self.setting, self.walls, self.steps, self._beliefs, self._young]
        shared += [*self.latest, *self.latest.values()]
        if self.began:
            sensors, moment = self.sensors, self._walker.moment
            shared += [self.region, moment, moment.gait, sensors.kinds, *sensors.kinds.values()]
            shared += [*sensors.links, *sensors.roughness, *sensors.roughness.values()]
        return copy.deepcopy(self, {id(each): each for each in shared})

    def take(self, moment: Moment) -> Belief | None:
        if not self.began:
            anchor = self.setting.start or next(iter(moment.rows), None)
            if anchor is None:
                return None
            if not self.walls:
                self.origin_m = anchor.x_m, anchor.y_m
        step = Step(moment.t_s, pooled(moment.rows, self.origin_m))
        self._t_s, self._moments = moment.t_s, self._moments + 1
        strangers = self._note(step)
        young = self._heard <= _YOUNG_STEPS and self._moments <= _YOUNG_MOMENTS
        self._young = (*self._young, (moment, step)) if young else ()
        if strangers or not self.began:
            self.region = self._bounds()
        if not self.began or (strangers and young):
            # The first receivers heard may have left the particles in the wrong part of the building.
            self._begin()
            for earlier in self._young[:-1]:
                self._advance(*earlier)
        belief = self._advance(moment, step)
        if step.readings:
            self.steps = (*self.steps[1 - _SURVEY_STEPS :], step)
            self._beliefs = (*self._beliefs[1 - _SURVEY_STEPS :], belief)
            self._survey()
        return belief

    def placed(self, belief: Belief) -> Position:
        """In the site's frame. The mean of particles on both sides of an obstacle is moved out of it."""
        reach_m = 1 + 2 * math.sqrt(belief.xx_m2 + belief.yy_m2)
        if self.walls and (open_m := self.walls.nearest_open_m(belief.x_m, belief.y_m, reach_m)):
            belief = recentred(belief, *open_m)
        return positions([belief], self.origin_m)[0]

    def knowns(self) -> Knowns:
        start = None
        if self._start:
            start = self._began_s, *self._start_m(self._start), max(self._start.radius_m / 2, 0.01)
        return Knowns(self.region, start, self.filter.lost_at_s)

    def beliefs_by_reading(self) -> dict[int, Belief]:
        """Where the target was thought to be at each recent reading, by the reading's `id`."""
        recent = zip(self.steps[-_MOST_RECENT:], self._beliefs[-_MOST_RECENT:], strict=True)
        return {id(reading): belief for step, belief in recent for reading in step.readings}

    def outvotes(self, reading: Reading) -> bool:
        return reading.kind == "bearing" and self.sensors.blocked(reading.receiver, self.filter.weights) > 0.5

    @property
    def wall_toll(self) -> float:
        """The log evidence that the walls cost at the last moment."""
        return math.log(float(np.sum(np.exp(self._walker.costs) * self.filter.weights)))

    @property
    def surrounded(self) -> bool:
        """Whether there are enough receivers to check one another."""
        return len({(reading.x_m, reading.y_m) for reading in self.latest.values()}) > 2

    def _start_m(self, start: Start) -> tuple[float, float]:
        return start.x_m - self.origin_m[0], start.y_m - self.origin_m[1]

    def _note(self, step: Step) -> bool:
        """Whether any receiver is new."""
        self._heard += bool(step.readings)
        strangers = False
        for reading in step.readings:
            strangers |= self.latest.pop((reading.kind, reading.receiver), None) is None
            self.latest[reading.kind, reading.receiver] = reading
        for key in list(self.latest)[:-_MOST_REMEMBERED]:
            del self.latest[key]
            if self.began:
                self.sensors.links.pop(key, None)
        return strangers

    def _bounds(self) -> Region:
        if area := self.setting.bounds:
            x_m, y_m = self.origin_m
            return Region((area.x_low_m - x_m, area.y_low_m - y_m, area.x_high_m - x_m, area.y_high_m - y_m))
        if not self.latest:
            return Region((0, 0, 0, 0), math.inf)
        region = Region.around(list(self.latest.values()))
        return region if self.surrounded else replace(region, margin_m=max(region.margin_m, _EARSHOT_M))

    def _begin(self) -> None:
        self.began, self._began_s, self._stepped_s = True, self._young[0][0].t_s, -math.inf
        middle_m = self.region.middle_m if self.surrounded else None
        self.sensors = VotingSensors(self.setting.path_loss, middle_m)
        # No part keeps a hold on the cloud, or a dropped copy's arrays would wait for the garbage collector.
        this = weakref.proxy(self)
        self._walker = Walker(lambda noise: this._first_places(noise), self.walls, self.setting.north_deg)
        self.filter = ParticleFilter(
            self._walker, count=self._count, seed=self._seed, lag_steps=self._lag_steps
        )

    def _advance(self, moment: Moment, step: Step) -> Belief:
        dt_s, self._stepped_s = step.t_s - self._stepped_s, step.t_s
        weights, region, walker = self.filter.weights, self.region, self._walker
        walker.moment, walker.resampled = moment, float(weights @ weights) * self._count > 2
        if self._adapts:
            # With nothing but steps and walls there is nowhere else to look.
            self.filter.recovery = (
                Recovery(self._scatter) if step.readings else Recovery(self._scatter, math.inf)
            )

        def prior(states: States) -> Row:
            outside_m = region.outside_m(states[:2])
            if not region.margin_m:
                states[:2] -= outside_m
                states[2:4] *= outside_m == 0
                outside_m = np.minimum(np.abs(outside_m), 0.03)
            elif moment.gait is not None and math.isfinite(dt_s):
                # Steps carry the target wherever they lead, however far from the receivers.
                outside_m *= 0
            straying = 0.5 * float(region.firmness(dt_s)) * np.square(outside_m).sum(axis=0)
            return np.asarray(-straying - walker.costs)

        self.sensors.walking = moment.gait is not None
        belief = self.sensors.step(self.filter, step, prior)
        self.filter.recovery = None
        if not self._lag_steps:
            del self.filter.lost_at_s[:-_SURVEY_STEPS]
        return belief

    def _survey(self) -> None:
        heard, turn = self._heard, self._turn
        due = any(heard == first + turn % first for first in _FIRST_SURVEYS) or (
            heard >= _SURVEY_EVERY and (heard - turn) % _SURVEY_EVERY == 0
        )
        if due and self._adapts and (self.surrounded or self._walker.moment.gait is None):
            outvoted = {key for key, reading in self.latest.items() if self.outvotes(reading)}
            steps = [
                Step(
                    step.t_s,
                    tuple(each for each in step.readings if (each.kind, each.receiver) not in outvoted),
                )
                for step in self.steps
            ]
            if not any(step.readings for step in steps):
                return
            survey = surveyed(steps, self._beliefs, self.sensors, self.knowns())
            for key, found in survey.roughness.items():
                self.sensors.roughness[key] = self.sensors.roughness[key].towards(found)

    def _first_places(self, noise: Noise) -> States:
        if self._start is None:
            early = [step for _, step in self._young if step.t_s - self._began_s < _RECENT_S]
            first = {(each.kind, each.receiver): each for step in reversed(early) for each in step.readings}
            return self._likely_m(list(first.values()), noise)
        reach_m, turn = self._start.radius_m * np.sqrt(noise.uniform()), math.tau * noise.uniform()
        offsets_m = reach_m * np.array([np.sin(turn), np.cos(turn)])
        return self._kept_open(np.array(self._start_m(self._start), np.float32)[:, None] + offsets_m)

    def _scatter(self, states: States, noise: Noise) -> None:
        places_m = self._likely_m(
            [each for each in self.latest.values() if self._t_s - each.t_s < _RECENT_S], noise
        )
        states[:] = self._walker.at(places_m, noise)

    def _likely_m(self, readings: list[Reading], noise: Noise) -> States:
        return self._kept_open(self.region.likely_m(self.sensors.kinds, readings[-_MOST_RECENT:], noise))

    def _kept_open(self, places_m: States) -> States:
        if self.walls is None or not len(kept := np.flatnonzero(~self.walls.solid(places_m))):
            return places_m
        return places_m[:, np.resize(kept, places_m.shape[1])]


def recentred(belief: Belief, x_m: float, y_m: float) -> Belief:
    """The same particles' spread about another place."""
    east_m, north_m = x_m - belief.x_m, y_m - belief.y_m
    spread_m2 = belief.xx_m2 + east_m**2, belief.xy_m2 + east_m * north_m, belief.yy_m2 + north_m**2
    return Belief(belief.t_s, x_m, y_m, *spread_m2)
