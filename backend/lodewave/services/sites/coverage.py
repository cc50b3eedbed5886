"""The least error that a site's receivers allow, over its floor."""

import math
from dataclasses import dataclass, field, replace
from typing import Literal

from lodewave.inputs import Area, Observation
from lodewave.inputs.site import ReceiverSettings
from lodewave.services.sites.editing import check_plan
from lodewave.services.sites.images import Image, image_of
from lodewave.services.sites.layouts import Layout
from lodewave.services.sites.loading import LoadedSite, load_site
from lodewave.store.database import Database

_TOO_FEW = "The receivers give no fix. That needs two which measure bearings or ranges, in different places."


@dataclass(frozen=True)
class SiteCoverage:
    """`bound_m[row][column]` is the least RMS error at (`x_m[column]`, `y_m[row]`), were no path blocked.

    It is null where there is no fix, and where `on_floor` is false. The summary figures are of the floor
    alone, and null where there is no fix.
    """

    revision: int
    status: Literal["ok", "gaps", "too_few"]
    message: str
    area: Area | None = None
    best_m: float | None = None
    median_m: float | None = None
    p90_m: float | None = None
    worst_m: float | None = None
    x_m: list[float] = field(default_factory=list)
    y_m: list[float] = field(default_factory=list)
    bound_m: list[list[float | None]] = field(default_factory=list)
    on_floor: list[list[bool]] = field(default_factory=list)


def site_coverage(
    database: Database,
    site_id: str,
    cells: int,
    sd_deg: float | None,
    range_sd_m: float | None,
    draft: Layout | None = None,
) -> SiteCoverage:
    """Of the site as it is, or as it would be with `draft` saved."""
    import numpy as np
    import shapely

    from lodewave.estimators.locate import map_coverage

    with database.read() as db:
        site, image = load_site(db, site_id), image_of(db, site_id)
    if draft:
        check_plan(draft.settings)
        site = replace(site, settings=draft.settings, receivers=draft.receivers_by_id)
    layout = [
        _station(one, sd_deg, range_sd_m) for one in site.receivers.values() if one.measure != "passive"
    ]
    if not layout:
        return SiteCoverage(site.revision, "too_few", _TOO_FEW)
    mapped = map_coverage(layout, area=_area(site, image), cells=cells)

    on_floor = np.ones(mapped.bound_m.shape, bool)
    if plan := site.plan:
        centres = np.asarray(shapely.points(*np.meshgrid(mapped.x_m, mapped.y_m)))
        walkable = (
            on_floor.copy() if plan.floor is None else np.array(shapely.intersects(plan.floor, centres))
        )
        solids = shapely.STRtree([shape for shape in plan.obstacles if shape.area])
        walkable.flat[solids.query(centres.ravel(), predicate="within")[0]] = False
        # A floor narrower than the cells can miss every one of them.
        on_floor = walkable if walkable.any() else on_floor

    area, floor_m = mapped.area, mapped.bound_m[on_floor]
    levels_m = [_finite(level) for level in np.quantile(floor_m, [0, 0.5, 0.9, 1], method="higher").tolist()]
    gaps = np.mean(floor_m > math.hypot(area.x_high_m - area.x_low_m, area.y_high_m - area.y_low_m))
    status: Literal["ok", "gaps", "too_few"] = "ok"
    message = "The receivers give a fix everywhere on the floor."
    if levels_m[0] is None:
        status, message = "too_few", _TOO_FEW
    elif gaps:
        status = "gaps"
        message = (
            f"{gaps:.1%} of the floor has no useful fix. Add a receiver nearer, or off the others' line."
        )
    grid_m = [list(map(_finite, row)) for row in np.where(on_floor, mapped.bound_m, np.inf).tolist()]
    best_m, median_m, p90_m, worst_m = levels_m
    return SiteCoverage(
        site.revision, status, message, area, best_m, median_m, p90_m, worst_m,
        mapped.x_m.tolist(), mapped.y_m.tolist(), grid_m, on_floor.tolist(),
    )  # fmt: skip


def _station(receiver: ReceiverSettings, sd_deg: float | None, range_sd_m: float | None) -> Observation:
    """Equipment that posts its own measurements gives what is asked about, and by default bearings."""
    ranges = receiver.measure == "toa"
    return Observation(
        *(receiver.name, receiver.x_m, receiver.y_m, receiver.z_m),
        sd_deg=None if ranges else sd_deg,
        range_m=0.0 if ranges else None,
        range_sd_m=None if receiver.measure == "angle" else range_sd_m,
    )


def _area(site: LoadedSite, image: Image | None) -> Area | None:
    frame = site.settings.image_frame
    if site.plan and site.plan.floor is not None:
        return site.plan.area
    if image and frame:
        width_m, height_m = image.width_px * frame.metres_per_px, image.height_px * frame.metres_per_px
        return Area(frame.x_m, frame.y_m, frame.x_m + width_m, frame.y_m + height_m)
    return site.plan.area if site.plan else None


def _finite(value_m: float) -> float | None:
    return round(value_m, 3) if math.isfinite(value_m) else None
