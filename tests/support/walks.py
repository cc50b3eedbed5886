"""Walks written as periods, over a signal with no noise."""

import json
import math

from lodewave_core import Period, Reading, Step, from_plain, to_plain
from lodewave_core.angles import bearing_deg, displacement_m

BSSID = "aa:bb:cc:00:00:01"
ZIGZAG = [(0, 8), (90, 8), (30, 8), (140, 8), (200, 8), (280, 8), (10, 8), (90, 8)]


def through_json(value):
    return from_plain(type(value), json.loads(json.dumps(to_plain(value), allow_nan=False)))


class Walk:
    """The signal follows the default path loss exactly."""

    def __init__(self, ap_m=(6.0, 8.0), bssid=BSSID, frequency_mhz=5180.0, offset_db=0.0):
        self.ap_m, self.bssid, self.frequency_mhz, self.offset_db = ap_m, bssid, frequency_mhz, offset_db
        self.x_m = self.y_m = self.t_s = 0.0
        self.periods = []

    @property
    def bearing_deg(self):
        return bearing_deg(self.x_m - self.ap_m[0], self.y_m - self.ap_m[1])

    @property
    def range_m(self):
        return math.dist((self.x_m, self.y_m), self.ap_m)

    def stand(self, periods=2, rssi_dbm=None):
        for _ in range(periods):
            self._add((), None, None, rssi_dbm or self._rssi_dbm())
        return self

    def go(self, heading_deg, steps=5, heading_sd_deg=3.0, heard=False):
        east_m, north_m = displacement_m(heading_deg or 0, 0.7 * steps)
        self.x_m, self.y_m = self.x_m + east_m, self.y_m + north_m
        taken = tuple(Step(self.t_s + 3 * (n + 0.5) / steps, 0.7, heading_deg) for n in range(steps))
        return self._add(taken, heading_deg, heading_sd_deg, self._rssi_dbm() if heard else None)

    def legs(self, legs):
        self.stand()
        for heading_deg, steps in legs:
            self.go(heading_deg, steps).stand()
        return self

    def _rssi_dbm(self):
        return -43 + self.offset_db - 24 * math.log10(self.range_m)

    def _add(self, steps, heading_deg, sd_deg, rssi_dbm):
        start_s, self.t_s = self.t_s, self.t_s + 3
        readings = (Reading(self.t_s, rssi_dbm, self.bssid, self.frequency_mhz),) if rssi_dbm else ()
        self.periods.append(
            Period(len(self.periods), start_s, self.t_s, steps, heading_deg, sd_deg, readings)
        )
        return self
