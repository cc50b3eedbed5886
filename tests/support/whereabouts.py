"""Sites and fusion's results, written straight into the store."""

import uuid
from datetime import UTC, datetime

from sqlalchemy import insert

from lodewave.store.models import Device, PositionRow, SiteRow, WhereaboutsRow

NOON_S = 1_700_000_000.0


def iso(t_s):
    return datetime.fromtimestamp(t_s, UTC).isoformat()


def box(kind, left_m, right_m, **properties):
    ring = [[left_m, 0], [right_m, 0], [right_m, 10], [left_m, 10], [left_m, 0]]
    geometry = {"type": "Polygon", "coordinates": [ring]}
    return {"type": "Feature", "geometry": geometry, "properties": {"kind": kind} | properties}


PLAN = {
    "type": "FeatureCollection",
    "features": [box("floor", 0, 20), box("zone", 0, 10, name="Lab"), box("zone", 10, 20, name="Hall")],
}


def verdict(t_s, x_m=3.0, y_m=4.0, **changes):
    position = {"t_s": t_s, "x_m": x_m, "y_m": y_m, "sd_m": 1.0, "covariance_m2": [[0.5, 0], [0, 0.5]]}
    source = {"name": "east", "kind": "bearing", "rejected": True, "residual": 40.0, "value": 9.0, "t_s": t_s}
    return {"position": position, "status": "ok", "message": "", "sources": [source]} | changes


class Stage:
    """Until `open_site`, there is no site."""

    def __init__(self, database):
        self.database, self.site = database, str(uuid.uuid4())

    def put(self, row):
        with self.database.write("test") as db:
            return db.merge(row)

    def open_site(self, **settings):
        self.put(SiteRow(id=self.site, settings={"name": "Office", "plan": PLAN} | settings))
        return self

    def device(self, name="Trolley", kind="tag"):
        return self.put(Device(id=str(uuid.uuid4()), name=name, kind=kind)).id

    def add(self, model, device, *rows, **common):
        with self.database.write("test") as db:
            db.execute(
                insert(model), [{"device_id": device, "site_id": self.site} | common | row for row in rows]
            )

    def track(self, device, points):
        rows = ({"t_s": t_s, "x_m": x_m, "y_m": y_m} for t_s, x_m, y_m in points)
        self.add(PositionRow, device, *rows, xx_m2=0.5, xy_m2=0.0, yy_m2=0.5, smoothed=False)

    def latest(self, device, t_s, **changes):
        self.put(
            WhereaboutsRow(device_id=device, site_id=self.site, t_s=t_s, verdict=verdict(t_s, **changes))
        )
