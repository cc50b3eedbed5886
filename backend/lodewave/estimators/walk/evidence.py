"""A walk of any length, boiled down to a bounded set of places and what was heard at each."""

import math
from dataclasses import dataclass, field
from statistics import fmean

import numpy as np

from lodewave_core.angles import CircularMean
from lodewave_core.measurements import Period, Reading, Step
from lodewave_core.pathloss import PathLoss
from lodewave_core.reckoning import DeadReckoner
from lodewave_core.rssi import same_link

MAX_PLACES = 64
MAX_SIGHTINGS = 16
# Variance per axis: 1 m of error after 17 m walked, 2.4 m after 100 m.
DRIFT_M2_PER_M = 0.06

_UNRECORDED_SPEED_MPS = 0.9
_FORGET_BEYOND_M2 = 64.0
_LOST_M2 = 400.0
_SAME_SPOT_M2 = 0.1


@dataclass(slots=True)
class Place:
    """The mean signal at a spot, or at `spots` neighbouring ones that were pooled.

    `drift_m2` is the dead-reckoning variance gathered from the start of the walk up to the visit.
    """

    x_m: float
    y_m: float
    drift_m2: float
    rssi_dbm: float
    readings: int = 1
    spots: int = 1


@dataclass(slots=True)
class Sighting:
    """An outside bearing from the access point to where the phone then was."""

    x_m: float
    y_m: float
    drift_m2: float
    bearing_deg: float
    sd_deg: float


@dataclass(slots=True)
class Evidence:
    """All that the posterior depends on. `link` is the latest reading, and so names the access point."""

    position: DeadReckoner = field(default_factory=DeadReckoner)
    drift_m2: float = 0.0
    blind_m: float = 0.0
    t_s: float | None = None
    heading_deg: float | None = None
    north_known: bool = True
    link: Reading | None = None
    link_since_s: float = 0.0
    readings: int = 0
    places: list[Place] = field(default_factory=list)
    sightings: list[Sighting] = field(default_factory=list)

    def add_period(self, period: Period, path_loss: PathLoss) -> None:
        self.drift_m2 += min(self._extra_drift_m2(period), _LOST_M2)
        self.t_s, self.north_known = period.t_s, period.north_known
        if period.heading_deg is not None:
            self.heading_deg = period.heading_deg
        events: list[Step | Reading] = [*period.steps, *period.readings]
        for event in sorted(events, key=lambda event: event.t_s):
            if isinstance(event, Step):
                self._step(event)
            else:
                self._hear(event, path_loss)
        horizon_m2 = self.drift_m2 - _FORGET_BEYOND_M2
        self.places[:-1] = [place for place in self.places[:-1] if place.drift_m2 > horizon_m2]

    def add_sighting(self, bearing_deg: float, sd_deg: float) -> None:
        # Bearings to one spot share their multipath, so a repeat replaces its forerunner.
        earlier = [sighting for sighting in self.sightings if not self._is_here(sighting)]
        latest = Sighting(self.position.x_m, self.position.y_m, self.drift_m2, bearing_deg, sd_deg)
        self.sightings = [*earlier, latest][-MAX_SIGHTINGS:]

    def _is_here(self, visit: Place | Sighting) -> bool:
        """A little drift gathers even at rest, as the compass trims north."""
        unmoved = (visit.x_m, visit.y_m) == (self.position.x_m, self.position.y_m)
        return unmoved and self.drift_m2 - visit.drift_m2 < _SAME_SPOT_M2

    def _extra_drift_m2(self, period: Period) -> float:
        """Beyond the steady kind: ground covered unseen or on a doubtful heading, and north in doubt."""
        unseen_m = _UNRECORDED_SPEED_MPS * period.unrecorded_s(self.t_s)
        astray_m = sum(step.length_m for step in period.steps) * _unexplained_heading_rad(period)
        turned_deg = period.north_shift_deg if period.north_known == self.north_known else 180.0
        swung_m = 0.0
        if turned_deg and self.places:
            here_m = self.position.x_m, self.position.y_m
            lever_m2 = fmean(math.dist((place.x_m, place.y_m), here_m) ** 2 for place in self.places)
            swung_m = 2 * math.sin(math.radians(turned_deg) / 2) * math.sqrt(lever_m2)
        return (unseen_m**2 + astray_m**2 + swung_m**2) / 2

    def _step(self, step: Step) -> None:
        self.position.advance([step])
        if step.heading_deg is None:
            # People keep going one way, so the error grows with the distance and not with its root.
            before_m, self.blind_m = self.blind_m, min(self.blind_m + step.length_m, 1e3)
            self.drift_m2 += min(step.length_m * (self.blind_m + before_m) / 2, _LOST_M2)
        else:
            self.drift_m2 += DRIFT_M2_PER_M * step.length_m
            self.heading_deg, self.blind_m = step.heading_deg, 0.0

    def _hear(self, reading: Reading, path_loss: PathLoss) -> None:
        if self.link is not None and not same_link(self.link, reading):
            self.places, self.sightings, self.readings, self.link_since_s = [], [], 0, reading.t_s
        self.link = reading
        self.readings += 1
        if self.places and self._is_here(self.places[-1]):
            here = self.places[-1]
            here.readings += 1
            here.rssi_dbm += (reading.rssi_dbm - here.rssi_dbm) / here.readings
            return
        if len(self.places) == MAX_PLACES:
            self._pool_closest_pair(path_loss)
        self.places.append(Place(self.position.x_m, self.position.y_m, self.drift_m2, reading.rssi_dbm))

    def _pool_closest_pair(self, path_loss: PathLoss) -> None:
        """Pool where least is lost: the signal is flat far from its source, and old places are vague."""
        x_m, y_m, drift_m2, range_m, spots = np.array(
            [(p.x_m, p.y_m, p.drift_m2, path_loss.distance_m(p.rssi_dbm), p.spots) for p in self.places]
        ).T
        apart_m2 = (
            (x_m[:, None] - x_m) ** 2 + (y_m[:, None] - y_m) ** 2 + 2 * abs(drift_m2[:, None] - drift_m2)
        )
        scale_m2 = np.minimum(range_m, 20.0) ** 2 + 10.0 + 8 * (self.drift_m2 - drift_m2)
        cost = apart_m2 / np.minimum.outer(scale_m2, scale_m2) / np.add.outer(1 / spots, 1 / spots)
        np.fill_diagonal(cost, np.inf)
        first, second = sorted(divmod(int(cost.argmin()), len(self.places)))
        kept, gone = self.places[second], self.places.pop(first)
        share = gone.spots / (gone.spots + kept.spots)
        kept.x_m += share * (gone.x_m - kept.x_m)
        kept.y_m += share * (gone.y_m - kept.y_m)
        kept.drift_m2 += share * (gone.drift_m2 - kept.drift_m2)
        kept.rssi_dbm += share * (gone.rssi_dbm - kept.rssi_dbm)
        kept.readings += gone.readings
        kept.spots += gone.spots


def _unexplained_heading_rad(period: Period) -> float:
    """The spread of the period's heading that its steps' own headings do not account for."""
    of_steps = CircularMean()
    for step in period.steps:
        if step.heading_deg is not None:
            of_steps.add(step.heading_deg)
    unexplained_deg2 = (period.heading_sd_deg or 0.0) ** 2 - (of_steps.sd_deg or 0.0) ** 2
    return min(math.radians(math.sqrt(max(unexplained_deg2, 0.0))), math.sqrt(2))
