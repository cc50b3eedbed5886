"""Bearings of a still target from a ring of receivers, some of them blocked."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from lodewave.inputs import Observation

ErrorShape = Literal["gaussian", "laplacian", "cauchy"]


@dataclass(frozen=True, slots=True)
class FixTruth:
    """Where the target was, and which receivers had no direct path."""

    x_m: float
    y_m: float
    blocked: tuple[str, ...]


def ring(receivers: int, radius_m: float) -> NDArray[np.float64]:
    """(receivers, 2) places, evenly spaced about the origin."""
    angles = 2 * np.pi * np.arange(receivers) / receivers
    return np.column_stack([radius_m * np.cos(angles), radius_m * np.sin(angles)])


def simulate_fixes(
    rng: np.random.Generator,
    count: int,
    *,
    receivers: int = 8,
    radius_m: float = 10.0,
    sd_deg: float = 2.0,
    outliers: int = 0,
    echoes: int = 0,
    errors: ErrorShape = "gaussian",
) -> tuple[list[tuple[Observation, ...]], list[FixTruth]]:
    """The setting of Ananthasubramaniam and Madhow's section V.

    The target visits a 5 by 5 grid of places in turn, out to 0.85 of the radius. Arrays face the centre.
    Exactly `outliers` receivers report any bearing within 90° of that, and each lists `echoes` more such
    bearings, in random order with its first.
    """
    places_m = ring(receivers, radius_m)
    side_m = np.arange(-6, 7, 3) * radius_m / 10
    targets_m = np.stack(np.meshgrid(side_m, side_m), axis=-1).reshape(-1, 2)[np.arange(count) % 25]
    offsets_m = targets_m[:, None] - places_m
    shape = (count, receivers)
    if errors == "laplacian":
        noise = rng.laplace(0, 0.5**0.5, shape)
    else:
        noise = rng.standard_cauchy(shape) if errors == "cauchy" else rng.standard_normal(shape)
    direct_deg = np.degrees(np.arctan2(offsets_m[..., 0], offsets_m[..., 1])) + sd_deg * noise
    facing_deg = np.degrees(np.arctan2(-places_m[:, 0], -places_m[:, 1]))
    paths_deg = facing_deg[:, None] + rng.uniform(-90, 90, (*shape, 1 + echoes))
    blocked = rng.random(shape).argsort(axis=1) < outliers
    paths_deg[..., 0] = np.where(blocked, paths_deg[..., 0], direct_deg)
    paths_deg = rng.permuted(paths_deg, axis=-1) % 360

    names = [f"ap{number + 1}" for number in range(receivers)]
    fixes = [
        tuple(
            Observation(name, x_m, y_m, bearing_deg=bearing_deg, sd_deg=sd_deg)
            for name, (x_m, y_m), bearings_deg in zip(names, places_m.tolist(), fix, strict=True)
            for bearing_deg in bearings_deg
        )
        for fix in paths_deg.tolist()
    ]
    truths = [
        FixTruth(x_m, y_m, tuple(names[receiver] for receiver in np.flatnonzero(flags)))
        for (x_m, y_m), flags in zip(targets_m.tolist(), blocked, strict=True)
    ]
    return fixes, truths


def example_fixes(seed: int) -> tuple[dict[str, tuple[Observation, ...]], dict[str, FixTruth]]:
    """Five fixes and their truth, by label: eight receivers round a hall 20 m across, two of them blocked."""
    rng = np.random.default_rng(seed)
    fixes, truths = simulate_fixes(rng, 25, outliers=2)
    chosen = {str(label): at for label, at in enumerate(rng.permutation(25)[:5].tolist(), start=1)}
    return {label: fixes[at] for label, at in chosen.items()}, {
        label: truths[at] for label, at in chosen.items()
    }
