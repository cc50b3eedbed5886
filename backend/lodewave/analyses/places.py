"""Options that name a place or an area."""

from typing import TYPE_CHECKING

from lodewave_core import InputError

if TYPE_CHECKING:
    from lodewave.estimators.locate import GaussianPrior
    from lodewave.inputs import Area, Start


def parse_area(text: str | None) -> "Area | None":
    from lodewave.inputs import Area

    if text is None:
        return None
    return Area(*_numbers("--area", text, "x low, y low, x high and y high", example="0,0,12.5,8"))


def parse_prior(text: str | None) -> "GaussianPrior | None":
    from lodewave.estimators.locate import GaussianPrior

    if text is None:
        return None
    return GaussianPrior(*_numbers("--prior", text, "x, y and a deviation", example="12.5,3,2"))


def parse_start(text: str | None) -> "Start | None":
    from lodewave.inputs import Start

    if text is None:
        return None
    example = "1,2.5" if text.count(",") == 1 else "1,2.5,0.5"
    return Start(*_numbers("--start", text, "x, y and optionally a radius", example=example))


def _numbers(option: str, text: str, meaning: str, *, example: str) -> list[float]:
    try:
        numbers = [float(part) for part in text.split(",")]
    except ValueError:
        numbers = []
    if len(numbers) != example.count(",") + 1:
        raise InputError(f"{option} {text}: give {meaning} in metres, such as {example}")
    return numbers
