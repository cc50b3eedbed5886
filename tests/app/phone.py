"""A stand-in phone whose clock, sensors and circumstances a test sets."""

from contextlib import contextmanager

from lodewave_app.controller import Controller
from lodewave_app.desktop import DesktopHost
from lodewave_app.sensors.simulated import SimulatedSource
from lodewave_app.sensors.source import Conditions
from lodewave_app.typed import Offer
from lodewave_core import MotionSample, WifiSample
from lodewave_core.angles import turn_deg

UNIX_S = 1_790_000_000


class Clock:
    now_s = 0.0

    def __call__(self):
        return self.now_s


class Sensors:
    """The simulated walker, passing for a real phone. `alter` may change a sample, or drop it."""

    exhausted = False

    def __init__(self, clock):
        self.simulated = SimulatedSource(clock=clock)
        self.circumstances, self.running, self.uptime_s = Conditions(), False, 5000.0
        self.alter = lambda sample: sample

    def start(self):
        self.running = True
        self.simulated.start()

    def stop(self):
        self.running = False
        self.simulated.stop()

    def drain(self):
        samples = (one._replace(t_s=one.t_s + self.uptime_s) for one in self.simulated.drain())
        return list(filter(None, map(self.alter, samples)))

    def conditions(self):
        return self.circumstances


class Host(DesktopHost):
    model = "Test phone"

    def __init__(self, source):
        super().__init__(source)
        self.calls = []

    def buzz(self):
        self.calls.append("buzz")

    def leave(self):
        self.calls.append("leave")

    def ask_for_location(self, answered):
        self.calls.append("ask")

    def open_settings(self, page):
        self.calls.append(page)

    def watch_links(self, opened):
        self.open_link = opened

    def share(self, file):
        self.calls.append("share")
        return f"A copy of {file.name} is in Downloads."


def roamed(sample):
    return sample._replace(bssid="02:00:00:00:51:02") if isinstance(sample, WifiSample) else sample


def upright(sample):
    return sample._replace(y=sample.z, z=-sample.y) if isinstance(sample, MotionSample) else sample


def without(*sensors):
    return lambda sample: None if getattr(sample, "sensor", "wifi") in sensors else sample


class Phone:
    """Batches are sent between ticks and not from a thread, so that every run is the same."""

    def __init__(self, folder, source=Sensors):
        self.folder, self.clock = folder, Clock()
        self.sensors = source(clock=self.clock)
        self.host = Host(self.sensors)
        self.launch()

    def launch(self):
        self.app = Controller(self.host, self.folder, self.clock, lambda: UNIX_S + self.clock())
        self.app.open()

    def kill(self):
        self.sensors.stop()
        self.app.database.close()

    def pair(self, server):
        return self.app.servers.pair(Offer(server.url, server.pairing_code()), self.host)

    @property
    def walker(self):
        return getattr(self.sensors, "simulated", self.sensors).walker

    @property
    def prompt(self):
        return self.app.guide.prompt

    @property
    def notices(self):
        return [notice.title for notice in self.app.notices.showing]

    def send(self):
        while not self.app.sender.send_next():
            pass

    def wait(self, seconds):
        for _ in range(round(seconds * 10)):
            self.clock.now_s += 0.1
            self.app.tick()
            self.send()

    def until(self, reached, limit_s=60):
        for _ in range(limit_s * 10):
            if reached():
                return
            self.wait(0.1)
        raise AssertionError("it never happened")

    def face(self, heading_deg):
        self.walker.target_heading_deg = heading_deg
        self.until(lambda: abs(turn_deg(self.walker.heading_deg, heading_deg)) < 0.5)
        self.wait(0.3)

    def walk(self, steps):
        goal = self.walker.steps + steps
        self.walker.walking = True
        self.until(lambda: self.walker.steps >= goal - 1)
        self.wait(0.1)
        self.walker.walking = False
        self.wait(0.6)

    def walk_a_leg(self, heading_deg=0.0, steps=8):
        self.wait(7)
        self.face(heading_deg)
        self.walk(steps)
        self.wait(10)

    def obey(self):
        """Carry out one instruction to walk, and stand until the next instruction."""
        self.until(lambda: self.prompt.kind != "stand")
        if self.prompt.kind == "walk":
            self.face(self.prompt.heading_deg)
            self.walker.walking = True
            self.until(lambda: self.prompt.kind != "walk")
            self.walker.walking = False
            self.until(lambda: self.prompt.kind != "stand")

    def search(self):
        for _ in range(20):
            self.obey()
            if self.prompt.kind in ("found", "near"):
                return
        raise AssertionError("the access point was never found")

    @contextmanager
    def disk_full(self):
        """SQLite's own limit on a file's size raises just what a full disk does."""
        with self.app.database.transaction() as db:
            db.execute("PRAGMA max_page_count = 1")
        yield
        with self.app.database.transaction() as db:
            db.execute("PRAGMA max_page_count = 1000000")
