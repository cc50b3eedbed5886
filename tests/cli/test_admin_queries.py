import json
import time
from contextlib import closing
from datetime import datetime

import pytest

from lodewave.cli.admin.asking import moment
from lodewave.store.database import Database
from lodewave.store.models import ReceiverRow, VisitRow
from lodewave_core import InputError
from tests.support.server import Server
from tests.support.whereabouts import NOON_S, Stage, iso


def test_an_administrator_asks_by_name(lodewave, tmp_path):
    folder = tmp_path / "server"
    with Server(folder) as server, closing(Database(f"sqlite:///{folder}/lodewave.db")) as database:

        def admin(*arguments, **options):
            return lodewave("admin", *arguments, "--url", server.url, **options)

        stage = Stage(database)
        device = stage.device("Trolley")
        assert "no_site: " in admin("where", "trolley").stdout
        stage.open_site(access_points=[{"name": "Lobby", "x_m": 3, "y_m": 14}])
        stage.put(ReceiverRow(id="r", site_id=stage.site, settings={"name": "east", "x_m": 0, "y_m": 0}))
        stage.track(device, [(NOON_S, 0, 0), (NOON_S + 4, 4, 8)])
        stage.add(VisitRow, device, {"zone": "Lab", "entered_s": NOON_S, "left_s": NOON_S + 90})
        stage.latest(device, time.time())

        assert "east 9.0° (outvoted)" in admin("where", "Trolley").stdout
        assert "180° ± 5°" in admin("bearings").stdout
        [then] = admin("where", "--at", iso(NOON_S + 1), "--json").results
        assert (then["position"]["y_m"], then["zones"]) == (2, ["Lab"])
        assert "1 min 30 s" in admin("visits", "lab").stdout
        assert (
            admin("visits", "--totals", "--until", iso(NOON_S + 20), "--json").results[0]["duration_s"] == 20
        )
        [line] = json.loads(admin("track", "Trolley", "--format", "geojson").stdout)["features"]
        assert line["geometry"]["coordinates"] == [[0, 0], [4, 8]]
        assert "east: It has never reported" in admin("health").stdout
        refused = admin(
            "track", "Trolley", "--format", "csv", "--since", "1h", "--until", "2h", succeeds=False
        )
        assert "since is later than until" in refused.stderr and not refused.stdout


def test_times_are_read_as_people_type_them():
    assert datetime.fromisoformat(moment("15m ago")).timestamp() == pytest.approx(time.time() - 900, abs=30)
    assert datetime.fromisoformat(moment("9:05")).strftime("%H:%M") == "09:05"
    assert datetime.fromisoformat(moment("2023-11-14 22:13:20Z")).timestamp() == NOON_S
    for typed in ("", "soon", "25:00", "9" * 30 + "d"):
        with pytest.raises(InputError, match="not a time"):
            moment(typed)
