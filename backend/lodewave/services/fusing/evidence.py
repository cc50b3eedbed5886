"""What is stored about a device in a site, as the estimators take it. Times are Unix seconds."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta

from sqlalchemy import bindparam, func, select
from sqlalchemy.orm import Session

from lodewave.estimators.fusion import Gait, gait_of
from lodewave.estimators.tracking.magnitudes.geometry import Geometry
from lodewave.estimators.tracking.magnitudes.metering import RateFrames
from lodewave.inputs import Observation, Start
from lodewave.services.fusing import SILENCE_S
from lodewave.services.sites.loading import LoadedSite
from lodewave.store import tracks, walks
from lodewave.store.models import MeasurementRow, RateRow, WalkSession
from lodewave.store.models.walks import MAX_CLOCK_OFFSET_S
from lodewave_core import Period, from_plain
from lodewave_core.measurements import MAX_WALK_S

_MEASURED = (
    "receiver",
    "x_m",
    "y_m",
    "z_m",
    "t_s",
    "bearing_deg",
    "sd_deg",
    "range_m",
    "range_sd_m",
    "rssi_dbm",
)
_LONGEST_RATES_S = 600.0
CARRIES_ON_S = 2.0
"""A device's filter starts from a stored position no older than this."""

# Built once, since building a statement costs several times as much as running it.
_OF_DEVICE = (
    MeasurementRow.device_id == bindparam("device_id"),
    # The concatenation keeps the planner from choosing the site's index over the device's.
    MeasurementRow.site_id + "" == bindparam("site_id"),
)
_MEASUREMENTS = (
    select(*(getattr(MeasurementRow, name) for name in _MEASURED))
    .where(*_OF_DEVICE, MeasurementRow.t_s > bindparam("first_s"), MeasurementRow.t_s <= bindparam("last_s"))
    .order_by(MeasurementRow.t_s, MeasurementRow.key)
)
_FIRST_MEASURED = select(func.min(MeasurementRow.t_s)).where(
    *_OF_DEVICE, MeasurementRow.t_s >= bindparam("first_s")
)
_WALKS = (
    select(WalkSession.key, WalkSession.started_at)
    .where(
        WalkSession.device_id == bindparam("device_id"),
        WalkSession.started_at.between(bindparam("earliest"), bindparam("last")),
        WalkSession.ended_at >= bindparam("first"),
        func.abs(func.coalesce(WalkSession.clock_offset_s, 0.0)) <= MAX_CLOCK_OFFSET_S,
    )
    .order_by(WalkSession.started_at)
)


@dataclass(frozen=True)
class Evidence:
    gaits: list[Gait]
    observations: list[Observation]

    def spells(self, apart_s: float) -> list[tuple[float, float]]:
        """The spans in which there is something at least every `apart_s`."""
        spans = [(gait.start_s, gait.t_s) for gait in self.gaits]
        spells: list[tuple[float, float]] = []
        for first_s, last_s in sorted(spans + [(t_s, t_s) for one in self.observations if (t_s := one.t_s)]):
            if spells and first_s - spells[-1][1] <= apart_s:
                spells[-1] = spells[-1][0], max(spells[-1][1], last_s)
            else:
                spells.append((first_s, last_s))
        return spells

    def between(self, first_s: float, last_s: float) -> "Evidence":
        return Evidence(
            [gait for gait in self.gaits if gait.t_s >= first_s and gait.start_s <= last_s],
            [one for one in self.observations if first_s <= (one.t_s or 0.0) <= last_s],
        )


