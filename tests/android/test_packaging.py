"""Everything that `make apk` does short of compiling."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from lodewave_core import __version__
from tests.android.needs import MOBILE_APP, ROOT, need_commands

FRAMEWORK = Path("/usr/share/android-framework-res/framework-res.apk")


def run(*command, **options):
    return subprocess.run(command, capture_output=True, text=True, **options)


def stage(directory):
    return run(sys.executable, MOBILE_APP / "stage.py", directory)


def aapt(dist, folder, edit=lambda manifest: manifest):
    need_commands("aapt")
    if not FRAMEWORK.exists():
        pytest.skip("android-framework-res is not installed; see docs/android.md")
    manifest = (dist / "AndroidManifest.xml").read_text()
    # Gradle would add the package's name.
    (package,) = re.findall(r"namespace '(.+)'", (dist / "build.gradle").read_text())
    manifest = manifest.replace("<manifest ", f'<manifest package="{package}" ')
    (folder / "AndroidManifest.xml").write_text(edit(manifest))
    inputs = ["-M", "AndroidManifest.xml", "-S", dist / "src/main/res", "-I", FRAMEWORK]
    return run("aapt", "package", *inputs, "-F", "resources.apk", cwd=folder)


def make_apk(folder, *settings, path=os.environ["PATH"]):
    need_commands("make")
    command = [shutil.which("make"), "-f", "mobile_app/apk.mk", "apk", f"BIN={Path(sys.executable).parent}"]
    return run(*command, f"APK_DIR={folder}", *settings, cwd=ROOT, env={"PATH": str(path)})


def test_staging_again_renews_the_sources_and_keeps_the_cache(tmp_path):
    assert stage(tmp_path).returncode == 0
    cached, stale = tmp_path / ".buildozer/state.db", tmp_path / "app/lodewave_app/removed.py"
    cached.parent.mkdir()
    cached.touch()
    stale.touch()
    assert stage(tmp_path).returncode == 0
    assert cached.exists() and not stale.exists()
    assert {path.name for path in (tmp_path / "app").iterdir()} == {
        "lodewave_app",
        "lodewave_core",
        "main.py",
    }


def test_staging_spares_a_directory_that_is_not_its_own(tmp_path):
    (tmp_path / "app").mkdir()
    (tmp_path / "app/mine.py").touch()
    refused = stage(tmp_path)
    assert refused.returncode == 1 and "choose another directory" in refused.stderr
    assert (tmp_path / "app/mine.py").exists()


def test_every_file_of_the_app_and_the_core_is_packed(unpacked_app):
    wanted = {
        path.relative_to(package.parent).as_posix() + ("c" if path.suffix == ".py" else "")
        for package in (MOBILE_APP / "lodewave_app", ROOT / "shared/lodewave_core")
        for path in package.rglob("*.*")
        if "__pycache__" not in path.parts and path.name != "py.typed"
    }
    packed = {path.relative_to(unpacked_app).as_posix() for path in unpacked_app.rglob("*.*")}
    assert packed == wanted | {"main.pyc", "sitecustomize.pyc", "p4a_env_vars.txt"}


def test_the_manifest_and_resources_pass_aapt(dist, tmp_path):
    packaged = aapt(dist, tmp_path)
    assert packaged.returncode == 0, packaged.stderr
    badging = run("aapt", "dump", "badging", tmp_path / "resources.apk").stdout
    assert re.search(rf"name='org.lodewave.lodewave' .* versionName='{__version__}'", badging)
    assert "sdkVersion:'24'\ntargetSdkVersion:'34'" in badging
    assert "application-label:'Lodewave'" in badging
    assert (dist / "src/main/res/mipmap/icon.png").read_bytes() == (MOBILE_APP / "icon.png").read_bytes()

    section = (ROOT / "docs/android.md").read_text().split("## Permissions")[1].split("##")[0]
    documented = re.findall(r"`([A-Z_]+)`", section)
    assert set(re.findall(r"uses-permission: name='android.permission.(\w+)'", badging)) == set(documented)

    tree = run("aapt", "dump", "xmltree", tmp_path / "resources.apk", "AndroidManifest.xml").stdout
    link_filter = re.findall(r'="(?:[\w.]+\.)?(\w+)" \(Raw', tree.split("E: intent-filter")[2])
    assert link_filter == ["VIEW", "DEFAULT", "BROWSABLE", "lodewave"]
    assert re.search(r"launchMode\S+ 0x10\)0x2\b", tree) and re.search(r"allowBackup\S+ 0x12\)0x0\b", tree)


def test_a_misspelt_attribute_fails_aapt(dist, tmp_path):
    packaged = aapt(dist, tmp_path, lambda manifest: manifest.replace("android:scheme", "android:sheme"))
    assert packaged.returncode != 0 and "'sheme'" in packaged.stderr


def test_make_names_what_is_missing_before_it_starts(tmp_path):
    made = make_apk(tmp_path / "out", path=tmp_path)
    assert made.returncode != 0 and "missing: git javac" in made.stderr
    made = make_apk(tmp_path / "my out", "APK_COMMANDS=sh")
    assert made.returncode != 0 and "path with a space" in made.stderr
    assert not any(tmp_path.iterdir())


def test_make_stages_and_runs_buildozer_in_its_own_environment(tmp_path):
    (tmp_path / "venv/bin").mkdir(parents=True)
    for name in ("pip", "buildozer"):
        stand_in = tmp_path / "venv/bin" / name
        stand_in.write_text(f'#!/bin/sh\necho "{name} $* in $PWD with $VIRTUAL_ENV" >> {tmp_path}/calls\n')
        stand_in.chmod(0o755)
    made = make_apk(tmp_path, "APK_COMMANDS=sh")
    assert made.returncode == 0, made.stderr
    install, build = (tmp_path / "calls").read_text().splitlines()
    assert re.search(r"buildozer==[\d.]+", install)[0] in (ROOT / "pyproject.toml").read_text()
    assert build == f"buildozer android debug in {tmp_path} with {tmp_path}/venv"
    assert (tmp_path / "app/main.py").exists()
