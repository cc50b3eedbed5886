"""A walk and its estimate, laid out for an SVG with north up."""

from dataclasses import dataclass

from lodewave.services.history import SessionDetail
from lodewave_core.sectors import Point, access_point_regions
from lodewave_core.synthetic import Space

_SIZE_PX = 360
_MARGIN_PX = 36
_SCALE_BAR_M = 5


@dataclass(frozen=True)
class Sketch:
    """Points are in pixels, and point lists are as SVG wants them."""

    track: str
    regions: list[str]
    guesses: list[Point]
    start: Point
    end: Point
    truth: Point
    scale_bar_px: float
    scale_bar_m: int = _SCALE_BAR_M
    size_px: int = _SIZE_PX


def sketch_walk(walk: SessionDetail, space: Space) -> Sketch:
    track = [(0.0, 0.0), *((point.x_m, point.y_m) for point in walk.track)]
    regions = access_point_regions(walk.estimate) if walk.estimate else []
    truth = (space.ap_x_m, space.ap_y_m)
    easts_m, norths_m = zip(
        truth, *track, *(point for region in regions for point in region.outline), strict=True
    )
    px_per_m = (_SIZE_PX - 2 * _MARGIN_PX) / max(max(easts_m) - min(easts_m), max(norths_m) - min(norths_m))
    middle_x_m, middle_y_m = (max(easts_m) + min(easts_m)) / 2, (max(norths_m) + min(norths_m)) / 2

    def pixel(point: Point) -> Point:
        x_px, y_px = (point[0] - middle_x_m) * px_per_m, (middle_y_m - point[1]) * px_per_m
        return round(_SIZE_PX / 2 + x_px, 1), round(_SIZE_PX / 2 + y_px, 1)

    def line(points: list[Point]) -> str:
        return " ".join(f"{x},{y}" for x, y in map(pixel, points))

    return Sketch(
        track=line(track),
        regions=[line(region.outline) for region in regions],
        guesses=[pixel(region.centre) for region in regions],
        start=pixel(track[0]),
        end=pixel(track[-1]),
        truth=pixel(truth),
        scale_bar_px=round(_SCALE_BAR_M * px_per_m, 1),
    )
