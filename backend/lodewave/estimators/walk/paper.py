"""The answer of Gupta et al.: the latest leg's two candidates, with nothing to choose between them."""

from dataclasses import replace

from lodewave.estimators.walk.evidence import Evidence
from lodewave.estimators.walk.sector import CONFIDENCE
from lodewave_core.angles import wrap_deg
from lodewave_core.estimates import Candidate, Estimate
from lodewave_core.legs import Leg
from lodewave_core.settings import WalkSettings

# One leg says next to nothing indoors, and this is the sector that holds a blind guess 80% of the time.
_BLIND_WITHIN_DEG = 180.0 * CONFIDENCE
_RANGE_FACTOR = 3.0


def paper_estimate(evidence: Evidence, leg: Leg | None, settings: WalkSettings) -> Estimate:
    """The paper states no uncertainty, so the sector and the range's interval are simply wide."""
    range_m = leg.r2_m if leg else settings.distance_model.distance_m(evidence.places[-1].rssi_dbm)
    blind = Estimate(
        t_s=evidence.t_s or 0.0,
        status="uncertain",
        message="No leg is complete. Stand still, walk straight, and stand still again.",
        bearing_deg=0.0,
        within_deg=_BLIND_WITHIN_DEG,
        range_m=round(range_m, 2),
        range_low_m=round(range_m / _RANGE_FACTOR, 2),
        range_high_m=round(range_m * _RANGE_FACTOR, 2),
        x_m=evidence.position.x_m,
        y_m=evidence.position.y_m,
        readings=evidence.readings,
        bssid=evidence.link.bssid if evidence.link else None,
        north_known=evidence.north_known,
    )
    if leg is None:
        return blind
    at_leg = replace(blind, t_s=leg.t_s, x_m=leg.x_m, y_m=leg.y_m, leg_index=leg.index)
    if not leg.candidates_deg:
        return replace(
            at_leg,
            message="The last leg's distances form no triangle; this is the nearest thing to one.",
            bearing_deg=wrap_deg(leg.heading_deg + (0.0 if leg.r2_m > leg.r1_m else 180.0)),
        )
    return replace(
        at_leg,
        status="ambiguous",
        message="The last leg fits two bearings, and the paper's method cannot choose between them.",
        bearing_deg=leg.candidates_deg[0],
        candidates=tuple(Candidate(deg, _BLIND_WITHIN_DEG, blind.range_m, 0.5) for deg in leg.candidates_deg),
        leg_probabilities=(0.5, 0.5),
    )
