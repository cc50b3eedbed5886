"""Setting up a site in the browser."""

import io
import json
import math
import re
import time

import pytest
from PIL import Image, ImageDraw

from lodewave_core import Client
from tests.support.site_setup import PLAN, feature
from tests.support.uploads import bodies

expect = pytest.importorskip("playwright.sync_api").expect

MARKUP = "<img src=x onerror=alert(1)>"


def photo_of_a_plan():
    """A 20 by 12 m floor, 1000 by 600 pixels once it is turned as its camera says."""
    plan, encoded, exif = Image.new("RGB", (1000, 600), "white"), io.BytesIO(), Image.Exif()
    for room in ((0, 0, 999, 599), (0, 0, 400, 250), (650, 0, 999, 200)):
        ImageDraw.Draw(plan).rectangle(room, outline="black", width=5)
    exif[0x0112] = 6
    plan.rotate(90, expand=True).save(encoded, "JPEG", exif=exif)
    return {"name": "plan.jpg", "mimeType": "image/jpeg", "buffer": encoded.getvalue()}


def call(server, method, path, body):
    return json.loads(server.admin.request(method, path, body))


def press(page, name):
    scope = page.locator("dialog[open]") if page.locator("dialog[open]").count() else page.locator("#page")
    scope.get_by_role("button", name=name, exact=True).first.click()


def save(page):
    press(page, "Save")
    expect(page.get_by_text("Saved", exact=True)).to_be_visible()


def pixel(page, x_m, y_m):
    box = page.locator(".plan-image").bounding_box()
    return box["x"] + box["width"] * x_m / 20, box["y"] + box["height"] * (1 - y_m / 12)


def click(page, tool, *places):
    press(page, tool)
    for place in places:
        page.mouse.click(*pixel(page, *place))


def drag(page, handle, to):
    handle.hover()
    page.mouse.down()
    page.mouse.move(*pixel(page, *to), steps=4)
    page.mouse.up()


def type_points(page, tool, *places):
    page.get_by_role("button", name=tool, exact=True).first.press("Enter")
    for x_m, y_m in places:
        for key in (*str(x_m), "Tab", *str(y_m), "Enter"):
            page.keyboard.press(key)


def corners(shape):
    return [value for corner in shape["geometry"]["coordinates"][0][:-1] for value in corner]


