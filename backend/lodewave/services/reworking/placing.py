"""A walk on a site's plan, from a known start."""

from collections.abc import Sequence
from dataclasses import replace

from lodewave.estimators.fusion import ZoneWatcher, fuse, gait_of
from lodewave.estimators.tracking.result import Position
from lodewave.inputs import Start
from lodewave.services.fusing.evidence import signals
from lodewave.services.replay.columns import MOST_POSITIONS, OnSite, Stay, position_columns
from lodewave.services.sites.loading import LoadedSite
from lodewave_core import Period


def place(site: LoadedSite, periods: Sequence[Period], start: Start) -> OnSite:
    """By the plan's walls, and by the signal of any of the site's access points that the walk heard."""
    gaits = [gait_of(period, 0.0) for period in periods]
    fused = fuse(gaits, signals(site, periods, 0.0), replace(site.setting, start=start))
    warnings = [*fused.warnings, *([] if fused.status == "ok" else [fused.message])]
    if not all(period.north_known for period in periods if period.steps):
        warnings.append("the headings have no north, so only the walls tell which way the walk set off")
    if not (site.plan and site.plan.walls):
        warnings.append("this site has no floor outline and no obstacle, so no wall corrects the track")
    # Counted from the end, so that the last position is kept.
    kept = fused.track[:: -(len(fused.track) // MOST_POSITIONS + 1)][::-1]
    rows = [(one.t_s, one.x_m, one.y_m, *one.covariance_m2[0], one.covariance_m2[1][1]) for one in kept]
    stays = _stays(site, fused.track)
    return OnSite(site.id, position_columns(rows), True, stays, (start.x_m, start.y_m), tuple(warnings))


def _stays(site: LoadedSite, track: Sequence[Position]) -> list[Stay]:
    watcher, stays = ZoneWatcher(site.plan.zones if site.plan else ()), []
    entered_s: dict[str, float] = {}
    for change in (change for position in track for change in watcher.update(position)):
        if change.entered:
            entered_s[change.zone] = change.t_s
        else:
            stays.append(Stay(change.zone, entered_s.pop(change.zone), change.t_s))
    stays += [Stay(zone, t_s, track[-1].t_s) for zone, t_s in entered_s.items()]
    return sorted(stays, key=lambda stay: stay.start_s)
