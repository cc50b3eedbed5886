"""A real `lodewave serve` in its own process."""

import json
import re
import subprocess
import sys

from lodewave_core import Client


class Server:
    """It comes back on the same port when started again after `kill`."""

    def __init__(self, data_dir, *options, command=(sys.executable, "-m", "lodewave")):
        self.data_dir, self.port, self._command, self._options = data_dir, 0, command, options

    def start(self):
        place = ["--port", str(self.port), "--data-dir", str(self.data_dir)]
        self.process = subprocess.Popen(
            [*self._command, "serve", *place, *self._options], stdout=subprocess.PIPE, text=True, cwd="/"
        )
        self.banner = ""
        for line in self.process.stdout:
            self.banner += line
            if "Ctrl+C" in line:
                self.url, self.port = re.search(r"(http://127.0.0.1:(\d+))", self.banner).groups()
                return self
        raise RuntimeError(f"the server did not start: {self.banner}")

    def kill(self):
        self.process.kill()
        self.process.communicate()

    __enter__ = start

    def __exit__(self, *_):
        if self.process.poll() is None:
            self.kill()

    @property
    def admin(self):
        return Client(self.url, (self.data_dir / "admin-token").read_text().strip())

    def get(self, path):
        return json.loads(self.admin.request("GET", path))

    def pairing_code(self):
        return json.loads(self.admin.request("POST", "/pairing-codes"))["code"]
