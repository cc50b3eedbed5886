"""Floor plans: GeoJSON in the site's metres, whose features have a `kind`."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from lodewave.formats.json_text import read_json
from lodewave.inputs.limits import FARTHEST_M
from lodewave.inputs.plan import MOST_VERTICES, Plan, Zone
from lodewave_core.errors import InputError, require_text
from lodewave_core.text import TextFile

MOST_CHARACTERS = 64 * 2**20
MOST_FEATURES = 100_000
MOST_CROSSINGS = 50_000
_MOST_NEAR_PAIRS = 4_000_000
_KINDS = ("floor", "obstacle", "zone")
_SMALLEST_M = 0.5
"""Half a degree is 50 km, so every building drawn in degrees is smaller than this."""


def read_plan(path: str | Path) -> Plan:
    """From a file in any text encoding, gzipped or not."""
    document = read_json(TextFile.at(path), MOST_CHARACTERS, "GeoJSON")
    try:
        return plan_from_geojson(document)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def plan_from_geojson(document: object) -> Plan:
    """From a parsed FeatureCollection. Several floors, or zones of one name, become one shape."""
    reader = _Shapes()
    floors: list[BaseGeometry] = []
    obstacles: list[BaseGeometry] = []
    zones: dict[str, list[BaseGeometry]] = defaultdict(list)
    for number, feature in enumerate(_features(document), start=1):
        name = ""
        try:
            members = _members(feature, "it")
            properties = members | _members(members.get("properties") or {}, "its properties")
            name, kind = _name(properties), _kind(properties)
            shapes = list(reader.shapes(members.get("geometry"), filled=kind != "obstacle"))
            if kind != "obstacle" and not shapes:
                raise InputError(f"a {kind} must be a polygon that encloses some area")
            if kind == "zone" and not name:
                raise InputError('a zone needs a name: add "name" to its properties')
        except InputError as error:
            raise InputError(f"feature {number}{f' ({name})' if name else ''}: {error}") from None
        (floors if kind == "floor" else obstacles if kind == "obstacle" else zones[name]).extend(shapes)
    plan = Plan(
        reader.joined(floors) if floors else None,
        tuple(obstacles),
        tuple(Zone(name, reader.joined(shapes)) for name, shapes in zones.items()),
    )
    area = plan.area
    if area and max(area.x_high_m - area.x_low_m, area.y_high_m - area.y_low_m) < _SMALLEST_M:
        raise InputError(
            f"the plan is under {_SMALLEST_M} m across, so it seems to be in longitude and latitude; "
            "give its coordinates in the site's metres"
        )
    return plan


def _features(document: object) -> list[object]:
    if not isinstance(document, list):
        members = _members(document, "a plan")
        document = [document] if "geometry" in members else members.get("features")
    if not isinstance(document, list):
        raise InputError('a plan must be a GeoJSON FeatureCollection, with a list of "features"')
    if len(document) > MOST_FEATURES:
        raise InputError(f"the plan has more than the limit of {MOST_FEATURES:,} features")
    return document


def _members(value: object, what: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError(f"{what} must be a GeoJSON object, in braces")
    return {str(key).strip().lower(): member for key, member in value.items()}


def _name(properties: dict[str, Any]) -> str:
    name = properties.get("name")
    text = " ".join(str(name).split()) if isinstance(name, str | int | float) else ""
    require_text("its name", text, 200)
    return text


def _kind(properties: dict[str, Any]) -> str:
    kind = properties.get("kind")
    if isinstance(kind, str) and kind.strip().lower() in _KINDS:
        return kind.strip().lower()
    found = f"not {kind[:40]!r}" if isinstance(kind, str) else "but it has none"
    raise InputError(f'its "kind" property must be floor, obstacle or zone, {found}')


class _Shapes:
    """Counts vertices and crossings as it reads, to refuse a huge plan before mending it."""

    def __init__(self) -> None:
        self._vertices = self._crossings = self._near_pairs = 0

    def shapes(self, geometry: object, *, filled: bool, nested: bool = False) -> Iterator[BaseGeometry]:
        """Valid polygons and lines. With `filled`, polygons alone, and a closed line counts as one."""
        members = _members(geometry, "its geometry")
        form = str(members.get("type")).strip().lower()
        if form == "geometrycollection" and not nested:
            for part in _listed(members.get("geometries")):
                yield from self.shapes(part, filled=filled, nested=True)
            return
        if form.removeprefix("multi") not in ("polygon", "linestring"):
            raise InputError(f"its geometry must be a Polygon or a LineString, not {form[:40]!r}")
        coordinates = _listed(members.get("coordinates"))
        for part in coordinates if form.startswith("multi") else [coordinates]:
            if form.endswith("polygon"):
                yield from self._mended([self._points(ring, 3) for ring in _listed(part)], filled)
                continue
            points = self._points(part, 2)
            if not filled:
                yield shapely.LineString(points)
            elif len(points) > 3 and points[0] == points[-1]:
                yield from self._mended([points], filled)

    def joined(self, shapes: list[BaseGeometry]) -> BaseGeometry:
        if len(shapes) == 1:
            return shapes[0]
        self._count_crossings(shapes)
        return shapely.union_all(shapes)

    def _mended(self, rings: list[list[tuple[float, float]]], filled: bool) -> list[BaseGeometry]:
        """A polygon that touches or crosses itself becomes its parts, and a flat one a line."""
        if not rings:
            return []
        shell, *holes = ([*ring, ring[0]] if len(ring) == 3 else ring for ring in rings)
        polygon = shapely.Polygon(shell, holes)
        if polygon.is_valid:
            return [polygon]
        self._count_crossings([polygon])
        parts = shapely.get_parts(shapely.get_parts(shapely.make_valid(polygon)))
        return [part for part in parts if part.area > 0 or (not filled and part.length > 0)]

    def _count_crossings(self, polygons: list[BaseGeometry]) -> None:
        """Each becomes a vertex, and a few thousand edges can cross millions of times."""
        points, ring = shapely.get_coordinates(shapely.get_rings(polygons), return_index=True)
        edges = np.asarray(shapely.linestrings(np.stack([points[:-1], points[1:]], 1)[ring[:-1] == ring[1:]]))
        tree, at_once = shapely.STRtree(edges), max(50_000 // len(edges), 8)
        for first in range(0, len(edges), at_once):
            asked, near = tree.query(edges[first : first + at_once])
            self._near_pairs += len(near)
            later = near > asked + first + 1
            self._crossings += int(shapely.crosses(edges[asked[later] + first], edges[near[later]]).sum())
            if self._crossings > MOST_CROSSINGS or self._near_pairs > _MOST_NEAR_PAIRS:
                raise InputError(
                    f"the plan's outlines are too tangled (the limit is {MOST_CROSSINGS:,} crossings); "
                    "check that each polygon's points are in order"
                )

    def _points(self, positions: object, fewest: int) -> list[tuple[float, float]]:
        listed = _listed(positions)
        self._vertices += len(listed)
        if self._vertices > MOST_VERTICES:
            raise InputError(f"the plan has more than the limit of {MOST_VERTICES:,} vertices")
        points = [_point(position) for position in listed]
        if len(points) < fewest:
            raise InputError(f"{'a line' if fewest == 2 else 'a polygon'} needs at least {fewest} points")
        return points


def _listed(value: object) -> list[object]:
    if not isinstance(value, list | tuple):
        raise InputError("its coordinates must be lists, nested as GeoJSON has them for its type")
    return list(value)


def _point(position: Any) -> tuple[float, float]:
    try:
        x_m, y_m = (float(value) for value in _listed(position)[:2])  # type: ignore[arg-type]
    except InputError:
        raise
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"a point must be two numbers, [x, y], not {str(position)[:40]}") from None
    if not (abs(x_m) <= FARTHEST_M and abs(y_m) <= FARTHEST_M):
        raise InputError(f"the point [{x_m:g}, {y_m:g}] is not within {FARTHEST_M:g} m of the origin")
    return x_m, y_m
