"""Taps through every screen in a real window, checking what each says.

`python -m tests.app.tour 360x640 FOLDER` leaves a picture of each in the folder.
"""

import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from lodewave_app.sensors.simulated import SimulatedSource
from lodewave_app.sensors.source import Conditions
from lodewave_app.storage.servers import Server as PairedServer
from lodewave_app.walking.notices import NOTICES
from lodewave_core import WalkInfo
from tests.app.phone import UNIX_S, Phone, roamed
from tests.app.window import Visitor
from tests.support.server import Server

LONG_NAME = "[b]Ward 7[/b] " + "a very long name " * 9


def pairing(user, phone, server):
    user.sees("Find the WiFi access point", picture="first-run")
    user.tap("Pair with a server")
    user.sees("Address, or a pasted link", picture="pairing")
    user.type(f"{server.url}\nWRONG-CODE\n")
    user.sees("wrong, used or expired", picture="pairing-refused")
    user.back()

    phone.host.open_link("lodewave://pair?code=1")
    user.sees("not a whole pairing link")
    user.tap("OK")
    phone.host.open_link(f"lodewave://pair?server={server.url}&code={server.pairing_code()}")
    user.sees(server.url, picture="pairing-link")
    assert server.get("/devices") == []
    user.tap("Yes, pair")
    user.sees("This phone is “Test phone”")
    user.tap("OK")
    user.tap("History")
    user.sees("No walks yet", picture="history-empty")
    user.back()
    assert "leave" not in phone.host.calls
    user.back()
    assert "leave" in phone.host.calls


def settings(user, phone, _server):
    user.tap("Settings")
    user.sees("What is uploaded", picture="settings")
    user.tap("Keep raw recordings")
    user.sees("Observation period", picture="settings-end")
    user.tap("Type it")
    user.type("70\n")
    user.sees("from 0.1 to 2 metres", picture="settings-number")
    user.fill("0,72")
    user.tap("Save")
    assert phone.app.preferences.walk.step_length_m == 0.72 and phone.app.preferences.keep_recordings


def wizards(user, phone, _server):
    user.tap("Calibrate")
    user.sees("Distance to it now", picture="signal-start")
    for distance_m in (2, 4, 8):
        phone.walker.x_m, phone.walker.y_m = 7.0, 6.0 - (distance_m**2 - 1.2**2) ** 0.5
        user.fill(str(distance_m))
        user.tap("Measure")
        phone.wait(8)
        user.sees(f"Stand still at {distance_m} m", picture="signal-measuring")
        phone.wait(12)
        user.sees(f"{distance_m} m:", picture="signal-places")
    user.tap("Save calibration")
    user.sees("Reset it before", picture="signal-saved")
    user.tap("OK")
    assert 1.5 < phone.app.preferences.walk.path_loss.exponent < 3.2
    user.tap("Reset")

    user.tap("Measure it")
    user.sees("Its length in metres", picture="step-start")
    user.fill("10,5")
    user.tap("Start")
    phone.wait(2)
    phone.walk(15)
    phone.wait(2)
    user.sees("15 steps", picture="step-counting")
    user.tap("I am there")
    user.sees("Your step is 0.70 m", picture="step-result")
    user.tap("Use it")
    assert phone.app.preferences.walk.step_length_m == 0.7
    user.back()
    phone.walker.x_m = phone.walker.y_m = 0.0


def walking(user, phone, server):
    user.tap("Start a walk")
    phone.wait(1)
    user.sees("Stand still", picture="standing")
    phone.until(lambda: phone.prompt.kind == "walk")
    first_deg = phone.prompt.heading_deg
    user.tap("Can't go that way")
    assert phone.prompt.heading_deg != first_deg
    phone.face(phone.prompt.heading_deg + 90)
    user.sees("Now walk about 7 steps\nto your left", picture="walking")
    phone.obey()
    user.sees("One of these two", picture="ambiguous")
    phone.obey()
    user.sees("steps", picture="second-leg")
    phone.search()
    phone.face(phone.app.guide.pointer.arrows[0].direction_deg - 40)
    user.sees("Direction found\nAhead and to your right", picture="resolved")
    server.kill()
    phone.wait(45)
    user.sees("The server cannot be reached")
    user.sees(" s ago", picture="offline-aged")
    phone.face(phone.app.guide.pointer.arrows[0].direction_deg)
    phone.walk(round(phone.app.guide.pointer.arrows[0].distance_m / 0.7) - 1)
    user.sees("You are close", picture="near")
    user.tap("Finish")
    user.tap("Finish walk")
    user.sees("Walk finished", picture="finished")
    phone.walker.x_m = phone.walker.y_m = 0.0
    user.tap("Start a new walk")
    phone.walk_a_leg(0.0)
    user.sees("Unresolved", picture="offline-leg")


def notices(user, phone, _server):
    if phone.app.origin.kind == "phone":
        phone.sensors.alter = roamed
        phone.sensors.circumstances = Conditions(wifi_on=False, slow_sensors=True)
        phone.wait(2)
        user.tap("WiFi is off")
        user.sees("Now on another access point", picture="notices")
        user.tap("WiFi settings")
        assert phone.host.calls[-1] == "wifi"
    board = phone.app.notices
    board.update = lambda *_: None
    for name, notice in NOTICES.items():
        board.showing = [notice]
        user.sees(notice.advice, picture=f"notice-{name}")
    del board.update


def history(user, phone, _server):
    app = phone.app
    app.finish_walk()
    server = app.servers.current
    periods = app.walks.periods(app.walk.id)
    for number, upload in enumerate(("nothing", "everything", "everything")):
        walk_id = f"{number:032}"
        app.walks.save(walk_id, WalkInfo(UNIX_S + 900 * number + 900, LONG_NAME), upload, periods, None)
        if parcel := app.outbox.next_parcel(walk_id, server.device_id):
            app.outbox.mark_sent(parcel, None) if number == 1 else app.outbox.mark_rejected(parcel, LONG_NAME)
    user.tap("History")
    user.sees("refused part of it. [b]Ward 7[/b]", picture="history")
    user.tap("Send")
    user.sees("Send this walk?", picture="history-send")
    user.tap("Send without the address")
    assert app.walks.get(f"{0:032}", server.device_id).delivery == "waiting"
    user.tap("Share")
    user.tap("Share recording")
    user.sees("is in Downloads")
    user.back()
    phone.send()
    user.sees("Waiting", picture="history-end")
    user.tap("Delete")
    user.sees("lost for good", picture="history-delete")
    user.tap("Delete walk")
    assert len(app.history(10)) == 4
    user.back()
    app.servers.choose(PairedServer(server.url + "/" + "long-path-" * 9, "other", LONG_NAME, "token"))
    app.change_preferences(replace(app.preferences, upload="nothing"))
    user.tap("Settings")
    user.sees("[b]Ward 7[/b]", picture="settings-long-names")


def main(size, pictures=None, simulated=None):
    with tempfile.TemporaryDirectory() as folder, Server(Path(folder) / "server") as server:
        phone = Phone(Path(folder) / "phone", *([SimulatedSource] if simulated else []))
        user = Visitor(phone, tuple(map(int, size.split("x"))), pictures)
        for scene in (pairing, settings, wizards, walking, notices, history):
            scene(user, phone, server)
        print("The tour is complete")


if __name__ == "__main__":
    main(*sys.argv[1:])
