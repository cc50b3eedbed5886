"""A damaged file is read, or refused with an `InputError`. The captures have their own such test."""

import io
import json
import random
import zipfile

import numpy as np
import pytest
from pydantic import TypeAdapter, ValidationError

from lodewave.analyses.path_loss import load_calibration
from lodewave.cli.admin.site_files import read_site_file
from lodewave.formats import (
    read_calibration_readings,
    read_measurements,
    read_route,
    read_scene,
    read_walk,
    write_capture,
)
from lodewave.formats.pilots import read_samples
from lodewave.formats.plan import read_plan
from lodewave.inputs import Capture
from lodewave.services.sites.editing import check_plan
from lodewave.services.sites.images import clean_image
from lodewave.services.sites.transfer import SiteFile
from lodewave_core import InputError, PathLoss, WalkSettings, to_plain
from tests.support.fuzzing import damaged_bytes, is_finite, seeds
from tests.support.site_setup import PLAN, picture

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

START_MS = 1_600_000_000_000
GAIT = [(at / 20, round(9.81 + 2.5 * np.sin(at * 0.56), 3)) for at in range(60)]
SCENE = """measure = "angle"
carrier_hz = 5.24e9
area = [0, 0, 8, 6]
speed_mps = 1.0
start = { x_m = 1, y_m = 2, radius_m = 1 }
transmitter = { x_m = 0, y_m = 0 }
[[receiver]]
name = "door"
x_m = 0
y_m = 1.5
capture = "door.npz"
stream = 0
facing_deg = 90
antenna_spacing_m = 0.028
antennas = [1, 0]
phase_offsets_rad = [0, 0.3]
"""


def lines(head, *rows, tail=()):
    each = (row.format(t=t, z=z, ms=START_MS + t * 1e3, ns=t * 1e9 + 7e9) for t, z in GAIT for row in rows)
    return "\n".join([head, *tail, *each, ""]).encode()


def saved(write):
    write(stream := io.BytesIO())
    return stream.getvalue()


def zipped(members):
    def write(stream):
        with zipfile.ZipFile(stream, "w") as archive:
            for name, content in members.items():
                archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)

    return saved(write)


def walk(path):
    return list(read_walk(path).periods(WalkSettings()))


def site(path):
    try:
        check_plan(TypeAdapter(SiteFile).validate_python(read_site_file(path)).settings)
    except ValidationError as error:
        raise InputError(f"{error.error_count()} errors") from None


