"""Who was where, devices, receivers and accounts."""

import csv
import json
import re
import time
from contextlib import ExitStack, closing

import httpx
import numpy as np
import pytest

from lodewave.simulation.fused import heard, site_walk
from lodewave.store.database import Database
from lodewave.store.models import VisitRow
from tests.console.conftest import PASSWORD
from tests.support.site_setup import PLAN, add_receiver, add_site
from tests.support.uploads import upload
from tests.support.whereabouts import NOON_S, Stage, iso

expect = pytest.importorskip("playwright.sync_api").expect

NAME = '=<b>Cart</b>, "one" <img src=x>'
MAC = "aa:bb:cc:00:00:01"


@pytest.fixture
def connect(server):
    with ExitStack() as clients:

        def as_caller(token):
            headers = {"Authorization": f"Bearer {token}"}
            return clients.enter_context(
                httpx.Client(base_url=f"{server.url}/api/v1", headers=headers, timeout=60)
            )

        yield as_caller


@pytest.fixture
def admin(server, connect):
    return connect((server.data_dir / "admin-token").read_text().strip())


def press(where, name):
    where.get_by_role("button", name=name, exact=True).click()


def card(page, title):
    return page.locator("section").filter(has=page.get_by_role("heading", name=title))


def downloaded(page, control):
    with page.expect_download() as download:
        control.click()
    return download.value.path().read_text(encoding="utf-8-sig")


def exported(page, title):
    return list(csv.DictReader(downloaded(page, card(page, title).get_by_text("Export CSV")).splitlines()))


def secret_shown(page):
    secret = page.get_by_role("dialog").locator(".copyable code").first.inner_text()
    press(page, "Done")
    return secret


def test_the_past_is_found_by_zone_time_and_access_point(server, sign_in):
    page = sign_in(server, timezone_id="Asia/Tokyo")
    page.goto("/visits")
    expect(page.get_by_text("No access point is known yet")).to_be_visible()
    with closing(Database(f"sqlite:///{server.data_dir}/lodewave.db")) as database:
        stage = Stage(database).open_site(
            access_points=[{"name": "<i>AP</i>", "bssids": [MAC], "x_m": 2, "y_m": 0}]
        )
        cart, other = stage.device(NAME), stage.device("Other")
        stage.track(cart, [(NOON_S + t_s, 2 + t_s / 10, 4) for t_s in range(121)])
        stays = [("Lab", NOON_S, NOON_S + 80), ("Hall", NOON_S + 80, NOON_S + 120)]
        stage.add(VisitRow, cart, *({"zone": zone, "entered_s": a, "left_s": b} for zone, a, b in stays))
        brief = ({"entered_s": NOON_S + 10 * n, "left_s": NOON_S + 10 * n + 2} for n in range(60))
        stage.add(VisitRow, other, *brief, zone="Hall")

    page.goto("/visits")
    expect(card(page, "Visits")).to_contain_text("None in this span")
    page.get_by_label("When").select_option("custom")
    page.get_by_label("From").fill("2023-11-15T07:00")  # NOON_S is 07:13:20 there.
    expect(card(page, "Totals")).to_contain_text("4 min in 62 visits by 2 devices")
    assert len(exported(page, "Visits")) == 62
    press(page, "Show more visits")
    expect(card(page, "Visits").locator("tbody tr")).to_have_count(62)
    page.get_by_label("Zone").select_option("Lab")
    expect(card(page, "Visits").locator("tbody tr")).to_have_count(1)
    page.reload()
    expect(card(page, "Visits").locator("tbody tr")).to_contain_text([f"{NAME}15 Nov 2023, 07:13:20"])
    [total] = exported(page, "Totals")
    assert (total["device_name"], total["zone"], total["duration_s"]) == (f"'{NAME}", "Lab", "80")

    page.get_by_role("link", name="Track").click()
    expect(card(page, "Track")).to_contain_text("81 positions drawn")
    expect(page.locator(".drawn-path")).to_be_attached()
    assert len(downloaded(page, page.get_by_text("Export CSV")).splitlines()) == 82
    [line] = json.loads(downloaded(page, page.get_by_text("Export GeoJSON")))["features"]
    assert line["geometry"]["coordinates"][-1] == [10, 4]
    expect(card(page, "No position on a plan").locator(".notice")).to_contain_text("15 Nov 2023, 07:15:20")
    page.get_by_label("When").select_option("hour")
    press(page, "Show its last hour")
    expect(card(page, "Track")).to_contain_text("121 positions drawn")

    page.goto("/visits?view=positions&at=" + iso(NOON_S + 20).replace("+00:00", "Z"))
    row = page.get_by_role("row").filter(has_text=NAME)
    expect(row).to_contain_text("Labx 4.0 m, y 4.0 m ± 1.0 m")
    press(page, "10 s later")
    expect(row).to_contain_text("x 5.0 m")
    expect(page.locator(".map")).to_contain_text(NAME)
    page.get_by_role("link", name="Bearings").click()
    expect(row).to_contain_text(re.compile(r"37°.*5\.0\sm"))
    assert float(exported(page, "15 Nov 2023")[0]["range_m"]) == pytest.approx(5)
    assert page.locator("main b, main i, main img").count() == 0


