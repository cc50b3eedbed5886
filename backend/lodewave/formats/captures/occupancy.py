"""Nexmon reports the whole channel, whatever the frame filled. This says what is not a measurement."""

import numpy as np

from lodewave.formats.captures.blocks import Complexes, Layout
from lodewave.formats.captures.channels import PILOTS, SPACING_HZ


def occupancy_warnings(csi: Complexes, layout: Layout) -> list[str]:
    """From a few packets."""
    width_mhz, offsets_hz = layout.bandwidth_mhz or 20, np.array(layout.subcarrier_hz)
    rows = csi.reshape(-1, len(offsets_hz))
    power = np.mean(rows.real**2 + rows.imag**2, axis=0) + 1e-12
    edges_mhz = np.arange(-width_mhz // 2, width_mhz // 2 + 1, 20)
    firsts = np.searchsorted(offsets_hz, edges_mhz[:-1] * 1e6)
    levels = np.add.reduceat(power, firsts)
    # A channel, however faded, turns smoothly from one subcarrier to the next. Noise does not.
    turns = np.add.reduceat(rows[:, 1:] * rows[:, :-1].conj(), firsts, axis=1)
    filled = (levels > 0.03 * levels.max()) | (np.abs(turns).mean(axis=0) > 0.8 * levels)
    if not filled.all():
        low_mhz, high_mhz = edges_mhz[:-1][filled].min(), edges_mhz[1:][filled].max()
        return [
            f"the frames fill only {low_mhz:+} to {high_mhz:+} MHz of the {width_mhz} MHz channel; "
            "the other subcarriers hold noise"
        ]
    pilots = np.searchsorted(offsets_hz, np.array(PILOTS[width_mhz]) * SPACING_HZ)
    ratio = np.median(2 * power[pilots] / (power[pilots - 1] + power[pilots + 1]))
    if layout.streams > 1 and not 0.67 < ratio < 1.5:
        return [
            f"the {len(pilots)} pilots do not follow the other subcarriers, as in frames of several streams"
        ]
    return []
