"""Which subcarriers an ESP32's list of values stands for, after the tables of ESP-IDF's Wi-Fi guide."""

from dataclasses import dataclass

import numpy as np

from lodewave.formats.captures.blocks import Complexes, Indexes
from lodewave.formats.captures.channels import HE_SPACING_HZ, HE_TONES, LEGACY_TONES, SPACING_HZ, TONES

NO_SECONDARY, ABOVE, BELOW = 0, 1, 2


@dataclass(frozen=True, slots=True)
class Plan:
    """One training field of `length` values at each of `firsts`, which is one for each stream.

    `zero` is the place of subcarrier 0 in a field. Negative subcarriers that would come before the field's
    start are at its end, as in an FFT.
    """

    tones: tuple[int, ...]
    length: int
    zero: int = 0
    firsts: tuple[int, ...] = (0,)
    width_mhz: int = 20
    spacing_hz: float = SPACING_HZ

    def places(self, stream: int) -> Indexes:
        if self.length == len(self.tones):
            return np.arange(self.length)
        places: Indexes = self.firsts[stream] + (np.array(self.tones) + self.zero) % self.length
        return places


def classic_plan(count: int, *, high_throughput: bool, wide: bool, secondary: int) -> Plan | None:
    """For the ESP32, S2, S3 and C3: the legacy field, then the HT field and, with STBC, a second one.

    The HT field is read where it was printed, since it has more subcarriers.
    """
    zero = 0 if secondary == NO_SECONDARY else 32
    # The radar example of esp-csi prints the 52 legacy subcarriers alone, in order.
    if count in (52, 64):
        return Plan(LEGACY_TONES, count, zero)
    if high_throughput and wide:
        fields = {192: (128, (64,)), 306: (121, (64, 185)), 128: (128, (0,)), 242: (121, (0, 121))}
        length, firsts = fields.get(count, (0, ()))
        return Plan(TONES[40], length, 0, firsts, 40) if length else None
    if high_throughput:
        fields = {128: (64, (64,)), 192: (64, (64, 128)), 190: (63, (64, 127)), 188: (62, (64, 126))}
        length, firsts = fields.get(count, (0, ()))
        return Plan(TONES[20], length, 30 if length == 62 else zero, firsts) if length else None
    return None


def compact_plans(count: int) -> list[Plan]:
    """For the C5 and C6, whose rows do not say what kind of frame it was. The narrowest comes first."""
    narrow, wide, efficient = (
        (TONES[20], 20, SPACING_HZ),
        (TONES[40], 40, SPACING_HZ),
        (HE_TONES[20], 20, HE_SPACING_HZ),
    )
    legacy = (LEGACY_TONES, 20, SPACING_HZ)
    kinds = {
        53: [legacy],
        57: [narrow],
        64: [legacy, narrow],
        117: [wide],
        128: [wide],
        245: [efficient],
        256: [efficient],
    }
    length, firsts = (count // 2, (0, count // 2)) if count in (114, 234) else (count, (0,))
    return [
        Plan(tones, length, zero, firsts, width_mhz, spacing_hz)
        for tones, width_mhz, spacing_hz in kinds.get(length, [])
        for zero in (length // 2, 0)
    ]


def fitting_plan(values: Complexes, plans: list[Plan]) -> Indexes:
    """For each packet, the first plan whose null carriers are indeed quiet; -1 if there is none."""
    magnitudes, chosen = np.abs(values), np.full(len(values), -1)
    for number, plan in reversed(list(enumerate(plans))):
        nulls = np.setdiff1d(np.arange(plan.length), plan.places(0))
        # The first two values may be the "invalid first word", and are evidence only if nothing else is.
        nulls = nulls[nulls > 1] if len(nulls) > 3 else nulls
        level = magnitudes[:, plan.places(0)].mean(axis=1)
        loud = (magnitudes[:, nulls] > 0.4 * level[:, None]).sum(axis=1)
        chosen[loud <= (1 if len(nulls) > 3 else 0)] = number
    return chosen