def test_from_a_picture_to_a_fused_position_and_a_visit(server, page):
    page.goto("/sites")
    expect(page.get_by_text("No sites yet")).to_be_visible()
    press(page, "New site")
    page.get_by_label("Name").fill(f"Lab {MARKUP}")
    press(page, "Create")
    expect(page.get_by_role("heading", level=1)).to_have_text(f"Lab {MARKUP}")
    path = f"/sites/{page.url.rpartition('/')[2]}"

    page.locator("input[type=file]").set_input_files(photo_of_a_plan())
    expect(page.get_by_text("Click one end of a length")).to_be_visible()
    for end in ((1, 6), (19, 6)):
        page.mouse.click(*pixel(page, *end))
    page.get_by_label("Real length").fill("18")
    press(page, "Set scale")
    expect(page.locator("dialog")).to_have_count(0)
    click(page, "North", (10, 6), (16, 6))
    click(page, "Outline", (0, 0), (20, 12))
    press(page, "Finish")
    click(page, "Wall", (8, 11), (8, 7), (2, 7), (2, 7))
    click(page, "Zone", (11, 3), (15, 3), (15, 6), (11, 8), (11, 3))
    page.keyboard.type(f"Café {MARKUP}")
    drag(page, page.locator(".handle.corner").nth(2), (15, 8))
    drag(page, page.locator(".handle.middle").first, (13, 1))
    expect(page.locator(".handle.corner")).to_have_count(5)
    page.locator(".handle.corner").nth(1).dblclick()
    expect(page.locator(".handle.corner")).to_have_count(4)

    for place in ((1, 1), (4, 1), (10, 11)):
        click(page, "Receiver", place)
    drag(page, page.locator(".handle.turn"), (10, 4))
    median = page.locator(".coverage dd").first
    expect(median).to_have_text(re.compile(r"within 1\.6\d\sm"))
    page.get_by_title("Receiver 2").hover()
    page.mouse.down()
    page.mouse.move(*pixel(page, 19, 1), steps=4)
    expect(median).to_have_text(re.compile(r"within 1\.7\d\sm"))
    page.mouse.up()
    expect(page.locator(".leaflet-coverage-pane img")).to_be_visible()
    assert server.get(path)["receivers"] == []

    save(page)
    commands = page.locator("dialog code").filter(has_text="lodewave receiver").all_inner_texts()
    tokens = [
        re.fullmatch(rf"lodewave receiver --url {server.url} --token (\S+) FILE", one)[1] for one in commands
    ]
    press(page, "Done")
    site = server.get(path)
    settings, receivers = site["settings"], [one["settings"] for one in site["receivers"]]
    assert (site["image"]["width_px"], site["image"]["height_px"]) == (1000, 600)
    assert settings["image_frame"]["metres_per_px"] == pytest.approx(0.02, rel=0.01)
    assert settings["north_deg"] == pytest.approx(270, abs=1)
    floor, wall, zone = settings["plan"]["features"]
    assert corners(floor) == pytest.approx([0, 0, 20, 0, 20, 12, 0, 12], abs=0.2)
    assert corners(zone) == pytest.approx([11, 3, 15, 3, 15, 8, 11, 8], abs=0.2)
    assert len(wall["geometry"]["coordinates"]) == 3
    assert [one["x_m"] for one in receivers] == pytest.approx([1, 19, 10], abs=0.2)
    assert receivers[2]["facing_deg"] == pytest.approx(180, abs=2)

    cart = call(server, "POST", "/devices", {"name": "Cart", "senders": ["tag-7"]})
    now_s = time.time()
    for token, one in zip(tokens, receivers, strict=True):
        bearing_deg = math.degrees(math.atan2(13 - one["x_m"], 5.5 - one["y_m"])) % 360
        heard = [
            {"sender": "tag-7", "bearing_deg": bearing_deg, "sd_deg": 2, "t_s": now_s - ago_s}
            for ago_s in range(12)
        ]
        Client(server.url, token).request("POST", "/receiver/measurements", heard)
    page.locator("#page").get_by_role("link", name="Live").click()
    page.get_by_role("list", name="Targets").get_by_role("button", name="Cart").click()
    expect(page.get_by_label("Chosen target")).to_contain_text(re.compile(r"x\s1[23]\.\d\sm, y\s5\.\d\sm"))
    page.goto(f"/visits?site={site['id']}&device={cart['id']}")
    expect(
        page.get_by_role("row").filter(has_text="Cart").filter(has_text=f"Café {MARKUP}").first
    ).to_be_visible()


