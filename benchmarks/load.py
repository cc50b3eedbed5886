"""Many phones and targets on a real server, over loopback: `python -m benchmarks.load [--minutes M]`.

Requests are sent on schedule whether or not earlier ones were answered, and timed from when they were due.
The senders share the machine with the server. "Stolen" is the share of a virtual machine's time that its
host gave to others. Linux only.
"""

import argparse
import asyncio
import json
import os
import random
import socket
import tempfile
import threading
import time
import urllib.request
import uuid
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from datetime import datetime
from itertools import count, islice
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.report import print_table
from benchmarks.updates import endless_walk
from lodewave.inputs.site import ReceiverSettings
from lodewave.services.sites.loading import SITE_SETTINGS
from lodewave.simulation import office
from lodewave.simulation.rooms import Journey
from lodewave_core import Client, WalkInfo, WalkSettings, to_plain
from tests.support.postgres import postgres_server
from tests.support.processes import children_of
from tests.support.server import Server

_PERIOD_S, _REPORT_S = 3.0, 0.5
_PHONES, _TARGETS = 300, 30
_LIMIT_MS = 250
_WALKS, _WARM_PERIODS = 16, 70
_STARTING_S, _STRAGGLERS_S = 3.0, 10.0
_DEFAULT, _PAPER = WalkSettings(), WalkSettings(method="paper")


@dataclass
class Run:
    took_ms: list[float] = field(default_factory=list)
    failed: int = 0
    lost: int = 0
    memory_mb: list[float] = field(default_factory=list)
    cost_ms: float = 0.0
    stolen: str = ""

    def percentile_ms(self, share: float) -> float:
        return float(np.percentile(self.took_ms, share))


async def _request(server: Server, method: str, path: str, token: str, body: bytes) -> bytes | None:
    """On a connection of its own, as the app does. None unless it succeeds."""
    head = (
        f"{method} /api/v1{path} HTTP/1.1\r\nHost: server\r\nConnection: close\r\n"
        f"Authorization: Bearer {token}\r\n"
        f"Content-Type: application/json\r\nContent-Length: {len(body)}\r\n\r\n"
    )
    # A bare socket, since asyncio's streams would take more of the server's cores.
    loop, reply = asyncio.get_running_loop(), b""
    with suppress(OSError), socket.socket() as connection:
        connection.setblocking(False)
        await loop.sock_connect(connection, ("127.0.0.1", server.port))
        await loop.sock_sendall(connection, head.encode() + body)
        while more := await loop.sock_recv(connection, 2**16):
            reply += more
        if reply.startswith(b"HTTP/1.1 20"):
            return reply.partition(b"\r\n\r\n")[2]
    return None


def _post(server: Server, path: str, body: object) -> Any:
    return json.loads(server.admin.request("POST", path, body))


def _family(pid: int) -> list[int]:
    """A process and all that it has started."""
    return [pid, *(one for child in children_of(pid) for one in _family(child))]


def _usage(server: Server) -> tuple[float, float]:
    """The processor seconds and the resident megabytes of all its processes."""
    ticks = pages = 0
    for pid in _family(server.process.pid):
        with suppress(OSError):
            stat = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
            ticks, pages = ticks + int(stat[11]) + int(stat[12]), pages + int(stat[21])
    return ticks / os.sysconf("SC_CLK_TCK"), pages * os.sysconf("SC_PAGESIZE") / 1e6


def _stolen_from_now() -> Callable[[], str]:
    def ticks() -> np.ndarray:
        return np.array(Path("/proc/stat").read_text().split()[1:9], float)

    before = ticks()
    return lambda: f"{(spent := ticks() - before)[7] / spent.sum():.0%}"


