"""A scene's captures as links on one time axis, which starts at the first packet."""

from dataclasses import dataclass, replace

import numpy as np

from lodewave.estimators.arrays import Floats
from lodewave.estimators.tracking.magnitudes.clocks import clock_offset_s
from lodewave.estimators.tracking.magnitudes.frames import onset_s, shortest_window_s, tempo_of
from lodewave.estimators.tracking.magnitudes.links import Link, link_of, usable_packets
from lodewave.estimators.tracking.magnitudes.spectra import FEWEST_PACKETS, spectra_of
from lodewave.inputs import Scene
from lodewave.inputs.limits import LIGHT_MPS
from lodewave_core import InputError

MAX_DURATION_S = 4 * 3600
_MOST_PICTURED_FRAMES = 600


@dataclass(frozen=True, eq=False)
class Listening:
    """`scene` is left with the receivers that have a link."""

    scene: Scene
    links: list[Link]
    warnings: list[str]

    @property
    def duration_s(self) -> float:
        return max(float(link.t_s[-1]) for link in self.links)


@dataclass(frozen=True, eq=False)
class Spectrogram:
    """`over_noise_db` is [time, rate], and NaN where there were no packets."""

    receiver: str
    t_s: Floats
    rate_mps: Floats
    over_noise_db: Floats


def listen(scene: Scene) -> list[Listening]:
    """One for each way in which the receivers' clocks might be related, the likeliest first."""
    receivers, links, warnings = [], [], []
    for receiver in scene.receivers:
        capture, wavelength_m = receiver.capture, LIGHT_MPS / scene.carrier_hz_of(receiver)
        if np.ptp(capture.t_s) > MAX_DURATION_S:
            raise InputError(
                f"receiver {receiver.name}: its packets span {np.ptp(capture.t_s):.0f} s, over the limit of "
                f"{MAX_DURATION_S} s; check that t_s is in seconds, or cut the capture up"
            )
        kept = usable_packets(capture)
        if len(kept) < FEWEST_PACKETS:
            warnings.append(f"{receiver.name}: left out, with {len(kept)} usable packets at distinct times")
            continue
        receivers.append(receiver)
        # A moving transmitter can outshine the fixed one, and then the phase turns the other way.
        use_phase = scene.measure == "passive"
        links.append(
            link_of(receiver.name, capture.csi[kept], capture.t_s[kept], wavelength_m, use_phase=use_phase)
        )
    if not links:
        return [Listening(scene, [], warnings)]
    scene = replace(scene, receivers=tuple(receivers))
    ways = []
    for offsets_s, remark in _possible_offsets(scene, links):
        first_s = min(link.t_s[0] - by_s for link, by_s in zip(links, offsets_s, strict=True))
        shifted = [
            replace(link, t_s=link.t_s - by_s - first_s) for link, by_s in zip(links, offsets_s, strict=True)
        ]
        ways.append(
            Listening(
                scene, shifted, warnings + [f"the clocks differ, and are matched by {remark}"] * bool(remark)
            )
        )
    return ways


def _possible_offsets(scene: Scene, links: list[Link]) -> list[tuple[Floats, str]]:
    """Each clock's reading over the first one's, and on what assumption, where that is a guess."""
    clocks_s = [receiver.capture.t_s for receiver in scene.receivers]
    matched = [0.0, *(clock_offset_s(clocks_s[0], clock_s) for clock_s in clocks_s[1:])]
    matched_s = np.array(matched, dtype=np.float64)
    if np.isfinite(matched_s).all():
        return [(matched_s, "")]
    starts_s, ends_s = (np.array([clock_s[end] for clock_s in clocks_s]) for end in (0, -1))
    window_s = shortest_window_s(links, scene.speed_mps)
    guesses = [(starts_s, "their first packets"), (ends_s, "their last packets")]
    if ends_s.min() - starts_s.max() > (ends_s - starts_s).min() / 4:
        guesses.insert(0, (np.zeros(len(links)), ""))
        if min(np.ptp(starts_s), np.ptp(ends_s)) < window_s / 4:
            del guesses[1:]
    if len(guesses) > 1 and np.ptp(ends_s - starts_s) > window_s / 4:
        onsets_s = np.array([onset_s(link, window_s) for link in links], dtype=np.float64)
        # An onset is only as sharp as the window.
        if all(np.ptp(onsets_s - readings_s) > window_s for readings_s, _ in guesses):
            guesses.append((onsets_s, "the moment when motion starts"))
    possible: list[tuple[Floats, str]] = []
    for readings_s, remark in guesses:
        offsets_s = np.where(np.isfinite(matched_s), matched_s, readings_s - readings_s[0])
        if all(np.ptp(offsets_s - other_s) > window_s / 4 for other_s, _ in possible):
            possible.append((offsets_s, remark))
    return possible


def spectrograms(scene: Scene) -> list[Spectrogram]:
    """What the tracker hears, for pictures."""
    heard = listen(scene)[0]
    if not heard.links:
        return []
    tempo = tempo_of(heard.links, scene.speed_mps, from_opening=False)
    window_s = tempo.window_s if tempo else shortest_window_s(heard.links, scene.speed_mps)
    t_s = np.linspace(
        0, heard.duration_s, min(int(4 * heard.duration_s / window_s) + 2, _MOST_PICTURED_FRAMES)
    )
    pictures = []
    for link in heard.links:
        spectra = spectra_of(link, t_s, window_s, with_phase=False)
        rate_mps = spectra.cycles * link.wavelength_m / window_s
        pictures.append(Spectrogram(link.name, t_s, rate_mps, 10 * np.log10(np.maximum(spectra.beat, 1e-3))))
    return pictures