def test_nothing_drawn_is_lost(server, page):
    page.expected_errors += ["ERR_FAILED", "409"]
    page.on("dialog", lambda question: question.accept())
    call(server, "POST", "/sites", {"name": "Annex"})
    hall = {"name": "Hall", "x_m": 1, "y_m": 1}
    site = call(server, "POST", "/sites", {"name": "Lab", "plan": PLAN, "access_points": [hall]})
    path = f"/sites/{site['id']}"
    page.goto(path)

    # By keyboard alone, with undo.
    type_points(page, "Transmitter", (3, 4))
    type_points(page, "Entrance", (9, 1))
    page.keyboard.press("Shift+ArrowRight")
    page.keyboard.press("Delete")
    page.keyboard.press("Control+z")
    press(page, "Hall")
    page.get_by_label("x (m)").last.fill("7")
    type_points(page, "Wall", (6, 0), (6, 4))

    # Leaving, even with a wall half drawn.
    page.get_by_role("link", name="Sites").click()
    expect(page.get_by_text("unsaved changes")).to_be_visible()
    page.goto(path)
    expect(page.get_by_text("unsaved changes from last time")).to_be_visible()

    page.route("**/layout*", lambda route: route.abort(), times=1)
    press(page, "Save")
    expect(page.get_by_role("alert")).to_contain_text("does not answer")
    page.get_by_label("Site name").fill("Annex")
    press(page, "Save")
    expect(page.get_by_role("alert")).to_contain_text("already a site named")
    page.get_by_label("Site name").fill("Lab 2")

    # Someone else moves the same access point, and adds a zone and a receiver.
    plan = PLAN | {"features": [*PLAN["features"], feature("zone", 10, 0, 12, 2, name="Theirs")]}
    call(
        server,
        "PUT",
        path,
        {"name": "Lab", "north_deg": 30, "plan": plan, "access_points": [hall | {"x_m": 2}]},
    )
    call(server, "POST", f"{path}/receivers", {"name": "Door", "x_m": 0, "y_m": 0})
    press(page, "Save")
    expect(page.get_by_role("alert")).to_contain_text("You both changed: Hall.")
    assert server.get(path)["settings"]["name"] == "Lab"
    press(page, "Use theirs there")
    press(page, "Hall")
    expect(page.get_by_label("x (m)")).to_have_value("2")
    press(page, "Undo")
    save(page)
    site = server.get(path)
    settings = site["settings"]
    assert (settings["name"], settings["north_deg"], settings["access_points"][0]["x_m"]) == ("Lab 2", 30, 7)
    assert (settings["transmitter"]["y_m"], settings["entrance"]["x_m"]) == (4, 10)
    assert settings["plan"]["features"][:4] == plan["features"]
    assert settings["plan"]["features"][4]["geometry"]["coordinates"] == [[6, 0], [6, 4]]
    assert [one["settings"]["name"] for one in site["receivers"]] == ["Door"]
    page.reload()
    expect(page.get_by_text("Saved", exact=True)).to_be_visible()
    check_merging(page)


def check_merging(page):
    def merged(*edits, prefer="mine"):
        layouts = [
            {"settings": {"access_points": aps, "plan": {"features": shapes}}, "receivers": []}
            for aps, shapes in edits
        ]
        script = "async (given) => (await import('/static/js/pages/site-editor/merge.js')).merge(...given)"
        result = page.evaluate(script, [*layouts, prefer])
        settings = result["layout"]["settings"]
        return settings["access_points"], settings["plan"]["features"], result["clashes"]

    old, mine, theirs = (feature("zone", 0, 0, size, size, name="Café") for size in (1, 2, 3))
    assert merged(([], [old]), ([], [mine]), ([], [theirs])) == ([], [mine], ["Café"])
    assert merged(([], [old]), ([], [mine]), ([], [theirs]), prefer="theirs") == ([], [theirs], ["Café"])
    # A save whose answer was lost is not made twice.
    assert merged(([], [old]), ([], [old, mine]), ([], [mine])) == ([], [mine], [])
    here, there = ({"name": "AP 1", "x_m": x_m} for x_m in (1, 2))
    assert merged(([], []), ([here], []), ([there], []))[0] == [there, here | {"name": "AP 1 2"}]
    assert merged(([here], []), ([there], []), ([], [])) == ([there], [], ["AP 1"])


