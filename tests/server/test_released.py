"""Each release's database, dumped beside the export of its one walk. That walk lacks its second batch."""

import json
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from lodewave.services import history
from lodewave.services.access import ADMIN, Caller
from lodewave.services.uploads import take_batch
from lodewave.store.database import Database
from lodewave_core import Batch, Period, WalkInfo, to_plain


def holds(now, then):
    """Later releases may add fields, and nothing else."""
    if isinstance(then, dict):
        return all(holds(now[name], value) for name, value in then.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(map(holds, now, then))
    return now == then


@pytest.mark.parametrize(
    "dump", sorted(Path(__file__).with_name("released").glob("*.sql")), ids=lambda p: p.stem
)
def test_a_released_database_opens_whole_and_carries_on(dump, tmp_path):
    with closing(sqlite3.connect(tmp_path / "old.db")) as connection:
        connection.executescript(dump.read_text())
    then = json.loads(dump.with_suffix(".json").read_text())
    with closing(Database(f"sqlite:///{tmp_path}/old.db")) as database:
        now = history.whole(database, ADMIN, then["id"])
        for name in ("label", "device_name", "settings", "steps", "periods", "estimates", "estimate"):
            assert holds(to_plain(getattr(now, name)), then[name]), name

        late = Batch(WalkInfo(0), tuple(Period(index, 3 * index, 3 * index + 3) for index in range(4, 8)))
        receipt = take_batch(database, Caller(then["device_id"]), then["id"], 1, late)
        assert (receipt.missing_periods, receipt.estimate.t_s) == (0, then["estimate"]["t_s"])
