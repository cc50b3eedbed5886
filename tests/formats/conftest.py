import math

import pytest


@pytest.fixture
def save(tmp_path):
    """Writes lines to a file whose name, by default, says nothing of its format."""

    def save(lines, name="walk"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text("\n".join(lines) + "\n", encoding="utf-8")
        return path

    return save


@pytest.fixture
def gait():
    """Six seconds of walking at 50 Hz: time, and the acceleration along gravity."""
    return [(i / 50, round(9.81 + 2.5 * math.sin(2 * math.pi * 1.8 * i / 50), 4)) for i in range(300)]
