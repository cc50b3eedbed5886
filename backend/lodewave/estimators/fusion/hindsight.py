"""What can be said once a stretch of data is complete."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from lodewave.estimators.fusion.cloud import Cloud
from lodewave.estimators.fusion.gaits import Footfall, Gait
from lodewave.estimators.fusion.moments import Moment, measured, moments
from lodewave.estimators.fusion.setting import Setting
from lodewave.estimators.fusion.smoothing import refined, traced
from lodewave.estimators.fusion.sources import Ledger
from lodewave.estimators.fusion.tracker import PARTICLES
from lodewave.estimators.fusion.verdict import AGAINST_WALLS, NO_ANCHOR, NO_DATA, VAGUE_M, Judgement
from lodewave.estimators.fusion.walls import walls_of
from lodewave.estimators.tracking.belief import Belief
from lodewave.estimators.tracking.observations import track_observations
from lodewave.estimators.tracking.observations.readings import Step
from lodewave.estimators.tracking.observations.verdict import fit_fault, layout_fault
from lodewave.estimators.tracking.result import Position, TrackResult
from lodewave.inputs import Observation, Start

_PARTICLES_WITHOUT_READINGS, _PARTICLES = 8000, 4000
_LAG_STEPS = 150
_MOST_WALLED_IN = 0.15
_MOSTLY, _HINDSIGHT_S = 0.5, 90.0
_WALLS = "walls", "walls"


def fuse(
    gaits: Iterable[Gait], observations: Iterable[Observation], setting: Setting, *, seed: int = 0
) -> TrackResult:
    """The smoothed track: a position at each step, each bunch of observations and each end of a gait."""
    gaits, rows = list(gaits), measured(observations)
    if not gaits and not rows:
        return TrackResult((), *NO_DATA)
    if not rows and setting.start is None:
        return TrackResult((), *NO_ANCHOR)
    run, warnings = None, []
    plain = not gaits and walls_of(setting.plan) is None
    if not plain or any(row.bearing_deg is not None for row in rows):
        run = _Run(gaits, rows, setting, seed)
        warnings = [
            f"receiver {name}: its {kind} readings were outvoted {share:.0%} of the time; it may be blocked"
            for (kind, name), share in run.rejected_shares().items()
            if kind != "walls" and share > _MOSTLY
        ]
        # The filter takes a while to outvote a receiver, and is misled until then. Hindsight is not.
        if (kept := run.without_outvoted(rows)) != rows:
            rows, run = kept, None if plain else _Run(gaits, kept, setting, seed)
    if plain or run is None:
        result = track_observations(
            rows, seed=seed, area=setting.bounds, start=setting.start, path_loss=setting.path_loss
        )
        return replace(result, warnings=(*warnings, *result.warnings))

    cloud = run.cloud
    beliefs = traced(cloud, run.live)
    if not gaits and len(run.steps) > 1 and not layout_fault(cloud.latest.values(), cloud.region):
        beliefs = refined(cloud, run.steps, beliefs)
    track = tuple(cloud.placed(belief) for belief in beliefs)
    status, message = _judged(cloud, track, bool(gaits), run.rejected_shares().get(_WALLS, 0.0))
    warnings += _start_warnings(setting)
    if lost_at_s := cloud.filter.lost_at_s:
        warnings.append(f"the target was lost and sought again {len(lost_at_s)} times")
    track = _lead_in(gaits, track[0], setting, seed) + track
    return TrackResult(track, status, message, warnings=tuple(warnings))


class _Run:
    """One pass of the filter, and when each source had a say and whether it stood rejected then."""

    def __init__(
        self, gaits: Sequence[Gait], rows: Sequence[Observation], setting: Setting, seed: int
    ) -> None:
        count = _PARTICLES if rows else _PARTICLES_WITHOUT_READINGS
        self.cloud = cloud = Cloud(setting, seed=seed, count=count, lag_steps=_LAG_STEPS)
        self.live: list[Belief] = []
        self.steps: list[Step] = []
        self._says: dict[tuple[str, str], list[tuple[float, bool]]] = defaultdict(list)
        ledger = Ledger()
        for moment in moments(gaits, rows, -math.inf, math.inf):
            if (belief := cloud.take(moment)) is None:
                continue
            ledger.note(moment, cloud, belief)
            self.live.append(belief)
            if moment.footfall:
                self._says[_WALLS].append((moment.t_s, ledger.walls.rejected))
            if moment.rows:
                self.steps.append(cloud.steps[-1])
                for key in ((reading.kind, reading.receiver) for reading in cloud.steps[-1].readings):
                    self._says[key].append((moment.t_s, ledger.records[key].rejected))

    def rejected_shares(self) -> dict[tuple[str, str], float]:
        return {key: float(np.mean(says, axis=0)[1]) for key, says in sorted(self._says.items())}

    def without_outvoted(self, rows: list[Observation]) -> list[Observation]:
        """Less the bearings of receivers that stood rejected for most of the minutes around them."""
        dropped: set[int] = set()
        by_receiver = defaultdict(list)
        for at, row in enumerate(rows):
            if row.bearing_deg is not None:
                by_receiver[row.receiver].append(at)
        for name, numbers in by_receiver.items():
            said_s, rejected = np.array(self._says["bearing", name]).T
            times_s = np.array([rows[at].t_s for at in numbers])
            first, last = np.searchsorted(said_s, [times_s - _HINDSIGHT_S, times_s + _HINDSIGHT_S])
            totals = np.append(0, rejected.cumsum())
            dropped.update(
                np.array(numbers)[totals[last] - totals[first] > _MOSTLY * (last - first)].tolist()
            )
        kept = measured(
            replace(row, bearing_deg=None) if at in dropped else row for at, row in enumerate(rows)
        )
        return kept if len(kept) >= len(rows) / 2 else rows


def agreement(gaits: Iterable[Gait], observations: Iterable[Observation], setting: Setting) -> float:
    """The log likelihood ratio of a sender's bearings and ranges: it took these steps, or moved otherwise.

    Above about 5 suggests a match, below 0 speaks against one, and no overlap in time gives 0.
    Any two things that stand still agree, so only the time from the first step to the last counts.
    """
    gaits = list(gaits)
    times_s = [step.t_s for gait in gaits for step in gait.steps]
    if not times_s:
        return 0.0
    rows = [replace(row, rssi_dbm=None) for row in observations]
    walked = moments(gaits, rows, min(times_s) - 1, max(times_s) + 1)
    walked = [moment if moment.gait else Moment(moment.t_s) for moment in walked]
    free = [Moment(moment.t_s, rows=moment.rows) for moment in walked if moment.rows]
    if not free:
        return 0.0
    # Walls charge the two kinds of motion differently, which would pass for evidence.
    open_site = replace(setting, plan=None, area=setting.bounds, start=None)
    evidence = []
    for hypothesis in (walked, free):
        cloud = Cloud(open_site, seed=0, count=PARTICLES, adapts=False)
        for moment in hypothesis:
            cloud.take(moment)
        evidence.append(cloud.filter.log_evidence)
    return evidence[0] - evidence[1]


def _start_warnings(setting: Setting) -> list[str]:
    given, taken = setting.start, setting.open_start()
    if not given or not taken or math.hypot(taken.x_m - given.x_m, taken.y_m - given.y_m) <= given.radius_m:
        return []
    return [f"the start is not on open floor, so it was moved to ({taken.x_m:.1f}, {taken.y_m:.1f})"]


def _judged(cloud: Cloud, track: Sequence[Position], walked: bool, walled_in: float) -> Judgement:
    readings = cloud.latest.values()
    if readings and (
        fault := (not walked and layout_fault(readings, cloud.region))
        or fit_fault(cloud.sensors, readings, lost=bool(cloud.filter.lost_at_s))
    ):
        return fault
    if walled_in > _MOST_WALLED_IN:
        return AGAINST_WALLS
    if (sd_m := float(np.median([position.sd_m for position in track]))) > VAGUE_M:
        return "vague", (
            f"The track is known only to about {sd_m:.0f} m. Walls to walk between, or more receivers, would "
            "narrow it."
        )
    return "ok", ""


def _lead_in(gaits: Sequence[Gait], first: Position, setting: Setting, seed: int) -> tuple[Position, ...]:
    """The steps before anything placed the target, walked backwards from where it was first placed."""
    earlier = [gait for gait in gaits if gait.start_s < first.t_s]
    if (
        setting.start
        or not all(gait.north_known for gait in earlier)
        or not any(gait.steps for gait in earlier)
    ):
        return ()
    # A step is undone just after its time, so that the position at that time is where it ended.
    instant_s = 1e-3
    backwards = [
        Gait(
            -min(gait.t_s, first.t_s),
            -gait.start_s,
            tuple(
                Footfall(-step.t_s + instant_s, step.length_m, _about_turn(step.heading_deg))
                for step in gait.steps
                if step.t_s <= first.t_s
            ),
        )
        for gait in earlier
    ]
    start = Start(first.x_m, first.y_m, min(math.sqrt(2) * first.sd_m, 1e3))
    cloud = Cloud(replace(setting, start=start), seed=seed, count=PARTICLES)
    track, before = [], None
    for moment in moments(backwards, (), -math.inf, math.inf):
        if moment.footfall and before and instant_s - moment.t_s < first.t_s - instant_s / 2:
            track.append(replace(cloud.placed(before), t_s=instant_s - moment.t_s))
        before = cloud.take(moment)
    return tuple(reversed(track))


def _about_turn(heading_deg: float | None) -> float | None:
    return None if heading_deg is None else (heading_deg + 180) % 360
