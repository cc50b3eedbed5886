import json
import re
import time
from contextlib import closing

import pytest

from lodewave.store.database import Database
from lodewave.store.models import EventRow, WhereaboutsRow
from tests.support.site_setup import PLAN
from tests.support.whereabouts import verdict

expect = pytest.importorskip("playwright.sync_api").expect

NAME = "<b>Cart</b> <img src=x>"
FRESH_S = 3600
"""A position timed this far ahead stays fresh however slowly the test runs."""
INK_AT_CENTRE = (
    """canvas => [...canvas.getContext("2d").getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data]"""
)


class Scene:
    """A site with one tag, whose verdicts the test writes as fusion would."""

    def __init__(self, server):
        self.server = server
        self.site = self.add("/sites", name="<i>Lab</i>", plan=PLAN)
        self.add(f"/sites/{self.site}/receivers", name="east", x_m=20, y_m=0)
        self.cart = self.add("/devices", name=NAME, senders=["24:0a:c4:11:22:33"])

    def add(self, path, **body):
        return json.loads(self.server.admin.request("POST", path, body))["id"]

    def place(self, x_m, age_s=-FRESH_S):
        t_s = time.time() - age_s
        row = {"device_id": self.cart, "site_id": self.site, "t_s": t_s, "verdict": verdict(t_s, x_m, 5.0)}
        database = Database(f"sqlite:///{self.server.data_dir}/lodewave.db")
        with closing(database), database.write("events") as db:
            db.merge(WhereaboutsRow(**row))
            db.add(EventRow(**row, kind="position", written_s=time.time()))


def chosen(page):
    return page.get_by_role("region", name="Chosen target")


def test_a_target_shows_its_grounds_and_ages_by_the_servers_clock(server, page):
    scene = Scene(server)
    scene.add("/devices", name="Spare")
    page.clock.set_system_time(time.time() + 86400)
    page.goto("/")
    expect(page.get_by_text("Nobody has a position here")).to_be_visible()
    page.get_by_text("2 other devices").click()
    page.get_by_role("button", name="Spare").press("Enter")
    expect(chosen(page)).to_contain_text("sender not tied")
    page.keyboard.press("Escape")
    expect(chosen(page)).to_be_hidden()

    row, canvas = page.get_by_role("list", name="Targets").get_by_role("button"), page.locator("canvas")
    scene.place(10, age_s=120)
    expect(row).to_contain_text("last seen")
    assert canvas.evaluate(INK_AT_CENTRE)[3] == 0
    scene.place(10, age_s=12)
    expect(row).to_contain_text("stale")
    scene.place(10)
    expect(row).to_have_text(f"{NAME}± 1.0 m")

    page.get_by_role("application").click()
    expect(chosen(page)).to_contain_text("x 10.0 m, y 5.0 m")
    expect(chosen(page).get_by_role("row", name="east")).to_have_text("east rejected9°40°")
    assert canvas.evaluate(INK_AT_CENTRE)[3] == 255
    page.reload()
    expect(chosen(page).get_by_role("heading")).to_have_text(NAME)

    page.expected_errors += ["404"]
    server.admin.request("DELETE", f"/devices/{scene.cart}")
    expect(chosen(page)).to_be_hidden()
    server.admin.request("DELETE", f"/sites/{scene.site}")
    expect(page.get_by_role("heading", name="Not found")).to_be_visible()


def test_a_dropped_connection_shows_and_mends_and_many_tabs_keep_up(server, page):
    scene = Scene(server)
    scene.place(3)
    page.expected_errors += ["net::ERR_"]
    with page.expect_response(re.compile("/events")):
        page.goto(f"/live?device={scene.cart}")
    expect(chosen(page)).to_contain_text("x 3.0 m")

    server.kill()
    expect(page.get_by_role("alert")).to_contain_text("The connection is lost")
    scene.place(7)
    with page.expect_response(re.compile("/events")):
        server.start()
    expect(page.get_by_role("alert")).to_be_hidden()
    expect(chosen(page)).to_contain_text("x 7.0 m")

    tabs = [page, *(page.context.new_page() for _ in range(6))]
    for tab in tabs[1:]:
        with tab.expect_response(re.compile("/events")):
            tab.goto(page.url)
    scene.place(12)
    for tab in tabs:
        expect(chosen(tab)).to_contain_text("x 12.0 m")
