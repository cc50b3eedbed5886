"""Quarter and half turns that a card adds to whole antennas, from one packet to the next.

The Intel 5300's receive chains lock on in one of four phases at 2.4 GHz, and in one of two at 5 GHz.
"""

from dataclasses import dataclass

import numpy as np

from lodewave.estimators.arrays import Complexes, Floats
from lodewave.estimators.subspace import Indices, power
from lodewave.inputs import Capture

QUARTER = np.pi / 2

_RAREST_SHARE = 0.03
_MOST_STATES = 16
_TIGHT = 0.6
"""The mean of cos(4 · phase): jumps are whole quarters, whereas a moving sender takes any phase."""


@dataclass(frozen=True, eq=False)
class Jumps:
    """`quarters[state, antenna]` beside the commonest state, which comes first, and each state's share."""

    quarters: Indices
    shares: Floats

    @property
    def seen(self) -> bool:
        return len(self.shares) > 1

    @property
    def undecided(self) -> bool:
        """No state is so common that a calibration would be sure to find the same one."""
        return bool(self.shares[0] < 0.75)

    def warning(self) -> str:
        sizes = sorted({90 if turn % 2 else 180 for turn in self.quarters.flat if turn})
        return (
            f"the phase between antennas jumps by {' and '.join(f'{size}°' for size in sizes)} "
            f"in {1 - self.shares[0]:.0%} of the packets"
        )


def undo_jumps(csi: Complexes) -> tuple[Complexes, Jumps]:
    """The packets, all turned to the commonest state."""
    steady = Jumps(np.zeros((1, csi.shape[1]), np.intp), np.ones(1))
    # Products between antennas are free of each packet's own delay and phase.
    products = csi * csi[:, [power(csi).sum(axis=(0, 2)).argmax()]].conj()
    sizes = np.abs(products[:: len(csi) // 32 + 1])
    typical = np.abs(sizes - np.median(sizes, axis=0)).sum(axis=(1, 2)).argmin() * (len(csi) // 32 + 1)
    terms = products * products[typical].conj()
    matches = terms.sum(axis=2)
    clear = (power(matches) > min(6, csi.shape[2] / 3) * power(terms).sum(axis=2)).all(axis=1)
    if clear.mean() < 0.5:
        return csi, steady
    phases = np.angle(matches[clear])
    phases -= np.angle(np.exp(4j * phases).sum(axis=0)) / 4
    quarters = np.rint(phases / QUARTER).astype(np.intp) % 4
    states, of_packet, counts = np.unique(
        (quarters - quarters[:, :1]) % 4, axis=0, return_inverse=True, return_counts=True
    )
    of_packet, order = of_packet.ravel(), np.argsort(-counts, kind="stable")[:_MOST_STATES]
    tightness = np.cos(4 * phases).min(axis=1)
    jumped = of_packet != order[0]
    if not jumped.any() or min(tightness.mean(), tightness[jumped].mean()) < _TIGHT:
        return csi, steady
    states = (states - states[order[0]]) % 4
    order = order[counts[order] >= min(_RAREST_SHARE * len(phases), counts.max())]
    turned = csi[clear] * np.exp(-1j * QUARTER * states[of_packet])[:, :, None]
    return turned, Jumps(states[order], counts[order] / counts[order].sum())


def is_intel_5300(capture: Capture) -> bool:
    """Also once converted: no other card reports 30 subcarriers."""
    return len(capture.subcarrier_hz) == 30 and (capture.format != "arrays" or capture.csi.shape[1] <= 3)


def restart_warning(carrier_hz: float) -> str:
    size = "multiples of 90°" if carrier_hz < 3e9 else "180°"
    return (
        f"an Intel 5300's phase offsets can jump by {size} when it restarts or changes channel: "
        "calibrate again after each"
    )
