import csv
import io
import time
import uuid

import pytest
from sqlalchemy import event

from lodewave.services.queries import tracks
from lodewave.store.models import MeasurementRow, SiteRow, VisitRow
from tests.support.whereabouts import NOON_S, Stage, iso


@pytest.fixture
def stage(database):
    return Stage(database).open_site()


def test_a_position_ages_until_it_is_lost(stage, admin):
    device, now_s = stage.device(), time.time()
    stage.add(VisitRow, device, {"zone": "Lab", "entered_s": now_s - 900})
    answers = []
    for age_s in (0, 30, 600):
        stage.latest(device, now_s - age_s)
        answers.append(admin.get(f"/devices/{device}/position").json())
    fresh, stale, lost = answers
    assert (fresh["status"], fresh["stale"], fresh["zones"]) == ("ok", False, ["Lab"])
    assert (fresh["position"]["x_m"], fresh["position"]["sd_m"]) == (3, 1)
    assert [(one["name"], one["rejected"]) for one in fresh["sources"]] == [("east", True)]
    assert (stale["status"], stale["stale"], stale["position"]["y_m"]) == ("stale", True, 4)
    assert (lost["status"], lost["position"], lost["zones"]) == ("last_heard", None, [])
    assert lost["last_position"]["x_m"] == 3 and "10 minutes" in lost["message"]


def test_the_past_is_interpolated_but_never_across_a_gap(stage, admin):
    device = stage.device()
    stage.track(device, [(NOON_S, 0, 0), (NOON_S + 4, 4, 8), (NOON_S + 300, 18, 1)])
    stage.add(VisitRow, device, {"zone": "Lab", "entered_s": NOON_S, "left_s": NOON_S + 4})
    place = {"receiver_id": "r", "receiver": "east", "x_m": 0, "y_m": 0, "z_m": 0, "clock_offset_s": 0}
    stage.add(MeasurementRow, device, {"t_s": NOON_S, "range_m": 2.5} | place)

    def at(offset_s):
        return admin.get(f"/devices/{device}/position", params={"at": iso(NOON_S + offset_s)}).json()

    between = at(1)
    assert (between["position"]["x_m"], between["position"]["y_m"], between["interpolated"]) == (1, 2, True)
    assert between["position"]["sd_m"] > at(0)["position"]["sd_m"] == 1
    assert (between["zones"], between["sources"][0]["value"]) == (["Lab"], 2.5)
    held = at(30)
    assert (held["position"]["x_m"], held["stale"], held["interpolated"], held["zones"]) == (
        4,
        True,
        False,
        [],
    )
    assert (at(150)["position"], at(150)["status"], at(150)["age_s"]) == (None, "last_heard", 146)
    assert (at(-1)["position"], at(-1)["status"]) == (None, "not_heard")
    for offset_s, expected in ((1, [between]), (30, [held]), (150, []), (-1, [])):
        found = admin.get(f"/sites/{stage.site}/positions", params={"at": iso(NOON_S + offset_s)})
        assert found.json()["devices"] == expected


def test_many_targets_take_few_queries(stage, admin, database):
    now_s = time.time()
    for number in range(30):
        device = stage.device(f"Tag {number:02}")
        stage.latest(device, now_s - (3600 if number == 29 else 0), x_m=number)
        stage.track(device, [(NOON_S, number, 0)])
    statements = []
    event.listen(database.engine, "before_cursor_execute", lambda *call: statements.append(call[2]))
    for params, count in (({}, 29), ({"at": iso(NOON_S)}, 30)):
        statements.clear()
        found = admin.get(f"/sites/{stage.site}/positions", params=params).json()["devices"]
        assert [one["position"]["x_m"] for one in found] == list(range(count))
        assert 0 < len(statements) < 15


def test_a_track_comes_in_pages_or_thinned(stage, admin):
    device, offsets_s = stage.device(), [*range(100), *range(500, 600)]
    stage.track(device, [(NOON_S + offset_s, offset_s, 0) for offset_s in offsets_s])
    stage.track(stage.device("Other"), [(NOON_S + 0.5, -1, -1)])

    def every_page(**params):
        points, cursor = [], ""
        while cursor is not None:
            page = admin.get(f"/devices/{device}/track", params=params | {"cursor": cursor}).json()
            points, cursor = points + page["items"], page["next_cursor"]
        return [one["x_m"] for one in points], [one["x_m"] for one in points if one["after_gap"]]

    assert every_page(limit=50) == every_page(site_id=stage.site) == (offsets_s, [500])
    assert every_page(limit=3, every_s=20) == (offsets_s[::20], [500])
    assert every_page(since=iso(NOON_S + 3), until=iso(NOON_S + 5)) == ([3, 4, 5], [])
    assert every_page(every_s=20, until=iso(NOON_S + 50), site_id=stage.site) == ([0, 20, 40], [])
    assert every_page(max_points=200)[0] == offsets_s
    assert every_page(site_id=str(uuid.uuid4())) == ([], [])
    thinned, _ = every_page(max_points=40)
    assert len(thinned) <= 40 and thinned[0] == 0 and thinned[-1] > 580


