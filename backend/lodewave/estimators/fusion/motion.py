"""How particles move: by the phone's steps where a gait tells them, freely elsewhere, and round walls."""

import math

import numpy as np

from lodewave.estimators.fusion.gaits import Footfall, Gait
from lodewave.estimators.fusion.moments import Moment
from lodewave.estimators.fusion.walls import Walls
from lodewave.estimators.tracking.belief import States
from lodewave.estimators.tracking.noise import Noise, Row
from lodewave.estimators.tracking.observations.motion import Places, Wander

TURN, SWAY, STRIDE = 5, 6, 7
"""The rows after `Wander`'s: the lasting and the passing error of the phone's headings, in radians, and the
logarithm of the true step's length over the reported one."""

_TURN_SD, _TURN_LASTS_M = math.radians(5.5), 300.0
_SWAY_SD, _SWAY_LASTS_M = math.radians(7), 15.0
_GYRO_DRIFT_PER_ROOT_M = math.radians(1)
_STRIDE_SD, _STRIDE_LASTS_M = 0.12, 30.0
_STEP_SD = 0.2
"""Of a step's length, along it and across it."""
_UPSET_EVERY_M, _UPSET_SD = 100.0, math.radians(35)
"""Now and then steel bends the compass, or the phone is held another way."""
_BLIND_TURN_SD = math.radians(25)
_STEP_S = 0.55
_SHUFFLE_M_PER_ROOT_S = 0.04
_LONGEST_BREAK_S = 2.0
_PARTING, _WIDEST_PARTING_M = 0.15, 0.3

_BUMP_COST, _LEAK_COST, _LEAK_SHARE, _INSIDE_COST = 1.5, 3.0, 0.1, 1.0
_COSTED_MOVE_M = 0.5
_LONGEST_STRAIGHT_S, _LONGEST_PIECE_S, _MOST_PIECES = 1.2, 5.0, 40


