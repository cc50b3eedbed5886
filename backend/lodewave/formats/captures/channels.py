"""Where 802.11 puts its channels and subcarriers."""

from collections.abc import Iterable

SPACING_HZ = 312_500.0
HE_SPACING_HZ = SPACING_HZ / 4


def _mirrored(*spans: tuple[int, int]) -> tuple[int, ...]:
    upper = [index for low, high in spans for index in range(low, high + 1)]
    return (*(-index for index in reversed(upper)), *upper)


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


def offsets_hz(tones: Iterable[int], spacing_hz: float = SPACING_HZ) -> tuple[float, ...]:
    return tuple(tone * spacing_hz for tone in tones)


def channel_hz(channel: int) -> float | None:
    """The centre of a channel at 2.4 or 5 GHz; None for a number that is neither."""
    if 1 <= channel <= 14:
        return 2484e6 if channel == 14 else (2407 + 5 * channel) * 1e6
    return (5000 + 5 * channel) * 1e6 if 32 <= channel <= 181 else None
