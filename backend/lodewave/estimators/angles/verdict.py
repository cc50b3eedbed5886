"""A solution as a result: its rivals, and whether it deserves trust."""

from collections.abc import Iterable

import numpy as np

from lodewave.estimators.angles.counting import RESOLVED
from lodewave.estimators.angles.results import AnglesResult, AnglesStatus, Echo
from lodewave.estimators.angles.solution import Solution
from lodewave.estimators.arrays import Floats

_MOST_SOURCES = 8
_LEAST_EXPLAINED = 0.75
_LEAST_MARGIN_DB = 1.2
_FAINTEST_DB = -25.0
_STEEPEST_DRIFT = 0.15
_DOUBTFUL_DB = 9.0
_MOST_IMBALANCE_DB = 12.0
_SAME_BEAT = 0.5
"""In resolutions."""


def judge(solution: Solution, dominant: bool) -> AnglesResult:
    count, strengths = solution.count, solution.full.strengths[0]
    angles = _off_axis_deg(solution.full.directions[0, 1:])
    power_db = 20 * np.log10(np.maximum(strengths[1:], 1e-9) / max(strengths[0], 1e-9))
    if count == 1:
        # Two paths fade alike whichever is the stronger.
        power_db[0] = -abs(power_db[0])
    order = np.argsort(angles[:count])
    solutions = _distinct([angles[order], *_rivals(solution, dominant)], solution)
    status, message = _status(solution, dominant, len(solutions), float(power_db[:count].max()))
    if status == "ambiguous":
        message += f" Add a route tilted by {suggested_tilt_deg(solutions):.0f}°"
        message += "." if dominant else ", or say --dominant if the reference is much the strongest."
    echoes = sorted(zip(angles[count:].tolist(), power_db[count:].tolist(), strict=True))
    return AnglesResult(
        status,
        message,
        solutions[0],
        tuple(np.minimum(np.degrees(solution.sd_rad()), 90)[order].tolist()),
        tuple(power_db[order].tolist()),
        solutions,
        tuple(Echo(*echo) for echo in echoes),
        solution.explained,
        max_tilt_deg(solutions),
        _warnings(solution),
    )


def max_tilt_deg(solutions: Iterable[Iterable[float]]) -> float:
    return 180 - max(max(angles) for angles in solutions)


def suggested_tilt_deg(solutions: Iterable[Iterable[float]]) -> float:
    """Large, to part the solutions, but short of the limit, at which a source's angle is seen worst."""
    return float(np.clip(0.8 * max_tilt_deg(solutions), 15, 60))


def _off_axis_deg(directions: Floats) -> Floats:
    return np.asarray(np.degrees(np.arccos(np.cos(directions))))


def _rivals(solution: Solution, dominant: bool) -> list[Floats]:
    """Other sets of as many sources that fit as well. On one axis the mirror image of the beats always does,
    with the farthest source's strength given to the reference."""
    beam, model = solution.beam, solution.model
    fits = beam.by_paths[solution.count + 1]
    freedom = 4 * sum(aperture.length for aperture in model.apertures)
    close = beam.handicapped(fits) <= beam.handicapped(solution.bare)[0] * (1 + 12 / freedom)
    if dominant:
        close &= fits.strengths.argmax(axis=1) == 0
    sets = [_off_axis_deg(row[1:]) for row in fits.directions[close]]
    if not dominant and all(abs(np.sin(aperture.tilt_rad)) < 1e-6 for aperture in model.apertures):
        for angles in [_off_axis_deg(solution.full.directions[0, 1 : solution.count + 1]), *sets]:
            beats = np.sort(np.r_[0, 1 - np.cos(np.radians(angles))])
            sets.append(np.degrees(np.arccos(1 - (beats[-1] - beats[:-1]))))
    return [np.sort(angles) for angles in sets]


def _distinct(sets: list[Floats], solution: Solution) -> tuple[tuple[float, ...], ...]:
    same = _SAME_BEAT / max(aperture.length for aperture in solution.model.apertures)
    kept: list[Floats] = []
    for angles in sets:
        if all(np.abs(np.cos(np.radians(angles)) - np.cos(np.radians(other))).max() > same for other in kept):
            kept.append(angles)
    return tuple(tuple(angles.tolist()) for angles in kept)


