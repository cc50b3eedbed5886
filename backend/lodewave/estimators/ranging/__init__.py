"""Ranges from the time of arrival of the first path."""

from lodewave.estimators.ranging.estimate import estimate_range
from lodewave.estimators.ranging.pilots import capture_from_pilots
from lodewave.estimators.ranging.results import Arrival, DelayProfile, RangeMethod, RangeResult

__all__ = ["Arrival", "DelayProfile", "RangeMethod", "RangeResult", "capture_from_pilots", "estimate_range"]
