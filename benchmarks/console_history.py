"""How long the console takes to open a list of 10,000 sessions, and the replay of an 8-hour session."""

import math
import os
import statistics
import tempfile
import time
import uuid
from collections.abc import Callable
from contextlib import closing, suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any

import numpy as np
from playwright.sync_api import Page, sync_playwright
from sqlalchemy import insert

from benchmarks.report import print_table
from lodewave.inputs.site import SiteSettings
from lodewave.services.access import Caller, built_in_device
from lodewave.services.sites.editing import create_site
from lodewave.services.uploads import take_batch
from lodewave.store import walks
from lodewave.store.database import Database
from lodewave.store.models import EstimateRow, PositionRow, VisitRow, WalkSession
from lodewave_core import Period, Reading, Step, WalkInfo
from lodewave_core.angles import displacement_m
from lodewave_core.messages import in_batches
from tests.console.conftest import PASSWORD, launch, welcome_link
from tests.support.server import Server
from tests.support.site_setup import feature

SESSIONS, PERIODS, RUNS = 10_000, 9600, 5
START = datetime(2026, 1, 5, 8, tzinfo=UTC)
BSSID = "02:00:00:00:00:01"


def working_day() -> list[Period]:
    """Round a square, with a stop at each corner, and a reading every second."""
    rng, place_m, periods = np.random.default_rng(0), np.zeros(2), []
    for index in range(PERIODS):
        start_s, heading_deg, count = 3.0 * index, 90.0 * (index // 6 % 4), 5 * (index % 6 < 4)
        steps = tuple(Step(start_s + 0.6 * n + 0.3, 0.7, heading_deg) for n in range(count))
        place_m += displacement_m(heading_deg, 0.7 * count)
        rssi_dbm = -43 - 24 * math.log10(math.dist(place_m, (4, 6))) + rng.normal(0, 2, 3)
        readings = tuple(Reading(start_s + n + 0.5, round(rssi_dbm[n]), BSSID, 5180) for n in range(3))
        periods.append(Period(index, start_s, start_s + 3, steps, heading_deg, 3.0, readings))
    return periods


def fill(database: Database) -> str:
    """Returns the long session's id. It is on a site, and has an estimate for every period."""
    phone, session_id, periods = built_in_device(database, "demo", "Phone"), str(uuid.uuid4()), working_day()
    for number, batch in enumerate(in_batches(WalkInfo(START.timestamp(), "Day", True), periods, 200)):
        take_batch(database, Caller(phone), session_id, number, batch)
    plan = {"type": "FeatureCollection", "features": [feature("floor", -5, -5, 20, 20)]}
    site_id = create_site(database, SiteSettings("Hall", plan=plan)).id
    with database.write("benchmark") as db:
        day = walks.find_session(db, session_id)
        assert day and day.estimate
        day.site_id, owner, origin_s = site_id, {"device_id": phone, "site_id": site_id}, START.timestamp()
        answers = (
            {
                "session_key": day.key,
                "period_index": one.index,
                "estimate": day.estimate | {"t_s": one.t_s, "leg_index": max(one.index - 10, 0) // 6},
            }
            for one in periods
            if one.index % 200 != 199
        )
        db.execute(insert(EstimateRow), list(answers))
        spread = {"xx_m2": 1, "xy_m2": 0, "yy_m2": 1, "smoothed": True}
        circle = ((t_s, 7 + 7 * math.sin(t_s / 12), 7 + 7 * math.cos(t_s / 12)) for t_s in range(3 * PERIODS))
        rows = [owner | spread | {"t_s": origin_s + t_s, "x_m": x_m, "y_m": y_m} for t_s, x_m, y_m in circle]
        db.execute(insert(PositionRow), rows)
        shared = owner | {
            "simulated": True,
            "settings": day.settings,
            "estimate": day.estimate,
            "finished": True,
        }
        sessions, visits = [], []
        for number in range(1, SESSIONS):
            began = START - timedelta(hours=number)
            span = {"started_at": began, "ended_at": began + timedelta(minutes=5)}
            sessions.append(shared | span | {"id": str(uuid.uuid4()), "label": f"Walk {number}"})
            stay = {"entered_s": began.timestamp() + 10, "left_s": began.timestamp() + 60}
            visits.append(owner | stay | {"zone": "Store" if number == SESSIONS - 1 else "Lobby"})
        db.execute(insert(WalkSession), sessions)
        db.execute(insert(VisitRow), visits)
    return session_id


def processor_s() -> float:
    """Of this process's descendants, from Linux's /proc."""
    total_s, waiting = 0.0, [str(os.getpid())]
    while waiting:
        process = Path("/proc", waiting.pop())
        with suppress(OSError):
            waiting += [pid for file in process.glob("task/*/children") for pid in file.read_text().split()]
            if process.name != str(os.getpid()):
                ticks = (process / "stat").read_text().rpartition(")")[2].split()[11:15]
                total_s += sum(map(int, ticks)) / os.sysconf("SC_CLK_TCK")
    return total_s


def seconds(work: Callable[[], Any]) -> list[str]:
    """Wall time, and the processor time of the server and the browser, which other load changes less."""
    taken_s, used_s = [], []
    for _ in range(RUNS):
        before_s, began_s = processor_s(), time.perf_counter()
        work()
        taken_s.append(time.perf_counter() - began_s)
        used_s.append(processor_s() - before_s)
    return [
        f"{value_s:.2f}" for value_s in (taken_s[0], statistics.median(taken_s), statistics.median(used_s))
    ]


def opened(page: Page, path: str, shown: str) -> list[str]:
    """From asking for the page to the frame after its content is there."""

    def visit() -> None:
        page.goto(path, wait_until="commit")
        page.wait_for_function("selector => document.querySelector(selector)", arg=shown)
        page.evaluate("new Promise(requestAnimationFrame)")

    return seconds(visit)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        with closing(Database(f"sqlite:///{folder}/lodewave.db")) as database:
            session_id = fill(database)
        with Server(Path(folder)) as server, sync_playwright() as playwright, launch(playwright) as browser:
            page = browser.new_context(base_url=server.url).new_page()
            code = welcome_link(server).partition("#")[2]
            page.request.post("/api/v1/password", data={"code": code, "password": PASSWORD})

            def fetched(route: str) -> list[str]:
                return seconds(lambda: server.admin.request("GET", f"/sessions/{session_id}/{route}"))

            rows = [
                ["baseline: a page with next to nothing", *opened(page, "/accounts", "h1")],
                ["list of 10,000 sessions", *opened(page, "/history", "tbody tr")],
                ["the oldest of them, found by zone", *opened(page, "/history?zone=Store", "tbody tr")],
                ["8-hour session, drawn", *opened(page, f"/history/{session_id}", "canvas[width]")],
                ["its replay route alone", *fetched("replay")],
                ["baseline: its export route alone", *fetched("export")],
            ]
            assert page.get_by_text("Smoothed track").is_visible()
    title = f"Opening History in Chromium, on SQLite (simulated data; {RUNS} runs)"
    print_table(title, ["", "first (s)", "median (s)", "median processor time (s)"], rows)


if __name__ == "__main__":
    main()
