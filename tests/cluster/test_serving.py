"""Several processes on one port, behind the proxy of deploy/, and with TLS of their own."""

import hashlib
import os
import re
import shutil
import signal
import ssl
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import httpx
import pytest
from prometheus_client.parser import text_string_to_metric_families

from lodewave.services.access.attempts import FROM_ONE_ADDRESS
from lodewave_core import ServerError
from tests.support.cluster import Command, free_port, listens
from tests.support.processes import children_of, is_alive, kill
from tests.support.receivers import until
from tests.support.uploads import bodies, new_session

DEPLOY = Path(__file__).parents[2] / "deploy"
SERVING = b"multiprocessing.spawn"


def needs(program):
    if shutil.which(program) is None:
        pytest.skip(f"{program} is not installed")


def client_of(url, token=None, address="127.0.0.1", verify=True):
    """Each request has a connection of its own, from that address."""
    headers = {"Connection": "close"} | ({"Authorization": f"Bearer {token}"} if token else {})
    transport = httpx.HTTPTransport(verify=verify, local_address=address)
    return httpx.Client(
        base_url=f"{url}/api/v1", headers=headers, transport=transport, timeout=60, trust_env=False
    )


def wrong_code(client, claimed):
    return client.post("/pair", json={"code": "WRONG"}, headers={"X-Forwarded-For": claimed}).status_code


def assert_limited_whatever_it_claims(client):
    statuses = [wrong_code(client, f"192.0.2.{one}") for one in range(FROM_ONE_ADDRESS + 1)]
    assert statuses == [401] * FROM_ONE_ADDRESS + [429]


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    options = "--port", 0, "--processes", 2, "--trusted-proxy", "127.0.0.1"
    with Command(tmp_path_factory.mktemp("several"), "serve", "serve", *options) as running:
        yield running
        children = children_of(running.process.pid, SERVING)
        running.process.send_signal(signal.SIGTERM)
        assert running.process.wait() == 0
        assert not any(map(is_alive, children))
        assert "Traceback" not in running.log


@pytest.fixture(scope="module")
def proxy(server, tmp_path_factory):
    """Yields its URL, and what trusts its own authority."""
    needs("caddy")
    folder, port = tmp_path_factory.mktemp("caddy"), free_port()
    alone = "admin off\nlocal_certs\nskip_install_trust\nauto_https disable_redirects\ndefault_bind 127.0.0.1"
    (folder / "Caddyfile").write_text(f"{{\n{alone}\n}}\nimport {DEPLOY}/Caddyfile\n")
    url, root = f"https://127.0.0.1:{port}", folder / ".local/share/caddy/pki/authorities/local/root.crt"
    settings = {
        "HOME": str(folder),
        "LODEWAVE_PUBLIC_URL": url,
        "LODEWAVE_SERVERS": f"127.0.0.1:{server.port}",
    }
    with (folder / "log").open("w") as log:
        process = subprocess.Popen([shutil.which("caddy"), "run"], cwd=folder, env=settings, stderr=log)
    try:
        until(lambda: "certificate obtained" in (folder / "log").read_text() and listens(port))
        yield url, ssl.create_default_context(cafile=root)
    finally:
        process.kill()
        process.wait()


def test_metrics_add_up_over_processes_and_outlive_them(server):
    admin = client_of(server.url, server.admin.token)
    viewer = client_of(server.url, admin.post("/accounts", json={"name": "Prometheus"}).json()["token"])
    assert client_of(server.url).get(f"{server.url}/metrics").status_code == 401
    for number, resting in enumerate(children_of(server.process.pid, SERVING)):
        os.kill(resting, signal.SIGSTOP)
        try:
            admin.put(f"{new_session()}/batches/0", json=bodies()[0]).raise_for_status()
            admin.request("PROPFIND", f"/nowhere/{number}")
        finally:
            os.kill(resting, signal.SIGCONT)
    kill(resting)
    until(lambda: not is_alive(resting) and len(children_of(server.process.pid, SERVING)) == 2)
    text = viewer.get(f"{server.url}/metrics").raise_for_status().text
    values = {
        (one.name.removeprefix("lodewave_"), *(value for _, value in sorted(one.labels.items()))): one.value
        for family in text_string_to_metric_families(text)
        for one in family.samples
    }
    route = "/sessions/{session_id}/batches/{number}"
    assert values["uploads_total",] == values["requests_total", "PUT", route, "200"] == 2
    assert (
        values["request_seconds_count", "PUT", route]
        == values["requests_total", "other", "other", "404"]
        == 2
    )
    assert values["jobs", "queued"] == values["fusion_lag_seconds", "live"] == 0
    assert "nowhere" not in text


def test_behind_the_proxy_cookies_are_secure_and_addresses_cannot_be_forged(server, proxy):
    url, trust = proxy
    request = {"code": re.search(r"welcome#(\S+)", server.log)[1], "password": "a long password"}
    assert "Secure" in client_of(url, verify=trust).post("/password", json=request).headers["Set-Cookie"]
    assert_limited_whatever_it_claims(client_of(url, address="127.0.0.2", verify=trust))
    assert wrong_code(client_of(url, address="127.0.0.3", verify=trust), "127.0.0.2") == 401
    assert wrong_code(client_of(server.url, address="127.0.0.2"), "192.0.2.99") == 429, "around the proxy"


def test_the_proxy_passes_streams_and_large_uploads(server, proxy):
    admin = client_of(proxy[0], server.admin.token, verify=proxy[1])
    with admin.stream("GET", "/events") as stream:
        assert "event: ready" in stream.iter_lines()
    content = os.urandom(2**20) * 64
    stored = admin.post("/files?name=large.bin", content=content).raise_for_status().json()
    assert stored["sha256"] == hashlib.sha256(content).hexdigest()
    admin.delete(f"/files/{stored['id']}")


def test_tls_without_a_proxy(tmp_path, monkeypatch):
    needs("openssl")
    make = "openssl req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=Lodewave"
    names = ["-addext", "subjectAltName=IP:127.0.0.1"]
    subprocess.run(make.split() + names, cwd=tmp_path, check=True, capture_output=True)
    options = "--tls-cert", tmp_path / "cert.pem", "--tls-key", tmp_path / "key.pem", "--processes", 2
    with Command(tmp_path, "serve", "serve", "--port", 0, *options) as server:
        with pytest.raises(ServerError, match="CERTIFICATE_VERIFY_FAILED"):
            replace(server.admin, timeout_s=120).request("GET", "/devices")
        monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "cert.pem"))
        assert server.get("/devices") == []
        assert_limited_whatever_it_claims(client_of(server.url, verify=ssl.create_default_context()))
        assert "--trusted-proxy" in server.log
        children = children_of(server.process.pid, SERVING)
        server.kill()
        until(lambda: not any(map(is_alive, children)))


def test_systemd_accepts_the_units(tmp_path):
    needs("systemd-analyze")
    for unit in DEPLOY.glob("*.service"):
        (tmp_path / unit.name).write_text(
            unit.read_text().replace("/opt/lodewave/bin/lodewave", sys.executable)
        )
    units = sorted(tmp_path.glob("*.service"))
    said = subprocess.run(["systemd-analyze", "verify", *units], capture_output=True, text=True, check=True)
    assert len(units) == 3
    assert "lodewave" not in said.stderr
