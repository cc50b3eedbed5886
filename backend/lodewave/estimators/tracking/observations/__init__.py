"""Tracks from ranges, bearings and signal strengths."""

from lodewave.estimators.tracking.observations.scenes import track_ranges
from lodewave.estimators.tracking.observations.tables import track_observations
from lodewave.estimators.tracking.observations.tracker import ObservationTracker, TrackMethod

__all__ = ["ObservationTracker", "TrackMethod", "track_observations", "track_ranges"]
