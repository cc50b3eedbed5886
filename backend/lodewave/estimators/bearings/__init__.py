"""Bearings from the phases of a linear antenna array, and that array's calibration."""

from lodewave.estimators.bearings.calibration import calibrate_phase, combine_calibrations, disagreement
from lodewave.estimators.bearings.estimate import estimate_bearing, scene_bearings
from lodewave.estimators.bearings.results import ArrayBearing, Arrival, Candidate, PhaseCalibration

__all__ = [
    "ArrayBearing",
    "Arrival",
    "Candidate",
    "PhaseCalibration",
    "calibrate_phase",
    "combine_calibrations",
    "disagreement",
    "estimate_bearing",
    "scene_bearings",
]
