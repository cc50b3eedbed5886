"""What a walk's samples really are, so that none passes for a phone's."""

from dataclasses import dataclass
from typing import Literal

from lodewave_app.sensors.replay import ReplaySource
from lodewave_app.sensors.simulated import SimulatedSource
from lodewave_app.sensors.source import SensorSource
from lodewave_core.messages import as_name


@dataclass(frozen=True, slots=True)
class Origin:
    kind: Literal["phone", "simulated", "replayed"] = "phone"
    label: str = ""
    simulated: bool = False
    digest: str = ""


def origin_of(source: SensorSource) -> Origin:
    if isinstance(source, ReplaySource):
        label = as_name(f"Replayed {source.name}")
        return Origin("replayed", label, source.simulated, source.digest)
    if isinstance(source, SimulatedSource):
        return Origin("simulated", "Simulated walk", simulated=True)
    return Origin()