def test_devices_and_receivers_are_managed(server, page, admin, connect):
    page.expected_errors += ["409", "ERR_CONNECTION", "ERR_EMPTY_RESPONSE"]
    page.goto("/devices")
    expect(page.get_by_text("No devices yet")).to_be_visible()
    press(page, "Add a tag")
    page.get_by_role("dialog").get_by_label("Name").fill(NAME)
    page.get_by_label("MAC addresses").fill("AA-BB-CC-00-00-09\nbay/7")
    press(page, "Add")
    expect(page.get_by_role("heading", name=NAME)).to_be_visible()
    press(page.get_by_role("row").filter(has_text="bay/7"), "Untie")
    press(page.get_by_role("dialog"), "Untie")
    expect(card(page, "Addresses").locator("code")).to_have_text(["aa:bb:cc:00:00:09"])

    rng, places_m = np.random.default_rng(0), {"West": (0, 0), "East": (20, 0), "<b>North</b>": (10, 10)}
    walk, started_s = site_walk([(2, 2), (16, 2), (16, 7), (4, 7), (4, 3), (12, 3)], rng), time.time() - 600
    pairing = admin.post("/pair", json={"code": server.pairing_code(), "name": "Pixel"}).json()
    upload(phone := connect(pairing["token"]), started_unix_s=started_s - 3600)
    page.goto("/visits")
    expect(page.get_by_role("row").filter(has_text="Pixel")).to_contain_text("by its walk")

    upload(phone, walk.periods, started_unix_s=started_s)
    site = add_site(admin, plan=PLAN, keep_unknown_senders=True)
    rows, receivers = heard(walk, places_m, rng, rate_hz=1), {}
    for name, (x_m, y_m) in places_m.items():
        receivers[name] = connect(add_receiver(admin, site, name, x_m=x_m, y_m=y_m)["token"])
        bearings = [
            {"sender": MAC, "t_s": started_s + row.t_s, "bearing_deg": row.bearing_deg, "sd_deg": 8}
            for row in rows
            if row.receiver == name
        ]
        receivers[name].post("/receiver/measurements", json=bearings).raise_for_status()
    page.goto("/devices")
    expect(page.locator("tbody tr")).to_have_count(3)
    page.get_by_label("Name or address").fill("pix")
    expect(page.locator("tbody tr")).to_have_count(1)
    page.get_by_role("link", name="Pixel").click()
    page.get_by_label("MAC address or label").fill("aa:bb:cc:00:00:09")
    page.keyboard.press("Enter")
    expect(card(page, "Addresses").get_by_role("alert")).to_contain_text("untie it first")
    press(page, "Suggest a match")
    expect(page.get_by_text("moves as this phone does")).to_be_visible()
    press(page, "Confirm")
    press(page.get_by_role("dialog"), "Tie")
    expect(page.get_by_role("button", name="Untie")).to_be_visible()
    assert {one["name"]: one["senders"] for one in admin.get("/devices").json()}["Pixel"] == [MAC]
    press(page, "Rename")
    page.get_by_role("dialog").get_by_label("Name").fill("Front desk")
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", name="Front desk")).to_be_visible()
    press(page, "Revoke")
    press(page.get_by_role("dialog"), "Revoke")
    expect(page.get_by_text("Pair it again")).to_be_visible()
    assert phone.get("/sessions").status_code == 401
    press(page, "Delete")
    press(page.get_by_role("dialog"), "Delete")
    expect(page.locator("tbody a")).to_have_text([NAME])

    add_receiver(admin, site, "Spare")
    page.get_by_role("link", name="Receivers", exact=True).click()
    spare, north = (page.get_by_role("row").filter(has_text=name) for name in ("Spare", "<b>North</b>"))
    expect(spare).to_contain_text("never reported")
    press(north, "New token")
    press(page, "Replace the token")
    assert connect(secret_shown(page)).get("/receiver").status_code == 200
    assert receivers["<b>North</b>"].get("/receiver").status_code == 401
    north.get_by_text("Details").click()
    add_receiver(admin, site, "Yard")
    expect(page.get_by_text("Yard")).to_be_visible()
    expect(north.get_by_text("Stored")).to_be_visible()
    expect(north.get_by_text("Details")).to_be_focused()
    server.kill()
    expect(page.get_by_role("alert")).to_contain_text("not up to date")
    expect(spare).to_be_visible()