def test_plans_bssids_and_site_files(server, page, open_page):
    site = call(server, "POST", "/sites", {"name": "Lab"})
    path, batch = f"/sites/{site['id']}", bodies()[0]
    phone = Client(
        server.url, call(server, "POST", "/pair", {"code": server.pairing_code(), "name": MARKUP})["token"]
    )
    phone.request("PUT", f"/sessions/{site['id']}/batches/0", batch)
    page.goto(path)

    def choose(name, text, encoding="utf-8"):
        file = {"name": name, "mimeType": "application/json", "buffer": text.encode(encoding)}
        page.locator("input[type=file]").set_input_files(file)

    door = {
        "type": "Feature",
        "properties": {"kind": "door"},
        "geometry": {"type": "Point", "coordinates": [1, 2]},
    }
    shouted = {
        "Properties": {"KIND": "Obstacle"},
        "geometry": {"type": "linestring", "coordinates": [[9, 0, 3], [9, 4, 3]]},
    }
    zone = feature("zone", 0, 0, 5, 5, name="Café", seats=12) | {"id": 7}
    features = [PLAN["features"][0], zone, door, shouted, feature("pillar", 7, 7, 8, 8)]
    choose("notes.json", "not a plan")
    expect(page.locator("#toasts")).to_contain_text("is not a PNG, a JPEG or a GeoJSON plan")
    choose(
        "lab.geojson",
        json.dumps(PLAN | {"features": features, "author": "Ada"}, ensure_ascii=False),
        "utf-16",
    )
    page.get_by_label("1 shape of no known kind").select_option("obstacle")
    press(page, "Add")
    page.get_by_role("button", name="Café").press("Enter")
    page.keyboard.press("Shift+ArrowUp")
    page.get_by_label("Corners").fill("0, 1\nfive, 1")
    press(page, "Save")
    expect(page.get_by_text("“five” is not a number")).to_be_visible()
    assert server.get(path)["revision"] == site["revision"]

    page.get_by_label("Corners").fill("0, 1\n1, 1\n2, 1")
    press(page, "Close")
    page.expected_errors.append("422")
    press(page, "Save")
    expect(page.get_by_role("alert")).to_contain_text("encloses some area")
    expect(page.get_by_label("Corners")).to_have_value("0, 1\n1, 1\n2, 1")
    page.keyboard.press("Control+z")

    type_points(page, "Access point", (3, 3))
    press(page, "Pick from those heard")
    page.get_by_label(MARKUP).check()
    press(page, "Add")
    expect(page.locator("dialog")).to_have_count(0)
    save(page)
    settings = server.get(path)["settings"]
    assert settings["access_points"][0]["bssids"] == [server.get("/bssids")[0]["bssid"]]
    plan = settings["plan"]
    assert (plan["author"], plan["other_features"]) == ("Ada", [door])
    assert plan["features"][1] == feature("zone", 0, 1, 5, 6, name="Café", seats=12) | {"id": 7}
    assert plan["features"][2]["geometry"] == {"type": "LineString", "coordinates": [[9, 0, 3], [9, 4, 3]]}
    assert plan["features"][3]["properties"] == {"kind": "obstacle", "original_kind": "pillar"}

    viewer, account = open_page(server), call(server, "POST", "/accounts", {"name": "Guest"})
    code = call(server, "POST", f"/accounts/{account['id']}/password-link", {})["code"]
    assert viewer.request.post("/api/v1/password", data={"code": code, "password": "a long password"}).ok
    viewer.goto(path)
    viewer.get_by_role("button", name="AP 1").click()
    expect(viewer.get_by_label("BSSIDs")).to_be_disabled()
    expect(viewer.get_by_role("button", name=re.compile("Save|Delete|Zone|Choose"))).to_have_count(0)

    page.get_by_role("link", name="Sites").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Export").click()
    press(page, "Delete")
    press(page, "Delete")
    expect(page.get_by_text("No sites yet")).to_be_visible()
    page.locator("input[type=file]").set_input_files(download.value.path())
    page.get_by_label("Name").fill("Copy")
    press(page, "Import")
    expect(page.get_by_role("heading", level=1)).to_have_text("Copy")
    assert server.get(f"/sites/{server.get('/sites')[0]['id']}")["settings"] == settings | {"name": "Copy"}
