"""What the broker should retain. Topics hold ids only: names go in payloads."""

import json
import time
from collections.abc import Iterator

from sqlalchemy import select
from sqlalchemy.orm import Session

from lodewave.services.mqtt.broker import Broker
from lodewave.services.queries.answers import LOST_AFTER_S, position_in
from lodewave.services.queries.whereabouts import zones_at
from lodewave.store.models import Device, SiteRow, VisitRow, WhereaboutsRow
from lodewave_core import __version__

_IF_PLACED = "{{{{ value_json.{0} if value_json.{0} is not none else 'None' }}}}"
_METRES = {"unit_of_measurement": "m", "enabled_by_default": False}
_ENTITIES: dict[str, tuple[str, str, dict[str, object]]] = {
    "presence": (
        "device_tracker",
        "state",
        {
            "name": None,
            "source_type": "router",
            "value_template": "{{ 'home' if value_json.present else 'not_home' }}",
        },
    ),
    "zone": (
        "sensor",
        "state",
        {"name": "Zone", "icon": "mdi:floor-plan", "value_template": "{{ value_json.zone }}"},
    ),
    "x": ("sensor", "position", {"name": "X", "value_template": _IF_PLACED.format("x_m")} | _METRES),
    "y": ("sensor", "position", {"name": "Y", "value_template": _IF_PLACED.format("y_m")} | _METRES),
}


def status_topic(broker: Broker) -> str:
    return f"{broker.prefix}/status"


def own_filters(broker: Broker) -> list[str]:
    """These match all that `retained` can give, and nothing of anyone else's."""
    filters = [f"{broker.prefix}/devices/+/{leaf}" for leaf in ("state", "position")]
    return filters + ([f"{broker.discovery}/+/{_node(broker)}/+/config"] if broker.discovery else [])


def retained(db: Session, broker: Broker) -> dict[str, str]:
    """Payloads by topic, for every device that has been heard. Unknown senders are left out."""
    now_s = time.time()
    payloads: dict[str, str] = {}
    query = select(Device, WhereaboutsRow).join(WhereaboutsRow).where(Device.kind != "unknown")
    zones = zones_at(db, None, VisitRow.site_id.in_(select(SiteRow.id)))
    for device, latest in db.execute(query):
        present = now_s - latest.t_s <= LOST_AFTER_S
        inside = zones.get(device.id, ()) if present else ()
        position = position_in(latest.verdict) if present else None
        state = {
            "name": device.name,
            "site_id": latest.site_id,
            "present": present,
            "zone": inside[0] if inside else "no_zone" if present else "not_home",
            "zones": inside,
        }
        place = {name: position and round(getattr(position, name), 2) for name in ("x_m", "y_m", "sd_m")}
        place["time"] = position and position.time.isoformat(timespec="seconds")
        place["status"] = latest.verdict["status"] if present else "last_heard"
        root = f"{broker.prefix}/devices/{device.id}"
        payloads |= dict(_discovery(broker, device, root))
        payloads |= {f"{root}/state": json.dumps(state), f"{root}/position": json.dumps(place)}
    return payloads


def _discovery(broker: Broker, device: Device, root: str) -> Iterator[tuple[str, str]]:
    if broker.discovery is None:
        return
    for entity, (component, leaf, own) in _ENTITIES.items():
        config = own | {
            "unique_id": f"lodewave_{device.id}_{entity}",
            "state_topic": f"{root}/{leaf}",
            "availability_topic": status_topic(broker),
            "device": {"identifiers": [f"lodewave_{device.id}"], "name": device.name, "model": device.kind},
            "origin": {"name": "Lodewave", "sw_version": __version__},
        }
        if entity == "zone":
            config["json_attributes_topic"] = f"{root}/state"
        yield (
            f"{broker.discovery}/{component}/{_node(broker)}/{device.id}_{entity}/config",
            json.dumps(config),
        )


def _node(broker: Broker) -> str:
    return broker.prefix.replace("/", "_")
