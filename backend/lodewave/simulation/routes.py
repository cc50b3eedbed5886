"""Magnitudes along straight routes past fixed sources, with the reference source dead ahead of the first."""

from dataclasses import dataclass

import numpy as np

from lodewave.inputs.limits import LIGHT_MPS
from lodewave.inputs.route import Route


@dataclass(frozen=True, slots=True)
class RouteScene:
    """The truth. Amplitudes are against the reference's, and `snr_db` is of all sources together.

    Echoes come from all round and are each about `echo_db` against the strongest source other than the
    reference. Waves are plane unless `range_m` puts the sources that far from the middle of the routes.
    """

    angles_deg: tuple[float, ...]
    amplitudes: tuple[float, ...]
    tilts_deg: tuple[float, ...] = ()
    carrier_hz: float = 5.24e9
    length_m: float = 1.0
    samples: int = 1000
    uneven: bool = False
    snr_db: float = 20.0
    echoes: int = 6
    echo_db: float = -22.0
    range_m: float | None = None


def simulate_routes(scene: RouteScene, rng: np.random.Generator) -> list[Route]:
    """The first route, then one for each tilt. Every path has a new phase on each."""
    echo_sd = max(scene.amplitudes, default=1.0) * 10 ** (scene.echo_db / 20)
    amplitudes = np.r_[1.0, scene.amplitudes, echo_sd * rng.rayleigh(np.sqrt(0.5), scene.echoes)]
    angles = np.radians(np.r_[0.0, scene.angles_deg, rng.uniform(0, 360, scene.echoes)])
    noise_sd = np.sqrt((1 + np.sum(np.square(scene.amplitudes))) / 10 ** (scene.snr_db / 10) / 2)
    routes = []
    for tilt in np.radians([0.0, *scene.tilts_deg]):
        steps = rng.exponential(size=scene.samples - 1) if scene.uneven else np.ones(scene.samples - 1)
        distance_m = scene.length_m * np.r_[0.0, np.cumsum(steps)] / steps.sum()
        along_m = distance_m[:, None] - scene.length_m / 2
        path_m, spreading = -along_m * np.cos(angles + tilt), 1.0
        if scene.range_m is not None:
            path_m = np.sqrt(scene.range_m**2 + along_m**2 + 2 * scene.range_m * path_m)
            spreading = scene.range_m / path_m
        turns = rng.random(len(angles)) - path_m * scene.carrier_hz / LIGHT_MPS
        field = (spreading * np.exp(2j * np.pi * turns)) @ amplitudes
        field += noise_sd * (rng.standard_normal((scene.samples, 2)) @ [1, 1j])
        routes.append(Route(distance_m, np.abs(field)))
    return routes


def example_routes(seed: int) -> dict[str, tuple[list[Route], RouteScene]]:
    """Routes and their truth: `active` sources on two routes, and objects under a `dominant` reference."""
    rng = np.random.default_rng(seed)
    scenes = {
        "active": RouteScene((66.0, 120.0, 143.0), (0.9, 1.1, 0.7), tilts_deg=(25.0,)),
        "dominant": RouteScene((45.0, 69.0, 110.0), (0.25, 0.2, 0.22)),
    }
    return {kind: (simulate_routes(scene, rng), scene) for kind, scene in scenes.items()}
