"""What a receiver's clock reads more than the server's.

No message arrives before it was sent. So a report bounds the offset from below, and the echo of a reply
bounds it from above, however late either is. Bounds that contradict later ones are from before a jump.
"""

from dataclasses import dataclass

from lodewave.reporting.messages import Echo

_MOST_BOUNDS = 8
_DRIFT = 1e-4
"""A poor crystal, in seconds a second."""
_USUAL_DELAY_S, _LONGEST_DELAY_S = 0.25, 10.0
"""Of a report with no echo. A delay beyond the longest is taken for a jump of the clock."""


@dataclass(frozen=True)
class Bounds:
    at_s: float
    low_s: float
    high_s: float | None


@dataclass(frozen=True)
class ClockOffset:
    """`within_s` is the most that it can be wrong by, and None where no echo tells."""

    clock: str
    offset_s: float = 0.0
    within_s: float | None = None
    bounds: tuple[Bounds, ...] = ()

    def updated(self, sent_s: float, echo: Echo | None, arrived_s: float) -> "ClockOffset":
        kept, low_s, high_s = [_bounds(sent_s, echo, arrived_s)], -float("inf"), float("inf")
        for count, one in enumerate([kept[0], *self.bounds[: _MOST_BOUNDS - 1]]):
            slack_s = _DRIFT * abs(arrived_s - one.at_s)
            top_s = one.low_s + _LONGEST_DELAY_S if one.high_s is None else one.high_s
            if one.low_s - slack_s > high_s or top_s + slack_s < low_s:
                break
            low_s, high_s = max(low_s, one.low_s - slack_s), min(high_s, top_s + slack_s)
            kept += [one] if count else []
        echoed = any(one.high_s is not None for one in kept)
        if not echoed:
            high_s = low_s + _USUAL_DELAY_S
        # Clocks set by NTP agree better than this can tell, and a steady offset keeps times in order.
        choices_s = (0.0, self.offset_s, (low_s + high_s) / 2 if echoed else low_s)
        offset_s = next(choice_s for choice_s in choices_s if low_s <= choice_s <= high_s)
        within_s = max(offset_s - low_s, high_s - offset_s) if echoed else None
        return ClockOffset(self.clock, offset_s, within_s, tuple(kept))


def _bounds(sent_s: float, echo: Echo | None, arrived_s: float) -> Bounds:
    low_s = sent_s - arrived_s
    if echo is None:
        return Bounds(arrived_s, low_s, None)
    high_s = echo.heard_s - echo.server_s + _DRIFT * abs(arrived_s - echo.server_s)
    return Bounds(arrived_s, low_s, high_s if high_s >= low_s else None)
