"""One process of a running server."""

import contextlib
import gc
import signal
import socket
import ssl
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import uvicorn
from sqlalchemy import URL

from lodewave.api.app import create_app
from lodewave.api.events import end_streams_when
from lodewave.api.proxies import BehindProxies
from lodewave.api.waking import WakeWorkers
from lodewave.services.cluster.broker import Redis
from lodewave.services.jobs.pool import PoolSettings
from lodewave.services.mqtt import parse_broker, publishing
from lodewave.services.retention import expiring
from lodewave.store.database import Database
from lodewave_core.errors import InputError


@dataclass(frozen=True)
class Tls:
    certificate: Path
    key: Path | None

    def __post_init__(self) -> None:
        try:
            ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER).load_cert_chain(self.certificate, self.key, password="")
        except OSError as error:
            raise InputError(
                f"--tls-cert and --tls-key need a PEM certificate and its unencrypted key: {error.strerror}"
            ) from error


@dataclass(frozen=True)
class Serving:
    """It pickles, to reach other processes. `app_options` are for `create_app`."""

    database_url: URL
    pool: PoolSettings
    app_options: Mapping[str, Any] = field(repr=False)
    mqtt_url: str | None = field(repr=False)
    broker: Redis | None
    proxies: tuple[str, ...]
    tls: Tls | None
    keep_days: float | None = None

    def answer(self, listener: socket.socket, is_first: bool) -> None:
        with contextlib.closing(Database(self.database_url)) as database:
            self.answer_with(database, listener, is_first)

    def answer_with(self, database: Database, listener: socket.socket, is_first: bool = True) -> None:
        """Until told to stop. Jobs and fusion belong to the first process, or to a broker's workers."""
        works = is_first and self.broker is None
        app = create_app(
            database, pool=self.pool if works else PoolSettings(0), fuse=works, **self.app_options
        )
        if is_first:
            app.state.duties.append(lambda server: expiring(server.database, server.files, self.keep_days))
        if self.mqtt_url and is_first:
            mqtt = parse_broker(self.mqtt_url)
            app.state.duties.append(lambda server: publishing(server.database, mqtt))
        config = uvicorn.Config(
            BehindProxies(app, self.proxies),
            proxy_headers=False,
            http="h11",  # With httptools, if it were installed, headers could be of any size.
            log_level="warning",
            # An access log would hold pairing codes, and a line for every phone every three seconds.
            access_log=False,
            timeout_graceful_shutdown=10,
            ssl_certfile=self.tls.certificate if self.tls else None,
            ssl_keyfile=self.tls.key if self.tls else None,
        )
        running = uvicorn.Server(config)
        # Once stopped, uvicorn raises the signal again, which by default would skip our own tidying up.
        signal.signal(signal.SIGTERM, lambda *_: setattr(running, "should_exit", True))
        # What start-up made lasts for ever, and a collection that went through it would stall every request.
        gc.freeze()
        end_streams_when(app, lambda: running.should_exit)
        with contextlib.ExitStack() as sending:
            if self.broker:
                from lodewave.services.cluster.waking import waking

                app.add_middleware(WakeWorkers, sending.enter_context(waking(self.broker)))
            running.run([listener])
