"""One Celery task, sent to every worker: there is work of this kind.

It names no job and no site. The database's claims and leases decide who does what, so a message that is lost,
late or repeated costs at most a second. Redis keeps none of them.
"""

import logging
import ssl
import threading
import uuid
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import get_args

from celery import Celery
from celery.worker import state
from kombu import Exchange
from kombu.common import Broadcast
from kombu.exceptions import OperationalError
from redis import RedisError

from lodewave.services.bells import Bell, Work
from lodewave.services.cluster.broker import TIMEOUT_S, Redis
from lodewave.services.repeating import repeating

_TASK = _EXCHANGE = "lodewave.wake"
_SEND_EVERY_S = 0.05

_log = logging.getLogger(__name__)


@contextmanager
def waking(broker: Redis) -> Iterator[Callable[[Work], None]]:
    """Yields a function that never waits or fails. A thread sends, joining calls that come together."""
    app, asked, reached = _celery(broker), Bell(), True
    connection = app.connection_for_write()
    bells, everyone = {work: Bell() for work in get_args(Work)}, Exchange(_EXCHANGE, "fanout")

    def wake(work: Work) -> None:
        bells[work].ring()
        asked.ring()

    def send() -> None:
        nonlocal connection, reached
        asked.wait(0.2)
        if not (kinds := [work for work, bell in bells.items() if bell.wait(0)]):
            return
        try:
            connection.ensure_connection(max_retries=0)
            app.send_task(_TASK, [kinds], connection=connection, declare=[everyone], retry=False)
            reached = True
        except (OperationalError, RedisError, OSError) as error:
            if reached:
                _log.warning("the broker %s is away, so workers find work a little later: %s", broker, error)
            connection.collect()
            connection, reached = app.connection_for_write(), False

    try:
        with repeating("waking the workers", send, _SEND_EVERY_S):
            yield wake
    finally:
        connection.collect()


@contextmanager
def listening(broker: Redis, bells: Mapping[Work, Bell]) -> Iterator[None]:
    """Runs the Celery worker on a thread. It reconnects for as long as it takes."""
    app = _celery(broker)

    def wake(kinds: list[Work]) -> None:
        for work in bells.keys() & kinds:
            bells[work].ring()

    app.task(wake, name=_TASK, shared=False)
    unused = dict.fromkeys(("without_gossip", "without_heartbeat", "without_mingle"), True)
    worker = app.WorkController(hostname=f"lodewave@{uuid.uuid4()}", pool_cls="solo", concurrency=1, **unused)

    def consume() -> None:
        app.set_current()  # Celery looks its tasks up in the thread's current application.
        worker.start()

    thread = threading.Thread(target=consume, name="celery", daemon=True)
    state.should_terminate = None
    thread.start()
    try:
        yield
    finally:
        state.should_terminate = 0
        thread.join(TIMEOUT_S)


def _celery(broker: Redis) -> Celery:
    app = Celery("lodewave", set_as_current=False, fixups=[])
    checked = {"ssl_cert_reqs": ssl.CERT_REQUIRED, "ssl_check_hostname": True, "ssl_ca_certs": broker.ca_file}
    url = str(broker).replace("rediss:", "redis:")
    app.conf.update(
        broker_read_url=url,
        broker_write_url=url,
        broker_user=broker.username,
        broker_password=broker.password,
        broker_use_ssl=checked if broker.tls else None,
        broker_connection_max_retries=None,
        broker_connection_retry_on_startup=True,
        broker_transport_options={
            "socket_timeout": TIMEOUT_S,
            "socket_connect_timeout": TIMEOUT_S,
            "socket_keepalive": True,
        },
        task_queues=[Broadcast(_EXCHANGE)],
        task_default_queue=_EXCHANGE,
        task_ignore_result=True,
        worker_cancel_long_running_tasks_on_connection_loss=True,
        worker_enable_remote_control=False,
    )
    return app
