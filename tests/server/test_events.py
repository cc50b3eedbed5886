import json
import signal
import subprocess
import sys
import time
from contextlib import closing, contextmanager

import httpx
import pytest
from sqlalchemy import delete, event

from lodewave.services import events
from lodewave.services.access import issue_token, revoke_tokens
from lodewave.store.database import Database
from lodewave.store.models import EventRow, Token
from tests.support.server import Server
from tests.support.whereabouts import Stage, verdict


def announce(stage, device, *kinds):
    now_s = time.time()
    rows = ({"kind": kind, "verdict": verdict(now_s) if kind == "position" else None} for kind in kinds)
    stage.add(EventRow, device, *rows, t_s=now_s, written_s=now_s, zone="Lab")


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("events")
    with Server(folder) as started, closing(Database(f"sqlite:///{folder}/lodewave.db")) as database:
        started.stage = Stage(database).open_site()
        yield started


@contextmanager
def following(server, token=None, last_id=None, **params):
    """Yields each event's name, id and data; a heartbeat has no name."""
    headers = {"Authorization": f"Bearer {token or server.admin.token}"}
    headers |= {} if last_id is None else {"Last-Event-ID": str(last_id)}

    def parsed(lines):
        while block := dict(line.split(": ", 1) for line in iter(lambda: next(lines, ""), "")):
            yield block.get("event"), block.get("id"), json.loads(block.get("data", "{}"))

    options = {"params": params, "headers": headers, "timeout": 30, "trust_env": False}
    with httpx.stream("GET", f"{server.url}/api/v1/events", **options) as reply:
        assert reply.headers["content-type"].startswith("text/event-stream")
        yield parsed(reply.iter_lines())


def test_events_are_filtered_and_resume_where_they_stopped(server):
    stage = server.stage
    ann, bob = stage.device("Ann\n\nevent: x"), stage.device("Bob")
    announce(stage, ann, "lost")
    with following(server, device_id=ann, site_id=stage.site) as stream:
        assert next(stream)[0] == "ready"
        announce(stage, bob, "position")
        announce(stage, ann, "position", "entered", "left")
        kind, first_id, data = next(stream)
        assert (kind, data["device_name"], data["position"]["x_m"]) == ("position", "Ann\n\nevent: x", 3)
    with following(server, last_id=first_id, kind="left") as stream:
        assert [next(stream)[0] for _ in range(2)] == ["ready", "left"]
        announce(stage, bob, "position")
        assert next(stream) == (None, str(int(first_id) + 3), {})
    with stage.database.write("test") as db:
        db.execute(delete(EventRow).where(EventRow.key <= int(first_id) + 1))
    for last_id in (first_id, 10**9):
        with following(server, last_id=last_id) as stream:
            assert next(stream)[0] == "missed"


def test_a_stream_ends_with_its_token(server):
    with server.stage.database.write("test") as db:
        token = issue_token(db, "viewer")
    with following(server, token) as stream:
        assert next(stream)[0] == "ready"
        with server.stage.database.write("test") as db:
            revoke_tokens(db, Token.role == "viewer")
        *_, (kind, _, data) = stream
    assert (kind, data["retry"]) == ("end", False) and "revoked" in data["message"]


def test_ctrl_c_stops_the_server_and_watch_resumes(server):
    device = server.stage.device("Cart")
    announce(server.stage, device, "position")
    command = [
        sys.executable,
        "-m",
        "lodewave",
        "admin",
        "watch",
        "--device",
        "cart",
        "--zones",
        "--count",
        "2",
    ]
    command += ["--url", server.url, "--token", server.admin.token]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as watch:
        try:
            assert "Watching" in watch.stderr.readline()
            announce(server.stage, device, "position", "entered")
            assert watch.stdout.readline().endswith("Cart  entered Lab\n")
            server.process.send_signal(signal.SIGINT)
            assert "The server is stopping" in watch.stderr.readline()
            server.process.communicate(timeout=30)
            assert server.process.returncode == 0
            announce(server.stage, device, "left")
            server.start()
            assert watch.communicate(timeout=30)[0].endswith("Cart  left Lab\n")
        finally:
            watch.kill()


def test_listeners_share_one_poll_and_a_laggard_misses_nothing(database, monkeypatch):
    monkeypatch.setattr(events, "_AT_ONCE", 3)
    stage, feed = Stage(database).open_site(), events.Feed(database)
    assert feed.after(0) == []
    announce(stage, stage.device(), *["lost"] * 10)
    for _listener in range(2):
        ids = [0]
        while ids[-1] < 10:
            ids += [one.id for one in feed.after(ids[-1])]
        assert ids == list(range(11))
    monkeypatch.setattr(events, "POLL_S", 3600)
    statements = []
    event.listen(database.engine, "before_cursor_execute", lambda *call: statements.append(call[2]))
    assert all([one.id for one in feed.after(8)] == [9, 10] for _ in range(50)) and not statements
