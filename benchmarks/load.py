"""Many phones and targets on a real server, over loopback: `python -m benchmarks.load [--minutes M]`.

Requests are sent on schedule whether or not earlier ones were answered, and timed from when they were due.
The senders share the machine with the server. Linux only.
"""

import argparse
import asyncio
import json
import random
import tempfile
import threading
import time
import urllib.request
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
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
from lodewave_core import Client, WalkInfo, to_plain
from tests.support.postgres import postgres_server
from tests.support.server import Server

_PERIOD_S, _REPORT_S = 3.0, 0.5
_PHONES, _TARGETS = 300, 30
_LIMIT_MS = 250
_WALKS, _WARM_PERIODS = 16, 70


@dataclass
class Run:
    took_ms: list[float] = field(default_factory=list)
    failed: int = 0
    lost: int = 0
    memory_mb: list[float] = field(default_factory=list)

    def percentile_ms(self, share: float) -> float:
        return float(np.percentile(self.took_ms, share))


async def _request(server: Server, method: str, path: str, token: str, body: bytes) -> bytes | None:
    """On a connection of its own, as the app does. None unless it succeeds."""
    head = (
        f"{method} /api/v1{path} HTTP/1.1\r\nHost: server\r\nConnection: close\r\n"
        f"Authorization: Bearer {token}\r\n"
        f"Content-Type: application/json\r\nContent-Length: {len(body)}\r\n\r\n"
    )
    with suppress(OSError):
        reader, writer = await asyncio.open_connection("127.0.0.1", server.port)
        writer.write(head.encode() + body)
        reply = await reader.read()
        writer.close()
        if reply.startswith(b"HTTP/1.1 20"):
            return reply.partition(b"\r\n\r\n")[2]
    return None


def _post(server: Server, path: str, body: object) -> Any:
    return json.loads(server.admin.request("POST", path, body))


def _memory_mb(pid: int) -> float:
    """Resident, of a process and all that it has started."""
    with suppress(OSError):
        children = [
            int(one)
            for task in Path(f"/proc/{pid}/task").iterdir()
            for one in (task / "children").read_text().split()
        ]
        return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * 4096 / 1e6 + sum(
            map(_memory_mb, children)
        )
    return 0.0


async def _phones(server: Server, phones: int, duration_s: float) -> Run:
    """Each is minutes into the costliest kind of walk, with a new place and reading in every period."""
    uploads, run = int(duration_s / _PERIOD_S), Run()
    walks = [
        [json.dumps(to_plain(one)) for one in islice(endless_walk(seed), _WARM_PERIODS + uploads)]
        for seed in range(_WALKS)
    ]
    info = json.dumps(to_plain(WalkInfo(time.time() - _WARM_PERIODS * _PERIOD_S, simulated=True)))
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
    async with asyncio.TaskGroup() as sending:
        for due_s, turn, number, session_id in schedule:
            await asyncio.sleep(due_s - time.monotonic())
            sending.create_task(
                upload(session_id, turn + 1, [walks[number % _WALKS][_WARM_PERIODS + turn]], due_s)
            )
            if due_s - began_s > 10 * len(run.memory_mb):
                run.memory_mb.append(_memory_mb(server.process.pid))
    stored = {walk["id"]: walk["stored_periods"] for walk in server.get("/sessions/export")}
    run.lost = sum(_WARM_PERIODS + uploads - stored.get(session_id, 0) for session_id in tokens)
    return run


async def _targets(server: Server, duration_s: float) -> list[float]:
    """How long after it was measured each bearing's time, or a later one, reached a client of /events."""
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
    return [
        next((arrived_s for arrived_s, for_s in seen if for_s >= t_s - 1e-3), np.inf) - t_s
        for seen in arrivals.values()
        for t_s in times_s[times_s < began_s + duration_s]
    ]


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
    with tempfile.TemporaryDirectory() as folder:
        if database == "SQLite":
            with Server(Path(folder)) as server:
                yield server
        else:
            with (
                postgres_server() as url_of,
                Server(Path(folder), "--database-url", url_of("postgres")) as server,
            ):
                yield server


def _row(database: str, phones: int, duration_s: float) -> tuple[Run, list[str]]:
    with _server(database) as server:
        run = asyncio.run(_phones(server, phones, duration_s))
    times_ms = [f"{run.percentile_ms(share):.0f}" for share in (50, 95, 99)]
    memory = (
        f"{run.memory_mb[len(run.memory_mb) // 4]:.0f}, {run.memory_mb[-1]:.0f}, {max(run.memory_mb):.0f}"
    )
    return run, [
        database,
        str(phones),
        f"{duration_s:.0f}",
        *times_ms,
        str(run.failed),
        str(run.lost),
        memory,
    ]


def main(
    minutes: float = 5.0, parts: tuple[str, ...] = ("steady", "targets", "SQLite", "PostgreSQL")
) -> None:
    columns = [
        "database",
        "phones",
        "s",
        "p50 ms",
        "p95 ms",
        "p99 ms",
        "failed",
        "lost",
        "MB: early, end, most",
    ]
    if "steady" in parts:
        print_table(
            "Phones uploading every 3 s (simulated)", columns, [_row("SQLite", _PHONES, 60 * minutes)[1]]
        )
    if "targets" in parts:
        with _server("SQLite") as server:
            lags_s = asyncio.run(_targets(server, 12 * minutes))
        row = [f"{np.percentile(lags_s, share, method='higher'):.2f}" for share in (50, 95, 100)]
        title = f"{_TARGETS} targets, three bearings each at 2 Hz: seconds behind real time (simulated)"
        print_table(title, ["p50", "p95", "most"], [row])
    for database in [one for one in ("SQLite", "PostgreSQL") if one in parts]:
        rows = []
        for phones in count(_PHONES if database == "SQLite" else _PHONES - 75, 75):
            run, row = _row(database, phones, 21)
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
