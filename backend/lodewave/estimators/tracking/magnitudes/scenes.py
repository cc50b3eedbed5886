"""From a scene of magnitudes to a track, or to the reason why there is none."""

from dataclasses import replace

import numpy as np

from lodewave.estimators.tracking.magnitudes.beats import beats_of
from lodewave.estimators.tracking.magnitudes.follow import Following, follow_live, follow_smoothed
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
from lodewave.estimators.tracking.magnitudes.rates import rates_of
from lodewave.estimators.tracking.magnitudes.stretch import Stretch
from lodewave.estimators.tracking.result import TrackResult, positions
from lodewave.inputs import Scene
from lodewave_core.settings import Method

_WALKING_MPS = 1.2
_FASTEST_SHARE = 0.85
"""Of the most that a path can change, which the fastest of a few receivers' paths typically does."""
_LEAST_EXPLAINED = 0.6
_VAGUE_M = 1.0


def track_magnitudes(scene: Scene, *, method: Method, live: bool, seed: int) -> TrackResult:
    heard = listen(scene)
    result = _unfit(heard) or _tracked(heard, method, live, seed)
    return replace(result, warnings=(*heard.warnings, *result.warnings))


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


def _tracked(heard: Listening, method: Method, live: bool, seed: int) -> TrackResult:
    scene, fastest_mps = heard.scene, _fastest_mps(heard)
    tempo = tempo_of(heard.links, scene.speed_mps, from_opening=live)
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
        beliefs = follow_as_published(stretch.geometry, heard.links, speed_mps, live=live, seed=seed)
        following = Following(beliefs, speed_mps, [])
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
    return Stretch(Geometry.of(scene), rates, moving, hop_s, pace_mps, span_mps, scene.speed_mps)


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
    elif (sd_m := np.median([position.sd_m for position in track])) > _VAGUE_M:
        status = "uncertain"
        message = f"Tracks {sd_m:.1f} m apart fit about as well. Give the start, or add a receiver."
    return TrackResult(track, status, message, following.speed_mps, tuple(warnings))
