"""Section 3.1 of Karanam, Korany and Mostofi, with tolerances where it compares real numbers."""

from collections.abc import Sequence

import numpy as np

from lodewave.estimators.angles.results import AnglesResult
from lodewave.estimators.angles.spectrum import prominent_beats
from lodewave.estimators.angles.verdict import max_tilt_deg, suggested_tilt_deg
from lodewave.estimators.arrays import Floats
from lodewave.inputs.route import Route

_TOLERANCE = 0.5
"""In resolutions."""
_AGREEMENT_DEG = 5.0
_MOST_SOURCES = 9
_MOST_EXTRA = 3
_MOST_PARTIAL_SOLUTIONS = 2000


def paper_angles(
    routes: Sequence[Route], wavelengths_m: Sequence[float], tilts_deg: Sequence[float], dominant: bool
) -> AnglesResult:
    """`tilts_deg` starts with the first route's 0."""
    peaks = [prominent_beats(*pair) for pair in zip(routes, wavelengths_m, strict=True)]
    resolutions = [length_m / route.length_m for route, length_m in zip(routes, wavelengths_m, strict=True)]
    if not all(map(len, peaks)):
        return AnglesResult("no_sources", "The spectrum has no peak: only the reference is heard.")
    fewest = int(np.ceil((1 + np.sqrt(1 + 8 * max(map(len, peaks)))) / 2))
    common: list[Floats] = []
    for count in (0,) if dominant else range(fewest, min(fewest + _MOST_EXTRA, _MOST_SOURCES) + 1):
        by_route = []
        for beats, resolution, tilt_deg in zip(peaks, resolutions, tilts_deg, strict=True):
            sets = [beats[::-1]] if dominant else all_beat_sets(beats, count, _TOLERANCE * resolution)
            cosines = [np.clip(np.cos(np.radians(tilt_deg)) - found, -1, 1) for found in sets]
            by_route.append([np.degrees(np.arccos(cosine)) - tilt_deg for cosine in cosines])
        if common := _common(by_route):
            break
    if not common:
        return AnglesResult(
            "no_solution",
            "No set of angles gives the peaks of every route's spectrum. Try the default method.",
        )
    solutions = tuple(tuple(angles.tolist()) for angles in common)
    # The method has no error estimate of its own: this is a peak's place, known to within one resolution.
    sines = np.maximum(np.sin(np.radians(solutions[0])), np.sqrt(resolutions[0]))
    return AnglesResult(
        "ok" if len(solutions) == 1 else "ambiguous",
        "One set of angles gives the peaks of the spectrum."
        if len(solutions) == 1
        else f"{len(solutions)} sets fit. Add a route tilted by {suggested_tilt_deg(solutions):.0f}°.",
        solutions[0],
        tuple(np.degrees(resolutions[0] / np.sqrt(12) / sines).tolist()),
        solutions_deg=solutions,
        max_tilt_deg=max_tilt_deg(solutions),
    )


def all_beat_sets(distances: Floats, count: int, tolerance: float) -> list[Floats]:
    """Algorithm 1: the ascending sets that, with a reference at 0, make `count` points with just these
    pairwise `distances`, which must fall. It gives up on a spectrum so full of peaks that anything fits."""

    def misses(points: Floats) -> Floats:
        gaps = np.abs(points[:, None] - points)[np.triu_indices(len(points), 1)]
        return np.asarray(np.abs(gaps[:, None] - distances))

    partial = [np.array([0.0, distances[0]])]
    for distance in distances[1:]:
        for points in [points for points in partial if len(points) < count]:
            for point in (distance, distances[0] - distance):
                test = np.sort(np.append(points, point))
                if misses(test).min(axis=1).max() <= tolerance and not _among(test, partial, tolerance):
                    partial.append(test)
            if len(partial) > _MOST_PARTIAL_SOLUTIONS:
                return []
    whole = [points for points in partial if len(points) == count]
    return [points[1:] for points in whole if misses(points).min(axis=0).max() <= tolerance]


def _among(points: Floats, sets: Sequence[Floats], tolerance: float) -> bool:
    alike = [other for other in sets if len(other) == len(points)]
    return bool(alike) and bool(np.abs(np.array(alike) - points).max(axis=1).min() <= tolerance)


def _common(by_route: Sequence[Sequence[Floats]]) -> list[Floats]:
    """The first route's sets that every other route has too, each averaged with its matches."""
    common = []
    for angles in by_route[0]:
        matches = []
        for sets in by_route:
            near = np.array([other for other in sets if _among(angles, [other], _AGREEMENT_DEG)])
            if len(near):
                matches.append(near[np.abs(near - angles).max(axis=1).argmin()])
        if len(matches) == len(by_route):
            common.append(np.mean(matches, axis=0))
    return common