async def _phones(server: Server, phones: int, duration_s: float, settings: WalkSettings = _DEFAULT) -> Run:
    """Each is minutes into the costliest kind of walk, with a new place and reading in every period."""
    uploads, run = int(duration_s / _PERIOD_S), Run()
    walks = [
        [json.dumps(to_plain(one)) for one in islice(endless_walk(seed), _WARM_PERIODS + uploads)]
        for seed in range(_WALKS)
    ]
    info = json.dumps(
        to_plain(WalkInfo(time.time() - _WARM_PERIODS * _PERIOD_S, simulated=True, settings=settings))
    )
    tokens = {
        str(uuid.uuid4()): Client(server.url).pair(server.pairing_code(), "Load").token for _ in range(phones)
    }

    async def upload(session_id: str, number: int, periods: list[str], due_s: float | None) -> None:
        body = f'{{"walk": {info}, "periods": [{",".join(periods)}]}}'.encode()
        reply = await _request(
            server, "PUT", f"/sessions/{session_id}/batches/{number}", tokens[session_id], body
        )
        run.failed += reply is None or b'"bearing_deg"' not in reply
        run.took_ms += [] if due_s is None else [1000 * (time.monotonic() - due_s)]

    for number, session_id in enumerate(tokens):
        await upload(session_id, 0, walks[number % _WALKS][:_WARM_PERIODS], None)
    chance, began_s = random.Random(0), time.monotonic()
    phases_s = [chance.uniform(0, _PERIOD_S) for _ in tokens]
    schedule = sorted(
        (began_s + phase_s + turn * _PERIOD_S, turn, number, session_id)
        for number, (session_id, phase_s) in enumerate(zip(tokens, phases_s, strict=True))
        for turn in range(uploads)
    )
    stolen, (used_s, _) = _stolen_from_now(), _usage(server)
    async with asyncio.TaskGroup() as sending:
        for due_s, turn, number, session_id in schedule:
            await asyncio.sleep(due_s - time.monotonic())
            sending.create_task(
                upload(session_id, turn + 1, [walks[number % _WALKS][_WARM_PERIODS + turn]], due_s)
            )
            if due_s - began_s > 10 * len(run.memory_mb):
                run.memory_mb.append(_usage(server)[1])
    run.cost_ms, run.stolen = 1000 * (_usage(server)[0] - used_s) / len(schedule), stolen()
    stored = {walk["id"]: walk["stored_periods"] for walk in server.get("/sessions/export")}
    run.lost = sum(_WARM_PERIODS + uploads - stored.get(session_id, 0) for session_id in tokens)
    return run


async def _targets(server: Server, duration_s: float) -> np.ndarray:
    """How long after it was measured each [target, bearing]'s time, or a later one, reached /events."""
    settings = SITE_SETTINGS.dump_python(office.office_settings(), mode="json")
    site_id = _post(server, "/sites", settings)["id"]
    arrays: dict[str, ReceiverSettings] = {
        _post(server, f"/sites/{site_id}/receivers", to_plain(one))["token"]: one for one in office.ARRAYS[:3]
    }
    tags = {
        _post(server, "/devices", {"name": f"tag {n}", "senders": [f"tag-{n}"]})["id"]: n
        for n in range(_TARGETS)
    }
    route_m = office.ROUNDS_M["Simulated phone A"]
    journey, chance = Journey.along(route_m + route_m[:1], 1.0), random.Random(0)
    arrivals: dict[str, list[tuple[float, float]]] = {device_id: [] for device_id in tags}
    threading.Thread(target=_listen, args=(server, arrivals), daemon=True).start()
    began_s = time.time() + 3
    times_s = began_s + np.arange(0, duration_s + 3, _REPORT_S)
    async with asyncio.TaskGroup() as sending:
        for t_s in times_s:
            places_m = journey.at((t_s - began_s + 1.7 * np.arange(_TARGETS)) % journey.t_s[-1]).tolist()
            for turn, (token, array) in enumerate(arrays.items()):
                await asyncio.sleep((measured_s := t_s + turn * _REPORT_S / 3) - time.time())
                heard = [
                    {
                        "sender": f"tag-{n}",
                        "t_s": measured_s,
                        "bearing_deg": office.heard_bearing_deg(array, place_m, chance),
                    }
                    for n, place_m in enumerate(places_m)
                ]
                body = json.dumps({"measurements": heard}).encode()
                sending.create_task(_request(server, "PUT", f"/receiver/reports/{uuid.uuid4()}", token, body))
    await asyncio.sleep(_STRAGGLERS_S)
    sent_s = (times_s[:, None] + np.arange(3) * _REPORT_S / 3).ravel()
    return np.array([_lags_s(seen, sent_s[sent_s < began_s + duration_s]) for seen in arrivals.values()])


def _lags_s(seen: list[tuple[float, float]], measured_s: np.ndarray) -> np.ndarray:
    arrived_s, for_s = np.array([*seen, (np.inf, np.inf)]).T
    first = np.maximum.accumulate(for_s).searchsorted(measured_s - 1e-3)
    return np.asarray(arrived_s[first] - measured_s)


