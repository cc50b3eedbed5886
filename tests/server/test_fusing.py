"""The fusion service, on the simulated office. Its clock is the test's, so nothing waits."""

import math
import time
import uuid
from dataclasses import replace

import numpy as np
import pytest
from sqlalchemy import func, select

from lodewave.inputs.site import AccessPoint, ReceiverSettings, SiteSettings
from lodewave.reporting.messages import Measurement, Report
from lodewave.services.demo.office import TICK_S, LiveOffice
from lodewave.services.fusing import followers, settle
from lodewave.services.fusing.live import LiveFusion
from lodewave.services.fusing.upkeep import Upkeep
from lodewave.services.reports import take_report
from lodewave.services.sites.editing import create_site
from lodewave.services.sites.receivers import create_receiver
from lodewave.simulation import office
from lodewave.store.leases import Leases
from lodewave.store.models import (
    BacklogRow,
    Device,
    EventRow,
    PositionRow,
    RateRow,
    Sender,
    SiteRow,
    VisitRow,
    WhereaboutsRow,
)
from lodewave_core import Period, WalkInfo, to_plain
from lodewave_core.angles import bearing_deg, turn_deg
from lodewave_core.measurements import Reading, Step
from lodewave_core.messages import Batch


@pytest.fixture
def clock(monkeypatch):
    class Clock:
        now_s = float(round(time.time()))

    monkeypatch.setattr(time, "time", lambda: Clock.now_s)
    return Clock


def rows(database, model, *conditions, order=None):
    with database.read() as db:
        return db.scalars(select(model).where(*conditions).order_by(order)).all()


def track_of(database, device_id):
    return rows(database, PositionRow, PositionRow.device_id == device_id, order=PositionRow.t_s)


def median_error_m(track, truth):
    t_s, x_m, y_m = np.transpose(truth)
    return np.median(
        [math.hypot(p.x_m - np.interp(p.t_s, t_s, x_m), p.y_m - np.interp(p.t_s, t_s, y_m)) for p in track]
    )


def test_the_simulated_office_is_followed_live_and_then_smoothed(database, clock):
    site, fusion = LiveOffice(database, clock.now_s), LiveFusion(database)
    phone, person_id, truths = site.phones[0], site.site.person_id, {"phone": [], "person": []}
    for _ in range(round(40 / TICK_S)):
        clock.now_s += TICK_S
        site.tick()
        fusion.step()
        truths["phone"].append((clock.now_s, *phone.owner.place_m))
        truths["person"].append((clock.now_s, *site.lab.place_m(site.t_s)))
    live = track_of(database, phone.device_id)
    assert not any(position.smoothed for position in live)
    assert median_error_m(live, truths["phone"]) < 1.0
    assert median_error_m(track_of(database, person_id), truths["person"]) < 0.4
    (latest,) = rows(database, WhereaboutsRow, WhereaboutsRow.device_id == phone.device_id)
    assert [one["name"] for one in latest.verdict["sources"] if one["rejected"]] == [office.ARRAYS[-1].name]
    crossings = rows(
        database,
        EventRow,
        EventRow.device_id == phone.device_id,
        EventRow.zone.is_not(None),
        order=EventRow.key,
    )
    assert [(event.kind, event.zone) for event in crossings][:3] == [
        ("entered", "Reception"),
        ("left", "Reception"),
        ("entered", "Kitchen"),
    ]

    settle(database)
    smoothed = track_of(database, phone.device_id)
    assert all(position.smoothed for position in smoothed)
    assert median_error_m(smoothed, truths["phone"]) < 0.7
    assert median_error_m(track_of(database, person_id), truths["person"]) < 0.25
    visits = rows(database, VisitRow, VisitRow.device_id == phone.device_id, order=VisitRow.entered_s)
    assert [visit.zone for visit in visits] == ["Reception", "Kitchen", "Meeting room"]
    assert [(one.zone, one.left_s) for one in rows(database, VisitRow, VisitRow.device_id == person_id)] == [
        ("Lab", None)
    ]
    assert rows(database, BacklogRow) == []

    upkeep = Upkeep(database)
    clock.now_s += 90
    upkeep.step()
    upkeep.step()
    assert rows(database, VisitRow, VisitRow.left_s.is_(None)) == []
    assert len(rows(database, EventRow, EventRow.kind == "lost")) == 3


