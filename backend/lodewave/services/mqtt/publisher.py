"""Keeps the broker's retained topics equal to the database, so that any outage mends itself."""

import logging
import queue
import threading
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from paho.mqtt.client import Client, MQTTMessage
from paho.mqtt.enums import CallbackAPIVersion
from sqlalchemy.exc import SQLAlchemyError

from lodewave.services.events import events_after, newest_id
from lodewave.services.mqtt import topics
from lodewave.services.mqtt.broker import Broker
from lodewave.services.repeating import repeating
from lodewave.store.database import Database
from lodewave.store.leases import Leases

_log = logging.getLogger(__name__)
_KEEPALIVE_S = 20


@contextmanager
def publishing(database: Database, broker: Broker, every_s: float = 1.0) -> Iterator[None]:
    """Of the servers that share a database and a broker, one publishes and the others stand by."""
    publisher = _Publisher(database, broker)
    try:
        with repeating("MQTT", publisher.work, every_s):
            yield
    finally:
        publisher.close()


class _Publisher:
    def __init__(self, database: Database, broker: Broker) -> None:
        self._database, self._broker, self._leases = database, broker, Leases(database)
        self._link: _Link | None = None
        self._held: dict[str, str] = {}
        self._last_event = 0

    def work(self) -> None:
        if not self._leases.holds(f"mqtt {self._broker}"):
            self._hang_up(say_offline=False)
            return
        if self._link is None:
            with self._database.read() as db:
                self._last_event = newest_id(db)
            self._link = _Link(self._broker)
        if self._link.client.is_connected():
            self._publish(self._link)

    def close(self) -> None:
        self._hang_up(say_offline=True)
        with suppress(SQLAlchemyError):
            self._leases.release()

    def _publish(self, link: "_Link") -> None:
        if link.fresh.is_set():
            link.fresh.clear()
            self._held = dict.fromkeys(self._held, "")
            link.survey()
        while not link.found.empty():
            self._held.setdefault(link.found.get(), "")
        with self._database.read() as db:
            wanted, newest = topics.retained(db, self._broker), newest_id(db)
            events = events_after(db, self._last_event, ("entered", "left", "lost"))
        for topic in self._held.keys() - wanted.keys():
            link.client.publish(topic, None, retain=True)
        # At most once is enough: a lost connection is followed by everything again.
        for topic, payload in wanted.items():
            if self._held.get(topic) != payload:
                link.client.publish(topic, payload, retain=True)
        self._held = wanted
        if link.shown_offline.is_set():
            link.shown_offline.clear()
            link.client.publish(topics.status_topic(self._broker), "online", retain=True)
        for event in events:
            if f"{self._broker.prefix}/devices/{event.device_id}/state" in wanted:
                link.client.publish(f"{self._broker.prefix}/events", event.json, qos=1)
        self._last_event = events[-1].id if events else max(newest, self._last_event)

    def _hang_up(self, say_offline: bool) -> None:
        if link := self._link:
            self._link = None
            if say_offline and link.client.is_connected():
                with suppress(RuntimeError, ValueError):
                    link.client.publish(
                        topics.status_topic(self._broker), "offline", retain=True
                    ).wait_for_publish(2)
            link.client.disconnect()
            link.client.loop_stop()


class _Link:
    """A connection that mends itself. Its callbacks run on paho's thread, and only leave notes."""

    def __init__(self, broker: Broker) -> None:
        self._broker, self._trouble, self._accepted = broker, "", False
        self.fresh, self.shown_offline = threading.Event(), threading.Event()
        self.found: queue.SimpleQueue[str] = queue.SimpleQueue()
        self.client = client = Client(CallbackAPIVersion.VERSION2, f"lodewave{uuid.uuid4().hex[:12]}")
        client.username_pw_set(broker.username, broker.password)
        if broker.tls:
            client.tls_set_context(broker.tls)
        client.will_set(topics.status_topic(broker), "offline", qos=1, retain=True)
        client.reconnect_delay_set(1, 30)
        client.on_connect, client.on_message, client.on_disconnect = (
            self._connected,
            self._heard,
            self._dropped,
        )
        client.on_connect_fail = lambda *_: self._warn(
            "cannot be reached" + (", or its certificate is not trusted" if broker.tls else "")
        )
        client.connect_async(broker.host, broker.port, _KEEPALIVE_S)
        client.loop_start()

    def survey(self) -> None:
        """Has the broker send what it retains, which shows the devices deleted while nobody published."""
        filters = topics.own_filters(self._broker)
        self.client.subscribe([(one, 0) for one in (*filters, topics.status_topic(self._broker))])

    def _connected(self, _client: Client, _data: Any, _flags: Any, reason: Any, _properties: Any) -> None:
        if reason.is_failure:
            self._warn(f"refused the connection ({reason}); check the user and password")
            return
        if self._trouble:
            _log.warning("MQTT: connected to %s", self._broker)
        self._trouble, self._accepted = "", True
        self.shown_offline.set()
        self.fresh.set()

    def _dropped(self, _client: Client, _data: Any, _flags: Any, reason: Any, _properties: Any) -> None:
        if reason.is_failure and (self._accepted or not self._trouble):
            self._warn("dropped the connection")
        self._accepted = False

    def _heard(self, _client: Client, _data: Any, message: MQTTMessage) -> None:
        if message.topic == topics.status_topic(self._broker):
            if message.payload == b"offline":  # Perhaps the late will of the server that published before.
                self.shown_offline.set()
        elif message.retain:
            self.found.put(message.topic)

    def _warn(self, trouble: str) -> None:
        if trouble != self._trouble:
            _log.warning("MQTT: %s %s; trying again", self._broker, trouble)
        self._trouble = trouble
