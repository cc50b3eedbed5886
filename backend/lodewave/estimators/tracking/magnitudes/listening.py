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


def listen(scene: Scene) -> Listening:
    receivers, links, clocks_s, warnings = [], [], [], []
    for receiver in scene.receivers:
        capture, wavelength_m = receiver.capture, LIGHT_MPS / scene.carrier_hz_of(receiver)
        if np.ptp(capture.t_s) > MAX_DURATION_S:
            raise InputError(
                f"receiver {receiver.name}: its packets span {np.ptp(capture.t_s):.0f} s, over the limit of "
                f"{MAX_DURATION_S} s; check that t_s is in seconds, or cut the capture up"
            )
        kept = usable_packets(capture)
        if len(kept) < FEWEST_PACKETS:
            warnings.append(
                f"{receiver.name}: left out, with only {len(kept)} usable packets at distinct times"
            )
            continue
        receivers.append(receiver)
        clocks_s.append(capture.t_s)
        # A moving transmitter can outshine the fixed one, and then the phase turns the other way.
        use_phase = scene.measure == "passive"
        links.append(
            link_of(receiver.name, capture.csi[kept], capture.t_s[kept], wavelength_m, use_phase=use_phase)
        )
    if not links:
        return Listening(scene, [], warnings)
    offsets_s = [0.0]
    for link, clock_s in zip(links[1:], clocks_s[1:], strict=True):
        offset_s = clock_offset_s(clocks_s[0], clock_s)
        if offset_s is None:
            offset_s, basis = _guessed_offset_s(links[0], link, scene.speed_mps)
            warnings.append(
                f"{link.name}: its clock is not {links[0].name}'s, so they are matched by {basis}"
            )
        offsets_s.append(offset_s)
    first_s = min(link.t_s[0] - offset_s for link, offset_s in zip(links, offsets_s, strict=True))
    links = [
        replace(link, t_s=link.t_s - by_s - first_s) for link, by_s in zip(links, offsets_s, strict=True)
    ]
    return Listening(replace(scene, receivers=tuple(receivers)), links, warnings)


def _guessed_offset_s(reference: Link, link: Link, speed_mps: float | None) -> tuple[float, str]:
    by_start_s = float(link.t_s[0] - reference.t_s[0])
    window_s = shortest_window_s([reference, link], speed_mps)
    reference_s, own_s = onset_s(reference, window_s), onset_s(link, window_s)
    # An onset is only as sharp as the window.
    if reference_s is None or own_s is None or abs(own_s - reference_s - by_start_s) < 1.5 * window_s:
        return by_start_s, "their first packets"
    return own_s - reference_s, "the moment when motion starts"


def spectrograms(scene: Scene) -> list[Spectrogram]:
    """What the tracker hears, for pictures."""
    heard = listen(scene)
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
