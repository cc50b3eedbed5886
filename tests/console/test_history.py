import json
import re
import uuid

import pytest

from lodewave_core import WalkInfo
from lodewave_core.messages import in_batches
from tests.support.site_setup import feature
from tests.support.uploads import NOON_UNIX_S, PERIODS

expect = pytest.importorskip("playwright.sync_api").expect

MARKUP = "<img src=x onerror=alert(1)>"


def upload(server, label, periods, size, started_unix_s=NOON_UNIX_S):
    session_id = str(uuid.uuid4())
    for number, batch in enumerate(in_batches(WalkInfo(started_unix_s, label), periods, size)):
        server.admin.upload(session_id, number, batch)
    return session_id


def change(page, method, path, body):
    headers = {"X-CSRF-Token": page.request.get("/api/v1/me").json()["csrf_token"]}
    return page.request.fetch(f"/api/v1{path}", method=method, data=body, headers=headers).json()


def press(page, name):
    page.get_by_role("button", name=name, exact=True).last.click()


def test_a_real_mall_walk_is_uploaded_found_and_replayed(server, page, data_dir):
    recording = min((data_dir / "ilc2020-mall-walks/site1/B1/path_data_files").iterdir())
    names = (recording.name, "copy.txt.gz")
    files = [{"name": name, "mimeType": "text/plain", "buffer": recording.read_bytes()} for name in names]
    files.insert(1, {"name": f"{MARKUP}.txt", "mimeType": "text/plain", "buffer": b"milk\n"})
    page.goto("/history")
    expect(page.get_by_text("No sessions yet")).to_be_visible()
    page.locator("input[type=file]").set_input_files(files)
    expect(page.get_by_role("link", name="Replay")).to_have_count(2, timeout=120_000)
    expect(page.get_by_text(f"{MARKUP}.txt: unknown format")).to_be_visible()
    (session,) = server.get("/sessions")["items"]
    bssid, title = session["estimate"]["bssid"], session["label"]

    for wanted, count in (("00:11:22:33:44:55", 0), (bssid.upper(), 1)):
        page.get_by_label("Access point").fill(wanted)
        press(page, "Search")
        expect(page.locator("tbody tr")).to_have_count(count)
    page.reload()
    expect(page.get_by_label("Access point")).to_have_value(bssid.upper())
    page.get_by_role("link", name=title).click()
    lanes, moment = page.locator(".lane-names"), page.locator(".moment")
    expect(lanes).to_contain_text(f"{session['steps']}\xa0steps")
    expect(moment).to_contain_text(session["estimate"]["message"])

    page.get_by_label("Time", exact=True).press("Home")
    expect(moment).to_contain_text("No answer had been given yet")
    page.keyboard.press("ArrowRight")
    expect(page).to_have_url(re.compile(r"\?t=3$"))
    page.get_by_label("Speed").select_option("16")
    press(page, "Play")
    expect(lanes).to_contain_text(f"{session['steps']}\xa0steps")
    expect(page.get_by_role("button", name="Play")).to_be_visible()

    press(page, "Choose another")
    other = page.get_by_label("Access point").select_option(index=1)[0]
    press(page, "Re-run")
    expect(moment).to_contain_text(other, timeout=120_000)
    assert other != bssid


def test_sessions_are_paged_annotated_placed_exported_and_deleted(server, page):
    rooms = [feature("floor", 0, 0, 40, 30), feature("zone", 10, 5, 30, 25, name=MARKUP)]
    site = change(
        page, "POST", "/sites", {"name": MARKUP, "plan": {"type": "FeatureCollection", "features": rooms}}
    )
    session_id = upload(server, MARKUP, PERIODS, 1)
    for number in range(50):
        upload(server, f"Empty {number}", [], 1, NOON_UNIX_S + 1000 + number)
    page.goto("/history")
    page.get_by_role("link", name="Empty 49").click()
    expect(page.get_by_text("Nothing to replay")).to_be_visible()
    page.go_back()
    press(page, "Older")
    page.get_by_role("link", name=MARKUP).click()

    press(page, "1 at 0:09")
    expect(page.locator(".moment")).to_contain_text("not settled yet")
    expect(page.locator(".lane-names")).to_contain_text("MOV")
    expect(page.locator(".replay-candidate")).to_have_count(4)
    expect(page.locator("tr[aria-current]")).to_contain_text("Right, by walking on")
    page.get_by_label("Notes").fill(f"{MARKUP}\nWet floor")
    press(page, "Save")
    expect(page.get_by_text("Saved")).to_be_visible()
    press(page, "Export")
    with page.expect_download() as download:
        page.get_by_role("link", name="JSON").click()
    assert json.loads(download.value.path().read_text())["notes"] == f"{MARKUP}\nWet floor"
    press(page, "Done")

    press(page, "Re-run")
    page.get_by_label("Step length").fill("0.5")
    page.get_by_label("Place on a site").select_option(site["id"])
    page.get_by_label("Start x").fill("500")
    page.get_by_label("Start y").fill("500")
    page.expected_errors.append("422")
    press(page, "Re-run")
    expect(page.get_by_role("alert")).to_contain_text("off the plan's floor")
    page.get_by_label("Click where the walk began").click()
    expect(page.get_by_label("Start x")).to_have_value(re.compile(r"^(19|20)\.\d$"))
    press(page, "Re-run")
    expect(page.get_by_text("Smoothed track")).to_be_visible(timeout=120_000)
    expect(page.get_by_text("32.0\xa0m in 64\xa0steps")).to_be_visible()
    press(page, "Walk alone")
    expect(page.locator(".plan-floor")).to_have_count(0)

    page.get_by_role("link", name="History").click()
    page.get_by_label("Zone").select_option(MARKUP)
    expect(page.locator("tbody tr")).to_have_count(1)
    page.get_by_role("link", name=MARKUP).click()
    press(page, "Delete")
    press(page, "Delete")
    expect(page.get_by_role("heading", name="History")).to_be_visible()
    assert [one["id"] for one in server.get("/sessions?limit=100")["items"] if one["steps"]] == [session_id]
