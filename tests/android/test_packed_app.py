"""The bytecode that would go into the APK runs in a window, with nothing but the phone's requirements."""

import json
import os
import subprocess
import sys
from importlib import metadata
from pathlib import Path
from urllib.parse import urlencode

import pytest

from tests.android.needs import need_commands, need_packages

# What the spec names, and what python-for-android's Kivy recipe adds that Kivy or the app imports.
PHONE_DISTRIBUTIONS = ("kivy", "plyer", "pyjnius", "certifi", "filetype")


@pytest.fixture(scope="module")
def display():
    need_commands("Xvfb")
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "412x915x24", "-nolisten", "tcp"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as xvfb:
        yield f":{xvfb.stdout.readline().strip()}"
        xvfb.terminate()


@pytest.fixture
def run_packed(unpacked_app, display, tmp_path):
    need_packages("kivy", "plyer", "jnius")
    requirements = tmp_path / "site-packages"
    requirements.mkdir()
    for distribution in map(metadata.distribution, PHONE_DISTRIBUTIONS):
        for name in {file.parts[0] for file in distribution.files} - {"..", "__pycache__"}:
            (requirements / name).symlink_to(distribution.locate_file(name))
    environment = {name: os.environ[name] for name in ("PATH", "JAVA_HOME") if name in os.environ}
    environment.update(DISPLAY=display, HOME=str(tmp_path), KIVY_NO_ARGS="1")
    environment["PYTHONPATH"] = f"{unpacked_app}{os.pathsep}{requirements}"

    def run(**job):
        command = [sys.executable, "-OO", "-S", Path(__file__).with_name("run_packed.py"), json.dumps(job)]
        ran = subprocess.run(
            command, cwd=unpacked_app, env=environment, capture_output=True, text=True, timeout=120
        )
        assert ran.returncode == 0, ran.stderr
        seen = json.loads(ran.stdout.splitlines()[-1])
        assert (seen["optimize"], seen["importable"], seen["window_open"]) == (2, [], True)
        return seen

    return run


def test_it_runs_as_a_simulation(run_packed):
    assert run_packed(arguments=["--simulate", "--speed", "20"])["heard_signal"]


def test_it_walks_on_the_fake_phone_and_uploads(run_packed, phone_setup, unpacked_app, server):
    link = "lodewave://pair?" + urlencode({"server": server.url, "code": server.pairing_code()})
    seen = run_packed(phone=phone_setup, link=link)
    assert seen["logged"] == [] and seen["buzzed"] and seen["bound"]
    assert (seen["pauses"], seen["sensors_while_paused"], seen["sensors_after_resume"]) == (True, 0, 3)
    packed = {*unpacked_app.glob("lodewave_*/**/*.pyc")} - {*unpacked_app.glob("*/__init__.pyc")}
    assert set(map(Path, seen["modules"])) == packed

    (walk,) = server.get("/sessions")["items"]
    assert walk["device_name"] == "Pixel 7" and walk["finished"] and not walk["simulated"]
    assert abs(walk["steps"] - seen["steps"]) <= 1
    assert len(server.get(f"/sessions/{walk['id']}")["legs"]) == 1