def _listen(server: Server, arrivals: dict[str, list[tuple[float, float]]]) -> None:
    asked = urllib.request.Request(f"{server.url}/api/v1/events?kind=position")
    asked.add_header("Authorization", f"Bearer {server.admin.token}")
    with (
        suppress(Exception),
        urllib.request.build_opener(urllib.request.ProxyHandler({})).open(asked) as stream,
    ):
        for line in stream:
            if line.startswith(b"data:") and "device_id" in (event := json.loads(line[5:])):
                arrivals[event["device_id"]].append(
                    (time.time(), datetime.fromisoformat(event["time"]).timestamp())
                )


@contextmanager
def _server(database: str) -> Iterator[Server]:
    with tempfile.TemporaryDirectory() as folder, ExitStack() as running:
        options = []
        if database != "SQLite":
            options = ["--database-url", running.enter_context(postgres_server())("postgres")]
        with Server(Path(folder), *options) as server:
            yield server
            # Killed outright, it would leave Python's warning about semaphores among the tables.
            server.process.terminate()
            server.process.communicate()


def _row(
    database: str, phones: int, duration_s: float, settings: WalkSettings = _DEFAULT
) -> tuple[Run, list[str]]:
    with _server(database) as server:
        run = asyncio.run(_phones(server, phones, duration_s, settings))
    times_ms = [f"{run.percentile_ms(share):.0f}" for share in (50, 95, 99)]
    memory = (
        f"{run.memory_mb[len(run.memory_mb) // 4]:.0f}, {run.memory_mb[-1]:.0f}, {max(run.memory_mb):.0f}"
    )
    return run, [
        database,
        settings.method,
        str(phones),
        f"{duration_s:.0f}",
        *times_ms,
        str(run.failed),
        str(run.lost),
        memory,
        f"{run.cost_ms:.1f}",
        run.stolen,
    ]


def main(
    minutes: float = 5.0, parts: tuple[str, ...] = ("steady", "targets", "SQLite", "PostgreSQL")
) -> None:
    columns = [
        "database",
        "method",
        "phones",
        "s",
        "p50 ms",
        "p95 ms",
        "p99 ms",
        "failed",
        "lost",
        "MB: early, end, most",
        "ms of processor each",
        "stolen",
    ]
    if "steady" in parts:
        # The paper's estimate costs next to nothing, so its row shows what all the rest costs.
        runs = _row("SQLite", _PHONES, 60 * minutes), _row("SQLite", _PHONES, 30, _PAPER)
        print_table("Phones uploading every 3 s (simulated)", columns, [row for _, row in runs])
    if "targets" in parts:
        with _server("SQLite") as server:
            # A minute longer, since smoothing begins after nearly five.
            stolen, duration_s = _stolen_from_now(), 72 * minutes
            lags_s = asyncio.run(_targets(server, duration_s))
            usage = [f"{_usage(server)[1]:.0f}", stolen()]
        row = [f"{np.percentile(lags_s, share, method='higher'):.2f}" for share in (50, 95, 99)]
        # The site is new, so fusion's process has yet to start, and then meets all the targets at once.
        row += [f"{part.max():.2f}" for part in np.hsplit(lags_s, [round(3 * _STARTING_S / _REPORT_S)])]
        heads = ["s", "p50", "p95", "p99", f"most, first {_STARTING_S:g} s", "most after", "MB", "stolen"]
        title = f"{_TARGETS} targets, three bearings each at 2 Hz: seconds behind real time (simulated)"
        print_table(title, heads, [[f"{duration_s:.0f}", *row, *usage]])
    for database in [one for one in ("SQLite", "PostgreSQL") if one in parts]:
        rows = []
        for phones in count(150, 75):
            run, row = _row(database, phones, 30)
            rows.append(row)
            if run.percentile_ms(95) > _LIMIT_MS:
                break
        print_table(f"More phones, until p95 passes {_LIMIT_MS} ms (simulated)", columns, rows)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=float, default=5.0)
    parser.add_argument("parts", nargs="*", default=["steady", "targets", "SQLite", "PostgreSQL"])
    given = parser.parse_args()
    main(given.minutes, tuple(given.parts))