PHYPHOX = {
    "a.csv": lines(",".join(["Time (s)", *(f"Acceleration {a} (m/s^2)" for a in "xyz")]), "{t},0,0,{z}"),
    "b.csv": lines(",".join(["Time (s)", *(f"Magnetic field {a} (µT)" for a in "xyz")]), "{t},0,20,-40"),
    "meta/time.csv": b"event,experiment time,system time\n"
    b"START,0,1700000000\nPAUSE,1,1700000001\nSTART,1,1700000009\n",
}
SENSOR_LOGGER = {
    "Accelerometer.csv": lines("time,seconds_elapsed,z,y,x", "{ms:.0f}000000,{t},0.5,0,0"),
    "Gravity.csv": lines("time,seconds_elapsed,z,y,x", "{ms:.0f}000000,{t},{z},0,0"),
    "WiFi.csv": b"seconds_elapsed,bssid,frequency,level\n1,aa:01,2437,-50\n2,aa:01,2437,-52\n",
    "Metadata.csv": b"version,platform,standardisation\n3,android,false\n",
}
SITE = {
    "format": "lodewave-site",
    "version": 1,
    "settings": {"name": "Lab", "plan": PLAN, "access_points": [{"name": "A", "x_m": 1, "y_m": 2}]},
    "receivers": [{"name": "Door", "x_m": 0, "y_m": 0, "carrier_hz": 5e9, "antennas": [0, 1]}],
}
SAMPLES = {
    "recording": (
        walk,
        lines(
            "t_s,sensor,x,y,z,rssi_dbm,bssid,frequency_mhz",
            *("{t},accel,0,0,{z},,,", "{t},gyro,0,0,0.1,,,", "{t},mag,0,20,-40,,,"),
            tail=["0,wifi,,,,-50,aa:01,2437", "1,wifi,,,,-52,aa:01,2437"],
        ),
    ),
    "periods": (
        walk,
        b"t_s,steps,heading_deg,heading_sd_deg,rssi_dbm\n3,0,0,1,-50\n6,5,90,4,\n9,0,90,1,-55\n",
    ),
    "ilc": (
        walk,
        lines(
            f"#\tstartTime:{START_MS}",
            *(
                "{ms:.0f}\tTYPE_ACCELEROMETER\t0\t0\t{z}\t3",
                "{ms:.0f}\tTYPE_WIFI\tn\taa:01\t-50\t2412\t{ms:.0f}",
            ),
        ),
    ),
    "getsensordata": (
        walk,
        lines(
            "% Date of creation: Mon Jan 02 13:00:00 GMT+01:00 2023",
            *("ACCE;{t};{t};0;0;{z};3", "MAGN;{t};{t};0;20;-40;3", "WIFI;{t};{t};net;aa:01;2437;-40"),
        ),
    ),
    "gnsslogger": (
        walk,
        lines("# Version", "Accel,{ms:.0f},{ns:.0f},0,0,{z}", "UncalMag,{ms:.0f},{ns:.0f},9,29,-31,9,9,9"),
    ),
    "phyphox": (walk, PHYPHOX),
    "sensor logger": (walk, SENSOR_LOGGER),
    "zip": (walk, zipped(PHYPHOX)),
    "measurements": (
        lambda path: read_measurements(path).fixes(),
        b"fix,receiver,x_m,y_m,t_s,bearing_deg,sd_deg,range_m\n1,a,0,0,1,45,2,7\n1,b,9,0,1,315,,\n",
    ),
    "route": (read_route, lines("distance_m,power_db", "{t},{z}")),
    "readings": (read_calibration_readings, b"distance_m,rssi_dbm\n1,-40\n2,-47\n4,-55\n"),
    "calibration": (load_calibration, json.dumps(to_plain(PathLoss()), indent=1).encode()),
    "scene": (read_scene, SCENE.encode()),
    "plan": (read_plan, json.dumps(PLAN, indent=1).encode()),
    "site": (site, json.dumps(SITE, indent=1).encode()),
    "pilots": (read_samples, saved(lambda stream: np.save(stream, np.ones((2, 4), complex)))),
    "png": (lambda path: clean_image(path.read_bytes()), picture("PNG")),
    "jpeg": (lambda path: clean_image(path.read_bytes()), picture("JPEG")),
}


@pytest.mark.parametrize("kind", SAMPLES)
def test_damage_gives_a_result_or_an_input_error(kind, tmp_path):
    (read, clean), path, refused = SAMPLES[kind], tmp_path / "file", 0
    write_capture(tmp_path / "door.npz", Capture(np.ones((2, 2, 8), complex), [0, 1], np.arange(8) * 3e5))
    path.write_bytes(zipped(clean) if isinstance(clean, dict) else clean)
    read(path)
    for seed in seeds(40):
        rng = random.Random(seed)
        if isinstance(clean, dict):
            member = rng.choice(list(clean))
            path.write_bytes(zipped(clean | {member: damaged_bytes(clean[member], rng)}))
        else:
            path.write_bytes(damaged_bytes(clean, rng))
        try:
            assert is_finite(read(path)) or kind == "pilots"  # Their estimator judges their values.
        except InputError as error:
            refused += 1
            assert len(str(error).encode()) < 1000, f"seed {seed}"
        except BaseException as error:
            error.add_note(f"seed {seed}")
            raise
    assert refused
