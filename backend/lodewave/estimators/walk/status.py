"""Whether a posterior is an answer, two rival answers, or neither."""

import math

from lodewave.estimators.arrays import principal_axes
from lodewave.estimators.walk.evidence import Evidence
from lodewave.estimators.walk.posterior import Posterior
from lodewave.estimators.walk.sector import Sector, Sectors
from lodewave_core.angles import turn_deg
from lodewave_core.estimates import Candidate, Status

RESOLVED_WITHIN_DEG = 30.0

MESSAGES: dict[Status, str] = {
    "resolved": "The walk fits one direction.",
    "ambiguous": "The access point could be on either side of the line walked. Turn and walk on.",
    "uncertain": "The signal has not told enough yet. Walk on to new places, with turns.",
    "no_movement": "Every reading is from about the same place, which gives no direction. Walk a few metres.",
    "no_heading": "The latest steps have no direction. Record with a magnetometer or a gyroscope.",
}

_LEAST_SPREAD_M = 0.5
_SERIOUS_RIVAL = 0.15
_DIP_BETWEEN_RIVALS = 0.75


def judge(
    evidence: Evidence, posterior: Posterior, sectors: Sectors, sector: Sector
) -> tuple[Status, tuple[Candidate, ...]]:
    """The status and, when it is `ambiguous`, both candidates, the likelier first."""
    along_m2, across_m2, axis_deg = principal_axes(posterior.model.spread_m2.tolist())
    along_m, across_m = math.sqrt(along_m2), math.sqrt(across_m2)
    if not evidence.sightings:
        if evidence.blind_m:
            return "no_heading", ()
        if along_m < _LEAST_SPREAD_M:
            return "no_movement", ()

    left = posterior.share_left_of(posterior.model.centre_m, axis_deg)
    sides = [posterior.weights * share + 1e-12 for share in (left, 1.0 - left)]
    # The signal along a line is the same for an access point and its mirror image, whatever the noise says.
    straight = across_m < 0.3 + 0.06 * along_m and not evidence.sightings
    if straight or min(side.sum() for side in sides) > _SERIOUS_RIVAL:
        rivals = [_candidate(sectors.under(side), float(side.sum())) for side in sides]
        if straight or _dips_between(sector, *rivals):
            return "ambiguous", tuple(sorted(rivals, key=lambda rival: -rival.probability))
    return ("resolved" if sector.within_deg <= RESOLVED_WITHIN_DEG else "uncertain"), ()


def _candidate(side: Sector, probability: float) -> Candidate:
    return Candidate(
        side.bearing_deg, round(side.within_deg, 1), round(side.range_m, 2), round(probability, 3)
    )


def _dips_between(sector: Sector, first: Candidate, second: Candidate) -> bool:
    middle_deg = first.bearing_deg + turn_deg(first.bearing_deg, second.bearing_deg) / 2
    middle, *ends = (
        sector.density[round(at) % 360] for at in (middle_deg, first.bearing_deg, second.bearing_deg)
    )
    return bool(middle < _DIP_BETWEEN_RIVALS * min(ends))
