"""A device's positions over a span: in pages, or whole as CSV or GeoJSON."""

import csv
import io
import json
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from sqlalchemy.orm import Session

from lodewave.services.devices import find_device
from lodewave.services.paging import FOREIGN_CURSOR, Page
from lodewave.services.queries.answers import LONGEST_GAP_S, ROUNDING_S, Position, position_of
from lodewave.store import positions
from lodewave.store.database import Database
from lodewave_core.errors import InputError
from lodewave_core.recording import spreadsheet_safe

_EXPORT_PAGE = 2000
_LEAST_STEP_S = 1e-3


@dataclass(frozen=True)
class TrackPosition(Position):
    """`after_gap` says not to join it to the position before."""

    site_id: str
    after_gap: bool


@dataclass(frozen=True)
class TrackFilter:
    device_id: str
    site_id: str | None
    since_s: float
    until_s: float
    every_s: float = 0.0


def page(database: Database, wanted: TrackFilter, cursor: str | None, limit: int) -> Page[TrackPosition]:
    with database.read() as db:
        find_device(db, wanted.device_id)
        return _page(db, wanted, wanted.every_s, cursor, limit)


def overview(database: Database, wanted: TrackFilter, max_points: int) -> Page[TrackPosition]:
    """The whole span in one page, thinned only if it would not fit."""
    whole = page(database, wanted, None, max_points)
    if whole.next_cursor is None:
        return whole
    with database.read() as db:
        last, _ = positions.around(db, wanted.device_id, wanted.until_s + ROUNDING_S, wanted.site_id)
        span_s = last.t_s - whole.items[0].time.timestamp() if last else 0.0
        every_s = max(wanted.every_s, span_s / (max_points - 0.5))
        return Page(_page(db, wanted, every_s, None, max_points).items, None)


def export(database: Database, wanted: TrackFilter, format: str) -> Iterator[str]:
    """Refuses an unknown device at once, and reads the rest only as it is sent."""
    with database.read() as db:
        name = find_device(db, wanted.device_id).name
    return (_csv if format == "csv" else _geojson)(_pages(database, wanted), wanted.device_id, name)


def _page(
    db: Session, wanted: TrackFilter, every_s: float, cursor: str | None, limit: int
) -> Page[TrackPosition]:
    every_s = every_s and max(every_s, _LEAST_STEP_S)
    first_s = wanted.since_s - ROUNDING_S
    previous = _position_of(cursor) if cursor else None
    if previous:
        first_s = max(first_s, previous[0] + every_s, math.nextafter(previous[0], math.inf))
    last_s = wanted.until_s + ROUNDING_S
    rows = positions.of_device(db, wanted.device_id, wanted.site_id, first_s, last_s, every_s, limit + 1)
    items = []
    for row in rows[:limit]:
        gap = previous is not None and (
            row.site_id != previous[1] or row.t_s - previous[0] > every_s + LONGEST_GAP_S
        )
        items.append(TrackPosition(**vars(position_of(*row[:7])), site_id=row.site_id, after_gap=gap))
        previous = row.t_s, row.site_id
    return Page(items, f"{previous[0]!r}_{previous[1]}" if previous and len(rows) > limit else None)


def _position_of(cursor: str) -> tuple[float, str]:
    t_s, _, site_id = cursor.partition("_")
    try:
        if site_id and math.isfinite(float(t_s)):
            return float(t_s), site_id
    except ValueError:
        pass
    raise InputError(FOREIGN_CURSOR)


def _pages(database: Database, wanted: TrackFilter) -> Iterator[list[TrackPosition]]:
    cursor = None
    while True:
        with database.read() as db:
            found = _page(db, wanted, wanted.every_s, cursor, _EXPORT_PAGE)
        yield found.items
        if (cursor := found.next_cursor) is None:
            return


def _csv(pages: Iterable[list[TrackPosition]], device_id: str, name: str) -> Iterator[str]:
    yield "time,t_s,x_m,y_m,sd_m,xx_m2,xy_m2,yy_m2,smoothed,after_gap,site_id,device_id,device_name\r\n"
    for points in pages:
        text = io.StringIO()
        for one in points:
            (xx_m2, xy_m2), (_, yy_m2) = one.covariance_m2
            numbers = (one.time.timestamp(), one.x_m, one.y_m, one.sd_m, xx_m2, xy_m2, yy_m2)
            whose = (one.site_id, device_id, spreadsheet_safe(name))
            csv.writer(text).writerow(
                (_iso(one), *(round(number, 4) for number in numbers), one.smoothed, one.after_gap, *whose)
            )
        yield text.getvalue()


def _geojson(pages: Iterable[list[TrackPosition]], device_id: str, name: str) -> Iterator[str]:
    yield '{"type": "FeatureCollection", "features": ['
    for number, stretch in enumerate(_stretches(pages)):
        places = [[round(one.x_m, 3), round(one.y_m, 3)] for one in stretch]
        kind, coordinates = ("LineString", places) if len(places) > 1 else ("Point", places[0])
        properties = {
            "kind": "track",
            "device_id": device_id,
            "device_name": name,
            "site_id": stretch[0].site_id,
            "times": list(map(_iso, stretch)),
            "sd_m": [round(one.sd_m, 3) for one in stretch],
        }
        geometry = {"type": kind, "coordinates": coordinates}
        feature = {"type": "Feature", "geometry": geometry, "properties": properties}
        yield (",\n" if number else "\n") + json.dumps(feature)
    yield "\n]}\n"


def _stretches(pages: Iterable[list[TrackPosition]]) -> Iterator[Sequence[TrackPosition]]:
    """Unbroken runs. A long one comes in pieces that share their ends, to bound memory."""
    stretch: list[TrackPosition] = []
    for points in pages:
        for one in points:
            if stretch and (one.after_gap or len(stretch) >= 5 * _EXPORT_PAGE):
                yield stretch
                stretch = [] if one.after_gap else stretch[-1:]
            stretch.append(one)
    if stretch:
        yield stretch


def _iso(position: Position) -> str:
    return position.time.isoformat(timespec="milliseconds").replace("+00:00", "Z")
