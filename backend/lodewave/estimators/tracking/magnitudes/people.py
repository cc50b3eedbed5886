"""Following a person with no device from receivers' stored rates, live and with hindsight."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from lodewave.estimators.tracking.magnitudes.follow import LiveFollower, follow_smoothed
from lodewave.estimators.tracking.magnitudes.frames import HOPS_IN_A_WINDOW, moving_frames
from lodewave.estimators.tracking.magnitudes.geometry import Geometry
from lodewave.estimators.tracking.magnitudes.metering import RateFrames, rate_window_s, unheard, unpacked
from lodewave.estimators.tracking.magnitudes.rates import is_pointlike, rates_of
from lodewave.estimators.tracking.magnitudes.stretch import Stretch
from lodewave.estimators.tracking.result import Position, positions
from lodewave.inputs.limits import LIGHT_MPS

CONTEXT_S = 2.0
"""How much of the past a live step needs to see again."""

_PACE_MPS = 0.7
_LASTING_FRAMES = 6
"""A burst of interference shows in the four frames that overlap it; a walk goes on."""

Heard = Sequence[Sequence[RateFrames]]
"""Each receiver's rates, in the order of the geometry's."""


@dataclass(frozen=True, eq=False)
class _Grid:
    """Frame k of the stretch is centred at (`first` + k) hops."""

    stretch: Stretch
    first: int

    def centre_s(self, frame: int) -> float:
        return (self.first + frame) * self.stretch.hop_s


class PersonFollower:
    """Starts to look for someone at the first lasting motion."""

    def __init__(self, geometry: Geometry, seed: int = 0) -> None:
        self._geometry, self._seed = geometry, seed
        self._follower: LiveFollower | None = None
        self.until_s = self.moved_s = -math.inf

    def advance(self, heard: Heard, until_s: float) -> list[Position]:
        """The positions while someone moved, for the frames since the last call."""
        after_s, self.until_s = self.until_s, max(self.until_s, until_s)
        if (grid := _grid(self._geometry, heard, until_s, causal=True)) is None:
            return []
        stretch, beliefs = grid.stretch, []
        for frame, moving in enumerate(stretch.moving.tolist()):
            if (t_s := grid.centre_s(frame)) <= after_s:
                continue
            if self._follower is None:
                if stretch.moving[max(frame + 1 - _LASTING_FRAMES, 0) : frame + 1].sum() < _LASTING_FRAMES:
                    continue
                self._follower = LiveFollower(stretch, self._seed)
                for earlier in range(frame + 1 - _LASTING_FRAMES, frame):
                    self._follower.step(stretch, earlier, grid.centre_s(earlier))
            belief = self._follower.step(stretch, frame, t_s)
            if moving:
                beliefs.append(belief)
                self.moved_s = t_s
        return list(positions(beliefs, self._geometry.origin_m))


def smoothed_walks(geometry: Geometry, later: Geometry, heard: Heard, apart_s: float) -> list[list[Position]]:
    """One for each spell of motion. Any that follows `apart_s` of stillness starts as `later` says."""
    if (grid := _grid(geometry, heard, math.inf, causal=False)) is None:
        return []
    whole, walks = grid.stretch, []
    moving = np.flatnonzero(whole.moving)
    for spell in np.split(moving, np.flatnonzero(np.diff(moving) * whole.hop_s > apart_s) + 1):
        if len(spell) < _LASTING_FRAMES:
            continue
        frames = slice(int(spell[0]), int(spell[-1]) + 1)
        start = geometry.start if frames.start * whole.hop_s < apart_s else later.start
        begins = replace(whole.geometry, start=start)
        stretch = replace(
            whole, geometry=begins, rates=whole.rates.during(frames), moving=whole.moving[frames]
        )
        began_s = grid.centre_s(frames.start) - whole.hop_s / 2
        beliefs = [replace(one, t_s=one.t_s + began_s) for one in follow_smoothed(stretch, 0).beliefs]
        walks.append(list(positions(beliefs, geometry.origin_m)))
    return walks


def _grid(geometry: Geometry, heard: Heard, until_s: float, *, causal: bool) -> _Grid | None:
    """Every frame goes to the nearest of one grid of times. None with fewer than two receivers heard."""
    if sum(map(bool, heard)) < 2:
        return None
    parts = [part for one in heard for part in one]
    hop_s = rate_window_s(parts[0].carrier_hz) / HOPS_IN_A_WINDOW
    first = round(min(part.t_s[0] for part in parts) / hop_s)
    last = math.floor(min(max(part.t_s[-1] for part in parts) + hop_s / 2, until_s) / hop_s)
    if last - first < _LASTING_FRAMES:
        return None
    beats = []
    for one in heard:
        rows = unheard(last + 1 - first)
        for part in one:
            frames = np.rint(np.array(part.t_s) / hop_s).astype(np.int64) - first
            rows[frames[frames < len(rows)]] = np.array(part.rows)[frames < len(rows)]
        beats.append(unpacked(rows))
    # A window is as many wavelengths long at any carrier.
    mps_per_cycle = LIGHT_MPS / parts[0].carrier_hz / (HOPS_IN_A_WINDOW * hop_s)
    rates, moving = rates_of(beats, [mps_per_cycle] * len(beats)), moving_frames(beats, causal=causal)
    geometry = replace(geometry, pointlike=is_pointlike(beats))
    return _Grid(Stretch(geometry, rates, moving, hop_s, _PACE_MPS, 6 * _PACE_MPS, None), first)
