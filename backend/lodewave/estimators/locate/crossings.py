"""Where pairs of measurements meet. Every likely place has one of these close to it."""

import functools

import numpy as np

from lodewave.estimators.locate.batch import Batch
from lodewave.estimators.locate.planar import Flags, Indices, Reals

_MOST_PAIRS = 256
"""By the paper's (28), enough to meet two direct paths even when only one path in six is direct."""
_MOST_NEAREST = 32
_FARTHEST = 1e4
_Curves = tuple[Reals, Reals, Reals]


def crossings(batch: Batch) -> tuple[Reals, Reals, Flags]:
    """x, y and whether the pair does meet, each (points, fixes)."""
    bearings, ranges, signals = batch.bearings, batch.ranges, batch.signals
    rays = bearings.x[:, 0], bearings.y[:, 0], bearings.value[:, 0]
    slant = np.concatenate(
        [np.maximum(ranges.value, 0), batch.signal_distance_m(signals.value) / batch.size_m]
    )
    radius = np.sqrt(np.maximum(slant**2 - np.concatenate([ranges.z, signals.z]) ** 2, 1e-6))
    circles = (
        np.concatenate([ranges.x, signals.x])[:, 0],
        np.concatenate([ranges.y, signals.y])[:, 0],
        radius[:, 0],
    )

    first, second = _pairs(bearings.layers, ranges.layers, len(signals))
    count = len(bearings)
    two_rays, two_circles = second < count, first >= count
    mixed = ~two_rays & ~two_circles
    found = [
        meet_rays(_rows(rays, first[two_rays]), _rows(rays, second[two_rays])),
        *_meet_ray_and_circle(_rows(rays, first[mixed]), _rows(circles, second[mixed] - count)),
        *_meet_circles(
            _rows(circles, first[two_circles] - count), _rows(circles, second[two_circles] - count)
        ),
    ]
    always = np.ones((1, len(batch)), bool)
    if batch.near:
        found.append((batch.near[0][None], batch.near[1][None], always))
        found += _nearest_to(batch.near[0], batch.near[1], rays, circles)
    if len(signals) or not len(first):
        found.append((0.1 * always, 0.1 * always, always & bool(len(signals))))
    x, y, met = (np.concatenate(parts) for parts in zip(*found, strict=True))
    met &= np.hypot(x, y) < _FARTHEST
    return np.where(met, x, 0), np.where(met, y, 0), met


def meet_rays(first: _Curves, second: _Curves) -> tuple[Reals, Reals, Flags]:
    """The paper's (15), for rays given as x, y and compass radians. They must meet in front of both."""
    (x, y, bearing), (other_x, other_y, other) = first, second
    # Single precision is many times faster here, and these are only starting points.
    east, north, other_east, other_north = (
        turn(angle.astype(np.float32)) for angle in (bearing, other) for turn in (np.sin, np.cos)
    )
    sine = east * other_north - north * other_east
    crossing = np.abs(sine) > 1e-5
    sine = np.where(crossing, sine, 1)
    along = ((other_x - x) * other_north - (other_y - y) * other_east) / sine
    along_other = ((other_x - x) * north - (other_y - y) * east) / sine
    return x + along * east, y + along * north, crossing & (np.minimum(along, along_other) > -1e-6)


def _meet_ray_and_circle(ray: _Curves, circle: _Curves) -> list[tuple[Reals, Reals, Flags]]:
    """A ray that misses gives its nearest point."""
    (x, y, bearing), (centre_x, centre_y, radius) = ray, circle
    east, north = np.sin(bearing), np.cos(bearing)
    nearest = (centre_x - x) * east + (centre_y - y) * north
    aside = (centre_x - x) * north - (centre_y - y) * east
    half_chord = np.sqrt(np.maximum(radius**2 - aside**2, 0))
    return [(x + t * east, y + t * north, t > 0) for t in (nearest + half_chord, nearest - half_chord)]


def _meet_circles(first: _Curves, second: _Curves) -> list[tuple[Reals, Reals, Flags]]:
    (x, y, radius), (other_x, other_y, other_radius) = first, second
    gap = np.hypot(other_x - x, other_y - y)
    apart = gap > 1e-6
    gap = np.where(apart, gap, 1)
    east, north = (other_x - x) / gap, (other_y - y) / gap
    along = np.clip((radius**2 - other_radius**2 + gap**2) / (2 * gap), -radius, gap + other_radius)
    # Circles that miss still start a little to each side: on the line of centres nothing pulls across it.
    aside = np.sqrt(np.maximum(radius**2 - along**2, (0.05 * gap) ** 2))
    return [(x + along * east + s * north, y + along * north - s * east, apart) for s in (aside, -aside)]


def _nearest_to(x: Reals, y: Reals, rays: _Curves, circles: _Curves) -> list[tuple[Reals, Reals, Flags]]:
    """Where measurements pass a prior. From its centre a sharp one looks wrong, and does not pull."""
    ray_x, ray_y, bearing = (column[:_MOST_NEAREST] for column in rays)
    east, north = np.sin(bearing), np.cos(bearing)
    along = (x - ray_x) * east + (y - ray_y) * north
    centre_x, centre_y, radius = (column[:_MOST_NEAREST] for column in circles)
    outwards = np.arctan2(x - centre_x, y - centre_y)
    return [
        (ray_x + along * east, ray_y + along * north, along > 0),
        (centre_x + radius * np.sin(outwards), centre_y + radius * np.cos(outwards), radius > 0),
    ]


def _rows(curves: _Curves, rows: Indices) -> _Curves:
    return curves[0][rows], curves[1][rows], curves[2][rows]


@functools.lru_cache(maxsize=256)
def _pairs(
    bearing_layers: tuple[int, ...], range_layers: tuple[int, ...], signals: int
) -> tuple[Indices, Indices]:
    """Paths that are not each other's alternatives: all pairs, or a fixed draw that favours strong paths."""
    kinds = bearing_layers, range_layers, (signals,)
    owners, ranks = np.transpose(
        [
            (3 * owner + kind, rank)
            for kind, layers in enumerate(kinds)
            for rank, count in enumerate(layers)
            for owner in range(count)
        ]
    )
    if len(owners) ** 2 <= 8 * _MOST_PAIRS:
        first, second = np.triu_indices(len(owners), 1)
    else:
        chances = 1 / (1 + ranks)
        drawn = np.random.default_rng(0).choice(len(owners), (2, 4 * _MOST_PAIRS), p=chances / chances.sum())
        first, second = np.unique(np.sort(drawn, axis=0), axis=1)
    usable = np.flatnonzero(owners[first] != owners[second])
    if len(usable) > _MOST_PAIRS:
        luck = np.random.default_rng(0).exponential(size=len(usable))
        usable = usable[np.argsort(luck * (1 + ranks[first] + ranks[second])[usable])[:_MOST_PAIRS]]
    return first[usable], second[usable]
