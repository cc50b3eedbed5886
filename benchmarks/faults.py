"""Repeats the fault runs of tests/faults with different seeds, and prints the tally. Linux only."""

import argparse
import os
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from statistics import median
from xml.etree import ElementTree

from benchmarks.report import print_table

ROOT = Path(__file__).parents[1]
RUNS = (
    "tests/faults",
    "tests/cluster/test_cluster.py::test_a_cluster_worker_killed_mid_job",
    "tests/cluster/test_cluster.py::test_the_broker_killed",
)


def main(rounds: int = 20, first_seed: int = 1, small_disk: Path | None = None) -> None:
    runs: dict[str, list[tuple[int, str, float]]] = defaultdict(list)
    for seed in range(first_seed, first_seed + rounds):
        outcomes = _round(seed, small_disk)
        for name, outcome, seconds in outcomes:
            runs[name].append((seed, outcome, seconds))
        passed = sum(outcome == "passed" for _, outcome, _ in outcomes)
        print(f"seed {seed}: {passed} of {len(outcomes)} passed", file=sys.stderr, flush=True)
    failed = {name: [seed for seed, outcome, _ in own if outcome == "failed"] for name, own in runs.items()}
    print_table(
        f"Faults in real processes, simulated traffic; the disk {'filled' if small_disk else 'limited'}",
        ("fault", "passed", "failed with seeds", "median s"),
        (
            (
                name.removeprefix("test_").replace("_", " "),
                f"{sum(outcome == 'passed' for _, outcome, _ in own)} of {len(own)}",
                ", ".join(map(str, failed[name])),
                f"{median(seconds for _, _, seconds in own):.1f}",
            )
            for name, own in runs.items()
        ),
    )
    if any(failed.values()):
        raise SystemExit("To repeat one: LODEWAVE_FAULT_SEED=N pytest tests/faults tests/cluster")


def _round(seed: int, small_disk: Path | None) -> list[tuple[str, str, float]]:
    """Each run's name, outcome and seconds."""
    settings = {"LODEWAVE_FAULT_SEED": str(seed)} | (
        {"LODEWAVE_SMALL_DISK": str(small_disk.resolve())} if small_disk else {}
    )
    with tempfile.TemporaryDirectory() as folder:
        results = Path(folder, "results.xml")
        command = [
            sys.executable,
            "-m",
            "pytest",
            *RUNS,
            "-q",
            "--tb=short",
            f"--junitxml={results}",
        ]
        done = subprocess.run(command, cwd=ROOT, env=os.environ | settings, capture_output=True, check=False)
        if done.returncode:
            sys.stderr.buffer.write(done.stdout + done.stderr)
        if done.returncode not in (0, 1) or not results.exists():
            raise SystemExit("The fault runs could not start.")
        cases = ElementTree.parse(results).iter("testcase")
        return [(case.attrib["name"], _outcome(case), float(case.attrib["time"])) for case in cases]


def _outcome(case: ElementTree.Element) -> str:
    marks = {child.tag for child in case}
    return "failed" if marks & {"failure", "error"} else "skipped" if "skipped" in marks else "passed"


if __name__ == "__main__":
    parser = argparse.ArgumentParser("python -m benchmarks.faults", description=__doc__)
    parser.add_argument("rounds", nargs="?", type=int, default=20)
    parser.add_argument("--first-seed", type=int, default=1)
    parser.add_argument(
        "--small-disk", type=Path, metavar="FOLDER", help="A file system of at most 1 GiB, to fill for real."
    )
    main(**vars(parser.parse_args()))
