"""What every benchmark shares: where the recordings are, and how figures are printed."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from rich import box
from rich.console import Console
from rich.table import Table

DATA_DIR = Path(os.environ.get("LODEWAVE_BENCH_DATA") or Path(__file__).parents[2] / "shared" / "data")


def print_table(title: str, columns: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """The title says whether the data is real or simulated."""
    table = Table(*columns, box=box.MARKDOWN)
    for row in rows:
        table.add_row(*row)
    console = Console(width=140, markup=False, highlight=False)
    console.print(title)
    console.print(table)
