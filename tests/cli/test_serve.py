import signal

import pytest

from lodewave_core import Client
from tests.support.server import Server


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_it_listens_on_loopback_keeps_its_token_quiet_and_stops_cleanly(server, stop):
    assert "--host 0.0.0.0" in server.banner
    assert server.admin.token not in server.banner
    assert server.get("/devices") == []
    server.process.send_signal(stop)
    server.process.communicate()
    assert server.process.returncode == 0


def test_a_port_in_use_is_named(lodewave, server):
    assert "in use" in lodewave("serve", "--port", server.port, succeeds=False).stderr


def test_pairing_and_revoking_from_the_command_line(lodewave, tmp_path):
    with Server(tmp_path / "server", "--public-url", "https://lab.example") as server:
        shown = lodewave("admin", "pair", "--name", "Front desk", "--url", server.url).stdout
        assert "Address  https://lab.example" in shown
        device_id = Client(server.url).pair(shown.split("Code")[1].split()[0], "Pixel").device_id
        lodewave("admin", "revoke", device_id, "--url", server.url)
        row = lodewave("admin", "devices", "--url", server.url).stdout.splitlines()[1]
        assert row.split() == [device_id, "revoked", "never", "Front", "desk"]
