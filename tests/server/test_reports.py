import time
import uuid
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

from lodewave.estimators.bearings import estimate_bearing
from lodewave.inputs import Capture
from lodewave.inputs.site import ReceiverSettings, Transmitter
from lodewave.reporting.windows import CsiWindow
from lodewave.services.reports import health_of, senders
from lodewave.simulation.arrays import example_angle_scene
from lodewave.store.models import BacklogRow, Device, MeasurementRow, RateRow, ReceiverRow, ReportRow
from lodewave_core.state import to_plain
from tests.support.receivers import add_site, add_tag, rows_of, set_receiver

MAC = "00:16:ea:12:34:56"


@pytest.fixture
def receiver_at(database, connect):
    def new_receiver(settings=None, **site):
        site_id = add_site(database, **site)
        return connect(set_receiver(database, site_id, settings or ReceiverSettings("door", 1, 2, 0.5))[1])

    return new_receiver


def put(receiver, report_id=None, status=200, **report):
    reply = receiver.put(f"/receiver/reports/{report_id or uuid.uuid4()}", json=report)
    assert reply.status_code == status, reply.text
    return reply.json()


def health(database):
    return health_of(rows_of(database, ReceiverRow)[0])


def window(capture, sender=MAC):
    return to_plain(CsiWindow.of(replace(capture, t_s=capture.t_s - capture.t_s[-1] + time.time()), sender))


def test_a_receiver_learns_its_settings_and_no_other_role_does(database, receiver_at, admin, phone):
    receiver = receiver_at(transmitter=Transmitter(3, 4))
    add_tag(database, MAC)
    told = receiver.get("/receiver").json()
    assert (told["settings"]["name"], told["senders"], told["transmitter"]["y_m"]) == ("door", [MAC], 4)
    for other in (admin, phone):
        assert other.get("/receiver").status_code == 403
        assert other.post("/receiver/measurements", json=[]).status_code == 403


def test_a_report_is_stored_once_on_the_servers_clock(database, receiver_at):
    receiver, device_id, report_id = receiver_at(), add_tag(database, MAC), uuid.uuid4()
    paths = [
        {"sender": "00-16-EA-12-34-56", "t_s": 470, "bearing_deg": 40},
        {"sender": MAC, "t_s": 470, "bearing_deg": 90, "sd_deg": 9},
        {"sender": MAC, "t_s": 470, "bearing_deg": 10},
    ]
    before_s = time.time()
    with ThreadPoolExecutor(3) as pool:
        receipts = list(
            pool.map(lambda _: put(receiver, report_id, measurements=paths, sent_s=500), range(3))
        )
    assert sorted(receipt["duplicate"] for receipt in receipts) == [False, True, True]
    rows = rows_of(database, MeasurementRow)
    assert [(row.bearing_deg, row.device_id, row.z_m) for row in rows] == [
        (b, device_id, 0.5) for b in (40, 90, 10)
    ]
    assert before_s - 31 < rows[0].t_s < time.time() - 30
    assert [(note.first_s, note.last_s) for note in rows_of(database, BacklogRow)] == [(rows[0].t_s,) * 2]
    assert rows_of(database, Device)[0].last_upload_at is not None
    assert health(database).measurements == 3


def test_a_report_from_before_a_restart_keeps_its_own_clock(database, receiver_at):
    receiver, _ = receiver_at(), add_tag(database, MAC)
    before_s = time.time()
    put(receiver, clock="first", sent_s=1000)
    put(receiver, clock="second", sent_s=time.time())
    put(receiver, clock="first", measurements=[{"sender": MAC, "t_s": 900, "range_m": 3}])
    assert before_s - 100.01 < rows_of(database, MeasurementRow)[0].t_s < time.time() - 100


def test_one_bad_time_refuses_the_whole_report(database, receiver_at):
    receiver = receiver_at(keep_unknown_senders=True)
    for t_s, why in ((time.time() + 3600, "in the future"), (12.5, "year 2000"), (1.8e12, "milliseconds")):
        both = [{"sender": "a", "rssi_dbm": -50}, {"sender": "a", "t_s": t_s, "rssi_dbm": -50}]
        assert why in put(receiver, status=422, measurements=both)["detail"]
    assert not any(rows_of(database, model) for model in (MeasurementRow, ReportRow, Device, BacklogRow))


