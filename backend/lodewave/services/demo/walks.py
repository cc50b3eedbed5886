"""Simulated walks for `serve --demo`: raw samples through the real core and the real upload service."""

import time
import uuid
from dataclasses import dataclass

from lodewave.services import history
from lodewave.services.access import Caller, built_in_device
from lodewave.services.history import SessionDetail
from lodewave.services.uploads import take_batch
from lodewave.simulation.walks import guided_walk, scripted_walk
from lodewave.store.database import Database
from lodewave.store.walks import SessionFilter
from lodewave_core.estimates import Estimate
from lodewave_core.measurements import Period
from lodewave_core.messages import Batch, WalkInfo
from lodewave_core.periods import PeriodRecorder
from lodewave_core.synthetic import Space

_GUIDED_S = 90.0


@dataclass(frozen=True)
class Scenario:
    """With no `legs`, the walker follows the server's advice."""

    title: str
    story: str
    space: Space
    legs: tuple[tuple[float, int], ...] = ()

    @property
    def label(self) -> str:
        return f"Simulated: {self.title}"


SCENARIOS = (
    Scenario(
        "A straight walk",
        "Along one line, an access point and its mirror image sound alike. Both are shown.",
        Space(ap_x_m=4.0, ap_y_m=9.0),
        ((0, 8), (0, 8), (0, 8)),
    ),
    Scenario(
        "The same, then a turn",
        "Leaving the line tells the two sides apart.",
        Space(ap_x_m=4.0, ap_y_m=9.0),
        ((0, 8), (0, 8), (0, 8), (135, 8), (135, 8), (135, 8)),
    ),
    Scenario(
        "Ninety seconds, guided",
        "After each stop the walker goes the way that the server advises.",
        Space(ap_x_m=-8.0, ap_y_m=5.0, compass_bias_deg=3.0),
    ),
)


class _Phone:
    def __init__(self, database: Database, caller: Caller, label: str) -> None:
        self.walk = WalkInfo(time.time() - 2 * _GUIDED_S, label, simulated=True)
        self._database, self._caller, self._session_id, self._sent = database, caller, str(uuid.uuid4()), 0

    def upload(self, periods: list[Period], last: bool = False) -> Estimate | None:
        batch = Batch(self.walk, tuple(periods), last)
        receipt = take_batch(self._database, self._caller, self._session_id, self._sent, batch)
        self._sent += 1
        return receipt.estimate


def add_demo_walks(database: Database) -> Caller:
    """Add those that are missing, and return the simulated phone that owns them."""
    caller = Caller(built_in_device(database, "demo", "Simulated phone"))
    present = _finished_walks(database, caller)
    for scenario in SCENARIOS:
        if scenario.label not in present:
            _walk(scenario, _Phone(database, caller, scenario.label))
    return caller


def demo_walks(database: Database, phone: Caller) -> list[tuple[Scenario, SessionDetail]]:
    present = _finished_walks(database, phone)
    return [
        (scenario, history.detail(database, phone, present[scenario.label]))
        for scenario in SCENARIOS
        if scenario.label in present
    ]


def _finished_walks(database: Database, phone: Caller) -> dict[str, str]:
    return {
        walk.label: walk.id for walk in history.search_all(database, phone, SessionFilter()) if walk.finished
    }


def _walk(scenario: Scenario, phone: _Phone) -> None:
    if scenario.legs:
        recorder = PeriodRecorder(phone.walk.settings)
        for sample in scripted_walk(scenario.space, scenario.legs)[0]:
            if periods := recorder.add(sample):
                phone.upload(periods)
        phone.upload(recorder.finish())
    else:
        guided_walk(scenario.space, phone.upload, _GUIDED_S, phone.walk.settings)
    phone.upload([], last=True)
