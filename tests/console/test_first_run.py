import re
import socket
import time
import uuid

import pytest

from lodewave_core import Client, WalkInfo
from lodewave_core.messages import Batch
from tests.console.conftest import PASSWORD, welcome_link
from tests.support.server import Server
from tests.support.walks import BSSID, ZIGZAG, Walk

expect = pytest.importorskip("playwright.sync_api").expect

NAME = "<img src=x> & Ada's"
FIRST_LEG = 5


def done(page):
    return page.locator(".steps .done h3")


def reachable_server(folder):
    """It offers phones its own loopback address, so that nothing leaves this machine."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    server = Server(folder, "--public-url", f"http://127.0.0.1:{port}")
    server.port = port
    return server


def test_from_the_terminals_link_to_a_phones_live_bearing(tmp_path, open_page):
    with reachable_server(tmp_path / "server") as server:
        page = open_page(server)
        page.goto(welcome_link(server))
        page.get_by_label("Password").fill(PASSWORD)
        page.keyboard.press("Enter")
        expect(page.get_by_role("heading", name="Get started")).to_be_visible()
        expect(done(page)).to_have_count(0)

        page.get_by_role("link", name="Pair a phone").click()
        expect(page.get_by_alt_text("QR code")).to_have_js_property("complete", True)
        assert page.get_by_alt_text("QR code").evaluate("picture => picture.naturalWidth")
        expect(page.get_by_text(server.url)).to_be_visible()
        pairing = Client(server.url).pair(page.locator(".pair-code code").inner_text(), NAME)
        phone = Client(server.url, pairing.token)
        expect(page.get_by_role("heading", name=f"{NAME} is paired")).to_be_visible()

        page.get_by_role("link", name="Watch it live").click()
        chosen = page.get_by_role("region", name="Chosen target")
        expect(page.get_by_text("Nobody is walking")).to_be_visible()
        expect(chosen.get_by_role("heading")).to_have_text(NAME)
        expect(chosen).to_contain_text("not walking")

        periods = Walk((12, 2)).legs(ZIGZAG).periods
        session, walk = str(uuid.uuid4()), WalkInfo(time.time() - 30)
        first = phone.upload(session, 0, Batch(walk, tuple(periods[:FIRST_LEG]))).estimate
        assert len(first.candidates) == 2
        for candidate in first.candidates:
            expect(chosen).to_contain_text(f"{int(candidate.bearing_deg + 0.5) % 360}° ±")
        last = phone.upload(session, 1, Batch(walk, tuple(periods[FIRST_LEG:]))).estimate
        assert last.status == "resolved"
        expect(chosen).to_contain_text(f"Bearing{int(last.bearing_deg + 0.5) % 360}° ±")
        expect(chosen).to_contain_text(BSSID)
        expect(chosen).not_to_contain_text("Candidates")

        page.get_by_role("link", name="Get started").click()
        expect(done(page)).to_have_text(["Pair a phone", "Take a short walk"])
        hall = {"name": "Hall", "x_m": 0, "y_m": 0, "bssids": [BSSID]}
        server.admin.request("POST", "/sites", {"name": "Lab", "access_points": [hall]})
        expect(done(page)).to_have_text(["Pair a phone", "Take a short walk", "Place the access point"])

        page.goto("/devices/pair")
        phone.pair(page.locator(".pair-code code").inner_text(), "The same phone")
        expect(page.get_by_role("heading", name=f"{NAME} is paired")).to_be_visible()
        assert len(server.get("/devices")) == 1
        page.goto("about:blank")


def test_the_demo_ticks_nothing_off_and_loopback_is_explained(tmp_path, sign_in):
    with Server(tmp_path / "server", "--demo") as server:
        page = sign_in(server)
        page.clock.install()
        page.goto("/start")
        page.get_by_role("link", name="Watch the simulated office").click()
        page.get_by_role("button", name=re.compile("Simulated phone A.*±")).click()
        expect(page.get_by_role("region", name="Chosen target")).to_contain_text("Office array")
        page.get_by_role("link", name="Get started").click()
        expect(page.locator(".steps li")).to_have_count(6)
        expect(done(page)).to_have_count(0)

        page.get_by_role("link", name="Pair a phone").click()
        expect(page.get_by_text(f"lodewave serve --host 0.0.0.0 --port {server.port}")).to_be_visible()
        expect(page.get_by_alt_text("QR code")).to_have_count(0)
        expired = page.locator(".pair-code code").inner_text()
        page.clock.fast_forward("15:01")
        page.get_by_role("button", name="Make a new code").click()
        expect(page.locator(".pair-code code")).not_to_have_text(expired)
        page.goto("about:blank")
