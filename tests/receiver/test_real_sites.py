"""Real captures, through three receivers and a server, end as the positions that the commands give."""

import json
import struct
import time
import tomllib
from contextlib import closing
from dataclasses import asdict
from datetime import UTC, datetime

import numpy as np
import pytest

from benchmarks.array_data import mutrack_spots
from benchmarks.magnitudes import matched_distance_m, places_m, real_walks
from lodewave.estimators.locate.scenes import locate_scene
from lodewave.estimators.tracking.magnitudes.scenes import track_magnitudes
from lodewave.formats.captures import open_capture
from lodewave.formats.scene import read_scene
from lodewave.services.fusing import settle
from lodewave.store.database import Database
from lodewave.store.models import BacklogRow, EventRow
from tests.support.receivers import until

APART_S = 120
SENT = ("measurements", "measurements", "csi")
WALK = "circle_counterclockwise_t1"
POSE = ("name", "x_m", "y_m", "facing_deg", "antenna_spacing_m", "antennas", "phase_offsets_rad")


def add_receivers(call, site, scene):
    """Their tokens."""
    site_id, common = (
        call("POST", "/sites", site)["id"],
        {"measure": scene.measure, "carrier_hz": scene.carrier_hz},
    )
    poses = [{name: getattr(one, name) for name in POSE} for one in scene.receivers]
    return [call("POST", f"/sites/{site_id}/receivers", pose | common)["token"] for pose in poses]


def floor(area):
    west, south, east, north = asdict(area).values()
    outline = [[west, south], [east, south], [east, north], [west, north], [west, south]]
    shape = {"type": "Polygon", "coordinates": [outline]}
    return {
        "type": "FeatureCollection",
        "features": [{"type": "Feature", "properties": {"kind": "floor"}, "geometry": shape}],
    }


def track_of(server, device_id):
    return server.get(f"/devices/{device_id}/track")["items"]


def metres(track):
    return np.array([(one["x_m"], one["y_m"]) for one in track])


def one_after_another(files):
    """The pcaps as one, each starting `APART_S` after the one before. Only their times are changed."""
    parts = [files[0].read_bytes()[:24]]
    for number, content in enumerate(file.read_bytes() for file in files):
        at, (first_s, first_us) = 24, struct.unpack_from("<2I", content, 24)
        while at + 16 <= len(content):
            whole_s, micros, size = struct.unpack_from("<3I", content, at)
            moved_us = (whole_s - first_s + number * APART_S) * 10**6 + micros - first_us
            if at + 16 + size <= len(content):
                parts.append(struct.pack("<2I", *divmod(moved_us, 10**6)) + content[at + 8 : at + 16 + size])
            at += 16 + size
    return b"".join(parts)


def test_three_arrays_place_senders_where_locate_does(data_dir, server, call, receiver, stored, tmp_path):
    folder, spots = data_dir / "mutrack-aoa-3ap", mutrack_spots(data_dir)[::2]
    heard = [spot["aps"] for spot in json.loads((folder / "truth.json").read_text())["positions"][::2]]
    senders = [open_capture(folder / files["AP2"]["file"]).sender for files in heard]
    devices = {one: call("POST", "/devices", {"name": one, "senders": [one]})["id"] for one in set(senders)}
    tokens = add_receivers(call, {"name": "Room", "plan": floor(spots[0].scene.area)}, spots[0].scene)
    start_s, running = time.time() - 3600, []
    for array, token, send in zip(spots[0].scene.receivers, tokens, SENT, strict=True):
        (tmp_path / array.name).write_bytes(
            one_after_another([folder / one[array.name]["file"] for one in heard])
        )
        running.append(receiver(token, array.name, "--replay-at", start_s, "--send", send))
    for one in running:
        one.ends()
    until(lambda: not stored(BacklogRow), 300)

    served_m = []
    for number, (spot, sender) in enumerate(zip(spots, senders, strict=True)):
        middle_s = (
            start_s + number * APART_S + max(np.ptp(one.capture.t_s) for one in spot.scene.receivers) / 2
        )
        at = datetime.fromtimestamp(middle_s, UTC).replace(tzinfo=None).isoformat()
        answer = server.get(f"/devices/{devices[sender]}/position?at={at}")
        assert answer["position"], answer["message"]
        served_m.append(metres([answer["position"]])[0])
    located_m = np.array([(fix.x_m, fix.y_m) for fix in (locate_scene(spot.scene) for spot in spots)])
    true_m = np.array([(spot.x_m, spot.y_m) for spot in spots])
    apart_m, served_off_m, located_off_m = (
        np.hypot(*(one - other).T)
        for one, other in ((served_m, located_m), (served_m, true_m), (located_m, true_m))
    )
    print(f"median and p90 from locate: {np.percentile(apart_m, [50, 90]).round(2)} m")
    print(
        f"median from the truth: {np.median(served_off_m):.2f} m; locate's {np.median(located_off_m):.2f} m"
    )
    assert np.median(apart_m) < 0.2
    assert np.percentile(apart_m, 80) < 0.45
    assert np.median(served_off_m) < np.median(located_off_m) + 0.2


@pytest.mark.usefixtures("data_dir")
def test_a_person_with_no_device_is_followed_live(server, call, receiver, stored, tmp_path):
    file, path_m = real_walks(tmp_path)[WALK]
    scene, captures = (
        read_scene(file),
        [one["capture"] for one in tomllib.loads(file.read_text())["receiver"]],
    )
    site = {"name": "Room", "transmitter": {"x_m": 0, "y_m": 0}, "entrance": asdict(scene.start)}
    tokens, start_s = add_receivers(call, site, scene), time.time() + 4
    running = [
        receiver(token, capture, "--replay-at", start_s, "--send", send)
        for token, capture, send in zip(tokens, captures, SENT, strict=True)
    ]
    for one in running:
        one.ends()
    until(lambda: all(note.stage != "live" for note in stored(BacklogRow)))
    (person,) = server.get("/devices")
    live_m = metres(track_of(server, person["id"]))
    assert any(event.kind == "position" for event in stored(EventRow))
    with closing(Database(f"sqlite:///{server.data_dir}/lodewave.db")) as database:
        settle(database)  # The server would wait for ten quiet seconds first.
    smoothed = track_of(server, person["id"])
    assert all(one["smoothed"] for one in smoothed)

    tracked_m = places_m(track_magnitudes(scene, method="default", live=False, seed=0))
    for name, track_m, most_m in (("live", live_m, 0.35), ("smoothed", metres(smoothed), 0.15)):
        apart_m, off_m = (matched_distance_m(track_m, other_m) for other_m in (tracked_m, path_m))
        print(f"{name}: {apart_m:.2f} m from track, {off_m:.2f} m from the intended path")
        assert apart_m < most_m
        assert off_m < most_m + 0.15
