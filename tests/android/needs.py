"""Where things are, and skips for what is not installed."""

import importlib.util
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
MOBILE_APP = ROOT / "mobile_app"


def need_commands(*names):
    for name in names:
        if shutil.which(name) is None:
            pytest.skip(f"{name} is not installed; see docs/android.md")


def need_packages(*names):
    for name in names:
        if importlib.util.find_spec(name) is None:
            pytest.skip(f"{name} is not installed; pip install -e '.[app,android-checks]'")
