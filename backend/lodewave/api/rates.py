"""How often one caller may ask. Each process counts for itself, since what it guards is its own time."""

import math
import time
from collections.abc import Callable
from typing import NamedTuple

from fastapi import HTTPException

from lodewave.reporting.messages import MAX_REPORTS_PER_S
from lodewave.services.access import Caller


class Rate(NamedTuple):
    """`burst` requests may come at once, and `per_s` for ever."""

    per_s: float
    burst: int


_STAFF = Rate(200, 10_000)
RATES = {
    # A walk asks once a period, and a week kept offline is about 5,000 batches.
    "phone": Rate(20, 6000),
    "receiver": Rate(1.25 * MAX_REPORTS_PER_S, 1000),
    "admin": _STAFF,
    "viewer": _STAFF,
}


class RateLimit:
    """Keeps one number for each phone, receiver and account. Only the event loop may call it."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._paid_off_s: dict[Caller, float] = {}

    def admit(self, caller: Caller) -> None:
        """Every request adds to a debt that time pays off. A refused one adds nothing."""
        rate, now_s = RATES.get(caller.role, _STAFF), self._clock()
        debt_s = max(self._paid_off_s.get(caller, now_s) - now_s, 0) + 1 / rate.per_s
        if (wait_s := debt_s - rate.burst / rate.per_s) > 1e-6:
            why = f"too many requests: the limit is {rate.per_s:g} a second"
            raise HTTPException(429, why, {"Retry-After": str(math.ceil(wait_s))})
        self._paid_off_s[caller] = now_s + debt_s