class Hall:
    """The office's plan and three arrays, with one tag."""

    def __init__(self, database):
        self.database, self.tag_id = database, str(uuid.uuid4())
        site_id = create_site(database, office.office_settings()).id
        self.arrays = {create_receiver(database, site_id, one).id: one for one in office.ARRAYS[:3]}
        with database.write("access") as db:
            db.add(Device(id=self.tag_id, name="Trolley", kind="tag"))
            db.flush()
            db.add(Sender(address="trolley", device_id=self.tag_id))

    def hear(self, numbers, times_s, place_m):
        for receiver_id, array in np.array(list(self.arrays.items()), dtype=object)[numbers]:
            heard_deg = bearing_deg(place_m[0] - array.x_m, place_m[1] - array.y_m)
            bearings = tuple(Measurement("trolley", float(t_s), heard_deg, 3.0) for t_s in times_s)
            take_report(self.database, receiver_id, None, Report(bearings))

    def miss_m(self, position, place_m):
        return math.dist((position.x_m, position.y_m), place_m)


def test_late_bearings_are_folded_into_the_live_track(database, clock):
    hall, fusion, times_s = Hall(database), LiveFusion(database), clock.now_s + np.arange(0.5, 8, 0.5)
    for t_s in times_s:
        clock.now_s = t_s
        hall.hear([0], [t_s], (11, 11))
        fusion.step()
    assert rows(database, WhereaboutsRow)[0].verdict["position"]["sd_m"] > 2
    hall.hear([1, 2], times_s, (11, 11))
    fusion.step()
    assert rows(database, WhereaboutsRow)[0].verdict["status"] == "ok"
    assert max(hall.miss_m(position, (11, 11)) for position in track_of(database, hall.tag_id)[2:]) < 1.0


def test_an_outage_long_past_fills_in_history_and_leaves_the_present_alone(database, clock):
    hall, past_s = Hall(database), clock.now_s - 7200
    hall.hear([0, 1, 2], clock.now_s - np.arange(5), (11, 11))
    settle(database)
    hall.hear([0, 1, 2], past_s + np.arange(0, 400, 2), (15, 2))
    settle(database)
    earlier, present = rows(database, VisitRow, order=VisitRow.entered_s)
    assert (earlier.zone, present.zone, present.left_s) == ("Open office", "Kitchen", None)
    assert (earlier.entered_s - past_s, earlier.left_s - past_s) == pytest.approx((0, 398), abs=3)
    assert rows(database, WhereaboutsRow)[0].t_s == pytest.approx(clock.now_s, abs=1)
    assert np.diff([one.t_s for one in track_of(database, hall.tag_id) if one.t_s < past_s + 500]).max() < 2.5


def test_a_restart_goes_on_from_the_store(database, clock):
    hall = Hall(database)
    for _ in range(3):
        clock.now_s += 2
        hall.hear([0, 1, 2], clock.now_s - np.array([1.0, 0.0]), (11, 11))
        LiveFusion(database).step()
    assert [event.kind for event in rows(database, EventRow, EventRow.kind != "position")] == ["entered"]


def test_a_restart_leaves_no_live_positions_among_the_smoothed(database, clock):
    hall = Hall(database)
    for ago_s in (np.arange(30), np.arange(2)):
        clock.now_s += 2
        hall.hear([0, 1, 2], clock.now_s - ago_s, (11, 11))
        settle(database)
    assert all(position.smoothed for position in track_of(database, hall.tag_id))


