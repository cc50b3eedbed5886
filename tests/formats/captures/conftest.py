import pytest

from lodewave.formats.captures import read_capture


@pytest.fixture
def saved(tmp_path):
    """Under a name that says nothing of the format."""

    def save(*parts):
        (path := tmp_path / "capture").write_bytes(b"".join(parts))
        return path

    return save


@pytest.fixture
def read(saved):
    return lambda *parts, **choices: read_capture(saved(*parts), **choices)


@pytest.fixture
def samples(data_dir):
    return data_dir / "csi-formats"
