"""One track for a target, from its steps, signal strengths, bearings, ranges and a plan's walls."""

from lodewave.estimators.fusion.answer import fused_estimate
from lodewave.estimators.fusion.gaits import Footfall, Gait, gait_of
from lodewave.estimators.fusion.hindsight import agreement, fuse
from lodewave.estimators.fusion.setting import Setting
from lodewave.estimators.fusion.tracker import FusedTracker
from lodewave.estimators.fusion.verdict import Source, Verdict
from lodewave.estimators.fusion.zones import ZoneChange, ZoneWatcher

__all__ = [
    "Footfall",
    "FusedTracker",
    "Gait",
    "Setting",
    "Source",
    "Verdict",
    "ZoneChange",
    "ZoneWatcher",
    "agreement",
    "fuse",
    "fused_estimate",
    "gait_of",
]
