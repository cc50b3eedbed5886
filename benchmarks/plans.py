"""Real walks on their malls' floor plans: `python -m benchmarks.plans`."""

import gzip
import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import shapely
from shapely.geometry import mapping, shape

from benchmarks import recordings
from benchmarks.report import DATA_DIR, print_table
from lodewave.estimators.arrays import Floats
from lodewave.estimators.fusion import FusedTracker, Setting, fuse, gait_of
from lodewave.estimators.tracking.result import Position
from lodewave.formats.plan import plan_from_geojson
from lodewave.inputs import Start
from lodewave.inputs.plan import Plan
from lodewave_core import Period, WalkSettings

WAYS = ("no plan", "plan, live", "plan, smoothed")
_ELLIPSE_90_CHI_SQUARE = 4.605


@dataclass(frozen=True)
class MallWalk:
    """`waypoints` has rows of t_s, x_m, y_m. The first is given, and the rest are the truth."""

    floor: str
    plan: Plan
    periods: list[Period]
    waypoints: Floats


def mall_geojson(folder: Path) -> dict[str, object]:
    """The first feature is the outline, whose bounds span the floor's stated size. The rest are shops."""
    size = json.loads((folder / "floor_info.json").read_bytes())["map_info"]
    features = json.loads(gzip.decompress((folder / "geojson_map.json.gz").read_bytes()))["features"]
    shapes = [shape(feature["geometry"]) for feature in features]
    low, high = np.reshape(shapes[0].bounds, (2, 2))
    scale = np.array([size["width"], size["height"]]) / (high - low)
    return {
        "type": "FeatureCollection",
        "features": [
            {
                "type": "Feature",
                "properties": {"kind": "obstacle" if number else "floor"},
                "geometry": mapping(shapely.transform(each, lambda points: (points - low) * scale)),
            }
            for number, each in enumerate(shapes)
        ],
    }


def mall_walks(data_dir: Path, every: int = 1) -> Iterator[MallWalk]:
    plans: dict[Path, Plan] = {}
    for path in recordings.mall_paths(data_dir)[::every]:
        folder, surveyed = path.parents[1], recordings.mall_walk(path)
        if folder not in plans:
            plans[folder] = plan_from_geojson(mall_geojson(folder))
        periods = list(surveyed.walk.periods(WalkSettings()))
        yield MallWalk(f"{folder.parent.name}/{folder.name}", plans[folder], periods, surveyed.waypoints)


def track_of(walk: MallWalk, way: str, seed: int = 0) -> list[Position]:
    gaits = [gait_of(period, 0.0) for period in walk.periods]
    setting = Setting(None if way == "no plan" else walk.plan, start=Start(*walk.waypoints[0, 1:].tolist()))
    if way == "plan, smoothed":
        return list(fuse(gaits, [], setting, seed=seed).track)
    return FusedTracker(setting, seed=seed).advance(gaits, [], gaits[-1].t_s)


def misses(walk: MallWalk, track: list[Position]) -> Floats:
    """For each waypoint but the first: the error in metres, and 1 if the 90% ellipse holds it."""
    taken = np.searchsorted([position.t_s for position in track], walk.waypoints[1:, 0], side="right")
    found = [track[max(at - 1, 0)] for at in taken]
    offsets_m = np.array([(position.x_m, position.y_m) for position in found]) - walk.waypoints[1:, 1:]
    precisions = np.linalg.inv([position.covariance_m2 for position in found])
    held = np.einsum("ni,nij,nj->n", offsets_m, precisions, offsets_m) <= _ELLIPSE_90_CHI_SQUARE
    return np.column_stack([np.hypot(*offsets_m.T), held])


def main() -> None:
    walks = list(mall_walks(DATA_DIR))
    found = {way: [misses(walk, track_of(walk, way)) for walk in walks] for way in WAYS}
    rows = []
    for floor in ("all", *sorted({walk.floor for walk in walks})):
        cells = []
        for way in WAYS:
            pairs = zip(walks, found[way], strict=True)
            errors_m, held = np.concatenate([each for walk, each in pairs if floor in ("all", walk.floor)]).T
            median_m, p80_m = np.percentile(errors_m, [50, 80])
            cells.append(f"{median_m:.2f} m, {p80_m:.2f} m, {held.mean():.0%}")
        rows.append((floor, *cells, "2.0 m, 4.5 m" if floor == "all" else ""))
    title = "Real ilc2020-mall-walks from a given start: median, p80, and waypoints inside the 90% ellipse"
    print_table(title, ("floor", *WAYS, "target"), rows)


if __name__ == "__main__":
    main()