def _status(solution: Solution, dominant: bool, solutions: int, top_db: float) -> tuple[AnglesStatus, str]:
    paths = solution.count + 1
    gaps = solution.model.separations(solution.full.directions[0, :paths]) + np.eye(paths)
    if _lopsided(solution):
        return "routes_disagree", (
            "A source is strong on one route and missing on another. Check each tilt, the order of the "
            "routes, and that the reference lies dead ahead of the first."
        )
    if solution.explained < _LEAST_EXPLAINED:
        return "poor_fit", (
            f"These sources account for only {solution.explained:.0%} of the fading. Check the carrier, the "
            "distances or speed and the tilts, and that nothing else moved; or the room has too many echoes."
        )
    if solution.count > _MOST_SOURCES:
        return "poor_fit", (
            f"There are more than {_MOST_SOURCES} paths of like strength, and so many can mimic any fading. "
            "Measure where there are fewer echoes, with nothing else moving."
        )
    if solution.merged or gaps.min() < RESOLVED:
        return "route_too_short", (
            "The route is too short for these sources: two of them, or one and the reference, are closer "
            "than it can surely tell apart. Measure along one twice as long."
        )
    if dominant and top_db > 0:
        return "not_dominant", (
            "The reference is not the strongest source. Leave out --dominant and add a tilted route."
        )
    if solutions > 1:
        return "ambiguous", f"{solutions} sets of angles fit equally well."
    if solution.margin_db < _LEAST_MARGIN_DB or _lost_in_clutter(solution):
        return "uncertain_count", (
            "No clear gap in strength parts the sources from the echoes, so there may be more or fewer. "
            "Say with --floor-db how weak a source may be."
        )
    if top_db < _FAINTEST_DB and np.isfinite(solution.margin_db):
        return "uncertain_count", (
            f"Every path is at least {-top_db:.0f} dB below the reference, so all may be echoes of the room. "
            "Give --floor-db to take them as sources."
        )
    return "ok", "One set of angles fits the measurements."


def _lost_in_clutter(solution: Solution) -> bool:
    """Whether the echoes together outweigh the weakest source, unless a floor has settled the count."""
    powers = solution.full.strengths[0, 1 : solution.count + 1] ** 2
    weakest_share = solution.explained * powers.min() / powers.sum()
    return bool(np.isfinite(solution.margin_db) and 1 - solution.explained > weakest_share)


def _lopsided(solution: Solution) -> bool:
    sizes = np.abs(solution.full.amplitudes[0])
    strong = sizes.max(axis=0) > 0.5 * sizes[:, 1:].max()
    missing = sizes.min(axis=0) < sizes.max(axis=0) * 10 ** (-_MOST_IMBALANCE_DB / 20)
    return bool((strong & missing).any())


def _warnings(solution: Solution) -> tuple[str, ...]:
    warnings = []
    directions = solution.full.directions[0, 1 : solution.count + 1]
    if (
        len(solution.model.apertures) > 1
        and (across := _off_axis_deg(directions[np.sin(directions) < -0.1])).size
    ):
        warnings.append(
            f"{', '.join(f'{angle:.1f}°' for angle in np.sort(across))}: on the other side of the route, "
            "or the tilt has the wrong sign (a positive one turns away from the sources)"
        )
    strengths = solution.full.strengths[0, 1 : solution.count + 1]
    if (below_db := 20 * np.log10(strengths.max() / max(strengths.min(), 1e-9))) > _DOUBTFUL_DB:
        warnings.append(
            f"the source at {_off_axis_deg(directions)[strengths.argmin()]:.1f}° is {below_db:.0f} dB "
            "below the strongest and may be an echo"
        )
    if not solution.model.curved and abs(drift := solution.full.drifts[0, 0]) > _STEEPEST_DRIFT:
        blind_deg = np.degrees(np.arccos(1 - 1 / solution.model.apertures[0].length))
        warnings.append(
            f"the level drifts by {abs(drift):.0%} along the route: the reference is near, or a source hides "
            f"within {blind_deg:.0f}° of it"
        )
    if solution.model.curved:
        warnings.append("the sources are near, so the angles are as seen from the middle of the first route")
    return tuple(warnings)
