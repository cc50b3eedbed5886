import pytest

from lodewave.services.examples import example_files
from tests.cli.conftest import lodewave  # noqa: F401


@pytest.fixture(scope="session")
def examples(tmp_path_factory):
    folder = tmp_path_factory.mktemp("examples")
    for example in example_files(0):
        (folder / example.name).parent.mkdir(exist_ok=True)
        (folder / example.name).write_bytes(example.content)
    return folder
