"""How long the admin queries take over a store full of simulated positions.

python -m benchmarks.queries [MILLIONS [DATABASE_URL]]; a database given must be empty.
"""

import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace

from sqlalchemy import insert, text

from lodewave.services.queries import tracks, visits, whereabouts
from lodewave.store.database import Database
from lodewave.store.models import Device, SiteRow, WhereaboutsRow

TARGETS = 100
_SECONDS = "WITH RECURSIVE s(n) AS (SELECT 0 UNION ALL SELECT n + {step} FROM s WHERE n + {step} < {span})"


def fill(database: Database, start_s: int, span_s: int) -> None:
    """Each target has a position a second, and a visit every five minutes."""
    ids, now_s = [f"{number:036}" for number in range(TARGETS)], start_s + span_s
    place = {"t_s": now_s, "x_m": 1, "y_m": 1, "covariance_m2": [[1, 0], [0, 1]]}
    latest = {"site_id": "site", "t_s": now_s, "verdict": {"position": place, "status": "ok", "message": ""}}
    with database.write("benchmark") as db:
        db.execute(insert(SiteRow), [{"id": "site", "settings": {"name": "Simulated"}}])
        db.execute(insert(Device), [{"id": one, "name": one, "kind": "tag"} for one in ids])
        db.execute(insert(WhereaboutsRow), [latest | {"device_id": one} for one in ids])
        for table, step_s, values in (
            ("positions (t_s, x_m, y_m, xx_m2, xy_m2, yy_m2, smoothed", 1, "n % 20, 1, 1, 0, 1, true"),
            ("visits (entered_s, left_s, zone", 300, f"{start_s} + n + 300, 'Lab'"),
        ):
            rows = f"SELECT {start_s} + n, {values}, id, 'site' FROM s CROSS JOIN devices"
            seconds = _SECONDS.format(step=step_s, span=span_s)
            db.execute(text(f"INSERT INTO {table}, device_id, site_id) {seconds} {rows}"))
        if database.engine.name == "postgresql":  # Which would soon do so by itself.
            db.execute(text("ANALYZE"))


def questions(database: Database, start_s: int, span_s: int) -> dict[str, Callable[[], object]]:
    device, then_s, end_s = f"{7:036}", start_s + span_s / 2 + 0.5, start_s + span_s
    track = tracks.TrackFilter(device, "site", start_s, end_s)
    stays = visits.VisitFilter("site", None, None, start_s, end_s)
    return {
        "one device, now": lambda: whereabouts.of_device(database, device, None),
        "one device, at a time": lambda: whereabouts.of_device(database, device, then_s),
        "everyone, now": lambda: whereabouts.in_site(database, "site", None, 3600),
        "everyone, at a time": lambda: whereabouts.in_site(database, "site", then_s, 600),
        "1,000 positions of a track": lambda: tracks.page(
            database, replace(track, since_s=then_s), None, 1000
        ),
        "a whole track thinned to 1,000": lambda: tracks.overview(database, track, 1000),
        "100 visits": lambda: visits.search(database, stays, False, None, 100),
        "everyone's totals": lambda: visits.totals(database, stays),
    }


def main(millions: float = 1.0, url: str | None = None) -> None:
    span_s = round(millions * 1e6 / TARGETS)
    start_s = int(time.time()) - span_s
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(Database(url or f"sqlite:///{folder}/db")) as database,
    ):
        fill(database, start_s, span_s)
        print(f"{span_s * TARGETS:,} simulated positions in {database.engine.name}; best of 5")
        for name, ask in questions(database, start_s, span_s).items():
            took_s = []
            for _ in range(5):
                began_s = time.perf_counter()
                ask()
                took_s.append(time.perf_counter() - began_s)
            print(f"{name:32}{1000 * min(took_s):7.1f} ms")


if __name__ == "__main__":
    main(*map(float, sys.argv[1:2]), *sys.argv[2:3])  # type: ignore[arg-type]  # a number, then a URL
