"""From stored measurements to positions, visits and events."""

from lodewave.store.database import Database

SILENCE_S = 60.0
"""After this long unheard a device is lost, and what comes later starts a new track."""


def settle(database: Database) -> None:
    """Do all the fusion that waits, here and now, smoothing included."""
    from lodewave.services.fusing.live import LiveFusion
    from lodewave.services.fusing.smoothing import Smoothing

    LiveFusion(database).step()
    smoothing = Smoothing(database, quiet_s=0.0)
    while smoothing.step():
        pass
