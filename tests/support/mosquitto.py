"""A real Mosquitto on loopback, which asks for a password, and a client that listens to everything."""

import getpass
import shutil
import socket
import subprocess
import time
from contextlib import contextmanager, suppress
from urllib.parse import quote

import pytest
from paho.mqtt.client import Client
from paho.mqtt.enums import CallbackAPIVersion

USER, PASSWORD = "lodewave", "s3cret/@#word"


def eventually(check, within_s=30):
    deadline_s = time.monotonic() + within_s
    while not (found := check()):
        assert time.monotonic() < deadline_s, "it never happened"
        time.sleep(0.03)
    return found


class Mosquitto:
    """Started again after `stop`, it has the same port and has forgotten everything."""

    def __init__(self, folder):
        self._program = shutil.which("mosquitto") or shutil.which(
            "mosquitto", path="/usr/sbin:/usr/local/sbin"
        )
        if self._program is None or shutil.which("mosquitto_passwd") is None:
            pytest.skip("Mosquitto is not installed")
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.port = free.getsockname()[1]
        self.url = f"mqtt://{USER}:{quote(PASSWORD, safe='')}@127.0.0.1:{self.port}"
        self._settings, passwords = folder / "mosquitto.conf", folder / "passwords"
        subprocess.run(["mosquitto_passwd", "-b", "-c", passwords, USER, PASSWORD], check=True)
        self._settings.write_text(
            f"listener {self.port} 127.0.0.1\npassword_file {passwords}\n"
            f"user {getpass.getuser()}\nlog_dest none\n"
        )

    def start(self):
        self._process = subprocess.Popen([self._program, "-c", self._settings])
        eventually(self._listens)
        return self

    def stop(self, *_):
        self._process.kill()
        self._process.wait()

    __enter__, __exit__ = start, stop

    @contextmanager
    def listening(self):
        """Yields a client whose `latest` holds each topic's last payload, and `heard` every message."""
        client = Client(CallbackAPIVersion.VERSION2)
        client.latest, client.heard = {}, []

        def note(_client, _data, message):
            client.heard.append((message.topic, message.payload.decode()))
            client.latest[message.topic] = message.payload.decode()

        client.on_message, client.on_connect = note, lambda *_: client.subscribe("#")
        client.username_pw_set(USER, PASSWORD)
        client.connect("127.0.0.1", self.port)
        client.loop_start()
        try:
            yield client
        finally:
            client.disconnect()
            client.loop_stop()

    def _listens(self):
        assert self._process.poll() is None, "Mosquitto did not start"
        with suppress(OSError), socket.create_connection(("127.0.0.1", self.port)):
            return True
