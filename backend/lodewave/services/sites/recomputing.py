"""Working out past tracks again, after a site's plan or a receiver's pose was corrected."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from uuid import UUID

from sqlalchemy import BigInteger, ColumnElement, case, cast, func, literal_column, select, update
from sqlalchemy.orm import Session

from lodewave.services.errors import NotFoundError
from lodewave.services.sites.loading import LoadedSite, load_site
from lodewave.services.sites.rows import SITES
from lodewave.store import backlog
from lodewave.store.backlog import Span
from lodewave.store.database import Database
from lodewave.store.models import Device, MeasurementRow, PositionRow, RateRow, WalkSession
from lodewave_core.errors import InputError, require_between

MAX_DAYS = 31
MAX_CORRECTED = 500_000
"""They change in one transaction, since a turn that was half made could not be repeated."""

_SPAN_S = 600


@dataclass(frozen=True)
class Correction:
    """A receiver that was never where its settings said. Its stored measurements take its present place,
    and their bearings turn clockwise by `turn_deg`: the true facing less the one they were measured with.
    """

    receiver_id: UUID
    turn_deg: float = 0.0

    def __post_init__(self) -> None:
        require_between("turn_deg", self.turn_deg, -360, 360)


@dataclass(frozen=True)
class Recomputation:
    """How many devices' tracks now wait for fusion, and how many measurements were corrected."""

    devices: int
    corrected_measurements: int


def recompute(
    database: Database, site_id: str, since: datetime, until: datetime, corrections: Sequence[Correction] = ()
) -> Recomputation:
    first_s, last_s = since.timestamp(), until.timestamp()
    if not 0 < last_s - first_s <= MAX_DAYS * 86_400:
        raise InputError(f"since must come before until, by at most {MAX_DAYS} days")
    turns_deg = {str(one.receiver_id): one.turn_deg for one in corrections}
    in_span = (MeasurementRow.site_id == site_id) & MeasurementRow.t_s.between(first_s, last_s)
    with database.read() as db:
        site = load_site(db, site_id)
        if turns_deg.keys() - site.receivers.keys():
            raise NotFoundError("the site has no such receiver")
        corrected = _count_corrected(db, in_span, list(turns_deg))
        spans = _recorded_spans(db, site, first_s, last_s) + _walked_spans(db, site_id, since, until)
    with database.write(SITES) as db:
        site = load_site(db, site_id)
        for receiver_id in turns_deg.keys() & site.receivers.keys():
            _correct(db, site, in_span, receiver_id, turns_deg[receiver_id])
        present = set(db.scalars(select(Device.id)))
        spans = [span for span in spans if span.device_id in present]
        backlog.note(db, spans, "smooth")
    return Recomputation(len({span.device_id for span in spans}), corrected)


def _count_corrected(db: Session, in_span: ColumnElement[bool], receiver_ids: list[str]) -> int:
    rows = select(MeasurementRow.key).where(in_span, MeasurementRow.receiver_id.in_(receiver_ids))
    count = db.execute(
        select(func.count()).select_from(rows.limit(MAX_CORRECTED + 1).subquery())
    ).scalar_one()
    if count > MAX_CORRECTED:
        raise InputError(f"at most {MAX_CORRECTED:,} measurements are corrected at once; give a shorter span")
    return count


def _correct(
    db: Session, site: LoadedSite, in_span: ColumnElement[bool], receiver_id: str, turn_deg: float
) -> None:
    receiver, turned = site.receivers[receiver_id], MeasurementRow.bearing_deg + turn_deg
    bearing_deg = case((turned < 0, turned + 360), (turned >= 360, turned - 360), else_=turned)
    db.execute(
        update(MeasurementRow)
        .where(in_span, MeasurementRow.receiver_id == receiver_id)
        .values(x_m=receiver.x_m, y_m=receiver.y_m, z_m=receiver.z_m, bearing_deg=bearing_deg)
        .execution_options(synchronize_session=False)
    )


def _recorded_spans(db: Session, site: LoadedSite, first_s: float, last_s: float) -> list[Span]:
    """In short spans, so that fusion skips the hours in which a device was away."""
    spans, width = [], literal_column(str(_SPAN_S), BigInteger)
    for model in (MeasurementRow, PositionRow):
        query = (
            select(model.device_id, func.min(model.t_s), func.max(model.t_s))
            .where(model.site_id == site.id, model.t_s.between(first_s, last_s))
            .group_by(model.device_id, cast(model.t_s, BigInteger) // width)
        )
        spans += [Span(device_id, site.id, from_s, to_s) for device_id, from_s, to_s in db.execute(query)]
    rates = (
        select(func.min(RateRow.first_s), func.max(RateRow.last_s))
        .where(RateRow.site_id == site.id, RateRow.last_s.between(first_s, last_s))
        .group_by(cast(RateRow.last_s, BigInteger) // width)
    )
    return spans + [Span(site.person_id, site.id, from_s, to_s) for from_s, to_s in db.execute(rates)]


def _walked_spans(db: Session, site_id: str, since: datetime, until: datetime) -> list[Span]:
    query = select(WalkSession.device_id, WalkSession.started_at, WalkSession.ended_at).where(
        WalkSession.site_id == site_id,
        WalkSession.placement.is_(None),
        WalkSession.started_at <= until,
        WalkSession.ended_at >= since,
    )
    return [
        Span(device_id, site_id, max(started_at, since).timestamp(), min(ended_at, until).timestamp())
        for device_id, started_at, ended_at in db.execute(query)
    ]