def test_a_pass_is_void_if_its_site_changes_meanwhile(database, clock, monkeypatch):
    def load_amid_a_change(*arguments):
        with database.write("sites") as db:
            db.scalar(select(SiteRow)).revision += 1
        return load(*arguments)

    hall, load = Hall(database), followers.load_evidence
    hall.hear([0, 1, 2], [clock.now_s], (11, 11))
    monkeypatch.setattr(followers, "load_evidence", load_amid_a_change)
    LiveFusion(database).step()
    assert (rows(database, PositionRow), len(rows(database, BacklogRow))) == ([], 3)


def test_one_devices_fault_stops_nothing(database, clock, monkeypatch, caplog):
    hall = Hall(database)
    hall.hear([0, 1, 2], [clock.now_s], (11, 11))
    monkeypatch.setattr(followers, "load_evidence", lambda *_: 1 / 0)
    settle(database)
    assert "cannot follow" in caplog.text
    assert hall.miss_m(track_of(database, hall.tag_id)[-1], (11, 11)) < 1.5


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
def test_an_empty_room_gives_no_person_and_keeps_few_rates(database, clock):
    site, fusion = LiveOffice(database, clock.now_s), LiveFusion(database)
    site.phones = []
    for receiver, capture in site.lab.captures.items():
        site.lab.captures[receiver] = replace(capture, csi=capture.csi[-900:], t_s=capture.t_s[-900:])
    for _ in range(round(70 / TICK_S)):
        clock.now_s += TICK_S
        site.tick()
        if clock.now_s % 5 == 0:
            fusion.step()
    settle(database)
    assert rows(database, PositionRow) == rows(database, WhereaboutsRow) == []
    with database.read() as db:
        assert db.scalar(select(func.min(RateRow.last_s))) > clock.now_s - 55


def test_a_bearing_settles_the_phones_straight_walk(database, clock, phone):
    site_id = create_site(
        database,
        SiteSettings("Flat", access_points=(AccessPoint("AP", 0, 0, bssids=("AA-BB-CC-00-00-01",)),)),
    ).id
    receiver_id = create_receiver(database, site_id, ReceiverSettings("Beside the AP", 0, 0)).id
    with database.write("access") as db:
        db.add(Sender(address="phone", device_id=phone.device_id))
    walk, session, fusion, estimates = WalkInfo(clock.now_s), uuid.uuid4(), LiveFusion(database), []
    for index in range(10):
        clock.now_s, y_m = walk.started_unix_s + 3 * index + 3, -8 + 1.4 * (index + 1)
        if index >= 7:
            take_report(
                database,
                receiver_id,
                None,
                Report((Measurement("phone", clock.now_s, bearing_deg(5, y_m), 8.0),)),
            )
        steps = tuple(Step(3 * index + t_s, 0.7, 0.0) for t_s in (1.0, 2.0))
        reading = Reading(3 * index + 2.5, -42 - 23 * math.log10(math.hypot(5, y_m)), "aa:bb:cc:00:00:01")
        batch = Batch(walk, (Period(index, 3 * index, 3 * index + 3, steps, 0.0, 2.0, (reading,)),))
        estimates.append(
            phone.put(f"/sessions/{session}/batches/{index}", json=to_plain(batch)).json()["estimate"]
        )
        fusion.step()
    assert estimates[6]["status"] != "resolved"
    assert (estimates[-1]["status"], "Beside the AP" in estimates[-1]["settled_by"]) == ("resolved", True)
    assert abs(turn_deg(estimates[-1]["bearing_deg"], bearing_deg(5, y_m))) < 12


def test_a_lease_has_one_holder_until_it_lapses(database, clock):
    first, second = Leases(database, 6), Leases(database, 6)
    assert (first.holds("duty"), second.holds("duty")) == (True, False)
    clock.now_s += 7
    assert (second.holds("duty"), first.holds("duty")) == (True, False)