class Walker:
    """The motion model. Set `moment` before each step of the filter, and add `costs` to its measurement.

    A particle that meets a wall stops there and loses weight. A few pass through at a far higher cost, so
    that a door missing from the plan does not trap the track for good.
    """

    def __init__(self, places: Places, walls: Walls | None, north_deg: float) -> None:
        self._places, self._walls, self._north_deg = places, walls, north_deg
        self._wander = Wander(places)
        self._gait: Gait | None = None
        self._stepped_s = -math.inf
        self.moment = Moment(-math.inf)
        self.resampled = False
        self.costs: Row | float = 0.0

    def start(self, noise: Noise) -> States:
        return self.at(self._places(noise), noise)

    def at(self, places_m: States, noise: Noise) -> States:
        """Particles of which nothing but the places is known."""
        turns = _TURN_SD * noise.normal() if self._north_known else math.tau * noise.uniform()
        errors = [turns, _SWAY_SD * noise.normal(), _STRIDE_SD * noise.normal()]
        return np.vstack([Wander(lambda _: places_m).start(noise), *errors])

    def move(self, states: States, dt_s: float, noise: Noise) -> None:
        gait, footfall = self.moment.gait, self.moment.footfall
        if gait is None and self._walls is not None and dt_s > _LONGEST_STRAIGHT_S:
            # In one long straight move nearly every particle would meet a wall, and so stay where it was.
            pieces = min(math.ceil(dt_s / _LONGEST_STRAIGHT_S), _MOST_PIECES)
            dt_s /= pieces
            for _ in range(pieces - 1):
                before_m = states[:2].copy()
                self._wander.move(states[:TURN], min(dt_s, _LONGEST_PIECE_S), noise)
                self._meet_walls(self._walls, before_m, states, noise, leak_share=0.0)
            dt_s = min(dt_s, _LONGEST_PIECE_S)
        before_m = states[:2].copy()
        if gait is None:
            self._wander.move(states[:TURN], dt_s, noise)
        else:
            if gait != self._gait:
                self._take_up(gait, states, noise)
            self._shuffle(states, dt_s, noise)
            if footfall is not None:
                self._step(footfall, states, noise)
        if self._walls is not None:
            self._meet_walls(self._walls, before_m, states, noise, _LEAK_SHARE)

    @property
    def _north_known(self) -> bool:
        return self._gait is None or self._gait.north_known

    def _take_up(self, gait: Gait, states: States, noise: Noise) -> None:
        unbroken = self._gait is not None and gait.start_s - self._gait.t_s < _LONGEST_BREAK_S
        if gait.north_known and not self._north_known:
            states[TURN] = _TURN_SD * noise.normal()
        elif not gait.north_known and (self._north_known or not unbroken):
            states[TURN] = math.tau * noise.uniform()
        # What was learnt of the compass's error is out of date by as much as it has been corrected.
        kept = math.exp(-math.radians(gait.north_shift_deg) / (4 * _SWAY_SD))
        states[SWAY] = kept * states[SWAY] + math.sqrt(1 - kept**2) * _SWAY_SD * noise.normal()
        self._gait = gait

    def _shuffle(self, states: States, dt_s: float, noise: Noise) -> None:
        """Steps add too little noise to part a resampled particle's copies, so a wide cloud gets more."""
        variances_m2 = np.full((2, 2), 0.0)
        if self.resampled and self.moment.rows:
            variances_m2 = _PARTING**2 * np.cov(states[:2, ::8])
            variances_m2 /= max(np.trace(variances_m2) / _WIDEST_PARTING_M**2, 1.0)
        spread_m = np.linalg.cholesky(variances_m2 + (_SHUFFLE_M_PER_ROOT_S**2 * dt_s + 1e-9) * np.eye(2))
        states[:2] += spread_m.astype(np.float32) @ np.array([noise.normal(), noise.normal()])
        if self.moment.t_s - self._stepped_s > 2 * _STEP_S:
            states[2:4] *= math.exp(-min(dt_s, 2.0) / _STEP_S)
            states[2:4] += 0.01 * np.array([noise.normal(), noise.normal()])

    def _step(self, footfall: Footfall, states: States, noise: Noise) -> None:
        length_m = footfall.length_m
        if self._north_known:
            _drift(states[TURN], _TURN_SD, length_m / _TURN_LASTS_M, noise)
        else:
            states[TURN] += _GYRO_DRIFT_PER_ROOT_M * math.sqrt(length_m) * noise.normal()
        _drift(states[SWAY], _SWAY_SD, length_m / _SWAY_LASTS_M, noise)
        _drift(states[STRIDE], _STRIDE_SD, length_m / _STRIDE_LASTS_M, noise)
        states[SWAY] += _UPSET_SD * noise.normal() * (noise.uniform() < length_m / _UPSET_EVERY_M)
        if footfall.heading_deg is None:
            sharp = np.where(noise.uniform() < 0.1, np.float32(4), np.float32(1))
            headings = np.arctan2(states[2], states[3]) + _BLIND_TURN_SD * sharp * noise.normal()
        else:
            headings = math.radians(footfall.heading_deg - self._north_deg) + states[TURN] + states[SWAY]
        moves_m = length_m * np.exp(states[STRIDE]) * np.array([np.sin(headings), np.cos(headings)])
        states[2:4] = moves_m / min(max(footfall.t_s - self._stepped_s, 0.3), 1.5 * _STEP_S)
        states[:2] += moves_m + _STEP_SD * length_m * np.array([noise.normal(), noise.normal()])
        self._stepped_s = footfall.t_s

    def _meet_walls(
        self, walls: Walls, before_m: States, states: States, noise: Noise, leak_share: float
    ) -> None:
        moves_m = states[:2] - before_m
        extents = np.minimum(np.hypot(*moves_m) / _COSTED_MOVE_M, 1)
        inside = walls.solid(before_m)
        met = walls.met(before_m, moves_m) & ~inside
        leaked = met & (noise.uniform() < leak_share * extents)
        stopped = met & ~leaked
        np.copyto(states[:2], before_m, where=stopped)
        states[2:4] *= np.where(stopped, np.float32(0.3), np.float32(1))
        costs = _BUMP_COST * stopped + _INSIDE_COST * inside
        self.costs = (costs * extents + _LEAK_COST * leaked).astype(np.float32)


def _drift(row: Row, sd: float, ages: float, noise: Noise) -> None:
    """One step of an Ornstein-Uhlenbeck process, `ages` of its memory long."""
    kept = math.exp(-ages)
    row *= kept
    row += sd * math.sqrt(1 - kept**2) * noise.normal()
