import re
from pathlib import Path

import pytest

import lodewave.estimators
import lodewave.formats
import lodewave.inputs
import lodewave_core
from lodewave.cli.simulate import simulate

ROOT = Path(__file__).parents[1]
PYTHON_PAGE = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")


def test_the_python_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    simulate(Path("examples"))
    names = {}
    for example in re.findall(r"```python\n(.*?)```", PYTHON_PAGE, re.DOTALL):
        exec(example, names)
    assert names["result"].estimate.status == "resolved"
    assert names["resolver"].estimate().within_deg < names["result"].estimate.within_deg
    assert {names[name].status for name in ("ranged", "sources", "fix", "person")} == {"ok"}


@pytest.mark.parametrize("package", [lodewave_core, lodewave.estimators, lodewave.formats, lodewave.inputs])
def test_the_public_names_are_those_promised(package):
    (row,) = re.findall(rf"^\| `{package.__name__}` \|(.*)", PYTHON_PAGE, re.MULTILINE)
    assert set(re.findall(r"`(\w+)`", row)) == set(package.__all__)
    assert all(getattr(package, name).__name__ == name for name in package.__all__)


def test_links_lead_somewhere():
    for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
        for target in re.findall(r"\]\(([^)#:]+)[#)]", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), f"{page.name}: {target}"
