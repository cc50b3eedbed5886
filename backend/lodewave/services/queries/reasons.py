"""Why a device has no position, and what to do about it. The cause nearest to a position is named."""

import time
from dataclasses import dataclass
from typing import NamedTuple

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from lodewave.inputs.site import ReceiverSettings
from lodewave.services.queries.answers import LOST_AFTER_S, STALE_AFTER_S, WalkEstimate, in_words, utc
from lodewave.services.reports import ReceiverHealth, health_of
from lodewave.services.sites.loading import RECEIVER_SETTINGS, LoadedSite, load_site
from lodewave.store.models import (
    BacklogRow,
    Device,
    MeasurementRow,
    ReceiverRow,
    Sender,
    SiteBssid,
    SiteRow,
    WalkSession,
)
from lodewave.store.models.walks import clock_error_s

SILENT_AFTER_S = 30.0
CALIBRATE = "Find them with `lodewave calibrate --bearing`."
_MOST_NAMED = 5
_WORKING = ("ok", "unknown_senders")


class Reason(NamedTuple):
    status: str
    message: str


@dataclass(frozen=True)
class Case:
    """What is known of a device `at_s`, which is the present if `live`. `fusion_says` is recent."""

    device: Device
    at_s: float
    live: bool
    site_id: str | None
    last_placed_s: float | None
    fusion_says: Reason | None
    walk: WalkSession | None
    estimate: WalkEstimate | None


def why_no_position(db: Session, case: Case) -> Reason:
    waited_s = backlog_wait_s(db, case.device.id, case.at_s)
    if behind := fusion_behind(waited_s):
        return behind
    if case.live and (wrong := _wrong_clock(db, case)):
        return wrong
    if case.fusion_says and case.fusion_says.status not in ("silent", "no_data"):
        of_walk = _of_walk(db, case)
        return of_walk if of_walk and "access_point" in of_walk.status else case.fusion_says
    if waited_s is not None or _awaits_hindsight(db, case):
        return Reason("pending", "Its measurements have arrived, and are next in line. Ask again shortly.")
    if db.scalar(select(SiteRow.id).limit(1)) is None:
        own = "Its walk gives its bearing and range from the access point. " if case.estimate else ""
        return Reason("no_site", f"{own}For a position, add a site and place access points or receivers.")
    too_little = None if case.fusion_says else _too_little(db, case)
    return too_little or _of_walk(db, case) or _long_ago(db, case) or _never_heard(db, case)


def backlog_wait_s(db: Session, device_id: str, at_s: float) -> float | None:
    """How long the device's measurements up to a time have waited for fusion, if any do."""
    noted_s = db.scalar(
        select(func.min(BacklogRow.noted_s)).where(
            BacklogRow.stage == "live", BacklogRow.device_id == device_id, BacklogRow.first_s <= at_s
        )
    )
    return None if noted_s is None else time.time() - noted_s


def fusion_behind(waited_s: float | None) -> Reason | None:
    if waited_s is None or waited_s < STALE_AFTER_S:
        return None
    return Reason(
        "fusion_behind",
        f"Measurements have waited {in_words(waited_s)} to be turned into positions. None is lost. "
        "If this lasts, look at the server's log and its load.",
    )


def is_silent(receiver: ReceiverRow) -> bool:
    last = receiver.last_report_at
    return last is None or time.time() - last.timestamp() > SILENT_AFTER_S


def is_uncalibrated(settings: ReceiverSettings) -> bool:
    return settings.measure == "angle" and not settings.phase_offsets_rad


def _wrong_clock(db: Session, case: Case) -> Reason | None:
    """Of the walk that arrived last, since its own times put it elsewhere."""
    query = select(WalkSession.ended_at, WalkSession.clock_offset_s).where(
        WalkSession.device_id == case.device.id
    )
    walk = db.execute(query.order_by(WalkSession.key.desc()).limit(1)).first()
    if walk is None or (error_s := clock_error_s(walk.clock_offset_s)) is None:
        return None
    if case.at_s - (walk.ended_at.timestamp() - error_s) > LOST_AFTER_S:
        return None
    return Reason(
        "wrong_clock",
        f"Its clock is {in_words(abs(error_s))} {'ahead' if error_s > 0 else 'behind'}, so its walk cannot "
        "be matched with the site. Set the phone to network time, and start a new walk.",
    )


def _awaits_hindsight(db: Session, case: Case) -> bool:
    """Late measurements skip the live stage, and become positions only when smoothed."""
    query = select(BacklogRow.key).where(
        BacklogRow.stage == "smooth", BacklogRow.device_id == case.device.id, BacklogRow.first_s <= case.at_s
    )
    if case.last_placed_s is not None:
        query = query.where(BacklogRow.last_s > case.last_placed_s + LOST_AFTER_S)
    return db.scalar(query.limit(1)) is not None


def _too_little(db: Session, case: Case) -> Reason | None:
    heard = db.execute(
        select(
            MeasurementRow.receiver,
            func.count(MeasurementRow.bearing_deg),
            func.count(MeasurementRow.range_m),
        )
        .where(
            MeasurementRow.device_id == case.device.id,
            MeasurementRow.t_s.between(case.at_s - LOST_AFTER_S, case.at_s),
        )
        .group_by(MeasurementRow.receiver)
    ).all()
    if not heard:
        return None
    names = _listed([row[0] for row in heard])
    if len(heard) == 1 and heard[0][1] and not heard[0][2]:
        return Reason(
            "one_bearing",
            f"Only {names} hears it, and one bearing gives a direction but no place. "
            "It needs a second receiver, a range, or a walk with the app.",
        )
    return Reason(
        "too_few_measurements",
        f"What was heard of it, by {names}, does not fix a place. "
        "Add a receiver that hears it from another side.",
    )