def test_accounts_are_handed_out_and_a_viewer_only_looks(server, page, open_page, admin, connect):
    page.goto("/accounts")
    press(page, "Add an account")
    page.get_by_role("dialog").get_by_label("Name").fill(NAME)
    press(page, "Add")
    link = secret_shown(page)
    assert [one["tokens"] for one in admin.get("/accounts").json()] == [[], []]
    press(card(page, NAME), "New token")
    program = connect(token := secret_shown(page))
    assert program.get("/me").json()["role"] == "viewer"
    press(card(page, NAME), "Revoke")
    press(page.get_by_role("dialog"), "Revoke")
    expect(page.get_by_role("button", name="Revoke")).to_have_count(0)
    assert program.get("/me").status_code == 401 and token not in page.content()

    viewer = open_page(server)
    assert link.startswith(f"{server.url}/welcome#")
    assert viewer.request.post("/api/v1/password", data={"code": link.split("#")[1], "password": PASSWORD}).ok
    add_receiver(admin, add_site(admin))
    tag = admin.post("/devices", json={"name": "Cart", "senders": [MAC]}).json()["id"]
    pages = {"/devices": "Cart", f"/devices/{tag}": MAC, "/receivers": "Door", "/analyses": "None yet"}
    for path, text in pages.items():
        viewer.goto(path)
        expect(viewer.locator("main")).to_contain_text(text)
        expect(viewer.locator("main button")).to_have_count(0)
    viewer.goto("/accounts")
    expect(viewer.locator("main button")).to_have_text(["Change password"])
    # The second change works only with the CSRF token of the first one's cookie.
    for old, new in ((PASSWORD, "another long phrase"), ("another long phrase", "a third long phrase")):
        for label, value in (("Present password", old), ("New password", new), ("New password again", new)):
            viewer.get_by_label(label, exact=True).fill(value)
        press(viewer, "Change password")
        expect(viewer.get_by_label("Present password")).to_be_empty()
    assert viewer.request.post("/api/v1/sign-in", data={"name": NAME, "password": new}).ok

    press(card(page, NAME), "Delete")
    press(page.get_by_role("dialog"), "Delete")
    expect(card(page, NAME)).to_have_count(0)
    assert viewer.request.get("/api/v1/me").status == 401
