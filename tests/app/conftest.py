import importlib.util
import os
import shutil
import subprocess

import pytest

from tests.app.phone import Phone
from tests.support.server import Server


@pytest.fixture
def phone(tmp_path):
    return Phone(tmp_path / "phone")


@pytest.fixture(scope="session")
def shared_server(tmp_path_factory):
    """For tests that do not stop it. Each pairs as a device of its own."""
    with Server(tmp_path_factory.mktemp("server")) as running:
        yield running


@pytest.fixture(scope="session")
def display():
    """An environment whose display is a new Xvfb."""
    if importlib.util.find_spec("kivy") is None:
        pytest.skip("Kivy is not installed; install the app extra")
    for command in ("Xvfb", "xdotool"):
        if not shutil.which(command):
            pytest.skip(f"{command} is not installed; see docs/app.md")
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "360x640x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as xvfb:
        try:
            number = xvfb.stdout.readline().strip()
            if not number:
                pytest.skip("Xvfb could not start")
            yield os.environ | {"DISPLAY": f":{number}", "SDL_VIDEODRIVER": "x11"}
        finally:
            xvfb.terminate()
