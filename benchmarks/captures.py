"""The capture readers: values against other readers', speed against csiread's, and memory."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import csiread

from benchmarks.capture_references import REFERENCES, differences
from benchmarks.report import DATA_DIR, print_table
from lodewave.formats.captures import read_capture

SAMPLES = DATA_DIR / "csi-formats"
_PCAP_HEADER_BYTES = 24
_LONG_BYTES, _HUGE_BYTES = 30 * 10**6, 10**9
_PEERS: dict[str, Callable[..., object]] = {
    "intel5300/sample_0x5_64_3000.dat": partial(csiread.Intel, nrxnum=3, ntxnum=1),
    "intel5300/sample_0x1_ap.dat": partial(csiread.Intel, nrxnum=3, ntxnum=2),
    "atheros/ath_csi_1.dat": partial(csiread.Atheros, nrxnum=3, ntxnum=2),
    "nexmon/example_4339.pcap": partial(csiread.Nexmon, chip="4339", bw=80),
    "nexmon/40mhz_1600085286.pcap": partial(csiread.Nexmon, chip="43455c0", bw=40),
    "nexmon/example_4366c0.pcap": partial(csiread.Nexmon, chip="4366c0", bw=80),
    "esp32/example_csi.csv": csiread.ESP32,
    "picoscenes/rx_by_qca9300.csi": partial(csiread.Picoscenes, pl_size={"CSI": (56, 3, 1)}),
    "picoscenes/picoscenes_ax200_example.csi": partial(csiread.Picoscenes, pl_size={"CSI": (56, 2, 1)}),
}
"""Each is told the smallest arrays that hold the file, which is csiread at its fastest."""
# The peak is taken from /proc, because `ru_maxrss` starts from that of the process that forked.
_MEASURED_COMMAND = """
import atexit, re, sys, time
from lodewave.cli import main
peak = lambda: re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]
atexit.register(lambda: print(peak(), time.process_time()))
main()
"""


def main() -> None:
    print_table(
        "Values against other readers (real captures, every stream)",
        ["file", "reference", "values compared", "different"],
        (
            [reference.file, reference.source, *(f"{count:,}" for count in differences(SAMPLES, reference))]
            for reference in REFERENCES
        ),
    )
    with tempfile.TemporaryDirectory() as folder:
        print_table(
            "Reading speed, in CPU time (real captures, as they are and repeated to 30 MB)",
            ["file", "kB", "ms", "csiread ms", "ratio", "30 MB: ms", "csiread ms", "ratio"],
            (_speed_row(name, Path(folder)) for name in _PEERS),
        )
        print_table(
            "Memory (real captures, repeated)",
            ["command", "file", "MB", "peak memory, MB", "CPU s"],
            _memory_rows(Path(folder)),
        )


def repeated(sample: Path, copy: Path, size_bytes: int) -> Path:
    content = sample.read_bytes()
    header_bytes = _PCAP_HEADER_BYTES if sample.suffix == ".pcap" else 0
    with copy.open("wb") as stream:
        stream.write(content[:header_bytes])
        while stream.tell() < size_bytes:
            stream.write(content[header_bytes:])
    return copy


def _speed_row(name: str, folder: Path) -> list[str]:
    sample = SAMPLES / name
    row = [name, f"{sample.stat().st_size / 1e3:,.0f}"]
    for path, rounds in ((sample, 15), (repeated(sample, folder / "long", _LONG_BYTES), 5)):
        ours_s, theirs_s = [], []
        for _ in range(rounds):
            ours_s.append(_cpu_s(partial(read_capture, path)))
            theirs_s.append(_cpu_s(partial(_read_with_csiread, name, path)))
        row += [
            f"{1e3 * min(ours_s):.1f}",
            f"{1e3 * min(theirs_s):.1f}",
            f"{min(ours_s) / min(theirs_s):.2f}",
        ]
    return row


def _read_with_csiread(name: str, path: Path) -> None:
    _PEERS[name](str(path), if_report=False).read()  # type: ignore[attr-defined]


def _cpu_s(work: Callable[[], object]) -> float:
    start_s = time.process_time()
    work()
    return time.process_time() - start_s


def _memory_rows(folder: Path) -> list[list[str]]:
    rows, out = [], folder / "out.npz"
    for name in ("intel5300/sample_0x5_64_3000.dat", "nexmon/example_4339.pcap"):
        for size_bytes in (_HUGE_BYTES // 10, _HUGE_BYTES):
            file = repeated(SAMPLES / name, folder / "huge", size_bytes)
            out.unlink(missing_ok=True)
            for label, arguments in (
                ("inspect --plot", ["inspect", file, "--plot", folder / "plot.png"]),
                ("convert", ["convert", file, out]),
            ):
                command = [sys.executable, "-c", _MEASURED_COMMAND, *map(str, arguments)]
                peak_kb, cpu_s = subprocess.run(command, capture_output=True, check=True).stdout.split()[-2:]
                figures = [f"{size_bytes / 1e6:,.0f}", f"{int(peak_kb) / 1e3:.0f}", f"{float(cpu_s):.1f}"]
                rows.append([label, name, *figures])
    return rows


if __name__ == "__main__":
    main()
