from benchmarks import bearing, motion, updates
from benchmarks.report import DATA_DIR

if not DATA_DIR.is_dir():
    raise SystemExit(f"The recordings are not at {DATA_DIR}. Set LODEWAVE_BENCH_DATA; see docs/figures.md.")
for benchmark in (motion, bearing, updates):
    benchmark.main()
