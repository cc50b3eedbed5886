"""How smoothly the console's live page draws many moving targets, in Chromium with no GPU.

Positions are written into the store as fusion writes them, so this measures the stream and the page alone.
"""

import json
import math
import shutil
import statistics
import tempfile
import time
from contextlib import closing
from functools import partial
from pathlib import Path

from playwright.sync_api import Page, sync_playwright
from sqlalchemy import delete, insert

from benchmarks.report import print_table
from lodewave.services.fusing.live import add_events
from lodewave.services.repeating import repeating
from lodewave.store.database import Database
from lodewave.store.models import WhereaboutsRow
from tests.console.conftest import PASSWORD, launch, welcome_link
from tests.support.server import Server
from tests.support.site_setup import feature
from tests.support.whereabouts import verdict

COUNTS = (1, 100, 300)
EVERY_S, WARM_UP_S, MEASURED_S = 0.5, 7, 10
_FRAME_GAPS_MS = """seconds => new Promise((done) => {
  const times = [];
  requestAnimationFrame(function frame(time) {
    times.push(time);
    if (time - times[0] < 1000 * seconds) requestAnimationFrame(frame);
    else done(times.slice(1).map((later, index) => later - times[index]));
  });
})"""


def _add(server: Server, path: str, **body: object) -> str:
    return str(json.loads(server.admin.request("POST", path, body))["id"])


def _move(database: Database, site_id: str, device_ids: list[str]) -> None:
    """Each walks its own circle at 1.2 m/s."""
    t_s, rows = time.time(), []
    for number, device_id in enumerate(device_ids):
        turn = 0.3 * t_s + number
        x_m, y_m = 5 + number * 7.3 % 50 + 4 * math.sin(turn), 5 + number * 4.7 % 30 + 4 * math.cos(turn)
        rows.append(
            {"device_id": device_id, "site_id": site_id, "t_s": t_s, "verdict": verdict(t_s, x_m, y_m)}
        )
    with database.write("events") as db:
        db.execute(delete(WhereaboutsRow))
        db.execute(insert(WhereaboutsRow), rows)
        add_events(db, [row | {"kind": "position"} for row in rows])


def _measure(page: Page, count: int) -> list[str]:
    page.get_by_role("heading", name=f"{count} target").wait_for()
    page.wait_for_timeout(1000 * WARM_UP_S)
    tools = page.context.new_cdp_session(page)
    tools.send("Performance.enable", {"timeDomain": "threadTicks"})

    def busy_s() -> float:
        metrics = tools.send("Performance.getMetrics")["metrics"]
        return float(next(one["value"] for one in metrics if one["name"] == "TaskDuration"))

    before_s = busy_s()
    gaps_ms = page.evaluate(_FRAME_GAPS_MS, MEASURED_S)
    cpu_ms = 1000 * (busy_s() - before_s) / len(gaps_ms)
    tools.detach()
    return [
        str(count),
        f"{1000 / statistics.mean(gaps_ms):.0f}",
        f"{statistics.quantiles(gaps_ms, n=100)[-1]:.0f} ms",
        f"{cpu_ms:.1f} ms",
        str(page.locator(".live-list .live-key.stale").count()),
    ]


def main() -> None:
    if not shutil.which("chromium"):
        print("The live page is not measured: Chromium is not installed.")
        return
    rows = []
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(Path(folder)) as server,
        closing(Database(f"sqlite:///{folder}/lodewave.db")) as database,
        sync_playwright() as playwright,
        launch(playwright) as browser,
    ):
        plan = {"type": "FeatureCollection", "features": [feature("floor", 0, 0, 60, 40)]}
        site_id = _add(server, "/sites", name="Hall", plan=plan)
        device_ids: list[str] = []
        _add(server, f"/sites/{site_id}/receivers", name="east", x_m=30, y_m=0)
        page = browser.new_context(base_url=server.url, viewport={"width": 1280, "height": 800}).new_page()
        code = welcome_link(server).partition("#")[2]
        page.request.post("/api/v1/password", data={"code": code, "password": PASSWORD})
        for count in COUNTS:
            device_ids += [
                _add(server, "/devices", name=f"Tag {n + 1}") for n in range(len(device_ids), count)
            ]
            with repeating("the targets", partial(_move, database, site_id, device_ids), EVERY_S):
                page.goto(f"/live?site={site_id}&device={device_ids[0]}")
                rows.append(_measure(page, count))
    print_table(
        "The live page, with simulated targets that each move twice a second; the display allows 60 frames",
        ("targets", "frames a second", "99th percentile gap", "page's CPU a frame", "shown stale"),
        rows,
    )


if __name__ == "__main__":
    main()