def _of_walk(db: Session, case: Case) -> Reason | None:
    if case.walk is None:
        return None
    ended_s, estimate = case.walk.ended_at.timestamp(), case.estimate
    if case.last_placed_s is not None and case.last_placed_s > min(ended_s, case.at_s) - LOST_AFTER_S:
        return None
    if estimate and estimate.bssid and db.get(SiteBssid, estimate.bssid) is None:
        return Reason(
            "access_point_not_placed",
            f"Its walk gives its bearing and range from {estimate.bssid}, but no site has that access point. "
            "Place it in a site, with that BSSID, and walk again.",
        )
    if case.at_s - ended_s > LOST_AFTER_S:
        return Reason(
            "last_heard",
            f"Its last walk ended {in_words(case.at_s - ended_s)} before. Start another in the app.",
        )
    if estimate is None or estimate.bssid is None:
        return Reason(
            "no_access_point",
            "Its walk names no access point. Connect the phone to the WiFi, and let the app use location, "
            "without which Android withholds the BSSID.",
        )
    return Reason("too_few_measurements", "Its walk does not fix a place yet. Walk on, and turn a corner.")


def _long_ago(db: Session, case: Case) -> Reason | None:
    if case.last_placed_s is None:
        return None
    since = f"It was last placed {in_words(case.at_s - case.last_placed_s)} before"
    receivers = _receivers(db, case.site_id)
    if case.live and case.walk is None and receivers and all(map(is_silent, receivers)):
        return Reason("receivers_silent", f"{since}. {_silence(receivers)}")
    cause = (
        "Whoever it was has left or keeps still"
        if case.device.kind == "person"
        else ("It has left, is switched off or sends nothing; a phone may also have changed its MAC address")
    )
    return Reason("last_heard", f"{since}, at {utc(case.last_placed_s):%Y-%m-%d %H:%M:%S} UTC. {cause}.")


def _never_heard(db: Session, case: Case) -> Reason:
    if not case.live:
        return Reason("not_heard", "No position of it is stored up to that time. Ask about a later one.")
    if case.device.kind == "person":
        return _of_person(db, case)
    senders = list(db.scalars(select(Sender.address).where(Sender.device_id == case.device.id)))
    receivers = _receivers(db, case.site_id)
    if case.device.kind not in ("tag", "unknown") and not receivers:
        return Reason("no_walk", "It has sent no walk, and no receiver listens. Start a walk in the app.")
    if not senders:
        walk = ", or start a walk in the app" if case.device.kind == "phone" else ""
        return Reason(
            "sender_not_tied", f"Receivers cannot tell which sender it is. Tie its MAC address to it{walk}."
        )
    return _of_receivers(receivers) or Reason(
        "not_heard",
        f"The receivers report, but hear nothing of {_listed(senders)}. Check that it is sending, on their "
        "channel, and with that address: phones use another one on each network.",
    )


def _of_person(db: Session, case: Case) -> Reason:
    sites = (load_site(db, site_id) for site_id in db.scalars(select(SiteRow.id)).all())
    site: LoadedSite | None = next((one for one in sites if one.person_id == case.device.id), None)
    if site is None:
        return Reason("no_site", "Its site has been deleted.")
    if site.settings.transmitter is None:
        return Reason("no_transmitter", "People with no device show by their echoes. Place the transmitter.")
    passive = [one for one in _receivers(db, site.id) if one.settings.get("measure") == "passive"]
    return _of_receivers(passive) or Reason("not_heard", "The receivers have seen nobody moving.")


def _of_receivers(receivers: list[ReceiverRow]) -> Reason | None:
    if not receivers:
        return Reason("no_receivers", "No receiver could hear it. Add some, and run `lodewave receiver`.")
    reporting = [one for one in receivers if not is_silent(one)]
    if not reporting:
        return Reason("receivers_silent", _silence(receivers))
    healths = [health_of(one) or ReceiverHealth() for one in reporting]
    if any(one.status in _WORKING for one in healths):
        return None
    settings = [RECEIVER_SETTINGS.validate_python(one.settings) for one in reporting]
    first = f"{settings[0].name} says: {healths[0].message}"
    if all(map(is_uncalibrated, settings)):
        names = _listed([one.name for one in settings])
        return Reason("receivers_uncalibrated", f"No phase offsets are set for {names}. {CALIBRATE} {first}")
    return Reason("receivers_failing", f"No receiver can measure; see `lodewave admin health`. {first}")


def _receivers(db: Session, site_id: str | None) -> list[ReceiverRow]:
    query = select(ReceiverRow)
    return list(db.scalars(query.where(ReceiverRow.site_id == site_id) if site_id else query))


def _silence(receivers: list[ReceiverRow]) -> str:
    names = _listed([one.settings["name"] for one in receivers])
    return f"No receiver is reporting ({names}). Check that `lodewave receiver` runs and reaches this server."


def _listed(names: list[str]) -> str:
    more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(sorted(names)[:_MOST_NAMED]) + more
