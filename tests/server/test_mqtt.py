import json
import re
import time

import jinja2
import pytest
from sqlalchemy import delete

from lodewave.services.mqtt import parse_broker, publishing
from lodewave.store.database import Database
from lodewave.store.models import Device, EventRow, VisitRow
from lodewave_core import InputError
from tests.support.mosquitto import Mosquitto, eventually
from tests.support.server import Server
from tests.support.whereabouts import Stage

STATUS = "lodewave/status"


@pytest.fixture
def broker(tmp_path):
    with Mosquitto(tmp_path) as started:
        yield started


def publisher(database, url):
    return publishing(database, parse_broker(url), every_s=0.05)


def entities(client, device):
    """Each discovered entity's state, worked out from its template as Home Assistant would."""
    states = {}
    for topic, payload in dict(client.latest).items():
        if payload and re.fullmatch(
            rf"homeassistant/(sensor|device_tracker)/[\w-]+/{device}_\w+/config", topic
        ):
            config = json.loads(payload)
            state = client.latest.get(config["state_topic"])
            if state and client.latest.get(config["availability_topic"]) == "online":
                template = jinja2.Template(config["value_template"], undefined=jinja2.StrictUndefined)
                states[config["unique_id"].rpartition("_")[2]] = template.render(value_json=json.loads(state))
    return states


def topics_of(client, device):
    return [topic for topic, payload in dict(client.latest).items() if payload and device in topic]


def remove(database, device):
    with database.write("test") as db:
        db.execute(delete(Device).where(Device.id == device))


def test_home_assistant_sees_a_device_come_move_and_go(database, broker):
    stage, now_s = Stage(database).open_site(), time.time()
    device, stranger = stage.device("Ann's +/# {{ phone }}"), stage.device("aa:bb", "unknown")
    stage.latest(device, now_s)
    stage.latest(stranger, now_s)
    with broker.listening() as client:
        with publisher(database, broker.url):
            placed = {"presence": "home", "zone": "no_zone", "x": "3.0", "y": "4.0"}
            eventually(lambda: entities(client, device) == placed)
            stage.add(VisitRow, device, {"zone": "Lab", "entered_s": now_s})
            stage.add(EventRow, device, {"kind": "entered", "zone": "Lab", "t_s": now_s, "written_s": now_s})
            eventually(lambda: entities(client, device)["zone"] == "Lab")
            assert json.loads(eventually(lambda: client.latest.get("lodewave/events")))["zone"] == "Lab"
            stage.latest(device, now_s - 600)
            away = {"presence": "not_home", "zone": "not_home", "x": "None", "y": "None"}
            eventually(lambda: entities(client, device) == away)
            assert not topics_of(client, stranger) and not any("Ann" in topic for topic in client.latest)
            remove(database, device)
            eventually(lambda: not topics_of(client, device))
        eventually(lambda: client.latest[STATUS] == "offline")


def test_one_server_publishes_and_its_successor_tidies_up(database, broker):
    stage = Stage(database).open_site()
    kept, deleted = stage.device(), stage.device()
    for device in (kept, deleted):
        stage.latest(device, time.time())
    with broker.listening() as client:
        client.publish("homeassistant/sensor/lamp/power/config", "{}", retain=True)
        with publisher(database, broker.url), publisher(database, broker.url):
            eventually(lambda: entities(client, deleted))
            time.sleep(0.5)
            assert [topic for topic, _ in client.heard].count(f"lodewave/devices/{kept}/state") == 1
        remove(database, deleted)
        with publisher(database, broker.url):
            eventually(lambda: not topics_of(client, deleted) and len(entities(client, kept)) == 4)
        assert client.latest["homeassistant/sensor/lamp/power/config"] == "{}"


def test_a_server_outlives_its_broker_and_leaves_a_will(broker, tmp_path, monkeypatch, capfd):
    monkeypatch.setenv("LODEWAVE_MQTT_URL", broker.url)
    with Server(tmp_path / "server") as server:
        stage = Stage(Database(f"sqlite:///{server.data_dir}/lodewave.db")).open_site()
        stage.latest(device := stage.device(), time.time())
        stage.database.close()
        with broker.listening() as client:
            eventually(lambda: entities(client, device))
        broker.stop()
        broker.start()
        with broker.listening() as client:
            eventually(lambda: len(entities(client, device)) == 4)
            server.kill()
            eventually(lambda: client.latest[STATUS] == "offline")
    said = server.banner + capfd.readouterr().err
    assert "dropped the connection" in said and "s3cret" not in said


def test_a_wrong_password_is_reported_and_not_shown(tmp_path, broker, caplog):
    database = Database(f"sqlite:///{tmp_path}/lodewave.db")
    with publisher(database, broker.url.replace("word", "oops")):
        eventually(lambda: "check the user and password" in caplog.text)
    database.close()
    assert "s3cret" not in caplog.text


@pytest.mark.parametrize(
    "url",
    [
        "http://u:s3cret@host",
        "mqtt://u:s3cret/x@host",
        "mqtt://u:12#s3cret@host",
        "mqtt://u:s3cret@host:99999",
        "mqtt://u:s3cret@host/a+b",
        "mqtt://u:s3cret@host?password=s3cret",
        "mqtts://u:s3cret@host?ca_file=/absent",
    ],
)
def test_a_bad_url_is_refused_without_its_password(url):
    with pytest.raises(InputError, match="--mqtt") as refusal:
        parse_broker(url)
    assert "s3cret" not in str(refusal.value)
