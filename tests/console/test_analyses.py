import json
import re

import pytest

from lodewave.services.examples import example_files
from tests.support.server import Server

expect = pytest.importorskip("playwright.sync_api").expect

WORKING_MS = 120_000


@pytest.fixture(scope="module")
def examples():
    return {one.name: one.content for one in example_files(0)}


def press(where, name):
    where.get_by_role("button", name=name, exact=True).click()


def drop(page, files):
    chosen = [{"name": name, "mimeType": "text/plain", "buffer": content} for name, content in files.items()]
    page.locator("input[type=file]").set_input_files(chosen)
    for name in files:
        expect(page.locator(".file-list").get_by_text(name, exact=True)).to_be_visible()
    expect(page.get_by_label("Upload")).to_have_count(0)


def test_an_example_and_dropped_files_give_results_and_pictures(page, examples):
    page.goto("/analyses")
    page.get_by_role("button", name="Angles of transmitters").click()
    expect(page.locator(".answer")).to_contain_text(
        re.compile(r"Sources at 6[56].*14[23]"), timeout=WORKING_MS
    )
    expect(page.get_by_text("simulated", exact=True)).to_be_visible()
    expect(page.locator("figure img")).not_to_have_js_property("naturalWidth", 0)
    press(page, "Enlarge")

    page.get_by_role("link", name="Run again").click()
    expect(page.get_by_label("Tilt")).to_have_value("25")
    page.get_by_label("Tilt").fill("a little")
    press(page, "Run")
    expect(page.locator("form").get_by_role("alert")).to_contain_text("one number on each line")
    page.get_by_label("Tilt").fill("25,0")
    page.get_by_label("Method").select_option("paper")
    press(page, "Run")
    with page.expect_download(timeout=WORKING_MS) as download:
        page.get_by_role("link", name="Download JSON").click(timeout=WORKING_MS)
    assert json.loads(download.value.path().read_text())["method"] == "paper"

    page.goto("/analyses")
    broken = b"receiver,x_m,y_m,bearing_deg\na,here,0,1\n"
    drop(page, {"<b>fixes<b>.csv": examples["fixes.csv"], "broken.csv": broken, "notes.txt": b"Hello"})
    expect(page.get_by_role("row").filter(has_text="notes.txt").first).to_contain_text("Not recognised")
    expect(page.locator("[name=analysis]")).to_have_value("locate")
    press(page, "Run")
    expect(page.get_by_role("heading", name="5 results")).to_be_visible(timeout=WORKING_MS)
    expect(page.locator(".notice.bad")).to_contain_text("broken.csv")
    page.get_by_text("<b>fixes<b>.csv, fix 1").click()
    expect(page.get_by_text("ap2, ap7")).to_be_visible()
    assert page.locator("main b").count() == 0


def test_a_scene_asks_for_its_captures_and_a_job_is_cancelled(tmp_path, sign_in, examples):
    with Server(tmp_path / "server", "--workers", "0") as server:
        page = sign_in(server)
        page.goto("/analyses")
        drop(page, {"measurements.csv": examples["measurements.csv"]})
        expect(page.locator("[name=analysis]")).to_have_value("track")
        press(page, "Remove")
        drop(page, {"angle.toml": examples["angle.toml"]})
        expect(page.locator("[name=analysis]")).to_have_value("locate")
        expect(page.get_by_text("The scene needs 3 more captures")).to_be_visible()
        captures = {name.split("/")[1]: content for name, content in examples.items() if "/angle-" in name}
        drop(page, captures | {"loss.json": b'{"reference_dbm": -40, "exponent": 2}'})
        page.reload()
        expect(page.locator(".file-list tbody tr")).to_have_count(5)
        page.get_by_label("Area").fill("0,0,8,6")
        press(page, "Run")
        expect(page.get_by_text("Waiting for a worker")).to_be_visible()
        [job] = server.get("/jobs")["items"]
        ids = {one["name"]: one["id"] for one in job["files"]}
        assert [one["name"] for one in job["files"] if one["analysed"]] == ["angle.toml"] and len(ids) == 5
        assert (job["options"]["area"], job["options"]["calibration"]) == ("0,0,8,6", ids["loss.json"])

        press(page, "Cancel")
        expect(page.get_by_role("heading", name="Cancelled")).to_be_visible()
        press(page, "Delete")
        press(page.get_by_role("dialog"), "Delete")
        page.get_by_text("Files kept on the server").click()
        kept = page.locator("details").get_by_role("row").filter(has_text="angle.toml")
        press(kept, "Use")
        expect(page.locator(".file-list")).to_contain_text("angle.toml")
        press(kept, "Delete")
        press(page.get_by_role("dialog"), "Delete")
        expect(page.locator("main")).not_to_contain_text("angle.toml")
        assert server.get("/jobs")["items"] == []
        page.goto("about:blank")
