"""Where 802.11 puts its channels and subcarriers."""

from functools import lru_cache

SPACING_HZ = 312_500.0
HE_SPACING_HZ = SPACING_HZ / 4


def _both_signs(*upper: int) -> tuple[int, ...]:
    return (*(-tone for tone in reversed(upper)), *upper)


def _mirrored(*spans: tuple[int, int]) -> tuple[int, ...]:
    return _both_signs(*(tone for low, high in spans for tone in range(low, high + 1)))


LEGACY_TONES = _mirrored((1, 26))
TONES = {
    20: _mirrored((1, 28)),
    40: _mirrored((2, 58)),
    80: _mirrored((2, 122)),
    160: _mirrored((6, 126), (130, 250)),
}
"""The data and pilot subcarriers of 802.11n and ac, by bandwidth in MHz."""
HE_TONES = {
    20: _mirrored((2, 122)),
    40: _mirrored((3, 244)),
    80: _mirrored((3, 500)),
    160: _mirrored((12, 509), (515, 1012)),
}
_PILOTS_80 = (11, 39, 75, 103)
_HE_PILOTS_80 = (24, 92, 158, 226, 266, 334, 400, 468)
PILOTS = {
    20: _both_signs(7, 21),
    40: _both_signs(11, 25, 53),
    80: _both_signs(*_PILOTS_80),
    160: _both_signs(*(128 + pilot for pilot in _both_signs(*_PILOTS_80))),
}
HE_PILOTS = {
    20: _both_signs(22, 48, 90, 116),
    40: _both_signs(10, 36, 78, 104, 144, 170, 212, 238),
    80: _both_signs(*_HE_PILOTS_80),
    160: _both_signs(*(512 + pilot for pilot in _both_signs(*_HE_PILOTS_80))),
}


@lru_cache(maxsize=256)
def offsets_hz(tones: tuple[int, ...], spacing_hz: float = SPACING_HZ) -> tuple[float, ...]:
    return tuple(tone * spacing_hz for tone in tones)


def channel_hz(channel: int) -> float | None:
    """The centre of a channel at 2.4 or 5 GHz; None for a number that is neither."""
    if 1 <= channel <= 14:
        return 2484e6 if channel == 14 else (2407 + 5 * channel) * 1e6
    return (5000 + 5 * channel) * 1e6 if 32 <= channel <= 181 else None


def wide_centre_hz(primary_hz: float) -> float | None:
    """The centre of the 40 MHz channel that has this primary, unless it could lie on either side."""
    mhz = round(primary_hz / 1e6)
    if mhz < 5000:
        return primary_hz + 10e6 if mhz < 2432 else primary_hz - 10e6 if mhz > 2452 else None
    lowest_mhz = 5745 if mhz >= 5745 else 5180
    return primary_hz + 10e6 if (mhz - lowest_mhz) % 40 == 0 else primary_hz - 10e6