def load_evidence(db: Session, site: LoadedSite, device_id: str, first_s: float, last_s: float) -> Evidence:
    """All after `first_s` and up to `last_s`, and the whole of any period that straddles either."""
    span, connection = _span_of(site, device_id, first_s, last_s), db.connection()
    observations = [Observation(*row) for row in connection.execute(_MEASUREMENTS, span).all()]
    gaits: list[Gait] = []
    for key, started_at in connection.execute(_WALKS, span).all():
        origin_s = started_at.timestamp()
        periods = walks.periods_between(db, key, first_s - origin_s, last_s - origin_s)
        # A phone walks one walk at a time; where two overlap, the earlier counts.
        taken_s = gaits[-1].t_s if gaits else 0.0
        gaits += [gait_of(period, origin_s) for period in periods if origin_s + period.start_s >= taken_s]
        observations += [
            one for one in signals(site, periods, origin_s) if first_s < (one.t_s or 0.0) <= last_s
        ]
    return Evidence(gaits, observations)


def last_start(db: Session, site: LoadedSite, device_id: str, t_s: float) -> Start | None:
    """Where a filter can carry on from. A person is unheard while still, so theirs may be older."""
    within_s = SILENCE_S if device_id == site.person_id else CARRIES_ON_S
    return tracks.start_at(db, device_id, site.id, t_s, within_s=within_s)


def next_evidence_s(
    db: Session, site: LoadedSite, device_id: str, first_s: float, last_s: float
) -> float | None:
    """The first time in a span at which there may be any."""
    if device_id == site.person_id:
        rates = select(RateRow.first_s).where(RateRow.site_id == site.id, RateRow.last_s >= first_s)
        times_s = [db.scalar(rates.order_by(RateRow.last_s).limit(1))]
    else:
        span = _span_of(site, device_id, first_s, last_s)
        walk = db.execute(_WALKS, span).first()
        times_s = [db.scalar(_FIRST_MEASURED, span), walk.started_at.timestamp() if walk else None]
    return min((max(t_s, first_s) for t_s in times_s if t_s is not None and t_s <= last_s), default=None)


def _span_of(site: LoadedSite, device_id: str, first_s: float, last_s: float) -> dict[str, object]:
    first, last = (datetime.fromtimestamp(max(t_s, 0.0), UTC) for t_s in (first_s, last_s))
    times = {"earliest": first - timedelta(seconds=MAX_WALK_S), "first": first, "last": last}
    return {"site_id": site.id, "device_id": device_id, "first_s": first_s, "last_s": last_s, **times}


def signals(site: LoadedSite, periods: Iterable[Period], origin_s: float) -> list[Observation]:
    return [
        Observation(at.name, at.x_m, at.y_m, at.z_m, origin_s + reading.t_s, rssi_dbm=reading.rssi_dbm)
        for period in periods
        for reading in period.readings
        if (at := site.access_point(reading.bssid))
    ]


def passive_receivers(site: LoadedSite) -> list[str]:
    return [receiver_id for receiver_id, one in site.receivers.items() if one.measure == "passive"]


def echo_geometry(site: LoadedSite, start: Start | None) -> Geometry | None:
    """None where a person cannot be followed."""
    receivers, source = [site.receivers[one] for one in passive_receivers(site)], site.settings.transmitter
    if source is None or len(receivers) < 2:
        return None
    places_m = [(one.x_m, one.y_m, one.z_m) for one in receivers]
    return Geometry.between(places_m, (source.x_m, source.y_m), start, site.plan.area if site.plan else None)


def load_rates(db: Session, site: LoadedSite, first_s: float, last_s: float) -> list[list[RateFrames]]:
    """For each passive receiver, the rates that overlap a span."""
    heard: dict[str, list[RateFrames]] = {receiver_id: [] for receiver_id in passive_receivers(site)}
    query = select(RateRow.receiver_id, RateRow.first_s, RateRow.frames).where(
        RateRow.site_id == site.id,
        RateRow.last_s.between(first_s, last_s + _LONGEST_RATES_S),
        RateRow.first_s <= last_s,
    )
    for receiver_id, began_s, plain in db.execute(query.order_by(RateRow.last_s)):
        frames = from_plain(RateFrames, plain)
        # The row has the server's times; the frames may still have the receiver's.
        t_s = tuple(one - frames.t_s[0] + began_s for one in frames.t_s)
        heard.get(receiver_id, []).append(replace(frames, t_s=t_s))
    return list(heard.values())
