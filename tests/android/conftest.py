"""A test that takes `phone` runs in a process of its own, on a JVM with the classes in fakes/."""

import importlib.util
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.android.needs import MOBILE_APP, ROOT, need_commands, need_packages

_ANDROID_CONFIG = """
JAVA_NAMESPACE = "org.kivy.android"
ACTIVITY_CLASS_NAME = "org.kivy.android.PythonActivity"
ACTIVITY_CLASS_NAMESPACE = "org/kivy/android/PythonActivity"
"""


@pytest.fixture(scope="session")
def p4a_dir():
    need_packages("pythonforandroid")
    return Path(importlib.util.find_spec("pythonforandroid").origin).parent


@pytest.fixture(scope="session")
def fake_classes(tmp_path_factory):
    need_commands("javac")
    classes = tmp_path_factory.mktemp("classes")
    sources = (Path(__file__).parent / "fakes").rglob("*.java")
    subprocess.run(["javac", "-d", classes, *sources], check=True)
    return classes


@pytest.fixture(scope="session")
def android_module(tmp_path_factory, p4a_dir):
    """A directory with python-for-android's own `android` package, less its compiled part."""
    package = tmp_path_factory.mktemp("p4a") / "android"
    package.mkdir()
    for name in ("activity.py", "permissions.py"):
        shutil.copy(p4a_dir / "recipes/android/src/android" / name, package)
    (package / "__init__.py").touch()
    (package / "config.py").write_text(_ANDROID_CONFIG)
    return package.parent


@pytest.fixture(scope="session")
def dist(tmp_path_factory):
    need_packages("buildozer", "pythonforandroid")
    staged = tmp_path_factory.mktemp("staged")
    subprocess.run([sys.executable, MOBILE_APP / "stage.py", staged], check=True)
    # buildozer makes directories in the home directory.
    environment = {"HOME": str(staged), "PATH": os.environ["PATH"]}
    package = Path(__file__).with_name("package.py")
    subprocess.run([sys.executable, package], cwd=staged, env=environment, check=True)
    return staged / "dist"


@pytest.fixture(scope="session")
def unpacked_app(tmp_path_factory, dist):
    """What a phone unpacks: bytecode compiled with -OO, and no sources."""
    app = tmp_path_factory.mktemp("app")
    shutil.unpack_archive(dist / "src/main/assets/private.tar", app)
    return app


@pytest.fixture
def phone_setup(fake_classes, android_module, tmp_path):
    need_packages("jnius", "plyer", "certifi")
    return {"classes": str(fake_classes), "android_module": str(android_module), "folder": str(tmp_path)}


@pytest.fixture
def phone(phone_setup):
    """The test itself is given a `Phone` made from this."""
    return phone_setup


def pytest_pyfunc_call(pyfuncitem):
    """A JVM starts once in a process, and a mistake in JNI ends that process."""
    if "phone" not in pyfuncitem.funcargs:
        return None
    parameters = pyfuncitem.callspec.params if hasattr(pyfuncitem, "callspec") else {}
    job = [pyfuncitem.module.__name__, pyfuncitem.originalname, pyfuncitem.funcargs["phone"], parameters]
    command = [sys.executable, "-m", "tests.android.phone", json.dumps(job)]
    ran = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=120)
    if ran.returncode or not ran.stdout.endswith("passed\n"):
        pytest.fail(f"exit status {ran.returncode}\n{ran.stdout}{ran.stderr}", pytrace=False)
    return True
