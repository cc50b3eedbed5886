"""Angles of fixed sources, from magnitudes alone."""

from lodewave.estimators.angles.captures import route_from_capture
from lodewave.estimators.angles.estimate import estimate_angles
from lodewave.estimators.angles.results import AnglesResult

__all__ = ["AnglesResult", "estimate_angles", "route_from_capture"]
