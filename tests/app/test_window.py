"""The real command in a real window, against a real server."""

import json
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, contextmanager
from pathlib import Path

import pytest

from lodewave.formats import read_walk
from lodewave_core import WalkSettings, to_plain

ROOT = Path(__file__).parents[2]
WALK_WITH_A_LEG = "ipin2023-getsensordata/IPIN2023_T3_TrainingTrial23_repetition03.txt.gz"
PAIR_BUTTON, START_BUTTON = ("180", "542"), ("180", "602")


def lodewave(*arguments):
    command = [sys.executable, "-m", "lodewave", *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


@pytest.fixture(scope="module")
def recording(data_dir, tmp_path_factory):
    file = tmp_path_factory.mktemp("recording") / "walk.csv"
    lodewave("convert", data_dir / WALK_WITH_A_LEG, file)
    return file


@pytest.fixture(scope="module")
def expected(recording):
    periods = to_plain(list(read_walk(recording).periods(WalkSettings())))
    return json.loads(lodewave("walk", recording, "--json")) | {"periods": periods}


@pytest.fixture
def app(display, tmp_path):
    @contextmanager
    def run(*options):
        command = [sys.executable, "-OO", "-m", "lodewave_app.launch", "--size", "360x640"]
        command += ["--data-dir", tmp_path / "app", *options]
        with subprocess.Popen(command, env=display, stderr=subprocess.PIPE, text=True) as process:
            try:
                yield process
            finally:
                process.kill()
                assert "Traceback" not in (said := process.stderr.read()), said

    return run


@pytest.fixture
def xdotool(display):
    return lambda *words: (
        subprocess.run(["xdotool", *words], env=display, capture_output=True, text=True).stdout
    )


def until(reached, process):
    deadline_s = time.monotonic() + 120
    while not reached():
        assert process.poll() is None and time.monotonic() < deadline_s
        time.sleep(0.05)


def stored(tmp_path, column):
    with closing(sqlite3.connect(tmp_path / "app/outbox.sqlite")) as db:
        return [value for (value,) in db.execute(f"SELECT {column} FROM walk")]


def focus_window(xdotool, process):
    until(lambda: xdotool("search", "--onlyvisible", "--pid", str(process.pid)), process)
    # Kivy takes touches only once its first frames are drawn, and gives no outward sign of that.
    time.sleep(2)
    xdotool("search", "--onlyvisible", "--pid", str(process.pid), "windowfocus")


def assert_the_server_has(expected, server):
    (summary,) = server.get("/sessions")["items"]
    session = server.get(f"/sessions/{summary['id']}/export")
    assert (session["finished"], session["missing_periods"], session["label"]) == (
        True,
        0,
        "Replayed walk.csv",
    )
    assert session["periods"] == expected["periods"]
    assert session["legs"] and session["legs"] == expected["legs"]
    assert (session["steps"], session["track"]) == (expected["steps"], expected["track"])
    assert session["estimate"] == expected["estimate"]


def test_pairing_by_hand_and_replaying_gives_what_the_walk_command_gives(
    app, xdotool, server, recording, expected
):
    def try_to_pair():
        xdotool("key", "Escape", "key", "Escape", "sleep", "0.3")
        xdotool("mousemove", *PAIR_BUTTON, "sleep", "0.1", "click", "1", "sleep", "0.7")
        xdotool("type", f"127.0.0.1:{server.port}\r{server.pairing_code().lower()}\r")
        time.sleep(1)
        return server.get("/devices")

    with app() as process:
        focus_window(xdotool, process)
        until(try_to_pair, process)
    with app("--replay", recording, "--speed", "40", "--exit-when-done") as process:
        assert process.wait(120) == 0 and process.stderr.read() == ""
    assert_the_server_has(expected, server)


def test_the_same_with_the_server_stopped_and_the_app_killed_halfway(
    app, server, recording, expected, tmp_path
):
    options = ["--replay", recording, "--pair", f"{server.url}/pair?code={server.pairing_code()}"]
    with app(*options, "--speed", "12") as process:
        until(lambda: server.get("/sessions")["items"], process)
        server.kill()
        (before,) = stored(tmp_path, "periods")
        until(
            lambda: stored(tmp_path, "periods")[0] >= max(before + 3, len(expected["periods"]) // 2), process
        )
    assert stored(tmp_path, "finished") == [0]

    with app(*options, "--speed", "40", "--exit-when-done") as process:
        until(lambda: stored(tmp_path, "finished") == [1], process)
        server.start()
        assert process.wait(120) == 0
    assert_the_server_has(expected, server)


def test_the_keys_steer_a_simulated_walk(app, xdotool, server, tmp_path):
    def press_start():
        xdotool("mousemove", *START_BUTTON, "sleep", "0.1", "click", "1", "sleep", "1.5")
        return stored(tmp_path, "id")

    with app("--speed", "8", "--pair", server.url, server.pairing_code()) as process:
        focus_window(xdotool, process)
        until(press_start, process)
        with app() as second:
            assert second.wait(60) == 1 and "another window is using it" in second.stderr.read()
        xdotool("keydown", "Up", "keydown", "Right")
        until(lambda: stored(tmp_path, "steps")[0] >= 8, process)
        xdotool("keyup", "Up", "keyup", "Right")
        until(lambda: any(one["steps"] >= 8 for one in server.get("/sessions")["items"]), process)
    (summary,) = server.get("/sessions")["items"]
    track = server.get(f"/sessions/{summary['id']}")["track"]
    assert summary["simulated"] and len({point["heading_deg"] // 90 for point in track}) > 2


def test_every_screen_works_on_a_small_phone(display):
    command = [sys.executable, "-m", "tests.app.tour", "360x640"]
    done = subprocess.run(command, env=display, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0 and "The tour is complete" in done.stdout, done.stderr
