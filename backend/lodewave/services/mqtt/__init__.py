"""Publishing whereabouts to an MQTT broker, with Home Assistant's discovery."""

from lodewave.services.mqtt.broker import Broker, parse_broker
from lodewave.services.mqtt.publisher import publishing

__all__ = ["Broker", "parse_broker", "publishing"]
