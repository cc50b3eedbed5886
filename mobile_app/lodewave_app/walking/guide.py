"""One plain instruction at a time, in words that follow the way the phone points."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from lodewave_app.walking.pointer import Pointer, point
from lodewave_app.walking.walk import Walk
from lodewave_core import Period
from lodewave_core.angles import turn_deg
from lodewave_core.coach import Coach, Instruction

NEAR_M = 4.0

_SIDES = (
    "straight ahead",
    "ahead and to your right",
    "to your right",
    "behind you, to the right",
    "behind you",
    "behind you, to the left",
    "to your left",
    "ahead and to your left",
)
_KEEP_SIDE_WITHIN_DEG = 34.0
_ARRIVED_M = 2.0
_LOST_BEYOND_DEG = 60.0
_DOUBT_LASTS_S = 10.0
_OVERDUE_S = 6.0
_PATIENCE_S = 4.0
_COMPASS_STARTS_WITHIN_S = 3.0


@dataclass(frozen=True, slots=True)
class Prompt:
    """`heading_deg` is the way to walk, while the kind is `walk`."""

    kind: Literal["stand", "walk", "found", "near", "no_heading", "finished"]
    text: str
    heading_deg: float | None = None


class Guide:
    def __init__(self, walk: Walk) -> None:
        self.pointer = Pointer()
        self.prompt = Prompt("stand", "Stand still")
        self._walk = walk
        self._coach = self._new_coach()
        self._circumstances = self._present_circumstances()
        self._found = False
        self._sure_s = 0.0
        self._side: int | None = None
        self._cue: tuple[str, float | None] = ("stand", None)

    def update(self, periods: Iterable[Period], expects_answers: bool) -> bool:
        """Returns True when the instruction is a new one, and not just worded anew."""
        walk = self._walk
        if self._circumstances != self._present_circumstances():
            # What was advised for another access point, place or north no longer holds.
            self._circumstances = self._present_circumstances()
            self._coach, self._found = self._new_coach(), False
        for period in periods:
            self._coach.add_period(period)
        self.pointer = self._point()
        self._judge_found()
        self.prompt = self._prompt(_PATIENCE_S if expects_answers else 0.0)
        before, self._cue = self._cue, (self.prompt.kind, self.prompt.heading_deg)
        return self._cue != before and not walk.finished

    def blocked(self) -> None:
        self._coach.blocked(len(self._walk.state.recorder.open_steps))
        self._side = None

    def _new_coach(self) -> Coach:
        return Coach(self._walk.state.info.settings.nominal_step_m)

    def _present_circumstances(self) -> tuple[object, ...]:
        return self._walk.state.roamed_s, self._walk.resumed_s, self._walk.north_known

    def _point(self) -> Pointer:
        walk = self._walk
        estimate, position = walk.estimate, walk.position
        age_s = walk.now_s - estimate.t_s if estimate else 0.0
        overdue = age_s > walk.state.info.settings.period_s + _OVERDUE_S
        return point(estimate, walk.leg, (position.x_m, position.y_m), age_s if overdue else None)

    def _judge_found(self) -> None:
        """Close to the access point any direction is vague, which is no reason to search again."""
        estimate = self._walk.estimate
        if estimate and estimate.status == "resolved" and estimate.t_s >= (self._walk.resumed_s or 0.0):
            self._found, self._sure_s = True, self._walk.now_s
        elif self._found and self._lost_again():
            self._coach, self._found = self._new_coach(), False

    def _lost_again(self) -> bool:
        estimate, pointer = self._walk.estimate, self.pointer
        if estimate is None or pointer.kind not in ("resolved", "uncertain", "ambiguous"):
            return True
        doubtful = pointer.kind == "ambiguous" or estimate.within_deg > _LOST_BEYOND_DEG
        if not doubtful or pointer.arrows[0].distance_m <= NEAR_M:
            self._sure_s = self._walk.now_s
        return self._walk.now_s - self._sure_s > _DOUBT_LASTS_S

    def _prompt(self, patience_s: float) -> Prompt:
        walk, facing_deg = self._walk, self._walk.heading_deg
        if walk.finished:
            return Prompt(
                "finished",
                "Walk finished\nThe view no longer turns" if self.pointer.arrows else "Walk finished",
            )
        if facing_deg is None:
            if walk.now_s < _COMPASS_STARTS_WITHIN_S:
                return Prompt("stand", "Stand still")
            return Prompt("no_heading", "No direction: only steps and signal are recorded")
        if self._found:
            return self._lead_there(facing_deg)
        open_steps = len(walk.state.recorder.open_steps)
        instruction = self._coach.instruct(walk.now_s, open_steps, facing_deg, walk.estimate, patience_s)
        if instruction.action == "stand":
            self._side = None
            return Prompt("stand", "Stand still")
        text = self._walking_words(instruction, self._coach.steps_left(open_steps), facing_deg)
        return Prompt("walk", text, instruction.heading_deg)

    def _walking_words(self, instruction: Instruction, steps_left: int, facing_deg: float) -> str:
        side = self._side_of(instruction.heading_deg, facing_deg)
        steps = "1 step" if steps_left == 1 else f"{steps_left} steps"
        if side == "behind you":
            return f"Turn around and walk\nabout {steps}"
        if side == "straight ahead" and steps_left < instruction.steps:
            return f"Keep going\nabout {steps} more"
        return f"Now walk about {steps}\n{side}"

    def _lead_there(self, facing_deg: float) -> Prompt:
        arrow = self.pointer.arrows[0]
        was_near = self.prompt.kind == "near"
        if arrow.distance_m <= (NEAR_M if was_near or arrow.vague else _ARRIVED_M):
            return Prompt("near", "You are close\nLook around for it")
        if arrow.vague or self.pointer.kind == "ambiguous":
            return Prompt("found", "Walk on\nIt is hard to tell from here")
        verdict = "Direction found" if self.pointer.kind == "resolved" else "Follow the arrow"
        return Prompt("found", f"{verdict}\n{self._side_of(arrow.direction_deg, facing_deg).capitalize()}")

    def _side_of(self, direction_deg: float, facing_deg: float) -> str:
        """A side is kept well past its border, so that a swaying hand does not change the words."""
        relative_deg = turn_deg(facing_deg, direction_deg)
        if self._side is None or abs(turn_deg(45.0 * self._side, relative_deg)) > _KEEP_SIDE_WITHIN_DEG:
            self._side = round(relative_deg / 45.0) % len(_SIDES)
        return _SIDES[self._side]
