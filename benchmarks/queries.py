"""Whether history and position queries slow down as the store grows: `python -m benchmarks.queries`.

It needs 6 GB of temporary disk.
"""

import tempfile
import time
from collections.abc import Callable
from contextlib import ExitStack, closing
from datetime import UTC, datetime

from sqlalchemy import insert, text

from benchmarks.report import print_table
from lodewave.services import history
from lodewave.services.access import ADMIN
from lodewave.services.queries import tracks, visits, whereabouts
from lodewave.services.queries.answers import LOST_AFTER_S
from lodewave.store.database import Database
from lodewave.store.models import Device, SiteRow, WalkSession, WhereaboutsRow
from lodewave.store.walks import SessionFilter

_PHONES, _PERIODS_EACH, _PERIOD_S = 100, 200, 3
_WALK_S = _PERIODS_EACH * _PERIOD_S
_IDS = [f"{number:036}" for number in range(_PHONES)]
_COUNT = "WITH RECURSIVE s(n) AS (SELECT 0 UNION ALL SELECT n + 1 FROM s WHERE n + 1 < {count})"


def _begin(database: Database) -> None:
    with database.write("benchmark") as db:
        db.execute(insert(SiteRow), [{"id": "site", "settings": {"name": "Simulated"}}])
        db.execute(insert(Device), [{"id": one, "name": one, "kind": "phone"} for one in _IDS])


def _hear(database: Database, device_ids: list[str], t_s: float) -> None:
    place = {"t_s": t_s, "x_m": 1, "y_m": 1, "covariance_m2": [[1, 0], [0, 1]]}
    latest = {"site_id": "site", "t_s": t_s, "verdict": {"position": place, "status": "ok", "message": ""}}
    with database.write("benchmark") as db:
        db.execute(insert(WhereaboutsRow), [latest | {"device_id": one} for one in device_ids])


def _fill(database: Database, end_s: int, walks: int) -> None:
    """Walks count back from `end_s`. A period has a reading and a position, and a walk two visits."""
    first_s, count = end_s - walks * _WALK_S, walks * _PERIODS_EACH
    sessions = [
        {
            "key": walk * _PHONES + number + 1,
            "id": f"{walk}-{number}",
            "device_id": device_id,
            "label": "",
            "simulated": True,
            "settings": {},
            "site_id": "site",
            "periods": _PERIODS_EACH,
            "last_index": _PERIODS_EACH - 1,
            "started_at": datetime.fromtimestamp(end_s - (walk + 1) * _WALK_S, UTC),
            "ended_at": datetime.fromtimestamp(end_s - walk * _WALK_S, UTC),
        }
        for walk in range(walks)
        for number, device_id in enumerate(_IDS)
    ]
    of_walks = "FROM sessions CROSS JOIN s"
    of_phones = "id, 'site' FROM s CROSS JOIN devices"
    with database.write("benchmark") as db:
        db.execute(insert(WalkSession), sessions)
        for table, rows, values in (
            (
                'periods (session_key, "index", start_s, t_s, steps, north_known, north_shift_deg)',
                _PERIODS_EACH,
                f"key, n, 3 * n, 3 * n + 3, '[]', true, 0 {of_walks}",
            ),
            (
                "readings (session_key, period_index, position, t_s, rssi_dbm, bssid)",
                _PERIODS_EACH,
                f"key, n, 0, 3 * n + 1, -60, 'ap-' || (key % 20) {of_walks}",
            ),
            (
                "positions (t_s, x_m, y_m, xx_m2, xy_m2, yy_m2, smoothed, device_id, site_id)",
                count,
                f"{first_s} + 3 * n + 3, n % 20, 1, 1, 0, 1, true, {of_phones}",
            ),
            (
                "visits (entered_s, left_s, zone, device_id, site_id)",
                2 * walks,
                f"{first_s} + 300 * n, {first_s} + 300 * n + 290, 'Lab', {of_phones}",
            ),
        ):
            db.execute(text(f"INSERT INTO {table} {_COUNT.format(count=rows)} SELECT {values}"))


def _questions(database: Database, then_s: float) -> dict[str, Callable[[], object]]:
    """Those about the past ask of the hour after `then_s`."""
    device, hour = _IDS[7], (then_s, then_s + 3600)
    since, until = (datetime.fromtimestamp(t_s, UTC) for t_s in hour)
    track, stays = tracks.TrackFilter(device, "site", *hour), visits.VisitFilter("site", None, None, *hour)

    def walks(wanted: SessionFilter) -> Callable[[], object]:
        return lambda: history.search(database, ADMIN, wanted, None, 50)

    return {
        "the newest 50 walks": walks(SessionFilter()),
        "of one phone": walks(SessionFilter(device_id=device)),
        "that heard one access point": walks(SessionFilter(bssid="ap-3")),
        "that heard an unknown one": walks(SessionFilter(bssid="none")),
        "one phone's in an hour": walks(SessionFilter(device_id=device, since=since, until=until)),
        "everyone's in an hour": walks(SessionFilter(since=since, until=until)),
        "one walk's periods": lambda: history.periods(database, ADMIN, "2-7", 0, 1000),
        "one device, now": lambda: whereabouts.of_device(database, device, None),
        "one that is lost, now": lambda: whereabouts.of_device(database, _IDS[0], None),
        "one device, at a time": lambda: whereabouts.of_device(database, device, then_s),
        "everyone, now": lambda: whereabouts.in_site(database, "site", None, 3600),
        "everyone, at a time": lambda: whereabouts.in_site(database, "site", then_s, 600),
        "an hour's track": lambda: tracks.page(database, track, None, 1000),
        "an hour's visits": lambda: visits.search(database, stays, False, None, 100),
        "an hour's totals": lambda: visits.totals(database, stays),
    }


def _took_ms(ask: Callable[[], object]) -> float:
    began_s = time.perf_counter()
    ask()
    return 1000 * (time.perf_counter() - began_s)


def main(periods: int = 1_000_000) -> None:
    end_s, few = int(time.time() - 2 * LOST_AFTER_S), periods // _PHONES // _PERIODS_EACH
    with tempfile.TemporaryDirectory() as folder, ExitStack() as opened:
        stores = {
            walks: opened.enter_context(closing(Database(f"sqlite:///{folder}/{walks}")))
            for walks in (few, 10 * few)
        }
        for walks, database in stores.items():
            _begin(database)
            _fill(database, end_s, walks)
        # Only now, or the devices would be lost by the time that the stores are full.
        for database in stores.values():
            _hear(database, _IDS[:1], end_s)
            _hear(database, _IDS[1:], time.time())
        small, large = (_questions(one, end_s - walks * _WALK_S / 2 + 0.5) for walks, one in stores.items())
        rows = []
        for name in small:
            # In turns, since the machine's own speed drifts.
            turns_ms = [(_took_ms(small[name]), _took_ms(large[name])) for _ in range(9)]
            small_ms, large_ms = map(min, zip(*turns_ms, strict=True))
            rows.append([name, f"{small_ms:.1f}", f"{large_ms:.1f}", f"{large_ms / small_ms:.1f}"])
    print_table(
        "Queries on SQLite, by the periods and positions stored (simulated): ms in the service, best of 9",
        ["query", f"{periods:,}", f"{10 * periods:,}", "ratio"],
        rows,
    )


if __name__ == "__main__":
    main()
