"""Run buildozer's and python-for-android's own packaging steps, as far as they go without an SDK.

Run it in a staged directory. It leaves there, in dist/, the Gradle project that a build would compile.
"""

import argparse
import json
import shutil
import subprocess
import sys
from pathlib import Path

import pythonforandroid
from buildozer import Buildozer


class _Captured(Exception):
    pass


def _capture(command, **_):
    raise _Captured(command)


def _build_arguments(buildozer):
    target = buildozer.target
    target.build_mode, target._p4a = "debug", _capture
    Path(target.get_dist_dir(buildozer.config.get("app", "package.name"))).mkdir(parents=True, exist_ok=True)
    try:
        target.build_package()
    except _Captured as captured:
        # python-for-android's front end takes these for itself, and passes the rest to build.py.
        front_end = argparse.ArgumentParser(allow_abbrev=False)
        for option in ("--bootstrap", "--dist_name", "--ndk-api", "--arch"):
            front_end.add_argument(option)
        front_end.add_argument("--copy-libs", action="store_true")
        return front_end.parse_known_args(captured.args[0][1:])[1]


def _make_dist(dist, target):
    bootstraps = Path(pythonforandroid.__file__).parent / "bootstraps"
    for name in ("common", "_sdl_common", "sdl2"):
        shutil.copytree(bootstraps / name / "build", dist, dirs_exist_ok=True)
    info = {"bootstrap": "sdl2", "hostpython": sys.executable, "ndk_api": target.android_minapi, "archs": []}
    (dist / "dist_info.json").write_text(json.dumps(info))
    (dist / "sdk/build-tools/34.0.0").mkdir(parents=True)
    (dist / "local.properties").write_text(f"sdk.dir={dist / 'sdk'}")
    (dist / "project.properties").write_text(f"target=android-{target.android_api}")
    # They patch SDL's sources, which a real build downloads.
    shutil.rmtree(dist / "src/patches", ignore_errors=True)


if __name__ == "__main__":
    buildozer = Buildozer(target="android")
    buildozer.build_application()
    dist = Path("dist").resolve()
    _make_dist(dist, buildozer.target)
    subprocess.run([sys.executable, "build.py", *_build_arguments(buildozer)], cwd=dist, check=True)
