"""Gather what buildozer packs into one directory, since it cannot reach outside its source directory."""

import argparse
import shutil
from pathlib import Path

_HERE = Path(__file__).resolve().parent
_PACKAGES = (_HERE / "lodewave_app", _HERE.parent / "shared" / "lodewave_core")
_BUILD_FILES = ("buildozer.spec", "intent_filters.xml", "icon.png")


def stage(directory: Path) -> None:
    """Replace the staged sources, and leave buildozer's cache and earlier APKs beside them alone."""
    app = directory / "app"
    if app.exists():
        if not (directory / "buildozer.spec").exists():
            raise FileExistsError(f"{app} was not staged here; choose another directory")
        shutil.rmtree(app)
    app.mkdir(parents=True)
    for name in _BUILD_FILES:
        shutil.copy2(_HERE / name, directory)
    shutil.copy2(_HERE / "main.py", app)
    for package in _PACKAGES:
        shutil.copytree(package, app / package.name, ignore=shutil.ignore_patterns("__pycache__", "py.typed"))


def _main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("directory", nargs="?", type=Path, default=_HERE.parent / "build" / "android")
    directory = parser.parse_args().directory
    try:
        stage(directory)
    except OSError as error:
        parser.exit(1, f"cannot stage the app: {error}\n")
    print(f"Staged the app in {directory}")


if __name__ == "__main__":
    _main()
