import csv
import io

import pytest
from sqlalchemy import func, select

from lodewave.estimators import resolve_walk
from lodewave.formats import read_walk
from lodewave.store.models import Base
from lodewave_core import WalkSettings
from tests.support.uploads import NOON_UNIX_S, PERIODS, bodies, upload
from tests.support.walks import Walk


def labels(client, **query):
    return [
        walk["label"] for walk in client.get("/sessions", params=query).raise_for_status().json()["items"]
    ]


def test_filters(admin, pair):
    first, second = pair(), pair()
    upload(first, label="noon")
    upload(
        first, Walk(bssid="AA:BB:CC:DD:EE:FF").stand().periods, started_unix_s=NOON_UNIX_S + 3600, label="one"
    )
    upload(second, started_unix_s=NOON_UNIX_S + 7200, label="two")
    assert labels(admin) == ["two", "one", "noon"]
    assert labels(admin, device_id=first.device_id) == ["one", "noon"]
    assert labels(admin, bssid="aa-bb-CC-dd-ee-ff") == ["one"]
    assert labels(admin, since="2026-12-20T12:01:00Z", until="2026-12-20T14:30:00+01:00") == ["one", "noon"]
    assert labels(admin, since="2026-12-20T12:30:00") == ["two", "one"]


def test_paging_misses_nothing_while_walks_are_added(phone):
    for label in "abcde":
        upload(phone, PERIODS[:1], label=label)
    seen, query = [], {"limit": 2}
    while query.get("cursor", "") is not None:
        page = phone.get("/sessions", params=query).json()
        seen += [walk["label"] for walk in page["items"]]
        query["cursor"] = page["next_cursor"]
        upload(phone, PERIODS[:1], label="later")
    assert seen == list("edcba")


def test_periods_are_paged(phone):
    session = upload(phone)
    cursor = phone.get(f"{session}/periods?limit=20").json()["next_cursor"]
    rest = phone.get(f"{session}/periods?cursor={cursor}").json()
    assert ([period["index"] for period in rest["items"]], rest["next_cursor"]) == (
        [*range(20, len(PERIODS))],
        None,
    )


def test_bad_queries_are_refused(phone):
    for query in (
        "cursor=x",
        "cursor=é",
        "limit=0",
        "since=soon",
        "until=0001-01-01T00:00:00%2B05:00",
        "bssid=%00",
    ):
        assert phone.get(f"/sessions?{query}").status_code == 422, query


def test_the_csv_export_replays_to_the_same_answer(phone, tmp_path):
    session, file = upload(phone), tmp_path / "periods.csv"
    file.write_bytes(phone.get(f"{session}/export?format=csv").content)
    replayed, stored = resolve_walk(read_walk(file).periods(WalkSettings())), phone.get(session).json()
    assert replayed.estimate.bearing_deg == pytest.approx(stored["estimate"]["bearing_deg"], abs=1)
    assert replayed.steps == stored["steps"]


def test_every_table_exports_as_its_json_does(phone):
    session = upload(phone)
    whole = phone.get(f"{session}/export").json()
    whole["readings"] = [reading for period in whole["periods"] for reading in period["readings"]]
    for table in ("periods", "readings", "track", "legs", "estimates"):
        rows = csv.DictReader(io.StringIO(phone.get(f"{session}/export?format=csv&table={table}").text))
        assert [float(row["t_s"]) for row in rows] == pytest.approx(
            [item["t_s"] for item in whole[table]], abs=1e-3
        )
        assert whole[table]


def test_exported_text_is_no_formula(pair):
    phone = pair(name="@SUM(A1)")
    upload(phone, Walk(bssid="+cmd").stand().periods, label='=1+1,"é"')
    (row,) = csv.DictReader(io.StringIO(phone.get("/sessions/export?format=csv").text))
    assert (row["device_name"], row["label"], row["bssid"]) == ("'@SUM(A1)", '\'=1+1,"é"', "'+cmd")


def test_deleting_leaves_nothing_and_a_late_resend_does_not_undo_it(database, phone):
    session = upload(phone)
    assert phone.delete(session).status_code == 204
    assert phone.put(f"{session}/batches/0", json=bodies()[0]).status_code == 410
    with database.read() as db:
        filled = {
            name for name, t in Base.metadata.tables.items() if db.scalar(select(func.count()).select_from(t))
        }
    assert filled == {"devices", "tokens", "deleted_sessions"}
