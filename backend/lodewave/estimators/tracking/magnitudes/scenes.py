"""From a scene of magnitudes to a track, or to the reason why there is none."""

from dataclasses import replace

import numpy as np

from lodewave.estimators.tracking.magnitudes.beats import beats_of
from lodewave.estimators.tracking.magnitudes.follow import (
    Following,
    follow_live,
    follow_smoothed,
    log_evidence,
)
from lodewave.estimators.tracking.magnitudes.frames import (
    HOPS_IN_A_WINDOW,
    Tempo,
    moving_frames,
    shortest_window_s,
    tempo_of,
)
from lodewave.estimators.tracking.magnitudes.geometry import Geometry
from lodewave.estimators.tracking.magnitudes.listening import Listening, listen
from lodewave.estimators.tracking.magnitudes.paper import follow_as_published
from lodewave.estimators.tracking.magnitudes.rates import is_pointlike, rates_of
from lodewave.estimators.tracking.magnitudes.stretch import Stretch
from lodewave.estimators.tracking.result import TrackResult, positions
from lodewave.inputs import Scene
from lodewave_core.settings import Method

_WALKING_MPS = 1.2
_FASTEST_SHARE = 0.85
"""Of the most that a path can change, which the fastest of a few receivers' paths typically does."""
_LEAST_EXPLAINED, _LEAST_HEARD = 0.92, 0.6
_VAGUE_M = 1.0


def track_magnitudes(scene: Scene, *, method: Method, live: bool, seed: int) -> TrackResult:
    ways = listen(scene)
    heard = ways[0]
    if (result := _unfit(heard)) is None:
        tempo = tempo_of(heard.links, scene.speed_mps, from_opening=live)
        if tempo and len(ways) > 1:
            heard = max(ways, key=lambda way: _fit_per_beat(_stretch(way, tempo, live), seed))
        result = _tracked(heard, tempo, method, live, seed)
    return replace(result, warnings=(*heard.warnings, *result.warnings))


def _fit_per_beat(stretch: Stretch, seed: int) -> float:
    # Frames that some receiver misses are easy to fit, and would favour the clocks that overlap least.
    rates = stretch.rates
    shared = stretch.moving & (rates.shares.sum(axis=2).min(axis=1) > 0)
    if not shared.any():
        return -np.inf
    frames = slice(int(shared.argmax()), len(shared) - int(shared[::-1].argmax()))
    rates = replace(rates, shares=rates.shares.copy())
    rates.shares[: frames.start] = rates.shares[frames.stop :] = 0
    return log_evidence(replace(stretch, rates=rates), seed) / int(shared.sum())


def _legs(scene: Scene) -> int:
    return 2 if scene.measure == "passive" else 1


def _fastest_mps(heard: Listening) -> float:
    """Beyond this speed a beat can come faster than every other packet."""
    rates_mps = [link.packet_rate_hz * link.wavelength_m / 2 for link in heard.links]
    return float(np.median(rates_mps)) / _legs(heard.scene)


def _too_few_packets(heard: Listening, speed_mps: float) -> TrackResult:
    rate_hz, fastest_mps = np.median([link.packet_rate_hz for link in heard.links]), _fastest_mps(heard)
    return TrackResult(
        (),
        "too_few_packets",
        f"{rate_hz:.3g} packets a second can follow no more than {fastest_mps:.2g} m/s. Send at least "
        f"{np.ceil(rate_hz * speed_mps / fastest_mps):.0f} a second for {speed_mps:.2g} m/s.",
    )


def _unfit(heard: Listening) -> TrackResult | None:
    scene = heard.scene
    if not heard.links or len({(one.x_m, one.y_m) for one in scene.receivers}) < 2:
        message = "Motion along a floor needs packets from receivers at two places, and better three."
        return TrackResult((), "too_few_receivers", message)
    if scene.speed_mps and _fastest_mps(heard) < 0.9 * scene.speed_mps:
        return _too_few_packets(heard, scene.speed_mps)
    if heard.duration_s < (needed_s := 3 * shortest_window_s(heard.links, scene.speed_mps)):
        return TrackResult(
            (), "too_short", f"It lasts {heard.duration_s:.2g} s. Record at least {needed_s:.2g} s."
        )
    return None


