from .angles import AnglesResult, estimate_angles, route_from_capture
from .bearings import ArrayBearing, PhaseCalibration, calibrate_phase, estimate_bearing
from .locate import (
    Coverage,
    Fix,
    GaussianPrior,
    SceneFix,
    SequentialFix,
    cramer_rao_bound_m,
    locate_fix,
    locate_fixes,
    locate_scene,
    map_coverage,
)
from .ranging import RangeResult, capture_from_pilots, estimate_range
from .tracking.observations import ObservationTracker, track_observations
from .tracking.result import Position, TrackResult
from .tracking.scenes import track_scene
from .walk.resolver import WalkResolver, WalkResult, resolve_walk

__all__ = [
    "AnglesResult",
    "ArrayBearing",
    "Coverage",
    "Fix",
    "GaussianPrior",
    "ObservationTracker",
    "PhaseCalibration",
    "Position",
    "RangeResult",
    "SceneFix",
    "SequentialFix",
    "TrackResult",
    "WalkResolver",
    "WalkResult",
    "calibrate_phase",
    "capture_from_pilots",
    "cramer_rao_bound_m",
    "estimate_angles",
    "estimate_bearing",
    "estimate_range",
    "locate_fix",
    "locate_fixes",
    "locate_scene",
    "map_coverage",
    "resolve_walk",
    "route_from_capture",
    "track_observations",
    "track_scene",
]
