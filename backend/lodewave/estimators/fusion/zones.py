"""Entering and leaving zones, without flapping at their edges."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import shapely

from lodewave.estimators.tracking.result import Position
from lodewave.inputs.plan import Zone

_LEAN_SDS, _LEAN_M = 1.5, 0.2
_CLEAR_SDS, _CLEAR_M = 3.5, 0.5
_LINGER_S = 30.0
_DEEPEST = 0.7
"""Of a zone's depth: however narrow it is, its middle counts as inside."""


@dataclass(frozen=True, slots=True)
class ZoneChange:
    zone: str
    entered: bool
    t_s: float


class ZoneWatcher:
    """Follows one target. `inside` holds the names of its zones, and may be overwritten.

    It enters a zone once it is probably inside. It leaves once it is certainly outside, or has probably been
    outside for half a minute. A position much vaguer than a zone is wide does not enter it.
    """

    def __init__(self, zones: Iterable[Zone], inside: Iterable[str] = ()) -> None:
        self._zones = tuple(zones)
        self._shapes = np.array([zone.shape for zone in self._zones], dtype=object)
        self._outside_since_s: dict[str, float] = {}
        self.inside = set(inside)

    def update(self, position: Position) -> list[ZoneChange]:
        """Exits come before entries."""
        point, sd_m = shapely.Point(position.x_m, position.y_m), position.sd_m / math.sqrt(2)
        lean_m, left, entered = _LEAN_M + _LEAN_SDS * sd_m, [], []
        holding = shapely.contains_xy(self._shapes, position.x_m, position.y_m)
        lingering_s, self._outside_since_s = self._outside_since_s, {}
        for zone, holds in zip(self._zones, holding, strict=True):
            if zone.name in self.inside and not holds:
                away_m = zone.shape.distance(point)
                since_s = min(lingering_s.get(zone.name, math.inf), position.t_s)
                lingered = away_m > lean_m and position.t_s - since_s >= _LINGER_S
                if lingered or away_m > _CLEAR_M + _CLEAR_SDS * sd_m:
                    left.append(zone.name)
                elif away_m > lean_m:
                    self._outside_since_s[zone.name] = since_s
            elif zone.name not in self.inside and holds:
                # Half a corridor's width, and a quarter of a square's.
                depth_m = zone.shape.area / zone.shape.length
                enough_m = min(lean_m, _DEEPEST * depth_m)
                if sd_m < 3 * depth_m + _CLEAR_M and zone.shape.boundary.distance(point) >= enough_m:
                    entered.append(zone.name)
        self.inside.difference_update(left)
        self.inside.update(entered)
        return [ZoneChange(name, name in entered, position.t_s) for name in left + entered]
