"""Cooperative localisation: a position from several receivers' measurements, and the best a layout can do."""

from lodewave.estimators.locate.bound import Coverage, cramer_rao_bound_m, map_coverage
from lodewave.estimators.locate.fixes import locate_fix, locate_fixes
from lodewave.estimators.locate.results import Fix, GaussianPrior
from lodewave.estimators.locate.scenes import SceneFix, locate_scene
from lodewave.estimators.locate.sequential import SequentialFix

__all__ = [
    "Coverage",
    "Fix",
    "GaussianPrior",
    "SceneFix",
    "SequentialFix",
    "cramer_rao_bound_m",
    "locate_fix",
    "locate_fixes",
    "locate_scene",
    "map_coverage",
]
