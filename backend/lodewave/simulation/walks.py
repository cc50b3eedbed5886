"""Whole simulated walks: raw samples through the real core, with the truth kept aside."""

import math
import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from lodewave_core.angles import bearing_deg, turn_deg
from lodewave_core.coach import Coach
from lodewave_core.estimates import Estimate
from lodewave_core.measurements import Period
from lodewave_core.periods import PeriodRecorder
from lodewave_core.samples import Sample
from lodewave_core.settings import WalkSettings
from lodewave_core.synthetic import SimulatedWalker, Space

_GLANCE_S = 0.1
_STOP_S = 9.0
_AIM_SD_DEG = 10.0
_LEG_AND_STOP_S = 7.0


@dataclass(frozen=True)
class Truth:
    """Of the walk's end, from the access point."""

    bearing_deg: float
    range_m: float


def truth_of(walker: SimulatedWalker) -> Truth:
    east_m, north_m = walker.x_m - walker.space.ap_x_m, walker.y_m - walker.space.ap_y_m
    return Truth(bearing_deg(east_m, north_m), math.hypot(east_m, north_m))


def scripted_walk(
    space: Space, legs: Sequence[tuple[float, int]], seed: int = 0
) -> tuple[list[Sample], Truth]:
    """Stand, then walk each (heading_deg, steps) and stand again."""
    walker = SimulatedWalker(space, seed)
    samples: list[Sample] = []
    for heading_deg, steps in legs:
        samples += walker.advance(_STOP_S - 2.0)
        walker.target_heading_deg = heading_deg
        samples += walker.advance(2.0)
        goal, walker.walking = walker.steps + steps, True
        while walker.steps < goal - 1:
            samples += walker.advance(_GLANCE_S)
        samples += walker.advance(_GLANCE_S)
        walker.walking = False
    samples += walker.advance(_STOP_S)
    return samples, truth_of(walker)


def guided_walk(
    space: Space,
    resolve: Callable[[list[Period]], Estimate | None],
    duration_s: float,
    settings: WalkSettings,
    seed: int = 0,
) -> Truth:
    """Someone follows the coach, aiming as people do. `resolve` is handed each period as it closes."""
    walker, recorder, coach = (
        SimulatedWalker(space, seed),
        PeriodRecorder(settings),
        Coach(settings.nominal_step_m),
    )
    aim = random.Random(seed)
    estimate, following, sets_off = None, coach.instruction, False
    for _ in range(round(duration_s / _GLANCE_S)):
        periods = [period for sample in walker.advance(_GLANCE_S) for period in recorder.add(sample)]
        for period in periods:
            coach.add_period(period)
        if periods:
            estimate = resolve(periods)
        instruction = coach.instruct(walker.t_s, len(recorder.open_steps), walker.heading_deg, estimate)
        if instruction is not following:
            following = instruction
            sets_off = instruction.action == "walk" and walker.t_s + _LEG_AND_STOP_S < duration_s
            if sets_off:
                walker.target_heading_deg = aim.gauss(
                    instruction.heading_deg - space.compass_bias_deg, _AIM_SD_DEG
                )
        walker.walking = sets_off and abs(turn_deg(walker.heading_deg, walker.target_heading_deg)) < 1.0
    resolve(recorder.finish())
    return truth_of(walker)
