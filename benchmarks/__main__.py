"""Prints every figure of docs/figures.md, or those of the benchmarks named."""

import argparse
import importlib
import inspect
import os
import pkgutil
from pathlib import Path

from benchmarks.report import DATA_DIR

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
_HERE = Path(__file__).parent
_NAMES = [
    module.name
    for module in pkgutil.iter_modules([str(_HERE)])
    if not module.name.startswith("_") and "\ndef main(" in (_HERE / f"{module.name}.py").read_text("utf-8")
]

parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(_NAMES))
parser.add_argument("--figures", type=Path, metavar="FOLDER", help="Also redraw the papers' figures there.")
arguments = parser.parse_args()
if unknown := set(arguments.names) - set(_NAMES):
    parser.error(f"there is no benchmark {min(unknown)}; there are {', '.join(_NAMES)}")
if not DATA_DIR.is_dir():
    raise SystemExit(f"The recordings are not at {DATA_DIR}. Set LODEWAVE_BENCH_DATA; see docs/figures.md.")
for name in arguments.names or _NAMES:
    main = importlib.import_module(f"benchmarks.{name}").main
    main(**({"figures": arguments.figures} if "figures" in inspect.signature(main).parameters else {}))