def test_strangers_are_counted_and_not_stored(database, receiver_at):
    receipt = put(receiver_at(), measurements=[{"sender": MAC, "rssi_dbm": -60}])
    assert (receipt["unknown"], receipt["status"], health(database).unknown) == (1, "unknown_senders", 1)
    assert not rows_of(database, MeasurementRow)
    assert MAC not in str(rows_of(database, ReceiverRow)[0].health)


def test_strangers_are_kept_on_request_up_to_a_limit(database, receiver_at, monkeypatch):
    monkeypatch.setattr(senders, "MAX_UNKNOWN_DEVICES", 2)
    receiver = receiver_at(keep_unknown_senders=True)
    for _ in range(2):
        receipt = put(receiver, measurements=[{"sender": name, "rssi_dbm": -60} for name in "abc"])
        assert (receipt["measurements"], receipt["unknown"]) == (2, 1)
    assert [device.kind for device in rows_of(database, Device)] == ["unknown"] * 2


def test_other_equipment_posts_a_form_or_json(database, receiver_at):
    receiver, _ = receiver_at(), add_tag(database, "tag-7")
    for body in (
        "sender=Tag-7&range_m=4.5&t_s=",
        '{"sender":"tag-7","range_m":4.5}',
        '[{"sender":"tag-7","range_m":4.5}]',
    ):
        assert receiver.post("/receiver/measurements", content=body).json()["measurements"] == 1
    assert [row.range_m for row in rows_of(database, MeasurementRow)] == [4.5] * 3
    for body, why in (
        ("sender=tag-7&bearing=4", "needs bearing_deg"),
        ("sender=tag-7&range_m=nan", "range_m must be"),
        ('{"sender": ', "Invalid JSON"),
        (b"\xff\x00", "sender"),
    ):
        reply = receiver.post("/receiver/measurements", content=body)
        assert (reply.status_code, why in reply.json()["detail"]) == (422, True)


def test_the_server_measures_windows_as_the_estimator_does(database, receiver_at):
    scene, _ = example_angle_scene(0)
    array = scene.receivers[0]
    settings = ReceiverSettings(
        "door",
        0,
        0,
        0,
        "angle",
        scene.carrier_hz,
        array.facing_deg,
        array.antenna_spacing_m,
        (),
        array.phase_offsets_rad,
    )
    receiver, _ = receiver_at(settings), add_tag(database, MAC)
    assert put(receiver, windows=[window(array.capture), window(array.capture, "stranger")])["unknown"] == 1
    expected = estimate_bearing(array.capture, array, carrier_hz=scene.carrier_hz)
    assert rows_of(database, MeasurementRow)[0].bearing_deg == pytest.approx(expected.bearing_deg, abs=0.01)

    row = rows_of(database, ReceiverRow)[0]
    set_receiver(database, row.site_id, replace(settings, phase_offsets_rad=()), row.id)
    assert (
        put(receiver, windows=[window(array.capture)])["status"] == health(database).status == "uncalibrated"
    )
    cut = window(array.capture) | {"csi": "AAAA"}
    assert "windows.0: csi must be" in put(receiver, status=422, windows=[cut])["detail"]


def test_rates_belong_to_the_sites_person(database, receiver_at):
    receiver = receiver_at(
        ReceiverSettings("door", 4, 0, 0, "passive", 5.24e9), transmitter=Transmitter(0, 0)
    )
    t_s = np.arange(400) / 400
    csi = (
        1
        + 0.1 * np.cos(2 * np.pi * 20 * t_s)[:, None, None]
        + np.random.default_rng(0).normal(0, 0.01, (400, 3, 30))
    )
    receipt = put(receiver, windows=[window(Capture(csi, t_s, np.linspace(-9e6, 9e6, 30)), None)])
    (row,), (person,), (note,) = (rows_of(database, model) for model in (RateRow, Device, BacklogRow))
    assert receipt["rate_frames"] == len(row.frames["t_s"]) > 3
    assert (person.kind, note.device_id, note.last_s) == ("person", person.id, row.frames["t_s"][-1])
    assert put(receiver, rates=[row.frames])["rate_frames"] == receipt["rate_frames"]
