"""The installed product works away from the checkout. Its dependencies are borrowed from this environment."""

import subprocess
import sys
import urllib.request
from pathlib import Path

import pytest

from tests.support.server import Server

ROOT = Path(__file__).parents[1]


@pytest.mark.parametrize("source", [str(ROOT), f"git+{ROOT.as_uri()}"], ids=["wheel", "git"])
def test_an_install_migrates_and_serves_the_demo(source, tmp_path, monkeypatch):
    if source.startswith("git+") and not (ROOT / ".git").exists():
        pytest.skip("this is not a git checkout")
    site = tmp_path / "site"
    offline = ["--no-deps", "--no-index", "--no-build-isolation", "--no-cache-dir"]
    subprocess.run(
        [sys.executable, "-m", "pip", "install", "-q", *offline, "--target", site, source], check=True
    )
    assert {path.name for path in site.iterdir() if path.suffix != ".dist-info"} == {
        *("bin", "lodewave", "lodewave_app", "lodewave_core")
    }

    monkeypatch.setenv("PYTHONPATH", str(site))
    where = subprocess.check_output(
        [sys.executable, "-c", "import lodewave; print(lodewave.__file__)"], cwd="/"
    )
    assert where.decode().startswith(str(site))
    with Server(tmp_path / "data", "--demo", command=[site / "bin" / "lodewave"]) as server:
        assert sum(walk["finished"] for walk in server.get("/sessions")["items"]) == 3
        browser = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        assert b"Simulated walks" in browser.open(server.url).read()
        assert b"--accent" in browser.open(f"{server.url}/static/css/base.css").read()
        assert b"Leaflet" in browser.open(f"{server.url}/libraries/leaflet.js").read()
