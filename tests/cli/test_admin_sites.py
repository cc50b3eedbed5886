import json
import shlex

import pytest
from typer.testing import CliRunner

from lodewave.cli import app
from lodewave_core import Client, InputError, ServerError
from tests.support.server import Server
from tests.support.site_setup import PLAN, picture

SCENE = """
measure = "passive"
carrier_hz = 5.24e9
area = [0, 0, 6, 4]
start = { x_m = 1, y_m = 1 }
transmitter = { x_m = 0, y_m = 0 }
[[receiver]]
name = "Bed"
x_m = 6
y_m = 0
capture = "bed room.dat"
"""


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server")) as running:
        yield running


@pytest.fixture
def admin(server, tmp_path, monkeypatch):
    """Runs in this process, and so raises what `main` would print."""

    def run(line):
        environment = {
            "LODEWAVE_URL": server.url,
            "LODEWAVE_TOKEN": server.admin.token,
            "LODEWAVE_SITE": None,
        }
        done = CliRunner().invoke(app, ["admin", *shlex.split(line)], env=environment, catch_exceptions=False)
        assert done.exit_code == 0, done.output
        return json.loads(done.stdout) if "--json" in line else done.stdout

    monkeypatch.chdir(tmp_path)
    (tmp_path / "plan.geojson").write_text(json.dumps(PLAN, ensure_ascii=False), encoding="utf-16")
    (tmp_path / "plan.png").write_bytes(picture("PNG"))
    (tmp_path / "plan.jpg").write_bytes(picture("JPEG"))
    (tmp_path / "scene.toml").write_text(SCENE)
    yield run
    for site in server.get("/sites"):
        server.admin.request("DELETE", f"/sites/{site['id']}")


def test_a_site_is_set_up_changed_and_moved(admin, server, tmp_path):
    assert "20.0 × 10.0 m" in admin(
        "site add Lab --plan plan.geojson --image plan.png --scale 0.5 --north 12"
    )
    admin("ap add Hall --at 3,4 --bssid AA-BB-CC-DD-EE-01")
    admin("ap set hall --at -3,4.5 --height 1.5")
    command = (
        admin("receiver add Door --at 0,0 --facing 45 --spacing 0.028 --antennas 0,1,3")
        .splitlines()[3]
        .split()
    )
    assert command[:5] + command[6:] == ["lodewave", "receiver", "--url", server.url, "--token", "FILE"]
    Client(server.url, command[5]).request("GET", "/receiver")
    admin("receiver set door --phase-offsets 0,1.2,-0.4")
    admin("site set --image plan.jpg --keep-unknown --clear plan")

    before = admin("site show --json")
    settings, receiver = before["settings"], before["receivers"][0]["settings"]
    assert (settings["north_deg"], settings["plan"], settings["keep_unknown_senders"]) == (12, None, True)
    assert [settings["access_points"][0][name] for name in ("x_m", "y_m", "z_m")] == [-3, 4.5, 1.5]
    assert (receiver["antennas"], receiver["phase_offsets_rad"]) == ([0, 1, 3], [0, 1.2, -0.4])
    assert before["image"]["media_type"] == "image/jpeg"
    assert admin("site recompute --since 2026-01-01 --until 2026-01-02 --correct Door --json")["devices"] == 0

    (tmp_path / "lab.json").write_text(admin("site export"), encoding="utf-16")
    admin("site delete lab")
    after = admin("site import lab.json --json")
    assert (after["settings"], after["image"]) == (settings, before["image"])
    Client(server.url, after["receivers"][0]["token"]).request("GET", "/receiver")
    admin("ap delete Hall")
    admin("receiver delete Door")
    emptied = admin("site set --clear image --json")
    assert (emptied["image"], emptied["receivers"], emptied["settings"]["access_points"]) == (None, [], [])


def test_a_site_comes_from_a_scene_without_its_captures(admin):
    assert "'bed room.dat'" in admin("site add Flat --scene scene.toml")
    site = admin("site show flat --json")
    assert site["settings"]["transmitter"] == {"x_m": 0, "y_m": 0, "sender": None}
    assert site["settings"]["entrance"] == {"x_m": 1, "y_m": 1, "radius_m": 0.5}
    assert [site["receivers"][0]["settings"][name] for name in ("measure", "carrier_hz")] == [
        "passive",
        5.24e9,
    ]
    assert "a floor of 24 m²" in admin("site show")


def test_mistakes_are_named_and_change_nothing(admin):
    with pytest.raises(InputError, match="site add"):
        admin("site show")
    admin("site add Lab")
    admin("site add Shop")
    for line, cause in [
        ("site show", "which site: Lab, Shop"),
        ("site show Lba", "there are: Lab, Shop"),
        ("site add New --image plan.png", "needs --scale"),
        ("site add New --image plan.geojson --scale 1", "PNG or a JPEG"),
        ("site add New --plan scene.toml", r"scene\.toml, line"),
        ("site set Lab --image plan.geojson --scale 1", "PNG or a JPEG"),
        ("site set Lab --image plan.png --scale 0", "metres_per_px"),
        ("site import plan.geojson", "--plan"),
        ("ap add A --site Lab --at 1,5,2,5 --bssid a", "decimal points"),
        ("receiver add R --site Lab --at 1,2", "--facing and --spacing"),
        ("receiver add R --site Lab --at nan,2 --measure toa", "x_m"),
        ("receiver token R", "no receiver"),
    ]:
        with pytest.raises((InputError, ServerError), match=cause):
            admin(line)
    assert [admin(f"site show {name} --json")["revision"] for name in ("Lab", "Shop")] == [1, 1]
    assert len(admin("sites").splitlines()) == 3


def test_devices_are_found_by_name_or_sender(admin):
    admin("device add Cart --sender AA:BB:CC:00:00:01")
    admin("device tie cart 'bay/7 #2'")
    admin("device rename aabbcc000001 Trolley")
    admin("device untie trolley aa:bb:cc:00:00:01")
    assert admin("devices").splitlines()[1].split()[1:] == ["tag", "never", "Trolley", "bay/7", "#2"]
    assert admin("device matches Trolley --json")["status"] == "no_walk"
    admin("device delete Trolley")
    assert admin("devices") == "None found.\n"


def test_an_account_gets_tokens_and_loses_them(admin):
    first = admin("account add Ada --role admin --json")
    second = admin("account token ada").split()[-1]
    assert first["token_id"] in admin(f"accounts --token {second}")
    admin(f"account revoke Ada --token {first['token']}")
    assert admin("accounts --json")["tokens"] == []
    admin("account delete Ada")
    assert admin("accounts") == "None found.\n"
