"""Turns the resolver's advice into one instruction at a time."""

from dataclasses import dataclass, field
from typing import Literal

from lodewave_core.angles import wrap_deg
from lodewave_core.estimates import Advice, Estimate
from lodewave_core.measurements import Period, Step
from lodewave_core.rssi import taken_at_rest

_WAIT_FOR_SERVER_S = 1.5
_UNGUIDED_LEG_M = 5.0


@dataclass(frozen=True, slots=True)
class Instruction:
    action: Literal["stand", "walk"]
    heading_deg: float = 0.0
    steps: int = 0


@dataclass(slots=True)
class Coach:
    """Stand until a reading is taken here, walk as advised, and so on.

    Advice changes with every reading, but a person cannot: an instruction holds until it is carried out.
    """

    step_length_m: float
    instruction: Instruction = Instruction("stand")
    _other_headings_deg: list[float] = field(default_factory=list)
    _steps: int = 0
    _goal_steps: int = 0
    _last_step: Step | None = None
    _measured_s: float | None = None

    def add_period(self, period: Period) -> None:
        self._steps += len(period.steps)
        if period.steps:
            self._last_step, self._measured_s = period.steps[-1], None
            return
        last_step_s = self._last_step.t_s if self._last_step else None
        if self._measured_s is None and taken_at_rest(period.readings, last_step_s):
            self._measured_s = period.t_s

    def steps_left(self, open_steps: int) -> int:
        return max(self._goal_steps - self._steps - open_steps, 0)

    def instruct(
        self,
        now_s: float,
        open_steps: int,
        facing_deg: float,
        estimate: Estimate | None,
        patience_s: float = _WAIT_FOR_SERVER_S,
    ) -> Instruction:
        """`open_steps` are those since the last period closed. Advice is awaited for `patience_s`."""
        if self.instruction.action == "walk":
            if not self.steps_left(open_steps):
                self.instruction, self._measured_s = Instruction("stand"), None
        elif self._measured_s is not None and not open_steps:
            if estimate and estimate.advice and estimate.t_s >= self._measured_s:
                self._set_off(estimate.advice)
            elif now_s > self._measured_s + patience_s:
                self._set_off(self._unguided(facing_deg))
        return self.instruction

    def blocked(self, open_steps: int = 0) -> None:
        """The walker cannot go that way: offer the next best, and after the last the first again."""
        now = self.instruction
        if now.action == "walk" and self._other_headings_deg:
            self._other_headings_deg.append(now.heading_deg)
            self.instruction = Instruction("walk", self._other_headings_deg.pop(0), now.steps)
            self._goal_steps = self._steps + open_steps + now.steps

    def _set_off(self, advice: Advice) -> None:
        self.instruction = Instruction("walk", advice.heading_deg, advice.steps)
        self._other_headings_deg = list(advice.alternatives_deg)
        self._goal_steps = self._steps + advice.steps

    def _unguided(self, facing_deg: float) -> Advice:
        """With no advice, a quarter turn from the last leg."""
        last_deg = self._last_step.heading_deg if self._last_step else None
        first_deg = facing_deg if last_deg is None else wrap_deg(last_deg + 90.0)
        others_deg = tuple(wrap_deg(first_deg + turn) for turn in (180.0, 270.0, 90.0))
        return Advice(first_deg, _UNGUIDED_LEG_M, round(_UNGUIDED_LEG_M / self.step_length_m), others_deg)