def _tracked(heard: Listening, tempo: Tempo | None, method: Method, live: bool, seed: int) -> TrackResult:
    scene, fastest_mps = heard.scene, _fastest_mps(heard)
    stretch = _stretch(heard, tempo, live) if tempo else None
    if tempo is None or stretch is None or not stretch.moving.any():
        if not scene.speed_mps and fastest_mps < _WALKING_MPS / 3:
            # A walker's beats would fold into what looks like noise.
            return _too_few_packets(heard, _WALKING_MPS)
        limit = f" slower than {fastest_mps:.2g} m/s" if fastest_mps < _WALKING_MPS else ""
        return TrackResult(
            (), "no_motion", f"No motion{limit} shows in these captures, so there is no track."
        )
    if method == "paper":
        speed_mps = scene.speed_mps or follow_smoothed(stretch, seed).speed_mps
        following = follow_as_published(stretch.geometry, heard.links, speed_mps, live=live, seed=seed)
    else:
        following = follow_live(stretch, tempo.window_s / 2, seed) if live else follow_smoothed(stretch, seed)
    return _judged(following, stretch, fastest_mps)


def _stretch(heard: Listening, tempo: Tempo, live: bool) -> Stretch:
    scene, hop_s = heard.scene, tempo.window_s / HOPS_IN_A_WINDOW
    frames = int((heard.duration_s - live * tempo.window_s / 2) / hop_s + (not live) / 2)
    centres_s = (np.arange(frames) + 0.5) * hop_s
    beats = [
        beats_of(link, centres_s, tempo.window_s, is_echo=scene.measure == "passive") for link in heard.links
    ]
    rates = rates_of(beats, [link.wavelength_m / tempo.window_s for link in heard.links])
    pace_mps = scene.speed_mps or tempo.rate_mps / (_FASTEST_SHARE * _legs(scene))
    moving, span_mps = moving_frames(beats, causal=live), 3 * _legs(scene) * pace_mps
    return Stretch(
        Geometry.of(scene, pointlike=is_pointlike(beats)),
        rates,
        moving,
        hop_s,
        pace_mps,
        span_mps,
        scene.speed_mps,
    )


def _heard_share(stretch: Stretch) -> float:
    listening = stretch.rates.shares[stretch.moving].any(axis=2)
    return float(stretch.rates.beating[stretch.moving].sum() / max(listening.sum(), 1))


def _judged(following: Following, stretch: Stretch, fastest_mps: float) -> TrackResult:
    track = positions(following.beliefs, stretch.geometry.origin_m)
    warnings = [f"the target was lost at {t_s:.1f} s, and searched for afresh" for t_s in following.lost_at_s]
    status, message = "ok", ""
    if following.speed_mps > 0.8 * fastest_mps and not stretch.speed_mps:
        status = "too_few_packets"
        message = f"These packets can follow no more than {fastest_mps:.2g} m/s. Send them more often."
    elif following.explained < _LEAST_EXPLAINED:
        status = "poor_fit"
        message = (
            f"This track accounts for only {following.explained:.0%} of the motion heard. Check the devices' "
            "places, the measure, the carrier and the start, and that only one target moves."
        )
    elif (share := _heard_share(stretch)) < _LEAST_HEARD:
        status = "faint"
        message = (
            f"The receivers hear the target only {share:.0%} of the time. Move them nearer to it, or record "
            "more packets, subcarriers or antennas."
        )
    elif (sd_m := np.median([position.sd_m for position in track])) > _VAGUE_M:
        status = "uncertain"
        message = f"Tracks {sd_m:.1f} m apart fit about as well. Give the start, or add a receiver."
    return TrackResult(track, status, message, following.speed_mps, tuple(warnings))
