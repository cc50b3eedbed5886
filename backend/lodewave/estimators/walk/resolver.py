"""Periods in; track, legs and a bearing out."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np

from lodewave.estimators.walk.advice import advise
from lodewave.estimators.walk.evidence import DRIFT_M2_PER_M, Evidence
from lodewave.estimators.walk.paper import paper_estimate
from lodewave.estimators.walk.posterior import Posterior, compute_posterior
from lodewave.estimators.walk.sector import Sectors
from lodewave.estimators.walk.status import MESSAGES, judge
from lodewave_core.errors import require_between
from lodewave_core.estimates import Estimate
from lodewave_core.legs import Leg
from lodewave_core.machine import LegMachine
from lodewave_core.measurements import Period
from lodewave_core.reckoning import DeadReckoner, TrackPoint
from lodewave_core.settings import WalkSettings

_Placed = TypeVar("_Placed", TrackPoint, Leg, Estimate)
_WALKING_SPEED_MPS = 1.2


@dataclass(slots=True)
class WalkResolver:
    """Follows one walk. Its size is bounded, and `to_plain` and `from_plain` save and resume it exactly."""

    settings: WalkSettings = field(default_factory=WalkSettings)
    _machine: LegMachine = field(default_factory=LegMachine)
    _evidence: Evidence = field(default_factory=Evidence)

    def __post_init__(self) -> None:
        self._machine.settings = self.settings

    @property
    def leg(self) -> Leg | None:
        """The latest leg."""
        return self._machine.leg

    def add_period(self, period: Period) -> Leg | None:
        """Take the next period. Returns the leg that it completes or improves, if any."""
        self._evidence.add_period(period, self.settings.path_loss)
        return self._machine.update(period)

    def add_bearing(self, bearing_deg: float, sd_deg: float) -> None:
        """Take an outside bearing from the access point to where the phone is now."""
        require_between("bearing_deg", bearing_deg, 0, 360)
        require_between("sd_deg", sd_deg, 0, 180)
        self._evidence.add_sighting(bearing_deg, sd_deg)

    def estimate(self) -> Estimate | None:
        """The answer so far, or None before the first reading."""
        return self._estimate(self._posterior())

    def weigh_legs(self, legs: Sequence[Leg]) -> list[Leg]:
        """The legs with their candidates' probabilities, as the walk so far shows them in hindsight."""
        return self._weighed(legs, self._posterior()) if legs else []

    def _posterior(self) -> Posterior | None:
        """None before the first reading, and for the paper's method."""
        if self._evidence.link is None or self.settings.method == "paper":
            return None
        return compute_posterior(self._evidence, self.settings.path_loss)

    def _estimate(self, posterior: Posterior | None) -> Estimate | None:
        evidence, leg = self._evidence, self._machine.leg
        if evidence.link is None:
            return None
        if leg is not None and leg.start_s < evidence.link_since_s:
            leg = None
        if posterior is None:
            return paper_estimate(evidence, leg, self.settings)

        sectors = Sectors(posterior)
        sector = sectors.under(posterior.weights)
        status, candidates = judge(evidence, posterior, sectors, sector)
        step_m = self.settings.nominal_step_m
        return Estimate(
            t_s=evidence.t_s or 0.0,
            status=status,
            message=MESSAGES[status],
            bearing_deg=sector.bearing_deg,
            within_deg=round(sector.within_deg, 1),
            range_m=round(sector.range_m, 2),
            range_low_m=round(sector.range_low_m, 2),
            range_high_m=round(sector.range_high_m, 2),
            x_m=evidence.position.x_m,
            y_m=evidence.position.y_m,
            readings=evidence.readings,
            bssid=evidence.link.bssid,
            north_known=evidence.north_known,
            candidates=candidates,
            leg_index=None if leg is None else leg.index,
            leg_probabilities=() if leg is None else self._leg_probabilities(posterior, leg),
            advice=None if status == "no_heading" else advise(posterior, step_m, evidence.heading_deg or 0.0),
        )

    def _weighed(self, legs: Iterable[Leg], posterior: Posterior | None) -> list[Leg]:
        if posterior is None:
            return [replace(leg, probabilities=(0.5,) * len(leg.candidates_deg)) for leg in legs]
        return [replace(leg, probabilities=self._leg_probabilities(posterior, leg)) for leg in legs]

    def _leg_probabilities(self, posterior: Posterior, leg: Leg) -> tuple[float, ...]:
        if not leg.candidates_deg:
            return ()
        evidence = self._evidence
        if leg.start_s < evidence.link_since_s:
            return 0.5, 0.5
        end_m = np.array([leg.x_m - evidence.position.x_m, leg.y_m - evidence.position.y_m])
        since_m = min(evidence.position.distance_m, _WALKING_SPEED_MPS * ((evidence.t_s or 0.0) - leg.t_s))
        left = posterior.weights @ posterior.share_left_of(end_m, leg.heading_deg, DRIFT_M2_PER_M * since_m)
        return round(float(left), 3), round(float(1 - left), 3)


@dataclass(frozen=True)
class WalkResult:
    """`estimate` is for the walk's end, and None with no RSSI."""

    steps: int
    distance_m: float
    track: list[TrackPoint]
    legs: list[Leg]
    estimate: Estimate | None

    def starting_at(self, x_m: float, y_m: float) -> "WalkResult":
        """The same walk, moved from (0, 0) to another start."""

        def moved(item: _Placed) -> _Placed:
            return replace(item, x_m=item.x_m + x_m, y_m=item.y_m + y_m)

        return replace(
            self,
            track=[moved(point) for point in self.track],
            legs=[moved(leg) for leg in self.legs],
            estimate=moved(self.estimate) if self.estimate else None,
        )


def resolve_walk(periods: Iterable[Period], settings: WalkSettings | None = None) -> WalkResult:
    """Work out a whole walk at once."""
    resolver, reckoner = WalkResolver(settings or WalkSettings()), DeadReckoner()
    track: list[TrackPoint] = []
    legs_by_index: dict[int, Leg] = {}
    for period in periods:
        track += reckoner.advance(period.steps)
        if leg := resolver.add_period(period):
            legs_by_index[leg.index] = leg
    posterior = resolver._posterior()
    legs = resolver._weighed(legs_by_index.values(), posterior)
    return WalkResult(reckoner.steps, reckoner.distance_m, track, legs, resolver._estimate(posterior))
