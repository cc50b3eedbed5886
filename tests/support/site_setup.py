"""Sites, receivers and pictures for tests of setting them up."""

import io

from PIL import Image

from lodewave.store.models import MeasurementRow
from tests.support.uploads import NOON_UNIX_S


def feature(kind, left, bottom, right, top, **properties):
    ring = [[left, bottom], [right, bottom], [right, top], [left, top], [left, bottom]]
    geometry = {"type": "Polygon", "coordinates": [ring]}
    return {"type": "Feature", "properties": {"kind": kind} | properties, "geometry": geometry}


PLAN = {
    "type": "FeatureCollection",
    "features": [
        feature("floor", 0, 0, 20, 10),
        feature("obstacle", 18, 8, 20, 10),
        feature("zone", 0, 0, 5, 5, name="Café"),
    ],
}


def add_site(admin, name="Lab", **settings):
    """Returns its path."""
    return "/sites/" + admin.post("/sites", json={"name": name} | settings).raise_for_status().json()["id"]


def add_receiver(admin, site, name="Door", **settings):
    array = {"name": name, "x_m": 0, "y_m": 0, "measure": "angle", "facing_deg": 0, "antenna_spacing_m": 0.03}
    return admin.post(f"{site}/receivers", json=array | settings).raise_for_status().json()


def picture(format, **options):
    """40 by 20 pixels: black in the top left quarter, and white elsewhere."""
    image, encoded = Image.new("RGB", (40, 20), "white"), io.BytesIO()
    image.paste("black", (0, 0, 20, 10))
    image.save(encoded, format, **options)
    return encoded.getvalue()


def store_bearings(database, receiver, device_id, after_noon_s, bearing_deg=90):
    origin = {"site_id": receiver["site_id"], "receiver_id": receiver["id"], "device_id": device_id}
    values = {
        "receiver": "Door",
        "x_m": 0,
        "y_m": 0,
        "z_m": 0,
        "clock_offset_s": 0,
        "bearing_deg": bearing_deg,
    }
    with database.write("test") as db:
        db.add_all(MeasurementRow(t_s=NOON_UNIX_S + t_s, **origin, **values) for t_s in after_noon_s)
