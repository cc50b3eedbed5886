import time

from tests.support.uploads import upload
from tests.support.walks import ZIGZAG, Walk


def test_each_phone_is_listed_once_by_its_latest_walk(admin, pair):
    phone, idle, now_s = pair(), pair(), time.time()
    upload(phone, Walk().legs(ZIGZAG).periods, started_unix_s=now_s - 300)
    latest = upload(phone, Walk().legs([(0, 8)]).periods, started_unix_s=now_s - 15)
    upload(idle, started_unix_s=now_s - 3600)
    upload(admin, started_unix_s=now_s - 100)

    [found] = admin.get("/walkers").json()["devices"]
    own = admin.get(latest).json()["estimate"]
    assert (found["device_id"], found["site_id"], found["finished"]) == (phone.device_id, None, True)
    assert len(own["candidates"]) == 2
    assert found["walk"]["candidates"] == own["candidates"]
    assert len(admin.get("/walkers", params={"within_s": 7200}).json()["devices"]) == 2


def test_pairing_again_shows_in_the_list_of_devices(admin, pair, phone):
    [before] = admin.get("/devices").json()
    admin.delete(f"/devices/{phone.device_id}/token")
    assert admin.get("/devices").json()[0]["paired_at"] is None
    pair(previous_token=phone.token)
    assert admin.get("/devices").json()[0]["paired_at"] > before["paired_at"]
    assert before["paired_at"].endswith("Z")