def test_exports_break_at_gaps_and_keep_names_as_text(stage, admin, monkeypatch):
    monkeypatch.setattr(tracks, "_EXPORT_PAGE", 2)
    device, elsewhere = stage.device('=HYPERLINK("x")'), Stage(stage.database)
    stage.put(SiteRow(id=elsewhere.site, settings={"name": "Annex"}))
    stage.track(device, [(NOON_S + offset_s, offset_s, 1) for offset_s in (*range(12), 100)])
    elsewhere.track(device, [(NOON_S + 101, 7, 7)])
    rows = list(csv.DictReader(io.StringIO(admin.get(f"/devices/{device}/track/export").text)))
    assert [float(row["x_m"]) for row in rows] == [*range(12), 100, 7]
    assert (rows[0]["time"], rows[0]["device_name"]) == ("2023-11-14T22:13:20.000Z", '\'=HYPERLINK("x")')
    features = admin.get(f"/devices/{device}/track/export?format=geojson").json()["features"]
    assert [len(one["properties"]["times"]) for one in features] == [10, 3, 1, 1]
    assert features[1]["geometry"] == {"type": "LineString", "coordinates": [[9, 1], [10, 1], [11, 1]]}
    assert features[3]["geometry"] == {"type": "Point", "coordinates": [7, 7]}
    assert admin.get(f"/devices/{stage.device()}/track/export?format=geojson").json()["features"] == []


def test_visits_are_filtered_paged_and_totalled_within_the_span(stage, admin):
    ann, bob, now_s = stage.device("Ann"), stage.device("Bob"), time.time()
    stays = (("Lab", 0, 100), ("Hall", 100, 160), ("Lab", 160, 400))
    stage.add(
        VisitRow, ann, *({"zone": z, "entered_s": NOON_S + a, "left_s": NOON_S + b} for z, a, b in stays)
    )
    stage.add(VisitRow, ann, {"zone": "Hall", "entered_s": now_s - 50})
    stage.latest(ann, now_s)
    stage.add(VisitRow, bob, {"zone": "Lab", "entered_s": NOON_S + 90})  # Left open by a crash.
    stage.latest(bob, NOON_S + 120)
    path = f"/sites/{stage.site}/visits"

    def durations(**params):
        found, cursor = [], ""
        while cursor is not None:
            page = admin.get(path, params=params | {"cursor": cursor, "limit": 1}).json()
            found, cursor = found + [one["duration_s"] for one in page["items"]], page["next_cursor"]
        return found

    lasting = pytest.approx(55, abs=5)
    assert durations() == [30, lasting, 240, 60, 100]
    assert durations(present=True) == [lasting]
    assert durations(zone="lab", device_id=ann) == [240, 100]
    assert durations(since=iso(NOON_S + 130), until=iso(NOON_S + 130)) == [60]
    totals = admin.get(
        f"{path}/totals", params={"since": iso(NOON_S + 50), "until": iso(NOON_S + 200)}
    ).json()
    assert [
        (one["zone"], one["device_name"], one["visits"], one["duration_s"]) for one in totals["totals"]
    ] == [
        ("Hall", "Ann", 1, 60),
        ("Lab", "Ann", 2, 90),
        ("Lab", "Bob", 1, 30),
    ]
    assert [one["duration_s"] for one in admin.get(f"{path}/totals").json()["totals"]] == [lasting]
    assert "Hall, Lab" in admin.get(path, params={"zone": "Labb"}).json()["detail"]


def test_bad_questions_are_refused(stage, admin):
    device, site, nobody = f"/devices/{stage.device()}", f"/sites/{stage.site}", uuid.uuid4()
    for tail in ("position", "track", "track/export"):
        assert admin.get(f"/devices/{nobody}/{tail}").status_code == 404
    for tail in ("positions", "visits", "visits/totals", "bearings", "health"):
        assert admin.get(f"/sites/{nobody}/{tail}").status_code == 404
    for path in (
        f"{device}/position?at=2199-01-01",
        f"{device}/position?at=0001-01-01T00:00:00%2B05:00",
        f"{device}/track?since=2020-01-02&until=2020-01-01",
        f"{device}/track?every_s=nan",
        f"{device}/track?cursor=nan_x",
        f"{site}/positions?within_s=inf",
        f"{site}/visits?cursor=nan_1",
        f"{site}/visits?zone=%00",
    ):
        assert admin.get(path).status_code == 422, path
