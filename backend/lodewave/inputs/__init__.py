"""What readers and simulations make, and estimators take. Each type checks itself when it is built."""

from lodewave.inputs.capture import Capture
from lodewave.inputs.observation import Observation
from lodewave.inputs.route import Route
from lodewave.inputs.scene import Area, Receiver, Scene, Start

__all__ = ["Area", "Capture", "Observation", "Receiver", "Route", "Scene", "Start"]
